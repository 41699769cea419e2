"""A.2: the solution as a series in the powers of a stochastic matrix, and the central peak by that series."""

import sympy

from verify.auditing.certified import confirmed, infinite
from verify.auditing.claims import Part
from verify.auditing.evidence import Case
from verify.auditing.paper import model, theorems
from verify.auditing.paper.approach_a import BY_EIGENVECTORS, WITH_PARAMETER, certified_vectors
from verify.auditing.paper.instances import at_length, small_lengths
from verify.auditing.paper.model import FINITE, MIDDLE, NUMBERS
from verify.auditing.records import by


def _from_series(half: int) -> list[Case]:
    """The coefficients at a length beyond matrix powers."""
    certificates = confirmed("series", A=half, k="0:3")
    [certificate] = certificates.values()
    values = {2 * k: sympy.Rational(term["value"]) for k, term in enumerate(certificate.terms)}
    return [Case(f"A = {half}", "", {"A": half, "b()": values.__getitem__}, certificates, {"k": 3})]


part = Part("A", "Appendix A.2", model.MATRICES, "N >= 1", small_lengths)
PARTS = [part]
_parametric = part.under(model.PARAMETRIC, f"{FINITE}; rbar_N > 0", certified_vectors)
_middle = part.under(MIDDLE, "A >= 1", lambda: [at_length(2), at_length(6)])
_ENTRY = "0 <= i <= N; 0 <= j <= N"

_parametric.claim(
    "eq-a.2", "The same equation is", "", "rbar_N*p = ((1 + u)*I - u*(S + I))^-1*R*p", WITH_PARAMETER, at="(A.2)"
)
part.claim(
    "appendix-a.2-matrix",
    "The matrix B = S + I has two diagonals, and its columns sum to 1:",
    "mu > 0; 0 <= j <= N",
    "B[j - 1, j] = j/N; B[j, j] = 0; B[j + 1, j] = 1 - j/N; Sum(B[i, j], i, j - 1, j + 1) = 1",
    by(model.WALK, *model.RATES),
)
part.claim("appendix-a.2-eigenvalues", "C diagonalises it:", "", "C^-1*B*C = Diag(1 - 2*a/N, a, 0, N)", BY_EIGENVECTORS)
part.claim(
    "appendix-a.2-powers",
    "Its powers are stochastic. Even powers vanish where i + j is odd, and odd powers where it is even:",
    f"{_ENTRY}; k >= 1",
    "Sum((B^k)[a, j], a, 0, N) = 1; (1 - (-1)^(i + j))*(B^(2*k))[i, j] = 0; (1 + (-1)^(i + j))*(B^(2*k - 1))[i, j] = 0",
    by(theorems.STOCHASTIC, theorems.PARITY),
)
part.claim(
    "appendix-a.2-limits",
    "The even and the odd powers tend to",
    _ENTRY,
    "Limit((B^(2*k))[i, j], k, oo) = (C*D(1)*C^-1)[i, j] = 1/2^N*(1 + (-1)^(i + j))*binomial(N, i);"
    " Limit((B^(2*k - 1))[i, j], k, oo) = (C*D(-1)*C^-1)[i, j] = 1/2^N*(1 - (-1)^(i + j))*binomial(N, i)",
    by(theorems.HIGH_POWERS),
)
_parametric.claim(
    "eq-a.3",
    "The inverse is a geometric series, which converges since B has the norm 1:",
    "",
    "rbar_N*p = (1 + u)^-1*(I - u/(1 + u)*B)^-1*R*p = Sum(u^k/(1 + u)^(k + 1)*B^k*R*p, k, 0, oo); u/(1 + u) < 1",
    WITH_PARAMETER,
    at="(A.3)",
)
_middle.claim(
    "appendix-a.2-central-peak",
    "For the central peak,",
    f"mu > 0; {model.CENTRED}",
    "rbar_N = p[A]; rbar_N*p[A] = Sum(u^k/(1 + u)^(k + 1)*b(k)*p[A], k, 0, oo);"
    " rbar_N = Sum(u^(2*k)/(1 + u)^(2*k + 1)*b(2*k), k, 0, oo)",
    by(theorems.PEAK_SERIES),
)
_middle.claim(
    "appendix-a.2-spectral-sum",
    "By the eigenvalues of B,",
    "k >= 0",
    "b(2*k) = 1/2^(2*A)*Sum(c[A, i]*c[i, A]*(1 - i/A)^(2*k), i, 0, 2*A)",
    by(theorems.SPECTRAL_SUM),
)
part.claim(
    "appendix-a.2-symmetry",
    "The entries of C have the symmetry",
    _ENTRY,
    "c[i, j]*binomial(N, j) = c[j, i]*binomial(N, i)",
    by(theorems.RECIPROCITY),
)
_middle.claim(
    "appendix-a.2-middle-column",
    "The middle column of C has the generating polynomial",
    "",
    "Sum(c[i, A]*s^i, i, 0, 2*A) = Sum((-1)^l*binomial(A, l)*s^(2*l), l, 0, A)",
    by(theorems.MIDDLE_COLUMN),
)
_middle.claim(
    "appendix-a.2-products",
    "So the products in that sum are, for odd and for even indices,",
    "0 <= j < A; 0 <= l <= A",
    "c[A, 2*j + 1]*c[2*j + 1, A] = 0; c[A, 2*l]*c[2*l, A] = binomial(2*l, l)*binomial(2*(A - l), A - l)",
    by(theorems.ODD_PRODUCTS.at(l="j"), theorems.EVEN_PRODUCTS),
)
_middle.claim(
    "appendix-a.2-coefficient",
    "The coefficients are therefore",
    "k >= 0",
    "b(2*k) = 1/2^(2*A)*Sum(binomial(2*l, l)*binomial(2*(A - l), A - l)*(1 - 2*l/A)^(2*k), l, 0, A)",
    by(theorems.BINOMIAL_SUM),
)
part.under(NUMBERS).claim(
    "appendix-a.2-wallis",
    "The approximation of the central binomial coefficient is asymptotic:",
    "",
    "Limit(1/2^(2*n)*binomial(2*n, n)*sqrt(pi*n), n, oo) = 1",
    by(theorems.WALLIS, squeeze="1/(4*n)"),
)
part.under(MIDDLE, "A >= 1", lambda: _from_series(50)).claim(
    "appendix-a.2-approximation",
    "It gives an approximation of the coefficients. We read that as an error which tends to 0, and bound it:",
    "k >= 0",
    "abs(b(2*k) - (2/2^(2*A)*binomial(2*A, A)"
    " + 1/pi*Sum((1 - 2*l/A)^(2*k)/sqrt(l*(A - l)), l, 1, A - 1))) <= 2/sqrt(A)",
    by(theorems.APPROXIMATION),
)
part.under(MIDDLE).claim(
    "appendix-a.2-limit",
    "The coefficients tend to",
    "k >= 0",
    "Limit(b(2*k), A, oo) = 1/pi*Integral((1 - 2*x)^(2*k)/sqrt(x*(1 - x)), x, 0, 1)"
    " = 2/pi*Integral(cos(z)^(2*k), z, 0, pi/2) = 1/2^(2*k)*binomial(2*k, k)",
    by(theorems.ARCSINE),
)
part.under(NUMBERS).claim(
    "appendix-a.2-sum",
    "With these limits the series sums to",
    "u > 0",
    "Sum(u^(2*k)/(1 + u)^(2*k + 1)*(1/2^(2*k))*binomial(2*k, k), k, 0, oo)"
    " = 1/(1 + u)*(1/sqrt(1 - u^2/(1 + u)^2)) = 1/sqrt(2*u + 1)",
    by(),
)
part.under(NUMBERS).claim(
    "appendix-a.2-binomial-series",
    "The sum uses",
    "-1 < x < 1",
    "1/sqrt(1 - x^2) = Sum(1/2^(2*k)*binomial(2*k, k)*x^(2*k), k, 0, oo)",
    by(),
)
part.under(model.CENTRAL, "mu > 0", lambda: [infinite("central-peak", "", "1")]).claim(
    "appendix-a.2-result",
    "So the limit of the mean fitness has",
    "",
    "rbar = 1/sqrt(2*mu/rbar + 1); rbar = sqrt(1 + mu^2) - mu",
    by(theorems.CENTRAL_MEAN),
    note="The paper exchanges the limit and the sum without comment. The result is right.",
)
