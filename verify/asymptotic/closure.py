"""A periodic sequence under the pivots of a tail, for every N ≥ N₀ at once (docs/theorems.md, Lemma 3)."""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import arb

from verify.numerics.balls import approx_log2, power_of_two
from verify.numerics.period import approx_fixed_point
from verify.numerics.pivots import LOWER, pivots


class Closure(NamedTuple):
    start: int
    tau_squared: arb  # at least every β_j
    margin: arb | None  # None for the level closure, whose `pivot` serves at every class from `start` on
    pivot: arb  # at most the right pivot of the classes start, start + q, ...
    spill: arb  # for n ≥ start, the mass from class n on is at most spill·p_(n-1)


def greatest_coupling(mu: Fraction, N0: int) -> Fraction:
    return mu * (N0 + 1) / (2 * N0)


def close_level(start: int, margin: arb, mu: arb, tau_squared: arb) -> Closure | None:
    """The mean fitness exceeds every r_j from `start` on by the margin (docs/tails.md, Theorem L)."""
    return Closure(start, tau_squared, None, margin.lower(), mu / margin) if margin > 0 else None


def close(start: int, gaps: Sequence[arb], mu: arb, tau: arb, least_margin: arb) -> Closure | None:
    """The closure for one period's gaps, with a margin within a factor of four of the best."""
    square = tau**2

    def attempt(exponent: int) -> Closure | None:
        margin = power_of_two(exponent)
        cycle = [gap - margin for gap in reversed(gaps)]
        pivot = approx_fixed_point(cycle, square, 15 / 16)  # a little under it, where one period raises the pivot
        found = pivots(pivot, cycle, [square] * len(cycle), LOWER)
        if not found[-1] > pivot > 0:
            return None
        growth = mu**2 / (4 * margin * min(found))
        return Closure(start, square, margin, pivot, 2 * growth.sqrt() * (1 + growth))

    exponents = range(int(approx_log2(least_margin)), int(approx_log2(gaps[0])) + 2)
    working = bisect_left(exponents, True, key=lambda exponent: attempt(exponent) is None)
    return attempt(exponents[working - 1] - 1) if working else None
