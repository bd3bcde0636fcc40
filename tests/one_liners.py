"""Claims about one model, written in a line and taken through search and kernel."""

import json

from verify import kernel, search
from verify.language import loads


def statement(rates, show, assume="true", parameters="", extra=""):
    """The rates are separated by semicolons, and belong to x, y, z and w."""
    ode = ", ".join(f'{name} = "{rate}"' for name, rate in zip("xyzw", rates.split(";"), strict=False))
    model = f"[model]\node = {{ {ode} }}\nparameters = {json.dumps(parameters.split())}"
    (claim,) = loads(f'{model}\n[[claim]]\nid = "c"\nassume = "{assume}"\nshow = "{show}"\n{extra}')
    return claim.statement


def verdict(*arguments, **keywords):
    claimed = statement(*arguments, **keywords)
    try:
        text = kernel.write_certificate(search.certify(claimed))
    except search.Unsettled:
        return "unknown"
    return kernel.check(claimed, kernel.read_certificate(text)).kind
