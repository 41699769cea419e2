"""Proved frequencies and summaries, from the pivots at both ends of the bracket (docs/method.md, section 3)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from operator import mul

from flint import arb

from verify.finite.proof.closures import END, Closure
from verify.finite.proof.closures.binomial import BinomialTail
from verify.finite.window import Window
from verify.model.model import Model
from verify.model.rates import LEFT, RIGHT, SIDES
from verify.numerics.balls import ONE, ZERO, Span
from verify.numerics.pivots import LOWER, UPPER, End, eliminate


@dataclass(frozen=True)
class Distribution:
    """p_i/p_twist over the window. The lower end of `small[k]` and the upper end of `large[k]` bound entry k."""

    model: Model
    first: int
    small: list[arb]
    large: list[arb]
    outside: arb  # its upper end bounds the sum outside the window
    mass: Span  # bounds on the sum over all classes
    tail: tuple[BinomialTail, arb] | None  # with the factor from its law to p/p_twist

    def frequency(self, i: int) -> Span:
        if self.tail and i >= self.tail[0].n:
            return self._share(p := self.tail[0].at(i) * self.tail[1], p)
        members = self.model.members(i)
        k = min(members) - self.first
        low, high = self._share(self.small[k], self.large[k])
        return (low / 2, high / 2) if len(members) > 1 else (low, high)

    def mean(self) -> Span:
        return self._moment(1)

    def variance(self) -> Span:
        mean, square = self._moment(1), self._moment(2)
        return (square[0] - mean[1] ** 2).lower(), (square[1] - mean[0] ** 2).upper()

    def _moment(self, power: int) -> Span:
        members = map(self.model.members, range(self.first, self.first + len(self.small)))
        weights = [arb(sum(j**power for j in classes)) / len(classes) for classes in members]
        beyond = self.tail[0].moment(power) * self.tail[1] if self.tail else ZERO
        small, large = (_total(map(mul, end, weights)) + beyond for end in (self.small, self.large))
        return self._share(small, large + self.outside * self.model.length**power)

    def _share(self, small: arb, large: arb) -> Span:
        return (small / self.mass[1]).lower(), (large / self.mass[0]).upper()


def _total(terms: Iterable[arb]) -> arb:
    return sum(terms, ZERO)


def enclose_distribution(
    model: Model, window: Window, twist: int, bracket: tuple[arb, arb], closures: Mapping[int, Closure]
) -> Distribution | None:
    """None if a pivot is not proved positive on the whole bracket. The closures must hold at its lower end."""

    def vector(value: arb, end: End) -> list[arb] | None:
        halves = {}
        for side in SIDES:
            closure = closures[side]
            loss = closure.tail.loss(value) if closure.tail else closure.loss if end is LOWER else ONE
            pivots = [pivot for _, _, pivot, _ in eliminate(window.arm(side, twist), value, loss, end)]
            if pivots and not pivots[-1] > 0:
                return None
            halves[side] = half = [ONE]
            for rate, pivot in zip(window.outward_rates(side, twist), reversed(pivots), strict=False):
                half.append(half[-1] * rate / pivot)
        return halves[LEFT][:0:-1] + halves[RIGHT]

    large = vector(bracket[0], LOWER)
    small = large and vector(bracket[1], UPPER)
    if large is None or small is None:
        return None
    outside, beyond, tail = ZERO, ZERO, None
    for side, closure in closures.items():
        k, rate = window.edge(side) - window.first, window.rate(window.edge(side), side)
        if closure.tail:
            tail = closure.tail, closure.tail.scale(arb.union(*bracket), rate * small[k].union(large[k]))
            beyond = closure.tail.moment(0) * tail[1]
        elif closure.weight is None:
            return None
        else:
            outside += closure.weight * rate * large[k]
    least, most = (_total(small) + beyond).lower(), (_total(large) + beyond + outside).upper()

    # Σ (r_j - c)·p_j = (λ_N - c)·Σ p_j pins the mass even if most of it lies outside, where the fitness is nearly c.
    if not window.lethal and (level := outside_level(closures)):
        c = level[0]
        excess_low, excess_high = ZERO, (level[1] - c) * outside
        for r, low, high in zip(window.fitness, small, large, strict=True):
            if not (excess := r - c).is_zero():
                excess_low += (excess * low).min(excess * high)
                excess_high += (excess * low).max(excess * high)
        least = least.max((excess_low / (bracket[1] - c)).lower())
        most = most.min((excess_high / (bracket[0] - c)).upper())
    return Distribution(model, window.first, small, large, outside, (least, most), tail) if 0 < least <= most else None


def enclose_ancestors(
    found: Distribution, window: Window, twist: int, closures: Mapping[int, Closure], clearance: arb
) -> Distribution:
    """Their law, which is p_i²/π_i up to a constant. The closures hold as far as `clearance` below the bracket."""
    small, large = list(found.small), list(found.large)
    outside, tail = ZERO, None
    for side in SIDES:
        odds, edge = ONE, window.edge(side)
        for i in range(twist + side, edge + side, side):
            inflow = window.rate(i - side, side)
            odds *= ZERO if inflow.is_zero() else window.rate(i, -side) / inflow  # π_twist/π_i
            small[i - window.first] *= odds * small[i - window.first]
            large[i - window.first] *= odds * large[i - window.first]
        if found.tail and side == RIGHT:
            tail = found.tail[0], found.tail[1] ** 2 * found.tail[0].at(twist)
        elif closures[side] is not END:
            outside += large[edge - window.first] * window.rate(edge, side) * (1 - closures[side].loss) / clearance
    beyond = tail[0].moment(0) * tail[1] if tail else ZERO
    mass = (_total(small) + beyond).lower(), (_total(large) + beyond + outside).upper()
    return Distribution(found.model, window.first, small, large, outside, mass, tail)


def outside_level(closures: Mapping[int, Closure]) -> Span | None:
    """Bounds on the fitness outside the window, if there is an outside and level closures cover it."""
    levels = [closure.level for closure in closures.values() if closure is not END]
    ends = [end for level in levels if level for end in level]
    return (min(ends), max(ends)) if levels and all(levels) and min(ends).is_finite() else None
