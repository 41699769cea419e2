"""The step of Gaussian elimination on a tridiagonal matrix, in its two forms (docs/method.md, section 1).

A step rises with the one before it while the pivots are positive, so one end of each ball is enough: LOWER and UPPER
give proved bounds, and MIDDLE a guess. Whole balls would widen without need.
"""

from collections.abc import Callable, Iterable, Iterator

from flint import arb

from verify.numerics.balls import ZERO

End = Callable[[arb], arb]
LOWER: End = arb.lower
UPPER: End = arb.upper
MIDDLE: End = arb.mid

Row = tuple[arb, arb, arb]  # a class's fitness, its rate away from the twist, and its rate back towards it
Step = tuple[Row, arb, arb, arb]  # the row with its surplus, pivot and loss


def eliminate(rows: Iterable[Row], value: arb, loss: arb, end: End) -> Iterator[Step]:
    """The steps, up to and including the first whose pivot is not proved positive.

    The surplus is s = λ - r + away·u, the pivot e = back + s and the loss s/e, where u is the loss of the step before.
    In this form nothing subtracts mu from mu.
    """
    for row in rows:
        fitness, away, back = row
        surplus = end(value - fitness + away * loss)
        pivot = back + surplus
        loss = surplus / pivot
        yield row, surplus, pivot, loss
        if not pivot > ZERO:
            return


def pivots(first: arb, diagonal: Iterable[arb], couplings: Iterable[arb], end: End) -> list[arb]:
    """`first`, and then each entry of the diagonal less coupling/pivot, up to the first that is not positive."""
    found = [end(first)]
    for entry, coupling in zip(diagonal, couplings, strict=True):
        if not found[-1] > ZERO:
            break
        found.append(end(entry - coupling / found[-1]))
    return found
