"""The limit distributions in closed form (docs/theorems.md, Proposition 6 and Theorem 11)."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import Generic, TypeVar

from ..arithmetic import bits
from ..ranges import Range
from ..reading import require
from .sequences import Sequence
from .tails import Tail

Number = TypeVar("Number", Fraction, Range)


def is_short(classes: int, size: int) -> bool:
    """Whether a law may be stated exactly, given its classes and the bits of all its factors mu/(top - r_j)."""
    return (classes + 20) * size <= 4_000_000


def power_steps(classes: list[int]) -> int:
    """The cost of a power for each class in turn, as `Powers` finds them."""
    return sum(1 + (i - last if 0 <= last <= i else i).bit_length() // 4 for last, i in pairwise([0, *classes]))


class Powers(Generic[Number]):
    """Of one base. Rising exponents go on from the last result."""

    def __init__(self, base: Number) -> None:
        self._base: Number = base
        self._exponent = 0
        self._last: Number = base**0

    def __call__(self, n: int) -> Number:
        self._last = self._last * self._base ** (n - self._exponent) if n >= self._exponent else self._base**n
        self._exponent = n
        return self._last


class PeriodicLaw(Generic[Number]):
    """Formulas (3.7) for mu < mu*, in exact numbers or in ranges."""

    def __init__(self, tail: Tail, peak: int, mu: Fraction, number: Callable[[Fraction], Number]) -> None:
        self.start, self.q = len(tail.head), len(tail.period)
        rate = number(mu)
        weights = [number(Fraction(0))] * peak + [number(Fraction(1))]
        for r in [*tail.head, *tail.period][peak + 1 :]:
            weights.append(weights[-1] * rate / number(tail.top - r))
        self.decay: Number = weights[-1] / weights[self.start - 1]
        mass = sum(weights[: self.start], sum(weights[self.start + 1 :], weights[self.start]) / (1 - self.decay))
        self.first: list[Number] = [weight / mass for weight in weights]
        self._power: Powers[Number] = Powers(self.decay)

    def turns(self, i: int) -> int:
        return max(0, (i - self.start) // self.q)

    def frequency(self, i: int) -> Number:
        return self.first[i - self.turns(i) * self.q] * self._power(self.turns(i))


def exact_law(tail: Tail, peak: int, mu: Fraction) -> PeriodicLaw[Fraction]:
    values, size = [*tail.head, *tail.period], 0
    for r in values[peak + 1 :]:
        size += bits([mu / (tail.top - r)])
        require(is_short(len(values), size), "the limit law is too long to be stated exactly")
    return PeriodicLaw(tail, peak, mu, Fraction)


def geometric_gaps(ratio: Fraction, last: int, one: Range) -> list[Range]:
    """1 - ratio^j for j = 0..last, without cancellation."""
    gaps, factor, step = [one * 0], one * ratio, one * (1 - ratio)
    for _ in range(last):
        gaps.append(step + factor * gaps[-1])
    return gaps


def geometric_law(ratio: Fraction, mu: Fraction, terms: int, last: int, one: Range) -> list[Range]:
    """p_0..p_last for mu < 1. The terms of the series for 1/p_0 fall faster than any geometric sequence."""
    gaps = geometric_gaps(ratio, max(terms, last), one)
    rate, slack, square = one * mu, one * (1 - mu), one * ratio**2
    mass, term, numerator, factor = one * 0, one, rate, one
    for n in range(terms):
        factor = numerator / (gaps[n + 1] * (slack + rate * gaps[n]))
        mass, term, numerator = mass + term, term * factor, numerator * square
    require(factor < 1, "the series of the geometric landscape is cut before its terms fall")
    law = [1 / mass.through(mass + term / (1 - factor))]
    for gap in gaps[1 : last + 1]:
        law.append(law[-1] * rate / gap)
    return law


def sequence_law(tail: Sequence, peak: int, mu: Fraction, summed: bool) -> list[Range]:
    """Formulas (3.7) for the classes before the tail's start. Unless the tail is `summed`, only the upper ends hold."""
    rate = tail.one * mu
    weights = [tail.one * 0] * peak + [tail.one]
    for r in tail.values[peak + 1 :]:
        weights.append(weights[-1] * rate / (tail.top - r))
    mass = sum(weights[1:], weights[0])
    if summed:  # between two geometric series, by the bounds on each class of one period
        turn, decay = tail.one * 0, tail.one
        for j in range(tail.start, tail.start + len(tail.spans)):
            decay = decay * rate / (tail.top - tail.spans[j % len(tail.spans)])
            turn += decay
        require(decay < 1, "the tail starts before the limit law is shown to fall")
        mass += weights[-1] * turn / (1 - decay)
    return [weight / mass for weight in weights]


def central_law(mu: Range) -> tuple[Range, Range, Range]:
    """x = √(1 + mu²), the mean fitness x - mu, and the ratio of the two-sided geometric law."""
    x = (1 + mu**2).sqrt()
    return x, 1 / (x + mu), mu / (x + 1)
