"""Whether to fold a mirror-symmetric chain in half. Twin peaks are then one, and need no digits to tell them apart."""

import math

from verify.checker.landscapes import read_landscape
from verify.finite.guess import survey
from verify.finite.guess.fitting import SHORT
from verify.finite.problem import Problem
from verify.model.families import Formula, Listed
from verify.model.rates import SiteRates


def cost(problem: Problem) -> int | None:
    model, landscape = problem.model, problem.model.landscape
    equal = isinstance(model.rates, SiteRates) and model.rates.mu == model.rates.mu_back
    if not (equal and problem.with_mass and model.N > SHORT and isinstance(landscape, Formula | Listed)):
        return None
    if isinstance(landscape, Listed):
        return 1 if landscape.values == landscape.values[::-1] else None
    if not read_landscape(landscape.to_json()).is_symmetric(model.N):
        return None
    return 1 if abs(2 * survey.approx_best_well(model)[0] - model.N) > math.isqrt(model.N) else None
