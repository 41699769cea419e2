from fractions import Fraction
from math import comb

import numpy as np
import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

import verify
from verify.asymptotic import returns
from verify.asymptotic.secular import by_height, by_length
from verify.checker.asymptotic import series as checker
from verify.numerics.balls import ball
from verify.report.series import describe_series


def ehrenfest(N):
    """N·B, in Python integers."""
    matrix = np.zeros((N + 1, N + 1), dtype=object)
    for i in range(N):
        matrix[i + 1, i], matrix[i, i + 1] = N - i, i + 1
    return matrix


@given(st.integers(1, 10), st.lists(st.integers(0, 14), min_size=1, max_size=3))
def test_every_route_gives_the_entry_of_the_matrix_power(A, ks):
    counts = [np.linalg.matrix_power(ehrenfest(2 * A), 2 * k)[A, A] for k in ks]
    entries = [Fraction(count, (2 * A) ** (2 * k)) for count, k in zip(counts, ks, strict=True)]
    assert returns.by_walks(A, ks) == returns.by_sum(A, ks) == entries
    assert checker._by_walks(A, ks) == checker._by_sum(A, ks) == counts
    assert verify.series(A, ks[0]).value == entries[0]


@given(st.integers(1, 40) | st.integers(1, 10**30), st.integers(0, 12))
def test_the_formula_holds_for_every_A_and_exceeds_its_limit(A, k):
    term, formula = verify.series(A, k), verify.series(k=k)
    assert sum(c / A**n for n, c in enumerate(formula.formula)) == term.value
    assert formula.formula[0] == Fraction(comb(2 * k, k), 4**k) == term.value - term.distance
    assert (term.distance > 0) == (k > 0)
    verify.check(term)
    verify.check(formula)


def test_large_requests_are_exact_and_confirmed():
    terms = verify.series(10**4, "0:100")
    assert [term["k"] for term in terms.terms] == list(range(101))
    assert terms.terms[7]["value"] == returns.by_sum(10**4, [7])[0]
    huge = verify.series("1e100", 100)
    assert abs(huge.distance * 10**100 / huge.value - 100) < Fraction(1, 10**90)  # the first order is k/A
    verify.check(terms)
    verify.check(huge)


@given(st.integers(1, 30), st.sampled_from(["1e-40", "0.01", "1/3", "2.5", "40", "1e90"]), st.sampled_from([1, 12, 40]))
def test_the_series_has_the_root_of_the_secular_equation(A, mu, digits):
    certificate = verify.series(A, mu=mu, digits=digits)
    root, rate = certificate.mean_fitness, Fraction(mu)

    def secular(value):
        return sum(comb(2 * n, n) * comb(2 * (A - n), A - n) / (value + 2 * rate * n / A) for n in range(A + 1))

    assert secular(root.lower) > 4**A > secular(root.upper)
    assert root.width < root.lower / 10**digits
    verify.check(certificate)


@pytest.mark.parametrize(("A", "mu"), [(5 * 10**11, 1), (5 * 10**11, 50), (10**4, 1000)])
def test_the_series_agrees_with_certify_at_great_lengths(A, mu):
    certificate = verify.series(A, mu=mu)
    root = certificate.mean_fitness
    assert verify.certify("central-peak", 2 * A, mu, digits=45, classes=()).mean_fitness in root
    assert root.width < root.lower / 10**30
    verify.check(certificate)


@pytest.mark.parametrize("cut", [1, 2, 5])
def test_a_series_cut_early_still_encloses_its_function(cut):
    A, x = 6, Fraction(3, 2)  # mu = 1
    total = sum(
        Fraction(comb(2 * n, n) * comb(2 * (A - n), A - n), 4**A) / (1 - ((1 - Fraction(2 * n, A)) / x) ** 2)
        for n in range(A + 1)
    )
    for route, value in ((by_length, x - total), (by_height, x / total - 1)):
        found = route(A, arb(1), cut).enclose(arb(0.5))
        assert found.contains(ball(value)) and found.rad() < 0.5**cut


def test_long_terms_are_shown_as_enclosures():
    for A in (10**4, 10**4 + 1):  # a decimal and a fraction
        certificate = verify.series(A, 60)
        assert str(verify.Interval.outward(certificate.value, certificate.value, 15)) in describe_series(certificate)


def test_a_wrong_matrix_is_rejected_before_the_rest_is_read():
    document = verify.series(N=3, u=1).to_json()
    document["claim"]["F"][0][0], document["claim"]["F"][3][3] = "1e-250000", "unread"
    with pytest.raises(verify.Rejected, match="F is wrong"):
        checker.confirm(document["model"], document["claim"], {})


@given(st.integers(1, 8), st.fractions("1/100", 50, max_denominator=100))
def test_approach_a(N, u):
    certificate = verify.series(N=N, u=u)
    C, F, identity = np.array(certificate.C), np.array(certificate.F), np.identity(N + 1, dtype=object)
    assert (C.dot(C) == 2**N * identity).all()
    assert list(C[:, 0]) == [comb(N, i) for i in range(N + 1)]
    assert (F.dot(identity * (1 + u) - ehrenfest(N) * (u / N)) == identity).all()
    verify.check(certificate)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({}, "give A"),
        ({"A": 5}, "give A"),
        ({"k": 2, "mu": 1}, "give A"),
        ({"A": 0, "k": 1}, r"A must be .* to 10\^1000,"),
        ({"A": "6e999", "k": 1}, "N = 2A must be"),
        ({"N": 100, "mu": 1}, "give A = N/2"),
        ({"A": 5, "k": -1}, "k must be"),
        ({"A": 5, "k": "none"}, "k must be"),
        ({"A": 5, "k": "0:1e18"}, "k must be"),
        ({"k": "0:3"}, "without A"),
        ({"A": 5, "mu": 0}, "positive"),
        ({"N": 4, "k": 1}, "does not go with"),
        ({"u": 1}, "N, with or without u"),
        ({"N": 4, "u": -1}, "positive"),
        ({"N": 10**6}, "N must be"),
    ],
)
def test_bad_requests_name_their_cause(arguments, cause):
    with pytest.raises(verify.InputError, match=cause):
        verify.series(**arguments)


@pytest.mark.parametrize(
    "arguments",
    [{"A": 10**99, "mu": "1e9"}, {"A": 10**4, "k": "0:8000"}, {"N": 200, "u": "1e-99"}],
)
def test_requests_beyond_the_limits_are_undecided(arguments):
    with pytest.raises(verify.Undecided):
        verify.series(**arguments)


@pytest.mark.parametrize("k", ["3:3", [3], range(3, 4)])
def test_a_range_of_one_is_still_a_list_of_terms(k):
    certificate = verify.series(50, k)
    verify.check(certificate)
    assert certificate.claim == {"terms": [verify.series(50, 3).claim]}
