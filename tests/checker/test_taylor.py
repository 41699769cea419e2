"""Taylor models at a few digits and a low degree, where every rounding and remainder shows."""

import random
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
from finite_oracles import from_mpf, to_mpf
from low_precision import no_ambient_rounding  # noqa: F401

from verify.checker.expansion import expand
from verify.checker.finite.factorials import Factorials
from verify.checker.formula import read_formula
from verify.checker.ranges import Range
from verify.checker.symmetry import is_symmetric
from verify.checker.taylor import Taylor

MEANINGS = {
    "x": lambda x: x,
    "x + 1/3": lambda x: x + mpmath.mpf(1) / 3,
    "x*x - x": lambda x: x * x - x,
    "(x - 1)**5": lambda x: (x - 1) ** 5,
    "1/x": lambda x: 1 / x,
    "(1 + x**2)**-2": lambda x: (1 + x**2) ** -2,
    "sqrt(x)": mpmath.sqrt,
    "sqrt(1 + x**3)": lambda x: mpmath.sqrt(1 + x**3),
    "exp(x)": mpmath.exp,
    "exp(-x**3)": lambda x: mpmath.exp(-(x**3)),
    "log(x)": mpmath.log,
    "log(1 + x**3)": lambda x: mpmath.log(1 + x**3),
    "x**x": lambda x: x**x,
    "abs(x - 1)": lambda x: abs(x - 1),
    "min(x, 2 - x*x)": lambda x: min(x, 2 - x * x),
    "x if x < 1 else 3 - x": lambda x: x if x < 1 else 3 - x,
    "x*(x >= 1)": lambda x: x * (x >= 1),
}
ERROR = Fraction(1, 10**50)  # of the oracle
POINTS = [Fraction(k, 4) for k in range(-4, 5)]


def distance(model, t, value):
    return abs(sum(Fraction(c) * t**k for k, c in enumerate(model.coefficients)) - value)


@pytest.mark.parametrize("text", MEANINGS)
def test_a_formula_stays_within_the_error(text):
    draw, tree, compared = random.Random(text), read_formula(text), 0
    for _ in range(60):
        middle, half = Fraction(draw.randint(5, 30), 17), Fraction(1, draw.choice([4, 7, 30, 1000]))
        digits, degree = draw.choice([2, 3, 4, 20]), draw.randint(1, 5)
        exact = Range.maker(digits)
        x = Taylor.line(exact(middle - half), exact(middle + half), degree)
        try:
            model = expand(tree, {"i": x, "x": x}, 1)
        except ArithmeticError:
            continue
        for t in POINTS:
            with mpmath.workdps(60):
                value = from_mpf(mpmath.mpf(MEANINGS[text](to_mpf(middle + half * t))))
            assert distance(model, t, value) <= Fraction(model.error) + ERROR
            assert distance(short := model.cut(1), t, value) <= Fraction(short.error) + ERROR
            for lower, upper in (model.range().bounds, model.at(exact(t)).bounds):
                assert lower <= value + ERROR and value - ERROR <= upper
        assert digits < 20 or half > 0.001 or middle == 1 or Fraction(model.error) < (30 * half) ** (degree + 1)
        compared += 1
    assert compared > 30


def draw_model(draw, digits):
    """A model with an error, and a function within it: the polynomial moved by all of that error."""
    coefficients = [Decimal(f"{draw.randint(-999, 999)}e-{3 + k}") for k in range(draw.randint(1, 3))]
    coefficients[0] = Decimal(f"{draw.randint(500, 3000)}e-3")
    error, sign = Decimal(f"{draw.choice([0, draw.randint(0, 99)])}e-3"), draw.choice([-1, 1])
    model = Taylor(Range.maker(digits)(0).arithmetic, 2, coefficients, error)
    return model, lambda t: sum(Fraction(c) * t**k for k, c in enumerate(coefficients)) + sign * Fraction(error)


@pytest.mark.parametrize("ends", [(Fraction(1, 100), 9), (-9, Fraction(1, 100))])
def test_a_constant_holds_both_ends_of_its_range(ends):
    exact = Range.maker(1)
    constant = Taylor.line(exact(0), exact(1), 1).like(exact(ends[0]).through(ends[1]))
    assert all(distance(constant, 0, end) <= constant.error <= 5 for end in ends)


def test_the_errors_of_operands_and_of_rounding_are_carried():
    draw = random.Random(1)
    for _ in range(300):
        digits = draw.choice([2, 3, 9])
        (a, f), (b, g), step = draw_model(draw, digits), draw_model(draw, digits), Fraction(1, draw.randint(2, 9))
        models = [a + b, a * b, a / b, a.greatest(b), a.sqrt(), a.exp(), a.log()]
        constant, spread = a.like(wide := b.range()), sum(map(abs, map(Fraction, [b.error, *b.coefficients[1:]])))
        assert wide.lower <= Fraction(b.coefficients[0]) - spread and Fraction(b.coefficients[0]) + spread <= wide.upper
        assert all(distance(constant, 0, Fraction(end)) <= constant.error for end in wide.bounds)
        shifted = a.shifted(Range.maker(digits)(step))
        for t in POINTS[::4]:
            with mpmath.workdps(60):
                functions = [from_mpf(function(to_mpf(f(t)))) for function in (mpmath.sqrt, mpmath.exp, mpmath.log)]
            values = [f(t) + g(t), f(t) * g(t), f(t) / g(t), max(f(t), g(t)), *functions]
            for model, value in zip(models, values, strict=True):
                assert distance(model, t, value) <= Fraction(model.error) + ERROR
            assert distance(shifted, t, f(t + step) - f(0) + Fraction(a.coefficients[0])) <= shifted.error


@pytest.mark.parametrize("text", ["0*(1/(x - 1))", "sqrt(x - 1)", "log(x - 1)", "(x - 1)**0.5", "(-1)**x"])
def test_a_formula_that_may_have_no_value(text):
    x = Taylor.line(*map(Range.maker(20), [Fraction(9, 10), 2]), 4)
    with pytest.raises(ArithmeticError):
        expand(read_formula(text), {"i": x, "x": x}, 1)


@pytest.mark.parametrize("digits", [2, 10, 60])
def test_factorials(digits):
    factorials = Factorials(Range.maker(digits)(1))
    for n in (2, factorials.anchor, factorials.anchor + 1, 1000, 10**12):
        with mpmath.workdps(100):
            value = from_mpf(mpmath.loggamma(n + 1))
        lower, upper = map(Fraction, factorials.log(n).bounds)
        assert lower <= value <= upper <= lower + value * 1000 / 10**digits


@pytest.mark.parametrize(
    ("text", "symmetric"),
    [
        ("x - x**2", True),
        ("exp(-8*(x - 0.5)**2)/(1 + abs(N - 2*i))", True),
        ("max(x, 1 - x) + (2*x - 1)**10", True),
        ("exp(-x) + exp(x - 1)", True),
        ("1 if i == 0 else i == N", True),
        ("7 if (x < 0.6 if 0.4 < x else 0) else 1", True),
        ("(1 - 2*x)**2 + 1e-300*x", False),
        ("(2*x - 1)**11", False),
        ("abs(x - 0.5) + (i == 7)", False),
        ("(x < 0.4) + (x >= 0.6)", False),
        ("min(x, 0.5) - max(1 - x, 0.5)", False),
        ("x**(1 - x)", False),
        ("2 if i == 0 else i == N", False),
        ("x/(1 - x + 1)", False),
        ("1 if x else 1 - x", False),
    ],
)
def test_symmetry(text, symmetric):
    assert is_symmetric(read_formula(text), 100) is symmetric
