from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from flint import arb

from verify.errors import InputError
from verify.model.landscape import Landscape
from verify.numerics.balls import ONE, ZERO, Span
from verify.numerics.exact import quoted


@dataclass(frozen=True)
class CentralPeak(Landscape, tag="central-peak"):
    """Example 3.8: fitness 1 at class N/2, and 0 elsewhere."""

    @classmethod
    def from_fields(cls, stored: Mapping[str, Any]) -> Self:
        return cls()

    def fields(self) -> dict[str, Any]:
        return {}

    def __str__(self) -> str:
        return self.tag

    def fitness(self, classes: range, N: int) -> list[arb]:
        centre = N // 2
        return [ONE if i == centre else ZERO for i in classes]

    def span(self, first: int, last: int, N: int) -> Span:
        return ONE if first == last == N // 2 else ZERO, ONE if first <= N // 2 <= last else ZERO

    def approx_peak(self, N: int) -> range:
        return range(N // 2, N // 2 + 1)

    def approx_fittest(self, N: int) -> int:
        return N // 2

    def length(self, N: int | None) -> int:
        if (length := super().length(N)) % 2:
            raise InputError(f"the central peak sits at class N/2, so N must be even, not {quoted(length)}")
        return length

    def origin(self, N: int) -> int:
        return N // 2
