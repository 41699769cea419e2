"""The sweep closure: eliminate every class outside in floats, rounded one way. The window damps their low precision."""

import math

from flint import arb

from verify.finite.proof.closures import Closure
from verify.model.model import Model
from verify.progress import track

_CHUNK = 100_000
_FLOAT_RANGE = 1e-100, 1e100  # rates and pivots in this range neither overflow nor underflow in a step
_SLACK = 2.0**-48  # covers the rates' own error, and the few roundings in a sum or product of positive floats


def sweep_closure(model: Model, edge: int, side: int, value: arb) -> Closure | None:
    import numpy as np

    first, last = model.outside(edge, side)
    least, most = _FLOAT_RANGE
    floor = math.nextafter(float(value.lower()), -math.inf)
    inflation = 1 + _SLACK
    share = weight = pivot = 0.0  # share bounds back/pivot of the step before, from above
    starts = range(first, last + 1, _CHUNK)[::-side]
    for start in track(starts, "sweeping outside the window", len(starts)):
        classes = range(start, min(last + 1, start + _CHUNK))
        with np.errstate(all="ignore"):
            fitness = np.nextafter(model.landscape.float_fitness(classes, model.N), np.inf)[::-side]
            aways, backs = (model.rates.floats(classes, direction, model.N)[::-side] for direction in (side, -side))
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
