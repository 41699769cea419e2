"""No falsified certificate of the kinds `genotypes` and `eigen` is accepted."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from verify import checker
from verify.checker import Rejected
from verify.numerics.exact import text

FROZEN = Path(__file__).parents[1] / "frozen" / "format-1"
NAMES = sorted(path.stem for kind in ("genotypes", "eigen") for path in FROZEN.glob(f"{kind}*.json"))


def sample(name):
    return json.loads((FROZEN / f"{name}.json").read_text(encoding="utf-8"))


def intervals(claim):
    values = (part for value in claim.values() for part in (value if isinstance(value, list) else [value]))
    return [value for value in values if isinstance(value, dict)]


def changed(name, changes):
    """Each key is a path such as `witness.vector.1`, and None deletes."""
    document = sample(name)
    for path, value in changes.items():
        *parents, last = (int(step) if step.isdigit() else step for step in path.split("."))
        place = document
        for step in parents:
            place = place[step]
        if value is None:
            del place[last]
        else:
            place[last] = value
    return document


@pytest.mark.parametrize("name", NAMES)
def test_each_claim_is_stated_and_is_rejected_once_it_misses(name):
    document = sample(name)
    statements = checker.confirm(document)
    assert len(statements) == 1 + len(intervals(document["claim"])) + ("fittest" in document["claim"])
    for interval in intervals(document["claim"]):
        original, lower, upper = dict(interval), Fraction(interval["lower"]), Fraction(interval["upper"])
        hair = Fraction(1, 10**400)
        for ends in ((lower - 1, lower - hair), (upper + hair, upper + 1)):
            interval["lower"], interval["upper"] = map(text, ends)
            with pytest.raises(Rejected, match="does not prove"):
                checker.confirm(document)
        interval.update(original)


def test_the_first_statement_names_the_model():
    assert checker.confirm(sample("genotypes"))[0] == (
        "At the one equilibrium with the greatest mean fitness of "
        "the Crow-Kimura model on 4 genotypes with the unscaled fitness m = N·r "
        "(00: 1, 01: 0.9, 10: 0.1, 11: 0.5) and any other lethal, with N = 2, the letters (01, 01) and mu = 0.1:"
    )
    assert checker.confirm(sample("eigen-one-way"))[0] == (
        "At the one equilibrium with the greatest mean fitness of "
        "Eigen's model on the listed landscape (1, 0.5, 2, 1, 1), with N = 4 and a site's "
        "error probabilities mu = 0.1 and mu_back = 0:"
    )


WIDE = {"lower": "-9", "upper": "9"}
OF_THE_TIE = {
    "claim.genotypes": [{"genotype": "1111", "lower": "0", "upper": "0"}],
    "witness.vector": ["1", "1", "1"],
    "witness.slack": ["0", "100", "0"],
}


@pytest.mark.parametrize(
    ("name", "changes", "reason"),
    [
        ("genotypes", {"model.mu": "0.1000001"}, "does not prove"),
        ("genotypes", {"model.mu": "-0.1"}, "must not be negative"),
        ("genotypes", {"model.unscaled": False}, "slack|coarse|does not prove"),
        ("genotypes", {"model.unscaled": 1}, "true or false"),
        ("genotypes", {"model.dynamics": "eigen"}, "slack|coarse|does not prove"),
        ("genotypes", {"model.dynamics": "moran"}, "not one of"),
        ("genotypes", {"model.fitness.3": "0.5000001"}, "does not prove"),
        ("genotypes", {"model.fitness.3": "-inf"}, "a fitness must be"),
        ("genotypes", {"model.fitness.3": None}, "the fitness must be a list"),
        ("genotypes", {"model.letters.1": "012"}, "slack|coarse|does not prove"),
        ("genotypes", {"model.letters.1": "10"}, "ascending"),
        ("genotypes", {"model.letters.1": "001"}, "ascending"),
        ("genotypes", {"model.letters.1": "\x1b01"}, "printable"),
        ("genotypes", {"model.letters.1": ["0", "1"]}, "printable"),
        ("genotypes", {"model.N": "3"}, "letters must be a list"),
        ("genotypes", {"model.genotypes": ["00", "10", "01", "11"]}, "must ascend"),
        ("genotypes", {"model.genotypes.2": "01"}, "must ascend"),
        ("genotypes", {"model.genotypes.3": "12"}, "a letter that its site"),
        ("genotypes", {"model.genotypes": ["0", "001", "10", "11"]}, "N letters"),
        ("genotypes", {"model.genotypes.3": ["1", "1"]}, "N letters"),
        ("genotypes", {"model.mu_back": "0.1"}, "unknown field"),
        ("genotypes", {"claim.fittest": "01"}, "not a fittest"),
        ("genotypes", {"claim.fittest": ["00"]}, "not listed"),
        ("genotypes", {"claim.fittest": None}, "from which the distances count"),
        ("genotypes", {"claim.spectral_gap": WIDE}, "unknown field"),
        ("genotypes", {"claim.frequencies.1": {"class": "0", **WIDE}}, "listed twice"),
        ("genotypes", {"claim.frequencies.1.class": "-1"}, "whole number"),
        ("genotypes", {"claim.genotypes.1": {"genotype": "00", **WIDE}}, "claimed twice"),
        ("genotypes", {"claim.genotypes.1.genotype": "02"}, "a letter that its site"),
        ("genotypes", {"witness.vector.2": "0"}, "must be positive"),
        ("genotypes", {"witness.vector.2": "1/9"}, "must be decimals"),
        ("genotypes", {"witness.vector.2": "NaN"}, "must be a decimal"),
        ("genotypes", {"witness.vector.2": "0.1"}, "coarse|slack"),
        ("genotypes", {"witness.vector.2": None}, "must be a list"),
        ("genotypes", {"witness.slack": None}, "lacks the field"),
        ("genotypes", {"witness.slack": ["0"] * 4}, "unique"),
        ("genotypes", {"witness.slack.0": "-1e9"}, "must not be negative"),
        ("genotypes", {"witness.absent": ["2"]}, "not shown to be empty"),
        ("genotypes", {"witness.absent": ["0", "1", "2", "3"]}, "must be a list"),
        ("genotypes", {"witness.absent": ["-1"]}, "whole number"),
        ("genotypes", {"witness.digits": "5"}, "slack|does not prove"),
        ("genotypes-split", {"witness.absent": []}, "slack|coarse"),
        ("genotypes-split", {"model.fitness.3": "1.1", "claim.mean_fitness": WIDE}, "not shown to be empty"),
        ("genotypes-split", {"claim.frequencies": []}, "total frequency"),
        ("genotypes-tie", {**OF_THE_TIE, "witness.absent": ["2"]}, "not shown to be empty"),
        ("genotypes-tie", {**OF_THE_TIE, "witness.absent": []}, "unique"),
        ("genotypes-eigen", {"model.fitness.2": "-1e-99"}, "negative"),
        ("genotypes-eigen", {"model.mu": "1.05"}, "from 0 to 1"),
        ("genotypes-eigen", {"model.fitness": ["0"] * 4}, "offspring"),
        ("eigen", {"model.mu_back": "0.03"}, "slack|coarse|does not prove"),
        ("eigen", {"model.mu_back": "-0.01"}, "from 0 to 1"),
        ("eigen", {"model.N": "1001"}, "whole number"),
        ("eigen", {"model.landscape.expression": "sqrt(2)**2 - 2"}, "negative"),
        ("eigen", {"claim.fittest": "0"}, "unknown field"),
        ("eigen-one-way", {"model.mu_back": "1e-99"}, "not shown to be empty"),
        ("eigen-one-way", {"model.N": "3"}, r"N \+ 1 values"),
    ],
)
def test_a_changed_certificate(name, changes, reason):
    with pytest.raises(Rejected, match=reason):
        checker.confirm(changed(name, changes))


@pytest.mark.parametrize("rival", ["1." + "0" * 60 + "1", f"{10**60 + 1}/{10**60}"])
def test_the_fittest_is_decided_exactly(rival):
    claim = {"mean_fitness": WIDE, "frequencies": [], "fittest": "00"}
    changes = {"claim": claim, "witness.slack": None, "model.fitness.1": rival}
    assert checker.confirm(changed("genotypes", {**changes, "claim": {**claim, "fittest": "01"}}))
    with pytest.raises(Rejected, match="not a fittest"):
        checker.confirm(changed("genotypes", changes))


def test_work_is_charged_before_it_is_done():
    document = changed("eigen", {"model.N": "1000", "model.landscape": {"type": "central-peak"}})
    document["witness"].update(digits="5000", vector=["1"] * 1001)
    rows = [f"{i:040b}" for i in range(8000)]
    table = changed("genotypes-eigen", {"model.N": "40", "model.letters": ["01"] * 40, "model.genotypes": rows})
    table["model"]["fitness"] = ["1"] * len(rows)
    for costly in (document, table):
        with pytest.raises(Rejected, match="more work"):
            checker.confirm(costly)
