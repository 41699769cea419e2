"""`Arithmetic` with operators, so that a formula reads as it does in the docs and chooses no rounding direction."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Union

from .arithmetic import Arithmetic, Bounds

Operand = Union["Range", Decimal, Fraction, int]
Maker = Callable[[Operand], "Range"]


class Range:
    """A real number known to lie between `lower` and `upper`.

    A comparison is true only if it is proved, so its negation proves nothing.
    """

    __slots__ = ("arithmetic", "bounds", "lower", "upper")

    def __init__(self, arithmetic: Arithmetic, bounds: Bounds) -> None:
        self.arithmetic, self.bounds = arithmetic, bounds
        self.lower, self.upper = bounds

    @staticmethod
    def maker(digits: int) -> Maker:
        """A function that encloses exact numbers to so many significant digits."""
        return Range(Arithmetic(digits), (Decimal(0), Decimal(0))).like

    @property
    def is_zero(self) -> bool:
        return not (self.lower or self.upper)

    def like(self, value: Operand) -> "Range":
        return value if isinstance(value, Range) else Range(self.arithmetic, self.arithmetic.enclose(value))

    def through(self, end: Operand) -> "Range":
        """For a number that is at least this one and at most the other."""
        return Range(self.arithmetic, (self.lower, self.like(end).upper))

    def least(self, other: Operand) -> "Range":
        """The smaller of two numbers."""
        other = self.like(other)
        return Range(self.arithmetic, (min(self.lower, other.lower), min(self.upper, other.upper)))

    def greatest(self, other: Operand) -> "Range":
        other = self.like(other)
        return Range(self.arithmetic, (max(self.lower, other.lower), max(self.upper, other.upper)))

    def meet(self, other: "Range") -> "Range":
        """For a number that lies in both ranges."""
        return self.greatest(other).through(self.least(other))

    def __add__(self, other: Operand) -> "Range":
        return Range(self.arithmetic, self.arithmetic.add(self.bounds, self.like(other).bounds))

    def __sub__(self, other: Operand) -> "Range":
        return Range(self.arithmetic, self.arithmetic.sub(self.bounds, self.like(other).bounds))

    def __mul__(self, other: Operand) -> "Range":
        return Range(self.arithmetic, self.arithmetic.mul(self.bounds, self.like(other).bounds))

    def __truediv__(self, other: Operand) -> "Range":
        return Range(self.arithmetic, self.arithmetic.div(self.bounds, self.like(other).bounds))

    __radd__, __rmul__ = __add__, __mul__

    def __rsub__(self, other: Operand) -> "Range":
        return self.like(other) - self

    def __rtruediv__(self, other: Operand) -> "Range":
        return self.like(other) / self

    def __pow__(self, exponent: int) -> "Range":
        return Range(self.arithmetic, self.arithmetic.power(self.bounds, exponent))

    def sqrt(self) -> "Range":
        return Range(self.arithmetic, self.arithmetic.sqrt(self.bounds))

    def exp(self) -> "Range":
        return Range(self.arithmetic, self.arithmetic.exp(self.bounds))

    def log(self) -> "Range":
        return Range(self.arithmetic, self.arithmetic.log(self.bounds))

    def __abs__(self) -> "Range":
        return Range(self.arithmetic, self.arithmetic.abs(self.bounds))

    def either_sign(self) -> "Range":
        """For a number whose size is at most this one."""
        return Range(self.arithmetic, (self.upper.copy_negate(), self.upper))

    def __lt__(self, other: Operand) -> bool:
        return self.upper < (other.lower if isinstance(other, Range) else other)

    def __le__(self, other: Operand) -> bool:
        return self.upper <= (other.lower if isinstance(other, Range) else other)

    def __gt__(self, other: Operand) -> bool:
        return self.lower > (other.upper if isinstance(other, Range) else other)

    def __ge__(self, other: Operand) -> bool:
        return self.lower >= (other.upper if isinstance(other, Range) else other)
