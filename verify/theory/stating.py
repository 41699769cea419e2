"""From balls and exact numbers to the intervals of a claim."""

import math
from collections.abc import Iterable
from contextlib import AbstractContextManager
from fractions import Fraction
from typing import Any

from flint import arb, ctx, fmpq

from verify.certificate import Interval
from verify.checker import tails
from verify.errors import Undecided
from verify.model.numbers import text

Json = dict[str, Any]

SHOWN = 2  # digits printed beyond those asked for, so that outward rounding costs none of them
CHECKER_GUARD = 5  # digits that the checker carries beyond the prover's, so that its rounding fits inside ours
SHORT_BITS = 400  # an exact number up to this size is stated as it is


def working(digits: int) -> AbstractContextManager[Any]:
    context: AbstractContextManager[Any] = ctx.workprec(math.ceil(digits * math.log2(10)))
    return context


def to_fmpq(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def to_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def exactly(value: Fraction | int) -> Interval:
    return Interval(Fraction(value), Fraction(value))


def to_digits(value: arb, digits: int) -> Interval:
    """Around a ball, with a little room for the checker's own rounding."""
    room = abs(value) / arb(10) ** (digits + SHOWN + 2)
    return Interval.outward(value - room, value + room, digits + SHOWN)


def by_class(frequencies: Iterable[tuple[int, Interval]]) -> list[dict[str, str]]:
    return [{"class": text(i), **interval.to_json()} for i, interval in frequencies]


def require_checkable(steps: int, digits: int) -> None:
    if not tails.affordable(steps, digits + CHECKER_GUARD):
        raise Undecided(
            f"{steps:,} steps at {digits:,} digits are beyond the checker's limit of work: "
            "ask for fewer digits or classes"
        )
