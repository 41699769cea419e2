"""The appendix's opening, and A.1: the solution through the eigenvectors of Q."""

from verify.auditing.claims import Part
from verify.auditing.evidence import Case
from verify.auditing.paper import model, theorems
from verify.auditing.paper.instances import equilibrium, small_lengths, with_matrices
from verify.auditing.paper.model import FINITE, MATRICES, PARAMETRIC
from verify.auditing.records import by

BY_EIGENVECTORS = by(model.BY_NAME, theorems.SQUARE, theorems.EIGENBASIS)
FROM_EIGENPROBLEM = by(*BY_EIGENVECTORS.uses, model.UNSCALED, theorems.EIGENVECTOR)
WITH_PARAMETER = by(*FROM_EIGENPROBLEM.uses, model.PARAMETER)


def certified_vectors() -> list[Case]:
    """One with a positive mean fitness, and a flat landscape with the mean fitness 0."""
    return [with_matrices(equilibrium(3, 1)), with_matrices(equilibrium(0, 0))]


opening = Part("A", "Appendix A", MATRICES, FINITE, certified_vectors)
part = Part("A", "Appendix A.1", MATRICES, "N >= 1", small_lengths)
PARTS = [opening, part]
_parametric = part.under(PARAMETRIC, f"{FINITE}; rbar_N > 0", certified_vectors)

opening.skip("The plan of the appendix", "Nothing is stated.", at="first paragraph")
opening.under(opening.setting, opening.given).claim(
    "appendix-matrix",
    "The matrix is displayed again, and is that of (2.1):",
    "0 <= j <= N",
    "Q[j - 1, j] = j; Q[j, j] = -N; Q[j + 1, j] = N - j",
    by(*model.RATES),
    note="The appendix allows μ = 0, where the eigenvector need not be positive. We keep μ > 0, as in Section 2.",
)
opening.claim(
    "appendix-scaled", "Divided by N, the eigenvalue problem is", "", "(R + mu*S)*p = rbar_N*p", FROM_EIGENPROBLEM
)
opening.under(PARAMETRIC, FINITE, certified_vectors).claim(
    "eq-a.1",
    "With the parameter u it is",
    "",
    "1/rbar_N*R*p + u*S*p = p",
    WITH_PARAMETER,
    at="(A.1)",
    unsaid="rbar_N > 0",
    note="The appendix takes the mean fitness to be positive without saying so. (A.1) itself needs only that it "
    "is not 0, and the later steps need its sign. Adding a constant to r secures that.",
)
part.under(model.NUMBERS).claim(
    "appendix-a.1-eigenvectors",
    "Column a of C is an eigenvector of Q. With the operator (2.2) on its generating polynomial,",
    "0 <= a <= N; -1 < s < 1; All(P(x) = (1 - x)^a*(1 + x)^(N - a), x, -oo, oo)",
    "(1 - s^2)*P'(s) - N*(1 - s)*P(s) = -2*a*P(s)",
    by(),
)
part.claim(
    "appendix-a.1-diagonal",
    "So C diagonalises Q, and S with it:",
    "",
    "C^-1*Q*C = -2*Diag(a, a, 0, N); C^-1*S*C = -2*Diag(a/N, a, 0, N)",
    BY_EIGENVECTORS,
)
part.claim("appendix-a.1-square", "The matrix C has", "", "C^2 = 2^N*I", by(theorems.SQUARE))
_parametric.claim(
    "appendix-a.1-resolvent", "Equation (A.1) can be written as", "", "rbar_N*p = (I - u*S)^-1*R*p", WITH_PARAMETER
)
part.claim(
    "appendix-a.1-inverse",
    "The inverse is",
    "u > 0",
    "(I - u*S)^-1 = C^-1*(I - u*C^-1*S*C)^-1*C = C^-1*Diag(1/(1 + 2*u*a/N), a, 0, N)*C",
    BY_EIGENVECTORS,
    note="C and its inverse seem to have changed places. The line is right, since one is a multiple of the other.",
)
part.claim(
    "appendix-a.1-entries",
    "The entries of that inverse are",
    "u > 0; 0 <= i <= N; 0 <= j <= N",
    "F[i, j] = 1/2^N*Sum(c[i, k]*c[k, j]/(1 + 2*k*u/N), k, 0, N)",
    by(theorems.INVERSE_ENTRIES),
)
_parametric.claim(
    "appendix-a.1-dominant",
    "The mean fitness is the dominant eigenvalue of F(u)R. As in Section 1, that means the rightmost one:",
    "",
    "other_eigenvalue < rbar_N",
    by(theorems.DOMINANT),
    note="We read dominant as rightmost. If no fitness is negative, this eigenvalue is also the largest in size.",
)
part.skip("The explicit formulas of this approach", "Cited from other work.", at="last sentence")
