"""The binomial closure: on a tail of fitness 0, with λ near 0, the population is as mutation alone would spread it."""

from fractions import Fraction
from functools import cached_property
from typing import Any

from ... import budget
from ...ranges import Range
from ...reading import require
from ..chain import LEFT, RIGHT, Chain
from ..factorials import Factorials
from .outside import Closure, Outside


def binomial(outside: Outside, witness: dict[str, Any]) -> Closure:
    chain = outside.chain
    require(outside.side == RIGHT and chain.per_site, "the binomial closure needs mu and mu_back, and the right side")
    fitness = chain.span(outside.first, outside.last)
    require(fitness is not None and fitness.is_zero, "the binomial closure needs the fitness 0 outside")
    tail = BinomialTail(chain, outside.first)
    return Closure(tail.loss(chain.enclose(outside.value)), None, tail=tail)


class BinomialTail:
    """The classes from n on. The binomial law π is the equilibrium of mutation alone."""

    def __init__(self, chain: Chain, n: int) -> None:
        require(n <= budget.WINDOW, "the binomial closure starts beyond the checker's limit")
        chain.charge(4 * (n + chain.N.bit_length()))
        self.chain, self.n, self.share = chain, n, chain.mu / (chain.mu + chain.mu_back)
        self.law = {0: chain.enclose(1 - self.share) ** chain.N}
        for j in range(1, n + 1):
            self.at(j)

    def at(self, j: int) -> Range:
        chain, N = self.chain, self.chain.N
        if j in self.law:
            return self.law[j]
        if j - 1 in self.law:
            self.law[j] = self.law[j - 1] * chain.rate(j - 1, RIGHT) / chain.rate(j, LEFT)
        else:
            log, odds = self._factorials.log, chain.enclose(chain.mu / chain.mu_back)
            self.law[j] = self.law[0] * (log(N) - log(j) - log(N - j) + odds.log() * j).exp()
        return self.law[j]

    @cached_property
    def _factorials(self) -> Factorials:
        return Factorials(self.chain.enclose(1))

    def moment(self, power: int) -> Range:
        """Σ j^power·π_j over the tail."""
        mean = self.chain.N * self.share
        whole = self.chain.enclose([Fraction(1), mean, mean * (mean + 1 - self.share)][power])
        head: Range = sum((self.law[j] * j**power for j in range(self.n)), whole * 0)
        return whole - head

    def _blur(self, value: Range) -> Range:
        """Holds (p_j/π_j)/(p_n/π_n) for every class j of the tail."""
        twice = abs(value) * (2 * self.chain.N**2 / self.chain.mu) / self.law[self.n]
        require(twice < 1, "the binomial closure needs a mean fitness far closer to the tail's fitness")
        return 1 + twice.either_sign()

    def _surplus_and_pivot(self, value: Range) -> tuple[Range, Range]:
        surplus = value * self.moment(0) * self._blur(value) / self.law[self.n]
        require((pivot := surplus + self.chain.rate(self.n, LEFT)) > 0, "the binomial closure's pivot is not positive")
        return surplus, pivot

    def loss(self, value: Range) -> Range:
        surplus, pivot = self._surplus_and_pivot(value)
        return surplus / pivot

    def scale(self, value: Range, inflow: Range) -> Range:
        """Holds p_j/π_j for every class of the tail, given λ_N and the flow f·p into class n."""
        return inflow / self._surplus_and_pivot(value)[1] * self._blur(value) / self.law[self.n]
