"""The gap, the ancestors, the bulk, zero rates and lethal classes."""

import re
from fractions import Fraction
from math import comb

import pytest
from dense_oracle import Dense
from finite_oracles import encloses
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import verify
from verify.finite import remarks
from verify.model.model import Model

values = st.one_of(st.integers(-1, 2).map(str), st.fractions(-3, 3, max_denominator=9).map(str))
rates = st.sampled_from(["1/20", "1/2", "1", "7/3"])
rates_or_zero = st.one_of(rates, st.just("0"))


@st.composite
def requests(draw, reducible):
    r = draw(st.lists(st.one_of(values, values, st.just("-inf")) if reducible else values, min_size=2, max_size=8))
    assume(len(r) - r.count("-inf") > 1)
    rate = rates_or_zero if reducible else rates
    if draw(st.booleans()):
        return {"landscape": r, "mu": draw(rate), "mu_back": draw(rate)}
    forward, backward = (draw(st.lists(rate, min_size=len(r) - 1, max_size=len(r) - 1)) for _ in range(2))
    return {"landscape": r, "forward": [*forward, 0], "backward": [0, *backward]}


@settings(max_examples=120)
@given(st.one_of(requests(False), requests(True), requests(True)), st.sampled_from(["all", "bulk"]))
def test_every_claim_agrees_with_a_dense_matrix(request, classes):
    alone = verify.certify(**request, digits=12, classes=())
    oracle = Dense.of(alone.model)
    assert oracle.admits(alone.claim, 12)
    if oracle.is_tied:
        assert not verify.certify(**request).frequencies
        with pytest.raises(verify.Undecided, match="need not be unique"):
            verify.certify(**request, classes=0)
        with pytest.raises(verify.Undecided, match="the gap is 0"):
            verify.certify(**request, gap=True)
    else:
        full = verify.certify(**request, digits=12, classes=classes, gap=True, ancestors=True, summaries=True)
        assert oracle.admits(full.claim, 12)
        assert full.frequencies.keys() == full.ancestral_frequencies.keys()
        assert full.bulk > 0.999999 if classes == "bulk" else len(full.frequencies) == len(oracle.r)


@pytest.mark.parametrize(("landscape", "N"), [("1,2,0...", 36), ("2,(0,1)...", 36), ("1,0.9,-inf...", 2000)])
def test_ancestors_with_classes_outside_the_window(landscape, N):
    certificate = verify.certify(landscape, N, "1/20", digits=3, classes="0:2", ancestors=True)
    assert int(certificate.witness["window"]["last"]) < N
    assert Dense.of(certificate.model).admits(certificate.claim, 3)


@pytest.mark.parametrize(("landscape", "mu"), [("1,0...", 2), ("3,1,2...", 3), ("(1-2*x)**2", "1/2")])
def test_ancestors_are_the_squared_frequencies_over_the_binomial_law(landscape, mu):
    """On a binomial tail, and on a folded chain."""
    N = 1200
    certificate = verify.certify(
        landscape, N, mu, digits=8, classes="all" if "x" in landscape else "0:3,590:600", ancestors=True
    )
    assert "folded" in certificate.witness or certificate.witness["right"]["closure"] == "binomial"
    weights = [p.lower**2 / comb(N, i) for i, p in verify.certify(landscape, N, mu, classes="all").frequencies.items()]
    whole = sum(weights)
    assert all(encloses(a, weights[i] / whole, 4) for i, a in certificate.ancestral_frequencies.items() if i % 50 < 3)


def test_known_values():
    small = verify.certify("1,0...", 4, 0.2, unscaled=True, gap=True, ancestors=True, digits=20)
    assert Fraction("0.1181830018290764403297856") in small.spectral_gap
    assert Fraction("0.7980298188907307321085249") in small.ancestral_frequencies[0]
    one_way = verify.certify("0,-1,-2", mu=0.1, mu_back=0, unscaled=True)
    assert all(encloses(one_way.frequencies[i], Fraction(p), 30) for i, p in enumerate(["0.81", "0.18", "0.01"]))
    epidemic = verify.certify(["lethal", 0, 0, 0, 0], forward=[0, 1.5, 2, 1.5, 0], backward=range(5), digits=10)
    assert Fraction("-0.303190044303483") in epidemic.mean_fitness
    assert Fraction("0.33302545389698") in epidemic.frequencies[2]
    assert epidemic.frequencies[0] == 0


@pytest.mark.parametrize("N", [10, 3000])
def test_the_additive_gap_has_a_closed_form(N):
    """Each site is on its own, and its two eigenvalues are √(1 + 4μ²) apart."""
    gap = verify.certify("additive", N, "2/3", gap=True, classes=()).spectral_gap
    assert encloses(gap, Fraction(5, 3 * N), 30)


def test_an_exponentially_small_gap_keeps_its_digits():
    certificate = verify.certify([f"{(15 - i) ** 2}/225" for i in range(31)], mu="1/10", gap=True, digits=20)
    assert certificate.spectral_gap < 1e-30
    assert Dense.of(certificate.model).admits(certificate.claim, 20)


@pytest.mark.parametrize("N", [5000, 10**12, 10**60])
@pytest.mark.parametrize(
    ("landscape", "mu", "mu_back", "top"),
    [
        ("single-peak", "1/4", 0, "3/4"),
        ("central-peak", 0, "1/2", "3/4"),
        ("alternating", 3, 0, 1),
        ("1 - x**2", 1, 0, "1/4"),  # a smooth maximum of the diagonal, at x = 1/2
        ("2 - x", 1, 0, 1),  # every class ties
        ("1,-inf,0...", "1/4", "1/4", "3/4"),
    ],
)
def test_one_way_mutation_at_any_length(landscape, mu, mu_back, top, N):
    assert encloses(verify.certify(landscape, N, mu, mu_back=mu_back, classes=()).mean_fitness, Fraction(top), 30)


@pytest.mark.parametrize("N", [10, 10**12])
def test_a_lone_survivor_that_just_breaks_even(N):
    certificate = verify.certify("1,lethal...", N, 1)
    assert 0 in certificate.mean_fitness and certificate.mean_fitness.width < 1e-300
    assert 1 in certificate.frequencies[0] and certificate.frequencies[1] == 0


def test_a_rare_extinction_keeps_its_digits():
    """The decay rate is the flow into the lethal class."""
    certificate = verify.certify("lethal,0...", 2000, 1, classes=[1], digits=10)
    assert -1e-300 < certificate.mean_fitness < 0
    assert abs(certificate.mean_fitness.lower * 2000 / certificate.frequencies[1].lower + 1) < 1e-9


@pytest.mark.parametrize(
    ("request_", "error", "words"),
    [
        ({"landscape": "1,-inf", "mu": 1, "gap": True}, verify.InputError, "no second eigenvalue"),
        ({"landscape": "single-peak", "N": 10**9, "mu": 1, "gap": True}, verify.Undecided, "every class"),
        ({"landscape": "single-peak", "N": 10**12, "mu": 2, "classes": "bulk"}, verify.Undecided, "the bulk has about"),
        ({"landscape": "-inf,0...", "N": 10**12, "mu": 1}, verify.Undecided, "one by one"),
    ],
)
def test_refusals(request_, error, words):
    with pytest.raises(error, match=words):
        verify.certify(**request_)


def test_remarks():
    def said(**request):
        certificate = verify.certify(**request)
        return " ".join(remarks.on_reducible_chain(Model.from_json(certificate.model), certificate))

    assert "quasi-stationary" in said(landscape="0,0,0", forward=[0, 1, 0], backward=[0, 1, 1])
    assert "class 0 and class 2" in said(landscape="0,0,0", forward=[0, 1, 0], backward=[0, 1, 0])
    assert not said(landscape="1,0", mu=1)
    twins = Model.from_json(verify.certify("(1-2*x)**2", 2000, 0.5, classes=()).model)
    first, last, mirrored, _ = map(int, re.findall(r"\d+", remarks.where_the_population_is(twins, {}).replace(",", "")))
    assert first < 250 < last == 2000 - mirrored
