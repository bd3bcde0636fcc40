from pathlib import Path

import pytest

from verify.cli.main import main

PREDATION = """
[model]
ode = { x = "x*(1 - x/K) - x*y/(1 + x)", y = "y*(x/(1 + x) - d)" }
parameters = ["K", "d"]
assume = "K > 0 and 0 < d < 1"

[let]
xs = "d/(1 - d)"
E = "(xs, (1 + xs)*(1 - xs/K))"

[[claim]]
id = "slip"
show = "jacobian(E)[1, 2] = d"
expect = "refuted"
severity = "typo"
corrected = { show = "jacobian(E)[1, 2] = -d" }

[[claim]]
id = "unique"
assume = "K > xs"
show = "equilibria(x > 0 and y > 0) = {E}"

[[claim]]
id = "exists"
show = "count(equilibria(x > 0 and y > 0)) = 1"
expect = "refuted"
severity = "gap"

[[claim]]
id = "stable"
source = "Theorem 3"
assume = "K > xs"
show = "sink(E)"
expect = "refuted"
severity = "error"
corrected = { assume = "xs < K < 1 + 2*xs" }

[[claim]]
id = "cycle"
assume = "K = 4 and d = 1/2"
show = "stable_cycles(E) >= 1"

[[claim]]
id = "cut"
unreadable = "The line is cut off."
"""

HOSTILE = r"""
variables = ["u"]

[[claim]]
id = "../<script>alert(1)</script>%0A&,::x"
title = "</h3><script>document.title='owned'</script> 100% & \\input{evil} \u001b[31mred"
source = "[link](javascript:alert(1)) <img src=x onerror=alert(1)> $x$ é 漢 \uffff"
note = "# head\n::error::forged\n]]> `tick` | ^^5cinput \u001b]0;title\u0007\"quoted\""
show = "u^2 > 0"
expect = "refuted"
severity = "error"
corrected = { assume = "u != 0", note = "<b>bold</b>" }
"""


@pytest.fixture(scope="session")
def audited(tmp_path_factory):
    """A project whose certificates have been made."""
    folder = tmp_path_factory.mktemp("audited")
    for name, text in {"predation/all": PREDATION, "a&b%/text": HOSTILE}.items():
        path = folder / "claims" / f"{name}.toml"
        path.parent.mkdir(parents=True)
        path.write_text(text, encoding="utf-8")
    assert main(["all", str(folder / "claims"), "--certificates", str(folder / "certificates"), "--jobs", "1"]) == 0
    return folder


@pytest.fixture(scope="session")
def written(audited):
    """The text of each report on that project, by its flag."""
    forms = {"html": "html", "markdown": "md", "latex": "tex", "findings": "list.md", "junit": "xml"}
    paths = {form: audited / "out" / f"report.{suffix}" for form, suffix in forms.items()}
    flags = [word for form, path in paths.items() for word in (f"--{form}", str(path))]
    store = ["--certificates", str(audited / "certificates")]
    assert main(["report", str(audited / "claims"), *store, "--jobs", "1", "--proofs", *flags]) == 0
    return {form: Path(path).read_text("utf-8") for form, path in paths.items()}
