import json

import pytest

from verify import kernel
from verify.language import load_file
from verify.repair import THOROUGH, repairs
from verify.search import certify

PREDATION = """
let = { xs = "d/(1 - d)", E = "(xs, (1 + xs)*(1 - xs/K))" }
model.parameters = ["K", "d"]
model.assume = "K > 0 and 0 < d < 1"
model.ode.x = "x*(1 - x/K) - x*y/(1 + x)"
model.ode.y = "y*(x/(1 + x) - d)"
"""
ALGEBRA = 'variables = ["a", "b", "c", "x"]\n'


def verdict(statement):
    return kernel.check(statement, certify(statement))


@pytest.fixture
def mend(tmp_path):
    """The repairs of a refuted claim, each pasted into the file and proved from there."""

    def run(show, assume=None, let=None, model=False, mode="show", effort=THOROUGH, most=1):
        text = f'{PREDATION if model else ALGEBRA}\n[[claim]]\nid = "it"\n{mode} = {json.dumps(show)}\n'
        text += f"assume = {json.dumps(assume)}\n" if assume else ""
        text += "".join(f'let."{name}" = {json.dumps(term)}\n' for name, term in (let or {}).items())
        file = tmp_path / "claim.toml"
        file.write_text(text, "utf-8")
        refuted = verdict(load_file(file)[0].statement)
        assert refuted.kind == "refuted"
        found = list(repairs(file, "it", refuted.values, effort._replace(repairs=most)))
        for repair in found:
            file.write_text(text + repair.pasted, "utf-8")
            assert verdict(load_file(file)[0].corrected).kind == "proved"
        return found

    return run
