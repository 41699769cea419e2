"""Times of `series`, `limit` and `converge`, with b^(2k) set beside two peers: python benchmarks/asymptotic.py"""

import time
from fractions import Fraction

import sympy
from flint import fmpz_mat

import verify


def timed(function, *arguments, **options):
    start = time.perf_counter()
    return function(*arguments, **options), time.perf_counter() - start


def matrix_power(A, k):
    """The central entry of B^(2k), by FLINT's exact matrix power."""
    N = 2 * A
    matrix = fmpz_mat(N + 1, N + 1)
    for i in range(N):
        matrix[i + 1, i], matrix[i, i + 1] = N - i, i + 1
    return Fraction(int((matrix ** (2 * k))[A, A]), N ** (2 * k))


def sympy_sum(A, k):
    """The paper's sum, term by term."""
    terms = (
        sympy.binomial(2 * n, n) * sympy.binomial(2 * (A - n), A - n) * sympy.Rational(A - 2 * n, A) ** (2 * k)
        for n in range(A + 1)
    )
    total = sympy.Add(*terms) / 4**A
    return Fraction(int(total.p), int(total.q))


def against_peers():
    print("| A | k | peer | peer, s | series, s | peer / series |\n|---|---|---|---|---|---|")
    for peer, A, k in [
        (matrix_power, 50, 100),
        (matrix_power, 150, 100),
        (sympy_sum, 1000, 100),
        (sympy_sum, 2000, 100),
    ]:
        (expected, theirs), (found, ours) = timed(peer, A, k), timed(verify.series, A, k)
        if found.value != expected:
            raise SystemExit(f"{peer.__name__} disagrees at A = {A}, k = {k}")
        print(f"| {A} | {k} | {peer.__name__} | {theirs:.3f} | {ours:.4f} | {theirs / ours:.0f} |")


def alone():
    long_period = "2,(" + ",".join(f"{n * n % 101}/101" for n in range(1000)) + ")..."
    requests = [
        ("series, A = 10^4, k = 0..100", verify.series, (10**4, "0:100"), {}),
        ("series, A = 10^100, k = 100", verify.series, (10**100, 100), {}),
        ("series, A = 10^6, mu = 1", verify.series, (10**6,), {"mu": 1}),
        ("limit, period 3, 10,000 digits", verify.limit, ("2,(0,0,1)...", "1.57"), {"digits": 10_000}),
        ("limit, period 1,000", verify.limit, (long_period, "1.6"), {}),
        ("converge, central peak", verify.converge, ("central-peak", 1, 1000), {}),
        ("converge, 1,3,2,0...", verify.converge, ("1,3,2,0...", "1/2", 1000), {}),
        ("converge, alternating at 0.99 mu_c", verify.converge, ("alternating", "1.4", 10**6), {}),
    ]
    print("\n| request | prove and check, s | check, s |\n|---|---|---|")
    for label, function, arguments, options in requests:
        certificate, proving = timed(function, *arguments, **options)
        print(f"| {label} | {proving:.3f} | {timed(verify.check, certificate)[1]:.3f} |")


if __name__ == "__main__":
    verify.check(verify.series(1, 1))  # imports are not timed
    against_peers()
    alone()
