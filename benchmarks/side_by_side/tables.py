"""Sums up the runs, apart for sat and unsat."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import median

from side_by_side.timing import Run


@dataclass(frozen=True)
class Row:
    name: str
    status: str
    runs: dict[str, Run]

    @property
    def answers(self) -> set[str]:
        """More than one is a disagreement."""
        return {self.status, *(run.answer for run in self.runs.values())} & {"sat", "unsat"}

    def __str__(self) -> str:
        cells = "".join(f"{run.answer:>9}{run.seconds:7.3f}" for run in self.runs.values())
        return f"{self.status:<8}{cells}  {self.name}{'  DISAGREEMENT' * (len(self.answers) > 1)}"


def heading(solvers: list[str]) -> str:
    return f"{'status':<8}{''.join(f'{solver:>16}' for solver in solvers)}"


def summary(rows: list[Row], solvers: list[str]) -> Iterator[str]:
    """A ratio is verify's time over the other's, on the problems that both settle."""
    yield f"{'':<6}{'solver':<8}{'given':>6}{'settled':>9}{'seconds':>9}{'both':>6}{'ratio of totals':>17}{'median':>8}"
    for kind in ("sat", "unsat"):
        chosen = [row.runs for row in rows if row.answers == {kind}]
        for solver in solvers:
            given = [runs[solver] for runs in chosen if runs[solver].answer != "n/a"]
            times = [run.seconds for run in given if run.settled]
            line = f"{kind:<6}{solver:<8}{len(given):>6}{len(times):>9}{sum(times):>9.2f}"
            pairs = [(runs["verify"], runs[solver]) for runs in chosen if "verify" in runs and solver != "verify"]
            if both := [(ours.seconds, theirs.seconds) for ours, theirs in pairs if ours.settled and theirs.settled]:
                total = sum(ours for ours, _ in both) / sum(theirs for _, theirs in both)
                line += f"{len(both):>6}{total:>17.2f}{median(ours / theirs for ours, theirs in both):>8.2f}"
            yield line
    for solver in solvers:
        judged = [row for row in rows if row.status != "unknown" and row.runs[solver].settled]
        agreed = sum(row.runs[solver].answer == row.status for row in judged)
        yield f"{solver} agrees with the stated status on {agreed} of the {len(judged)} that it settles"
    unsettled, disputed = (sum(len(row.answers) == number for row in rows) for number in (0, 2))
    yield f"{disputed} disagreements; {unsettled} with no status and no answer"
