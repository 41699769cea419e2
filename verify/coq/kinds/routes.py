"""A witness as routes for WellChecker.v, which lead from class N down to class 0. Coq trusts nothing in a route."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import Any, NamedTuple

from verify.checker.finite.chain import LEFT, RIGHT, Chain
from verify.checker.finite.closures import closure_name
from verify.checker.finite.closures.stretches import STRETCHES
from verify.checker.landscapes import Periodic
from verify.checker.ranges import Range
from verify.checker.reading import Rejected, interval, items, rational, require
from verify.coq import terms
from verify.coq.kinds.planning import SWEEP, SWEPT, Window, closure_term, precision, require_affordable, span
from verify.coq.kinds.wells import Well, bond, hint
from verify.errors import Undecided

_CROSSING = "dominance", "barrier"
_CRUDE_BLOCKS = 2_000  # beyond these, Taylor models repay the time that they take to compile
_MARGIN = 4
_SPARE_DIGITS = 6


class Stretch(NamedTuple):
    first: int
    last: int
    well: Well | None = None

    def swept(self, digits: int) -> "Stretch":
        return Stretch(*self.well.narrowed(digits)) if self.well else self


def needs_route(witness: dict[str, Any], chain: Chain) -> bool:
    """Whether Checker.v cannot follow the witness, or would need too many blocks for dominance."""
    names = [closure_name(witness[side]) for side in ("left", "right")]
    if "well" in witness or "barrier" in names:
        return True
    if "dominance" not in names or not chain.per_site:
        return False
    window = Window.read(witness, chain.N)
    left, right = (_stretches(witness[side], chain) for side in ("left", "right"))
    if any(stretch.well for stretch in left + right):
        return True
    sides = zip(names, (_gaps(left, 0, window.first - 1), _gaps(right, window.last + 1, chain.N)), strict=True)
    waiting = [gap for name, gaps in sides if name == "dominance" for gap in gaps]
    _, value = interval(witness["bracket"], "the bracket")
    for _ in range(_CRUDE_BLOCKS):
        if not waiting:
            return False
        first, last = waiting.pop()
        if first < last and not _is_plainly_dominant(chain, first, last, chain.enclose(value)):
            waiting += [(first, (first + last) // 2), ((first + last) // 2 + 1, last)]
    return True


def _is_plainly_dominant(chain: Chain, first: int, last: int, value: Range) -> bool:
    if (fitness := chain.span(first, last)) is None:
        return False
    diagonal = chain.least_outflow(first, last) + value - fitness
    return diagonal > 0 and diagonal * diagonal >= 4 * chain.greatest_coupling(first, last)


def routes(witness: dict[str, Any], chain: Chain, digits: int) -> list[str]:
    """The wells are crossed by their polynomials. Should that fail, they are swept if they are narrow enough."""
    window, bits = Window.read(witness, chain.N), precision(digits) + chain.N.bit_length()
    well = Well(chain, window.first, window.last, witness["well"]) if "well" in witness else None
    left, right = (_Side(witness[name], chain, side, digits) for name, side in (("left", LEFT), ("right", RIGHT)))
    stretches = [*left.stretches, Stretch(window.first, window.last, well), *right.stretches]
    require(
        all(below.last < above.first for below, above in pairwise(stretches)),
        "the stretches must ascend, and keep clear of each other and of the window",
    )
    lower, upper = (chain.enclose(end) for end in interval(witness["bracket"], "the bracket"))
    decay = max(0, -(upper - lower).upper.adjusted()) + _SPARE_DIGITS
    wells = [stretch.well for stretch in stretches if stretch.well]

    def route(bits: int, stretches: list[Stretch]) -> str:
        return _route(window, bits, left, right, stretches)

    found = [route(bits, stretches), route(2 * bits, stretches)]
    is_smooth = all(well.is_smooth() for well in wells)
    if wells:
        try:
            found[1] = route(bits, [stretch.swept(min(decay, digits)) for stretch in stretches])
        except Undecided as limit:
            if not is_smooth:
                raise Undecided(f"Coq must sweep a well where an exponent varies, and so {limit}") from None
    return found if is_smooth else found[1:]


class _Side:
    """What lies on one side of the window."""

    def __init__(self, closure: Any, chain: Chain, side: int, digits: int) -> None:
        self.name, self.closure, self.chain, self.side = closure_name(closure), closure, chain, side
        self.stretches = _stretches(closure, chain) if self.name in _CROSSING else []
        self._nudge = chain.enclose(Decimal(f"1e-{digits}"))
        self._start, self._pivots = 0, []
        if self.name == "barrier":
            if not isinstance(landscape := chain.landscape, Periodic):
                raise Rejected("the barrier closure needs a periodic landscape")
            texts = items(closure["pivots"], "the barrier's pivots", len(landscape.period), len(landscape.period))
            self._start, self._pivots = len(landscape.head), [rational(y, "a barrier's pivot") for y in texts]
            require(min(self._pivots) > 0, "the barrier's pivots must be positive")

    def backflow(self, first: int, last: int) -> Decimal:
        """The bound at class `last` with which Coq can enter the gap first..last."""
        chain = self.chain
        if self.name != "barrier":
            return (bond(chain, last).sqrt() * (1 - self._nudge)).lower
        if self.side == LEFT:  # the witness's pivots belong to an elimination upwards
            return self._pivot(last).lower
        return (chain.greatest_coupling(first, last) / self._pivot(last + 1)).upper

    def _pivot(self, i: int) -> Range:
        return self.chain.enclose(self._pivots[(i - self._start) % len(self._pivots)])

    def cross(self, first: int, last: int) -> Iterator[tuple[int, str | None]]:
        """The legs of a gap: each one's lowest class, and its way unless that is one by one."""
        if self.name == "barrier":
            if (lowest := first + (last + 1 - first) % len(self._pivots)) <= last:
                yield lowest, f"(Legs.Barrier {hint(self.backflow(first, last))})"
            if first < lowest:
                yield first, None
        elif self.name in ("end", "sweep"):
            yield first, None
        else:
            root = bond(self.chain, first - 1).sqrt() * (1 + self._nudge)
            yield first, f"(Legs.Dominant {hint(root.upper)})"


def _route(window: Window, bits: int, left: _Side, right: _Side, stretches: list[Stretch]) -> str:
    chain, place = left.chain, len(left.stretches)
    first, last, well = stretches[place]
    window = window._replace(twist=min(max(window.twist, first), last), first=first, last=last)
    window = window if well else window.widened(_MARGIN, chain.N)

    # A level or periodic closure holds from the window's edge on. Anything else is crossed.
    start, lowest, closures, stretches = chain.N, 1, [SWEEP, SWEEP], list(stretches)
    if right.name in ("level", "periodic"):
        start, closures[1] = window.last, closure_term(right.closure, chain, 0, mirrored=False)
        stretches[place] = stretches[place]._replace(last=start)
    if left.name == "level" and not well:
        lowest, closures[0] = window.first + 1, closure_term(left.closure, chain, 0, mirrored=True)
        stretches[place] = stretches[place]._replace(first=lowest)

    legs: list[tuple[int, str | None]] = []
    for n in reversed(range(len(stretches) + 1)):
        side = right if n > place else left
        gap = max(lowest, stretches[n - 1].last + 1 if n else 0), stretches[n].first - 1 if stretches[n:] else start
        if stretches[n:] and (hollow := stretches[n].well):
            legs.append((hollow.first, f"(Legs.Across {hollow.term()} {hint(side.backflow(*gap))})"))
        elif stretches[n:] and stretches[n].last >= lowest:
            legs.append((max(lowest, stretches[n].first), None))
        if gap[0] <= gap[1]:
            legs += side.cross(*gap)
    tops = [start + 1, *(i for i, _ in legs)]
    require_affordable(sum(top - i for top, (i, way) in zip(tops, legs, strict=False) if way is None), SWEPT)

    steps = terms.sequence((f"Legs.Leg {terms.whole(i)} {way or 'Legs.OneByOne'}" for i, way in legs), "\n       ")
    summit = f"(Some {well.term()})" if well else "None"
    return f"WellChecker.Route ({window.plan(bits, *closures)}) {terms.whole(start)}\n      {steps}\n      {summit}"


def _stretches(closure: dict[str, Any], chain: Chain) -> list[Stretch]:
    found = []
    for entry in items(closure.get("stretches", []), "the stretches", STRETCHES):
        first, last = span(entry, "a stretch", chain.N, "well")
        found.append(Stretch(first, last, Well(chain, first, last, entry["well"]) if "well" in entry else None))
    return found


def _gaps(stretches: list[Stretch], first: int, last: int) -> list[tuple[int, int]]:
    starts, ends = [first, *(one.last + 1 for one in stretches)], [*(one.first - 1 for one in stretches), last]
    return list(zip(starts, ends, strict=True))
