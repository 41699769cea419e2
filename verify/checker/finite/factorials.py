"""log n! for n of any size, by Stirling's series."""

from fractions import Fraction
from math import factorial

from .. import budget
from ..ranges import Range


class Factorials:
    def __init__(self, one: Range) -> None:
        self.one, digits = one, one.arithmetic.digits
        self.anchor, terms = 4 * digits + 20, digits // 4 + 2
        self._cost = budget.work(terms + digits, digits)
        one.arithmetic.charge(self._cost * terms)
        tangent = [factorial(k) for k in range(terms)]  # becomes the tangent numbers 1, 2, 16, 272, ...
        for k in range(1, terms):
            for j in range(k, terms):
                tangent[j] = (j - k) * tangent[j - 1] + (j - k + 2) * tangent[j]
        # B_2k/(2k·(2k - 1)), in terms of them.
        self._terms = [
            one * Fraction((-1) ** (k - 1) * number, (2 * k - 1) * 4**k * (4**k - 1))
            for k, number in enumerate(tangent, 1)
        ]
        self._constant = self.log(self.anchor) - self._series(self.anchor)  # log √(2π)

    def log(self, n: int) -> Range:
        self.one.arithmetic.charge(self._cost)
        return (self.one * factorial(n)).log() if n <= self.anchor else self._series(n) + self._constant

    def _series(self, n: int) -> Range:
        """The error is smaller than the first term left out."""
        z = self.one * n
        total = abs(self._terms[-1]).either_sign()
        for term in reversed(self._terms[:-1]):
            total = total / z**2 + term
        return (z + Fraction(1, 2)) * z.log() - z + total / z
