"""Crossing the outside where a closure's condition holds between some stretches, which are swept or are wells."""

from collections.abc import Callable, Iterator
from typing import Any

from ...ranges import Range
from ...reading import fields, integer, items, require
from ..well import Well
from .outside import Closure, Outside
from .sweep import sweep_from

STRETCHES = 1_000


def cross(
    outside: Outside, stretches: Any, least_pivot: Callable[[int], Range], confirm_gap: Callable[[int, int], None]
) -> Closure:
    """In a confirmed gap, each pivot is at least `least_pivot` if the one before it is."""
    chain, side, value = outside.chain, outside.side, outside.value
    require(chain.per_site, "this closure needs the rates mu and mu_back")

    def least_loss(i: int) -> Range:
        return 1 - chain.rate(i, -side) / least_pivot(i)

    loss, swept = chain.enclose(1), False
    for first, last, stretch in list(_parts(outside, stretches))[::-side]:
        part = outside._replace(first=first, last=last, needs_weight=False)
        if stretch is None:
            beyond = part.nearest + side * (last - first + 1)
            require(not swept or loss >= least_loss(beyond), f"the pivot at class {beyond} is too small to go on from")
            confirm_gap(first, last)
        elif "well" in stretch:
            well = Well(chain, first, last, stretch["well"])
            holds = well.bears_loss(value, side, loss) and well.bears(value, -side, least_pivot(part.nearest))
            require(holds, f"the well from class {first} on is not proved to stay below the bracket")
        swept = stretch is not None and "well" not in stretch
        loss = sweep_from(part, loss).loss if swept else least_loss(part.nearest)
    return Closure(loss, None)


def _parts(outside: Outside, stretches: Any) -> Iterator[tuple[int, int, Any]]:
    """The stretches and the gaps between them, ascending. A gap comes with None."""
    start = outside.first
    for stretch in items(stretches, "the stretches", STRETCHES):
        fields(stretch, "a stretch", ["first", "last"], ["well"])
        first = integer(stretch["first"], "a stretch's first class", start, outside.last)
        last = integer(stretch["last"], "a stretch's last class", first, outside.last)
        if start < first:
            yield start, first - 1, None
        yield first, last, stretch
        start = last + 1
    if start <= outside.last:
        yield start, outside.last, None
