"""Kind `maximum-principle`: lim λ_N = max of r(x) - g(x) on [0, 1] for a continuous r (docs/method.md, section 5)."""

from collections import deque
from contextlib import suppress
from fractions import Fraction
from typing import Any

from . import limits
from .arithmetic import Arithmetic, Bounds
from .continuity import continuous_pieces, value_at
from .formula import Tree, Value, enclose, read_formula, varies
from .landscapes import Formula, read_landscape
from .reading import Rejected, contains, fields, integer, interval, rational, require

_ZERO, _ONE = Fraction(0), Fraction(1)


def confirm(model: Any, claim: Any, witness: Any) -> list[str]:
    fields(model, "the model", ["landscape", "mu"])
    fields(claim, "the claim", ["mean_fitness"], ["frequencies"])
    require(claim.get("frequencies", []) == [], "the maximum principle proves no frequency")
    fields(witness, "the witness", ["point", "digits"])
    landscape, mu = read_landscape(model["landscape"]), rational(model["mu"], "mu")
    if not isinstance(landscape, Formula):
        raise Rejected("the maximum principle needs a formula")
    require(mu > 0, "mu must be positive")
    arithmetic = Arithmetic(integer(witness["digits"], "the witness's digits", 1, limits.DIGITS))
    upper = interval(claim["mean_fitness"], "the limit")[1]
    ceiling = arithmetic.enclose(upper)[0]
    loss = ("mul", mu, read_formula("1 - 2*sqrt(x*(1 - x))"))

    def at(tree: Tree, x: Value) -> Bounds:
        return enclose(value_at(tree, x, arithmetic), arithmetic)

    def stays_below(height: Tree, slope: Tree, a: Fraction, b: Fraction) -> bool:
        """Also shows that the piece is defined, and hence continuous, on all of [a, b]."""
        box = arithmetic.enclose(a)[0], arithmetic.enclose(b)[1]
        with suppress(ArithmeticError):
            if at(height, box)[1] <= ceiling:
                return True
            change = arithmetic.mul(arithmetic.abs(at(slope, box)), arithmetic.enclose((b - a) / 2))
            return arithmetic.add(at(height, (a + b) / 2), change)[1] <= ceiling
        return False

    heights = [(("sub", piece, loss), a, b) for piece, a, b in continuous_pieces(landscape.tree)]
    boxes = deque((height, _derivative(height), a, b, 0) for height, a, b in heights)
    allowance = limits.boxes(arithmetic.digits, landscape.text)
    while boxes:
        (height, slope, a, b, depth), allowance = boxes.popleft(), allowance - 1
        require(allowance >= 0, "the witness needs more work than the checker's limit")
        if not stays_below(height, slope, a, b):
            reason = f"the claimed upper bound on the limit is not proved near x = {float(a):.6g}"
            middle = (a + b) / 2
            divisible = depth < 8 * arithmetic.digits and arithmetic.enclose(a)[1] < arithmetic.enclose(middle)[0]
            require(divisible and at(height, middle)[0] <= ceiling, reason)
            boxes += [(height, slope, a, middle, depth + 1), (height, slope, middle, b, depth + 1)]
    point = rational(witness["point"], "the witness's point")
    require(0 <= point <= 1, "the witness's point must lie in [0, 1]")
    enclosure = contains(claim["mean_fitness"], (at(("sub", landscape.tree, loss), point)[0], upper), "the limit")
    return [
        f"For {landscape.describe()}, with mu = {model['mu']} in both directions:",
        "r is continuous in x, so the mean fitness tends to the maximum in (1.4) as N grows",
        f"that limit lies in {enclosure}",
    ]


def _derivative(tree: Tree) -> Tree:
    """d/dx. On a box that holds a kink its condition stays open, so `evaluate` covers the slopes on both sides."""
    if not isinstance(tree, tuple) or not varies(tree):
        return _ONE if varies(tree) else _ZERO
    name, a, b = tree[0], tree[1], tree[-1]
    da = _derivative(a)
    db = _derivative(b) if len(tree) > 2 else da
    if name == "pow" and not varies(b):
        return "mul", ("mul", b, ("pow", a, ("sub", b, _ONE))), da
    rules: dict[str, Tree] = {
        "add": ("add", da, db),
        "sub": ("sub", da, db),
        "neg": ("neg", da),
        "mul": ("add", ("mul", da, b), ("mul", a, db)),
        "div": ("div", ("sub", da, ("mul", tree, db)), b),
        "pow": ("mul", tree, ("add", ("mul", db, ("log", a)), ("div", ("mul", b, da), a))),
        "sqrt": ("div", da, ("add", tree, tree)),
        "exp": ("mul", tree, da),
        "log": ("div", da, a),
        "abs": ("mul", ("if", ("ge", a, _ZERO), _ONE, -_ONE), da),
        "min": ("if", ("le", a, b), da, db),
        "max": ("if", ("ge", a, b), da, db),
    }
    return rules[name]
