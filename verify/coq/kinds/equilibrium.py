"""A certificate of the equilibrium as a Coq theorem, with the arguments for the checker that proves it."""

from typing import Any

from verify.checker import budget
from verify.checker.finite.chain import Chain
from verify.checker.reading import fields, integer, items
from verify.coq import terms
from verify.coq.kinds.planning import CLASSES, plans
from verify.coq.translation import Translation
from verify.errors import Undecided

DIGITS = 10_000

_SUMMARIES = {"mean_distance": "MeanDistance", "distance_variance": "DistanceVariance", "mutation_load": "MutationLoad"}
_REASONS = {
    "BadRates": "the mutation rates are not positive",
    "BadWindow": "the window does not hold the twist",
    "ClaimNarrowerThanBracket": "the claimed mean fitness does not hold the witness's bracket",
    "LowerBoundFails": "the bracket's lower end is not proved to be at most the mean fitness",
    "UpperBoundFails": "the bracket's upper end is not proved to be at least the mean fitness",
    "NoFrequencies": "the witness gives no bounds on the distribution",
    "FrequencyFails": "the claimed bounds are not proved for the frequency of class",
    "SummaryFails": "the claimed bounds are not proved for the summary",
}


def translate(model: Any, claim: Any, witness: Any) -> Translation:
    fields(claim, "the claim", ["mean_fitness", "frequencies"], _SUMMARIES)
    names = ["bracket", "twist", "window", "digits", "left", "right"]
    fields(witness, "the witness", names + ["fittest"] * ("mutation_load" in claim))
    digits = integer(witness["digits"], "the witness's digits", 1, budget.DIGITS)
    if digits > DIGITS:
        raise Undecided(f"the witness needs {digits:,} digits, beyond Coq's limit of {DIGITS:,}")
    chain = Chain(model, digits)
    if (listed := _longest_list(model)) > CLASSES:
        raise Undecided(f"the model lists {listed:,} values, beyond Coq's limit of {CLASSES:,}")

    entries = items(claim["frequencies"], "the frequencies", budget.WINDOW)
    needs_vector = bool(entries) or "mean_distance" in claim or "distance_variance" in claim
    attempts = terms.sequence(plans(witness, chain, digits, needs_vector), "\n     ")
    subject, mean = terms.model(model, chain), terms.interval(claim["mean_fitness"], "the mean fitness")
    frequencies = terms.frequencies(entries, 0, chain.N)
    summaries = [
        f"Summary {word} {terms.interval(claim[name], name)}" for name, word in _SUMMARIES.items() if name in claim
    ]
    hints = f"{terms.interval(witness['bracket'], 'the bracket')}\n    {attempts}"

    opening, claims = f"at_equilibrium (model_of {subject})", [f"within {mean} lambda", f"frequencies p {frequencies}"]
    if summaries:
        opening = f"let m := model_of {subject} in\n  at_equilibrium m"
        claims.append("summaries m lambda p " + terms.sequence(summaries, "\n" + " " * 26))
    soundness = "check_sound _" if summaries else "check_sound_without_summaries"
    return Translation(
        spec="Statement",
        statement=f"{opening} (fun lambda p =>\n    " + " /\\\n    ".join(claims) + ")",
        checker="Checker",
        soundness=f"Checker.{soundness} _ _ _ _ _ _\n    {hints}",
        verdict=f"Checker.check {subject} {mean} {frequencies} {terms.sequence(summaries)} {hints}",
        reasons=_REASONS,
    )


def _longest_list(stored: Any) -> int:
    if isinstance(stored, dict):
        return max(map(_longest_list, stored.values()))
    return len(stored) if isinstance(stored, list) else 0
