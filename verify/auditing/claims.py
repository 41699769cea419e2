"""A claim of the paper, and the rule that turns its evidence into a verdict."""

from dataclasses import dataclass, field, replace

from verify.auditing.evidence import Cases, try_cases
from verify.auditing.proving import is_quoted, obstacle
from verify.auditing.records import Fact, Proof, Setting
from verify.auditing.results import Finding, Judgement, Step, Uncheckable, Verdict


def joined(*texts: str) -> str:
    return "; ".join(filter(None, texts))


@dataclass(frozen=True)
class Statement:
    """A formula with its hypotheses, the sentence that leads up to it, and the instances to try it on."""

    words: str
    fact: Fact
    cases: Cases = tuple

    def variant(self, formula: str | None = None, hypotheses: str | None = None) -> "Statement":
        """Another formula or other hypotheses, for the same proof and the same instances."""
        changes = {"formula": formula, "hypotheses": hypotheses}
        return replace(self, fact=replace(self.fact, **{k: v for k, v in changes.items() if v is not None}))  # type: ignore[arg-type]

    def judge(self) -> Judgement:
        fact = self.fact
        proved, tried = not obstacle(fact), try_cases(fact, self.cases())
        verdict: Verdict
        if proved:
            if tried and tried.outcome == "fails":
                raise ArithmeticError(f"an instance contradicts the proof: {tried.text}")
            guard = [replace(tried, role="cross-check", outcome="holds")] if tried else []
            verdict, evidence = "proved", [_proof_step(fact), *guard]
        elif tried and tried.outcome == "fails":
            verdict, evidence = "refuted", [tried]
        else:
            verdict = "checked" if tried and tried.outcome == "holds" else "undecided"
            attempt = Step("proof", "open", "symbolic algebra", f"The proof does not go through: {obstacle(fact)}.")
            evidence = [attempt] * bool(fact.proof) + ([tried] if tried else [])
        return Judgement(self.words, fact.setting, fact.hypotheses, fact.formula, verdict, tuple(evidence))


def _proof_step(fact: Fact) -> Step:
    assert fact.proof
    proof = fact.proof
    cited = tuple(one for one in proof.facts if one.theorem)
    if is_quoted(fact, proof):
        return Step("proof", "holds", "quotation", "A theorem states this formula, and its hypotheses are met.", cited)
    means = [f"by induction on {proof.induction[0]}"] if proof.induction else []
    means += [f"by the bound {proof.squeeze}, which tends to 0"] * bool(proof.squeeze)
    means += [f"with {proof.split} and without"] * bool(proof.split)
    sources = "the definitions, the hypotheses and the cited statements" if cited else "the definitions and hypotheses"
    text = ", ".join([f"It follows by exact algebra from {sources}", *means])
    return Step("proof", "holds", "symbolic algebra", f"{text}.", cited)


@dataclass(frozen=True)
class Claim:
    """`amended` is judged only if `printed` is refuted. If it is then proved, the claim gets the verdict `remedy`."""

    id: str
    section: str
    where: str
    printed: Statement
    amended: Statement | None
    remedy: Verdict
    unsaid: str
    note: str

    def variant(self, formula: str | None = None, hypotheses: str | None = None) -> Statement:
        """A variant of the statement that the audit confirms, which is the amended one if there is one."""
        return (self.amended or self.printed).variant(formula, hypotheses)

    def judge(self) -> Finding:
        printed = self.printed.judge()
        verdict, instead = printed.verdict, None
        if verdict == "refuted" and self.amended:
            instead = self.amended.judge()
            verdict = self.remedy if instead.verdict == "proved" else verdict
        place = {"id": self.id, "section": self.section, "where": self.where, "note": self.note, "unsaid": self.unsaid}
        return Finding(**{**vars(printed), **place, "verdict": verdict, "instead": instead})


@dataclass
class Part:
    """A stretch of the paper, which collects its claims in the order of the text.

    `setting`, `given` and `cases` serve each claim that does not name its own; see `under`.
    """

    section: str
    title: str
    setting: Setting
    given: str = ""
    cases: Cases = tuple
    claims: list[Claim] = field(default_factory=list)
    uncheckable: list[Uncheckable] = field(default_factory=list)

    def under(self, setting: Setting, given: str = "", cases: Cases = tuple) -> "Part":
        """The same stretch, for claims in another setting or with other standing hypotheses."""
        return replace(self, setting=setting, given=given, cases=cases)

    def statement(self, words: str, hypotheses: str, formula: str, proof: Proof | None) -> Statement:
        return Statement(words, Fact(self.setting, joined(self.given, hypotheses), formula, proof=proof), self.cases)

    def claim(
        self,
        id: str,
        words: str,
        hypotheses: str,
        formula: str,
        proof: Proof | None,
        *,
        at: str = "",
        note: str = "",
        correction: str | None = None,
        corrected_hypotheses: str | None = None,
        unsaid: str = "",
        instead: Statement | None = None,
        question: bool = False,
    ) -> Fact:
        """Record a claim, and return the true form of it for later proofs to cite."""
        printed = self.statement(words, hypotheses, formula, proof)
        remedy: Verdict = "answered" if question else "refuted"
        if correction or corrected_hypotheses:
            meant = corrected_hypotheses or hypotheses
            remedy, instead = "misprint", self.statement("As evidently meant:", meant, correction or formula, proof)
        elif unsaid:
            whole = joined(hypotheses, unsaid)
            remedy, instead = "conditional", self.statement("With the hypothesis added:", whole, formula, proof)
        self.claims.append(Claim(id, self.section, self._where(at), printed, instead, remedy, unsaid, note))
        return (instead or printed).fact

    def skip(self, what: str, reason: str, at: str = "") -> None:
        """Record a passage that has nothing to check, so that the coverage can be seen."""
        self.uncheckable.append(Uncheckable(self.section, self._where(at), what, reason))

    def _where(self, at: str) -> str:
        return f"{self.title}, {at}" if at else self.title
