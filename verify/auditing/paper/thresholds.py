"""Corollary 3.13 to Section 4: the error threshold, the landscape (3.9) and the open problem."""

from dataclasses import replace

from verify.auditing.certified import confirmed, fixed, infinite
from verify.auditing.claims import Part
from verify.auditing.evidence import Case
from verify.auditing.paper import model, theorems
from verify.auditing.paper.approach import ALTERNATING, PERIOD_TWO
from verify.auditing.paper.model import LIMIT, PEAK
from verify.auditing.paper.theorems import PERIOD_THREE
from verify.auditing.records import by

_SERIES = "Sum(mu^n/Product(r[k] - r[k + j], j, 1, n), n, 1, oo)"
_SQUARES = Case("the gaps r₀ − r_j = (1 + 1/j)², at μ = 1", theorems.SQUARES, cites=by(theorems.AT_THE_RADIUS))


def _alternating() -> list[Case]:
    return [infinite(*ALTERNATING, mu) for mu in ("1", "1.4")]


def _period_three() -> list[Case]:
    """Between the two thresholds, and below both."""
    case = infinite(*PERIOD_THREE, "0.43")
    settled = confirmed("conjecture", PERIOD_THREE[0], mu="0.43", digits=12)
    return [replace(case, certificates={**case.certificates, **settled}), infinite(*PERIOD_THREE, "0.39")]


def _open_problem() -> list[Case]:
    between, below = _period_three()
    return [replace(between, cites=by(theorems.COUNTEREXAMPLE)), below]


corollary = Part(
    "3", "Corollary 3.13", model.SEQUENCE, PEAK, lambda: [infinite(*fixed(1, period=(-1,)), "1"), *_alternating()]
)
remark = Part("3", "Remark 3.14", LIMIT, PEAK, lambda: _period_three() + _alternating())
example = Part("3", "Example 3.9", LIMIT, ALTERNATING[1], _alternating)
conclusion = Part("4", "Section 4", LIMIT, "All(r[j] < r[0], j, 1, oo)", _open_problem)
PARTS = [corollary, remark, example, conclusion]

corollary.claim(
    "corollary-3.13-if",
    "Below μ* the formulas (3.7) give a distribution, since their series converges:",
    "0 < mu < mu_star",
    f"{_SERIES} < oo",
    by(theorems.WITHIN_RADIUS),
    at="(3.8)",
    note="For μ < μ* the distribution (3.7) solves (2.5) and (2.6). Whether it is the true limit is the open "
    "problem of Section 4. The corollary assumes Lemma 3.10, where k = 0, but uses the k of Remark 3.11. We allow "
    "any k.",
)
corollary.under(LIMIT, PEAK, lambda: [_SQUARES]).claim(
    "corollary-3.13-only-if",
    "The limit is a distribution only if",
    "mu > 0; Sum(p[n], n, 0, oo) = 1",
    "mu < mu_star",
    None,
    at="(3.8)",
    instead=corollary.statement(
        "Above μ* the formulas give none, as the printed proof says, since the series diverges:",
        "mu > mu_star",
        f"1/{_SERIES} = 0",
        by(theorems.BEYOND_RADIUS),
    ),
    note="At μ = μ* the series may still converge, and give the true limit. The printed proof leaves that rate out, "
    "and no other is affected.",
)
corollary.claim(
    "corollary-3.13-bound",
    "The threshold is at most the greatest fitness:",
    "",
    "mu_star <= r[k]",
    by(theorems.RADIUS_BOUND),
    at="(3.8)",
    unsaid="All(r[j] >= 0, j, 0, oo)",
    note="The bound on μ* needs nonnegative fitness, as all the examples of Section 3 have. Section 1 allows any "
    "sign. Adding a constant to every fitness changes the bound and not μ*.",
)
remark.claim(
    "remark-3.14",
    "The rate μ* of (3.8) is the error threshold. Read as the rate μ_c at which the population leaves the peak,",
    "",
    "mu_c = mu_star",
    None,
    instead=remark.statement(
        "For a tail that is constant, or has the period 2 as (3.9) does,",
        "h > k; All(r[j + 2] = r[j], j, h, oo)",
        "mu_c = mu_star",
        by(theorems.SHORT_PERIOD.at(l=2)),
    ),
    note="We read the error threshold as the rate μ_c at which the population leaves the peak. It equals μ* in all the "
    "paper's examples that have one, but is smaller for a peak with a tail of least period 3 or more.",
)
example.claim(
    "eq-3.9-threshold",
    "For the landscape (2, 0, 1, 0, 1, …) the threshold is",
    "",
    "mu_star = sqrt(2); mu_c = mu_star",
    by(*PERIOD_TWO),
    at="(3.9)",
)
example.claim(
    "eq-3.9-mean-fitness",
    "The mean fitness tends to",
    "0 < mu < sqrt(2)",
    "rbar = 2 - mu",
    by(*PERIOD_TWO, theorems.MEAN_BELOW.at(k=0)),
    at="(3.9)",
)
example.claim(
    "eq-3.9-frequencies",
    "The first frequencies tend to",
    "0 < mu < sqrt(2)",
    "p[0] = (2 - mu^2)/(2 + mu); p[1] = (2 - mu^2)/(2 + mu)*(mu/2); p[2] = (2 - mu^2)/(2 + mu)*(mu^2/2);"
    " p[3] = (2 - mu^2)/(2 + mu)*(mu^3/4)",
    by(
        *PERIOD_TWO,
        *(theorems.STEP_BELOW.equation(k=0, n=n) for n in (1, 2, 3)),
        theorems.MASS_PERIODIC.equation(k=0, h=1, l=2),
    ),
    at="(3.9)",
)
conclusion.skip("The summary, and the outlook on experiments", "Nothing new is stated.", at="first paragraph")
conclusion.skip("The method works in all the examples", "See the claims on each example.", at="last paragraph")
conclusion.skip("Simple general conditions are unlikely to exist", "An expectation.", at="last paragraph")
conclusion.claim(
    "section-4-open-problem",
    "The open problem is to derive the formulas of Example 3.9 from a unique fixed maximum. Read as covering all "
    "rates below μ*, it asks whether",
    "0 < mu < mu_star",
    "rbar = r[0] - mu",
    None,
    at="last paragraph",
    question=True,
    instead=conclusion.statement(
        "It does follow below the true threshold, where the tail's spectrum stays below the peak:",
        "0 < mu < mu_c",
        "rbar = r[0] - mu",
        by(theorems.MEAN_BELOW.at(k=0)),
    ),
    note="The paper asks this and does not assert it. A unique fixed maximum gives the formulas of Example 3.9 "
    "below the true threshold μ_c, but not always up to μ*.",
)
