"""A certificate of the equilibrium as a Coq theorem, with the arguments for the checker that proves it."""

from dataclasses import dataclass
from typing import Any

from verify.checker import FORMAT, KINDS, limits
from verify.checker.chain import Chain
from verify.checker.reading import fields, integer, items, require, tag
from verify.coq import terms
from verify.coq.planning import CLASSES, plans
from verify.coq.toolchain import LOGICAL_PATH
from verify.errors import Undecided

DIGITS = 10_000

_SUMMARIES = ("mean_distance", "distance_variance", "mutation_load")
# The checker is not imported, so that no name of its own can change what the theorem says.
_HEADER = (
    f"From {LOGICAL_PATH} Require Import Statement.\nFrom {LOGICAL_PATH} Require Checker.\nOpen Scope number_scope.\n"
)


@dataclass(frozen=True)
class Translation:
    model: str
    mean_fitness: str
    frequencies: str
    hints: str
    unchecked: tuple[str, ...]

    @property
    def theorem(self) -> str:
        return (
            "Theorem certificate :\n"
            f"  at_equilibrium (model_of {self.model}) (fun lambda p =>\n"
            f"    within {self.mean_fitness} lambda /\\\n"
            f"    frequencies p {self.frequencies})."
        )

    def proof_file(self) -> str:
        omitted = "".join(f"(* Not part of this theorem: {part}. *)\n" for part in self.unchecked)
        return (
            "(** A certificate of crow-kimura-verify. Spec.v and Statement.v define every word of the theorem. *)\n\n"
            f"{_HEADER}\n{omitted}{self.theorem}\nProof.\n"
            f"  apply (Checker.check_sound _ _ _ _ _ _\n    {self.hints}).\n"
            "  vm_cast_no_check (eq_refl Checker.Accepted).  (* the kernel runs the checker at Qed *)\n"
            "Qed.\n\nPrint Assumptions certificate.\n"
        )

    def verdict_file(self) -> str:
        """Prints the checker's verdict, which a failed proof does not show."""
        call = f"Checker.check {self.model} {self.mean_fitness} {self.frequencies} {self.hints}"
        return f"{_HEADER}Eval vm_compute in {call}.\n"


def translate(document: Any) -> Translation:
    fields(document, "the certificate", ["format", "kind", "model", "claim", "witness"])
    require(type(document["format"]) is int and document["format"] == FORMAT, f"the format must be {FORMAT}")
    if (kind := tag(document, "the certificate", "kind", KINDS)) != "equilibrium":
        raise Undecided(f"Coq checks certificates of the kind 'equilibrium', and this one is of the kind '{kind}'")
    claim = fields(document["claim"], "the claim", ["mean_fitness", "frequencies"], _SUMMARIES)
    names = ["bracket", "twist", "window", "digits", "left", "right"]
    witness = fields(document["witness"], "the witness", names, ["fittest"])
    digits = integer(witness["digits"], "the witness's digits", 1, limits.DIGITS)
    if digits > DIGITS:
        raise Undecided(f"the witness needs {digits:,} digits, beyond Coq's limit of {DIGITS:,}")
    chain = Chain(document["model"], digits)
    if (listed := _longest_list(document["model"])) > CLASSES:
        raise Undecided(f"the model lists {listed:,} values, beyond Coq's limit of {CLASSES:,}")

    entries = items(claim["frequencies"], "the frequencies", limits.WINDOW)
    attempts = terms.sequence(plans(witness, chain, digits, bool(entries)), "\n     ")
    return Translation(
        model=terms.model(document["model"], chain),
        mean_fitness=_interval(claim["mean_fitness"], "the mean fitness"),
        frequencies=terms.sequence((_frequency(entry, chain.N) for entry in entries), "\n" + " " * 19),
        hints=f"{_interval(witness['bracket'], 'the bracket')}\n    {attempts}",
        unchecked=tuple(f"the claim's {name}" for name in _SUMMARIES if name in claim),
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
