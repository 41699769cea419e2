"""Kind `maximum-principle`: lim λ_N = max of r(x) - g(x) on [0, 1] (docs/method.md, section 7)."""

from collections import deque
from contextlib import suppress
from fractions import Fraction
from typing import Any

from .. import budget
from ..arithmetic import Arithmetic
from ..expansion import expand
from ..formula import Tree, Value, enclose, read_formula
from ..landscapes import Formula, read_landscape
from ..ranges import Range
from ..reading import Rejected, contains, fields, integer, interval, rational, require
from ..taylor import Taylor
from .continuity import continuous_pieces, count_cuts, value_at

_DEGREE = 6


def confirm(model: Any, claim: Any, witness: Any) -> list[str]:
    fields(model, "the model", ["landscape", "mu"], ["mu_back"])
    fields(claim, "the claim", ["mean_fitness"], ["frequencies"])
    require(claim.get("frequencies", []) == [], "the maximum principle proves no frequency")
    fields(witness, "the witness", ["point", "digits"])
    landscape, mu = read_landscape(model["landscape"]), rational(model["mu"], "mu")
    if not isinstance(landscape, Formula):
        raise Rejected("the maximum principle needs a formula")
    mu_back = rational(model.get("mu_back", model["mu"]), "mu_back")
    require(mu > 0 and mu_back > 0, "mu must be positive, in both directions")
    arithmetic = Arithmetic(integer(witness["digits"], "the witness's digits", 1, budget.DIGITS))
    _, ceiling = interval(claim["mean_fitness"], "the limit")
    exchange = "mul", ("sqrt", mu * mu_back), read_formula("2*sqrt(x*(1 - x))")
    loss = "sub", ("add", mu, ("mul", mu_back - mu, "x")), exchange

    def ranged(value: Value) -> Range:
        return Range(arithmetic, enclose(value, arithmetic))

    def at(tree: Tree, x: Value) -> Range:
        return ranged(value_at(tree, x, arithmetic))

    def stays_below(height: Tree, a: Fraction, b: Fraction) -> bool:
        """Also shows that the piece is defined, and hence continuous, on all of [a, b]."""
        with suppress(ArithmeticError):
            if at(height, ranged(a).through(b).bounds if a < b else a) <= ceiling:
                return True
        with suppress(ArithmeticError):
            x = Taylor.line(ranged(a), ranged(b), _DEGREE)
            return expand(height, {"i": x, "x": x}, 1).range() <= ceiling
        return False

    arithmetic.charge(budget.work(3 * count_cuts(landscape.tree), arithmetic.digits, landscape.expression))
    heights = [(("sub", piece, loss), a, b) for piece, a, b in continuous_pieces(landscape.tree, arithmetic)]
    boxes = deque((*height, 0) for height in heights)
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
    attained = max(at(height, point).lower for height, a, b in heights if a <= point <= b)
    rates = f"mu = {model['mu']}" + (" in both directions" if mu == mu_back else f", mu_back = {model['mu_back']}")
    return [
        f"For {landscape.describe()}, with {rates}:",
        "r is continuous in pieces of x, and at no cut above both sides, so the mean fitness has a limit as N grows",
        f"that limit lies in {contains(claim['mean_fitness'], (attained, ceiling), 'the limit')}",
    ]
