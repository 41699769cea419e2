"""What the search needs of a matrix T = diag(d) + A, where A has no negative entry and a diagonal of zeros."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from verify.perron.arrays import Decimals, Floats, Mask
from verify.perron.krylov import Operator, solve

Solver = Callable[[Floats, float], Floats]  # from the right side, and the residual allowed in each entry


@dataclass(frozen=True)
class Scaled:
    """A, seen from a vector x ≥ 0. No entry of P exceeds 1, so doubles serve however small x gets."""

    inflow: Floats  # log A·x
    average: Operator  # P, with P_ij = A_ij·x_j/(A·x)_i

    def solver(self, weights: Floats) -> Solver:
        """For v - weights·P·v = right."""
        return lambda right, tolerance: solve(lambda v: v - weights * self.average(v), right, tolerance)


class Flow(ABC):
    """A in doubles. Vectors that are not signed are given as logarithms."""

    @abstractmethod
    def scaled(self, x: Floats) -> Scaled: ...

    def relax(self, x: Floats, source: Floats, outflow: Floats, free: Mask) -> Floats:
        """One step towards x = source + A·x/outflow, on the free states."""
        return np.where(free, np.logaddexp(source, self.scaled(x).inflow - outflow), x)


@dataclass(frozen=True)
class Matrix:
    """The decimals have the precision at which the matrix was built."""

    diagonal: Decimals
    times: Callable[[Decimals], Decimals]  # A
    flows: Callable[[], tuple[Flow, Flow]]  # A, and the matrix of √(A_ij·A_ji), which gives T the same top eigenvalue
