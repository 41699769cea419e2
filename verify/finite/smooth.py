"""A range of classes on which the fitness is smooth, or periodic, seen as a function of t in [-1, 1]."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from flint import arb, arb_poly, arb_series

from verify.model.model import Model
from verify.model.rates import SiteRates
from verify.numerics.balls import ONE, ball
from verify.numerics.evaluation import DomainError


class Period(NamedTuple):
    """One period's elimination, from a polynomial's pivot at the class i + q down to the class i."""

    defect: arb_series  # the polynomial at i, less the pivot that is found there
    decay: arb_series  # the slope of that pivot in the first one, and the factor in the squared eigenvector
    slope: arb_series  # its slope in the eigenvalue
    shares: list[arb_series]  # of each bond from the top down: the upper class's, and then the lower one's


@dataclass(frozen=True)
class Smooth:
    first: int
    last: int
    N: int
    rates: SiteRates
    fitness: Callable[[arb_series], list[arb_series]]  # of the classes i, ..., i + q - 1

    @classmethod
    def of(cls, model: Model, first: int, last: int) -> "Smooth":
        """Raises DomainError where the model is not known to be smooth."""
        if not isinstance(model.rates, SiteRates):
            raise DomainError("its rates are not smooth", certain=False)
        return cls(first, last, model.N, model.rates, model.landscape.smooth(first, last, model.N))

    def place(self, t: arb_series) -> arb_series:
        return t * ball(Fraction(self.last - self.first, 2)) + ball(Fraction(self.last + self.first, 2))

    def coupling(self, i: arb_series) -> arb_series:
        """β_i."""
        return (arb(self.N) - i) * (i + ONE) * ball(self.rates.mu * self.rates.mu_back / self.N**2)

    def outflow(self, i: arb_series) -> arb_series:
        return i * ball((self.rates.mu_back - self.rates.mu) / self.N) + ball(self.rates.mu)

    def step(self, q: int) -> arb:
        """One period, in t."""
        return ball(Fraction(2 * q, self.last - self.first))

    def period(self, polynomial: arb_poly, value: arb, t: arb_series) -> Period:
        def at(shift: arb) -> arb_series:
            return arb_series(polynomial(arb_poly([shift, ONE])).coeffs(), prec=t.prec)

        i = self.place(t)
        fitness = self.fitness(i)
        pivot, decay, slope, shares = at(t[0] + self.step(len(fitness))), t * 0 + 1, t * 0, []
        for j in reversed(range(len(fitness))):
            if not pivot[0] > 0:
                raise DomainError("a pivot is not positive", certain=False)
            inverse = pivot.inv()
            share = self.coupling(i + j) * inverse
            shares += [pivot, share]
            decay, slope = decay * share * inverse, slope * share * inverse + 1
            pivot = self.outflow(i + j) + value - fitness[j] - share
        return Period(at(t[0]) - pivot, decay, slope, shares)
