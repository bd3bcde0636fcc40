"""Finds the evidence for the global predicates. Candidates are written in the parameters, and tried at samples."""
