"""The limits of the central peak and the additive landscape in Coq, and the central peak's band."""

import json

import pytest
from coq_batches import changed, frozen, judge, missing, prove_all

import verify
from verify.coq import library, prove
from verify.coq.kinds import translate
from verify.errors import Rejected, Undecided

PEAK, ADDITIVE, BAND = (frozen(name) for name in ("limit-central-peak", "limit-additive", "converge-central-peak"))


def stored(certificate):
    return json.loads(certificate.dumps())


def test_true_certificates_are_proved(run_coq):
    # With mu = 1.875 the limit is 0.25 * 0.6^|n|, and with mu = 0.375 the additive landscape's odds are 1/3.
    rational = stored(verify.limit("central-peak", mu="1.875"))
    rational["claim"] |= {
        "mean_fitness": {"lower": "0.25", "upper": "0.25"},
        "ratio": {"lower": "0.6", "upper": "0.6"},
        "frequencies": [{"class": "-3", "lower": "0.054", "upper": "0.054"}],
    }
    thirds = stored(verify.limit("additive", mu="0.375"))
    samples = [
        rational,
        changed(thirds, "claim.mutant_fraction", {"lower": "0.25", "upper": "0.25"}),
        stored(verify.limit("central-peak", mu="1e30", classes=[0, 10**12])),
        stored(verify.limit("central-peak", mu="1e-40", classes="0:1")),
        stored(verify.converge("central-peak", mu="3", from_N=1, classes=[-1, 0, 1])),
        stored(verify.converge("central-peak", mu="0.75", from_N=10**40, classes=[0, 20])),
    ]
    prove_all(run_coq, [PEAK, ADDITIVE, BAND, *samples])


def test_false_certificates_are_refused(run_coq):
    intervals = [
        (PEAK, "mean_fitness", "LimitFails"),
        (PEAK, "ratio", "RatioFails"),
        *((PEAK, f"frequencies.{n}", "FrequencyFails") for n in (0, 1, 3)),
        (ADDITIVE, "mean_fitness", "LimitFails"),
        (ADDITIVE, "mutant_fraction", "FractionFails"),
        (ADDITIVE, "frequencies.0", "FrequencyFails"),
        (BAND, "limit", "LimitFails"),
        (BAND, "mean_fitness", "MeanFitnessFails"),
        (BAND, "rate", "RateFails"),
        *((BAND, f"frequencies.{n}", "FrequencyFails") for n in (0, 1, 3)),
    ]
    cases = [(false, verdict) for true, path, verdict in intervals for false in missing(true, f"claim.{path}")]
    cases += [
        *((changed(document, "model.mu", "1.0000001"), "LimitFails") for document in (PEAK, ADDITIVE, BAND)),
        *((changed(document, "claim.frequencies.3.class", "3"), "FrequencyFails") for document in (PEAK, BAND)),
        (changed(BAND, "model.from_N", "90"), "MeanFitnessFails"),
        # Each of these holds at N = 100 and fails later, or holds in the limit and fails at N = 100.
        (changed(BAND, "claim.mean_fitness.lower", "0.415"), "MeanFitnessFails"),
        (changed(BAND, "claim.mean_fitness.upper", "0.415"), "MeanFitnessFails"),
        (changed(BAND, "claim.rate.lower", "0.707"), "RateFails"),
        (changed(BAND, "claim.rate.upper", "0.707"), "RateFails"),
        (changed(BAND, "claim.frequencies.3.lower", "0.071"), "FrequencyFails"),
    ]
    documents, expected = zip(*cases, strict=True)
    assert judge(run_coq, documents) == list(expected)


def test_a_rejection_names_what_failed(coq):
    with pytest.raises(Rejected, match=r"frequency of class 2$"):
        prove(missing(PEAK, "claim.frequencies.3")[0])


@pytest.mark.parametrize(
    ("document", "path", "value"),
    [
        (PEAK, "claim.phase", "localised"),
        (PEAK, "claim.threshold", {"lower": "0", "upper": "1"}),
        (PEAK, "model.mu", "-1"),
        (PEAK, "model.landscape.type", "additive"),
        (ADDITIVE, "claim.phase", "critical"),
        (ADDITIVE, "claim.frequencies.0.class", "-1"),
        (BAND, "claim.order", "0.5"),
        (BAND, "claim.frequencies.0.class", "51"),
        (BAND, "claim.rate.lower", "0 (* *)"),
        (BAND, "model.from_N", "0"),
    ],
)
def test_nothing_malformed_or_unchecked_is_translated(document, path, value):
    with pytest.raises(Rejected):
        translate(changed(document, path, value))


def test_a_limit_of_size_is_no_rejection():
    far = changed(changed(BAND, "model.from_N", "1000000"), "claim.frequencies.0.class", "-20000")
    for document in (far, changed(PEAK, "witness.digits", "100000")):
        with pytest.raises(Undecided, match="Coq's limit"):
            translate(document)


@pytest.mark.parametrize("document", [PEAK, ADDITIVE, BAND])
def test_the_whole_claim_is_stated_without_the_appendix(document):
    translation = translate(document)
    assert not translation.omitted
    assert "Appendix" not in library.in_build_order([translation.spec, translation.checker])
