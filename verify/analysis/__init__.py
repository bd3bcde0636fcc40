"""From a model alone to its equilibria, their types and their bifurcations.

Nothing here is trusted. It guesses statements, and reports as found only those that the kernel has proved.
"""
