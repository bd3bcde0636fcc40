"""How to mend text that was refused. Only the wording of errors depends on this module."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection

from verify.language.errors import did_you_mean, quoted

_SYMBOLS = {
    "==": "equality is written `=`",
    "=>": "write `implies`, or `>=`",
    "=<": "write `<=`",
    "<>": "write `!=`",
    "\\": "LaTeX is not read; write `alpha` for `\\alpha` and `(a)/(b)` for `\\frac{a}{b}`",
    "$": "LaTeX is not read; `verify latex` turns it into plain text",
    "'": "a quote is not closed; the derivative of `x` along the model is `lie(x)`",
    "′": "the derivative of `x` along the model is `lie(x)`",
    '"': "a quote is not closed",
    "|": "write `abs(x)` for an absolute value, and `or` between formulas",
    "&": "write `and`",
    "∧": "write `and`, or `^` for a power",
    "∨": "write `or`",
    "¬": "write `not`",
    "!": "write `not`, or `!=`",
    "√": "write `sqrt(...)`",
    "≈": "write `~` before a printed decimal",
    "∈": "write `a < x < b` for an interval",
    "∞": "leave out a bound that is infinite",
    "ˆ": "write `^` for a power, and a name such as `xhat` for a letter with a hat",
    "#": "a comment goes outside the quotes",
    **dict.fromkeys("±∓", "write a formula for each sign"),
    **dict.fromkeys("—\u00ad", "write `-` if it is a minus, and else delete it"),
    **dict.fromkeys(".;", "leave out the sentence's punctuation, and join formulas with `and`"),
    **dict.fromkeys("⇒⟹→", "write `implies`"),
    **dict.fromkeys(["⇔", "⟺", "↔", "<=>"], "write `iff`"),
    **dict.fromkeys("‘’“”„", "this is a curly quote; use a straight one"),
}
# The first pattern that is found in the parser's complaint, a new line and the faulty line gives the mend.
_TOML = [
    (r"\n(?:\{\\rtf|PK\x03\x04|%PDF)|\x00", "this is no plain text; save the file as text, in UTF-8"),
    (r"\n(?:<{7}|={7}|>{7})", "this is the mark of a merge conflict; resolve it"),
    (r"\n\s*```", "delete the lines of backticks around the text"),
    (r"\n\s*(?://|%)", "a comment starts with `#`"),
    (r"""\n[^"'#]*[‘’“”„]|[“”]\s*$|[=,\[]\s*[‘“„]""", 'replace the curly quotes with straight ones (")'),
    (
        r"(?:escape|hex|Unicode).*\n.*\\",
        "a backslash starts an escape: write formulas without LaTeX, and put prose with it in 'single quotes'",
    ),
    (r"(?:overwrite|twice|Duplicate).*\n", "a key or table is given twice (each claim starts with `[[claim]]`)"),
    (
        r"[\n{,]\s*+[!-~]{0,40}?[^\x00-\x7f]\w*+\s*=",
        'a key with letters outside ASCII goes in quotes, as in "α" = "..."',
    ),
    (r"(?:character '\\n'|Unterminated string).*\n", 'close the quote; text on several lines goes between """ and """'),
    (r"key part.*\n.*\{", "a table in braces stays on one line, with no comma at its end"),
    (r"\n\s*\w+\s*:", "write `key = value`"),
    (r"""\n[^=]*=\s*[^\s"'\[{]|\{[^"']*=\s*[\w-]""", "terms and text go in quotes"),
    (r'Expected newline.*\n.*".*".*"', "put text that has a \" in it between 'single quotes'"),
]


def for_symbol(symbol: str) -> str:
    """The end of a message about a character that no formula may hold."""
    plain = unicodedata.normalize("NFKC", symbol)
    if "⁄" in plain:
        return f": write `({plain.replace('⁄', '/')})`"
    if symbol in _SYMBOLS:
        return f": {_SYMBOLS[symbol]}"
    return "" if symbol.isascii() else f" ({unicodedata.name(symbol, 'no letter')}): retype it in plain characters"


def for_toml(cause: str, line: str) -> str:
    """The end of a message about a line that is not TOML."""
    text = f"{cause[:200]}\n{line if len(line) < 400 else line[:200] + line[-200:]}"
    return next((f"; {mend}" for pattern, mend in _TOML if re.search(pattern, text)), "")


def decimal_comma(source: str) -> str:
    """The end of a message about text in which a comma may have been meant as a decimal point."""
    found = re.search(r"(?<![\w.])[0-9]+,([0-9]+)", source)
    if not found:
        return ""
    mend = f"; if {quoted(found[0])} has a decimal comma, write {quoted(found[0].replace(',', '.'))}"
    return mend + (", and if it marks thousands, leave it out" if len(found[1]) == 3 else "")


def for_name(name: str, known: Collection[str]) -> str:
    """The end of a message about a name that is not declared."""
    # The ways to read each prefix of the name as known names written side by side.
    products: dict[int, list[str]] = {0: []}
    for end in range(1, min(len(name), 40) + 1):
        for start in list(products):
            if name[start:end] in known:
                products.setdefault(end, [*products[start], name[start:end]])
    if len(name) in products:
        return f"; a product needs `*`, as in {quoted('*'.join(products[len(name)]))}"
    if name in ("π", "Pi", "PI", "True", "False"):
        return f"; the constant is written `{_spelt(name).lower()}`"
    spelling = _spelt(name)
    if alike := sorted(other for other in known if _spelt(other) == spelling):
        return f"; did you mean {' or '.join(map(quoted, alike[:3]))}?"
    return did_you_mean(name, known) or "; list it in `parameters` or `variables`, or define it in `let`"


def _spelt(name: str) -> str:
    """Alike for `α₁`, `alpha_1` and `alpha1`."""
    letters = []
    for letter in unicodedata.normalize("NFKC", name[:100]).replace("_", ""):
        greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, ""))
        letters.append((greek[2].lower() if greek[1] == "SMALL" else greek[2].title()) if greek else letter)
    return "".join(letters).replace("amda", "ambda")
