"""The mean fitness on genotypes, and in Eigen's model on classes, as a Coq theorem."""

from typing import Any

from verify.checker import budget
from verify.checker.arithmetic import Arithmetic
from verify.checker.finite.chain import Chain
from verify.checker.landscapes import LETHAL, Lethal
from verify.checker.perron import limits
from verify.checker.perron.space import Space
from verify.checker.reading import fields, integer, items, require, tag
from verify.coq import terms
from verify.coq.kinds.planning import precision, within_limit
from verify.coq.translation import Translation

GENOTYPES = 1_024
LETTERS = 100_000  # in all the genotypes together
CHANGES = 3_000_000  # pairs of genotypes times sites, in Eigen's model, if the sites' numbers of letters differ
LENGTH = 300  # in Eigen's model on classes
DIGITS = 1_000
_SPARE_BITS = 32  # Products.v lets a formula lose so many

_OF_CLASSES = {
    "frequencies": "the frequencies by class",
    "bulk": "the total of the frequencies",
    "mean_distance": "the mean distance",
    "distance_variance": "the variance of the distance",
    "mutation_load": "the mutation load",
}
_OF_GENOTYPES = {**_OF_CLASSES, "genotypes": "the frequencies of genotypes", "fittest": "which genotype is fittest"}
_REASONS = {
    "BadModel": "mu is out of range, or a fitness in Eigen's model is negative",
    "BadVector": "the witness's vector is not positive, or every state is absent",
    "LowerBoundFails": "the witness does not prove the claimed lower bound on the mean fitness",
    "UpperBoundFails": "the witness does not prove the claimed upper bound on the mean fitness",
}
_DOUBTS = {"TooClose": "the claimed mean fitness leaves no room for Coq's rounding, which is binary"}


def on_genotypes(model: Any, claim: Any, witness: Any) -> Translation:
    fields(model, "the model", ["dynamics", "N", "mu", "unscaled", "letters", "genotypes", "fitness"])
    eigen = tag(model, "the model", "dynamics", ["crow-kimura", "eigen"]) == "eigen"
    require(isinstance(model["unscaled"], bool), "the model's field 'unscaled' must be true or false")
    N = integer(model["N"], "N", 1, limits.SITES)
    count = len(items(model["genotypes"], "the genotypes", limits.GENOTYPES, least=1))
    within_limit(count, GENOTYPES, "the number of genotypes")
    within_limit(count * N, LETTERS, "the number of letters in the table")
    space = Space(model["letters"], model["genotypes"], N, Arithmetic(1))
    if eigen and len(set(space.sizes)) > 1:
        within_limit(count**2 * len(space.sizes), CHANGES, "with unequal alphabets, genotypes² × sites")

    def row(genotype: str, fitness: Any) -> str:
        letters = terms.sequence(str(site.index(letter)) for site, letter in zip(space.letters, genotype, strict=True))
        value = terms.number(fitness, "a fitness", approximated=not (scaled := model["unscaled"] and not eigen))
        return f"Genotype {letters}%Z " + (f"({value} / {N})" if scaled else value)

    sizes = terms.sequence(str(len(site)) for site in space.letters)
    rows = terms.sequence(map(row, space.rows, items(model["fitness"], "the fitness", count, count)), "\n     ")
    arguments = (
        f"{sizes}%nat {terms.number(model['mu'], 'mu')}\n"
        f"    (* each site's letters are numbered from 0, in the order of the certificate's `letters` *)\n    {rows}"
    )
    return _stated("eigen" if eigen else "crow_kimura", "genotypes", arguments, count, claim, witness)


def on_classes(model: Any, claim: Any, witness: Any) -> Translation:
    chain = Chain(fields(model, "the model", ["landscape", "N", "mu", "mu_back"]), _digits(witness))
    within_limit(chain.N, LENGTH, "N")
    if isinstance(lethal := chain.landscape, Lethal):  # a lethal class has no offspring
        head, period = (
            terms.numbers(("0" if w == LETHAL else w for w in part[: chain.N + 1]), "a fitness")
            for part in (lethal.head, lethal.period)
        )
        landscape = f"(Periodic {head} {period})" if lethal.period else f"(Listed {head})"
    else:
        landscape = terms.landscape(model["landscape"], chain)
    rates = " ".join(terms.number(model[name], name) for name in ("mu", "mu_back"))
    return _stated("eigen", "classes", f"{chain.N} {landscape} {rates}", chain.N + 1, claim, witness)


def _stated(dynamics: str, states: str, arguments: str, count: int, claim: Any, witness: Any) -> Translation:
    parts = _OF_GENOTYPES if states == "genotypes" else _OF_CLASSES
    fields(claim, "the claim", ["mean_fitness", "frequencies"], parts)
    mean = terms.interval(claim["mean_fitness"], "the mean fitness", approximated=True)
    bits = precision(_digits(witness)) + _SPARE_BITS
    entries = items(witness["vector"], "the witness's vector", count, count)
    vector = terms.sequence(terms.number(x, "an entry of the witness's vector", approximated=True) for x in entries)
    listed = items(witness.get("absent", []), "the absent states", count)
    absent = terms.sequence(str(integer(i, "an absent state", 0, count - 1)) for i in listed)

    name, hints = f"{dynamics}_on_{states}", f"{vector}\n    {absent}%Z"
    holes = "_ _ _" if states == "genotypes" else "_ _ _ _"
    return Translation(
        spec="Matrices",
        statement=f"at_top_equilibrium ({name} {arguments})\n    (within {mean})",
        checker="PerronChecker",
        soundness=f"PerronChecker.check_sound {bits} _ _ (Products.{name}_ok {bits} {holes}) _ _\n    {hints}",
        verdict=f"PerronChecker.check {bits} ({name} {arguments}) (Products.{name}_product {bits} {arguments}) "
        f"{mean} {hints}",
        reasons=_REASONS,
        doubts=_DOUBTS,
        omitted=tuple(words for part, words in parts.items() if claim.get(part)),
    )


def _digits(witness: Any) -> int:
    fields(witness, "the witness", ["digits", "vector"], ["absent", "slack"])
    digits = integer(witness["digits"], "the witness's digits", 1, budget.DIGITS)
    within_limit(digits, DIGITS, "the number of the witness's digits")
    return digits
