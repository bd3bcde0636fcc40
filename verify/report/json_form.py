"""An audit as the object that `--json` prints. Keys may be added here, and never changed."""

from __future__ import annotations

from dataclasses import asdict

from verify.report.results import Audit, Outcome, Result, tally


def as_json(audit: Audit) -> dict[str, object]:
    return {
        "claims": [_claim(result) for result in audit.results],
        "papers": {paper: tally(results) for paper, results in audit.papers().items()},
        "orphans": [path.as_posix() for path in audit.orphans],
        "ok": all(result.as_expected for result in audit.results),
        "seconds": round(audit.seconds, 3),
        "peak_memory_mb": [round(size / 2**20) for size in audit.peak_memory],
    }


def _claim(result: Result) -> dict[str, object]:
    claim, corrected = result.claim, result.corrected
    texts = {"title": claim.title, "source": claim.source, "severity": claim.severity, "note": claim.note}
    return {
        "id": claim.id,
        **_outcome(result.outcome),
        "expect": claim.expect,
        "corrected": corrected.verdict if corrected else None,
        **({"corrected_outcome": _outcome(corrected)} if corrected else {}),
        "ok": result.as_expected,
        "seconds": round(result.seconds, 4),
        "file": claim.place.file,
        "line": claim.place.line,
        **{key: text for key, text in texts.items() if text},
    }


def _outcome(outcome: Outcome) -> dict[str, object]:
    optional = {
        "details": list(outcome.details),
        "reason": outcome.reason,
        "fuzz": outcome.sampling and asdict(outcome.sampling),
        "internal_error": outcome.internal_error,
        "repair_edits": [{"kind": one.kind, "shown": list(one.shown)} for one in outcome.repairs or ()],
        "repair_note": outcome.repair_note,
    }
    return {
        "verdict": outcome.verdict,
        "witness": outcome.witness,
        "certificate": outcome.certificate and outcome.certificate.as_posix(),
        "reused": outcome.reused,
        **({} if outcome.repairs is None else {"repairs": [one.corrected for one in outcome.repairs]}),
        **{key: value for key, value in optional.items() if value},
    }
