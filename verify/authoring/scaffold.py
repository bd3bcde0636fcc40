"""The files of a new paper's folder."""

from __future__ import annotations

from collections.abc import Sequence

from verify.authoring.schema import KINDS, schema
from verify.authoring.system import System, table

EXAMPLE = System({"x": "r*x*(1 - x/K)"}, ("K", "r"), ("K > 0 and r > 0",), {"E": "K"})
EXAMPLE_CLAIMS = ("equilibria(x > 0) = {E}", "sink(E)")

_PATTERN = """
# A claim says what the paper prints. To add one, copy these lines and take out the leading `# `.
#
# [[claim]]
# id = "thm-1"
# source = "Theorem 1"
# assume = "the theorem's own hypotheses"
# show = "its conclusion"
"""


def paper_files(system: System, shown: Sequence[str], citation: str = "") -> dict[str, str]:
    """Each file's text by its name. The first claim guards the rest: contrary assumptions would empty them all."""
    claims = [{"id": "assumptions", "title": "The standing assumptions can be met", "find": "true"}]
    claims += [{"id": f"claim-{number}", "show": formula} for number, formula in enumerate(shown, 1)]
    for claim in claims:
        system.statement(claim)
    cited = table("", {"citation": citation}) or '# citation = "Authors, title, journal, year"\n'
    return {
        "paper.toml": f"#:schema ./.paper.schema.json\n{cited}\n{system.tables('models.main')}",
        "claims.toml": "\n".join(
            ['#:schema ./.claims.schema.json\nmodel = "main"\n', *(table("[[claim]]", claim) for claim in claims)]
        )
        + _PATTERN,
        **{f".{kind}.schema.json": schema(kind) for kind in KINDS},
    }
