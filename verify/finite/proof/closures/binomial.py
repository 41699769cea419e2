"""The binomial closure: on a tail of fitness 0, with λ near 0, the population is as mutation alone would spread it."""

from fractions import Fraction

from flint import arb

from verify.model.rates import SiteRates
from verify.numerics.balls import ZERO, ball


class BinomialTail:
    """The classes n..N. A result is not finite, or is useless, where `blur` is not below 1."""

    def __init__(self, rates: SiteRates, N: int, n: int) -> None:
        self.rates, self.N, self.n, self.share = rates, N, n, rates.mu / (rates.mu + rates.mu_back)
        self._odds, self._head = ball(rates.mu / rates.mu_back), [ball(1 - self.share) ** N]
        for j in range(n):
            self._head.append(self._head[-1] * self._odds * (N - j) / (j + 1))
        self.back = ball(rates.mu_back * Fraction(n, N))
        self.relative_mass = self.moment(0) / self._head[n]

    def at(self, j: int) -> arb:
        """π_j."""
        ways = arb(self.N + 1).lgamma() - arb(j + 1).lgamma() - arb(self.N - j + 1).lgamma()
        return self._head[0] * ways.exp() * self._odds**j

    def moment(self, power: int) -> arb:
        """Σ j^power·π_j."""
        mean = self.N * self.share
        whole = ball([Fraction(1), mean, mean * (mean + 1 - self.share)][power])
        return whole - sum((p * j**power for j, p in enumerate(self._head[:-1])), ZERO)

    def blur(self, value: arb) -> arb:
        """At least the relative amount by which p_j/π_j varies, if it is below 1."""
        return (abs(value) * ball(2 * self.N**2 / self.rates.mu) / self._head[-1]).upper()

    def _factor(self, value: arb) -> arb:
        return arb(1, blur) if (blur := self.blur(value)) < 1 else arb.nan()

    def _surplus_and_pivot(self, value: arb) -> tuple[arb, arb]:
        surplus = value * self.relative_mass * self._factor(value)
        return surplus, pivot if (pivot := self.back + surplus) > 0 else arb.nan()

    def loss(self, value: arb) -> arb:
        surplus, pivot = self._surplus_and_pivot(value)
        return surplus / pivot

    def scale(self, value: arb, inflow: arb) -> arb:
        """Holds p_j/π_j for every class, given λ_N and the flow into class n."""
        return inflow / self._surplus_and_pivot(value)[1] * self._factor(value) / self._head[-1]
