"""Fitting the window and the working precision to a problem, before anything is proved."""

import math
from dataclasses import dataclass, replace

from flint import arb, ctx

from verify.checker import budget
from verify.errors import Undecided
from verify.finite.guess import survey
from verify.finite.guess.newton import Profile, approx_profile, approx_root, approx_twist
from verify.finite.guess.survey import Site
from verify.finite.problem import Precision, Problem, checker_digits
from verify.finite.window import Window
from verify.model.rates import LEFT, RIGHT, SIDES
from verify.numerics.balls import ZERO, approx_log2, power_of_two

SHORT = 1_000  # so few classes are searched in Arb alone, without loading SciPy
ROUNDS = 200  # of any loop that should settle in a few
GUARD_STEP = 8  # bits: the least by which a precision is raised
_BEYOND_CLASSES = 8  # the window starts so far beyond the classes asked for
_SAFETY_BITS = 4  # between the bracket's width and any error that is only estimated
_FIRST_CANCELLED = 64
_TWISTS = 4  # tried on one window
_QUICK_WIDTH = 8 * SHORT  # a window that Arb fits sooner than floats could rule it out
_CREEPING = {False: 2, True: 8}  # widenings after which the window triples, by whether N is beyond any window
_OVERSHOOT = 1.1  # of the growth that the slope of the decay asks for
_MOST_GROWTH = 7  # of one side in one round, as a multiple of its length
_LEAST_GROWTH = 4  # classes, and one in 32 of those that the side has
_TRUSTED_SLOPE = 2_000  # classes over which a slope must be measured before it can rule a window out
_HOPELESS = 500 * budget.WINDOW  # classes at that slope: even a Gaussian tail, which outruns it, would not get there


class NoRoom(Undecided):
    """Even the eigenvalue alone needs a window beyond the limit."""


@dataclass(frozen=True)
class Fit:
    window: Window
    twist: int
    root: arb
    tolerance: arb  # the half-width to give the bracket
    profile: Profile
    precision: Precision

    @property
    def site(self) -> Site:
        return Site(self.window.first, self.window.last, self.root, self.twist)


def fit_site(problem: Problem, site: Site, precision: Precision, leash: float = math.inf) -> Fit | None:
    """Widen the site until its edges do not matter. None if the twist strays to the class `leash` or beyond."""
    model, window, window_bits = problem.model, None, 0
    for attempt in range(ROUNDS):
        site = _with_classes(problem, site)
        with ctx.workprec(bits := affordable_bits(problem, precision, site.last - site.first + 1)):
            if window is None or (window.first, window.last, window_bits) != (site.first, site.last, bits):
                window, window_bits = Window.of(model, site.first, site.last), bits
                if precision.cancelled < problem.cancellation_limit and _is_blurred(problem, window, precision):
                    precision = replace(precision, cancelled=2 * precision.cancelled + _FIRST_CANCELLED)
                    continue
            fit, floor = _search(problem, window, site, precision)
            if fit.twist >= leash:
                return None
            wider = widened(
                problem, fit, {side: _edge_excess(problem, fit, side) for side in SIDES}, fit.profile.square
            )
            if wider is None:
                resolved, precision = _resolved(fit, floor, problem.cancellation_limit)
                if resolved:
                    return replace(fit, precision=precision)
                site = fit.site
                continue
            # A root that shrinks with each widening, as one of exactly 0 does, would creep outwards for ever.
            # So would an eigenvector that leans on the edge, towards a well far away.
            reach = len(window) if attempt > _CREEPING[model.N >= budget.WINDOW] and len(window) > SHORT else 0
            site = wider.grown(reach)
            if not has_room(problem, site, precision):
                raise NoRoom(problem.too_wide)
    raise Undecided(f"the search for the eigenvalue did not settle within its limit of {ROUNDS} rounds")


def _is_blurred(problem: Problem, window: Window, precision: Precision) -> bool:
    """Whether a formula's own cancellation leaves its values too few bits."""
    if not problem.model.landscape.expression:
        return False
    sample = window.fitness[:: len(window) // SHORT + 1]
    size = max(r.abs_lower() for r in sample)
    return max(r.rad() for r in sample) > size * power_of_two(-precision.accuracy - precision.guard)


def has_room(problem: Problem, site: Site, precision: Precision, with_mass: bool = False) -> bool:
    """Floats see in a moment what Arb would take minutes to find: that no window within the limit will do."""
    if site.last - site.first <= _QUICK_WIDTH or problem.model.N < budget.WINDOW or site.twist is None:
        return True
    if with_mass and site.guess is not None and survey.approx_mass_fall(problem.model, site) < precision.accuracy // 2:
        return False
    well = survey.approx_well(problem.model, site.twist, precision.accuracy // 2, with_mass)
    return well.last - well.first < budget.WINDOW


def _with_classes(problem: Problem, site: Site) -> Site:
    first, last = site.first, site.last
    if classes := problem.places:
        first, last = min(first, classes[0] - _BEYOND_CLASSES), max(last, classes[-1] + _BEYOND_CLASSES)
    return replace(site, first=max(0, first), last=min(problem.model.N, last))


def affordable_bits(problem: Problem, precision: Precision, width: int) -> int:
    if width > problem.widest:
        raise Undecided(problem.too_wide)
    if not problem.affords(width, bits := precision.working(problem.model, width)):
        raise Undecided(
            f"the proof needs at least {width:,} classes at {checker_digits(bits):,} digits, "
            "which is beyond the limit on the checker's work; fewer digits or classes may be within it"
        )
    return bits


def _search(problem: Problem, window: Window, site: Site, precision: Precision) -> tuple[Fit, arb]:
    """The window's root and eigenvector, and the absolute accuracy to which the root was sought."""
    if site.guess is None and len(window) > SHORT + 1:
        site = survey.approx_site(problem.model, window.first, window.last, precision.accuracy) or site
    floor = precision.floor(max(abs(r).upper() for r in window.fitness) if precision.noise is None else precision.noise)
    guess, twist, safety = site.guess, site.twist, 2**_SAFETY_BITS
    for attempt in range(_TWISTS):
        root = approx_root(window, guess, twist, precision.accuracy + _SAFETY_BITS, floor)
        # An eigenvalue like 2^-N is reached in one step from 0 itself, and only slowly from rounding noise.
        value = ZERO if abs(root.value) <= 4 * floor else root.value
        tolerance = (abs(value) * power_of_two(-precision.accuracy) + safety * floor).mid()
        above = (root.regular + tolerance * safety**attempt).mid()
        profile = approx_profile(window, root.twist, value) or approx_profile(window, root.twist, above)
        # A twist where the eigenvector is small puts a pole of γ next to its root.
        if profile is not None and (attempt > 0 or profile.norm < safety * len(window)):
            return Fit(window, root.twist, value, tolerance, profile, precision), floor
        guess, twist = above, approx_twist(window, above, root.twist)
    raise Undecided("the search for the eigenvalue found no value at which the pivots are positive")


def _resolved(fit: Fit, floor: arb, limit: int) -> tuple[bool, Precision]:
    """Whether rounding leaves the root enough bits, and the precision to go on with."""
    noise, size = fit.profile.noise, abs(fit.root)
    precision = replace(fit.precision, noise=noise)
    reachable, accuracy, guard = precision.floor(noise), precision.accuracy, precision.guard
    if floor.max(reachable) <= size * power_of_two(-accuracy - _SAFETY_BITS) or (noise.is_zero() and floor.is_zero()):
        return True, precision
    if reachable * 4 < floor:  # the noise is less than was feared, so the same bits find more
        return False, precision
    if guard >= limit:  # zero, for all that can be seen: the bracket keeps an absolute width
        return reachable <= 4 * floor, precision
    # A root that is still lost in the noise gets over twice the bits.
    lost = math.ceil(approx_log2(noise / size)) if size > 0 else guard + 2 * accuracy
    return False, replace(precision, guard=min(max(lost, guard + GUARD_STEP), limit) + guard * (size == 0))


def _edge_excess(problem: Problem, fit: Fit, side: int) -> float:
    """By how many bits cutting at this edge disturbs the eigenvalue, or a wanted frequency, too much."""
    window, squares = fit.window, fit.profile.square[side]
    if problem.model.ends_at(window.edge(side), side):
        return -math.inf
    shift = squares[-1] * window.rate(window.edge(side), side) * len(window) / fit.profile.norm
    excess = approx_log2(shift) - approx_log2(fit.tolerance) + _SAFETY_BITS
    if problem.ancestors:  # their mass outside is bounded by this shift over the bracket's width
        excess += fit.precision.accuracy
    if problem.classes and not squares[-1].is_zero():
        farthest = max(0, side * (problem.places[-1 if side == RIGHT else 0] - fit.twist))
        excess = max(excess, approx_log2(squares[-1] / squares[farthest]) + fit.precision.accuracy)
    return excess


def widened(problem: Problem, fit: Fit, excess: dict[int, float], decay: dict[int, list[arb]]) -> Site | None:
    """A site on which `decay` has fallen by each side's excess bits more, or None if neither side has any."""
    if all(bits <= 0 for bits in excess.values()):
        return None
    growth = dict.fromkeys(SIDES, 0)
    for side in (side for side in SIDES if not excess[side] <= 0):
        values = decay[side]
        half = len(values) // 2
        slope = approx_log2(values[-1 - half] / values[-1]) / half if half else 0
        needed = _OVERSHOOT * excess[side] / slope if slope > 0 else math.inf
        if half > _TRUSTED_SLOPE and _HOPELESS < needed < math.inf and problem.model.N > budget.WINDOW:
            raise Undecided(problem.too_wide)
        most = _MOST_GROWTH * len(values) if slope > 0 else 2 * len(fit.window)
        growth[side] = int(min(needed, most)) + _LEAST_GROWTH + len(values) // 32
    room, wanted = budget.WINDOW - len(fit.window), sum(growth.values())
    if 0 < room < wanted:
        growth = {side: max(room * classes // wanted, min(classes, 1)) for side, classes in growth.items()}
    return replace(fit.site, first=fit.window.first - growth[LEFT], last=fit.window.last + growth[RIGHT])
