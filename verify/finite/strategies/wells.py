"""The mean fitness from a polynomial in a smooth well, in a time that does not grow with N."""

import math
from contextlib import suppress
from dataclasses import replace

from flint import arb, ctx

from verify.checker import budget
from verify.errors import Undecided
from verify.finite import stating
from verify.finite.guess import survey
from verify.finite.guess.fitting import SHORT
from verify.finite.guess.polynomial import MOST_DEGREE, approx_polynomial
from verify.finite.guess.summit import EDGE_BITS, Summit, approx_band_top, approx_summit
from verify.finite.guess.survey import Site
from verify.finite.problem import Precision, Problem
from verify.finite.proof.closures import Closure
from verify.finite.proof.closures.barrier import barrier_closure
from verify.finite.proof.closures.dominance import Blocked, DominanceWalk
from verify.finite.proof.well import Well
from verify.finite.stating import Proof
from verify.model.families import Formula, Periodic
from verify.model.model import Model
from verify.model.rates import RIGHT, SIDES, SiteRates
from verify.numerics.balls import approx_log2, power_of_two
from verify.numerics.evaluation import DomainError
from verify.numerics.interval import bounds_around

_SHORTEST = 30 * SHORT  # below this, a well is too wide for any polynomial
_LONGEST_PERIOD = 200
_CELLS = 32  # in the first search for a formula's well
_DEFECT_BITS = 5  # between the defect and the bracket's half-width
_PADDINGS = 4  # with zeros, which lengthen the series that prove a polynomial
_ATTEMPTS = 8  # each at a higher well, or with more bits
_RUN_UPS = 64, 4096  # classes, to pass a spike
_CLOSE = 100  # times mu/N: a well's eigenvalue is less far below its top
_NO_WELL = "the population is in no smooth well"


def cost(problem: Problem) -> int | None:
    model, landscape = problem.model, problem.model.landscape
    if problem.with_mass or model.N < _SHORTEST or not isinstance(model.rates, SiteRates):
        return None
    if isinstance(landscape, Periodic):
        applies = model.rates.mu == model.rates.mu_back and len(landscape.period) <= _LONGEST_PERIOD
        return len(landscape.head) + 1 if applies and 4 * len(landscape.head) < model.N else None
    return 1 if isinstance(landscape, Formula) else None


def by_polynomial(problem: Problem, precision: Precision) -> Proof | str:
    model = problem.model
    if isinstance(model.landscape, Periodic):
        summit: Summit | None = approx_band_top(model, model.landscape)
    else:
        summit = approx_summit(model, survey.approx_best_sample(model, _CELLS, zoom=False), model.N // _CELLS)
    for _ in range(_ATTEMPTS):
        if summit is None:
            break
        # An eigenvalue that is smaller still is 0, or like 2^-N, and no polynomial reaches its digits.
        if precision.guard > 2 * model.N.bit_length() + precision.accuracy:
            if model.N < budget.WINDOW:
                break
            raise Undecided(f"the mean fitness is 0 or extremely close to it, and {problem.too_wide}")
        with ctx.workprec(precision.working(model, 1)):
            outcome = _attempt(problem, summit, precision)
        if isinstance(outcome, Proof):
            return outcome
        summit, precision = (summit, outcome) if isinstance(outcome, Precision) else (outcome, precision)
    return _NO_WELL


def past_tail_well(problem: Problem, edge: int, value: arb, tolerance: arb) -> Closure | None:
    """Just below the threshold the head is above the tail's well, and yet too low for the periodic closure."""
    model, landscape = problem.model, problem.model.landscape
    if not isinstance(landscape, Periodic) or len(landscape.period) == 1 or cost(problem) is None:
        return None
    summit = approx_band_top(model, landscape)
    is_close = summit.height - value < model.rate(0, RIGHT) * _CLOSE / min(model.N, 2**EDGE_BITS)
    well = fit_well(model, summit, tolerance) if is_close else None
    return barrier_closure(model, edge, RIGHT, value, well) if well else None


def well_uphill(model: Model, allowed: arb, near: int, step: int) -> Well | None:
    summit = approx_summit(model, near, step) if model.N >= _SHORTEST and model.landscape.expression else None
    return fit_well(model, summit, allowed) if summit else None


def fit_well(model: Model, summit: Summit, allowed: arb) -> Well | None:
    """A well whose rows are well within `allowed` of each other."""
    defect = allowed * power_of_two(-_DEFECT_BITS)
    if (found := approx_polynomial(model, summit, defect)) is None:
        return None

    def spelt(number: arb) -> str:
        digits = math.ceil(max(approx_log2(4 * len(found.pivots) * number / defect), -9) * math.log10(2)) + 1
        return bounds_around(number, digits)["lower"] if digits > 0 else "0"

    pivots = list(map(spelt, found.pivots))
    with suppress(DomainError):
        for _ in range(_PADDINGS):
            well = Well(found.smooth, {"value": spelt(found.value), "pivots": pivots})
            if well.rows[1] - well.rows[0] + well.overhang < 4 * defect:
                return well
            pivots = pivots + ["0"] * min(len(pivots) // 2 + 2, MOST_DEGREE + 1 - len(pivots))
    return None


def _attempt(problem: Problem, summit: Summit, precision: Precision) -> Proof | Precision | Summit | None:
    """A proof; or more bits; or a higher well."""
    model = problem.model
    noise = abs(summit.height) + abs(model.fitness(summit.centre)) + model.rate(summit.centre, RIGHT)
    size = noise * power_of_two(-precision.guard)
    tolerance = (abs(summit.height).max(size / 256).min(size) * power_of_two(-precision.accuracy)).mid()
    if (well := fit_well(model, summit, tolerance)) is None:
        return None
    bracket = stating.bracket_around(well.value, tolerance)
    low, high = stating.ends(bracket.to_json())
    if not (well.floor() > low and well.rows[1] < high):
        return None
    closures = {}
    for side in SIDES:
        found = _close(model, well, side, high, tolerance)
        if not isinstance(found, Closure):
            return found
        if not well.bears(high, side, model.rate(well.edge(side), side) * (1 - found.loss.lower())):
            return None
        closures[side] = found
    if tolerance > 4 * abs(well.value) * power_of_two(-precision.accuracy):
        return replace(precision, guard=math.ceil(approx_log2(noise / (abs(well.value) + tolerance))) + 1)
    proof = stating.of_mean_fitness(problem, bracket, Site(well.first, well.last, None, summit.centre), closures)
    proof.witness["well"] = well.witness
    return proof


def _close(model: Model, well: Well, side: int, value: arb, tolerance: arb) -> Closure | Summit | None:
    """Or a higher well on that side."""
    if isinstance(model.landscape, Periodic):
        return barrier_closure(model, well.edge(side), side, value)
    higher: list[Summit] = []

    def rival(near: int, step: int) -> Well | None:
        found = approx_summit(model, near, step)
        other = fit_well(model, found, tolerance) if found and not well.first <= found.centre <= well.last else None
        if found and other and other.value > well.value + tolerance / 4:
            higher.append(found)
            raise Blocked(found.centre)
        return other

    for run_up in _RUN_UPS:
        with suppress(Blocked, Undecided):
            return DominanceWalk(model, well.edge(side), side, value, run_up, rival, well.last - well.first).closure()
        if higher:
            return higher[0]
    return None
