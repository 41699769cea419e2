"""What a closure is given, and what it returns."""

from decimal import Decimal
from typing import NamedTuple

from ...ranges import Range
from ..chain import RIGHT, Chain


class Outside(NamedTuple):
    """The classes first..last on one side of the window, to be closed at λ₀ = `value`."""

    chain: Chain
    side: int
    first: int
    last: int
    value: Decimal
    needs_weight: bool = True

    @property
    def is_empty(self) -> bool:
        return self.first > self.last

    @property
    def nearest(self) -> int:
        """The class next to the window, which the docs call n."""
        return self.first if self.side == RIGHT else self.last


class Closure(NamedTuple):
    """Facts about one side that hold for every λ ≥ λ₀. Its pivots are then all positive.

    `loss` and `weight` enclose the values of the docs' formulas, which are themselves bounds on one side only.
    """

    loss: Range  # at most the loss of the nearest class
    weight: Range | None  # if λ_N ≥ λ₀: the mass outside ≤ weight · away · p at the window's edge
    level: Range | None = None  # holds the fitness of every class outside
