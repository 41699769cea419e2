"""Fitness formulas: read against a fixed grammar, and evaluated in exact or interval arithmetic.

Python's parser only splits the text into a tree. Nothing in it is ever run.
"""

import ast
import operator
import re
from collections.abc import Callable, Collection
from decimal import Decimal
from fractions import Fraction
from math import isqrt
from typing import Any

from . import budget
from .arithmetic import ONE, ZERO, Arithmetic, Bounds, Undefined, bits
from .reading import Rejected, brief, rational, require, require_stack

Tree = Fraction | str | tuple[Any, ...]  # a number, a variable, or (operation, operand, ...)
Value = Fraction | Bounds
Variables = dict[str, Value]

_OPERATORS: dict[type, str] = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.Div: "div",
    ast.Pow: "pow",
    ast.USub: "neg",
    ast.Lt: "lt",
    ast.LtE: "le",
    ast.Gt: "gt",
    ast.GtE: "ge",
    ast.Eq: "eq",
    ast.NotEq: "ne",
}
_FUNCTIONS = {"abs": 1, "sqrt": 1, "exp": 1, "log": 1, "min": 2, "max": 2}
COMPARISONS = ("lt", "le", "gt", "ge", "eq", "ne")
_EXACT: dict[str, Callable[..., Any]] = {
    **{name: getattr(operator, name) for name in ("add", "sub", "mul", "neg", "abs", *COMPARISONS)},
    "div": operator.truediv,
    "min": min,
    "max": max,
}
_EXACT_BITS = 20_000
_WHOLE_BITS = 64  # of an exponent that is worked out by multiplying


def read_formula(text: Any, variables: Collection[str] = ("i", "N", "x")) -> Tree:
    require(isinstance(text, str) and len(text) <= budget.FORMULA_LENGTH, "the formula is too long, or is no string")
    require(bool(re.fullmatch(r"[A-Za-z0-9 .,+*/()<>=!-]+", text)), "the formula holds a character that is not allowed")

    def convert(node: ast.expr, depth: int) -> Tree:
        require(depth <= budget.FORMULA_DEPTH, "the formula is nested too deeply")
        name, operands = "", []
        match node:
            case ast.Constant():
                value = rational(text[node.col_offset : node.end_col_offset], "a number in the formula")
                require(bits([value]) <= budget.FORMULA_NUMBER_BITS, "a number in the formula is too large or too fine")
                return value
            case ast.Name(variable) if variable in variables:
                return variable
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]):
                name, operands = _OPERATORS.get(type(op), ""), [left, right]
            case ast.UnaryOp(ast.USub(), operand):
                name, operands = "neg", [operand]
            case ast.IfExp(test, body, orelse):
                name, operands = "if", [test, body, orelse]
            case ast.Call(ast.Name(function), arguments, []) if _FUNCTIONS.get(function) == len(arguments):
                name, operands = function, arguments
        require(bool(name), f"the formula's grammar has no {brief(text[node.col_offset : node.end_col_offset])}")
        return name, *(convert(operand, depth + 1) for operand in operands)

    try:
        parsed = ast.parse(text, mode="eval").body
    except (SyntaxError, RecursionError, MemoryError):  # Python's parser reports deep nesting in all three ways
        require_stack()
        raise Rejected("the formula cannot be parsed") from None
    return convert(parsed, 0)


def evaluate(tree: Tree, variables: Variables, arithmetic: Arithmetic) -> Value:
    """The exact value where it is rational and short, else bounds. Raises ArithmeticError if it may not exist."""
    if isinstance(tree, str):
        return variables[tree]
    if not isinstance(tree, tuple):
        return tree
    if tree[0] == "if":
        lower, upper = enclose(evaluate(tree[1], variables, arithmetic), arithmetic)
        if lower > 0 or upper < 0 or lower == upper:
            return evaluate(tree[2 if lower else 3], variables, arithmetic)
        a, b = (enclose(evaluate(branch, variables, arithmetic), arithmetic) for branch in tree[2:])
        return min(a[0], b[0]), max(a[1], b[1])
    return operate(tree[0], [evaluate(operand, variables, arithmetic) for operand in tree[1:]], arithmetic)


def operate(name: str, operands: list[Value], arithmetic: Arithmetic) -> Value:
    exact = [value for value in operands if not isinstance(value, tuple) and bits([value]) <= _EXACT_BITS]
    if len(exact) == len(operands):
        arithmetic.charge(budget.exact_work(bits(exact)))
        if name in _EXACT:
            return Fraction(_EXACT[name](*exact))
        if name in ("pow", "sqrt") and (power := _rational_power(*exact)) is not None:
            return power
    if name == "pow":
        return _tightened(_power(enclose(operands[0], arithmetic), operands[1], arithmetic))
    bounds = [enclose(value, arithmetic) for value in operands]
    if name in COMPARISONS:
        return _tightened(_compare(name, *bounds))
    if name in ("min", "max"):
        ends = _EXACT[name](bounds[0][0], bounds[1][0]), _EXACT[name](bounds[0][1], bounds[1][1])
        apart = bounds[0][1] < bounds[1][0] or bounds[1][1] < bounds[0][0]
        return operands[bounds.index(ends)] if apart else ends  # the operand itself may be exact
    return _tightened(getattr(arithmetic, name)(*bounds))


def varies(tree: Tree) -> bool:
    return any(map(varies, tree[1:])) if isinstance(tree, tuple) else isinstance(tree, str) and tree != "N"


def enclose(value: Value, arithmetic: Arithmetic) -> Bounds:
    return value if isinstance(value, tuple) else arithmetic.enclose(value)


def is_whole(exponent: Fraction) -> bool:
    return exponent.denominator == 1 and bits([exponent]) <= _WHOLE_BITS


def _tightened(bounds: Bounds) -> Value:
    """Bounds that meet, as those of exp(0) do, are an exact number again."""
    return Fraction(bounds[0]) if bounds[0] == bounds[1] and abs(bounds[0].adjusted()) < 1_000 else bounds


def _rational_power(base: Fraction, exponent: Fraction = Fraction(1, 2)) -> Fraction | None:
    """A short whole power, also of a square root, a fourth root and so on, if that root is rational."""
    while exponent.denominator % 2 == 0 and base > 0 and base != 1:
        root = Fraction(isqrt(base.numerator), isqrt(base.denominator))
        if root * root != base:
            return None
        base, exponent = root, 2 * exponent
    return base**exponent.numerator if is_whole(exponent) and bits([base]) * abs(exponent) <= _EXACT_BITS else None


def _power(base: Bounds, exponent: Value, arithmetic: Arithmetic) -> Bounds:
    if (
        isinstance(exponent, Fraction)
        and exponent.denominator <= 2
        and is_whole(whole := exponent * exponent.denominator)
    ):
        return arithmetic.power(base if whole == exponent else arithmetic.sqrt(base), whole.numerator)
    exponent = enclose(exponent, arithmetic)
    if base[0] == 0 and exponent[0] > 0:  # the power rises from 0 with the base
        return ZERO, (_power((base[1], base[1]), exponent, arithmetic)[1] if base[1] else ZERO)
    if base[0] <= 0:  # 0**x jumps at 0, and the maximum principle relies on its being refused here
        raise Undefined("a fractional power of a number that is not positive")
    return arithmetic.exp(arithmetic.mul(exponent, arithmetic.log(base)))


def _compare(name: str, a: Bounds, b: Bounds) -> Bounds:
    """1 if the relation holds and 0 if not; both, where the bounds leave it open."""
    possible = {-1: a[0] < b[1], 0: a[0] <= b[1] and b[0] <= a[1], 1: a[1] > b[0]}  # as the sign of a - b
    outcomes: list[Decimal] = [ONE if _EXACT[name](sign, 0) else ZERO for sign in possible if possible[sign]]
    return min(outcomes), max(outcomes)
