"""Class frequencies and moments, from the pivots at both ends of the bracket (docs/method.md, section 3)."""

from collections.abc import Iterator
from functools import reduce

from ..arithmetic import LOWER, UPPER
from ..columns import Column
from ..ranges import Range
from ..reading import Rejected, require
from .chain import LEFT, RIGHT
from .window import Window


class Distribution:
    """Every mass here is relative to that of the twist. Its window must have been built with `needs_vector`."""

    def __init__(self, window: Window) -> None:
        self.window, self.chain = window, window.chain
        self.vector = {window.twist: self.chain.enclose(1)}
        for side in (LEFT, RIGHT):
            self._extend(side)
        self.tail = window.closures[RIGHT].tail
        self.outside = self._mass_outside(LEFT) + (0 if self.tail else self._mass_outside(RIGHT))
        if self.tail:
            inflow = self.vector[window.last] * self.chain.rate(window.last, RIGHT)
            self.scale = self.tail.scale(window.bracket, inflow)
        self.mass = sum(self.vector.values(), self.outside + self._tail_moment(0))
        if (balanced := self._mass_from_balance()) is not None:
            self.mass = self.mass.meet(balanced)

    def frequency(self, i: int) -> Range:
        members = self.chain.members(i)
        if self.tail and i > self.window.last:
            return (self.scale * self.tail.at(i) / self.mass).least(1)
        require(min(members) in self.vector, f"class {i}, whose frequency is claimed, must lie in the window")
        return (self.vector[min(members)] / self.mass / len(members)).least(1)

    def moment(self, power: int) -> Range:
        """Σ i^power·p_i, with the classes outside anywhere from 0 to N."""
        total: Range = self.outside * self.chain.length**power + self._tail_moment(power)
        for i, p in self.vector.items():
            members = self.chain.members(i)
            total += p * sum(j**power for j in members) / len(members)
        return total / self.mass

    def _tail_moment(self, power: int) -> Range | int:
        return self.scale * self.tail.moment(power) if self.tail else 0

    def _outwards(self, side: int, column: Column) -> Iterator[tuple[int, Range]]:
        """The classes of an arm from the twist outwards, each with its entry of a column that runs inwards."""
        classes = range(self.window.twist + side, self.window.edge[side] + side, side)
        for i, lower, upper in zip(classes, *map(reversed, column), strict=True):
            yield i, Range(self.chain.arithmetic, (lower, upper))

    def _extend(self, side: int) -> None:
        """p_i is the flow into class i from its neighbour on the side of the twist, over the pivot e_i."""
        window = self.window
        least = window.eliminate(side, window.bracket.lower, LOWER)
        greatest = window.eliminate(side, window.bracket.upper, UPPER)
        if least is None or greatest is None:
            raise Rejected("the bracket is too wide for the frequencies: a pivot is not proved positive on it")
        inflow = self.chain.rate(window.twist, side)
        pivots, rates = (
            self._outwards(side, (least.pivots, greatest.pivots)),
            self._outwards(side, window.arms[side].away),
        )
        for (i, pivot), (_, away) in zip(pivots, rates, strict=True):
            self.vector[i] = inflow / pivot
            inflow = self.vector[i] * away

    def _mass_outside(self, side: int) -> Range:
        weight, edge = self.window.closures[side].weight, self.window.edge[side]
        if weight is None:
            raise Rejected("a closure gives no bound on the mass outside the window, which the frequencies need")
        return self.chain.enclose(0).through(weight * (self.vector[edge] * self.chain.rate(edge, side)))

    def _mass_from_balance(self) -> Range | None:
        """Σ (r_j - c)·p_j = (λ_N - c)·Σ p_j. Where the fitness outside is nearly c, this pins a mass mostly outside."""
        window = self.window
        closures = [window.closures[side] for side in (LEFT, RIGHT) if not window.outside[side].is_empty]
        levels = [closure.level for closure in closures if closure.level]
        if not closures or len(levels) < len(closures):
            return None
        level = reduce(Range.least, levels).through(reduce(Range.greatest, levels))
        c = level.lower  # the identity holds for any number
        excess = (window.twist_fitness - c) + (level - c) * self.outside
        for side in (LEFT, RIGHT):
            fitness = self._outwards(side, window.arms[side].fitness)
            excess = sum(((r - c) * self.vector[i] for i, r in fitness if r.bounds != (c, c)), excess)
        return excess / (window.bracket - c)
