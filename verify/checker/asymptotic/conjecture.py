"""Kind `conjecture`: verdicts on the paper's Remark 3.4 and on Lemma 3.10's prediction (docs/conjectures.md)."""

from fractions import Fraction
from typing import Any

from .. import budget
from ..arithmetic import bits
from ..finite import equilibrium
from ..landscapes import Landscape
from ..reading import contains, fields, integer, interval, items, rational, require
from . import limit
from .decay import LAST_PEAK, Ties, confirm_bounds, confirm_orders, deficits
from .sequences import Sequence, is_sequence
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
    "no-peak-above-tail": ("undecided", "no class is shown to be fitter than all that the tail approaches"),
    "peak-outruns-tail": (
        "proved",
        "the peak outruns the tail, so the mean fitness and the frequencies tend to the paper's formulas",
    ),
    "tail-outruns-peak": ("refuted", "the tail outruns the peak, so the mean fitness stays above the prediction"),
    "formulas-not-settled": ("undecided", "the frequencies are not proved to tend to the paper's formulas"),
}
BEYOND = ("at-both-thresholds", "above-both-thresholds", "above-tail-gap")  # the paper claims nothing there


def reason_from_limit(limit: Any) -> str:
    """From a confirmed `limit` claim, on a formula or with unequal rates. Where it has a threshold, mu_c = mu*."""
    phase, plain = limit.get("phase"), "threshold" in limit
    if phase == "localised":
        return "below-threshold" if plain else "peak-outruns-tail"
    if phase == "delocalised":
        return "above-both-thresholds" if limit["paper_formulas"] == "inapplicable" else "tail-outruns-peak"
    return "at-both-thresholds" if plain and limit["paper_formulas"] == "inapplicable" else "formulas-not-settled"


def confirm(model: Any, claim: Any, witness: Any) -> list[str]:
    landscape, mu = read_model(model, ["mu_back"])
    mu_back = rational(model["mu_back"], "mu_back")
    require(mu_back > 0, "the backward mutation rate must be positive")
    fields(claim, "the claim", ["remark_3_4", "lemma_3_10", "ladder"])
    remark, lemma = claim["remark_3_4"], claim["lemma_3_10"]
    rates = f"mu = {model['mu']}" + f", mu_back = {model['mu_back']}" * (mu != mu_back)
    statements = [f"For {landscape.describe()}, with {rates}:"]

    equal = mu == mu_back
    proof: Any = witness.get("limit") if isinstance(witness, dict) else None
    if proof is not None:
        fields(proof, "the witness's limit", ["claim", "witness"])
        limit_model = {name: value for name, value in model.items() if name != "mu_back" or not equal}
        limit.confirm(limit_model, proof["claim"], proof["witness"])
    tail = _read_tail(landscape, proof)
    if tail is None or tail.peak is None:
        reason = "no-last-maximum" if isinstance(tail, Tail) else "no-peak-above-tail" if tail else "no-fixed-tail"
        fields(witness, "the witness", ["limit"] * isinstance(tail, Sequence))
        items(claim["ladder"], "the ladder", 0)
        return [*statements, _verdict(remark, "Remark 3.4", reason), _verdict(lemma, "Lemma 3.10's prediction", reason)]

    peak, listed = tail.peak, isinstance(tail, Tail)
    require(peak <= LAST_PEAK, f"the last maximum lies beyond the checker's limit of class {LAST_PEAK:,}")
    ties = _ties(tail, peak)
    if isinstance(tail, Tail) and equal:
        reason = _equal_rates_reason(tail, ties, mu)
    elif isinstance(tail, Tail) and proof is None:
        reason = _unequal_rates_reason(tail, mu)
    else:
        reason = reason_from_limit(proof["claim"])
    ordered = equal and peak > 0 and REASONS[reason][0] == "proved"
    fields(witness, "the witness", ["from_N", "ladder"] + ["limit"] * bool(proof), ["separator"] * ordered)
    require(bool(proof) or not equal, "the witness lacks the field 'limit'")

    names = ["peak", "bounds"] + ["orders"] * ordered
    statements.append(_verdict(remark, "Remark 3.4", "inflow-bound" if peak else "no-earlier-class", names))
    statements.append(f"the last maximum is class {integer(remark['peak'], 'the peak', peak, peak)}")
    deficit = deficits(list(tail.head[: peak + 1])) if isinstance(tail, Tail) else tail.deficits()
    statements += confirm_bounds(remark["bounds"], witness["from_N"], deficit, mu, mu_back, listed)
    if ordered:
        statements += confirm_orders(remark["orders"], witness, ties)
    statements += _confirm_lemma(lemma, proof and proof["claim"], reason, tail, mu)
    return statements + _confirm_ladder(model, claim["ladder"], witness["ladder"])


def _read_tail(landscape: Landscape, proof: Any) -> Tail | Sequence | None:
    """A formula's tail is known only through a confirmed `limit`."""
    if isinstance(landscape, Fixed):
        return Tail(landscape)
    if proof is None or not is_sequence(landscape):
        return None
    digits = integer(proof["witness"]["digits"], "the witness's digits", 1, budget.DIGITS)
    return Sequence(landscape, proof["witness"]["start"], digits)


def _ties(tail: Tail | Sequence, peak: int) -> Ties:
    if isinstance(tail, Tail):
        return Ties([tail.top - tail.landscape.at(j) for j in range(peak + 2)])
    fittest = set(tail.fittest)
    # Theorem D reads the gaps next to a fittest class alone.
    near = {j: tail.value(j) for s in fittest for j in (s - 1, s, s + 1) if j >= 0}
    exact = {j: r for j, r in near.items() if isinstance(r, Fraction)}
    if len(exact) < len(near):
        return Ties([Fraction(j not in fittest) for j in range(peak + 2)], exact=False)
    return Ties([exact[peak] - exact[j] if j in exact else Fraction(1) for j in range(peak + 2)])


def _verdict(claimed: Any, what: str, reason: str, others: list[str] | None = None) -> str:
    verdict, meaning = REASONS[reason]
    require(isinstance(claimed, dict) and claimed.get("verdict") == verdict, f"the verdict on {what} is '{verdict}'")
    fields(claimed, f"the claim on {what}", ["verdict", "reason", *(others or [])])
    require(claimed["reason"] == reason, f"the reason for the verdict on {what} is '{reason}'")
    return f"{what} {'does not apply' if reason in BEYOND else f'is {verdict}'}: {meaning}"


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


def _confirm_lemma(lemma: Any, limit: Any, reason: str, tail: Tail | Sequence, mu: Fraction) -> list[str]:
    """`limit` is a confirmed claim of that kind, or None."""
    refuted, least, most = REASONS[reason][0] == "refuted", tail.weak.top - mu, tail.strong.top - mu
    labels = {"threshold": "the threshold mu_c", "paper_threshold": "the paper's threshold mu*"}
    thresholds = {name: what for name, what in labels.items() if limit and name in limit}
    statements = [
        _verdict(
            lemma, "Lemma 3.10's prediction", reason, ["predicted", "mean_fitness", *thresholds] + ["gap"] * refuted
        )
    ]
    if isinstance(tail, Sequence) and isinstance(lemma["predicted"], dict):
        shown = contains(lemma["predicted"], (least, most), "the prediction")
        statements.append(f"max r - mu lies in {shown}")
    else:
        require(least == rational(lemma["predicted"], "the prediction") == most, "the prediction is not max r - mu")
        statements.append(f"max r - mu is {lemma['predicted']}")
    for name, what in thresholds.items():
        statements.append(f"{what} lies in {contains(lemma[name], interval(limit[name], what), what)}")
    if limit:
        lower, upper = (rational(limit["mean_fitness"][end], "the limit") for end in ("lower", "upper"))
    else:
        assert isinstance(tail, Tail)
        lower, upper = max(least, _mean(tail)), max(most, *tail.period)
    shown = contains(lemma["mean_fitness"], (lower, upper), "the limit of the mean fitness")
    statements.append(f"the mean fitness {'tends to a number' if limit else 'has all its limit points'} in {shown}")
    if refuted:
        shown = contains(lemma["gap"], (lower - most, upper - least), "the gap")
        require(interval(lemma["gap"], "the gap")[0] > 0, "the gap of a refutation must be positive")
        statements.append(f"{'that number' if limit else 'each of them'} exceeds max r - mu by a gap in {shown}")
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
