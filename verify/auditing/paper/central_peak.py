"""Example 3.8: one fit class in the middle, N = 2A."""

from typing import Any

import sympy

from verify.auditing.calculus import Term, binomial_series
from verify.auditing.certified import confirmed, finite, infinite
from verify.auditing.claims import Part
from verify.auditing.evidence import Case, cross_check, identity, induction, nearly, written
from verify.auditing.notation import Names
from verify.auditing.paper import theorems
from verify.auditing.paper.model import mutation, tail_energy
from verify.auditing.symbols import A, M, mu, n, rbar_N, s, t

lead_in = Part("3", "Before Example 3.8")
part = Part("3", "Example 3.8")
PARTS = [lead_in, part]

# The theorem's limit. The frequencies follow from it by the rows of (2.1): the middle row gives their ratio.
MEAN_FITNESS = sympy.sqrt(1 + mu**2) - mu
_RATIO = (MEAN_FITNESS + mu - 1) / mu
_SUPREMUM = "Sup(r(x) - mu*(1 - 2*sqrt(x*(1 - x))), x, 0, 1)"


def _spike(place: Any, height: Any) -> Term:
    return lambda at: sympy.Piecewise((height, sympy.Eq(at, place)), (0, True))


def _laurent(term: Term, first: Any, last: Any) -> Any:
    """A sum of u[n]·(s^n + s^-n), as its two halves. It diverges for every s if the coefficients are constant."""
    power = sympy.Dummy()
    general = sympy.expand_mul(term(n).subs(s**n, power), deep=False)
    if not general.subs(power, 1).has(n):
        return sympy.oo
    halves = [half.subs(power, s**n) for half in sympy.Add.make_args(general)]
    return sum(binomial_series(sympy.Lambda(n, half), first, last) for half in halves)


def _frequency(index: Any) -> Any:
    return MEAN_FITNESS * _RATIO**index


def _limit() -> Names:
    def generating(at: Any) -> Any:
        return _frequency(0) * (1 / (1 - _RATIO * at) + 1 / (1 - _RATIO / at) - 1)

    return {"rbar": MEAN_FITNESS, "u": _frequency, "U": generating, "Sum": _laurent}


def _rows() -> Names:
    return {"rbar": MEAN_FITNESS, "u": lambda index: _frequency(index.subs(n, 0)) * (t if index.has(n) else 1)}


def _centred() -> Names:
    """What (2.4) says of the fit class, for P = s^A·U with an arbitrary U."""

    def shifted(at: Any) -> Any:
        return at**A * sympy.Function("U")(at)

    return {"u": lambda _: (rbar_N * shifted(s) - mu / (2 * A) * mutation(shifted, s, 2 * A)) / s**A}


def _limits() -> list[Case]:
    """The limit, beside the band that holds for every even N from 1000 on."""
    case = infinite("central-peak", "1")
    band = confirmed("converge", "central-peak", mu="1", from_N=1000)
    return Case(case.label, {**case.names, "u": case.names["p"]}, {**case.certificates, **band}).over(n=range(1, 5))


def _long_sequence() -> list[Case]:
    half = 10**15
    case = finite("central-peak", 2 * half, "1/2", classes=f"{half}:{half + 3}", centre=half)
    return case.also(rbar=nearly(case.names["rbar_N"]), u=lambda at: nearly(case.names["p"](at))).over(n=range(4))


_ON_LIMIT = identity("The true limit is put in, and series are summed for |s| = 1.", _limit, by=theorems.CENTRAL_PEAK)
_CERTIFIED = cross_check("The limit is certified.", _limits)

lead_in.claim(
    "section-3-maximum-principle",
    "The maximum principle gives the limit in Examples 3.1–3.3, 3.5 and 3.7, if r(0) is read as the greatest fitness:",
    f"rbar = {_SUPREMUM}",
    identity(
        "On the scale x = i/N these landscapes are 0 but at x = 0, and the supremum is found exactly.",
        lambda: {"r": _spike(0, M), "rbar": sympy.Max(M - mu, tail_energy(0) - mu)},
        by=theorems.TRUE_LIMIT,
    ),
    note="Example 3.6 is continuous, and comes under (1.4).",
)
part.claim(
    "example-3.8-mean-fitness",
    "For the central peak and every μ, so with no error threshold, the mean fitness tends to",
    "rbar = sqrt(mu^2 + 1) - mu",
    _ON_LIMIT,
    _CERTIFIED,
    cross_check("A very long sequence is certified.", _long_sequence),
    coq=theorems.COQ_CENTRAL_PEAK,
)
part.claim(
    "example-3.8-maximum-principle",
    "At μ = 1 the maximum principle predicts 1, which is not the true limit:",
    f"{_SUPREMUM} = 1; rbar = sqrt(2) - 1",
    identity(
        "The supremum is found exactly.",
        {"mu": 1, "r": _spike(sympy.S.Half, 1), "rbar": MEAN_FITNESS.subs(mu, 1)},
        by=theorems.CENTRAL_PEAK,
    ),
)
part.claim(
    "example-3.8-symmetry",
    "The equilibrium is symmetric about the peak, so that P(s)/s^A is a symmetric Laurent polynomial U:",
    "p[A + n] = p[A - n]",
    written(
        theorems.PERRON,
        "The equilibrium is certified.",
        lambda: finite("central-peak", 10, "1/2", classes="0:10").over(A=[5], n=range(1, 6)),
    ),
)
part.claim(
    "example-3.8-equation",
    "In terms of U, equation (2.4) divided by 2A is",
    "mu/(2*A)*(1 - s^2)*U'(s) + mu/2*(s^-1 + s - 2)*U(s) + u[0] = rbar_N*U(s)",
    identity("P(s) = s^A·U(s) is put into (2.4), for arbitrary U and A.", _centred),
)
part.claim(
    "example-3.8-limit-equation",
    "For |s| = 1 the limit is a Laurent series with mass 1, and solves the equation without its first term:",
    "U(s) = u[0] + Sum(u[n]*(s^n + s^-n), n, 1, oo); U(1) = 1 = u[0] + 2*Sum(u[n], n, 1, oo);"
    " mu/2*(s^-1 + s - 2)*U(s) + u[0] = rbar*U(s)",
    _ON_LIMIT,
)
part.claim(
    "example-3.8-rearranged",
    "For |s| = 1, with the series written out, the equation is",
    "u[0] = (rbar + mu - mu/2*(s^-1 + s))*(u[0] + Sum(s^n + s^-n, n, 1, oo))",
    _ON_LIMIT,
    correction="u[0] = (rbar + mu - mu/2*(s^-1 + s))*(u[0] + Sum(u[n]*(s^n + s^-n), n, 1, oo))",
    note="The rearranged equation lacks the coefficient uₙ, without which its series diverges. The lines that "
    "follow have it.",
)
part.claim("example-3.8-peak", "The frequency of the peak is the mean fitness:", "u[0] = rbar", _ON_LIMIT, _CERTIFIED)
part.claim(
    "example-3.8-system",
    "For n ≥ 1 the coefficients solve",
    "u[0] = (rbar + mu)*u[0] - mu*u[1]; 0 = (rbar + mu)*u[n] - mu/2*(u[n - 1] + u[n + 1])",
    identity("The true limit is put in, with its n-th power left arbitrary.", _rows, by=theorems.CENTRAL_PEAK),
    _CERTIFIED,
)
part.claim(
    "example-3.8-frequencies",
    "The frequencies at distance n from the peak converge, to the two-sided geometric law",
    "u[n] = rbar*((1 - rbar)/(1 + rbar))^n",
    induction(
        "By induction on n, against the true limit.",
        "n",
        _frequency(0),
        lambda _: _RATIO,
        {"rbar": MEAN_FITNESS},
        by=theorems.CENTRAL_PEAK,
    ),
    _CERTIFIED,
    cross_check("A very long sequence is certified.", _long_sequence),
    note="The paper assumes that the frequencies converge, and they do.",
)
