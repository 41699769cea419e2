"""Example 3.6: the landscape r_i = 1 - i/N, solved for every finite N."""

from functools import cache
from typing import Any

import sympy

from verify.auditing.certified import finite
from verify.auditing.claims import Part
from verify.auditing.evidence import Case, cross_check, given, identity
from verify.auditing.notation import Names
from verify.auditing.paper import theorems
from verify.auditing.paper.model import P, mutation
from verify.auditing.symbols import N, j, mu, rbar_N, s, t

part = Part("3", "Example 3.6")
PARTS = [part]

W = sympy.Function("W")
_EQUATION = "mu/N*(1 - s^2)*P'(s) - mu*(1 - s)*P(s) + P(s) - s/N*P'(s) = rbar_N*P(s)"
_PARTIAL_FRACTIONS = "W'(s)/W(s) = A/(s + a) + B/(s - b)"


def _slope(function: Any) -> Any:
    """The derivative of an unknown, P or W, that (2.4) requires when P is `function`."""
    residual = function(s) - s * function(s).diff(s) / N + mu / N * mutation(function, s) - rbar_N * function(s)
    [unknown] = residual.atoms(sympy.Derivative)
    return sympy.factor(sympy.solve(sympy.simplify(residual / function(s)), unknown)[0])


@cache
def _general() -> Names:
    """The solution W for an arbitrary eigenvalue, from the poles and residues of W'/W."""
    slope = _slope(lambda at: W(at) ** N)
    top, bottom = sympy.fraction(sympy.factor(slope / W(s)))
    z = sympy.Dummy()
    poles = sorted(sympy.solve(bottom.subs(s, z), z), key=lambda pole: pole.subs(mu, 1))
    first, second = (sympy.simplify((top / bottom.diff(s)).subs(s, pole)) for pole in poles)
    constants = {"a": -poles[0], "b": poles[1], "A": first, "B": second}
    return {**constants, "W'": lambda at: slope.subs(s, at)}


def _integrated() -> Names:
    a, b, first, second = (_general()[name] for name in "abAB")
    scale = 1 / ((1 + a) ** first * (1 - b) ** second)
    return {**_general(), "C": scale, "W": lambda at: scale * (at + a) ** first * (at - b) ** second}


def _power_product() -> Names:
    """A function of the integral's shape with arbitrary constants, whose derivative is not taken from the equation."""
    a, b, first, second, scale = sympy.symbols("a b A B C", cls=sympy.Dummy)
    return {"a": a, "b": b, "A": first, "B": second, "W": lambda at: scale * (at + a) ** first * (at - b) ** second}


@cache
def _solved() -> Names:
    """The one eigenvalue for which W has no singular point at b."""
    [mean_fitness] = sympy.solve(_general()["B"], rbar_N)
    names = {name: sympy.simplify(_general()[name].subs(rbar_N, mean_fitness)) for name in "abAB"}
    root = _integrated()["W"](s).subs({_general()[name]: names[name] for name in "AB"})
    return {**names, "rbar_N": mean_fitness, "W": lambda at: root.subs(s, at), "P": lambda at: root.subs(s, at) ** N}


def _certified() -> list[Case]:
    cases = [finite("additive", length, rate) for length, rate in ((3, "1/2"), (50, "2"))]
    return [one for case in cases for one in case.also(b=_solved()["b"].subs(mu, case.names["mu"])).over(j=range(4))]


_DERIVED = identity("The poles and residues of W′/W are derived from (2.4), for an arbitrary eigenvalue.", _general)
_IS_EQUILIBRIUM = given(
    "This power of s + a solves the equation, and its coefficients are positive.", f"{_EQUATION}; a > 0", _solved
)
_SOLVED = identity("The solution with B = 0 is put in, which is then the equilibrium.", _solved, by=theorems.PERRON)
_CERTIFIED = cross_check("The equilibrium is certified.", _certified)

part.skip(
    "This is the only landscape with a closed form for finite N", "No exact meaning, or one about the literature."
)
part.claim(
    "example-3.6-product",
    "For the additive landscape r_i = 1 − i/N,",
    "r∘P(s) = P(s) - s/N*P'(s)",
    identity(
        "Both sides are linear in P, so P(s) = s^j is put in.",
        {"P": lambda at: at**j, "r∘P": lambda at: (1 - j / N) * at**j},
    ),
)
part.claim(
    "example-3.6-equation",
    "Equation (2.4), divided by N, becomes",
    _EQUATION,
    identity("Equation (2.4) is solved for P′, which is put in.", lambda: {"P'": lambda _: _slope(P)}),
)
part.claim(
    "example-3.6-root-equation",
    "For P = W^N it is",
    "mu*(1 - s^2)*W'(s) - mu*(1 - s)*W(s) + W(s) - s*W'(s) = rbar_N*W(s)",
    identity("Equation (2.4) is solved for W′, which is put in.", _general),
)
part.claim(
    "example-3.6-partial-fractions",
    "In partial fractions, with the eigenvalue still unknown,",
    "W'(s)/W(s) = A/(s + a) + B/(s + b)",
    _DERIVED,
    correction=_PARTIAL_FRACTIONS,
    note="The partial fractions need s − b in place of s + b. The integral in the next display has the correct sign.",
)
part.claim(
    "example-3.6-poles",
    "The poles are given by",
    "a = (sqrt(1 + 4*mu^2) + 1)/(2*mu); b = (sqrt(1 + 4*mu^2) - 1)/(2*mu); a*b = 1; a > 0; 0 < b < 1",
    _DERIVED,
)
part.claim(
    "example-3.6-residues",
    "The residues are",
    "A = 1/2 + (2*rbar_N + 2*mu - 1)/(2*sqrt(1 + 4*mu^2)); B = 1/2 - (2*rbar_N + 2*mu - 1)/(2*sqrt(1 + 4*mu^2));"
    " A + B = 1",
    _DERIVED,
)
part.claim(
    "example-3.6-integral",
    "For s > b the solution with W(1) = 1 is",
    "W(s) = C*(s + a)^A*(s - b)^B; C*(1 + a)^A*(1 - b)^B = 1",
    given("W′/W has these partial fractions.", _PARTIAL_FRACTIONS, _general),
    given("So has the logarithmic derivative of such a product.", _PARTIAL_FRACTIONS, _power_product),
    identity("The equation is linear and of the first order, so W(1) = 1 singles out this product.", _integrated),
)
part.claim(
    "example-3.6-exponents",
    "At the equilibrium",
    "B = 0; A = 1; W(s) = (s + a)/(1 + a)",
    _IS_EQUILIBRIUM,
    _SOLVED,
    note="The paper's argument, that W(b) cannot be 0, excludes only B > 0. A polynomial has no pole, so B < 0 is "
    "excluded too.",
)
part.claim(
    "example-3.6-mean-fitness",
    "For every N and every μ, so with no error threshold, the mean fitness is",
    "rbar_N = (1 - 2*mu + sqrt(1 + 4*mu^2))/2",
    _IS_EQUILIBRIUM,
    _SOLVED,
    _CERTIFIED,
)
part.claim(
    "example-3.6-generating-function",
    "The generating function is",
    "P(s) = ((s + a)/(1 + a))^N",
    _IS_EQUILIBRIUM,
    _SOLVED,
)
part.claim(
    "example-3.6-frequencies",
    "The frequencies are binomial:",
    "p[j] = binomial(N, j)*b^j/(1 + b)^N",
    identity(
        "The generating function is expanded by the binomial theorem, with a = 1/b.",
        {"b": t, "p": lambda index: sympy.binomial(N, index) * (1 / t) ** (N - index) / (1 + 1 / t) ** N},
        by=theorems.PERRON,
    ),
    _CERTIFIED,
)
