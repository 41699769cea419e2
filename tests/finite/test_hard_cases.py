from fractions import Fraction
from math import comb

import mpmath
import numpy as np
import pytest
from finite_oracles import Matrix, encloses, from_mpf
from flint import arb, ctx
from scipy.linalg import eigh_tridiagonal

import verify
from verify.finite.guess import newton
from verify.finite.window import Window
from verify.reading.models import read_model


def proved(*arguments, **options):
    certificate = verify.certify(*arguments, **options)
    verify.check(certificate)
    return certificate


JUST = Fraction(1, 10**30)


@pytest.mark.parametrize(
    ("r", "mu"),
    [
        ([1, 0], 1),
        ([1, -10], "0.1"),
        ([1] + [0] * 59 + [1], "1/2"),
        ([1] + [0] * 45 + ["0.9"] * 10 + [0] * 5, "1/20"),
        ([1] + [0] * 45 + ["0.9"] * 10 + [0] * 5, "1/2"),
        *(([1] + [0] * 40, mu) for mu in ("1e-30", "1e30", 1 - JUST, 1, 1 + JUST)),
        *(([r] + [0] * 20, mu) for r in ("1e-160", "1e160") for mu in (1, r)),
    ],
)
def test_against_the_exact_minors(r, mu):
    certificate = proved(r, mu=mu, classes=[0, len(r) - 1])
    enclosure = certificate.mean_fitness
    assert Matrix.kimura(r, mu).holds_eigenvalue(enclosure.lower, enclosure.upper)
    assert enclosure.width <= enclosure.lower / 10**30
    assert all(0 < p.width <= p.lower / 10**30 for p in certificate.frequencies.values())


def test_two_equal_distant_peaks_share_the_population():
    certificate = proved([1] + [0] * 599 + [1], mu="1/2", classes=[0, 600])
    # λ = p_0 + p_N, and the two are equal by symmetry.
    assert encloses(certificate.frequencies[0], proved("single-peak", 600, "1/2", digits=70).mean_fitness.lower / 2, 30)
    assert certificate.frequencies[0] == certificate.frequencies[600]


def test_twin_peaks_too_far_apart_still_get_their_eigenvalue():
    r = [1] + [0] * 10_000 + ["1e-9"] + [0] * 9_998 + [1]  # not quite symmetric, or the chain would be folded
    with pytest.raises(verify.Undecided, match=r"too close.*limit of [\d,]+ extra digits"):
        verify.certify(r, mu="1/2", classes=[0])
    assert proved(r, mu="1/2", classes=()).mean_fitness == proved("single-peak", 20_000, "1/2").mean_fitness


@pytest.mark.parametrize("level", ["0", "1/3", "-7"])
def test_a_flat_landscape(level):
    small, huge = proved(f"{level}...", 100, 1), proved(f"{level}...", 10**12, 1)
    for certificate in (small, huge, proved(f"{level} + 0*x", 10**6 if level != "1/3" else 1500, 1)):
        assert encloses(certificate.mean_fitness, Fraction(level), 30)
    assert encloses(small.frequencies[7], Fraction(comb(100, 7), 2**100), 30)


@pytest.mark.parametrize(("landscape", "N", "mu"), [("1/2,-1", 1, 1), ("1/3 - x", 200, "2/3")])
def test_an_eigenvalue_of_exactly_zero(landscape, N, mu):
    certificate = proved(landscape, N, mu)
    assert 0 in certificate.mean_fitness
    assert certificate.mean_fitness.width < Fraction(1, 10**300)
    assert certificate.frequencies[0].width < certificate.frequencies[0].lower / 10**30


def test_an_eigenvalue_hidden_by_cancellation():
    r = [Fraction(1, 2) + Fraction(1, 10**500), -1]
    enclosure = proved(r, mu=1).mean_fitness
    assert Matrix.kimura(r, 1).holds_eigenvalue(enclosure.lower, enclosure.upper)
    assert 0 < enclosure.width <= enclosure.lower / 10**30


@pytest.mark.parametrize("mu", [1 - JUST, 1, 1 + JUST])
def test_at_the_threshold_with_a_huge_N(mu):
    certificate = proved("single-peak", 10**12, mu)
    # To first order λ = p_0 = 1/N here.
    assert abs(certificate.mean_fitness.lower * 10**12 - 1) < Fraction(1, 10**11)
    assert encloses(certificate.frequencies[0], proved("single-peak", 10**12, mu, digits=70).mean_fitness.lower, 30)


def test_ten_thousand_digits():
    certificate = proved("additive", 6, 1, digits=10_000, classes=[0])
    with mpmath.workdps(10_100):
        assert encloses(certificate.mean_fitness, from_mpf((mpmath.sqrt(5) - 1) / 2), 10_000)
        assert encloses(certificate.frequencies[0], from_mpf((2 / (mpmath.sqrt(5) + 1)) ** 6), 10_000)


@pytest.mark.parametrize(
    ("landscape", "mu", "limit", "closure"),
    [("central-peak", "3/4", "1/2", "level"), ("alternating", "1.3", "0.7", "periodic"), ("2,1...", 2, 1, "level")],
)
def test_the_window_does_not_grow_with_N(landscape, mu, limit, closure):
    certificate = proved(landscape, "10^100", mu)
    assert encloses(certificate.mean_fitness, Fraction(limit), 30)
    assert certificate.witness["right"]["closure"] == closure
    assert int(certificate.witness["window"]["last"]) - int(certificate.witness["window"]["first"]) < 2_000


@pytest.mark.parametrize("mu_back", ["1/2", 50])
def test_a_periodic_tail_with_unequal_rates(mu_back):
    huge, small = (proved("alternating", N, "1.2", mu_back=mu_back, digits=8) for N in ("10^100", 3_000))
    assert huge.witness["right"]["closure"] == "periodic"
    # Backward mutation vanishes at a fixed class, so Lemma 3.10 gives r_0 - μ and p_0 = (1 - μ²/2)/(1 + μ/2).
    assert encloses(huge.mean_fitness, Fraction(4, 5), 8)
    assert encloses(huge.frequencies[0], Fraction(7, 40), 8)
    whole = proved([2] + [0, 1] * 1_500, mu="1.2", mu_back=mu_back, digits=40, classes=[0, 3_000])
    assert encloses(small.frequencies[0], whole.frequencies[0].lower, 8)


def test_default_classes_come_where_the_window_reaches_them():
    named, written = (
        proved(landscape, 10**12, "1/2", digits=200) for landscape in ("single-peak", "1 if i < 1 else 0")
    )
    assert written.frequencies == named.frequencies != {}
    assert proved("exp(-8*x**2)", 10**5, 1).frequencies == {}
    # Here a short window proves the mean fitness, and the mass lies half the chain away.
    assert proved("2 if i == 0 else 1", 10**6, 2).frequencies == {}


def test_the_search_does_not_chase_a_root_of_exactly_zero(monkeypatch):
    steps, step = [], newton._newton_step
    monkeypatch.setattr(newton, "_newton_step", lambda *arguments: steps.append(1) or step(*arguments))
    assert encloses(proved("x - x", 1_500, 1, classes=()).mean_fitness, Fraction(0), 30)
    assert len(steps) < 100


def test_the_search_finds_a_small_root_behind_a_first_step_to_nearly_zero():
    N = 10**12
    with ctx.workprec(200):
        root = newton.approx_root(Window.of(read_model("additive", N, 1, None), 0, 64), None, None, 30, arb(0)).value
    couplings = np.sqrt(np.arange(1, 65) / N)
    assert float(root) == pytest.approx(eigh_tridiagonal(np.zeros(65), couplings, eigvals_only=True)[-1], rel=1e-4)


@pytest.mark.parametrize(
    ("landscape", "N", "options"),
    [
        ("1 - abs(x - 0.3)", "1e30", {"mu": 1}),
        ("additive", "1e50", {"mu": "0.01", "digits": 1, "summaries": True}),
        ("sqrt(x)", "1e50", {"mu": "1e-9"}),
    ],
)
def test_a_hopeless_formula_is_seen_before_a_long_window_is_built(landscape, N, options, monkeypatch):
    widths, window = [], Window.of
    monkeypatch.setattr(Window, "of", lambda model, a, b: widths.append(b - a) or window(model, a, b))
    with pytest.raises(verify.Undecided, match="limit of 2,000,001"):
        verify.certify(landscape, N, **options)
    assert max(widths) < 10_000


@pytest.mark.parametrize(
    ("landscape", "mu", "classes"),
    [("geometric:1/2", 2, None), ("alternating", "1.5", [0]), ("central-peak", 1, "0:10")],
)
def test_too_large_is_undecided_and_names_the_limit(landscape, mu, classes):
    with pytest.raises(verify.Undecided, match="limit of 2,000,001"):
        verify.certify(landscape, 10**12, mu, classes=classes)


def test_a_long_list_needs_only_a_short_window():
    r = np.random.default_rng(7).random(30_001)
    swept, whole = proved(r, mu=1), proved(r, mu=1, classes=[0, 30_000])
    assert swept.witness["left"] == swept.witness["right"] == {"closure": "sweep"}
    assert swept.mean_fitness == whole.mean_fitness
    assert swept.mean_fitness.width < Fraction(1, 10**30)


@pytest.mark.parametrize("formula", ["(1 - 2*x)**2", "exp(-8*x**2)", "(1 - 2*x)**2 + x/10^9", "max(1 - 9*x, 0.7*x^3)"])
def test_dominance_agrees_with_the_full_sweep(formula):
    N = 10**4
    dominated = proved(formula, N, 1, classes=())
    assert "dominance" in (dominated.witness["left"]["closure"], dominated.witness["right"]["closure"])
    forward = [Fraction(N - i, N) for i in range(N + 1)]
    swept = proved(formula, N, forward=forward, backward=forward[::-1], classes=())
    assert "dominance" not in str(swept.witness)
    assert dominated.mean_fitness == swept.mean_fitness
    assert dominated.mean_fitness.width < Fraction(1, 10**30)


def test_a_spike_that_samples_would_miss():
    certificate = proved("1 if i == 12345 else 0", 10**12, "1/2")
    # N·(λ - 1/2) tends to μ²·(2a + 1).
    assert abs((certificate.mean_fitness.lower - Fraction(1, 2)) * 10**12 - Fraction(24691, 4)) < Fraction(1, 100)


def test_a_narrow_hill_among_classes_that_floats_cannot_tell_apart():
    far, near = (proved("1 - abs(i - N/2)/10", N, 1, digits=10).mean_fitness for N in (10**30, 10**100))
    hill = 1 - np.abs(np.arange(-200, 201)) / 10 - 1
    assert float(far) == pytest.approx(eigh_tridiagonal(hill, np.full(400, 0.5), eigvals_only=True)[-1], rel=1e-10)
    assert far == near


def test_the_variance_far_from_class_0():
    """At μ = 3/4 the law tends to 2^-1·3^-|n| about the centre, whose variance is 3/2."""
    certificate = proved("central-peak", 10**100, "3/4", summaries=True)
    assert encloses(certificate.distance_variance, Fraction(3, 2), 30)
    assert int(certificate.witness["window"]["last"]) - int(certificate.witness["window"]["first"]) < 4_000


def symmetric(diagonal, coupling):
    """Per-class rates whose matrix is the symmetric tridiagonal one."""
    forward, backward = [*coupling, 0], [0, *coupling]
    r = [d + f + b for d, f, b in zip(diagonal, forward, backward, strict=True)]
    enclosure = proved(r, forward=forward, backward=backward, classes=()).mean_fitness
    floats = [np.array(column, dtype=float) for column in (diagonal, coupling)]
    assert float(enclosure) == pytest.approx(eigh_tridiagonal(*floats, eigvals_only=True)[-1], rel=1e-12)
    assert enclosure.width <= enclosure.lower / 10**30
    with mpmath.workdps(80):
        for end, is_above in ((enclosure.lower, False), (enclosure.upper, True)):
            pivot, positive = mpmath.mpf(1), True
            for d, c in zip(diagonal, backward, strict=True):
                pivot = mpmath.mpmathify(end - d) - mpmath.mpmathify(Fraction(c) ** 2) / pivot
                positive = positive and pivot > 0
            assert positive == is_above


@pytest.mark.parametrize("exponent", [-14, -8, -4, 0, 4, 8, 12])
def test_glued_wilkinson_matrices(exponent):
    symmetric([abs(i - 10) for i in range(21)] * 100, (([1] * 20 + [Fraction(10) ** exponent]) * 100)[:-1])


@pytest.mark.parametrize("direction", [1, -1])
def test_entries_graded_over_26_decades(direction):
    sizes = [Fraction(10) ** (i // 2 - 13) * (1 + 2 * (i % 2)) for i in range(53)][::direction]
    symmetric(sizes, [size / 2 for size in sizes[1:]])
