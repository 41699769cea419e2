"""Coq's verdict on binomial tails, shifts and folded chains. The Python checker has no part in it."""

from decimal import MAX_EMAX, MIN_EMIN, Decimal, localcontext

import pytest
from coq_batches import changed, frozen, judge, prove_all

from verify.coq.kinds import translate
from verify.errors import Rejected

SAMPLES = "binomial", "binomial-shift", "folded", "folded-odd"


def moved(document, path, direction):
    """The interval next to the stated one. Its exponent may be far too large for a fraction."""

    def move(ends):
        with localcontext(prec=100, Emin=MIN_EMIN, Emax=MAX_EMAX):
            lower, upper = Decimal(ends["lower"]), Decimal(ends["upper"])
            step = 2 * direction * (upper - lower)
            return {**ends, "lower": str(lower + step).lower(), "upper": str(upper + step).lower()}

    return changed(document, path, move)


def test_the_stored_certificates_are_proved(run_coq):
    documents = [frozen(f"equilibrium-{name}") for name in SAMPLES]
    prove_all(run_coq, documents)
    far, *others = map(translate, documents)
    assert "frequency of class 500000000000" in far.omitted[0]
    assert "Frequency 9 " in far.theorem
    assert "Frequency 500000000000" not in far.theorem
    assert not any(other.omitted for other in others)


def test_fresh_certificates_are_accepted(run_coq, certificate):
    expected = [
        (certificate("single-peak", 1_100, 2, digits=3, classes=[0, 550, 1_100]), "Binomial"),
        (certificate("-1,0.3...", "1e9", 2, mu_back=7, summaries=True), "Binomial"),
        (certificate("(1 if i < 7 else 1/3) - 1/3", "1e6", 3, summaries=True), "Binomial"),
        (certificate("0.9**i + 0.9**(N - i)", "1e6", "0.3", digits=5, summaries=True), "Folded"),
        (certificate("1/(1 + i) + (2*i == N)/9 + 1/(1 + N - i)", "1e6", "0.3", digits=5, classes=[0]), "Folded"),
        (certificate("max(1 - i/3, 0) + max(0, 1 - (N - i)/3)", 2_001, "0.1", classes=[1]), "Folded"),
        (certificate([1, *[0] * 1_001, 1], mu="0.3", digits=5), "Folded"),
    ]
    documents = [document for document, _ in expected]
    assert [translate(document).checker for document in documents] == [f"{name}Checker" for _, name in expected]
    assert not any(translate(document).omitted for document in documents)
    assert judge(run_coq, documents) == ["Accepted"] * len(documents)


def test_false_claims_are_rejected(run_coq, certificate):
    twins = certificate("(i == 0) + (i == N)", "1e6", "0.1", digits=3, classes=[0, 999_999], summaries=True)
    cases = []
    for document in (frozen("equilibrium-binomial"), twins):
        for direction, end in ((+1, "Lower"), (-1, "Upper")):
            cases.append((moved(document, "witness.bracket", direction), f"{end}BoundFails"))
            cases.append((moved(document, "claim.mean_fitness", direction), "ClaimNarrowerThanBracket"))
            cases.append((moved(document, f"claim.frequencies.{max(direction, 0)}", direction), "FrequencyFails"))
        for name, direction in (("mean_distance", +1), ("distance_variance", -1), ("mutation_load", +1)):
            cases.append((moved(document, f"claim.{name}", direction), "SummaryFails"))
    assert judge(run_coq, [case for case, _ in cases]) == [verdict for _, verdict in cases]


def test_another_model_is_not_passed_off(run_coq):
    shifted, twins = frozen("equilibrium-binomial-shift"), frozen("equilibrium-folded-odd")
    spike = {"type": "formula", "expression": "(i == 0) - (i == 1) + 3*(i == 123456789)"}
    formulas = ["(i == 0) + 2*(i == N)", "(i == 0) + (i == N - 1)", "(i == 0) + (i == N) + (x > 0.6)*(2*x - 1)**9"]
    cases = [
        changed(frozen("equilibrium-binomial"), "model.landscape", spike),
        changed(shifted, "model.landscape.period", ["1/3", "0.3333333333333333333333333333333333333333333334"]),
        changed(shifted, "witness.shift", "0.3333333333333333333333"),
        changed(twins, "model.mu_back", "0.5000000000000000000000001"),
        changed(twins, "model.landscape", {"type": "periodic", "head": ["1"], "period": ["0"]}),
        changed(frozen("equilibrium-folded"), "model.landscape", {"type": "list", "values": ["1"] + ["0"] * 1_200}),
        *(changed(twins, "model.landscape.expression", formula) for formula in formulas),
    ]
    assert judge(run_coq, cases) == ["BadLandscape"] * len(cases)


def test_a_distribution_beyond_the_limit_is_left_out():
    document = changed(frozen("equilibrium-folded"), "model.N", "1000000")
    translation = translate(changed(document, "witness.right", {"closure": "sweep"}))
    assert "frequencies p []" in translation.theorem
    assert "MutationLoad" in translation.theorem
    assert "MeanDistance" not in translation.theorem
    assert translation.omitted[0].startswith("the frequencies and the mean distance and the variance")


@pytest.mark.parametrize(("name", "field"), [("binomial-shift", "shift"), ("binomial", "twist"), ("folded", "folded")])
def test_no_text_reaches_coq(name, field):
    with pytest.raises(Rejected):
        translate(changed(frozen(f"equilibrium-{name}"), f"witness.{field}", "1 *). Axiom a : False. (*"))
