"""No change to the model or the witness of a well, a binomial tail or a folded chain gets a false claim confirmed."""

import copy
import json
import random
from contextlib import suppress
from decimal import MIN_EMIN, Context, Decimal
from fractions import Fraction
from pathlib import Path

import pytest
from finite_oracles import Matrix
from low_precision import exact_sweep

import verify
from verify.checker.finite.chain import LEFT, RIGHT, Chain
from verify.checker.finite.folded import Folded
from verify.checker.finite.well import Well

FROZEN = Path(__file__).parents[1] / "frozen" / "format-1"
WIDE = Context(80, Emin=MIN_EMIN)
NAMES = ["well", "well-rival", "well-exp", "barrier", "barrier-rival", "binomial", "binomial-shift", "folded-odd"]


def sample(name):
    return json.loads((FROZEN / f"equilibrium-{name}.json").read_bytes())


def rejected(document):
    with suppress(verify.Rejected):
        return not verify.check(document)
    return True


def moved(bounds, factor):
    return {**bounds, **{end: str(Decimal(bounds[end]).fma(factor, 0, WIDE)) for end in ("lower", "upper")}}


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("factor", ["1.00000000000000000001", "0.99999999999999999999"])
def test_a_bracket_that_just_misses(name, factor):
    document = sample(name)
    document["claim"] = {"mean_fitness": {"lower": "-9", "upper": "9"}, "frequencies": []}
    document["witness"].pop("fittest", None)
    assert not rejected(document)
    document["witness"]["bracket"] = moved(document["witness"]["bracket"], Decimal(factor))
    assert rejected(document)


@pytest.mark.parametrize("name", ["binomial", "binomial-shift", "folded", "folded-odd"])
def test_a_frequency_or_summary_that_just_misses(name):
    honest = sample(name)
    places = [("frequencies", k) for k in range(len(honest["claim"]["frequencies"]))]
    for path in places + [(key,) for key in honest["claim"] if key != "frequencies"]:
        for factor in ("1.000000000000001", "0.999999999999999"):
            forged = copy.deepcopy(honest)
            holder = forged["claim"] if len(path) == 1 else forged["claim"]["frequencies"]
            holder[path[-1]] = moved(holder[path[-1]], Decimal(factor))
            assert rejected(forged), path


@pytest.mark.parametrize("name", ["well", "well-rival"])
def test_a_spike_of_one_class(name):
    document = sample(name)
    witness, formula = document["witness"], document["model"]["landscape"]["expression"]
    first, last, N = int(witness["window"]["first"]), int(witness["window"]["last"]), int(document["model"]["N"])
    rivals = [int(part["first"]) + 77 for side in ("left", "right") for part in witness[side]["stretches"]]
    for i in (0, first - 1, first, int(witness["twist"]) + 1, last, last + 1, N - 7, N, *rivals):
        for spike in (f"9*(i == {i})", f"9*exp(-(i - {i})**2)"):
            document["model"]["landscape"]["expression"] = f"{formula} + {spike}"
            assert rejected(document), spike


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("barrier", {"landscape": {"type": "periodic", "head": ["1.1"], "period": ["0", "0", "0.9"]}}),
        ("barrier", {"landscape": {"type": "periodic", "head": ["1", *["0", "0", "0.9"] * 9, "9", "0", "0.9"]}}),
        ("barrier", {"mu_back": "0.4300001"}),
        ("barrier-rival", {"landscape": {"type": "periodic", "head": ["1"], "period": ["0", "0", "0.900000001"]}}),
        ("binomial", {"landscape": {"type": "periodic", "head": ["1", "-1"], "period": ["0", "0", "1e-99"]}}),
        ("binomial", {"landscape": {"type": "formula", "expression": "(i == 0) - (i == 1) + (i == 10**11)/10**99"}}),
        ("binomial-shift", {"landscape": {"type": "periodic", "head": ["2"], "period": ["0.34"]}}),
        ("folded-odd", {"landscape": {"type": "formula", "expression": "(i == 0) + 2*(i == N)"}}),
        ("folded-odd", {"landscape": {"type": "formula", "expression": "(i == 0) + (i == N) + 0*(1/(N - i - 99))"}}),
        ("folded-odd", {"mu_back": "0.4"}),
    ],
)
def test_another_model(name, change):
    document = sample(name)
    for key, value in change.items():
        kept = document["model"][key] if isinstance(value, dict) and value["type"] == "periodic" else None
        document["model"][key] = {**kept, **value} if kept else value
    assert rejected(document)


def test_a_well_bounds_no_frequency():
    document = sample("well")
    document["claim"]["frequencies"] = [{"class": document["witness"]["twist"], "lower": "0", "upper": "1e-99"}]
    assert rejected(document)


@pytest.mark.parametrize(
    ("landscape", "r", "value", "pivots"),
    [
        ({"type": "periodic", "head": [], "period": ["0"]}, lambda i: 0, 0, lambda x: x),
        ({"type": "additive"}, lambda i: 1 - Fraction(i, 300), 0.6180339887, lambda x: 1.6180339887 * x),
        ({"type": "periodic", "head": [], "period": ["3/2", "0"]}, lambda i: 1.5 * (i % 2 == 0), 1, lambda x: x / 2),
    ],
)
def test_what_any_polynomial_proves_is_true(landscape, r, value, pivots):
    """Spoiled polynomials on short windows, at few digits, against the exact pivots of the window."""
    draw, matrix, borne = random.Random(1), Matrix.kimura(list(map(r, range(301))), 1), 0
    centre = 150 if landscape["type"] == "periodic" else 82
    for _ in range(150):
        reach, spoil = 2 * draw.randint(4, 25), draw.choice([0, 1e-4, 1e-2])
        first, last, line = centre - reach, centre + reach, [pivots(centre / 300), pivots(reach / 300), 0]
        witness = {"value": f"{value:.6f}", "pivots": [f"{c + draw.uniform(-spoil, spoil):.6f}" for c in line]}
        chain = Chain({"landscape": landscape, "N": "300", "mu": "1", "mu_back": "1"}, draw.choice([4, 5, 12]))
        well = Well(chain, first, last, witness)
        classes = range(first, last + 1)
        block = Matrix(*(column[first : last + 1] for column in (matrix.r, matrix.f, matrix.b)))
        assert block.compare(Fraction(well.floor().lower)) <= 0
        top = (well.rows + Decimal(f"1e-{draw.randint(1, 5)}")).upper
        shares = {side: own * Fraction(draw.randint(95, 190), 100) for side, own in well._share.items()}
        if all(well.bears(top, side, share) for side, share in shares.items()):
            found = exact_sweep(
                matrix, classes, RIGHT, Fraction(top), 1 - Fraction(shares[RIGHT].upper) / matrix.f[last]
            )
            assert found and found[0][-1] >= shares[LEFT].upper
            borne += 1
    assert 5 < borne < 140


@pytest.mark.parametrize(("N", "back"), [(6, Fraction(1, 3)), (7, Fraction(1, 7))])
def test_the_rates_at_a_fold(N, back):
    model = {"landscape": {"type": "formula", "expression": "x*(1 - x)"}, "N": str(N), "mu": "1/3", "mu_back": "1/3"}
    chain = Folded(model, 3)
    (lower, upper), forward = chain.rates(range(4), LEFT), chain.rates(range(4), RIGHT)
    assert back * Fraction(9, 10) < lower[-1] < back < upper[-1] < back * Fraction(11, 10)
    assert forward[0][-1] == forward[1][-1] == 0
