"""What an audit found. Plain data: it crosses from workers to the parent, and every report is made from it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from verify.language.statement import Claim

VERDICTS = ("proved", "refuted", "vacuous", "unknown", "unreadable")


@dataclass(frozen=True)
class Sampling:
    """What the fuzzer tried. `admissible` counts distinct points of the domain at which the claim was evaluated."""

    drawn: int
    admissible: int
    undecided: int
    note: str = ""

    def __str__(self) -> str:
        undecided = f", {self.undecided} undecided" if self.undecided else ""
        note = f" ({self.note})" if self.note else ""
        return f"{self.admissible} admissible points of {self.drawn} drawn{undecided}{note}"


@dataclass(frozen=True)
class Suggestion:
    """A proved repair: as a `corrected` table, as the line that writes that table, and as an edit shown in place."""

    corrected: Mapping[str, object]
    pasted: str
    kind: str
    shown: tuple[str, ...]


@dataclass(frozen=True)
class Outcome:
    """What became of one statement. `internal_error` is set if the kernel accepted two contrary certificates."""

    verdict: str = "unknown"
    witness: Mapping[str, object] | None = None
    details: tuple[str, ...] = ()
    reason: str = ""
    sampling: Sampling | None = None
    certificate: Path | None = None
    reused: bool = False
    seconds: float = 0.0
    internal_error: str = ""
    # None where no repair was sought.
    repairs: tuple[Suggestion, ...] | None = None
    repair_note: str = ""


@dataclass(frozen=True)
class Result:
    """A claim with the outcomes of its statement and of its `corrected` one."""

    claim: Claim
    outcome: Outcome
    corrected: Outcome | None = None
    # Sampling is not meant to settle a claim, so there `unknown` contradicts no expectation.
    sampled_only: bool = False

    @property
    def verdict_as_expected(self) -> bool:
        return self._meets(self.outcome, self.claim.expect)

    @property
    def correction_as_expected(self) -> bool:
        return self.corrected is None or self._meets(self.corrected, "proved")

    @property
    def as_expected(self) -> bool:
        return self.verdict_as_expected and self.correction_as_expected

    @property
    def outcomes(self) -> tuple[Outcome, ...]:
        return (self.outcome, self.corrected) if self.corrected else (self.outcome,)

    @property
    def seconds(self) -> float:
        return sum(outcome.seconds for outcome in self.outcomes)

    def _meets(self, outcome: Outcome, wanted: str) -> bool:
        if outcome.internal_error:
            return False
        return outcome.verdict == wanted or (self.sampled_only and outcome.verdict == "unknown")


@dataclass(frozen=True)
class Audit:
    """One run. `peak_memory` holds each worker's largest resident size in bytes, where the system tells it."""

    results: tuple[Result, ...]
    seconds: float = 0.0
    peak_memory: tuple[int, ...] = ()
    orphans: tuple[Path, ...] = ()

    def papers(self) -> dict[str, list[Result]]:
        papers: dict[str, list[Result]] = {}
        for result in self.results:
            papers.setdefault(result.claim.paper, []).append(result)
        return papers

    def internal_errors(self) -> list[str]:
        return [
            f"{result.claim.id}: {outcome.internal_error}"
            for result in self.results
            for outcome in result.outcomes
            if outcome.internal_error
        ]


def tally(results: list[Result] | tuple[Result, ...]) -> dict[str, int]:
    """The number of claims, of each verdict, and of claims that did not come out as expected."""
    verdicts = Counter(result.outcome.verdict for result in results)
    unexpected = sum(not result.as_expected for result in results)
    return {"claims": len(results), **{verdict: verdicts[verdict] for verdict in VERDICTS}, "unexpected": unexpected}
