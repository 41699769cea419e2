"""The verdicts, and that every check can fail."""

import ast
import copy
import math
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import verify
from verify.auditing.deciding import Truth, between, decide
from verify.auditing.notation import CIRCLE, PRIME, chains
from verify.auditing.paper import CLAIMS, HEADLINES, NUMBERED, theorems

DOCS = Path(__file__).parents[2] / "docs"
MISPRINTS = {
    *("eq-3.1", "example-3.6-partial-fractions", "example-3.8-rearranged"),
    *("section-2-zero-solution", "lemma-3.10-examples"),  # slips in a cross-reference
}
REFUTED = {*HEADLINES, "corollary-3.13-only-if", "corollary-3.13-bound", "figure-1-binomial"}
OPPOSITE = {ast.Lt: ast.Gt, ast.LtE: ast.Gt, ast.Gt: ast.Lt, ast.GtE: ast.Lt, ast.NotEq: ast.Eq}


@pytest.fixture(scope="module")
def audit():
    return verify.audit()


def test_the_verdicts(audit):
    assert not audit.errors
    for claim in audit.claims:
        instance_only = re.fullmatch(r"figure-\d", claim.id)
        expected = "misprint" if claim.id in MISPRINTS else "refuted" if claim.id in REFUTED else "proved"
        assert claim.verdict == ("checked" if instance_only else expected), claim.id
        if claim.id in MISPRINTS | REFUTED:
            assert claim.instead.verdict == "proved"
            assert claim.note


def test_each_cross_check_of_a_false_claim_fails_too(audit):
    false = [claim for claim in audit.claims if claim.id in MISPRINTS | REFUTED]
    assert {step.outcome for claim in false for step in claim.evidence if step.role == "cross-check"} == {"fails"}


def test_the_counterexample_at_the_radius_is_a_true_limit(audit):
    """Corollary 3.13 assumes a limit distribution, so a convergent series alone would not refute it fairly."""
    [claim] = [claim for claim in audit.claims if claim.id == "corollary-3.13-only-if"]
    assert [step.theorem for step in claim.evidence if step.outcome == "fails"] == [theorems.AT_THE_RADIUS]
    for length in (2, 10, 1000):
        found = verify.certify("4 if i == 0 else 4 - (1 + 1/i)^2", N=length, mu="1", classes=f"0:{length}").frequencies
        assert all(found[j].upper <= found[j - 1].lower * Fraction(j, j + 1) ** 2 for j in range(2, length + 1))
        assert found[1].upper <= found[0].lower / 3
    assert float(found[0]) == pytest.approx(6 / math.pi**2, abs=0.005)


def test_a_figure_is_judged_by_its_frequencies_too():
    figure = CLAIMS["figure-6"].printed
    assert "p_N[i] - p[i]" in figure.formula
    assert verdict_of(figure, "Sum(abs(p_N[i] - p[i]), i, 0, 3) <= 1/N") == "refuted"


def test_every_numbered_item_is_covered(audit):
    assert [row["item"] for row in audit.coverage] == list(NUMBERED)
    assert [row["item"] for row in audit.coverage if not row["claims"]] == ["(3.4)"]


def test_each_cited_proof_exists_and_states_the_formula(audit):
    steps = [step for claim in audit.claims for step in claim.steps if step.theorem]
    assert any(step.quoted for step in steps)
    for step in steps:
        sections = (DOCS / step.theorem.page).read_text(encoding="utf-8").split("\n## ")
        [section] = [text for text in sections if text.startswith(step.theorem.heading + " (")]
        stated = {part.strip() for line in section.splitlines() if line.startswith("    ") for part in line.split(";")}
        assert {part.strip() for part in step.quoted.split(";") if part} <= stated


def test_one_file_name_means_one_certificate(audit):
    named = [item for claim in audit.claims for step in claim.steps for item in step.certificates.items()]
    stored = audit.certificates
    assert all(stored[name] == certificate for name, certificate in named)
    assert len({name.lower() for name in stored}) == len(stored)


def spelled(node):
    return ast.unparse(node).replace("**", "^").replace("==", "=").replace(PRIME, "'").replace(CIRCLE, "∘")


def perturbations(formula):
    """For each relation, the ways of falsifying it alone. Matrices cannot be shifted, and 0 cannot be scaled."""
    for chain in chains(formula):
        for place, sign in enumerate(chain.ops):
            variants = []
            for change in ("({}) + 1/7", "({})*8/7") if isinstance(sign, ast.Eq) else (None,):
                changed = copy.deepcopy(chain)
                if change:
                    changed.comparators[place] = (
                        ast.parse(change.format(ast.unparse(chain.comparators[place]))).body[0].value
                    )
                else:
                    changed.ops[place] = OPPOSITE[type(sign)]()
                variants.append(spelled(changed))
            yield variants


def verdict_of(statement, formula):
    try:
        return replace(statement, formula=formula).judge().verdict
    except (TypeError, AttributeError):
        return None


@pytest.mark.parametrize("id", CLAIMS)
def test_a_perturbed_formula_loses_its_verdict(id):
    claim = CLAIMS[id]
    true = claim.instead or replace(claim.printed, formula=claim.correction or claim.printed.formula)
    for variants in perturbations(true.formula):
        verdicts = (verdict_of(true, formula) for formula in variants)
        assert next(filter(None, verdicts)) in ("refuted", "undecided"), variants
    if id in MISPRINTS | REFUTED:
        assert verdict_of(claim.printed, "1 = 1") in ("proved", "checked")


def test_a_wrong_correction_makes_no_misprint():
    assert replace(CLAIMS["eq-3.1"], correction="mu*s*P(s) = 2*P(s)").judge().verdict == "refuted"


@pytest.mark.parametrize(
    ("formula", "names", "truth"),
    [
        ("(mu + 1)^2 = mu^2 + 2*mu + 1", {}, Truth.TRUE),
        ("sqrt(1 + mu^2) > mu", {}, Truth.TRUE),
        ("P(s) = P(t)", {}, Truth.FALSE),
        ("(mu - 1/2)*(mu - 2/3) = 0", {}, Truth.UNKNOWN),  # true at both trial points, and false in general
        ("mu < 1", {}, Truth.UNKNOWN),
        ("1/0 = 1/0", {}, Truth.UNKNOWN),
        ("x = 1/2", {"x": between(0, 1)}, Truth.UNKNOWN),
        ("x < 1/2", {"x": between(0, 1)}, Truth.UNKNOWN),
        ("x = sqrt(2)", {"x": between(sympy.sqrt(2), sympy.sqrt(2))}, Truth.AGREES),
    ],
)
def test_nothing_is_decided_without_a_reason(formula, names, truth):
    assert decide(formula, names).truth is truth
