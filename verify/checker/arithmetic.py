"""Interval arithmetic on pairs of decimals, rounded outwards."""

from collections.abc import Iterable
from decimal import (
    MAX_EMAX,
    MIN_EMIN,
    ROUND_CEILING,
    ROUND_FLOOR,
    Context,
    Decimal,
    DivisionByZero,
    InvalidOperation,
    Overflow,
)
from fractions import Fraction

from . import budget
from .reading import require

Bounds = tuple[Decimal, Decimal]
LOWER, UPPER = 0, 1  # the ends of bounds
ZERO, ONE = Decimal(0), Decimal(1)


class Undefined(ArithmeticError):
    """An argument is not known to lie in the operation's domain."""


def bits(values: Iterable[Fraction]) -> int:
    """The total size of some fractions."""
    return sum(max(value.numerator.bit_length(), value.denominator.bit_length()) for value in values)


class Arithmetic:
    """Every method returns bounds that hold for all values within the bounds it is given."""

    def __init__(self, digits: int) -> None:
        self.digits = digits
        self.down, self.up = (
            Context(digits, rounding, MIN_EMIN, MAX_EMAX, clamp=0, traps=[InvalidOperation, DivisionByZero, Overflow])
            for rounding in (ROUND_FLOOR, ROUND_CEILING)
        )
        self.hair = Decimal(f"1e{min(0, 4 - digits)}")  # a width that is mere rounding
        self._work = 0

    def charge(self, work: int) -> None:
        """Count work before it is done, so that a short file cannot keep the checker busy for hours."""
        self._work += work
        require(self._work <= budget.WORK, "the witness needs more work than the checker's limit")

    def enclose(self, value: Decimal | Fraction | int) -> Bounds:
        if isinstance(value, Fraction):
            self.charge(budget.exact_work(bits([value])))
            top, bottom = map(Decimal, value.as_integer_ratio())
            return self.down.divide(top, bottom), self.up.divide(top, bottom)
        return self.down.plus(value), self.up.plus(value)

    def read(self, numeral: str) -> Bounds:
        numerator, _, denominator = numeral.partition("/")
        top, bottom = Decimal(numerator), Decimal(denominator or 1)
        return self.down.divide(top, bottom), self.up.divide(top, bottom)

    def add(self, a: Bounds, b: Bounds) -> Bounds:
        return self.down.add(a[0], b[0]), self.up.add(a[1], b[1])

    def sub(self, a: Bounds, b: Bounds) -> Bounds:
        return self.down.subtract(a[0], b[1]), self.up.subtract(a[1], b[0])

    def neg(self, a: Bounds) -> Bounds:
        return a[1].copy_negate(), a[0].copy_negate()

    def abs(self, a: Bounds) -> Bounds:
        if a[0] >= ZERO:
            return a
        return self.neg(a) if a[1] <= ZERO else (ZERO, max(a[0].copy_negate(), a[1]))

    def mul(self, a: Bounds, b: Bounds) -> Bounds:
        if b[0] >= ZERO:
            lower = self.down.multiply(a[0], b[0 if a[0] >= ZERO else 1])
            return lower, self.up.multiply(a[1], b[1 if a[1] >= ZERO else 0])
        return min(self.down.multiply(x, y) for x in a for y in b), max(self.up.multiply(x, y) for x in a for y in b)

    def div(self, a: Bounds, b: Bounds) -> Bounds:
        if b[1] < ZERO:
            a, b = self.neg(a), self.neg(b)
        if b[0] <= ZERO:
            raise Undefined("division by zero")
        return self.down.divide(a[0], b[1 if a[0] >= ZERO else 0]), self.up.divide(a[1], b[0 if a[1] >= ZERO else 1])

    def power(self, a: Bounds, n: int) -> Bounds:
        if n <= 0:
            return self.div((ONE, ONE), self.power(a, -n)) if n else (ONE, ONE)
        if n % 2 and a[0] < ZERO < a[1]:  # an odd power rises, so each end has its own
            return self.power((a[0], ZERO), n)[0], self.power((ZERO, a[1]), n)[1]
        if n >= 2**32:  # shorter ones are in the formula's charge
            self.charge(budget.work(n.bit_length(), self.digits))
        result = a
        for bit in bin(n)[3:]:
            size = self.abs(result)
            result = self.mul(size, size)
            if bit == "1":
                result = self.mul(result, a)
        return result

    # `decimal` rounds sqrt, ln and exp correctly to nearest, so an inexact result's neighbours are bounds.

    def sqrt(self, a: Bounds) -> Bounds:
        if a[0] < ZERO:
            raise Undefined("the square root of a negative number")
        lower, upper = self.down.sqrt(a[0]), self.up.sqrt(a[1])
        return (
            lower if self.up.multiply(lower, lower) <= a[0] else self.down.next_minus(lower),
            upper if self.down.multiply(upper, upper) >= a[1] else self.up.next_plus(upper),
        )

    def log(self, a: Bounds) -> Bounds:
        if a[0] <= ZERO:
            raise Undefined("the logarithm of a number that is not positive")
        return (
            ZERO if a[0] == ONE else self.down.next_minus(self.down.ln(a[0])),
            ZERO if a[1] == ONE else self.up.next_plus(self.up.ln(a[1])),
        )

    def exp(self, a: Bounds) -> Bounds:
        nearest, width = self.down.exp(a[0]), self.up.subtract(a[1], a[0])
        lower = max(ZERO, self.down.next_minus(nearest)) if a[0] else ONE
        if not a[1]:
            return lower, ONE
        if width > self.hair:
            return lower, self.up.next_plus(self.up.exp(a[1]))
        return lower, self.up.multiply(self.up.next_plus(nearest), self.up.fma(2, width, ONE))  # e^w ≤ 1 + 2w on [0, 1]
