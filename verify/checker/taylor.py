"""Taylor models: a function of t on [-1, 1] that stays within `error` of a polynomial (docs/method.md, section 5)."""

from collections.abc import Callable
from decimal import Decimal, localcontext
from itertools import accumulate, zip_longest
from operator import mul, sub
from typing import Union

from . import budget
from .arithmetic import ONE, ZERO, Arithmetic, Undefined
from .ranges import Operand, Range

Term = Union["Taylor", Operand]


class Taylor:
    """Products are cut at `degree`, and what is cut off joins the error. Sizes and errors are always rounded up."""

    def __init__(self, arithmetic: Arithmetic, degree: int, coefficients: list[Decimal], error: Decimal = ZERO) -> None:
        self.arithmetic, self.degree, self.coefficients, self.error = arithmetic, degree, coefficients, error

    @staticmethod
    def line(start: Range, end: Range, degree: int) -> "Taylor":
        """From `start` at t = -1 to `end` at t = 1."""
        return Taylor(start.arithmetic, degree, [ZERO, ONE]) * ((end - start) / 2) + (end + start) / 2

    def like(self, value: Term) -> "Taylor":
        """Any function whose values all lie in a range is near a constant."""
        if isinstance(value, Taylor):
            return value
        lower, upper = value.bounds if isinstance(value, Range) else self.arithmetic.enclose(value)
        with localcontext(self.arithmetic.up):
            middle = (lower + upper) / 2
            return self.polynomial([middle], max(upper - middle, middle - lower))

    def polynomial(self, coefficients: list[Decimal], error: Decimal = ZERO) -> "Taylor":
        return Taylor(self.arithmetic, self.degree, coefficients, error)

    def _rounded(self, compute: Callable[[], list[Decimal]], *errors: Decimal) -> "Taylor":
        """For coefficients that rise with every rounding in `compute`, as sums of products of exact numbers do."""
        with localcontext(self.arithmetic.down):
            lower = compute()
        with localcontext(self.arithmetic.up):
            return self.polynomial(lower, sum(map(sub, compute(), lower), sum(errors, ZERO)))

    def _around_zero(self, *sizes: Decimal) -> Range:
        """For a sum of terms of at most these sizes."""
        with localcontext(self.arithmetic.up):
            size = sum(map(abs, sizes), ZERO)
        return Range(self.arithmetic, (size.copy_negate(), size))

    def range(self) -> Range:
        return self._around_zero(self.error, *self.coefficients[1:]) + self.coefficients[0]

    def at(self, t: Range) -> Range:
        """The values on a part of [-1, 1]."""
        total = t.like(0)
        for coefficient in reversed(self.coefficients):
            total = total * t + coefficient
        return total + self._around_zero(self.error)

    def cut(self, degree: int) -> "Taylor":
        error = self._around_zero(self.error, *self.coefficients[degree + 1 :]).upper
        return Taylor(self.arithmetic, degree, self.coefficients[: degree + 1], error)

    def shifted(self, step: Range) -> "Taylor":
        """The polynomial alone, at t + step. The step is positive."""

        def compute() -> list[Decimal]:
            c = list(self.coefficients)
            for done in range(len(c)):
                for k in range(len(c) - 2, done - 1, -1):
                    c[k] += step.lower * c[k + 1]
            return c

        slope = self._around_zero(*self.coefficients) * len(self.coefficients) * (1 + step) ** len(self.coefficients)
        return self._rounded(compute)._off_by(slope * (step - step.lower))

    def __add__(self, term: Term) -> "Taylor":
        other = self.like(term)
        pairs = list(zip_longest(self.coefficients, other.coefficients, fillvalue=ZERO))
        return self._rounded(lambda: [a + b for a, b in pairs], self.error, other.error)

    def __neg__(self) -> "Taylor":
        return self.polynomial([c.copy_negate() for c in self.coefficients], self.error)

    def __sub__(self, term: Term) -> "Taylor":
        return self + -self.like(term)

    def __mul__(self, term: Term) -> "Taylor":
        other = self.like(term)
        a, b, kept = self.coefficients, other.coefficients, self.degree + 1
        self.arithmetic.charge(budget.work(1 + len(a) * len(b) // 4, self.arithmetic.digits))
        with localcontext(self.arithmetic.up):
            tails = list(accumulate(map(abs, reversed(b))))[::-1]  # the sizes of b's terms from each degree on
            dropped = [abs(c) * tails[max(0, kept - k)] for k, c in enumerate(a) if kept - k < len(b)]
            error = self.error * (tails[0] + other.error) + other.error * sum(map(abs, a))
        degrees = range(min(kept, len(a) + len(b) - 1))
        return self._rounded(lambda: [_convolved(a, b, k) for k in degrees], error, *dropped)

    def __pow__(self, n: int) -> "Taylor":
        if n <= 1:
            return self if n == 1 else self.like(1) / self**-n if n else self.like(1)
        half = self ** (n // 2)
        return half * half * self if n % 2 else half * half

    # A quotient, root or exponential is guessed by the usual recurrence, and its defect then bounds its error.

    def _guess(self, first: Decimal, following: Callable[[list[Decimal], int], Decimal]) -> "Taylor":
        """`following` gives a coefficient from those before it, which it sees with a 0 in the new one's place."""
        found = [first]
        with localcontext(self.arithmetic.down):
            for k in range(1, self.degree + 1):
                found.append(following([*found, ZERO], k))
        return self.polynomial(found)

    def _off_by(self, difference: Range) -> "Taylor":
        return self.polynomial(self.coefficients, (abs(difference) + self.error).upper)

    def __truediv__(self, term: Term) -> "Taylor":
        other = self.like(term)
        divisor, a, b = other.range(), self.coefficients + [ZERO] * self.degree, other.coefficients
        if len(b) == 1:
            return self * (1 / divisor)
        guess = self._guess((a[0] / divisor.like(b[0])).lower, lambda q, k: (a[k] - _convolved(q, b, k)) / b[0])
        return guess._off_by((self - guess * other).range() / divisor)

    def sqrt(self) -> "Taylor":
        if not (whole := self.range()) > 0:
            raise Undefined("the square root of a number that is not positive")
        a, root = self.coefficients + [ZERO] * self.degree, whole.like(self.coefficients[0]).sqrt().lower
        guess = self._guess(root, lambda s, k: (a[k] - _convolved(s, s, k)) / (2 * root))
        return guess._off_by((self - guess * guess).range() / (whole.sqrt() + guess.range()))

    def exp(self) -> "Taylor":
        """With p the polynomial less its constant, and E the guess, (E·e^-p)' = (E' - p'·E)·e^-p."""
        slope, growth = self._slope(), self._around_zero(*self.coefficients[1:]).exp()
        guess = self._guess(ONE, lambda e, k: _convolved(e, slope.coefficients, k - 1) / k)
        defect = (guess._slope() - slope * guess).range()
        return guess._off_by(defect * growth**2) * (self._around_zero(self.error) + self.coefficients[0]).exp()

    def log(self) -> "Taylor":
        """With p the polynomial and L the guess, (log p - L)' = p'/p - L'."""
        polynomial = self.polynomial(self.coefficients)
        slope = self._slope() / polynomial
        quotients = slope.coefficients + [ZERO] * self.degree
        guess = self._guess(ZERO, lambda _, k: quotients[k - 1] / k)
        rest = (1 + self._around_zero(self.error) / polynomial.range()) * self.coefficients[0]
        if not self.range() > 0:
            raise Undefined("the logarithm of a number that is not positive")
        return guess._off_by((slope - guess._slope()).range()) + rest.log()

    def _slope(self) -> "Taylor":
        """Of the polynomial alone."""
        return self._rounded(lambda: [k * c for k, c in enumerate(self.coefficients)][1:] or [ZERO])

    def greatest(self, other: "Taylor") -> "Taylor":
        lead = (other - self).range()
        return other if lead >= 0 else self + lead.greatest(0)


def _convolved(a: list[Decimal], b: list[Decimal], k: int) -> Decimal:
    """The coefficient of t^k in a product."""
    start = max(0, k - len(b) + 1)
    return sum(map(mul, a[start : k + 1], b[k - start :: -1]), ZERO)
