"""Certified equilibria at single lengths, to set beside a band that holds for all of them."""

from typing import NamedTuple

from flint import arb

from verify.asymptotic.limit import limit
from verify.certificate.kinds import ConvergeCertificate
from verify.checker import budget
from verify.finite.certify import certify
from verify.model.families import CentralPeak
from verify.model.landscape import Landscape
from verify.model.model import Model
from verify.model.rates import SiteRates
from verify.model.request import Request
from verify.numerics.balls import working
from verify.numerics.exact import exact, text
from verify.numerics.interval import Interval
from verify.progress import track

_STEPS = (1, 2, 4, 10, 20, 40, 100, 1000)
_GUARD = 20


class Rung(NamedTuple):
    N: int
    mean_fitness: Interval
    rate: Interval  # N^order·(λ_N - λ_∞)
    frequencies: dict[int, Interval]


def claimed_rate(band: ConvergeCertificate) -> Interval:
    return band.rate if band.order == 1 else band.root_rate


def ladder(band: ConvergeCertificate, classes: list[int]) -> list[Rung]:
    """From the band's first length up to a thousand times it, with enough digits to resolve the band."""
    landscape, N0 = Landscape.from_json(band.model["landscape"]), int(band.model["from_N"])
    mu = exact(band.model["mu"], "mu")
    mu_back = exact(band.model.get("mu_back", mu), "mu_back")
    first = N0 + N0 % 2 * isinstance(landscape, CentralPeak)
    size = max(abs(band.limit.lower), band.mean_fitness.width)
    digits = _GUARD + len(text(int(size / band.mean_fitness.width))) + len(text(N0))
    limiting = limit(landscape, mu, digits, [], mu_back).mean_fitness if band.limit.width else band.limit

    rungs = []
    for N in track([first * step for step in _STEPS if first * step <= budget.SEQUENCE_LENGTH], "lengths", len(_STEPS)):
        centre = landscape.origin(N)
        found = certify(Model(landscape, N, SiteRates(mu, mu_back)), Request(digits, [centre + i for i in classes]))
        with working(digits + _GUARD):
            rate = (found.mean_fitness.to_arb() - limiting.to_arb()) * (arb(N) if band.order == 1 else arb(N).sqrt())
        frequencies = {i: found.frequencies[centre + i] for i in classes}
        rungs.append(Rung(N, found.mean_fitness, Interval.outward(rate, rate, digits), frequencies))
    return rungs
