"""Example 3.9 as far as Corollary 3.12: the limit's formulas for a general landscape."""

from verify.auditing.certified import fixed, infinite
from verify.auditing.claims import Part
from verify.auditing.evidence import Case
from verify.auditing.paper import model, theorems
from verify.auditing.paper.model import COEFFICIENT, FORMAL, LIMIT, NO_EARLIER, PEAK
from verify.auditing.paper.peaks import later_maxima, vanishing
from verify.auditing.records import by


def _limits() -> list[Case]:
    """Below the threshold the true limit is a formal solution."""
    return [infinite(*fixed(*head), "1/2") for head in ((3, 1, 2), (1, 3, 2))]


_LEMMA = "mu > 0; All(r[j] < r[0], j, 1, oo); p[0] > 0"
example = Part("3", "Example 3.9", FORMAL)
lemma = Part("3", "Lemma 3.10", FORMAL, _LEMMA, _limits)
remark = Part("3", "Remark 3.11", FORMAL, f"mu > 0; {PEAK}; All(p[j] = 0, j, -1, k - 1); p[k] > 0", _limits)
corollary = Part("3", "Corollary 3.12", FORMAL, f"{_LEMMA}; n >= 0; All(r[j] = 0, j, n + 1, oo); r[0] > 0", _limits)
PARTS = [example, lemma, remark, corollary]

example.skip("A landscape with its only maximum at class 0", "The hypothesis of Lemma 3.10.", at="(3.4)")
_MEAN = lemma.claim(
    "lemma-3.10-mean-fitness",
    "If the limit solves (2.5) and (2.6) and class 0 has mass, then",
    "",
    "rbar = r[0] - mu",
    by(COEFFICIENT.equation(n=0), NO_EARLIER),
    at="(3.5)",
    note="The lemma is true. Whether its hypothesis holds is the open problem of Section 4.",
)
lemma.claim(
    "lemma-3.10-frequencies",
    "The frequencies are",
    "n >= 0",
    "p[n] = mu^n*p[0]/Product(r[0] - r[j], j, 1, n)",
    by(_MEAN, COEFFICIENT.equation(), induction=("n", "0")),
    at="(3.5)",
)
lemma.claim(
    "lemma-3.10-first-frequency",
    "The first of them is",
    "",
    "p[0] = 1/(1 + Sum(mu^n/Product(r[0] - r[j], j, 1, n), n, 1, oo))",
    by(theorems.FIRST_FREQUENCY),
    at="(3.5)",
)
lemma.under(LIMIT, fixed(1, 2)[1], lambda: [infinite(*fixed(1, 2), "1/2")]).claim(
    "lemma-3.10-examples",
    "The formulas (3.5) include Examples 3.1 to 3.3 and 3.5. For Example 3.3 they would give",
    "0 < mu < 2",
    "rbar = r[0] - mu",
    by(*vanishing(1)),
    at="after (3.5)",
    correction="rbar = r[1] - mu",
    note="Example 3.3 has its maximum at class 1, so it is a case of (3.7), not of (3.5). Only the cross-reference is "
    "affected.",
)
lemma.claim(
    "lemma-3.10-rewritten",
    "The proof rewrites (2.5) as",
    "-1 < s < 1",
    "mu*P(s) = (rbar*P(s) - r∘P(s))/(s - 1) = (rbar*(P(s) - 1) - (r∘P(s) - rbar))/(s - 1)",
    by(model.SOLVES.equation()),
    at="proof",
)
lemma.claim(
    "lemma-3.10-series",
    "With (2.6) it becomes",
    "-1 < s < 1",
    "mu*Sum(p[n]*s^n, n, 0, oo)"
    " = rbar*Sum(p[n]*(s^n - 1)/(s - 1), n, 1, oo) - Sum(r[n]*p[n]*(s^n - 1)/(s - 1), n, 1, oo)",
    by(theorems.QUOTIENTS),
    at="proof",
)
lemma.claim(
    "eq-3.6",
    "With the quotients written out, it is",
    "-1 < s < 1",
    "mu*Sum(p[n]*s^n, n, 0, oo)"
    " = rbar*Sum(p[n]*Sum(s^j, j, 0, n - 1), n, 1, oo) - Sum(r[n]*p[n]*Sum(s^j, j, 0, n - 1), n, 1, oo)",
    by(theorems.PARTIAL_SUMS),
    at="(3.6)",
)
lemma.claim(
    "lemma-3.10-constant-term",
    "Its constant term is",
    "",
    "mu*p[0] = rbar*Sum(p[n], n, 1, oo) - Sum(r[n]*p[n], n, 1, oo)"
    " = rbar*(1 - p[0]) - (rbar - r[0]*p[0]) = (r[0] - rbar)*p[0]",
    by(theorems.CONSTANT_TERM),
    at="proof",
)
lemma.claim(
    "lemma-3.10-linear-term",
    "Its linear term gives",
    "",
    "mu*p[1] = rbar*(1 - p[0] - p[1]) - (rbar - r[0]*p[0] - r[1]*p[1]) = (r[0] - rbar)*p[0] - (rbar - r[1])*p[1];"
    " p[1] = mu*p[0]/(r[0] - r[1])",
    by(_MEAN, COEFFICIENT.equation(n=1)),
    at="proof",
    note="The text calls the first equation of (3.5) an inequality.",
)

remark.under(LIMIT, cases=later_maxima).claim(
    "remark-3.11-assumption",
    "The classes before the last maximum k empty:",
    f"mu > 0; {PEAK}; 0 <= i < k",
    "p[i] = 0",
    by(theorems.EARLY_CLASSES),
    note="The paper assumes that the classes before k vanish, and they do. Its other assumption, that class k has "
    "mass, holds for μ < μ_c.",
)
_LATER_MEAN = remark.claim(
    "remark-3.11-mean-fitness",
    "If the limit solves (2.5) and (2.6), and k is its first class with mass, then",
    "",
    "rbar = r[k] - mu",
    by(COEFFICIENT.equation(n="k")),
    at="(3.7)",
)
remark.claim(
    "remark-3.11-frequencies",
    "The frequencies are",
    "n >= 0",
    "p[k + n] = mu^n*p[k]/Product(r[k] - r[k + j], j, 1, n)",
    by(_LATER_MEAN, COEFFICIENT.equation(n="k + n"), induction=("n", "0")),
    at="(3.7)",
)
remark.claim(
    "remark-3.11-first-frequency",
    "The first of them is",
    "",
    "p[k] = 1/(1 + Sum(mu^n/Product(r[k] - r[k + j], j, 1, n), n, 1, oo))",
    by(theorems.PEAK_FREQUENCY),
    at="(3.7)",
)

corollary.claim(
    "corollary-3.12-rational",
    "If the fitness is 0 beyond class n, the generating function is rational:",
    "-1 <= s <= 1; mu*s != r[0]",
    "P(s) = Sum(r[j]*p[j]*s^j, j, 0, n)/(r[0] - mu*s)",
    by(_MEAN, model.SOLVES.solved_for("P(s)"), model.WEIGHTED_SERIES),
    note="The generating function is printed as P(∞).",
)
corollary.claim(
    "corollary-3.12-geometric",
    "From that class on the frequencies are geometric:",
    "i >= n",
    "p[i + 1] = mu/r[0]*p[i]",
    by(_MEAN, COEFFICIENT.equation(n="i + 1")),
)
