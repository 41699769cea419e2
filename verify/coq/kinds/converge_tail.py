"""Bounds for every N ≥ N₀ on a periodic or geometric landscape as a Coq theorem, which BandChecker.v proves."""

from typing import Any

from verify.checker import budget
from verify.checker.asymptotic.tails import Tail, read_model
from verify.checker.reading import fields, integer, items, rational, require
from verify.coq import terms
from verify.coq.kinds.limit_tail import landscape_term
from verify.coq.kinds.planning import CLASSES, precision, read_digits, require_affordable
from verify.coq.translation import Translation

# By the field that holds the rate: the m of the order 1/N^(1/m), and N^(1/m) as a function and at N.
_ORDERS = {"rate": (1, "IZR", "IZR N"), "root_rate": (2, "(fun N => sqrt (IZR N))", "sqrt (IZR N)")}
_REASONS = {
    "BadRate": "the mutation rate is not positive",
    "NoPeak": "there must be a last class of greatest fitness, and it must lie below from_N",
    "BadOrder": "two neighbouring classes have the greatest fitness, so the order is not 1/N",
    "BadWindow": "the closure must start in the landscape's tail, and within the window",
    "ClosureFails": "the periodic closure fails",
    "UpperBoundFails": "the bracket's upper end is not proved for every N",
    "LowerBoundFails": "the bracket's lower end is not proved for every N",
    "LimitFails": "the claimed bounds do not hold the limit",
    "MeanFitnessFails": "the claimed bounds are not proved for the mean fitness",
    "RateFails": "the claimed rate does not hold the witness's bracket",
    "NoFrequencies": "the witness gives no bounds on the distribution",
    "FrequencyFails": "the claimed bounds are not proved for the frequency of class",
}


def translate(model: Any, claim: Any, witness: Any) -> Translation:
    tail = Tail(read_model(model, ["from_N"])[0])
    N0 = integer(model["from_N"], "from_N", 1, budget.SEQUENCE_LENGTH)
    name = "root_rate" if isinstance(claim, dict) and "root_rate" in claim else "rate"
    root, scale, scale_at_N = _ORDERS[name]
    fields(claim, "the claim", ["mean_fitness", "limit", "order", name, "frequencies"])
    require(rational(claim["order"], "the order") * root == 1, f"the order does not go with the field '{name}'")

    plan = _plan(witness, tail, N0)
    landscape, mu = landscape_term(model["landscape"], tail), terms.number(model["mu"], "mu")
    limit, mean, rate = (
        terms.interval(claim[field], what)
        for field, what in (("limit", "the limit"), ("mean_fitness", "the mean fitness"), (name, "the rate"))
    )
    frequencies = terms.frequencies(items(claim["frequencies"], "the frequencies", budget.WINDOW), 0, N0)
    bounds = " ".join(f"(BandChecker.Bounds {ends})" for ends in (limit, mean, rate))
    return Translation(
        spec="ConvergenceOrder",
        statement=(
            f"let models N := model_of N {landscape} (PerSite {mu} {mu}) in\n"
            f"  exists limit, within {limit} limit /\\\n"
            f"  converges_at_order models {scale} limit /\\\n"
            f"  from_length every_length models {terms.whole(N0)} (fun N lambda p =>\n"
            f"    within {mean} lambda /\\\n"
            f"    within {rate} ({scale_at_N} * (lambda - limit)) /\\\n"
            f"    frequencies p {frequencies})"
        ),
        checker="BandChecker",
        soundness=f"BandChecker.check_sound {root}\n    {plan}",
        verdict=f"BandChecker.check {landscape} {mu} {root} {terms.whole(N0)} {bounds} {frequencies} {plan}",
        reasons=_REASONS,
    )


def _plan(witness: Any, tail: Tail, N0: int) -> str:
    """Coq trusts nothing in a plan, so a mistake here can only lose a proof."""
    fields(witness, "the witness", ["digits", "bracket", "window", "start", "margin", "pivot"])
    start = integer(witness["start"], "the closure's start", 0, budget.WINDOW)
    window = integer(witness["window"], "the window", 0, budget.WINDOW)
    digits = read_digits(witness)
    require_affordable(max(window, len(tail.head)) + len(tail.period), CLASSES)
    bits = precision(digits) + min(N0, window).bit_length()  # 1 - j/N₀ cancels where the window nears N₀
    bracket = terms.interval(witness["bracket"], "the bracket")
    margin, pivot = terms.number(witness["margin"], "the margin"), terms.number(witness["pivot"], "the pivot")
    return (
        f"(BandChecker.Plan {bits} {tail.peak or 0} (BandChecker.Bounds {bracket}) {start} {window} {margin} {pivot})"
    )
