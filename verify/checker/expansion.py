"""A formula as a Taylor model, on a range of classes or of x."""

from collections.abc import Callable, Mapping
from fractions import Fraction

from .formula import COMPARISONS, Tree, enclose, evaluate, is_whole, operate, varies
from .ranges import Range
from .taylor import Taylor


def expand(tree: Tree, variables: Mapping[str, Taylor], N: int) -> Taylor:
    """The variables are i and x. Raises ArithmeticError unless the formula is shown to have a value throughout."""
    like, arithmetic = variables["x"].like, variables["x"].arithmetic

    def expanded(tree: Tree) -> Taylor:
        if not varies(tree):
            return like(Range(arithmetic, enclose(evaluate(tree, {"N": Fraction(N)}, arithmetic), arithmetic)))
        if not isinstance(tree, tuple):
            return variables[str(tree)]
        name, a = tree[0], expanded(tree[1])
        if name == "if":
            if (test := a.range()) > 0 or test < 0 or test.is_zero:
                return expanded(tree[3 if test.is_zero else 2])
            then, otherwise = expanded(tree[2]), expanded(tree[3])
            difference = (then - otherwise).range()
            return otherwise + difference.least(0).through(difference.greatest(0))
        if name == "pow" and not varies(tree[2]):
            exponent = evaluate(tree[2], {"N": Fraction(N)}, arithmetic)
            if isinstance(exponent, Fraction) and is_whole(exponent):
                return a**exponent.numerator
        if name in COMPARISONS:
            outcome = operate(name, [(a - expanded(tree[2])).range().bounds, Fraction(0)], arithmetic)
            return like(Range(arithmetic, enclose(outcome, arithmetic)))
        operands = [a, *map(expanded, tree[2:])]
        if name in ("pow", "sqrt") and not a.range() > 0:  # there is no series at 0, where max(0, ...) may stay
            value = operate(name, [operand.range().bounds for operand in operands], arithmetic)
            return like(Range(arithmetic, enclose(value, arithmetic)))
        return _OPERATIONS[name](*operands)

    return expanded(tree)


_OPERATIONS: Mapping[str, Callable[..., Taylor]] = {
    "add": Taylor.__add__,
    "sub": Taylor.__sub__,
    "mul": Taylor.__mul__,
    "div": Taylor.__truediv__,
    "neg": Taylor.__neg__,
    "sqrt": Taylor.sqrt,
    "exp": Taylor.exp,
    "log": Taylor.log,
    "pow": lambda base, exponent: (base.log() * exponent).exp(),
    "abs": lambda a: a.greatest(-a),
    "max": Taylor.greatest,
    "min": lambda a, b: -(-a).greatest(-b),
}
