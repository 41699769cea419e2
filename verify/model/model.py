"""The model at one sequence length: a landscape with its mutation rates."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Self

from flint import arb

from verify.model.families import Lethal
from verify.model.landscape import Landscape
from verify.model.rates import LEFT, RIGHT, ClassRates, FoldedRates, SiteRates
from verify.numerics.balls import Span
from verify.numerics.exact import exact, text


@dataclass(frozen=True)
class Model:
    """The classes are 0..N. That is the sequence's `length`, unless the chain is folded."""

    kind: ClassVar[str] = "equilibrium"

    landscape: Landscape
    N: int
    rates: SiteRates | ClassRates | FoldedRates

    @property
    def length(self) -> int:
        return self.rates.length if isinstance(self.rates, FoldedRates) else self.N

    @property
    def is_one_way(self) -> bool:
        return isinstance(self.rates, SiteRates) and not (self.rates.mu and self.rates.mu_back)

    @cached_property
    def is_reducible(self) -> bool:
        """Whether some class cannot reach another."""
        has_zero = isinstance(self.rates, ClassRates) and "0" in self.rates.forward[:-1] + self.rates.backward[1:]
        return has_zero or self.is_one_way or isinstance(self.landscape, Lethal)

    def folded(self) -> "Model":
        """For equal rates and r_i = r_(N-i): class i stands for i and N - i together."""
        assert isinstance(self.rates, SiteRates)
        return Model(self.landscape, self.N // 2, FoldedRates(self.rates, self.N))

    def members(self, i: int) -> set[int]:
        """The sequence's classes that share class i equally."""
        return {i} if self.length == self.N else {i, self.length - i}

    def to_json(self) -> dict[str, Any]:
        return {"landscape": self.landscape.to_json(), "N": text(self.length), **self.rates.to_json()}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        rates = ClassRates.from_json(stored) if "forward" in stored else SiteRates.from_json(stored)
        return cls(Landscape.from_json(stored["landscape"]), int(exact(stored["N"], "N")), rates)

    def with_rates(self, rates: SiteRates) -> Self:
        return replace(self, rates=rates)

    def fitness(self, i: int) -> arb:
        return self.landscape.fitness(range(i, i + 1), self.length)[0]

    def span(self, first: int, last: int) -> Span | None:
        return self.landscape.span(first, last, self.length)

    def rate(self, i: int, side: int) -> arb:
        """f_i for RIGHT, and b_i for LEFT."""
        return self.rates.balls(range(i, i + 1), side, self.N)[0]

    def greatest_coupling(self, first: int, last: int) -> arb:
        """Of any bond that these classes have, for the rates of a site. β_j is concave, with its top at (N - 1)/2."""
        j = min(max((self.N - 1) // 2, first - 1), last)
        return self.rate(j, RIGHT) * self.rate(j + 1, LEFT)

    def least_outflow(self, first: int, last: int) -> arb:
        """For the rates of a site, f + b is linear in the class."""
        return arb.min(*(self.rate(i, RIGHT) + self.rate(i, LEFT) for i in (first, last)))

    def outside(self, edge: int, side: int) -> tuple[int, int]:
        """The first and last class beyond an edge; first > last if there is none."""
        return (edge + 1, self.N) if side == RIGHT else (0, edge - 1)

    def ends_at(self, edge: int, side: int) -> bool:
        return not 0 <= edge + side <= self.N
