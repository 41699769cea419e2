"""The phase, the thresholds and the limit of the mean fitness on a fixed landscape (Theorem 4, and Theorem H)."""

from fractions import Fraction
from typing import Any

from ..landscapes import Periodic
from ..reading import Exact, contains, fields, integer, interval, rational, require
from .background import confirm_background
from .sequences import Sequence
from .tails import Tail, side

COMMON = ["phase", "mean_fitness", "frequencies"]
_VERDICTS = {"localised": "hold", "delocalised": "fail"}
_PAPER = {
    "hold": "formulas (3.7) of the paper give the limit",
    "fail": "mu is below the paper's threshold, yet its formulas (3.7) do not give the limit",
    "unsettled": "this certificate leaves open whether the frequencies converge",
    "inapplicable": "formulas (3.7) of the paper define no distribution here",
}


def tends(claim: dict[str, Any], proved: tuple[Exact, Exact]) -> str:
    return f"the mean fitness tends to a number in {contains(claim['mean_fitness'], proved, 'the mean fitness')}"


def _ends(claim: dict[str, Any], name: str) -> tuple[Fraction, Fraction]:
    interval(claim.get(name), f"the claimed {name}")
    return rational(claim[name]["lower"], name), rational(claim[name]["upper"], name)


def confirm_threshold(tail: Tail | Sequence, claim: dict[str, Any]) -> None:
    """mu_c for equal rates, and for any rates on a tail that converges."""
    lower, upper = _ends(claim, "threshold")
    held = lower == 0 or (lower > 0 and tail.weak.phase(lower) != "delocalised")
    require(held, "the threshold's lower end is not proved")
    require(tail.strong.phase(upper) != "localised", "the threshold's upper end is not proved")


def confirm_paper_threshold(tail: Tail | Sequence, claim: dict[str, Any]) -> str:
    lower, upper = _ends(claim, "paper_threshold")
    held = lower >= 0 and tail.weak.paper_side(lower) <= 0 <= tail.strong.paper_side(upper)
    require(held, "the paper's threshold is not proved")
    return "the paper's threshold mu* lies in [{lower}, {upper}]".format(**claim["paper_threshold"])


def _by_threshold(tail: Tail | Sequence, mu: Fraction, claim: dict[str, Any]) -> tuple[str, tuple[Fraction, Fraction]]:
    """With equal rates or a convergent tail, the phase depends on mu alone, and changes at one threshold."""
    weak, strong = tail.weak, tail.strong
    phase = weak.phase(mu)
    require(weak is strong or strong.phase(mu) == phase, "mu is not told apart from the threshold")
    require(claim.get("phase") == phase, f"the phase is '{phase}'")
    confirm_threshold(tail, claim)
    if phase != "delocalised":
        return phase, (weak.top - mu, strong.top - mu)
    lower, upper = _ends(claim, "mean_fitness")
    held = side(strong.period, mu, lower + mu) <= 0 <= side(weak.period, mu, upper + mu)
    require(held, "the claimed interval does not hold the limit of the mean fitness")
    return phase, (lower, upper)


def _by_background(
    tail: Tail | Sequence, mu: Fraction, mu_back: Fraction, witness: Any
) -> tuple[str | None, tuple[Fraction, Fraction]]:
    lower, upper = confirm_background(witness, tail.weak, tail.strong, mu, mu_back)
    least, most = tail.weak.top - mu, tail.strong.top - mu
    held = upper < least and (mu_back < mu or tail.weak.phase(mu) == "localised")
    phase = "localised" if held else "delocalised" if lower > most else None
    return phase, (max(least, lower), max(most, upper))


def confirm_phase(
    tail: Tail | Sequence, mu: Fraction, mu_back: Fraction, claim: dict[str, Any], witness: dict[str, Any]
) -> list[str]:
    """Confirm all of the claim but the distribution. If that is to be 'hold' or 'unsettled', there is a peak."""
    plain = mu == mu_back or tail.converges
    require(plain != ("background" in witness), "only unequal rates on a tail that oscillates have a background")
    phase, mean = _by_threshold(tail, mu, claim) if plain else _by_background(tail, mu, mu_back, witness["background"])
    require(claim.get("phase") == phase, f"the phase is '{phase}'" if phase else "no phase is proved")
    require(phase == "delocalised" or tail.peak is not None, "no class is shown to be above the whole tail")
    if tail.weak.paper_side(mu) < 0:
        verdict = _VERDICTS.get(phase or "", "unsettled")
    else:
        verdict = "inapplicable" if tail.diverges(mu) else "unsettled"
        require(verdict == "inapplicable" or phase not in _VERDICTS, "mu is not told apart from the paper's threshold")

    names = ["mean_fitness", "frequencies", "paper_threshold", "paper_formulas"]
    names += ["phase"] * bool(phase) + ["threshold"] * plain + ["peak"] * (tail.peak is not None)
    rational_law = phase == "localised" and isinstance(tail.landscape, Periodic)
    fields(claim, "the claim", names, ["generating_function"] * rational_law)
    require(claim["paper_formulas"] == verdict, f"the verdict on the paper's formulas is '{verdict}'")
    paper = confirm_paper_threshold(tail, claim)

    statements = ["the greatest fitness recurs for ever"] * (tail.peak is None and isinstance(tail, Tail))
    if tail.peak is not None:
        peak = integer(claim["peak"], "the peak", tail.peak, tail.peak)
        statements.append(f"the greatest fitness is last attained at class {peak}")
    if plain:
        statements.append("the threshold mu_c lies in [{lower}, {upper}]".format(**claim["threshold"]))
    return [*statements, paper, f"the phase is {phase}, and " * bool(phase) + _PAPER[verdict], tends(claim, mean)]
