"""The smallest edits that make a refuted claim provable. Nothing here is trusted: the kernel proves each repair."""

from verify.repair.effort import QUICK, THOROUGH
from verify.repair.search import Repair, repairs

__all__ = ["QUICK", "THOROUGH", "Repair", "repairs"]
