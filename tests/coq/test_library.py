"""The Coq sources: what they assume, and that their definitions mean what the paper means."""

import re

import pytest

from verify.coq import library, prove_theorem, proving
from verify.errors import InputError

REALS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
}


def test_every_theorem_rests_on_the_standard_axioms_alone(run_coq):
    theorems, modules = library.theorems(), library.modules()
    assert {
        "Existence.equilibrium_exists",
        "Comparison.eigenvalue_unique",
        "Checker.check_sound",
        "Remark34.remark_3_4",
        "Counterexample.counterexample_mean_fitness",
        "CentralPeak.central_peak_limit",
    } <= set(theorems)
    # Print Assumptions walks the whole of a proof, so one term gathers many theorems.
    checkers = {path.stem for path in (library.SOURCES / "checker").glob("*.v")}
    computing = [name for name in theorems if name.partition(".")[0] in checkers]
    text = f"From CrowKimura Require {' '.join(modules)}.\n"
    for group, names in {"pure": sorted({*theorems} - {*computing}), "computing": computing}.items():
        gathered = "".join(f"let _ := @{name} in " for name in names)
        text += f"Definition {group} := {gathered}tt. Print Assumptions {group}.\n"
    pure, computed = ({*re.findall(r"(?m)^\S+", answer)} for answer in run_coq(text, *modules).split("Axioms:")[1:])
    assert pure == REALS
    assert {name for name in computed if not name.startswith(("PrimInt63.", "Uint63."))} == REALS


@pytest.mark.parametrize("module", library.modules())
def test_nothing_is_admitted(module):
    assert not re.findall(
        r"\b(?:Admitted|admit|Axioms?|Parameters?|Conjecture|Unset|bypass_check)\b", library.source(module)
    )


@pytest.mark.parametrize("proof", ["Admitted.", "exact (Classical_Prop.classic _). Qed."])
def test_a_further_assumption_is_noticed(run_coq, proof):
    printed = run_coq(f"Require Classical_Prop. Lemma l : True \\/ ~ True. Proof. {proof} Print Assumptions l.")
    with pytest.raises(InputError, match="more than the standard axioms"):
        proving._require_standard_axioms(printed)


def test_a_library_theorem_is_stated(coq):
    statement = " ".join(prove_theorem("Existence.equilibrium_exists").theorem.split())
    assert statement.startswith("Theorem equilibrium_exists : forall m : model, irreducible m -> exists")
    with pytest.raises(InputError, match="no theorem"):
        prove_theorem("Spec.matrix. Axiom a : False")


def test_many_theorems_are_checked_in_one_run(coq, monkeypatch, tmp_path):
    sources = tmp_path / "theories"
    sources.mkdir()
    (sources / "Sample.v").write_text(
        "Lemma gap : False. Admitted.\n"
        "Theorem sound : True. Proof. exact I. Qed.\n"
        "Theorem unsound : False. Proof. exact gap. Qed.\n"
    )
    monkeypatch.setattr(library, "SOURCES", sources)
    monkeypatch.setattr(library, "cache_folder", lambda: tmp_path / "cache")
    proving.check_theorems(["Sample.sound"])
    with pytest.raises(InputError, match=r"more than the standard axioms.*Sample\.gap"):
        proving.check_theorems(["Sample.sound", "Sample.unsound"])
    with pytest.raises(InputError, match="no theorem"):
        proving.check_theorems(["Sample.sound", "Sample.gap"])


def test_the_papers_statements_need_only_the_specification(run_coq):
    """Without its proofs, Paper.v compiles against Spec.v alone. Its one other import can give no name a meaning."""
    text = library.source("Paper").replace("Import PaperProofs Spec.", "Import Spec.")
    run_coq(re.sub(r"(?s)\bProof\..*?\bQed\.", "Abort.", text), "Spec")
    sentences = re.sub(r"(?s)\(\*.*?\*\)|\bProof\..*?\bQed\.", "", library.source("PaperProofs"))
    opening = {*re.findall(r"(?m)^(From CrowKimura Require \w+|Local Ltac|\S+)", sentences)}
    assert opening == {"From CrowKimura Require Import", "Local Ltac", "Lemma"}


def test_the_definitions_agree_with_the_paper(run_coq):
    """The matrix M + mu Q of (2.1) with the rates (2.7), for N = 2, and the meaning of literals and landscapes."""
    rows = [["2 * r 0%Z - 2 * u", "v", "0"], ["2 * u", "2 * r 1%Z - u - v", "2 * v"], ["0", "u", "2 * r 2%Z - 2 * v"]]
    facts = [f"2 * matrix (crow_kimura 2 r u v) {i} {j} = {rows[i][j]}" for i in range(3) for j in range(3)]
    facts += ["value 1.25e-2 = 1 / 80", "value (-0.5) = - 1 / 2", "value 3e+2 = 300", "value (-1 / 3) = - 1 / 3"]
    facts += [f"fitness_of 9 (Periodic [7] [1; 2])%number {i} = {r}" for i, r in enumerate([7, 1, 2, 1])]
    facts += ["fitness_of 4 additive 1 = 3 / 4", "fitness_of 4 (geometric 0.5) 3 = 1 / 8"]
    at = "quantity_at (crow_kimura 2 r u v) u (fun i => IZR (i + 1) / 6)"  # p = 1/6, 2/6, 3/6
    facts += [f"{at} MeanDistance = 4 / 3", f"{at} DistanceVariance = 5 / 9"]
    facts += [f"{at} MutationLoad = Rmax (Rmax (r 0%Z) (r 1%Z)) (r 2%Z) - u"]
    goals = "".join(
        f"Goal forall (r : Z -> R) (u v : R), {fact}. "
        "Proof. intros. cbv -[Rplus Rminus Rmult Rdiv Rinv Ropp Rmax IZR]. field. Qed. Check I.\n"
        for fact in facts
    )
    assert run_coq(f"From CrowKimura Require Import Statement.\n{goals}", "Statement").count("True") == len(facts)
