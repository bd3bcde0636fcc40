"""Strings, numbers and sympy expressions as text of the claim language. No string ever reaches sympy."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import TYPE_CHECKING, Any, TypeAlias

from verify.authoring.formulas import read_formula, read_name
from verify.language import InputError, Place
from verify.language.errors import quoted

if TYPE_CHECKING:
    import sympy

Expression: TypeAlias = (
    "str | int | float | Fraction | Decimal | sympy.Basic | sympy.MatrixBase | tuple[Expression, ...]"
)
Name: TypeAlias = "str | sympy.Symbol"

_INFIX = {"Pow": "^", "And": "and", "Or": "or", "Implies": "implies"}
_CONSTANTS = {"Pi": "pi", "BooleanTrue": "true", "BooleanFalse": "false"}
_SIGNS = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<=", "nonzero": "!="}


class Translator:
    """`facts` gathers what the symbols met were declared with, such as `positive=True`: sympy has relied on it."""

    def __init__(self) -> None:
        self.facts: dict[str, str] = {}
        self._symbols: dict[str, Any] = {}

    def text(self, value: Expression) -> str:
        if isinstance(value, str):
            return read_formula(value)
        return read_formula(self._written(value))

    def texts(self, values: Expression | list[Expression]) -> list[str]:
        """One formula, or several."""
        return [self.text(value) for value in (values if isinstance(values, list | tuple) else [values])]

    def name(self, value: Name) -> str:
        if isinstance(value, str):
            return read_name(value)
        if not getattr(value, "is_Symbol", False):
            raise TypeError(f"a name is a string or a sympy Symbol, not {type(value).__name__}")
        name = read_name(value.name)
        if self._symbols.setdefault(name, value) != value:
            raise InputError(Place(), f"two different symbols are both named {quoted(name)}")
        if value.is_rational or value.is_irrational or value.is_real is False:
            raise InputError(Place(), f"{quoted(name)} must range over real numbers, whole or not")
        if relation := next((sign for key, sign in _SIGNS.items() if getattr(value, f"is_{key}")), ""):
            self.facts[name] = f"{name} {relation} 0"
        return name

    def names(self, values: Name | Iterable[Name]) -> list[str]:
        if isinstance(values, str):
            return [read_name(name) for name in values.replace(",", " ").split()]
        return [self.name(value) for value in (values if isinstance(values, Iterable) else [values])]

    def definitions(self, values: Mapping[Name, Expression] | None) -> dict[str, str]:
        found = {self.name(name): self.text(value) for name, value in (values or {}).items()}
        if len(found) < len(values or {}):
            raise InputError(Place(), "a name is defined twice")
        return found

    def _written(self, value: Any) -> str:
        """With brackets round every part."""
        if isinstance(value, bool):
            raise TypeError(
                f"Python has already turned this formula into {value}; for `==`, write sympy.Eq or a string"
            )
        if isinstance(value, str):
            return f"({read_formula(value)})"
        if isinstance(value, Rational):
            return f"({value.numerator}/{value.denominator})" if value.denominator != 1 else f"({value.numerator})"
        if isinstance(value, float | Decimal):
            if not math.isfinite(value):
                raise InputError(Place(), f"{value} is not a real number")
            return f"({value})"
        if isinstance(value, tuple):
            return f"({', '.join(map(self._written, value))})"
        sympy = sys.modules.get("sympy")
        if sympy and isinstance(value, sympy.MatrixBase):
            rows = [", ".join(map(self._written, row)) for row in value.tolist()]
            return f"({', '.join(rows)})" if value.cols == 1 else f"[[{'], ['.join(rows)}]]"
        if not (sympy and isinstance(value, sympy.Basic)):
            raise TypeError(f"expected a string, a number or a sympy expression, not {type(value).__name__}")
        return self._of_sympy(value)

    def _of_sympy(self, value: Any) -> str:
        kind = type(value).__name__ if (type(value).__module__ or "").startswith("sympy.") else ""
        if value.is_Symbol:
            return self.name(value)
        if value.is_Float:
            # 0.1 means the decimal that was typed, as it does in a claim file.
            return self._written(float(value) if value._prec <= 53 and 1e-300 < abs(value) < 1e300 else str(value))
        if kind in _CONSTANTS:
            return _CONSTANTS[kind]
        if kind == "Pow" and value.exp.is_Rational:
            return self._power(value.base, value.exp)
        if kind in ("Add", "Mul"):
            terms = [self._signed(term) for term in (value.args if kind == "Add" else [value])]
            return f"({' '.join(sorted(terms, key=lambda term: term[0])).removeprefix('+')})"
        parts = [self._written(arg) for arg in value.args]
        if kind in _INFIX or value.is_Relational:
            return f"({f' {_INFIX.get(kind) or value.rel_op} '.replace('==', '=').join(parts)})"
        if kind == "Equivalent":
            return f"({' and '.join(f'({parts[0]} iff {part})' for part in parts[1:])})"
        if kind in ("Min", "Max"):
            return "".join(f"{kind.lower()}({part}, " for part in parts[:-1]) + parts[-1] + ")" * (len(parts) - 1)
        shapes = {"Abs": "abs({})", "Not": "(not {})", "Tuple": "({})", "FiniteSet": "{{{}}}", "EmptySet": "{{{}}}"}
        if kind not in shapes:
            raise InputError(
                Place(), f"sympy's {quoted(type(value).__name__)} has no counterpart in the claim language"
            )
        return shapes[kind].format(", ".join(parts))

    def _signed(self, term: Any) -> str:
        """A product after its sign, with the factors of negative exponent as one denominator."""
        sign, above, below = 1, [], []
        for factor in term.args if term.is_Mul else [term]:
            if factor.is_Rational:
                sign *= -1 if factor < 0 else 1
                above += [str(abs(factor.p))] * (abs(factor.p) != 1)
                below += [str(factor.q)] * (factor.q != 1)
            elif factor.is_Pow and factor.exp.is_Rational and factor.exp < 0:
                below.append(self._power(factor.base, -factor.exp))
            else:
                above.append(self._written(factor))
        return ("+" if sign > 0 else "-") + ("*".join(above) or "1") + f"/({'*'.join(below)})" * bool(below)

    def _power(self, base: Any, exponent: Any) -> str:
        if exponent < 0:
            return f"(1/{self._power(base, -exponent)})"
        if exponent == 1:
            return self._written(base)
        return (
            f"sqrt({self._written(base)})"
            if exponent * 2 == 1
            else f"({self._written(base)}^{self._written(exponent)})"
        )
