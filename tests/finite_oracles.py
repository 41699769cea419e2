"""Answers at finite N by routes that share nothing with the product: determinants in exact arithmetic, and mpmath."""

from dataclasses import dataclass
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cached_property

import mpmath
from hypothesis import strategies as st

DPS = 220


def fraction(text):
    top, _, bottom = text.partition("/")
    return Fraction(Decimal(top)) / Fraction(Decimal(bottom or 1))


def from_mpf(value):
    sign, mantissa, exponent, _ = value._mpf_
    return (-1) ** sign * Fraction(int(mantissa)) * Fraction(2) ** int(exponent)


def to_mpf(value):
    return mpmath.mpf(value.numerator) / value.denominator


@dataclass(frozen=True)
class Matrix:
    r: list
    f: list
    b: list

    @classmethod
    def kimura(cls, r, mu, mu_back=None):
        N, mu, mu_back = len(r) - 1, Fraction(mu), Fraction(mu_back or mu)
        return cls(
            [Fraction(v) for v in r], [mu * (N - i) / N for i in range(N + 1)], [mu_back * i / N for i in range(N + 1)]
        )

    def compare(self, value):
        """The exact sign of value - λ_N, from the leading principal minors of value·I - T."""
        before, minor = Fraction(0), Fraction(1)
        for i, r in enumerate(self.r):
            if minor <= 0:
                return -1
            beta = self.f[i - 1] * self.b[i] if i else 0
            before, minor = minor, (value - r + self.f[i] + self.b[i]) * minor - beta * before
        return (minor > 0) - (minor < 0)

    def holds_eigenvalue(self, lower, upper):
        return self.compare(lower) <= 0 <= self.compare(upper)

    @cached_property
    def equilibrium(self):
        """λ_N and p to about DPS digits: bisection on the minors, then the rows of T·p = λ·p from class 0."""
        with localcontext(prec=DPS):
            r, f, b = ([Decimal(v.numerator) / v.denominator for v in column] for column in (self.r, self.f, self.b))

            def rows(value):
                p = [Decimal(1)]
                for i in range(len(r)):
                    rest = (value - r[i] + f[i] + b[i]) * p[i] - (f[i - 1] * p[i - 1] if i else 0)
                    p.append(rest / b[i + 1] if i + 1 < len(r) else rest)
                return p

            low, high = min(r) - 1, max(r) + 1
            for _ in range(DPS * 10 // 3):
                middle = (low + high) / 2
                low, high = (low, middle) if min(rows(middle)) > 0 else (middle, high)
            p = rows(high)[:-1]
            return Fraction(high), [Fraction(v / sum(p)) for v in p]

    @cached_property
    def summaries(self):
        value, p = self.equilibrium
        mean = sum(i * v for i, v in enumerate(p))
        variance = sum((i - mean) ** 2 * v for i, v in enumerate(p))
        return {"mean_distance": mean, "distance_variance": variance, "mutation_load": max(self.r) - value}


def encloses(interval, value, digits):
    """Containment of an oracle's value, up to that value's own error, in an interval of the promised width."""
    error = abs(value) / 10 ** (digits + 25)
    return interval.lower - error <= value <= interval.upper + error and interval.width <= abs(value) / 10**digits


fitness_values = st.one_of(st.integers(-2, 3).map(Fraction), st.fractions(-5, 5, max_denominator=30))
rates = st.fractions(Fraction(1, 20), 5, max_denominator=20)
whole_lists = st.lists(fitness_values, min_size=2, max_size=12)
