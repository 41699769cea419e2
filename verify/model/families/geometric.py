from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

from flint import arb

from verify.checker import budget
from verify.model.landscape import Fixed
from verify.numerics.balls import ONE, ZERO, Span, ball
from verify.numerics.exact import exact, text

_LARGEST_EXPONENT = 2**40  # q^i only falls, and a capped exponent keeps the power cheap


@dataclass(frozen=True)
class Geometric(Fixed, tag="geometric"):
    """Example 3.5: r_i = ratio^i."""

    ratio: Fraction

    @classmethod
    def from_fields(cls, stored: Mapping[str, Any]) -> Self:
        return cls(exact(stored["ratio"], "the ratio"))

    def fields(self) -> dict[str, Any]:
        return {"ratio": text(self.ratio)}

    def __str__(self) -> str:
        return f"geometric:{text(self.ratio)}"

    def fitness(self, classes: range, N: int) -> list[arb]:
        ratio = ball(self.ratio)
        powers = [ratio**classes.start]
        for _ in classes[1:]:
            powers.append(powers[-1] * ratio)
        return powers

    def span(self, first: int, last: int, N: int) -> Span:
        ratio = ball(self.ratio)
        return (ratio**last).lower() if last < _LARGEST_EXPONENT else ZERO, (
            ratio ** min(first, _LARGEST_EXPONENT)
        ).upper()

    def approx_peak(self, N: int) -> range:
        return range(1)

    @property
    def shape(self) -> tuple[tuple[Fraction, ...], tuple[Fraction, ...]]:
        return (Fraction(1),), (Fraction(0),)

    def at(self, i: int) -> Fraction:
        return self.ratio**i

    def gaps_and_heights(self) -> Iterator[tuple[arb, arb]]:
        gap, height, ratio, step = ZERO, ONE, ball(self.ratio), ball(1 - self.ratio)
        while True:
            yield gap, height
            gap, height = step + ratio * gap, ratio * height

    def approx_settled(self, room: Fraction) -> int:
        length = ball(room).log() / ball(self.ratio - 1).log1p()
        return 1 + (math.ceil(min(float(length), budget.WINDOW)) if length.is_finite() else 0)
