"""Enclosures whose comparisons have three values, for stating predicates."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from math import isqrt
from typing import Any

from verify.errors import Undecided
from verify.model.numbers import exact

_ROOT_BITS = 600  # finer than any enclosure that `explore` asks for


class Truth(Enum):
    """Kleene's logic, with `& | ~ == !=`. As a bool UNKNOWN raises `Undecided`, so `and` and `if` are safe."""

    FALSE = -1
    UNKNOWN = 0
    TRUE = 1

    @classmethod
    def of(cls, value: Truth | bool) -> Truth:
        if isinstance(value, Truth):
            return value
        if not isinstance(value, bool):  # ~True and ~False are ints, and both would count as true
            raise TypeError(f"{type(value).__name__} is not a truth value; to negate a bool write `not`, not `~`")
        return cls.TRUE if value else cls.FALSE

    def __and__(self, other: Truth | bool) -> Truth:
        return Truth(min(self.value, Truth.of(other).value))

    def __or__(self, other: Truth | bool) -> Truth:
        return Truth(max(self.value, Truth.of(other).value))

    __rand__, __ror__ = __and__, __or__

    def __invert__(self) -> Truth:
        return Truth(-self.value)

    def __eq__(self, other: Truth | bool) -> Truth:  # type: ignore[override]
        return Truth(self.value * Truth.of(other).value)

    def __ne__(self, other: Truth | bool) -> Truth:  # type: ignore[override]
        return ~(self == other)

    __hash__ = Enum.__hash__

    def __bool__(self) -> bool:
        if self is Truth.UNKNOWN:
            raise Undecided("the enclosures are too wide to decide a comparison")
        return self is Truth.TRUE


@dataclass(frozen=True, eq=False)
class Enclosure:
    """One real number between exact ends. It has `+ - * /`, whole powers, `abs`, `sqrt()` and the six comparisons."""

    lower: Fraction
    upper: Fraction

    @classmethod
    def of(cls, value: Any) -> Enclosure:
        if isinstance(value, Enclosure):
            return value
        point = value if isinstance(value, Fraction) else exact(value, "a number in the predicate")
        return cls(point, point)

    def __add__(self, other: Any) -> Enclosure:
        term = Enclosure.of(other)
        return Enclosure(self.lower + term.lower, self.upper + term.upper)

    def __mul__(self, other: Any) -> Enclosure:
        factor = Enclosure.of(other)
        corners = [x * y for x in (self.lower, self.upper) for y in (factor.lower, factor.upper)]
        return Enclosure(min(corners), max(corners))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Enclosure:
        return Enclosure(-self.upper, -self.lower)

    def __sub__(self, other: Any) -> Enclosure:
        return self + -Enclosure.of(other)

    def __rsub__(self, other: Any) -> Enclosure:
        return Enclosure.of(other) - self

    def __truediv__(self, other: Any) -> Enclosure:
        divisor = Enclosure.of(other)
        if divisor.lower <= 0 <= divisor.upper:
            raise Undecided("a divisor may be zero")
        return self * Enclosure(1 / divisor.upper, 1 / divisor.lower)

    def __rtruediv__(self, other: Any) -> Enclosure:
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

    def __lt__(self, other: Any) -> Truth:
        bound = Enclosure.of(other)
        return Truth.TRUE if self.upper < bound.lower else Truth.FALSE if self.lower >= bound.upper else Truth.UNKNOWN

    def __gt__(self, other: Any) -> Truth:
        return Enclosure.of(other) < self

    def __le__(self, other: Any) -> Truth:
        return ~(self > Enclosure.of(other))

    def __ge__(self, other: Any) -> Truth:
        return ~(self < Enclosure.of(other))

    def __eq__(self, other: object) -> Truth:  # type: ignore[override]
        return (self <= other) & (self >= other)

    def __ne__(self, other: object) -> Truth:  # type: ignore[override]
        return ~(self == other)

    def __bool__(self) -> bool:
        return bool(self != 0)


def _root(value: Fraction, upward: bool) -> Fraction:
    square = (value.numerator * value.denominator) << (2 * _ROOT_BITS)
    root = isqrt(square)
    return Fraction(root + (upward and root * root < square), value.denominator << _ROOT_BITS)
