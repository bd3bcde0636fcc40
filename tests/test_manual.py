"""The pages that teach are run as they stand."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

from verify.cli.main import main

DOCS = Path(__file__).parents[1] / "docs"
BLOCK = re.compile(r"^(?P<before>[^\n]*)\n\n```(?P<kind>\w+)\n(?P<body>.*?)^```", re.MULTILINE | re.DOTALL)


def run_console(body, capsys):
    status = None
    for entry in re.split(r"^\$ ", body, flags=re.MULTILINE)[1:]:
        command, _, shown = entry.partition("\n")
        if command == "echo $?":
            printed = f"{status}\n"
        else:
            words = shlex.split(command)
            assert words[:3] == ["python", "-m", "verify"]
            status = main(words[3:])
            printed = "".join(capsys.readouterr())
            assert status == 0 or "FAILED" in shown or "error:" in shown, printed
        pattern = "".join(
            r"(?:.*\n)*?" if line == "..." else re.escape(line).replace(r"\.\.\.", ".*") + r"\n"
            for line in shown.splitlines()
        )
        assert re.fullmatch(pattern, printed), f"$ {command}\n{printed}"


@pytest.mark.parametrize("page", ["tutorial.md", "new-paper.md", "python-api.md"])
def test_a_reader_sees_what_the_page_shows(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    text, names, ran = (DOCS / page).read_text(encoding="utf-8"), {}, 0
    for block in BLOCK.finditer(text):
        if block["kind"] == "console":
            run_console(block["body"], capsys)
        elif block["kind"] == "python":
            example = doctest.DocTestParser().get_doctest(block["body"], names, page, page, 0)
            assert not doctest.DocTestRunner().run(example, clear_globs=False).failed, capsys.readouterr().out
            names = example.globs
        elif file := re.search(r"`([\w/-]+\.(?:toml|tex))`( now)?:$", block["before"]):
            Path(file[1]).write_text(block["body"])
        ran += block["kind"] in ("console", "python")
    assert ran == len(re.findall("```(console|python)", text)) > 0
    if page == "tutorial.md":
        assert "subcritical for large a" in Path("letter.md").read_text(encoding="utf-8")
