"""Bounds for every N ≥ N₀ on a fixed landscape below its threshold (docs/theorems.md, Theorem 8).

With t = N^(-1/root), the mean fitness is top - mu + κ·t. Each bound is a formula evaluated at the worst N, so the balls
stay thin, and a wide range is carried as its two ends.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from flint import arb

from verify.asymptotic.closure import Closure
from verify.errors import Undecided
from verify.model.landscape import Fixed
from verify.numerics.balls import ONE, ZERO, Span, ball
from verify.numerics.pivots import LOWER, UPPER, pivots


class Spread(NamedTuple):
    """The frequencies over one window. `loose` is about the part of `width` that a longer window could remove."""

    window: int
    frequencies: list[Span]
    width: arb  # of the total mass, relative to the peak's
    loose: arb


class Profile:
    """The landscape as Theorem 8 sees it, in balls at the working precision."""

    def __init__(self, landscape: Fixed, peak: int) -> None:
        head, period = landscape.shape
        top = head[peak]
        self.peak, self.period = peak, len(period)
        self.fittest = {j for j, r in enumerate(head) if r == top}
        self.root = 2 if any(j + 1 in self.fittest for j in self.fittest) else 1
        self.alternates = period == period[:2] * (self.period // 2)
        self.widest_gap, self._least_gap = ball(top - min(period)), ball(top - max(period))
        self._known: list[tuple[arb, arb]] = []
        self._more = landscape.gaps_and_heights()

    def _at(self, j: int) -> tuple[arb, arb]:
        self._known.extend(islice(self._more, max(0, j + 1 - len(self._known))))
        return self._known[j]

    def gap(self, j: int) -> arb:
        return self._at(j)[0]

    def height(self, j: int) -> arb:
        """Of r_j over the tail's least value."""
        return self._at(j)[1]

    def least_gap(self, j: int) -> arb:
        """Over the classes from j on, for j in the tail."""
        return self.gap(j).min(self._least_gap)


class Band:
    def __init__(self, profile: Profile, mu: Fraction, N0: int, closure: Closure) -> None:
        self.profile, self.mu, self.N0, self.closure = profile, ball(mu), N0, closure
        self.t = (ONE / N0).sqrt() if profile.root == 2 else ONE / N0
        self._units = [self.mu**2 * self.t ** (profile.root - ties) for ties in range(profile.root + 1)]

    def _ties(self, j: int) -> int:
        return (j in self.profile.fittest) + (j + 1 in self.profile.fittest)

    def _least_forward(self, j: int) -> arb:
        return self.mu * max(0, self.N0 - j) / self.N0

    def _coupling(self, j: int) -> arb:
        """The scaled β_j, at its greatest."""
        ties = self._ties(j)
        value = self._units[ties] * (j + 1)
        return value if ties else value.min(self.closure.tau_squared)

    def _diagonal(self, classes: Iterable[int], kappa: arb) -> list[arb]:
        return [kappa if j in self.profile.fittest else self.profile.gap(j) for j in classes]

    def _outer_pivots(self, window: int) -> list[arb] | None:
        """Lower bounds on the right pivots of the classes peak + 1..window, if all are positive."""
        classes = range(window - 1, self.profile.peak, -1)
        found = pivots(self.closure.pivot, map(self.profile.gap, classes), map(self._coupling, classes), LOWER)
        return found[::-1] if found[-1] > 0 else None

    def _upper_test(self, window: int) -> Callable[[arb], bool] | None:
        if (outer := self._outer_pivots(window)) is None:
            return None
        classes = range(self.profile.peak, -1, -1)
        couplings = list(map(self._coupling, classes))
        return lambda kappa: pivots(outer[0], self._diagonal(classes, kappa), couplings, LOWER)[-1] > 0

    def _lower_test(self) -> Callable[[arb], bool]:
        profile, classes = self.profile, range(self.profile.peak + 2)
        # Only couplings of the leading order stay away from 0. A class without one cannot give a negative pivot.
        strong = {j: self.mu * (j + 1) * self._least_forward(j) for j in classes[:-1] if self._ties(j) == profile.root}
        coupled = sorted({*strong, *(j + 1 for j in strong)})

        def is_below(kappa: arb) -> bool:
            diagonal = (kappa if j in profile.fittest else profile.gap(j) + kappa * self.t for j in coupled)
            return pivots(ONE, diagonal, (strong.get(j - 1, ZERO) for j in coupled), UPPER)[-1] <= 0

        return is_below

    def is_bounded(self, window: int) -> bool:
        """Whether some κ passes the test from above."""
        is_above = self._upper_test(window)
        return is_above is not None and is_above(arb.pos_inf())

    def rate(self, window: int) -> Span:
        is_above, is_below = self._upper_test(window), self._lower_test()
        if is_above is None:
            raise Undecided("a pivot beyond the peak is not proved positive for every N")
        tolerance = self.t / 10**5
        lower, _ = _boundary(lambda kappa: not is_below(kappa), self.mu, tolerance)
        return lower, _boundary(is_above, lower, tolerance)[1]

    def excess(self, rate: Span) -> arb:
        """The most by which the mean fitness exceeds its limit."""
        return (rate[1] * self.t).min(self.mu)

    def _weights(self, window: int, rate: Span) -> list[Span]:
        """p_j/p_peak for the classes below `window`."""
        profile, excess, outer = self.profile, self.excess(rate), self._outer_pivots(window)
        if outer is None:
            raise Undecided("a pivot beyond the peak is not proved positive for every N")
        first, *rest = self._diagonal(range(profile.peak + 1), rate[0])
        left = pivots(first, rest, map(self._coupling, range(profile.peak)), LOWER)
        weights = [(ONE, ONE)]
        for j in range(profile.peak, 0, -1):
            ratio = (profile.gap(j) + excess) / self._least_forward(j - 1)
            if j <= len(left) and left[j - 1] > 0:
                ratio = ratio.min(self.mu * j * self.t ** (profile.root - (j - 1 in profile.fittest)) / left[j - 1])
            weights.append((ZERO, weights[-1][1] * ratio))
        weights.reverse()
        for j, pivot in zip(range(profile.peak + 1, window), outer, strict=False):
            lower, upper = weights[-1]
            weights.append((lower * self._least_forward(j - 1) / (profile.gap(j) + excess), upper * self.mu / pivot))
        return weights

    def _alternating_mass(self, weights: list[Span], excess: arb) -> Span:
        """The total mass, from the balance of the tail's even and odd classes (Theorem 8.5)."""
        cut, mu = self.closure.start, self.mu
        first, second = self.profile.gap(cut), self.profile.gap(cut + 1)
        most = (second + excess + mu) * mu * weights[cut - 1][1] / (first * second - mu**2)
        gain = (second + mu) * self._least_forward(cut - 1) * weights[cut - 1][0]
        loss = (first + excess + mu) * mu * cut / self.N0 * weights[cut][1]
        least = (gain - loss).max(ZERO) / ((first + excess) * (second + excess) - mu**2)
        return sum((w[0] for w in weights[:cut]), least).lower(), sum((w[1] for w in weights[:cut]), most).upper()

    def spread(self, window: int, rate: Span) -> Spread:
        profile, weights = self.profile, self._weights(window, rate)
        least = most = least_moment = most_moment = ZERO
        ceiling, loose = arb.pos_inf(), arb.pos_inf()
        for cut, (lower, upper) in enumerate(weights, 1):
            height = profile.height(cut - 1)
            least, most = least + lower, most + upper
            least_moment += (height * lower).min(height * upper)
            most_moment += (height * lower).max(height * upper)
            if cut >= self.closure.start:
                outside, slack = self.closure.spill * upper, profile.least_gap(cut) - self.mu
                ceiling, loose = min(ceiling, (most + outside).upper()), min(loose, outside.upper())
                if slack > 0:
                    bound, uneven = most_moment / slack, (profile.widest_gap - profile.least_gap(cut)) / slack
                    ceiling, loose = min(ceiling, bound.upper()), min(loose, (bound * uneven).upper())
        floor = least.max(least_moment / (profile.widest_gap - self.mu + self.excess(rate)))
        if profile.alternates:
            summed = self._alternating_mass(weights, self.excess(rate))
            floor, ceiling, loose = floor.max(summed[0]), min(ceiling, summed[1]), ZERO
        frequencies = [((lower / ceiling).lower(), (upper / floor).upper()) for lower, upper in weights]
        return Spread(window, frequencies, (ceiling - floor).upper(), loose)


def _boundary(holds: Callable[[arb], bool], guess: arb, tolerance: arb) -> Span:
    """Exact positive points at which a monotone test fails and holds, within a relative tolerance of each other."""
    lower = upper = guess.mid()
    for stride in range(24):
        if holds(lower):
            lower, upper = (lower / 2**2**stride).mid(), lower
        elif lower == upper or not holds(upper):
            lower, upper = upper, (upper * 2**2**stride).mid()
        else:
            while upper - lower > tolerance * lower:
                middle = (lower * upper).sqrt().mid()
                lower, upper = (lower, middle) if holds(middle) else (middle, upper)
            return lower, upper
    raise Undecided("no bound on the rate of convergence was found")
