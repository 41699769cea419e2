"""The model at one sequence length N: the fitness r_i and the rates f_i (to class i+1) and b_i (to class i-1)."""

from collections.abc import Callable
from decimal import Decimal
from itertools import accumulate, repeat
from typing import Any

from . import limits
from .arithmetic import Arithmetic, Bounds
from .landscapes import CentralPeak, Column, Formula, Listed, Periodic, abridge, column, read_landscape
from .reading import fields, integer, items, number, numerals, rational, require

RIGHT, LEFT = 1, -1


class Chain:
    def __init__(self, model: Any, digits: int) -> None:
        self.tabulated = isinstance(model, dict) and "forward" in model
        fields(
            model, "the model", ["landscape", "N", *(["forward", "backward"] if self.tabulated else ["mu", "mu_back"])]
        )
        self.N = integer(model["N"], "N", 1, limits.SEQUENCE_LENGTH)
        self.landscape = read_landscape(model["landscape"])
        self.arithmetic = Arithmetic(digits)
        self._model = model
        self._blocks = 0
        if isinstance(self.landscape, Listed):
            require(len(self.landscape.texts) == self.N + 1, "the landscape must list N + 1 values")
        if isinstance(self.landscape, CentralPeak):
            require(self.N % 2 == 0, "the central peak needs an even N")
        if self.tabulated:
            for name, end in (("forward", self.N), ("backward", 0)):
                rates = items(model[name], f"the {name} rates", limits.LISTED)
                require(len(rates) == self.N + 1, f"there must be N + 1 {name} rates")
                for i, rate in enumerate(numerals(rates, f"a {name} rate")):
                    value = number(rate.partition("/")[0], "a rate")
                    require(
                        value == 0 if i == end else value > 0, f"{name} rates must be 0 at class {end}, else positive"
                    )
        else:
            self.mu, self.mu_back = rational(model["mu"], "mu"), rational(model["mu_back"], "mu_back")
            require(self.mu > 0 and self.mu_back > 0, "the mutation rates must be positive")
            self._unit = {RIGHT: self.arithmetic.enclose(self.mu / self.N)}
            self._unit[LEFT] = self.arithmetic.enclose(self.mu_back / self.N)

    def describe(self) -> str:
        if self.tabulated:
            rates = ", ".join(f"{name} rates ({abridge(self._model[name])})" for name in ("forward", "backward"))
        else:
            rates = f"mu = {self._model['mu']}" + f", mu_back = {self._model['mu_back']}" * (self.mu != self.mu_back)
        return f"{self.landscape.describe()}, with N = {self.N} and {rates}"

    def charge(self, classes: int) -> None:
        formula = self.landscape.text if isinstance(self.landscape, Formula) else ""
        self.arithmetic.charge(limits.work(classes, self.arithmetic.digits, formula))

    def fitness(self, classes: range) -> Column:
        self.charge(len(classes))
        return self.landscape.values(classes, self.N, self.arithmetic)

    def span(self, first: int, last: int) -> Bounds | None:
        """Bounds on all of r_first..r_last, or None if a formula is not known to be defined on the whole block."""
        if isinstance(self.landscape, Periodic):
            self.charge(min(last - first + 1, max(0, len(self.landscape.head) - first) + len(self.landscape.period)))
        else:
            self.charge(last - first + 1 if isinstance(self.landscape, Listed) else 1)
        try:
            return self.landscape.span(first, last, self.N, self.arithmetic)
        except ArithmeticError:
            return None

    def rate(self, i: int, direction: int) -> Bounds:
        """Bounds on f_i for RIGHT, and on b_i for LEFT."""
        if self.tabulated:
            return self.arithmetic.read(self._model["forward" if direction == RIGHT else "backward"][i])
        return self.arithmetic.mul(
            self._unit[direction], self.arithmetic.enclose(self.N - i if direction == RIGHT else i)
        )

    def rates(self, classes: range, direction: int) -> Column:
        if self.tabulated:
            texts = self._model["forward" if direction == RIGHT else "backward"]
            return column(texts[classes.start : classes.stop], self.arithmetic)
        # Add up from the smallest rate, so that nothing cancels.
        least = self.rate(classes[-1 if direction == RIGHT else 0], direction)
        lower, upper = (
            list(accumulate(repeat(unit, len(classes) - 1), context.add, initial=start))[::-direction]
            for context, unit, start in zip(
                (self.arithmetic.down, self.arithmetic.up), self._unit[direction], least, strict=True
            )
        )
        return lower, upper

    def blocks(self, first: int, last: int, holds: Callable[[int, int, Decimal], bool], failure: str) -> None:
        """Cover first..last with blocks on which `holds(first, last, upper bound on r)`, halving those that fail."""
        size = last - first + 1
        while first <= last:
            self._blocks += 1
            require(self._blocks <= limits.BLOCKS, f"the witness needs more than the limit of {limits.BLOCKS:,} blocks")
            end = min(last, first + size - 1)
            span = self.span(first, end)
            if span and holds(first, end, span[1]):
                first, size = end + 1, size + size // 8 + 1
            else:
                require(end > first, f"{failure} at class {first}")
                size = (end - first + 1) // 2
