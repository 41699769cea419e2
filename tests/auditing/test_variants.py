"""False variants that no structural mutation makes, each of a kind that algebra alone would let through."""

import pytest

from verify import InputError
from verify.auditing.paper import CLAIMS


@pytest.mark.parametrize(
    ("kind", "claim", "formula", "hypotheses"),
    [
        (
            "a captured variable",
            "eq-2.7-limit",
            "Product(Product(i, j, 1, n), i, 1, k) = Product(Product(j, j, 1, n), i, 1, k)",
            "n >= 0; k >= 0",
        ),
        (
            "a parameter that F hides",
            "appendix-a.1-entries",
            "Derivative(F[i, j], u, 1) = 0",
            "N >= 1; u > 0; 0 <= i <= N; 0 <= j <= N",
        ),
        (
            "a hypothesis that varies a fixed letter",
            "example-3.1-mean-fitness",
            "f(1/4) = f(1/2)",
            "r[0] = 1; All(r[j] = 0, j, 1, oo); 0 < mu < 1; All(f(mu) = rbar, mu, 1/8, 7/8)",
        ),
        (
            "a hypothesis that varies a fixed letter",
            "example-3.6-mean-fitness",
            "f(1) = f(2)",
            "N >= 1; mu > 0; All(r[j] = 1 - j/N, j, 0, N); All(f(N) = p[0], N, 1, oo)",
        ),
        (
            "a hypothesis that varies a tied letter",
            "example-3.5-mean-fitness",
            "f(1/4) = f(1/2)",
            "0 < q < 1; All(r[j] = q^j, j, 0, oo); 0 < mu < 1; All(f(q) = p[0], q, 1/8, 7/8)",
        ),
        ("an infinite sum", "example-3.1-threshold", "Z < Z + 1", "r[0] = 1; All(r[j] = 0, j, 1, oo); mu >= 1; i >= 0"),
        (
            "an infinite sum",
            "example-3.1-threshold",
            "1/(1 + Z^2) > 0",
            "r[0] = 1; All(r[j] = 0, j, 1, oo); mu >= 1; i >= 0",
        ),
        (
            "a divergent series",
            "example-3.1-mean-fitness",
            "rbar = 1 - mu + P(2/mu) - P(2/mu)",
            "r[0] = 1; All(r[j] = 0, j, 1, oo); 0 < mu < 1",
        ),
        (
            "a slope that need not exist",
            "eq-1.4",
            "Derivative(r(x)^2, x, 1/2) = 2*r(1/2)*r'(1/2)",
            "mu > 0; continuous(r)",
        ),
        ("a divergent series", "example-3.8-peak", "u[0] = rbar + 0*U(0)", "mu > 0"),
        (
            "an index that is not whole",
            "section-1-equilibrium",
            "rbar_N = Sum(r[j]*p[j], j, 0, N) + 0*r[N + 5]*p[1/2]",
            "N >= 1; mu > 0",
        ),
        (
            "hypotheses that contradict a citation",
            "example-3.1-mean-fitness",
            "mu > 5",
            "r[0] = 1; All(r[j] = 0, j, 1, oo); 0 < mu < 1; rbar > 1",
        ),
        (
            "a power of 0 that is split",
            "section-1-equilibrium",
            "Sum(p[j + 1]*s^(j + 1), j, -1, N - 1) = 0",
            "N >= 1; mu > 0; 2*s = 0",
        ),
        (
            "the slope of a spike",
            "example-3.8-maximum-principle",
            "Derivative((x - y)*r(x), x, y) = r(y)",
            "mu = 1; All(r(x) = (1 if x = 1/2 else 0), x, 0, 1); 0 < y < 1",
        ),
        (
            "a slope that need not exist",
            "eq-1.4",
            "Derivative(r(x) - mu*x, x, 1/2) = Derivative(r(x), x, 1/2) - mu",
            None,
        ),
        ("a length that SumExcept hides", "eq-1.1", "All(SumExcept(j, j, 0) = 1, N, 1, 5)", None),
        ("matrices that commute", "eq-2.1", "Q*M = M*Q", None),
        (
            "an infinite radius",
            "corollary-3.13-if",
            "1/(1 + mu_star^2) > 0",
            "k >= 0; All(r[j] <= r[k], j, 0, k - 1); All(r[j] < r[k], j, k + 1, oo); All(r[j] = -j, j, 0, oo)",
        ),
        ("a constant as a variable", "appendix-a.2-sum", "Sum(Sum(1/2^j, j, 0, oo), oo, 1, 1) = 2", None),
        (
            "the corner of a root",
            "example-3.1-generating-function",
            "P(s) = (1 - mu)/(1 - mu*s) + Derivative(sqrt(x^2 + s^2), x, 0)",
            None,
        ),
        ("a letter outside its definition", "eq-a.1", "(R + mu*S)*p + u*p = (rbar_N + u)*p", "N >= 1; mu > 0"),
        (
            "an infinite limit",
            "eq-2.5",
            "c + 0 - mu*(1 - s)*0 = oo*0",
            "mu > 0; s != 0; Limit(P(s), N, oo) = 0; Limit(mu/N*(1 - s^2)*P'(s), N, oo) = 0; "
            "Limit(r∘P(s), N, oo) = c; Limit(rbar_N, N, oo) = oo",
        ),
        (
            "a range that outlives its All",
            "appendix-a.1-diagonal",
            "All(C^-1*Q*C = -2*Diag(a, a, 0, N), x, 0, t); t = 1",
            "N >= 1; abs(t) = 1",
        ),
        (
            "an equation times a power of 0",
            "example-3.1-mean-fitness",
            "rbar = 1 - mu + x",
            "r[0] = 1; All(r[j] = 0, j, 1, oo); 0 < mu < 1; n <= -1; s^(-n)*x = 0",
        ),
        (
            "a base that another factor cancels",
            "section-4-open-problem",
            "rbar = r[0] - mu + (abs(x) + x)*(abs(x) - x)^(n + 1)",
            "All(r[j] < r[0], j, 1, oo); 0 < mu < mu_c; n >= -1",
        ),
        (
            "a sum that gains a denominator",
            "example-3.2-mean-fitness",
            "rbar = 2 - mu + Sum(1/(1 + s^(j - 1)), j, 2, n)",
            "r[0] = 2; r[1] = 1; All(r[j] = 0, j, 2, oo); 0 < mu < 2; n >= 1; s >= 0; mu*s = 0",
        ),
        ("a hypothesis at one length", "remark-2.1", "Limit(p[0], N, oo) = 1/2", "mu > 0; -1 <= s <= 1; p[0] = 1/2"),
    ],
)
def test_it_is_not_proved(kind, claim, formula, hypotheses):
    assert CLAIMS[claim].variant(formula=formula, hypotheses=hypotheses).judge().verdict in (
        "refuted",
        "undecided",
        "checked",
    )


@pytest.mark.parametrize("number", ["1.00000000000000001", "1 + 1e-400"])
def test_a_decimal_is_not_rounded(number):
    with pytest.raises(InputError, match="write it as a fraction"):
        CLAIMS["example-3.1-mean-fitness"].variant(formula=f"rbar = {number} - mu").judge()
