"""Kind `threshold` at one N: the mu at which the mean fitness falls to a level (docs/monotone.md, Corollary P)."""

from typing import Any

from ..reading import contains, fields, interval, number, rational, require, tag
from . import limit
from .corners import CORNERS, DEFINITE, RATES, confirm_corner, is_eigen, require_ordered

ENDS = "lower", "upper"


def confirm(model: Any, claim: Any, witness: Any) -> list[str]:
    if not (isinstance(model, dict) and "level" in model):
        return limit.confirm(model, claim, witness)
    kind, uncertain = tag(model, "the model", "of", DEFINITE), "base" not in model
    bases, two_rates = CORNERS if uncertain else ("base", "base"), kind != "genotypes"
    fields(model, "the model", ["of", "level", *bases] + ["back_ratio"] * two_rates)
    fields(claim, "the claim", ["threshold"])
    fields(witness, "the witness", ENDS)

    statements, models, rates = [], [], RATES[: 1 + two_rates]
    for base, name in zip(bases, ENDS, strict=True):
        end = fields(witness[name], f"the {name} end", [*rates, "mean_fitness", "proof"])
        require(isinstance(model[base], dict) and not model[base].keys() & RATES, f"'{base}' must leave mu open")
        if two_rates:
            back = rational(end["mu"], "mu") * rational(model["back_ratio"], "the ratio of the rates")
            require(rational(end["mu_back"], "mu_back") == back, "mu_back must keep its ratio to mu")
        models.append(model[base] | {rate: end[rate] for rate in rates})
        statements += confirm_corner(kind, models[-1], end["mean_fitness"], end["proof"])
    below, above = (witness[name] for name in ENDS)
    require_ordered(kind, *(models[k] | {rate: end[rate] for rate in rates} for k, end in enumerate((above, below))))

    level = number(model["level"], "the level")
    (before, _), (_, after) = (interval(end["mean_fitness"], "the mean fitness") for end in (below, above))
    require(before >= level, "the mean fitness is not shown to reach the level at the lower end")
    require(after < level, "the mean fitness is not shown to be below the level at the upper end")
    shown = contains(claim["threshold"], (number(below["mu"], "mu"), number(above["mu"], "mu")), "the threshold")

    subject = (
        "every model that has each fitness anywhere between its values in these two" if uncertain else "this model"
    )
    varying = "mu varies" + (f" and mu_back = {model['back_ratio']} * mu" if two_rates else "")
    among = ", among those for which a copy is at least as faithful as chance," * is_eigen(kind, models[0])
    return [
        *statements,
        f"For {subject}, as {varying}:",
        f"exactly one mu{among} gives the mean fitness {model['level']}, and it lies in {shown}",
    ]
