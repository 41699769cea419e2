"""The models that one landscape gives at one N, as the rates vary."""

from dataclasses import dataclass, replace
from fractions import Fraction

from verify.errors import InputError
from verify.model.eigen import EigenModel, require_probability
from verify.model.genotypes import GenotypeModel
from verify.model.kinds import AnyModel, Definite, Uncertain, is_eigen
from verify.model.landscape import Landscape
from verify.model.model import Model
from verify.model.rates import ClassRates, SiteRates
from verify.numerics.exact import Number, quoted
from verify.reading.landscapes import without_offspring
from verify.reading.rates import Backward, read_backward
from verify.reading.sources import Source

_NO_RATES = SiteRates(Fraction(0), Fraction(0))


@dataclass(frozen=True)
class Family:
    """`model` costs nothing that grows with the landscape, so a sweep calls it for each mu."""

    corners: list[Definite]  # one, or the least and the greatest; without their rates
    backward: Backward | None  # None if nothing was said of it

    @property
    def N(self) -> int:
        return self.corners[0].N

    def model(self, mu: Fraction, up_to: Fraction | None = None) -> AnyModel:
        """At the rate mu, or for every rate from mu `up_to` another."""
        backward = self.backward or Backward()
        low, high = backward.rates(mu), backward.rates(mu if up_to is None else up_to)
        if low != high and backward.fixed:
            raise InputError(
                "with mu_back fixed, the mean fitness is not monotone in mu, so the ends of mu do not bound it; "
                "give one exact mu, or hold the ratio of the rates: leave mu_back out, make it 0, or give the alphabet"
            )
        least, greatest = self._corner(0, high), self._corner(-1, low)
        return least if len(self.corners) == 1 and low == high else Uncertain(least, greatest)

    def by_class(self, rates: ClassRates) -> AnyModel:
        models = [replace(corner, rates=rates) for corner in self.corners if isinstance(corner, Model)]
        if isinstance(self.corners[0], GenotypeModel):
            raise InputError("genotypes mutate site by site at the rate mu, so they take no rates by class")
        if not models:
            raise InputError("Eigen's model has one error probability mu for a site, and takes no rates by class")
        return models[0] if len(models) == 1 else Uncertain(*models)

    def _corner(self, which: int, rates: SiteRates) -> Definite:
        corner = self.corners[which]
        if isinstance(corner, GenotypeModel) and self.backward:
            for size in sorted(set(map(len, corner.letters))):
                stated = rates.mu_back * (size - 1) == rates.mu and size > 1
                if not stated or (self.backward.fixed is None and size != self.backward.letters):
                    raise InputError(
                        "a site of a genotype mutates equally to each other letter that the table has there, "
                        f"and some site has {size} in all; so leave out mu_back and the alphabet, which disagree"
                    )
        if is_eigen(corner):
            require_probability(rates.mu, "mu")
            require_probability(rates.mu_back, "mu_back")
        return corner.with_rates(rates)


def read_family(source: Source, N: int | None, mu_back: Number | None, alphabet: Number | None) -> Family:
    """Tabulates and scales the landscape, once for each N."""
    N = source.stored.N if N is None else N
    backward = source.stored.backward if mu_back is None and alphabet is None else read_backward(mu_back, alphabet)
    corners = [_unrated(fitness, N, source) for fitness in source.at(N)]
    return Family(corners[:1] if corners[0] == corners[-1] else corners, backward)


def _unrated(fitness: Landscape | GenotypeModel, N: int | None, source: Source) -> Definite:
    if isinstance(fitness, GenotypeModel):
        if N not in (None, fitness.N):
            raise InputError(f"the genotypes have {fitness.N:,} letters, so N is {fitness.N:,}, not {quoted(N)}")
        return replace(fitness, mu=_NO_RATES.mu, unscaled=source.to_scale, eigen=source.eigen)
    length = fitness.length(N)
    if source.eigen:
        return EigenModel(without_offspring(fitness), length, _NO_RATES)
    return Model(fitness.scaled(length) if source.to_scale else fitness, length, _NO_RATES)
