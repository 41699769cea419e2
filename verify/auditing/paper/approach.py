"""Section 2: from the eigenvalue problem to an equation for the limit's generating function."""

from typing import Any

import sympy

from verify.auditing.calculus import limit, total
from verify.auditing.certified import finite, infinite
from verify.auditing.claims import Part, statement
from verify.auditing.evidence import Case, cross_check, identity, instances, written
from verify.auditing.notation import Names
from verify.auditing.paper import theorems
from verify.auditing.paper.model import CONDITIONS, LIMIT_EQUATION, P, mutation, rate, selection, tail_energy, weighted
from verify.auditing.symbols import N, j, mu, mu_1, mu_2, rbar, rbar_N

part = Part("2", "Section 2")
remark = Part("2", "Remark 2.1")
limit_part = Part("2", "Section 2")
PARTS = [part, remark, limit_part]

_FITNESS = (3, -1, 2, 0)


def _column(at: Any) -> Any:
    return total(lambda to: rate(to, j) * at**to, j - 1, j + 1)


def _equilibrium() -> list[Case]:
    case = finite(",".join(map(str, _FITNESS)), 3, "1/2")
    generating, fit = weighted((1, 1, 1, 1), case.names["p"]), weighted(_FITNESS, case.names["p"])
    names = {"P": generating, "r∘P": fit, "m∘P": lambda at: 3 * fit(at), "QP": lambda at: mutation(generating, at, 3)}
    names |= {"mbar": 3 * case.names["rbar_N"], "s": sympy.Rational(2, 5)}
    return [case.also(**names, m=lambda i: 3 * _FITNESS[i], Q=lambda to, source: rate(to, source, 3))]


def _normalised_solutions() -> list[Case]:
    """Every eigenvector for N = 1, m = (1, 0) and mu = 2/3 that can be scaled to sum 1."""
    matrix = sympy.diag(1, 0) + sympy.Rational(2, 3) * sympy.Matrix(2, 2, lambda to, source: rate(to, source, 1))
    found = [vector / sum(vector) for _, _, basis in matrix.eigenvects() for vector in basis if sum(vector)]
    shown = " and ".join(sorted(f"({first}, {second})" for first, second in found))
    names = {"nonnegative_solutions": sum(bool(min(vector) >= 0) for vector in found)}
    return [Case(f"N = 1, m = (1, 0), μ = 2/3, where the coefficients {shown} are found", names)]


def _limit_of_equation() -> Names:
    return {"r∘P": lambda at: limit(lambda length: rbar * P(at) - mu / length * mutation(P, at, length), sympy.oo)}


_BASIS = {"P": lambda at: at**j, "Q": rate, "QP": _column, "mbar": N * rbar_N}
_BASIS |= {
    "m∘P": lambda at: N * rbar_N * at**j - mu * _column(at),
    "r∘P": lambda at: rbar_N * at**j - mu * _column(at) / N,
}
_BY_LINEARITY = identity("By (2.1), Mp = λp − μQp. Both sides are linear in P, so P(s) = s^j is put in.", _BASIS)
_ON_EQUILIBRIUM = cross_check("A certified equilibrium is put in, at s = 2/5.", _equilibrium)
_UNEQUAL = {"P": lambda at: at**j, "rate": lambda to, source: rate(to, source, back=mu_1, forward=mu_2)}
_UNEQUAL_OPERATOR = "mu_2*(s - 1)*(N*P(s) - s*P'(s)) + mu_1*(1 - s)*P'(s)"
_EMPTY = identity(
    "P = 0 and mean fitness 0 are put in.", {"P": lambda _: sympy.S.Zero, "r∘P": lambda _: sympy.S.Zero, "rbar": 0}
)

part.claim(
    "eq-2.1",
    "The equilibrium solves the eigenvalue problem, whose row i is",
    "m[i]*p[i] + mu*Sum(Q[i, j]*p[j], j, i - 1, i + 1) = mbar*p[i]",
    written(theorems.PERRON, "A certified equilibrium is put in.", lambda: _equilibrium()[0].over(i=range(4))),
    at="(2.1)",
)
part.claim(
    "eq-2.1-matrix",
    "The displayed matrix is the scheme (1.3) divided by μ, down to its last rows:",
    "Q[j - 1, j] = j; Q[j, j] = -N; Q[j + 1, j] = N - j; Q[N - 1, N - 2] = 2; Q[N - 2, N] = 0",
    identity("The entries are those of (1.3).", _BASIS),
    at="(2.1)",
)
part.claim(
    "eq-2.2",
    "Q is the matrix of the differential operator: for P(s) = s^j,",
    "(1 - s^2)*P'(s) - N*(1 - s)*P(s) = Sum(Q[i, j]*s^i, i, j - 1, j + 1)",
    identity("Both sides are expanded for arbitrary j and N.", _BASIS),
    at="(2.2)",
)
part.claim(
    "eq-2.3",
    "In terms of the generating function the eigenvalue problem is",
    "m∘P(s) + mu*QP(s) = mbar*P(s)",
    _BY_LINEARITY,
    _ON_EQUILIBRIUM,
    at="(2.3)",
)
part.claim(
    "eq-2.3-mean-fitness",
    "The eigenvalue is the value at 1:",
    "mbar = m∘P(1)",
    _BY_LINEARITY,
    _ON_EQUILIBRIUM,
    at="after (2.3)",
)
part.claim(
    "eq-2.4",
    "With the operator written out, the problem is",
    "m∘P(s) + mu*(1 - s^2)*P'(s) - mu*N*(1 - s)*P(s) = mbar*P(s)",
    _BY_LINEARITY,
    _ON_EQUILIBRIUM,
    at="(2.4)",
)
part.claim(
    "eq-2.4-uniqueness",
    "Just one probability generating function solves (2.4):",
    "nonnegative_solutions = 1",
    written(theorems.PERRON, "All eigenvectors are found exactly.", _normalised_solutions),
    at="after (2.4)",
    note="If the mean fitness is an unknown too, P(1) = 1 alone is not enough. The coefficients must be nonnegative, "
    "as (2.1) requires.",
)
part.claim(
    "eq-2.4-scaled",
    "Divided by N, the equation is",
    "r∘P(s) + mu/N*(1 - s^2)*P'(s) - mu*(1 - s)*P(s) = rbar_N*P(s)",
    _BY_LINEARITY,
    _ON_EQUILIBRIUM,
    at="after (2.4)",
)
part.skip("The three hypotheses on the limit", "Assumptions. Remark 2.1 and Section 4 have the claims.", at="H1–H3")
remark.claim(
    "remark-2.1",
    "Hypothesis H2 needs no separate assumption: for −1 ≤ s ≤ 1,",
    "Limit(mu/N*(1 - s^2)*P'(s), N, oo) = 0",
    identity(
        "For any distribution (1 − s²)P′(s) lies between −2 and 2, and this bound is put in its place.",
        {"P'": lambda at: 2 / (1 - at**2)},
        by=theorems.BACKWARD_TERM,
    ),
    note="The remark derives H2 formally from H1 and H3. For −1 ≤ s ≤ 1 it holds even without them.",
)
limit_part.claim(
    "eq-2.5",
    "Under H1–H3 the limit's generating function solves",
    LIMIT_EQUATION,
    identity("By H1 and H3, P and r∘P stand for their limits. The term with P′ drops out by H2.", _limit_of_equation),
    at="(2.5)",
)
limit_part.claim(
    "eq-2.6",
    "If no mass is lost in the limit, then the two conditions hold:",
    CONDITIONS,
    identity(
        "An arbitrary function with mass 1 is put into (2.5).",
        {"P": lambda at: P(at) / P(1), "r∘P": selection(lambda at: P(at) / P(1))},
    ),
    at="(2.6)",
    note="The first condition is printed with P in place of its limit.",
)
limit_part.skip("The formal solutions are close even at moderate N", "See the claims on Figures 1–7.", at="after (2.6)")
limit_part.skip("The kinship with the random variable technique", "A comparison of methods.", at="before (2.7)")
limit_part.claim(
    "eq-2.7",
    "With the backward rate μ₁j and the forward rate μ₂(N − j), the diagonal entry is",
    "rate[j, j] = -mu_1*j - mu_2*(N - j)",
    identity("The diagonal is the one that (1.1) prescribes.", _UNEQUAL),
    at="(2.7)",
)
limit_part.claim(
    "eq-2.7-operator",
    "The operator of this scheme is the printed one: for P(s) = s^j,",
    f"{_UNEQUAL_OPERATOR} = Sum(rate[i, j]*s^i, i, j - 1, j + 1)",
    identity("Both sides are expanded for arbitrary j and N.", _UNEQUAL),
    at="after (2.7)",
)
limit_part.claim(
    "eq-2.7-limit",
    "Only the forward rate is left in its formal limit:",
    f"Limit(({_UNEQUAL_OPERATOR})/N, N, oo) = -mu_2*(1 - s)*P(s)",
    identity("The limit is taken for an arbitrary P.", {}),
    at="after (2.7)",
)
limit_part.claim(
    "section-2-zero-solution",
    "The function P = 0, with mean fitness 0, solves (2.5) together with (2.6):",
    f"{LIMIT_EQUATION}; {CONDITIONS}",
    _EMPTY,
    at="last paragraph",
    correction=f"{LIMIT_EQUATION}; r∘P(1) = rbar",
    note="P = 0 solves (2.5) but not P(1) = 1, so the reference should leave that condition out. The loss of mass is "
    "the delocalisation which the paper describes.",
)
limit_part.claim(
    "section-2-delocalised-fitness",
    "The zero solution describes a delocalised population. Read as a statement on the true limit there,",
    "rbar = 0",
    instances("The paper's landscape (3.9) is taken above its threshold √2.", lambda: [infinite("alternating", "2")]),
    at="last paragraph",
    note="We read the mean fitness 0 of the zero solution as a prediction of the true limit. It is right for every "
    "fixed landscape that tends to 0, but not for (3.9) above its threshold.",
    instead=statement(
        "For (3.9) and μ ≥ √2 the mean fitness tends to",
        "rbar = 1/2 + sqrt(1/4 + mu^2) - mu",
        identity(
            "The limit is E(μ) − μ, with E(μ) the top eigenvalue of the periodic tail.",
            lambda: {"rbar": tail_energy(0, 1) - mu},
            by=theorems.TRUE_LIMIT,
        ),
        cross_check("The limit is certified.", lambda: [infinite("alternating", "2")]),
    ),
)
