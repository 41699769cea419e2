"""The sweep closure: eliminate every class outside in floats, rounded one way. The window damps their low precision."""

import math

from flint import arb

from verify.finite.proof.closures import Closure
from verify.model.model import Model
from verify.progress import track

_CHUNK = 100_000
_FLOAT_RANGE = 1e-100, 1e100  # rates and pivots in this range neither overflow nor underflow in a step
_SLACK = 2.0**-48  # covers the rates' own error, and the few roundings in a sum or product of positive floats


def sweep_closure(model: Model, edge: int, side: int, value: arb, with_mass: bool) -> Closure | None:
    """LAPACK guesses pivots y for a slightly smaller diagonal, and y_j + β_j/y_(j-1) ≤ diagonal_j proves them low."""
    import numpy as np
    from scipy.linalg.lapack import dpttrf

    first, last = model.outside(edge, side)
    least, most = _FLOAT_RANGE
    floor = math.nextafter(float(value.lower()), -math.inf)
    inflation = 1 + _SLACK
    pivot, back, weight = 1.0, 0.0, 0.0 if with_mass else math.inf  # of the class before; at first there is none
    starts = range(first, last + 1, _CHUNK)[::-side]
    for start in track(starts, "sweeping outside the window", len(starts)):
        classes = range(start, min(last + 1, start + _CHUNK))
        with np.errstate(all="ignore"):
            fitness = np.nextafter(model.landscape.float_fitness(classes, model.length), np.inf)[::-side]
            aways, backs = (model.rates.floats(classes, direction, model.N)[::-side] for direction in (side, -side))
            rates = np.concatenate([aways[1:] if start == starts[0] else aways, backs])  # an end class has no rate away
            if not (least < rates.min() and rates.max() < most and max(abs(floor), np.abs(fitness).max()) < most):
                return None
            diagonal = np.nextafter(np.nextafter(floor - fitness, -np.inf) + (aways + backs) * (1 - _SLACK), -np.inf)
            beta = aways * np.append(back, backs[:-1]) * inflation
            y = np.append(pivot, dpttrf(np.append(pivot, diagonal * (1 - 2 * _SLACK)), np.sqrt(beta))[0][1:])
            if not ((y > least).all() and ((y[1:] + beta / y[:-1]) * inflation <= diagonal).all()):
                return None
        pivot, back = float(y[-1]), float(backs[-1])
        if with_mass:
            for away, low in zip(aways.tolist(), y[1:].tolist(), strict=True):
                weight = (1 + away * weight) / low * inflation
    loss = 1 - arb(back * inflation) / pivot
    return Closure({"closure": "sweep"}, loss, arb(weight) if math.isfinite(weight) else None)
