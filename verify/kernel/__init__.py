"""The certificate format and its rules. The only place where a verdict is made."""

from verify.kernel.certificate import read_certificate, write_certificate
from verify.kernel.errors import Rejected, Stale
from verify.kernel.verdict import Verdict, check

__all__ = ["Rejected", "Stale", "Verdict", "check", "read_certificate", "write_certificate"]
