"""The classes that a proof visits at full precision."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from flint import arb

from verify.model.families import Lethal
from verify.model.model import Model
from verify.model.rates import LEFT, RIGHT
from verify.numerics.balls import ONE, ZERO
from verify.numerics.pivots import Row
from verify.progress import track, track_chunks

_QUICK_CLASSES = 50_000  # fewer are eliminated without a progress bar


@dataclass(frozen=True)
class Window:
    """The classes first..last of a model, at one working precision."""

    first: int
    fitness: list[arb]
    forward: list[arb]
    backward: list[arb]
    lethal: int = 0  # how many of them are
    leaks: list[tuple[int, arb]] = field(default_factory=list)  # each class beside one, and what its fitness lost

    @classmethod
    def of(cls, model: Model, first: int, last: int) -> "Window":
        window = cls(first, [], [], [])
        for classes in track_chunks(range(first, last + 1), "evaluating the landscape"):
            window.fitness.extend(model.landscape.fitness(classes, model.length))
            window.forward.extend(model.rates.balls(classes, RIGHT, model.N))
            window.backward.extend(model.rates.balls(classes, LEFT, model.N))
        return window._without_lethal() if isinstance(model.landscape, Lethal) else window

    def _without_lethal(self) -> "Window":
        """A lethal class is left to itself, below every eigenvalue. What would enter it, its neighbours lose."""
        lethal = [k for k, r in enumerate(self.fitness) if not r.is_finite()]
        for k in lethal:
            self.forward[k] = self.backward[k] = self.fitness[k] = ZERO
        depth = max(abs(x).upper() for column in (self.fitness, self.forward, self.backward) for x in column)
        for k in lethal:
            for neighbour, rates in (k - 1, self.forward), (k + 1, self.backward):
                if 0 <= neighbour < len(self):
                    self.leaks.append((self.first + neighbour, rates[neighbour]))
                    self.fitness[neighbour] -= rates[neighbour]
                    rates[neighbour] = ZERO
        for k in lethal:
            self.fitness[k] = -6 * (ONE if depth.is_zero() else depth)
        return replace(self, lethal=len(lethal))

    def part(self, first: int, last: int) -> "Window":
        rows = slice(first - self.first, last + 1 - self.first)
        return Window(first, self.fitness[rows], self.forward[rows], self.backward[rows])

    def __len__(self) -> int:
        return len(self.fitness)

    @property
    def last(self) -> int:
        return self.first + len(self) - 1

    def edge(self, side: int) -> int:
        return self.last if side == RIGHT else self.first

    def rate(self, i: int, side: int) -> arb:
        return (self.forward if side == RIGHT else self.backward)[i - self.first]

    def outward_rates(self, side: int, twist: int) -> list[arb]:
        """Away from the twist, from the twist outwards."""
        return (self.forward if side == RIGHT else self.backward)[twist - self.first :: side]

    def arm(self, side: int, twist: int) -> Iterable[Row]:
        """The rows on one side of the twist, the outermost first. The twist may lie just outside the window."""
        k = twist - self.first
        if side == RIGHT:
            columns = (reversed(column[k + 1 :]) for column in (self.fitness, self.forward, self.backward))
            rows = zip(*columns, strict=True)
        else:
            rows = zip(self.fitness[:k], self.backward[:k], self.forward[:k], strict=True)
        count = abs(self.edge(side) - twist)
        return rows if count < _QUICK_CLASSES else track(rows, "eliminating classes", count)
