"""Claim files to typed statements, with source positions."""

from verify.language.errors import InputError
from verify.language.hashing import digest, meaning
from verify.language.loader import load, load_file, loads
from verify.language.printing import unparse
from verify.language.statement import Claim, Model, Statement
from verify.language.syntax import Node, Place

__all__ = [
    "Claim",
    "InputError",
    "Model",
    "Node",
    "Place",
    "Statement",
    "digest",
    "load",
    "load_file",
    "loads",
    "meaning",
    "unparse",
]
