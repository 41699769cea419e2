"""The verdicts, what they rest on, and the records of the theorems."""

import math
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import verify
from verify.auditing.claims import Statement
from verify.auditing.notation import conditions, wording
from verify.auditing.paper import CLAIMS, HEADLINES, NUMBERED, theorems
from verify.auditing.records import Fact, Theorem, by
from verify.coq import library

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
FINDINGS = {
    "misprint": {
        *("eq-1.1", "eq-3.1", "example-3.6-partial-fractions", "example-3.8-rearranged"),
        *("section-2-zero-solution", "lemma-3.10-examples"),  # slips in a cross-reference
    },
    "refuted": {*HEADLINES, "section-3-maximum-principle", "corollary-3.13-only-if", "figure-1-binomial"},
    "conditional": {"eq-1.4", "eq-2.4-uniqueness", "corollary-3.13-bound", "eq-a.1"},
    "answered": {"section-4-open-problem"},
    "checked": {f"figure-{number}" for number in range(1, 8)},
}


def test_the_verdicts(audit):
    assert not audit.errors
    expected = {id: verdict for verdict, ids in FINDINGS.items() for id in ids}
    assert {claim.id: claim.verdict for claim in audit.claims if claim.verdict != "proved"} == expected
    for claim in audit.findings:
        assert (claim.evidence[-1].outcome, claim.instead.verdict, bool(claim.note)) == ("fails", "proved", True)


@pytest.mark.parametrize(
    ("id", "formula", "verdict"),
    [
        ("appendix-a.1-resolvent", "rbar_N*p = R*(I - u*S)^-1*p", "refuted"),
        ("eq-a.2", "rbar_N*p = R*((1 + u)*I - u*(S + I))^-1*p", "refuted"),
        ("eq-a.3", "rbar_N*p = (1 + u)^-1*R*(I - u/(1 + u)*B)^-1*p", "refuted"),
        ("eq-a.3", "rbar_N*p = Sum(u^k/(1 + u)^(k + 1)*R*B^k*p, k, 0, oo)", "undecided"),
        ("corollary-3.12-geometric", "p[1] = mu/r[0]*p[0]", "refuted"),
        ("example-3.5-product", "r∘P(s) = P(q)*P(s)", "undecided"),
        ("appendix-a.1-square", "C^2 = (2^N + (N-1)*(N-2)*(N-3)*(N-4))*I", "checked"),
        ("eq-1.4", "rbar = Sup(1 - x - mu*(1 - 2*sqrt(x*(1 - x))), x, 0, 1)", "undecided"),
        ("appendix-a.2-limits", "C*D(1) = D(1)*C", "undecided"),
        ("appendix-a.2-limit", "Limit(b(2*k), A, oo) = b(2*k)", "undecided"),
        ("figure-6", "Sum(abs(p_N[i] - p[i]), i, 0, 3) <= 1/N", "refuted"),
    ],
)
def test_a_false_formula_is_not_proved(id, formula, verdict):
    assert CLAIMS[id].variant(formula).judge().verdict == verdict


def test_a_hypothesis_is_checked():
    claim = CLAIMS["example-3.1-mean-fitness"]
    peak = "r[0] = 1; All(r[j] = 0, j, 1, oo)"
    verdicts = [claim.variant(hypotheses=f"{peak}; {rates}").judge().verdict for rates in ("0 < mu < 2/3", "mu > 0")]
    assert verdicts == ["proved", "refuted"]
    assert claim.variant("rbar = 7", f"{peak}; mu > 1; 0 < mu < 1").judge().verdict == "undecided"


def test_the_manual_shows_how_to_judge_a_variant(capsys):
    [example] = re.findall(
        r"```python\n(from verify.*?)```", (DOCS / "audit.md").read_text(encoding="utf-8"), re.DOTALL
    )
    exec(example, {})
    assert capsys.readouterr().out.split() == re.findall(r"  # (\w+)$", example, re.MULTILINE)


def test_a_wrong_amendment_excuses_nothing():
    for id, change in (("eq-3.1", {"formula": "mu*s*P(s) = 2*P(s)"}), ("eq-1.4", {"hypotheses": "mu >= 1"})):
        assert replace(CLAIMS[id], amended=CLAIMS[id].variant(**change)).judge().verdict == "refuted"


def test_an_instance_stops_a_false_theorem():
    claim = CLAIMS["appendix-a.1-square"].printed
    false = Theorem("", "").states(claim.fact.setting, "N >= 1", "C^2 = 3^N*I")
    with pytest.raises(ArithmeticError, match="an instance contradicts the proof"):
        replace(claim, fact=replace(claim.fact, formula=false.formula, proof=by(false))).judge()


def test_a_claim_cannot_cite_an_unproved_one_or_another_setting():
    fact = CLAIMS["example-3.1-mean-fitness"].printed.fact
    with pytest.raises(ArithmeticError, match="is not proved"):
        Statement("", replace(fact, proof=by(replace(fact, formula="rbar = 2")))).judge()
    with pytest.raises(ValueError, match="cannot be cited"):
        Statement("", replace(fact, proof=by(theorems.CENTRAL_MEAN))).judge()


@pytest.mark.parametrize(
    ("formula", "coq", "basis"),
    [
        ("rbar = sqrt(mu^2 + 1) - mu", (), "written proof"),
        ("rbar = sqrt(mu^2 + 1) - mu", ("Some.name",), "Coq"),
        ("rbar + mu = sqrt(mu^2 + 1)", ("Some.name",), "exact algebra"),
        ("rbar = sqrt(mu^2 + 1) - mu; rbar > 0", ("Some.name",), "exact algebra"),
    ],
)
def test_the_basis_follows_from_the_statement_that_is_cited(formula, coq, basis):
    theorem, central = Theorem("", ""), theorems.CENTRAL_MEAN
    theorem.states(central.setting, "mu > 0", "u[0] = rbar", coq=("Another.name",))
    cited = theorem.states(central.setting, central.hypotheses, central.formula, coq)
    assert Statement("", Fact(central.setting, "mu > 1", formula, proof=by(cited))).judge().basis == basis


def test_each_coq_name_is_in_the_library():
    names = {name for theorem in theorems.RECORDS for fact in theorem.statements for name in fact.coq}
    assert names
    assert names <= set(library.theorems())


def test_each_coq_name_in_the_docs_is_in_the_library():
    modules, known = "|".join(library.modules()), set(library.theorems())
    for page in (ROOT / "README.md", *DOCS.glob("*.md")):
        assert set(re.findall(rf"`((?:{modules})\.(?!v`)\w+)`", page.read_text(encoding="utf-8"))) <= known, page


def section(theorem):
    text = (DOCS / theorem.page).read_text(encoding="utf-8")
    return text.split(f"\n## {theorem.heading}\n")[1].split("\n## ")[0]


def test_each_record_is_proved_in_coq_or_on_its_page():
    """That a theorem of the library rests on nothing unproved is tested in tests/coq/test_library.py."""
    for place, theorem in enumerate(theorems.RECORDS):
        text = section(theorem)
        written = text.partition("*Proof.*")[2].partition("∎")[0]
        assert written or (theorem.statements and all(fact.coq for fact in theorem.statements)), theorem.name
        assert all(f"`{fact.coq[0]}`" in text for fact in theorem.statements if fact.coq), theorem.name
        assert set(theorem.depends) <= set(theorems.RECORDS[:place])
        assert set(theorem.depends) == {other for other in theorems.RECORDS if f"({other.anchor})" in written}


def test_the_manual_names_the_claims_that_rest_on_prose(audit):
    listed = (DOCS / "audit.md").read_text(encoding="utf-8").split("## What rests on a written proof")[1]
    in_prose = {
        claim.id for claim in audit.claims for part in (claim, claim.instead) if part and part.basis == "written proof"
    }
    assert set(re.findall(r"(?m)^\| `([\w.-]+)` \|", listed.split("\n## ")[0])) == in_prose


def test_the_lemmas_display_what_their_records_state():
    headings = re.findall(r"(?m)^## (.*)", (DOCS / "audit-proofs.md").read_text(encoding="utf-8"))
    records = {theorem.heading: theorem for theorem in theorems.RECORDS if theorem.page == "audit-proofs.md"}
    assert set(headings) == records.keys()
    for record in records.values():
        stated = {wording(part) for fact in record.statements for part in conditions(fact.formula)}
        lines = re.findall(r"(?m)^    .*", section(record).split("*Coq:*")[0])
        assert {wording(part) for line in lines for part in conditions(line)} == stated, record.name


def test_the_counterexample_at_the_radius_is_a_true_limit():
    """Lemma 14 converges too slowly for the oracle."""
    for length in (2, 10, 1000):
        found = verify.certify("4 if i == 0 else 4 - (1 + 1/i)^2", N=length, mu="1", classes=f"0:{length}").frequencies
        assert all(found[j].upper <= found[j - 1].lower * Fraction(j, j + 1) ** 2 for j in range(2, length + 1))
        assert found[1].upper <= found[0].lower / 3
    assert float(found[0]) == pytest.approx(6 / math.pi**2, abs=0.005)


def test_every_numbered_item_is_covered(audit):
    assert [row["item"] for row in audit.coverage] == list(NUMBERED)
    assert [row["item"] for row in audit.coverage if not row["claims"]] == ["(3.4)"]


def test_one_file_name_means_one_certificate(audit):
    named = [item for claim in audit.claims for step in claim.steps for item in step.certificates.items()]
    stored = audit.certificates
    assert all(stored[name] == certificate for name, certificate in named)
    assert len({name.lower() for name in stored}) == len(stored)


def test_the_readme_counts_the_bases(audit):
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    proved = audit.bases["proved"]
    expected = [proved.get(basis, 0) for basis in ("Coq", "exact algebra", "written proof")]
    found = re.search(r"(\d+) rest on Coq, (\d+) on exact algebra and (\d+) on a written proof", readme)
    assert list(map(int, found.groups())) == expected
