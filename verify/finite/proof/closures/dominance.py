"""The dominance closure for formulas: cross the outside in blocks, and sweep the stretches where that fails."""

from collections.abc import Callable
from contextlib import suppress

from flint import arb, arb_series

from verify.certificate.claims import Stretch
from verify.checker import budget
from verify.checker.finite.closures.stretches import STRETCHES
from verify.errors import Undecided
from verify.finite.proof.bracket import last_step
from verify.finite.proof.closures import Closure
from verify.finite.proof.well import Well
from verify.finite.smooth import Smooth
from verify.finite.window import Window
from verify.model.model import Model
from verify.model.rates import RIGHT
from verify.numerics.balls import ONE
from verify.numerics.evaluation import DomainError
from verify.numerics.exact import text
from verify.numerics.pivots import LOWER
from verify.numerics.series import bounds, expansions

Rival = Callable[[int, int], Well | None]  # the well uphill from a class, sought in steps of some length

_SMALLEST_BLOCK = 8  # sweeping is cheaper than smaller blocks
_MAX_BLOCKS = budget.BLOCKS // 8  # the checker cuts its own blocks, on both sides
_GLANCE = 20_000  # classes swept in search of a higher peak, where the stretch could not end within the limit
_TERMS = 3  # of the expansion on a block
_STEPS = 16  # in which a run-up is swept, so that a stretch ends soon after it may


class Blocked(Exception):
    """A pivot outside the window failed: either a higher peak lies there, or the sweep began too close to it."""

    def __init__(self, at: int) -> None:
        self.at = at


def is_dominant(model: Model, value: arb, a: int, b: int) -> bool:
    """Whether value - T_jj ≥ √β_(j-1) + √β_j for every class j of a..b."""
    span = model.span(a, b)
    if span is None:
        return False
    if value - span[1] + model.least_outflow(a, b) > 2 * model.greatest_coupling(a, b).sqrt():
        return True

    def diagonal_and_excess(t: arb_series) -> list[arb_series]:
        i = smooth.place(t)
        fitness = smooth.fitness(i)[0]
        diagonal = smooth.outflow(i) - fitness + value
        return [diagonal, diagonal * diagonal - smooth.coupling(i - 0.5) * 4]

    # Near a well the fitness and the rates change alike, which their extremes miss.
    if model.landscape.expression:
        with suppress(DomainError):
            smooth = Smooth.of(model, a, b)
            return all(bounds(polynomial)[0] > 0 for polynomial in expansions(diagonal_and_excess, _TERMS))
    return False


class DominanceWalk:
    """One side, from its end of the chain inwards. Places count the classes from that end."""

    def __init__(self, model: Model, edge: int, side: int, value: arb, run_up: int, rival: Rival, width: int) -> None:
        """`rival` is asked for a well to cross once blocks have to be much shorter than `width`."""
        self.model, self.side, self.value, self.run_up = model, side, value, run_up
        self.rival, self.width = rival, width
        first, last = model.outside(edge, side)
        self.length = last - first + 1
        self.stretches: list[Stretch] = []
        self.swept = 0

    def closure(self) -> Closure:
        place, size, streak = 0, self.length, 0
        settled, loss = 0, ONE  # the place after the last stretch, and the loss on arriving there
        ahead, searched = None, False  # a well that lies ahead
        for _ in range(_MAX_BLOCKS):
            if ahead and place >= self._class(ahead.edge(self.side)):
                if stop := self._cross(ahead, settled, loss):
                    settled, place, size, loss, searched = stop, stop, self.width, self._balanced(stop - 1), False
                ahead = None
            if place == self.length:
                return Closure(
                    {"closure": "dominance", "stretches": self.stretches[:: -self.side]},
                    loss if settled == place else self._balanced(place - 1),
                )
            size = min(size, self.length - place)
            if self._dominant(place, place + size):
                place, size, streak = place + size, size + (size if streak > 1 else size // 8) + 1, streak + 1
                searched = searched and size < self.width
            elif not searched and size < self.width // 2:
                ahead, searched = self.rival(self._class(place), size), True
            elif size > _SMALLEST_BLOCK:
                size, streak = size // 2, 0
            else:
                # A rival peak may be as high as the window's, so start as far from it as the window reaches.
                start = place if self.length - place <= self.run_up // 2 else max(settled, place - self.run_up)
                settled, loss = self._sweep(start, place, loss if start == settled else self._balanced(start - 1))
                place = settled
        raise Undecided(f"the dominance closure needs more than its limit of {_MAX_BLOCKS:,} blocks of classes")

    def _cross(self, well: Well, settled: int, loss: arb) -> int | None:
        """The place after the well, if the walk can pass through it."""
        model, side, (outer, inner) = self.model, self.side, (well.edge(self.side), well.edge(-self.side))
        start, stop = self._class(outer), self._class(inner) + 1
        if not (settled <= start and stop <= self.length):
            return None
        entering = model.rate(outer, side) * (1 - (loss if start == settled else self._balanced(start - 1)).lower())
        leaving = (model.rate(inner, -side) * model.rate(inner - side, side)).sqrt()
        if not (well.bears(self.value, side, entering) and well.bears(self.value, -side, leaving)):
            return None
        self.stretches.append({"first": text(well.first), "last": text(well.last), "well": well.witness})
        return stop

    def _class(self, place: int) -> int:
        return self.model.N - place if self.side == RIGHT else place

    def _classes(self, start: int, stop: int) -> tuple[int, int]:
        a, b = self._class(start), self._class(stop - 1)
        return min(a, b), max(a, b)

    def _dominant(self, start: int, stop: int) -> bool:
        return is_dominant(self.model, self.value, *self._classes(start, stop))

    def _balanced(self, place: int) -> arb:
        """The loss of a class whose pivot is exactly √β."""
        i = self._class(place)
        return 1 - (self.model.rate(i, -self.side) / self.model.rate(i - self.side, self.side)).sqrt()

    def _sweep(self, start: int, obstacle: int, loss: arb) -> tuple[int, arb]:
        """Sweep from `start` past the obstacle, until dominance can take over again."""
        place, step = start, max(_SMALLEST_BLOCK, self.run_up // _STEPS)
        horizon = obstacle + budget.WINDOW
        is_endless = horizon + 2 < self.length and not self._dominant(horizon, horizon + 2)
        while place < self.length:
            stop = min(self.length, place + step)
            self.swept += stop - place
            if self.swept > (_GLANCE if is_endless else budget.WINDOW) or len(self.stretches) == STRETCHES:
                raise Undecided(
                    f"dominance fails on more classes than the limit of {budget.WINDOW:,} that can be swept"
                )
            rows = Window.of(self.model, *self._classes(place, stop)).arm(self.side, self._class(stop))
            pivot, loss = last_step(rows, self.value, loss, LOWER)
            if not pivot > 0:
                raise Blocked(self._class(place))
            place = stop
            ahead = min(self.length, place + 2 * _SMALLEST_BLOCK)
            if obstacle < place < ahead and loss > self._balanced(place - 1) and self._dominant(place, ahead):
                break
        first, last = self._classes(start, place)
        self.stretches.append({"first": text(first), "last": text(last)})
        return place, loss
