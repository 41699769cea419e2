"""The dominance closure: sweep the witness's stretches, and cross the gaps between them by diagonal dominance."""

from decimal import Decimal
from functools import partial
from typing import Any

from ...ranges import Range
from ...reading import fields, integer, items, require
from ..chain import LEFT, RIGHT, Chain
from .outside import Closure, Outside
from .sweep import sweep_from

STRETCHES = 1_000


def dominance(outside: Outside, witness: dict[str, Any]) -> Closure:
    chain, side = outside.chain, outside.side
    require(not chain.tabulated, "the dominance closure needs the rates mu and mu_back")
    parts, start = [], outside.first
    for stretch in items(witness["stretches"], "the stretches", STRETCHES):
        fields(stretch, "a stretch", ["first", "last"])
        a = integer(stretch["first"], "a stretch's first class", start, outside.last)
        b = integer(stretch["last"], "a stretch's last class", a, outside.last)
        parts += [(start, a - 1, False), (a, b, True)]
        start = b + 1
    parts.append((start, outside.last, False))

    loss = chain.enclose(1)
    for a, b, swept in reversed(parts) if side == RIGHT else parts:
        part = outside._replace(first=a, last=b, needs_weight=False)
        if swept:
            loss = sweep_from(part, loss.lower).loss
        elif not part.is_empty:
            beyond = b + 1 if side == RIGHT else a - 1
            if 0 <= beyond <= chain.N:
                require(
                    loss >= _balanced(chain, beyond, side), f"the pivot at class {beyond} is too small for dominance"
                )
            chain.blocks(a, b, partial(_dominant, chain, outside.value), "diagonal dominance is not proved")
            loss = _balanced(chain, part.nearest, side)
    return Closure(loss, None)


def _dominant(chain: Chain, value: Decimal, a: int, b: int, greatest_r: Decimal) -> bool:
    """Whether λ₀ - T_jj ≥ 2√β for all classes j of a..b, with the greatest β that any of them has on either side."""
    slowest = b if chain.mu >= chain.mu_back else a  # f + b is linear in the class
    diagonal = chain.enclose(value) - greatest_r + (chain.rate(slowest, RIGHT) + chain.rate(slowest, LEFT))
    j = min(max((chain.N - 1) // 2, a - 1), b)  # β_j is concave, with its top at (N - 1)/2
    beta = chain.rate(j, RIGHT) * chain.rate(j + 1, LEFT)
    return diagonal > 0 and diagonal * diagonal >= 4 * beta


def _balanced(chain: Chain, i: int, side: int) -> Range:
    """The loss of class i if its pivot is exactly √β, for the β between it and its neighbour towards the window."""
    return 1 - (chain.rate(i, -side) / chain.rate(i - side, side)).sqrt()
