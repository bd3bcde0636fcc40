"""How often the first repair undoes one random slip in a proved identity.

    python benchmarks/repair_rate.py [--claims FOLDER] [--identities N] [--seed N] [--verbose]

Slips are made in the text, with no use of `verify.repair`. Each damaged claim gets a file of its own, and
`python -m verify repair --json` runs on them all. A formula counts as restored if, with the first repair pasted in,
the assumptions are the original's and each side of the equation is the same function as before the slip.
"""

from __future__ import annotations

import json
import random
import re
import shutil
import statistics
import subprocess
import sys
import tomllib
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from verify.dynamics import Reading, Unsupported
from verify.language import Claim, InputError, Node, Statement, digest, load, load_file
from verify.language.grammar import parse
from verify.language.tokens import Text

NAME = r"(?<![\w.])[^\W\d]\w*(?![\w(\[])"
FACTOR = rf"(?:{NAME}|\([^(),]*\))(?:\^\d+)?(?!\^)"
# Each kind of slip: where it can happen, and what may be written there instead. NAME is any symbol of the formula.
SLIPS = {
    "sign": [(r"(?<= )\+", "-"), (r"(?<= )-(?= )", "+"), (r"(?:^|(?<=\())-", ""), (r"^(?=\w)", "-")],
    "coefficient": [
        (r"(?<![\w.^])\d+(?![\w.])", "NUMBER"),
        (r"(?<![\w.^/])\d+\*", ""),
        (rf"(?:^|(?<=[ (]))(?={NAME})", "DIGIT*"),
    ],
    "exponent": [(r"(?<=\^)\d+", "DIGIT"), (r"\^\d+", ""), (rf"({NAME}|\))(?![\^\[])", r"\1^DIGIT")],
    "swapped symbol": [(NAME, "NAME")],
    "missing factor": [(rf"\*{FACTOR}", ""), (rf"(?<![\w/]){FACTOR}\*", "")],
    "extra factor": [(rf"(?<![/^])(?={NAME})", "NAME*")],
}


@dataclass
class Case:
    claim: Claim
    file: Path
    data: dict[str, Any]
    kind: str
    is_in_let: bool
    damaged: str


def toml(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{toml(key)} = {toml(entry)}" for key, entry in value.items()) + "}"
    return "[" + ", ".join(map(toml, value)) + "]" if isinstance(value, list) else json.dumps(value, ensure_ascii=False)


def written(data: dict[str, Any], file: Path) -> Claim:
    file.write_text("".join(f"{toml(key)} = {toml(value)}\n" for key, value in data.items()), "utf-8")
    return load_file(file)[0]


def sides(statement: Statement) -> object:
    context = Reading(statement).context
    return [*map(digest, statement.assumptions)], [
        context.term(side).entries for side in statement.conclusion.bare.args
    ]


def setting(statement: Statement) -> list[str]:
    field = [statement.model.field] if statement.model else []
    return [*map(digest, (*statement.assumptions, statement.conclusion.args[0], *field))]


def is_printed(node: Node) -> bool:
    return all(part.op not in ("call", "index", "set") or part.text == "sqrt" for part in node.walk())


def is_identity(claim: Claim) -> bool:
    statement = claim.statement
    if not statement or claim.expect != "proved" or statement.mode != "show" or statement.conclusion.op != "=":
        return False
    left, right = statement.conclusion.args
    has_symbols = any(part.op == "name" for part in right.walk())
    return left.type.kind in ("number", "point", "matrix") and has_symbols and digest(left) != digest(right)


def texts(data: dict[str, Any]) -> Iterator[tuple[dict[str, str], str, int]]:
    """Where the printed side is written: a table, its key, and the offset in that text."""
    (entry,) = data["claim"]
    entry["show"] = " ".join(entry["show"].split())
    if (equation := parse(Text(entry["show"]))).op != "=":
        return
    right = equation.args[1]
    if right.op != "name" and is_printed(right):
        yield entry, "show", entry["show"].rindex("=", 0, right.place.start) + 1
    stack = [right]
    while stack:
        if is_printed(tree := stack.pop()):
            for name in dict.fromkeys(part.text for part in tree.walk() if part.op == "name"):
                table = next((t for t in (entry.get("let", {}), data.get("let", {})) if name in t), None)
                if table and is_printed(definition := parse(Text(table[name]))):
                    table[name] = " ".join(table[name].split())
                    yield table, name, 0
                    stack.append(definition)


def slipped(text: str, kind: str, names: list[str], chance: random.Random) -> str | None:
    places = [(match, new) for pattern, new in SLIPS[kind] for match in re.finditer(pattern, text)]
    if not places:
        return None
    match, new = chance.choice(places)
    number = int(match[0]) if match[0].isdigit() else 1
    other = chance.choice([number + 1, abs(number - 1), 2 * number, chance.randrange(2, 10), int(str(number)[::-1])])
    new = new.replace("NUMBER", str(other or 2)).replace("DIGIT", str(chance.choice([2, 2, 3, 4])))
    return text[: match.start()] + match.expand(new.replace("NAME", chance.choice(names))) + text[match.end() :]


def seeded(claim: Claim, file: Path, chance: random.Random) -> Case | None:
    """A copy of the claim with one slip that changes the value of its right side, and nothing else."""
    source = Path(claim.place.file)
    whole = tomllib.loads(source.read_text("utf-8"))
    whole["claim"] = [entry for entry in whole["claim"] if entry["id"] == claim.name]
    if source.with_name("paper.toml").exists():
        shutil.copy(source.with_name("paper.toml"), file.parent)
    assert claim.statement
    for _ in range(30):
        data = deepcopy(whole)
        if not (places := list(texts(data))):
            break
        table, key, start = places[0] if chance.random() < 0.6 else chance.choice(places)
        text, kind = table[key][start:].strip(), chance.choice(list(SLIPS))
        names = sorted({*re.findall(NAME, text), *(claim.statement.model.parameters if claim.statement.model else ())})
        if (damaged := slipped(text, kind, names or ["1"], chance)) is None:
            continue
        table[key] = f"{table[key][:start]} {damaged}"
        try:
            statement = written(data, file).statement
            assert statement
            if setting(statement) == setting(claim.statement) and sides(statement) != sides(claim.statement):
                return Case(claim, file, data, kind, key != "show", f"{text}  ->  {damaged}")
        except (InputError, Unsupported):
            continue
    file.unlink(missing_ok=True)
    return None


def is_restored(case: Case, repairs: list[dict[str, Any]]) -> bool:
    if not repairs:
        return False
    case.data["claim"][0]["corrected"] = repairs[0]
    corrected = written(case.data, case.file).corrected
    assert corrected and case.claim.statement
    return corrected.conclusion.op == "=" and sides(corrected) == sides(case.claim.statement)


def main() -> None:
    parser = ArgumentParser(description="How often the first repair undoes one random slip in a proved identity.")
    parser.add_argument("--claims", type=Path, default=Path("claims"))
    parser.add_argument("--identities", type=int, default=120)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--verbose", action="store_true", help="list the misses and the slow cases")
    options = parser.parse_args()
    sys.setrecursionlimit(20_000)
    chance = random.Random(options.seed)
    identities = list(filter(is_identity, load([options.claims])))
    chance.shuffle(identities)
    with TemporaryDirectory() as folder:
        cases: dict[str, Case] = {}
        for index, claim in enumerate(identities):
            if len(cases) < options.identities:
                (paper := Path(folder, "claims", claim.paper)).mkdir(parents=True, exist_ok=True)
                if case := seeded(claim, paper / f"{index}.toml", chance):
                    cases[claim.id] = case
        command = ["repair", f"{folder}/claims", "--certificates", f"{folder}/certificates", "--timeout", "60"]
        run = subprocess.run(
            [sys.executable, "-m", "verify", *command, "--jobs", "1", "--json"], stdout=subprocess.PIPE, check=True
        )
        tried, restored, seconds = Counter[str](), Counter[str](), []
        for result in json.loads(run.stdout)["claims"]:
            case = cases[result["id"]]
            groups = [case.kind, *["inside a let"] * case.is_in_let, "all"]
            tried.update(groups)
            restored.update(groups if (is_hit := is_restored(case, result.get("repairs", []))) else [])
            seconds.append(result["seconds"])
            if options.verbose and (not is_hit or result["seconds"] > 5):
                print(
                    "slow" if is_hit else "missed",
                    result["id"],
                    result["verdict"],
                    f"{result['seconds']:.1f} s",
                    case.kind,
                )
                print("   ", case.damaged[:400], "\n   ", result.get("repair_edits", [result.get("repair_note")])[0])
    for group in [*SLIPS, "inside a let", "all"]:
        print(f"{group:<16}{restored[group]:>4} of {tried[group]:<4}{restored[group] / max(tried[group], 1):>7.1%}")
    median, mean = statistics.median(seconds), statistics.mean(seconds)
    print(f"seconds each: median {median:.2f}, mean {mean:.2f}, most {max(seconds):.1f}")


if __name__ == "__main__":
    main()
