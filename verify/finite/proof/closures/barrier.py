"""The barrier closure: away from the centre the couplings are weak, and a periodic sequence stays under the pivots."""

import math

from flint import arb, ctx

from verify.certificate.claims import Stretch
from verify.finite.proof.bracket import last_step
from verify.finite.proof.closures import Closure
from verify.finite.proof.well import Well
from verify.finite.window import Window
from verify.model.families import Periodic
from verify.model.model import Model
from verify.model.rates import LEFT, RIGHT, SiteRates
from verify.numerics.balls import ONE, ball, power_of_two
from verify.numerics.exact import text
from verify.numerics.interval import bounds_around
from verify.numerics.period import approx_fixed_point
from verify.numerics.pivots import LOWER, MIDDLE, pivots

_RUN_OUTS = 1, 16, 256, 4096  # periods swept after the head, for its pivots to recover


def barrier_closure(model: Model, edge: int, side: int, value: arb, well: Well | None = None) -> Closure | None:
    """`well` is the tail's own, if it lies on the right of the window."""
    landscape, (first, last) = model.landscape, model.outside(edge, side)
    if not isinstance(landscape, Periodic) or not isinstance(model.rates, SiteRates):
        return None
    start, q = len(landscape.head), len(landscape.period)
    if (edge - q if side == LEFT else first) < start or (well and not first < well.first < well.last < last):
        return None
    gaps = [(first, well.first - 1), (well.last + 1, last)] if well else [(max(first, start), last)]
    beta = max(model.greatest_coupling(*gap).upper() for gap in gaps)
    diagonals = [value + model.least_outflow(first, last) - ball(r) for r in landscape.period]

    # Halfway between the two periodic solutions there is most room for whatever comes before and after.
    inwards = [(diagonal * (1 - power_of_two(-3 * ctx.prec // 4))).mid() for diagonal in diagonals[::-side]]
    guesses = pivots(approx_fixed_point(inwards, beta, 0), inwards, [beta] * q, MIDDLE)
    if not guesses[-1] > 0:
        return None
    digits = math.ceil(ctx.prec * math.log10(2))
    texts = [bounds_around(y, digits)["lower"] for y in [*guesses[1:-1], guesses[0]][::-side]]
    y = list(map(ball, texts))
    if not all(0 < y[j] < diagonals[j] - beta / y[(j + side) % q] for j in range(q)):
        return None

    def least_loss(i: int) -> arb:
        return 1 - model.rate(i, -side) / y[(i - start) % q]

    stretches: list[Stretch] = []
    if well:
        entering = model.rate(well.last, RIGHT) * (1 - least_loss(well.last + 1))
        if not (well.bears(value, RIGHT, entering) and well.bears(value, LEFT, y[(well.first - start) % q])):
            return None
        stretches.append({"first": text(well.first), "last": text(well.last), "well": well.witness})
    if side == LEFT and start:
        for end in (min(start + periods * q, last) - 1 for periods in _RUN_OUTS):
            pivot, loss = last_step(Window.of(model, 0, end).arm(LEFT, end + 1), value, ONE, LOWER)
            if not pivot > 0:
                return None
            if loss > least_loss(end):
                stretches.append({"first": "0", "last": text(end)})
                break
        else:
            return None
    return Closure({"closure": "barrier", "pivots": texts, "stretches": stretches}, least_loss(edge + side))
