"""Where the potential of the maximum principle has a smooth top, and how high that is."""

from fractions import Fraction
from typing import NamedTuple

from flint import arb, ctx

from verify.finite.smooth import Smooth
from verify.model.families import Periodic
from verify.model.model import Model
from verify.model.rates import LEFT, RIGHT
from verify.numerics.balls import ball, nearest_integer
from verify.numerics.evaluation import DomainError
from verify.numerics.period import approx_fixed_point
from verify.numerics.pivots import MIDDLE, pivots
from verify.numerics.series import variable

_STEPS = 70  # of a climb. Newton's method needs far fewer, unless the top is a kink or flat.
EDGE_BITS = 60  # to which the top of a periodic tail's band is found, and more for a long period, whose band is narrow


class Summit(NamedTuple):
    centre: int
    height: arb
    q: int  # the period


def approx_summit(model: Model, start: int, step: int) -> Summit | None:
    """Uphill from a class, in steps that double until the slope changes its sign, and then by Newton's method."""
    low, high, i = 0, model.N, min(max(start, 1), model.N - 1)
    highest = arb.neg_inf()
    for _ in range(_STEPS):
        try:
            smooth = Smooth.of(model, i, i)
            with variable(3, arb(i)) as place:
                rest = 2 * smooth.coupling(place - 0.5).sqrt() - smooth.outflow(place)
                height, slope, bend = ((smooth.fitness(place)[0] + rest)[k].mid() for k in range(3))
        except DomainError:
            return None
        if not (slope + bend).is_finite():
            return None
        highest = highest.max(height)
        low, high = (i, high) if slope > 0 else (low, i)
        newton = nearest_integer(-slope / (2 * bend)) if bend < 0 else model.N * (1 if slope > 0 else -1)
        if abs(newton) <= 1:
            return Summit(i, height, 1) if height >= highest - abs(bend) * model.N else None  # or it passed a jump
        if high - low <= 1:
            return None
        i, step = i + min(max(newton, -step), step), 2 * step
        if not low < i < high:
            i = (low + high) // 2
    return None


def approx_band_top(model: Model, landscape: Periodic) -> Summit:
    """With equal rates a periodic tail is highest at the centre. The class is the nearest fittest one."""
    q, middle = len(landscape.period), model.N // 2
    centre = max(range(middle, middle + q), key=landscape.at)
    beta, outflow = model.rate(middle, RIGHT) * model.rate(middle + 1, LEFT), model.rate(middle, RIGHT) * 2
    offsets = [outflow - ball(r) for r in reversed(landscape.period)]
    low, high = ball(sum(landscape.period, Fraction(0)) / q), ball(max(landscape.period))
    for _ in range(min(ctx.prec, EDGE_BITS + 4 * q) if low < high else 0):
        value = ((low + high) / 2).mid()
        inwards = [value + offset for offset in offsets]
        is_above = pivots(approx_fixed_point(inwards, beta), inwards, [beta] * q, MIDDLE)[-1] > 0
        low, high = (low, value) if is_above else (value, high)
    return Summit(centre, high, q)
