"""Class frequencies and moments, from the pivots at both ends of the bracket (docs/method.md, section 3)."""

from functools import reduce

from ..arithmetic import LOWER, UPPER
from ..columns import Column, running_ratios, scaled, total
from ..ranges import Range
from ..reading import Rejected
from .chain import LEFT, RIGHT, SIDES
from .window import Window


class Profile:
    """Nonnegative numbers for the window's classes, which are 1 at the twist."""

    def __init__(self, window: Window, halves: dict[int, Column]) -> None:
        """Each half starts at the twist, and runs outwards."""
        self._window, self._arithmetic = window, window.chain.arithmetic
        lower, upper = (left[:0:-1] + right for left, right in zip(halves[LEFT], halves[RIGHT], strict=True))
        self._column = lower, upper
        self.total = Range(self._arithmetic, total(self._column, self._arithmetic))

    def __getitem__(self, i: int) -> Range:
        k = i - self._window.first
        return Range(self._arithmetic, (self._column[LOWER][k], self._column[UPPER][k]))

    def shares(self, classes: list[int], whole: Range) -> list[Range]:
        """Of the model's classes in the window. Those that a fold unites have equal shares."""
        chain, first = self._window.chain, self._window.first
        lower, upper = scaled(self._column, (1 / whole).bounds, self._arithmetic)
        is_folded, found = chain.length > chain.N, []
        for i in classes:
            k = (min(chain.members(i)) if is_folded else i) - first
            if not 0 <= k < len(lower):
                raise Rejected(f"class {i}, whose frequency is claimed, must lie in the window")
            share = Range(self._arithmetic, (lower[k], upper[k]))
            found.append(share / len(chain.members(i)) if is_folded else share)
        return found


class Distribution:
    """Every mass here is relative to that of the twist. Its window must have been built with `needs_vector`."""

    def __init__(self, window: Window) -> None:
        self.window, self.chain = window, window.chain
        self.pivots = {side: self._pivots(side) for side in SIDES}
        # p_i is the flow into class i from its neighbour on the side of the twist, over the pivot e_i.
        inflows = {side: self._inflows(side) for side in SIDES}
        self.halves = {side: running_ratios(inflows[side], self.pivots[side], self.chain.arithmetic) for side in SIDES}
        self.vector = Profile(window, self.halves)
        self.tail = window.closures[RIGHT].tail
        self.outside = self._mass_outside(LEFT) + (0 if self.tail else self._mass_outside(RIGHT))
        if self.tail:
            inflow = self.vector[window.last] * self.chain.rate(window.last, RIGHT)
            self.scale = self.tail.scale(window.bracket, inflow)
        self.mass = self.vector.total + self.outside + self._tail_moment(0)
        if (balanced := self._mass_from_balance()) is not None:
            self.mass = self.mass.meet(balanced)

    def frequencies(self, classes: list[int]) -> dict[int, Range]:
        return self.shares(classes, self.vector, self.mass, self.scale if self.tail else None)

    def shares(self, classes: list[int], profile: Profile, whole: Range, scale: Range | None) -> dict[int, Range]:
        """Beyond the window a profile is `scale` times the tail's law."""
        on_tail = {}
        if self.tail and scale:
            on_tail = {i: scale * self.tail.at(i) / whole for i in classes if i > self.window.last}
        inside = [i for i in classes if i not in on_tail]
        return on_tail | dict(zip(inside, profile.shares(inside, whole), strict=True))

    def moment(self, power: int) -> Range:
        """Σ i^power·p_i, with the classes outside anywhere from 0 to N."""
        total: Range = self.outside * self.chain.length**power + self._tail_moment(power)
        for i in range(self.window.first, self.window.last + 1):
            members = self.chain.members(i)
            total += self.vector[i] * sum(j**power for j in members) / len(members)
        return total / self.mass

    def _tail_moment(self, power: int) -> Range | int:
        return self.scale * self.tail.moment(power) if self.tail else 0

    def _pivots(self, side: int) -> Column:
        """At λ_N, from the twist outwards."""
        least = self.window.eliminate(side, self.window.bracket.lower, LOWER)
        greatest = self.window.eliminate(side, self.window.bracket.upper, UPPER)
        if least is None or greatest is None:
            raise Rejected("the bracket is too wide for the frequencies: a pivot is not proved positive on it")
        return least.pivots[::-1], greatest.pivots[::-1]

    def _inflows(self, side: int) -> Column:
        """The rate away from the twist, of the twist and of each class beyond it but the outermost."""
        first, (lower, upper) = self.chain.rate(self.window.twist, side), self.window.arms[side].away
        return [first.lower, *lower[::-1]][:-1], [first.upper, *upper[::-1]][:-1]

    def _mass_outside(self, side: int) -> Range:
        weight, edge = self.window.closures[side].weight, self.window.edge[side]
        if weight is None:
            raise Rejected("a closure gives no bound on the mass outside the window, which the frequencies need")
        return self.chain.enclose(0).through(weight * (self.vector[edge] * self.chain.rate(edge, side)))

    def _mass_from_balance(self) -> Range | None:
        """Σ (r_j - c)·p_j = (λ_N - c)·Σ p_j. Where the fitness outside is nearly c, this pins a mass mostly outside."""
        window = self.window
        closures = [window.closures[side] for side in SIDES if not window.outside[side].is_empty]
        levels = [closure.level for closure in closures if closure.level]
        if not closures or len(levels) < len(closures) or self.chain.has_lethal:
            return None
        level = reduce(Range.least, levels).through(reduce(Range.greatest, levels))
        c = level.lower  # the identity holds for any number
        excess = (window.twist_fitness - c) + (level - c) * self.outside
        for side in SIDES:
            inwards = range(window.edge[side], window.twist, -side)
            for i, r in zip(inwards, zip(*window.arms[side].fitness, strict=True), strict=True):
                if r != (c, c):
                    excess += (Range(self.chain.arithmetic, r) - c) * self.vector[i]
        return excess / (window.bracket - c)
