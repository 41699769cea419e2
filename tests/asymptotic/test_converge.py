import re
from fractions import Fraction as F

import numpy as np
import pytest
from asymptotic.support import geometric, levels, peaked, shares
from hypothesis import given, settings
from hypothesis import strategies as st

import verify
from verify.asymptotic.ladder import claimed_rate
from verify.model.families import Periodic


def converge(*arguments, **options):
    certificate = verify.converge(*arguments, **options)
    verify.check(certificate)
    return certificate


def first_band(landscape, mu, N0):
    """The band from N0, or from the length that the refusal names."""
    try:
        return converge(landscape, mu, N0)
    except verify.Undecided as refusal:
        return converge(landscape, mu, re.search(r"from_N = (\S+) works", str(refusal))[1])


def below_threshold(landscape, share):
    return verify.limit(landscape, 1, digits=2, classes=()).threshold.lower * share


def assert_inside(band, landscape, N, limit):
    """Certified values at one N lie in the band, and deviate from `limit` at the claimed rate."""
    centre = N // 2 * (landscape == "central-peak")
    found = verify.certify(landscape, N, band.model["mu"], digits=40, classes=[centre + i for i in band.frequencies])
    assert found.mean_fitness in band.mean_fitness
    assert all(found.frequencies[centre + i] in p for i, p in band.frequencies.items())
    rate, root = claimed_rate(band), int(1 / band.order)
    least, most = found.mean_fitness.lower - limit.upper, found.mean_fitness.upper - limit.lower
    assert least > 0 and rate.lower**root <= N * least**root and N * most**root <= rate.upper**root


def assert_shrinks_onto(limit, landscape, mu):
    """A hundred times the length gives a hundredth of the width, or a tenth with neighbouring maxima."""
    wide, narrow = (converge(landscape, mu, N0) for N0 in (10**10, 10**12))
    factor = 100 ** float(narrow.order)
    assert float(wide.mean_fitness.width / narrow.mean_fitness.width) == pytest.approx(factor, rel=0.02)
    assert limit.mean_fitness in narrow.mean_fitness
    for i, p in narrow.frequencies.items():
        assert limit.frequencies[i] in p
        assert p.width <= wide.frequencies[i].width * 2 / factor


@settings(max_examples=120)
@given(peaked() | geometric, shares, st.sampled_from([1, 12, 50, 1000]), st.integers(1, 300))
def test_finite_lengths_lie_in_the_band(landscape, share, N0, extra):
    mu = below_threshold(landscape, share)
    band, limit = first_band(landscape, mu, N0), verify.limit(landscape, mu).mean_fitness
    N0 = int(band.model["from_N"])
    for N in (N0, N0 + extra, N0 * extra**3):
        assert_inside(band, landscape, N, limit)


@given(st.fractions("1/50", 12, max_denominator=50), st.integers(1, 30) | st.integers(1, 3000), st.integers(1, 300))
def test_even_lengths_lie_in_the_central_band(mu, N0, extra):
    band, limit = converge("central-peak", mu, N0), verify.limit("central-peak", mu, digits=45).mean_fitness
    first = N0 + N0 % 2
    for N in (first, first + 2 * extra, first * extra**3):
        assert_inside(band, "central-peak", N, limit)


@given(peaked() | geometric, shares)
def test_the_band_shrinks_onto_lemma_3_10(landscape, share):
    mu = below_threshold(landscape, share)
    assert_shrinks_onto(verify.limit(landscape, mu, digits=45, classes="0:12"), landscape, mu)


@given(st.fractions("1/50", 12, max_denominator=50))
def test_the_central_band_shrinks_onto_its_limit(mu):
    assert_shrinks_onto(verify.limit("central-peak", mu), "central-peak", mu)


@pytest.mark.parametrize("landscape", ["central-peak", "1,3,2,0...", "alternating", "geometric:1/2"])
@pytest.mark.parametrize("error", [F(1, 10**9), F(-1, 10**9)])
def test_a_wrong_limit_fails_both_properties(landscape, error):
    mu = F(1, 2)
    wrong = verify.limit(landscape, mu + error)
    with pytest.raises(AssertionError):
        assert_shrinks_onto(wrong, landscape, mu)
    with pytest.raises(AssertionError):
        assert_inside(converge(landscape, mu, 1000), landscape, 10**10, wrong.mean_fitness)


@pytest.mark.parametrize(
    ("landscape", "mu", "square"), [("central-peak", 1, F(1, 2)), ("1,3,2,0...", "1/2", F(25, 64))]
)
def test_known_rates_are_enclosed_within_one_percent(landscape, mu, square):
    rate = converge(landscape, mu, 1000).rate
    assert F(99, 100) ** 2 * square < rate.lower**2 <= square <= rate.upper**2 < F(101, 100) ** 2 * square


@given(peaked(), shares)
def test_the_rate_tends_to_the_eigenvalue_of_corollary_9(landscape, share):
    mu = below_threshold(landscape, share)
    band = converge(landscape, mu, 10**20, classes=())
    size = len(landscape.head) + 1
    gaps = [float(max(landscape.head) - landscape.at(j)) for j in range(size)]
    couplings = np.diag(float(mu) * np.sqrt(np.arange(1, size)), 1)
    rows = (couplings + couplings.T)[[gap == 0 for gap in gaps]]
    plateau = rows[:, [gap == 0 for gap in gaps]]
    gamma = plateau if plateau.any() else rows @ np.diag([gap and 1 / gap for gap in gaps]) @ rows.T
    assert band.order == (F(1, 2) if plateau.any() else 1)
    assert ("rate" in band.claim) == (band.order == 1)
    rate = claimed_rate(band)
    assert [float(rate.lower), float(rate.upper)] == pytest.approx([np.linalg.eigvalsh(gamma)[-1]] * 2, rel=1e-7)


@pytest.mark.parametrize(
    ("landscape", "mu"),
    [("single-peak", "0.999"), ("1,0.9999,0...", "1/2"), ("0,0,0,0,0,0,1,0...", "1/2"), ("geometric:0.95", "1/2")],
)
def test_the_advised_length_works_and_half_of_it_does_not(landscape, mu):
    N0 = int(first_band(landscape, mu, 2).model["from_N"])
    with pytest.raises(verify.Undecided, match=f"from_N = {N0} works"):
        verify.converge(landscape, mu, N0 // 2)


def test_extreme_scales():
    close = first_band("1,(0,0,9/10)...", F(2, 5) - F(1, 10**60), 1000)
    assert 10**59 < int(close.model["from_N"]) < 10**61 and close.rate.width < F(1, 10**60)
    assert converge("alternating", "1e-300", 100).rate.width < F(1, 10**606)
    assert converge("single-peak", "1/2", "1e400").frequencies[1].width < F(1, 10**399)


def test_an_earlier_peak_may_set_the_rate():
    landscape = "1,0.99,0,0,1,0..."
    band = converge(landscape, "1/2", 10**6)
    assert 25 in band.rate and band.rate.width < F(1, 10)
    assert_inside(band, landscape, 10**6, band.limit)


@pytest.mark.parametrize("landscape", ["alternating", "2,(1,0,1,0)...", "2,0,2,-1,(0,1)..."])
def test_a_tail_of_period_two_has_narrow_frequencies_near_its_threshold(landscape):
    band = converge(landscape, "1.4142", 10**9)
    assert int(band.witness["window"]) < 30
    assert band.frequencies[3].width < band.frequencies[3].lower / 1000
    assert verify.limit(landscape, "1.4142").frequencies[3] in band.frequencies[3]


@given(st.lists(levels, min_size=2, max_size=2), st.lists(levels, max_size=3), shares, st.integers(1, 40))
def test_finite_lengths_lie_in_the_band_of_a_tail_of_period_two(period, head, share, N0):
    landscape = Periodic((*head[:1], F(7, 3), *head[1:]), tuple(period))
    band = first_band(landscape, below_threshold(landscape, share), N0)
    for N in (1, 2, 10**6):
        assert_inside(band, landscape, N * int(band.model["from_N"]), band.limit)


def test_a_far_class_does_not_widen_the_near_ones():
    plain, far = (converge("alternating", "1.2", 1000, classes=classes) for classes in ([0], [0, 990]))
    assert far.frequencies[0].width < plain.frequencies[0].width * F(101, 100)


@pytest.mark.parametrize(("landscape", "mu"), [("1,(0,0,9/10)...", "2/5"), ("single-peak", 2), ("0,(1,0)...", "0.01")])
def test_nothing_is_claimed_from_the_threshold_on(landscape, mu):
    with pytest.raises(verify.Undecided, match="only below the threshold"):
        verify.converge(landscape, mu, 1000)


@pytest.mark.parametrize(
    ("landscape", "options", "cause"),
    [
        ("1,0.5,0", {}, "repeating tail"),
        ("1 - x**2", {}, "repeating tail"),
        ("additive", {}, "same mean fitness"),
        ("single-peak", {"from_N": 0}, "from_N"),
        ("single-peak", {"classes": 101}, "class"),
        ("central-peak", {"classes": -51}, "class"),
    ],
)
def test_bad_requests_name_their_cause(landscape, options, cause):
    with pytest.raises(verify.InputError, match=cause):
        verify.converge(landscape, **{"mu": "1/2", "from_N": 100, **options})
