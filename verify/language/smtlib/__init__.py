"""SMT-LIB 2 scripts over the reals, without quantifiers, read as `find` statements."""

from verify.language.smtlib.script import Problem, load_script, read_script

__all__ = ["Problem", "load_script", "read_script"]
