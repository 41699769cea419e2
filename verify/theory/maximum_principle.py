"""The limit of the mean fitness on a continuous landscape r(x): the maximum principle (1.4).

Branch and bound on [0, 1]. The mean value form makes a box's excess quadratic in its width, so that few boxes survive
each halving, even at a smooth maximum.
"""

import heapq
import math
from fractions import Fraction

from flint import arb, ctx

from verify.certificate import Certificate, Interval
from verify.checker import limits
from verify.enclose.balls import Span, approx_log2, ball, hull, power_of_two
from verify.enclose.fitting import checker_digits
from verify.enclose.formula import DomainError, Value, evaluate, span
from verify.errors import InputError, Undecided
from verify.model.formula import COMPARISONS, Tree, parse_formula
from verify.model.landscapes import Formula
from verify.model.numbers import text

_ZERO, _ONE, _HALF = Fraction(0), Fraction(1), Fraction(1, 2)
_REFUSAL = "the maximum principle (1.4) needs a fitness that is continuous in x = i/N, and "
_SMALLEST_UNDEFINED = Fraction(1, 2**100)


def maximum_principle(landscape: Formula, mu: Fraction, digits: int) -> Certificate:
    if _degree(landscape.tree) != 0:
        raise _not_in_x()
    height: Tree = ("-", landscape.tree, ("*", mu, parse_formula("1 - 2*sqrt(x*(1 - x))")))
    bits, size = math.ceil((digits + 3) * math.log2(10)), math.ceil(approx_log2(ball(mu)))
    with ctx.workprec(2 * bits + abs(size) + 100):
        # A limit of 0 has no significant digits, and gets an absolute width.
        floor = power_of_two(min(size, 0) - 2 * bits - 40)
        allowance = limits.boxes(checker_digits(), str(landscape)) // 4 if checker_digits() <= limits.DIGITS else 0
        point, (lower, upper) = _maximum(height, bits, floor, min(allowance, 2_000 + 30 * bits))
        room = abs(lower) * power_of_two(-bits) + floor  # the checker rounds in its own way
        claim = {"mean_fitness": Interval.outward(lower - room, upper + room, digits + 2).to_json()}
        witness = {"point": text(point), "digits": text(checker_digits())}
    return Certificate("maximum-principle", {"landscape": landscape.to_json(), "mu": text(mu)}, claim, witness)


def _maximum(height: Tree, bits: int, floor: arb, allowance: int) -> tuple[Fraction, Span]:
    slope = _derivative(height)

    def at_point(x: Fraction) -> Span:
        try:
            return _at(height, x)
        except DomainError as reason:
            raise InputError(f"the formula has no value at x = {float(x):.6g}: {reason}") from None

    def box(a: Fraction, b: Fraction) -> tuple[arb, Fraction, Fraction, arb]:
        """Keyed for a heap: the highest bound first, and then the narrowest box."""
        middle, whole, bound = at_point((a + b) / 2), hull(ball(a), ball(b)), arb.pos_inf()
        try:
            bound = _at(height, whole)[1]
            steepest = max(abs(end) for end in _at(slope, whole))
            bound = min(bound, (middle[1] + steepest * ball((b - a) / 2)).upper())
        except DomainError as reason:
            if not bound.is_finite() and b - a < _SMALLEST_UNDEFINED:
                raise Undecided(f"{_REFUSAL}near x = {float(a):.6g} it may be that {reason}") from None
        return -bound, b - a, a, middle[0]

    attained, point = max((at_point(x)[0], x) for x in (_ZERO, _ONE))
    boxes = [box(_ZERO, _ONE)]
    for _ in range(allowance):
        bound, width, a, value = heapq.heappop(boxes)
        if value > attained:
            attained, point = value, a + width / 2
        if -bound <= attained + abs(attained) * power_of_two(-bits) + floor:
            return point, (attained, -bound)
        heapq.heappush(boxes, box(a, a + width / 2))
        heapq.heappush(boxes, box(a + width / 2, a + width))
    raise Undecided(
        f"the maximum in (1.4) was not pinned down within the limit of {allowance:,} splits; try fewer digits"
    )


def _at(tree: Tree, x: Value) -> Span:
    return span(evaluate(tree, {"x": x, "i": x, "N": _ONE}))


def _not_in_x() -> Undecided:
    return Undecided(f"{_REFUSAL}this formula depends on i or N in some other way than through i/N")


def _degree(tree: Tree) -> Fraction:
    """The formula's degree of homogeneity in i and N. At degree 0 it is a function of x."""
    if not isinstance(tree, tuple):
        return Fraction(tree in ("i", "N"))
    if tree[0] in ("if", *COMPARISONS):
        raise Undecided(
            f"{_REFUSAL}a condition may make it jump (as in Example 3.8); write a kink with min, max or abs"
        )
    match tree[0], *map(_degree, tree[1:]):
        case "*", a, b:
            return Fraction(a + b)
        case "/", a, b:
            return Fraction(a - b)
        case "sqrt", a:
            return Fraction(a) / 2
        case "**", a, _ if isinstance(tree[2], Fraction):
            return Fraction(a) * tree[2]
        case "+" | "-" | "min" | "max" | "neg" | "abs", a, *rest if rest in ([], [a]):
            return Fraction(a)
        case _, *degrees if not any(degrees):
            return _ZERO
    raise _not_in_x()


def _is_constant(tree: Tree) -> bool:
    return all(map(_is_constant, tree[1:])) if isinstance(tree, tuple) else tree not in ("i", "x")


def _derivative(tree: Tree) -> Tree:
    """d/dx. Across a kink the conditions stay open, and evaluation covers the slopes on both sides."""
    if _is_constant(tree):
        return _ZERO
    match tree:
        case ("+" | "-" | "neg" as name, *operands):
            return name, *map(_derivative, operands)
        case ("*", a, b):
            return "+", ("*", _derivative(a), b), ("*", a, _derivative(b))
        case ("/", a, b):
            return "/", ("-", _derivative(a), ("*", tree, _derivative(b))), b
        case ("**", a, b) if _is_constant(b):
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
    return _ONE
