"""A SymPy expression, spelled in the grammar of fitness formulas."""

from typing import Any

import sympy

from verify.errors import InputError
from verify.numerics.exact import exact, quoted, text
from verify.numerics.grammar import COMPARISONS, MAX_DEPTH, VARIABLES

_JOINERS = {sympy.Add: " + ", sympy.Mul: "*", sympy.Pow: "**", sympy.And: " and ", sympy.Or: " or "}
_FUNCTIONS = {
    sympy.exp: "exp",
    sympy.log: "log",
    sympy.Abs: "abs",
    sympy.Min: "min",
    sympy.Max: "max",
    sympy.Not: "not",
}


def formula_text(expression: Any, depth: int = 0) -> str:
    def spell(part: Any) -> str:
        return formula_text(part, depth + 1)

    if depth > MAX_DEPTH:
        raise InputError(f"the expression is nested more deeply than the limit of {MAX_DEPTH} levels")
    if isinstance(expression, sympy.Rational | sympy.Float):
        return f"({text(exact(expression, 'a number in the expression'))})"
    if isinstance(expression, sympy.Symbol) and expression.name in VARIABLES:
        return str(expression.name)
    if expression is sympy.E:
        return "exp(1)"
    if isinstance(expression, sympy.Pow) and expression.exp is sympy.S.Half:
        return f"sqrt({spell(expression.base)})"
    if type(expression) in _JOINERS:
        return f"({_JOINERS[type(expression)].join(map(spell, expression.args))})"
    if type(expression) in _FUNCTIONS:
        return f"({_FUNCTIONS[type(expression)]}({', '.join(map(spell, expression.args))}))"
    if getattr(expression, "rel_op", None) in COMPARISONS:
        return f"({spell(expression.lhs)} {expression.rel_op} {spell(expression.rhs)})"
    if isinstance(expression, sympy.Piecewise):
        *cases, (last, condition) = expression.args
        if condition is not sympy.true:
            raise InputError("a Piecewise landscape must end with a (value, True) case")
        return f"({''.join(f'{spell(value)} if {spell(test)} else ' for value, test in cases)}{spell(last)})"
    raise InputError(
        f"a landscape cannot use {quoted(expression)}: it may hold rational numbers, the symbols i, N and x, "
        "arithmetic, Min, Max, Abs, sqrt, exp, log and Piecewise"
    )
