"""Elimination through one period, y ↦ entry - coupling/y for each entry in turn, as a Möbius map."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from flint import arb, fmpz

from verify.numerics.balls import ONE, ZERO

Ring = TypeVar("Ring", fmpz, arb)


def products(
    entries: Sequence[Ring], coupling: Ring, one: Ring, keep: Callable[[Ring], Ring] = lambda exact: exact
) -> Iterator[tuple[Ring, Ring, Ring, Ring]]:
    """The map y ↦ (a·y + b)/(c·y + d) after each step. Its a is the leading minor of that order."""
    a, b, c, d = one, one * 0, one * 0, one
    for entry in entries:
        a, b, c, d = keep(entry * a - coupling * c), keep(entry * b - coupling * d), a, b
        yield a, b, c, d


def approx_fixed_point(entries: Sequence[arb], coupling: arb, share: float = 1) -> arb:
    """The larger fixed point, or 0 if there is none. A share below 1 moves it towards the smaller one."""
    ((a, _, c, d),) = deque(products(entries, coupling, ONE, arb.mid), maxlen=1)
    discriminant = (a + d) ** 2 - 4 * coupling ** len(entries)
    return ((a - d + discriminant.sqrt() * share) / (2 * c)).mid() if discriminant > 0 and c > 0 else ZERO


def approx_growth(entries: Sequence[arb], coupling: arb) -> arb:
    """The logarithm of the factor by which one period draws a pivot towards the larger fixed point, or 0."""
    ((a, _, _, d),) = deque(products(entries, coupling, ONE, arb.mid), maxlen=1)
    half_trace = (a + d) / (2 * coupling.sqrt() ** len(entries))
    return (2 * half_trace.acosh()).mid() if half_trace > 1 else ZERO
