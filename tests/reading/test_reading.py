import itertools
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpq, fmpz
from hypothesis import given, settings
from hypothesis import strategies as st

import verify
from verify.numerics.exact import canonical, exact, text
from verify.reading.arguments import class_list
from verify.reading.models import read_landscape, read_model

TENTHS = ["0.1", "1/10", "1e-1", ".1", " +0.10 ", "10^-1", "10**-1", 0.1, Fraction(1, 10), Decimal("0.1"), fmpq(1, 10)]


@pytest.mark.parametrize(
    "value", [*TENTHS, sympy.Rational(1, 10), sympy.Float("0.1"), np.float64(0.1), np.float32(0.1)]
)
def test_one_tenth(value):
    assert exact(value, "mu") == Fraction(1, 10)


@pytest.mark.parametrize(
    "value", ["1e12", "10^12", 1e12, 10**12, np.int64(10**12), fmpz(10**12), sympy.Integer(10**12)]
)
def test_a_large_N(value):
    assert read_model("single-peak", value, 1).N == 10**12


@pytest.mark.parametrize(
    "value",
    ["", "1 2", "1,5", "1/0", "0^-1", "2^0.5", "nan", "٣", "1e999999999999", "9^9999999", float("inf"), True, None, 1j],
)
def test_what_is_no_number(value):
    with pytest.raises(verify.InputError, match=r"^mu "):
        exact(value, "mu")


@given(
    st.one_of(st.fractions(), st.floats(allow_nan=False, allow_infinity=False), st.decimals(-9, 9, places=9).map(str))
)
def test_each_number_has_one_spelling(value):
    assert canonical(value, "r") == text(exact(value, "r"))
    assert Fraction(canonical(value, "r")) == Fraction(str(value))


def test_numbers_beyond_pythons_digit_limit():
    value = Fraction(10**6000 + 1, 3**9000)
    assert exact(text(value), "r") == value


def test_classes():
    assert class_list("3:5, 0,4", 0, 9) == [0, 3, 4, 5]
    assert class_list("none", 0, 9) == class_list((), 0, 9) == []
    for wrong in ("5:3", "0:1e18", "1:2:3", "-1", "1.5", "0:", itertools.count()):
        with pytest.raises(verify.InputError):
            class_list(wrong, 0, 10**20)


i, N, x = sympy.symbols("i N x")


@pytest.mark.parametrize(
    "landscape",
    [
        "1, 0.75, 1/2, .25, 0",
        "[1,0.75,0.5,0.25,0]",
        "1,3/4,1/2,1/4,0,…",
        "ramp:4",
        "Additive",
        "(N − i)/N",
        (1, 0.75, "1/2", Decimal("0.25"), 0),
        np.linspace(1, 0, 5),
        np.linspace(1, 0, 5, dtype=np.float32),
        lambda k: 1 - Fraction(k, 4),
        1 - x,
        sympy.Piecewise((1 - i / N, (i < N) & (i >= 0)), (sympy.Max(0, -sympy.sqrt(x) * sympy.exp(x)), True)),
    ],
    ids=range(12),
)
def test_every_form_of_one_landscape(landscape):
    certificate = verify.certify(landscape, 4, 1, digits=10)
    verify.check(certificate)
    assert str(certificate.mean_fitness) == "[0.618033988749, 0.618033988750]"


@pytest.mark.parametrize("landscape", ["4,3,2,1,0", "N - i", "4,3,2,1,0..."])
def test_unscaled_fitness(landscape):
    assert verify.certify(landscape, 4, 1, unscaled=True).claim == verify.certify("additive", 4, 1).claim


@pytest.mark.parametrize(
    ("formula", "spelling"),
    [
        ("-x^2", "-x**2"),
        ("(-x)^2", "(-x)**2"),
        ("2^3^x", "2**3**x"),
        ("(2^3)^x", "(2**3)**x"),
        ("2^-x*3", "2**-x*3"),
        ("1-(x-i)/(2*N)", "1 - (x - i)/(2*N)"),
        ("(x<1)<2", "(x < 1) < 2"),
        ("0<x≤1", "x <= 1 if 0 < x else 0"),
    ],
)
def test_precedence(formula, spelling):
    assert str(read_landscape(formula)) == spelling


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (("single-peak", 10, -1), "must be positive"),
        (("single-peak", 10), "mu is needed"),
        (("single-peak", None, 1), "needs a sequence length"),
        (("single-peak", 0, 1), "N must be a whole number"),
        (("single-peak", "2.5", 1), "N must be a whole number"),
        (("central-peak", 11, 1), "must be even"),
        (("single-peek", 10, 1), "the names are single-peak"),
        (("geometric:2", 10, 1), "between 0 and 1"),
        (("ramp:1e15", 10, 1), "from 1 to 1,000,000"),
        (("1,2,3", 10, 1), "N is 2, not 10"),
        (("1,,3", None, 1), "class 1"),
        (("1,2(0,1)...", 9, 1), "comma"),
        (("2x", 10, 1), "expected an operator"),
        (("sin(x)", 10, 1), "found 'sin'"),
        (("__import__('os').getcwd()", 10, 1), "cannot read the formula"),
        (("1e999999999999", 10, 1), "too large"),
        (("(" * 10_000 + "x" + ")" * 10_000, 10, 1), "limit"),
        (("(" * 500 + "x" + ")" * 500, 10, 1), "nested"),
        (("x" + "+x" * 900, 10, 1), "limit"),
        (("(0<" * 30 + "x" + "<1)" * 30, 10, 1), "limit"),
        ((lambda k: 1 / (k - 3), 10, 1), "failed at class 3"),
        ((lambda k: 0, 10**12, 1), "tabulated"),
        (([1, float("nan")], None, 1), "class 1"),
        ((np.ones((2, 2)), None, 1), "one dimension"),
        (({0: 1, 1: 0}, None, 1), "sequence"),
        ((sympy.sin(x), 10, 1), "cannot use sin"),
        (("missing.csv", None, 1), "missing.csv"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_names_its_cause(arguments, reason):
    with pytest.raises(verify.InputError, match=reason):
        verify.certify(*arguments)


PIECES = [
    *"0129.,()+-*/^<: xiNe",
    "...",
    "==",
    " if ",
    " else ",
    " and ",
    "not ",
    "exp(",
    "log(",
    "sqrt(",
    "min(",
    "ramp:",
]


@settings(max_examples=600)
@given(st.one_of(st.lists(st.sampled_from(PIECES), max_size=9).map("".join), st.text(max_size=12)))
def test_fuzzed_landscapes_get_an_answer_or_a_message(source):
    try:
        certificate = verify.certify(source, 4, 1, digits=5)
    except (verify.InputError, verify.Undecided) as reason:
        assert len(str(reason).splitlines()) == 1
    else:
        assert verify.check(certificate).statements
