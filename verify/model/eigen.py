"""Eigen's model on classes, in discrete generations."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, ClassVar, Self

from verify.errors import InputError
from verify.model.landscape import Landscape
from verify.model.rates import SiteRates
from verify.numerics.exact import exact, quoted, text


@dataclass(frozen=True)
class EigenModel:
    """The landscape gives offspring per generation, and the rates are error probabilities of one site."""

    kind: ClassVar[str] = "eigen"

    landscape: Landscape
    N: int
    rates: SiteRates

    def with_rates(self, rates: SiteRates) -> Self:
        return replace(self, rates=rates)

    def to_json(self) -> dict[str, Any]:
        return {"landscape": self.landscape.to_json(), "N": text(self.N), **self.rates.to_json()}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        return cls(Landscape.from_json(stored["landscape"]), int(exact(stored["N"], "N")), SiteRates.from_json(stored))


def require_probability(value: Fraction, name: str) -> None:
    if not 0 <= value <= 1:
        raise InputError(f"in Eigen's model {name} is a site's error probability, from 0 to 1, not {quoted(value)}")
