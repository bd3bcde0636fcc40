"""Why a statement may rightly stay proved: reasons that its form and its other trials establish, and stated ones."""

from __future__ import annotations

import tomllib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from campaigns.sensitivity_changes import clauses, is_equation, is_let, model_functions, nodes
from campaigns.sensitivity_trials import KINDS, ON_EQUILIBRIA, Result
from verify.dynamics.reading import conjuncts
from verify.language import Node, Statement

STATED = Path(__file__).with_name("sensitivity.toml")

# By a statement's name, and the label of one of its trials.
Stated = dict[tuple[str, str], str]


def read_stated(path: Path) -> Stated:
    """Raises OSError or ValueError."""
    stated: Stated = {}
    entries = tomllib.loads(path.read_text("utf-8")).get("reason", [])
    for index, entry in enumerate(entries if isinstance(entries, list) else [entries], 1):
        match entry:
            case {"trial": str(label), "why": str(why), "claims": list(names)} if why.strip():
                if label.partition(" ")[0] not in KINDS:
                    raise ValueError(f"reason {index}: `trial` must start with one of {', '.join(KINDS)}")
                stated |= {(str(name), label): " ".join(why.split()) for name in names}
            case _:
                raise ValueError(f"reason {index} needs the texts `trial` and `why`, and a list `claims`")
    return stated


def established(statement: Statement, survived: Result, results: Sequence[Result]) -> str | None:
    def notices(kind: str) -> bool:
        return all(result.outcome != "proved" for result in results if result.kind == kind)

    if not notices("clause"):
        return None
    match survived.kind:
        # A claim that names a model and never reaches it is what the campaign looks for, so that needs a stated reason.
        case "model" if not statement.model:
            return "It has no model: it relates printed formulas, and notices a change to each clause."
        case "dynamics" if _locates_equilibria(statement) and notices("model"):
            return "It says only where the equilibria are, and notices when they move."
        case "let" if notices("model") and _places_the_model(statement, survived.part):
            return "The name also says where the model is read, and the identity holds elsewhere too."
        case "let" if notices("model") and any(is_let(node, survived.part) for node in nodes(*statement.assumptions)):
            return "An assumption uses the name too, and moves with it."
        case "assumptions" if is_equation(statement.conclusion) and notices("tautology"):
            return "It is an identity, which needs no assumption."
    return None


def _functions(statement: Statement, part: Node) -> set[str]:
    return model_functions(replace(statement, assumptions=(), conclusion=part))


def _locates_equilibria(statement: Statement) -> bool:
    """In each conjunct, since one that does not reach the model could be a Jacobian that is typed in."""
    parts = conjuncts([statement.conclusion])
    return model_functions(statement) <= ON_EQUILIBRIA and all(_functions(statement, part) for part in parts)


def _places_the_model(statement: Statement, name: str) -> bool:
    """Whether an equation has the name inside a function that reaches the model."""
    equations = [clause for clause in clauses(statement.conclusion) if clause.op == "="]
    calls = [node for node in nodes(*equations) if node.op == "call" and _functions(statement, node)]
    return any(is_let(node, name) for node in nodes(*calls))
