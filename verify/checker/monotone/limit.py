"""Kind `threshold` as N → ∞, with mu_back in proportion to mu (docs/monotone.md, Theorem Q)."""

from fractions import Fraction
from typing import Any

from .. import budget
from ..asymptotic.background import confirm_background
from ..asymptotic.phases import confirm_paper_threshold, confirm_threshold
from ..asymptotic.sequences import Sequence
from ..asymptotic.tails import Tail
from ..landscapes import Additive, CentralPeak, Formula, read_landscape
from ..reading import contains, fields, integer, number, rational, require


def confirm(model: Any, claim: Any, witness: Any) -> list[str]:
    fields(model, "the model", ["landscape", "back_ratio"])
    landscape, ratio = read_landscape(model["landscape"]), rational(model["back_ratio"], "the ratio of the rates")
    require(0 < ratio <= 1, "the ratio of the rates must be positive, and at most 1")
    central = isinstance(landscape, CentralPeak)
    heading = f"As {'even ' * central}N grows, for {landscape.describe()}, with mu_back = {model['back_ratio']} * mu:"
    if isinstance(landscape, Additive | CentralPeak):
        fields(witness, "the witness", [])
        if not central or ratio == 1:
            require(claim == {"phase": "no-threshold"}, "this landscape's phase is 'no-threshold'")
            return [heading, "there is no threshold: the limit of the mean fitness is positive and smooth at every mu"]
        exact = 2 / (1 - ratio)
        shown = contains(fields(claim, "the claim", ["threshold"])["threshold"], (exact, exact), "the threshold")
        return [heading, f"the threshold mu_c, from which on the population leaves the centre, lies in {shown}"]

    formula = ["digits", "start"] * isinstance(landscape, Formula)
    fields(claim, "the claim", ["threshold", "paper_threshold"])
    fields(witness, "the witness", formula, ["lower", "upper"])
    tail = (
        Sequence(landscape, witness["start"], integer(witness["digits"], "the witness's digits", 1, budget.DIGITS))
        if formula
        else Tail(landscape)
    )
    plain = ratio == 1 or tail.converges
    bracketed = not plain and tail.peak is not None
    fields(witness, "the witness", formula + ["lower", "upper"] * bracketed)
    if bracketed:
        contains(claim["threshold"], _bracket(tail, ratio, witness), "the threshold")
    else:
        confirm_threshold(tail, claim)  # with equal rates it is no lower, so the upper end holds in any case
        require(plain or number(claim["threshold"]["lower"], "an end") == 0, "the threshold's lower end is not proved")
    statements = ["the threshold mu_c lies in [{lower}, {upper}]".format(**claim["threshold"])]
    if number(claim["threshold"]["upper"], "an end") == 0:
        statements.append("so there is no threshold to cross: at every mu > 0 each fixed class empties")
    return [heading, *statements, confirm_paper_threshold(tail, claim)]


def _bracket(tail: Tail | Sequence, ratio: Fraction, witness: dict[str, Any]) -> tuple[Fraction, Fraction]:
    """A rate at which the peak's mean fitness is at least the tail's own, and one at which it is at most that."""

    def at(name: str) -> tuple[Fraction, tuple[Fraction, Fraction]]:
        end = fields(witness[name], f"the {name} end", ["mu", "background"])
        require((mu := rational(end["mu"], "mu")) > 0, "the mutation rate must be positive")
        return mu, confirm_background(end["background"], tail.weak, tail.strong, mu, mu * ratio)

    (lower, (_, at_most)), (upper, (at_least, _)) = at("lower"), at("upper")
    require(at_most <= tail.weak.top - lower, "the threshold's lower end is not proved")
    require(at_least >= tail.strong.top - upper, "the threshold's upper end is not proved")
    return lower, upper
