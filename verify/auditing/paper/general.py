"""Example 3.9 as far as Corollary 3.12: the limit's formulas for a general landscape."""

from typing import Any

import sympy

from verify.auditing.calculus import total
from verify.auditing.certified import infinite
from verify.auditing.claims import Part
from verify.auditing.evidence import Case, cross_check, identity, induction, truncated, written
from verify.auditing.notation import Names
from verify.auditing.paper import theorems
from verify.auditing.paper.model import P, formal_solution, growth, localised, p, power_series, r, selection
from verify.auditing.paper.peaks import early_classes_empty
from verify.auditing.symbols import k, mu, n, rbar, s

example = Part("3", "Example 3.9")
lemma = Part("3", "Lemma 3.10")
remark = Part("3", "Remark 3.11")
corollary = Part("3", "Corollary 3.12")
PARTS = [example, lemma, remark, corollary]

_TERMS = 60


def _first_row(peak: Any) -> Names:
    """The mean fitness that the lowest coefficient of (2.5) requires, if that class has any mass."""
    [solved] = sympy.solve(selection(power_series)(0) - r(peak) * p(0), rbar)
    return {"rbar": solved}


def _solutions(*head: int) -> list[Case]:
    """The exact limit for a landscape that is 0 after `head`, at mu = 1/2 and s = 1/3."""
    solution, point = localised(*head), {mu: sympy.S.Half, s: sympy.Rational(1, 3)}
    names = {"r": solution["r"], "rbar": solution["rbar"].subs(point), "mu": point[mu], "s": point[s]}
    names |= {"p": lambda index: solution["p"](index).subs(point), "Sum": truncated(_TERMS)}
    return [Case(f"r = {(*head, 0)} continued by zeros, μ = 1/2", names)]


def _certified(*head: int) -> list[Case]:
    case = infinite(",".join(map(str, head)) + ",0...", "1/2")
    case = case.also(r=localised(*head)["r"], Sum=truncated(_TERMS))
    return case.over(k=[head.index(max(head))], n=(1, 2, 3))


def _finite_support() -> Names:
    """Arbitrary fitness and frequencies up to class n, fitness 0 beyond, and the P that (2.5) then requires."""
    weighted = total(lambda index: r(index) * p(index) * s**index, 0, n)
    return {"P": lambda _: weighted / selection(lambda _: 1, _first_row(0)["rbar"])(s)}


def _tail_ratio() -> Names:
    ratio = growth(lambda index: r(0) if index == 0 else sympy.S.Zero)(n)
    return {"p": lambda index: p(n) * ratio ** (index - n)}


_FIRST, _LATER = (3, 1, 2), (1, 3, 2)
_EXACT = "An exact solution is put in, with each series cut after 60 terms."
_CERTIFIED_WHY = "A certified limit is put in."
_ON_SERIES = written(theorems.SERIES, _EXACT, lambda: _solutions(*_FIRST))
_CERTIFIED = cross_check(_CERTIFIED_WHY, lambda: _certified(*_FIRST))
_CERTIFIED_LATER = cross_check(_CERTIFIED_WHY, lambda: _certified(*_LATER))
_LOWEST = "The lowest coefficient of (2.5) is solved for the mean fitness."

example.skip("A landscape with its only maximum at class 0", "The hypothesis of Lemma 3.10.", at="(3.4)")
lemma.claim(
    "lemma-3.10-mean-fitness",
    "If the limit solves (2.5) and (2.6) and class 0 has mass, then",
    "rbar = r[0] - mu",
    identity(_LOWEST, lambda: _first_row(0)),
    _CERTIFIED,
    at="(3.5)",
    note="The lemma is true. Whether its hypothesis holds is the open problem of Section 4.",
)
lemma.claim(
    "lemma-3.10-frequencies",
    "Under the same hypotheses",
    "p[n] = mu^n*p[0]/Product(r[0] - r[j], j, 1, n)",
    induction("By induction on n from (2.5), for an arbitrary landscape.", "n", p(0), lambda at: growth(r)(at), {}),
    _CERTIFIED,
    at="(3.5)",
)
lemma.claim(
    "lemma-3.10-first-frequency",
    "Under the same hypotheses",
    "p[0] = 1/(1 + Sum(mu^n/Product(r[0] - r[j], j, 1, n), n, 1, oo))",
    written(theorems.SERIES, _CERTIFIED_WHY, lambda: _certified(*_FIRST)[:1]),
    at="(3.5)",
)
lemma.claim(
    "lemma-3.10-examples",
    "The formulas (3.5) include Examples 3.1 to 3.3 and 3.5. For Example 3.3 and μ < 2 they would give",
    "rbar = r[0] - mu",
    identity("The true limit is put in.", lambda: localised(1, 2), by=theorems.TRUE_LIMIT),
    cross_check("The limit is certified.", lambda: _certified(1, 2)[:1]),
    at="after (3.5)",
    correction="rbar = r[1] - mu",
    note="Example 3.3 has its maximum at class 1, so it is a case of (3.7), not of (3.5). Only the cross-reference is "
    "affected.",
)
lemma.claim(
    "lemma-3.10-rewritten",
    "The proof rewrites (2.5) as",
    "mu*P(s) = (rbar*P(s) - r∘P(s))/(s - 1) = (rbar*(P(s) - 1) - (r∘P(s) - rbar))/(s - 1)",
    identity("Equation (2.5) is applied to an arbitrary P.", {"r∘P": selection(P)}),
    at="proof",
)
lemma.claim(
    "lemma-3.10-series",
    "With (2.6), and for |s| < 1, it becomes",
    "mu*Sum(p[n]*s^n, n, 0, oo)"
    " = rbar*Sum(p[n]*(s^n - 1)/(s - 1), n, 1, oo) - Sum(r[n]*p[n]*(s^n - 1)/(s - 1), n, 1, oo)",
    _ON_SERIES,
    at="proof",
)
lemma.claim(
    "eq-3.6",
    "With the quotients written out, it is",
    "mu*Sum(p[n]*s^n, n, 0, oo)"
    " = rbar*Sum(p[n]*Sum(s^j, j, 0, n - 1), n, 1, oo) - Sum(r[n]*p[n]*Sum(s^j, j, 0, n - 1), n, 1, oo)",
    _ON_SERIES,
    at="(3.6)",
)
lemma.claim(
    "lemma-3.10-constant-term",
    "Its constant term is",
    "mu*p[0] = rbar*Sum(p[n], n, 1, oo) - Sum(r[n]*p[n], n, 1, oo)"
    " = rbar*(1 - p[0]) - (rbar - r[0]*p[0]) = (r[0] - rbar)*p[0]",
    _ON_SERIES,
    at="proof",
)
lemma.claim(
    "lemma-3.10-linear-term",
    "Its linear term gives",
    "mu*p[1] = rbar*(1 - p[0] - p[1]) - (rbar - r[0]*p[0] - r[1]*p[1]) = (r[0] - rbar)*p[0] - (rbar - r[1])*p[1];"
    " p[1] = mu*p[0]/(r[0] - r[1])",
    identity("The solution of (2.5) for an arbitrary landscape is put in.", lambda: formal_solution(r)),
    _CERTIFIED,
    at="proof",
    note="The text calls the first equation of (3.5) an inequality.",
)

remark.claim(
    "remark-3.11-assumption",
    "If a fixed landscape has its last maximum at class k, then for every μ and every i < k the limit has",
    "p[i] = 0",
    *early_classes_empty,
    note="The paper assumes that the classes before k vanish, and they do. Its other assumption, that class k has "
    "mass, holds for μ < μ_c.",
    coq=theorems.COQ_EARLY_CLASSES,
)
remark.claim(
    "remark-3.11-mean-fitness",
    "If the limit solves (2.5) and (2.6), and k is its first class with mass, then",
    "rbar = r[k] - mu",
    identity(_LOWEST, lambda: _first_row(k)),
    _CERTIFIED_LATER,
    at="(3.7)",
)
remark.claim(
    "remark-3.11-frequencies",
    "Under the same hypotheses",
    "p[k + n] = mu^n*p[k]/Product(r[k] - r[k + j], j, 1, n)",
    induction(
        "By induction on n from (2.5), for an arbitrary landscape.", "n", p(k), lambda at: growth(r, k)(k + at), {}
    ),
    _CERTIFIED_LATER,
    at="(3.7)",
)
remark.claim(
    "remark-3.11-first-frequency",
    "Under the same hypotheses",
    "p[k] = 1/(1 + Sum(mu^n/Product(r[k] - r[k + j], j, 1, n), n, 1, oo))",
    written(theorems.SERIES, _CERTIFIED_WHY, lambda: _certified(*_LATER)[:1]),
    at="(3.7)",
)

corollary.claim(
    "corollary-3.12-rational",
    "Under the lemma's hypotheses, if the fitness is 0 beyond class n, the generating function is rational:",
    "P(s) = Sum(r[j]*p[j]*s^j, j, 0, n)/(r[0] - mu*s)",
    identity("Equation (2.5) is solved for P.", _finite_support),
    note="The generating function is printed as P(∞).",
)
corollary.claim(
    "corollary-3.12-geometric",
    "From that class on the frequencies are geometric:",
    "p[n + j + 1] = mu/r[0]*p[n + j]",
    identity("The coefficients of (2.5) are solved for their ratio.", _tail_ratio),
)
