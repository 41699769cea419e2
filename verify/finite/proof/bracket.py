"""The proof that a value lies above or below the dominant eigenvalue (docs/method.md, section 1)."""

from collections import deque
from collections.abc import Iterable, Mapping

from flint import arb

from verify.finite.window import Window
from verify.model.rates import SIDES
from verify.numerics.balls import ONE
from verify.numerics.pivots import LOWER, UPPER, End, Row, eliminate

CUT = dict.fromkeys(SIDES, ONE)


def last_step(rows: Iterable[Row], value: arb, loss: arb, end: End) -> tuple[arb, arb]:
    """The pivot at which elimination stops, and its loss, which counts only if that pivot is positive."""
    for _, _, pivot, last in deque(eliminate(rows, value, loss, end), maxlen=1):
        return pivot, last
    return ONE, loss


def is_above(window: Window, twist: int, value: arb, losses: Mapping[int, arb]) -> bool:
    """True only if value ≥ λ_N, given lower bounds on the losses outside the window."""
    gamma = value - window.fitness[twist - window.first]
    for side in SIDES:
        pivot, loss = last_step(window.arm(side, twist), value, losses[side], LOWER)
        if not pivot > 0:
            return False
        gamma += window.rate(twist, side) * loss
    return gamma >= 0


def is_below(window: Window, twist: int, value: arb, losses: Mapping[int, arb] = CUT) -> bool:
    """True only if value ≤ λ_N, given upper bounds on the losses outside. A loss of 1 cuts the outside off."""
    gamma = value - window.fitness[twist - window.first]
    for side in SIDES:
        pivot, loss = last_step(window.arm(side, twist), value, losses[side], UPPER)
        if not pivot > 0:
            return pivot <= 0  # a ball that straddles zero shows nothing
        gamma += window.rate(twist, side) * loss
    return gamma <= 0
