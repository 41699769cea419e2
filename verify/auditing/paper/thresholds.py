"""Corollary 3.13 to Section 4: the error threshold, the landscape (3.9) and the open problem."""

from typing import Any

import sympy

from verify.auditing.calculus import binomial_series, closed_sum, limit
from verify.auditing.certified import confirmed, infinite
from verify.auditing.claims import Part, statement
from verify.auditing.evidence import Case, cross_check, given, identity, instances, written
from verify.auditing.notation import Names
from verify.auditing.paper import theorems
from verify.auditing.paper.model import formal_solution, p, r, threshold
from verify.auditing.symbols import excess, mu, t, u

corollary = Part("3", "Corollary 3.13")
remark = Part("3", "Remark 3.14")
example = Part("3", "Example 3.9")
conclusion = Part("4", "Section 4")
PARTS = [corollary, remark, example, conclusion]

_PERIOD_THREE = "1,(0,0,9/10)..."
_SERIES = "Sum(mu^n/Product(r[k] - r[k + j], j, 1, n), n, 1, oo)"


def _root_test(product: Any) -> Any:
    return limit(lambda n: product(n) ** (1 / n), sympy.oo)


def _on_the_circle() -> Names:
    """The gaps (1 + 1/j)², whose first n multiply to (n + 1)², at mu = 1."""
    return {"mu": 1, "mu_star": _root_test(lambda n: (n + 1) ** 2)}


def _constant_gaps(*rates: str) -> list[Case]:
    """The landscape (2, 0, 0, …), whose threshold is 2."""
    names = {"k": sympy.S.Zero, "r": lambda index: sympy.Integer(2 if index == 0 else 0), "Sum": closed_sum}
    return [Case(f"r = (2, 0, 0, …), μ = {rate}", {**names, "mu": sympy.Rational(rate)}) for rate in rates]


def _alternating_weight(index: int) -> Any:
    return formal_solution(lambda j: sympy.Integer(2 if j == 0 else 1 - j % 2))["p"](sympy.Integer(index)) / p(0)


def _alternating() -> Names:
    first, second = _alternating_weight(1), _alternating_weight(2)
    mass = binomial_series(lambda n: (1 + first) * second**n, 0, sympy.oo)
    names = {"p": lambda index: _alternating_weight(index) / mass, "rbar": formal_solution(lambda _: 2)["rbar"]}
    return {**names, "mu_star": sympy.solve(second - 1, mu)[0], "mu_c": threshold(2, 0, 1)}


def _period_two() -> Names:
    """A peak that stands t and u above the two classes of the period."""
    return {"mu_c": threshold(0, -t, -u), "mu_star": _root_test(lambda n: (t * u) ** (n / 2))}


def _between_thresholds() -> list[Case]:
    case = infinite(_PERIOD_THREE, "0.43")
    settled = confirmed("conjecture", _PERIOD_THREE, mu="0.43", digits=12)
    return [Case(case.label, {**case.names, "r": lambda _: sympy.S.One}, {**case.certificates, **settled})]


def _below_threshold() -> list[Case]:
    return [infinite(_PERIOD_THREE, "0.39").also(r=lambda _: sympy.S.One)]


_ON_ALTERNATING = identity(
    "The formulas (3.5) are summed, and are the true limit.", _alternating, by=theorems.TRUE_LIMIT
)
_CERTIFIED = cross_check("The limit is certified.", lambda: [infinite("alternating", rate) for rate in ("1", "1.4")])

corollary.claim(
    "corollary-3.13-if",
    "For μ < μ* the formulas (3.7) give a distribution, since their series converges:",
    f"{_SERIES} < oo",
    written(theorems.RADIUS, "The series is summed exactly.", lambda: _constant_gaps("1", "1.99")),
    at="(3.8)",
    note="For μ < μ* the distribution (3.7) solves (2.5) and (2.6). Whether it is the true limit is the open "
    "problem of Section 4. The corollary assumes Lemma 3.10, where k = 0, but uses the k of Remark 3.11. We allow "
    "any k.",
)
corollary.claim(
    "corollary-3.13-only-if",
    "The formulas (3.7) give a limit distribution only if",
    "mu < mu_star",
    given(
        "The gaps (1 + 1/j)² have the products (n + 1)², by induction.",
        "(n + 1)^2 = n^2*(1 + 1/n)^2",
        {},
    ),
    given(
        "At μ = 1 their series converges.",
        "Sum(1/(n + 1)^2, n, 0, oo) = pi^2/6",
        {"Sum": closed_sum},
    ),
    identity(
        "With these gaps r[0] − r[j] and μ = 1, the formulas are the true limit. The threshold (3.8) is found.",
        _on_the_circle,
        by=theorems.AT_THE_RADIUS,
    ),
    at="(3.8)",
    instead=statement(
        "For μ > μ* they give none, as the printed proof says, since the series diverges:",
        f"1/{_SERIES} = 0",
        written(theorems.RADIUS, "The series is summed exactly.", lambda: _constant_gaps("2.01", "3")),
    ),
    note="At μ = μ* the series may still converge, and give the true limit. The printed proof leaves that rate out, "
    "and no other is affected.",
)
corollary.claim(
    "corollary-3.13-bound",
    "The threshold is at most the greatest fitness:",
    "mu_star <= r[k]",
    instances("A landscape with negative values is taken.", lambda: [infinite("1,-1...", "1").also(r=lambda _: 1)]),
    at="(3.8)",
    instead=statement(
        "If no fitness is negative, then",
        "mu_star <= r[k]",
        written(
            theorems.RADIUS, "The threshold is certified.", lambda: [infinite("alternating", "1").also(r=lambda _: 2)]
        ),
    ),
    note="The bound on μ* needs nonnegative fitness, as all the examples of Section 3 have. Section 1 allows any "
    "sign. Adding a constant to every fitness changes the bound and not μ*.",
)
remark.claim(
    "remark-3.14",
    "The rate μ* of (3.8) is the error threshold. Read as the rate μ_c at which the population leaves the peak,",
    "mu_c = mu_star",
    instances("Both thresholds are certified for a tail of period 3.", _between_thresholds),
    instead=statement(
        "For a peak with a constant tail, or with a tail of period 2 such as (3.9),",
        "mu_c = mu_star",
        identity("Both thresholds are found for arbitrary gaps.", _period_two, by=theorems.THRESHOLDS),
    ),
    note="We read the error threshold as the rate μ_c at which the population leaves the peak. It equals μ* in all the "
    "paper's examples that have one, but is smaller for a peak with a tail of least period 3 or more.",
)
example.claim(
    "eq-3.9-threshold",
    "For the landscape (2, 0, 1, 0, 1, …) the threshold is",
    "mu_star = sqrt(2); mu_c = mu_star",
    _ON_ALTERNATING,
    _CERTIFIED,
    at="(3.9)",
)
example.claim(
    "eq-3.9-mean-fitness",
    "For μ < √2 the mean fitness tends to",
    "rbar = 2 - mu",
    _ON_ALTERNATING,
    _CERTIFIED,
    at="(3.9)",
)
example.claim(
    "eq-3.9-frequencies",
    "For μ < √2 the first frequencies tend to",
    "p[0] = (2 - mu^2)/(2 + mu); p[1] = (2 - mu^2)/(2 + mu)*(mu/2); p[2] = (2 - mu^2)/(2 + mu)*(mu^2/2);"
    " p[3] = (2 - mu^2)/(2 + mu)*(mu^3/4)",
    _ON_ALTERNATING,
    _CERTIFIED,
    at="(3.9)",
)
conclusion.skip("The summary, and the outlook on experiments", "Nothing new is stated.", at="first paragraph")
conclusion.skip("The method works in all the examples", "See the claims on each example.", at="last paragraph")
conclusion.skip("Simple general conditions are unlikely to exist", "An expectation.", at="last paragraph")
conclusion.claim(
    "section-4-open-problem",
    "The open problem is to derive the formulas of Example 3.9 from a unique fixed maximum. Read as covering all "
    "μ < μ*, it asks for",
    "rbar = r[0] - mu",
    given("The rate lies below μ*.", "mu < mu_star", lambda: _between_thresholds()[0].names),
    instances("The limit is certified for a tail of period 3.", _between_thresholds),
    at="last paragraph",
    instead=statement(
        "For a bounded landscape it does imply them below the true threshold. For μ < μ_c, where the tail's spectrum "
        "stays below the peak,",
        "rbar = r[0] - mu",
        identity(
            "The limit is the larger of the peak's fitness and the top of the tail's spectrum, less μ.",
            {"rbar": r(0) + sympy.Max(0, -excess) - mu},
            by=theorems.TRUE_LIMIT,
        ),
        cross_check("The limit is certified.", _below_threshold),
    ),
    note="A unique fixed maximum gives the formulas of Example 3.9 below the true threshold μ_c, but not always up to "
    "μ*. The paper poses this as an open problem and does not assert it.",
    coq=theorems.COQ_COUNTEREXAMPLE,
)
