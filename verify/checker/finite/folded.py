"""A mirror-symmetric model as a chain of half the length, in which class i stands for i and N - i together."""

from typing import Any

from ..columns import Column
from ..ranges import Range
from ..reading import require
from .chain import RIGHT, Chain


class Folded(Chain):
    def __init__(self, model: Any, digits: int) -> None:
        super().__init__(model, digits)
        require(self.per_site and self.mu == self.mu_back and self.N > 1, "folding needs mu = mu_back, and N > 1")
        require(self.landscape.is_symmetric(self.N), "the landscape is not shown to have r_i = r_(N-i)")
        self.blocks(self.N // 2, self.N, lambda *_: True, "the fitness is not shown to exist")
        self.N, self.per_site = self.length // 2, False

    def members(self, i: int) -> set[int]:
        return {i, self.length - i}

    def rate(self, i: int, direction: int) -> Range:
        """Nothing goes beyond the last class. If it is the centre itself, then both of its ways lead back."""
        if i < self.N:
            return super().rate(i, direction)
        return super().rate(i, direction) * (0 if direction == RIGHT else 2 - self.length % 2)

    def rates(self, classes: range, direction: int) -> Column:
        if classes[-1] < self.N:
            return super().rates(classes, direction)
        lower, upper = super().rates(classes[:-1], direction) if classes[:-1] else ([], [])
        last = self.rate(self.N, direction)
        return [*lower, last.lower], [*upper, last.upper]
