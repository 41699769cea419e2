"""The dominance closure: every pivot is at least √β, by diagonal dominance on blocks of classes."""

from contextlib import suppress
from decimal import Decimal
from typing import Any

from ...taylor import Taylor
from .outside import Closure, Outside
from .stretches import cross

_DEGREE = 2


def dominance(outside: Outside, witness: dict[str, Any]) -> Closure:
    chain, side, value = outside.chain, outside.side, outside.value

    def with_extremes(first: int, last: int, greatest_r: Decimal) -> bool:
        diagonal = chain.least_outflow(first, last) + value - greatest_r
        return diagonal > 0 and diagonal * diagonal >= 4 * chain.greatest_coupling(first, last)

    def with_expansion(first: int, last: int) -> bool:
        """Near a well the fitness and the rates change alike, which their extremes miss. √β is concave."""
        with suppress(ArithmeticError):
            i = Taylor.line(chain.enclose(first), chain.enclose(last), _DEGREE)
            fitness, *others = chain.landscape.expand(i, first, chain.N)
            diagonal = chain.outflow(i) - fitness + value
            excess = diagonal * diagonal - chain.coupling(i - Decimal("0.5")) * 4
            return not others and diagonal.range() > 0 and excess.range() >= 0
        return False

    def is_dominant(first: int, last: int, greatest_r: Decimal) -> bool:
        """Whether λ₀ - T_jj ≥ √β_(j-1) + √β_j for every class j of the block."""
        return with_extremes(first, last, greatest_r) or with_expansion(first, last)

    return cross(
        outside,
        witness["stretches"],
        lambda i: (chain.rate(i, -side) * chain.rate(i - side, side)).sqrt(),
        lambda first, last: chain.blocks(first, last, is_dominant, "diagonal dominance is not proved"),
    )
