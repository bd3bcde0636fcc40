"""Statements, formulas and verdicts from a line of text."""

import json

from verify import kernel, search
from verify.algebra.truth import closed
from verify.dynamics import Reading
from verify.language import loads


def statement(conclusion, assume="true", mode="show", names="xyzab"):
    text = f"variables = {json.dumps(list(names))}\n[[claim]]\nid = 'c'\nassume = '{assume}'\n{mode} = '{conclusion}'"
    return loads(text)[0].statement


def formula(text):
    return closed(Reading(statement(text)).conclusion.true.upper)


def certificate(claim):
    """As it comes back from a file."""
    return kernel.read_certificate(kernel.write_certificate(search.certify(claim)))


def verdict(claim):
    return kernel.check(claim, certificate(claim))
