"""Past a limit comes a refusal, within caps on memory and processor time; the manual lists the limits."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from verify.algebra import polynomial
from verify.kernel import certificate, errors
from verify.language import limits

ROOT = Path(__file__).parents[2]
CAPPED = """
import json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
from pathlib import Path
from verify import kernel
from verify.cli.store import stored_text
from verify.language import InputError, load_file
from verify.language.smtlib import load_script
readers = {".toml": load_file, ".smt2": load_script, ".json": lambda p: kernel.read_certificate(stored_text(p))}
refusals = {}
for path in Path(sys.argv[1]).iterdir():
    try:
        readers[path.suffix](path)
    except (InputError, kernel.Rejected) as error:
        refusals[path.name] = str(error)
print(json.dumps(refusals))
"""


def claim(show, rest=""):
    return f'variables = ["x", "y", "z"]\n[[claim]]\nid = "a"\nshow = "{show}"\n{rest}'


def chain(first, step, show="a60 > 0", length=60):
    lets = "".join(f'a{n + 1} = "{step.replace("@", f"a{n}")}"\n' for n in range(length))
    return claim(show, f'[let]\na0 = "{first}"\n{lets}')


DERIVED = "".join(f'[models.m{n}]\nfrom = "m{n + 1}"\n' for n in range(100))
# A name, the text or the size of the file, and a piece of the refusal.
HUGE = [
    ("tower.toml", claim("9^9^9^9 > 0"), "limit of"),
    ("exponents.toml", claim("((1^999)^999)^999 > 0"), f"limit of {limits.POWER}"),
    ("brackets.toml", claim("(" * 100_000 + "x" + ")" * 100_000 + " > 0"), f"limit of {limits.NESTING}"),
    ("power.toml", claim("(x + y + z + 1)^99999 > 0"), f"limit of {limits.DEGREE}"),
    ("squares.toml", chain("x + y", "@*@"), f"limit of {limits.DEGREE}"),
    ("constant.toml", chain("3", "@*@"), f"limit of {limits.CONSTANT_BITS}"),
    ("doubles.toml", chain("x", "@ + 1/x + @"), f"limit of {limits.LEAVES}"),
    ("formulas.toml", chain("x > 0", "@ iff @", "a60"), f"limit of {limits.LEAVES}"),
    ("deep.toml", chain("x", "-@", "a999 > 0", 999), f"limit of {limits.DEPTH}"),
    ("tall.toml", chain("x", "@" + " + 1" * 30), f"limit of {limits.HEIGHT}"),
    ("long.toml", claim("x+" * 1_000_000 + "x > 0"), f"limit of {limits.FORMULA_CHARACTERS}"),
    ("digits.toml", claim("9" * 100_000 + " > 0"), f"limit of {limits.LITERAL_DIGITS}"),
    ("decimal.toml", claim("1e999999999 > 0"), f"limit of {limits.DECIMAL_EXPONENT}"),
    ("order.toml", claim("diff(x, x, 999999) = 0"), f"to {limits.ORDER}"),
    ("models.toml", claim("true", DERIVED), f"limit of {limits.DERIVATIONS}"),
    ("key.toml", "a." * 100_000 + "a = 1", f"limit of {limits.KEY_PARTS}"),
    ("lists.toml", "a = " + "[" * 100_000, "nested too deeply"),
    ("quotes.toml", 'a = "' + '\\"' * 200_000, "Unterminated"),
    ("file.toml", 2**30, f"limit of {limits.FILE_BYTES}"),
    ("file.smt2", 2**30, f"limit of {limits.FILE_BYTES}"),
    ("file.json", 2**30, f"limit of {certificate.MAX_BYTES}"),
    ("nested.json", "[" * 100_000 + "]" * 100_000, f"limit of {certificate.MAX_NESTING}"),
    ("lists.json", "[" + "[]," * certificate.MAX_LISTS + "[]]", f"limit of {certificate.MAX_LISTS}"),
    ("steps.json", "[" + "{}," * certificate.MAX_OBJECTS + "{}]", f"limit of {certificate.MAX_OBJECTS}"),
    ("quotes.json", '"' + '\\"' * 200_000, "not JSON"),
    ("digits.json", '{"format": ' + "1" * 100_000 + "}", "not JSON"),
    ("nan.json", '{"format": NaN}', "not JSON"),
]


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits, and files with holes")
def test_huge_input_is_refused_within_the_caps(tmp_path):
    for name, content, _ in HUGE:
        with open(tmp_path / name, "w") as file:
            file.write(content) if isinstance(content, str) else file.truncate(content)
    done = subprocess.run([sys.executable, "-c", CAPPED, tmp_path], cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    refusals = json.loads(done.stdout)
    assert {name: refusals.get(name) for name, _, piece in HUGE if piece not in refusals.get(name, "")} == {}


@pytest.mark.parametrize(
    "formula",
    [
        f"x^{limits.DEGREE} > (x*y)^{limits.DEGREE // 2}",
        "(" * (limits.NESTING - 1) + "x" + ")" * (limits.NESTING - 1) + " > 0",
        "9" * limits.LITERAL_DIGITS + f" > 1e-{limits.DECIMAL_EXPONENT}",
        "+".join(["x*y/z"] * 1000) + " > 0",
    ],
    ids=["degree", "nesting", "digits", "sum"],
)
def test_what_is_at_a_limit_is_read(shown, formula):
    assert shown(formula).conclusion.op == ">"


def test_brackets_in_a_certificates_strings_are_not_nesting():
    text = '"' + "[" * 1000
    assert certificate.read_certificate(json.dumps({"key": text})) == {"key": text}


def test_the_manual_lists_every_limit():
    page = (ROOT / "docs" / "input.md").read_text("utf-8")
    listed = {name: int(value.replace(",", "")) for name, value in re.findall(r"\| `([A-Z_]+)` \| ([\d,]+) \|", page)}
    stated = {name: value for name, value in vars(limits).items() if name.isupper()}
    for module in (certificate, errors, polynomial):
        stated |= {name: value for name, value in vars(module).items() if name.startswith("MAX_")}
    assert listed == stated
