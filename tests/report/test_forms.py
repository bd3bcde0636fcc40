import json
import re
import shutil
import subprocess
from html.parser import HTMLParser
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest

from verify.cli import explaining
from verify.cli.jobs import Task, recheck
from verify.cli.main import main
from verify.language import load_file

CONFLICT = '[[contradiction]]\ntitle = "<i>T"\nclaims = ["stable"]\nagainst = ["{}"]\n'


@pytest.fixture
def run(audited, tmp_path, monkeypatch, capsys):
    """In a copy of the audited project."""
    for name in ("claims", "certificates"):
        shutil.copytree(audited / name, tmp_path / name)
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("GITHUB_WORKSPACE", raising=False)
    capsys.readouterr()
    return lambda *words: (main([*words, "--jobs", "1"]), *capsys.readouterr())


class Tags(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


def test_the_page_has_errors_then_gaps_then_typos(written):
    groups = [attributes["data-group"] for tag, attributes in Tags(written["html"]).tags if tag == "section"]
    assert groups == ["error", "gap", "typo", "unreadable", "proved"]
    assert "The verdict stands" not in written["html"]


def test_every_link_of_the_page_leads_to_an_anchor_or_a_certificate(written, audited):
    tags = [attributes for _, attributes in Tags(written["html"]).tags]
    links, anchors = [a["href"] for a in tags if "href" in a], {f"#{a['id']}" for a in tags if "id" in a}
    files = [link for link in links if link not in anchors]
    assert len(files) == 9
    assert all("verdict" in json.loads((audited / "out" / unquote(link)).read_text()) for link in files)
    assert not any("src" in attributes for attributes in tags)


def test_pictures_are_marked_and_show_the_cycle_and_both_sides_of_the_slice(written):
    tags = Tags(written["html"]).tags
    assert {"attracting", "first", "second", "source", "holds", "fails"} <= {a["class"] for t, a in tags if t == "path"}
    assert written["html"].count("Illustration, not part of the proof") == sum(tag == "figure" for tag, _ in tags)


def test_hostile_text_is_text_on_the_page(written):
    page = Tags(written["html"])
    assert [tag for tag, _ in page.tags if tag in ("script", "img")] == ["script"]
    assert "</h3><script>document.title='owned'</script> 100% & \\input{evil} red" in page.text
    assert "<b>bold</b>" in page.text


def test_no_file_has_a_control_character(written):
    assert not any(re.search("[\x00-\x09\x0b-\x1f]", text) for text in written.values())


@pytest.mark.parametrize("form", ["markdown", "findings"])
def test_hostile_text_is_text_in_markdown(written, form):
    prose = re.sub(r"(?<!\\)`.*?`", "", written[form])
    assert not re.search(r"<|(?<!\\)\]\(|^# head|^::", prose, re.MULTILINE)
    assert r"&lt;img src=x onerror=alert(1)&gt; \$x\$" in prose


def test_hostile_text_is_text_in_latex(written):
    assert r"100\% \& \textbackslash{}input\{evil\}" in written["latex"]
    assert written["latex"].isascii()
    assert not re.search(r"\\input|\^\^|(?<!\\)%", written["latex"])


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no TeX")
def test_the_letter_compiles(written, tmp_path):
    (tmp_path / "letter.tex").write_text(written["latex"])
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "letter.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stdout[-2000:]


def test_the_letter_has_the_statement_the_counterexample_and_the_correction(written):
    remark = written["markdown"].partition("Theorem 3")[2].partition("### Gaps")[0]
    assert re.search(r"As printed.*This is false\. Take.*Jacobian.*A correction, proved", remark, re.DOTALL)


def test_junit_passes_what_is_expected(written):
    root = ElementTree.fromstring(written["junit"])
    assert [root.get(key) for key in ("tests", "failures", "skipped")] == ["7", "0", "1"]
    assert root.find("*/testcase").get("name") == "../<script>alert(1)</script>%0A&,::x"


def test_a_missing_certificate_fails_in_every_form(run, tmp_path):
    (tmp_path / "certificates/predation/stable.json").unlink()
    status, out, _ = run("report", "--id", "stable", "--github", "--junit", "r.xml", "--html", "r.html")
    assert status == 1
    assert re.match(
        r"::error file=claims/predation/all.toml,line=\d+,title=predation/stable \(unknown\)::expected", out
    )
    assert "missing" in ElementTree.parse("r.xml").find("*/*/failure").get("message")
    assert "data-unexpected" in (tmp_path / "r.html").read_text("utf-8")
    assert not (tmp_path / "certificates/predation/stable.json").exists()


def test_hostile_text_forges_no_annotation(run):
    _, out, _ = run("report", "--paper", "a&b%", "--github")
    (line,) = [line for line in out.splitlines() if line.lstrip().startswith("::")]
    assert line.startswith("::warning file=claims/a&b%25/text.toml,line=4,title=a&b%25/../<script>")
    assert "%250A&%2C%3A%3Ax (error)::" in line
    assert "\x1b" not in out


def test_current_notices_a_change_and_writes_nothing(run, tmp_path):
    flags = ("report", "--id", "s*", "--findings", "f.md")
    assert run(*flags, "--current")[0] == 1
    assert not (tmp_path / "f.md").exists()
    assert run(*flags)[0] == run(*flags, "--current")[0] == 0
    claims = tmp_path / "claims/predation/all.toml"
    claims.write_text(claims.read_text().replace('"typo"', '"gap"'))
    status, _, err = run(*flags, "--current")
    assert (status, "out of date" in err) == (1, True)


@pytest.mark.parametrize(
    "flags",
    [
        ("--html", "claims/predation/all.toml"),
        ("--html", "claims"),
        ("--html", "a", "--latex", "./a"),
        ("--junit", "a", "--current"),
        ("--github", "--json"),
    ],
)
def test_bad_usage_is_refused(run, flags):
    status, _, err = run("report", *flags)
    assert (status, err[:6]) == (2, "error:")


def test_a_contradiction_is_ruled_on_by_the_certificates(run, tmp_path):
    (tmp_path / "claims/rival").mkdir()
    (tmp_path / "claims/rival/a.toml").write_text('[[claim]]\nid = "one"\nshow = "1 < 2"')
    (tmp_path / "claims/predation/paper.toml").write_text(CONFLICT.format("rival/one"))
    run("all", "claims/rival")
    assert run("report", "--id", "stable", "--id", "one", "--findings", "f.md", "--html", "r.html")[0] == 0
    for name in ("f.md", "r.html"):
        assert re.search(
            r"&lt;i&gt;T.*The certificates side with rival", (tmp_path / name).read_text("utf-8"), re.DOTALL
        )


def test_a_contradiction_with_a_misspelt_id_is_bad_input(run, tmp_path):
    (tmp_path / "claims/predation/paper.toml").write_text(CONFLICT.format("a&b%/none"))
    status, _, err = run("report", "--findings", "f.md")
    assert status == 2
    assert re.search("paper.toml:1.*there is no claim", err)


def test_explain_searches_where_nothing_is_stored_and_writes_nothing(run, tmp_path):
    shutil.rmtree("certificates")
    status, out, _ = run("explain", "predation/stable")
    assert status == 0
    assert re.search("not stored.*Statement.*Counterexample.*Theorems relied on.*Corrected", out, re.DOTALL)
    assert not (tmp_path / "certificates").exists()


def test_explain_keeps_hostile_text_plain(run):
    _, out, _ = run("explain", "*script*")
    assert "\\input{evil} red" in out
    assert not re.search("[\x00-\x09\x0b-\x1f]|^::", out, re.MULTILINE)


def test_explain_as_json_has_the_cycle(run):
    (claim,) = json.loads(run("explain", "cycle", "--json")[1])["claims"]
    assert "A stable limit cycle passes near" in json.dumps(claim["explanation"])


def test_explain_suggests_a_close_id(run):
    status, _, err = run("explain", "stabel")
    assert (status, "did you mean 'stable'" in err) == (2, True)


def test_a_fault_in_explaining_costs_no_verdict(audited, monkeypatch):
    monkeypatch.setattr(explaining, "argument", lambda *_: 1 / 0)
    claim = load_file(audited / "claims/predation/all.toml")[0]
    task = Task(claim.statement, claim.place.file, audited / "certificates/predation/slip.json", claim.name)
    outcome = explaining.explaining(recheck, explaining.Wishes(), task).outcome
    assert (outcome.verdict, "ZeroDivisionError" in outcome.shortfall) == ("refuted", True)
