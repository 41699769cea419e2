"""Elimination from one end of the chain towards the twist, with one-sided rounding (docs/method.md, section 1).

On either side, `away` is a class's rate away from the twist and `back` its rate towards it. With u the previous step's
loss, a step has the surplus s = λ - r + away·u, the pivot e = back + s and the loss s/e. While the pivots are
positive, all three rise with λ and with u.
"""

from decimal import Decimal, localcontext
from typing import NamedTuple

from .arithmetic import ZERO, Arithmetic
from .chain import RIGHT, Chain
from .landscapes import Column

LOWER, UPPER = 0, 1


class Arm(NamedTuple):
    """Consecutive classes on one side of the twist, the outermost first."""

    fitness: Column
    away: Column
    back: Column


def arm(chain: Chain, classes: range, side: int) -> Arm:
    if not classes:
        return Arm(([], []), ([], []), ([], []))
    columns = chain.fitness(classes), chain.rates(classes, side), chain.rates(classes, -side)
    return Arm(*((lower[::-1], upper[::-1]) if side == RIGHT else (lower, upper) for lower, upper in columns))


def eliminate(
    rows: Arm, value: Decimal, loss: Decimal, end: int, arithmetic: Arithmetic
) -> tuple[list[Decimal], Decimal] | None:
    """LOWER or UPPER bounds on the pivots and on the last loss, or None once a pivot's bound is not positive."""
    pivots = []
    other = 1 - end
    with localcontext(arithmetic.up if end == UPPER else arithmetic.down):
        for r, away, away_other, back, back_other in zip(
            rows.fitness[other], rows.away[end], rows.away[other], rows.back[end], rows.back[other], strict=True
        ):
            surplus = value - r + (away if loss >= ZERO else away_other) * loss
            pivot = back + surplus
            if pivot <= ZERO:
                return None
            pivots.append(pivot)
            # A positive loss falls as its denominator rises, so that one is rounded the other way.
            loss = surplus / (pivot if surplus < ZERO else (back_other.copy_negate() - surplus).copy_negate())
    return pivots, loss
