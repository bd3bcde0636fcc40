"""The command line: arguments, worker processes and files. No mathematics."""

__version__ = "0.1.0"
