"""The two thresholds of a fixed landscape, and the top of its tail's spectrum (docs/theorems.md, Lemma 2)."""

import math
from fractions import Fraction

from flint import arb, fmpq, fmpz

from verify.asymptotic.stating import require_checkable, to_digits
from verify.certificate.claims import Phase
from verify.checker.asymptotic.tails import EXACT_BITS, LONGEST_PERIOD
from verify.errors import Undecided
from verify.model.landscape import Fixed
from verify.numerics.balls import to_fmpq, to_fraction, working
from verify.numerics.interval import Interval
from verify.numerics.period import products
from verify.numerics.roots import Trial, enclose_root

_TRIAL_LENGTH = 3  # the search's points are up to so many times as long as its result
_PHASES: dict[int, Phase] = {1: "localised", 0: "critical", -1: "delocalised"}


class Tail:
    """`top` is the greatest fitness, and `peak` the last class that has it, or None if it recurs for ever.

    The geometric landscape approaches the constant tail 0, and has that tail's thresholds.
    """

    def __init__(self, landscape: Fixed) -> None:
        head, period = landscape.shape
        if len(period) > LONGEST_PERIOD:
            raise Undecided(f"a period of {len(period):,} classes is beyond the limit of {LONGEST_PERIOD:,}")
        values = [*head, *period]
        require_checkable(len(values), max(to_fmpq(r).height_bits() for r in values) // 10)
        self.top = max(values)
        self.peak = None if self.top in period else max(i for i, r in enumerate(head) if r == self.top)
        # As a formula has them, whose values are only enclosed.
        self.weak = self.strong = self
        self.tops, self.periods, self.converges = (self.top, self.top), (period, period), len(set(period)) == 1
        self._top, self._period = to_fmpq(self.top), list(map(to_fmpq, period))
        self._mean = sum(self._period, fmpq(0)) / len(self._period)
        self._denominator = fmpz(1)
        for r in self._period:
            self._denominator = self._denominator.lcm(r.q)
            self._require_short(self._denominator.bit_length())

    def phase(self, mu: Fraction) -> Phase:
        return _PHASES[self.side(mu, self.top)]

    def side(self, mu: Fraction, x: Fraction) -> int:
        """The sign of x - E(mu)."""
        return self._trial(to_fmpq(mu), to_fmpq(x)).side

    def diverges(self, mu: Fraction) -> bool:
        """Whether the sum of formulas (3.7) is infinite."""
        return self.paper_side(mu) >= 0

    def paper_side(self, mu: Fraction) -> int:
        """The sign of mu - mu*."""
        self._require_short(to_fmpq(mu).height_bits())
        power, product = to_fmpq(mu) ** len(self._period), self._gap_product()
        return int(power > product) - int(power < product)

    def threshold(self, digits: int) -> Interval:
        if self.peak is None:
            return Interval.exactly(0)

        def trial(mu: fmpq) -> Trial:
            found = self._trial(mu, self._top)
            return found._replace(side=-found.side)

        self._require_digits(digits)
        return enclose_root(trial, self._top - max(self._period), self._top - self._mean, digits)

    def paper_threshold(self, digits: int) -> Interval:
        q, product = len(self._period), self._gap_product()
        root = fmpq(product.p.root(q), product.q.root(q))
        if root**q == product:
            return Interval.exactly(to_fraction(root))
        with working(digits + 20):
            return to_digits(arb(product).root(q), digits)

    def delocalised_mean_fitness(self, mu: Fraction, digits: int) -> Interval:
        """E(mu) - mu, which lies between the period's mean and its maximum."""
        rate = to_fmpq(mu)
        self._require_digits(digits)
        return enclose_root(lambda value: self._trial(rate, value + rate), self._mean, max(self._period), digits)

    def _gap_product(self) -> fmpq:
        gaps = [self._top - r for r in self._period]
        self._require_short(Fraction(sum(gap.height_bits() for gap in gaps), len(gaps)))
        return math.prod(gaps, start=fmpq(1))

    def _trial(self, mu: fmpq, x: fmpq) -> Trial:
        """The sign of x - E(mu). The determinant is the trace of the period's transfer matrix, less 2·(mu/2)^q."""
        scale = self._denominator.lcm(x.q).lcm((mu / 2).q)
        self._require_short(scale.bit_length() // _TRIAL_LENGTH)
        coupling, level = (mu / 2 * scale).p, (x * scale).p
        diagonal = [level - r.p * (scale // r.q) for r in self._period]
        self._require_short(max(entry.bit_length() for entry in [coupling, *diagonal]) // _TRIAL_LENGTH)
        definite = True
        for a, _, minor, d in products(diagonal, coupling**2, fmpz(1)):  # noqa: B007
            definite = definite and minor > 0
        determinant = a + d - 2 * coupling ** len(diagonal)
        side = int(determinant > 0) - int(determinant < 0) if definite else -1
        return Trial(side, determinant, scale ** len(diagonal))

    def _require_digits(self, digits: int) -> None:
        if min(self._period) < max(self._period):
            self._require_short(3 * digits)

    def _require_short(self, bits_per_class: int | Fraction) -> None:
        if len(self._period) * bits_per_class > EXACT_BITS:
            raise Undecided(
                f"a period of {len(self._period):,} classes needs exact numbers beyond the limit of {EXACT_BITS:,} "
                "bits: use fewer digits, in the request or in the landscape and mu"
            )
