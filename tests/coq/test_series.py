"""The kind `series` in Coq, and the meaning of the appendix's definitions."""

import json

import pytest
from coq_batches import changed, frozen, judge, missing, nudged, prove_all

import verify
from verify.coq.kinds import translate
from verify.errors import Rejected, Undecided

VALUE, RANGE, FORMULA, ROOT, MATRICES = (
    frozen(f"series-{name}") for name in ("value", "range", "formula", "mean-fitness", "matrices")
)


def series(**options):
    return json.loads(verify.series(**options).dumps())


def test_true_certificates_are_proved(run_coq):
    at_two = series(A=1, mu="1.2")  # the mean fitness is 0.6
    samples = [
        series(A=10**20, k="0:3"),
        series(A=2, k=150),
        series(k=0),
        series(k=12),
        series(A=1000, mu=5, digits=10),
        series(N=1),
        series(N=6, u="0.3"),
        changed(at_two, "claim.mean_fitness", {"lower": "0.6", "upper": "0.6"}),
        changed(at_two, "claim.mean_fitness.lower", "-7"),
        changed(FORMULA, "claim.formula", lambda coefficients: [*coefficients, "0"]),
    ]
    prove_all(run_coq, [VALUE, RANGE, FORMULA, ROOT, MATRICES, *samples])


def test_false_certificates_are_refused(run_coq):
    def doubled(rows):
        return [[str(2 * int(entry)) for entry in row] for row in rows]

    above, below = missing(ROOT, "claim.mean_fitness")
    corners = [f"{i}.{j}" for i in (0, 1, 3) for j in (0, 3)]
    cases = [
        (changed(VALUE, "claim.value", nudged), "ValueFails"),
        (changed(VALUE, "claim.distance", nudged), "DistanceFails"),
        (changed(VALUE, "claim.k", "4"), "ValueFails"),
        (changed(VALUE, "model.N", "102"), "ValueFails"),
        *((changed(RANGE, f"claim.terms.{k}.value", nudged), "ValueFails") for k in range(4)),
        (changed(RANGE, "claim.terms.3.distance", nudged), "DistanceFails"),
        *zip(missing(RANGE, "claim.mean_fitness"), ["LowerBoundFails", "UpperBoundFails"], strict=True),
        *((changed(FORMULA, f"claim.formula.{n}", nudged), "FormulaFails") for n in range(6)),
        (changed(FORMULA, "claim.formula", lambda coefficients: coefficients[:-1]), "FormulaFails"),
        (changed(FORMULA, "claim.formula", lambda coefficients: [*coefficients, "1"]), "FormulaFails"),
        (changed(FORMULA, "claim.k", "4"), "FormulaFails"),
        (above, "LowerBoundFails"),
        (below, "UpperBoundFails"),
        (changed(ROOT, "claim.mean_fitness", {"lower": "-2", "upper": "-1"}), "UpperBoundFails"),
        (changed(ROOT, "claim.mean_fitness", {"lower": "-2", "upper": "-0.4"}), "UpperBoundFails"),
        (changed(ROOT, "model.N", "2000002"), "LowerBoundFails"),
        (changed(ROOT, "model.mu", "0.4999"), "UpperBoundFails"),
        (changed(ROOT, "model.mu", "-0.5"), "BadRate"),
        (changed(ROOT, "witness.depth", "3"), "LowerBoundFails"),
        *((changed(MATRICES, f"claim.C.{place}", nudged), "WrongC") for place in corners),
        (changed(MATRICES, "claim.C", doubled), "WrongC"),
        *((changed(MATRICES, f"claim.F.{place}", nudged), "WrongF") for place in corners),
        (changed(MATRICES, "model.u", nudged), "WrongF"),
        (changed(MATRICES, "model.u", "0"), "BadParameter"),
    ]
    documents, expected = zip(*cases, strict=True)
    assert judge(run_coq, documents) == list(expected)


@pytest.mark.parametrize(
    ("document", "path", "value"),
    [
        (VALUE, "model.N", "101"),
        (VALUE, "model.landscape.type", "additive"),
        (VALUE, "model.u", "1"),
        (VALUE, "claim.k", "-1"),
        (VALUE, "claim.value", "1. Axiom a : False"),
        (VALUE, "claim.mean_fitness", ROOT["claim"]["mean_fitness"]),
        (RANGE, "claim.k", "1"),
        (ROOT, "claim.value", "1"),
        (FORMULA, "claim.value", "1"),
        (MATRICES, "claim.C", lambda rows: [*rows, rows[0]]),
        (MATRICES, "claim.F.2", lambda row: row[:-1]),
    ],
)
def test_nothing_malformed_or_unchecked_is_translated(document, path, value):
    with pytest.raises(Rejected):
        translate(changed(document, path, value))


@pytest.mark.parametrize(
    ("document", "path", "value"),
    [
        (VALUE, "claim.k", "2000"),
        (FORMULA, "claim.k", "300"),
        (ROOT, "witness.depth", "1000000"),
        (ROOT, "witness.digits", "100000"),
        (MATRICES, "model.N", "200"),
    ],
)
def test_a_limit_of_size_is_no_rejection(document, path, value):
    with pytest.raises(Undecided, match="Coq's limit"):
        translate(changed(document, path, value))


def test_the_definitions_agree_with_the_paper(run_coq):
    """The displayed matrices for N = 2, and the landscapes of Statement.v."""
    displayed = {
        "matrix_Q": [["-2", "1", "0"], ["2", "-2", "2"], ["0", "1", "-2"]],
        "matrix_B": [["0", "1 / 2", "0"], ["1", "0", "1"], ["0", "1 / 2", "0"]],
        "matrix_C": [["1", "1", "1"], ["2", "0", "-2"], ["1", "-1", "1"]],
    }
    facts = [f"{name} 2 {i} {j} = {rows[i][j]}" for name, rows in displayed.items() for i in range(3) for j in range(3)]
    facts += ["choose 4 2 = 6", "choose 2 3 = 0", "central_share 2 = 3 / 8", "IZR (walks 2 4 0) = 192"]
    facts += [f"fitness (peak_model 1 4) {i} = {int(i == 2)}" for i in range(5)]
    facts += ["fitness (additive_model 1 4) 1 = fitness_of 4 additive 1"]
    goals = "".join(
        f"Goal {fact}. Proof. cbv -[Rplus Rminus Rmult Rdiv Rinv Ropp IZR]. field. Qed. Check I.\n" for fact in facts
    )
    assert run_coq(f"From CrowKimura Require Import Appendix.\n{goals}", "Appendix").count("True") == len(facts)
