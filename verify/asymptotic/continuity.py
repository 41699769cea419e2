"""That a formula is a function of x = i/N in continuous pieces (docs/method.md, section 7)."""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from verify.checker import budget
from verify.errors import Undecided
from verify.numerics.evaluation import DomainError, Value, at_point, evaluate, span
from verify.numerics.grammar import COMPARISONS, Tree, varies

_ZERO, _ONE = Fraction(0), Fraction(1)
_NOT_IN_X = "this formula is not shown to depend on i and N through i/N alone; write it in x if it does"
_ADVICE = "write a kink with min, max or abs"


class Piece(NamedTuple):
    """A formula without conditions, on a closed part of [0, 1]."""

    tree: Tree
    start: Fraction
    end: Fraction


def refusal(reason: str) -> Undecided:
    return Undecided(
        f"the maximum principle (1.4) needs a fitness that is piecewise continuous in x = i/N, and {reason}"
    )


def in_x(x: Value) -> dict[str, Value]:
    return {"x": x, "i": x, "N": _ONE}


def value_at(tree: Tree, x: Value) -> Value:
    return evaluate(tree, in_x(x))


def value_at_point(tree: Tree, x: Fraction) -> Value:
    return at_point(tree, in_x(x), lambda: f"x = {float(x):.6g}")


def continuous_pieces(tree: Tree) -> list[Piece]:
    """Cut [0, 1] where a condition changes, and refuse a value at a cut that is above both sides."""
    if _degree(tree) != 0:
        raise refusal(_NOT_IN_X)
    joints = sorted({_ZERO, _ONE, *(x for x in _joints(tree) if 0 < x < 1)})
    if len(joints) - 1 > budget.PIECES:
        raise Undecided(f"the formula has more pieces than the limit of {budget.PIECES}")
    pieces = [Piece(_branch(tree, (a + b) / 2), a, b) for a, b in pairwise(joints)]
    for piece in pieces:
        for x in (piece.start, piece.end):
            if _branch(tree, x) != piece.tree:
                _limit(piece.tree, x)
    for left, right in pairwise(pieces):
        if not any(_at_most(tree, side.tree, left.end) for side in (left, right)):
            raise refusal(f"at x = {float(left.end):.6g} this formula may be above both sides (as Example 3.8 is)")
    ends = [Piece(_branch(tree, x), x, x) for x in (_ZERO, _ONE)]
    return pieces + [end for end, piece in zip(ends, (pieces[0], pieces[-1]), strict=True) if end.tree != piece.tree]


def _degree(tree: Tree) -> Fraction:
    """The formula's degree of homogeneity in i and N. At degree 0 it is a function of x."""
    if not isinstance(tree, tuple):
        return Fraction(tree in ("i", "N"))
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
        case "if", _, a, b if a == b:
            return Fraction(a)
        case name, *degrees if not any(degrees) or (name in COMPARISONS and degrees[0] == degrees[1]):
            return _ZERO
    raise refusal(_NOT_IN_X)


def _limit(piece: Tree, x: Fraction) -> Value:
    try:
        return value_at(piece, x)
    except DomainError as reason:
        raise refusal(f"towards x = {float(x):.6g} {reason}") from None


def _at_most(whole: Tree, piece: Tree, x: Fraction) -> bool:
    value, limit = value_at_point(whole, x), _limit(piece, x)
    if isinstance(value, Fraction) and isinstance(limit, Fraction):
        return value <= limit
    return _branch(whole, x) == piece or span(value)[1] <= span(limit)[0]


def _exactly(tree: Tree, x: Fraction) -> Fraction:
    return _exact(value_at_point(tree, x))


def _exact(value: Value) -> Fraction:
    if isinstance(value, Fraction):
        return value
    # Such as exp(0). The checker works in decimals, so only a short whole number is sure to be exact there too.
    if value[0] == value[1] and abs(value[0]) < 10**9 and (whole := value[0].unique_fmpz()) is not None:
        return Fraction(int(whole))
    raise refusal(f"a condition in this formula is not exact enough to place; {_ADVICE}")


def _thresholds(tree: tuple[Tree, ...]) -> list[Tree]:
    """The constant, if this compares x or i with one."""
    match tree:
        case (name, "i" | "x", constant) | (name, constant, "i" | "x") if name in COMPARISONS and not varies(constant):
            return [constant]
    return []


def _joints(tree: Tree) -> list[Fraction]:
    if not isinstance(tree, tuple):
        return []
    return [_exactly(constant, _ZERO) for constant in _thresholds(tree)] or [
        x for part in tree[1:] for x in _joints(part)
    ]


def _branch(tree: Tree, x: Fraction) -> Tree:
    """The formula with each condition decided as it is at x."""
    if not isinstance(tree, tuple):
        return tree
    if _thresholds(tree):
        return _exactly(tree, x)
    if tree[0] == "if":
        return _branch(tree[2 if _constant(_branch(tree[1], x)) else 3], x)
    plain = tree[0], *(_branch(operand, x) for operand in tree[1:])
    return _constant(plain) if tree[0] in COMPARISONS else plain


def _constant(test: Tree) -> Fraction:
    if varies(test):
        raise refusal(f"a condition may make it jump; compare x itself with a constant, or {_ADVICE}")
    return _exactly(test, _ZERO)
