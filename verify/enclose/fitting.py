"""Fitting the window and the working precision to a problem, before anything is proved. Nothing here is trusted."""

import math
from dataclasses import dataclass, replace

from flint import arb, ctx

from verify.checker import limits
from verify.enclose import survey
from verify.enclose.balls import ZERO, approx_log2, power_of_two
from verify.enclose.chain import LEFT, RIGHT, SIDES, Chain, Window
from verify.enclose.search import Profile, approx_profile, approx_root, approx_twist
from verify.enclose.survey import Site
from verify.errors import Undecided
from verify.model.landscapes import Listed, Periodic
from verify.model.model import SiteRates
from verify.model.numbers import readable

SHORT = 1_000  # so few classes are searched in Arb alone, without loading SciPy
_SPARE_BITS = 24


class Adrift(Exception):
    """The eigenvector has left a periodic landscape's head, so no window near the head will hold it."""


class NoRoom(Undecided):
    """Even the eigenvalue alone needs a window beyond the limit."""


@dataclass(frozen=True)
class Fit:
    window: Window
    twist: int
    root: arb
    tolerance: arb  # the half-width to give the bracket
    profile: Profile

    @property
    def site(self) -> Site:
        return Site(self.window.first, self.window.last, self.root, self.twist)


def checker_digits() -> int:
    """Decimal digits that round no worse than Arb does at the working precision."""
    return math.ceil(ctx.prec * math.log10(2)) + 3


class Fitter:
    """Keeps what has been learnt about the precision. It sets `ctx.prec`, which its caller must restore."""

    def __init__(self, chain: Chain, accuracy: int, classes: list[int], cancellation_limit: int) -> None:
        self.chain, self.classes, self.cancellation_limit = chain, classes, cancellation_limit
        self.accuracy = accuracy  # relative bits of the bracket
        self.guard = 0  # further bits, lost where the eigenvalue is a small difference of large terms
        self.widest = limits.WINDOW
        # A formula such as i - N/2 has to tell neighbouring classes apart.
        self._class_bits = max(0, chain.N.bit_length() - 40) if chain.tree is not None else 0
        self._noise: arb | None = None

    @property
    def opening_precision(self) -> int:
        return self.accuracy + self._class_bits + 64

    def fit(self, site: Site, anchored: bool = False) -> Fit:
        """Widen the site until its edges do not matter. If `anchored`, the twist must stay in the landscape's head."""
        window, precision = None, 0
        for attempt in range(200):
            site = self._with_classes(site)
            self._set_precision(site.last - site.first + 1)
            if window is None or (window.first, window.last, precision) != (site.first, site.last, ctx.prec):
                window, precision = self.chain.window(site.first, site.last), ctx.prec
            fit, floor = self._search(window, site)
            site = fit.site
            if anchored and isinstance(self.chain.landscape, Periodic) and fit.twist >= len(self.chain.landscape.head):
                raise Adrift
            wider = self.widened(fit, {side: self._edge_excess(fit, side) for side in SIDES}, fit.profile.square)
            if wider is not None:
                # A root that shrinks with each widening, as one of exactly 0 does, would creep outwards for ever.
                # So would an eigenvector that leans on the edge, towards a well far away.
                patience = 2 if self.chain.N < limits.WINDOW else 8
                reach = len(window) if attempt > patience and len(window) > SHORT else 0
                site = replace(wider, first=wider.first - reach, last=wider.last + reach)
                if not self.has_room(site):
                    raise NoRoom(self.too_wide())
            elif self._resolved(fit, floor):
                return fit
        raise Undecided("the search for the eigenvalue did not settle within its limit of 200 rounds")

    def has_room(self, site: Site, with_mass: bool = False) -> bool:
        """Floats see in a moment what Arb would take minutes to find: that no window within the limit will do."""
        if site.last - site.first <= 8 * SHORT or self.chain.N < limits.WINDOW or site.twist is None:
            return True
        well = survey.approx_well(self.chain, site.twist, self.accuracy // 2, with_mass)
        return well.last - well.first < limits.WINDOW

    def _with_classes(self, site: Site) -> Site:
        first, last = site.first, site.last
        if self.classes:
            first, last = min(first, self.classes[0] - 8), max(last, self.classes[-1] + 8)
        return replace(site, first=max(0, first), last=min(self.chain.N, last))

    def _set_precision(self, width: int) -> None:
        if width > self.widest:
            raise self.too_wide()
        ctx.prec = self.accuracy + self.guard + self._class_bits + 2 * width.bit_length() + _SPARE_BITS
        expression = str(self.chain.landscape) if self.chain.tree is not None else ""
        if checker_digits() > limits.DIGITS or 2 * limits.work(width, checker_digits(), expression) > limits.WORK:
            raise Undecided(
                f"the proof needs at least {width:,} classes at {checker_digits():,} digits, "
                "which is beyond the limit on the checker's work; fewer digits or classes may be within it"
            )

    def too_wide(self) -> Undecided:
        rates, listed = self.chain.rates, isinstance(self.chain.landscape, Listed)
        equal_rates = isinstance(rates, SiteRates) and rates.mu == rates.mu_back
        return Undecided(
            f"at N = {readable(self.chain.N)} this proof would have to visit more classes one by one "
            f"than the limit of {limits.WINDOW:,}"
            + "; `limit` gives the mean fitness as N grows"
            * (equal_rates and not listed)
        )

    def _search(self, window: Window, site: Site) -> tuple[Fit, arb]:
        if site.guess is None and len(window) > SHORT + 1:
            site = survey.approx_site(self.chain, window.first, window.last, self.accuracy) or site
        noise = self._noise if self._noise is not None else max(abs(r).upper() for r in window.fitness)
        floor = noise * power_of_two(-(self.accuracy + self.guard + 12))
        guess, twist = site.guess, site.twist
        for attempt in range(4):
            root = approx_root(window, guess, twist, self.accuracy + 4, floor)
            # An eigenvalue like 2^-N is reached in one step from 0 itself, and only slowly from rounding noise.
            value = ZERO if abs(root.value) <= 4 * floor else root.value
            tolerance = (abs(value) * power_of_two(-self.accuracy) + 16 * floor).mid()
            above = (root.regular + tolerance * 16**attempt).mid()
            profile = approx_profile(window, root.twist, value) or approx_profile(window, root.twist, above)
            # A twist where the eigenvector is small puts a pole of γ next to its root.
            if profile is not None and (attempt > 0 or profile.norm < 16 * len(window)):
                return Fit(window, root.twist, value, tolerance, profile), floor
            guess, twist = above, approx_twist(window, above, root.twist)
        raise Undecided("the search for the eigenvalue found no value at which the pivots are positive")

    def _resolved(self, fit: Fit, floor: arb) -> bool:
        """Whether rounding leaves the root enough bits. If not, prepare the next round."""
        noise, size = fit.profile.noise, abs(fit.root)
        reachable = noise * power_of_two(-(self.accuracy + self.guard + 12))
        self._noise = noise
        if floor.max(reachable) * 16 <= size * power_of_two(-self.accuracy) or (noise.is_zero() and floor.is_zero()):
            return True
        if reachable * 4 < floor:
            return False
        if self.guard >= self.cancellation_limit:
            return reachable <= 4 * floor  # zero, for all that can be seen: the bracket keeps an absolute width
        lost = math.ceil(approx_log2(noise / size)) if size > 0 else self.guard + self.accuracy + 64
        self.guard = min(max(lost, self.guard + 8), self.cancellation_limit) + self.guard * (size == 0)
        return False

    def _edge_excess(self, fit: Fit, side: int) -> float:
        """By how many bits cutting at this edge disturbs the eigenvalue, or a wanted frequency, too much."""
        window, squares = fit.window, fit.profile.square[side]
        if window.edge(side) in (0, self.chain.N) and window.rate(window.edge(side), side).is_zero():
            return -math.inf
        shift = squares[-1] * window.rate(window.edge(side), side) * len(window) / fit.profile.norm
        excess = approx_log2(shift) - approx_log2(fit.tolerance) + 4
        if self.classes:
            farthest = max(0, side * (self.classes[-1 if side == RIGHT else 0] - fit.twist))
            excess = max(excess, approx_log2(squares[-1] / squares[farthest]) + self.accuracy)
        return excess

    def widened(self, fit: Fit, excess: dict[int, float], decay: dict[int, list[arb]]) -> Site | None:
        """A site on which `decay` has fallen by each side's excess bits more, or None if neither side has any."""
        if all(bits <= 0 for bits in excess.values()):
            return None
        growth = dict.fromkeys(SIDES, 0)
        for side in (side for side in SIDES if not excess[side] <= 0):
            values = decay[side]
            half = len(values) // 2
            slope = approx_log2(values[-1 - half] / values[-1]) / half if half else 0
            needed = 1.1 * excess[side] / slope if slope > 0 else math.inf
            # Even a Gaussian tail, which outruns its slope, would not get there.
            if half > 2_000 and 500 * limits.WINDOW < needed < math.inf and self.chain.N > limits.WINDOW:
                raise self.too_wide()
            growth[side] = int(min(needed, 7 * len(values) if slope > 0 else 2 * len(fit.window))) + 4 + half // 16
        room = limits.WINDOW - len(fit.window)
        if 0 < room < sum(growth.values()):
            growth = {
                side: max(room * wanted // sum(growth.values()), min(wanted, 1)) for side, wanted in growth.items()
            }
        return replace(fit.site, first=fit.window.first - growth[LEFT], last=fit.window.last + growth[RIGHT])
