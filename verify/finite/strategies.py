"""The ways to prove a problem, in the order in which they are tried (docs/method.md, section 4)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from flint import arb, ctx

from verify.checker import budget
from verify.errors import Undecided
from verify.finite import stating
from verify.finite.guess import survey
from verify.finite.guess.fitting import SHORT, Fit, fit_site
from verify.finite.guess.newton import approx_root
from verify.finite.guess.survey import Site
from verify.finite.problem import FIRST_EXTRA, SPARE_BITS, Precision, Problem
from verify.finite.proof.bracket import is_above
from verify.finite.proof.closures import Closure
from verify.finite.proof.closures.dominance import Blocked, DominanceWalk
from verify.finite.proof.closures.level import level_closure
from verify.finite.proof.closures.periodic import periodic_closure
from verify.finite.proof.closures.sweep import sweep_closure
from verify.finite.refining import refine
from verify.finite.stating import Proof
from verify.finite.window import Window
from verify.model.families import Formula, Periodic
from verify.model.rates import SIDES, SiteRates
from verify.numerics.balls import ZERO, ball, power_of_two

SHORT_CLOSURES = level_closure, periodic_closure  # their cost does not grow with N

_MARGIN = 16  # classes on each side of a peak in the first window
_WELL_REACH, _WELL_BITS = 64, 30  # the window and the accuracy with which wells are compared
_RUN_UPS = 7  # each twice as long as the last, to pass a rival peak


class Strategy(NamedTuple):
    cost: Callable[[Problem], int | None]  # the classes that it visits at least, or None if it does not apply
    prove: Callable[[Problem, Precision], Proof | str]  # a proof, or the reason why it has none


def solve(problem: Problem, strategies: Sequence[Strategy] | None = None) -> Proof:
    precision, reason = Precision(problem.bits + FIRST_EXTRA), "no strategy applies"
    with ctx.workprec(precision.working(problem.model, budget.WINDOW)):
        for strategy in strategies or STRATEGIES:
            if (cost := strategy.cost(problem)) is not None:
                outcome = strategy.prove(problem, precision) if cost <= problem.reach else problem.too_wide
                if isinstance(outcome, Proof):
                    return outcome
                reason = outcome
    raise Undecided(reason)


def _near_peak_cost(problem: Problem) -> int | None:
    peak = problem.model.landscape.approx_peak(problem.model.N)
    return min(len(peak), problem.model.N) if peak else None


def _peak_site(problem: Problem) -> Site:
    peak = problem.model.landscape.approx_peak(problem.model.N) or range(1)
    return Site(peak[0], peak[-1], None, peak[0] if len(peak) == 1 else None).grown(_MARGIN)


def near(site: Site, problem: Problem, precision: Precision) -> Proof | str:
    """A window that grows from the site. Once the twist is in a periodic tail, no short one holds the population."""
    landscape = problem.model.landscape
    leash = len(landscape.head) if isinstance(landscape, Periodic) else math.inf
    return refine(problem, site, precision, _close_nearby, leash)


def _well_cost(problem: Problem) -> int | None:
    return SHORT if isinstance(problem.model.landscape, Formula) and problem.model.N > SHORT else None


def _in_well(problem: Problem, precision: Precision) -> Proof | str:
    """A window around the best of a formula's wells. Dominance bounds no mass, so it serves the eigenvalue alone."""
    model = problem.model

    def local_root(centre: int) -> arb:
        window = Window.of(model, max(0, centre - _WELL_REACH), min(model.N, centre + _WELL_REACH))
        return approx_root(window, None, None, _WELL_BITS, ZERO).value

    site = survey.approx_well(model, max(sorted(survey.approx_wells(model)), key=local_root), _survey_bits(precision))
    dominates = not problem.with_mass and isinstance(model.rates, SiteRates)
    return refine(problem, site, precision, _close_by_dominance if dominates else _close_nearby)


def _background_cost(problem: Problem) -> int | None:
    return SHORT if not problem.with_mass and problem.model.N > SHORT else None


def _flat_cost(problem: Problem) -> int | None:
    """A constant formula has no well to find."""
    span = _well_cost(problem) and problem.model.span(0, problem.model.N)
    return _background_cost(problem) if span and span[0] == span[1] else None


def _at_background(problem: Problem, precision: Precision) -> Proof | str:
    """Above the threshold λ_N exceeds a constant background by about 2^-N, which no asked digit may show.

    The least fitness is always a lower bound, and a short window with a level closure gives the upper one.
    """
    model, peak, reason = problem.model, _peak_site(problem), "the mean fitness is not that of the background"
    if (span := model.span(0, model.N)) is None:
        return reason
    bracket = stating.bracket_around(span[0], abs(span[0]) * power_of_two(-precision.accuracy))
    high = ball(bracket.to_json()["upper"])
    window = Window.of(model, max(0, peak.first), min(model.N, peak.last + precision.accuracy))
    closures = {side: found for side in SIDES if (found := level_closure(model, window.edge(side), side, high))}
    losses = {side: closure.loss for side, closure in closures.items()}
    if len(closures) < len(SIDES) or not is_above(window, window.first, high, losses):
        return reason
    return stating.of_mean_fitness(problem, bracket, Site(window.first, window.last, None, window.first), closures)


def _after_survey(problem: Problem, precision: Precision) -> Proof | str:
    """A window where floats find the eigenvector, and a sweep of the rest."""
    N = problem.model.N
    site = survey.approx_site(problem.model, 0, N, _survey_bits(precision), problem.with_mass)
    if site is None:
        return "floats cannot find the eigenvector"
    ends = [site.first, site.last, *problem.classes[:1], *problem.classes[-1:]]
    if N < budget.WINDOW and 2 * (max(ends) - min(ends)) > N:  # sweeping the rest would save little
        site = replace(site, first=0, last=N)
    return refine(problem, site, precision, _close_by_sweep)


def _whole_chain(problem: Problem, precision: Precision) -> Proof | str:
    return refine(problem, Site(0, problem.model.N), precision, _close_by_sweep)


STRATEGIES = (
    Strategy(_flat_cost, _at_background),
    Strategy(_near_peak_cost, lambda problem, precision: near(_peak_site(problem), problem, precision)),
    Strategy(_well_cost, _in_well),
    Strategy(_background_cost, _at_background),
    Strategy(lambda problem: problem.model.N + 1 if problem.model.N > SHORT else None, _after_survey),
    Strategy(lambda problem: problem.model.N + 1, _whole_chain),
)


def _survey_bits(precision: Precision) -> int:
    return precision.accuracy + SPARE_BITS


def _close_short(problem: Problem, fit: Fit, side: int, value: arb) -> Closure | None:
    closures = (closure(problem.model, fit.window.edge(side), side, value) for closure in SHORT_CLOSURES)
    return next(filter(None, closures), None)


def _close_by_sweep(problem: Problem, fit: Fit, side: int, value: arb) -> Closure | None:
    short = _close_short(problem, fit, side, value)
    return short or sweep_closure(problem.model, fit.window.edge(side), side, value, problem.with_mass)


def _close_nearby(problem: Problem, fit: Fit, side: int, value: arb) -> Closure | Site | None:
    """Or a wider site beyond which the fitness does stay below the value, if that is cheaper than a survey."""
    if closure := _close_short(problem, fit, side, value):
        return closure
    model, window, reach = problem.model, fit.window, 2 * len(fit.window)
    while reach < min(model.N // 4, budget.WINDOW):
        edge = min(max(window.edge(side) + side * reach, 0), model.N)
        if level_closure(model, edge, side, value):
            return replace(fit.site, first=min(window.first, edge), last=max(window.last, edge))
        reach *= 2
    return None


def _close_by_dominance(problem: Problem, fit: Fit, side: int, value: arb) -> Closure | Site:
    """Or the site of a higher peak that stands in the way."""
    if closure := _close_short(problem, fit, side, value):
        return closure
    for doublings in range(_RUN_UPS):
        try:
            run_up = 2**doublings * len(fit.window) // 2
            return DominanceWalk(problem.model, fit.window.edge(side), side, value, run_up).closure()
        except Blocked as obstacle:
            well = survey.approx_well(problem.model, obstacle.at, _survey_bits(fit.precision))
        if (rival := fit_site(problem, well, fit.precision)) and rival.root > fit.root + fit.tolerance / 4:
            return rival.site
    raise Undecided(f"the dominance closure cannot pass a rival peak within its limit of {_RUN_UPS} attempts")
