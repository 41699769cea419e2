"""The window with its closures, and the proof that the bracket holds λ_N (docs/method.md, sections 1 and 2)."""

from decimal import Decimal
from typing import Any

from .. import budget
from ..ranges import Range
from ..reading import fields, integer, interval, number, require
from .block import Block
from .chain import LEFT, RIGHT, SIDES, Chain
from .closures import close
from .closures.outside import Outside
from .well import Well


class Window(Block):
    """Once it is built, λ_N lies in `bracket`."""

    def __init__(self, chain: Chain, witness: dict[str, Any], needs_vector: bool) -> None:
        lower, upper = interval(witness["bracket"], "the bracket")
        self.chain, self.bracket = chain, chain.enclose(lower).through(upper)
        edges = fields(witness["window"], "the window", ["first", "last"])
        self.first = first = integer(edges["first"], "the window's first class", 0, chain.N)
        self.last = last = integer(edges["last"], "the window's last class", first, chain.N)
        is_short = last - first < budget.WINDOW or "well" in witness
        require(is_short, f"the window is wider than the limit of {budget.WINDOW:,} classes")
        twist = integer(witness["twist"], "the twist", first, last)
        self.edge = {LEFT: first, RIGHT: last}

        # The vector needs closures that hold at λ_N itself; those hold at the bracket's upper end as well.
        value = self.bracket.lower if needs_vector else self.bracket.upper
        if "floor" in witness:
            value = min(value, chain.enclose(number(witness["floor"], "the floor")).lower)
        self.outside = {
            LEFT: Outside(chain, LEFT, 0, first - 1, value, needs_vector),
            RIGHT: Outside(chain, RIGHT, last + 1, chain.N, value, needs_vector),
        }
        self.closures = {LEFT: close(self.outside[LEFT], witness["left"])}
        self.closures[RIGHT] = close(self.outside[RIGHT], witness["right"])
        if "well" in witness:
            require(not needs_vector, "a well bounds the mean fitness alone")
            is_above, is_below = self._by_polynomial(Well(chain, first, last, witness["well"]))
        else:
            super().__init__(chain, first, twist, last)
            is_above, is_below = self.is_above(self.bracket.upper), self.is_below(self.bracket.lower)
        require(is_above, "the bracket's upper end is not proved to be at least the mean fitness")
        require(is_below, "the bracket's lower end is not proved to be at most the mean fitness")

    def _by_polynomial(self, well: Well) -> tuple[bool, bool]:
        is_above = all(well.bears_loss(self.bracket.upper, side, self.closures[side].loss) for side in SIDES)
        return is_above, well.floor() >= self.bracket.lower

    def loss_beyond(self, side: int, value: Decimal) -> Range:
        """From the closure up to 1, which cuts the outside off. A tail gives both ends."""
        closure = self.closures[side]
        return closure.tail.loss(self.chain.enclose(value)) if closure.tail else closure.loss.through(1)

    def is_below(self, value: Decimal) -> bool:
        if super().is_below(value):
            return True
        fitness = self.chain.span(0, self.chain.N)  # by (1), λ_N is at least the least fitness
        return fitness is not None and fitness >= value
