"""Examples 3.1 to 3.3, whose landscapes are 0 after a class or two, and Remark 3.4."""

from typing import Any

import sympy

from verify.auditing.calculus import binomial_series, limit, total
from verify.auditing.certified import confirmed, finite, infinite
from verify.auditing.claims import Part
from verify.auditing.evidence import Case, Check, cross_check, given, identity, nearly
from verify.auditing.notation import Names
from verify.auditing.paper import theorems
from verify.auditing.paper.model import CONDITIONS, LIMIT_EQUATION, delocalised, localised, p, power_series, weighted
from verify.auditing.symbols import a, c

single, two_classes, later_peak = (Part("3", f"Example 3.{number}") for number in (1, 2, 3))
remark = Part("3", "Remark 3.4")
PARTS = [single, two_classes, later_peak, remark]


def _spelled(head: tuple[int, ...]) -> str:
    return "single-peak" if head == (1,) else ",".join(map(str, head)) + ",0..."


def _by_definition(*head: int) -> Check:
    names: dict[str, Any] = {
        "P": power_series,
        "r∘P": weighted(head, p),
        "r": lambda i: head[i] if i < len(head) else 0,
    }
    names["Sum"] = lambda term, first, _: total(term, first, len(head))
    return identity("The definition is applied to an arbitrary power series.", names)


def _on_limit(*head: int) -> Check:
    return identity(
        "The true limit, a rational function of s and μ, is put in.",
        lambda: {**localised(*head), "Sum": binomial_series},
        by=theorems.TRUE_LIMIT,
    )


def _solves(*head: int) -> Check:
    return given("That function solves (2.5) and (2.6).", f"{LIMIT_EQUATION}; {CONDITIONS}", lambda: localised(*head))


def _certified(*head: int) -> Check:
    return cross_check("The limit is certified.", lambda: infinite(_spelled(head), "1/2").over(i=range(6)))


def threshold_claim(part: Part, landscape: str, top: int, note: str = "") -> None:
    """The claim that closes Examples 3.1, 3.2, 3.3 and 3.5."""
    part.claim(
        f"{part.title.lower().replace(' ', '-')}-threshold",
        f"The error threshold is {top}. At it and above it the mean fitness tends to 0 and every class empties:",
        f"mu_c = {top}; rbar = 0; p[i] = 0",
        identity(
            "The threshold solves E(μ) = max r, and from there on the series of (3.7) diverges.",
            lambda: delocalised(top),
            by=theorems.TRUE_LIMIT,
        ),
        cross_check(
            "The limit is certified.",
            lambda: [case for rate in (top, top + 1) for case in infinite(landscape, str(rate)).over(i=range(6))],
        ),
        note=note,
    )


single.skip("Which examples are new", "A statement about the literature.", at="before the example")
single.claim(
    "example-3.1-product",
    "For the single peak (1, 0, 0, …),",
    "r∘P(s) = Sum(r[i]*p[i]*t^i, i, 0, oo) = p[0] = P(0)",
    _by_definition(1),
    note="The sum is printed with t for s. The line is true all the same, since only the term with i = 0 is left.",
)
single.claim(
    "example-3.1-equation",
    "For μ < 1 the limit solves (2.5), in general and at s = 0:",
    "-mu*(1 - s)*P(s) + P(0) = rbar*P(s); -mu*P(0) + P(0) = rbar*P(0)",
    _on_limit(1),
)
single.claim(
    "example-3.1-mean-fitness", "For μ < 1 the mean fitness tends to", "rbar = 1 - mu", _on_limit(1), _certified(1)
)
single.claim(
    "example-3.1-generating-function",
    "For μ < 1 the limit's generating function is",
    "P(s) = (1 - mu)/(1 - mu*s)",
    _solves(1),
    _on_limit(1),
)
single.claim(
    "example-3.1-frequencies", "For μ < 1 the limit is geometric:", "p[i] = (1 - mu)*mu^i", _on_limit(1), _certified(1)
)
threshold_claim(single, "single-peak", 1)

two_classes.claim(
    "example-3.2-product", "For the landscape (2, 1, 0, …),", "r∘P(s) = 2*P(0) + P'(0)*s", _by_definition(2, 1)
)
two_classes.claim(
    "example-3.2-equation",
    "For μ < 2 the limit solves (2.5), in general and at s = 0:",
    "-mu*(1 - s)*P(s) + 2*P(0) + P'(0)*s = rbar*P(s); -mu*P(0) + 2*P(0) = rbar*P(0)",
    _on_limit(2, 1),
    note="The right-hand side is printed with P in place of its limit.",
)
two_classes.claim(
    "example-3.2-mean-fitness",
    "For μ < 2 the mean fitness tends to",
    "rbar = 2 - mu",
    _on_limit(2, 1),
    _certified(2, 1),
)
two_classes.claim(
    "example-3.2-reduced",
    "For μ < 2, with this value, the equation is",
    "-mu*(1 - s)*P(s) + 2*P(0) + P'(0)*s = (2 - mu)*P(s)",
    _on_limit(2, 1),
)
two_classes.claim(
    "eq-3.1",
    "For μ < 2 the equation simplifies to",
    "mu*s*P(s) + 2*P(0) + P'(0) = 2*P(s)",
    _on_limit(2, 1),
    at="(3.1)",
    correction="mu*s*P(s) + 2*P(0) + P'(0)*s = 2*P(s)",
    note="A factor s is missing. The lines that follow use the correct form.",
)
two_classes.claim(
    "example-3.2-solution",
    "For μ < 2 the derivative at 0 then gives",
    "mu*P(0) = P'(0); P(s) = P(0)*(2 + mu*s)/(2 - mu*s)",
    _on_limit(2, 1),
)
two_classes.claim(
    "example-3.2-generating-function",
    "For μ < 2 the limit's generating function is",
    "P(s) = (2 - mu)*(2 + mu*s)/((2 + mu)*(2 - mu*s))"
    " = (2 - mu)/(2 + mu) + Sum((2 - mu)*mu^j/((2 + mu)*2^(j - 1))*s^j, j, 1, oo)",
    _solves(2, 1),
    _on_limit(2, 1),
)
threshold_claim(
    two_classes, "2,1,0...", 2, note="The mean fitness is printed without the index ∞. Only its limit is 0."
)

later_peak.claim(
    "example-3.3-product", "For the landscape (1, 2, 0, …),", "r∘P(s) = P(0) + 2*P'(0)*s", _by_definition(1, 2)
)
later_peak.claim(
    "example-3.3-equation",
    "For μ < 2 the limit solves (2.5) and its derivative:",
    "-mu*(1 - s)*P(s) + P(0) + 2*P'(0)*s = rbar*P(s); -mu*(1 - s)*P'(s) + mu*P(s) + 2*P'(0) = rbar*P'(s)",
    _on_limit(1, 2),
)
later_peak.claim(
    "example-3.3-mean-fitness",
    "For μ < 2 class 0 empties, as the example assumes, and the mean fitness tends to 2 − μ:",
    "p[0] = 0; rbar = 2 - mu",
    _on_limit(1, 2),
    _certified(1, 2),
)
later_peak.claim(
    "example-3.3-solution",
    "For μ < 2, with these values, the equation and its solution are",
    "-mu*(1 - s)*P(s) + 2*P'(0)*s = (2 - mu)*P(s); P(s) = 2*P'(0)*s/(2 - mu*s)",
    _on_limit(1, 2),
)
later_peak.claim(
    "example-3.3-generating-function",
    "For μ < 2 the limit's generating function is",
    "P(s) = (2 - mu)*s/(2 - mu*s) = Sum((1 - mu/2)*mu^(j - 1)/2^(j - 1)*s^j, j, 1, oo)",
    _solves(1, 2),
    _on_limit(1, 2),
)
threshold_claim(later_peak, "1,2,0...", 2)


def _squeezed() -> Names:
    bound = limit(lambda length: c * 2 * sympy.sqrt(a * length) / (length - a + 1), sympy.oo)
    return {"p": lambda _: bound}


def _early_classes() -> list[Case]:
    """A unique maximum, a tie side by side and a tie at a distance, each at a length that shows 12 zero decimals."""
    cases = []
    for landscape, peak in (("1,2,0...", 1), ("1,1,0...", 1), ("1,0,1,0...", 2)):
        long = finite(landscape, 10**30, "1/2")
        settled = confirmed("conjecture", landscape, mu="1/2", digits=12)
        names = {"p": lambda i, long=long: nearly(long.names["p"](i))}
        cases += Case(f"{landscape}, N = 10^30, μ = 1/2", names, {**long.certificates, **settled}).over(i=range(peak))
    return cases


early_classes_empty = (
    identity(
        "Each such frequency is at most a constant times 2√(aN)/(N − a + 1), and the limit of this bound is taken.",
        _squeezed,
        by=theorems.EARLY_CLASSES,
    ),
    cross_check("The frequencies are certified at one length, which stands for the limit.", _early_classes),
)
remark.claim(
    "remark-3.4",
    "If a fixed landscape has its last maximum at class a, then for every μ and every i < a the limit has",
    "p[i] = 0",
    *early_classes_empty,
    note="The paper takes its initial conditions from numerical evidence and leaves their proof open. They hold.",
    coq=theorems.COQ_EARLY_CLASSES,
)
