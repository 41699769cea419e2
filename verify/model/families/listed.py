from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from flint import arb

from verify.errors import InputError
from verify.model.landscape import Landscape, spell_list
from verify.numerics.balls import Span, ball, hull
from verify.numerics.exact import exact, nearest_floats, quoted, text

if TYPE_CHECKING:
    from verify.model.landscape import Floats


@dataclass(frozen=True)
class Listed(Landscape, tag="list"):
    """All N + 1 values. They stay text, since a million fractions would cost more than the proof."""

    values: tuple[str, ...]
    nearest: Floats | None = field(default=None, compare=False)  # the floats that they came from, if they did

    @classmethod
    def from_fields(cls, stored: Mapping[str, Any]) -> Self:
        return cls(tuple(stored["values"]))

    def fields(self) -> dict[str, Any]:
        return {"values": list(self.values)}

    def __str__(self) -> str:
        return spell_list(self.values)

    def at(self, i: int) -> Fraction:
        return exact(self.values[i], "a fitness value")

    def fitness(self, classes: range, N: int) -> list[arb]:
        return list(map(ball, self.values[classes.start : classes.stop]))

    def span(self, first: int, last: int, N: int) -> Span:
        return hull(*(ball(self.values[self._extreme(first, last, sign)]) for sign in (-1, 1)))

    def _extreme(self, first: int, last: int, sign: int) -> int:
        """Rounding to floats keeps order, so only the classes that tie as floats need exact values."""
        floats = sign * self._floats[first : last + 1]
        ties = {self.values[i]: i for i in (first + (floats == floats.max()).nonzero()[0]).tolist()}
        return int(max(ties.values(), key=lambda i: sign * self.at(i)))

    def approx_peak(self, N: int) -> None:
        return None

    def approx_fittest(self, N: int) -> int:
        return self._extreme(0, N, 1)

    def float_fitness(self, classes: range, N: int) -> Floats:
        return self._floats[classes.start : classes.stop]

    @cached_property
    def _floats(self) -> Floats:
        import numpy as np

        return np.array(nearest_floats(self.values)) if self.nearest is None else self.nearest

    def length(self, N: int | None) -> int:
        if N not in (None, implied := len(self.values) - 1):
            raise InputError(
                f"the landscape lists {len(self.values):,} values, so N is {implied:,}, "
                f"not {quoted(N)}; end a list with ... to repeat its last value"
            )
        return implied

    def scaled(self, N: int) -> Listed:
        return Listed(tuple(text(self.at(i) / N) for i in range(N + 1)))
