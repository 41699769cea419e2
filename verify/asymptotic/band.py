"""Bounds for every N ≥ N₀ on a fixed landscape below its threshold (Theorem 8, and Theorem L of docs/tails.md).

With t = N^(-1/root), the mean fitness is top - mu + κ·t. Each bound is a formula evaluated at the worst N, so the balls
stay thin, and a wide range is carried as its two ends.
"""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import count, islice
from typing import NamedTuple

from flint import arb

from verify.asymptotic.closure import Closure
from verify.asymptotic.germs import Far
from verify.asymptotic.sequences import Sequence, ends
from verify.errors import Undecided
from verify.model.landscape import Fixed
from verify.model.rates import SiteRates
from verify.numerics.balls import ONE, ZERO, Span, ball
from verify.numerics.pivots import LOWER, UPPER, pivots
from verify.progress import track


class Spread(NamedTuple):
    """The frequencies over one window. `loose` is about the part of `width` that a longer window could remove."""

    window: int
    frequencies: list[Span]
    width: arb  # of the total mass, relative to the peak's
    loose: arb


class Profile:
    """The landscape as Theorem 8 sees it, in balls at the working precision."""

    def __init__(
        self, fittest: set[int], period: int, alternates: bool, gaps: Span, gaps_and_heights: Iterator[tuple[arb, arb]]
    ) -> None:
        """`gaps` holds the least and the widest gap that the tail approaches, or has from the closure's start on."""
        self.peak, self.period, self.fittest, self.alternates = max(fittest), period, fittest, alternates
        self.root = 2 if any(j + 1 in self.fittest for j in self.fittest) else 1
        self._least_gap, self.widest_gap = gaps
        self._known: list[tuple[arb, arb]] = []
        self._more = gaps_and_heights

    @classmethod
    def of(cls, landscape: Fixed, peak: int) -> "Profile":
        head, period = landscape.shape
        top = head[peak]
        fittest, alternates = {j for j, r in enumerate(head) if r == top}, period == period[:2] * (len(period) // 2)
        gaps = ball(top - max(period)), ball(top - min(period))
        return cls(fittest, len(period), alternates, gaps, landscape.gaps_and_heights())

    @classmethod
    def of_formula(cls, tail: Sequence, far: list[Far]) -> "Profile":
        floor = ball(min(ends(part.floor)[0] for part in far))
        ceiling = ball(max(ends(part.ceiling)[1] for part in far))
        fittest = set(tail.fittest)
        values = (tail.balls(j + 64 - j % 64)[j] for j in count())
        columns = ((ZERO if j in fittest else tail.top - r, r - floor) for j, r in enumerate(values))
        return cls(fittest, 1, False, (tail.top - ceiling, tail.top - floor), columns)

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
    """`close` gives the closure, if there is one, from the most by which the mean fitness may fall below its limit."""

    def __init__(self, profile: Profile, rates: SiteRates, N0: int, close: Callable[[arb], Closure | None]) -> None:
        self.profile, self.mu, self.mu_back, self.N0 = profile, ball(rates.mu), ball(rates.mu_back), N0
        self.t = (ONE / N0).sqrt() if profile.root == 2 else ONE / N0
        self._units = [self.mu * self.mu_back * self.t ** (profile.root - ties) for ties in range(profile.root + 1)]
        # Unequal rates add (mu_back - mu)·j/N to the diagonal, which lies between 0 and its value at N0.
        drift = rates.mu_back - rates.mu
        self._drifts = ball(min(drift, Fraction(0)) / N0), ball(max(drift, Fraction(0)) / N0)
        self._scaled_drifts = (ball(drift),) * 2 if profile.root == 1 else tuple(d / self.t for d in self._drifts)
        self._shift = (self._drifts[1] / self.t * profile.peak).upper()  # κ exceeds minus this
        self.deficit = ZERO
        if self._shift > 0:  # a little more than the checker finds, which works from the rounded bracket
            self.deficit = (self._least_rate() * self.t * 1.001).lower().min(ZERO)
        self._closure = close(self.deficit)

    @property
    def closure(self) -> Closure:
        assert self._closure is not None
        return self._closure

    def is_closed(self) -> bool:
        return self._closure is not None

    def _ties(self, j: int) -> int:
        return (j in self.profile.fittest) + (j + 1 in self.profile.fittest)

    def _least_forward(self, j: int) -> arb:
        return self.mu * max(0, self.N0 - j) / self.N0

    def _coupling(self, j: int) -> arb:
        """The scaled β_j, at its greatest."""
        ties = self._ties(j)
        value = self._units[ties] * (j + 1)
        return value if ties else value.min(self.closure.tau_squared)

    def _least_entry(self, j: int) -> arb:
        """The unscaled diagonal, at its least."""
        return self.profile.gap(j) + self.deficit + self._drifts[0] * j

    def _greatest_entry(self, j: int, excess: arb) -> arb:
        return self.profile.gap(j) + excess + self._drifts[1] * j

    def _diagonal(self, classes: Iterable[int], kappa: arb) -> list[arb]:
        fittest = self.profile.fittest
        return [kappa + self._scaled_drifts[0] * j if j in fittest else self._least_entry(j) for j in classes]

    def _outer_pivots(self, window: int) -> list[arb] | None:
        """Lower bounds on the right pivots of the classes peak + 1..window, if all are positive."""
        closure, found = self.closure, [self.closure.pivot.lower()]
        for j in track(classes := range(window - 1, self.profile.peak, -1), "pivots", len(classes)):
            pivot = (self._least_entry(j) - self._coupling(j) / found[-1]).lower()
            found.append(max(pivot, closure.pivot) if closure.margin is None and j >= closure.start else pivot)
            if not found[-1] > 0:
                return None
        return found[::-1]

    def _upper_test(self, window: int) -> Callable[[arb], bool] | None:
        if (outer := self._outer_pivots(window)) is None:
            return None
        classes = range(self.profile.peak, -1, -1)
        couplings = list(map(self._coupling, classes))
        return lambda kappa: pivots(outer[0], self._diagonal(classes, kappa), couplings, LOWER)[-1] > 0

    def _lower_test(self) -> Callable[[arb], bool]:
        profile, classes = self.profile, range(self.profile.peak + 2)
        # Only couplings of the leading order stay away from 0. A class without one cannot give a negative pivot.
        leading = (j for j in classes[:-1] if self._ties(j) == profile.root)
        strong = {j: self.mu_back * (j + 1) * self._least_forward(j) for j in leading}
        coupled = sorted({*strong, *(j + 1 for j in strong)})

        def is_below(kappa: arb) -> bool:
            excess = (kappa * self.t).max(ZERO)
            diagonal = (
                kappa + self._scaled_drifts[1] * j if j in profile.fittest else self._greatest_entry(j, excess)
                for j in coupled
            )
            return pivots(ONE, diagonal, (strong.get(j - 1, ZERO) for j in coupled), UPPER)[-1] <= 0

        return is_below

    def is_bounded(self, window: int) -> bool:
        """Whether some κ passes the test from above."""
        is_above = self._upper_test(window)
        return is_above is not None and is_above(arb.pos_inf())

    def _least_rate(self) -> arb:
        is_below, shift = self._lower_test(), self._shift
        return (_boundary(lambda above: not is_below(above - shift), self.mu, self.t / 10**5)[0] - shift).lower()

    def rate(self, window: int) -> Span:
        if (is_above := self._upper_test(window)) is None:
            raise Undecided("a pivot beyond the peak is not proved positive for every N")
        lower, shift = self._least_rate(), self._shift
        upper = _boundary(lambda above: is_above(above - shift), lower + shift, self.t / 10**5)[1]
        return lower, (upper - shift).upper()

    def excess(self, rate: Span) -> arb:
        """The most by which the mean fitness exceeds its limit."""
        return (rate[1] * self.t).min(self.mu) if rate[1] > 0 else ZERO

    def _weights(self, window: int, rate: Span) -> list[Span]:
        """p_j/p_peak for the classes below `window`."""
        profile, excess, outer = self.profile, self.excess(rate), self._outer_pivots(window)
        if outer is None:
            raise Undecided("a pivot beyond the peak is not proved positive for every N")
        first, *rest = self._diagonal(range(profile.peak + 1), rate[0])
        left = pivots(first, rest, map(self._coupling, range(profile.peak)), LOWER)
        weights = [(ONE, ONE)]
        for j in range(profile.peak, 0, -1):
            ratio = self._greatest_entry(j, excess) / self._least_forward(j - 1)
            if j <= len(left) and left[j - 1] > 0:
                backward = self.mu_back * j * self.t ** (profile.root - (j - 1 in profile.fittest))
                ratio = ratio.min(backward / left[j - 1])
            weights.append((ZERO, weights[-1][1] * ratio))
        weights.reverse()
        for j, pivot in zip(range(profile.peak + 1, window), outer, strict=False):
            lower, upper = weights[-1]
            lower = lower * self._least_forward(j - 1) / self._greatest_entry(j, excess)
            weights.append((lower, upper * self.mu / pivot))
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
        for cut, (lower, upper) in track(enumerate(weights, 1), "mass", len(weights)):
            height = profile.height(cut - 1)
            least, most = least + lower, most + upper
            least_moment += (height * lower).min(height * upper)
            most_moment += (height * lower).max(height * upper)
            if cut >= self.closure.start:
                outside, slack = self.closure.spill * upper, profile.least_gap(cut) - self.mu + self.deficit
                ceiling, loose = min(ceiling, (most + outside).upper()), min(loose, outside.upper())
                if slack > 0:
                    bound, uneven = most_moment / slack, (profile.widest_gap - profile.least_gap(cut)) / slack
                    ceiling, loose = min(ceiling, bound.upper()), min(loose, (bound * uneven).upper())
        floor = least.max(least_moment / (profile.widest_gap - self.mu + self.excess(rate)))
        if profile.alternates and self.closure.margin is not None:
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
