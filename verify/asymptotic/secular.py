"""The root of Appendix B's equation λ + mu = Σ b^(2k)·s^k, where s = (mu/(λ + mu))² (docs/theorems.md, Theorem 10).

The series counts walks. It is summed by their length while that is cheap. That takes of the order of mu² terms, so
otherwise it is summed by their height, as a continued fraction with of the order of mu levels.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from flint import arb, arb_poly

from verify.asymptotic.laws import central_law
from verify.asymptotic.returns import closed_walks, step_weights
from verify.asymptotic.stating import CHECKER_GUARD, to_digits
from verify.checker import budget
from verify.checker.asymptotic import tails
from verify.errors import Undecided
from verify.numerics.balls import ONE, ZERO, approx_log2, ball, working
from verify.numerics.interval import SHOWN, Interval
from verify.numerics.pivots import LOWER, UPPER, pivots
from verify.progress import track

_GUARD = 40
_CHEAP = 1_000_000  # work up to which the terms are summed one by one


class Equation(NamedTuple):
    """A concave, increasing function of λ > 0 that vanishes at the mean fitness."""

    step: Callable[[arb], arb]  # Newton's, approximately
    enclose: Callable[[arb], arb]  # the function, with the tail of the series
    depth: int  # of the continued fraction by which the checker confirms the root


def mean_fitness(A: int, mu: Fraction, digits: int) -> tuple[Interval, int, int]:
    """The root, and the depth and the digits that the checker needs for it."""
    carried = digits + _GUARD + 2 * max(0, int(approx_log2(ball(mu)) * math.log10(2)))  # λ + mu cancels
    with working(carried):
        rate = ball(mu)
        value = central_law(mu)[1].max(1 / (2 * arb(A).sqrt())).lower()  # two lower bounds on the root
        e_folds = (digits + SHOWN + 8) * arb(10).log() + 2 * (1 + rate / value).log()
        terms = _count(e_folds / (2 * (value / rate).log1p()))
        if budget.work(terms * (10 + min(terms, 2 * A) // 2), carried) <= _CHEAP:
            equation = by_length(A, rate, terms)
        else:
            equation = by_height(A, rate, _height(A, mu, digits, carried))

        step = value
        while step > value / arb(10) ** (digits + SHOWN + 6):  # by concavity, the steps rise to the root
            step = equation.step(value).mid()
            value = (value + step).mid()
        root = to_digits(value, digits)
        if not equation.enclose(ball(root.lower)) < 0 < equation.enclose(ball(root.upper)):
            raise Undecided("the root of the series is not proved to the digits asked for")
    return root, equation.depth, carried + CHECKER_GUARD


def _count(estimate: arb) -> int:
    return math.ceil(min(float(estimate), budget.WORK)) + 1


def _height(A: int, mu: Fraction, digits: int, carried: int) -> int:
    """Level n damps the error by at least the limit law's ratio squared, and by about exp(-2n/A)."""
    e_folds = (digits + SHOWN + 12) * arb(10).log()
    height = min(A, _count(e_folds / (2 * ball(1 / mu).asinh())), _count((e_folds * A).sqrt()))
    if not tails.affordable(height, carried + CHECKER_GUARD):
        raise Undecided(
            "the series converges too slowly for this mu and so many digits: "
            "ask for fewer digits, or try `certify central-peak`, which encloses the same mean fitness"
        )
    return height


def by_length(A: int, mu: arb, terms: int) -> Equation:
    """The difference of the equation's two sides. The b^(2k) fall, so the tail is at most a geometric series."""
    *kept, dropped = closed_walks([arb(w) / (4 * A * A) for w in step_weights(A, terms)], ONE, terms)
    partial = arb_poly(kept)
    slope = partial.derivative()

    def step(value: arb) -> arb:
        x = value + mu
        s = ((mu / x) ** 2).mid()
        return (partial(s) - x) / (1 + 2 * s * slope(s) / x)

    def enclose(value: arb) -> arb:
        s = (mu / (value + mu)) ** 2
        return value + mu - partial(s) - ZERO.union(dropped * s**terms / (1 - s))

    return Equation(step, enclose, min(terms, A))


def by_height(A: int, mu: arb, height: int) -> Equation:
    """(λ + mu)/Σ - 1, which is the pivot of the centre. That of level `height` lies between λ + b and λ + mu."""
    unit, back = (mu / (2 * A)) ** 2, mu * (A + height) / (2 * A)
    couplings = [unit * weight for weight in reversed(step_weights(A, height))]

    def step(value: arb) -> arb:
        x, pivot, slope = value + mu, value + back, ONE
        for coupling in track(couplings, "levels", height):
            loss = coupling / pivot
            pivot, slope = x - loss, 1 + loss * slope / pivot
        return (1 - pivot) / slope

    def enclose(value: arb) -> arb:
        x = value + mu
        least, most = (
            pivots(first, [x] * height, couplings, end)[-1] for first, end in ((value + back, LOWER), (x, UPPER))
        )
        return (least - 1).union(most - 1)

    return Equation(step, enclose, height)
