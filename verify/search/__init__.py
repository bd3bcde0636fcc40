"""Finds certificates, by any means. Nothing here is trusted."""

from verify.search.certify import Unsettled, certify
from verify.search.decision import decide

__all__ = ["Unsettled", "certify", "decide"]
