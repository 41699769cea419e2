"""Exact numbers as Arb balls at the working precision."""

import math
from fractions import Fraction

from flint import arb, fmpq

ZERO, ONE = arb(0), arb(1)

Span = tuple[arb, arb]  # exact ends; a ball's 30-bit radius is too coarse for a wide range


def ball(value: Fraction | int | str) -> arb:
    if isinstance(value, str):
        numerator, _, denominator = value.partition("/")
        return arb(numerator) / arb(denominator) if denominator else arb(numerator)
    return arb(fmpq(value.numerator, value.denominator))


def hull(*values: arb) -> Span:
    # The built-in min and max are right here, because the ends are exact.
    return min(value.lower() for value in values), max(value.upper() for value in values)


def approx_log2(value: arb) -> float:
    """log2 of the midpoint's size, at any exponent."""
    middle = abs(value.mid())
    return -math.inf if middle.is_zero() else float(middle.log()) / math.log(2)


def power_of_two(exponent: int) -> arb:
    return arb((1, exponent))
