"""The checker's kinds `series`, `limit` and `converge`, on the frozen samples."""

import copy
import json
from contextlib import suppress
from fractions import Fraction as F
from pathlib import Path

import jsonschema
import pytest
from hypothesis import given
from hypothesis import strategies as st
from referencing import Registry, Resource

import verify
from verify import checker
from verify.checker.asymptotic.band import Band
from verify.checker.landscapes import read_landscape
from verify.checker.reading import NUMBER
from verify.model.landscape import Landscape
from verify.numerics.exact import text

FROZEN = Path(__file__).parents[1] / "frozen" / "format-1"
SAMPLES = {
    path.stem: json.loads(path.read_text())
    for kind in ("series", "limit", "converge")
    for path in sorted(FROZEN.glob(f"{kind}-*.json"))
}
samples = pytest.mark.parametrize("name", SAMPLES)


def walk(value, path=()):
    yield path, value
    parts = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, part in parts:
        yield from walk(part, (*path, key))


def changed(document, path, value):
    result = parent = copy.deepcopy(document)
    for key in path[:-1]:
        parent = parent[key]
    parent[path[-1]] = value
    return result


def is_confirmed(document):
    with suppress(verify.Rejected):
        return bool(checker.confirm(document))
    return False


@samples
def test_frozen_samples_are_confirmed_and_match_their_schema(name):
    assert is_confirmed(SAMPLES[name])
    folder = Path(verify.__file__).parent / "certificate" / "schema"
    schemas = {path.name: json.loads(path.read_text()) for path in folder.glob("*.json")}
    registry = Registry().with_resources((file, Resource.from_contents(schema)) for file, schema in schemas.items())
    validator = jsonschema.Draft202012Validator(schemas[f"{SAMPLES[name]['kind']}.json"], registry=registry)
    validator.validate(SAMPLES[name])
    assert not validator.is_valid(changed(SAMPLES[name], ("claim", "remark"), "1"))


@samples
def test_every_falsified_claim_is_rejected(name):
    document, falsified = SAMPLES[name], []
    for path, value in walk(document["claim"], ("claim",)):
        if isinstance(value, dict) and "lower" in value:
            lower, upper = F(value["lower"]), F(value["upper"])
            step = (upper - lower) / 100 or F(1, 10**60)
            for ends in ((upper + step, upper + 2 * step), (lower - 2 * step, lower - step), (upper + step, lower)):
                falsified.append(changed(document, path, {**value, "lower": text(ends[0]), "upper": text(ends[1])}))
        elif isinstance(value, str) and path[-1] not in ("lower", "upper", "class"):
            words = {"localised", "critical", "delocalised", "hold", "fail", "unsettled", "inapplicable"} - {value}
            others = [text(F(value) + step) for step in (1, F(1, 10**60))] if NUMBER.fullmatch(value) else words
            falsified += [changed(document, path, other) for other in others]
    assert falsified and not any(map(is_confirmed, falsified))


@pytest.mark.parametrize("name", [name for name in SAMPLES if name.startswith("converge")])
def test_a_band_cannot_be_narrowed_or_started_earlier(name):
    document = SAMPLES[name]
    assert not is_confirmed(changed(document, ("model", "from_N"), text(int(document["model"]["from_N"]) - 1)))
    for path, value in walk(document["claim"], ("claim",)):
        if isinstance(value, dict) and "lower" in value and path[-1] != "limit":
            lower, upper = F(value["lower"]), F(value["upper"])
            for end, moved in (("lower", lower + (upper - lower) / 1000), ("upper", upper - (upper - lower) / 1000)):
                forged = changed(document, (*path, end), text(moved))
                if path[-1] in ("rate", "root_rate") and "bracket" in document["witness"]:
                    forged["witness"]["bracket"][end] = text(moved)
                assert not is_confirmed(forged), (path, end)


@samples
def test_another_model_is_rejected(name):
    document = SAMPLES[name]
    for field in {"mu", "u", "N"} & document["model"].keys():
        forged = changed(document, ("model", field), text(F(document["model"][field]) * 2))
        assert is_confirmed(forged) == (name == "limit-geometric-delocalised")  # whose claim holds for every mu > 1
    if "landscape" in document["model"]:
        for other in ({"type": "periodic", "head": ["9"], "period": ["0"]}, {"type": "formula", "expression": "x"}):
            assert not is_confirmed(changed(document, ("model", "landscape"), other))


@samples
def test_malformed_fields_are_rejected(name):
    document = SAMPLES[name]
    for path, value in list(walk(document))[3:]:
        broken = [None, 1, "x", "NaN", [[]], {"a": "1"}]
        if isinstance(value, dict):
            optional = {"generating_function", "terms"} if path == ("claim",) else set()
            broken += [{**value, "remark": "1"}]
            broken += [{k: v for k, v in value.items() if k != key} for key in value.keys() - optional]
        assert not any(is_confirmed(changed(document, path, other)) for other in broken), path


@samples
def test_extreme_numbers_give_a_verdict(name):
    """Anything but `Rejected` or a confirmation escapes from `is_confirmed` and fails the test."""
    document = SAMPLES[name]
    paths = [path for path, value in walk(document) if isinstance(value, str) and NUMBER.fullmatch(value)]
    extremes = ("0", "-1", "1e15", "1e-5000", "1e999999999999", "-1e-999999999999")
    verdicts = [is_confirmed(changed(document, path, value)) for path in paths for value in extremes]
    assert not all(verdicts)


@given(
    st.sampled_from([name for name in SAMPLES if "bracket" in SAMPLES[name]["witness"]]),
    st.integers(2, 12),
    st.integers(0, 6),
    st.lists(st.sampled_from([F(1, 4), F(9, 10), 1, 1, F(11, 10), 3]), min_size=4, max_size=4),
)
def test_what_the_checker_derives_from_any_witness_is_true(name, digits, periods, factors):
    model, witness = SAMPLES[name]["model"], SAMPLES[name]["witness"]
    N0, q = int(model["from_N"]), len(model["landscape"].get("period", [0]))
    spoiled = {
        **witness,
        "digits": text(digits),
        "window": text(int(witness["start"]) + q * periods),
        "margin": text(F(witness["margin"]) * min(factors[0], F(11, 10))),
        "pivot": text(F(witness["pivot"]) * min(factors[1], F(11, 10))),
        "bracket": {
            "lower": text(F(witness["bracket"]["lower"]) * F(9, 10) / factors[2]),
            "upper": text(F(witness["bracket"]["upper"]) * F(11, 10) * factors[3]),
        },
    }
    with suppress(verify.Rejected, ArithmeticError):
        band = Band(read_landscape(model["landscape"]), F(model["mu"]), N0, spoiled)
        law = band.frequencies()[:N0]
        for N in (N0, 10**12):
            found = verify.certify(Landscape.from_json(model["landscape"]), N, model["mu"], classes=range(len(law)))
            scaled = N * (found.mean_fitness.lower - band.limit) ** band.root
            assert F(band.bracket.lower) ** band.root <= scaled <= F(band.bracket.upper) ** band.root
            assert all(p.lower <= found.frequencies[i].lower <= p.upper for i, p in enumerate(law))


@samples
def test_the_checker_says_when_every_class_empties(name):
    empties = "the frequency of every fixed class tends to 0" in checker.confirm(SAMPLES[name])
    claim = SAMPLES[name]["claim"]
    assert empties == (name == "limit-additive" or claim.get("paper_formulas") in ("fail", "inapplicable"))


def ends(lower, upper):
    return {"lower": lower, "upper": upper}


@pytest.mark.parametrize(
    ("name", "changes", "reason"),
    [
        ("converge-constant", {"witness.pivot": "10"}, "closure fails"),
        ("converge-constant", {"witness.margin": "2.6"}, "closure fails"),
        ("converge-constant", {"witness.margin": "-1"}, "margin must be positive"),
        ("converge-constant", {"witness.start": "2"}, "closure's start"),
        ("converge-constant", {"witness.bracket": ends("-1", "1")}, "bracket must be positive"),
        ("converge-constant", {"model.from_N": "1"}, "below from_N"),
        ("converge-periodic", {"witness.window": "100"}, "whole periods"),
        # This closure would do for the coupling mu/2 of the limit, but not for that at N = 5.
        (
            "converge-plateau",
            {"model.mu": "0.9", "model.from_N": "5", "witness.margin": "0.001", "witness.pivot": "0.5"},
            "closure fails",
        ),
        (
            "converge-geometric",
            {"witness.window": "60", "claim.frequencies": [{"class": "51", **ends("0", "1")}]},
            "frequency's class",
        ),
        ("limit-recurring", {"model.landscape.period": ["0"] * 50_001}, "period is longer"),
        ("limit-geometric", {"witness.terms": "1"}, "before its terms fall"),
        # 1/2 is what the first two terms of the series give without its tail.
        (
            "limit-geometric",
            {"witness.terms": "2", "claim.frequencies": [{"class": "0", **ends("0.499", "0.501")}]},
            "lower bound",
        ),
        # The eigenvalue of the three central classes alone.
        ("series-mean-fitness", {"witness.depth": "1", "claim.mean_fitness": ends("0.6123", "0.6125")}, "upper bound"),
        ("series-matrices", {"claim.C": [["0"] * 4] * 4}, "C is wrong"),
    ],
)
def test_each_hypothesis_is_checked(name, changes, reason):
    document = SAMPLES[name]
    for path, value in changes.items():
        document = changed(document, path.split("."), value)
    with pytest.raises(verify.Rejected, match=reason):
        checker.confirm(document)
