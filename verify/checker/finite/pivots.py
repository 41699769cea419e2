"""Elimination from one end of the chain towards the twist (docs/method.md, section 1).

On either side, `away` is a class's rate away from the twist and `back` its rate towards it. With u the previous step's
loss, a step has the surplus s = λ - r + away·u, the pivot e = back + s and the loss s/e. While the pivots are
positive, all three rise with λ and with u. So one end of each is enough, and this loop alone rounds by hand: ranges
would widen at every step, since the loss mentions s twice.
"""

from decimal import Decimal, localcontext
from typing import NamedTuple

from ..arithmetic import ONE, ZERO, Arithmetic
from ..columns import Column
from .chain import RIGHT, Chain

_LETHAL, _INFINITE = Decimal("-inf"), Decimal("inf")


class Arm(NamedTuple):
    """Consecutive classes on one side of the twist, the outermost first."""

    fitness: Column
    away: Column
    back: Column


class Elimination(NamedTuple):
    """The same end's bound on each pivot, the outermost first, and on the last loss."""

    pivots: list[Decimal]
    loss: Decimal


def arm(chain: Chain, classes: range, side: int) -> Arm:
    if not classes:
        return Arm(([], []), ([], []), ([], []))
    columns = chain.fitness(classes), chain.rates(classes, side), chain.rates(classes, -side)
    return Arm(*((lower[::-1], upper[::-1]) if side == RIGHT else (lower, upper) for lower, upper in columns))


def eliminate(rows: Arm, value: Decimal, loss: Decimal, end: int, arithmetic: Arithmetic) -> Elimination | None:
    """LOWER or UPPER bounds, or None once a pivot's bound is not positive.

    The comments are for LOWER. For UPPER, exchange least and greatest, and down and up.
    """
    pivots = []
    other = 1 - end
    roundings = arithmetic.down, arithmetic.up
    add_the_other_way = roundings[other].add
    with localcontext(roundings[end]):  # the operators round down
        for greatest_r, least_away, greatest_away, least_back, greatest_back in zip(
            rows.fitness[other], rows.away[end], rows.away[other], rows.back[end], rows.back[other], strict=True
        ):
            if greatest_r == _LETHAL:  # whatever enters is lost
                pivots.append(_INFINITE)
                loss = ONE
                continue
            if loss >= ZERO:  # away·u rises with the rate
                surplus = value - greatest_r + least_away * loss
            else:  # it falls as the rate rises
                surplus = value - greatest_r + greatest_away * loss
            pivot = least_back + surplus
            if pivot <= ZERO:
                return None
            pivots.append(pivot)
            if surplus >= ZERO:  # noqa: SIM108  # s/e is least over the greatest e
                loss = surplus / add_the_other_way(greatest_back, surplus)
            else:  # and over the least e where it is negative
                loss = surplus / pivot
    return Elimination(pivots, loss)
