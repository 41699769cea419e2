"""Coq's verdict on wells, barriers and dominance by Taylor models. The Python checker has no part in it."""

import pytest
from coq_batches import changed, frozen, judge, missing, prove_all

from verify.coq.kinds import translate
from verify.errors import Rejected, Undecided

SAMPLES = "well", "well-rival", "barrier", "barrier-rival"


def with_formula(document, expression):
    return changed(document, "model.landscape.expression", expression)


def test_the_stored_certificates_are_proved_whole(run_coq):
    documents = [frozen(f"equilibrium-{name}") for name in SAMPLES]
    assert not any(translate(document).omitted for document in documents)
    prove_all(run_coq, documents)


def test_fresh_certificates_are_accepted(run_coq, certificate):
    loaded = changed(frozen("equilibrium-well"), "claim.mutation_load", {"lower": "0.3044", "upper": "0.3045"})
    documents = [
        certificate("2,0,(0,1,3,-1)...", "1e30", 9, digits=5),
        certificate("1/(1 + 8*x**2)", "1e9", 1, mu_back="1/3", digits=8),
        certificate("max(1 - 2*x, 0) + (i == N - 5)/10 if x < 0.9 else abs(x - 0.95)", "1e12", 1, digits=8),
        certificate("1 - x + 0.5**i/9", "1e12", 1, digits=8),  # the power is negligible in the well
        certificate("(1 - 1/N)**i", 30_000, 1, digits=1, classes=()),  # here it is not, and the well is swept
        changed(loaded, "witness.fittest", "0"),
    ]
    assert {translate(document).checker for document in documents} == {"WellChecker"}
    assert judge(run_coq, documents) == ["Accepted"] * len(documents)


def test_false_claims_and_spoiled_witnesses_are_rejected(run_coq, certificate):
    well, barrier, head = (frozen(f"equilibrium-{name}") for name in ("well", "barrier", "barrier-rival"))
    twins, cases = certificate("(1 - 2*x)**2", "1e12", 1, digits=10), []
    for document in (well, barrier):
        for forged, verdict in zip(missing(document, "witness.bracket"), ("Lower", "Upper"), strict=True):
            cases.append((changed(forged, "claim.mean_fitness", forged["witness"]["bracket"]), verdict))
    cases += [
        (changed(well, "witness.well.pivots.3", "3.6223956e-9"), "Lower"),
        (changed(well, "witness.window", {"first": "371564528692", "last": "371564528892"}), "Lower"),
        (with_formula(well, "1/(1 + x) + (i == 371564528800)/1000"), "Lower"),  # a spike spoils the rows
        (with_formula(well, "1/(1 + x) + 2*(i == 900000000001)"), "Upper"),  # a spike outside
        (with_formula(well, "1/(1 + x) + 2*(i == 0)"), "Upper"),
        (with_formula(twins, "(1 - 2*x)**2 + (x > 0.5)*1e-12"), "Upper"),  # either well may be the rival
        (with_formula(twins, "(1 - 2*x)**2 + (x < 0.5)*1e-12"), "Upper"),
        (changed(barrier, "witness.right.pivots", ["100"] * 3), "Upper"),
        (changed(barrier, "model.landscape.head.0", "1.1"), "Upper"),
        (changed(head, "witness.right.stretches", []), "Upper"),
    ]
    # At this length a well is too wide to be swept when its polynomial fails.
    assert judge(run_coq, [case for case, _ in cases]) == [f"{end}BoundFails" for _, end in cases]


def test_what_is_out_of_reach_is_undecided():
    with pytest.raises(Undecided, match="uses exp"):
        translate(frozen("equilibrium-well-exp"))
    with pytest.raises(Undecided, match="where an exponent varies"):
        translate(with_formula(frozen("equilibrium-well"), "(1 - 1/N)**i"))


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("well", "witness.well.value"),
        ("well", "witness.well.pivots.1"),
        ("barrier", "witness.left.pivots.0"),
        ("barrier-rival", "witness.right.stretches.0.well.pivots.0"),
        ("barrier-rival", "witness.right.stretches.0.first"),
    ],
)
def test_no_text_reaches_coq(name, path):
    with pytest.raises(Rejected):
        translate(changed(frozen(f"equilibrium-{name}"), path, "1 *). Axiom a : False. (*"))
