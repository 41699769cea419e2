"""Example 3.5: the landscape r_i = q^i."""

from verify.auditing.certified import infinite
from verify.auditing.claims import Part
from verify.auditing.evidence import Case
from verify.auditing.paper import model, theorems
from verify.auditing.paper.model import GEOMETRIC
from verify.auditing.paper.peaks import threshold_claim, vanishing
from verify.auditing.records import by


def _limits() -> list[Case]:
    pairs = (("1/2", "1/2"), ("1/3", "1/2"), ("1/2", "1"), ("1/2", "2"))
    return [infinite(f"geometric:{q}", f"q = {q}; {GEOMETRIC}", mu) for q, mu in pairs]


part = Part("3", "Example 3.5", model.LIMIT, GEOMETRIC, _limits)
PARTS = [part]

_PRODUCT = part.under(model.SEQUENCE, GEOMETRIC).claim(
    "example-3.5-product",
    "For the geometric landscape,",
    "-1 <= s <= 1",
    "r∘P(s) = P(q*s)",
    by(model.SERIES, model.WEIGHTED_SERIES),
)
_FROM_EQUATION = by(*vanishing(0), theorems.SERIES_BELOW.equation(k=0), _PRODUCT)
_STEP = (*vanishing(0), theorems.STEP_BELOW.equation(k=0))

part.claim(
    "example-3.5-equation",
    "Equation (2.5) becomes",
    "0 < mu < 1; -1 <= s <= 1",
    "-mu*(1 - s)*P(s) + P(q*s) = rbar*P(s)",
    _FROM_EQUATION,
)
part.claim("example-3.5-mean-fitness", "The mean fitness tends to", "0 < mu < 1", "rbar = 1 - mu", by(*vanishing(0)))
_FUNCTIONAL = part.claim(
    "eq-3.2",
    "With this value the equation is",
    "0 < mu < 1; -1 <= s <= 1",
    "P(q*s) = (1 - mu*s)*P(s)",
    _FROM_EQUATION,
    at="(3.2)",
)
part.claim(
    "example-3.5-powers",
    "At the powers of q, of which the first two are also displayed,",
    "0 < mu < 1; n >= 0",
    "P(q^n) = Product(1 - mu*q^j, j, 0, n - 1)",
    by(*vanishing(0), theorems.TOTAL_BELOW.at(k=0), _FUNCTIONAL.equation(s="q^(n - 1)"), induction=("n", "0")),
)
part.claim(
    "example-3.5-first-frequency",
    "The frequency of class 0 tends to",
    "0 < mu < 1",
    "p[0] = Limit(P(q^n), n, oo) = Product(1 - mu*q^j, j, 0, oo)",
    by(theorems.EULER_PRODUCT),
)
part.claim(
    "example-3.5-recurrence",
    "The coefficients of (3.2) give",
    "0 < mu < 1; n >= 1",
    "q^n*p[n] = p[n] - mu*p[n - 1]; p[n] = mu/(1 - q^n)*p[n - 1]",
    by(*_STEP),
)
part.claim(
    "example-3.5-frequencies",
    "The other frequencies tend to",
    "0 < mu < 1; n >= 0",
    "p[n] = mu^n/Product(1 - q^k, k, 1, n)*p[0]",
    by(*_STEP, induction=("n", "0")),
)
threshold_claim(part, 1, 0, [theorems.DIVERGES_GEOMETRIC.at()])
part.skip("How to evaluate the product in Mathematica", "A remark on other software.")
