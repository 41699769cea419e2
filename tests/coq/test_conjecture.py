"""Coq's verdict on certificates of the kind `conjecture`. The Python checker has no part in it."""

import json
import re
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest

import verify
from verify.coq import prove
from verify.coq.kinds import translate
from verify.errors import Rejected, Undecided

FROZEN = Path(__file__).parents[1] / "frozen" / "format-1"


def stored(name, **changes):
    """A frozen certificate with some fields changed or, by None, removed. Two underscores lead into a field."""
    document = json.loads((FROZEN / f"conjecture-{name}.json").read_text(encoding="utf-8"))
    claim = document["claim"]
    parts = {**document, "remark": claim["remark_3_4"], "lemma": claim["lemma_3_10"], "ladder": claim["ladder"]}
    for path, value in changes.items():
        *parents, last = (int(key) if key.isdigit() else key for key in path.split("__"))
        owner = reduce(getitem, parents, parts)
        owner[last] = value
        if value is None:
            del owner[last]
    return document


def at_threshold(head):
    """The claim that the formulas hold at the threshold 2/5, for another head with its peak at class 0."""
    remark = {"verdict": "proved", "reason": "no-earlier-class", "peak": "0", "bounds": []}
    return stored(
        "critical", model__landscape__head=head, claim__remark_3_4=remark, claim__ladder=[], witness__ladder=[]
    )


def without_peak(period):
    undecided = {"verdict": "undecided", "reason": "no-last-maximum"}
    claim = {"remark_3_4": undecided, "lemma_3_10": undecided, "ladder": []}
    return {**stored("refuted", model__landscape__period=period), "claim": claim, "witness": {}}


def test_the_refutation_is_proved_in_full(coq):
    proof = prove(stored("refuted"))
    for part in (
        "before_peak (Periodic [1] [0; 0; 0.9]) 0.43 0.43 0 [] /\\",
        "Phase Delocalised; BelowPaperThreshold; FormulasFail; Predicted 0.57;",
        "MeanFitnessTends 0.5854915392 0.5854915393; ExceedsPredictionBy 0.015491539 0.015491540]",
        "[Rung 30 0.5868233822 0.5868233823 [Frequency 0 4.435667487e-9 4.435667488e-9]]",
    ):
        assert part in " ".join(proof.theorem.split())
    assert not proof.omitted


def test_unequal_rates_leave_out_the_prediction():
    translation = translate(stored("unequal"))
    assert "[Decay 0 1.822 1]" in translation.theorem
    assert "as_N_grows" not in translation.theorem
    assert ["Lemma 3.10" in part for part in translation.omitted] == [True]


def test_rungs_on_a_binomial_tail_are_left_out(coq):
    proof = prove(verify.conjecture("2,1...", 2, digits=6, lengths="10,1e9").to_json())
    assert "Rung 10 " in proof.theorem and "Rung 1000000000" not in proof.theorem
    assert ["1 of the ladder's rungs" in part for part in proof.omitted] == [True]


def test_the_orders_are_left_out():
    assert ["Theorem D" in part for part in translate(stored("ties")).omitted] == [True]


def test_true_claims_are_accepted_and_false_ones_rejected(run_coq):
    proved = {"lemma__verdict": "proved", "lemma__gap": None}
    refuted = {"lemma__verdict": "refuted", "lemma__gap": {"lower": "0", "upper": "1"}}
    cases = [
        (stored("ties"), "Accepted"),
        (stored("critical"), "Accepted"),
        (at_threshold(["1", "0.9"]), "Accepted"),
        (without_peak(["0", "1"]), "Accepted"),
        (without_peak(["0", "0.9"]), "PeakFails"),
        (stored("ties", remark__peak="3"), "PeakFails"),
        (stored("ties", remark__bounds__0__constant="15.5"), "BoundFails 0"),
        (stored("ties", remark__bounds__1__constant="36.2"), "BoundFails 1"),
        (stored("ties", remark__bounds__3__constant="4.898"), "BoundFails 3"),
        (stored("ties", remark__bounds__2__exponent="1"), "BoundFails 2"),
        (stored("ties", remark__bounds__3__class="4"), "BoundFails 4"),
        (stored("ties", witness__from_N="3"), "BoundFails 0"),
        (stored("unequal", remark__bounds__0__constant="1.82"), "BoundFails 0"),
        (stored("unequal", model__mu_back="9"), "BoundFails 0"),
        (stored("refuted", lemma__reason="below-threshold", **proved), "PhaseFails"),
        (stored("ties", lemma__reason="between-thresholds", **refuted), "PhaseFails"),
        (stored("refuted", lemma__reason="above-both-thresholds"), "FormulasVerdictFails"),
        (stored("critical", lemma__reason="at-both-thresholds", lemma__verdict="undecided"), "FormulasVerdictFails"),
        (stored("critical", model__mu="0.41", model__mu_back="0.41"), "PhaseFails"),
        (at_threshold(["1", "0.6"]), "NotHeld"),
        (at_threshold(["1", "-4"]), "NotHeld"),
        (stored("refuted", lemma__predicted="0.58"), "PredictionFails"),
        (stored("refuted", lemma__mean_fitness__lower="0.5854915393"), "MeanFitnessFails"),
        (stored("ties", lemma__mean_fitness__upper="0.4999"), "MeanFitnessFails"),
        (stored("refuted", lemma__gap__lower="0.015491540"), "GapFails"),
        (stored("refuted", lemma__gap__upper="0.015491539"), "GapFails"),
        (stored("refuted", lemma__gap__lower="0"), "GapFails"),
        (stored("refuted", lemma__threshold__upper="0.3999"), "ThresholdFails"),
        (stored("refuted", lemma__paper_threshold__lower="0.4641588834"), "PaperThresholdFails"),
        (stored("refuted", ladder__0__N="31"), "RungFails 31"),
        (stored("refuted", ladder__0__mean_fitness__upper="0.5868233822"), "RungFails 30"),
        (stored("unequal", ladder__0__frequencies__1__lower="9.412157491e-17"), "RungFails 30"),
    ]
    text = "".join(translate(document).verdict_file() for document, _ in cases)
    # Unequal rates have a soundness lemma of their own.
    text += translate(stored("unequal")).proof_file().removesuffix("Print Assumptions certificate.\n")
    printed = run_coq(text, "ConjectureChecker")
    assert re.findall(r"= LimitChecker\.(\w+(?: \d+)?)", printed) == [verdict for _, verdict in cases]


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("refuted", {"lemma__verdict": "proved"}),
        ("refuted", {"lemma__gap": None}),
        ("refuted", {"lemma__reason": "above-tail-gap"}),
        ("refuted", {"remark__reason": "inflow-bound"}),
        ("ties", {"remark__verdict": "refuted"}),
        ("ties", {"remark__bounds__0__exponent": "0.75"}),
        ("ties", {"witness__ladder": []}),
        ("ties", {"model__mu_back": "0.6"}),
    ],
)
def test_an_inconsistent_claim_is_rejected(name, changes):
    with pytest.raises(Rejected):
        translate(stored(name, **changes))


def test_a_certificate_that_decides_nothing_is_undecided():
    with pytest.raises(Undecided, match="Coq covers the two questions"):
        translate(stored("outside"))
