"""JSON Schemas of claim files and of paper.toml, for editors. The loader checks far more."""

from __future__ import annotations

import json
from typing import Any

from verify.language.claims import SEVERITIES, VERDICTS
from verify.language.signatures import HINTS

Schema = dict[str, Any]
KINDS = ("claims", "paper")


def _text(description: str) -> Schema:
    return {"type": "string", "description": description}


def _names(description: str) -> Schema:
    return {"type": "array", "items": {"type": "string"}, "uniqueItems": True, "description": description}


def _terms(description: str) -> Schema:
    return {"type": "object", "additionalProperties": {"type": "string"}, "description": description}


def _table(properties: Schema, **more: Any) -> Schema:
    return {"type": "object", "properties": properties, "additionalProperties": False, **more}


def _one_of(*keys: str) -> list[Schema]:
    return [{"required": [key]} for key in keys]


_PROSE = {
    "title": _text("A heading for people."),
    "source": _text("Where the paper says it, such as `Theorem 3 (ii)`."),
    "note": _text("A remark for people."),
}
_LET = {"let": _terms("Abbreviations for terms or formulas, in any order, without cycles.")}
_ASSUME = {
    "assume": {
        "type": ["string", "array"],
        "items": {"type": "string"},
        "description": "A formula, or a list of formulas that all hold. Those of model, file and claim add up.",
    }
}
_MODELS = {
    "models": {
        "type": "object",
        "additionalProperties": {"$ref": "#/definitions/model"},
        "description": "Named models.",
    }
}
_CONTEXT = {
    "model": {
        "anyOf": [{"type": "string"}, {"$ref": "#/definitions/model"}],
        "description": "A model, or the name of one under `models`.",
    },
    "variables": _names("Real variables beside the model's."),
    **_LET,
    **_ASSUME,
}
_STATEMENT = {
    "show": _text("A formula that holds for all values that meet the assumptions."),
    "find": _text("A formula that holds for some values that meet the assumptions."),
    "hints": _table(
        {key: _text(f"A {kind} for the search to try.") for key, kind in HINTS.items()},
        description="Suggestions to the search. They are checked, and never believed.",
    ),
    **_CONTEXT,
}
_MODEL = _table(
    {
        "ode": {**_terms("The right-hand sides, in the order of the coordinates."), "minProperties": 1},
        "parameters": _names("The model's parameters."),
        "from": _text("In place of `ode`: the name of the model from which this one is derived."),
        "change": _terms("Each old variable or parameter, in terms of the new ones."),
        "state": _names("The new state variables."),
        "time": _text("The factor by which the change of time multiplies the field."),
        **_ASSUME,
        **_LET,
        **_PROSE,
    },
    oneOf=_one_of("ode", "from"),
    dependencies={key: ["from"] for key in ("change", "state", "time")},
)
_CLAIM = _table(
    {
        "id": {**_text("The claim's name, unique in its paper."), "minLength": 1},
        "unreadable": _text("In place of `show`: why the source has no single reading."),
        "expect": {"enum": list(VERDICTS), "description": "The verdict that exit status 0 needs."},
        "severity": {"enum": list(SEVERITIES), "description": "How much a refutation matters."},
        "corrected": _table(
            {**_STATEMENT, "note": _PROSE["note"]},
            description="A repaired statement: these keys replace the claim's own. It must come out proved.",
        ),
        **_STATEMENT,
        **_PROSE,
    },
    required=["id"],
    oneOf=_one_of("show", "find", "unreadable"),
)
_CONTRADICTION = _table(
    {
        "claims": _names("Ids of this paper's claims."),
        "against": _names("The claims that they are at odds with, each as `paper/id`."),
        "title": _PROSE["title"],
        "note": _PROSE["note"],
    },
    required=["claims", "against"],
)


def schema(kind: str) -> str:
    """The JSON text of the schema of one of `KINDS`."""
    if kind == "paper":
        conflicts = {"type": "array", "items": _CONTRADICTION, "description": "Where another paper says otherwise."}
        keys = {"citation": _text("How the paper is cited."), "contradiction": conflicts}
        body = _table({**keys, **_MODELS, **_LET, **_PROSE})
    else:
        claims = {"type": "array", "items": _CLAIM, "minItems": 1, "description": "The statements to check."}
        body = _table({"claim": claims, **_MODELS, **_CONTEXT, **_PROSE}, required=["claim"])
    title = "verify: paper.toml" if kind == "paper" else "verify: a claim file"
    whole = {"$schema": "http://json-schema.org/draft-07/schema#", "title": title, **body}
    return json.dumps({**whole, "definitions": {"model": _MODEL}}, indent=2) + "\n"
