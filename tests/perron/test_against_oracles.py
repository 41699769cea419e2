"""Genotypes and Eigen's model against the written-out matrix, closed forms, and the prover for classes."""

from fractions import Fraction
from math import comb, prod

import mpmath
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from perron.support import (
    assert_same,
    assert_tight,
    by_distance,
    class_matrix,
    distance,
    eigen,
    equilibrium,
    fitness_of,
    genotype_matrix,
    genotypes,
    proved,
    space,
)

import verify
from verify.errors import InputError, Undecided

# Few distinct values make ties, and the last makes near ties.
VALUES = st.sampled_from([0, 1, 1, 2, Fraction(1, 3), Fraction(7, 10), 1 + Fraction(1, 10**25)])
SMALL = [Fraction(1, 10**12), Fraction(1, 1000), Fraction(1, 7), Fraction(3, 5)]
CHANCES = st.sampled_from([*SMALL, *SMALL, Fraction(0), Fraction(1)])
SHARE = settings(max_examples=settings().max_examples // 2)
FEW = settings(max_examples=settings().max_examples // 6)


@st.composite
def tables(draw, eigen):
    letters = draw(st.lists(st.sampled_from(["01", "01", "ACG", "-"]), min_size=1, max_size=4))
    assume(len(rows := space(letters)) <= (9 if eigen else 24))
    living = draw(st.sets(st.sampled_from(rows), min_size=1, max_size=8))
    table = {row: draw(VALUES) - draw(st.sampled_from([0, 0, 1])) * (not eigen) for row in sorted(living)}
    return genotypes(table, draw(CHANCES), letters, unscaled=draw(st.booleans()), eigen=eigen)


def assert_summaries(certificate, totals, load):
    mean = sum(i * share for i, share in enumerate(totals)) / sum(totals)
    assert list(certificate.frequencies) == list(range(len(totals)))
    for i, share in enumerate(totals):
        assert_tight(certificate.frequencies[i], share)
    assert_tight(certificate.mean_distance, mean)
    assert_tight(certificate.distance_variance, sum((i - mean) ** 2 * share for i, share in enumerate(totals)))
    assert_tight(certificate.mutation_load, load)


def answer(model, T, **asked):
    """The certificate with all that is asked, or None where the matrix shows that there should be none."""
    mean, p = equilibrium(T)
    try:
        assert_tight(proved(model, classes=[], genotypes=[]).mean_fitness, mean)
        certificate = proved(model, summaries=True, **asked)
    except InputError:
        assert mean < Fraction(1, 10**100)
    except Undecided:
        # Without any one state the top eigenvalue is still there, so it is a multiple one.
        for k in range(len(T)):
            rest = [row[:k] + row[k + 1 :] for row in T[:k] + T[k + 1 :]]
            assert abs(equilibrium(rest)[0] - mean) < Fraction(1, 10**100)
        assert proved(model).claim.keys() == {"mean_fitness", "frequencies"}
    else:
        assert_tight(certificate.mean_fitness, mean)
        return certificate, mean, p
    return None


@given(st.booleans().flatmap(tables))
def test_small_tables(model):
    everything = space(model.letters)
    states = everything if model.eigen else list(model.genotypes)
    if found := answer(model, genotype_matrix(model, states), genotypes=everything):
        certificate, mean, p = found
        p, fitness = dict(zip(states, p, strict=True)), fitness_of(model)
        for genotype in everything:
            assert_tight(certificate.genotypes[genotype], p.get(genotype, 0))
        assert certificate.fittest == max(fitness, key=fitness.get)
        totals = [sum(p[row] for row in p if distance(row, certificate.fittest) == d) for d in range(model.N + 1)]
        assert_summaries(certificate, totals, max(fitness.values()) - mean)


@SHARE
@given(st.lists(VALUES, min_size=2, max_size=6), CHANCES, CHANCES)
def test_small_chains_of_classes(w, mu, mu_back):
    if found := answer(eigen(w, mu, mu_back), class_matrix(w, mu, mu_back)):
        certificate, mean, p = found
        assert_summaries(certificate, p, max(w) - mean)


@FEW
@pytest.mark.parametrize(("alphabet", "N"), [("01", 3), ("01", 8), ("ACGT", 2), ("ACGT", 4)])
@given(data=st.data(), mu=st.sampled_from(SMALL[1:]), in_generations=st.booleans())
def test_a_landscape_by_distance_gives_the_result_for_classes(alphabet, N, data, mu, in_generations):
    values = [2, *data.draw(st.lists(VALUES, min_size=N, max_size=N))]
    ours = proved(genotypes(by_distance(values, alphabet), mu, eigen=in_generations), summaries=True)
    if in_generations:
        theirs = proved(eigen(values, mu, mu / (len(alphabet) - 1)), summaries=True)
    else:
        theirs = verify.certify(values, mu=mu, alphabet=len(alphabet), digits=20, summaries=True)
    for name in ("mean_fitness", "mean_distance", "distance_variance", "mutation_load"):
        assert_same(getattr(ours, name), getattr(theirs, name))
    for i in range(N + 1):
        assert_same(ours.frequencies[i], theirs.frequencies[i])


def one_site(a, b, mu, in_generations):
    """The top eigenvalue of a site whose letters have the fitness a and b, and the frequency of the second."""
    (p, q), (r, s) = (
        ((a * (1 - mu), b * mu), (a * mu, b * (1 - mu))) if in_generations else ((a - mu, mu), (mu, b - mu))
    )
    with mpmath.workdps(1000):
        square = (p - s) ** 2 + 4 * q * r
        root = mpmath.sqrt(mpmath.mpf(square.numerator) / square.denominator)
    top = (p + s + root.man * Fraction(2) ** root.exp) / 2
    return top, r / (top - s + r)


@FEW
@pytest.mark.parametrize("in_generations", [False, True])
@given(st.lists(st.integers(1, 20), min_size=1, max_size=8), st.sampled_from([*SMALL, Fraction(1, 10**90)]))
def test_independent_sites_give_the_closed_form(in_generations, effects, mu):
    N, combine = len(effects), prod if in_generations else sum
    sites = [(Fraction(1), Fraction(effect, 10)) for effect in effects]
    table = {row: combine(site[int(a)] for site, a in zip(sites, row, strict=True)) for row in space(["01"] * N)}
    chosen = ["0" * N, "1" * N, ("01" * N)[:N]]
    certificate = proved(genotypes(table, mu, eigen=in_generations), genotypes=chosen)
    tops, shares = zip(
        *(one_site(*site, mu if in_generations else mu / N, in_generations) for site in sites), strict=True
    )
    assert_tight(certificate.mean_fitness, combine(tops))
    for row in chosen:
        expected = prod(share if a == "1" else 1 - share for a, share in zip(row, shares, strict=True))
        assert_tight(certificate.genotypes[row], expected)


def test_independent_sites_on_classes_down_to_tiny_frequencies():
    N, mu = 60, Fraction(1, 10**9)
    certificate = proved(eigen({"type": "geometric", "ratio": "1/2"}, mu, N=N), classes=[0, 1, 30, 60])
    top, share = one_site(Fraction(1), Fraction(1, 2), mu, True)
    assert_tight(certificate.mean_fitness, top**N)
    for i, interval in certificate.frequencies.items():
        assert_tight(interval, comb(N, i) * share**i * (1 - share) ** (N - i))
    assert 0 < certificate.frequencies[60] < Fraction(1, 10**500)


@FEW
@given(st.lists(VALUES, min_size=3, max_size=5), st.sampled_from(SMALL[2:]), st.booleans())
def test_short_generations_tend_to_the_crow_kimura_model(r, mu, on_genotypes):
    r[0], N = 3, len(r) - 1
    limit = verify.certify(r, mu=mu, digits=40)
    for step in (Fraction(1, 10**6), Fraction(1, 10**24)):
        w, error = [1 + step * value for value in r], step * mu / N
        certificate = proved(genotypes(by_distance(w), error, eigen=True) if on_genotypes else eigen(w, error), 60)
        assert abs((certificate.mean_fitness.lower - 1) / step - limit.mean_fitness.lower) < 10 * step
        for i in range(N + 1):
            assert abs(certificate.frequencies[i].lower / limit.frequencies[i].lower - 1) < 100 * step
