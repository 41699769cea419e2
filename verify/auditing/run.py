"""Judge the paper's claims, and gather the findings."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from fnmatch import fnmatchcase
from typing import Any

from verify.auditing.claims import Claim
from verify.auditing.paper import CLAIMS, HEADLINES, NUMBERED, PARTS
from verify.auditing.paper.theorems import RECORDS
from verify.auditing.records import Setting, Theorem
from verify.auditing.results import BASES, VERDICTS, Crash, Finding, Uncheckable
from verify.certificate.document import Certificate
from verify.coq import proving
from verify.errors import InputError
from verify.numerics.exact import quoted
from verify.progress import track


@dataclass(frozen=True, repr=False)
class Verdicts:
    """The verdicts in the order of the paper. A claim whose check crashed is in `errors`, and has no verdict."""

    claims: tuple[Finding, ...]
    errors: tuple[Crash, ...]
    uncheckable: tuple[Uncheckable, ...]

    @property
    def counts(self) -> dict[str, int]:
        return _count(self.claims)

    @property
    def bases(self) -> dict[str, dict[str, int]]:
        """For each verdict, how many of its claims rest on each basis."""
        pairs = Counter((one.verdict, one.basis) for one in self.claims)
        table: dict[str, Any] = {
            verdict: {basis: n for basis in BASES if (n := pairs[verdict, basis])} for verdict in VERDICTS
        }
        return {verdict: row for verdict, row in table.items() if verdict in self.counts}

    @property
    def findings(self) -> list[Finding]:
        """The claims that are not confirmed as printed, the weightiest first."""
        rank = {id: place for place, id in enumerate(HEADLINES)}
        found = (one for one in self.claims if one.verdict not in ("proved", "checked"))
        return sorted(found, key=lambda one: (list(VERDICTS).index(one.verdict), rank.get(one.id, len(rank))))

    @property
    def comments(self) -> list[Finding]:
        """The confirmed claims with a note, such as a slip of the pen or a hypothesis that the paper leaves unsaid."""
        return [one for one in self.claims if one.note and one.verdict in ("proved", "checked")]

    @property
    def certificates(self) -> dict[str, Certificate]:
        return {name: found for one in self.claims for step in one.steps for name, found in step.certificates.items()}

    @property
    def settings(self) -> list[Setting]:
        judged = (part for one in self.claims for part in (one, one.instead) if part)
        return list(dict.fromkeys(setting for part in judged for setting in part.setting.lineage))

    @property
    def theorems(self) -> list[Theorem]:
        """Those that a verdict cites, and those under them."""
        cited = (fact.theorem for one in self.claims for step in one.steps for fact in step.cited if fact.theorem)
        needed = {theorem for one in cited for theorem in one.ancestry}
        return [theorem for theorem in RECORDS if theorem in needed]

    @property
    def coverage(self) -> list[dict[str, Any]]:
        """For each numbered item that the selection reaches: its claims and their verdicts, or why it has none."""
        rows = []
        for item in NUMBERED:
            claims = [one for one in self.claims if item in one.where.split(", ")]
            reasons = [one.reason for one in self.uncheckable if item in one.where.split(", ")]
            if claims or reasons:
                row = {"item": item, "claims": [one.id for one in claims], "verdicts": _count(claims)}
                rows.append({**row, "reason": None if claims else reasons[0]})
        return rows

    def to_json(self) -> dict[str, Any]:
        return {
            "counts": self.counts,
            "bases": self.bases,
            "claims": [one.to_json() for one in self.claims],
            "errors": list(map(asdict, self.errors)),
            "uncheckable": list(map(asdict, self.uncheckable)),
            "coverage": self.coverage,
            "theorems": [theorem.to_json() for theorem in self.theorems],
        }


def judge(claims: str | Iterable[str], sections: str | int | Iterable[str | int], coq: bool) -> Verdicts:
    patterns, parts = _listed(claims), _listed(sections)
    chosen = select(patterns, parts)
    if coq:
        proving.check_theorems([])  # report a missing Coq before the work
    findings, errors = [], []
    for claim in track(chosen, "auditing", len(chosen)):
        try:
            findings.append(claim.judge())
        except Exception as error:  # whatever went wrong, it must not pass for a verdict
            errors.append(Crash(claim.id, claim.where, f"{type(error).__name__}: {error}"))
    if coq:
        proving.check_theorems(theorem.name for finding in findings for theorem in finding.coq)
        findings = [replace(finding, coq_ran=True) for finding in findings]
    skipped = [
        one for part in PARTS for one in part.uncheckable if one.section.lower() in parts or not patterns + parts
    ]
    return Verdicts(tuple(findings), tuple(errors), tuple(skipped))


def _count(claims: Iterable[Finding]) -> dict[str, int]:
    counts = Counter(one.verdict for one in claims)
    return {verdict: counts[verdict] for verdict in VERDICTS if counts[verdict]}


def _listed(value: str | int | Iterable[str | int]) -> list[str]:
    entries = [value] if isinstance(value, str | int) else value
    return [word.strip().lower() for entry in entries for word in str(entry).split(",") if word.strip()]


def select(patterns: list[str], sections: list[str]) -> list[Claim]:
    patterns, sections = _listed(patterns), _listed(sections)
    ids: set[str] = set() if patterns or sections else set(CLAIMS)
    for pattern in patterns:
        found = {
            id for id, one in CLAIMS.items() if fnmatchcase(id, pattern) or pattern in one.where.lower().split(", ")
        }
        if not found:
            raise InputError(f"no claim is called {quoted(pattern)}; `ckverify audit --list` shows them all")
        ids |= found
    for section in sections:
        found = {id for id, one in CLAIMS.items() if one.section.lower() == section}
        if not found:
            known = ", ".join(dict.fromkeys(part.section for part in PARTS))
            raise InputError(f"there is no section {quoted(section)}; the sections are {known}")
        ids |= found
    return [one for id, one in CLAIMS.items() if id in ids]
