"""The level closure: the fitness outside stays below λ₀."""

from typing import Any

from ...reading import Rejected
from .outside import Closure, Outside


def level(outside: Outside, witness: dict[str, Any]) -> Closure:
    chain = outside.chain
    fitness = chain.span(outside.first, outside.last)
    if fitness is None or not fitness <= outside.value:
        raise Rejected("the level closure fails: the fitness outside the window is not known to stay below the bracket")
    if fitness.upper.is_infinite():  # every class is lethal
        return Closure(chain.enclose(1), chain.enclose(0))
    surplus = chain.enclose((outside.value - fitness).lower)  # λ₀ - c, for one exact c above every fitness
    back = chain.rate(outside.nearest, -outside.side)
    return Closure(surplus / (back + surplus), 1 / surplus if surplus > 0 else None, fitness)
