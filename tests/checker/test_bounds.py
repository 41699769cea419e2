"""Ranges, formulas and landscapes at one to three digits, where every rounding shows, against exact values."""

import operator
import random
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
from finite_oracles import from_mpf, to_mpf
from low_precision import draw_model, no_ambient_rounding  # noqa: F401

from verify.checker.arithmetic import Arithmetic
from verify.checker.columns import exponentials, formula_column, progression
from verify.checker.formula import enclose, evaluate, read_formula
from verify.checker.landscapes import read_landscape
from verify.checker.ranges import Range


def real(function):
    """With mpmath, and exactly where the value is a short decimal."""

    def at(*arguments):
        with mpmath.workdps(70):
            return Fraction(mpmath.nstr(function(*map(to_mpf, arguments)), 60))

    return at


MEANINGS = {
    "a + b": operator.add,
    "a - b": operator.sub,
    "a*b": operator.mul,
    "a/b": operator.truediv,
    "-a": lambda a, _: -a,
    "abs(a)": lambda a, _: abs(a),
    "min(a, b)": min,
    "max(a, b)": max,
    "a if b else 7": lambda a, b: a if b else 7,
    "a if a < 0 else b": lambda a, b: a if a < 0 else b,
    "sqrt(a)": real(lambda a, _: mpmath.sqrt(a)),
    "exp(a)": real(lambda a, _: mpmath.exp(a)),
    "log(a)": real(lambda a, _: mpmath.log(a)),
    "a**b": real(lambda a, b: a**b),
    "a**1.5": real(lambda a, _: a**1.5),
    **{f"a**{n}": lambda a, _, n=n: a**n for n in (-3, -2, 2, 3, 5)},
    **{f"a {sign} b": getattr(operator, name) for sign, name in [("<", "lt"), ("<=", "le"), (">", "gt"), ("==", "eq")]},
}


def draw_bounds(draw):
    """Bounds that often touch 0, 1 or each other, and some numbers within them."""
    ends = [draw.choice([0, 1000, 100 * draw.randint(-9, 30), draw.randint(-3000, 3000)]) for _ in range(2)]
    lower, upper = sorted(draw.choice([ends, ends, [ends[0]] * 2, [ends[0], ends[0] + 1]]))
    inside = {lower, upper, draw.randint(lower, upper), min(max(0, lower), upper)}
    return (Decimal(f"{lower}e-3"), Decimal(f"{upper}e-3")), [Fraction(v, 1000) for v in inside]


@pytest.mark.parametrize("text", MEANINGS)
def test_an_operation_holds_its_value_everywhere_between_the_bounds(text):
    draw, tree, compared = random.Random(text), read_formula(text, "ab"), 0
    for _ in range(400):
        (a, xs), (b, ys), arithmetic = draw_bounds(draw), draw_bounds(draw), Arithmetic(draw.choice([1, 2, 3, 6]))
        try:
            lower, upper = enclose(evaluate(tree, {"a": a, "b": b}, arithmetic), arithmetic)
        except ArithmeticError:
            continue
        values = [MEANINGS[text](x, y) for x in xs for y in (ys if "b" in text[1:] else [Fraction(0)])]
        assert lower <= min(values) and max(values) <= upper, (a, b)
        if len(values) == 1 and arithmetic.digits == 6:
            assert Fraction(upper) - Fraction(lower) <= abs(values[0]) / 1000
        compared += 1
    assert compared > 100


def test_ranges_compare_and_combine_as_every_pair_of_their_numbers_does():
    draw, proved = random.Random(1), 0
    for _ in range(1500):
        (a, xs), (b, ys), arithmetic = draw_bounds(draw), draw_bounds(draw), Arithmetic(2)
        a, b = Range(arithmetic, a), Range(arithmetic, b)
        for relation in (operator.lt, operator.le, operator.gt, operator.ge):
            assert relation(a, b) == all(relation(x, y) for x in xs for y in ys)
            assert relation(a, ys[0]) == all(relation(x, ys[0]) for x in xs)
            proved += relation(a, b)
        for found, choice in ((a.least(b), min), (a.greatest(b), max)):
            assert found.bounds == (choice(min(xs), min(ys)), choice(max(xs), max(ys)))
        assert a.is_zero == (xs == [0]) and a.either_sign().bounds == (-max(xs), max(xs))
        assert a.through(b).bounds == (min(xs), max(ys))
        assert a.meet(b).bounds == (max(min(xs), min(ys)), min(max(xs), max(ys)))
    assert proved > 1000


def test_a_progression():
    draw = random.Random(2)
    for _ in range(500):
        (start, starts), (step, steps) = draw_bounds(draw), draw_bounds(draw)
        lower, upper = progression(start, step, count := draw.randint(1, 9), Arithmetic(draw.randint(1, 5)))
        for k in range(count):
            assert lower[k] <= min(starts) + k * min(steps) and max(starts) + k * max(steps) <= upper[k]


def test_a_run_of_close_exponentials():
    arguments = [(Decimal(f"{10**7 + 7 * k}e-7"), Decimal(f"{10**7 + 7 * k + k % 2}e-7")) for k in range(40)]
    for argument, (lower, upper) in zip(arguments, exponentials(arguments, Arithmetic(12)), strict=True):
        with mpmath.workdps(40):
            least, most = (from_mpf(mpmath.exp(mpmath.mpf(str(end)))) for end in argument)
        assert least - Fraction(1, 10**9) < lower <= least <= most <= upper < most + Fraction(1, 10**6)


def test_exponentials_at_few_digits():
    """The first argument is shared by the run. Just below log(10), its own rounding is least and hides no other."""
    draw, exp = random.Random(4), real(mpmath.exp)
    for _ in range(300):
        first, digits = draw.choice([23_000, draw.randint(-30_000, 30_000)]), draw.randint(1, 3)
        grain = draw.choice([1, 1_000])  # coarse steps are exact
        ends = [first, *(first + draw.randrange(-9_000, 9_000, grain) for _ in range(9))]
        widths = [draw.randint(0, most) for most in [draw.choice([0, 0, 9_000])] * len(ends)]
        arguments = [(Decimal(f"{a}e-4"), Decimal(f"{a + width}e-4")) for a, width in zip(ends, widths, strict=True)]
        for (a, b), (lower, upper) in zip(arguments, exponentials(arguments, Arithmetic(digits)), strict=True):
            assert lower <= exp(Fraction(a)) and exp(Fraction(b)) <= upper
            assert digits < 3 or any(widths) or Fraction(upper) < Fraction(lower) * Fraction(11, 10)


def test_a_landscape_class_by_class_and_in_blocks():
    draw = random.Random(3)
    for _ in range(1000):
        model, matrix = draw_model(draw)
        landscape, N, arithmetic = read_landscape(model["landscape"]), int(model["N"]), Arithmetic(draw.randint(1, 3))
        first, last = sorted(draw.randint(0, N) for _ in range(2))
        truth, columns = matrix.r[first : last + 1], [landscape.values(range(first, last + 1), N, arithmetic)]
        if landscape.expression:
            columns.append(formula_column(landscape.tree, range(first, last + 1), N, arithmetic))
        for lowers, uppers in columns:
            assert all(lower <= r <= upper for lower, r, upper in zip(lowers, truth, uppers, strict=True))
        with suppress(ArithmeticError):
            lower, upper = landscape.span(first, last, N, arithmetic)
            assert lower <= min(truth) and max(truth) <= upper
