"""From balls and exact numbers to the intervals of a claim."""

from typing import Any

from flint import arb

from verify.checker.asymptotic import tails
from verify.errors import Undecided
from verify.model.landscape import Landscape
from verify.model.rates import SiteRates
from verify.numerics.exact import text
from verify.numerics.interval import SHOWN, Interval

CHECKER_GUARD = 5  # digits that the checker carries beyond the prover's, so that its rounding fits inside ours
SHORT_BITS = 400  # an exact number up to this size is stated as it is


def stated_model(landscape: Landscape, rates: SiteRates) -> dict[str, Any]:
    """The backward rate is named only if it differs."""
    back = {} if rates.mu_back == rates.mu else {"mu_back": text(rates.mu_back)}
    return {"landscape": landscape.to_json(), "mu": text(rates.mu), **back}


def to_digits(value: arb, digits: int) -> Interval:
    """Around a ball, with a little room for the checker's own rounding."""
    room = abs(value) / arb(10) ** (digits + SHOWN + 2)
    return Interval.outward(value - room, value + room, digits + SHOWN)


def require_checkable(steps: int, digits: int) -> None:
    if not tails.affordable(steps, digits + CHECKER_GUARD):
        raise Undecided(
            f"{steps:,} steps at {digits:,} digits are beyond the checker's limit of work: "
            "ask for fewer digits or classes"
        )
