"""Proved frequencies and summaries, from the pivots at both ends of the bracket (docs/method.md, section 3)."""

import heapq
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from flint import arb

from verify.errors import Undecided
from verify.finite.proof.closures import END, Closure
from verify.finite.window import Window
from verify.model.model import Model
from verify.model.rates import LEFT, RIGHT, SIDES
from verify.numerics.balls import ONE, ZERO, Span
from verify.numerics.pivots import LOWER, UPPER, End, eliminate

_MAX_SPLITS = 30_000


@dataclass(frozen=True)
class Distribution:
    """p_i/p_twist over the window. The lower end of `small[k]` and the upper end of `large[k]` bound entry k."""

    N: int
    first: int
    small: list[arb]
    large: list[arb]
    outside: arb  # its upper end bounds the sum outside the window
    mass: Span  # bounds on the sum over all classes

    def frequency(self, i: int) -> Span:
        return self._share(self.small[i - self.first], self.large[i - self.first])

    def mean(self) -> Span:
        return self._moment(1)

    def variance(self) -> Span:
        mean, square = self._moment(1), self._moment(2)
        return (square[0] - mean[1] ** 2).lower(), (square[1] - mean[0] ** 2).upper()

    def _moment(self, power: int) -> Span:
        small, large = (_total(p * i**power for i, p in enumerate(end, self.first)) for end in (self.small, self.large))
        return self._share(small, large + self.outside * self.N**power)

    def _share(self, small: arb, large: arb) -> Span:
        return (small / self.mass[1]).lower(), (large / self.mass[0]).upper()


def _total(terms: Iterable[arb]) -> arb:
    return sum(terms, ZERO)


def enclose_distribution(
    N: int, window: Window, twist: int, bracket: tuple[arb, arb], closures: Mapping[int, Closure]
) -> Distribution | None:
    """None if a pivot is not proved positive on the whole bracket. The closures must hold at its lower end."""

    def vector(value: arb, end: End) -> list[arb] | None:
        halves = {}
        for side in SIDES:
            loss = closures[side].loss if end is LOWER else ONE
            pivots = [pivot for _, _, pivot, _ in eliminate(window.arm(side, twist), value, loss, end)]
            if pivots and not pivots[-1] > 0:
                return None
            halves[side] = half = [ONE]
            for steps, pivot in enumerate(reversed(pivots)):
                half.append(half[-1] * window.rate(twist + side * steps, side) / pivot)
        return halves[LEFT][:0:-1] + halves[RIGHT]

    large = vector(bracket[0], LOWER)
    small = large and vector(bracket[1], UPPER)
    if large is None or small is None:
        return None
    outside = ZERO
    for side, closure in closures.items():
        if closure.weight is None:
            return None
        outside += closure.weight * window.rate(window.edge(side), side) * large[window.edge(side) - window.first]
    least, most = _total(small).lower(), (_total(large) + outside).upper()

    # Σ (r_j - c)·p_j = (λ_N - c)·Σ p_j pins the mass even if most of it lies outside, where the fitness is nearly c.
    if level := outside_level(closures):
        c = level[0]
        excess_low, excess_high = ZERO, (level[1] - c) * outside
        for r, low, high in zip(window.fitness, small, large, strict=True):
            if not (excess := r - c).is_zero():
                excess_low += (excess * low).min(excess * high)
                excess_high += (excess * low).max(excess * high)
        least = least.max((excess_low / (bracket[1] - c)).lower())
        most = most.min((excess_high / (bracket[0] - c)).upper())
    return Distribution(N, window.first, small, large, outside, (least, most)) if 0 < least <= most else None


def outside_level(closures: Mapping[int, Closure]) -> Span | None:
    """Bounds on the fitness outside the window, if there is an outside and level closures cover it."""
    levels = [closure.level for closure in closures.values() if closure is not END]
    ends = [end for level in levels if level for end in level]
    return (min(ends), max(ends)) if levels and all(levels) else None


def enclose_maximum(model: Model, tolerance: arb) -> tuple[int, Span]:
    """A class whose fitness is within the tolerance of max r, and bounds on max r."""

    def block(first: int, last: int) -> tuple[arb, int, int]:
        span = model.span(first, last)
        return -span[1] if span else arb.neg_inf(), first, last

    # Branch and bound, the block with the highest bound first.
    fittest = model.landscape.approx_fittest(model.N)
    attained, blocks = model.fitness(fittest).lower(), [block(0, model.N)]
    for _ in range(_MAX_SPLITS):
        bound, first, last = heapq.heappop(blocks)
        middle = (first + last) // 2
        if (value := model.fitness(middle).lower()) > attained:
            fittest, attained = middle, value
        if first == last or -bound <= attained + tolerance:
            return fittest, (attained, -bound)
        heapq.heappush(blocks, block(first, middle))
        heapq.heappush(blocks, block(middle + 1, last))
    raise Undecided(
        f"the mutation load needs the formula's maximum, which the limit of {_MAX_SPLITS:,} splits did not pin down"
    )
