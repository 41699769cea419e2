"""The appendix's opening, and A.1: the solution through the eigenvectors of Q."""

from typing import Any

import sympy

from verify.auditing.certified import finite
from verify.auditing.claims import Part
from verify.auditing.evidence import Case, cross_check, identity, written
from verify.auditing.paper import theorems
from verify.auditing.paper.matrices import EXACT, at_length, entries, for_all_lengths, small_lengths
from verify.auditing.paper.model import mutation, rate
from verify.auditing.symbols import N, a, c, mu, rbar_N, t

opening = Part("A", "Appendix A")
part = Part("A", "Appendix A.1")
PARTS = [opening, part]


def _column(at: Any) -> Any:
    return (1 - at) ** a * (1 + at) ** (N - a)


def _two_classes(first: int, second: int, mutation_rate: str) -> list[Case]:
    """N = 1. The mean fitness is one eigenvalue of F(u)R, so the determinant gives the other."""
    case = finite(f"{first},{second}", 1, mutation_rate, classes="0:1")
    names, mean_fitness = at_length(1).names, case.names["rbar_N"]
    resolvent = (names["I"] - case.names["mu"] / mean_fitness * names["S"]).inv()
    return [case.also(other_eigenvalue=(resolvent * sympy.diag(first, second)).det() / mean_fitness)]


def _resolvent_entries() -> list[Case]:
    return [case.also(F=(case.names["I"] - case.names["u"] * case.names["S"]).inv()) for case in entries()]


# Each matrix acts on p alone here, so it can stand for its product with p, which is arbitrary.
_ON_P = {"I": 1, "p": t, "S": c, "R": rbar_N - mu * c, "u": mu / rbar_N}
FROM_EIGENPROBLEM = identity("Rp is replaced by what the eigenvalue problem makes it, for an arbitrary Sp.", _ON_P)
BY_EIGENVECTORS = identity(
    "The matrices are multiplied for arbitrary N, by their eigenvalues and the rule C² = 2^N·I.",
    for_all_lengths,
    by=theorems.RESOLVENT,
)
ON_SMALL_LENGTHS = cross_check(EXACT, small_lengths)

opening.skip("The plan of the appendix", "Nothing is stated.", at="first paragraph")
opening.claim(
    "appendix-matrix",
    "The matrix is displayed again, and is that of (2.1):",
    "Q[j - 1, j] = j; Q[j, j] = -N; Q[j + 1, j] = N - j",
    identity("The entries are those of (1.3).", {"Q": rate}),
    note="The appendix allows μ = 0, where the eigenvector need not be positive. We keep μ > 0, as in Section 2.",
)
opening.claim(
    "appendix-scaled",
    "With S = Q/N and R = M/N the eigenvalue problem is",
    "(R + mu*S)*p = rbar_N*p",
    identity("Mp is replaced by what (2.1) makes it.", {"p": t, "S": c / N, "R": (N * rbar_N - mu * c) / N}),
)
opening.claim(
    "eq-a.1",
    "Where the mean fitness is not 0, and u is μ divided by it,",
    "1/rbar_N*R*p + u*S*p = p",
    FROM_EIGENPROBLEM,
    at="(A.1)",
    note="The appendix takes the mean fitness to be positive without saying so. Adding a constant to r secures that.",
)
part.claim(
    "appendix-a.1-eigenvectors",
    "Column a of C, the polynomial P(s) = (1 − s)^a·(1 + s)^(N − a), is an eigenvector of Q:",
    "QP(s)/P(s) = -2*a",
    identity(
        "The operator (2.2) is applied for arbitrary a and N.",
        {"P": _column, "QP": lambda at: mutation(_column, at)},
    ),
)
part.claim(
    "appendix-a.1-diagonal",
    "So C diagonalises Q, and S with it:",
    "C^-1*Q*C = -2*Diag(a, a, 0, N); C^-1*S*C = -2*Diag(a/N, a, 0, N)",
    BY_EIGENVECTORS,
    ON_SMALL_LENGTHS,
)
part.claim("appendix-a.1-square", "The matrix C has", "C^2 = 2^N*I", written(theorems.RESOLVENT, EXACT, small_lengths))
part.claim(
    "appendix-a.1-resolvent",
    "For u > 0, equation (A.1) can be written as",
    "rbar_N*p = (I - u*S)^-1*R*p",
    identity(
        "Rp is replaced by what the eigenvalue problem makes it. I − uS is invertible.", _ON_P, by=theorems.RESOLVENT
    ),
)
part.claim(
    "appendix-a.1-inverse",
    "For u > 0 the inverse is",
    "(I - u*S)^-1 = C^-1*(I - u*C^-1*S*C)^-1*C = C^-1*Diag(1/(1 + 2*u*a/N), a, 0, N)*C",
    BY_EIGENVECTORS,
    ON_SMALL_LENGTHS,
    note="C and its inverse seem to have changed places. The line is right, since one is a multiple of the other.",
)
part.claim(
    "appendix-a.1-entries",
    "For u > 0 the entries of that inverse F are",
    "F[i, j] = 1/2^N*Sum(c[i, k]*c[k, j]/(1 + 2*k*u/N), k, 0, N)",
    written(theorems.RESOLVENT, "The inverse is computed exactly.", _resolvent_entries),
)
part.claim(
    "appendix-a.1-dominant",
    "If the mean fitness is positive and u is as in (A.1), it is the dominant eigenvalue of F(u)R. As in Section 1, "
    "that means the rightmost one:",
    "other_eigenvalue < rbar_N",
    written(
        theorems.RESOLVENT,
        "The mean fitness is certified.",
        lambda: [*_two_classes(1, 2, "1/10"), *_two_classes(1, -10, "1/10")],
    ),
    note="We read dominant as rightmost. If no fitness is negative, this eigenvalue is also the largest in size.",
)
part.skip("The explicit formulas of this approach", "Cited from other work.", at="last sentence")
