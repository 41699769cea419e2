"""Strategies that eliminate a window class by class."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial

from flint import arb

from verify.checker import budget
from verify.errors import Undecided
from verify.finite.guess import survey
from verify.finite.guess.fitting import SHORT, Fit, fit_site
from verify.finite.guess.survey import Site
from verify.finite.problem import SPARE_BITS, Precision, Problem
from verify.finite.proof.closures import Closure
from verify.finite.proof.closures.dominance import Blocked, DominanceWalk, is_dominant
from verify.finite.proof.closures.level import level_closure
from verify.finite.proof.closures.periodic import periodic_closure
from verify.finite.proof.closures.sweep import sweep_closure
from verify.finite.refining import refine
from verify.finite.stating import Proof
from verify.finite.strategies.wells import past_tail_well, well_uphill
from verify.model.families import Formula, Periodic
from verify.model.model import Model
from verify.model.rates import RIGHT, SIDES, SiteRates

SHORT_CLOSURES = level_closure, periodic_closure  # their cost does not grow with N

_MARGIN = 16  # classes on each side of a peak in the first window
_LONG_HEAD = 20 * SHORT
_GUESS_ERROR = 1e-12  # of an eigenvalue in floats
_RIVAL_BITS = 12  # where blocks get so much shorter than N, a rival well is looked for
_RUN_UPS = 7  # each twice as long as the last, to pass a rival peak


def peak_cost(problem: Problem) -> int | None:
    peak = problem.model.landscape.approx_peak(problem.model.length)
    return min(len(peak), problem.model.N) if peak else None


def peak_site(problem: Problem) -> Site:
    peak = problem.model.landscape.approx_peak(problem.model.N) or range(1)
    return Site(peak[0], peak[-1], None, peak[0] if len(peak) == 1 else None).grown(_MARGIN)


def near(site: Site, problem: Problem, precision: Precision) -> Proof | str:
    """A window that grows from the site. Once the twist is in a periodic tail, no short one holds the population."""
    landscape = problem.model.landscape
    leash = len(landscape.head) if isinstance(landscape, Periodic) else math.inf
    return refine(problem, site, precision, _close_nearby, leash)


def near_peak(problem: Problem, precision: Precision) -> Proof | str:
    site, model = peak_site(problem), problem.model
    if site.last - site.first > _LONG_HEAD:  # floats find the part of it that matters
        site = survey.approx_site(model, 0, min(model.N, site.last), _survey_bits(precision)) or site
    return near(site, problem, precision)


def well_cost(problem: Problem) -> int | None:
    return SHORT if isinstance(problem.model.landscape, Formula) and problem.model.N > SHORT else None


def in_well(problem: Problem, precision: Precision) -> Proof | str:
    """A window around the best of a formula's wells. Dominance bounds no mass, so it serves the eigenvalue alone."""
    model = problem.model
    centre, height = survey.approx_best_well(model)
    dominates = not problem.with_mass and isinstance(model.rates, SiteRates)
    if not dominates and not _may_level(problem, centre, height):
        return problem.too_wide
    site = survey.approx_well(model, centre, _survey_bits(precision))
    if dominates and not _may_dominate(model, site):
        return problem.too_wide
    return refine(problem, site, precision, _close_by_dominance if dominates else _close_nearby)


def _may_level(problem: Problem, centre: int, height: arb) -> bool:
    """Whether the widest window could hold the classes asked for, and have level closures."""
    model, reach = problem.model, problem.widest
    edges = {side: min(max(centre + side * reach, 0), model.N) for side in SIDES}
    is_near = all(abs(i - centre) < reach for i in problem.places[:1] + problem.places[-1:])
    return is_near and all(level_closure(model, edge, side, height) for side, edge in edges.items())


def _may_dominate(model: Model, site: Site) -> bool:
    """Where dominance fails so far away, as it does for (-1)^i, no sweep will reach the window."""
    if site.guess is None or model.N < 4 * budget.WINDOW:
        return True
    value = site.guess + (abs(site.guess) + model.rate(0, RIGHT)) * _GUESS_ERROR
    starts = (site.first - budget.WINDOW, site.last + budget.WINDOW)
    return any(is_dominant(model, value, i, i + 1) for i in starts if 0 <= i < model.N)


def survey_cost(problem: Problem) -> int | None:
    return problem.model.N + 1 if problem.model.N > SHORT else None


def after_survey(problem: Problem, precision: Precision) -> Proof | str:
    """A window where floats find the eigenvector, and a sweep of the rest."""
    N = problem.model.N
    site = survey.approx_site(problem.model, 0, N, _survey_bits(precision), problem.with_mass)
    if site is None:
        return "floats cannot find the eigenvector"
    ends = [site.first, site.last, *problem.places[:1], *problem.places[-1:]]
    if N < budget.WINDOW and 2 * (max(ends) - min(ends)) > N:  # sweeping the rest would save little
        site = replace(site, first=0, last=N)
    return refine(problem, site, precision, _close_by_sweep)


def whole_chain(problem: Problem, precision: Precision) -> Proof | str:
    return refine(problem, Site(0, problem.model.N), precision, _close_by_sweep)


def _survey_bits(precision: Precision) -> int:
    return precision.accuracy + SPARE_BITS


def _close_short(problem: Problem, fit: Fit, side: int, value: arb) -> Closure | None:
    closures = (closure(problem.model, fit.window.edge(side), side, value) for closure in SHORT_CLOSURES)
    return next(filter(None, closures), None)


def _close_by_sweep(problem: Problem, fit: Fit, side: int, value: arb) -> Closure | None:
    short = _close_short(problem, fit, side, value)
    return short or sweep_closure(problem.model, fit.window.edge(side), side, value, problem.with_mass)


def _close_nearby(problem: Problem, fit: Fit, side: int, value: arb) -> Closure | Site | None:
    """Or a wider site beyond which the fitness does stay below the value, if that is cheaper than the other ways."""
    if closure := _close_short(problem, fit, side, value):
        return closure
    model, window, reach = problem.model, fit.window, 2 * len(fit.window)
    if side == RIGHT and (closure := past_tail_well(problem, window.last, value, fit.tolerance)):
        return closure
    while reach < min(model.N // 4, budget.WINDOW):
        edge = min(max(window.edge(side) + side * reach, 0), model.N)
        if level_closure(model, edge, side, value):
            if reach > _LONG_HEAD and not problem.with_mass and isinstance(model.rates, SiteRates):
                with suppress(Undecided):
                    return _close_by_dominance(problem, fit, side, value)
            return replace(fit.site, first=min(window.first, edge), last=max(window.last, edge))
        reach *= 2
    return None


def _close_by_dominance(problem: Problem, fit: Fit, side: int, value: arb) -> Closure | Site:
    """Or the site of a higher peak that stands in the way."""
    if closure := _close_short(problem, fit, side, value):
        return closure
    model, edge = problem.model, fit.window.edge(side)
    rival, width = partial(well_uphill, model, fit.tolerance), max(model.N >> _RIVAL_BITS, len(fit.window))
    for doublings in range(_RUN_UPS):
        try:
            run_up = 2**doublings * len(fit.window) // 2
            return DominanceWalk(model, edge, side, value, run_up, rival, width).closure()
        except Blocked as obstacle:
            well = survey.approx_well(problem.model, obstacle.at, _survey_bits(fit.precision))
        if (other := fit_site(problem, well, fit.precision)) and other.root > fit.root + fit.tolerance / 4:
            return other.site
    raise Undecided(f"the dominance closure cannot pass a rival peak within its limit of {_RUN_UPS} attempts")
