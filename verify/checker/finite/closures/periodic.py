"""The periodic closure: a periodic sequence y stays under the pivots of a periodic tail."""

from typing import Any

from ...landscapes import Periodic
from ...ranges import Range
from ...reading import Rejected, items, number, require
from ..chain import LEFT, RIGHT, Chain
from .outside import Closure, Outside


def periodic(outside: Outside, witness: dict[str, Any]) -> Closure:
    chain, landscape, n = outside.chain, outside.chain.landscape, outside.nearest
    require(outside.side == RIGHT, "the periodic closure applies on the right only")
    if not isinstance(landscape, Periodic) or n < len(landscape.head) or not chain.per_site:
        raise Rejected(
            "the periodic closure needs the rates mu and mu_back, and a periodic landscape outside the window"
        )
    y, q = read_pivots(chain, landscape, witness), len(landscape.period)
    floor = chain.enclose(number(witness["floor"], "the periodic floor"))

    tau = min(chain.mu, chain.mu_back) * (chain.N + 1) / (2 * chain.N)
    tau_squared, nu = chain.enclose(tau**2), chain.enclose(2 * tau - (chain.mu + chain.mu_back) / (2 * chain.N))
    for j, r in enumerate(landscape.period):
        holds = y[j] <= floor + nu - r - tau_squared / y[(j + 1) % q]
        require(holds, f"the periodic closure's inequality fails at place {j} of the period")
    eta = outside.value - floor
    require(eta > 0, "the periodic closure's floor must lie below the bracket")
    K = (chain.mu / eta) ** 2
    return Closure(1 - chain.rate(n, LEFT) / y[(n - len(landscape.head)) % q], 2 * (1 + K) / eta)


def read_pivots(chain: Chain, landscape: Periodic, witness: dict[str, Any]) -> list[Range]:
    chain.charge(q := len(landscape.period))
    texts = items(witness["pivots"], "the periodic pivots", q, q)
    y = [chain.enclose(number(text, "a periodic pivot")) for text in texts]
    require(all(y_j > 0 for y_j in y), "the periodic pivots must be positive")
    return y
