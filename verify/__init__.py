"""Audits theorems about differential equations, with certificates."""
