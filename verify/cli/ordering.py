"""A guess at how long a statement takes, so that the longest start first and no worker is left alone at the end."""

from __future__ import annotations

from contextlib import suppress

from verify.cli.jobs import Task

# In seconds, roughly. Only the order that they give matters, and no result depends on it.
_USUAL = 0.05
_SECONDS = {
    "homoclinic": 8.0,
    "cycles": 4.0,
    "globally": 2.0,
    "bogdanov_takens": 0.6,
    "focal": 0.5,
    "weak_focus": 0.5,
    "hopf": 0.3,
    "cusp": 0.3,
    "attractor": 0.3,
    "count": 0.2,
    "equilibria": 0.2,
}
_SECONDS_A_BYTE = 1e-4


def expected_seconds(task: Task) -> float:
    """By the predicates in the statement, and by the size of the certificate that it had last."""
    seconds, seen, stack = _USUAL, set(), [*task.statement.assumptions, task.statement.conclusion]
    while stack:
        if (node := stack.pop()) not in seen and node.type.kind in ("formula", "count", "set", "sign"):
            seen.add(node)
            stack += node.args
            if node.op == "call":
                seconds += next((cost for word, cost in _SECONDS.items() if word in node.text), _USUAL)
    with suppress(OSError):
        seconds += task.stored.stat().st_size * _SECONDS_A_BYTE
    return seconds + len(seen) * _USUAL / 10
