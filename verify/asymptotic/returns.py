"""The return probabilities b^(2k) of Appendix B (docs/theorems.md, Theorem 10)."""

from collections.abc import Sequence
from fractions import Fraction
from typing import TypeVar

from flint import arb, fmpq, fmpz, fmpz_poly

from verify.numerics.balls import to_fraction
from verify.progress import track

Ring = TypeVar("Ring", fmpz, fmpz_poly, arb)


def closed_walks(weights: list[Ring], one: Ring, last: int) -> list[Ring]:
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


def step_weights(A: int, last: int) -> list[fmpz]:
    return [fmpz((A - n) * (A + n + 1) * (1 + (n == 0))) for n in range(min(A, last))]


def by_walks(A: int, ks: Sequence[int]) -> list[Fraction]:
    closed = closed_walks(step_weights(A, max(ks)), fmpz(1), max(ks))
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
    return [Fraction(int(c), 4**k) for c in closed_walks(weights, fmpz_poly([1]), k)[k].coeffs()]
