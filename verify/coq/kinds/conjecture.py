"""The verdicts on Remark 3.4 and on the open problem as a Coq theorem, which ConjectureChecker.v proves."""

from typing import Any

from verify.checker import budget
from verify.checker.asymptotic.conjecture import REASONS, RUNGS
from verify.checker.asymptotic.decay import LAST_PEAK, Ties
from verify.checker.asymptotic.tails import Fixed, Tail, read_model
from verify.checker.finite.chain import Chain
from verify.checker.reading import fields, integer, items, rational, require, tag
from verify.coq import terms
from verify.coq.kinds import limit_tail
from verify.coq.kinds.planning import plans, read_digits
from verify.coq.translation import Translation
from verify.errors import Undecided

# What each reason for the verdict on Lemma 3.10's prediction asserts, at equal rates.
_EQUAL_RATES = {
    "below-threshold": ["Phase Localised", "FormulasHold"],
    "held-at-threshold": ["Phase Critical", "FormulasHold"],
    "at-threshold": ["Phase Critical", "BelowPaperThreshold"],
    "at-both-thresholds": ["Phase Critical", "NotBelowPaperThreshold"],
    "between-thresholds": ["Phase Delocalised", "BelowPaperThreshold", "FormulasFail"],
    "above-both-thresholds": ["Phase Delocalised", "NotBelowPaperThreshold", "FormulasFail"],
}
_UNEQUAL_RATES = (
    "below-tail-gap",
    "above-tail-gap",
    "unequal-rates",
    "peak-outruns-tail",
    "tail-outruns-peak",
    "above-both-thresholds",
)
_FAILURES = {
    **limit_tail.REASONS,
    "BadBackRate": "the backward mutation rate is not positive",
    "BoundFails": "the claimed bound is not proved for class",
    "NotHeld": "it is not proved that the peak outruns the tail",
    "RungFails": "the ladder's bounds are not proved at N =",
}


def translate(model: Any, claim: Any, witness: Any) -> Translation:
    landscape, mu = read_model(model, ["mu_back"])
    fields(claim, "the claim", ["remark_3_4", "lemma_3_10", "ladder"])
    if not isinstance(landscape, Fixed):
        raise Undecided("Coq covers the two questions for the geometric landscape and for lists with a repeating tail")
    tail, remark = Tail(landscape), claim["remark_3_4"]
    subject = f"{limit_tail.landscape_term(model['landscape'], tail)} {terms.number(model['mu'], 'mu')}"
    reason = _reason(remark, "Remark 3.4", ["no-last-maximum", "no-earlier-class", "inflow-bound"])
    if reason == "no-last-maximum":
        for name in ("remark_3_4", "lemma_3_10"):
            _reason(fields(claim[name], f"the claim's {name}", ["verdict", "reason"]), name, [reason])
        items(claim["ladder"], "the ladder", 0)
        return limit_tail.asserting(subject, ["MaximumRecurs"], limit_tail.plan(tail, mu))

    fields(remark, "the claim on Remark 3.4", ["verdict", "reason", "peak", "bounds"], ["orders"])
    fields(witness, "the witness", ["from_N", "ladder"], ["limit", "separator"])
    peak = integer(remark["peak"], "the peak", 0, LAST_PEAK)
    require((reason == "inflow-bound") == (peak > 0), "the reason for the verdict on Remark 3.4 does not fit the peak")
    bounds = terms.sequence(map(_bound, items(remark["bounds"], "the bounds", LAST_PEAK)), "\n     ")
    omitted = ["the exact orders of the classes before the peak (Theorem D)"] * ("orders" in remark)

    lemma, equal = claim["lemma_3_10"], mu == rational(model["mu_back"], "mu_back")
    reason = _reason(lemma, "Lemma 3.10's prediction", [*_EQUAL_RATES] if equal else [*_UNEQUAL_RATES])
    assertions = limit_tail.listed(_assertions(lemma, reason) if equal else [])
    if not equal:
        omitted.append("all that is claimed of Lemma 3.10's prediction, since the rates are unequal")

    stated = items(claim["ladder"], "the ladder", RUNGS)
    witnesses = items(witness["ladder"], "the ladder's witnesses", len(stated), len(stated))
    steps = [_rung(model, *step) for step in zip(stated, witnesses, strict=True) if not _is_on_tail(step[1])]
    if left := len(stated) - len(steps):
        omitted.append(f"{left} of the ladder's rungs, which lie on a binomial tail; it proves each from `certify`")
    rungs, rung_plans = (terms.sequence((step[part] for step in steps), "\n     ") for part in (0, 1))
    from_N = integer(witness["from_N"], "the witness's from_N", 0, budget.SEQUENCE_LENGTH)
    flat = f"(Some {_flattest(tail)}%Z)" if reason == "held-at-threshold" else "None"
    hints = f"(ConjectureChecker.Plan {limit_tail.plan(tail, mu)} {terms.whole(from_N)} {flat}\n    {rung_plans})"

    rates = f"{subject} {terms.number(model['mu_back'], 'mu_back')}"
    parts = [
        f"before_peak {rates} {peak}\n    {bounds}",
        *[f"as_N_grows {subject}\n    {assertions}"] * equal,
        f"ladder {rates}\n    {rungs}",
    ]
    return Translation(
        spec="ConjectureClaims",
        statement=" /\\\n  ".join(parts),
        checker="ConjectureChecker",
        soundness=f"ConjectureChecker.{'check_sound' if equal else 'check_sound_without_limit'} {hints}",
        verdict=f"ConjectureChecker.check {rates} {peak} {bounds} {assertions} {rungs} {hints}",
        reasons=_FAILURES,
        omitted=tuple(omitted),
    )


def _reason(claimed: Any, what: str, choices: list[str]) -> str:
    """The theorem states what the reason says, so the verdict has to be the reason's own."""
    reason = tag(claimed, f"the claim on {what}", "reason", choices)
    require(claimed.get("verdict") == REASONS[reason][0], f"the verdict on {what} does not go with its reason")
    return reason


def _bound(entry: Any) -> str:
    fields(entry, "a bound", ["class", "constant", "exponent"])
    i, halves = integer(entry["class"], "a bound's class", 0, LAST_PEAK), 2 * rational(entry["exponent"], "an exponent")
    require(halves.denominator == 1 and 0 <= halves <= LAST_PEAK, f"the bound on class {i} has a wrong power")
    return f"Decay {i} {terms.number(entry['constant'], 'the constant of a bound')} {halves.numerator}"


def _assertions(lemma: dict[str, Any], reason: str) -> list[str]:
    refuted = lemma["verdict"] == "refuted"
    names = ["verdict", "reason", "predicted", "mean_fitness", "threshold", "paper_threshold"] + ["gap"] * refuted
    fields(lemma, "the claim on Lemma 3.10's prediction", names)
    return [
        *limit_tail.thresholds(lemma),
        *_EQUAL_RATES[reason],
        f"Predicted {terms.number(lemma['predicted'], 'the prediction')}",
        f"MeanFitnessTends {terms.interval(lemma['mean_fitness'], 'the mean fitness')}",
        *([f"ExceedsPredictionBy {terms.interval(lemma['gap'], 'the gap')}"] if refuted else []),
    ]


def _is_on_tail(witness: Any) -> bool:
    return isinstance(witness, dict) and witness.get("right") == {"closure": "binomial"}


def _rung(model: dict[str, Any], rung: Any, witness: Any) -> tuple[str, str]:
    """The rung's claim, and its hints."""
    fields(rung, "a rung of the ladder", ["N", "mean_fitness", "frequencies"])
    fields(witness, "the witness of a rung", ["bracket", "twist", "window", "digits", "left", "right"])
    digits = read_digits(witness)
    chain = Chain({**model, "N": rung["N"]}, digits)
    entries = items(rung["frequencies"], "the frequencies", budget.WINDOW)
    mean = terms.interval(rung["mean_fitness"], "the mean fitness")
    low, high = (
        terms.number(fields(witness["bracket"], "the bracket", ["lower", "upper"])[end], "an end of the bracket")
        for end in ("lower", "upper")
    )
    return (
        f"Rung {terms.whole(chain.N)} {mean} {terms.frequencies(entries, 0, chain.N)}",
        f"({low}, {high}, {terms.sequence(plans(witness, chain, digits, bool(entries)))})",
    )


def _flattest(tail: Tail) -> int:
    """The fittest class with the best chance to meet the hypothesis of Theorem E."""
    if tail.peak is None:
        return 0
    ties = Ties([tail.top - tail.landscape.at(j) for j in range(tail.peak + 2)])
    if ties.adjacent:
        return next(block[0][0] for block in ties.blocks if len(block) > 1)
    return max((row for block in ties.blocks for row in block), key=lambda row: row[1])[0]
