"""The Python API. Its names are public as those of `verify`."""

from verify.api.calls import analyze, audit, find, from_latex, prove
from verify.api.model import Model
from verify.api.results import Analysis, Result
from verify.language import InputError

__all__ = ["Analysis", "InputError", "Model", "Result", "analyze", "audit", "find", "from_latex", "prove"]
