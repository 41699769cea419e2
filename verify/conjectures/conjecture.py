"""`conjecture`: verdicts on the paper's Remark 3.4 and on Lemma 3.10's prediction, for one landscape."""

from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import Any

from verify.certificate import Certificate, Interval
from verify.checker.arithmetic import bits
from verify.checker.conjecture import REASONS, RUNGS
from verify.checker.decay import LAST_PEAK
from verify.conjectures.decay import Ties, bounds, shortest_length
from verify.enclose.certify import certify_model
from verify.enclose.chain import Chain
from verify.enclose.solver import PATIENCE, Proof, Request, Solver
from verify.errors import InputError, Undecided
from verify.model.landscapes import Geometric, Periodic
from verify.model.model import Model, SiteRates
from verify.model.numbers import MAX_DIGITS, mutation_rate, sequence_length, significant_digits, text
from verify.model.reading import read_landscape
from verify.progress import track
from verify.theory.limit import limit
from verify.theory.stating import Json, require_checkable
from verify.theory.tail import Tail

_LADDER = [10**power for power in range(1, 13)]
_END_CLASSES = 6  # the ladder has so many classes from 0 on, and as many before the peak
_SWEPT_LENGTH = 10_000  # beyond it, a rung that needs every class is left out
_CANCELLATION_BITS = 2_000


def conjecture(landscape: Any, mu: Any, *, mu_back: Any = None, digits: Any = 30, lengths: Any = None) -> Certificate:
    """Decide whether the classes before the last maximum vanish, and whether Lemma 3.10's formulas are the limit.

    The claim's `remark_3_4` and `lemma_3_10` each have a `verdict` and a `reason`. A landscape outside the hypotheses
    gets the verdict "undecided", with the reason.

    Args:
        landscape: a name, or a list with a repeating tail.
        mu: the mutation rate.
        mu_back: the backward rate of (2.7), if it differs from `mu`.
        digits: significant digits of the enclosures.
        lengths: the N of the ladder of certified values: text such as "100,1e6" or an iterable; `()` for none. The
            default is 10, 100, ..., 10^12, less those that are costly to prove.

    Raises:
        InputError: the request is malformed.
        Undecided: the proof is beyond a limit, which the message names.
    """
    shape, forward, wanted = read_landscape(landscape), mutation_rate(mu), significant_digits(digits)
    rates = SiteRates(forward, forward if mu_back is None else mutation_rate(mu_back, "mu_back"))
    chosen = None if lengths is None else _read_lengths(lengths)
    model = {"landscape": shape.to_json(), **rates.to_json()}
    if not isinstance(shape, Periodic | Geometric) or (tail := Tail(shape)).peak is None:
        reason = "no-last-maximum" if isinstance(shape, Periodic) else "no-fixed-tail"
        outside = {"remark_3_4": _verdict(reason), "lemma_3_10": _verdict(reason), "ladder": []}
        return Certificate("conjecture", model, outside, {})

    peak = tail.peak
    if peak > LAST_PEAK:
        raise Undecided(f"the last maximum is class {peak:,}, beyond the limit of class {LAST_PEAK:,}")
    if chosen and chosen[0] < peak:
        raise InputError(f"each length must be at least {peak:,}, the class of the last maximum")
    fitness, ties = [shape.at(i) for i in range(peak + 1)], Ties(shape, peak)
    require_checkable(4 * peak, 40 + (bits([rates.mu, rates.mu_back]) + max(bits([r]) for r in fitness)) // 10)
    remark = _verdict("inflow-bound" if peak else "no-earlier-class")
    remark |= {"peak": text(peak), "bounds": bounds(fitness, rates.mu, rates.mu_back)}
    witness: Json = {"from_N": text(shortest_length(peak))}
    if rates.mu == rates.mu_back:
        lemma, witness["limit"] = _equal_rates(shape, ties, tail.top, forward, wanted)
        if peak and lemma["verdict"] == "proved":
            remark["orders"], separation = ties.orders()
            witness |= separation
    else:
        lemma = _unequal_rates(shape, tail.top, forward, wanted)

    rungs = _ladder(shape, rates, peak, wanted, chosen)
    witness["ladder"] = [rung.witness for rung in rungs.values()]
    ladder = [{"N": text(N), **rung.claim} for N, rung in rungs.items()]
    return Certificate("conjecture", model, {"remark_3_4": remark, "lemma_3_10": lemma, "ladder": ladder}, witness)


def _read_lengths(value: Any) -> list[int]:
    if isinstance(value, str):
        value = [] if value.strip().lower() in ("", "none") else value.split(",")
    entries = list(islice(value, RUNGS + 1)) if isinstance(value, Iterable) else [value]
    if len(entries) > RUNGS:
        raise InputError(f"a ladder is limited to {RUNGS} lengths")
    return sorted({sequence_length(entry, "a length") for entry in entries})


def _verdict(reason: str) -> Json:
    return {"verdict": REASONS[reason][0], "reason": reason}


def _prediction(reason: str, predicted: Fraction, true: Interval, digits: int) -> Json:
    stated = {**_verdict(reason), "predicted": text(predicted), "mean_fitness": true.to_json()}
    if stated["verdict"] == "refuted":
        stated["gap"] = Interval.outward(true.lower - predicted, true.upper - predicted, digits).to_json()
    return stated


def _equal_rates(
    shape: Periodic | Geometric, ties: Ties, top: Fraction, mu: Fraction, digits: int
) -> tuple[Json, Json]:
    """The claim on Lemma 3.10, and the `limit` certificate on which it rests."""
    found, working_digits = limit(shape, mu, digits=digits, classes=()), digits
    # Just above the threshold, the gap cancels the limit's leading digits.
    while (
        found.phase == "delocalised" and found.mean_fitness.lower - (top - mu) <= found.mean_fitness.width * 10**digits
    ):
        if working_digits == MAX_DIGITS:
            raise Undecided(f"mu is so close to the threshold that the gap needs more than {MAX_DIGITS:,} digits")
        working_digits = min(MAX_DIGITS, 2 * working_digits)
        found = limit(shape, mu, digits=working_digits, classes=())
    reason = {
        "hold": "below-threshold",
        "fail": "between-thresholds",
        "unsettled": "held-at-threshold" if ties.outrun_tail(mu) else "at-threshold",
        "inapplicable": "at-both-thresholds" if found.phase == "critical" else "above-both-thresholds",
    }[found.paper_formulas]

    def shortened(interval: Interval) -> Interval:
        return interval.rounded(digits + 2) if interval.width else interval

    lemma = _prediction(reason, top - mu, found.mean_fitness, digits)
    lemma |= {name: shortened(getattr(found, name)).to_json() for name in ("threshold", "paper_threshold")}
    claim = {name: part for name, part in found.claim.items() if name != "generating_function"}
    return lemma, {"claim": claim, "witness": found.witness}


def _unequal_rates(shape: Periodic | Geometric, top: Fraction, mu: Fraction, digits: int) -> Json:
    """Theorem F."""
    period = shape.period if isinstance(shape, Periodic) else (Fraction(0),)
    require_checkable(len(period), bits(set(period)) // 10)
    predicted, mean, best = top - mu, Fraction(sum(period), len(period)), max(period)
    reason = "below-tail-gap" if predicted > best else "above-tail-gap" if predicted < mean else "unequal-rates"
    lower, upper = max(predicted, mean), max(predicted, best)
    return _prediction(reason, predicted, Interval(lower, upper), digits)


def _ladder(
    shape: Periodic | Geometric, rates: SiteRates, peak: int, digits: int, lengths: list[int] | None
) -> dict[int, Certificate | Proof]:
    classes = sorted({*range(min(_END_CLASSES, peak)), *range(max(0, peak - _END_CLASSES), peak + 1)})
    if lengths is not None:
        return {
            N: certify_model(Model(shape, N, rates), digits, classes) for N in track(lengths, "lengths", len(lengths))
        }
    rungs: dict[int, Certificate | Proof] = {}
    for N in track(_LADDER, "lengths", len(_LADDER)):
        if peak < N:
            request = Request(digits, classes, patience=PATIENCE // 20, local=N > _SWEPT_LENGTH)
            with suppress(Undecided):
                rungs[N] = Solver(Chain(Model(shape, N, rates)), request, _CANCELLATION_BITS).solve()
    return rungs
