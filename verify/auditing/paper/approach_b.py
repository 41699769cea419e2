"""A.2: the solution as a series in the powers of a stochastic matrix, and the central peak by that series."""

from typing import Any

import sympy

from verify.auditing.calculus import binomial_series
from verify.auditing.certified import confirmed, finite
from verify.auditing.claims import Part
from verify.auditing.evidence import Case, far_out, identity, truncated, written
from verify.auditing.notation import Names
from verify.auditing.paper import theorems
from verify.auditing.paper.approach_a import BY_EIGENVECTORS, FROM_EIGENPROBLEM, ON_SMALL_LENGTHS
from verify.auditing.paper.matrices import EXACT, at_length, entries
from verify.auditing.paper.model import rate
from verify.auditing.symbols import N, rbar_N, t, u, x

part = Part("A", "Appendix A.2")
PARTS = [part]

_HUGE = 10**20


def _powers() -> list[Case]:
    return [one for case in entries() for one in case.over(k=(1, 2))]


def _limits_of_powers() -> list[Case]:
    def ends(length: Any, last: int) -> Any:
        return sympy.diag(1, *[0] * (length - 1), last)

    return [
        case.also(Limit=far_out(32), D=lambda last, length=case.names["N"]: ends(length, last))
        for case in entries()
        if case.names["N"] < 4
    ]


def _central_peaks() -> list[Case]:
    cases = []
    for half in (1, 3):
        case = finite("central-peak", 2 * half, "1/4", classes=str(half))
        names = {**at_length(2 * half).names, "u": case.names["mu"] / case.names["rbar_N"], "Sum": truncated(30)}
        cases.append(case.also(**names))
    return cases


def _middles(**ranges: Any) -> list[Case]:
    return [one for half in (1, 2, 3, 4) for one in at_length(2 * half).over(**ranges)]


def _columns() -> list[Case]:
    return [one for half in (1, 2, 3, 4) for one in at_length(2 * half).over(l=range(half))]


def _from_series(half: int) -> list[Case]:
    """The coefficients at a length beyond matrix powers."""
    certificates = confirmed("series", A=half, k="0:3")
    [certificate] = certificates.values()
    values = [sympy.Rational(term["value"]) for term in certificate.terms]
    names = {"A": sympy.Integer(half), "b": lambda steps: values[steps // 2], "Limit": far_out(half)}
    return Case(f"A = {half:,}", names, certificates).over(k=range(4))


def _limit() -> Names:
    """The central peak's true limit, through a parameter that clears the square root: each mu > 0 has one t > 0."""
    mutation_rate = t * (t + 2) / (2 * (1 + t))
    return {"mu": mutation_rate, "rbar": sympy.sqrt(sympy.factor(1 + mutation_rate**2)) - mutation_rate}


_SUMMED = {"Sum": binomial_series}
_SUM_OVER_L = "1/2^(2*A)*Sum(binomial(2*l, l)*binomial(2*(A - l), A - l)*(1 - 2*l/A)^(2*k), l, 0, A)"

part.claim(
    "eq-a.2",
    "For u > 0 the same equation is",
    "rbar_N*p = ((1 + u)*I - u*(S + I))^-1*R*p",
    FROM_EIGENPROBLEM,
    at="(A.2)",
)
part.claim(
    "appendix-a.2-matrix",
    "The matrix B = S + I has two diagonals, and its columns sum to 1:",
    "B[j - 1, j] = j/N; B[j, j] = 0; B[j + 1, j] = 1 - j/N; Sum(B[i, j], i, j - 1, j + 1) = 1",
    identity("The entries follow from (1.3).", {"B": lambda to, source: rate(to, source) / N + int(to == source)}),
)
part.claim(
    "appendix-a.2-eigenvalues",
    "C diagonalises it:",
    "C^-1*B*C = Diag(1 - 2*a/N, a, 0, N)",
    BY_EIGENVECTORS,
    ON_SMALL_LENGTHS,
)
part.claim(
    "appendix-a.2-powers",
    "Its powers are stochastic. Even powers vanish where i + j is odd, and odd powers where it is even:",
    "Sum((B^k)[a, j], a, 0, N) = 1; (1 - (-1)^(i + j))*(B^(2*k))[i, j] = 0; (1 + (-1)^(i + j))*(B^(2*k - 1))[i, j] = 0",
    written(theorems.WALK, EXACT, _powers),
)
part.claim(
    "appendix-a.2-limits",
    "With D(±1) = diag(1, 0, …, 0, ±1), the even and the odd powers tend to",
    "Limit((B^(2*k))[i, j], k, oo) = (C*D(1)*C^-1)[i, j] = 1/2^N*(1 + (-1)^(i + j))*binomial(N, i);"
    " Limit((B^(2*k - 1))[i, j], k, oo) = (C*D(-1)*C^-1)[i, j] = 1/2^N*(1 - (-1)^(i + j))*binomial(N, i)",
    written(theorems.WALK, f"{EXACT} A high power stands for the limit.", _limits_of_powers),
)
part.claim(
    "eq-a.3",
    "For u > 0 the inverse is a geometric series, which converges since B has the norm 1:",
    "rbar_N*p = (1 + u)^-1*(I - u/(1 + u)*B)^-1*R*p = Sum(u^k/(1 + u)^(k + 1)*B^k*R*p, k, 0, oo); u/(1 + u) < 1",
    identity(
        "Rp is replaced by what (A.2) makes it, and the series is summed on each eigenvector of B.",
        {"I": 1, "p": t, "B": x, "R": rbar_N * (1 + u - u * x), **_SUMMED},
        by=theorems.WALK,
    ),
    at="(A.3)",
)
part.claim(
    "appendix-a.2-central-peak",
    "For the central peak, with u as in (A.1) and b(k) the middle entry of the k-th power of B,",
    "rbar_N = p[A]; rbar_N*p[A] = Sum(u^k/(1 + u)^(k + 1)*b(k)*p[A], k, 0, oo);"
    " rbar_N = Sum(u^(2*k)/(1 + u)^(2*k + 1)*b(2*k), k, 0, oo)",
    written(theorems.MOMENTS, "The equilibrium is certified, and each series is cut after 30 terms.", _central_peaks),
)
part.claim(
    "appendix-a.2-spectral-sum",
    "By the eigenvalues of B,",
    "b(2*k) = 1/2^(2*A)*Sum(c[A, i]*c[i, A]*(1 - i/A)^(2*k), i, 0, 2*A)",
    written(theorems.MOMENTS, EXACT, lambda: _middles(k=range(4))),
)
part.claim(
    "appendix-a.2-symmetry",
    "The entries of C have the symmetry",
    "c[i, j]*binomial(N, j) = c[j, i]*binomial(N, i)",
    written(theorems.MOMENTS, EXACT, entries),
)
part.claim(
    "appendix-a.2-middle-column",
    "The middle column of C has the generating polynomial",
    "Sum(c[i, A]*s^i, i, 0, 2*A) = Sum((-1)^l*binomial(A, l)*s^(2*l), l, 0, A)",
    written(theorems.MOMENTS, EXACT, _middles),
)
part.claim(
    "appendix-a.2-products",
    "So the products in that sum are",
    "c[A, 2*l + 1]*c[2*l + 1, A] = 0; c[A, 2*l]*c[2*l, A] = binomial(2*l, l)*binomial(2*(A - l), A - l)",
    written(theorems.MOMENTS, EXACT, _columns),
)
part.claim(
    "appendix-a.2-coefficient",
    "The coefficients are therefore",
    f"b(2*k) = {_SUM_OVER_L}",
    written(theorems.MOMENTS, EXACT, lambda: _middles(k=range(4))),
)
part.claim(
    "appendix-a.2-wallis",
    "The approximation of the central binomial coefficient is asymptotic:",
    "Limit(1/2^(2*n)*binomial(2*n, n)*sqrt(pi*n), n, oo) = 1",
    identity("The limit is taken.", {}),
)
part.claim(
    "appendix-a.2-approximation",
    "It gives an approximation of the coefficients. We read that as an error which tends to 0, and bound it:",
    "abs(b(2*k) - (2/2^(2*A)*binomial(2*A, A)"
    " + 1/pi*Sum((1 - 2*l/A)^(2*k)/sqrt(l*(A - l)), l, 1, A - 1))) <= 2/sqrt(A)",
    written(theorems.MOMENTS, "The coefficients are certified.", lambda: _from_series(50)),
)
part.claim(
    "appendix-a.2-limit",
    "The coefficients tend to",
    "Limit(b(2*k), A, oo) = 1/pi*Integral((1 - 2*x)^(2*k)/sqrt(x*(1 - x)), x, 0, 1)"
    " = 2/pi*Integral(cos(z)^(2*k), z, 0, pi/2) = 1/2^(2*k)*binomial(2*k, k)",
    written(
        theorems.MOMENTS, "The integrals are exact, and A = 10^20 stands for the limit.", lambda: _from_series(_HUGE)
    ),
)
part.claim(
    "appendix-a.2-sum",
    "With these limits the series sums to",
    "Sum(u^(2*k)/(1 + u)^(2*k + 1)*(1/2^(2*k))*binomial(2*k, k), k, 0, oo)"
    " = 1/(1 + u)*(1/sqrt(1 - u^2/(1 + u)^2)) = 1/sqrt(2*u + 1)",
    identity("The binomial series is summed for an arbitrary u > 0.", _SUMMED),
)
part.claim(
    "appendix-a.2-binomial-series",
    "The sum uses, for |x| < 1,",
    "1/sqrt(1 - x^2) = Sum(1/2^(2*k)*binomial(2*k, k)*x^(2*k), k, 0, oo)",
    identity("The ratio of the terms is that of Newton's series.", _SUMMED),
)
part.claim(
    "appendix-a.2-result",
    "So the limit of the mean fitness has",
    "rbar = 1/sqrt(2*mu/rbar + 1); rbar = sqrt(1 + mu^2) - mu",
    identity("The true limit is put in, for an arbitrary μ.", _limit, by=theorems.CENTRAL_PEAK),
    note="The paper exchanges the limit and the sum without comment. The result is right.",
    coq=theorems.COQ_CENTRAL_PEAK,
)
