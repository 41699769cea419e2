"""Fitness formulas: read against a fixed grammar, and evaluated in exact or interval arithmetic.

Python's parser only splits the text into a tree. Nothing in it is ever run.
"""

import ast
import operator
import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import repeat
from typing import Any

from . import limits
from .arithmetic import ONE, ZERO, Arithmetic, Bounds, Undefined, bits
from .reading import Rejected, brief, rational, require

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


def read_formula(text: Any) -> Tree:
    require(isinstance(text, str) and len(text) <= limits.FORMULA_LENGTH, "the formula is too long, or is no string")
    require(bool(re.fullmatch(r"[A-Za-z0-9 .,+*/()<>=!-]+", text)), "the formula holds a character that is not allowed")

    def convert(node: ast.expr, depth: int) -> Tree:
        require(depth <= limits.FORMULA_DEPTH, "the formula is nested too deeply")
        name, operands = "", []
        match node:
            case ast.Constant():
                value = rational(text[node.col_offset : node.end_col_offset], "a number in the formula")
                require(bits([value]) <= limits.FORMULA_NUMBER_BITS, "a number in the formula is too large or too fine")
                return value
            case ast.Name("i" | "N" | "x" as variable):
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
        return convert(ast.parse(text, mode="eval").body, 0)
    except (SyntaxError, RecursionError, MemoryError):
        raise Rejected("the formula cannot be parsed") from None


def evaluate(tree: Tree, variables: Variables, arithmetic: Arithmetic) -> Value:
    """The exact value while operands are exact and small, else bounds. Raises ArithmeticError if it may not exist."""
    if isinstance(tree, str):
        return variables[tree]
    if not isinstance(tree, tuple):
        return tree
    name = tree[0]
    if name == "if":
        lower, upper = enclose(evaluate(tree[1], variables, arithmetic), arithmetic)
        if lower > 0 or upper < 0 or lower == upper:
            return evaluate(tree[2 if lower else 3], variables, arithmetic)
        a, b = (enclose(evaluate(branch, variables, arithmetic), arithmetic) for branch in tree[2:])
        return min(a[0], b[0]), max(a[1], b[1])
    operands = [evaluate(operand, variables, arithmetic) for operand in tree[1:]]
    if name == "pow":
        return _power(operands[0], operands[1], arithmetic)
    exact = [value for value in operands if not isinstance(value, tuple) and bits([value]) <= _EXACT_BITS]
    if name in _EXACT and len(exact) == len(operands):
        arithmetic.charge(limits.exact_work(bits(exact)))
        return Fraction(_EXACT[name](*exact))
    bounds = [enclose(value, arithmetic) for value in operands]
    if name in COMPARISONS:
        return _compare(name, *bounds)
    if name in ("min", "max"):
        return _EXACT[name](bounds[0][0], bounds[1][0]), _EXACT[name](bounds[0][1], bounds[1][1])
    result: Bounds = getattr(arithmetic, name)(*bounds)
    return result


def evaluate_many(tree: Tree, columns: dict[str, list[Bounds]], N: int, arithmetic: Arithmetic) -> Iterator[Bounds]:
    """`evaluate` at each row of the columns i and x, without walking the tree once for each."""
    if not varies(tree):
        return repeat(enclose(evaluate(tree, {"N": Fraction(N)}, arithmetic), arithmetic), len(columns["i"]))
    match tree:
        case str():
            return iter(columns[tree])
        case ("pow", base, Fraction(denominator=1) as exponent) if bits([exponent]) <= 64:
            return map(arithmetic.power, evaluate_many(base, columns, N, arithmetic), repeat(exponent.numerator))
        case ("add" | "sub" | "mul" | "div" | "neg" | "abs" | "sqrt" | "exp" | "log" as name, *operands):
            return map(getattr(arithmetic, name), *(evaluate_many(part, columns, N, arithmetic) for part in operands))
    length = Fraction(N)
    rows = zip(columns["i"], columns["x"], strict=True)
    return (enclose(evaluate(tree, {"i": i, "x": x, "N": length}, arithmetic), arithmetic) for i, x in rows)


def varies(tree: Tree) -> bool:
    return any(map(varies, tree[1:])) if isinstance(tree, tuple) else tree in ("i", "x")


def enclose(value: Value, arithmetic: Arithmetic) -> Bounds:
    return value if isinstance(value, tuple) else arithmetic.enclose(value)


def _power(base: Value, exponent: Value, arithmetic: Arithmetic) -> Value:
    if isinstance(exponent, Fraction) and exponent.denominator == 1 and bits([exponent]) <= 64:
        if isinstance(base, Fraction) and bits([base]) * abs(exponent) <= _EXACT_BITS:
            return base**exponent.numerator
        return arithmetic.power(enclose(base, arithmetic), exponent.numerator)
    (lower, upper), exponent = enclose(base, arithmetic), enclose(exponent, arithmetic)
    if lower == 0 and exponent[0] > 0:  # the power rises from 0 with the base
        return ZERO, (enclose(_power((upper, upper), exponent, arithmetic), arithmetic)[1] if upper else ZERO)
    if lower <= 0:  # 0**x jumps at 0, and the maximum principle relies on its being refused here
        raise Undefined("a fractional power of a number that is not positive")
    return arithmetic.exp(arithmetic.mul(exponent, arithmetic.log((lower, upper))))


def _compare(name: str, a: Bounds, b: Bounds) -> Bounds:
    """1 if the relation holds and 0 if not; both, where the bounds leave it open."""
    signs = [
        sign for sign, possible in ((-1, a[0] < b[1]), (0, a[0] <= b[1] and b[0] <= a[1]), (1, a[1] > b[0])) if possible
    ]
    outcomes: list[Decimal] = [ONE if _EXACT[name](sign, 0) else ZERO for sign in signs]
    return min(outcomes), max(outcomes)
