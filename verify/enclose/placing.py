"""Choosing where the window goes, and which closure ends it on each side."""

from dataclasses import replace

from flint import arb

from verify.checker import limits
from verify.enclose import survey
from verify.enclose.chain import SIDES, Chain
from verify.enclose.closures import END, Closure, level_closure, periodic_closure, sweep_closure
from verify.enclose.dominance import Blocked, DominanceWalk
from verify.enclose.fitting import SHORT, Adrift, Fit, Fitter
from verify.enclose.search import approx_root
from verify.enclose.survey import Site
from verify.errors import Undecided
from verify.model.landscapes import CentralPeak, Geometric, Periodic
from verify.model.model import SiteRates

_MARGIN = 16


class Placer:
    """Tries the cheap way first: near the landscape's peak, then wherever a survey points, then the whole chain."""

    def __init__(self, chain: Chain, fitter: Fitter, with_mass: bool) -> None:
        self.chain, self.fitter, self.with_mass = chain, fitter, with_mass
        self.surveyed = False
        self.by_dominance = chain.tree is not None and not with_mass and isinstance(chain.rates, SiteRates)
        self._run_ups = 1

    def opening(self) -> Site | None:
        """A site that needs no look at the whole chain, if there is one."""
        N = self.chain.N
        match self.chain.landscape:
            case CentralPeak():
                return Site(N // 2 - _MARGIN, N // 2 + _MARGIN, None, N // 2)
            case Periodic(head, _):
                return Site(0, len(head) + _MARGIN) if head else None
            case Geometric():
                return Site(0, _MARGIN)
        if self.chain.tree is None or N <= SHORT:
            return None
        centre = max(sorted(survey.approx_wells(self.chain)), key=self._local_root)
        return survey.approx_well(self.chain, centre, self._bits())

    def _local_root(self, centre: int) -> arb:
        window = self.chain.window(max(0, centre - 4 * _MARGIN), min(self.chain.N, centre + 4 * _MARGIN))
        return approx_root(window, None, None, 30, arb(0)).value

    def _bits(self) -> int:
        return self.fitter.accuracy + 24

    def fit(self, site: Site | None) -> Fit | None:
        """The fitted site, or None if it is no good and `fallback` is needed."""
        try:
            return (
                None if site is None else self.fitter.fit(site, anchored=not self.surveyed and site.last < self.chain.N)
            )
        except Adrift:
            return None

    def fallback(self) -> Site:
        N, again, self.surveyed = self.chain.N, self.surveyed, True
        if N >= limits.LISTED:
            raise self.fitter.too_wide()
        site = None if again or N <= SHORT else survey.approx_site(self.chain, 0, N, self._bits(), self.with_mass)
        if site is None:
            return Site(0, N)
        ends = [site.first, site.last, *self.fitter.classes[:1], *self.fitter.classes[-1:]]
        return replace(site, first=0, last=N) if N < limits.WINDOW and 2 * (max(ends) - min(ends)) > N else site

    def close(self, fit: Fit, value: arb) -> dict[int, Closure] | Site | None:
        """Closures for both sides at the value; or else a better site; or None if `fallback` is needed."""
        closures = {}
        for side in SIDES:
            try:
                closure = self._closure(fit, side, value)
            except Blocked as obstacle:
                return self._past(fit, obstacle.at)
            if closure is None:
                return self._out_to_level(fit, side, value)
            closures[side] = closure
        return closures

    def _closure(self, fit: Fit, side: int, value: arb) -> Closure | None:
        chain, edge = self.chain, fit.window.edge(side)
        if not 0 <= edge + side <= chain.N:
            return END
        if closure := level_closure(chain, edge, side, value) or periodic_closure(chain, edge, side, value):
            return closure
        if self.by_dominance:
            return DominanceWalk(chain, edge, side, value, self._run_ups * len(fit.window) // 2).closure()
        return sweep_closure(chain, edge, side, value) if self.surveyed else None

    def _past(self, fit: Fit, obstacle: int) -> Site:
        rival = self.fitter.fit(survey.approx_well(self.chain, obstacle, self._bits()))
        if rival.root > fit.root + fit.tolerance / 4:
            return rival.site
        self._run_ups *= 2
        if self._run_ups > 64:
            raise Undecided("the dominance closure cannot pass a rival peak within its limit of 6 attempts")
        return fit.site

    def _out_to_level(self, fit: Fit, side: int, value: arb) -> Site | None:
        """A wider site beyond which the fitness does stay below the value, if that is cheaper than a survey."""
        reach = 2 * len(fit.window)
        while not self.surveyed and reach < min(self.chain.N // 4, limits.WINDOW):
            edge = min(max(fit.window.edge(side) + side * reach, 0), self.chain.N)
            if edge in (0, self.chain.N) or level_closure(self.chain, edge, side, value):
                return replace(fit.site, first=min(fit.window.first, edge), last=max(fit.window.last, edge))
            reach *= 2
        return None
