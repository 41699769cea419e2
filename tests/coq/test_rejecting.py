"""Coq itself rejects false claims: `prove` never asks the Python checker for a verdict."""

from copy import deepcopy
from decimal import Decimal, localcontext
from itertools import product

import pytest
from coq_batches import changed, places

from verify.coq import prove
from verify.coq.kinds import translate
from verify.errors import Rejected, Undecided


def moved(bounds, direction):
    """The interval next to this one, with a gap of the same width between them."""
    with localcontext(prec=200):
        lower, upper = Decimal(bounds["lower"]), Decimal(bounds["upper"])
        shift = 2 * direction * (upper - lower)
        return {**bounds, "lower": str(lower + shift), "upper": str(upper + shift)}


def with_mean_fitness_moved(document, direction):
    """The bracket moves too, so that only the elimination can tell."""
    forged = deepcopy(document)
    forged["claim"]["mean_fitness"] = forged["witness"]["bracket"] = moved(document["witness"]["bracket"], direction)
    return forged


def test_a_false_mean_fitness_fails_in_the_kernel(coq, certificate):
    with pytest.raises(Rejected, match="Coq rejects the certificate: the bracket's lower end"):
        prove(with_mean_fitness_moved(certificate("central-peak", "1e12", 1), +1))


def test_a_false_frequency_is_named(coq, certificate):
    document = certificate("single-peak", 50, 2)
    document["claim"]["frequencies"][7] = moved(document["claim"]["frequencies"][7], -1)
    with pytest.raises(Rejected, match=r"Coq rejects .* frequency of class 7$"):
        prove(document)


def test_bounds_that_miss_narrowly(verdicts, certificate):
    documents, expected = {}, {}
    for name, document in {
        "end": certificate("single-peak", 60, 2, digits=10),
        "level": certificate("central-peak", "1e12", 1, digits=10),
        "periodic": certificate("alternating", "1e6", "1.2", digits=3),
        "dominance": certificate("1 - x**2", 4_000, 1, digits=3, classes=()),
    }.items():
        assert document["witness"]["right"]["closure"] == name
        for direction, verdict in ((+1, "LowerBoundFails"), (-1, "UpperBoundFails")):
            documents[name, direction] = with_mean_fitness_moved(document, direction)
            expected[name, direction] = verdict
            if frequencies := document["claim"]["frequencies"]:
                forged = documents[name, direction, "frequency"] = deepcopy(document)
                forged["claim"]["frequencies"][0] = moved(frequencies[0], direction)
                expected[name, direction, "frequency"] = f"FrequencyFails {frequencies[0]['class']}"
    assert verdicts(documents) == expected


def test_summaries_that_miss_narrowly(verdicts, certificate):
    documents, expected = {}, {}
    for request in [("single-peak", "1e12", "1/2"), ("central-peak", "1e6", 1), ("3*x*(1 - x)", 31, 1)]:
        document = certificate(*request, digits=5, classes=(), summaries=True)
        for name, direction in product(("mean_distance", "distance_variance", "mutation_load"), (+1, -1)):
            forged = documents[request, name, direction] = deepcopy(document)
            forged["claim"][name] = moved(document["claim"][name], direction)
            expected[request, name, direction] = "SummaryFails " + name.title().replace("_", "")
    assert verdicts(documents) == expected


def test_the_load_is_measured_from_the_fittest_class(coq, certificate):
    document = certificate("1,0,0,0,0,0,1.01", mu="0.5", digits=5, summaries=True)
    document["witness"]["fittest"] = "0"
    load = document["claim"]["mutation_load"]
    load.update({end: str(Decimal(bound) - Decimal("0.01")) for end, bound in load.items()})
    with pytest.raises(Rejected, match=r"Coq rejects .* summary MutationLoad$"):
        prove(document)


def test_no_closure_hides_a_higher_peak(verdicts, certificate):
    honest = certificate("central-peak", 2_000, 1, digits=5, classes=())
    documents = {}
    for side, peak in (("left", 17), ("right", 1_983)):
        for closure in ({"closure": "level"}, {"closure": "dominance", "stretches": []}, {"closure": "end"}):
            forged = documents[side, closure["closure"]] = deepcopy(honest)
            forged["model"]["landscape"] = {"type": "formula", "expression": f"(2*i == N) + 2*(i == {peak})"}
            forged["witness"][side] = closure
    # Above the threshold the best classes lie near N/2, although a window at class 0 still suggests r_0 - mu.
    forged = documents["periodic"] = certificate("1,(0,0,9/10)...", "1e9", "0.38", digits=3, classes=())
    assert forged["witness"]["right"]["closure"] == "periodic"
    forged["model"].update(mu="0.43", mu_back="0.43")
    forged["claim"]["mean_fitness"] = forged["witness"]["bracket"] = {"lower": "0.56", "upper": "0.575"}
    forged["witness"]["right"]["floor"] = "0.57"
    assert verdicts(documents) == dict.fromkeys(documents, "UpperBoundFails")


def test_a_witness_that_does_not_fit(verdicts, certificate):
    documents = {name: certificate("central-peak", "1e12", 1, digits=5) for name in range(4)}
    documents[0]["claim"]["mean_fitness"] = moved(documents[0]["claim"]["mean_fitness"], +1)
    documents[1]["witness"]["twist"] = "0"
    documents[2]["claim"]["frequencies"][0]["class"] = "3"
    documents[3]["model"]["mu_back"] = "1.001"
    found = verdicts(documents)
    assert found.pop(3) in ("LowerBoundFails", "UpperBoundFails")
    assert found == {0: "ClaimNarrowerThanBracket", 1: "BadWindow", 2: "FrequencyFails 3"}


@pytest.mark.parametrize(
    ("formula", "named"),
    [("exp(-x)", "uses exp"), ("sqrt(x)", "uses sqrt"), ("log(1 + x)", "uses log"), ("2**(i/2)", "an exponent")],
)
def test_irrational_landscapes_are_refused_by_name(certificate, formula, named):
    with pytest.raises(Undecided, match=named):
        prove(certificate(formula, 10, 1))


def test_other_kinds_are_refused_by_name(certificate):
    with pytest.raises(Undecided, match="'maximum-principle'"):
        prove({**certificate("1,0", mu=1), "kind": "maximum-principle"})


@pytest.mark.parametrize(
    "change",
    [{"digits": "20000"}, {"left": {"closure": "sweep"}}, {"bracket": {"lower": "1e-999999999", "upper": "1"}}],
)
def test_limits_are_stated(certificate, change):
    document = certificate("central-peak", "1e12", 1)
    document["witness"].update(change)
    with pytest.raises(Undecided, match="Coq's limit of"):
        prove(document)


@pytest.mark.parametrize("text", ["1 *). Axiom a : False. (*", "0x10", "١", "1\n", None, {}])
def test_no_text_reaches_coq(certificate, text):
    for document in (
        certificate("alternating", "1e6", "1.2", digits=3, classes="0:0"),
        certificate("1 - x**2", 4_000, 1, digits=3, classes=()),
        certificate("geometric:1/2", 5, 1, classes=(), summaries=True),
        certificate("1,0", forward=[1, 0], backward=[0, 1]),
    ):
        for path in places(document):
            with pytest.raises(Rejected):
                translate(changed(document, path, text))
