"""A periodic sequence under the pivots of a tail, for every N ≥ N₀ at once (docs/theorems.md, Lemma 3)."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import arb

from verify.enclose.balls import ONE, ZERO, approx_log2, power_of_two


class Closure(NamedTuple):
    start: int
    tau_squared: arb  # at least every β_j
    margin: arb
    pivot: arb  # at most the right pivot of the classes start, start + q, ...
    spill: arb  # for n ≥ start, the mass from class n on is at most spill·p_(n-1)


def positive_pivots(first: arb, diagonal: Iterable[arb], couplings: Iterable[arb]) -> list[arb]:
    """Lower bounds on `first` and the pivots after it, for as long as they are positive."""
    found = [first.lower()]
    for entry, coupling in zip(diagonal, couplings, strict=True):
        pivot = (entry - coupling / found[-1]).lower()
        if not pivot > 0:
            break
        found.append(pivot)
    return found


def greatest_coupling(mu: Fraction, N0: int) -> Fraction:
    return mu * (N0 + 1) / (2 * N0)


def close(start: int, gaps: Sequence[arb], mu: arb, tau: arb, least_margin: arb) -> Closure | None:
    """The closure for one period's gaps, with a margin within a factor of four of the best."""
    square = tau**2

    def attempt(exponent: int) -> Closure | None:
        margin = power_of_two(exponent)
        cycle = [gap - margin for gap in reversed(gaps)]
        pivot = _approx_fixed_point(cycle, square)
        found = positive_pivots(pivot, cycle, [square] * len(cycle)) if pivot > 0 else []
        if len(found) <= len(cycle) or not found[-1] > pivot:
            return None
        growth = mu**2 / (4 * margin * min(found))
        return Closure(start, square, margin, pivot, 2 * growth.sqrt() * (1 + growth))

    exponents = range(int(approx_log2(least_margin)), int(approx_log2(gaps[0])) + 2)
    working = bisect_left(exponents, True, key=lambda exponent: attempt(exponent) is None)
    return attempt(exponents[working - 1] - 1) if working else None


def _approx_fixed_point(cycle: list[arb], square: arb) -> arb:
    """A point that one period's elimination raises: a little under the larger fixed point of that Möbius map."""
    a, b, c, d = ONE, ZERO, ZERO, ONE
    for entry in cycle:
        a, b, c, d = (entry * a - square * c).mid(), (entry * b - square * d).mid(), a, b
    discriminant = (a + d) ** 2 - 4 * square ** len(cycle)
    return ((a - d + discriminant.sqrt() * 15 / 16) / (2 * c)).mid() if discriminant > 0 and c > 0 else ZERO
