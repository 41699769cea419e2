from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from flint import arb

from verify.checker.landscapes import LETHAL
from verify.errors import InputError
from verify.model.families.listed import Listed
from verify.model.landscape import Landscape, spell_list
from verify.numerics.balls import Span, ball, hull
from verify.numerics.exact import exact, text


@dataclass(frozen=True)
class Lethal(Landscape, tag="lethal"):
    """A list with some values `LETHAL`: the head, then the period for ever. A whole list has no period."""

    head: tuple[str, ...]
    period: tuple[str, ...] = ()

    @classmethod
    def from_fields(cls, stored: Mapping[str, Any]) -> Self:
        return cls(tuple(stored["head"]), tuple(stored["period"]))

    def fields(self) -> dict[str, Any]:
        return {"head": list(self.head), "period": list(self.period)}

    def __str__(self) -> str:
        return spell_list(self.head, self.period)

    def text_at(self, i: int) -> str:
        return self.head[i] if i < len(self.head) else self.period[(i - len(self.head)) % len(self.period)]

    def fitness(self, classes: range, N: int) -> list[arb]:
        return [arb.neg_inf() if r == LETHAL else ball(r) for r in map(self.text_at, classes)]

    def span(self, first: int, last: int, N: int) -> Span:
        return hull(*self.fitness(range(first, min(last + 1, max(first, len(self.head)) + len(self.period))), N))

    def approx_peak(self, N: int) -> range | None:
        return range(len(self.head) + 1) if self.head and self.period else None

    def length(self, N: int | None) -> int:
        N = super().length(N) if self.period else Listed(self.head).length(N)
        if set((self.head + self.period)[: N + 1]) == {LETHAL}:
            raise InputError("every class is lethal, so there is no population")
        return N

    def scaled(self, N: int) -> Lethal:
        parts = self.head, self.period
        return Lethal(*(tuple(m if m == LETHAL else text(exact(m, "a value") / N) for m in part) for part in parts))
