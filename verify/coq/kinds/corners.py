"""A range of the mean fitness as a Coq theorem about its two corners. The models between them are left out."""

from dataclasses import replace
from typing import Any

from verify.checker.monotone.corners import CORNERS
from verify.checker.reading import fields, tag
from verify.coq.kinds import equilibrium, perron
from verify.coq.translation import Translation
from verify.errors import Undecided

_TRANSLATORS = {"equilibrium": equilibrium.translate, "genotypes": perron.on_genotypes, "eigen": perron.on_classes}


def translate(model: Any, claim: Any, witness: Any) -> Translation:
    kind = tag(fields(model, "the model", ["of", *CORNERS]), "the model", "of", _TRANSLATORS)
    fields(claim, "the claim", ["mean_fitness", "frequencies", *CORNERS])
    fields(witness, "the witness", CORNERS)
    covered, omitted = [], ["the range of the mean fitness between the two corners"]
    for end in CORNERS:
        bound = {"mean_fitness": claim[end], "frequencies": []}
        try:
            covered.append(_TRANSLATORS[kind](model[end], bound, witness[end]))
        except Undecided as reason:
            if end == CORNERS[-1] and not covered:
                raise
            omitted.append(f"the {end} corner: {reason}")
    return replace(covered[0], also=covered[1] if covered[1:] else None, omitted=tuple(omitted))
