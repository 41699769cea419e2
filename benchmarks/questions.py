"""Every frequency, and the spectral gap, beside SciPy: python benchmarks/questions.py

The exit status is 1 if a target is missed.
"""

import sys

import numpy as np
from finite import best, certified, missed, report
from scipy.linalg import eigh_tridiagonal

LANDSCAPE = "exp(-8*x**2)"


def lapack(N, count, vectors):
    i = np.arange(N, dtype=float)
    rows = np.exp(-8 * (np.arange(N + 1) / N) ** 2) - 1, np.sqrt((N - i) * (i + 1)) / N
    return best(
        lambda: eigh_tridiagonal(*rows, eigvals_only=not vectors, select="i", select_range=(N + 1 - count, N)), 5
    )


if __name__ == "__main__":
    print("| ratio | seconds | measured | target |\n|---|---|---|---|")
    _, short = certified(10, LANDSCAPE, 10**4, 1, classes="all", digits=10)
    report("every frequency, N = 10^4: certify / SciPy's eigenvector", short, lapack(10**4, 1, True)[1], "≤", 100)
    _, long = certified(2, LANDSCAPE, 10**5, 1, classes="all", digits=10)
    report("every frequency: N = 10^5 / 10^4", long, short, "≤", 13)

    certificate, short = certified(2, LANDSCAPE, 10**5, 1, gap=True)
    (second, top), theirs = lapack(10**5, 2, False)
    if abs(top - second - float(certificate.spectral_gap)) > 1e-12:
        raise SystemExit("LAPACK disagrees")
    report("the gap, N = 10^5: certify / SciPy's top two eigenvalues", short, theirs, "≤", 100)
    report("the gap: N = 10^6 / 10^5", certified(1, LANDSCAPE, 10**6, 1, gap=True)[1], short, "≤", 13)
    sys.exit(bool(missed))
