"""`conjecture`: verdicts, the command, and what the checker makes of false certificates."""

import copy
import json
from fractions import Fraction as F

import pytest

import verify

PERIOD_3 = "1,(0,0,9/10)..."
CASES = [
    ("1,2,0...", "1/2", None, "proved", "proved", "below-threshold"),
    (PERIOD_3, "0.43", None, "proved", "refuted", "between-thresholds"),
    (PERIOD_3, "0.39", None, "proved", "proved", "below-threshold"),
    (PERIOD_3, "0.4", None, "proved", "undecided", "at-threshold"),
    ("1,1,(0,0,9/10)...", "0.4", None, "proved", "proved", "held-at-threshold"),
    ("1,0.6,(0,0,9/10)...", "0.4", None, "proved", "undecided", "at-threshold"),
    ("1,1,0...", "1", None, "proved", "undecided", "at-both-thresholds"),
    ("1,2,0...", "3", None, "proved", "refuted", "above-both-thresholds"),
    ("1,0.99,0,0,1,0...", "1/2", None, "proved", "proved", "below-threshold"),
    ("geometric:1/2", "1/2", None, "proved", "proved", "below-threshold"),
    ("geometric:1/2", "2", "1", "proved", "refuted", "above-tail-gap"),
    ("1,2,0...", "1/2", "5", "proved", "proved", "below-tail-gap"),
    ("1,2,0...", "2", "5", "proved", "undecided", "unequal-rates"),
    ("0,1,(0,0,9/10)...", "0.3", "1", "proved", "proved", "peak-outruns-tail"),
    (PERIOD_3, "0.3", "0.1", "proved", "refuted", "tail-outruns-peak"),
    (PERIOD_3, "0.43", "1", "proved", "undecided", "unequal-rates"),
    ("1/(1+i)", "1/2", None, "proved", "proved", "below-threshold"),
    ("1/(1+i)", "1", None, "proved", "undecided", "at-both-thresholds"),
    ("i*exp(-i)", "1", "1/3", "proved", "refuted", "above-both-thresholds"),
    ("1 if i == 0 else -2/i", "1", None, "proved", "undecided", "formulas-not-settled"),
    ("i/(1+i)", "1/2", None, "undecided", "undecided", "no-peak-above-tail"),
    ("1,(0,1)...", "1/2", None, "undecided", "undecided", "no-last-maximum"),
    *(
        (other, "1/2", None, "undecided", "undecided", "no-fixed-tail")
        for other in ("central-peak", "1-x", "1,2,0", "i")
    ),
]


@pytest.mark.parametrize(("landscape", "mu", "mu_back", "remark", "lemma", "reason"), CASES)
def test_verdicts_are_confirmed_and_no_other_is(landscape, mu, mu_back, remark, lemma, reason):
    found = verify.conjecture(landscape, mu, mu_back=mu_back, lengths=[20])
    assert (found.remark_3_4["verdict"], found.lemma_3_10["verdict"]) == (remark, lemma)
    assert found.lemma_3_10["reason"] == reason
    beyond = "both-thresholds" in reason or reason == "above-tail-gap"
    assert f"Lemma 3.10's prediction {'does not apply' if beyond else f'is {lemma}'}" in str(verify.check(found))
    for question in ("remark_3_4", "lemma_3_10"):
        for verdict in {"proved", "refuted", "undecided"} - {found.claim[question]["verdict"]}:
            forged = copy.deepcopy(found.to_json())
            forged["claim"][question]["verdict"] = verdict
            with pytest.raises(verify.Rejected, match="the verdict on"):
                verify.check(forged)


def test_a_refutation_has_the_true_limit_and_the_gap():
    lemma = verify.conjecture("2,(0,0,1)...", "63/40", lengths=()).lemma_3_10
    assert lemma["predicted"] == F(17, 40)
    assert F(7, 16) in lemma["mean_fitness"]
    assert F(1, 80) in lemma["gap"]
    assert lemma["gap"].width < F(1, 10**30)


def test_a_tiny_gap_keeps_its_digits():
    found = verify.conjecture(PERIOD_3, F(2, 5) + F(1, 10**80), digits=10, lengths=())
    verify.check(found)
    gap = found.lemma_3_10["gap"]
    assert F(1, 10**81) < gap.lower < F(1, 10**80)
    assert gap.width < gap.lower / 10**8


def test_the_ladder_goes_as_far_as_is_cheap():
    assert [rung["N"] for rung in verify.conjecture("1,2,0...", "1/2").ladder] == [10**k for k in range(1, 13)]
    assert [rung["N"] for rung in verify.conjecture("1,2,(0,1)...", "3", digits=6).ladder] == [10, 100, 1000, 10_000]


def leaves(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from leaves(value[key], (*path, key))
    else:
        yield path


def holder(document, path):
    for key in path[:-1]:
        document = document[key]
    return document


SAMPLES = [("1,0.99,0,0,1,0...", "1/2", None), ("0,1,1,(0,0,9/10)...", "0.43", None), ("1,2,(0,1)...", "3", "1")]


@pytest.mark.parametrize(("landscape", "mu", "mu_back"), SAMPLES)
def test_each_falsified_or_added_field_of_the_claim_is_rejected(landscape, mu, mu_back):
    honest = verify.conjecture(landscape, mu, mu_back=mu_back, digits=8, lengths=[30]).to_json()
    for path in leaves(honest["claim"], ("claim",)):
        forged = copy.deepcopy(honest)
        part, key = holder(forged, path), path[-1]
        if key in ("verdict", "reason"):
            part[key] = "held-at-threshold"
        elif key in ("lower", "upper", "constant"):
            part[key] = str(F(part[key]) * (F(101, 100) if key == "lower" else F(99, 100)))
        else:
            part[key] = str(F(part[key]) + 1)
        with pytest.raises(verify.Rejected):
            verify.check(forged)
        forged = copy.deepcopy(honest)
        holder(forged, path)["extra"] = "1"
        with pytest.raises(verify.Rejected, match="unknown field"):
            verify.check(forged)


@pytest.mark.parametrize(("landscape", "mu", "mu_back"), SAMPLES)
def test_a_malformed_field_is_rejected_and_never_crashes(landscape, mu, mu_back):
    honest = verify.conjecture(landscape, mu, mu_back=mu_back, digits=8, lengths=[30]).to_json()
    for path in {leaf[:depth] for leaf in leaves(honest) for depth in range(1, len(leaf) + 1)}:
        for junk in (None, [[]], {"x": 1}, "x"):
            forged = copy.deepcopy(honest)
            holder(forged, path)[path[-1]] = junk
            with pytest.raises(verify.Rejected):
                verify.check(forged)


@pytest.mark.parametrize(
    ("field", "value", "reason"),
    [
        ("separator", "1", "single out"),
        ("separator", "1000", "single out"),
        ("from_N", "4", "bound"),
        ("from_N", "1e6", "bound"),
    ],
)
def test_a_spoilt_witness_is_rejected(field, value, reason):
    forged = verify.conjecture("1,0.99,0,0,1,0...", "1/2", lengths=()).to_json()
    forged["witness"][field] = value
    with pytest.raises(verify.Rejected, match=reason):
        verify.check(forged)


def test_the_orders_of_one_landscape_do_not_pass_for_another():
    forged = verify.conjecture("1,0.99,0,0,1,0...", "1/2", lengths=()).to_json()
    forged["claim"]["remark_3_4"]["orders"] = verify.conjecture("1,0,0,0,1,0...", "1/2", lengths=()).claim[
        "remark_3_4"
    ]["orders"]
    with pytest.raises(verify.Rejected, match="order of class 0"):
        verify.check(forged)


@pytest.mark.parametrize("spelling", ["1/2", "5/10", "5e-1"])
def test_an_exponent_is_printed_so_that_it_cannot_be_misread(spelling):
    document = verify.conjecture("1,1,0...", "1/2", lengths=()).to_json()
    for name in ("bounds", "orders"):
        document["claim"]["remark_3_4"][name][0]["exponent"] = spelling
    printed = str(verify.check(document))
    assert "p_0 <= 2.001 * N^-0.5 for every N >= 1" in printed
    assert "N^0.5 * p_0 tends" in printed


def test_the_gaps_that_are_printed_are_those_of_the_limit():
    # The rate exceeds the gaps 1/2, 3/4 and 7/8 of classes 1 to 3.
    geometric = verify.conjecture("geometric:1/2", "0.9", mu_back=2, lengths=())
    assert "below every gap that the tail approaches" in str(verify.check(geometric))
    periodic = verify.conjecture("1,1,(0,1/2)...", 2, mu_back=1, lengths=())
    assert "each of them exceeds max r - mu by a gap in [1.25, 1.5]" in str(verify.check(periodic))


def test_a_refutation_needs_a_positive_gap():
    forged = verify.conjecture(PERIOD_3, "0.43", lengths=()).to_json()
    forged["claim"]["lemma_3_10"]["gap"]["lower"] = "0"
    with pytest.raises(verify.Rejected, match="must be positive"):
        verify.check(forged)


def test_the_command_prints_saves_and_plots(ckverify, tmp_path):
    decay, gap, saved = tmp_path / "decay.svg", tmp_path / "gap.svg", tmp_path / "c.json"
    status, out, _ = ckverify("conjecture", "1,1,0...", "--mu", "1/2", "-o", saved, "--plot", decay, "--plot-gap", gap)
    assert status == 0
    assert out.count("PROVED") == 2
    assert "observed and prove nothing" in out
    assert out.rstrip().endswith("0.500")
    assert "exact order" in decay.read_text()
    assert "true limit" in gap.read_text()
    assert ckverify("check", saved)[0] == 0
    assert ckverify("conjecture", "1,1,0...", "--mu", "1/2", "--json")[1] == saved.read_text()


def test_the_command_says_when_a_landscape_is_outside_the_hypotheses(ckverify):
    status, out, _ = ckverify("conjecture", "central-peak", "--mu", "1")
    assert status == 3
    assert "outside the hypotheses" in out
    status, out, _ = ckverify("conjecture", PERIOD_3, "--mu", "0.43", "--lengths", "none", "--json")
    assert (status, json.loads(out)["claim"]["lemma_3_10"]["verdict"]) == (0, "refuted")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--mu", "0"], "must be positive"),
        (["--mu", "1", "--lengths", "1"], "at least 2"),
        (["--mu", "1", "--lengths", "ten"], "a length"),
        (["--mu", "1", "--lengths", ",".join(["9"] * 41)], "limited to 40"),
        (["--mu", "1", "--plot", "decay.gif"], ".png"),
    ],
)
def test_bad_input_names_its_cause(ckverify, arguments, cause):
    status, out, err = ckverify("conjecture", "0,0,1,0...", *arguments)
    assert (status, out) == (2, "")
    assert cause in err


@pytest.mark.parametrize(
    ("arguments", "reason", "applies"),
    [
        (["single-peak", "--mu", "2"], "above-both-thresholds", False),
        (["single-peak", "--mu", "1"], "at-both-thresholds", False),
        (["single-peak", "--mu", "2", "--mu-back", "1"], "above-tail-gap", False),
        (["2,(0,1)...", "--mu", "1.42", "--mu-back", "1"], "above-both-thresholds", False),
        (["2,(0,1)...", "--mu", "1.41", "--mu-back", "1"], "tail-outruns-peak", True),
        (["1,(0,0,9/10)...", "--mu", "0.43"], "between-thresholds", True),
    ],
)
def test_no_prediction_is_blamed_on_the_paper_from_its_threshold_on(ckverify, arguments, reason, applies):
    out = ckverify("conjecture", *arguments, "--lengths", "none")[1]
    assert ("DO NOT APPLY" not in out, "predicted mean fitness" in out) == (applies, applies)
    assert ("REFUTED" in out) == applies
    assert "true limit" in out
    assert f'"{reason}"' in ckverify("conjecture", *arguments, "--lengths", "none", "--json")[1]
