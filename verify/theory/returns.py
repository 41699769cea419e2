"""The return probabilities b^(2k) of Appendix B, and its series (docs/theorems.md, Theorem 10)."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeVar

from flint import arb, arb_poly, fmpq, fmpz, fmpz_poly

from verify.certificate import Interval
from verify.checker import limits
from verify.enclose.balls import ball
from verify.errors import Undecided
from verify.progress import track
from verify.theory.laws import central_law
from verify.theory.stating import SHOWN, to_digits, to_fraction

Ring = TypeVar("Ring", fmpz, fmpz_poly, arb)

_SERIES_WORK = 40_000_000


def _closed_walks(weights: list[Ring], one: Ring, last: int) -> list[Ring]:
    """The total weight of the walks 0 → 0 of 0, 2, .., 2·last steps, where a step n + 1 → n weighs weights[n]."""
    top, closed = len(weights), [one]
    ending = [one] + [one * 0] * top  # by the height reached; the two parities take turns
    for step in track(range(1, 2 * last + 1), "walks", 2 * last):
        highest = min(step, 2 * last - step, top)  # from any higher, a walk cannot return in time
        for n in range(2 - step % 2, highest + 1, 2):
            ending[n] = ending[n - 1] + weights[n] * ending[n + 1] if n < top else ending[n - 1]
        if step % 2 == 0:
            ending[0] = weights[0] * ending[1]
            closed.append(ending[0])
    return closed


def _weights(A: int, last: int) -> list[fmpz]:
    return [fmpz((A - n) * (A + n + 1) * (1 + (n == 0))) for n in range(min(A, last))]


def by_walks(A: int, ks: Sequence[int]) -> list[Fraction]:
    closed = _closed_walks(_weights(A, max(ks)), fmpz(1), max(ks))
    return [to_fraction(fmpq(closed[k], fmpz(2 * A) ** (2 * k))) for k in ks]


def by_sum(A: int, ks: Sequence[int]) -> list[Fraction]:
    """The paper's sum over l, whose terms l and A - l are equal."""
    totals, weight = [fmpz(0)] * len(ks), fmpz.bin_uiui(2 * A, A)
    for n in track(range(A // 2 + 1), "terms", A // 2 + 1):
        both, base = weight * (1 if 2 * n == A else 2), fmpz(A - 2 * n) ** 2
        totals = [total + both * base**k for total, k in zip(totals, ks, strict=True)]
        weight = weight * ((2 * n + 1) * (A - n)) // ((n + 1) * (2 * (A - n) - 1))
    return [to_fraction(fmpq(total, fmpz(4) ** A * fmpz(A) ** (2 * k))) for total, k in zip(totals, ks, strict=True)]


def formula(k: int) -> list[Fraction]:
    """The coefficients of 1, 1/A, 1/A², ... in b^(2k)."""
    weights = [fmpz_poly([1, -n]) * fmpz_poly([1, n + 1]) * (1 + (n == 0)) for n in range(k)]
    return [Fraction(int(c), 4**k) for c in _closed_walks(weights, fmpz_poly([1]), k)[k].coeffs()]


def mean_fitness(A: int, mu: Fraction, digits: int, working_digits: int) -> tuple[Interval, int]:
    """The root of λ + mu = Σ b^(2k)·s^k, with s = (mu/(λ + mu))², and the number of terms summed."""
    rate = ball(mu)
    value = central_law(mu)[1].max(1 / (2 * arb(A).sqrt())).lower()  # two lower bounds on the root
    decay = 2 * (value / rate).log1p()
    needed = ((digits + SHOWN + 8) * arb(10).log() + 2 * (1 + rate / value).log()) / decay
    terms = math.ceil(min(float(needed), _SERIES_WORK)) + 1
    if limits.work(terms * (10 + min(terms, 2 * A) // 2), working_digits) > _SERIES_WORK:
        raise Undecided(
            "the series converges too slowly for this mu and so many digits; "
            "`certify central-peak` encloses the same mean fitness at once"
        )
    *kept, dropped = _closed_walks([arb(w) / (4 * A * A) for w in _weights(A, terms)], arb(1), terms)
    partial = arb_poly(kept)
    slope = partial.derivative()

    # The difference of the two sides is concave and increasing, so Newton's steps rise to the root.
    step = value
    while step > value / arb(10) ** (digits + SHOWN + 6):
        x = value + rate
        s = ((rate / x) ** 2).mid()
        step = ((partial(s) - x) / (1 + 2 * s * slope(s) / x)).mid()
        value = (value + step).mid()

    def difference(end: Fraction) -> arb:
        """The terms fall, so the tail is at most a geometric series."""
        s = ball(mu / (end + mu)) ** 2
        return ball(end + mu) - partial(s) - arb(0).union(dropped * s**terms / (1 - s))

    root = to_digits(value, digits)
    if not difference(root.lower) < 0 < difference(root.upper):
        raise Undecided("the root of the series is not proved to the digits asked for")
    return root, terms
