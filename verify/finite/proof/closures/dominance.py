"""The dominance closure for formulas: cross the outside in blocks, and sweep the stretches where that fails."""

from flint import arb

from verify.certificate.claims import Classes
from verify.checker import budget
from verify.checker.finite.closures.dominance import STRETCHES
from verify.errors import Undecided
from verify.finite.proof.bracket import last_step
from verify.finite.proof.closures import Closure
from verify.finite.window import Window
from verify.model.model import Model
from verify.model.rates import LEFT, RIGHT
from verify.numerics.balls import ONE
from verify.numerics.exact import text
from verify.numerics.pivots import LOWER

_SMALLEST_BLOCK = 8  # sweeping is cheaper than smaller blocks
_MAX_BLOCKS = budget.BLOCKS // 8  # the checker cuts its own blocks, on both sides
_STEPS = 16  # in which a run-up is swept, so that a stretch ends soon after it may


class Blocked(Exception):
    """A pivot outside the window failed: either a higher peak lies there, or the sweep began too close to it."""

    def __init__(self, at: int) -> None:
        self.at = at


class DominanceWalk:
    """One side, from its end of the chain inwards. Places count the classes from that end."""

    def __init__(self, model: Model, edge: int, side: int, value: arb, run_up: int) -> None:
        self.model, self.side, self.value, self.run_up = model, side, value, run_up
        first, last = model.outside(edge, side)
        self.length = last - first + 1
        self.stretches: list[tuple[int, int]] = []
        self.swept = 0

    def closure(self) -> Closure:
        place, size = 0, self.length
        settled, loss = 0, ONE  # the place after the last stretch, and the loss on arriving there
        for _ in range(_MAX_BLOCKS):
            if place == self.length:
                stretches: list[Classes] = [{"first": text(a), "last": text(b)} for a, b in sorted(self.stretches)]
                return Closure(
                    {"closure": "dominance", "stretches": stretches},
                    loss if settled == place else self._balanced(place - 1),
                )
            size = min(size, self.length - place)
            if self._dominant(place, place + size):
                place, size = place + size, size + size // 8 + 1
            elif size > _SMALLEST_BLOCK:
                size //= 2
            else:
                # A rival peak may be as high as the window's, so start as far from it as the window reaches.
                start = place if self.length - place <= self.run_up // 2 else max(settled, place - self.run_up)
                settled, loss = self._sweep(start, place, loss if start == settled else self._balanced(start - 1))
                place = settled
        raise Undecided(f"the dominance closure needs more than its limit of {_MAX_BLOCKS:,} blocks of classes")

    def _class(self, place: int) -> int:
        return self.model.N - place if self.side == RIGHT else place

    def _classes(self, start: int, stop: int) -> tuple[int, int]:
        a, b = self._class(start), self._class(stop - 1)
        return min(a, b), max(a, b)

    def _dominant(self, start: int, stop: int) -> bool:
        model, (a, b) = self.model, self._classes(start, stop)
        span = model.span(a, b)
        if span is None:
            return False
        # f + b is linear in the class, and β_j = f_j·b_(j+1) is concave with its top at (N - 1)/2.
        outflow = (model.rate(a, RIGHT) + model.rate(a, LEFT)).min(model.rate(b, RIGHT) + model.rate(b, LEFT))
        j = min(max((model.N - 1) // 2, a - 1), b)
        return self.value - span[1] + outflow > 2 * (model.rate(j, RIGHT) * model.rate(j + 1, LEFT)).sqrt()

    def _balanced(self, place: int) -> arb:
        """The loss of a class whose pivot is exactly √β."""
        i = self._class(place)
        return 1 - (self.model.rate(i, -self.side) / self.model.rate(i - self.side, self.side)).sqrt()

    def _sweep(self, start: int, obstacle: int, loss: arb) -> tuple[int, arb]:
        """Sweep from `start` past the obstacle, until dominance can take over again."""
        place, step = start, max(_SMALLEST_BLOCK, self.run_up // _STEPS)
        while place < self.length:
            stop = min(self.length, place + step)
            self.swept += stop - place
            if self.swept > budget.WINDOW or len(self.stretches) == STRETCHES:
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
        self.stretches.append(self._classes(start, place))
        return place, loss
