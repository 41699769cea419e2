"""Verdicts on the paper's Remark 3.4 and on Lemma 3.10's prediction, for one landscape."""

from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from typing import cast

from verify.asymptotic.limit import prove_limit
from verify.asymptotic.phases import between
from verify.asymptotic.sequences import Sequence, UnknownTail, is_sequence
from verify.asymptotic.stating import CHECKER_GUARD, require_checkable
from verify.asymptotic.tail import Tail
from verify.certificate import gate
from verify.certificate.claims import (
    ConjectureClaim,
    ConjectureWitness,
    LemmaClaim,
    LimitClaim,
    LimitProof,
    RemarkClaim,
    Rung,
    Verdict,
)
from verify.certificate.kinds import ConjectureCertificate
from verify.checker.arithmetic import bits
from verify.checker.asymptotic.conjecture import REASONS, reason_from_limit
from verify.checker.asymptotic.decay import LAST_PEAK
from verify.conjectures.decay import Ties, bounds, shortest_length
from verify.errors import InputError, Undecided
from verify.finite.certify import pose
from verify.finite.problem import LITTLE_PATIENCE
from verify.finite.stating import Proof
from verify.finite.strategies import solve
from verify.model.families import Formula
from verify.model.landscape import Fixed, Landscape
from verify.model.model import Model
from verify.model.rates import SiteRates
from verify.numerics.balls import working
from verify.numerics.exact import text
from verify.numerics.interval import SHOWN, Bounds, Interval
from verify.progress import track
from verify.reading.arguments import MAX_DIGITS

_LADDER = [10**power for power in range(1, 13)]
_END_CLASSES = 6  # the ladder has so many classes from 0 on, and as many before the peak
_SWEPT_LENGTH = 10_000  # beyond it, a rung that needs every class is left out


Settled = tuple[ConjectureClaim, ConjectureWitness]
Tops = tuple[Fraction, Fraction]  # bounds on the greatest fitness


def conjecture(shape: Landscape, rates: SiteRates, digits: int, lengths: list[int] | None) -> ConjectureCertificate:
    proof = _outside("no-fixed-tail")
    if isinstance(shape, Fixed):
        proof = _listed(shape, rates, digits, lengths)
    elif is_sequence(shape):
        with suppress(UnknownTail):
            proof = _formula(shape, rates, digits, lengths)
    return gate.issue(ConjectureCertificate, "conjecture", {"landscape": shape.to_json(), **rates.to_json()}, *proof)


def _outside(reason: str) -> Settled:
    return {"remark_3_4": _remark(reason), "lemma_3_10": _lemma(reason), "ladder": []}, {}


def _require_peak(peak: int, lengths: list[int] | None) -> None:
    if peak > LAST_PEAK:
        raise Undecided(f"the last maximum is class {peak:,}, beyond the limit of class {LAST_PEAK:,}")
    if lengths and lengths[0] < peak:
        raise InputError(f"each length must be at least {peak:,}, the class of the last maximum")


def _listed(shape: Fixed, rates: SiteRates, digits: int, lengths: list[int] | None) -> Settled:
    if (peak := (tail := Tail(shape)).peak) is None:
        return _outside("no-last-maximum")
    _require_peak(peak, lengths)
    fitness, ties = [shape.at(i) for i in range(peak + 1)], Ties([tail.top - shape.at(j) for j in range(peak + 2)])
    require_checkable(4 * peak, 40 + (bits([rates.mu, rates.mu_back]) + max(bits([r]) for r in fitness)) // 10)
    limit: LimitProof | None = None
    if rates.mu == rates.mu_back:
        limit = _limit(shape, rates, digits, lambda _: tail.tops)
        lemma = _from_limit(_equal_rates_reason(limit["claim"], ties, rates.mu), limit, tail.tops, rates.mu, digits)
    elif (lemma := _unequal_rates(shape, tail.top, rates.mu, digits))["verdict"] == "undecided":
        with suppress(Undecided):  # Theorem H settles most of what Theorem F leaves, at a greater cost
            found = _limit(shape, rates, digits, lambda _: tail.tops)
            if REASONS[reason := reason_from_limit(found["claim"])][0] != "undecided":
                lemma, limit = _from_limit(reason, found, tail.tops, rates.mu, digits), found
    deficits = [best - r for best, r in zip(accumulate(fitness, max), fitness, strict=True)]
    return _settle(shape, deficits, ties, lemma, limit, rates, digits, lengths)


def _formula(shape: Formula, rates: SiteRates, digits: int, lengths: list[int] | None) -> Settled:
    def precision(proof: LimitProof) -> AbstractContextManager[object]:
        return working(int(proof["witness"]["digits"]) - CHECKER_GUARD)

    def tops(proof: LimitProof) -> Tops:
        with precision(proof):
            return Sequence(shape).tops

    limit = _limit(shape, rates, digits, tops)
    with precision(limit):
        if (peak := (tail := Sequence(shape)).peak) is None:
            return _outside("no-peak-above-tail")[0], {"limit": limit}
        _require_peak(peak, lengths)
        deficits, ties = tail.deficits(), _formula_ties(tail, peak)
    lemma = _from_limit(reason_from_limit(limit["claim"]), limit, tail.tops, rates.mu, digits)
    return _settle(shape, deficits, ties, lemma, limit, rates, digits, lengths)


def _formula_ties(tail: Sequence, peak: int) -> Ties:
    """Theorem D reads only the gaps next to a fittest class."""
    gaps, exact = [Fraction(1)] * (peak + 2), tail.tops[0] == tail.tops[1]
    for j in {s + step for s in tail.fittest for step in (-1, 1)} - {-1}:
        if exact and isinstance(r := tail.value(j), Fraction):
            gaps[j] = tail.tops[0] - r
        else:
            exact = False
    for j in tail.fittest:
        gaps[j] = Fraction(0)
    return Ties(gaps, exact)


def _settle(
    shape: Landscape,
    deficits: list[Fraction],
    ties: Ties,
    lemma: LemmaClaim,
    limit: LimitProof | None,
    rates: SiteRates,
    digits: int,
    lengths: list[int] | None,
) -> Settled:
    peak = len(deficits) - 1
    remark = _remark("inflow-bound" if peak else "no-earlier-class")
    remark["peak"], remark["bounds"] = text(peak), bounds(deficits, rates.mu, rates.mu_back)
    witness: ConjectureWitness = {"from_N": text(shortest_length(peak))}
    if limit:
        witness["limit"] = limit
    if peak and rates.mu == rates.mu_back and lemma["verdict"] == "proved":
        remark["orders"], separation = ties.orders()
        witness |= separation

    # Off its peak a formula has no window, and the search for one is slow.
    far = isinstance(shape, Fixed) or lemma["verdict"] == "proved"
    rungs = _ladder(shape, rates, peak, digits, lengths, [N for N in _LADDER if far or N <= _SWEPT_LENGTH])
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


def _prediction(reason: str, tops: Tops, mu: Fraction, true: Interval, digits: int) -> LemmaClaim:
    stated, least, most = _lemma(reason), tops[0] - mu, tops[1] - mu
    stated["predicted"] = text(least) if least == most else between(least, most, digits).to_json()
    stated["mean_fitness"] = true.to_json()
    if stated["verdict"] == "refuted":
        stated["gap"] = Interval.outward(true.lower - most, true.upper - least, digits).to_json()
    return stated


def _limit(shape: Landscape, rates: SiteRates, digits: int, tops: Callable[[LimitProof], Tops]) -> LimitProof:
    """The `limit` certificate on which the claim on Lemma 3.10 rests."""
    working_digits = digits
    while True:  # just above the threshold, the gap cancels the limit's leading digits
        found, witness = prove_limit(shape, rates, working_digits, [])
        found.pop("generating_function", None)
        proof: LimitProof = {"claim": found, "witness": witness}
        if found.get("phase") != "delocalised" or "peak" not in found:
            return proof
        true, (least, most) = Interval.from_json(found["mean_fitness"]), tops(proof)
        if true.lower - (most - rates.mu) > (true.width + most - least) * 10**digits:
            return proof
        if working_digits == MAX_DIGITS:
            raise Undecided(f"mu is so close to the threshold that the gap needs more than {MAX_DIGITS:,} digits")
        working_digits = min(MAX_DIGITS, 2 * working_digits)


def _equal_rates_reason(found: LimitClaim, ties: Ties, mu: Fraction) -> str:
    return {
        "hold": "below-threshold",
        "fail": "between-thresholds",
        "unsettled": "held-at-threshold" if ties.outrun_tail(mu) else "at-threshold",
        "inapplicable": "at-both-thresholds" if found["phase"] == "critical" else "above-both-thresholds",
    }[found["paper_formulas"]]


def _from_limit(reason: str, limit: LimitProof, tops: Tops, mu: Fraction, digits: int) -> LemmaClaim:
    def shortened(bounds: Bounds) -> Bounds:
        interval = Interval.from_json(bounds)
        return interval.rounded(digits + SHOWN).to_json() if interval.width else bounds

    found = limit["claim"]
    lemma = _prediction(reason, tops, mu, Interval.from_json(found["mean_fitness"]), digits)
    if "threshold" in found:
        lemma["threshold"] = shortened(found["threshold"])
    lemma["paper_threshold"] = shortened(found["paper_threshold"])
    return lemma


def _unequal_rates(shape: Fixed, top: Fraction, mu: Fraction, digits: int) -> LemmaClaim:
    """Theorem F."""
    _, period = shape.shape
    require_checkable(len(period), bits(set(period)) // 10)
    predicted, mean, best = top - mu, Fraction(sum(period), len(period)), max(period)
    reason = "below-tail-gap" if predicted > best else "above-tail-gap" if predicted < mean else "unequal-rates"
    lower, upper = max(predicted, mean), max(predicted, best)
    return _prediction(reason, (top, top), mu, Interval(lower, upper), digits)


def _ladder(
    shape: Landscape, rates: SiteRates, peak: int, digits: int, lengths: list[int] | None, default: list[int]
) -> dict[int, Proof]:
    classes = sorted({*range(min(_END_CLASSES, peak)), *range(max(0, peak - _END_CLASSES), peak + 1)})
    rungs = {}
    for N in track(tried := default if lengths is None else lengths, "lengths", len(tried)):
        problem = pose(Model(shape, N, rates), digits, classes)
        if lengths is not None:
            rungs[N] = solve(problem)
        elif peak < N:
            with suppress(Undecided, InputError):  # at one N the format allows fewer powers than in the limit
                rungs[N] = solve(replace(problem, patience=LITTLE_PATIENCE, local=N > _SWEPT_LENGTH))
    return rungs
