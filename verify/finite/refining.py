"""The loop that fits a window, attempts the proof, and tries harder until the digits are there."""

import math
from collections.abc import Callable
from dataclasses import replace

from flint import arb, ctx

from verify.errors import Undecided
from verify.finite import stating
from verify.finite.guess.fitting import GUARD_STEP, ROUNDS, Fit, fit_site, has_room, widened
from verify.finite.guess.newton import approx_barrier
from verify.finite.guess.survey import Site
from verify.finite.problem import FIRST_EXTRA, SPARE_BITS, Precision, Problem
from verify.finite.proof.bracket import is_above, is_below
from verify.finite.proof.closures import Closure
from verify.finite.proof.closures.level import level_closure
from verify.finite.proof.distribution import outside_level
from verify.finite.stating import Proof
from verify.model.rates import LEFT, RIGHT, SIDES
from verify.numerics.balls import ZERO, approx_log2, ball

# Closes one side of a fitted window at a value; or else offers a better site, or None.
Close = Callable[[Problem, Fit, int, arb], Closure | Site | None]

_BLIND_STEP = 32  # bits added, at least, after a failure that does not say how many are missing
_FREE_EXTRA = 256  # bits beyond the claim's that are tried on a window of any length


def refine(problem: Problem, site: Site, precision: Precision, close: Close, leash: float = math.inf) -> Proof | str:
    """A proof, or why none is to be had from this site. A limit that would stop any strategy raises `Undecided`."""
    failures = 0
    for _ in range(ROUNDS):
        fit = fit_site(problem, site, precision, leash if site.last < problem.model.N else math.inf)
        if fit is None:
            return "the population has left the peak"
        site, precision = fit.site, fit.precision
        # The variance is a difference of moments about class 0, and so cancels the bits of the twist's square.
        if problem.summaries and precision.accuracy + SPARE_BITS < (
            needed := problem.bits + 2 * fit.twist.bit_length()
        ):
            precision = replace(precision, accuracy=needed + FIRST_EXTRA)
            continue
        with ctx.workprec(precision.working(problem.model, len(fit.window))):
            outcome = _attempt(problem, fit, close)
            if isinstance(outcome, Proof | str):
                return outcome
            if isinstance(outcome, Site):
                site = outcome
            else:
                failures += 1
                site, precision = _harder(problem, fit, outcome, failures)
    raise Undecided(f"no proof was found within the limit of {ROUNDS} attempts")


def _attempt(problem: Problem, fit: Fit, close: Close) -> Proof | Site | float | str:
    """A proof; or the site to try next; or the bits that are missing; or the reason to give up."""
    bracket = stating.bracket_around(fit.root, fit.tolerance)
    low, high = stating.ends(bracket.to_json())
    closures, floor = {}, ball(stating.floor_below((low, high))) if problem.ancestors else low
    for side in SIDES:
        found = close(problem, fit, side, floor if problem.with_mass else high)
        if found is None:
            return math.inf if _level_within_bracket(problem, fit, high) else "no closure holds outside the window"
        if isinstance(found, Site):
            return found
        closures[side] = found
    if problem.with_mass:
        excess = {side: _mass_excess(problem, fit, closures, side) for side in SIDES}
        if wider := widened(problem, fit, excess, fit.profile.frequency):
            if problem.holds_population and not has_room(problem, wider, fit.precision, with_mass=True):
                raise Undecided(problem.too_wide)
            return wider
    losses = {side: closure.loss for side, closure in closures.items()}
    if not (is_above(fit.window, fit.twist, high, losses) and is_below(fit.window, fit.twist, low)):
        return math.inf
    proof = stating.of_mean_fitness(problem, bracket, fit.site, closures)
    if not problem.with_mass:
        return proof
    return stating.with_distribution(problem, proof, fit.window, (low, high), closures, fit.precision)


def _level_within_bracket(problem: Problem, fit: Fit, high: arb) -> bool:
    """Just at a threshold the eigenvalue clears the background by less than the bracket's width."""
    model = problem.model
    hopeful = fit.precision.accuracy < problem.bits + 2 * model.N.bit_length() + problem.cancellation_limit
    return problem.with_mass and hopeful and all(level_closure(model, fit.window.edge(s), s, high) for s in SIDES)


def _mass_excess(problem: Problem, fit: Fit, closures: dict[int, Closure], side: int) -> float:
    """By how many bits the bound on the mass outside is too large."""
    weight, frequencies = closures[side].weight, fit.profile.frequency
    if weight is None:
        return math.inf
    share = weight * fit.window.rate(fit.window.edge(side), side) * frequencies[side][-1]
    share /= sum(frequencies[LEFT] + frequencies[RIGHT], ZERO)
    if problem.summaries:
        share *= problem.model.length**2
    elif not (problem.locating or fit.window.lethal) and (level := outside_level(closures)):
        share *= (level[1] - level[0]) / (fit.root - level[0])
    return approx_log2(share) + fit.precision.accuracy - FIRST_EXTRA // 2


def _harder(problem: Problem, fit: Fit, shortfall: float, failures: int) -> tuple[Site, Precision]:
    """More bits, and from the second failure on a wider window too."""
    precision, width = fit.precision, len(fit.window)
    extra = precision.accuracy - problem.bits
    more = math.ceil(shortfall) + GUARD_STEP if shortfall < math.inf else max(extra, _BLIND_STEP)
    if shortfall == math.inf and failures > 2 and (barrier := approx_barrier(fit.profile, problem.bits)) is not None:
        # Twin peaks split the eigenvalue by about the eigenvector's size between them.
        more = max(more, math.ceil(-approx_log2(barrier) / 2) + _BLIND_STEP)
    if extra + more > (most := max(_FREE_EXTRA, problem.patience // width)):
        raise Undecided(
            f"the top two eigenvalues are too close: on {width:,} classes the frequencies need more than the limit of "
            f"{int(most * math.log10(2)):,} extra digits; the mean fitness alone (classes 'none') does not"
        )
    harder = replace(precision, accuracy=precision.accuracy + more, guard=precision.guard + GUARD_STEP)
    return fit.site.grown(width // 4 if failures > 1 else 0), harder
