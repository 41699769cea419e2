"""The conversions of an interval that promise to stay bounds."""

import doctest
import math
from decimal import Context, FloatOperation, Inexact, localcontext
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from verify import Interval, Undecided
from verify.numerics import interval as module

decimals = st.builds("{}e{}".format, st.integers(-(10**20), 10**20), st.integers(-360, 330) | st.integers(-22, 0))
fractions = st.builds(lambda f, e: str(f * Fraction(10) ** e), st.fractions(), st.sampled_from([-400, 0, 0, 400]))
numerals = decimals | fractions


def between(lower, upper):
    return Interval.from_json({"lower": lower, "upper": upper})


@given(numerals)
def test_floats_are_the_nearest_bounds(numeral):
    value, point = Fraction(numeral), between(numeral, numeral)
    with localcontext(Context(prec=1, traps=[Inexact, FloatOperation])):
        lower, upper = point.to_floats()
    assert lower <= value <= upper and lower <= float(point) <= upper
    assert math.nextafter(lower, math.inf) > value > math.nextafter(upper, -math.inf)


def test_floats_beyond_their_range():
    assert between("1e-301029995664", "2e-301029995664").to_floats() == (0, 5e-324)
    assert between("-1e999999999999", "-1e400").to_floats() == (-math.inf, -1.7976931348623157e308)


@given(numerals, st.integers(0, 12), st.sampled_from("feEg%"))
def test_formats_are_tight_bounds(numeral, precision, style):
    value = Fraction(numeral) * (100 if style == "%" else 1)
    with localcontext(Context(prec=1, traps=[Inexact])):
        shown = format(between(numeral, numeral), f".{precision}{style}")
    lower, upper = (Fraction(end.rstrip("%")) for end in shown[1:-1].split(", "))
    unit = 1 if style in "f%" else abs(value) * (10 if style == "g" else 1)
    assert lower <= value <= upper <= lower + unit * Fraction(1, 10**precision)


@given(numerals, st.integers(-5, 30), st.integers(-(10**13), 10**13))
def test_rounding_and_multiples(numeral, places, factor):
    value, unit = Fraction(numeral), Fraction(10) ** -places
    near, multiple = round(between(numeral, numeral), places), between(numeral, numeral).times(factor)
    assert (near.lower, near.upper) == (math.floor(value / unit) * unit, math.ceil(value / unit) * unit)
    assert multiple.lower == multiple.upper == value * factor
    assert round(between(numeral, numeral)) == round(value)


def test_what_a_user_sees():
    m = between("0.5012515", "0.5012516")
    assert (f"{m}", f"{m:.6f}", f"{m:+.1%}") == (str(m), "[0.501251, 0.501252]", "[+50.1%, +50.2%]")
    assert f"{m:*>14.1f}" == "****[0.5, 0.6]" and f"{between('-1e-3000', '-1e-3001'):.2f}" == "[-0.01, 0.00]"
    assert m.midpoint == Fraction("0.50125155") and m.times(-2) == between("-1.0025032", "-1.002503")
    with pytest.raises(Undecided, match="nearest integer"):
        round(between("0.4", "0.6"))
    with pytest.raises(Undecided, match="more digits"):
        format(between("1", "1e999999999999"), "f")
    with pytest.raises(ValueError, match=r"such as \.6f"):
        format(m, "d")
    assert doctest.testmod(module) == (0, 2)
