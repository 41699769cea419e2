"""The model at one sequence length: a landscape with its mutation rates."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from verify.model.landscapes import Landscape
from verify.model.numbers import text


@dataclass(frozen=True)
class SiteRates:
    """The scheme (2.7): f_i = mu·(N - i)/N and b_i = mu_back·i/N."""

    mu: Fraction
    mu_back: Fraction

    def to_json(self) -> dict[str, Any]:
        return {"mu": text(self.mu), "mu_back": text(self.mu_back)}


@dataclass(frozen=True)
class ClassRates:
    """A general birth-death model: f_i and b_i for each class, as text, with f_N = b_0 = 0."""

    forward: tuple[str, ...]
    backward: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        return {"forward": list(self.forward), "backward": list(self.backward)}


@dataclass(frozen=True)
class Model:
    landscape: Landscape
    N: int
    rates: SiteRates | ClassRates

    def to_json(self) -> dict[str, Any]:
        return {"landscape": self.landscape.to_json(), "N": text(self.N), **self.rates.to_json()}
