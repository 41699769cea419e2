"""The phase, the thresholds and the limit of the mean fitness on a fixed landscape (Theorem 4, and Theorem H)."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple, cast

from verify.asymptotic.background import background
from verify.asymptotic.sequences import Blurred, Sequence
from verify.asymptotic.tail import Tail
from verify.certificate.claims import BackgroundWitness, LimitClaim, PaperFormulas, Phase
from verify.model.rates import SiteRates
from verify.numerics.exact import text
from verify.numerics.interval import SHOWN, Interval

_VERDICTS: dict[Phase | None, PaperFormulas] = {"localised": "hold", "delocalised": "fail"}


class Standing(NamedTuple):
    """A claim that still lacks its frequencies, and the witness that unequal rates need on a tail that oscillates."""

    claim: LimitClaim
    background: BackgroundWitness | None


def between(lower: Fraction, upper: Fraction, digits: int) -> Interval:
    return Interval.exactly(lower) if lower == upper else Interval.outward(lower, upper, digits + SHOWN)


def hull(tail: Tail | Sequence, quantity: Callable[[Tail, int], Interval], digits: int) -> Interval:
    """A formula's quantity lies between those of the two rational landscapes around it."""
    if tail.weak is tail.strong:
        return quantity(tail.weak, digits)
    first, second = quantity(tail.weak, digits), quantity(tail.strong, digits)
    return between(min(first.lower, second.lower), max(first.upper, second.upper), digits)


def standing(tail: Tail | Sequence, rates: SiteRates, digits: int) -> Standing:
    mu, weak, strong = rates.mu, tail.weak, tail.strong
    least, most = (top - mu for top in tail.tops)

    phase: Phase | None
    if plain := mu == rates.mu_back or tail.converges:
        phase, found = weak.phase(mu), None
        if weak is not strong and strong.phase(mu) != phase:
            raise Blurred("mu is not told apart from the threshold mu_c, which is not known exactly")
        mean = between(least, most, digits)
        if phase == "delocalised":
            mean = hull(tail, lambda end, digits: end.delocalised_mean_fitness(mu, digits), digits)
    else:
        found = background(*tail.periods, rates, least, digits)
        held = found.upper < least and (rates.mu_back < mu or weak.phase(mu) == "localised")
        phase = "localised" if held else "delocalised" if found.lower > most else None
        mean = between(max(least, found.lower), max(most, found.upper), digits)

    if weak.paper_side(mu) < 0:
        verdict = _VERDICTS.get(phase, "unsettled")
    else:
        verdict = "inapplicable" if tail.diverges(mu) else "unsettled"
        if verdict == "unsettled" and phase in _VERDICTS:
            raise Blurred("mu is not told apart from the paper's threshold mu*")
    stated: dict[str, object] = {
        "phase": phase,
        "paper_formulas": verdict,
        "threshold": hull(tail, Tail.threshold, digits).to_json() if plain else None,
        "paper_threshold": hull(tail, Tail.paper_threshold, digits).to_json(),
        "mean_fitness": mean.to_json(),
        "frequencies": [],
        "peak": None if tail.peak is None else text(tail.peak),
    }
    claim = cast(LimitClaim, {name: value for name, value in stated.items() if value is not None})
    return Standing(claim, found.witness if found else None)
