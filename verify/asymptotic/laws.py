"""The limit distributions in closed form (docs/theorems.md, Proposition 6 and Theorem 11)."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import accumulate, islice, pairwise
from operator import mul
from typing import Generic, TypeVar

from flint import arb, fmpq

from verify.asymptotic.sequences import Sequence, ends
from verify.asymptotic.stating import require_checkable
from verify.checker import budget
from verify.checker.asymptotic.laws import is_short
from verify.checker.asymptotic.sequences import LAST_START
from verify.errors import Undecided
from verify.model.families import Geometric, Periodic
from verify.numerics.balls import ONE, ZERO, ball, to_fmpq
from verify.progress import track

Number = TypeVar("Number", fmpq, arb)


class PeriodicLaw(Generic[Number]):
    """Formulas (3.7) below the paper's threshold. Each turn of the period multiplies the frequencies by `decay`."""

    def __init__(self, landscape: Periodic, peak: int, mu: Fraction, number: Callable[[fmpq], Number]) -> None:
        self._start, self._length = len(landscape.head), len(landscape.period)
        zero, one = number(fmpq(0)), number(fmpq(1))
        weights: list[Number] = [zero] * peak + [one]
        for factor in track(_factors(landscape, peak, mu), "the limit law", self._start + self._length - peak - 1):
            weights.append(weights[-1] * number(factor))
        self.decay: Number = weights[-1] / weights[self._start - 1]
        mass = sum(weights[: self._start], zero) + sum(weights[self._start :], zero) / (1 - self.decay)
        self._first: list[Number] = [weight / mass for weight in weights]

    def turns(self, i: int) -> int:
        return max(0, i - self._start) // self._length

    def frequency(self, i: int) -> Number:
        turns = self.turns(i)
        value: Number = self._first[i - turns * self._length] * self.decay**turns
        return value

    def numerator(self) -> list[Number]:
        """Of the generating function, over 1 - decay·s^q."""
        q = self._length
        return [p - self.decay * self._first[i - q] if i >= q else p for i, p in enumerate(self._first[:-1])]


def _factors(landscape: Periodic, peak: int, mu: Fraction) -> Iterator[fmpq]:
    rate, top = to_fmpq(mu), to_fmpq(landscape.head[peak])
    return (rate / (top - to_fmpq(r)) for r in (*landscape.head[peak + 1 :], *landscape.period))


def exact_law(landscape: Periodic, peak: int, mu: Fraction) -> PeriodicLaw[fmpq] | None:
    """The law in rational numbers, unless they are too long to write down."""
    size = sum(factor.height_bits() for factor in _factors(landscape, peak, mu))
    return PeriodicLaw(landscape, peak, mu, fmpq) if is_short(len(landscape.head + landscape.period), size) else None


def geometric_law(landscape: Geometric, mu: Fraction, last: int, digits: int) -> tuple[list[arb], int]:
    """p_0..p_last for mu < 1, and the terms of the series for 1/p_0 that bring its tail below 10^-digits."""
    rate, slack, square, tolerance = ball(mu), ball(1 - mu), ball(landscape.ratio**2), arb(10) ** -digits
    mass, term, numerator = arb(0), arb(1), rate
    for terms, ((gap, _), (following, _)) in track(enumerate(pairwise(landscape.gaps_and_heights()), 1), "terms"):
        if terms > budget.WINDOW - 1:
            raise Undecided(f"the ratio is so close to 1 that the limit law needs more than {terms - 1:,} terms")
        require_checkable(terms + last, digits)
        factor = numerator / (following * (slack + rate * gap))
        mass, term, numerator = mass + term, term * factor, numerator * square
        if factor < 0.5 and term < mass * tolerance:
            break
    law = [1 / mass.union(mass + term / (1 - factor))]
    for gap, _ in track(islice(landscape.gaps_and_heights(), 1, last + 1), "the limit law", last):
        law.append(law[-1] * rate / gap)
    return law, terms


def sequence_law(tail: Sequence, peak: int, mu: Fraction, last: int, digits: int, summed: bool) -> list[arb]:
    """Formulas (3.7) up to the start from which the tail's mass is known to the digits.

    Unless the tail is `summed`, its mass counts as 0, which leaves upper bounds.
    """
    if last >= LAST_START:
        raise Undecided(f"a formula's limit law is given for classes below {LAST_START:,}")
    rate, weights, mass = ball(mu), [ZERO] * peak + [ONE], ONE
    for start, far in tail.tails(max(tail.start, last + 1, 0 if summed else 1_000)):
        for r in tail.balls(start)[len(weights) : start]:
            weights.append(weights[-1] * rate / (tail.top - r))
            mass += weights[-1]
        if not summed:
            return [weight / mass for weight in weights]
        turn = far[start % len(far) :] + far[: start % len(far)]
        gaps = [tail.tops[0] - ends(part.ceiling)[1] for part in turn]
        if min(gaps) > 0 and math.prod(gaps) > mu ** len(gaps):
            most = weights[-1] * _geometric_sum(mu, gaps)
            least = weights[-1] * _geometric_sum(mu, [tail.tops[1] - ends(part.floor)[0] for part in turn])
            if not (most - least).mid() * arb(10) ** digits > mass:
                total = mass + least.union(most)
                return [weight / total for weight in weights]
    raise Undecided(
        "mu is so close to the threshold, or the tail so slow, that the limit law needs more classes than the limit "
        f"of {len(weights):,}: ask for fewer digits, or for no classes"
    )


def _geometric_sum(mu: Fraction, gaps: list[Fraction]) -> arb:
    """Of the products of mu/gap, with the gaps repeated for ever."""
    products = list(accumulate((mu / gap for gap in gaps), mul))
    return ball(sum(products) / (1 - products[-1]))


def central_law(mu: Fraction) -> tuple[arb, arb, arb]:
    """x = √(1 + mu²), the mean fitness x - mu, and the ratio of the two-sided geometric law."""
    rate, x = ball(mu), ball(1 + mu**2).sqrt()
    return x, 1 / (x + rate), rate / (x + 1)
