"""Coq's verdict on certificates of the maximum principle. The Python checker has no part in it."""

import json
import re
from pathlib import Path

import pytest
from coq_batches import frozen

from verify.coq import prove
from verify.coq.kinds import translate
from verify.errors import Rejected, Undecided

FROZEN = Path(__file__).parents[1] / "frozen" / "format-1"
PIECES = "1 - 2*x if x < 1/2 else 0"


def document(formula=PIECES, lower="0.414213", upper="0.414214", point="0.1464", mu="1", **others):
    return {
        "format": 1,
        "kind": "maximum-principle",
        "model": {"landscape": {"type": "formula", "expression": formula}, "mu": mu, **others},
        "claim": {"mean_fitness": {"lower": lower, "upper": upper}},
        "witness": {"point": point, "digits": "10"},
    }


def test_the_stored_certificate_is_proved(coq):
    proof = prove(json.loads((FROZEN / "maximum-principle-pieces.json").read_text(encoding="utf-8")))
    assert "tends every_length" in proof.theorem
    assert "within 0.414213562373 0.414213562374 limit" in proof.theorem
    assert not proof.omitted


def test_the_theorem_states_both_rates():
    assert "(PerSite 0.5 (1 / 6))" in translate(frozen("maximum-principle-jump")).theorem


def test_true_claims_are_accepted_and_false_ones_rejected(run_coq):
    cases = [
        (document(), "Accepted"),
        (frozen("maximum-principle-jump"), "Accepted"),
        (frozen("maximum-principle-flat"), "Accepted"),
        (document("-i/N", "-0.382", "-0.3819", "0.2764"), "Accepted"),
        (document("1 - 2*i/N if i < N/2 else 0"), "Accepted"),
        (document("min(1, max(1 - 2*x, 0))"), "Accepted"),
        (document("abs(1 - 2*x)**2", "0.2499", "0.2501", "0.067"), "Accepted"),
        (document("(1 + 8*x**2)**-1", "0.725", "0.726", "0.1", "1/2"), "Accepted"),
        (document(lower="0.4142136"), "LowerBoundFails"),
        (document(upper="0.4142135"), "UpperBoundFails"),
        (document(mu="0.99"), "UpperBoundFails"),
        (document(mu="0"), "BadRate"),
        (document("1 - 2*x", lower="-1", point="-0.5"), "LowerBoundFails"),
        (document("max(1 - 2*x, 1 - 1e6*abs(x - 0.7))"), "UpperBoundFails"),
        (document("1 - 2*x if x < 1/2 else 10*x - 5"), "UpperBoundFails"),
        (document("1 - 2*x + 1e-9/(3*x - 2)"), "UpperBoundFails"),
        (document("1 - 2*x if x < 0.4 else 0"), "Accepted"),
        (document("1 - 2*x + (x == 1/2)"), "NotPiecewise"),
        (document("1 - 2*x + (x == 0)"), "UpperBoundFails"),
        (document("1 - 2*x + 3*(x == 1)"), "UpperBoundFails"),
        (document("1 - 2*x - (x == 1/2)"), "Accepted"),
        (document("x == 0", "0.49", "0.51", "0", "1/2"), "Accepted"),
        (document("x < 0.1", "0.79", "0.81", "0.1", "1/2"), "Accepted"),  # a supremum that no point attains
        (document("x < 0.1", "0.801", "0.81", "0.1", "1/2"), "LowerBoundFails"),
        (document("x < 0.1", "0.79", "0.799", "0.1", "1/2"), "UpperBoundFails"),
        (document("1 - x", "0.4142", "0.4143", "0.1464", mu_back="1"), "UpperBoundFails"),
        (document("1 - x", "0.7320", "0.7321", "0.2113", mu_back="2"), "Accepted"),
        (document("1 - x", "0.7321", "0.7322", "0.2113", mu_back="2"), "LowerBoundFails"),
        (document("1 - x", "0.7319", "0.7320", "0.2113", mu_back="2"), "UpperBoundFails"),
        (document(mu_back="0"), "BadRate"),
        (document("1 + (1 - 2*x)**2", "0.9", "0.999999999999", "0.5", "2"), "UpperBoundFails"),
        (document("1 - 2*x + (4*x*x == 1)"), "NotPiecewise"),
        (document("1 - 2*i"), "NotHomogeneous"),
        (document("1 - 2*x*N"), "NotHomogeneous"),
    ]
    lines = [line for case, _ in cases for line in translate(case).verdict_file().splitlines()]
    printed = run_coq("\n".join(dict.fromkeys(lines)), "MaximumChecker")  # the imports once
    assert re.findall(r"= MaximumChecker\.(\w+)", printed) == [verdict for _, verdict in cases]


@pytest.mark.parametrize("formula", ["exp(-8*x**2)", "x**(1/2)", "x**N", "2**i", "2**x", "(x**100)**100"])
def test_other_formulas_are_not_covered(formula):
    with pytest.raises(Undecided):
        translate(document(formula))


def test_a_claimed_frequency_is_rejected():
    forged = document()
    forged["claim"]["frequencies"] = [{"class": "0", "lower": "0", "upper": "1"}]
    with pytest.raises(Rejected, match="no frequency"):
        translate(forged)
