"""A bracket around a root, narrowed by exact signs."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from flint import arb, ctx, fmpq, fmpz

from verify.numerics.balls import to_fmpq, to_fraction
from verify.numerics.interval import SHOWN, Interval

_SIMPLE = 10**12  # a rational root is recognised up to this denominator


class Trial(NamedTuple):
    """The exact side of the root on which a point lies, and a smooth value top/bottom to guide the search."""

    side: int
    top: fmpz
    bottom: fmpz


def enclose_root(trial: Callable[[fmpq], Trial], lower: fmpq, upper: fmpq, digits: int) -> Interval:
    """The one point of [lower, upper] at which the side turns from -1 to 1, to significant digits or exactly.

    This is Abbott's quadratic interval refinement: the secant picks one of 2^depth parts of the bracket, and the depth
    doubles if the root is there and halves if not.
    """
    tried = {point: trial(point) for point in {lower, upper}}

    def cut(point: fmpq) -> None:
        nonlocal lower, upper
        if lower < point < upper:
            tried[point] = trial(point)
        if lower <= point <= upper:
            lower, upper = point if tried[point].side <= 0 else lower, point if tried[point].side >= 0 else upper

    for point in (lower, upper, fmpq(0)):
        cut(point)
    resolution, depth = fmpz(10) ** (max(digits, 30) + SHOWN), 1
    while (width := upper - lower) * resolution > min(abs(lower), abs(upper)) and width > 0:
        missing = (width * resolution / max(abs(lower), abs(upper))).ceil().bit_length()
        depth = min(depth, missing + 1)
        step = width / 2**depth
        guess = lower + step * _secant(tried[lower], tried[upper], depth)
        cut(guess)
        cut(guess + step if lower == guess else guess - step)
        depth = 2 * depth if upper - lower <= step else max(1, depth // 2)

    simple = to_fraction(lower) if lower == upper else _simple_near(lower)
    if lower <= to_fmpq(simple) <= upper and trial(to_fmpq(simple)).side == 0:
        return Interval.exactly(simple)
    return Interval.outward(to_fraction(lower), to_fraction(upper), digits + SHOWN)


def _secant(left: Trial, right: Trial, depth: int) -> fmpz:
    parts = fmpz(2) ** depth
    if left.top * right.top >= 0:
        return parts // 2
    with ctx.workprec(depth + 32):
        a, b = (abs(arb(end.top) / end.bottom) for end in (left, right))
        nearest = (parts * a / (a + b) + 0.5).mid().fmpq().floor()
    return min(max(nearest, fmpz(1)), parts - 1)


def _simple_near(value: fmpq) -> Fraction:
    return Fraction(int((value * _SIMPLE**3).floor()), _SIMPLE**3).limit_denominator(_SIMPLE)
