"""A short, seeded run of `python -m campaigns.parsers`."""

import pytest

from campaigns import parsers
from campaigns.running import Ledger


@pytest.mark.parametrize("name", parsers.READERS)
def test_only_the_documented_error_comes_out(name):
    parsers.fuzz(name, 100, 0, ledger := Ledger(parsers.COLUMNS))
    assert ledger.faults == []
    assert ledger.total("read") > 0 < ledger.total("refused")


def test_another_error_is_a_fault(monkeypatch):
    monkeypatch.setitem(parsers.READERS, "broken", parsers.Reader(lambda: ["x"], lambda *_: 1 / 0))
    parsers.fuzz("broken", 20, 0, ledger := Ledger(parsers.COLUMNS))
    assert len(ledger.faults) == ledger.total("inputs") > 0
