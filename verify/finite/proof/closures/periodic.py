"""The periodic closure: a periodic sequence stays under the pivots of a periodic tail."""

import math

from flint import arb, ctx

from verify.finite.proof.closures import Closure
from verify.model.families import Periodic
from verify.model.model import Model
from verify.model.rates import LEFT, RIGHT, SiteRates
from verify.numerics.balls import ball, power_of_two
from verify.numerics.interval import bounds_around
from verify.numerics.period import approx_fixed_point
from verify.numerics.pivots import MIDDLE, pivots

_PIVOT_DIGITS = 15  # written for each pivot, and one more for each halving of the room


def periodic_closure(model: Model, edge: int, side: int, value: arb) -> Closure | None:
    landscape, rates = model.landscape, model.rates
    if not isinstance(landscape, Periodic) or not isinstance(rates, SiteRates):
        return None
    q = len(landscape.period)
    if side != RIGHT or edge + 1 < len(landscape.head) or q == 1:
        return None
    tau = min(rates.mu, rates.mu_back) * (model.N + 1) / (2 * model.N)
    mu, coupling = ball(rates.mu), ball(tau**2)
    nu = ball(2 * tau - (rates.mu + rates.mu_back) / (2 * model.N))
    offsets = [nu - ball(r) for r in landscape.period]
    most_digits = math.ceil(ctx.prec * math.log10(2))
    # The floor needs room below the value, and the pivots need room below the floor. Take as much as there is.
    for halvings in (2**k for k in range(ctx.prec.bit_length())):
        room = mu * power_of_two(-halvings)
        inwards = [value - 2 * room + offset for offset in reversed(offsets)]
        guesses = pivots(approx_fixed_point(inwards, coupling), inwards, [coupling] * q, MIDDLE)
        if not guesses[-1] > 0:
            continue
        digits = min(_PIVOT_DIGITS + halvings, most_digits)
        floor_text = bounds_around(value - room, most_digits)["lower"]
        texts = [bounds_around(guess, digits)["lower"] for guess in reversed(guesses[1:])]
        floor, y = ball(floor_text), list(map(ball, texts))
        if floor < value and all(
            0 < y[j] <= floor + offsets[j] - coupling / y[(j + 1) % q] - room / 2 for j in range(q)
        ):
            eta = value - floor
            loss = 1 - model.rate(edge + 1, LEFT) / y[(edge + 1 - len(landscape.head)) % q]
            return Closure(
                {"closure": "periodic", "floor": floor_text, "pivots": texts}, loss, 2 * (1 + (mu / eta) ** 2) / eta
            )
    return None
