"""A certificate of the equilibrium as a Coq theorem, with the arguments for the checker that proves it."""

from typing import Any, NamedTuple

from verify.checker import budget
from verify.checker.finite.chain import Chain
from verify.checker.finite.closures import closure_name
from verify.checker.landscapes import Periodic
from verify.checker.reading import fields, integer, items, rational, require
from verify.coq import terms
from verify.coq.kinds.planning import CLASSES, plans, precision, read_digits, require_listable, tail_plans
from verify.coq.kinds.routes import needs_route, routes
from verify.coq.translation import Translation
from verify.errors import Undecided
from verify.numerics.exact import text

_SPARE_DIGITS = 5  # for the hints

_SUMMARIES = {"mean_distance": "MeanDistance", "distance_variance": "DistanceVariance", "mutation_load": "MutationLoad"}
_MOMENTS = {"mean_distance": "the mean distance", "distance_variance": "the variance of the distance"}
_NOT_COVERED = {
    "bulk": "the total of the frequencies",
    "spectral_gap": "the spectral gap",
    "ancestral_frequencies": "the ancestral frequencies",
}
_REASONS = {
    "BadRates": "the mutation rates are not positive",
    "BadWindow": "the window does not hold the twist",
    "BadLandscape": "the model is not shown to have the symmetry or the constant tail that the witness needs",
    "ClaimNarrowerThanBracket": "the claimed mean fitness does not hold the witness's bracket",
    "LowerBoundFails": "the bracket's lower end is not proved to be at most the mean fitness",
    "UpperBoundFails": "the bracket's upper end is not proved to be at least the mean fitness",
    "NoFrequencies": "the witness gives no bounds on the distribution",
    "FrequencyFails": "the claimed bounds are not proved for the frequency of class",
    "SummaryFails": "the claimed bounds are not proved for the summary",
}


class _Proof(NamedTuple):
    checker: str
    hints: str  # its arguments after the model and the claim
    claim: dict[str, Any]  # what it proves
    omitted: tuple[str, ...] = ()


def translate(model: Any, claim: Any, witness: Any) -> Translation:
    fields(claim, "the claim", ["mean_fitness", "frequencies"], [*_SUMMARIES, *_NOT_COVERED])
    names = ["bracket", "twist", "window", "digits", "left", "right"] + ["fittest"] * ("mutation_load" in claim)
    fields(witness, "the witness", names, ["well", "shift", "folded", "floor", "gap"])
    require(witness.get("folded", True) is True, "the witness's field 'folded' must be true, or absent")
    digits = read_digits(witness)
    chain = Chain(model, digits + _SPARE_DIGITS)
    if chain.is_reducible:
        raise Undecided("Coq does not cover zero rates or lethal classes")
    require_listable(_longest_list(model))
    subject = terms.model(model, chain)
    terms.frequencies(items(claim["frequencies"], "the frequencies", budget.WINDOW), 0, chain.N, approximated=True)

    try:
        proof = _proof(claim, witness, chain, digits)
    except Undecided as limit:  # the mean fitness and the load may still be within reach
        if not _needs_vector(claim):
            raise
        parts = ["the frequencies"] * bool(claim["frequencies"]) + [_MOMENTS[key] for key in _MOMENTS if key in claim]
        rest = {key: value for key, value in claim.items() if key not in _MOMENTS} | {"frequencies": []}
        proof = _proof(rest, witness, chain, digits)._replace(omitted=(f"{' and '.join(parts)}: {limit}",))
    others = (f"{part}, which Coq does not cover" for name, part in _NOT_COVERED.items() if name in claim)
    return _stated(model, chain, subject, proof._replace(omitted=(*proof.omitted, *others)))


def _stated(model: dict[str, Any], chain: Chain, subject: str, proof: _Proof) -> Translation:
    checker, hints, claim, omitted = proof
    mean = terms.interval(claim["mean_fitness"], "the mean fitness", approximated=checker == "BinomialChecker")
    frequencies = terms.frequencies(claim["frequencies"], 0, chain.N, approximated=True)
    summaries = [
        f"Summary {word} {terms.interval(claim[name], name, approximated=True)}"
        for name, word in _SUMMARIES.items()
        if name in claim
    ]
    opening, claims = f"at_equilibrium (model_of {subject})", [f"within {mean} lambda", f"frequencies p {frequencies}"]
    if summaries:
        opening = f"let m := model_of {subject} in\n  at_equilibrium m"
        claims.append("summaries m lambda p " + terms.sequence(summaries, "\n" + " " * 26))

    arguments = [subject, mean, frequencies, terms.sequence(summaries)]
    if checker != "Checker":  # the others take mu and mu_back
        require(chain.per_site, "the witness needs the rates mu and mu_back")
        rates = (terms.number(model[name], name) for name in ("mu", "mu_back"))
        arguments[0] = " ".join([terms.whole(chain.N), terms.landscape(model["landscape"], chain), *rates])
    holes = "_ " * (8 if checker in ("BinomialChecker", "FoldedChecker") else 7)
    if checker == "WellChecker":
        del arguments[2]
    sound = f"{checker}.check_sound {holes.strip()}\n    {hints}"
    return Translation(
        spec="Statement",
        statement=f"{opening} (fun lambda p =>\n    " + " /\\\n    ".join(claims) + ")",
        checker=checker,
        soundness=sound if summaries else f"fun accepted => Checker.without_summaries ({sound} accepted)",
        verdict=f"{checker}.check {' '.join(arguments)} {hints}",
        reasons=_REASONS,
        omitted=omitted,
    )


def _proof(claim: dict[str, Any], witness: dict[str, Any], chain: Chain, digits: int) -> _Proof:
    if "shift" in witness or closure_name(witness["right"]) == "binomial":
        return _on_tail(claim, witness, chain, digits)
    bracket = terms.interval(witness["bracket"], "the bracket")
    if "folded" not in witness and not _needs_vector(claim) and needs_route(witness, chain):
        require(chain.per_site, "the witness needs the rates mu and mu_back")
        return _Proof("WellChecker", _hints(bracket, routes(witness, chain, digits)), claim)
    require("well" not in witness, "a well bounds the mean fitness alone, and in a chain that is not folded")
    checker = "FoldedChecker" if "folded" in witness else "Checker"
    return _Proof(checker, _hints(bracket, plans(witness, chain, digits, _needs_vector(claim))), claim)


def _on_tail(claim: dict[str, Any], witness: dict[str, Any], chain: Chain, digits: int) -> _Proof:
    if "well" in witness or "folded" in witness:
        raise Undecided("Coq does not cover a shift or a binomial closure together with a well or a folded chain")
    shift, bits = rational(witness.get("shift", "0"), "the shift"), precision(digits) + chain.N.bit_length()
    lowered = chain.landscape.lowered(shift) if shift else None
    lists = (lowered.head, lowered.period) if isinstance(lowered, Periodic) else ((), ())
    values = " ".join(terms.numbers(map(text, part), "a fitness") for part in lists)
    is_binomial = closure_name(witness["right"]) == "binomial"
    bracket = terms.interval(witness["bracket"], "the bracket", approximated=is_binomial)
    start = f"{terms.number(text(shift), 'the shift')} {values} {bits} {bracket}"
    if not is_binomial:
        found = plans(witness, chain, digits, _needs_vector(claim))
        return _Proof("BinomialChecker", _hints(start, [f"BinomialChecker.InWindow ({plan})" for plan in found]), claim)

    # Coq reaches a class of the tail from its neighbour, and has no Stirling's series to jump with.
    classes = [integer(entry["class"], "a frequency's class", 0, chain.N) for entry in claim["frequencies"]]
    kept = [entry for entry, i in zip(claim["frequencies"], classes, strict=True) if i <= CLASSES]
    omitted: tuple[str, ...] = ()
    if far := len(classes) - len(kept):
        what = f"frequencies of {far:,} classes" if far > 1 else f"frequency of class {text(max(classes))}"
        omitted = (f"the {what}, beyond Coq's limit of class {CLASSES:,} on a binomial tail",)
    farthest = max((i for i in classes if i <= CLASSES), default=0)
    found = tail_plans(witness, chain.N, bits, farthest, _needs_vector(claim))
    attempts = [f"BinomialChecker.OnTail ({plan})" for plan in found]
    return _Proof("BinomialChecker", _hints(start, attempts), claim | {"frequencies": kept}, omitted)


def _hints(start: str, attempts: list[str]) -> str:
    return f"{start}\n    " + terms.sequence(attempts, "\n     ")


def _needs_vector(claim: dict[str, Any]) -> bool:
    return bool(claim["frequencies"]) or any(name in claim for name in _MOMENTS)


def _longest_list(stored: Any) -> int:
    if isinstance(stored, dict):
        return max(map(_longest_list, stored.values()))
    return len(stored) if isinstance(stored, list) else 0
