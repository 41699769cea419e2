"""What the checker proves about long sequences with a few digits, it must also prove with forty, and more sharply."""

import json
import random
from contextlib import suppress
from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction
from pathlib import Path

import pytest
from low_precision import no_ambient_rounding, rounded  # noqa: F401

import verify
from verify import checker
from verify.checker.arithmetic import LOWER, UPPER
from verify.checker.asymptotic import band, converge
from verify.checker.asymptotic.sequences import Sequence
from verify.checker.landscapes import read_landscape

FROZEN = Path(__file__).parents[1] / "frozen" / "format-1"
PIVOTS = [Fraction(k, 1000) for k in (980, 980, 980, 1000, 1001)]  # the last two are too high, by a rounding or more


def sample(name):
    return json.loads((FROZEN / f"{name}.json").read_bytes())


def near(draw, bounds, digits):
    """Short ends around these, and now and then one just inside."""
    ends = {}
    for end, outwards, rounding in (("lower", -1, ROUND_FLOOR), ("upper", 1, ROUND_CEILING)):
        factor = 1 + outwards * Fraction(draw.randint(-10, 40), 10 ** draw.choice([digits, digits + 1]))
        ends[end] = str(rounded(Fraction(bounds[end]) * factor, digits, rounding))
    return ends


def is_confirmed(document, digits):
    with suppress(checker.Rejected):
        return checker.confirm({**document, "witness": {**document["witness"], "digits": str(digits)}})
    return False


@pytest.mark.parametrize("name", ["series-mean-fitness", "maximum-principle", "maximum-principle-pieces"])
def test_an_enclosure_of_the_mean_fitness(name):
    draw, document, confirmed = random.Random(1), sample(name), 0
    truth = document["claim"]["mean_fitness"]
    for _ in range(400 if document["kind"] == "series" else 45):
        digits = draw.randint(2, 3) if document["kind"] == "series" else 7
        claimed = near(draw, truth, digits + draw.randint(0, 2))
        if document["kind"] != "series":  # boxes cannot come so close from above
            claimed["upper"] = near(draw, truth, 3)["upper"]
        if is_confirmed({**document, "claim": {"mean_fitness": claimed}}, digits):
            confirmed += 1
            assert Fraction(claimed["lower"]) <= Fraction(truth["upper"]), claimed
            assert Fraction(claimed["upper"]) >= Fraction(truth["lower"]), claimed
    assert confirmed > 3


@pytest.mark.parametrize("name", ["alternating", "constant", "geometric", "periodic", "plateau", "central-peak"])
def test_a_band(name, monkeypatch):
    draw, document, derived, confirmed = random.Random(2), sample(f"converge-{name}"), {}, 0
    monkeypatch.setattr(converge, "contains", lambda _, proved, what, *__: derived.update({what: proved}))
    witness = document["witness"]
    bracket, pivot = witness.get("bracket"), Fraction(witness.get("pivot", 0))
    for _ in range(120):
        digits = draw.randint(3, 4)
        if bracket:
            witness["bracket"] = near(draw, bracket, digits)
            witness["pivot"] = str(rounded(pivot * draw.choice(PIVOTS), digits, ROUND_CEILING))
        if is_confirmed(document, digits):
            confirmed += 1
            coarse = dict(derived)
            assert is_confirmed(document, 40), witness
            assert all(coarse[what][0] <= lower <= upper <= coarse[what][1] for what, (lower, upper) in derived.items())
    assert confirmed > 5


def test_the_lower_end_of_a_band_cannot_pass_the_rate_at_its_first_length():
    """The forward rates before a late peak are weakest there."""
    document = verify.converge("0,0,0,9,0...", "1/2", 12, classes=()).to_json()
    rate = 12 * (verify.certify("0,0,0,9,0...", 12, "1/2").mean_fitness.upper - Fraction(17, 2))
    assert Fraction(document["witness"]["bracket"]["lower"]) > rate * Fraction(9, 10)
    document["witness"]["bracket"]["lower"] = str(rate * Fraction(1001, 1000))
    assert not is_confirmed(document, 40)


def test_the_pivots_of_a_closure_and_of_early_classes_are_rounded_down(monkeypatch):
    document, ends, pivots = verify.converge("1/3,1/7,1,0...", "1/3", 100).to_json(), [], band.pivots
    witness = {**document["witness"], "digits": "9", "pivot": "0.7000000001", "bracket": {"lower": "0.1", "upper": "9"}}
    monkeypatch.setattr(band, "pivots", lambda *arguments: ends.append(arguments[-1]) or pivots(*arguments))
    built = band.Band(read_landscape(document["model"]["landscape"]), Fraction(1, 3), 100, witness)
    built.frequencies()
    assert ends == [LOWER, UPPER, LOWER]  # the second is the test from below
    assert built.right[-1] <= Fraction(witness["pivot"])


def sequence(expression, digits):
    return Sequence(read_landscape({"type": "formula", "expression": expression}), "9", digits)


def test_a_blurred_class_does_not_hide_a_fitter_one():
    with pytest.raises(checker.Rejected, match="not told apart"):
        sequence("sqrt(2)*sqrt(2)/6 if i == 0 else (0.33334 if i == 1 else 0)", 5)


def test_the_deficits_before_a_peak_are_rounded_up():
    deficit = sequence("2/3 if i == 0 else (1/7 if i == 1 else (i == 2))", 2).deficits()[1]
    assert Fraction(11, 21) <= deficit < Fraction(3, 5)
