"""Kind `conjecture`: verdicts on the paper's Remark 3.4 and on Lemma 3.10's prediction (docs/conjectures.md)."""

from fractions import Fraction
from typing import Any

from ..arithmetic import bits
from ..finite import equilibrium
from ..reading import contains, fields, integer, interval, items, rational, require
from . import limit
from .decay import LAST_PEAK, Ties, confirm_bounds, confirm_orders
from .tails import Fixed, Tail, afford, read_model

RUNGS = 40

# Each reason, with the verdict that it gives and its meaning.
REASONS = {
    "no-fixed-tail": ("undecided", "the landscape is not given as one sequence for all N, with a known tail"),
    "no-last-maximum": ("undecided", "the greatest fitness recurs for ever, so no class is the last to have it"),
    "no-earlier-class": ("proved", "the last maximum is class 0, so no class comes before it"),
    "inflow-bound": ("proved", "every class before the last maximum empties as N grows"),
    "below-threshold": ("proved", "mu < mu_c, so the mean fitness and the frequencies tend to the paper's formulas"),
    "held-at-threshold": (
        "proved",
        "mu = mu_c and the peak outruns the tail, so the mean fitness and the frequencies tend to the paper's formulas",
    ),
    "at-threshold": ("undecided", "mu = mu_c < mu*: the mean fitness is as predicted, and the frequencies are open"),
    "at-both-thresholds": (
        "undecided",
        "mu = mu_c = mu*: the mean fitness is as predicted, but the formulas define no distribution",
    ),
    "between-thresholds": ("refuted", "mu_c < mu < mu*, and the mean fitness stays above the prediction"),
    "above-both-thresholds": (
        "refuted",
        "mu >= mu*, where the paper does not claim its formulas, and the mean fitness stays above them",
    ),
    "below-tail-gap": (
        "proved",
        "mu is below every gap that the tail approaches, "
        "so the mean fitness and the frequencies tend to the paper's formulas",
    ),
    "above-tail-gap": (
        "refuted",
        "mu exceeds the tail's mean gap and so mu*, where the paper does not claim its formulas, "
        "and the mean fitness stays above them",
    ),
    "unequal-rates": ("undecided", "with unequal rates nothing is proved from the tail's least gap to its mean gap"),
}


def confirm(model: Any, claim: Any, witness: Any) -> list[str]:
    landscape, mu = read_model(model, ["mu_back"])
    mu_back = rational(model["mu_back"], "mu_back")
    require(mu_back > 0, "the backward mutation rate must be positive")
    fields(claim, "the claim", ["remark_3_4", "lemma_3_10", "ladder"])
    remark, lemma = claim["remark_3_4"], claim["lemma_3_10"]
    rates = f"mu = {model['mu']}" + f", mu_back = {model['mu_back']}" * (mu != mu_back)
    statements = [f"For {landscape.describe()}, with {rates}:"]

    if not isinstance(landscape, Fixed) or (tail := Tail(landscape)).peak is None:
        reason = "no-last-maximum" if isinstance(landscape, Fixed) else "no-fixed-tail"
        fields(witness, "the witness", [])
        items(claim["ladder"], "the ladder", 0)
        return [*statements, _verdict(remark, "Remark 3.4", reason), _verdict(lemma, "Lemma 3.10's prediction", reason)]

    peak, equal = tail.peak, mu == mu_back
    require(peak <= LAST_PEAK, f"the last maximum lies beyond the checker's limit of class {LAST_PEAK:,}")
    ties = Ties(landscape, peak)
    reason = _equal_rates_reason(tail, ties, mu) if equal else _unequal_rates_reason(tail, mu)
    ordered = equal and peak > 0 and REASONS[reason][0] == "proved"
    fields(witness, "the witness", ["from_N", "ladder"] + ["limit"] * equal, ["separator"] * ordered)

    names = ["peak", "bounds"] + ["orders"] * ordered
    statements.append(_verdict(remark, "Remark 3.4", "inflow-bound" if peak else "no-earlier-class", names))
    statements.append(f"the last maximum is class {integer(remark['peak'], 'the peak', peak, peak)}")
    statements += confirm_bounds(remark["bounds"], witness["from_N"], list(tail.head[: peak + 1]), mu, mu_back)
    if ordered:
        statements += confirm_orders(remark["orders"], witness, ties)
    statements += _confirm_lemma(model, lemma, witness.get("limit"), reason, tail, mu, equal)
    return statements + _confirm_ladder(model, claim["ladder"], witness["ladder"])


def _verdict(claimed: Any, what: str, reason: str, others: list[str] | None = None) -> str:
    verdict, meaning = REASONS[reason]
    require(isinstance(claimed, dict) and claimed.get("verdict") == verdict, f"the verdict on {what} is '{verdict}'")
    fields(claimed, f"the claim on {what}", ["verdict", "reason", *(others or [])])
    require(claimed["reason"] == reason, f"the reason for the verdict on {what} is '{reason}'")
    return f"{what} is {verdict}: {meaning}"


def _equal_rates_reason(tail: Tail, ties: Ties, mu: Fraction) -> str:
    """Theorem 4 of docs/theorems.md, and Theorem E."""
    phase, below_paper = tail.phase(mu), tail.paper_side(mu) < 0
    if phase == "localised":
        return "below-threshold"
    if phase == "delocalised":
        return "between-thresholds" if below_paper else "above-both-thresholds"
    if not below_paper:
        return "at-both-thresholds"
    return "held-at-threshold" if ties.outruns_tail(mu) else "at-threshold"


def _mean(tail: Tail) -> Fraction:
    afford(len(tail.period), bits(set(tail.period)) // 10)
    return Fraction(sum(tail.period), len(tail.period))


def _unequal_rates_reason(tail: Tail, mu: Fraction) -> str:
    """Theorem F."""
    if tail.top - mu > max(tail.period):
        return "below-tail-gap"
    return "above-tail-gap" if tail.top - mu < _mean(tail) else "unequal-rates"


def _confirm_lemma(model: Any, lemma: Any, proof: Any, reason: str, tail: Tail, mu: Fraction, equal: bool) -> list[str]:
    refuted, predicted = REASONS[reason][0] == "refuted", tail.top - mu
    thresholds = {"threshold": "the threshold mu_c", "paper_threshold": "the paper's threshold mu*"} if equal else {}
    statements = [
        _verdict(
            lemma, "Lemma 3.10's prediction", reason, ["predicted", "mean_fitness", *thresholds] + ["gap"] * refuted
        )
    ]
    require(rational(lemma["predicted"], "the prediction") == predicted, "the prediction is not max r - mu")
    statements.append(f"the predicted mean fitness is {lemma['predicted']}")
    if equal:
        fields(proof, "the witness's limit", ["claim", "witness"])
        limit.confirm({"landscape": model["landscape"], "mu": model["mu"]}, proof["claim"], proof["witness"])
        for name, what in thresholds.items():
            statements.append(f"{what} lies in {contains(lemma[name], interval(proof['claim'][name], what), what)}")
        lower, upper = (rational(proof["claim"]["mean_fitness"][end], "the limit") for end in ("lower", "upper"))
    else:
        lower, upper = max(predicted, _mean(tail)), max(predicted, *tail.period)
    shown = contains(lemma["mean_fitness"], (lower, upper), "the limit of the mean fitness")
    statements.append(f"the mean fitness {'tends to a number' if equal else 'has all its limit points'} in {shown}")
    if refuted:
        shown = contains(lemma["gap"], (lower - predicted, upper - predicted), "the gap")
        require(interval(lemma["gap"], "the gap")[0] > 0, "the gap of a refutation must be positive")
        statements.append(f"{'that number' if equal else 'each of them'} exceeds the prediction by a gap in {shown}")
    return statements


def _confirm_ladder(model: Any, claimed: Any, witnesses: Any) -> list[str]:
    rungs = items(claimed, "the ladder", RUNGS)
    statements = []
    for rung, witness in zip(rungs, items(witnesses, "the ladder's witnesses", len(rungs), len(rungs)), strict=True):
        fields(rung, "a rung of the ladder", ["N", "mean_fitness", "frequencies"])
        claim = {name: rung[name] for name in ("mean_fitness", "frequencies")}
        _, *values = equilibrium.confirm({**model, "N": rung["N"]}, claim, witness)
        statements += [f"at N = {rung['N']} {value}" for value in values]
    return statements
