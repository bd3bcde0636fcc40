"""What an analysis found. Plain data, which crosses from workers to the parent."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from verify.authoring.system import System, Value, one_or_all

# Words, and the formula that follows them, if any.
Phrase = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Finding:
    """One line of an analysis, and the claim behind it. With no `certificate`, `reason` says why."""

    id: str
    phrase: Phrase
    assume: tuple[str, ...] = ()
    show: str = ""
    certificate: str = field(default="", repr=False)
    reason: str = ""
    # Where the property holds, as one formula and case by case.
    condition: str = ""
    cases: tuple[str, ...] = ()
    below: tuple[Finding, ...] = ()

    @property
    def text(self) -> str:
        return " ".join(part for pair in self.phrase for part in pair if part).replace(" ,", ",")

    @property
    def always(self) -> bool:
        return bool(self.certificate) and self.condition == "true"

    @property
    def never(self) -> bool:
        return bool(self.certificate) and self.condition == "false"

    def walk(self, depth: int = 0) -> Iterator[tuple[int, Finding]]:
        yield depth, self
        for finding in self.below:
            yield from finding.walk(depth + 1)


@dataclass(frozen=True)
class Study:
    """The `lets` of `system` name the equilibria."""

    system: System
    region: str
    findings: tuple[Finding, ...]

    def lines(self) -> list[tuple[int, Finding]]:
        return [line for finding in self.findings for line in finding.walk()]

    @property
    def unsettled(self) -> list[Finding]:
        return [finding for _, finding in self.lines() if not finding.certificate]

    def claims(self) -> list[Mapping[str, Value]]:
        """The proved lines, as the tables of a claim file."""
        used = Counter[str]()
        claims: list[Mapping[str, Value]] = []
        for depth, found in self.lines():
            if found.certificate:
                used[found.id] += 1
                name = found.id if used[found.id] == 1 else f"{found.id}.{used[found.id]}"
                title = f"{found.id.partition(':')[0].capitalize()}: {found.text}" if depth else found.text
                claims.append({"id": name, "title": title, "assume": one_or_all(found.assume), "show": found.show})
        return claims


def conjoined(formulas: Sequence[str]) -> str:
    return " and ".join(f"({text})" if " or " in text and len(formulas) > 1 else text for text in formulas) or "true"
