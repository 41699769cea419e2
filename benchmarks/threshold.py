"""`certify`, with its check, where the population is far from class 0: python benchmarks/threshold.py

The exit status is 1 if a target is missed.
"""

import sys

import numpy as np
from finite import certified, lapack, missed, report

CASES = {
    "single-peak": ("2", lambda i, N: 1.0 * (i == 0)),
    "alternating": ("2", lambda i, N: np.where(i == 0, 2.0, 1 - i % 2)),
    "1,(0,0,9/10)...": ("0.43", lambda i, N: np.where(i == 0, 1, 0.9 * (i % 3 == 0))),
    "additive": ("1", lambda i, N: 1 - i / N),
    "exp(-8*x**2)": ("1", lambda i, N: np.exp(-8 * (i / N) ** 2)),
    "(1-2*x)**2": ("1", lambda i, N: (1 - 2 * i / N) ** 2),
}

if __name__ == "__main__":
    print("| ratio | seconds | measured | target |\n|---|---|---|---|")
    for name, (mu, fitness) in CASES.items():
        certificate, ours = certified(20, name, 10**6, mu)
        theirs = lapack(fitness(np.arange(10**6 + 1), 10**6), float(mu), certificate)
        report(f"`{name}`, μ = {mu}, N = 10^6: SciPy / certify", theirs, ours, "≥", 3)
        for N, target in [("10^12", 2), ("10^100", 10)][: 1 if name == "single-peak" else 2]:
            report(f"`{name}`: N = {N} / 10^6", certified(20, name, N, mu)[1], ours, "≤", target)
    sys.exit(bool(missed))
