"""Ranges and thresholds for lethal classes, zero rates, genotypes and Eigen's model, against exact elimination."""

from fractions import Fraction
from itertools import product
from math import prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import verify
from verify.model.eigen import EigenModel
from verify.model.families import Lethal, Listed
from verify.model.genotypes import GenotypeModel
from verify.model.kinds import Uncertain
from verify.model.model import Model
from verify.model.rates import SiteRates
from verify.model.request import Request
from verify.monotone.level import threshold
from verify.proving import prove
from verify.report.threshold import describe_threshold

HAIR = Fraction(1, 10**60)
shares = st.fractions(0, 1, max_denominator=6)
inner_shares = st.fractions(Fraction(1, 9), Fraction(8, 9), max_denominator=9)
LETTERS = "AC", "ACG"
SPACE = list(map("".join, product(*LETTERS)))


def is_above(value, matrix):
    """Whether the value exceeds the top eigenvalue: all pivots of value·I - matrix are then positive."""
    rows = [[value * (i == j) - entry for j, entry in enumerate(row)] for i, row in enumerate(matrix)]
    while rows and rows[0][0] > 0:
        first = rows.pop(0)
        rows = [[a - row[0] * b / first[0] for a, b in zip(row[1:], first[1:], strict=True)] for row in rows]
    return not rows


def holds(interval, matrix):
    return not is_above(interval.lower - HAIR, matrix) and is_above(interval.upper + HAIR, matrix)


def classes(r, mu, ratio):
    """A model with its matrix. None is lethal."""
    N, living = len(r) - 1, [i for i, value in enumerate(r) if value is not None]

    def entry(i, j):
        forward, backward = mu * Fraction(N - j, N), mu * ratio * Fraction(j, N)
        return {j: r[j] - forward - backward, j + 1: forward, j - 1: backward}.get(i, 0)

    texts = tuple("-inf" if value is None else str(value) for value in r)
    model = Model((Lethal if None in r else Listed)(texts), N, SiteRates(mu, mu * ratio))
    return model, [[entry(i, j) for j in living] for i in living]


def eigen(r, mu, ratio):
    w, site = [value or 0 for value in r], {(0, 0): 1 - mu, (0, 1): mu, (1, 0): mu * ratio, (1, 1): 1 - mu * ratio}
    N = len(w) - 1
    matrix = [[0] * (N + 1) for _ in w]
    for j, child in product(range(N + 1), product((0, 1), repeat=N)):
        matrix[sum(child)][j] += w[j] * prod(site[k < j, letter] for k, letter in enumerate(child))
    return EigenModel(Listed(tuple(map(str, w))), N, SiteRates(mu, mu * ratio)), matrix


def genotypes(r, mu, _, discrete=False):
    fitness = {g: value for g, value in zip(SPACE, r, strict=False) if value is not None}

    def entry(g, h):
        changes = [mu / (len(site) - 1) if a != b else None for a, b, site in zip(g, h, LETTERS, strict=True)]
        if discrete:
            return fitness[h] * prod(1 - mu if c is None else c for c in changes)
        rates = [c / len(LETTERS) for c in changes if c is not None]
        return fitness[g] - mu if g == h else rates[0] if len(rates) == 1 else 0

    model = GenotypeModel(LETTERS, tuple(fitness), tuple(map(str, fitness.values())), mu, eigen=discrete)
    return model, [[entry(g, h) for h in fitness] for g in fitness]


def eigen_genotypes(r, mu, ratio):
    return genotypes(r, mu, ratio, discrete=True)


def last_mu(build, ratio):
    """At mu = 1 a population with one-way errors may die out."""
    return {eigen: min(1 / (1 + ratio), Fraction(9, 10)), eigen_genotypes: Fraction(1, 2)}.get(build, Fraction(3))


kinds = pytest.mark.parametrize("build", [classes, eigen, genotypes, eigen_genotypes])
ratios = st.sampled_from([Fraction(0), Fraction(1, 3), Fraction(1)])
values = st.none() | st.fractions(0, 2, max_denominator=5)


@kinds
@settings(max_examples=15)
@given(st.lists(st.tuples(values, values, values), min_size=1, max_size=5), st.tuples(shares, shares, shares), ratios)
def test_the_range_is_sharp_and_holds_a_model_between(build, fitness, mutation, ratio):
    ordered = [(1, 1, 2), *(sorted(row, key=lambda r: -1 if r is None else r) for row in fitness)]
    rates = sorted((share * last_mu(build, ratio) for share in mutation), reverse=True)
    least, inner, greatest = (build(r, mu, ratio) for r, mu in zip(zip(*ordered, strict=True), rates, strict=True))
    found = prove(Uncertain(least[0], greatest[0]), Request(20))
    assert holds(found.least, least[1]) and holds(found.greatest, greatest[1]) and holds(found.mean_fitness, inner[1])
    assert found.least.width < 1e-19 and found.greatest.width < 1e-19


@kinds
@settings(max_examples=10)
@given(st.lists(values, min_size=1, max_size=5), inner_shares, ratios)
def test_a_level_that_is_met_is_found(build, rest, share, ratio):
    r, mu = [3, *rest], share * last_mu(build, ratio) / 4
    model, matrix = build(r, mu, ratio)
    level = next(Fraction(k, 20) for k in range(60) if is_above(Fraction(k, 20), matrix) or k == 59)
    certificate = threshold(model, level, 20)
    found = certificate.threshold
    assert not is_above(level, build(r, found.lower, ratio)[1]) and is_above(level, build(r, found.upper, ratio)[1])
    assert found.width < found.lower / 10**20 and str(found) in describe_threshold(certificate)


@pytest.mark.parametrize(
    ("build", "r", "ratio", "level", "message"),
    [
        (classes, [1, None, 0], 1, 2, "from 1 towards minus infinity"),
        (classes, [1, None, Fraction(1, 4)], 0, 0, "from 1 towards 0.25"),
        (classes, [1, 0, None], 0, 1, "from 1 towards minus infinity"),
        (genotypes, [6, 0, 0, 0, 0, 0], 1, 0, "from 6 towards 1,"),
        (genotypes, [6, 0], 1, 7, "from 6 towards minus infinity"),
        (eigen, [5, 1, 1], 1, 1, "to 0.5, where copies are random, the mean fitness falls from 5 to 2,"),
    ],
)
def test_a_level_that_is_not_met(build, r, ratio, level, message):
    with pytest.raises(verify.InputError, match=message):
        threshold(build(r, Fraction(1, 4), Fraction(ratio))[0], Fraction(level), 5)


@pytest.mark.parametrize("build", [eigen, eigen_genotypes])
def test_in_eigens_model_mu_may_not_vary_beyond_random_copying(build):
    corners = (build([0, 1, 0], Fraction(mu), Fraction(1))[0] for mu in ("0.9", "0.1"))
    with pytest.raises(verify.InputError, match=r"at or below 0\.5"):
        prove(Uncertain(*corners), Request(5))


def test_what_the_reader_takes(ckverify, tmp_path):
    assert "0.99" in verify.threshold("single-peak", 10**12, mean_fitness="0.01", mu_back=0).threshold
    assert "2" in verify.threshold("1,-inf...", 100, mean_fitness=-1).threshold
    assert "0.25" in verify.threshold("2,0...", 2, mean_fitness="1.125", model="eigen").threshold  # 2·(1 - mu)²
    (table := tmp_path / "t.csv").write_text("class,fitness\n0,1.00±0.01\n1,0.90±0.03\n2,0.70±0.02\n", encoding="utf-8")
    found = verify.certify(table, mu="0.01", unscaled=True).mean_fitness
    assert (float(found.lower), float(found.upper)) == pytest.approx((0.485826371140094, 0.49622305860938), abs=1e-15)
    assert "every landscape between" in ckverify("threshold", table, "--unscaled", "--mean-fitness", "0.95")[1]
    table.write_text("genotype,fitness\nAA,2\nAC,1\nCA,1\nCC,0\n")
    assert "3/8" in verify.threshold(table, mean_fitness="1.5", unscaled=True).threshold


def test_a_mean_fitness_that_is_affine_in_mu():
    found = verify.threshold("0,1.669", model="eigen", alphabet=4, mean_fitness="1.5577333").threshold
    assert 3 - 3 * Fraction("1.5577333") / Fraction("1.669") in found and found.width < 1e-30


@pytest.mark.parametrize("N", [10, 100])
def test_one_way_errors_in_eigens_model(N):
    found = verify.threshold("single-peak", N, model="eigen", mu_back=0, mean_fitness="0.5").threshold
    assert (1 - found.upper) ** N <= Fraction(1, 2) <= (1 - found.lower) ** N and found.width < 1e-30
