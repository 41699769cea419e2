"""Formulas as power series in Arb, and Taylor's theorem with its remainder."""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from itertools import product

from flint import arb, arb_poly, arb_series, ctx

from verify.numerics.balls import ONE, ZERO, ball
from verify.numerics.evaluation import DomainError, Value, evaluate, is_whole, span
from verify.numerics.grammar import COMPARISONS, Tree, varies

WHOLE = arb(0, 1)  # the range of t
_MOST_BRANCHES = 4
_RING: dict[str, Callable[..., arb_series]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "neg": operator.neg,
}


@contextmanager
def variable(terms: int, at: arb = ZERO) -> Iterator[arb_series]:
    """The series at + t. Arb cuts every result at a global length, which this sets for the block."""
    before, ctx.cap = ctx.cap, terms
    try:
        yield arb_series([at, ONE], prec=terms)
    finally:
        ctx.cap = before


def expansions(function: Callable[[arb_series], Sequence[arb_series]], terms: int) -> list[arb_poly]:
    """Polynomials that hold the functions' values for t in [-1, 1]. Lagrange's remainder is in the constant term."""
    with variable(terms + 1, WHOLE) as t:
        remainders = [series[terms] * WHOLE for series in function(t)]
    with variable(terms) as t:
        found = [arb_poly(series.coeffs()) + rest for series, rest in zip(function(t), remainders, strict=True)]
    if not all(polynomial(WHOLE).is_finite() for polynomial in found):
        raise DomainError("its expansion is not finite", certain=False)
    return found


def bounds(polynomial: arb_poly) -> tuple[arb, arb]:
    """On [-1, 1]."""
    reach = sum(map(abs, polynomial.coeffs()[1:]), ZERO)
    return (polynomial[0] - reach).lower(), (polynomial[0] + reach).upper()


def smooth_branches(tree: Tree, variables: Mapping[str, Value]) -> list[Tree]:
    """Formulas without conditions and kinks. At each point of a range this one equals one of them."""
    if not isinstance(tree, tuple) or not varies(tree):
        return [tree]

    def either(test: Tree, then: Tree, otherwise: Tree) -> list[Tree]:
        low, high = span(evaluate(test, variables))
        possible = [then] * (not low == high == 0) + [otherwise] * (low <= 0 <= high)
        return [branch for choice in possible for branch in smooth_branches(choice, variables)]

    match tree:
        case ("if", test, then, otherwise):
            branches = either(test, then, otherwise)
        case ("abs", a):
            branches = either((">=", a, Fraction(0)), a, ("neg", a))
        case ("min" | "max" as name, a, b):
            branches = either(("<=" if name == "min" else ">=", a, b), a, b)
        case (name, _, _) if name in COMPARISONS:
            branches = either(tree, Fraction(1), Fraction(0))
        case _:
            branches = list(product(tree[:1], *(smooth_branches(operand, variables) for operand in tree[1:])))
    if len(branches) > _MOST_BRANCHES:
        raise DomainError("it has many kinks", certain=False)
    return branches


def series_of(tree: Tree, i: arb_series, N: int) -> arb_series:
    """For a smooth branch. Raises DomainError unless it is analytic throughout the constant term of i."""
    constants = {"N": Fraction(N)}

    def positive(series: arb_series) -> arb_series:
        if not series[0] > 0:
            raise DomainError("it may not be smooth", certain=False)
        return series

    def inverse(series: arb_series) -> arb_series:
        return -positive(-series).inv() if series[0] < 0 else positive(series).inv()

    def expanded(tree: Tree) -> arb_series:
        if not varies(tree):
            low, high = span(evaluate(tree, constants))
            return arb_series([low.union(high)], prec=i.prec)
        if not isinstance(tree, tuple):
            return i if tree == "i" else i * ball(Fraction(1, N))
        name, a = tree[0], expanded(tree[1])
        match name:
            case "**" if not varies(tree[2]) and is_whole(n := evaluate(tree[2], constants)):
                return _power(a if n >= 0 else inverse(a), abs(int(n)))
            case "**":
                return (positive(a).log() * expanded(tree[2])).exp()
            case "/":
                return a * inverse(expanded(tree[2]))
            case "sqrt":
                return positive(a).sqrt()
            case "log":
                return positive(a).log()
            case "exp":
                return a.exp()
        return _RING[name](a, *map(expanded, tree[2:]))

    return expanded(tree)


def _power(base: arb_series, n: int) -> arb_series:
    """By squaring, since Arb's own power takes a logarithm of a ball that may hold 0."""
    if n <= 1:
        return base if n else arb_series([ONE], prec=base.prec)
    half = _power(base, n // 2)
    return half * half * base if n % 2 else half * half
