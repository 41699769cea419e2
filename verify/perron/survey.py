"""In doubles: the top eigenvalue, and the few states without which the rest is well conditioned.

The eigenvalue is max d + lift, with a lift ≥ 0. A state's outflow is that less its own d, which is lift + gap.
"""

import math

import numpy as np

from verify.errors import Undecided
from verify.perron.arrays import Floats
from verify.perron.krylov import lanczos
from verify.perron.matrix import Flow

PINS = 64
_APART = 1e-8  # an eigenvalue that is relatively closer to the top one gets a pin
_SETTLED = 1e-11
_STEPS = 100


def survey(symmetric: Flow, gaps: Floats) -> tuple[float, list[int]]:
    """The lift and the pins. Gaps and the lift are logarithms."""
    flat = np.full(len(gaps), len(gaps) ** -0.5)
    lift, u = float(symmetric.scaled(0 * flat).inflow.max()), flat
    if lift == -math.inf:
        return lift, _limited(np.flatnonzero(gaps == -np.inf).tolist())
    for _ in range(_STEPS):
        lift, u, typical = _settle(symmetric, gaps, lift, u, flat)
        outflow = np.logaddexp(lift, gaps)
        margin = _APART * (1 + np.exp(typical - outflow))  # as a share of the outflow
        pins = sorted({*np.flatnonzero(margin > 0.5).tolist(), int(np.argmax(2 * np.log(u) - outflow))})
        while True:
            lowered = outflow + np.log1p(-margin)
            lowered[_limited(pins)] = np.inf
            # A positive start has a share of 1/√n in any rival, which so small a residual cannot hide.
            radius, u = _radius(symmetric, lowered, flat, flat[0] / 10, enough=-0.1)
            if radius < 0:
                return lift, pins
            scale = _typical(u, lowered)
            if (rise := scale + _log_expm1(radius)) > math.log(1.2 * _APART) + np.logaddexp(scale, typical):
                lift = np.logaddexp(lift, rise - 2)  # the lift was a rival's
                break
            pins.append(int(np.argmax(2 * np.log(u) - lowered)))
    raise Undecided(f"the top eigenvalue was not located within the limit of {_STEPS} attempts")


def _settle(symmetric: Flow, gaps: Floats, lift: float, u: Floats, flat: Floats) -> tuple[float, Floats, float]:
    """The lift at which A/outflow has the radius 1, by Rayleigh quotients; its vector; and the typical outflow."""
    for _ in range(_STEPS):
        outflow = np.logaddexp(lift, gaps)
        radius, u = _radius(symmetric, outflow, u, 0.01)
        typical = _typical(u, outflow)
        step = typical + _log_expm1(radius)
        if radius > 0:
            lift = float(np.logaddexp(lift, step))
        elif step < lift:
            lift += math.log1p(-math.exp(step - lift))
        elif lift < typical + math.log(_SETTLED):
            break  # a state that nothing returns to is the fittest
        else:
            lift, u = lift + min(2 * radius, -4), u + flat
        if abs(radius) < _SETTLED * (1 + abs(lift) / 1000):
            break
    return lift, u, typical


def _radius(
    symmetric: Flow, outflow: Floats, start: Floats, share: float, enough: float = -math.inf
) -> tuple[float, Floats]:
    """log of the top eigenvalue of A/outflow, to that share of itself, with the vector of the symmetric form."""
    scaled = symmetric.scaled(-outflow / 2)
    sums = scaled.inflow - outflow / 2
    if (bound := float(sums.max())) <= enough:
        return bound, start
    weights = np.exp(sums - bound)

    def tolerance(value: float) -> float:
        return max(_SETTLED, share * min(1, abs(math.log(value) + bound)))

    value, u = lanczos(lambda v: weights * scaled.average(v), start * (weights > 0) + 1e-14 * weights, tolerance)
    return math.log(value) + bound, u


def _typical(u: Floats, outflow: Floats) -> float:
    """The mean outflow of the ancestors. The eigenvalue moves by so much for a unit of the radius."""
    terms = 2 * np.log(u) - outflow
    return -float(terms.max() + np.log(np.exp(terms - terms.max()).sum()))


def _log_expm1(value: float) -> float:
    return max(value, 0) + float(np.log(-np.expm1(-abs(value))))


def _limited(pins: list[int]) -> list[int]:
    if len(pins) > PINS:
        raise Undecided(f"more peaks than the limit of {PINS} have mean fitnesses that agree to about eight digits")
    return pins
