"""Certified equilibria at single lengths, to set beside a band that holds for all of them."""

from typing import NamedTuple

from flint import arb

from verify.certificate import Certificate, Interval
from verify.checker import limits
from verify.enclose.certify import certify
from verify.model.landscapes import CentralPeak, landscape_from_json
from verify.model.numbers import text
from verify.progress import track
from verify.theory.limit import limit
from verify.theory.stating import working

_STEPS = (1, 2, 4, 10, 20, 40, 100, 1000)
_GUARD = 20


class Rung(NamedTuple):
    N: int
    mean_fitness: Interval
    rate: Interval  # N^order·(λ_N - λ_∞)
    frequencies: dict[int, Interval]


def claimed_rate(band: Certificate) -> Interval:
    rate: Interval = band.rate if band.order == 1 else band.root_rate
    return rate


def ladder(band: Certificate, classes: list[int]) -> list[Rung]:
    """From the band's first length up to a thousand times it, with enough digits to resolve the band."""
    landscape, mu, N0 = landscape_from_json(band.model["landscape"]), band.model["mu"], int(band.model["from_N"])
    central = isinstance(landscape, CentralPeak)
    first = N0 + N0 % 2 * central
    size = max(abs(band.limit.lower), band.mean_fitness.width)
    digits = _GUARD + len(text(int(size / band.mean_fitness.width))) + len(text(N0))
    limiting = limit(landscape, mu, digits=digits, classes=()).mean_fitness if central else band.limit

    rungs = []
    for N in track([first * step for step in _STEPS if first * step <= limits.SEQUENCE_LENGTH], "lengths", len(_STEPS)):
        centre = N // 2 * central
        found = certify(landscape, N, mu, digits=digits, classes=[centre + i for i in classes])
        with working(digits + _GUARD):
            rate = (found.mean_fitness.to_arb() - limiting.to_arb()) * (arb(N) if band.order == 1 else arb(N).sqrt())
        frequencies = {i: found.frequencies[centre + i] for i in classes}
        rungs.append(Rung(N, found.mean_fitness, Interval.outward(rate, rate, digits), frequencies))
    return rungs
