"""What the classes outside the window can contribute, at most (docs/method.md, section 2)."""

from decimal import Decimal, localcontext
from typing import Any, NamedTuple

from . import limits
from .arithmetic import ONE, ZERO, Bounds
from .chain import LEFT, RIGHT, Chain
from .landscapes import Periodic
from .pivots import LOWER, UPPER, arm, eliminate
from .reading import Rejected, fields, integer, items, number, require, tag

_CHUNK = 5_000


class Closure(NamedTuple):
    """Facts about one side that hold for every λ at or above the value given; its pivots are then all positive."""

    loss: Decimal  # at most the loss of the first class outside
    weight: Decimal | None  # if λ_N is such a λ: the mass outside ≤ weight · away · p at the window's edge
    level: Bounds | None = None  # bounds on the fitness outside


def close(chain: Chain, witness: Any, edge: int, side: int, value: Decimal) -> Closure:
    shapes = {"end": [], "level": [], "periodic": ["floor", "pivots"], "dominance": ["stretches"], "sweep": []}
    name = tag(witness, "a closure", "closure", shapes)
    fields(witness, f"the {name} closure", ["closure", *shapes[name]])
    first, last = (edge + 1, chain.N) if side == RIGHT else (0, edge - 1)
    require((name == "end") == (first > last), "the closure is 'end' exactly where the window reaches class 0 or N")
    if name == "end":
        return Closure(ONE, ZERO)
    if name == "level":
        return _level(chain, first, last, side, value)
    if name == "periodic":
        require(side == RIGHT, "the periodic closure applies on the right only")
        return _periodic(chain, witness, first, value)
    if name == "sweep":
        return _sweep(chain, first, last, side, value, ONE)
    return _dominance(chain, witness["stretches"], first, last, side, value)


def _level(chain: Chain, first: int, last: int, side: int, value: Decimal) -> Closure:
    arithmetic, level = chain.arithmetic, chain.span(first, last)
    if level is None or level[1] > value:
        raise Rejected("the level closure fails: the fitness outside the window is not known to stay below the bracket")
    surplus = arithmetic.down.subtract(value, level[1])
    pivot = arithmetic.up.add(chain.rate(first if side == RIGHT else last, -side)[UPPER], surplus)
    return Closure(
        arithmetic.down.divide(surplus, pivot), arithmetic.up.divide(ONE, surplus) if surplus else None, level
    )


def _periodic(chain: Chain, witness: dict[str, Any], first: int, value: Decimal) -> Closure:
    landscape, arithmetic = chain.landscape, chain.arithmetic
    if not isinstance(landscape, Periodic) or first < len(landscape.head) or chain.tabulated:
        raise Rejected(
            "the periodic closure needs the rates mu and mu_back, and a periodic landscape outside the window"
        )
    length = len(landscape.period)
    chain.charge(length)
    entries = items(witness["pivots"], "the periodic pivots", length, least=length)
    pivots = [arithmetic.enclose(number(entry, "a periodic pivot")) for entry in entries]
    require(all(lower > 0 for lower, _ in pivots), "the periodic pivots must be positive")
    floor, mu = arithmetic.enclose(number(witness["floor"], "the periodic floor")), arithmetic.enclose(chain.mu)
    tau = min(chain.mu, chain.mu_back) * (chain.N + 1) / (2 * chain.N)
    coupling = arithmetic.enclose(tau**2)
    outflow = arithmetic.enclose(2 * tau - (chain.mu + chain.mu_back) / (2 * chain.N))
    for j, r in enumerate(landscape.period):
        diagonal = arithmetic.sub(arithmetic.add(floor, outflow), arithmetic.enclose(r))
        step = arithmetic.sub(diagonal, arithmetic.div(coupling, pivots[(j + 1) % length]))
        require(pivots[j][UPPER] <= step[LOWER], f"the periodic closure's inequality fails at place {j} of the period")
    gap = arithmetic.sub((value, value), floor)
    require(gap[LOWER] > 0, "the periodic closure's floor must lie below the bracket")
    share = arithmetic.div(chain.rate(first, LEFT), pivots[(first - len(landscape.head)) % length])
    growth = arithmetic.add((ONE, ONE), arithmetic.power(arithmetic.div(mu, gap), 2))
    weight = arithmetic.div(arithmetic.add(growth, growth), gap)
    return Closure(arithmetic.down.subtract(ONE, share[UPPER]), weight[UPPER])


def _sweep(chain: Chain, first: int, last: int, side: int, value: Decimal, loss: Decimal) -> Closure:
    """Eliminate class by class. The weight is right only for a sweep that starts at an end of the chain."""
    require(last - first < limits.LISTED, f"a sweep is longer than the limit of {limits.LISTED:,} classes")
    weight = ZERO
    for start in range(first, last + 1, _CHUNK)[::-side]:
        rows = arm(chain, range(start, min(start + _CHUNK, last + 1)), side)
        result = eliminate(rows, value, loss, LOWER, chain.arithmetic)
        if result is None:
            raise Rejected(f"a pivot outside the window, beyond class {start}, is not proved positive")
        pivots, loss = result
        with localcontext(chain.arithmetic.up):
            for away, pivot in zip(rows.away[UPPER], pivots, strict=True):
                weight = (ONE + away * weight) / pivot
    return Closure(loss, weight)


def _dominance(chain: Chain, stretches: Any, first: int, last: int, side: int, value: Decimal) -> Closure:
    """Sweep the stretches, and cross the gaps between them by diagonal dominance."""
    require(not chain.tabulated, "the dominance closure needs the rates mu and mu_back")
    arithmetic, N = chain.arithmetic, chain.N

    def dominant(a: int, b: int, fittest: Decimal) -> bool:
        # f + b is linear in the class, and β_j = f_j·b_(j+1) is concave with its top at (N-1)/2.
        slowest = b if chain.mu >= chain.mu_back else a
        outflow = arithmetic.add(chain.rate(slowest, RIGHT), chain.rate(slowest, LEFT))
        diagonal = arithmetic.down.add(arithmetic.down.subtract(value, fittest), outflow[LOWER])
        j = min(max((N - 1) // 2, a - 1), b)
        beta = arithmetic.up.multiply(chain.rate(j, RIGHT)[UPPER], chain.rate(j + 1, LEFT)[UPPER])
        return diagonal > 0 and arithmetic.down.multiply(diagonal, diagonal) >= arithmetic.up.multiply(4, beta)

    def balanced(i: int) -> Bounds:
        """The loss at class i if its pivot is exactly √β."""
        return arithmetic.sub(
            (ONE, ONE), arithmetic.sqrt(arithmetic.div(chain.rate(i, -side), chain.rate(i - side, side)))
        )

    parts, start = [], first
    for stretch in items(stretches, "the stretches", 1_000):
        fields(stretch, "a stretch", ["first", "last"])
        a = integer(stretch["first"], "a stretch's first class", start, last)
        b = integer(stretch["last"], "a stretch's last class", a, last)
        parts += [(start, a - 1, False), (a, b, True)]
        start = b + 1
    parts.append((start, last, False))

    loss = ONE
    for a, b, swept in parts[::-side]:
        if swept:
            loss = _sweep(chain, a, b, side, value, loss).loss
        elif a <= b:
            inner, before = (a, b + 1) if side == RIGHT else (b, a - 1)
            if 0 <= before <= N:
                require(loss >= balanced(before)[UPPER], f"the pivot at class {before} is too small for dominance")
            chain.blocks(a, b, dominant, "diagonal dominance is not proved")
            loss = balanced(inner)[LOWER]
    return Closure(loss, None)
