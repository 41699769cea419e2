"""The barrier closure: away from the centre the couplings are weak, and a periodic sequence stays under the pivots."""

from typing import Any

from ...landscapes import Periodic
from ...reading import Rejected, require
from .outside import Closure, Outside
from .periodic import read_pivots
from .stretches import cross


def barrier(outside: Outside, witness: dict[str, Any]) -> Closure:
    chain, landscape = outside.chain, outside.chain.landscape
    if not isinstance(landscape, Periodic):
        raise Rejected("the barrier closure needs a periodic landscape")
    y, start, q = read_pivots(chain, landscape, witness), len(landscape.head), len(landscape.period)

    def confirm_gap(first: int, last: int) -> None:
        require(first >= start, "the barrier closure must sweep the landscape's head")
        chain.charge(q)
        diagonal, beta = chain.least_outflow(first, last) + outside.value, chain.greatest_coupling(first, last)
        for j, r in enumerate(landscape.period):
            holds = y[j] <= diagonal - r - beta / y[(j + outside.side) % q]
            require(holds, f"the barrier closure's inequality fails at place {j} of the period")

    return cross(outside, witness["stretches"], lambda i: y[(i - start) % q], confirm_gap)
