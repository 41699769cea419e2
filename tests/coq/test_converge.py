"""Kind `converge` on periodic and geometric landscapes. Only Coq judges: the Python checker is never asked."""

import json
import re
from copy import deepcopy
from dataclasses import replace
from decimal import Decimal, localcontext
from fractions import Fraction
from pathlib import Path

import pytest

import verify
from verify.coq import library, prove, terms
from verify.coq.kinds import translate
from verify.errors import Rejected, Undecided

ROOT = Path(__file__).parents[2]
NUDGE = Decimal("1e-3")


def stored(name):
    return json.loads((ROOT / f"tests/frozen/format-1/converge-{name}.json").read_text())


def fresh(*arguments, **options):
    return json.loads(verify.converge(*arguments, **options).dumps())


def forged(document, changes):
    """A copy with new values at paths such as "claim.frequencies.0.lower"."""
    document = deepcopy(document)
    for path, value in changes.items():
        *parents, last = (int(key) if key.isdigit() else key for key in path.split("."))
        place = document
        for key in parents:
            place = place[key]
        place[last] = value
    return document


def narrowed(bounds, end):
    """With one end moved inwards by a thousandth of the width."""
    with localcontext(prec=100):
        lower, upper = (Decimal(x.numerator) / x.denominator for x in map(Fraction, (bounds["lower"], bounds["upper"])))
        step = (upper - lower) * NUDGE or Decimal("1e-90")
        return {**bounds, end: str(lower + step if end == "lower" else upper - step)}


@pytest.fixture
def band_verdicts(run_coq):
    def judge(documents):
        translations = [translate(document) for document in documents.values()]
        together = replace(translations[0], verdict=terms.sequence(translation.verdict for translation in translations))
        printed = " ".join(run_coq(together.verdict_file(), "BandChecker").partition(" : ")[0].split())
        found = re.findall(r"BandChecker\.(\w+(?: \d+)?)", printed)
        assert {verdict.split()[0] for verdict in found} <= {"Accepted", *translations[0].reasons}
        return dict(zip(documents, found, strict=True))

    return judge


def test_the_theorem_states_the_whole_claim(coq):
    proof = prove(stored("plateau"))
    assert not proof.omitted
    assert " ".join(proof.theorem.split()) == (
        "Theorem certificate : let models N := model_of N (Periodic [1; 1] [0]) (PerSite 0.5 0.5) in "
        "exists limit, within 0.5 0.5 limit /\\ converges_at_order models (fun N => sqrt (IZR N)) limit /\\ "
        "from_length every_length models 100 (fun N lambda p => within 0.5 0.552582544 lambda /\\ "
        "within 0.499999997 0.525825381 (sqrt (IZR N) * (lambda - limit)) /\\ frequencies p "
        "[Frequency 0 0 0.053419414; Frequency 1 0.46990974 0.53419409; Frequency 2 0.22098534 0.26913623])."
    )


def test_the_kernel_decides_a_proof_at_the_order_one(run_coq):
    """A true claim passes `Qed`, and the same script fails there for a false one."""
    true = stored("geometric")
    script, _, _ = translate(true).proof_file().partition("Print Assumptions")
    false, _, _ = translate(forged(true, {"claim.mean_fitness.upper": "0.505"})).proof_file().partition("Qed.\n")
    false = false.replace("Theorem certificate", "Theorem false")
    assert "certificate" in run_coq(f"{script}{false}Fail Qed. Abort. Check certificate.", "BandChecker")


def test_stored_and_fresh_certificates_are_accepted(band_verdicts):
    documents = {}
    for path in [*ROOT.glob("certificates/converge/*.json"), *ROOT.glob("tests/frozen/*/converge-*.json")]:
        if (document := json.loads(path.read_text()))["model"]["landscape"]["type"] != "central-peak":
            documents[path.name] = document
    assert len(documents) >= 5
    for request in [
        ("single-peak", "0.1", 1),
        ("single-peak", "0.999", "1e6"),
        ("single-peak", "1e-30", "1e30"),
        ("alternating", "1.414", "1e6"),
        ("1,(0,0,9/10)...", "0.39", "1e4"),
        ("3,3,3,0,3,3,(1,2)...", "1/7", 50),
        ("2,0,2,1.999,2,(-1,1/3)...", "0.01", "1e4"),
        ("0,1,2,3,4,0...", 2, 8),
        ("1e50,0...", "1e49", 100),
        ("geometric:0.9", "0.7", "1e4"),
        ("geometric:1e-30", "0.5", 10),
    ]:
        documents[request] = fresh(*request)
    documents["no classes"] = fresh("1,1,0...", "0.5", "1e40", classes=())
    documents["up to N0"] = fresh("1,3,2,0...", "0.5", 6, classes=range(7))
    assert band_verdicts(documents) == dict.fromkeys(documents, "Accepted")


def test_each_bound_is_needed(band_verdicts):
    cases = {}
    for name in ("alternating", "periodic", "constant", "plateau", "geometric"):
        document = stored(name)
        claim = document["claim"]
        rate = "rate" if "rate" in claim else "root_rate"
        for end in ("lower", "upper"):
            verdicts = {"mean_fitness": "MeanFitnessFails", "limit": "LimitFails", rate: "RateFails"}
            for field, verdict in verdicts.items() if name in ("periodic", "plateau") else ():
                cases[name, field, end] = forged(document, {f"claim.{field}": narrowed(claim[field], end)}), verdict
            # The claim moves with the bracket, so that only the pivots can tell.
            both = dict.fromkeys((f"claim.{rate}", "witness.bracket"), narrowed(claim[rate], end))
            cases[name, "bracket", end] = forged(document, both), f"{end.title()}BoundFails"
            for entry in claim["frequencies"][::2]:
                changes = {"claim.frequencies": [narrowed(entry, end)]}
                cases[name, entry["class"], end] = forged(document, changes), f"FrequencyFails {entry['class']}"
    documents = {key: document for key, (document, _) in cases.items()}
    assert band_verdicts(documents) == {key: verdict for key, (_, verdict) in cases.items()}


def test_a_false_model_or_witness(band_verdicts):
    anything = {"lower": "0", "upper": "1"}
    cases = [
        ("constant", {"model.mu": "0.51"}, "UpperBoundFails"),
        ("constant", {"model.mu": "0.49"}, "LowerBoundFails"),
        ("constant", {"model.mu": "3"}, "ClosureFails"),
        ("constant", {"model.from_N": "90"}, "UpperBoundFails"),
        ("constant", {"model.from_N": "1", "claim.frequencies": []}, "NoPeak"),
        ("constant", {"model.landscape.head.0": "1.1"}, "UpperBoundFails"),
        ("constant", {"model.landscape.head.0": "3"}, "BadOrder"),
        ("constant", {"model.landscape.head": []}, "NoPeak"),
        ("constant", {"model.landscape.period": ["3"]}, "NoPeak"),
        ("constant", {"model.landscape.period": ["0"] * 20 + ["2.9"]}, "ClosureFails"),
        ("constant", {"model.landscape.head": ["1", "3", "2", *["0"] * 20, "2.9"]}, "BadWindow"),
        ("constant", {"claim.frequencies.0": {"class": "11", **anything}}, "FrequencyFails 11"),
        ("constant", {"witness.start": "2"}, "BadWindow"),
        ("constant", {"witness.window": "2"}, "BadWindow"),
        ("constant", {"witness.margin": "0"}, "ClosureFails"),
        ("constant", {"witness.margin": "1.1"}, "ClosureFails"),
        ("constant", {"witness.pivot": "2"}, "ClosureFails"),
        ("constant", {"witness.pivot": "-1"}, "ClosureFails"),
        ("constant", {"witness.bracket.lower": "0", "claim.rate.lower": "0"}, "LowerBoundFails"),
        ("geometric", {"model.landscape.ratio": "0.51"}, "UpperBoundFails"),
        ("geometric", {"witness.start": "1"}, "ClosureFails"),
        ("plateau", {"model.landscape.head.0": "0.999"}, "UpperBoundFails"),
    ]
    documents = {i: forged(stored(name), changes) for i, (name, changes, _) in enumerate(cases)}
    expected = {i: verdict for i, (_, _, verdict) in enumerate(cases)}
    for name, old, new, order, verdict in [
        ("plateau", "root_rate", "rate", "1", "BadOrder"),
        ("constant", "rate", "root_rate", "1/2", "LowerBoundFails"),
    ]:
        claim = documents.setdefault(name, stored(name))["claim"]
        claim |= {new: claim.pop(old), "order": order}
        expected[name] = verdict
    assert band_verdicts(documents) == expected


@pytest.mark.parametrize(
    "changes",
    [
        {"claim.order": "1/2"},
        {"claim.root_rate": {"lower": "0", "upper": "1"}},
        {"claim.more": "1"},
        {"claim.frequencies.0.class": "101"},
        {"model.mu": "0"},
        {"model.landscape.head.0": "1). Axiom a : False. (*"},
        {"witness.pivot": "1) (* "},
        {"claim": []},
    ],
)
def test_a_malformed_certificate_has_no_translation(changes):
    with pytest.raises(Rejected):
        translate(forged(stored("constant"), changes))


@pytest.mark.parametrize("changes", [{"witness.window": "200000"}, {"witness.digits": "10001"}])
def test_limits(changes):
    with pytest.raises(Undecided, match="beyond Coq's limit"):
        translate(forged(stored("constant"), changes))


def test_the_checker_needs_neither_the_threshold_nor_the_finite_checker():
    assert not {"BandRate", "TailSpectrum", "Checker"} & {*library.in_build_order(["BandChecker"])}
