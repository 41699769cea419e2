"""Formulas in i and unequal rates in `limit`, `converge` and `conjecture`, against oracles that share no code."""

import re
from contextlib import suppress
from fractions import Fraction as F

import mpmath
import numpy as np
import pytest
from asymptotic.support import levels, near, peaked, shares
from finite_oracles import Matrix, encloses, from_mpf, to_mpf
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import verify
from verify.asymptotic.ladder import claimed_rate
from verify.model.families import Periodic

few = settings(max_examples=settings.default.max_examples // 3)
ratios = st.sampled_from([F(1, 19), F(1, 3), F(4, 5), F(5, 4), F(3), F(10)])
# Each with its limit for even and for odd i.
FORMULAS = {
    "1/(1+i)": (0, 0),
    "exp(-i)": (0, 0),
    "1 if i<3 else 1/(i*i)": (0, 0),
    "0.9**i*(2+(-1)**i)": (0, 0),
    "i*exp(-i/3)": (0, 0),
    "exp(-(i-2.5)**2)": (0, 0),
    "(i*i+5*i)/(1+i*i)": (1, 1),
    "3/(1+(i-2)**2) + (-1)**i/2": (0.5, -0.5),
    "1 - 4/(1+i) if i != 1 else 2": (1, 1),
}


def values(text, count):
    code = compile(re.sub(r"[0-9.]+", lambda number: f"mpf('{number[0]}')", text), "", "eval")
    return [eval(code, {"mpf": mpmath.mpf, "exp": mpmath.exp, "i": mpmath.mpf(i)}) for i in range(count)]


def equilibrium(r, mu, mu_back):
    """λ_N and p in floats: LAPACK's eigenvalue, then the rows of (1) from each end towards the fittest class."""
    from scipy.linalg import eigvalsh_tridiagonal

    r, N = np.array(r, float), len(r) - 1
    f, b = float(mu) * (1 - np.arange(N + 1) / N), float(mu_back) * np.arange(N + 1) / N
    (value,) = eigvalsh_tridiagonal(r - f - b, np.sqrt(f[:-1] * b[1:]), select="i", select_range=(N, N))
    d, f, b = (value - r + f + b).tolist(), f.tolist(), b.tolist()
    peak, steps, ratio = N - int(np.argmax(r[::-1])), [1.0] * (N + 1), 0.0
    for j in range(N, peak, -1):
        steps[j] = ratio = f[j - 1] / (d[j] - (b[j + 1] * ratio if j < N else 0))
    for j in range(peak):
        ratio = b[j + 1] / (d[j] - (f[j - 1] * ratio if j else 0))
        steps[j + 1] = 1 / ratio
    logs = np.cumsum(np.log(np.abs(steps)))  # only of use while the population sits on its peak
    p = np.exp(logs - logs.max())
    return value, p / p.sum()


def test_the_harmonic_landscape():
    found = verify.limit("1/(1+i)", "1/2", digits=60, classes="0:3")
    assert (found.mean_fitness, found.threshold, found.phase) == (F(1, 2), 1, "localised")
    assert all(near(p, F(i + 1, 2 ** (i + 2)), F(1, 10**60)) for i, p in found.frequencies.items())
    assert verify.limit("1/(1+i)", 1).paper_formulas == "inapplicable"
    assert verify.limit("1/(1+i)", 1 + F(1, 10**200)).phase == "delocalised"


@pytest.mark.parametrize("last", [8, 9])
def test_a_periodic_formula_has_the_law_of_its_list(last):
    listed = verify.limit("alternating", "1.4", classes=range(last))
    found = verify.limit("2 if i == 0 else (1 + (-1)^i)/2", "1.4", classes=range(last))
    assert all(near(p, listed.frequencies[i].lower) for i, p in found.frequencies.items())


@few
@given(st.sampled_from(sorted(FORMULAS)), st.integers(1, 14), st.sampled_from([1, 3, 20]), st.sampled_from([2, 2, 4]))
def test_the_law_of_a_formula(text, share, digits, letters):
    with mpmath.workdps(70):
        r = values(text, 500)
        top = max(r)
        peak, threshold = (
            max(j for j in range(20) if r[j] == top),
            mpmath.sqrt(mpmath.fprod(top - c for c in FORMULAS[text])),
        )
        mu = F(int(50 * share * threshold), 1000)
        found = verify.limit(text, mu, alphabet=letters, digits=digits)
        assume(found.phase == "localised" or letters == 2)
        weights = [0] * peak + [mpmath.mpf(1)]
        for fitness in r[peak + 1 :]:
            weights.append(weights[-1] * to_mpf(mu) / (top - fitness))
        assert found.peak == peak and encloses(found.paper_threshold, from_mpf(threshold), digits)
        assert encloses(found.mean_fitness, from_mpf(top) - mu, digits)
        assert all(encloses(p, from_mpf(weights[i] / sum(weights)), digits) for i, p in found.frequencies.items())


@pytest.mark.parametrize(
    ("text", "mu", "mean", "threshold"),
    [
        ("i/(1+i)", "1/2", 1, 0),
        ("(i+1)/(3*i+6)", "1/2", F(1, 3), 0),
        ("exp(-i)", 2, 0, 1),
        ("2 + 1e-100*0.5^i", 1, 2, F(1, 10**100)),
        ("5 if i == 0 else 3*(-1)^i", "45/8", F(3, 4), 4),
    ],
)
def test_a_formula_above_its_threshold(text, mu, mean, threshold):
    found = verify.limit(text, mu)
    assert found.phase == "delocalised" and near(found.mean_fitness, mean) and near(found.threshold, threshold)
    assert set(found.frequencies.values()) == {0}


@pytest.mark.parametrize(
    ("text", "mu", "words"),
    [
        ("-i", "1/2", "not shown to stay bounded"),
        ("1 if i < 1e6 else 0", "1/2", "a condition or a sign"),
        ("1/(1+i)", "0.999999", "needs more classes"),
        ("exp(-i)*sqrt(2)^2/2", "1", "not told apart from the threshold"),
        ("sqrt(2)^2 if i == 0 else 2/i", "1/2", "classes 0 and 1 is not told apart"),
    ],
)
def test_what_is_not_decided_says_why(text, mu, words):
    with pytest.raises(verify.Undecided, match=words):
        verify.limit(text, mu)


def tail_mean_fitness(period, mu, mu_back):
    """The maximum over x of E(2√(μνx(1-x))) - μ(1-x) - νx, on a grid that closes in on the best point."""
    shift, first, last = np.roll(np.eye(len(period)), 1, 0), 0, np.pi / 2
    for _ in range(5):
        angles = np.linspace(first, last, 201)
        x = np.sin(angles) ** 2
        couplings = np.sqrt(float(mu * mu_back) * x * (1 - x))[:, None, None] * (shift + shift.T)
        heights = np.linalg.eigvalsh(np.diag(np.array(period, float)) + couplings)[:, -1]
        heights -= float(mu) * (1 - x) + float(mu_back) * x
        best = int(np.argmax(heights))
        first, last = angles[max(best - 1, 0)], angles[min(best + 1, 200)]
    return heights[best]


@few
@given(peaked(), shares, ratios)
def test_unequal_rates_on_a_periodic_tail(shape, share, ratio):
    mu, top, N = 3 * share, max(shape.head), 6000
    found = verify.limit(shape, mu, mu_back=mu * ratio, digits=12)
    own = tail_mean_fitness(shape.period, mu, mu * ratio)
    assert found.mean_fitness.width <= max(abs(found.mean_fitness.lower), F(1, 10**10)) / 10**12
    assert float(found.mean_fitness) == pytest.approx(max(float(top - mu), own), abs=1e-9)
    value, p = equilibrium([shape.at(j) for j in range(N + 1)], mu, mu * ratio)
    assert value == pytest.approx(float(found.mean_fitness), abs=0.2)
    if found.paper_formulas == "hold" and own < top - mu - 0.3 and mu < found.paper_threshold.lower - F(3, 10):
        assert p[int(found.peak) :][:3].sum() > 0.3 * sum(float(found.frequencies[found.peak + k]) for k in range(3))


@pytest.mark.parametrize(
    ("mu", "mu_back", "phase", "verdict"),
    [("0.2", "0.15", "localised", "hold"), ("0.38", "3", "localised", "hold"), ("0.3", "0.1", "delocalised", "fail")],
)
def test_the_phases_of_unequal_rates_show_at_a_long_sequence(mu, mu_back, phase, verdict):
    shape = Periodic((F(1),), (F(0), F(0), F(9, 10)))
    found = verify.limit(shape, mu, mu_back=mu_back, classes=[0])
    at_length = verify.certify(shape, 3000, mu, mu_back=mu_back, classes=[0], digits=4)
    assert (found.phase, found.paper_formulas) == (phase, verdict)
    assert float(found.mean_fitness) == pytest.approx(float(at_length.mean_fitness), abs=2e-3)
    assert float(found.frequencies[0]) == pytest.approx(float(at_length.frequencies[0]), abs=2e-2)


@few
@given(levels.filter(bool), shares, ratios)
def test_period_two_has_a_closed_form(c, share, ratio):
    mu, nu = 4 + share, (4 + share) * ratio
    found = verify.limit(Periodic((), (c, -c)), mu, mu_back=nu, classes=())
    with mpmath.workdps(70):
        inside = (mu - nu) ** 2 * (c * c + mu * nu) <= mu * nu * (mu + nu) ** 2
        value = to_mpf((mu + nu) / 2) * (mpmath.sqrt(to_mpf(1 + c * c / (mu * nu))) - 1)
        assert encloses(found.mean_fitness, from_mpf(value) if inside else abs(c) - min(mu, nu), 30)


@few
@given(shares, ratios)
def test_additive_and_central_peak_with_unequal_rates(share, ratio):
    mu, nu = 4 * share, 4 * share * ratio
    additive = verify.limit("additive", mu, mu_back=nu).mean_fitness
    assert Matrix.kimura([1 - F(j, 5) for j in range(6)], mu, nu).holds_eigenvalue(additive.lower, additive.upper)
    assert additive.width < additive.lower / 10**30
    central, N = verify.limit("central-peak", mu, mu_back=nu, classes="-2:2"), 4000
    assert (central.phase == "localised") == (abs(mu - nu) < 2) == (central.mean_fitness > 0)
    value, p = equilibrium([j == N // 2 for j in range(N + 1)], mu, nu)
    assert float(central.mean_fitness) == pytest.approx(value, abs=5e-3)
    if abs(mu - nu) < 1.7:
        assert [float(q) for q in central.frequencies.values()] == pytest.approx(p[N // 2 - 2 :][:5], abs=5e-3)


def assert_band_holds(band, fitness, mu, mu_back, N0):
    for N in (N0, N0 + 1, 4 * N0):
        value, p = equilibrium(fitness[: N + 1], mu, mu_back)
        rate = (value - float(band.limit)) * N ** float(band.order)
        pairs = [
            (band.mean_fitness, value),
            (claimed_rate(band), rate),
            *((q, p[i]) for i, q in band.frequencies.items()),
        ]
        assert all(bounds.lower - 1e-9 <= number <= bounds.upper + 1e-9 for bounds, number in pairs)


@few
@given(peaked(), shares, ratios, st.sampled_from([12, 60, 400]))
def test_a_band_with_unequal_rates(shape, share, ratio, N0):
    mu = (max(shape.head) - max(shape.period)) * share
    with suppress(verify.Undecided):
        band = verify.converge(shape, mu, N0, mu_back=mu * ratio)
        assert_band_holds(band, [shape.at(j) for j in range(4 * N0 + 1)], mu, mu * ratio, N0)
    far = verify.converge(shape, mu, 10**20, mu_back=mu * ratio)
    assert claimed_rate(far).width < 1e-6 and all(p.width < 1e-4 for p in far.frequencies.values())


@few
@given(st.sampled_from(sorted(FORMULAS)), st.integers(1, 6), st.sampled_from([1, 1, F(1, 3), 2]))
def test_a_band_on_a_formula(text, share, ratio):
    mu, N0 = F(share, 20), 150
    with suppress(verify.Undecided):
        band = verify.converge(text, mu, N0, mu_back=mu * ratio)
        assert_band_holds(band, values(text, 4 * N0 + 1), mu, mu * ratio, N0)
    far = verify.converge(text, mu, 10**12, mu_back=mu * ratio, classes="0:4")
    assert claimed_rate(far).width < 1e-3 and all(p.width < 1e-3 for p in far.frequencies.values())


@pytest.mark.parametrize("text", ["i*exp(-i/3)", "exp(-(i-2.5)**2)", "1 + exp(-(i-14)**2)", "1/(1+(i-1)**2*(i-5)**2)"])
def test_the_bounds_and_orders_of_remark_3_4_on_a_formula(text):
    found, first = verify.conjecture(text, "1/4", digits=6, lengths=()), values(text, 100)
    assert found.remark_3_4["verdict"] == found.lemma_3_10["verdict"] == "proved"
    laws = {N: equilibrium((first + first[-1:] * N)[: N + 1], 0.25, 0.25)[1] for N in (20, 8000, 32000)}
    for bound in found.remark_3_4["bounds"]:
        assert all(p[int(bound["class"])] * N ** float(bound["exponent"]) <= bound["constant"] for N, p in laws.items())
    assert len(found.remark_3_4["orders"]) == found.remark_3_4["peak"]
    for order in found.remark_3_4["orders"]:
        i = int(order["class"])
        assert np.log2(laws[8000][i] / laws[32000][i]) / 2 == pytest.approx(order["exponent"], abs=0.1)


def test_an_alphabet_is_a_backward_rate_on_every_command(ckverify):
    for command in ("certify -N 20", "limit", "converge --from-N 100", "conjecture --lengths none"):
        request = [*command.split(), "single-peak", "--mu", "0.3"]
        status, printed, _ = ckverify(*request, "--alphabet", "4")
        assert (status, printed) == ckverify(*request, "--mu-back", "0.1")[:2]
        assert status == 0 and "mu_back = 0.1" in printed
        assert ckverify(*request, "--alphabet", "2", "--json") == ckverify(*request, "--json")
        for wrong in (["--alphabet", "1"], ["--alphabet", "2.5"], ["--alphabet", "4", "--mu-back", "0.1"]):
            assert ckverify(*request, *wrong)[0] == 2
    assert verify.limit("single-peak", "0.3", mu_back="0.1").mean_fitness == F(7, 10)
