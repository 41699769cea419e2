"""The model at one sequence length: a landscape with its mutation rates."""

from dataclasses import dataclass
from typing import Any

from flint import arb

from verify.model.landscape import Landscape
from verify.model.rates import RIGHT, ClassRates, SiteRates
from verify.numerics.balls import Span
from verify.numerics.exact import text


@dataclass(frozen=True)
class Model:
    landscape: Landscape
    N: int
    rates: SiteRates | ClassRates

    def to_json(self) -> dict[str, Any]:
        return {"landscape": self.landscape.to_json(), "N": text(self.N), **self.rates.to_json()}

    def fitness(self, i: int) -> arb:
        return self.landscape.fitness(range(i, i + 1), self.N)[0]

    def span(self, first: int, last: int) -> Span | None:
        return self.landscape.span(first, last, self.N)

    def rate(self, i: int, side: int) -> arb:
        """f_i for RIGHT, and b_i for LEFT."""
        return self.rates.balls(range(i, i + 1), side, self.N)[0]

    def outside(self, edge: int, side: int) -> tuple[int, int]:
        """The first and last class beyond an edge; first > last if there is none."""
        return (edge + 1, self.N) if side == RIGHT else (0, edge - 1)

    def ends_at(self, edge: int, side: int) -> bool:
        return not 0 <= edge + side <= self.N
