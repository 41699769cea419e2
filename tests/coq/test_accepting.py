"""Coq proves what the prover certifies, and the theorem says what the certificate says."""

import json
from pathlib import Path

import pytest
from coq_batches import frozen

from verify.coq import prove
from verify.coq.kinds import translate

FROZEN = Path(__file__).parents[1] / "frozen" / "format-1"
REDUCIBLE = "lethal", "lethal-tail", "one-way"


@pytest.mark.parametrize(
    ("landscape", "N", "mu", "model"),
    [
        ("central-peak", "200", "1", "200 central_peak (PerSite 1 1)"),
        ("central-peak", "1e12", "1/3", "1000000000000 central_peak (PerSite (1 / 3) (1 / 3))"),
        ("single-peak", "200", "2", "200 (Periodic [1] [0]) (PerSite 2 2)"),
    ],
)
def test_the_command_prints_the_theorem(coq, ckverify, tmp_path, landscape, N, mu, model):
    path = tmp_path / "certificate.json"
    assert ckverify("certify", landscape, "-N", N, "--mu", mu, "--digits", 30, "-o", path)[0] == 0
    status, out, _ = ckverify("check", "--coq", path)
    assert status == 0
    claim = json.loads(path.read_text())["claim"]
    assert f"at_equilibrium (model_of {model})" in out
    assert "within {lower} {upper} lambda".format(**claim["mean_fitness"]) in out
    assert len(claim["frequencies"]) == out.count("Frequency ") == 11
    assert all("Frequency {class} {lower} {upper}".format(**entry) in out for entry in claim["frequencies"])
    assert "did not check" not in out


def test_the_theorem_states_the_summaries(coq, certificate):
    document = certificate("additive", 20, 1, summaries=True)
    theorem = prove(document).theorem
    assert "let m := model_of 20 additive (PerSite 1 1) in" in theorem
    for name in ("mean_distance", "distance_variance", "mutation_load"):
        assert "Summary {} {lower} {upper}".format(name.title().replace("_", ""), **document["claim"][name]) in theorem


def test_summaries(verdicts, certificate):
    requests = {
        "a tail of 10^12 classes": ("single-peak", "1e12", "1/2"),
        "a variance that is 10^-24 of the squared mean": ("central-peak", "1e12", 1),
        "a periodic tail": ("alternating", "1e6", "1.2"),
        "beyond the threshold": ("1,0.3...", 60, 2),
        "no load": ("1/3...", 10, 1),
        "a maximum that takes halving to find": ("3*x*(1 - x) - x/7", 300, "0.1"),
        "the fittest class is the last, and rare": ("1,0,0,0,0,0,1.01", None, "0.5"),
    }
    documents = {name: certificate(*request, digits=5, summaries=True) for name, request in requests.items()}
    alone = documents["the load alone"] = certificate("1 - x**2", 4_000, 1, digits=3, classes=())
    alone["claim"]["mutation_load"], alone["witness"]["fittest"] = {"lower": "0.1", "upper": "0.2"}, "0"
    assert verdicts(documents) == dict.fromkeys(documents, "Accepted")


def test_frozen_certificates(verdicts):
    documents = {path.name: json.loads(path.read_text()) for path in FROZEN.glob("equilibrium-*.json")}
    for name in ("well-exp", *REDUCIBLE):  # the first is not rational
        del documents[f"equilibrium-{name}.json"]
    closures = {document["witness"][side]["closure"] for document in documents.values() for side in ("left", "right")}
    assert closures == {"end", "level", "periodic", "dominance", "sweep", "barrier", "binomial"}
    assert verdicts(documents) == dict.fromkeys(documents, "Accepted")


@pytest.mark.parametrize("name", ["gap", "ancestors", "ancestors-binomial"])
def test_further_claims_are_named_as_left_out(name):
    """The test above has Coq accept the rest."""
    claim, translation = (document := frozen(f"equilibrium-{name}"))["claim"], translate(document)
    words = {"bulk": "total of", "spectral_gap": "spectral gap", "ancestral_frequencies": "ancestral frequencies"}
    expected = [words[part] for part in words if part in claim]
    assert expected and all(part in line for part, line in zip(expected, translation.omitted, strict=True))
    assert "within {lower} {upper} lambda".format(**claim["mean_fitness"]) in translation.theorem
    assert translation.theorem.count("Frequency ") == len(claim["frequencies"])


def test_the_command_proves_the_rest(coq, ckverify, tmp_path):
    path = tmp_path / "certificate.json"
    request = "single-peak", "-N", 20, "--mu", "1/2", "--gap", "--ancestors", "--classes", "bulk"
    assert ckverify("certify", *request, "-o", path)[0] == 0
    status, out, _ = ckverify("check", "--coq", path)
    assert status == 0 and "Frequency 0 " in out
    for part in ("total of the frequencies", "spectral gap", "ancestral frequencies"):
        assert f"Coq leaves out the {part}" in out


@pytest.mark.parametrize("name", REDUCIBLE)
def test_a_reducible_chain_is_undecided(ckverify, name):
    status, out, err = ckverify("check", "--coq", FROZEN / f"equilibrium-{name}.json")
    assert status == 3 and "Coq does not cover zero rates or lethal classes" in out + err


def test_hard_cases(verdicts, certificate):
    documents = {
        "one site": certificate("1,0", mu="1e3"),
        "a mean fitness of 2^-N above a level that is not binary": certificate("1,0.3...", 200, 2),
        "a bracket that starts at that level": certificate("1,0.3...", "1e12", 2, classes=()),
        "a flat landscape": certificate("1/3...", "1e12", 1, classes=()),
        "a frequency that rounds to 1": certificate("single-peak", 10, "1e-40", digits=5),
        "a period that is out of step with class 0": certificate("2,0,(0,0,1)...", "1e12", "1.3", digits=5),
        "a period with faster back mutation": certificate("alternating", "1e12", "0.5", mu_back="2", digits=5),
        "twin peaks": certificate("(i==3)+(i==N-3)", 20_000, 1, digits=3, classes=()),
        "twin peaks with frequencies": certificate("4*(x-0.5)**2", 40, "0.1", digits=5),
        "unequal rates": certificate("1 - x**2", 5_000, "1/2", mu_back="1/6", digits=5, classes=()),
        "a list in several chunks": certificate([i * i % 97 - 40 for i in range(601)], mu=10, digits=5),
        "a long sequence": certificate("central-peak", "1e100", 1, digits=5),
    }
    assert verdicts(documents) == dict.fromkeys(documents, "Accepted")


def test_every_word_of_the_formula_grammar(verdicts, certificate):
    """A word translated wrongly would give another model, whose bounds Coq would reject."""
    formulas = [
        "-x + 1/(1 + i) - 2*abs(x - 1/3)",
        "min(x, 0.3) + max(0, 1 - i/7)",
        "(x < 0.3) + 2*(x <= 0.4) + 4*(x > 0.6) + 8*(x >= 0.7) + 3*(x == 0.9) + 5*(i != 2)",
        "1 if 3*x - 0.9 else -1",
        "(1 - 2*x)**4 + (x - 2)**-3 + 1/(x - 2) + x**0",
        "2**-i + 0.9**abs(i - N/2) + (-1)**(3*i + 1) + 0.99**(i**2) + (1 - x)**N",
        "1 if abs(-x)*min(3, max(x, 1/3))**2 - (0.9 if i else 1)/27 <= 0 else 0",
    ]
    documents = {formula: certificate(formula, 10, 1, digits=10) for formula in formulas}
    assert verdicts(documents) == dict.fromkeys(formulas, "Accepted")
