"""The paper's (1.1): a fitness for each genotype, where every site mutates equally to each of its other letters."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, ClassVar, Self

from verify.model.rates import SiteRates
from verify.numerics.exact import exact, text


@dataclass(frozen=True)
class GenotypeModel:
    """Genotypes that are not listed are lethal."""

    kind: ClassVar[str] = "genotypes"

    letters: tuple[str, ...]  # of each site, ascending. A site with one letter does not mutate, but counts in N
    genotypes: tuple[str, ...]  # ascending
    fitness: tuple[str, ...]  # exact numbers, as text
    mu: Fraction
    unscaled: bool = False  # the fitness is m = N·r. It stays as it was published, and so stays short
    eigen: bool = False  # Eigen's model: fitness is offspring per generation, and mu one site's error probability

    @property
    def N(self) -> int:
        return len(self.letters)

    def with_rates(self, rates: SiteRates) -> Self:
        return replace(self, mu=rates.mu)

    def to_json(self) -> dict[str, Any]:
        return {
            "dynamics": "eigen" if self.eigen else "crow-kimura",
            "N": text(self.N),
            "mu": text(self.mu),
            "unscaled": self.unscaled,
            "letters": list(self.letters),
            "genotypes": list(self.genotypes),
            "fitness": list(self.fitness),
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        letters, genotypes, fitness = (tuple(stored[name]) for name in ("letters", "genotypes", "fitness"))
        mu = exact(stored["mu"], "mu")
        return cls(letters, genotypes, fitness, mu, stored["unscaled"], stored["dynamics"] == "eigen")
