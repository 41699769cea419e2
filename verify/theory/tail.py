"""The two thresholds of a fixed landscape, and the top of its tail's spectrum (docs/theorems.md, Lemma 2)."""

import math
from fractions import Fraction

from flint import arb, fmpq, fmpz

from verify.certificate import Interval
from verify.checker.tails import EXACT_BITS, LONGEST_PERIOD
from verify.errors import Undecided
from verify.model.landscapes import Geometric, Periodic
from verify.theory.roots import Trial, enclose_root
from verify.theory.stating import exactly, require_checkable, to_digits, to_fmpq, to_fraction, working


class Tail:
    """`top` is the greatest fitness, and `peak` the last class that has it, or None if it recurs for ever.

    The geometric landscape approaches the constant tail 0, and has that tail's thresholds.
    """

    def __init__(self, landscape: Periodic | Geometric) -> None:
        shape = landscape if isinstance(landscape, Periodic) else Periodic((Fraction(1),), (Fraction(0),))
        if len(shape.period) > LONGEST_PERIOD:
            raise Undecided(f"a period of {len(shape.period):,} classes is beyond the limit of {LONGEST_PERIOD:,}")
        values = [*shape.head, *shape.period]
        require_checkable(len(values), max(to_fmpq(r).height_bits() for r in values) // 10)
        self.top = max(values)
        self.peak = None if self.top in shape.period else max(i for i, r in enumerate(shape.head) if r == self.top)
        self._top, self._period = to_fmpq(self.top), list(map(to_fmpq, shape.period))
        self._mean = sum(self._period, fmpq(0)) / len(self._period)
        self._denominator = fmpz(1)
        for r in self._period:
            self._denominator = self._denominator.lcm(r.q)
            self._require_short(self._denominator.bit_length())

    def phase(self, mu: Fraction) -> str:
        return ("localised", "critical", "delocalised")[1 - self._trial(to_fmpq(mu), self._top).side]

    def paper_side(self, mu: Fraction) -> int:
        """The sign of mu - mu*."""
        self._require_short(to_fmpq(mu).height_bits())
        power, product = to_fmpq(mu) ** len(self._period), self._gap_product()
        return int(power > product) - int(power < product)

    def threshold(self, digits: int) -> Interval:
        if self.peak is None:
            return exactly(0)

        def trial(mu: fmpq) -> Trial:
            found = self._trial(mu, self._top)
            return found._replace(side=-found.side)

        self._require_digits(digits)
        interval = enclose_root(trial, self._top - max(self._period), self._top - self._mean, digits)
        for end in (interval.lower, interval.upper):
            self._scaled(to_fmpq(end), self._top)
        return interval

    def paper_threshold(self, digits: int) -> Interval:
        q, product = len(self._period), self._gap_product()
        root = fmpq(product.p.root(q), product.q.root(q))
        if root**q == product:
            return exactly(to_fraction(root))
        with working(digits + 20):
            interval = to_digits(arb(product).root(q), digits)
        self._require_short(max(to_fmpq(end).height_bits() for end in (interval.lower, interval.upper)))
        return interval

    def delocalised_mean_fitness(self, mu: Fraction, digits: int) -> Interval:
        """E(mu) - mu, which lies between the period's mean and its maximum."""
        rate = to_fmpq(mu)
        self._require_digits(digits)
        interval = enclose_root(lambda value: self._trial(rate, value + rate), self._mean, max(self._period), digits)
        for end in (interval.lower, interval.upper):
            self._scaled(rate, to_fmpq(end) + rate)
        return interval

    def _gap_product(self) -> fmpq:
        gaps = [self._top - r for r in self._period]
        self._require_short(Fraction(sum(gap.height_bits() for gap in gaps), len(gaps)))
        return math.prod(gaps, start=fmpq(1))

    def _scaled(self, mu: fmpq, x: fmpq, slack: int = 1) -> tuple[fmpz, fmpz, list[fmpz]]:
        """The common denominator, and over it the coupling mu/2 and the diagonal x - r."""
        scale = self._denominator.lcm(x.q).lcm((mu / 2).q)
        self._require_short(scale.bit_length() // slack)
        coupling, level = (mu / 2 * scale).p, (x * scale).p
        diagonal = [level - r.p * (scale // r.q) for r in self._period]
        self._require_short(max(entry.bit_length() for entry in [coupling, *diagonal]) // slack)
        return scale, coupling, diagonal

    def _trial(self, mu: fmpq, x: fmpq) -> Trial:
        """The sign of x - E(mu). The determinant is the trace of the period's transfer matrix, less 2·(mu/2)^q."""
        scale, coupling, diagonal = self._scaled(mu, x, slack=3)  # the search's points are longer than its result
        square, definite = coupling**2, True
        a, b, c, d = fmpz(1), fmpz(0), fmpz(0), fmpz(1)
        for entry in diagonal:
            definite = definite and a > 0
            a, b, c, d = entry * a - square * c, entry * b - square * d, a, b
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
