"""The polynomial that a well's pivots follow, and the window on which to use it."""

import math
from contextlib import suppress
from typing import NamedTuple

from flint import arb, arb_mat, arb_poly

from verify.finite.guess.summit import Summit
from verify.finite.smooth import Period, Smooth
from verify.model.model import Model
from verify.model.rates import LEFT, RIGHT, SIDES
from verify.numerics.balls import ONE, ZERO, approx_log2, nearest_integer
from verify.numerics.evaluation import DomainError
from verify.numerics.period import approx_fixed_point, approx_growth
from verify.numerics.series import variable
from verify.progress import track

MOST_DEGREE = 200
_WORTH = 150  # a polynomial is quicker than elimination while its degree cubed is below so many times the reach
_WIDE_BITS = 7  # a window this much narrower than the room for it needs a low degree, and leaves few blocks outside
_NARROWING = 8  # bits, when a wide window fails
_PROBE = 8  # times the root of the room: so far from the centre, the well's rise outweighs terms of order 1/N
_LOSS = 1.3  # of the decay, to blocks and to the well's shape
_STEPS = 30
_FIRST_DEGREE, _TRUSTED_DEGREE = 3, 6


class Polynomial(NamedTuple):
    smooth: Smooth
    pivots: list[arb]
    value: arb


def approx_polynomial(model: Model, summit: Summit, allowed: arb) -> Polynomial | None:
    """One whose defect is below `allowed`."""
    room, q = min(summit.centre, model.N - summit.centre), summit.q
    bits = max(1.0, -approx_log2(allowed / model.rate(summit.centre, RIGHT)))
    reach = max(room >> max(_WIDE_BITS, int(bits) // 20), min(_PROBE * math.isqrt(room), room // 4), q)
    with suppress(DomainError):
        while True:
            least = _least_reach(model, summit, reach, bits, room)
            if least > reach:
                reach = least = _least_reach(model, summit, least, bits, room)
            reach += -reach % q
            with suppress(DomainError, ZeroDivisionError):
                if found := _solve(model, summit, reach, allowed):
                    return found
            if reach < 2 * least:
                break
            reach = max(reach >> _NARROWING, least)
    return None


def _frozen(model: Model, summit: Summit, distance: int) -> tuple[list[arb], arb]:
    """One period's diagonal and coupling, as if they stayed as they are so far from the centre."""
    i = summit.centre + distance - distance % summit.q
    outflow = model.rate(i, RIGHT) + model.rate(i, LEFT)
    fitness = model.landscape.fitness(range(i, i + summit.q), model.N)
    return [summit.height + outflow - r for r in reversed(fitness)], model.rate(i, RIGHT) * model.rate(i, LEFT)


def _least_reach(model: Model, summit: Summit, probe: int, bits: float, room: int) -> int:
    """In a parabolic well the rate of decay grows in proportion to the distance."""
    if probe + 2 * summit.q < room:
        rate = min(approx_growth(*_frozen(model, summit, side * probe)) for side in SIDES) / summit.q
        if rate > 0 and (least := nearest_integer((probe / rate * _LOSS * 2 * bits * math.log(2)).sqrt())) < room // 2:
            return least + 8 * summit.q
    raise DomainError("the well is too wide", certain=False)


def _solve(model: Model, summit: Summit, reach: int, allowed: arb) -> Polynomial | None:
    """Newton's method, with a degree that doubles as the digits do. It starts from the frozen pivots at the edges."""
    smooth = Smooth.of(model, summit.centre - reach, summit.centre + reach)
    left, right = (approx_fixed_point(*_frozen(model, summit, side * reach), side) for side in SIDES)
    pivots, value, degree = [(right + left) / 2, (right - left) / 2], summit.height, _FIRST_DEGREE
    most = float(arb(_WORTH * reach).root(3).min(MOST_DEGREE))
    for _ in track(range(_STEPS), "fitting a polynomial"):
        with variable(2 * degree + 2) as t:
            period = smooth.period(arb_poly(pivots), value, t)
        sizes = [abs(period.defect[k]).mid() for k in range(2 * degree + 2)]
        if not (total := sum(sizes, ZERO)).is_finite():
            return None
        if total < allowed:
            return Polynomial(smooth, pivots, value)
        if len(pivots) > degree and (beyond := sum(sizes[degree + 2 :], ZERO)) > allowed / 2:
            fall = min(-1.0, approx_log2(beyond / pivots[0]))
            needed = math.ceil((degree + 2) * approx_log2(allowed / 2 / pivots[0]) / fall) - 2
            if needed > most and degree >= _TRUSTED_DEGREE:
                return None
            degree = min(2 * degree, max(needed, degree + 1))
        *corrections, shift = _newton_step(period, degree, smooth.step(summit.q))
        pivots += [ZERO] * (degree + 1 - len(pivots))
        pivots, value = [(a - b).mid() for a, b in zip(pivots, corrections, strict=True)], (value - shift).mid()
    return None


def _newton_step(period: Period, degree: int, step: arb) -> list[arb]:
    """For the coefficients and the eigenvalue, so that the defect's terms up to the next degree vanish."""
    size = degree + 2

    def padded(coefficients: list[arb]) -> list[arb]:
        return (coefficients + [ZERO] * size)[:size]

    columns, image, following = [], -arb_poly(period.decay.coeffs()[:size]), arb_poly([step, ONE])
    for k in range(degree + 1):
        columns.append(padded(image.coeffs()))
        columns[-1][k] += 1
        image = (image * following).truncate(size)
    jacobian = arb_mat([*columns, padded((-period.slope).coeffs())]).transpose()
    return list(jacobian.solve(arb_mat(size, 1, padded(period.defect.coeffs())), algorithm="approx").entries())
