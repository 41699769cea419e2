"""The thresholds as N grows, against mpmath and `limit`, and forged."""

from copy import deepcopy
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

import verify

HAIR = Fraction(1, 10**12)


def tail_height(period, mu, mu_back):
    """Λ of Theorem H in floats, on a grid and then by Brent's method."""
    shift = np.roll(np.eye(len(period)), 1, axis=0)

    def height(angle):
        x = np.sin(angle) ** 2
        matrix = np.diag(np.array(period, float)) + np.sqrt(mu * mu_back * x * (1 - x)) * (shift + shift.T)
        return np.linalg.eigvalsh(matrix)[-1] - mu * (1 - x) - mu_back * x

    best = max(np.linspace(0, np.pi / 2, 41), key=height)
    bounds = max(0, best - 0.04), min(np.pi / 2, best + 0.04)
    return max(height(best), -minimize_scalar(lambda a: -height(a), bounds=bounds, options={"xatol": 1e-10}).fun)


@settings(max_examples=25)
@given(
    st.lists(st.fractions(-2, Fraction(9, 10), max_denominator=10), min_size=1, max_size=4), st.sampled_from([2, 3, 20])
)
def test_the_peak_and_the_tail_tie_at_the_threshold(period, letters):
    landscape = f"1,({','.join(map(str, period))})..."
    found = verify.threshold(landscape, alphabet=letters, digits=12)
    mu = float(found.threshold)
    assert tail_height(period, mu, mu / (letters - 1)) == pytest.approx(1 - mu, abs=1e-9)
    assert float(found.paper_threshold) ** len(period) == pytest.approx(np.prod([float(1 - r) for r in period]))
    assert all(end.width <= end.lower * HAIR for end in (found.threshold, found.paper_threshold))
    for rate, phase in ((found.threshold.lower - HAIR, "localised"), (found.threshold.upper + HAIR, "delocalised")):
        assert verify.limit(landscape, rate, alphabet=letters, digits=15, classes=()).phase == phase


@pytest.mark.parametrize(
    ("landscape", "letters", "critical", "paper"),
    [
        ("1,(0,0,9/10)...", 2, lambda: "0.4", lambda: mpmath.cbrt("0.1")),
        ("1,(0,0,9/10)...", 4, lambda: "0.15", lambda: mpmath.cbrt("0.1")),  # 9/10 - mu/3 = 1 - mu, at the far end
        ("geometric:1/2", 4, lambda: 1, lambda: 1),
        ("exp(1/(1+i))", 4, lambda: mpmath.e - 1, lambda: mpmath.e - 1),
        ("1/(1+i) + (-1)^i", 2, lambda: mpmath.sqrt(3), lambda: mpmath.sqrt(3)),
        ("1/(1+i) + (-1)^i*sqrt(99)", 4, lambda: 1.5, lambda: mpmath.sqrt(1 + 2 * mpmath.sqrt(99))),
        ("0,(1,0,0)...", 4, lambda: 0, lambda: 0),
        ("i/(1+i)", 2, lambda: 0, lambda: 0),
    ],
)
def test_closed_forms(landscape, letters, critical, paper):
    found = verify.threshold(landscape, alphabet=letters)
    with mpmath.workdps(60):
        for interval, value in ((found.threshold, critical()), (found.paper_threshold, paper())):
            assert str(value) in interval and interval.width <= interval.lower / 10**30


def test_the_central_peak_has_a_threshold_only_with_more_than_two_letters():
    assert verify.threshold("central-peak").phase == verify.threshold("additive", alphabet=4).phase == "no-threshold"
    assert verify.threshold("central-peak", alphabet=4).threshold == 3
    before, after = (verify.certify("central-peak", 10**4, mu, alphabet=4, classes=()) for mu in (2.9, 3.1))
    assert before.mean_fitness > 0.01 and after.mean_fitness < 1e-3


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("1,(0,0,9/10)...", 0, "0.4 exactly\n  paper's mu*     [0.46415888"),
        ("alternating --alphabet 4 --digits 3", 0, "mu_back = mu/3"),
        ("additive", 0, "no error threshold"),
        ("central-peak --alphabet 3", 0, "4 exactly"),
        ("(0,1)...", 0, "no threshold to cross"),
        ("(-1)^i*exp(i/(1+i)) --alphabet 4", 0, "may be 0"),
        ("1-x*x", 2, "-N and --mean-fitness"),
        ("single-peak --unscaled", 2, "--unscaled does not apply"),
        ("single-peak --model eigen", 2, "--model does not apply"),
        ("single-peak --mu-back 0", 2, "at one N --mu-back 0"),
    ],
)
def test_the_command(ckverify, arguments, status, message):
    outcome, out, err = ckverify("threshold", *arguments.split())
    assert outcome == status and message in out + err


def test_coq_does_not_cover_it(ckverify, tmp_path):
    status, out, err = ckverify("check", "--coq", verify.threshold("single-peak").save(tmp_path / "c.json"))
    assert status == 3 and "Coq does not cover certificates of the kind 'threshold'\n" in out + err


@pytest.mark.parametrize("letters", [2, 4])
@pytest.mark.parametrize("landscape", ["1,(0,0,9/10)...", "alternating", "single-peak", "exp(1/(1+i)) + (-1)^i/3"])
def test_an_interval_that_misses_is_rejected(landscape, letters):
    honest = verify.threshold(landscape, alphabet=letters, digits=3)
    for name in honest.claim:
        interval = getattr(honest, name)
        for ends in ((0, interval.lower - HAIR), (interval.upper + HAIR, 9)):
            claim = {**honest.claim, name: dict(zip(("lower", "upper"), map(str, ends), strict=True))}
            with pytest.raises(verify.Rejected, match="threshold"):
                verify.check({**honest.to_json(), "claim": claim})


def both_ends(name):
    def forge(document):
        document["witness"] = dict.fromkeys(("lower", "upper"), document["witness"][name])
        document["claim"]["threshold"] = {"lower": "0", "upper": "9"}

    return forge


def ratio(value):
    return lambda d: d["model"].update(back_ratio=value)


@pytest.mark.parametrize(
    ("landscape", "letters", "forge", "reason"),
    [
        ("alternating", 4, both_ends("lower"), "upper end"),
        ("alternating", 4, both_ends("upper"), "lower end"),
        ("alternating", 4, ratio("1/2"), "background"),
        ("alternating", 4, ratio("1"), "unknown field"),
        ("alternating", 2, ratio("1/3"), "lacks"),
        ("single-peak", 2, ratio("2"), "at most 1"),
        ("single-peak", 2, ratio("0"), "positive"),
        ("single-peak", 2, lambda d: d.update(claim={"phase": "no-threshold"}), "lacks"),
        ("single-peak", 2, lambda d: d["model"].update(landscape={"type": "list", "values": ["1", "0"]}), "not apply"),
        ("1/(1+i)", 2, lambda d: d["model"]["landscape"].update(expression="1/(1+x)"), "in i alone"),
        ("central-peak", 2, ratio("1/3"), "lacks"),
        ("central-peak", 4, ratio("1/2"), "upper bound"),
        ("central-peak", 4, ratio("1/4"), "lower bound"),
        ("central-peak", 4, ratio("1"), "no-threshold"),
        ("additive", 2, lambda d: d["claim"].update(threshold={"lower": "0", "upper": "1"}), "no-threshold"),
    ],
)
def test_a_forgery_is_rejected(landscape, letters, forge, reason):
    forge(document := deepcopy(verify.threshold(landscape, alphabet=letters, digits=3).to_json()))
    with pytest.raises(verify.Rejected, match=reason):
        verify.check(document)


def test_the_threshold_of_equal_rates_is_no_lower_bound_where_the_peak_is_not_shown():
    """The tail is enclosed too early to show the peak, and so no background is asked for."""
    equal = verify.threshold("(-1)^i + 1/(1+i) + 9*(i/(1+i))^9/(1+i)", digits=3).to_json()
    claim = {"threshold": {"lower": "1.6", "upper": "99"}, "paper_threshold": {"lower": "0", "upper": "99"}}
    early = {**equal, "claim": claim, "witness": {**equal["witness"], "start": "3"}}
    assert "[1.6, 99]" in str(verify.check(early))
    with pytest.raises(verify.Rejected, match="lower end"):
        verify.check({**early, "model": {**equal["model"], "back_ratio": "1/9"}})


@pytest.mark.parametrize("sharp", ["lower", "upper"])
def test_a_maximum_that_is_enclosed_to_few_digits_proves_no_sharp_end(sharp):
    fine, coarse = (verify.threshold("sqrt(7) if i == 0 else (-1)^i", alphabet=4, digits=d).to_json() for d in (20, 1))
    blurred = {**coarse, "witness": {**coarse["witness"], "digits": "14"}}
    assert "mu_c lies in" in str(verify.check(blurred))
    with pytest.raises(verify.Rejected, match=f"threshold's {sharp} end"):
        verify.check({**blurred, "witness": {**blurred["witness"], sharp: fine["witness"][sharp]}})
