"""Verdicts on the paper's Remark 3.4 and on Lemma 3.10's prediction, for one landscape."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import cast

from verify.asymptotic.limit import prove_limit
from verify.asymptotic.stating import require_checkable
from verify.asymptotic.tail import Tail
from verify.certificate import gate
from verify.certificate.claims import (
    ConjectureClaim,
    ConjectureWitness,
    LemmaClaim,
    LimitProof,
    RemarkClaim,
    Rung,
    Verdict,
)
from verify.certificate.kinds import ConjectureCertificate
from verify.checker.arithmetic import bits
from verify.checker.asymptotic.conjecture import REASONS
from verify.checker.asymptotic.decay import LAST_PEAK
from verify.conjectures.decay import Ties, bounds, shortest_length
from verify.errors import InputError, Undecided
from verify.finite.certify import pose
from verify.finite.problem import LITTLE_PATIENCE
from verify.finite.stating import Proof
from verify.finite.strategies import solve
from verify.model.landscape import Fixed, Landscape
from verify.model.model import Model
from verify.model.rates import SiteRates
from verify.numerics.exact import text
from verify.numerics.interval import SHOWN, Bounds, Interval
from verify.progress import track
from verify.reading.arguments import MAX_DIGITS

_LADDER = [10**power for power in range(1, 13)]
_END_CLASSES = 6  # the ladder has so many classes from 0 on, and as many before the peak
_SWEPT_LENGTH = 10_000  # beyond it, a rung that needs every class is left out


def conjecture(shape: Landscape, rates: SiteRates, digits: int, lengths: list[int] | None) -> ConjectureCertificate:
    proof: tuple[ConjectureClaim, ConjectureWitness]
    if not isinstance(shape, Fixed) or (tail := Tail(shape)).peak is None:
        reason = "no-last-maximum" if isinstance(shape, Fixed) else "no-fixed-tail"
        proof = {"remark_3_4": _remark(reason), "lemma_3_10": _lemma(reason), "ladder": []}, {}
    else:
        proof = _settle(shape, tail.top, tail.peak, rates, digits, lengths)
    return gate.issue(ConjectureCertificate, "conjecture", {"landscape": shape.to_json(), **rates.to_json()}, *proof)


def _settle(
    shape: Fixed, top: Fraction, peak: int, rates: SiteRates, digits: int, lengths: list[int] | None
) -> tuple[ConjectureClaim, ConjectureWitness]:
    if peak > LAST_PEAK:
        raise Undecided(f"the last maximum is class {peak:,}, beyond the limit of class {LAST_PEAK:,}")
    if lengths and lengths[0] < peak:
        raise InputError(f"each length must be at least {peak:,}, the class of the last maximum")
    fitness, ties = [shape.at(i) for i in range(peak + 1)], Ties(shape, peak)
    require_checkable(4 * peak, 40 + (bits([rates.mu, rates.mu_back]) + max(bits([r]) for r in fitness)) // 10)
    remark = _remark("inflow-bound" if peak else "no-earlier-class")
    remark["peak"], remark["bounds"] = text(peak), bounds(fitness, rates.mu, rates.mu_back)
    witness: ConjectureWitness = {"from_N": text(shortest_length(peak))}
    if rates.mu == rates.mu_back:
        lemma, witness["limit"] = _equal_rates(shape, ties, top, rates.mu, digits)
        if peak and lemma["verdict"] == "proved":
            remark["orders"], separation = ties.orders()
            witness |= separation
    else:
        lemma = _unequal_rates(shape, top, rates.mu, digits)

    rungs = _ladder(shape, rates, peak, digits, lengths)
    witness["ladder"] = [rung.witness for rung in rungs.values()]
    ladder: list[Rung] = [
        {"N": text(N), "mean_fitness": rung.claim["mean_fitness"], "frequencies": rung.claim["frequencies"]}
        for N, rung in rungs.items()
    ]
    return {"remark_3_4": remark, "lemma_3_10": lemma, "ladder": ladder}, witness


def _remark(reason: str) -> RemarkClaim:
    return {"verdict": cast(Verdict, REASONS[reason][0]), "reason": reason}


def _lemma(reason: str) -> LemmaClaim:
    return {"verdict": cast(Verdict, REASONS[reason][0]), "reason": reason}


def _prediction(reason: str, predicted: Fraction, true: Interval, digits: int) -> LemmaClaim:
    stated = _lemma(reason)
    stated["predicted"], stated["mean_fitness"] = text(predicted), true.to_json()
    if stated["verdict"] == "refuted":
        stated["gap"] = Interval.outward(true.lower - predicted, true.upper - predicted, digits).to_json()
    return stated


def _equal_rates(shape: Fixed, ties: Ties, top: Fraction, mu: Fraction, digits: int) -> tuple[LemmaClaim, LimitProof]:
    """The claim on Lemma 3.10, and the `limit` certificate on which it rests."""
    working_digits = digits
    while True:  # just above the threshold, the gap cancels the limit's leading digits
        found, witness = prove_limit(shape, mu, working_digits, [])
        true = Interval.from_json(found["mean_fitness"])
        if found["phase"] != "delocalised" or true.lower - (top - mu) > true.width * 10**digits:
            break
        if working_digits == MAX_DIGITS:
            raise Undecided(f"mu is so close to the threshold that the gap needs more than {MAX_DIGITS:,} digits")
        working_digits = min(MAX_DIGITS, 2 * working_digits)
    reason = {
        "hold": "below-threshold",
        "fail": "between-thresholds",
        "unsettled": "held-at-threshold" if ties.outrun_tail(mu) else "at-threshold",
        "inapplicable": "at-both-thresholds" if found["phase"] == "critical" else "above-both-thresholds",
    }[found["paper_formulas"]]

    def shortened(bounds: Bounds) -> Bounds:
        interval = Interval.from_json(bounds)
        return interval.rounded(digits + SHOWN).to_json() if interval.width else bounds

    lemma = _prediction(reason, top - mu, true, digits)
    lemma["threshold"], lemma["paper_threshold"] = shortened(found["threshold"]), shortened(found["paper_threshold"])
    found.pop("generating_function", None)
    return lemma, {"claim": found, "witness": witness}


def _unequal_rates(shape: Fixed, top: Fraction, mu: Fraction, digits: int) -> LemmaClaim:
    """Theorem F."""
    _, period = shape.shape
    require_checkable(len(period), bits(set(period)) // 10)
    predicted, mean, best = top - mu, Fraction(sum(period), len(period)), max(period)
    reason = "below-tail-gap" if predicted > best else "above-tail-gap" if predicted < mean else "unequal-rates"
    lower, upper = max(predicted, mean), max(predicted, best)
    return _prediction(reason, predicted, Interval(lower, upper), digits)


def _ladder(shape: Fixed, rates: SiteRates, peak: int, digits: int, lengths: list[int] | None) -> dict[int, Proof]:
    classes = sorted({*range(min(_END_CLASSES, peak)), *range(max(0, peak - _END_CLASSES), peak + 1)})
    rungs = {}
    for N in track(tried := _LADDER if lengths is None else lengths, "lengths", len(tried)):
        problem = pose(Model(shape, N, rates), digits, classes)
        if lengths is not None:
            rungs[N] = solve(problem)
        elif peak < N:
            with suppress(Undecided):
                rungs[N] = solve(replace(problem, patience=LITTLE_PATIENCE, local=N > _SWEPT_LENGTH))
    return rungs
