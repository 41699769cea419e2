"""What an audit finds: steps of evidence, and the verdicts that they add up to."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from verify.certificate.document import Certificate

Verdict = Literal["proved", "checked", "misprint", "refuted", "undecided"]
Role = Literal["proof", "premise", "instances", "cross-check"]
Outcome = Literal["holds", "fails", "open"]

# From the gravest to the best.
VERDICTS: dict[Verdict, str] = {
    "refuted": "false as printed, or on the stated reading of the paper's words, by a counterexample",
    "misprint": "false as printed, and the evident correction holds",
    "undecided": "neither confirmed nor refuted",
    "checked": "true on the stated instances, and no more is claimed",
    "proved": "true for all parameters, under the hypotheses in our statement",
}


@dataclass(frozen=True)
class Theorem:
    """A result with a written proof: its page in docs/, and its heading there."""

    page: str
    heading: str


@dataclass(frozen=True)
class Step:
    """`certificates`, by file name, have passed the checker. `quoted` is a formula that `theorem` states verbatim."""

    role: Role
    outcome: Outcome
    method: str
    text: str
    theorem: Theorem | None = None
    certificates: Mapping[str, Certificate] = field(default_factory=dict)
    quoted: str = ""

    @property
    def label(self) -> str:
        """What the step is to a reader. A check that finds the formula false has not itself gone wrong."""
        role = self.role.capitalize()
        if self.outcome == "holds":
            return role
        if self.outcome == "open" or self.role == "premise":
            return f"{role}, not confirmed"
        return "Cross-check, against the formula" if self.role == "cross-check" else "Counterexample"

    def to_json(self) -> dict[str, Any]:
        theorem = self.theorem and f"docs/{self.theorem.page}: {self.theorem.heading}"
        plain = {"role": self.role, "outcome": self.outcome, "text": self.text}
        return {**plain, "theorem": theorem, "certificates": list(self.certificates)}


@dataclass(frozen=True)
class Judgement:
    """A formula with its evidence. For a false one, `instead` is the correction or the true replacement."""

    statement: str
    formula: str
    verdict: Verdict
    evidence: tuple[Step, ...]
    instead: Judgement | None = None

    @property
    def rests_on(self) -> list[str]:
        decisive = [step for step in self.evidence if step.role != "cross-check"]
        theorems = ["a written proof" for step in decisive if step.theorem]
        return list(dict.fromkeys([*theorems, *(step.method for step in decisive)]))

    @property
    def steps(self) -> tuple[Step, ...]:
        return self.evidence + (self.instead.evidence if self.instead else ())

    def to_json(self) -> dict[str, Any]:
        return {
            "statement": self.statement,
            "formula": self.formula,
            "verdict": self.verdict,
            "rests_on": self.rests_on,
            "evidence": [step.to_json() for step in self.evidence],
            "instead": self.instead and self.instead.to_json(),
        }


@dataclass(frozen=True)
class CoqTheorem:
    """`checked` is true only if Coq's kernel accepted the theorem in this run."""

    name: str
    says: str
    checked: bool = False


@dataclass(frozen=True, kw_only=True)
class Finding(Judgement):
    """The judgement of one claim, with its place in the paper."""

    id: str
    section: str
    where: str
    note: str
    coq: tuple[CoqTheorem, ...]

    def to_json(self) -> dict[str, Any]:
        coq = [{"theorem": one.name, "says": one.says, "checked_in_this_run": one.checked} for one in self.coq]
        place = {"id": self.id, "section": self.section, "where": self.where}
        return {**place, **super().to_json(), "note": self.note, "coq": coq}


@dataclass(frozen=True)
class Crash:
    """A claim whose check did not run to its end. It has no verdict."""

    id: str
    where: str
    error: str


@dataclass(frozen=True)
class Uncheckable:
    section: str
    where: str
    what: str
    reason: str
