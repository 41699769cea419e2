from fractions import Fraction as F
from math import factorial, prod

import mpmath
import numpy as np
import pytest
from asymptotic.support import geometric, levels, near, peaked, shares
from hypothesis import given
from hypothesis import strategies as st

import verify
from verify.checker.asymptotic.tails import side
from verify.model.families import Periodic


def limit(*arguments, **options):
    certificate = verify.limit(*arguments, **options)
    verify.check(certificate)
    return certificate


def real(expression, digits=80):
    """An mpmath value, as a fraction that is far more accurate than the enclosures."""
    with mpmath.workdps(digits):
        return F(mpmath.nstr(expression(), digits))


def points(certificate):
    assert all(p.width == 0 for p in certificate.frequencies.values())
    return [p.lower for p in certificate.frequencies.values()]


@given(shares)
def test_examples_3_1_to_3_3(mu):
    single = limit("single-peak", mu)
    assert points(single) == [(1 - mu) * mu**i for i in range(11)]
    assert single.generating_function == {"numerator": [1 - mu], "denominator": [1, -mu]}
    assert near(single.mean_fitness, 1 - mu, 0) and near(single.threshold, 1, 0)

    mu *= 2
    first, second, scale = limit("2,1,0...", mu), limit("1,2,0...", mu), (2 - mu) / (2 + mu)
    assert points(first) == [scale] + [scale * mu**j / 2 ** (j - 1) for j in range(1, 11)]
    assert first.generating_function == {"numerator": [scale, scale * mu / 2], "denominator": [1, -mu / 2]}
    assert points(second) == [0] + [(1 - mu / 2) * (mu / 2) ** (j - 1) for j in range(1, 11)]
    for certificate in (first, second):
        assert near(certificate.mean_fitness, 2 - mu, 0)
        assert near(certificate.threshold, 2, 0) and near(certificate.paper_threshold, 2, 0)


@given(shares, shares)
def test_example_3_5(q, mu):
    certificate = limit(f"geometric:{q}", mu)
    p0 = real(lambda: mpmath.qp(mpmath.mpmathify(mu), mpmath.mpmathify(q), maxterms=10**5))
    for n, p in certificate.frequencies.items():
        assert near(p, p0 * mu**n / prod(1 - q**k for k in range(1, n + 1)))


@pytest.mark.parametrize("mu", ["1e-30", "0.3", "1", "1e30"])
def test_examples_3_6_and_3_8(mu):
    additive, central = limit("additive", mu), limit("central-peak", mu, classes="-3:3")
    rate = F(mu)
    root = real(lambda: mpmath.sqrt(1 + 4 * mpmath.mpf(mu) ** 2), 200)
    b = (root - 1) / (2 * rate)
    assert near(additive.mean_fitness, (1 - 2 * rate + root) / 2) and near(additive.mutant_fraction, b / (1 + b))
    assert set(points(additive)) == {0}
    mean = real(lambda: mpmath.sqrt(1 + mpmath.mpf(mu) ** 2), 200) - rate
    assert near(central.mean_fitness, mean)
    assert all(near(central.frequencies[n], mean * ((1 - mean) / (1 + mean)) ** abs(n)) for n in range(-3, 4))
    assert "threshold" not in {*additive.claim, *central.claim}


@given(st.integers(2, 12) | st.just(400), shares)
def test_example_3_7(K, mu):
    head = [(mu * K) ** a / factorial(a) for a in range(K)]
    p0 = 1 / (sum(head[:-1]) + head[-1] / (1 - mu))
    found = limit(f"ramp:{K}", mu, classes=[0, 1, K - 1, K + 3]).frequencies
    assert all(near(found[a], p0 * head[a]) for a in (0, 1, K - 1))
    assert near(found[K + 3], sum((1 - F(a, K)) * p0 * head[a] * mu ** (K + 3 - a) for a in range(K)))


@given(shares)
def test_landscape_3_9(share):
    mu = share * F(7, 5)
    below, above = limit("alternating", mu, classes="0:3"), limit("alternating", 2 + share)
    assert points(below) == [(2 - mu**2) / (2 + mu) * factor for factor in (1, mu / 2, mu**2 / 2, mu**3 / 4)]
    assert near(below.threshold, real(lambda: mpmath.sqrt(2))) and near(
        below.paper_threshold, real(lambda: mpmath.sqrt(2))
    )
    root = real(lambda: mpmath.sqrt(mpmath.mpmathify(F(1, 4) + (2 + share) ** 2)))
    assert near(above.mean_fitness, F(1, 2) + root - 2 - share)


@pytest.mark.parametrize(
    ("landscape", "mu", "phase", "verdict", "mean"),
    [
        ("1,(0,0,9/10)...", F(2, 5) - F(1, 10**500), "localised", "hold", F(3, 5) + F(1, 10**500)),
        ("1,(0,0,9/10)...", "2/5", "critical", "unsettled", F(3, 5)),
        ("1,(0,0,9/10)...", F(2, 5) + F(1, 10**500), "delocalised", "fail", F(3, 5)),
        ("2,(0,0,1)...", "63/40", "delocalised", "fail", F(7, 16)),
        ("single-peak", 1, "critical", "inapplicable", 0),
        ("geometric:1/2", 1, "critical", "inapplicable", 0),
        ("geometric:1/2", 3, "delocalised", "inapplicable", 0),
        ("-1,-3...", 5, "delocalised", "inapplicable", -3),
        ("2,(1,-9)...", 12, "delocalised", "inapplicable", -3),
        ("0,(1,-4)...", "15/8", "delocalised", "inapplicable", F(-1, 4)),
        ("0,(1,-2)...", 2, "delocalised", "inapplicable", 0),
        ("7...", 1, "delocalised", "inapplicable", 7),
    ],
)
def test_phases(landscape, mu, phase, verdict, mean):
    certificate = limit(landscape, mu)
    assert (certificate.phase, certificate.paper_formulas) == (phase, verdict)
    assert near(certificate.mean_fitness, mean)
    assert all(p.lower == 0 for p in certificate.frequencies.values()) == (verdict != "hold")
    assert all(p.upper == 0 for p in certificate.frequencies.values()) == (verdict in ("fail", "inapplicable"))


def test_thresholds():
    assert near(limit("1,(0,0,9/10)...", 1).threshold, F(2, 5), 0)
    assert near(limit("1,(0,0,9/10)...", 1).paper_threshold, real(lambda: mpmath.cbrt(mpmath.mpf(1) / 10)))
    fine = limit("2,(0,0,1)...", 1, digits=2000).threshold
    assert near(fine, real(lambda: (mpmath.sqrt(17) - 1) / 2, 2100), F(1, 10**2000))
    assert near(limit(f"1,(0,{1 - F(1, 10**400)})...", 1).threshold, F(1, 10**200))
    recurring = limit("1,(1,0)...", "0.1")
    assert recurring.threshold.upper == 0 and "peak" not in recurring.claim


def test_a_period_written_out_many_times_changes_nothing():
    short, long = limit("2,(0,0,1)...", "1.5"), limit(f"2,0,0,1,({','.join(['0,0,1'] * 150)})...", "1.5")
    assert near(long.threshold, real(lambda: (mpmath.sqrt(17) - 1) / 2))
    assert all(near(long.frequencies[i], p.lower) for i, p in short.frequencies.items())


def test_digits_survive_next_to_the_threshold_and_at_far_classes():
    gap = F(1, 10**300)
    assert near(limit("single-peak", 1 - gap).frequencies[3], gap * (1 - gap) ** 3)
    far = limit("single-peak", "0.1", classes=10**5).frequencies[10**5]
    assert near(far, F(9, 10 ** (10**5 + 1)))
    assert limit("geometric:1/2", 1 - gap).frequencies[0].width < gap / 10**30


@given(st.lists(levels, min_size=1, max_size=7), shares, levels)
def test_the_sign_test_and_the_tail_agree_with_lapack(period, mu, x):
    shift = np.roll(np.identity(len(period)), 1, axis=0)
    top = np.linalg.eigvalsh(np.diag([float(r) for r in period]) + float(mu) / 2 * (shift + shift.T))[-1]
    assert side(period, mu, x) == np.sign(round(float(x) - top, 9))
    mean = limit(Periodic((), tuple(period)), mu).mean_fitness
    assert float(mean) == pytest.approx(top - float(mu), abs=1e-12)
    assert mean.width < F(1, 10**29)


@given(peaked())
def test_the_thresholds_differ_exactly_from_period_three_on(landscape):
    certificate, period = limit(landscape, 1), landscape.period
    if period[2:] + period[:2] == period or len(period) < 3:
        assert abs(certificate.threshold.lower - certificate.paper_threshold.lower) < F(1, 10**29)
    else:
        assert certificate.threshold < certificate.paper_threshold


@given(peaked() | geometric, shares)
def test_a_long_sequence_is_close_to_the_limit_below_the_threshold(landscape, share):
    mu = limit(landscape, 1, digits=2).threshold.lower * share
    limiting, finite = limit(landscape, mu), verify.certify(landscape, 10**30, mu, digits=20, classes="0:10")
    assert abs(limiting.mean_fitness.lower - finite.mean_fitness.lower) < F(1, 10**12)
    assert all(abs(limiting.frequencies[i].lower - p.lower) < F(1, 10**10) for i, p in finite.frequencies.items())


def test_a_long_sequence_is_close_to_the_limit_above_the_threshold():
    finite = verify.certify("1,(0,0,9/10)...", 3000, "0.43", digits=8, classes=()).mean_fitness
    assert abs(finite.lower - limit("1,(0,0,9/10)...", "0.43").mean_fitness.lower) < F(1, 3000)


@pytest.mark.parametrize(
    ("landscape", "options", "cause"),
    [
        ("1,0.5,0", {}, "fixes N"),
        ("single-peak", {"mu": 0}, "positive"),
        ("single-peak", {"classes": -1}, "class"),
        ("single-peak", {"digits": 0}, "digits"),
        ("geometric:1/2", {"classes": "1e9"}, "classes below"),
        ("1 - x**2", {"classes": "0:3"}, "mean fitness alone"),
    ],
)
def test_bad_requests_name_their_cause(landscape, options, cause):
    with pytest.raises(verify.InputError, match=cause):
        verify.limit(landscape, **{"mu": "1/2", **options})


@pytest.mark.parametrize(
    ("landscape", "digits"), [("2,(" + "0," * 2000 + "1)...", 5000), (f"geometric:{1 - F(1, 10**30)}", 30)]
)
def test_requests_beyond_the_limits_are_undecided(landscape, digits):
    with pytest.raises(verify.Undecided):
        verify.limit(landscape, "1/2", digits=digits)
