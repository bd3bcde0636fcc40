"""`verify report`: the kernel's verdicts on the stored certificates, for readers and for CI services."""

import sys
from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from verify.cli import audit, jobs
from verify.cli.explaining import Wishes, explaining
from verify.cli.options import add_claim_options, add_run_options
from verify.cli.status import Status, UsageError
from verify.cli.store import write_atomically
from verify.report.console import Line, show, write
from verify.report.contradictions import contradictions
from verify.report.forms.ci import github, junit
from verify.report.forms.findings import findings
from verify.report.forms.letter import latex_letter, markdown_letter
from verify.report.forms.page import page
from verify.report.results import Audit
from verify.report.terminal import Detail

_FILES = {
    "html": "a self-contained page (the default: report.html)",
    "markdown": "the findings for a referee's letter",
    "latex": "the same as a LaTeX document",
    "findings": "a short list in Markdown, to keep beside the claims",
    "junit": "JUnit XML",
}


def configure(parser: ArgumentParser) -> None:
    add_claim_options(parser)
    add = parser.add_argument
    for form, summary in _FILES.items():
        add(f"--{form}", type=Path, metavar="FILE", help=summary)
    add("--github", action="store_true", help="print annotations for GitHub Actions")
    add("--current", action="store_true", help="write nothing; fail if a file is not what would be written")
    add("--title", default="Audit report", help="of the page and the letter")
    add("--proofs", action="store_true", help="retell every proof on the page, as well as the refutations")
    add("--no-pictures", dest="pictures", action="store_false", help="draw no illustrations")
    add_run_options(parser)


def run(options: Namespace) -> int:
    files = _files(options)
    wishes = Wishes(proofs=options.proofs and "html" in files, pictures=options.pictures and "html" in files)
    is_retold = not files.keys().isdisjoint(("html", "markdown", "latex"))
    found = audit.conduct(options, partial(explaining, jobs.recheck, wishes) if is_retold else jobs.recheck)
    texts = {path: _text(form, found, options) for form, path in files.items()}

    if options.github:
        write("".join(f"{line}\n" for line in github(found)), sys.stdout)
    is_quiet = options.detail == Detail.QUIET
    # The files hold the findings, so the terminal gets only what is unexpected.
    options.detail = options.detail if options.detail == Detail.VERBOSE else Detail.QUIET
    status = audit.publish(options, found)
    for path, text in texts.items():
        if not options.current:
            write_atomically(path, text)
            show([Line(f"wrote {path}")] * (not is_quiet), sys.stderr if options.json else sys.stdout)
        elif not path.is_file() or path.read_text("utf-8", "replace") != text:
            show([Line(f"{path} is out of date; run this command without --current", "bad")], sys.stderr)
            status = max(status, Status.UNEXPECTED)
    return status


def _files(options: Namespace) -> dict[str, Path]:
    files: dict[str, Path] = {form: getattr(options, form) for form in _FILES if getattr(options, form)}
    if not files and not options.github:
        files["html"] = options.html = Path("report.html")
    if options.github and options.json:
        raise UsageError("--github and --json both print; choose one")
    if options.current and (not files or "junit" in files or ("html" in files and options.pictures)):
        raise UsageError("--current needs files that never vary: --findings, --markdown, --latex, --html --no-pictures")
    if len({path.resolve() for path in files.values()}) < len(files):
        raise UsageError("two reports cannot be written to one file")
    for form, path in files.items():
        # `--html claims/a.toml` is a slip for `--html FILE claims/a.toml`.
        if path.is_dir() or path.suffix.lower() in (".toml", ".json"):
            raise UsageError(f"--{form} takes the file to write, which cannot be {path}")
    return files


def _text(form: str, found: Audit, options: Namespace) -> str:
    if form == "junit":
        return junit(found)
    if form in ("markdown", "latex"):
        text = (markdown_letter if form == "markdown" else latex_letter)(found, options.title)
    else:
        conflicts = contradictions(found, not options.id and all(path.is_dir() for path in options.paths))
        is_page = form == "html"
        text = page(found, conflicts, options.title, options.html.parent) if is_page else findings(found, conflicts)
    # The name of a folder need not be Unicode.
    return text.encode(errors="replace").decode()
