"""The tail of a formula in i, as the prover and the checker each enclose it, against mpmath."""

import re
from contextlib import suppress
from fractions import Fraction as F

import mpmath
import pytest
from flint import ctx
from hypothesis import example, given, settings
from hypothesis import strategies as st
from low_precision import no_ambient_rounding  # noqa: F401

from verify.asymptotic.germs import Expander
from verify.asymptotic.sequences import ends
from verify.checker.arithmetic import Arithmetic
from verify.checker.asymptotic.germs import Germs
from verify.checker.formula import read_formula
from verify.numerics.grammar import parse_formula

LEAVES = ["i", "i", "1", "3", "0.7", "(i - 9)", "(1/(1 + i))", "((-1)**i)", "((-0.8)**(i + 1))", "exp(-i/7)", "log(i)"]
SHAPES = [
    *("({} + {})", "({} - {})", "({}*{})", "({}/{})", "({}/(2 + {}**2))", "min({}, {})", "max({}, {})", "({} < {})"),
    *("exp({})", "exp(-abs({}))", "log({})", "sqrt({})", "({}**5)", "({}**-1.5)", "(1 if {} else {})", "(0.9**{})"),
]
formulas = st.recursive(
    st.sampled_from(LEAVES),
    lambda parts: st.builds(str.format, st.sampled_from(SHAPES), parts, parts),
    max_leaves=7,
).flatmap(lambda text: st.sampled_from([text, f"{text}/(1 + abs({text}))", f"{text}/i", f"{text}*exp(-i/20)"]))

LIMITS = {
    "i/(1 + i)": "1",
    "(2*i*i - 1)/(3*i*i + i)": "2/3",
    "(1 - i/(1 + i))*i": "1",
    "sqrt(i*i + i) - i": "1/2",
    "(1 + 1/i)**i": "exp(1)",
    "i*log(1 + 2/i)": "2",
    "i**(1/i)": "1",
    "i**5*0.9**i": "0",
    "exp(2*i)/(1 + exp(i - 1))**2": "exp(2)",
    "exp(-exp(i/500))": "0",
    "exp(i - i*i)": "0",
    "log(i)**2/i + sqrt(2)": "sqrt(2)",
    "1 if i < 3000 else 1/(i*i)": "0",
    "(-1)**(i*i + 1)*(1 + 1/i)": "-1",
    "0**i": "0",
}


def value(text, i=0):
    exact = re.sub(r"[0-9.]+", lambda number: f"mpf('{number[0]}')", text)
    return eval(exact, {**vars(mpmath), "i": mpmath.mpf(i), "min": min, "max": max}) * mpmath.mpf(1)


def by_checker(text, n, digits):
    return Germs(n, n % 2, Arithmetic(digits)).enclose(read_formula(text))


def by_prover(text, n, digits):
    with ctx.workprec(4 * digits + 30):
        far = Expander(n, bool(n % 2)).far(parse_formula(text))
        return ends(far.limit), (ends(far.floor)[0], ends(far.ceiling)[1])


def holds(bounds, number):
    lower, upper = (mpmath.mpf(end.numerator) / end.denominator if isinstance(end, F) else str(end) for end in bounds)
    return mpmath.mpf(lower) - 1e-60 <= number <= mpmath.mpf(upper) + 1e-60


@settings(max_examples=5 * settings.default.max_examples)
@given(formulas, st.sampled_from([3, 4, 9, 10, 31, 200]), st.integers(2, 12))
@example("log(i)**4/i", 3, 9)  # it rises up to class 55
def test_every_later_class_lies_within_the_bounds(text, n, digits):
    for enclose in (by_checker, by_prover):
        found = None
        with suppress(ArithmeticError):
            found = enclose(text, n, digits)
        if found:
            limit, span = found
            with mpmath.workdps(120):
                assert all(holds(span, value(text, n + step)) for step in (0, 2, 4, 10, 50, 400))
            assert span[0] <= limit[1] and limit[0] <= span[1]


@pytest.mark.parametrize("enclose", [by_checker, by_prover])
def test_known_limits_are_found_and_the_bounds_close_in(enclose):
    for text, known in LIMITS.items():
        limit, span = enclose(text, 4096, 30)
        with mpmath.workdps(80):
            assert holds(limit, value(known)) and holds(span, value(text, 4096)), text
        assert F(limit[1]) - F(limit[0]) < 1e-25, text
        assert float(span[1]) - float(span[0]) < 0.02, text


@pytest.mark.parametrize("enclose", [by_checker, by_prover])
@pytest.mark.parametrize(
    "text",
    [
        "i/1e9",
        "log(log(i))",
        "1/(i - 5000)",
        "sqrt(5000 - i)",
        "1 if i == 1e30 else 0",
        "(-1)**(i/2)",
        "(-1)**(i*(i + 1)/2)",
        "1.000001**i/i**9",
        "(i + 1 - i - 1)**-1",
    ],
)
def test_what_is_unbounded_undefined_or_late_is_refused(enclose, text):
    with pytest.raises(ArithmeticError):
        enclose(text, 4096, 30)
