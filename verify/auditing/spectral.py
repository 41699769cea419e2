"""The appendix's matrices for every N at once. They do not commute.

Each is a word D·C·D·C···D in diagonal matrices and the matrix C, and C² = 2^N·I is the only rule that shortens one.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import sympy

from verify.auditing.algebra import Stuck


@cache
def index(place: int) -> Any:
    return sympy.Symbol(f"_a{place}", integer=True)


@dataclass(frozen=True)
class Word:
    """The sum of entry(a_0, …, a_k)·C[a_0, a_1]···C[a_(k-1), a_k] over the inner indices, where k is `links`.

    `square` is 2^N. If `vector` names one, the word is applied to it.
    """

    entry: Any
    links: int
    square: Any
    vector: str = ""

    def _moved(self, places: dict[int, int]) -> Any:
        return sympy.S(self.entry).xreplace({index(old): index(new) for old, new in places.items()})

    def _lengthened(self, links: int) -> Any:
        """The entry after C·C/2^N is put in before the last diagonal, as often as it takes."""
        if (links - self.links) % 2:
            raise Stuck("an odd and an even word in C cannot be compared")
        return self._moved({self.links: links}) / self.square ** ((links - self.links) // 2)

    def _shortened(self) -> Word:
        for place in range(1, self.links):
            if not self.entry.has(index(place)):
                entry = self._moved({later: later - 2 for later in range(place + 1, self.links + 1)})
                return replace(self, entry=entry * self.square, links=self.links - 2)._shortened()
        return self

    def __add__(self, other: Any) -> Word:
        if not isinstance(other, Word) or self.vector != other.vector:
            raise Stuck("a number, a vector and a matrix cannot be added to one another")
        links = max(self.links, other.links)
        return replace(self, entry=self._lengthened(links) + other._lengthened(links), links=links)

    __radd__ = __add__

    def __mul__(self, other: Any) -> Word:
        if not isinstance(other, Word):
            return replace(self, entry=self.entry * other)
        if self.vector:
            raise Stuck("a vector cannot be multiplied from the right")
        entry = self.entry * other._moved({place: place + self.links for place in range(other.links + 1)})
        return replace(other, entry=entry, links=self.links + other.links)._shortened()

    __rmul__ = __mul__  # only a number ever stands to the left

    def power(self, exponent: Any, raised: Callable[[Any, Any], Any]) -> Word:
        """`raised` takes a power of a number, and refuses to invert one that may be 0."""
        used = [place for place in range(self.links + 1) if self.entry.has(index(place))]
        if not self.vector and exponent.is_integer:
            if self.links == 0:
                return replace(self, entry=raised(self.entry, exponent))
            if self.links == 2 and used in ([], [1]):
                return replace(self, entry=raised(sympy.factor(self.entry * self.square), exponent) / self.square)
            if self.links == 1 and not used and exponent == -1:
                return replace(self, entry=raised(self.entry, exponent) / self.square)
            if exponent == 2:
                return self * self
        raise Stuck("this power of a matrix is beyond the algebra")
