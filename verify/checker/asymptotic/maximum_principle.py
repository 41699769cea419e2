"""Kind `maximum-principle`: lim λ_N = max of r(x) - g(x) on [0, 1] for a continuous r (docs/method.md, section 5)."""

from collections import deque
from contextlib import suppress
from fractions import Fraction
from typing import Any

from .. import budget
from ..arithmetic import Arithmetic
from ..formula import Tree, Value, enclose, evaluate, operate, read_formula, varies
from ..landscapes import Formula, read_landscape
from ..ranges import Range
from ..reading import Rejected, contains, fields, integer, interval, rational, require
from .continuity import continuous_pieces, value_at

_ZERO, _ONE = Fraction(0), Fraction(1)

# The derivative of f = operation(a, b), where da and db are those of a and b. On a box that holds a kink the condition
# stays open, so `evaluate` covers the slopes on both sides.
_SLOPES = {
    name: read_formula(rule, ("f", "a", "b", "da", "db"))
    for name, rule in {
        "add": "da + db",
        "sub": "da - db",
        "neg": "-da",
        "mul": "da*b + a*db",
        "div": "(da - f*db)/b",
        "pow": "f*(db*log(a) + b*da/a)",
        "constant pow": "b*a**(b - 1)*da",
        "sqrt": "da/(f + f)",
        "exp": "f*da",
        "log": "da/a",
        "abs": "(1 if a >= 0 else -1)*da",
        "min": "da if a <= b else db",
        "max": "da if a >= b else db",
    }.items()
}


def confirm(model: Any, claim: Any, witness: Any) -> list[str]:
    fields(model, "the model", ["landscape", "mu"])
    fields(claim, "the claim", ["mean_fitness"], ["frequencies"])
    require(claim.get("frequencies", []) == [], "the maximum principle proves no frequency")
    fields(witness, "the witness", ["point", "digits"])
    landscape, mu = read_landscape(model["landscape"]), rational(model["mu"], "mu")
    if not isinstance(landscape, Formula):
        raise Rejected("the maximum principle needs a formula")
    require(mu > 0, "mu must be positive")
    arithmetic = Arithmetic(integer(witness["digits"], "the witness's digits", 1, budget.DIGITS))
    _, ceiling = interval(claim["mean_fitness"], "the limit")
    loss = ("mul", mu, read_formula("1 - 2*sqrt(x*(1 - x))"))

    def ranged(value: Value) -> Range:
        return Range(arithmetic, enclose(value, arithmetic))

    def at(tree: Tree, x: Value) -> Range:
        return ranged(value_at(tree, x, arithmetic))

    def stays_below(height: Tree, a: Fraction, b: Fraction) -> bool:
        """Also shows that the piece is defined, and hence continuous, on all of [a, b]."""
        box = ranged(a).through(b).bounds
        with suppress(ArithmeticError):
            if at(height, box) <= ceiling:
                return True
            slope = ranged(_value_and_slope(height, box, arithmetic)[1])
            return at(height, (a + b) / 2) + slope * ranged((a - b) / 2).through((b - a) / 2) <= ceiling
        return False

    boxes = deque((("sub", piece, loss), a, b, 0) for piece, a, b in continuous_pieces(landscape.tree))
    allowance = budget.boxes(arithmetic.digits, landscape.expression)
    while boxes:
        (height, a, b, depth), allowance = boxes.popleft(), allowance - 1
        require(allowance >= 0, "the witness needs more work than the checker's limit")
        if not stays_below(height, a, b):
            reason = f"the claimed upper bound on the limit is not proved near x = {float(a):.6g}"
            middle = (a + b) / 2
            divisible = depth < 8 * arithmetic.digits and ranged(a) < ranged(middle)
            require(divisible and not at(height, middle) > ceiling, reason)
            boxes += [(height, a, middle, depth + 1), (height, middle, b, depth + 1)]
    point = rational(witness["point"], "the witness's point")
    require(0 <= point <= 1, "the witness's point must lie in [0, 1]")
    enclosure = contains(claim["mean_fitness"], (at(("sub", landscape.tree, loss), point).lower, ceiling), "the limit")
    return [
        f"For {landscape.describe()}, with mu = {model['mu']} in both directions:",
        "r is continuous in x, so the mean fitness tends to the maximum in (1.4) as N grows",
        f"that limit lies in {enclosure}",
    ]


def _value_and_slope(tree: Tree, x: Value, arithmetic: Arithmetic) -> tuple[Value, Value]:
    """By the chain rule, from the leaves up, so that it nests no deeper than the formula."""
    if not isinstance(tree, tuple) or not varies(tree):
        return value_at(tree, x, arithmetic), _ONE if varies(tree) else _ZERO
    name, operands = tree[0], [_value_and_slope(operand, x, arithmetic) for operand in tree[1:]]
    f = operate(name, [value for value, _ in operands], arithmetic)
    (a, da), (b, db) = operands[0], operands[-1]
    rule = _SLOPES["constant pow" if name == "pow" and not varies(tree[2]) else name]
    return f, evaluate(rule, {"f": f, "a": a, "b": b, "da": da, "db": db}, arithmetic)
