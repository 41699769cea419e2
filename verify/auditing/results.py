"""What an audit finds: steps of evidence, and the verdicts that they add up to."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from verify.auditing.records import Fact, Setting, Theorem
from verify.certificate.document import Certificate

Verdict = Literal["proved", "checked", "conditional", "answered", "misprint", "refuted", "undecided"]
Basis = Literal["Coq", "exact algebra", "certificate", "written proof"]
Role = Literal["proof", "instances", "cross-check"]
Outcome = Literal["holds", "fails", "open"]

# From the gravest to the best.
VERDICTS: dict[Verdict, str] = {
    "refuted": "false as printed, or on the stated reading of the paper's words, by a counterexample",
    "misprint": "false as printed, and the evident correction is proved",
    "conditional": "proved once a condition of sign or continuity is added, which the paper leaves unsaid",
    "answered": "a question that the paper poses and does not assert; the answer is no, with a true replacement",
    "undecided": "neither confirmed nor refuted",
    "checked": "true on the stated instances, and no more is claimed",
    "proved": "true for all parameters, under the hypotheses in our statement",
}
# From the strongest to the weakest. A verdict has the basis of its weakest link.
BASES: dict[Basis, str] = {
    "Coq": "it is a statement that the Coq library proves",
    "exact algebra": "the audit derives it from the definitions, or from statements that Coq proves",
    "certificate": "the independent checker confirms its numbers; for a limit, the checker applies a written theorem",
    "written proof": "it needs a statement whose proof is prose, which no machine has checked",
}


@dataclass(frozen=True)
class Step:
    """`cited` are statements of theorems. `certificates`, by file name, have passed the checker."""

    role: Role
    outcome: Outcome
    method: str
    text: str
    cited: tuple[Fact, ...] = ()
    certificates: Mapping[str, Certificate] = field(default_factory=dict)

    @property
    def label(self) -> str:
        """What the step is to a reader. A check that finds the formula false has not itself gone wrong."""
        role = self.role.capitalize()
        return {"holds": role, "open": f"{role}, not confirmed", "fails": "Counterexample"}[self.outcome]

    @property
    def sources(self) -> dict[Theorem, list[Fact]]:
        """The cited statements, by their theorems."""
        theorems = dict.fromkeys(one.theorem for one in self.cited if one.theorem)
        return {theorem: [one for one in self.cited if one.theorem is theorem] for theorem in theorems}

    @property
    def basis(self) -> Basis:
        if not all(one.coq for one in self.cited):
            return "written proof"
        return "certificate" if self.certificates else "Coq" if self.method == "quotation" else "exact algebra"

    def to_json(self) -> dict[str, Any]:
        cited = [{"theorem": one.theorem.name, **one.to_json()} for one in self.cited if one.theorem]
        first = next((one.theorem for one in self.cited), None)
        theorem = first and f"docs/{first.page}: {first.heading.split(' (')[0]}"
        plain = {"role": self.role, "outcome": self.outcome, "text": self.text}
        return {**plain, "theorem": theorem, "cites": cited, "certificates": list(self.certificates)}


@dataclass(frozen=True)
class Judgement:
    """A formula with its evidence. For a false one, `instead` is the correction or the true replacement."""

    statement: str
    setting: Setting
    hypotheses: str
    formula: str
    verdict: Verdict
    evidence: tuple[Step, ...]
    instead: Judgement | None = None

    @property
    def _decisive(self) -> list[Step]:
        return [step for step in self.evidence if step.role != "cross-check" and step.outcome != "open"]

    @property
    def basis(self) -> Basis | None:
        """A verdict such as `misprint` also vouches for the amended statement, and so rests on its proof too."""
        amended = self.instead._decisive if self.instead and self.verdict != "refuted" else []
        return max((step.basis for step in self._decisive + amended), key=list(BASES).index, default=None)

    @property
    def rests_on(self) -> list[str]:
        theorems = ["Coq" if one.coq else "a written proof" for step in self._decisive for one in step.cited]
        return list(dict.fromkeys([*theorems, *(step.method for step in self._decisive if step.method != "quotation")]))

    @property
    def steps(self) -> tuple[Step, ...]:
        return self.evidence + (self.instead.evidence if self.instead else ())

    def to_json(self) -> dict[str, Any]:
        return {
            "statement": self.statement,
            "setting": self.setting.name,
            "hypotheses": self.hypotheses,
            "formula": self.formula,
            "verdict": self.verdict,
            "basis": self.basis,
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
    unsaid: str
    coq_ran: bool = False

    @property
    def coq(self) -> tuple[CoqTheorem, ...]:
        says = {name: one for step in self.steps for one in step.cited for name in one.coq}
        return tuple(
            CoqTheorem(name, f"{one.formula}, if {one.hypotheses}", self.coq_ran) for name, one in says.items()
        )

    def to_json(self) -> dict[str, Any]:
        coq = [{"theorem": one.name, "says": one.says, "checked_in_this_run": one.checked} for one in self.coq]
        place = {"id": self.id, "section": self.section, "where": self.where}
        return {**place, **super().to_json(), "unsaid": self.unsaid or None, "note": self.note, "coq": coq}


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
