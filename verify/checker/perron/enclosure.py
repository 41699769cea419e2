"""The top eigenvalue and its eigenvector, from a positive vector (docs/perron.md, Theorems 1 and 2)."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from decimal import Context, Decimal, localcontext
from itertools import compress, repeat
from operator import add, mul, sub, truediv
from typing import Any

from .. import budget
from ..arithmetic import LOWER, UPPER, ZERO, Arithmetic
from ..columns import Column
from ..ranges import Range
from ..reading import fields, integer, items, numerals, require
from . import limits

Vector = list[Decimal]


def read_arithmetic(witness: Any, needs_vector: bool) -> Arithmetic:
    fields(witness, "the witness", ["digits", "vector"] + ["slack"] * needs_vector, ["absent"])
    return Arithmetic(integer(witness["digits"], "the witness's digits", 1, budget.DIGITS))


def charge(arithmetic: Arithmetic, operations: int) -> None:
    arithmetic.charge(limits.work(operations, arithmetic.digits) + 1)


def towards(arithmetic: Arithmetic, end: int) -> AbstractContextManager[Context]:
    """Inside, operators on decimals round towards that end."""
    return localcontext(arithmetic.down if end == LOWER else arithmetic.up)


def times(factor: Decimal, vector: Iterable[Decimal]) -> Iterator[Decimal]:
    return map(mul, repeat(factor), vector)


@dataclass(frozen=True)
class Matrix:
    """T = diag(`diagonal`) + A·diag(`weights`). Neither A nor the weights have a negative entry.

    `mutate(v, end)` is A·v for v ≥ 0. It takes that end of each rate, and only adds and multiplies.
    """

    arithmetic: Arithmetic
    diagonal: Column
    weights: Column | None
    mutate: Callable[[Vector, int], Vector]
    operations: int

    def inflow(self, vector: Vector, end: int) -> Vector:
        """A bound on A·diag(weights)·vector."""
        charge(self.arithmetic, self.operations + limits.PER_STATE * len(vector))
        with towards(self.arithmetic, end):
            return self.mutate(list(map(mul, self.weights[end], vector)) if self.weights else vector, end)

    def quotients(self, inflow: Vector, x: Vector, end: int) -> Vector:
        with towards(self.arithmetic, end):
            return list(map(add, self.diagonal[end], map(truediv, inflow, x)))


class Equilibrium:
    """`mean` holds the top eigenvalue. If the witness has a slack, the eigenvector is y·`blur`, entry by entry."""

    def __init__(self, matrix: Matrix, witness: dict[str, Any]) -> None:
        self.matrix, self.arithmetic, n = matrix, matrix.arithmetic, len(matrix.diagonal[0])
        x = _read_vector(witness["vector"], "the witness's vector", n)
        require(min(x) > ZERO, "the witness's vector must be positive")
        absent = items(witness.get("absent", []), "the absent states", n - 1)
        charge(self.arithmetic, 50 * len(absent))
        self.y, present = x.copy(), [True] * n
        for i in (integer(state, "an absent state", 0, n - 1) for state in absent):
            self.y[i], present[i] = ZERO, False

        least = min(compress(matrix.quotients(matrix.inflow(self.y, LOWER), x, LOWER), present))
        above = matrix.quotients(matrix.inflow(x, UPPER), x, UPPER)
        self.mean = Range(self.arithmetic, (least, max(above)))
        require(not matrix.weights or self.mean > 0, "the population is not shown to have offspring")
        self.is_unique = "slack" in witness
        if self.is_unique:
            if absent:
                for here, inflow, quotient in zip(present, matrix.inflow(self.y, UPPER), above, strict=True):
                    require(here or (inflow == ZERO and quotient < least), "an absent state is not shown to be empty")
            self.blur = self._blur(x, _read_vector(witness["slack"], "the witness's slack", n), present)

    def _blur(self, x: Vector, z: Vector, present: list[bool]) -> Range:
        require(min(z) >= ZERO, "the witness's slack must not be negative")
        inflow = self.matrix.inflow(z, UPPER)
        with towards(self.arithmetic, UPPER):
            growth = map(mul, map(sub, self.matrix.diagonal[UPPER], repeat(self.mean.lower)), z)
            excess = compress(map(add, growth, map(add, inflow, x)), present)
            require(sum(map(ZERO.__lt__, excess)) <= 1, "the slack does not show that the equilibrium is unique")
            error = (self.mean.upper - self.mean.lower) * max(map(truediv, z, x))
        blur = self.mean.like(error).either_sign() + 1
        require(blur > 0, "the witness's vector is too coarse for the frequencies")
        return blur

    def at(self, i: int) -> Range:
        return self.blur * self.y[i]

    def total(self, states: Sequence[int]) -> Range:
        """Σ weight·eigenvector over those states."""
        charge(self.arithmetic, 4 * len(states) + 100)
        ends, weights = [], self.matrix.weights
        for end in (LOWER, UPPER):
            with towards(self.arithmetic, end):
                terms = map(self.y.__getitem__, states)
                ends.append(sum(map(mul, map(weights[end].__getitem__, states), terms) if weights else terms, ZERO))
        return self.blur * Range(self.arithmetic, (ends[LOWER], ends[UPPER]))

    def totals(self, groups: Iterable[int]) -> dict[int, Range]:
        """The same for each group, given each state's."""
        members = defaultdict(list)
        for i, group in enumerate(groups):
            members[group].append(i)
        return {group: self.total(states) for group, states in members.items()}

    def mass(self) -> Range:
        """Σ eigenvector, over the states that have no row too: in Eigen's model that is Σ weight·eigenvector/λ."""
        total = self.total(range(len(self.y)))
        return total / self.mean if self.matrix.weights else total


def _read_vector(value: Any, what: str, size: int) -> Vector:
    texts = numerals(items(value, what, size, least=size), f"an entry of {what}")
    require("/" not in "".join(texts), f"the entries of {what} must be decimals")
    return list(map(Decimal, texts))
