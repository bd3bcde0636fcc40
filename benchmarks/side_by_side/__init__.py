"""The parts of benchmarks/solvers.py."""
