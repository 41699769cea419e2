"""The model at one sequence length N: the fitness r_i and the rates f_i (to class i+1) and b_i (to class i-1)."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from .. import budget
from ..arithmetic import Arithmetic
from ..columns import Column, progression, read_column
from ..landscapes import Lethal, abridge, read_landscape
from ..ranges import Range
from ..reading import Exact, fields, integer, items, number, numerals, rational, require
from ..taylor import Taylor

RIGHT, LEFT = 1, -1
SIDES = LEFT, RIGHT
_TABLES = {RIGHT: "forward", LEFT: "backward"}


class Chain:
    """The classes are 0..N. That is the sequence's `length`, unless the chain is folded."""

    def __init__(self, model: Any, digits: int) -> None:
        self.tabulated = isinstance(model, dict) and "forward" in model
        fields(model, "the model", ["landscape", "N", *(_TABLES.values() if self.tabulated else ["mu", "mu_back"])])
        self.N = self.length = integer(model["N"], "N", 1, budget.SEQUENCE_LENGTH)
        self.landscape = read_landscape(model["landscape"])
        self.landscape.require_length(self.N)
        self.arithmetic = Arithmetic(digits)
        self._model = model
        self._blocks = 0
        self.has_lethal = self.is_reducible = isinstance(self.landscape, Lethal)
        if self.tabulated:
            for name, end in (("forward", self.N), ("backward", 0)):
                rates = items(model[name], f"the {name} rates", budget.LISTED)
                require(len(rates) == self.N + 1, f"there must be N + 1 {name} rates")
                tops = [number(rate.partition("/")[0], "a rate") for rate in numerals(rates, f"a {name} rate")]
                require(tops[end] == 0 == min(tops), f"{name} rates must be 0 at class {end}, and nowhere negative")
                self.is_reducible |= sum(not top for top in tops) > 1
        else:
            self.mu, self.mu_back = rational(model["mu"], "mu"), rational(model["mu_back"], "mu_back")
            require(self.mu >= 0 and self.mu_back >= 0, "the mutation rates must not be negative")
            self.is_reducible |= self.mu * self.mu_back == 0
            self._per_site = {RIGHT: self.enclose(self.mu / self.N), LEFT: self.enclose(self.mu_back / self.N)}
        self.per_site = not (self.tabulated or self.is_reducible)  # which folding, wells and most closures need

    def describe(self) -> str:
        if self.tabulated:
            rates = ", ".join(f"{name} rates ({abridge(self._model[name])})" for name in _TABLES.values())
        else:
            rates = f"mu = {self._model['mu']}" + f", mu_back = {self._model['mu_back']}" * (self.mu != self.mu_back)
        return f"{self.landscape.describe()}, with N = {self.length} and {rates}"

    def members(self, i: int) -> set[int]:
        """The model's classes that share class i equally."""
        return {i}

    def enclose(self, value: Exact | int) -> Range:
        return Range(self.arithmetic, self.arithmetic.enclose(value))

    def charge(self, classes: int) -> None:
        self.arithmetic.charge(budget.work(classes, self.arithmetic.digits, self.landscape.expression))

    def fitness(self, classes: range) -> Column:
        self.charge(len(classes))
        return self.landscape.values(classes, self.length, self.arithmetic)

    def fitness_at(self, i: int) -> Range:
        (lower,), (upper,) = self.fitness(range(i, i + 1))
        return Range(self.arithmetic, (lower, upper))

    def span(self, first: int, last: int) -> Range | None:
        """A range for all of r_first..r_last, or None if a formula is not known to be defined on the whole block."""
        self.charge(1)
        try:
            return Range(self.arithmetic, self.landscape.span(first, last, self.length, self.arithmetic))
        except ArithmeticError:
            return None

    def rate(self, i: int, direction: int) -> Range:
        """f_i for RIGHT, and b_i for LEFT."""
        if self.tabulated:
            return Range(self.arithmetic, self.arithmetic.read(self._model[_TABLES[direction]][i]))
        return self._per_site[direction] * (self.length - i if direction == RIGHT else i)

    def rates(self, classes: range, direction: int) -> Column:
        if self.tabulated:
            return read_column(self._model[_TABLES[direction]][classes.start : classes.stop], self.arithmetic)
        # Add up from the smallest rate, so that nothing cancels. Forward rates fall, so that is the last class's.
        least = self.rate(classes[-1] if direction == RIGHT else classes[0], direction)
        lower, upper = progression(least.bounds, self._per_site[direction].bounds, len(classes), self.arithmetic)
        return (lower[::-1], upper[::-1]) if direction == RIGHT else (lower, upper)

    def coupling(self, i: Taylor) -> Taylor:
        """β_i = f_i·b_(i+1). This and the next three methods are for the rates mu and mu_back."""
        return (i - self.N) * (i + 1) * (0 - self._per_site[RIGHT] * self._per_site[LEFT])

    def outflow(self, i: Taylor) -> Taylor:
        """f_i + b_i."""
        return i * ((self.mu_back - self.mu) / self.N) + self.mu if self.mu != self.mu_back else i.like(self.mu)

    def greatest_coupling(self, first: int, last: int) -> Range:
        """Of any bond that these classes have. β_j is concave, with its top at (N - 1)/2."""
        j = min(max((self.N - 1) // 2, first - 1), last)
        return self.rate(j, RIGHT) * self.rate(j + 1, LEFT)

    def least_outflow(self, first: int, last: int) -> Range:
        j = last if self.mu >= self.mu_back else first
        return self.rate(j, RIGHT) + self.rate(j, LEFT)

    def blocks(self, first: int, last: int, holds: Callable[[int, int, Decimal], bool], failure: str) -> None:
        """Cover first..last with blocks on which `holds(first, last, upper bound on r)`, halving those that fail."""
        waiting = [(first, last)]
        while waiting:
            first, last = waiting.pop()
            self._blocks += 1
            require(self._blocks <= budget.BLOCKS, f"the witness needs more than the limit of {budget.BLOCKS:,} blocks")
            if not ((span := self.span(first, last)) and holds(first, last, span.upper)):
                require(first < last, f"{failure} at class {first}")
                waiting += [((first + last) // 2 + 1, last), (first, (first + last) // 2)]
