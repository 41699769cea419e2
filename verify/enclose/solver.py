"""The loop that fits a window, attempts the proof, and tries harder until the digits are there."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

from flint import arb, ctx

from verify.certificate import Interval
from verify.enclose.balls import ONE, ZERO, Span, approx_log2, ball, power_of_two
from verify.enclose.chain import LEFT, RIGHT, SIDES, Chain
from verify.enclose.closures import END, Closure, level_closure
from verify.enclose.distribution import enclose_distribution, enclose_maximum, outside_level
from verify.enclose.fitting import SHORT, Fit, Fitter, checker_digits
from verify.enclose.pivots import is_above, is_below
from verify.enclose.placing import Placer
from verify.enclose.search import approx_barrier
from verify.enclose.survey import Site
from verify.errors import Undecided
from verify.model.numbers import text

_SHOWN = 2  # digits printed beyond those asked for, so that outward rounding costs none of them
_FIRST_EXTRA = 16
PATIENCE = 300_000_000  # extra bits times classes spent on telling close eigenvalues apart


@dataclass(frozen=True)
class Request:
    digits: int
    classes: list[int] = field(default_factory=list)
    summaries: bool = False
    patience: int = PATIENCE
    local: bool = False  # give up rather than look at the whole chain

    @property
    def with_mass(self) -> bool:
        return bool(self.classes) or self.summaries


@dataclass(frozen=True)
class Proof:
    claim: dict[str, Any]
    witness: dict[str, Any]
    site: Site


class Solver:
    def __init__(self, chain: Chain, request: Request, cancellation_limit: int) -> None:
        self.chain, self.request = chain, request
        self.bits = math.ceil((request.digits + _SHOWN) * math.log2(10))
        self.fitter = Fitter(chain, self.bits + _FIRST_EXTRA, request.classes, cancellation_limit)
        self.placer = Placer(chain, self.fitter, request.with_mass)
        self.failures = 0

    def solve(self, start: Site | None = None) -> Proof:
        """From a given start, the window may only grow a little."""
        if start:
            self.fitter.widest = min(self.fitter.widest, 2 * (start.last - start.first) + 2 * SHORT)
        with ctx.workprec(self.fitter.opening_precision):
            span = self.chain.span(0, self.chain.N) if self.chain.tree is not None else None
            if span and span[0] == span[1] and (flat := self._at_background()):
                return flat
            site = start or self.placer.opening()
            for _ in range(200):
                fit = self.placer.fit(site)
                outcome = None if fit is None else self._attempt(fit)
                if outcome is None and self.request.local:
                    raise self.fitter.too_wide()
                if outcome is None:
                    outcome = self._at_background() or self.placer.fallback()
                if isinstance(outcome, Proof):
                    return outcome
                site = outcome
        raise Undecided("no proof was found within the limit of 200 attempts")

    def _attempt(self, fit: Fit) -> Proof | Site | None:
        """A proof, or the site to try next, or None if no closure applies here."""
        # The variance is a difference of moments about class 0, and so cancels the bits of the twist's square.
        if self.request.summaries and self.fitter.accuracy < (needed := self.bits + 2 * fit.twist.bit_length()) - 24:
            self.fitter.accuracy = needed + _FIRST_EXTRA
            return fit.site
        bracket = _bracket(fit.root, fit.tolerance)
        low, high = map(ball, bracket.to_json().values())
        closures = self.placer.close(fit, low if self.request.with_mass else high)
        if closures is None and self.request.with_mass and self._level_within_bracket(fit, high):
            return self._try_harder(fit, math.inf)
        if not isinstance(closures, dict):
            return closures
        if self.request.with_mass:
            excess = {side: self._mass_excess(fit, closures, side) for side in SIDES}
            if wider := self.fitter.widened(fit, excess, fit.profile.frequency):
                if self.request.summaries and not self.fitter.has_room(wider, with_mass=True):
                    raise self.fitter.too_wide()
                return wider
        losses = {side: closure.loss for side, closure in closures.items()}
        if not (is_above(fit.window, fit.twist, high, losses) and is_below(fit.window, fit.twist, low)):
            return self._try_harder(fit, math.inf)
        proof = self._proof(bracket, fit.site, closures)
        shortfall = self._add_distribution(proof, fit, (low, high), closures) if self.request.with_mass else 0
        return proof if shortfall <= 0 else self._try_harder(fit, shortfall)

    def _level_within_bracket(self, fit: Fit, high: arb) -> bool:
        """Just at a threshold the eigenvalue clears the background by less than the bracket's width."""
        edges = [(fit.window.edge(side), side) for side in SIDES if 0 <= fit.window.edge(side) + side <= self.chain.N]
        hopeful = self.fitter.accuracy < self.bits + 2 * self.chain.N.bit_length() + self.fitter.cancellation_limit
        return hopeful and not self.placer.surveyed and all(level_closure(self.chain, *edge, high) for edge in edges)

    def _mass_excess(self, fit: Fit, closures: dict[int, Closure], side: int) -> float:
        """By how many bits the bound on the mass outside is too large."""
        weight, frequencies = closures[side].weight, fit.profile.frequency
        if weight is None:
            return math.inf
        share = weight * fit.window.rate(fit.window.edge(side), side) * frequencies[side][-1]
        share /= sum(frequencies[LEFT] + frequencies[RIGHT], ZERO)
        if self.request.summaries:
            share *= self.chain.N**2
        elif level := outside_level(closures):
            share *= (level[1] - level[0]) / (fit.root - level[0])
        return approx_log2(share) + self.fitter.accuracy - 8

    def _add_distribution(
        self, proof: Proof, fit: Fit, bracket: tuple[arb, arb], closures: dict[int, Closure]
    ) -> float:
        """Add the frequencies and summaries to the proof, or return how many bits they lack."""
        distribution = enclose_distribution(self.chain.N, fit.window, fit.twist, bracket, closures)
        if distribution is None:
            return math.inf
        frequencies = [distribution.frequency(i) for i in self.request.classes]
        summaries: dict[str, Span] = {}
        if self.request.summaries:
            fittest, (attained, bound) = enclose_maximum(self.chain, fit.tolerance)
            proof.witness["fittest"] = text(fittest)
            summaries = {"mean_distance": distribution.mean(), "distance_variance": distribution.variance()}
            summaries["mutation_load"] = (attained - bracket[1]).lower(), (bound - bracket[0]).upper()
        # Only a flat landscape has no load at all, and then no digit of it can be significant.
        tried_enough = self.fitter.accuracy > self.bits + self.fitter.cancellation_limit
        spans = [span for name, span in summaries.items() if span[0] > 0 or name != "mutation_load" or not tried_enough]
        shortfall = max(map(self._shortfall, frequencies + spans))
        if shortfall <= 0:
            for i, span in zip(self.request.classes, frequencies, strict=True):
                proof.claim["frequencies"].append({"class": text(i), **self._claimed(span, ONE)})
            proof.claim.update({name: self._claimed(span) for name, span in summaries.items()})
        return shortfall

    def _shortfall(self, span: Span) -> float:
        if span[0].is_zero() and span[1].is_zero():
            return 0
        return approx_log2((span[1] - span[0]) / span[0]) + self.bits + 1 if span[0] > 0 else math.inf

    def _claimed(self, span: Span, ceiling: arb | None = None) -> dict[str, str]:
        """The checker rounds in its own way, so the claim leaves it a little room."""
        room = (span[1] - span[0]) / 4 + abs(span[1]) * power_of_two(-self.bits - 8)
        upper = (span[1] + room).upper()
        upper = upper if ceiling is None else upper.min(ceiling)
        return Interval.outward(span[0] - room, upper, self.request.digits + _SHOWN).to_json()

    def _try_harder(self, fit: Fit, shortfall: float) -> Site:
        self.failures += 1
        extra = self.fitter.accuracy - self.bits
        more = math.ceil(shortfall) + 8 if shortfall < math.inf else max(extra, 32)
        if (
            shortfall == math.inf
            and self.failures > 2
            and (barrier := approx_barrier(fit.profile, self.bits)) is not None
        ):
            # Twin peaks split the eigenvalue by about the eigenvector's size between them.
            more = max(more, math.ceil(-approx_log2(barrier) / 2) + 32)
        self.fitter.accuracy += more
        self.fitter.guard += 8
        extra = self.fitter.accuracy - self.bits
        if extra > 256 and extra * len(fit.window) > self.request.patience:
            most = max(256, self.request.patience // len(fit.window)) * 3 // 10
            raise Undecided(
                f"the top two eigenvalues are too close: on {len(fit.window):,} classes the frequencies need more than "
                f"the limit of {most:,} extra digits; the mean fitness alone (classes 'none') does not"
            )
        growth = len(fit.window) // 4 if self.failures > 1 else 0
        return replace(fit.site, first=fit.window.first - growth, last=fit.window.last + growth)

    def _at_background(self) -> Proof | None:
        """Above the threshold λ_N exceeds a constant background by about 2^-N, which no asked digit may show.

        The least fitness is always a lower bound, and a short window with a level closure gives the upper one.
        """
        chain = self.chain
        if self.request.with_mass or self.placer.surveyed or chain.N <= SHORT:
            return None
        if (span := chain.span(0, chain.N)) is None:
            return None
        site = (chain.tree is None and self.placer.opening()) or Site(0, 0)
        bracket = _bracket(span[0], abs(span[0]) * power_of_two(-self.fitter.accuracy))
        high = ball(bracket.to_json()["upper"])
        first, last = max(0, site.first), min(chain.N, site.last + self.fitter.accuracy)
        closures = {
            side: level_closure(chain, edge, side, high) if 0 <= edge + side <= chain.N else END
            for side, edge in ((LEFT, first), (RIGHT, last))
        }
        found = {side: closure for side, closure in closures.items() if closure}
        if len(found) < 2:
            return None
        losses = {side: closure.loss for side, closure in found.items()}
        proved = is_above(chain.window(first, last), first, high, losses)
        return self._proof(bracket, Site(first, last, None, first), found) if proved else None

    def _proof(self, bracket: Interval, site: Site, closures: dict[int, Closure]) -> Proof:
        claim = {"mean_fitness": bracket.rounded(self.request.digits + _SHOWN).to_json(), "frequencies": []}
        witness = {
            "bracket": bracket.to_json(),
            "twist": text(site.twist or 0),
            "window": {"first": text(site.first), "last": text(site.last)},
            "digits": text(checker_digits()),
            "left": closures[LEFT].witness,
            "right": closures[RIGHT].witness,
        }
        return Proof(claim, witness, site)


def _bracket(centre: arb, tolerance: arb) -> Interval:
    """Rounded as coarsely as the tolerance allows, so that noise in the search does not reach the file."""
    digits = 2 if centre.is_zero() else max(0, math.ceil(approx_log2(centre / tolerance) * math.log10(2))) + 2
    return Interval.outward(centre - tolerance, centre + tolerance, digits)
