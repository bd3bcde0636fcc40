"""Jobs that go on from a refutation to its repairs."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import verify.kernel as kernel
from verify.cli.jobs import Answer, Job, Progress, Task
from verify.cli.status import describe_fault
from verify.cli.store import stored_text
from verify.cli.worker import tell, untimed
from verify.kernel.witness import Values, read_values
from verify.report.results import Suggestion


def mending(settle: Job, task: Task, thorough: bool) -> Answer:
    """Settles the statement first. Whatever then stops the search for repairs, that verdict stands."""
    answer = settle(task)
    if answer.outcome.verdict != "refuted" or not task.claim or (task.has_corrected and not thorough):
        return answer

    def so_far(found: tuple[Suggestion, ...], note: str) -> Answer:
        return replace(answer, outcome=replace(answer.outcome, repairs=found, repair_note=note))

    found: tuple[Suggestion, ...] = ()
    stopped = "the search for repairs was ended at the limit of time or memory"
    tell(Progress("searching for repairs", so_far(found, stopped)))
    try:
        with untimed():
            from verify import repair

        effort = repair.THOROUGH if thorough else repair.QUICK
        for one in repair.repairs(Path(task.file), task.claim, _witness(task, answer), effort):
            found += (Suggestion(one.corrected, one.pasted, one.kind, one.shown),)
            tell(Progress("searching for repairs", so_far(found, stopped)))
    except MemoryError:
        raise
    except Exception as error:
        return so_far(found, f"the search for repairs was ended by a fault in verify: {describe_fault(error)}")
    return so_far(found, "none found among the edits tried" if thorough and not found else "")


def _witness(task: Task, answer: Answer) -> Values | None:
    if answer.outcome.witness is None:
        return None
    certificate = kernel.read_certificate(answer.certificate or stored_text(task.stored))
    point = certificate["point"]
    return None if "box" in point else read_values(point["values"], task.statement.variables)
