"""The methods whose cost does not grow with N, against closed forms and against the elimination of every class."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
from finite_oracles import Matrix, encloses, from_mpf, to_mpf
from flint import ctx
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.linalg import eigh_tridiagonal

import verify
from verify.finite import strategies
from verify.finite.certify import pose
from verify.finite.strategies import background, folding, wells, windows
from verify.finite.window import Window
from verify.reading.models import read_model

SWEEP = [strategies.Strategy(lambda _: 1, windows.after_survey), strategies.Strategy(lambda _: 1, windows.whole_chain)]


def by_sweep(landscape, N, mu, mu_back=None, digits=20, classes=(), summaries=False):
    """The claim that the oldest method proves."""
    return strategies.solve(pose(read_model(landscape, N, mu, mu_back), digits, list(classes), summaries), SWEEP).claim


def assert_agree(ours, theirs, digits):
    assert ours.keys() == theirs.keys()
    pairs = [(ours[name], theirs[name]) for name in ours if name != "frequencies"]
    for one, other in [*pairs, *zip(ours["frequencies"], theirs["frequencies"], strict=True)]:
        a, b = verify.Interval.from_json(one), verify.Interval.from_json(other)
        assert a.lower <= b.upper and b.lower <= a.upper
        assert a.width <= abs(b.upper) / 10**digits or 0 in b


def real(value):
    with mpmath.workdps(80):
        return from_mpf(value())


@pytest.mark.parametrize("N", ["3e9", "1e12", "1e100"])
def test_closed_forms(N):
    for landscape, mu, value in [
        ("alternating", 2, real(lambda: (mpmath.sqrt(17) - 3) / 2)),
        ("additive", 1, real(lambda: (mpmath.sqrt(5) - 1) / 2)),
        ("2,0,1...", 2, Fraction(1)),
    ]:
        assert encloses(verify.certify(landscape, N, mu).mean_fitness, value, 30)


@pytest.mark.parametrize(
    ("landscape", "mu", "N", "value"),
    [
        ("exp(-8*x**2)", 1, "1e8", "0.549462843220313617833810969167835769"),
        ("exp(-8*x**2)", 1, "1e12", "0.549462847935313520409484248632476631"),
        ("exp(-8*x**2)", 1, "1e100", "0.549462847935785067563462785616065174"),
        ("1,(0,0,9/10)...", "0.43", "1e12", "0.585491539223199093857125995834820859"),
    ],
)
def test_reference_values(landscape, mu, N, value):
    mean = verify.certify(landscape, N, mu, digits=40).mean_fitness
    assert abs(mean.lower - Fraction(value)) < 1e-36 and mean.width < 1e-40


def test_the_single_peak_far_above_its_threshold():
    """To first order in 2^-N, λ_N = 2^-N·μ/(μ - 1)·(1 + O(1/N)), and the law is binomial."""
    N = 10**12
    certificate = verify.certify("single-peak", N, 2, classes=[N // 2, N // 2 + 1], summaries=True)
    with mpmath.workdps(70):
        assert abs(mpmath.mpf(certificate.claim["mean_fitness"]["lower"]) * mpmath.mpf(2) ** N - 2) < 1e-11
        for i, frequency in certificate.frequencies.items():
            assert encloses(frequency, from_mpf(mpmath.binomial(N, i) / mpmath.mpf(2) ** N), 30)
    assert encloses(certificate.mean_distance, N // 2, 30) and encloses(certificate.distance_variance, N // 4, 30)


@pytest.mark.parametrize("mu", ["0.999", "1", "1.0000000003", "1.0000000003333333335", "1.00000000034", "1.001"])
def test_every_point_across_the_threshold_is_decided(mu):
    ends = verify.certify("single-peak", "3e9", mu).claim["mean_fitness"]
    with mpmath.workdps(50):
        assert 0 < mpmath.mpf(ends["upper"]) / mpmath.mpf(ends["lower"]) - 1 < 1e-30


@pytest.mark.parametrize("mu", ["0.399999", "0.4", "0.4000000000001", "0.400001"])
def test_a_periodic_tail_at_its_threshold(mu):
    assert abs(verify.certify("1,(0,0,9/10)...", "1e12", mu).mean_fitness.lower - Fraction(3, 5)) < 2e-6


small = st.fractions(-2, 2, max_denominator=6)
rates = st.sampled_from([Fraction(1, 2), Fraction(1), Fraction(3, 2), Fraction(4)])


@settings(max_examples=25)
@given(st.lists(small, min_size=1, max_size=3), small, st.sampled_from([1, 1, 1, -1, 30, 300]), rates, st.booleans())
def test_a_constant_tail_agrees_with_the_sweep(head, level, beyond, mu_back, with_mass):
    """`beyond` counts thousandths of the threshold, and a head below the level puts λ_N below it too."""
    landscape = ",".join(map(str, [*head, level])) + "..."
    mu = max(max(head) - level, Fraction(1, 3)) * (1 + Fraction(beyond, 1000) * 20)
    options = {"digits": 20, "classes": [0, 5, 600, 1001] * with_mass, "summaries": with_mass}
    assume(any(r != level for r in head))
    certificate = verify.certify(landscape, 1001, mu, mu_back=mu_back, **options)
    assert_agree(certificate.claim, by_sweep(landscape, 1001, mu, mu_back, **options), 20)


@pytest.mark.parametrize("head", [[1], [1, -1], [0, 0, 1], [-3]])
def test_the_binomial_closure_against_determinants(head, monkeypatch):
    monkeypatch.setattr(background, "SHORT", 10)
    landscape, matrix = ",".join(map(str, head)) + ",0...", Matrix.kimura([*head, *[0] * (121 - len(head))], 3, 2)
    certificate = verify.certify(landscape, 120, 3, mu_back=2, digits=8, classes=[1, 70, 120], summaries=True)
    assert certificate.witness["right"] == {"closure": "binomial"}
    value, p = matrix.equilibrium
    assert encloses(certificate.mean_fitness, value, 8)
    assert all(encloses(frequency, p[i], 8) for i, frequency in certificate.frequencies.items())
    assert all(encloses(getattr(certificate, name), summary, 8) for name, summary in matrix.summaries.items())


SMOOTH = [
    "exp(-{k}*x^2)",
    "(1 - 2*x)^2 + {k}e-7*x",  # rival wells, of which either may be the higher
    "(1 - 2*x)^2 - {k}e-30*x",
    "sqrt(1 + {k}*x)*log(2 - x)",
    "max(0, 1 - {k}*x) + 2^x/3",
    "1/(1 + {k}*(x - 0.3)^2) + (0.3 if i == 0 else 0)",
    "1.{k} if i == 30000 else 1 - x",  # a spike outside the window, which may hold the population
]
formulas = st.builds(lambda text, k: text.format(k=k), st.sampled_from(SMOOTH), st.integers(1, 9))
tails = st.builds(
    lambda head, period: f"{head},({','.join(map(str, period))})...", small, st.lists(small, min_size=2, max_size=4)
)


@settings(max_examples=20)
@given(formulas | tails, rates, st.sampled_from([None, None, Fraction(2, 3)]))
def test_a_well_agrees_with_the_sweep(landscape, mu, mu_back):
    problem = pose(read_model(landscape, 40_000, mu, mu_back), 12, [])
    assume(wells.cost(problem))
    try:
        proof = strategies.solve(problem, [strategies.Strategy(wells.cost, wells.by_polynomial)])
    except verify.Undecided:
        assume(False)
    model = problem.model.to_json()
    verify.check({"format": 1, "kind": "equilibrium", "model": model, "claim": proof.claim, "witness": proof.witness})
    assert_agree(proof.claim, by_sweep(landscape, 40_000, mu, mu_back, 12), 12)


@pytest.mark.parametrize("mu", ["0.3999", "0.40001", "0.4001"])
def test_a_periodic_tail_near_its_threshold_against_lapack(mu):
    N, i = 60_000, np.arange(60_000)
    diagonal, coupling = np.append(1, np.resize([0, 0, 0.9], N)) - float(mu), float(mu) * np.sqrt((N - i) * (i + 1)) / N
    (top,) = eigh_tridiagonal(diagonal, coupling, eigvals_only=True, select="i", select_range=(N, N))
    assert abs(float(verify.certify("1,(0,0,9/10)...", N, mu, classes=()).mean_fitness) - top) < 1e-14


@pytest.mark.parametrize("spike", ["0", "1e11", "276393202250", "9e11"])
def test_a_narrow_spike_is_not_missed(spike):
    """The third is at the centre of the additive landscape's well."""
    assert verify.certify(f"9 if i == {spike} else 1 - x", "1e12", 1).mean_fitness > 7.9


@pytest.mark.parametrize("N", [40, 41])
@pytest.mark.parametrize(
    ("landscape", "r"),
    [
        ("(1 - 2*x)^2", lambda i, N: (1 - Fraction(2 * i, N)) ** 2),
        ("1 if i == 2 or N - i == 2 else 0", lambda i, N: 2 in (i, N - i)),
        (None, lambda i, N: i * (N - i) % 5),
    ],
)
def test_a_folded_chain_against_determinants(landscape, r, N, monkeypatch):
    monkeypatch.setattr(folding, "SHORT", 10)
    matrix = Matrix.kimura([r(i, N) for i in range(N + 1)], "1/4")
    certificate = verify.certify(landscape or matrix.r, N, "1/4", classes=range(N + 1), summaries=True)
    assert certificate.witness["folded"]
    value, p = matrix.equilibrium
    assert encloses(certificate.mean_fitness, value, 30)
    assert all(encloses(certificate.frequencies[i], p[i], 30) for i in range(N + 1))
    assert all(encloses(getattr(certificate, name), summary, 30) for name, summary in matrix.summaries.items())


def test_twin_peaks_are_cheap():
    certificate = verify.certify("(1-2*x)^2/2", "1e4", "1/2", summaries=True, digits=10)
    assert encloses(certificate.mean_distance, 5000, 10) and int(certificate.witness["digits"]) < 50


def test_cancellation_within_a_formula():
    mean = verify.certify("(exp(x*1e-40)-1)*1e40", 4, "1/2", digits=3, classes=()).mean_fitness
    assert encloses(mean, real(lambda: mpmath.sqrt(to_mpf(Fraction(1, 2)))), 3)


@pytest.mark.parametrize(
    ("landscape", "N", "options"),
    [
        ("exp(-i)", "1e9", {"mu": 2}),
        ("geometric:1/2", "1e9", {"mu": 2}),
        ("single-peak", "1e100", {"mu": 2}),
        ("additive", "1e12", {"mu": 1, "classes": [0]}),
        ("geometric:1/2", "1e30", {"mu": 1, "summaries": True}),
    ],
)
def test_what_no_strategy_serves_is_undecided_without_long_work(landscape, N, options, monkeypatch):
    of = Window.of

    def short(model, first, last):
        assert last - first < 50_000
        return of(model, first, last)

    monkeypatch.setattr(Window, "of", short)
    with pytest.raises(verify.Undecided, match="limit of 2,000,001"):
        verify.certify(landscape, N, **options)


@pytest.mark.parametrize(
    ("landscape", "helps"), [("geometric:1/2", True), ("exp(-i)", True), ("exp(-i) + exp(-N)", False)]
)
def test_a_hint_leads_somewhere(landscape, helps):
    with pytest.raises(verify.Undecided) as refusal:
        verify.certify(landscape, "1e9", 2)
    assert ("`limit`" in str(refusal.value)) == helps
    assert not helps or 0 in verify.limit(landscape, 2).mean_fitness


def test_too_many_digits_are_refused_before_any_is_computed(monkeypatch):
    of, precisions = Window.of, []
    monkeypatch.setattr(Window, "of", lambda *arguments: precisions.append(ctx.prec) or of(*arguments))
    with pytest.raises(verify.Undecided, match="fewer digits"):
        verify.certify("single-peak", 1000, 2, digits=50_000)
    assert max(precisions) < 5_000
