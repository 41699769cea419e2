"""The proving steps must be right however poor the precision, the window and the search are."""

from fractions import Fraction
from functools import partial

import pytest
from finite_oracles import Matrix, encloses, fitness_values, rates, whole_lists
from flint import arb, ctx
from hypothesis import given, settings
from hypothesis import strategies as st

import verify
from verify.finite.guess import fitting, survey
from verify.finite.proof.bracket import is_above, is_below
from verify.finite.proof.closures import END
from verify.finite.proof.closures.level import level_closure
from verify.finite.proof.closures.periodic import periodic_closure
from verify.finite.proof.closures.sweep import sweep_closure
from verify.finite.proof.distribution import enclose_distribution
from verify.finite.window import Window
from verify.model.rates import LEFT, RIGHT, SIDES
from verify.numerics.balls import ball
from verify.reading.models import read_model


def exactly(end):
    value = end.fmpq()
    return Fraction(int(value.p), int(value.q))


@settings(max_examples=150)
@given(whole_lists, rates, rates, st.integers(2, 70), st.integers(0, 70), st.data())
def test_verdicts_hold_at_any_precision_window_and_twist(r, mu, mu_back, precision, closeness, data):
    matrix, model = Matrix.kimura(r, mu, mu_back), read_model(r, None, mu, mu_back)
    first, twist, last = sorted(data.draw(st.integers(-3, model.N + 3)) for _ in range(3))
    first, twist, last = (min(max(i, 0), model.N) for i in (first, twist, last))
    closure = data.draw(st.sampled_from([level_closure, partial(sweep_closure, with_mass=True)]))
    value, p = matrix.equilibrium
    below, above = value - Fraction(1, 2**closeness), value + Fraction(1, 2**closeness)
    with ctx.workprec(precision):
        window = Window.of(model, first, last)
        assert not is_below(window, twist, ball(above))
        edges = {LEFT: first, RIGHT: last}
        closures = {s: closure(model, edges[s], s, ball(below)) if 0 <= edges[s] + s <= model.N else END for s in SIDES}
        if all(closures.values()):
            assert not is_above(window, twist, ball(below), {side: c.loss for side, c in closures.items()})
            distribution = enclose_distribution(model, window, twist, (ball(below), ball(above)), closures)
            for i in range(first, last + 1) if distribution else ():
                lower, upper = distribution.frequency(i)
                assert exactly(lower) <= p[i] <= exactly(upper)


def test_verdicts_are_reached_at_eight_bits():
    model = read_model([1, 0, 0], None, "1/2")  # λ = 0.6234...
    with ctx.workprec(8):
        window = Window.of(model, 0, 2)
        assert is_above(window, 0, arb("0.7"), dict.fromkeys(SIDES, END.loss))
        assert is_below(window, 0, arb("0.55"))


@given(
    st.lists(fitness_values, min_size=2, max_size=4),
    rates,
    st.none() | rates,
    st.integers(8, 40),
    st.fractions(-1, 2, max_denominator=50),
)
def test_the_periodic_closure_bounds_the_loss_and_the_mass(period, mu, mu_back, N, lead):
    mu_back = mu_back or mu
    r = [max(period) + mu + lead, *period * N][: N + 1]
    model = read_model(f"{r[0]},({','.join(map(str, period))})...", N, mu, mu_back)
    matrix = Matrix.kimura(r, mu, mu_back)
    value, p = matrix.equilibrium
    with ctx.workprec(100):
        closure = periodic_closure(model, 3, RIGHT, ball(value - Fraction(1, 10**20)))
        if closure is None:
            assert lead < (mu + mu_back) / N  # else even constant couplings of τ leave room
            return
        assert exactly(closure.loss.lower()) <= 1 - matrix.b[4] * p[4] / (matrix.f[3] * p[3])
        assert sum(p[4:]) <= exactly(closure.weight.upper()) * matrix.f[3] * p[3]


@given(whole_lists, rates, st.floats(allow_nan=False, allow_infinity=False), st.integers(-5, 20))
def test_a_spoiled_starting_guess_changes_nothing(r, mu, guess, twist):
    search, calls = fitting.approx_root, []

    def spoiled(window, good_guess, good_twist, *rest):
        calls.append(window)
        return search(window, *((arb(guess), twist) if len(calls) == 1 else (good_guess, good_twist)), *rest)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fitting, "approx_root", spoiled)
        certificate = verify.certify(r, mu=mu, classes=[0])
    verify.check(certificate)
    matrix = Matrix.kimura(r, mu)
    assert matrix.holds_eigenvalue(certificate.mean_fitness.lower, certificate.mean_fitness.upper)
    assert encloses(certificate.frequencies[0], matrix.equilibrium[1][0], 30)


def test_a_search_that_always_lies_proves_nothing(monkeypatch):
    search = fitting.approx_root

    def lying(*arguments):
        root = search(*arguments)
        return type(root)(root.value + arb("1e-20"), root.twist, root.regular)

    monkeypatch.setattr(fitting, "approx_root", lying)
    with pytest.raises(verify.Undecided):
        verify.certify("1,0,0", mu=1, classes=())


@pytest.mark.parametrize("site", [None, survey.Site(1500, 1600, arb(-7), 1599)])
def test_a_missing_or_wrong_survey_changes_nothing(monkeypatch, site):
    r = [Fraction(i * i % 101, 101) for i in range(2001)]
    expected = verify.certify(r, mu=1, classes=()).mean_fitness
    monkeypatch.setattr(survey, "approx_site", lambda *_: site)
    assert verify.certify(r, mu=1, classes=()).mean_fitness == expected


def test_the_callers_precision_is_left_alone():
    with ctx.workprec(17):
        verify.certify("single-peak", 30, 1)
        with pytest.raises(verify.Undecided):
            verify.certify("geometric:1/2", 10**12, 2)
        assert ctx.prec == 17
