"""A claim of the paper, and the rule that turns its evidence into a verdict."""

from dataclasses import dataclass, field, replace

from verify.auditing.evidence import Check
from verify.auditing.results import CoqTheorem, Finding, Judgement, Step, Uncheckable, Verdict


@dataclass(frozen=True)
class Statement:
    """A sentence, the formula that it leads up to, and the checks that the formula must pass."""

    words: str
    formula: str
    checks: tuple[Check, ...]

    def judge(self) -> Judgement:
        evidence = tuple(check(self.formula) for check in self.checks)
        return Judgement(self.words, self.formula, _verdict(evidence), evidence)


def statement(words: str, formula: str, *checks: Check) -> Statement:
    return Statement(words, formula, checks)


def _verdict(evidence: tuple[Step, ...]) -> Verdict:
    decisive = [step for step in evidence if step.role in ("proof", "instances")]
    if not decisive or any(step.role == "premise" and step.outcome != "holds" for step in evidence):
        return "undecided"
    if any(step.outcome == "fails" for step in decisive):
        return "refuted"
    if any(step.outcome == "open" for step in decisive):
        return "undecided"
    for step in evidence:
        if step.outcome != "holds":
            raise ArithmeticError(f"a cross-check does not confirm the proof: {step.text}")
    return "proved" if all(step.role == "proof" for step in decisive) else "checked"


@dataclass(frozen=True)
class Claim:
    """`correction` is the formula as evidently meant, for the same checks. `instead` is a different, true statement."""

    id: str
    section: str
    where: str
    printed: Statement
    correction: str | None
    instead: Statement | None
    note: str
    coq: tuple[CoqTheorem, ...]

    def judge(self) -> Finding:
        printed = self.printed.judge()
        verdict, instead = printed.verdict, None
        if verdict == "refuted" and self.correction:
            instead = replace(self.printed, words="The evident correction is", formula=self.correction).judge()
            if instead.verdict in ("proved", "checked"):
                verdict = "misprint"
        elif verdict == "refuted" and self.instead:
            instead = self.instead.judge()
        place = {"id": self.id, "section": self.section, "where": self.where, "note": self.note}
        return Finding(printed.statement, printed.formula, verdict, printed.evidence, instead, coq=self.coq, **place)


@dataclass
class Part:
    """A stretch of the paper, such as one example, which collects its claims in the order of the text."""

    section: str
    title: str
    claims: list[Claim] = field(default_factory=list)
    uncheckable: list[Uncheckable] = field(default_factory=list)

    def claim(
        self,
        id: str,
        words: str,
        formula: str,
        *checks: Check,
        at: str = "",
        correction: str | None = None,
        instead: Statement | None = None,
        note: str = "",
        coq: tuple[CoqTheorem, ...] = (),
    ) -> None:
        printed = Statement(words, formula, checks)
        self.claims.append(Claim(id, self.section, self._where(at), printed, correction, instead, note, coq))

    def skip(self, what: str, reason: str, at: str = "") -> None:
        """Record a passage that has nothing to check, so that the coverage can be seen."""
        self.uncheckable.append(Uncheckable(self.section, self._where(at), what, reason))

    def _where(self, at: str) -> str:
        return f"{self.title}, {at}" if at else self.title
