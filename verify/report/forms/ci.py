"""Results for a CI service. A claim fails there if it is not as its file expects; a known refutation passes."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from verify.report.console import plain
from verify.report.dossier import FINDINGS, group_of, grouped, surprises
from verify.report.results import Audit, Result
from verify.report.wording import correction, point

_NOT_XML = re.compile("[\ud800-\udfff\ufffe\uffff]")


def _account(result: Result) -> list[str]:
    claim, outcome = result.claim, result.outcome
    lines = [f"{outcome.verdict}: {claim.title or claim.name}", claim.source, claim.note, outcome.reason]
    lines += [f"witness: {point(outcome.witness)}"] if outcome.witness else []
    lines += [*outcome.details, *(f"corrected {key}: {text}" for key, text in correction(claim).items())]
    return [plain(line) for line in lines if line]


def _element(parent: ElementTree.Element, tag: str, text: str = "", **attributes: object) -> ElementTree.Element:
    element = ElementTree.SubElement(parent, tag, {key: plain(str(value)) for key, value in attributes.items()})
    element.text = text
    return element


def junit(audit: Audit) -> str:
    root = ElementTree.Element("testsuites", name="verify")
    for paper, results in audit.papers().items():
        suite = _element(root, "testsuite", name=paper, tests=len(results), errors=0)
        suite.set("time", f"{sum(result.seconds for result in results):.3f}")
        for result in results:
            claim, text = result.claim, "\n".join(_account(result))
            place = {"file": claim.place.file, "line": claim.place.line, "time": f"{result.seconds:.3f}"}
            case = _element(suite, "testcase", "", classname=paper, name=claim.name, **place)
            if not result.as_expected:
                _element(case, "failure", text, type=result.outcome.verdict, message="; ".join(surprises(result)))
            elif result.outcome.verdict in ("unknown", "unreadable"):
                _element(case, "skipped", message=f"{result.outcome.verdict}: {result.outcome.reason}")
            elif result.outcome.verdict != "proved":
                _element(case, "system-out", text)
        suite.set("failures", str(len(suite.findall("*/failure"))))
        suite.set("skipped", str(len(suite.findall("*/skipped"))))
    for key in ("tests", "failures", "errors", "skipped"):
        root.set(key, str(sum(int(suite.attrib[key]) for suite in root)))
    ElementTree.indent(root)
    text = _NOT_XML.sub("\ufffd", ElementTree.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'


def github(audit: Audit) -> Iterator[str]:
    """GitHub's workflow commands. It shows only the first few of a level, so the gravest come first."""
    for result in audit.results:
        if not result.as_expected:
            yield _command("error", result, [*map(plain, surprises(result)), *_account(result)])
    for group, results in grouped(audit.results, FINDINGS).items():
        level = "warning" if group in ("error", "gap", "refuted") else "notice"
        yield from (_command(level, result, _account(result)) for result in results if result.as_expected)


def _command(level: str, result: Result, lines: list[str]) -> str:
    claim, file = result.claim, Path(result.claim.place.file).absolute()
    top = Path(os.environ.get("GITHUB_WORKSPACE") or ".").absolute()
    name = (file.relative_to(top) if file.is_relative_to(top) else file).as_posix()
    properties = {"file": name, "line": str(claim.place.line), "title": f"{claim.id} ({group_of(result)})"}
    written = (
        f"{key}={_data(plain(text)).replace(':', '%3A').replace(',', '%2C')}" for key, text in properties.items()
    )
    return f"::{level} {','.join(written)}::{'%0A'.join(map(_data, lines))}"


def _data(line: str) -> str:
    return line.replace("%", "%25")
