"""The limits as N grows that a sweep's plot draws beside its curves."""

from fractions import Fraction

from verify.asymptotic.limit import limit
from verify.asymptotic.sequences import is_sequence
from verify.certificate.kinds import LimitCertificate
from verify.errors import InputError, Undecided
from verify.model.families import Formula
from verify.model.landscape import Fixed, Landscape
from verify.numerics.interval import Interval
from verify.report.plots.figures import COLOURS
from verify.sweeps.plan import Plan

_DIGITS = 4
_SAMPLES = 120
_EFFORT = 20_000  # samples times listed values
_FAILURES = 3


def limits(plan: Plan, classes: list[int], by_length: bool) -> dict[Fraction, LimitCertificate | None]:
    """The limit at each rate where it is drawn. It is empty where `limit` does not apply."""
    if (landscape := plan.continued) is None:
        return {}
    if type(landscape) is Formula and not is_sequence(landscape):
        classes = []
    found: dict[Fraction, LimitCertificate | None] = {}
    for mu in plan.rates[: len(COLOURS)] if by_length else _samples(plan.rates, landscape):
        mu_back = plan.backward.rates(mu).mu_back
        if not (mu and mu_back):  # no limit is proved for one-way mutation
            continue
        try:
            found[mu] = limit(landscape, mu, _DIGITS, classes, mu_back)
        except (InputError, Undecided):
            found[mu] = None
            if list(found.values()).count(None) >= _FAILURES:
                break
    return found if any(found.values()) else {}


def limit_frequency(found: LimitCertificate | None, i: int) -> Interval | None:
    if found is None or "frequencies" not in found.claim or found.claim.get("paper_formulas") == "unsettled":
        return None
    return found.frequencies.get(i)


def _samples(rates: list[Fraction], landscape: Landscape) -> list[Fraction]:
    """Rates between those of the grid, so that the limit's corner at a threshold shows."""
    size = sum(map(len, landscape.shape)) if isinstance(landscape, Fixed) else 1
    count = max(2, min(_SAMPLES // (4 if type(landscape) is Formula else 1), _EFFORT // size))
    gaps = len(rates) - 1
    places = (divmod(Fraction(k * gaps, count), 1) for k in range(count if gaps else 0))
    return [*(rates[k] + share * (rates[k + 1] - rates[k]) for k, share in places), rates[-1]]
