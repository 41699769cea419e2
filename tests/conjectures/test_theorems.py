"""The theorems of docs/conjectures.md against certified frequencies."""

import math
from fractions import Fraction as F

import pytest
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st

import verify

fitness = st.sampled_from([F(1), F(1), F(1), F(999, 1000), F(9, 10), F(1, 2), F(0), F(-3)])
lower = st.sampled_from([F(0), F(1, 4), F(1, 2), F(-1)])
heads = st.builds(
    lambda before, after: [*before, F(1), *after],
    st.lists(fitness, min_size=1, max_size=7),
    st.lists(lower, max_size=2),
)
periods = st.lists(lower, min_size=1, max_size=3)
rates = st.fractions(F(1, 20), 2, max_denominator=20)


def spell(head, period):
    return f"{','.join(map(str, head))},({','.join(map(str, period))})..."


def last_maximum(head):
    return max(i for i, r in enumerate(head) if r == max(head))


def inflow_property(constant):
    @settings(phases=[Phase.generate])
    @given(heads, periods, rates, st.sampled_from([1, 1, 1, F(1, 5), 3]), st.integers(0, 150))
    def holds(head, period, mu, bias, extra):
        a, nu = last_maximum(head), mu * bias
        N = a + extra
        p = verify.certify(spell(head, period), N, mu, mu_back=nu, digits=20, classes=range(a + 1)).frequencies
        for j in range(1, a + 1):
            rest = max(head[: j + 1]) - head[j] + abs(mu - nu) * j / N
            excess = mu * (N - j + 1) / N * p[j - 1].upper / p[j].lower - rest
            assert excess <= 0 or excess**2 <= constant**2 * mu * nu * j / N

    return holds


def test_inflow_bound_holds():
    inflow_property(2)()


def test_inflow_bound_fails_with_the_constant_1():
    with pytest.raises(AssertionError):
        inflow_property(1)()


@pytest.mark.parametrize(("a", "zero"), [(1, 1), (2, math.sqrt(3)), (3, math.sqrt(3 + math.sqrt(6)))])
def test_a_plateau_attains_the_largest_hermite_zero(a, zero):
    p = verify.certify("1," * (a + 1) + "0...", 10**14, "1/2", classes=[a - 1, a]).frequencies
    assert float(p[a - 1]) / float(p[a]) * 10**7 == pytest.approx(zero, rel=1e-5)


def test_no_constant_much_below_2_serves_every_plateau():
    a, N = 400, 10**12
    p = verify.certify("1," * (a + 1) + "0...", N, "1/2", digits=8, classes=[a - 1, a]).frequencies
    assert 1.95 < float(p[a - 1]) / float(p[a]) * math.sqrt(N / a) < 2


@given(heads, periods, rates, st.sampled_from([1, 1, F(1, 5), 3]), st.integers(0, 120))
def test_stated_bounds_hold_at_every_length(head, period, mu, bias, extra):
    N = last_maximum(head) + extra
    found = verify.conjecture(spell(head, period), mu, mu_back=mu * bias, digits=10, lengths=[N])
    verify.check(found)
    for bound in found.remark_3_4["bounds"]:
        assert bound["exponent"] >= F(1, 2)
        value = found.ladder[0]["frequencies"][bound["class"]].upper
        assert value**2 * N ** int(2 * bound["exponent"]) <= bound["constant"] ** 2


def observed_exponents(landscape, mu):
    found = verify.conjecture(landscape, mu, digits=8, lengths=[10**20, 10**22])
    near, far = (rung["frequencies"] for rung in found.ladder)
    return found, {i: math.log10(near[i].upper / far[i].upper) / 2 for i in near}


@settings(max_examples=150)
@given(heads, periods, st.sampled_from(["0.1", "0.45"]))
def test_stated_orders_are_the_observed_ones(head, period, mu):
    found, observed = observed_exponents(spell(head, period), mu)
    verify.check(found)
    for order in found.remark_3_4["orders"]:
        assert observed[order["class"]] == pytest.approx(float(order["exponent"]), abs=1e-3)


@pytest.mark.parametrize(
    ("landscape", "exponents"),
    [
        ("1,6/7,0,1,0...", [1.5, 1.5, 1]),  # distance 3
        ("1,10/11,0,0,0,1,0...", [3, 3, 3, 2, 1]),  # distance 5, and the later maximum wins at the second order
        ("0,0,1,1,1,0,1,1,0...", None),  # two runs with one eigenvalue
    ],
)
def test_a_resonance_has_half_integer_orders_and_only_the_last_is_claimed(landscape, exponents):
    found, observed = observed_exponents(landscape, "1/2")
    verify.check(found)
    (claimed,) = found.remark_3_4["orders"]
    assert observed[claimed["class"]] == pytest.approx(float(claimed["exponent"]), abs=1e-3)
    assert all(abs(2 * value - round(2 * value)) < 1e-3 for value in observed.values())
    if exponents:
        assert list(observed.values())[:-1] == pytest.approx(exponents, abs=1e-3)


@pytest.mark.parametrize(
    ("landscape", "scaled"),
    [("1,2,0...", 3 / 8), ("1,0,1,0...", (3 + math.sqrt(6) - 3) / 2 * 0.5), ("1,0.99,0,0,1,0...", (100 - 5) / 2 * 0.5)],
)
def test_the_leading_coefficient_before_the_peak(landscape, scaled):
    found = verify.conjecture(landscape, "1/2", lengths=[10**15])
    assert float(found.ladder[0]["frequencies"][found.remark_3_4["peak"] - 1]) * 1e15 == pytest.approx(scaled, rel=1e-6)


def formula_at_peak(head, period, mu):
    gaps = [1 - float(r) for r in head[last_maximum(head) + 1 :] + period * 400]
    weights = [1.0]
    for gap in gaps:
        weights.append(weights[-1] * float(mu) / gap)
    return 1 / sum(weights)


@pytest.mark.parametrize("head", [[1, 1], [1, F(9, 10)], [0, 0, 1]])
def test_the_formulas_hold_at_the_threshold_where_the_peak_outruns_the_tail(head):
    period = [0, 0, F(9, 10)]
    found = verify.conjecture(spell(head, period), "2/5", digits=8, lengths=[10**12])
    assert found.lemma_3_10["reason"] == "held-at-threshold"
    value = float(found.ladder[0]["frequencies"][last_maximum(head)])
    assert value == pytest.approx(formula_at_peak(head, period, F(2, 5)), rel=1e-5)


def test_a_steep_peak_is_empty_at_the_threshold_and_gets_no_verdict():
    found = verify.conjecture("1,-9,(0,0,9/10)...", "2/5", digits=8, lengths=[1000])
    assert found.lemma_3_10["verdict"] == "undecided"
    assert found.ladder[0]["frequencies"][0] < F(1, 10**100)


@settings(max_examples=30)
@given(heads, periods, rates, st.sampled_from([F(1, 5), 3]))
def test_unequal_rates_approach_the_stated_limit(head, period, mu, bias):
    lemma = verify.conjecture(spell(head, period), mu, mu_back=mu * bias, lengths=()).lemma_3_10
    assume(lemma["verdict"] != "proved" or 1 - mu - max(period) > F(1, 20))
    N, slack = (10**12, F(1, 10**4)) if lemma["verdict"] == "proved" else (3000, F(1, 20))
    found = verify.certify(spell(head, period), N, mu, mu_back=mu * bias, digits=8, classes=())
    stated = lemma["mean_fitness"]
    assert stated.lower - slack < found.mean_fitness.lower < stated.upper + slack
    assert stated.width <= max(period) - min(period)
