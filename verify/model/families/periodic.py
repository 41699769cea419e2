from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain, cycle
from typing import TYPE_CHECKING, Any, Self

from flint import arb, arb_series

from verify.model.landscape import Fixed, spell_list
from verify.numerics.balls import Span, ball, hull
from verify.numerics.exact import exact, text

if TYPE_CHECKING:
    from verify.model.landscape import Floats

_CHUNK = 500


@dataclass(frozen=True)
class Periodic(Fixed, tag="periodic"):
    """The head, then the period for ever. A constant tail has a period of one value."""

    head: tuple[Fraction, ...]
    period: tuple[Fraction, ...]

    @classmethod
    def from_fields(cls, stored: Mapping[str, Any]) -> Self:
        return cls(*(tuple(exact(r, "a fitness value") for r in stored[part]) for part in ("head", "period")))

    def fields(self) -> dict[str, Any]:
        return {name: list(texts) for name, texts in self._texts.items()}

    @cached_property
    def _texts(self) -> dict[str, list[str]]:
        return {"head": list(map(text, self.head)), "period": list(map(text, self.period))}

    def __str__(self) -> str:
        return spell_list(**self._texts)

    def fitness(self, classes: range, N: int) -> list[arb]:
        lead = list(map(ball, self.head[classes.start : classes.stop]))
        turn = [ball(self.at(i)) for i in classes[len(lead) :][: len(self.period)]]
        return (lead + turn * (len(classes) // len(self.period) + 1))[: len(classes)]

    def span(self, first: int, last: int, N: int) -> Span:
        classes = self._until_repeated(first, last)
        chunks = range(-(-first // _CHUNK), min(classes.stop, len(self.head)) // _CHUNK)
        rest = [*range(first, chunks.start * _CHUNK), *range(chunks.stop * _CHUNK, classes.stop)] if chunks else classes
        values = [*map(self.at, rest), *(r for k in chunks for r in self._extremes[k])]
        return hull(ball(min(values)), ball(max(values)))

    @cached_property
    def _extremes(self) -> list[tuple[Fraction, Fraction]]:
        """Of each chunk of the head, since a long one is spanned many times."""
        chunks = (self.head[start : start + _CHUNK] for start in range(0, len(self.head), _CHUNK))
        return [(min(chunk), max(chunk)) for chunk in chunks]

    def _until_repeated(self, first: int, last: int) -> range:
        return range(first, min(last + 1, max(first, len(self.head)) + len(self.period)))

    def approx_peak(self, N: int) -> range | None:
        return range(len(self.head) + 1) if self.head else None

    def approx_fittest(self, N: int) -> int:
        return max(self._until_repeated(0, N), key=self.at)

    def float_fitness(self, classes: range, N: int) -> Floats:
        import numpy as np

        lead = super().float_fitness(self._until_repeated(classes[0], classes[-1]), N)
        return np.concatenate([lead, np.resize(lead[-len(self.period) :], len(classes) - len(lead))])

    def smooth(self, first: int, last: int, N: int) -> Callable[[arb_series], list[arb_series]]:
        if first < len(self.head):
            return super().smooth(first, last, N)
        values = self.fitness(range(first, first + len(self.period)), N)
        return lambda i: [arb_series([r], prec=i.prec) for r in values]

    def lowered(self, amount: Fraction) -> Periodic:
        return Periodic(tuple(r - amount for r in self.head), tuple(r - amount for r in self.period))

    def scaled(self, N: int) -> Periodic:
        return Periodic(tuple(m / N for m in self.head), tuple(m / N for m in self.period))

    @property
    def shape(self) -> tuple[tuple[Fraction, ...], tuple[Fraction, ...]]:
        return self.head, self.period

    def at(self, i: int) -> Fraction:
        return self.head[i] if i < len(self.head) else self.period[(i - len(self.head)) % len(self.period)]

    def gaps_and_heights(self) -> Iterator[tuple[arb, arb]]:
        top, floor = max(self.head + self.period), min(self.period)
        head, period = ([(ball(top - r), ball(r - floor)) for r in part] for part in self.shape)
        return chain(head, cycle(period))

    def approx_settled(self, room: Fraction) -> int:
        return len(self.head)
