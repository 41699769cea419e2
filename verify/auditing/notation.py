"""The notation in which claims are written. One text is both typeset and checked, so the two cannot drift apart.

A formula is one or more relations, separated by `;`, in Python's syntax with these additions: `=` and `^`, `P'(s)`
for a derivative, `r∘P(s)` for the paper's product, and `Sum(term, j, first, last)` with its relatives in `BINDERS`.
"""

import ast
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import sympy

from verify.auditing import calculus
from verify.auditing.symbols import SYMBOLS

Names = Mapping[str, Any]

PRIME = "_prime"
CIRCLE = "_circle_"
RELATIONS: dict[type, str] = {ast.Eq: "=", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}
# Each takes the term as a function of its variable, then the bounds. A check may give one another meaning.
BINDERS: dict[str, Callable[..., Any]] = {
    "Sum": calculus.total,
    "Product": calculus.product,
    "Limit": calculus.limit,
    "Liminf": calculus.limit,
    "Integral": calculus.integral,
    "Sup": calculus.supremum,
    "Diag": lambda term, first, last: sympy.diag(*(term(sympy.Integer(k)) for k in range(first, last + 1))),
}
_BUILT_IN = {
    **BINDERS,
    **{name: getattr(sympy, name) for name in ("binomial", "cos", "exp", "factorial", "oo", "pi", "sqrt")},
    "abs": sympy.Abs,
    "det": lambda matrix: matrix.det(),
    "max": sympy.Max,
}
_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}


class Relation(NamedTuple):
    left: ast.expr
    sign: str
    right: ast.expr


def chains(formula: str) -> list[ast.Compare]:
    """The parts of a formula, each a chain such as `a = b <= c`."""
    python = re.sub(r"(?<![<>!])=", "==", formula).replace("^", "**").replace("'", PRIME).replace("∘", CIRCLE)
    parts = [ast.parse(part.strip(), mode="eval").body for part in python.split(";")]
    if not all(isinstance(part, ast.Compare) for part in parts):
        raise ValueError(f"each part of a formula must be an equation or an inequality: {formula}")
    return [part for part in parts if isinstance(part, ast.Compare)]


def relations(formula: str) -> Iterator[Relation]:
    for chain in chains(formula):
        for sign, (left, right) in zip(chain.ops, pairwise([chain.left, *chain.comparators]), strict=True):
            yield Relation(left, RELATIONS[type(sign)], right)


def value(node: ast.expr, names: Names) -> Any:
    """What an expression means. A letter not in `names` is arbitrary, and so is such a function or sequence."""
    match node:
        case ast.Constant(value=int() | float() as number):
            return sympy.Rational(str(number))
        case ast.Name(id=name):
            return names[name] if name in names else _BUILT_IN[name] if name in _BUILT_IN else SYMBOLS[name]
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -value(operand, names)
        case ast.BinOp(left=left, op=op, right=right):
            return _OPERATORS[type(op)](value(left, names), value(right, names))
        case ast.Call(func=ast.Name(id=name), args=[term, ast.Name(id=variable), *bounds]) if name in BINDERS:
            ends = (value(bound, names) for bound in bounds)
            return _function(name, names)(lambda at: value(term, {**names, variable: at}), *ends)
        case ast.Call(func=ast.Name(id=name), args=arguments):
            return _function(name, names)(*(value(argument, names) for argument in arguments))
        case ast.Subscript(value=base, slice=index):
            indices = [value(part, names) for part in (index.elts if isinstance(index, ast.Tuple) else [index])]
            indexed = _function(base.id, names) if isinstance(base, ast.Name) else value(base, names)
            if callable(indexed):
                return indexed(*indices)
            return indexed[tuple(indices) if len(indices) > 1 else indices[0]]
    raise ValueError(f"the notation has no {ast.unparse(node)}")


def _function(name: str, names: Names) -> Any:
    name = name.replace(CIRCLE, "∘").replace(PRIME, "'")
    if name in names:
        return names[name]
    if name.endswith("'"):
        return calculus.derivative(_function(name[:-1], names))
    return _BUILT_IN.get(name) or sympy.Function(name)
