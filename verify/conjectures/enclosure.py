"""Enclosures with arithmetic, whose comparisons have three values, for stating predicates."""

from __future__ import annotations

from fractions import Fraction
from math import isqrt
from typing import Any

from verify.errors import Undecided
from verify.numerics.exact import Number
from verify.numerics.interval import Ends
from verify.numerics.truth import Truth

_ROOT_BITS = 600  # finer than any enclosure that `explore` asks for


class Enclosure(Ends):
    """It has `+ - * /`, whole powers, `abs`, `sqrt()` and the six comparisons."""

    def __add__(self, other: Ends | Number) -> Enclosure:
        term = Enclosure.of(other)
        return Enclosure(self.lower + term.lower, self.upper + term.upper)

    def __mul__(self, other: Ends | Number) -> Enclosure:
        factor = Enclosure.of(other)
        corners = [x * y for x in (self.lower, self.upper) for y in (factor.lower, factor.upper)]
        return Enclosure(min(corners), max(corners))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Enclosure:
        return Enclosure(-self.upper, -self.lower)

    def __sub__(self, other: Ends | Number) -> Enclosure:
        return self + -Enclosure.of(other)

    def __rsub__(self, other: Ends | Number) -> Enclosure:
        return Enclosure.of(other) - self

    def __truediv__(self, other: Ends | Number) -> Enclosure:
        divisor = Enclosure.of(other)
        if divisor.lower <= 0 <= divisor.upper:
            raise Undecided("a divisor may be zero")
        return self * Enclosure(1 / divisor.upper, 1 / divisor.lower)

    def __rtruediv__(self, other: Ends | Number) -> Enclosure:
        return Enclosure.of(other) / self

    def __abs__(self) -> Enclosure:
        return Enclosure(max(self.lower, -self.upper, Fraction(0)), max(-self.lower, self.upper))

    def __pow__(self, exponent: int) -> Enclosure:
        if not isinstance(exponent, int):
            raise TypeError("an enclosure's exponent must be an int; sqrt() gives the square root")
        if exponent < 0:
            return 1 / self**-exponent
        base = self if exponent % 2 else abs(self)
        return Enclosure(base.lower**exponent, base.upper**exponent)

    def sqrt(self) -> Enclosure:
        if self.lower < 0:
            raise Undecided("a square root's argument may be negative")
        return Enclosure(_root(self.lower, upward=False), _root(self.upper, upward=True))

    def __lt__(self, other: Ends | Number) -> Truth:
        return self._below(other)

    def __gt__(self, other: Ends | Number) -> Truth:
        return self._above(other)

    def __le__(self, other: Ends | Number) -> Truth:
        return ~self._above(other)

    def __ge__(self, other: Ends | Number) -> Truth:
        return ~self._below(other)

    def __eq__(self, other: Any) -> Truth:  # type: ignore[override]
        return self._equal(other)

    def __ne__(self, other: Any) -> Truth:  # type: ignore[override]
        return ~self._equal(other)

    def __repr__(self) -> str:
        return f"Enclosure(lower={self.lower!r}, upper={self.upper!r})"

    def __bool__(self) -> bool:
        return bool(self != 0)


def _root(value: Fraction, upward: bool) -> Fraction:
    square = (value.numerator * value.denominator) << (2 * _ROOT_BITS)
    root = isqrt(square)
    return Fraction(root + (upward and root * root < square), value.denominator << _ROOT_BITS)
