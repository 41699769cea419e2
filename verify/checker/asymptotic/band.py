"""Bounds for every N ≥ N₀ on a fixed landscape below its threshold (docs/theorems.md, Theorem 8).

With t = N^(-1/root), the mean fitness is top - mu + κ·t. Rows and columns of the fittest classes are scaled by
t^(-1/2), which leaves entries that are bounded as N grows; each is then replaced by its worst value over N ≥ N₀.
"""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from itertools import accumulate
from operator import mul
from typing import Any, assert_never

from .. import budget
from ..arithmetic import LOWER, UPPER
from ..landscapes import Geometric, Landscape, Periodic
from ..ranges import Range
from ..reading import Rejected, fields, integer, interval, number, require
from .laws import geometric_gaps
from .tails import Tail, afford


def pivots(first: Range, diagonal: Iterable[Range], couplings: Iterable[Range], end: int) -> list[Decimal]:
    """LOWER or UPPER bounds on the pivots from `first` on, up to the first that is not positive."""
    found = [first.bounds[end]]
    for entry, coupling in zip(diagonal, couplings, strict=True):
        if found[-1] <= 0:
            break
        found.append((entry - coupling / found[-1]).bounds[end])
    return found


class Band:
    """Once it is built, κ lies in `bracket` and λ_N - λ_∞ in `excess` for every N ≥ N₀."""

    def __init__(self, landscape: Landscape, mu: Fraction, N0: int, witness: Any) -> None:
        fields(witness, "the witness", ["digits", "bracket", "window", "start", "margin", "pivot"])
        digits, tail = integer(witness["digits"], "the witness's digits", 1, budget.DIGITS), Tail(landscape)
        if tail.peak is None or tail.peak >= N0:
            raise Rejected("there must be a last class of greatest fitness, and it must lie below from_N")
        self.peak, self.N0, self.limit, q = tail.peak, N0, tail.top - mu, len(tail.period)
        self.start = integer(witness["start"], "the closure's start", len(tail.head), budget.WINDOW)
        self.window = integer(witness["window"], "the window", self.start, budget.WINDOW)
        require((self.window - self.start) % q == 0, "the window must end whole periods after the closure's start")
        afford(3 * (self.window + q), digits)

        self.one = one = Range.maker(digits)(1)
        self.mu, self.epsilon, self.widest_gap = one * mu, one / N0, one * (tail.top - min(tail.period))
        # For each class: top - r_j, the height of r_j over the tail's least value, and the least gap from there on.
        match tail.landscape:
            case Geometric(ratio=ratio):
                self.gaps = self.least_gaps = geometric_gaps(ratio, self.window + q, one)
                self.heights = list(accumulate([one * ratio] * self.window, mul, initial=one))
            case Periodic():
                floor, turns = min(tail.period), self.window // q + 2
                self.gaps = [one * (tail.top - r) for r in tail.head + tail.period]
                self.heights = [one * (r - floor) for r in tail.head + tail.period]
                for column in (self.gaps, self.heights):
                    column += column[-q:] * turns
                self.least_gaps = [one * (tail.top - max(tail.period))] * len(self.gaps)
            case _:
                assert_never(tail.landscape)
        self.alternates = tail.period == tail.period[:2] * (q // 2)
        self.fittest = {j for j, r in enumerate(tail.head) if r == tail.top}
        self.root = 2 if any(j + 1 in self.fittest for j in self.fittest) else 1
        self.t = self.epsilon.sqrt() if self.root == 2 else self.epsilon
        self.tau_squared = (self.mu * (1 + self.epsilon) / 2) ** 2

        lower, upper = interval(witness["bracket"], "the bracket")
        self.bracket = one.like(lower).through(upper)
        require(self.bracket > 0, "the bracket must be positive")
        self.excess = (one * 0).through(self.mu.least(self.t * self.bracket))
        self._close(one * number(witness["margin"], "the margin"), one.like(number(witness["pivot"], "the pivot")), q)
        self._confirm_bracket()

    def _close(self, margin: Range, pivot: Range, q: int) -> None:
        """Lemma 3: from `start` on the pivots stay above a periodic sequence, and the mass falls geometrically."""
        require(margin > 0, "the margin must be positive")
        cycle = [gap - margin for gap in self.gaps[self.start : self.start + q]]
        found = pivots(pivot, reversed(cycle), [self.tau_squared] * q, LOWER)
        require(found[-1] >= found[0] > 0, "the periodic closure fails")
        growth = self.mu**2 / (4 * margin * min(found))
        self.closure, self.spill = pivot, 2 * growth.sqrt() * (1 + growth)

    def _ties(self, j: int) -> int:
        return (j in self.fittest) + (j + 1 in self.fittest)

    def _forward(self, j: int) -> Range:
        """f_j over N ≥ N₀."""
        return (self.mu * max(0, self.N0 - j) * self.epsilon).through(self.mu)

    def _coupling(self, j: int) -> Range:
        """The scaled β_j, at its greatest."""
        value = self.mu**2 * (j + 1) * self.t ** (self.root - self._ties(j))
        return value if self._ties(j) else value.least(self.tau_squared)

    def _diagonal(self, j: int, kappa: Decimal) -> Range:
        """The scaled diagonal, at its least."""
        return self.one.like(kappa) if j in self.fittest else self.gaps[j]

    def _confirm_bracket(self) -> None:
        classes = range(self.window - 1, -1, -1)
        diagonal = (self._diagonal(j, self.bracket.upper) for j in classes)
        self.right = pivots(self.closure, diagonal, map(self._coupling, classes), LOWER)[::-1]
        require(self.right[0] > 0, "the bracket's upper end is not proved for every N")

        kappa = self.one.like(self.bracket.lower)
        first, *rest = (kappa if j in self.fittest else self.gaps[j] + kappa * self.t for j in range(self.peak + 2))
        weakest = (self.mu * (j + 1) * self._forward(j).lower * (self._ties(j) == self.root) for j in range(len(rest)))
        require(pivots(first, rest, weakest, UPPER)[-1] <= 0, "the bracket's lower end is not proved for every N")

    def _weights(self) -> list[Range]:
        """p_j/p_peak for the classes of the window."""
        first, *rest = (self._diagonal(j, self.bracket.lower) for j in range(self.peak + 1))
        left = pivots(first, rest, map(self._coupling, range(self.peak)), LOWER)
        weights = [self.one]
        for j in range(self.peak, 0, -1):
            ratio = (self.gaps[j] + self.excess) / self._forward(j - 1)
            if j <= len(left) and left[j - 1] > 0:
                ratio = ratio.least(self.mu * j * self.t ** (self.root - (j - 1 in self.fittest)) / left[j - 1])
            weights.append((self.one * 0).through(weights[-1] * ratio))
        weights.reverse()
        for j in range(self.peak + 1, self.window):
            pivot = self.one.like(self.right[j]).through(self.gaps[j] + self.excess)
            weights.append(weights[-1] * self._forward(j - 1) / pivot)
        return weights

    def _alternating_mass(self, weights: list[Range]) -> Range | None:
        """Theorem 8.5, cut at `start`."""
        cut = self.start
        if not self.alternates or cut == self.window:
            return None
        first, second = (gap + self.excess for gap in self.gaps[cut : cut + 2])
        if not (determinant := first * second - self.mu**2) > 0:
            return None
        inflow = self._forward(cut - 1) * weights[cut - 1]
        outflow = (self.one * 0).through(self.mu * cut * self.epsilon * weights[cut])
        return sum(weights[:cut], ((second + self.mu) * inflow - (first + self.mu) * outflow) / determinant)

    def frequencies(self) -> list[Range]:
        """p_j for the classes of the window. Every cut from `start` on gives a bound on the total mass."""
        weights, inside, moment, ceilings = self._weights(), self.one * 0, self.one * 0, []
        for cut, (weight, height) in enumerate(zip(weights, self.heights, strict=False), 1):
            inside, moment = inside + weight, moment + height * weight
            if cut >= self.start:
                ceilings.append(inside + self.spill * weight)
                if (slack := self.least_gaps[cut] - self.mu) > 0:
                    ceilings.append(moment / slack)
        floor = inside.greatest(moment / (self.widest_gap - self.mu + self.excess))
        mass = floor.through(reduce(Range.least, ceilings))
        if (summed := self._alternating_mass(weights)) is not None:
            mass = mass.meet(summed)
        return [weight / mass for weight in weights]
