"""Genotypes and Eigen's model, at 30 digits with the check, beside SciPy, NumPy and Arb: python benchmarks/perron.py

Each request is the default one: the mean fitness, the classes, and the ten commonest genotypes. No peer's time includes
building its matrix. The exit status is 1 if a target is missed.
"""

import itertools
import multiprocessing
import sys
from fractions import Fraction

import numpy as np
from finite import best, missed, report
from flint import acb_mat, arb, arb_poly, ctx
from scipy.sparse import csr_array, diags
from scipy.sparse.linalg import eigsh
from scipy.stats import binom

import verify
from verify.checker.budget import FILE_BYTES

AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"


def random_fitness(count):
    return np.random.default_rng(1).random(count)


def on_genotypes(N, mu, letters="01", runs=1):
    """The certificate, and the time for it from a mapping of floats."""
    genotypes = map("".join, itertools.product(letters, repeat=N))
    table = dict(zip(genotypes, random_fitness(len(letters) ** N).tolist(), strict=True))

    return best(lambda: verify.certify(table, mu=mu), runs)


def agree(ours, theirs, peer):
    if not abs(ours - theirs) < 1e-10:
        raise SystemExit(f"{peer} disagrees")


def beside_eigsh():
    """`eigsh(T, k=1, which="LA")` on a CSR matrix, with the default tolerance and a seeded random start."""
    N, n = 16, 2**16
    neighbours = (np.arange(n)[:, None] ^ 1 << np.arange(N)).ravel().astype(np.int32)
    cube = csr_array((np.ones(n * N), neighbours, np.arange(0, n * N + 1, N, dtype=np.int32)))
    start = np.random.default_rng(2).uniform(-1, 1, n)
    for mu in ("1", "0.1"):
        T = csr_array(cube * (float(mu) / N) + diags(random_fitness(n) - float(mu)))
        ((top,), _), theirs = best(lambda T=T: eigsh(T, k=1, which="LA", v0=start))
        certificate, ours = on_genotypes(N, mu, runs=3)
        agree(float(certificate.mean_fitness), top, "eigsh")
        report(f"2^16 random genotypes, mu = {mu}: certify / eigsh", ours, theirs, "≤", 10)


def measured(N, letters):
    """Seconds, and megabytes of memory and of the file, in a fresh process, whose high-water mark Linux reports."""
    on_genotypes(8, 1)
    certificate, seconds = on_genotypes(N, 1, letters)
    with open("/proc/self/status", encoding="ascii") as status:
        peak = int(status.read().split("VmHWM:")[1].split()[0]) * 1024 / 10**6
    return seconds, peak, len(certificate.dumps()) / 10**6


def growth():
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        small, large, proteins = (pool.apply(measured, case) for case in ((16, "01"), (20, "01"), (4, AMINO_ACIDS)))
    entries = 2**20 * 21 / (2**16 * 17)
    report("20^4 random genotypes: peak MB / 2,000", proteins[1], 2000, "≤", 1)
    report("time at 2^20 / at 2^16, against the entries", large[0], small[0], "≤", round(entries, 1))
    report("peak MB at 2^20 / at 2^16, against the entries", large[1], small[1], "≤", round(entries, 1))
    report("the file at 2^20: MB / the limit", large[2], FILE_BYTES / 10**6, "≤", 1)


def single_peak(N, runs):
    """Fitness 2 on a background of 1, with 0.1 errors in a copy."""
    certificate, seconds = best(lambda: verify.certify("2,1...", N, Fraction(1, 10 * N), model="eigen"), runs)
    return float(certificate.mean_fitness), seconds


def eigens_model():
    mean, ours = single_peak(N := 100, runs=3)
    with ctx.workdps(50):
        u = arb(1) / (10 * N)
        right, wrong = arb_poly([1 - u, u]), arb_poly([u, 1 - u])
        T = acb_mat([(right ** (N - j) * wrong**j * (1 + (j == 0))).coeffs() for j in range(N + 1)]).transpose()
        values, theirs = best(lambda: T.eig(nonstop=True), 1)
    agree(mean, max(float(value.real) for value in values), "acb_mat.eig")
    report("Eigen's single peak, N = 100: acb_mat.eig / certify", theirs, ours, "≥", 20)

    mean, ours = single_peak(N := 1000, runs=2)
    laws = [[binom.pmf(np.arange(n + 1), n, p) for n, p in ((N - j, 1e-4), (j, 1 - 1e-4))] for j in range(N + 1)]
    T = np.array([np.convolve(*pair) for pair in laws]).T * (1 + (np.arange(N + 1) == 0))
    (values, _), theirs = best(lambda: np.linalg.eig(T), 2)
    agree(mean, values.real.max(), "NumPy's eig")
    report("Eigen's single peak, N = 1,000: certify / NumPy's eig", ours, theirs, "≤", 20)


if __name__ == "__main__":
    print("| ratio | seconds | measured | target |\n|---|---|---|---|")
    for part in [beside_eigsh, eigens_model] + [growth] * (sys.platform == "linux"):
        part()
    sys.exit(bool(missed))
