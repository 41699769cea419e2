"""The sweep closure: eliminate every class outside."""

from decimal import localcontext
from typing import Any

from ... import budget
from ...arithmetic import LOWER, ONE, UPPER, ZERO
from ...ranges import Range
from ...reading import Rejected, require
from ..chain import RIGHT
from ..pivots import arm, eliminate
from .outside import Closure, Outside

_CHUNK = 5_000  # classes in memory at a time


def sweep(outside: Outside, witness: dict[str, Any]) -> Closure:
    return sweep_from(outside, outside.chain.enclose(1))


def sweep_from(classes: Outside, beyond: Range) -> Closure:
    """Given a lower bound on the loss beyond these classes. The weight is right only if no class lies beyond them."""
    chain, side, first, last = classes.chain, classes.side, classes.first, classes.last
    require(last - first < budget.LISTED, f"a sweep is longer than the limit of {budget.LISTED:,} classes")
    loss, weight = beyond.lower, ZERO
    starts = range(first, last + 1, _CHUNK)
    for start in reversed(starts) if side == RIGHT else starts:
        rows = arm(chain, range(start, min(start + _CHUNK, last + 1)), side)
        result = eliminate(rows, classes.value, loss, LOWER, chain.arithmetic)
        if result is None:
            raise Rejected(f"a pivot outside the window, beyond class {start}, is not proved positive")
        loss = result.loss
        if classes.needs_weight:
            with localcontext(chain.arithmetic.up):  # for speed; every term is positive
                for away, pivot in zip(rows.away[UPPER], result.pivots, strict=True):
                    weight = (ONE + away * weight) / pivot
    return Closure(chain.enclose(loss), chain.enclose(weight) if classes.needs_weight else None)
