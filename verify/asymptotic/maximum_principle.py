"""The limit of the mean fitness on a landscape r(x): the maximum principle (1.4).

Branch and bound on [0, 1]. Taylor's theorem leaves few boxes after each halving, even at a flat maximum.
"""

import heapq
import math
from fractions import Fraction
from functools import partial

from flint import arb, arb_series, ctx

from verify.asymptotic.continuity import Piece, continuous_pieces, in_x, refusal, value_at, value_at_point
from verify.asymptotic.stating import stated_model
from verify.certificate import gate
from verify.certificate.claims import LimitClaim, LimitWitness
from verify.certificate.kinds import LimitCertificate
from verify.checker import budget
from verify.errors import Undecided
from verify.finite.problem import checker_digits
from verify.model.families import Formula
from verify.model.rates import SiteRates
from verify.numerics.balls import Span, approx_log2, ball, hull, power_of_two, to_bits
from verify.numerics.evaluation import DomainError, span
from verify.numerics.exact import text
from verify.numerics.grammar import Tree, parse_formula
from verify.numerics.interval import SHOWN, Interval
from verify.numerics.series import bounds, expansions, series_of, smooth_branches

_TERMS = 7
_ROOT_ADVICE = "; if it does not, write sqrt(max(0, ...))"
_FREE_SPLITS, _SPLITS_PER_BIT = 500, 30
_SMALLEST_UNDEFINED = Fraction(1, 2**100)


def maximum_principle(landscape: Formula, rates: SiteRates, digits: int) -> LimitCertificate:
    mu, mu_back = rates.mu, rates.mu_back
    exchange = "*", ("sqrt", mu * mu_back), parse_formula("2*sqrt(x*(1 - x))")
    loss: Tree = "-", ("+", mu, ("*", mu_back - mu, "x")), exchange
    bits, size = to_bits(digits + SHOWN + 1), math.ceil(approx_log2(ball(max(mu, mu_back))))
    with ctx.workprec(2 * bits + abs(size) + 100):
        heights = [Piece(("-", tree, loss), a, b) for tree, a, b in continuous_pieces(landscape.tree)]
        carried = checker_digits(ctx.prec)
        allowance = budget.boxes(carried, str(landscape)) // 4 if carried <= budget.DIGITS else 0
        scale = power_of_two(min(size, 0))
        point, (lower, upper) = _maximum(heights, bits, scale, allowance)
        room = _tolerance(lower, bits, scale)  # the checker rounds in its own way
        claim: LimitClaim = {
            "mean_fitness": Interval.outward(lower - room, upper + room, digits + SHOWN).to_json(),
            "frequencies": [],
        }
        witness: LimitWitness = {"point": text(point), "digits": text(carried)}
    return gate.issue(LimitCertificate, "maximum-principle", stated_model(landscape, rates), claim, witness)


def _tolerance(value: arb, bits: int, scale: arb) -> arb:
    """A limit of 0 has no significant digits, and gets an absolute width."""
    return abs(value) * power_of_two(-bits) + scale * power_of_two(-2 * bits - 40)


def _maximum(heights: list[Piece], bits: int, scale: arb, allowance: int) -> tuple[Fraction, Span]:
    def at_point(piece: int, x: Fraction) -> Span:
        return span(value_at_point(heights[piece].tree, x))

    def box(piece: int, a: Fraction, b: Fraction) -> tuple[arb, Fraction, Fraction, int, arb]:
        """Keyed for a heap: the highest bound first, and then the narrowest box."""
        middle, whole, bound = at_point(piece, (a + b) / 2), hull(ball(a), ball(b)), arb.pos_inf()
        try:
            bound = span(value_at(heights[piece].tree, whole))[1]
            for_each_branch = partial(_along, smooth_branches(heights[piece].tree, in_x(whole)), a, b)
            bound = min(bound, max(bounds(polynomial)[1] for polynomial in expansions(for_each_branch, _TERMS)))
        except DomainError as reason:
            if not bound.is_finite() and b - a < _SMALLEST_UNDEFINED:
                raise refusal(
                    f"near x = {float(a):.6g} it may be that {reason}{_ROOT_ADVICE * ('root' in str(reason))}"
                ) from None
        return -bound, b - a, a, piece, middle[0]

    attained, point = max((at_point(piece, x)[0], x) for piece, (_, *ends) in enumerate(heights) for x in ends)
    boxes = sorted(box(piece, a, b) for piece, (_, a, b) in enumerate(heights))
    splits = reached = 0
    # Each bit costs about as many splits as the last, unless the maximum is flatter than the expansion can see.
    while splits < min(allowance, _FREE_SPLITS + _SPLITS_PER_BIT * max(reached, 0)):
        bound, width, a, piece, value = heapq.heappop(boxes)
        if value > attained:
            attained, point = value, a + width / 2
        if -bound <= attained + _tolerance(attained, bits, scale):
            return point, (attained, -bound)
        if bound.is_finite():
            reached = int(approx_log2(abs(attained).max(scale) / (-bound - attained)))
        splits += 1
        heapq.heappush(boxes, box(piece, a, a + width / 2))
        heapq.heappush(boxes, box(piece, a + width / 2, a + width))
    digits = -approx_log2((-boxes[0][0] - attained) / abs(attained)) * math.log10(2) - 4 if attained != 0 else 0
    raise Undecided(
        f"the maximum in (1.4) was not pinned down within the limit of {splits:,} splits"
        + (f"; {int(digits)} digits are within reach" if digits >= 1 else "")
    )


def _along(branches: list[Tree], a: Fraction, b: Fraction, t: arb_series) -> list[arb_series]:
    return [series_of(branch, t * ball((b - a) / 2) + ball((a + b) / 2), 1) for branch in branches]
