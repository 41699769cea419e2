"""The appendix's matrices for every N at once.

Each is a diagonal matrix diag(f(0), ..., f(N)) with or without the matrix C on either side, and C² = 2^N·I is the
only rule that is needed to multiply them.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import sympy

from verify.auditing.symbols import N, a


@dataclass(frozen=True)
class Spectral:
    """C^before · diag(entry for a = 0..N) · C^after. A multiple of I or of C is kept with `after` false."""

    entry: Any
    before: bool = False
    after: bool = False

    @property
    def _scalar(self) -> bool:
        return not sympy.sympify(self.entry).has(a)

    def _tidy(self) -> Spectral:
        if self._scalar and self.after:
            return Spectral(self.entry * 2**N) if self.before else Spectral(self.entry, before=True)
        return self

    def beside(self, other: Spectral) -> tuple[Any, Any]:
        """The diagonals of two matrices that have C on the same sides, and so are equal just when those are."""
        first, second = self._shaped_like(other), other._shaped_like(self)
        if (first.before, first.after) != (second.before, second.after):
            return sympy.nan, sympy.nan
        return sympy.sympify(first.entry), sympy.sympify(second.entry)

    def _shaped_like(self, other: Spectral) -> Spectral:
        if self._scalar and not self.before and other.before and other.after:
            return Spectral(self.entry / 2**N, True, True)
        return self

    def __add__(self, other: Spectral) -> Spectral:
        return replace(self._shaped_like(other), entry=sympy.factor(sum(self.beside(other))))._tidy()

    def __neg__(self) -> Spectral:
        return self * -1

    def __sub__(self, other: Spectral) -> Spectral:
        return self + -other

    def __mul__(self, other: Any) -> Spectral:
        if not isinstance(other, Spectral):
            return replace(self, entry=self.entry * other)
        entry = self.entry * other.entry
        if self.after == other.before:
            return Spectral(entry * 2**N if self.after else entry, self.before, other.after)._tidy()
        # One C stands between the diagonals, and moves outwards past whichever is a scalar.
        if self._scalar:
            return Spectral(entry * 2**N if self.before else entry, not self.before, other.after)._tidy()
        return Spectral(entry if other._scalar else sympy.nan, self.before, True)

    def __rmul__(self, factor: Any) -> Spectral:
        return self.__mul__(factor)

    def __truediv__(self, divisor: Any) -> Spectral:
        return self.__mul__(1 / divisor)

    def __pow__(self, power: Any) -> Spectral:
        if power == -1:
            return Spectral(1 / (self.entry * 2 ** (N * (self.before + self.after))), self.after, self.before)._tidy()
        if self.before != self.after:
            return Spectral(sympy.nan)
        scale = 2**N if self.before else 1
        return replace(self, entry=sympy.factor(self.entry * scale) ** power / scale)
