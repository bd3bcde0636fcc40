import json
import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft7Validator

from verify.authoring.schema import KINDS, schema
from verify.language import InputError, load
from verify.language.tables import Table

ROOT = Path(__file__).parents[2]
SCHEMAS = {kind: json.loads(schema(kind)) for kind in KINDS}
EVERY_TABLE = """
[models.scaled]
from = "first"
[[claim]]
id = "a"
model = "scaled"
show = "true"
"""


def test_the_schemas_are_well_formed():
    for one in SCHEMAS.values():
        Draft7Validator.check_schema(one)


def test_the_keys_are_those_that_the_loader_allows(tmp_path, monkeypatch):
    allowed, allow = {}, Table.allow

    def watched(table, keys, what):
        allowed.setdefault(what, set()).update(keys)
        allow(table, keys, what)

    monkeypatch.setattr(Table, "allow", watched)
    (tmp_path / "paper.toml").write_text('[models.first]\node = { x = "-x" }')
    (tmp_path / "a.toml").write_text(EVERY_TABLE)
    load([tmp_path])
    claim = SCHEMAS["claims"]["properties"]["claim"]["items"]
    tables = {
        "key of paper.toml": SCHEMAS["paper"],
        "key": SCHEMAS["claims"],
        "model key": SCHEMAS["claims"]["definitions"]["model"],
        "claim key": claim,
        "key of `corrected`": claim["properties"]["corrected"],
        "hint": claim["properties"]["hints"],
    }
    assert allowed == {what: set(table["properties"]) for what, table in tables.items()}


def test_the_corpus_is_accepted():
    validators = {kind: Draft7Validator(one) for kind, one in SCHEMAS.items()}
    files = [*ROOT.glob("claims/**/*.toml"), *ROOT.glob("tests/models/*.toml")]
    assert len(files) > 50
    for file in files:
        validators["paper" if file.name == "paper.toml" else "claims"].validate(tomllib.loads(file.read_text("utf-8")))


@pytest.mark.parametrize(
    "claim",
    [
        'show = "true"',
        'id = "a"',
        'id = "a"\nshow = "true"\nfind = "true"',
        'id = "a"\nshow = 1',
        'id = "a"\nshow = "true"\nexpect = "true"',
        'id = "a"\nshow = "true"\nasume = "true"',
        'id = "a"\nshow = "true"\ncorrected = { id = "b" }',
        'id = "a"\nshow = "true"\nmodel = { parameters = ["a"] }',
        'id = "a"\nshow = "true"\nmodel = { ode = { x = "x" }, time = "2" }',
    ],
)
def test_schema_and_loader_reject_alike(claim, tmp_path):
    text = f"[[claim]]\n{claim}\n"
    (tmp_path / "a.toml").write_text(text)
    assert not Draft7Validator(SCHEMAS["claims"]).is_valid(tomllib.loads(text))
    with pytest.raises(InputError):
        load([tmp_path])
