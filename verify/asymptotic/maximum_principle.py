"""The limit of the mean fitness on a continuous landscape r(x): the maximum principle (1.4).

Branch and bound on [0, 1]. The mean value form makes a box's excess quadratic in its width, so that few boxes survive
each halving, even at a smooth maximum.
"""

import heapq
import math
from fractions import Fraction

from flint import arb, ctx

from verify.asymptotic.continuity import Piece, continuous_pieces, is_constant, refusal, value_at, value_at_point
from verify.certificate import gate
from verify.certificate.claims import LimitClaim, LimitWitness
from verify.certificate.kinds import LimitCertificate
from verify.checker import budget
from verify.errors import Undecided
from verify.finite.problem import checker_digits
from verify.model.families import Formula
from verify.model.rates import SiteRates
from verify.numerics.balls import Span, approx_log2, ball, hull, power_of_two
from verify.numerics.evaluation import DomainError, span
from verify.numerics.exact import text
from verify.numerics.grammar import Tree, parse_formula
from verify.numerics.interval import Interval

_ZERO, _ONE, _HALF = Fraction(0), Fraction(1), Fraction(1, 2)
_ROOT_ADVICE = "; if it does not, write sqrt(max(0, ...))"
_FREE_SPLITS, _SPLITS_PER_BIT = 1_000, 120
_NEAR_ZERO = power_of_two(-30)
_SMALLEST_UNDEFINED = Fraction(1, 2**100)


def maximum_principle(landscape: Formula, rates: SiteRates, digits: int) -> LimitCertificate:
    mu = rates.mu
    loss: Tree = ("*", mu, parse_formula("1 - 2*sqrt(x*(1 - x))"))
    bits, size = math.ceil((digits + 3) * math.log2(10)), math.ceil(approx_log2(ball(mu)))
    with ctx.workprec(2 * bits + abs(size) + 100):
        heights = [Piece(("-", tree, loss), a, b) for tree, a, b in continuous_pieces(landscape.tree)]
        allowance = (
            budget.boxes(checker_digits(ctx.prec), str(landscape)) // 4
            if checker_digits(ctx.prec) <= budget.DIGITS
            else 0
        )
        scale = power_of_two(min(size, 0))
        point, (lower, upper) = _maximum(heights, bits, scale, allowance)
        room = _tolerance(lower, bits, scale)  # the checker rounds in its own way
        claim: LimitClaim = {
            "mean_fitness": Interval.outward(lower - room, upper + room, digits + 2).to_json(),
            "frequencies": [],
        }
        witness: LimitWitness = {"point": text(point), "digits": text(checker_digits(ctx.prec))}
    return gate.issue(
        LimitCertificate, "maximum-principle", {"landscape": landscape.to_json(), "mu": text(mu)}, claim, witness
    )


def _tolerance(value: arb, bits: int, scale: arb) -> arb:
    """A limit of 0 has no significant digits, and gets an absolute width."""
    return abs(value) * power_of_two(-bits) + scale * power_of_two(-2 * bits - 40)


def _maximum(heights: list[Piece], bits: int, scale: arb, allowance: int) -> tuple[Fraction, Span]:
    slopes = [_derivative(height) for height, _, _ in heights]

    def at_point(piece: int, x: Fraction) -> Span:
        return span(value_at_point(heights[piece].tree, x))

    def box(piece: int, a: Fraction, b: Fraction) -> tuple[arb, Fraction, Fraction, int, arb]:
        """Keyed for a heap: the highest bound first, and then the narrowest box."""
        middle, whole, bound = at_point(piece, (a + b) / 2), hull(ball(a), ball(b)), arb.pos_inf()
        try:
            bound = span(value_at(heights[piece].tree, whole))[1]
            steepest = max(abs(end) for end in span(value_at(slopes[piece], whole)))
            bound = min(bound, (middle[1] + steepest * ball((b - a) / 2)).upper())
        except DomainError as reason:
            if not bound.is_finite() and b - a < _SMALLEST_UNDEFINED:
                raise refusal(
                    f"near x = {float(a):.6g} it may be that {reason}{_ROOT_ADVICE * ('root' in str(reason))}"
                ) from None
        return -bound, b - a, a, piece, middle[0]

    attained, point = max((at_point(piece, x)[0], x) for piece, (_, *ends) in enumerate(heights) for x in ends)
    boxes = sorted(box(piece, a, b) for piece, (_, a, b) in enumerate(heights))
    splits = reached = 0
    # At a parabolic maximum each bit costs about as many splits as the last. At a flatter one the cost explodes.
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
    # A very flat maximum of 0, as at the threshold of (1 - 2x)^2, has no significant digit at any cost.
    if attained <= 0 <= (bound := -boxes[0][0]) and bound - attained < scale * _NEAR_ZERO:
        return point, (attained, 4 * bound)
    digits = -approx_log2((-boxes[0][0] - attained) / abs(attained)) * math.log10(2) - 4 if attained != 0 else 0
    raise Undecided(
        f"the maximum in (1.4) was not pinned down within the limit of {splits:,} splits"
        + (f"; {int(digits)} digits are within reach" if digits >= 1 else "")
    )


def _derivative(tree: Tree) -> Tree:
    """d/dx. Across a kink the conditions stay open, and evaluation covers the slopes on both sides."""
    if is_constant(tree):
        return _ZERO
    match tree:
        case "i" | "x":
            return _ONE
        case ("+" | "-" | "neg" as name, *operands):
            return name, *map(_derivative, operands)
        case ("*", a, b):
            return "+", ("*", _derivative(a), b), ("*", a, _derivative(b))
        case ("/", a, b):
            return "/", ("-", _derivative(a), ("*", tree, _derivative(b))), b
        case ("**", a, b) if is_constant(b):
            return "*", ("*", b, ("**", a, ("-", b, _ONE))), _derivative(a)
        case ("**", a, b):
            return "*", tree, _derivative(("*", b, ("log", a)))
        case ("sqrt", a):
            return "/", ("*", _HALF, _derivative(a)), tree
        case ("exp", a):
            return "*", tree, _derivative(a)
        case ("log", a):
            return "/", _derivative(a), a
        case ("abs", a):
            return "*", ("if", ("<", a, _ZERO), -_ONE, _ONE), _derivative(a)
        case ("min" | "max" as name, a, b):
            return "if", ("<=" if name == "min" else ">=", a, b), _derivative(a), _derivative(b)
    raise NotImplementedError(tree)
