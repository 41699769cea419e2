import operator
from fractions import Fraction

import mpmath
import pytest
from finite_oracles import from_mpf, to_mpf
from hypothesis import given
from hypothesis import strategies as st

from verify.checker.arithmetic import Arithmetic, Undefined

numbers = st.fractions(-20, 20, max_denominator=1000)
ranges = st.lists(numbers, min_size=3, max_size=3).map(sorted)
digits = st.integers(1, 30)


def around(arithmetic, values):
    return arithmetic.enclose(values[0])[0], arithmetic.enclose(values[-1])[1]


def assert_tight(bounds, values, digits):
    slack = max(map(abs, values)) * Fraction(10) ** (3 - digits)
    assert min(values) - slack <= bounds[0] <= min(values)
    assert max(values) <= bounds[1] <= max(values) + slack


@given(ranges, ranges, digits, st.sampled_from(["add", "sub", "mul", "div"]))
def test_field_operations(a, b, digits, name):
    arithmetic = Arithmetic(digits)
    a, b = around(arithmetic, a), around(arithmetic, b)
    if name == "div" and b[0] <= 0 <= b[1]:
        with pytest.raises(Undefined):
            arithmetic.div(a, b)
        return
    operation = getattr(operator, "truediv" if name == "div" else name)
    assert_tight(getattr(arithmetic, name)(a, b), [operation(Fraction(x), Fraction(y)) for x in a for y in b], digits)


@given(ranges, st.integers(0, 9))
def test_powers(a, n):
    arithmetic = Arithmetic(20)
    lower, upper = arithmetic.power(around(arithmetic, a), n)
    assert all(lower <= x**n <= upper for x in a)
    assert max(-lower, upper) <= max(abs(x) ** n for x in a) * (1 + Fraction(1, 10**17))


@given(numbers, st.lists(st.integers(-3000, 3000), max_size=6), digits)
def test_functions_along_a_run_of_close_arguments(start, steps, digits):
    arithmetic = Arithmetic(digits)
    for x in [start + Fraction(step, 10**8) for step in [0, *steps]]:
        for name in ("exp", "log", "sqrt") if x > 0 else ("exp",):
            argument = arithmetic.enclose(x)
            with mpmath.workdps(80):
                values = [from_mpf(getattr(mpmath, name)(to_mpf(Fraction(end)))) for end in argument]
            error = max(map(abs, values)) / 10**70
            lower, upper = map(Fraction, getattr(arithmetic, name)(argument))
            assert lower - error <= values[0] <= values[1] <= upper + error
            assert upper - lower <= values[1] - values[0] + max(map(abs, values)) * Fraction(10) ** (6 - digits)
