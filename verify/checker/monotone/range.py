"""Kind `range`: the mean fitness of every model between two corners (docs/monotone.md, Corollary O)."""

from typing import Any

from ..reading import contains, fields, interval, require, tag
from .corners import CORNERS, DEFINITE, RATES, confirm_corner, require_ordered


def confirm(model: Any, claim: Any, witness: Any) -> list[str]:
    kind = tag(fields(model, "the model", ["of", *CORNERS]), "the model", "of", DEFINITE)
    fields(claim, "the claim", ["mean_fitness", "frequencies", *CORNERS])
    fields(witness, "the witness", CORNERS)
    require(claim["frequencies"] == [], "a range claims no frequency")
    statements = [line for end in CORNERS for line in confirm_corner(kind, model[end], claim[end], witness[end])]
    least, greatest = model["least"], model["greatest"]
    require_ordered(kind, least, greatest)
    proved = interval(claim["least"], "the least")[0], interval(claim["greatest"], "the greatest")[1]

    rates = "the same rates"
    if any(least.get(name) != greatest.get(name) for name in RATES):
        rates = f"any mu from {greatest['mu']} to {least['mu']}" + " and mu_back in proportion" * ("mu_back" in least)
    return [
        *statements,
        f"For every model that has each fitness anywhere between its values in these two, with {rates}:",
        f"the mean fitness lies in {contains(claim['mean_fitness'], proved, 'the mean fitness')}",
        "it is least for the first of the two, and greatest for the second",
    ]
