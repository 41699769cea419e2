"""Above the threshold of a constant tail, λ_N differs from the tail's fitness by about 2^-N."""

import math
from dataclasses import replace
from fractions import Fraction

from flint import arb, ctx

from verify.finite import stating
from verify.finite.guess.fitting import SHORT
from verify.finite.guess.survey import Site
from verify.finite.problem import Precision, Problem
from verify.finite.proof.bracket import is_above, is_below, last_step
from verify.finite.proof.closures import END, Closure
from verify.finite.proof.closures.binomial import BinomialTail
from verify.finite.proof.closures.level import level_closure
from verify.finite.stating import Proof
from verify.finite.strategies.windows import peak_site
from verify.finite.window import Window
from verify.model.families import Periodic
from verify.model.rates import LEFT, RIGHT, SIDES, SiteRates
from verify.numerics.balls import ONE, ZERO, approx_log2, ball, power_of_two
from verify.numerics.exact import text
from verify.numerics.interval import LARGEST_EXPONENT, SHOWN, Interval
from verify.numerics.pivots import MIDDLE

_NOT_BACKGROUND = "the mean fitness is not close to that of the background"
_ROUNDS = 12  # each with a wider window or more bits
_ITERATIONS = 3  # each gains about as many bits as the blur is below 1
_BLUR_BITS = 4  # between the blur and the bracket's relative width


def cost(problem: Problem) -> int | None:
    return SHORT if not problem.with_mass and problem.model.N > SHORT else None


def at_least_fitness(problem: Problem, precision: Precision) -> Proof | str:
    """If no digit that was asked for shows the difference, min r is one bound, and a level closure gives the other."""
    model, peak = problem.model, peak_site(problem)
    if (span := model.span(0, model.N)) is None:
        return _NOT_BACKGROUND
    bracket = stating.bracket_around(span[0], abs(span[0]) * power_of_two(-precision.accuracy))
    high = ball(bracket.to_json()["upper"])
    window = Window.of(model, max(0, peak.first), min(model.N, peak.last + precision.accuracy))
    closures = {side: found for side in SIDES if (found := level_closure(model, window.edge(side), side, high))}
    losses = {side: closure.loss for side, closure in closures.items()}
    if len(closures) < len(SIDES) or not is_above(window, window.first, high, losses):
        return _NOT_BACKGROUND
    return stating.of_mean_fitness(problem, bracket, Site(window.first, window.last, None, window.first), closures)


def binomial_cost(problem: Problem) -> int | None:
    """The class from which on the fitness is constant, if the binomial law has its bulk well beyond it."""
    model, rates = problem.model, problem.model.rates
    if model.N <= SHORT or not isinstance(rates, SiteRates):
        return None
    if ball(1 + rates.mu / rates.mu_back).log() * model.N > LARGEST_EXPONENT * 2:  # λ_N could not be written down
        return None
    if isinstance(model.landscape, Periodic):
        start = len(model.landscape.head) if len(set(model.landscape.period)) == 1 else None
    elif model.span(model.N // 2, model.N) == (ZERO, ZERO):
        starts = (2**k for k in range((model.N // 2).bit_length()))
        start = next((n for n in starts if model.span(n, model.N) == (ZERO, ZERO)), None)
    else:
        return None
    return start + 1 if start is not None and 2 * start < model.N * rates.mu / (rates.mu + rates.mu_back) else None


def on_binomial_tail(problem: Problem, precision: Precision) -> Proof | str:
    """The tail's fitness is taken from every class first, so that the small difference keeps its digits."""
    model, start, shift = problem.model, binomial_cost(problem) or 1, Fraction(0)
    if isinstance(model.landscape, Periodic) and (shift := model.landscape.period[0]):
        model = replace(model, landscape=model.landscape.lowered(shift))
    rates, extra = model.rates, 1
    assert isinstance(rates, SiteRates)
    bulk = model.N * rates.mu / (rates.mu + rates.mu_back)
    if not last_step(Window.of(model, 0, min(start, SHORT)).arm(LEFT, min(start, SHORT)), ZERO, ONE, MIDDLE)[0] > 0:
        return _NOT_BACKGROUND  # the first classes alone hold the population
    if problem.summaries:  # the variance is a difference of terms that are N times as large
        precision = replace(precision, accuracy=precision.accuracy + model.N.bit_length())
    for _ in range(_ROUNDS):
        # The exponents of the binomial law are about N·log N.
        bits = precision.working(model, start + extra) + model.N.bit_length() + model.N.bit_length().bit_length()
        if start + extra > bulk or not problem.affords(start + extra, bits):
            break
        with ctx.workprec(bits):
            window, tail = Window.of(model, 0, start + extra - 1), BinomialTail(rates, model.N, start + extra)
            if (root := _approx_root(window, tail)) is None:
                break
            if (excess := approx_log2(tail.blur(root)) + precision.accuracy + _BLUR_BITS) > 0:
                extra += math.ceil(excess / max(approx_log2(ball(bulk / (start + extra))) - 1, 0.5))
            elif proof := _attempt(replace(problem, model=model), window, tail, root, precision):
                return _shifted(problem, proof, shift)
            elif precision.guard > problem.cancellation_limit:
                break
            else:
                precision = replace(precision, guard=2 * precision.guard + precision.accuracy)
    return _NOT_BACKGROUND


def _approx_root(window: Window, tail: BinomialTail) -> arb | None:
    """The head hardly feels so small an eigenvalue, and so fixes the tail's loss. None if the head is higher."""
    value, n = ZERO, window.last + 1
    for _ in range(_ITERATIONS):
        pivot, loss = last_step(window.arm(LEFT, n), value, ONE, MIDDLE)
        if not pivot > 0:
            return None
        value = (-tail.back * loss / tail.relative_mass).mid()
    return value


def _attempt(problem: Problem, window: Window, tail: BinomialTail, root: arb, precision: Precision) -> Proof | None:
    tolerance = abs(root) * power_of_two(-precision.accuracy)
    bracket, twist = stating.bracket_around(root, tolerance), window.last
    low, high = stating.ends(bracket.to_json())
    closures = {LEFT: END, RIGHT: Closure({"closure": "binomial"}, tail.loss(low), tail=tail)}
    above, below = ({LEFT: ONE, RIGHT: tail.loss(value)} for value in (high, low))
    if not (is_above(window, twist, high, above) and is_below(window, twist, low, below)):
        return None
    proof = stating.of_mean_fitness(problem, bracket, Site(0, twist, None, twist), closures)
    if problem.with_mass:
        stated = stating.with_distribution(problem, proof, window, (low, high), closures, precision)
        return stated if isinstance(stated, Proof) else None
    return proof


def _shifted(problem: Problem, proof: Proof, shift: Fraction) -> Proof:
    if shift:
        proof.witness["shift"] = text(shift)
        proof.claim["mean_fitness"] = Interval.outward(*proof.mean_fitness(), problem.digits + SHOWN).to_json()
    return proof
