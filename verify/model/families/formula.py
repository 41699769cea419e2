from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from flint import arb, arb_series

from verify.model.landscape import Landscape
from verify.numerics import evaluation, series
from verify.numerics.balls import Span
from verify.numerics.grammar import Tree, parse_formula, write_formula

if TYPE_CHECKING:
    from verify.model.landscape import Floats

_FLOAT_CLASSES = 2**44  # beyond this, a formula in floats can hardly tell neighbouring classes apart


@dataclass(frozen=True)
class Formula(Landscape, tag="formula"):
    """A formula in i, N and x = i/N."""

    tree: Tree

    @classmethod
    def from_fields(cls, stored: Mapping[str, Any]) -> Self:
        return cls(parse_formula(stored["expression"]))

    def fields(self) -> dict[str, Any]:
        return {"expression": self.expression}

    def __str__(self) -> str:
        return self.expression

    def fitness(self, classes: range, N: int) -> list[arb]:
        return evaluation.balls_of_classes(self.tree, classes[0], classes[-1], N)

    def span(self, first: int, last: int, N: int) -> Span | None:
        return evaluation.span_of_classes(self.tree, first, last, N)

    def approx_peak(self, N: int) -> None:
        return None

    def approx_fitness(self, classes: range, N: int) -> Floats:
        if classes[-1] > _FLOAT_CLASSES:
            return self.float_fitness(classes, N)
        values: Floats = evaluation.approx_of_classes(self.tree, classes[0], classes[-1], N)
        return values

    def smooth(self, first: int, last: int, N: int) -> Callable[[arb_series], list[arb_series]]:
        branch, *others = series.smooth_branches(self.tree, evaluation.block(first, last, N))
        return super().smooth(first, last, N) if others else lambda i: [series.series_of(branch, i, N)]

    def scaled(self, N: int) -> Landscape:
        return Formula(("/", self.tree, "N"))

    @property
    def expression(self) -> str:
        return write_formula(self.tree)
