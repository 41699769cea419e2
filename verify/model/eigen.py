"""Eigen's model on classes, in discrete generations."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

from verify.model.landscape import Landscape
from verify.model.rates import SiteRates
from verify.numerics.exact import exact, text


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
