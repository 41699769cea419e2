"""Proved bounds on the classes outside the window (docs/method.md, section 2). Dominance has its own file."""

import math
from dataclasses import dataclass
from typing import Any

from flint import arb, ctx

from verify.certificate import Interval
from verify.enclose.balls import ONE, ZERO, Span, ball, power_of_two
from verify.enclose.chain import LEFT, RIGHT, Chain
from verify.model.landscapes import Periodic
from verify.model.model import SiteRates
from verify.progress import track

_CHUNK = 100_000
_FLOAT_RANGE = 1e-100, 1e100  # rates and pivots in this range neither overflow nor underflow in a step
_SLACK = 2.0**-48  # covers the rates' own error, and the few roundings in a sum or product of positive floats


@dataclass(frozen=True)
class Closure:
    """Facts about one side that hold for every λ at or above the value it was made for."""

    witness: dict[str, Any]
    loss: arb  # its lower end is at most the loss of the first class outside
    weight: arb | None = None  # if λ_N is such a λ: the mass outside ≤ weight · away · p at the window's edge
    level: Span | None = None  # bounds on the fitness outside


END = Closure({"closure": "end"}, ONE, ZERO)


def level_closure(chain: Chain, edge: int, side: int, value: arb) -> Closure | None:
    level = chain.span(*chain.outside(edge, side))
    if level is None or not (surplus := (value - level[1]).lower()) >= 0:
        return None
    loss = surplus / (chain.rate(edge + side, -side) + surplus)
    return Closure({"closure": "level"}, loss, 1 / surplus if surplus > 0 else None, level)


def periodic_closure(chain: Chain, edge: int, side: int, value: arb) -> Closure | None:
    landscape, rates = chain.landscape, chain.rates
    if not isinstance(landscape, Periodic) or not isinstance(rates, SiteRates):
        return None
    if side != RIGHT or edge + 1 < len(landscape.head) or len(landscape.period) == 1:
        return None
    tau = min(rates.mu, rates.mu_back) * (chain.N + 1) / (2 * chain.N)
    mu, coupling = ball(rates.mu), ball(tau**2)
    outflow = ball(2 * tau - (rates.mu + rates.mu_back) / (2 * chain.N))
    offsets = [outflow - ball(r) for r in landscape.period]
    # The floor needs room below the value, and the pivots need room below the floor. Take as much as there is.
    for halvings in (2**k for k in range(ctx.prec.bit_length())):
        room, digits = mu * power_of_two(-halvings), 15 + halvings
        guesses = _approx_periodic_pivots([value - 2 * room + offset for offset in offsets], coupling)
        if guesses is None:
            continue
        floor_text = Interval.outward(value - room, value, math.ceil(ctx.prec * 0.3)).to_json()["lower"]
        texts = [Interval.outward(guess, guess, min(digits, ctx.prec // 3)).to_json()["lower"] for guess in guesses]
        floor, pivots = ball(floor_text), list(map(ball, texts))
        steps = zip(pivots, offsets, [*pivots[1:], pivots[0]], strict=True)
        if floor < value and all(0 < y <= floor + offset - coupling / after - room / 2 for y, offset, after in steps):
            gap = value - floor
            loss = 1 - chain.rate(edge + 1, LEFT) / pivots[(edge + 1 - len(landscape.head)) % len(pivots)]
            witness = {"closure": "periodic", "floor": floor_text, "pivots": texts}
            return Closure(witness, loss, 2 * (1 + (mu / gap) ** 2) / gap)
    return None


def _approx_periodic_pivots(diagonal: list[arb], coupling: arb) -> list[arb] | None:
    """The periodic solution of y_j = diagonal_j - coupling/y_(j+1): a fixed point of one period's Möbius map."""
    a, b, c, d = ONE, ZERO, ZERO, ONE
    for entry in diagonal:
        a, b, c, d = (a * entry + b).mid(), -a * coupling, (c * entry + d).mid(), -c * coupling
    pivot = ((a + d + ((a - d) * (a - d) + 4 * b * c).sqrt()) / 2 - d) / c
    pivots = []
    for entry in reversed(diagonal):
        pivot = (entry - coupling / pivot).mid()
        if not pivot > 0:
            return None
        pivots.append(pivot)
    return pivots[::-1]


def sweep_closure(chain: Chain, edge: int, side: int, value: arb) -> Closure | None:
    """Eliminate every class outside in floats, rounded one way. The window damps their low precision away."""
    import numpy as np

    first, last = chain.outside(edge, side)
    least, most = _FLOAT_RANGE
    floor = math.nextafter(float(value.lower()), -math.inf)
    inflation = 1 + _SLACK
    share = weight = pivot = 0.0  # share bounds back/pivot of the step before, from above
    starts = range(first, last + 1, _CHUNK)[::-side]
    for start in track(starts, "sweeping outside the window", len(starts)):
        end = min(last, start + _CHUNK - 1)
        with np.errstate(all="ignore"):
            fitness = np.nextafter(chain.float_fitness(start, end), np.inf)[::-side]
            aways, backs = (chain.float_rates(start, end, direction)[::-side] for direction in (side, -side))
            rates = np.concatenate([aways[1:] if start == starts[0] else aways, backs])  # an end class has no rate away
            if not (least < rates.min() and rates.max() < most and max(abs(floor), np.abs(fitness).max()) < most):
                return None
            diagonals = np.nextafter(np.nextafter(floor - fitness, -np.inf) + (aways + backs) * (1 - _SLACK), -np.inf)
        for diagonal, away, back in zip(
            diagonals.tolist(), (aways * inflation).tolist(), (backs * inflation).tolist(), strict=True
        ):
            pivot = (diagonal - away * share) / inflation
            if not pivot > least:
                return None
            share = back / pivot * inflation
            weight = (1 + away * weight) / pivot * inflation
    return Closure({"closure": "sweep"}, 1 - arb(share), arb(weight) if math.isfinite(weight) else None)
