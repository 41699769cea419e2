"""The second eigenvalue of a chain, and the cut at which its eigenvector changes sign."""

from dataclasses import dataclass
from operator import mul

from flint import arb, ctx

from verify.finite.window import Window
from verify.numerics.balls import ONE, ZERO, power_of_two
from verify.progress import track

_STEPS = 200  # besides two for each bit


@dataclass(frozen=True)
class Node:
    value: arb
    twist: int  # where the second eigenvector is largest
    payer: int  # the class whose pivot is negative, on the way to the twist
    neighbour: int
    toll: arb  # the size of that pivot


class Spectrum:
    """The pivots of value - T, which go on past a negative one. As many are negative as eigenvalues lie above."""

    def __init__(self, window: Window) -> None:
        rows = zip(window.fitness, window.forward, window.backward, strict=True)
        self.diagonal = [(r - f - b).mid() for r, f, b in rows]
        self.couplings = [beta.mid() for beta in map(mul, window.forward, window.backward[1:])]
        self.scale = (max(map(abs, self.diagonal)) + 2 * max(self.couplings).sqrt()).mid()
        if self.scale.is_zero():
            self.scale = ONE

    def approx_node(self, top: arb, resolution: arb, bits: int, guess: tuple[arb, int] | None) -> Node | None:
        """To so many bits of its distance from the top eigenvalue. None if that distance is below the resolution."""
        low, high = -2 * self.scale, (top - resolution).mid()
        if guess is None:
            if self._count_above(high) > 1:
                return None
            while top - low > 2 * (top - high):
                trial = self._middle(top, low, high)
                low, high = (trial, high) if self._count_above(trial) > 1 else (low, trial)
        trial, twist = guess or (high, self._twist(high))
        last, relative = self.scale, power_of_two(-bits)
        for _ in track(range(_STEPS + 2 * ctx.prec), "finding the second eigenvalue"):
            above, step, node = self._newton_step(trial, twist, bits)
            low, high = (trial, high) if above > 1 else (low, trial)
            tolerance = (top - high) * relative
            if high - low <= tolerance:
                return self._newton_step(high, self._twist(high), bits)[2]
            if node and abs(step) < tolerance:  # a vector with one node belongs to no other eigenvalue
                return node
            trial = (trial - step).mid()
            if abs(step) < last / 2 and low < trial < high:
                last = abs(step)
            else:
                trial, last = self._middle(top, low, high), high - low
                twist = self._twist(trial)
        return None

    @staticmethod
    def _middle(top: arb, low: arb, high: arb) -> arb:
        """In the logarithm of the distance from the top, which may be tiny."""
        return (top - ((top - low) * (top - high)).sqrt()).mid()

    def _pivots(self, value: arb, classes: range) -> list[arb]:
        """The classes start at one end of the chain."""
        found, pivot, tiny = [], ONE, self.scale * power_of_two(-2 * ctx.prec)
        couplings = [ZERO, *self.couplings[:: classes.step]]
        for entry, beta in zip(self.diagonal[:: classes.step][: len(classes)], couplings, strict=False):
            pivot = (value - entry - beta / pivot).mid()
            found.append(pivot := tiny if pivot.is_zero() else pivot)
        return found

    def _count_above(self, value: arb) -> int:
        return sum(pivot < ZERO for pivot in self._pivots(value, range(len(self.diagonal))))

    def _twist(self, value: arb) -> int:
        classes = range(len(self.diagonal))
        rows = zip(self._pivots(value, classes), self._pivots(value, classes[::-1])[::-1], self.diagonal, strict=True)
        gammas = [abs(left + right + entry - value).mid() for left, right, entry in rows]
        return gammas.index(min(gammas))

    def _newton_step(self, value: arb, twist: int, bits: int) -> tuple[int, arb, Node | None]:
        """How many eigenvalues lie above the value, the step to the nearest, and the vector's node if it has one."""
        gamma, slope, nodes = value - self.diagonal[twist], ONE, []
        for classes in (range(twist), range(len(self.diagonal) - 1, twist, -1)):
            pivots, derivative = self._pivots(value, classes), ZERO
            with ctx.workprec(bits):  # the pivots alone need the bits by which the gap is small
                for pivot, beta in zip(pivots, self.couplings[:: classes.step], strict=False):
                    derivative = (ONE + derivative) * beta / (pivot * pivot)
            if pivots:
                gamma -= self.couplings[min(classes[-1], twist)] / pivots[-1]
            slope += derivative
            negative = ((i, pivot) for i, pivot in zip(classes, pivots, strict=True) if pivot < ZERO)
            nodes += [Node(value, twist, i, i + classes.step, -pivot) for i, pivot in negative]
        return len(nodes) + (gamma.mid() < 0), (gamma.mid() / slope.mid()).mid(), nodes[0] if len(nodes) == 1 else None
