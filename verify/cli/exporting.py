"""The job that writes out a statement's obligations."""

from __future__ import annotations

from dataclasses import dataclass, replace

from verify.cli.jobs import Answer, Progress, Task, recheck
from verify.cli.store import stored_text
from verify.cli.worker import tell
from verify.dynamics import Unsupported
from verify.kernel import read_certificate
from verify.language import meaning
from verify.report.obligations import obligations, open_question
from verify.report.results import Outcome
from verify.report.smtlib import script


@dataclass(frozen=True)
class Script:
    name: str
    status: str
    text: str


@dataclass(frozen=True)
class Exported(Outcome):
    """`omission` says why some script is missing, if one is."""

    scripts: tuple[Script, ...] = ()
    omission: str = ""


def export(task: Task) -> Answer:
    """Checks the stored certificate first, so that a script's status is the kernel's."""
    statement, checked = task.statement, recheck(task).outcome
    exported = Exported(**vars(checked), omission="writing it passed the limit of time or memory")
    tell(Progress("writing the obligations", Answer(exported)))
    scripts: dict[str, Script] = {}
    try:
        stored = read_certificate(stored_text(task.stored)) if checked.reused else None
        needed = len(stored.keys() & {"point", "proof"}) if stored else 1
        for one in obligations(statement, stored) if stored else [open_question(statement)]:
            comments = [f"The {one.name} of the statement {meaning(statement)}", one.remark]
            scripts[one.name] = Script(one.name, one.status, script(one.formula, one.status, filter(None, comments)))
            omission = exported.omission if len(scripts) < needed else ""
            exported = replace(exported, scripts=tuple(scripts.values()), omission=omission)
            tell(Progress("writing the obligations", Answer(exported)))
    except Unsupported as error:
        exported = replace(exported, omission=exported.omission and str(error))
    return Answer(exported)
