"""Jobs that go on from a verdict to its explanation and its pictures. Whatever stops those, the verdict stands."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import verify.kernel as kernel
from verify.cli.jobs import Answer, Job, Progress, Task
from verify.cli.status import describe_fault
from verify.cli.store import stored_text
from verify.cli.worker import tell
from verify.language import Statement
from verify.report.dossier import Explained
from verify.report.explain.argument import argument
from verify.report.explain.naming import Naming
from verify.report.explain.site import Site
from verify.report.pictures.canvas import Picture
from verify.report.pictures.domain import domain_slice
from verify.report.pictures.portrait import portrait

_CUT_SHORT = "Making this account was ended at the limit of time or memory. The verdict stands."


@dataclass(frozen=True)
class Wishes:
    """Whether proofs are retold as refutations always are, whether nothing is abridged, and whether to draw."""

    proofs: bool = False
    full: bool = False
    pictures: bool = False


def explaining(settle: Job, wishes: Wishes, task: Task) -> Answer:
    """Never hands back a certificate, so nothing is written."""
    answer = settle(task)
    if answer.outcome.verdict == "unknown":
        return Answer(answer.outcome)
    outcome = Explained(**vars(answer.outcome))
    certificate = kernel.read_certificate(answer.certificate or stored_text(task.stored))
    try:
        if wishes.proofs or (task.claim and outcome.verdict != "proved"):
            tell(Progress("explaining", Answer(replace(outcome, shortfall=_CUT_SHORT))))
            outcome = replace(outcome, sections=tuple(argument(task.statement, certificate, wishes.full)))
        if wishes.pictures and task.claim:
            tell(Progress("drawing", Answer(replace(outcome, shortfall=_CUT_SHORT))))
            for picture in filter(None, _pictures(task.statement, certificate)):
                outcome = replace(outcome, pictures=(*outcome.pictures, picture))
    except OverflowError:
        outcome = replace(outcome, shortfall="The numbers are too large to draw.")
    except MemoryError:
        raise
    except Exception as error:
        fault = f"This account is incomplete, through a fault in verify: {describe_fault(error)}. The verdict stands."
        outcome = replace(outcome, shortfall=fault)
    return Answer(outcome)


def _pictures(statement: Statement, certificate: dict[str, Any]) -> Iterator[Picture | None]:
    """A picture says nothing about a wrong coefficient, and a proof holds at more points than can be drawn."""
    conclusion, is_refuted = statement.conclusion.bare, certificate["verdict"] == "refuted"
    calls = [node for node in conclusion.walk() if node.op == "call"]
    has_cycles = any(node.text.endswith(("cycles", "homoclinic")) and node.text != "no_cycles" for node in calls)
    is_counterexample = is_refuted and statement.mode == "show"
    if "point" not in certificate or "box" in certificate["point"] or not (is_counterexample or has_cycles):
        return
    part = certificate["point"]
    site = Site(statement, part, Naming(statement))
    if not is_counterexample and statement.mode == "show":
        site.follow(certificate["proof"])
    kinds = ("formula", "count", "set")
    if any(node.type.kind in kinds and node.text not in ("subs", "roots", "count", "divides") for node in calls):
        yield portrait(site)
    is_identity = conclusion.op in ("=", "~") and conclusion.args[0].type.kind in ("number", "point", "matrix")
    if is_counterexample and not is_identity and not has_cycles:
        yield domain_slice(site)
