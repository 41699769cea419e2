"""Section 2: from the eigenvalue problem to an equation for the limit's generating function."""

import sympy

from verify.auditing.certified import fixed, infinite
from verify.auditing.claims import Part
from verify.auditing.evidence import Case
from verify.auditing.paper import model, theorems
from verify.auditing.paper.instances import entries, equilibria, equilibrium, with_matrices
from verify.auditing.paper.model import EQUILIBRIUM, FINITE, NUMBERS, POLYNOMIAL, RATES, UNSCALED, WEIGHTED
from verify.auditing.records import Fact, by

part = Part("2", "Section 2", EQUILIBRIUM, FINITE, equilibria)
remark = Part("2", "Remark 2.1", model.GROWING)
limit_part = Part("2", "Section 2", model.GROWING, "mu > 0")
PARTS = [part, remark, limit_part]

ALTERNATING = fixed(2, period=(0, 1))
_MONOMIAL = "0 <= j <= N; s != 0; All(P(x) = x^j, x, -oo, oo)"
_BY_ROWS = by(
    model.ROW.solved_for("r[i]"),
    *(model.POSITIVE, model.OUTSIDE, UNSCALED, POLYNOMIAL, model.SLOPE, WEIGHTED, model.OPERATOR, *RATES),
)


def _two_eigenvectors() -> list[Case]:
    """Both eigenvectors for N = 1, m = (1, 0) and μ = 2/3, scaled to sum 1."""
    case = with_matrices(equilibrium(1, 0, mu="2/3"))
    matrix = sympy.diag(1, 0) + case.names["mu"] * case.names["Q"]
    found = [(value, vector / sum(vector)) for value, _, (vector,) in matrix.eigenvects()]
    return [
        Case(f"{case.label}, v = {tuple(v)}", case.given, {**case.names, **entries(v=v), "x": x}, case.certificates)
        for x, v in found
    ]


part.claim(
    "eq-2.1",
    "The equilibrium solves the eigenvalue problem, whose row i is",
    "0 <= i <= N",
    "m[i]*p[i] + mu*Sum(Q[i, j]*p[j], j, i - 1, i + 1) = mbar*p[i]",
    by(theorems.EIGEN_ROW),
    at="(2.1)",
)
part.under(part.setting, part.given).claim(
    "eq-2.1-matrix",
    "The displayed matrix is the scheme (1.3) divided by μ, down to its last rows:",
    "N >= 2; 0 <= j <= N",
    "Q[j - 1, j] = j; Q[j, j] = -N; Q[j + 1, j] = N - j; Q[N - 1, N - 2] = 2; Q[N - 2, N] = 0",
    by(*RATES),
    at="(2.1)",
)
part.under(model.SCHEME, FINITE).claim(
    "eq-2.2",
    "Q is the matrix of the differential operator in the basis of the powers of s:",
    _MONOMIAL,
    "(1 - s^2)*P'(s) - N*(1 - s)*P(s) = Sum(Q[i, j]*s^i, i, j - 1, j + 1)",
    by(*RATES),
    at="(2.2)",
)
part.claim(
    "eq-2.3",
    "In terms of the generating function the eigenvalue problem is",
    "s != 0",
    "m∘P(s) + mu*QP(s) = mbar*P(s)",
    _BY_ROWS,
    at="(2.3)",
)
part.claim(
    "eq-2.3-mean-fitness",
    "The eigenvalue is the value at 1:",
    "",
    "mbar = m∘P(1)",
    by(theorems.MEAN_FITNESS, UNSCALED, WEIGHTED),
    at="after (2.3)",
)
part.claim(
    "eq-2.4",
    "With the operator written out, the problem is",
    "s != 0",
    "m∘P(s) + mu*(1 - s^2)*P'(s) - mu*N*(1 - s)*P(s) = mbar*P(s)",
    _BY_ROWS,
    at="(2.4)",
)
part.under(model.MATRICES, FINITE, _two_eigenvectors).claim(
    "eq-2.4-uniqueness",
    "Just one polynomial with P(1) = 1 solves (2.4). For the vector v of its coefficients,",
    "(M + mu*Q)*v = x*v; Sum(v[j], j, 0, N) = 1",
    "v = p",
    by(theorems.UNIQUE),
    at="after (2.4)",
    unsaid="All(v[j] >= 0, j, 0, N)",
    note="As the mean fitness is an unknown too, P(1) = 1 alone is not enough. The coefficients must be nonnegative, "
    "as the paper requires for (2.1) and as those of a probability generating function are.",
)
SCALED = part.claim(
    "eq-2.4-scaled",
    "Divided by N, the equation is",
    "s != 0",
    "r∘P(s) + mu/N*(1 - s^2)*P'(s) - mu*(1 - s)*P(s) = rbar_N*P(s)",
    _BY_ROWS,
    at="after (2.4)",
)
part.skip("The three hypotheses on the limit", "Assumptions. Remark 2.1 and Section 4 have the claims.", at="H1–H3")
remark.claim(
    "remark-2.1",
    "Hypothesis H2 needs no separate assumption:",
    "mu > 0; -1 <= s <= 1",
    "Limit(mu/N*(1 - s^2)*P'(s), N, oo) = 0",
    by(theorems.BACKWARD_TERM, squeeze="2*mu/N"),
    note="The remark derives H2 formally from H1 and H3. For −1 ≤ s ≤ 1 it holds even without them.",
)
limit_part.claim(
    "eq-2.5",
    "Under H1–H3, and with the limit of the mean fitness that H3 gives at s = 1, the limit solves",
    "s != 0; Limit(P(s), N, oo) = P_oo(s); Limit(mu/N*(1 - s^2)*P'(s), N, oo) = 0;"
    " Limit(r∘P(s), N, oo) = r∘P_oo(s); Limit(rbar_N, N, oo) = rbar",
    "-mu*(1 - s)*P_oo(s) + r∘P_oo(s) = rbar*P_oo(s)",
    by(SCALED.in_the_limit()),
    at="(2.5)",
)
_AT_ONE = Fact(
    EQUILIBRIUM,
    FINITE,
    "r∘P(1) = rbar_N; P(1) = 1",
    proof=by(theorems.MEAN_FITNESS, model.NORMALISED.equation(), POLYNOMIAL, WEIGHTED),
)
limit_part.claim(
    "eq-2.6",
    "H1 and H3 at s = 1 give the two conditions",
    "Limit(P(1), N, oo) = P_oo(1); Limit(r∘P(1), N, oo) = r∘P_oo(1); Limit(rbar_N, N, oo) = rbar",
    "r∘P_oo(1) = rbar; P_oo(1) = 1",
    by(_AT_ONE.in_the_limit()),
    at="(2.6)",
    note="The first condition is printed with P in place of its limit. We read it with the limit.",
)
limit_part.skip("The formal solutions are close even at moderate N", "See the claims on Figures 1–7.", at="after (2.6)")
limit_part.skip("The kinship with the random variable technique", "A comparison of methods.", at="before (2.7)")

_UNEQUAL = "rate[j - 1, j] = mu_1*j; rate[j + 1, j] = mu_2*(N - j)"
_UNEQUAL_OPERATOR = "mu_2*(s - 1)*(N*P(s) - s*P'(s)) + mu_1*(1 - s)*P'(s)"
_unequal = limit_part.under(NUMBERS)
_unequal.claim(
    "eq-2.7",
    "With unequal rates, and columns that sum to 0, the diagonal entry is",
    f"{_UNEQUAL}; Sum(rate[i, j], i, j - 1, j + 1) = 0",
    "rate[j, j] = -mu_1*j - mu_2*(N - j)",
    by(),
    at="(2.7)",
)
_unequal.claim(
    "eq-2.7-operator",
    "The operator of this scheme is the printed one, on each power of s:",
    f"{_UNEQUAL}; rate[j, j] = -mu_1*j - mu_2*(N - j); {_MONOMIAL}",
    f"{_UNEQUAL_OPERATOR} = Sum(rate[i, j]*s^i, i, j - 1, j + 1)",
    by(),
    at="after (2.7)",
    note="This operator includes the rates, so it stands for μQ and not for the Q of (2.2).",
)
_unequal.claim(
    "eq-2.7-limit",
    "Only the forward rate is left in its formal limit, in which P is held fixed:",
    "",
    f"Limit(({_UNEQUAL_OPERATOR})/N, N, oo) = -mu_2*(1 - s)*P(s)",
    by(),
    at="after (2.7)",
)

_ZERO = "All(p[j] = 0, j, 0, oo); rbar = 0"
limit_part.under(model.SEQUENCE, cases=lambda: [Case("the zero sequence", f"{_ZERO}; mu = 1")]).claim(
    "section-2-zero-solution",
    "The function P = 0, with mean fitness 0, solves (2.5) together with (2.6):",
    f"{_ZERO}; -1 <= s <= 1",
    "-mu*(1 - s)*P(s) + r∘P(s) = rbar*P(s); r∘P(1) = rbar; P(1) = 1",
    by(model.SERIES, model.WEIGHTED_SERIES),
    at="last paragraph",
    correction="-mu*(1 - s)*P(s) + r∘P(s) = rbar*P(s); r∘P(1) = rbar",
    note="P = 0 solves (2.5) but not P(1) = 1, so the reference should leave that condition out. The loss of mass is "
    "the delocalisation which the paper describes.",
)

PERIOD_TWO = (theorems.RADIUS_PERIODIC.at(k=0, h=1, l=2), theorems.SHORT_PERIOD.at(k=0, h=1, l=2))
_above = limit_part.under(model.LIMIT, cases=lambda: [infinite(*ALTERNATING, "2")])
_above.claim(
    "section-2-delocalised-fitness",
    "The zero solution describes a delocalised population. Read as a statement on the true limit there,",
    "mu > mu_c",
    "rbar = 0",
    None,
    at="last paragraph",
    note="We read the mean fitness 0 of the zero solution as a prediction of the true limit. It is right for every "
    "fixed landscape that tends to 0, but not for the paper's own landscape (3.9) above its threshold.",
    instead=_above.statement(
        "For (3.9) at and above its threshold the mean fitness tends to",
        f"{ALTERNATING[1]}; mu >= sqrt(2)",
        "rbar = 1/2 + sqrt(1/4 + mu^2) - mu",
        by(theorems.MEAN_ABOVE, theorems.ENERGY_PERIOD_TWO.at(h=1), model.REPEATS.at(h=1, l=2), *PERIOD_TWO),
    ),
)
