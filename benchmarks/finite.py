"""`certify`, with its check, beside Arb's eigensolver and LAPACK, in one run: python benchmarks/finite.py

Each time is the best of several runs, in process unless said. The exit status is 1 if a target is missed.
"""

import operator
import subprocess
import sys
import time

import numpy as np
from flint import acb_mat, arb, ctx, fmpq
from scipy.linalg import eigh_tridiagonal

import verify

PEAKS = [("single-peak", fmpq(1, 2), lambda N: 0), ("central-peak", fmpq(1), lambda N: N // 2)]
missed = []


def best(action, runs=3):
    """The result, and the least time of several runs."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        result = action()
        times.append(time.perf_counter() - start)
    return result, min(times)


def report(what, numerator, denominator, relation, target):
    met = {"≥": operator.ge, "≤": operator.le}[relation](numerator / denominator, target)
    missed.extend([what] * (not met))
    ratio = f"{numerator / denominator:,.2f}"
    print(
        f"| {what} | {numerator:.4g} / {denominator:.4g} | {ratio} | {relation} {target:,}{'' if met else ' MISSED'} |"
    )


def certified(runs, *arguments, **options):
    """The certificate and its time, which includes the checker's."""
    return best(lambda: verify.certify(*arguments, **options), runs)


def lapack(fitness, mu, certificate=None):
    """The time for the top eigenvalue alone, without building the matrix."""
    N = len(fitness) - 1
    i = np.arange(N, dtype=float)
    diagonal, coupling = fitness - mu, mu * np.sqrt((N - i) * (i + 1)) / N
    (top,), seconds = best(
        lambda: eigh_tridiagonal(diagonal, coupling, eigvals_only=True, select="i", select_range=(N, N))
    )
    if certificate and abs(top - float(certificate.mean_fitness)) > 1e-10:
        raise SystemExit("LAPACK disagrees")
    return seconds


def arb_eigensolver(N, peak, mu, certificate):
    with ctx.workdps(50):
        matrix = acb_mat(N + 1, N + 1)
        for i in range(N + 1):
            matrix[i, i] = int(i == peak) - mu
        for i in range(N):
            matrix[i, i + 1] = matrix[i + 1, i] = arb((N - i) * (i + 1)).sqrt() * mu / N
        values, seconds = best(matrix.eig, 1)
        if not max((value.real for value in values), key=float).overlaps(certificate.mean_fitness.to_arb()):
            raise SystemExit("acb_mat.eig disagrees")
    return seconds


def peaks():
    for name, mu, peak in PEAKS:
        runs = {N: certified(100, name, N, mu, digits=50) for N in ("200", "10^6", "10^12")}
        theirs = arb_eigensolver(200, peak(200), mu, runs["200"][0])
        report(f"{name}, N = 200: acb_mat.eig / certify", theirs, runs["200"][1], "≥", 1000)
        theirs = lapack((np.arange(10**6 + 1) == peak(10**6)) * 1.0, float(mu), runs["10^6"][0])
        report(f"{name}, N = 10^6: SciPy / certify", theirs, runs["10^6"][1], "≥", 40)
        report(f"{name}: certify at N = 10^12 / at 10^6", runs["10^12"][1], runs["10^6"][1], "≤", 2)


def random_list():
    short, long = (np.random.default_rng(1).random(N + 1) for N in (10**5, 10**6))
    _, short_time = certified(3, short, mu=1)
    certificate, long_time = certified(3, long, mu=1)
    report("random list, N = 10^6: certify / SciPy", long_time, lapack(long, 1, certificate), "≤", 10)
    report("random list: certify at N = 10^6 / at 10^5", long_time, short_time, "≤", 13)
    # A fresh process, whose own high-water mark Linux reports in kB.
    script = (
        "import numpy, verify; verify.certify(numpy.random.default_rng(1).random(10**6 + 1), mu=1);"
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    if sys.platform == "linux":
        megabytes = int(subprocess.check_output([sys.executable, "-c", script])) * 1024 / 10**6
        report("random list, N = 10^6: peak MB / 500", megabytes, 500, "≤", 1)


def start_up():
    command = ["-m", "verify", "certify", "central-peak", "-N", "200", "--mu", "1"]
    ours, theirs = (
        best(lambda arguments=arguments: subprocess.check_output([sys.executable, *arguments]), 10)[1]
        for arguments in (command, ["-c", "import flint"])
    )
    report("a small `ckverify certify` / `import flint`, as whole processes", ours, theirs, "≤", 4)


if __name__ == "__main__":
    print("| ratio | seconds | measured | target |\n|---|---|---|---|")
    for part in (peaks, random_list, start_up):
        part()
    sys.exit(bool(missed))
