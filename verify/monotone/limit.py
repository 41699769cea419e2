"""The thresholds as N → ∞, with mu_back in proportion to mu (docs/monotone.md, Theorem Q)."""

from fractions import Fraction
from typing import Any

from verify.asymptotic.background import background
from verify.asymptotic.limit import on_sequence
from verify.asymptotic.phases import between, hull
from verify.asymptotic.sequences import Blurred, Sequence, is_sequence
from verify.asymptotic.stating import CHECKER_GUARD
from verify.asymptotic.tail import Tail
from verify.certificate import gate
from verify.certificate.kinds import ThresholdCertificate
from verify.errors import InputError
from verify.model.families import Additive, CentralPeak, Formula
from verify.model.landscape import Fixed, Landscape
from verify.model.rates import SiteRates
from verify.monotone.search import bracket
from verify.numerics.exact import text
from verify.numerics.interval import Interval

Proof = tuple[dict[str, Any], dict[str, Any]]

AT_ONE_N = "-N and --mean-fitness give the mu at which the mean fitness falls to a level, at one sequence length"


def threshold(landscape: Landscape, ratio: Fraction, digits: int) -> ThresholdCertificate:
    model = {"landscape": landscape.to_json(), "back_ratio": text(ratio)}
    return gate.issue(ThresholdCertificate, "threshold", model, *_prove(landscape, ratio, digits))


def _prove(landscape: Landscape, ratio: Fraction, digits: int) -> Proof:
    def of_sequence(tail: Sequence, precision: int) -> Proof:
        claim, witness = _of_tail(tail, ratio, digits)
        return claim, {"digits": text(precision + CHECKER_GUARD), "start": text(tail.start), **witness}

    if isinstance(landscape, CentralPeak) and ratio < 1:
        return {"threshold": Interval.exactly(2 / (1 - ratio)).to_json()}, {}
    if isinstance(landscape, Additive | CentralPeak):
        return {"phase": "no-threshold"}, {}
    if isinstance(landscape, Fixed):
        return _of_tail(Tail(landscape), ratio, digits)
    if is_sequence(landscape):
        return on_sequence(landscape, digits, of_sequence)
    what = "a formula unless it is in i alone" if isinstance(landscape, Formula) else f"the landscape {landscape}"
    raise InputError(f"no theorem gives the threshold as N grows for {what}; {AT_ONE_N}")


def _of_tail(tail: Tail | Sequence, ratio: Fraction, digits: int) -> Proof:
    critical, witness = hull(tail, Tail.threshold, digits), dict[str, Any]()
    if ratio < 1 and not tail.converges:
        if tail.peak is None:
            critical = between(Fraction(0), critical.upper, digits)
        else:
            critical, witness = _against_background(tail, ratio, digits)
    paper = hull(tail, Tail.paper_threshold, digits)
    return {"threshold": critical.to_json(), "paper_threshold": paper.to_json()}, witness


def _against_background(tail: Tail | Sequence, ratio: Fraction, digits: int) -> tuple[Interval, dict[str, Any]]:
    """Where Λ = M - mu. As a function of t = 1/mu, t·(Λ - M) is convex and falls, and there it is -1."""
    (least, most), (low, high) = tail.tops, tail.periods
    if (most - least + max(map(Fraction.__sub__, high, low))) * 10 ** (digits + 15) > least - max(high):
        raise Blurred("the greatest fitness is not told apart from the tail")

    def height(t: Fraction, digits: int) -> tuple[Interval, Any]:
        cancelled = len(text(int(t * (abs(most) + abs(min(low))))))
        found = background(low, high, SiteRates(1 / t, ratio / t), min(low), digits + cancelled)
        proof = {"mu": text(1 / t), "background": found.witness}
        return between(t * (found.lower - most), t * (found.upper - least), digits), proof

    found = bracket(height, Fraction(-1), 1 / (most - min(low)), digits)
    assert found is not None
    upper, lower = found
    return between(1 / lower.at, 1 / upper.at, digits), {"lower": lower.proof, "upper": upper.proof}
