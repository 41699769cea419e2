"""That a formula is a function of x = i/N in continuous pieces (docs/method.md, section 7)."""

from fractions import Fraction
from itertools import pairwise

from .. import budget
from ..arithmetic import Arithmetic
from ..formula import COMPARISONS, Tree, Value, evaluate, operate, varies
from ..reading import rational, require

_ZERO, _ONE = Fraction(0), Fraction(1)


def value_at(tree: Tree, x: Value, arithmetic: Arithmetic) -> Value:
    return evaluate(tree, {"x": x, "i": x, "N": _ONE}, arithmetic)


def continuous_pieces(tree: Tree, arithmetic: Arithmetic) -> list[tuple[Tree, Fraction, Fraction]]:
    """Formulas without conditions, each equal to the whole inside its part of [0, 1], and then those at 0 and at 1."""
    require(_degree(tree) == 0, "the formula is not shown to depend on x = i/N alone")
    joints = sorted({_ZERO, _ONE, *(x for x in _joints(tree) if 0 < x < 1)})
    require(len(joints) - 1 <= budget.PIECES, f"the formula has more than the limit of {budget.PIECES} pieces")
    pieces = [(_branch(tree, (a + b) / 2), a, b) for a, b in pairwise(joints)]
    for (left, _, x), (right, _, _) in pairwise(pieces):
        own, *sides = (value_at(formula, x, arithmetic) for formula in (tree, left, right))
        is_low = any(operate("le", [own, side], arithmetic) == _ONE for side in sides)
        require(is_low or _branch(tree, x) in (left, right), f"the formula may be above both sides at {float(x):.6g}")
    return pieces + [(_branch(tree, x), x, x) for x in (_ZERO, _ONE)]


def count_cuts(tree: Tree) -> int:
    return len(_joints(tree))


def _degree(tree: Tree) -> Fraction:
    """The d for which scaling i and N by t scales the formula by t^d."""
    if not isinstance(tree, tuple):
        return _ONE if tree in ("i", "N") else _ZERO
    name = tree[0]
    if name == "if":
        _degree(tree[1])  # any degree will do, since scaling does not change whether the test is 0
        return _degree(("add", *tree[2:]))
    first, last = _degree(tree[1]), _degree(tree[2]) if len(tree) > 2 else None
    if last is not None and name in ("mul", "div"):
        return first + last if name == "mul" else first - last
    if name == "sqrt" or (name == "pow" and isinstance(tree[2], Fraction)):
        return first / 2 if name == "sqrt" else first * Fraction(tree[2])
    alike = last in (None, first) and (first == 0 or name not in ("exp", "log", "pow"))
    require(alike, "the formula is not shown to depend on x = i/N alone")
    return _ZERO if name in COMPARISONS else first


def _exactly(tree: Tree, x: Fraction) -> Fraction:
    value = value_at(tree, x, Arithmetic(30))
    if not isinstance(value, tuple):
        return value
    require(value[0] == value[1], "a condition in the formula is not exact enough to place")
    return rational(str(value[0]), "the formula's value")


def _threshold(tree: tuple[Tree, ...]) -> Tree | None:
    """The constant, if this compares x or i with one."""
    others = [side for side in tree[1:] if side not in ("i", "x")]
    return others[0] if tree[0] in COMPARISONS and len(others) == 1 and not varies(others[0]) else None


def _joints(tree: Tree) -> set[Fraction]:
    if not isinstance(tree, tuple):
        return set()
    threshold = _threshold(tree)
    return set().union(*map(_joints, tree[1:])) if threshold is None else {_exactly(threshold, _ZERO)}


def _branch(tree: Tree, x: Fraction) -> Tree:
    """The formula with each condition decided as it is at x, and so throughout a piece that has x inside it."""
    if not isinstance(tree, tuple):
        return tree
    if _threshold(tree) is not None:
        return _exactly(tree, x)
    if tree[0] == "if":
        return _branch(tree[2 if _constant(_branch(tree[1], x)) else 3], x)
    plain = tree[0], *(_branch(operand, x) for operand in tree[1:])
    return _constant(plain) if tree[0] in COMPARISONS else plain


def _constant(test: Tree) -> Fraction:
    require(not varies(test), "the formula is not shown to be continuous: a condition must compare x with a constant")
    return _exactly(test, _ZERO)
