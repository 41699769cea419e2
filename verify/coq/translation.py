"""A certificate of the equilibrium as a Coq theorem, with the arguments for the checker that proves it."""

from dataclasses import dataclass
from typing import Any

from verify.checker import FORMAT, KINDS, budget
from verify.checker.finite.chain import Chain
from verify.checker.reading import fields, integer, items, require, tag
from verify.coq import terms
from verify.coq.planning import CLASSES, plans
from verify.coq.toolchain import LOGICAL_PATH
from verify.errors import Undecided

DIGITS = 10_000

_SUMMARIES = {"mean_distance": "MeanDistance", "distance_variance": "DistanceVariance", "mutation_load": "MutationLoad"}
# The checker is not imported, so that no name of its own can change what the theorem says.
_HEADER = (
    f"From {LOGICAL_PATH} Require Import Statement.\nFrom {LOGICAL_PATH} Require Checker.\nOpen Scope number_scope.\n"
)


@dataclass(frozen=True)
class Translation:
    model: str
    mean_fitness: str
    frequencies: str
    summaries: list[str]
    hints: str

    @property
    def theorem(self) -> str:
        subject = f"at_equilibrium (model_of {self.model})"
        claims = [f"within {self.mean_fitness} lambda", f"frequencies p {self.frequencies}"]
        if self.summaries:
            subject = f"let m := model_of {self.model} in\n  at_equilibrium m"
            claims.append("summaries m lambda p " + terms.sequence(self.summaries, "\n" + " " * 26))
        return f"Theorem certificate :\n  {subject} (fun lambda p =>\n    " + " /\\\n    ".join(claims) + ")."

    def proof_file(self) -> str:
        soundness = "check_sound _" if self.summaries else "check_sound_without_summaries"
        return (
            "(** A certificate of crow-kimura-verify. Spec.v and Statement.v define every word of the theorem. *)\n\n"
            f"{_HEADER}\n{self.theorem}\nProof.\n"
            f"  apply (Checker.{soundness} _ _ _ _ _ _\n    {self.hints}).\n"
            "  vm_cast_no_check (eq_refl Checker.Accepted).  (* the kernel runs the checker at Qed *)\n"
            "Qed.\n\nPrint Assumptions certificate.\n"
        )

    def verdict_file(self) -> str:
        """Prints the checker's verdict, which a failed proof does not show."""
        claims = f"{self.mean_fitness} {self.frequencies} {terms.sequence(self.summaries)}"
        return f"{_HEADER}Eval vm_compute in Checker.check {self.model} {claims} {self.hints}.\n"


def translate(document: Any) -> Translation:
    fields(document, "the certificate", ["format", "kind", "model", "claim", "witness"])
    require(type(document["format"]) is int and document["format"] == FORMAT, f"the format must be {FORMAT}")
    if (kind := tag(document, "the certificate", "kind", KINDS)) != "equilibrium":
        raise Undecided(f"Coq checks certificates of the kind 'equilibrium', and this one is of the kind '{kind}'")
    claim = fields(document["claim"], "the claim", ["mean_fitness", "frequencies"], _SUMMARIES)
    names = ["bracket", "twist", "window", "digits", "left", "right"]
    witness = fields(document["witness"], "the witness", names + ["fittest"] * ("mutation_load" in claim))
    digits = integer(witness["digits"], "the witness's digits", 1, budget.DIGITS)
    if digits > DIGITS:
        raise Undecided(f"the witness needs {digits:,} digits, beyond Coq's limit of {DIGITS:,}")
    chain = Chain(document["model"], digits)
    if (listed := _longest_list(document["model"])) > CLASSES:
        raise Undecided(f"the model lists {listed:,} values, beyond Coq's limit of {CLASSES:,}")

    entries = items(claim["frequencies"], "the frequencies", budget.WINDOW)
    needs_vector = bool(entries) or "mean_distance" in claim or "distance_variance" in claim
    attempts = terms.sequence(plans(witness, chain, digits, needs_vector), "\n     ")
    return Translation(
        model=terms.model(document["model"], chain),
        mean_fitness=_interval(claim["mean_fitness"], "the mean fitness"),
        frequencies=terms.sequence((_frequency(entry, chain.N) for entry in entries), "\n" + " " * 19),
        summaries=[
            f"Summary {word} {_interval(claim[name], name)}" for name, word in _SUMMARIES.items() if name in claim
        ],
        hints=f"{_interval(witness['bracket'], 'the bracket')}\n    {attempts}",
    )


def _longest_list(stored: Any) -> int:
    if isinstance(stored, dict):
        return max(map(_longest_list, stored.values()))
    return len(stored) if isinstance(stored, list) else 0


def _interval(value: Any, what: str, *others: str) -> str:
    fields(value, what, ["lower", "upper", *others])
    return " ".join(terms.number(value[end], f"the {end} end of {what}") for end in ("lower", "upper"))


def _frequency(entry: Any, N: int) -> str:
    ends = _interval(entry, "a frequency", "class")
    i = integer(entry["class"], "a frequency's class", 0, N)
    return f"Frequency {terms.whole(i)} {ends}"
