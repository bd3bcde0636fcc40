"""Audits theorems about differential equations, with certificates."""

# Spelled out, so that start-up does not import `typing`.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from verify.api import Analysis, InputError, Model, Result, analyze, audit, find, from_latex, prove

__all__ = ["Analysis", "InputError", "Model", "Result", "analyze", "audit", "find", "from_latex", "prove"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Loads the Python API at its first use, so that checking certificates never loads it."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        import verify.api

        return getattr(verify.api, name)

    def __dir__() -> list[str]:
        return sorted(__all__)
