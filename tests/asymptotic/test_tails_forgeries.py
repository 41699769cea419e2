"""The checker on formulas in i and on unequal rates: the frozen samples, forged, spoiled and at a few digits."""

import json
import random
from contextlib import suppress
from decimal import Context, localcontext
from fractions import Fraction as F
from pathlib import Path

import jsonschema
import pytest
from asymptotic.test_checker_kinds import FROZEN, changed, is_confirmed, walk
from finite_oracles import Matrix
from low_precision import no_ambient_rounding  # noqa: F401
from referencing import Registry, Resource

import verify
from verify.checker.asymptotic import limit
from verify.checker.asymptotic.band import Band
from verify.checker.landscapes import read_landscape
from verify.checker.reading import NUMBER
from verify.numerics.exact import text

SAMPLES = {path.stem[6:]: json.loads(path.read_text()) for path in sorted(FROZEN.glob("tails-*.json"))}
samples = pytest.mark.parametrize("name", SAMPLES)
WORDS = {"localised", "critical", "delocalised", "hold", "fail", "unsettled", "inapplicable", "proved", "refuted"}
FITNESS = {
    "converge-formula": lambda j: F(1, 1 + j),
    "converge-unequal": lambda j: {0: -9, 1: 1, 2: -9}.get(j, 0),
    "converge-unequal-plateau": lambda j: int(j < 2),
}


def with_formula(name, expression):
    return changed(SAMPLES[name], ("model", "landscape", "expression"), expression)


def test_the_samples_are_confirmed_and_match_their_schemas():
    schemas = {path.name: json.loads(path.read_text()) for path in Path(verify.__file__).parent.rglob("schema/*.json")}
    registry = Registry().with_resources((file, Resource.from_contents(schema)) for file, schema in schemas.items())
    for document in SAMPLES.values():
        assert is_confirmed(document)
        jsonschema.Draft202012Validator(schemas[f"{document['kind']}.json"], registry=registry).validate(document)


@samples
def test_every_falsified_claim_is_rejected(name):
    document = SAMPLES[name]
    for path, value in walk(document["claim"], ("claim",)):
        others = []
        if isinstance(value, dict) and "lower" in value:
            lower, upper = F(value["lower"]), F(value["upper"])
            step = (upper - lower) / 100 or F(1, 10**60)
            beside = (upper + step, upper + 2 * step), (lower - 2 * step, lower - step)
            others = [{**value, "lower": text(a), "upper": text(b)} for a, b in beside]
        elif path[-1] in ("peak", "exponent", "order", "predicted"):
            others = [text(F(value) + F(1, 2)), text(F(value) + 1)]
        elif path[-1] == "constant":
            others = [text(F(value) * F(99, 100))]
        elif path[-1] in ("phase", "paper_formulas", "verdict"):
            others = WORDS - {value}
        assert not any(is_confirmed(changed(document, path, other)) for other in others), path


@samples
def test_missing_fields_and_extreme_numbers_give_a_verdict(name):
    document = SAMPLES[name]
    for path, value in list(walk(document))[3:]:
        if isinstance(value, dict) and "lower" not in value and "ladder" not in path:
            for key in value.keys() - {"generating_function", "separator"}:
                still = is_confirmed(changed(document, path, {k: v for k, v in value.items() if k != key}))
                assert not still or (key == "mu_back" and name in ("limit-unequal-constant", "limit-formula-rising"))
        elif isinstance(value, str) and NUMBER.fullmatch(value) and path[0] == "witness" and len(path) < 4:
            for extreme in ("0", "-1", "1e15", "1e999999999999", None):
                is_confirmed(changed(document, path, extreme))


@pytest.mark.parametrize("name", ["limit-formula", "converge-formula"])
@pytest.mark.parametrize(
    "addition",
    [
        "(2 if i == 1e30 else 0)",
        "2*exp(-(i - 1e9)**2)",
        "i/1e90",
        "(2 if i == 7 else 0)",
        "0*x",
        "1e-90/(i - 1e9)",
        "i/N",
    ],
)
def test_a_spike_or_a_drift_in_the_formula_is_noticed(name, addition):
    assert is_confirmed(with_formula(name, "1/(1 + i) + 0"))
    assert not is_confirmed(with_formula(name, f"1/(1 + i) + {addition}"))


def test_a_near_tie_is_no_tie():
    assert not is_confirmed(with_formula("limit-formula-irrational", "exp(-(i - 3/2 + 1e-80)**2)"))


def test_a_threshold_at_which_the_series_converges_is_not_said_to_empty_the_classes():
    assert is_confirmed(with_formula("limit-formula-critical", "1 if i == 0 else -1/i"))
    assert not is_confirmed(with_formula("limit-formula-critical", "1 if i == 0 else -1.01/i"))


def test_an_early_start_hides_no_peak():
    """From class 4 on the tail is not yet below the head, so no peak is known, though the phase is."""
    wide = {"lower": "0", "upper": "1e9"}
    forged = changed(with_formula("limit-formula", "1/(1 + (i - 1)**2/100)"), ("witness", "start"), "40")
    forged["claim"] |= {
        "mean_fitness": wide,
        "threshold": wide,
        "paper_threshold": wide,
        "frequencies": [],
        "peak": "1",
    }
    assert is_confirmed(forged)
    del forged["claim"]["peak"]
    with pytest.raises(verify.Rejected, match="no class is shown to be above the whole tail"):
        verify.check(changed(forged, ("witness", "start"), "4"))


def test_a_peak_inside_the_tail_counts():
    """The greatest fitness is 1.2, at class 10, so the threshold is not 0."""
    assert is_confirmed(changed(with_formula("limit-formula-rising", "1 - 20/(i + 1)**2"), ("witness", "start"), "4"))
    forged = with_formula("limit-formula-rising", "0 if i == 0 else 1 + 4/i - 20/(i*i)")
    assert not is_confirmed(changed(forged, ("witness", "start"), "4"))


def test_a_blurred_threshold_gives_no_phase():
    wide = {"lower": "0", "upper": "9"}
    forged = with_formula("limit-formula-critical", "exp(1e-90)/(1 + i)")
    forged["claim"] |= {"phase": "delocalised", "mean_fitness": wide, "threshold": wide, "paper_threshold": wide}
    with pytest.raises(verify.Rejected, match="not told apart from the threshold"):
        verify.check(changed(changed(forged, ("model", "mu"), text(1 + F(1, 10**91))), ("witness", "digits"), "30"))


def test_the_polygon_must_cover_the_whole_arc():
    document = SAMPLES["limit-unequal-background"]
    where, cuts = ("witness", "background", "cuts"), document["witness"]["background"]["cuts"]
    for other in ([], cuts[::-1], cuts[:1], cuts[-1:], [*cuts, "2"], ["-1", *cuts]):
        assert not is_confirmed(changed(document, where, other))
    for end, step in (("lower", F(1, 10**6)), ("upper", -F(1, 10**6))):
        moved = text(F(document["witness"]["background"][end]) + step)
        wide = changed(document, ("claim", "mean_fitness"), {"lower": "0", "upper": "1"})
        assert is_confirmed(wide) and not is_confirmed(changed(wide, ("witness", "background", end), moved))


def test_equal_rates_lend_nothing_to_unequal_ones():
    for name in (
        "limit-periodic",
        "limit-delocalised",
        "limit-central-peak",
        "converge-constant",
        "converge-central-peak",
    ):
        document = json.loads((FROZEN / f"{name}.json").read_text())
        for mu_back in (document["model"]["mu"], "1/1000", "0", "-1"):
            assert not is_confirmed(changed(document, ("model", "mu_back"), mu_back)), (name, mu_back)


@pytest.mark.parametrize("name", ["formula", "formula-irrational", "unequal-central-peak", "unequal-additive"])
def test_what_a_few_digits_derive_holds_the_limit(name, monkeypatch):
    document, derived = SAMPLES[f"limit-{name}"], []
    monkeypatch.setattr(limit, "contains", lambda claimed, proved, *_: derived.append((claimed, proved)))
    loose = {field: {"lower": "0", "upper": "9"} for field in ("mean_fitness", "threshold", "paper_threshold")}
    claim = {field: loose.get(field, value) for field, value in document["claim"].items()}
    for digits in range(1, 7):
        for start in [{"start": str(n)} for n in (4, 5, 9, 20)] if "start" in document["witness"] else [{}]:
            is_confirmed({**document, "claim": claim, "witness": {"digits": str(digits), **start}})
    assert len(derived) >= 6
    for truth, (lower, upper) in derived:
        assert lower <= F(truth["upper"]) and F(truth["lower"]) <= upper


@pytest.mark.parametrize("name", FITNESS)
def test_what_any_witness_derives_for_a_band_is_true(name):
    draw, model, confirmed = random.Random(3), SAMPLES[name]["model"], 0
    mu, mu_back, N0 = F(model["mu"]), F(model.get("mu_back", model["mu"])), 36
    with localcontext(Context()):
        true = {N: Matrix.kimura(list(map(FITNESS[name], range(N + 1))), mu, mu_back).equilibrium for N in (N0, 49)}
    bracket = [F(end) for end in SAMPLES[name]["witness"]["bracket"].values()]
    for _ in range(100):
        start = draw.randint(3, 6)
        lower, upper = (
            end + side * F(draw.randint(-5, 40), 200) * abs(end) for end, side in zip(bracket, (-1, 1), strict=True)
        )
        witness = {
            "digits": str(draw.randint(2, 8)),
            "start": str(start),
            "window": str(start + draw.choice([0, 1, 9, 45])),
        }
        witness["bracket"] = {"lower": text(lower), "upper": text(upper)}
        with suppress(verify.Rejected, ArithmeticError):
            band = Band(read_landscape(model["landscape"]), mu, N0, witness, mu_back)
            law, confirmed = band.frequencies(), confirmed + 1
            for N, (value, p) in true.items():
                assert lower <= (value - band.limit) * (N if band.root == 1 else int(N**0.5)) <= upper
                assert all(q.lower <= frequency <= q.upper for q, frequency in zip(law, p, strict=False))
    assert 5 < confirmed < 100
