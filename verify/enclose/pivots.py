"""The proof that a value lies above or below the dominant eigenvalue (docs/method.md, section 1).

A step of the elimination has the surplus s = λ - r + away·u, the pivot e = back + s and the loss s/e, where u is the
loss of the step before. All three rise with λ and with u while the pivots are positive, so one end of each ball is
enough. Whole balls would widen without need, since a step mentions s twice.
"""

from collections.abc import Callable, Iterable, Mapping

from flint import arb

from verify.enclose.balls import ONE, ZERO
from verify.enclose.chain import SIDES, Row, Window

End = Callable[[arb], arb]
LOWER: End = arb.lower
UPPER: End = arb.upper


def eliminate(rows: Iterable[Row], value: arb, loss: arb, end: End, pivots: list[arb] | None = None) -> arb | None:
    """A ball whose `end` bounds the last loss, or None once a pivot's ball is not positive.

    `pivots` collects a ball for each pivot, whose same end bounds it.
    """
    for fitness, away, back in rows:
        surplus = end(value - fitness + away * loss)
        pivot = back + surplus
        if pivots is not None:
            pivots.append(pivot)
        if not pivot > ZERO:
            return None
        loss = surplus / pivot
    return loss


def is_above(window: Window, twist: int, value: arb, losses: Mapping[int, arb]) -> bool:
    """True only if value ≥ λ_N, given lower bounds on the losses outside the window."""
    gamma = value - window.fitness[twist - window.first]
    for side in SIDES:
        loss = eliminate(window.arm(side, twist), value, losses[side], LOWER)
        if loss is None:
            return False
        gamma += window.rate(twist, side) * loss
    return gamma >= 0


def is_below(window: Window, twist: int, value: arb) -> bool:
    """True only if value ≤ the top eigenvalue of the window as a principal block, which is at most λ_N."""
    gamma = value - window.fitness[twist - window.first]
    for side in SIDES:
        pivots: list[arb] = []
        loss = eliminate(window.arm(side, twist), value, ONE, UPPER, pivots)
        if loss is None:
            return pivots[-1] <= 0  # a ball that straddles zero shows nothing
        gamma += window.rate(twist, side) * loss
    return gamma <= 0
