"""Both evaluators of formulas, the prover's and the checker's, against mpmath."""

import contextlib
from fractions import Fraction

import mpmath
import pytest
from finite_oracles import encloses, from_mpf
from flint import ctx
from hypothesis import given, settings
from hypothesis import strategies as st

import verify
from verify.checker.arithmetic import Arithmetic
from verify.checker.landscapes import read_landscape as checker_landscape
from verify.numerics.evaluation import balls_of_classes, span_of_classes
from verify.reading.models import read_landscape

N = 12
# Each shape is a spelling and its meaning. All are defined everywhere.
SHAPES = [
    ("({}) + ({})", lambda a, b: a + b),
    ("({}) - ({})", lambda a, b: a - b),
    ("({})*({})", lambda a, b: a * b),
    ("({})/(-1 - ({})^2)", lambda a, b: a / (-1 - b * b)),
    ("-({})**3 + abs({})", lambda a, b: -(a**3) + abs(b)),
    ("min({}, {})", min),
    ("max({}, {}, 0.1)", lambda a, b: max(a, b, mpmath.mpf("0.1"))),
    ("sqrt(abs({}))*exp(-abs({}))", lambda a, b: mpmath.sqrt(abs(a)) * mpmath.exp(-abs(b))),
    ("log(2 + abs({}))**min(1, abs({}))", lambda a, b: mpmath.log(2 + abs(a)) ** min(1, abs(b))),
    ("(1 + ({})^2)**-2 + abs({})^1.5", lambda a, b: (1 + a * a) ** -2 + abs(b) ** 1.5),
]
LEAVES = [
    ("x", lambda i: mpmath.mpf(i) / N),
    ("i - N/2", lambda i: mpmath.mpf(i - 6)),
    ("-2/7", lambda i: mpmath.mpf(-2) / 7),
    ("x <= 1/3", lambda i: mpmath.mpf(i <= 4)),
    ("1/(x - 1/3) if x != 1/3 else 5", lambda i: mpmath.mpf(N) / (i - 4) if i != 4 else mpmath.mpf(5)),
    ("not 2 < i <= 7 or i == 4 and x > 0", lambda i: mpmath.mpf(not 2 < i <= 7 or i == 4)),
    ("(-1)**i", lambda i: mpmath.mpf((-1) ** i)),
]


def combine(shape, a, b):
    return shape[0].format(a[0], b[0]), lambda i: shape[1](a[1](i), b[1](i))


formulas = st.recursive(
    st.sampled_from(LEAVES), lambda f: st.builds(combine, st.sampled_from(SHAPES), f, f), max_leaves=5
)


def exactly(end):
    return Fraction(int(end.fmpq().p), int(end.fmpq().q))


@settings(max_examples=150)
@given(formulas, st.integers(0, N), st.integers(0, N))
def test_values_and_spans_hold_the_true_values(formula, a, b):
    landscape, (first, last) = read_landscape(f"0 + ({formula[0]})"), sorted([a, b])
    assert read_landscape(str(landscape)) == landscape
    with mpmath.workdps(120):
        truth = [from_mpf(formula[1](i)) for i in range(N + 1)]
    theirs, arithmetic = checker_landscape(landscape.to_json()), Arithmetic(40)
    with ctx.workprec(130):
        found = [[(exactly(v.lower()), exactly(v.upper())) for v in balls_of_classes(landscape.tree, 0, N, N)]]
        span = span_of_classes(landscape.tree, first, last, N)
    found.append(
        [(Fraction(lo), Fraction(hi)) for lo, hi in zip(*theirs.values(range(N + 1), N, arithmetic), strict=True)]
    )
    spans = [tuple(map(exactly, span))] if span else []
    with contextlib.suppress(ArithmeticError):
        spans.append(tuple(map(Fraction, theirs.span(first, last, N, arithmetic))))
    for i, value in enumerate(truth):
        error = (1 + abs(value)) / 10**55
        for lower, upper in (column[i] for column in found):
            assert lower - error <= value <= upper + error
            assert upper - lower <= (1 + abs(value)) / 10**15
        assert all(lower - error <= value <= upper + error for lower, upper in spans if first <= i <= last)


@pytest.mark.parametrize(
    ("formula", "N", "reason"),
    [
        ("1/(i - 777)", 10**8, "class 777: it divides by zero"),
        ("0*(1/(x - 1/3))", 30, "class 10: it divides by zero"),
        ("(1/(x - 1/3))**0", 30, "class 10: it divides by zero"),
        ("sqrt(1 - 3*x)", 300, "class 101: it takes the square root"),
        ("log(x)", 10, "class 0: it takes the logarithm"),
        ("9**9**9", 10, "too large"),
        ("9**9**9**9", 10**9, "too large"),
    ],
)
def test_a_formula_without_a_value_names_the_class(formula, N, reason):
    with pytest.raises(verify.InputError, match=reason):
        verify.certify(formula, N, 1)


def test_the_load_of_a_formula():
    certificate = verify.certify("4*x*(1 - x)", 1001, 1, digits=60, classes=(), summaries=True)
    verify.check(certificate)
    assert encloses(
        certificate.mutation_load.rounded(22), 1 - Fraction(1, 1001**2) - certificate.mean_fitness.lower, 20
    )


@pytest.mark.parametrize(
    ("formula", "mu", "r", "start"),
    [
        ("1 - 2*i/N", "1/2", lambda x: 1 - 2 * x, 0.05),
        ("(1 - 2*x)**2", 1, lambda x: (1 - 2 * x) ** 2, 0.07),
        ("exp(-8*x**2)", 1, lambda x: mpmath.exp(-8 * x**2), 0.13),
        ("2**x*log(2 + x)/sqrt(1 + x)", 3, lambda x: 2**x * mpmath.log(2 + x) / mpmath.sqrt(1 + x), 0.6),
        ("max(0, 1 - 4*abs(x))", "1/2", lambda x: 1 - 4 * x, 0.015),
        ("0 if i > N/3 else 1 - 3*x", "1/5", lambda x: 1 - 3 * x, 0.004),
        (
            "3*x if not x > 1/3 else 1 if 1/3 < x < 0.4 else exp(x - 0.4)",
            1,
            lambda x: mpmath.exp(x - mpmath.mpf("0.4")),
            0.8,
        ),
    ],
)
def test_the_maximum_principle(formula, mu, r, start):
    certificate = verify.limit(formula, mu=mu)
    verify.check(certificate)
    with mpmath.workdps(120):

        def height(x):
            return r(x) - mpmath.mpmathify(Fraction(mu)) * (1 - 2 * mpmath.sqrt(x * (1 - x)))

        top = mpmath.findroot(lambda x: mpmath.diff(height, x), (start, start * 1.01))
        assert encloses(certificate.mean_fitness, from_mpf(height(top)), 30)
    assert abs(float(verify.certify(formula, 10**5, mu).mean_fitness) - float(certificate.mean_fitness)) < 1e-4

    document = certificate.to_json()
    lower, upper = certificate.mean_fitness.lower, certificate.mean_fitness.upper
    for wrong in ((upper, upper + 1), (lower - 1, lower)):
        claim = {"mean_fitness": dict(zip(("lower", "upper"), map(str, wrong), strict=True))}
        with pytest.raises(verify.Rejected):
            verify.check({**document, "claim": claim})


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("1 if x == 1/2 else 0", "at x = 0.5 this formula may be above both sides"),
        ("exp(x) + 1e-999*(x == 1/3)", "may be above both sides"),
        ("1 if x*x < 1/2 else 0", "may make it jump"),
        ("1 if x - 1/3 else 0", "may make it jump"),
        ("1/(x - 1/3) if x > 1/3 else 0", "divides by zero"),
        ("x if i < 2 else 0", "through i/N alone"),
        ("1 if N == 1 else 0", "through i/N alone"),
        ("1 if N - 1 else 0", "through i/N alone"),
        ("i if x < 2 else 0", "through i/N alone"),
        ("x*2**-i", "through i/N alone"),
        ("-1/(x - 1/3)**2", "divides by zero"),
    ],
)
def test_the_maximum_principle_needs_continuity(formula, reason):
    with pytest.raises(verify.Undecided, match=reason):
        verify.limit(formula, mu=1)
    document = verify.limit("1 - x", mu=1).to_json()
    document["model"]["landscape"] = {"type": "formula", "expression": formula}
    document["claim"]["mean_fitness"] = {"lower": "-1e9", "upper": "1e9"}
    with pytest.raises(verify.Rejected):
        verify.check(document)


@pytest.mark.parametrize(
    ("formula", "mu", "mu_back", "value"),
    [
        ("1 if x <= 0.1 else 0", "1/2", None, "0.8"),
        ("1 if x < 0.1 else 0", "1/2", None, "0.8"),
        ("1 if x == 0 else 0", "0.3", "0.1", "0.7"),
        ("1 - x if x < 1 else 7", 1, 2, "5"),
        ("0 if x == 1/2 else 1", 1, None, "1"),
        ("1 - x", 2, "1/2", None),  # the top eigenvalue of one site's matrix
        ("1 + (1 - 2*x)**2", 2, None, "1"),  # with y = 1 - 2x the height is 1 - y⁴/4 - ...
        ("1 + (1 - 2*x)**2 + (1 - 2*x)**4/4", 2, None, "1"),
    ],
)
def test_jumps_unequal_rates_and_flat_maxima(formula, mu, mu_back, value):
    certificate = verify.limit(formula, mu, mu_back=mu_back)
    if value is None:
        with mpmath.workdps(80):
            value = from_mpf((mpmath.sqrt(17) - 3) / 4)
    assert encloses(certificate.mean_fitness, Fraction(value), 30)
    for end, other in (("lower", "upper"), ("upper", "lower")):
        stated = certificate.claim["mean_fitness"]
        wrong = {end: stated[other], other: str(Fraction(stated[other]) + (1 if other == "upper" else -1))}
        with pytest.raises(verify.Rejected):
            verify.check({**certificate.to_json(), "claim": {"mean_fitness": wrong}})


def test_a_flat_maximum_of_zero_is_enclosed():
    mean = verify.limit("(1 - 2*x)**2/2", mu=1).mean_fitness
    assert 0 in mean and mean.width < Fraction(1, 10**60)


def test_a_height_that_is_flat_everywhere_names_the_digits_within_reach():
    with pytest.raises(verify.Undecided, match=r"\d+ digits are within reach"):
        verify.limit("-2*sqrt(x*(1 - x))", mu=1)


def test_a_joint_with_a_long_denominator():
    certificate = verify.limit("1 - x if x < 1e-400 else 1 - 1e-400", mu=1)
    verify.check(certificate)
    assert encloses(certificate.mean_fitness, 1 - Fraction(1, 10**400), 30)
    assert certificate.frequencies == {}
    document = certificate.to_json()
    document["claim"]["frequencies"] = [{"class": "0", "lower": "0", "upper": "1"}]
    with pytest.raises(verify.Rejected, match="proves no frequency"):
        verify.check(document)


def test_a_limit_that_the_checker_cannot_follow_is_undecided():
    with pytest.raises(verify.Undecided, match="checker cannot follow"):
        verify.limit("sqrt(x - 1/2**200) if x > 1/2**200 else 0", mu=1, digits=5)


def test_a_limit_too_large_is_refused():
    with pytest.raises(verify.InputError, match="too large at x = 0"):
        verify.limit("9**9**9", mu=1)


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("1 if sqrt(x) < 1/3 else 0", "condition in the formula cannot be decided at class 1"),
        ("sqrt(sqrt(2) - sqrt(2)) + x", "rounding leaves open whether the formula has a value at class 0"),
    ],
)
def test_what_rounding_cannot_settle_is_undecided(formula, reason):
    with pytest.raises(verify.Undecided, match=reason):
        verify.certify(formula, 9, 1, digits=1)
