"""Tells which of the kernel's rules a certificate reaches, and spares them work that mutants have in common."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any
from unittest.mock import patch

from verify.dynamics import Bounds, Context, Reading
from verify.dynamics.context import Oracle, no_evidence
from verify.kernel import proof, verdict


@contextmanager
def watching(reached: list[object], regions: dict[object, Bounds]) -> Iterator[None]:
    """Appends each step that a rule is given, and the name of each other check that begins. No result changes.

    `regions` keeps the sets that have been read without evidence.
    """
    region, stored_evidence, check_point = verdict.region, verdict.stored_evidence, verdict._check_point
    points: dict[object, object] = {}

    def noting(function: Callable[..., Any], note: Callable[..., object]) -> Callable[..., Any]:
        def noted(*args: Any) -> Any:
            reached.append(note(*args))
            return function(*args)

        return noted

    def evidence(part: dict[str, Any]) -> Oracle:
        return stored_evidence(part) if "evidence" in part else no_evidence

    def known_region(reading: Reading, name: verdict.Region) -> Bounds:
        if reading.context.oracle is not no_evidence:
            return region(reading, name)
        if (key := (reading.statement, name, *reading.context.values.items(), reading._pins)) not in regions:
            regions[key] = region(reading, name)
        return regions[key]

    def known_point(*args: Any) -> object:
        if (key := (*args[:2], json.dumps(args[2]))) not in points:
            points[key] = check_point(*args)
        return points[key]

    replaced = {
        "region": known_region,
        "stored_evidence": evidence,
        "_check_point": known_point,
        "contains": noting(verdict.contains, lambda *_: "point"),
        "check_enclosure": noting(verdict.check_enclosure, lambda *_: "box"),
        "check_proof": noting(verdict.check_proof, lambda *_: "simplify"),
    }
    rules = {name: noting(rule, lambda _, step: step) for name, rule in proof.RULES.items()}
    with (
        patch.multiple(verdict, **replaced),
        patch.dict(proof.RULES, rules),
        patch.object(proof, "simplify", lru_cache(maxsize=500)(proof.simplify)),
        patch.object(Context, "evidence", noting(Context.evidence, lambda _, node: f"evidence: {node.text}")),
    ):
        yield
