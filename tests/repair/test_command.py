import json
import subprocess
import sys
from pathlib import Path

import pytest

import verify
from verify import repair
from verify.cli import jobs
from verify.cli.main import main
from verify.cli.mending import mending
from verify.language import load_file
from verify.repair.source import as_toml

SQUARE = "(a + b)^2 = a^2 + 2*a*b + b^2"
CLAIMS = f"""
variables = ["a", "b"]

[[claim]]
id = "true"
show = "{SQUARE}"

[[claim]]
id = "hopeless"
show = "a = b"

[[claim]]
id = "mended"
show = "(a + b)^2 = a^2 + a*b + b^2"
corrected.show = "{SQUARE}"

[[claim]]
id = "slip"
source = "\\u001b[2J(4)"
show = "(a + b)^2 = a^2 - 2*a*b + b^2"
expect = "refuted"
"""


@pytest.fixture(autouse=True)
def file(tmp_path, monkeypatch):
    (tmp_path / "claims" / "p").mkdir(parents=True)
    monkeypatch.chdir(tmp_path)
    path = Path("claims/p/unit.toml")
    path.write_text(CLAIMS)
    return path


def claims(capsys, *arguments):
    status = main([*arguments, "--json", "--jobs", "1"])
    return status, {claim["id"][2:]: claim for claim in json.loads(capsys.readouterr().out)["claims"]}


def test_json_has_repairs_that_can_be_pasted(capsys, file):
    status, found = claims(capsys, "repair")
    assert status == 0
    assert "repairs" not in found["true"]
    assert found["hopeless"]["repairs"] == []
    assert found["slip"]["repairs"][0] == found["mended"]["repairs"][0] == {"show": SQUARE}
    file.write_text(f"{CLAIMS}corrected = {as_toml(found['slip']['repairs'][0])}")
    status, found = claims(capsys, "all", "--id", "slip")
    assert (status, found["slip"]["corrected"]) == (0, "proved")


def test_the_report(capsys):
    assert main(["repair", "--jobs", "1"]) == 0
    out = capsys.readouterr().out
    assert "show: (a + b)^2 = a^2 [- - -]{+ + +} 2*a*b + b^2" in out
    assert f'corrected = {{ show = "{SQUARE}" }}' in out
    assert "4 claims, 3 refuted, 2 repaired" in out
    assert "\x1b" not in out


def test_all_repairs_only_what_has_no_correction_and_check_loads_no_repair(capsys):
    _, found = claims(capsys, "all")
    assert found["slip"]["repairs"] == [{"show": SQUARE}]
    assert "repairs" not in found["mended"]
    program = """
import sys
from pathlib import Path
import verify.cli.commands.check
from verify.cli import jobs
from verify.language import load_file
claim = load_file(Path("claims/p/unit.toml"))[-1]
task = jobs.Task(claim.statement, claim.place.file, Path(sys.argv[1]), claim.name)
print(jobs.recheck(task).outcome.verdict, "verify.repair" in sys.modules)
"""
    command = [sys.executable, "-c", f"import sys; sys.path[:0] = sys.argv[2:]{program}", found["slip"]["certificate"]]
    run = subprocess.run([*command, str(Path(verify.__file__).parents[1])], capture_output=True, text=True)
    assert run.stdout.split() == ["refuted", "False"]


def test_a_fault_in_the_search_costs_no_verdict(file, monkeypatch):
    monkeypatch.setattr(repair, "repairs", lambda *_: 1 / 0)
    claim = load_file(file)[-1]
    answer = mending(jobs.prove, jobs.Task(claim.statement, str(file), Path("none"), claim.name), thorough=True)
    assert (answer.outcome.verdict, answer.outcome.repairs) == ("refuted", ())
    assert answer.certificate
    assert "ZeroDivisionError" in answer.outcome.repair_note
