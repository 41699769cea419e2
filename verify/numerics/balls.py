"""Exact numbers as Arb balls at the working precision."""

import math
from contextlib import AbstractContextManager
from fractions import Fraction
from typing import Any

from flint import arb, ctx, fmpq

ZERO, ONE = arb(0), arb(1)

Span = tuple[arb, arb]  # exact ends; a ball's 30-bit radius is too coarse for a wide range


def ball(value: Fraction | int | str) -> arb:
    if isinstance(value, str):
        numerator, _, denominator = value.partition("/")
        return arb(numerator) / arb(denominator) if denominator else arb(numerator)
    return arb(fmpq(value.numerator, value.denominator))


def to_fmpq(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def to_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def to_bits(digits: int) -> int:
    return math.ceil(digits * math.log2(10))


def working(digits: int) -> AbstractContextManager[Any]:
    """Arb's precision is global, so it is only ever changed for the length of a block."""
    context: AbstractContextManager[Any] = ctx.workprec(to_bits(digits))
    return context


def hull(*values: arb) -> Span:
    # The built-in min and max are right here, because the ends are exact.
    return min(value.lower() for value in values), max(value.upper() for value in values)


def approx_log2(value: arb) -> float:
    """log2 of the midpoint's size, at any exponent."""
    middle = abs(value.mid())
    return -math.inf if middle.is_zero() else float(middle.log()) / math.log(2)


def power_of_two(exponent: int) -> arb:
    return arb((1, exponent))


def nearest_integer(value: arb) -> int:
    """To the midpoint, at any size."""
    mantissa, exponent = map(int, value.mid().man_exp())
    return mantissa << exponent if exponent >= 0 else ((mantissa >> -exponent - 1) + 1) >> 1
