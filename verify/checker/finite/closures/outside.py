"""What a closure is given, and what it returns."""

from decimal import Decimal
from typing import NamedTuple, Protocol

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


class Tail(Protocol):
    """A law that the frequencies outside follow, up to a factor that hardly varies."""

    def at(self, j: int) -> Range: ...
    def moment(self, power: int) -> Range: ...
    def loss(self, value: Range) -> Range: ...
    def scale(self, value: Range, inflow: Range) -> Range: ...


class Closure(NamedTuple):
    """Facts about one side that hold for every λ ≥ λ₀. Its pivots are then all positive.

    `loss` and `weight` enclose the values of the docs' formulas, which are themselves bounds on one side only.
    """

    loss: Range  # at most the loss of the nearest class
    weight: Range | None  # if λ_N ≥ λ₀: the mass outside ≤ weight · away · p at the window's edge
    level: Range | None = None  # holds the fitness of every class outside
    tail: Tail | None = None  # bounds the loss and the frequencies from both sides
