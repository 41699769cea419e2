"""A model's fitness and rates as balls, for one class, a window of classes, or bounds over a range."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flint import arb, ctx

from verify.enclose import formula
from verify.enclose.balls import ONE, ZERO, Span, ball, hull
from verify.model.landscapes import Additive, CentralPeak, Formula, Geometric, Listed, Periodic
from verify.model.model import ClassRates, Model, SiteRates
from verify.model.numbers import exact
from verify.progress import track

RIGHT, LEFT = 1, -1
SIDES = LEFT, RIGHT

Row = tuple[arb, arb, arb]  # a class's fitness, its rate away from the twist, and its rate back towards it
_CHUNK = 10_000


@dataclass(frozen=True)
class Window:
    """The classes first..last of a chain, at one working precision."""

    first: int
    fitness: list[arb]
    forward: list[arb]
    backward: list[arb]

    def __len__(self) -> int:
        return len(self.fitness)

    @property
    def last(self) -> int:
        return self.first + len(self) - 1

    def edge(self, side: int) -> int:
        return self.last if side == RIGHT else self.first

    def rate(self, i: int, side: int) -> arb:
        return (self.forward if side == RIGHT else self.backward)[i - self.first]

    def arm(self, side: int, twist: int) -> Iterator[Row]:
        """The rows on one side of the twist, the outermost first. The twist may lie just outside the window."""
        k = twist - self.first
        if side == RIGHT:
            rows = zip(
                *(reversed(column[k + 1 :]) for column in (self.fitness, self.forward, self.backward)), strict=True
            )
        else:
            rows = zip(self.fitness[:k], self.backward[:k], self.forward[:k], strict=True)
        count = abs(self.edge(side) - twist)
        return rows if count < 5 * _CHUNK else iter(track(rows, "eliminating classes", count))


class Chain:
    def __init__(self, model: Model) -> None:
        self.N, self.landscape, self.rates = model.N, model.landscape, model.rates
        self.tree = self.landscape.tree if isinstance(self.landscape, Formula | Additive) else None
        self._units: dict[tuple[int, int], arb] = {}

    def outside(self, edge: int, side: int) -> tuple[int, int]:
        """The first and last class beyond an edge; first > last if there is none."""
        return (edge + 1, self.N) if side == RIGHT else (0, edge - 1)

    def window(self, first: int, last: int) -> Window:
        window = Window(first, [], [], [])
        starts = range(first, last + 1, _CHUNK)
        for start in track(starts, "evaluating the landscape", len(starts)):
            end = min(last, start + _CHUNK - 1)
            window.fitness.extend(self.fitness(start, end))
            window.forward.extend(self._rates(start, end, RIGHT))
            window.backward.extend(self._rates(start, end, LEFT))
        return window

    def rate(self, i: int, side: int) -> arb:
        """f_i for RIGHT, and b_i for LEFT."""
        return self._rates(i, i, side)[0]

    def _rates(self, first: int, last: int, side: int) -> list[arb]:
        if isinstance(self.rates, ClassRates):
            return list(map(ball, (self.rates.forward if side == RIGHT else self.rates.backward)[first : last + 1]))
        unit = self._unit(self.rates, side)
        sites = range(self.N - first, self.N - last - 1, -1) if side == RIGHT else range(first, last + 1)
        return [unit * count for count in sites]

    def _unit(self, rates: SiteRates, side: int) -> arb:
        """The rate for one site."""
        if (side, ctx.prec) not in self._units:
            self._units[side, ctx.prec] = ball(rates.mu if side == RIGHT else rates.mu_back) / self.N
        return self._units[side, ctx.prec]

    def fitness(self, first: int, last: int) -> list[arb]:
        classes = range(first, last + 1)
        match self.landscape:
            case Listed(values):
                return list(map(ball, values[first : last + 1]))
            case Periodic(head, period):
                lead = list(map(ball, head[first : last + 1]))
                cycle = [ball(self.landscape.at(i)) for i in classes[len(lead) :][: len(period)]]
                return (lead + cycle * (len(classes) // len(period) + 1))[: len(classes)]
            case CentralPeak():
                centre = self.N // 2
                return [ONE if i == centre else ZERO for i in classes]
            case Geometric(ratio):
                step = ball(ratio)
                powers = [step**first]
                for _ in classes[1:]:
                    powers.append(powers[-1] * step)
                return powers
        return formula.balls_of_classes(self.landscape.tree, first, last, self.N)

    def span(self, first: int, last: int) -> Span | None:
        """Bounds on all of r_first..r_last. Only a formula's may be loose, or None if it may be undefined there."""
        if self.tree is not None:
            return formula.span_of_classes(self.tree, first, last, self.N)
        if isinstance(self.landscape, Geometric):
            # q^i only falls, and a capped exponent keeps the power cheap.
            ratio = ball(self.landscape.ratio)
            return (ratio**last).lower() if last < 2**40 else ZERO, (ratio ** min(first, 2**40)).upper()
        return hull(*(self.fitness(i, i)[0] for i in self.extremes(first, last)))

    def extremes(self, first: int, last: int) -> tuple[int, int]:
        """A least fit and a fittest class of the range, for any landscape but a formula."""
        match self.landscape:
            case Listed(values):
                # Rounding to floats keeps order, so only the classes that tie as floats need exact values.
                floats, found = self._listed_floats[first : last + 1], []
                for choose in (min, max):
                    extreme = choose(floats)
                    ties = [first + floats.index(extreme)]
                    if floats.count(extreme) > 1:
                        ties = list(
                            {values[i]: i for i, value in enumerate(floats, first) if value == extreme}.values()
                        )
                    found.append(choose(ties, key=self.landscape.at))
                return found[0], found[1]
            case Periodic(head, period):
                classes = range(first, min(last + 1, max(first, len(head)) + len(period)))
                return min(classes, key=self.landscape.at), max(classes, key=self.landscape.at)
            case CentralPeak():
                return first if first != self.N // 2 else last, min(max(first, self.N // 2), last)
        return last, first

    @cached_property
    def _listed_floats(self) -> list[float]:
        assert isinstance(self.landscape, Listed)
        return _nearest_floats(self.landscape.values)

    def float_fitness(self, first: int, last: int) -> Any:
        """A NumPy array in which each entry, moved up to the next float, is an upper bound on r_i."""
        import numpy as np

        if isinstance(self.landscape, Listed):
            return np.array(self._listed_floats[first : last + 1])
        if isinstance(self.landscape, CentralPeak):
            return (np.arange(last - first + 1) == min(max(self.N // 2 - first, -1), last - first + 1)) * 1.0
        if isinstance(self.landscape, Periodic) and last - first > (
            size := len(self.landscape.head + self.landscape.period)
        ):
            lead, length = self.float_fitness(first, first + size - 1), len(self.landscape.period)
            return np.concatenate([lead, np.resize(lead[-length:], last - first + 1 - size)])
        starts = range(first, last + 1, _CHUNK)
        chunks = (self.fitness(start, min(last, start + _CHUNK - 1)) for start in starts)
        return np.fromiter(
            (float(r.upper()) for chunk in track(chunks, "evaluating the landscape", len(starts)) for r in chunk), float
        )

    def float_rates(self, first: int, last: int, side: int) -> Any:
        """A NumPy array of rates. Those in the normal range of floats have a relative error below 2^-50."""
        import numpy as np

        if isinstance(self.rates, ClassRates):
            return np.array(
                _nearest_floats((self.rates.forward if side == RIGHT else self.rates.backward)[first : last + 1])
            )
        steps = np.arange(last - first + 1.0)
        sites = float(arb(self.N - last)) + steps[::-1] if side == RIGHT else float(arb(first)) + steps
        return sites * float(self._unit(self.rates, side))


def _nearest_floats(numerals: tuple[str, ...]) -> list[float]:
    try:
        return list(map(float, numerals))
    except ValueError:
        return [_nearest_float(numeral) for numeral in numerals]


def _nearest_float(numeral: str) -> float:
    try:
        return float(exact(numeral, "a value") if "/" in numeral else numeral)
    except OverflowError:
        return float("-inf" if numeral.startswith("-") else "inf")
