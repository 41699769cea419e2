"""The one-way closure: where mu or mu_back is 0 the matrix is triangular, and each pivot is λ - T_jj."""

from contextlib import suppress
from decimal import Decimal
from typing import Any

from ...reading import require
from ...taylor import Taylor
from ..chain import RIGHT
from .outside import Closure, Outside

_DEGREE = 2


def one_way(outside: Outside, witness: dict[str, Any]) -> Closure:
    chain = outside.chain
    require(not chain.tabulated and chain.mu * chain.mu_back == 0, "the one-way closure needs mu = 0 or mu_back = 0")

    def is_above_diagonal(first: int, last: int, greatest_r: Decimal) -> bool:
        if chain.least_outflow(first, last) + outside.value > greatest_r:
            return True
        with suppress(ArithmeticError):  # near a smooth maximum the fitness and the rates change alike
            i = Taylor.line(chain.enclose(first), chain.enclose(last), _DEGREE)
            fitness, *others = chain.landscape.expand(i, first, chain.N)
            return not others and (chain.outflow(i) - fitness + outside.value).range() > 0
        return False

    chain.blocks(outside.first, outside.last, is_above_diagonal, "the one-way closure fails")
    # Either nothing comes back, and the loss is 1; or nothing goes out, and the loss counts for nothing.
    is_out_of_reach = (chain.mu if outside.side == RIGHT else chain.mu_back) == 0
    return Closure(chain.enclose(1), chain.enclose(0) if is_out_of_reach else None)
