"""Fitness values: exact, lethal, or known only to lie between two ends."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from numbers import Rational, Real
from typing import Any, NamedTuple

from verify.checker.landscapes import LETHAL
from verify.errors import InputError
from verify.numerics.exact import canonical, decimal_context, exact, is_number, quoted, text
from verify.numerics.interval import Interval

PLUS_MINUS = re.compile(r"±|\+/?[-−]")

_LETHAL = {"lethal", "-inf", "-infinity", "-∞"}
_BLANK = {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nd", "n.d.", "none", "null", "?", ".", "-", "--", "—"}
_UNROUNDED = decimal_context()


class Between(NamedTuple):
    lower: str
    upper: str


Value = str | Between  # a text is LETHAL, or a number as a certificate spells it


def read_value(value: Any, what: str) -> Value:
    """From a number, an `Interval`, minus infinity, or text such as `0.9`, `0.9±0.01` or `lethal`."""
    if isinstance(value, float):
        return LETHAL if value == -math.inf else shortest(float.__repr__(value), what)  # NumPy's has another repr
    if isinstance(value, str):
        if is_lethal(value):
            return LETHAL
        middle, *errors = PLUS_MINUS.split(value, 1)
        middle = shortest(middle, what)
        return plus_minus(middle, shortest(errors[0], f"the error after ± in {quoted(value)}")) if errors else middle
    if isinstance(value, Interval):
        bounds = value.to_json()
        value = Between(bounds["lower"], bounds["upper"])
    if isinstance(value, Between):
        if exact(value.lower, what) > exact(value.upper, what):
            raise InputError(f"{what} is an interval whose ends are in the wrong order")
        return between(*(canonical(end, what) for end in value))
    return LETHAL if _special(value) in ("-inf", "-infinity", "-oo") else canonical(value, what)


def shortest(value: str, what: str) -> str:
    """`canonical`, and also quick for the trailing zeros of measured values."""
    if value.endswith("0") and value.count(".") == 1:
        whole, _, decimals = value.partition(".")
        if decimals.isdigit() and whole.removeprefix("-").isdigit():
            value = value.rstrip("0").rstrip(".")
    return canonical(value, what)


def is_lethal(source: str) -> bool:
    return source.strip().lower().replace("−", "-") in _LETHAL


def is_value(source: str) -> bool:
    return is_lethal(source) or all(map(is_number, PLUS_MINUS.split(source, 1)))


def is_blank(value: Any) -> bool:
    """Whether this is one of the ways in which people, R and pandas say that nothing was measured."""
    if isinstance(value, str):
        return value.strip().lower() in _BLANK
    return value != value if isinstance(value, float) else _special(value) in ("nan", "none", "<na>")


def _special(value: Any) -> str:
    """How a value prints, if its type has infinite or missing values."""
    named = type(value).__name__ in ("NoneType", "NAType", "NegativeInfinity")  # pandas' and SymPy's
    return (
        str(value).lower() if named or (isinstance(value, Real | Decimal) and not isinstance(value, Rational)) else ""
    )


def plus_minus(middle: str, error: str) -> Value:
    if error.startswith("-"):
        raise InputError(f"the error {quoted(error)} is negative")
    what = "an end of the range"
    if "/" in middle or "/" in error:
        centre, radius = exact(middle, what), exact(error, what)
        return between(text(exact(centre - radius, what)), text(exact(centre + radius, what)))
    pair = Decimal(middle), Decimal(error)
    return between(shortest(f"{_UNROUNDED.subtract(*pair):f}", what), shortest(f"{_UNROUNDED.add(*pair):f}", what))


def between(lower: str, upper: str) -> Value:
    return lower if lower == upper else Between(lower, upper)


def ends(value: Value) -> tuple[str, str]:
    return (value, value) if isinstance(value, str) else value


def corners(values: Sequence[Value]) -> list[tuple[str, ...]]:
    """All the lower ends and all the upper ends; or just the values, if none is uncertain."""
    lower, upper = (tuple([value if isinstance(value, str) else value[end] for value in values]) for end in (0, 1))
    return [lower] if lower == upper else [lower, upper]
