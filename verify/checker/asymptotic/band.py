"""Bounds for every N ≥ N₀ on a fixed landscape below its threshold (Theorem 8, and Theorem L of docs/tails.md).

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
from ..landscapes import Formula, Geometric, Landscape, Periodic
from ..ranges import Range
from ..reading import Rejected, fields, integer, interval, number, require
from .laws import geometric_gaps
from .sequences import Sequence
from .tails import Tail, afford


def pivots(first: Range, diagonal: Iterable[Range], couplings: Iterable[Range], end: int) -> list[Decimal]:
    """LOWER or UPPER bounds on the pivots from `first` on, up to the first that is not positive."""
    found = [first.bounds[end]]
    for entry, coupling in zip(diagonal, couplings, strict=True):
        if found[-1] <= 0:
            break
        found.append((entry - coupling / found[-1]).bounds[end])
    return found


def _up_to(value: Range) -> Range:
    return (value * 0).through(value)


class Band:
    """Once it is built, κ lies in `bracket` and λ_N - λ_∞ in `excess` for every N ≥ N₀."""

    def __init__(
        self, landscape: Landscape, mu: Fraction, N0: int, witness: Any, mu_back: Fraction | None = None
    ) -> None:
        mu_back, formula = mu_back or mu, isinstance(landscape, Formula)
        self.level = formula or mu != mu_back  # which closure: Theorem L's, or the periodic one
        fields(
            witness, "the witness", ["digits", "bracket", "window", "start"] + ["margin", "pivot"] * (not self.level)
        )
        digits = integer(witness["digits"], "the witness's digits", 1, budget.DIGITS)
        tail = Sequence(landscape, witness["start"], digits) if formula else Tail(landscape)
        if tail.peak is None or tail.peak >= N0:
            raise Rejected("there must be a last class of greatest fitness, and it must lie below from_N")
        self.peak, self.N0, q = tail.peak, N0, len(tail.weak.period)
        self.limit, self.greatest_limit = tail.weak.top - mu, tail.strong.top - mu  # equal, if max r is known exactly
        first = len(tail.head) if isinstance(tail, Tail) else 0
        self.start = integer(witness["start"], "the closure's start", first, budget.WINDOW)
        self.window = integer(witness["window"], "the window", self.start, budget.WINDOW)
        whole = self.level or (self.window - self.start) % q == 0
        require(whole, "the window must end whole periods after the closure's start")
        afford(3 * (self.window + q), digits)

        self.one = one = Range.maker(digits)(1)
        self.mu, self.mu_back, self.drift, self.epsilon = one * mu, one * mu_back, one * (mu_back - mu), one / N0
        if isinstance(tail, Tail):
            self._tabulate(tail)
        else:
            self._tabulate_formula(tail)
        self.root = 2 if any(j + 1 in self.fittest for j in self.fittest) else 1
        self.t = self.epsilon.sqrt() if self.root == 2 else self.epsilon
        self.tau_squared = self.mu * self.mu_back * ((1 + self.epsilon) / 2) ** 2

        lower, upper = interval(witness["bracket"], "the bracket")
        self.bracket = one.like(lower).through(upper)
        require(self.bracket > 0 or mu != mu_back, "the bracket must be positive")
        self.excess = self.mu.least(_up_to(self.t) * self.bracket)
        if self.level:
            self._close_level()
        else:
            margin, pivot = (one.like(number(witness[name], f"the {name}")) for name in ("margin", "pivot"))
            self._close(margin, pivot, q)
        self._confirm_bracket()

    def _tabulate(self, tail: Tail) -> None:
        """For each class: top - r_j, the height of r_j over the tail's least value, and the least gap from there on."""
        one, q = self.one, len(tail.period)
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
        self.widest_gap = one * (tail.top - min(tail.period))
        self.alternates = not self.level and tail.period == tail.period[:2] * (q // 2)
        self.fittest = {j for j, r in enumerate(tail.head) if r == tail.top}

    def _tabulate_formula(self, tail: Sequence) -> None:
        values = tail.values + tail.column(range(self.start, self.window + 1))
        floor, ceiling = min(r.lower for r in tail.spans), max(r.upper for r in tail.spans)
        self.fittest, self.alternates = set(tail.fittest), False
        self.gaps = [self.one * 0 if j in self.fittest else tail.top - r for j, r in enumerate(values)]
        self.heights = [r - floor for r in values]
        self.widest_gap, self.least_gaps = tail.top - floor, [tail.top - ceiling] * len(values)

    def _close_level(self) -> None:
        """From `start` on, the mean fitness exceeds every r_j by a margin, which so bounds the pivots and the mass."""
        margin = self.least_gaps[self.start] - self.mu + self.excess
        require(margin > 0, "the mean fitness is not shown to stay above the tail")
        self.closure, self.spill = margin, self.mu / margin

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
        value = self.mu * self.mu_back * (j + 1) * self.t ** (self.root - self._ties(j))
        return value if self._ties(j) else value.least(self.tau_squared)

    def _unscaled(self, j: int, excess: Range) -> Range:
        """The diagonal over N ≥ N₀."""
        return self.gaps[j] + excess + self.drift * j * _up_to(self.epsilon)

    def _diagonal(self, j: int, kappa: Decimal, excess: Range) -> Range:
        """The scaled diagonal over N ≥ N₀, for a κ whose κ·t lies in `excess`."""
        if j not in self.fittest:
            return self._unscaled(j, excess)
        return kappa + self.drift * j * (_up_to(self.t) if self.root == 2 else 1)

    def _confirm_bracket(self) -> None:
        self.right = [self.closure.lower]
        for j in range(self.window - 1, -1, -1):
            pivot = self._diagonal(j, self.bracket.upper, self.excess) - self._coupling(j) / self.right[-1]
            pivot = pivot.greatest(self.closure) if self.level and j >= self.start else pivot
            require(pivot > 0, "the bracket's upper end is not proved for every N")
            self.right.append(pivot.lower)
        self.right.reverse()

        kappa = self.bracket.lower
        first, *rest = (self._diagonal(j, kappa, _up_to(self.t) * kappa) for j in range(self.peak + 2))
        weakest = (
            self.mu_back * (j + 1) * self._forward(j).lower * (self._ties(j) == self.root) for j in range(len(rest))
        )
        require(pivots(first, rest, weakest, UPPER)[-1] <= 0, "the bracket's lower end is not proved for every N")

    def _weights(self) -> list[Range]:
        """p_j/p_peak for the classes of the window."""
        first, *rest = (self._diagonal(j, self.bracket.lower, self.excess) for j in range(self.peak + 1))
        left = pivots(first, rest, map(self._coupling, range(self.peak)), LOWER)
        weights = [self.one]
        for j in range(self.peak, 0, -1):
            ratio = self._unscaled(j, self.excess) / self._forward(j - 1)
            if j <= len(left) and left[j - 1] > 0:
                ratio = ratio.least(self.mu_back * j * self.t ** (self.root - (j - 1 in self.fittest)) / left[j - 1])
            weights.append((self.one * 0).through(weights[-1] * ratio))
        weights.reverse()
        for j in range(self.peak + 1, self.window):
            pivot = self.one.like(self.right[j]).through(self._unscaled(j, self.excess))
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
                if (slack := self.least_gaps[cut] - self.mu + self.excess.lower) > 0:
                    ceilings.append(moment / slack)
        floor = inside.greatest(moment / (self.widest_gap - self.mu + self.excess))
        mass = floor.through(reduce(Range.least, ceilings))
        if (summed := self._alternating_mass(weights)) is not None:
            mass = mass.meet(summed)
        return [weight / mass for weight in weights]
