"""Consecutive classes around a twist, and the proof that a value lies above or below their top eigenvalue."""

from decimal import Decimal

from ..arithmetic import LOWER, UPPER
from ..ranges import Range
from ..reading import require
from .chain import LEFT, RIGHT, SIDES, Chain
from .pivots import Elimination, arm, eliminate


class Block:
    """It is cut off from the other classes. A subclass that knows their losses speaks for the whole chain."""

    def __init__(self, chain: Chain, first: int, twist: int, last: int) -> None:
        self.chain, self.twist = chain, twist
        self.arms = {LEFT: arm(chain, range(first, twist), LEFT), RIGHT: arm(chain, range(twist + 1, last + 1), RIGHT)}
        self.twist_fitness = chain.fitness_at(twist)
        require(self.twist_fitness.lower.is_finite(), "the twist is a lethal class")

    def loss_beyond(self, side: int, value: Decimal) -> Range:
        return self.chain.enclose(1)

    def eliminate(self, side: int, value: Decimal, end: int) -> Elimination | None:
        return eliminate(self.arms[side], value, self.loss_beyond(side, value).bounds[end], end, self.chain.arithmetic)

    def is_above(self, value: Decimal) -> bool:
        gamma = self._gamma(value, LOWER)
        return gamma is not None and gamma >= 0

    def is_below(self, value: Decimal) -> bool:
        gamma = self._gamma(value, UPPER)
        return gamma is None or gamma <= 0

    def _gamma(self, value: Decimal, end: int) -> Range | None:
        """The last pivot γ, from one end of each loss; None if that end of an earlier pivot is not positive."""
        left, right = (self.eliminate(side, value, end) for side in SIDES)
        if left is None or right is None:
            return None
        backward, forward = (self.chain.rate(self.twist, side) for side in SIDES)
        return value - self.twist_fitness + backward * left.loss + forward * right.loss
