from fractions import Fraction
from math import comb

import mpmath
import pytest
from finite_oracles import Matrix, encloses, fitness_values, from_mpf, rates, to_mpf, whole_lists
from hypothesis import given, settings
from hypothesis import strategies as st

import verify


def proved(*arguments, **options):
    certificate = verify.certify(*arguments, **options)
    verify.check(certificate)
    return certificate


def assert_matches(certificate, matrix, digits):
    mean_fitness = certificate.mean_fitness
    assert matrix.holds_eigenvalue(mean_fitness.lower, mean_fitness.upper)
    assert mean_fitness.width <= (abs(mean_fitness.lower) / 10**digits if matrix.compare(0) else Fraction(1, 10**200))
    assert certificate.frequencies
    for i, frequency in certificate.frequencies.items():
        assert encloses(frequency, matrix.equilibrium[1][i], digits)


@pytest.mark.parametrize(
    ("landscape", "N", "mu", "value"),
    [
        ("single-peak", 50, "1/2", "0.5050244708834967896595861942247948429408"),
        ("single-peak", 200, 2, "1.2509537394495536437937080e-60"),
        ("central-peak", 200, 1, "0.4177268844885514466485079161294085547621"),
        ("central-peak", "10^12", 1, "0.414213562373802155582874387851"),
    ],
)
def test_reference_values(landscape, N, mu, value):
    enclosure = proved(landscape, N, mu, digits=50).mean_fitness
    shown = len(value.partition("e")[0].lstrip("0.").replace(".", ""))
    with mpmath.workdps(80):
        for end in enclosure.to_json().values():
            assert mpmath.nstr(mpmath.mpf(end), shown, strip_zeros=False) == value


@given(whole_lists, rates, rates, st.integers(1, 40))
def test_random_lists(r, mu, mu_back, digits):
    certificate = proved(r, mu=mu, mu_back=mu_back, digits=digits, classes=range(len(r)), summaries=True)
    matrix = Matrix.kimura(r, mu, mu_back)
    assert_matches(certificate, matrix, digits)
    for name, value in matrix.summaries.items():
        if name == "mutation_load" and len(set(r)) == 1:
            assert 0 in certificate.mutation_load
            assert certificate.mutation_load.width < Fraction(1, 10**digits)
        else:
            assert encloses(getattr(certificate, name), value, digits)


@settings(max_examples=20)
@given(st.lists(fitness_values, min_size=2, max_size=7), rates)
def test_against_mpmaths_eigensolver(r, mu):
    N, certificate = len(r) - 1, proved(r, mu=mu)
    with mpmath.workdps(100):
        symmetric = mpmath.diag([to_mpf(v - mu) for v in r])
        for i in range(N):
            symmetric[i, i + 1] = symmetric[i + 1, i] = to_mpf(mu / N) * mpmath.sqrt((N - i) * (i + 1))
        values, vectors = mpmath.eigsy(symmetric)
        p = [vectors[i, N] * mpmath.sqrt(comb(N, i)) for i in range(N + 1)]
        assert abs(from_mpf(values[N]) - certificate.mean_fitness.lower) < Fraction(1, 10**30)
        assert all(encloses(certificate.frequencies[i], from_mpf(p[i] / sum(p)), 30) for i in range(N + 1))


@given(st.lists(st.tuples(fitness_values, rates, rates), min_size=2, max_size=10))
def test_rates_by_class(rows):
    r, f, b = map(list, zip(*rows, strict=True))
    f[-1] = b[0] = Fraction(0)
    assert_matches(proved(r, forward=f, backward=b), Matrix(r, f, b), 30)


@given(st.lists(st.tuples(st.integers(-9, 9), st.integers(-160, 160)), min_size=2, max_size=6), st.integers(-160, 160))
def test_values_far_apart_in_size(terms, exponent):
    r, mu = [m * Fraction(10) ** e for m, e in terms], Fraction(10) ** exponent
    enclosure = proved(r, mu=mu).mean_fitness
    assert Matrix.kimura(r, mu).holds_eigenvalue(enclosure.lower, enclosure.upper)
    assert enclosure.width <= abs(enclosure.lower) / 10**30


@settings(max_examples=40)
@given(
    st.lists(fitness_values, max_size=4), st.lists(fitness_values, min_size=1, max_size=3), st.integers(1, 3000), rates
)
def test_a_window_agrees_with_the_whole_list(head, period, N, mu):
    text = ",".join([*map(str, head), f"({','.join(map(str, period))})..."])
    values = [*head, *period * (N + 1)][: N + 1]
    windowed = proved(text, N, mu, digits=20, classes=range(min(N, 3) + 1))
    whole = proved(values, mu=mu, digits=40, classes=[*windowed.frequencies, N])
    assert whole.witness["window"]["first"] == "0" and whole.witness["right"]["closure"] in ("end", "binomial")
    if 0 in whole.mean_fitness:
        assert 0 in windowed.mean_fitness
    else:
        assert overlap(windowed.mean_fitness, whole.mean_fitness)
        assert windowed.mean_fitness.width <= abs(whole.mean_fitness.lower) / 10**20
    assert all(whole.frequencies[i] in p and p.width <= p.lower / 10**20 for i, p in windowed.frequencies.items())


@settings(max_examples=25)
@given(st.integers(1, 3000), rates)
def test_the_additive_closed_form(N, mu):
    certificate = proved("additive", N, mu, classes=[0, N // 2], summaries=True)
    assert proved("1 - x", N, mu, classes=()).mean_fitness == certificate.mean_fitness
    with mpmath.workdps(120):
        mu = mpmath.mpf(mu.numerator) / mu.denominator
        root = mpmath.sqrt(1 + 4 * mu**2)
        b = (root - 1) / (2 * mu)
        assert encloses(certificate.mean_fitness, from_mpf((1 - 2 * mu + root) / 2), 30)
        assert encloses(certificate.mean_distance, from_mpf(N * b / (1 + b)), 30)
        assert encloses(certificate.distance_variance, from_mpf(N * b / (1 + b) ** 2), 30)
        for j, frequency in certificate.frequencies.items():
            assert encloses(frequency, from_mpf(comb(N, j) * b**j / (1 + b) ** N), 30)


@given(st.integers(1, 60), rates, st.booleans())
def test_the_secular_equations(A, mu, central):
    N = 2 * A
    if central:
        terms = [(Fraction(comb(2 * k, k) * comb(N - 2 * k, A - k), 4**A), 2 * mu * k / A) for k in range(A + 1)]
    else:
        terms = [(Fraction(comb(N, k), 2**N), 2 * mu * k / N) for k in range(N + 1)]
    enclosure = proved("central-peak" if central else "single-peak", N, mu).mean_fitness
    at_lower, at_upper = (sum(w / (end + pole) for w, pole in terms) for end in (enclosure.lower, enclosure.upper))
    assert at_lower >= 1 >= at_upper
    assert 0 < enclosure.width <= enclosure.lower / 10**30


def overlap(a, b):
    return a.lower <= b.upper and b.lower <= a.upper


@given(whole_lists, rates, rates, fitness_values, rates)
def test_shifting_scaling_and_mirroring(r, mu, mu_back, shift, scale):
    classes = range(len(r))
    plain = proved(r, mu=mu, mu_back=mu_back, classes=classes)
    moved = proved([scale * v + shift for v in r], mu=scale * mu, mu_back=scale * mu_back, classes=classes)
    mirrored = proved(r[::-1], mu=mu_back, mu_back=mu, classes=classes)
    assert scale * plain.mean_fitness.lower + shift <= moved.mean_fitness.upper
    assert scale * plain.mean_fitness.upper + shift >= moved.mean_fitness.lower
    assert overlap(plain.mean_fitness, mirrored.mean_fitness)
    for i in classes:
        assert overlap(plain.frequencies[i], moved.frequencies[i])
        assert overlap(plain.frequencies[i], mirrored.frequencies[len(r) - 1 - i])
    assert all(p.width <= p.lower / 10**30 for c in (plain, moved, mirrored) for p in c.frequencies.values())


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("single-peak", [1, 0, 0, 0, 0, 0, 0]),
        ("central-peak", [0, 0, 0, 1, 0, 0, 0]),
        ("alternating", [2, 0, 1, 0, 1, 0, 1]),
        ("ramp:4", [1, "3/4", "1/2", "1/4", 0, 0, 0]),
        ("geometric:2/3", [Fraction(2, 3) ** i for i in range(7)]),
        ("2,(0,0,1)...", [2, 0, 0, 1, 0, 0, 1]),
        ("(1 - 2*x)^2 if i < N/2 else -1/i", [1, "4/9", "1/9", "-1/3", "-1/4", "-1/5", "-1/6"]),
    ],
)
def test_named_landscapes(name, values):
    assert_matches(proved(name, 6, "3/7"), Matrix.kimura(values, "3/7"), 30)
