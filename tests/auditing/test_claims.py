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


def test_each_record_has_its_heading_in_the_docs():
    for theorem in theorems.RECORDS:
        assert f"\n## {theorem.heading}\n" in (DOCS / theorem.page).read_text(encoding="utf-8")
        assert set(theorem.depends) <= set(theorems.RECORDS)


def test_the_lemmas_display_what_their_records_state():
    sections = (DOCS / "audit-proofs.md").read_text(encoding="utf-8").split("\n## ")
    records = {theorem.heading: theorem for theorem in theorems.RECORDS if theorem.page == "audit-proofs.md"}
    compared = 0
    for section in sections[1:]:
        heading, *lines = section.split("*Proof.*")[0].splitlines()
        stated = {wording(part) for fact in records[heading].statements for part in conditions(fact.formula)}
        # The count of solutions is recorded as `v = p`, with its hypotheses.
        for line in (line for line in lines if line.startswith("    ") and "nonnegative_solutions" not in line):
            assert set(map(wording, conditions(line))) <= stated, line
            compared += 1
    assert compared > 30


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
