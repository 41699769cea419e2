"""The translation of each kind of certificate."""

from collections.abc import Callable
from typing import Any

from verify.checker import FORMAT, KINDS
from verify.checker.landscapes import FAMILIES
from verify.checker.reading import fields, require, tag
from verify.coq.kinds import (
    conjecture,
    converge_peak,
    converge_tail,
    corners,
    equilibrium,
    limit_named,
    limit_tail,
    maximum_principle,
    perron,
    series,
)
from verify.coq.translation import Translation
from verify.errors import Undecided

Translator = Callable[[Any, Any, Any], Translation]  # of a model, a claim and a witness, none of them checked yet

# By the kind and the type of the landscape. None stands for every other type, and for a model without a landscape.
_TRANSLATORS: dict[tuple[str, str | None], Translator] = {
    ("equilibrium", None): equilibrium.translate,
    ("genotypes", None): perron.on_genotypes,
    ("eigen", None): perron.on_classes,
    ("range", None): corners.translate,
    ("limit", "periodic"): limit_tail.translate,
    ("limit", "geometric"): limit_tail.translate,
    ("limit", "central-peak"): limit_named.translate,
    ("limit", "additive"): limit_named.translate,
    ("maximum-principle", "formula"): maximum_principle.translate,
    ("converge", "periodic"): converge_tail.translate,
    ("converge", "geometric"): converge_tail.translate,
    ("converge", "central-peak"): converge_peak.translate,
    ("series", None): series.translate,
    ("conjecture", None): conjecture.translate,
}


def translate(document: Any) -> Translation:
    fields(document, "the certificate", ["format", "kind", "model", "claim", "witness"])
    require(type(document["format"]) is int and document["format"] == FORMAT, f"the format must be {FORMAT}")
    kind, model = tag(document, "the certificate", "kind", KINDS), document["model"]
    require(isinstance(model, dict), "the model must be an object")
    family = tag(model["landscape"], "the landscape", "type", FAMILIES) if "landscape" in model else None
    if (translator := _TRANSLATORS.get((kind, family)) or _TRANSLATORS.get((kind, None))) is None:
        some = any(kind == covered for covered, _ in _TRANSLATORS)
        raise Undecided(f"Coq does not cover certificates of the kind '{kind}'" + " for this landscape" * some)
    if kind in ("limit", "converge") and "mu_back" in model:
        raise Undecided(f"Coq covers certificates of the kind '{kind}' for equal rates only")
    return translator(model, document["claim"], document["witness"])
