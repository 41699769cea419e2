"""The levels that the mean fitness passes as mu grows. They guide the search and explain a refusal."""

import math
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from flint import arb

from verify.checker.arithmetic import bits
from verify.errors import InputError, Undecided
from verify.finite.proof.maximum import enclose_maximum
from verify.model.eigen import EigenModel
from verify.model.families import Periodic
from verify.model.genotypes import GenotypeModel
from verify.model.kinds import Definite, is_eigen
from verify.model.model import Model
from verify.model.rates import SiteRates
from verify.model.request import Request
from verify.numerics.balls import ZERO, Span, ball, hull, power_of_two, working
from verify.numerics.exact import quoted
from verify.numerics.interval import Interval

_FIRST_DIGITS, _SPARE_DIGITS = 5, 30
_WHOLE, _SUMMED = 5_000, 100_000  # classes: all of them are summed, or else the binomial law's bulk
_UNKNOWN = arb.neg_inf(), arb.pos_inf()


class Reach(NamedTuple):
    start: Fraction  # no further than the root
    ceiling: Fraction | None  # where to give up, if the root is not known to exist before
    refusal: str  # what to say then


def reach(model: Definite, ratio: Fraction, level: Fraction, unit: int) -> Reach:
    """Raises InputError for a level that is not passed. The user's numbers are `unit` times the scaled ones."""
    last = 1 / (1 + ratio) if is_eigen(model) else None
    digits, most = _FIRST_DIGITS, _SPARE_DIGITS + bits([level]) // 2
    while True:
        with working(digits + _SPARE_DIGITS):
            top, bottom, goal = _top(model, level, digits), _bottom(model, ratio, last, digits), ball(level)
            outside, inside = goal >= top[1] or goal <= bottom[0], bottom[1] < goal < top[0]
            if not (outside or inside or digits > most):
                digits += digits // 2
                continue
            course = _course(top, bottom, last, unit)
            if outside:
                raise InputError(f"{course}, so it never falls to {quoted(level * unit)} at a positive mu")
            blurred = not bottom[1] - bottom[0] <= (top[1] - goal) / arb(10) ** (digits // 2)
            if not (inside or (goal < top[0] and blurred)):
                raise InputError(f"{course}; {quoted(level * unit)} is at an end of that range, or too close to tell")
            # The fittest class alone keeps max r - mu, or in Eigen's model the share (1 - mu)^N of its offspring.
            slope = top[1] * model.N if last else 1
            start = Interval.outward((top[0] - goal) / slope, goal, 3).lower
        ceiling = last or (None if inside else start * 10**most)
        return Reach(start, ceiling, f"{course}, and was not seen to fall to {quoted(level * unit)}")


def _course(top: Span, bottom: Span, last: Fraction | None, unit: int) -> str:
    first, final = (_shown((span[0] * unit, span[1] * unit)) for span in (top, bottom))
    growth = f"as mu grows from 0 to {quoted(last)}, where copies are random," if last else "as mu grows from 0,"
    if first == final:
        return f"{growth} the mean fitness stays at about {first}"
    return f"{growth} the mean fitness falls from {first} {'to' if last else 'towards'} {final}"


def _shown(span: Span) -> str:
    if not span[0].is_finite():
        return "its mean under mutation alone" if span[1] > span[0] else "minus infinity"
    if not span[1] - span[0] <= abs(span[0]) / 10**13:
        return f"a value in {Interval.outward(*span, 7)}"
    mantissa, e, exponent = span[0].str(12, radius=False).partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + e + exponent


def _top(model: Definite, level: Fraction, digits: int) -> Span:
    """max r."""
    if isinstance(model, GenotypeModel):
        return hull(reduce(arb.max, _genotype_fitness(model)))
    chain = Model(model.landscape, model.N, model.rates)
    size = max(abs(r).upper() for r in (ball(level), *(chain.fitness(model.N * k // 16) for k in range(17))))
    tolerance = size / arb(10) ** digits if model.landscape.expression else ZERO
    if found := enclose_maximum(chain.span, 0, model.N, model.landscape.approx_fittest(model.N), tolerance):
        return found[1]
    raise Undecided("the level is not told apart from the formula's maximum, which is not pinned down")


def _genotype_fitness(model: GenotypeModel) -> list[arb]:
    return [ball(m) / (model.N if model.unscaled and not model.eigen else 1) for m in model.fitness]


def _bottom(model: Definite, ratio: Fraction, last: Fraction | None, digits: int) -> Span:
    """The mean fitness under mutation alone, or in Eigen's model that at the last mu."""
    if isinstance(model, EigenModel) and not ratio:  # every offspring is of the last class
        return hull(*model.landscape.fitness(range(model.N, model.N + 1), model.N))
    if last:
        from verify.perron.certify import certify  # a refusal rests on this value, so it passes the gate

        assert not isinstance(model, Model)
        random = model.with_rates(SiteRates(last, last * ratio))
        return hull(certify(random, Request(digits + 10, classes=[], genotypes=[])).mean_fitness.to_arb())
    if isinstance(model, GenotypeModel):
        if len(model.fitness) < math.prod(map(len, model.letters)):
            return arb.neg_inf(), arb.neg_inf()
        return hull(sum(_genotype_fitness(model), ZERO) / len(model.fitness))
    assert isinstance(model, Model)
    return _binomial_mean(model, 1 / (1 + ratio), digits) if ratio else hull(model.fitness(model.N))


def _binomial_mean(model: Model, p: Fraction, digits: int) -> Span:
    N, landscape, whole = model.N, model.landscape, model.span(0, model.N)
    if whole and not whole[0].is_finite() and not landscape.expression:
        return whole[0], whole[0]  # a lethal class
    # By Hoeffding's inequality the classes outside hold less than `rest`.
    radius = N if N <= _WHOLE else math.isqrt(2 * N * (digits + _SPARE_DIGITS)) + 2
    first, last = max(0, int(N * p) - radius), min(N, int(N * p) + radius)
    rest = power_of_two(-5 * (digits + _SPARE_DIGITS))
    bulk: Span | None
    if last - first <= _SUMMED:
        weight, total, mass, odds = arb(1), ZERO, ZERO, ball(p / (1 - p))
        for i, r in enumerate(landscape.fitness(range(first, last + 1), N), first):
            weight, total, mass = weight * odds * (N - i) / (i + 1), total + weight * r, mass + weight
        bulk = hull(total / mass)
    elif isinstance(landscape, Periodic) and first >= len(landscape.head):
        # The residues are equally likely, up to |1 - p + p·ω|^N for the roots of unity ω.
        period, q = landscape.period, len(landscape.period)
        bias = ball(-8 * N * p * (1 - p) / q**2).exp() * ball(q * (max(period) - min(period)))
        bulk = hull(ball(sum(period) / Fraction(q)) + (bias + rest * ball(max(period) - min(period))) * arb(0, 1))
    else:
        bulk = model.span(first, last)
    if bulk and (first, last) == (0, N):
        return bulk
    if not (bulk and whole and whole[0].is_finite() and whole[1].is_finite()):
        return _UNKNOWN
    return hull(*(end + rest * (extreme - end) for end, extreme in zip(bulk, whole, strict=True)))
