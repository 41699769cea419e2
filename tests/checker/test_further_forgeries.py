"""No false gap, ancestor, bulk or claim on a reducible chain is accepted, at any precision."""

import copy
import json
import random
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import accumulate
from operator import mul

import pytest
from dense_oracle import NOISE, Dense
from finite_oracles import fraction

import verify
from verify import checker
from verify.checker import columns
from verify.checker.arithmetic import Arithmetic
from verify.checker.finite import equilibrium
from verify.checker.finite.chain import LEFT, RIGHT, Chain
from verify.checker.finite.closures import close
from verify.checker.finite.closures.outside import Outside
from verify.checker.finite.gap import Cut

EVERYTHING = {"gap": True, "ancestors": True, "summaries": True}
REQUESTS = [
    ("1,-1/3,2,0.5", {"mu": "2/3", "mu_back": "1/5", "classes": "bulk", **EVERYTHING}),
    ("1,0.9,-inf,1.01,0", {"mu": "1/3", **EVERYTHING}),
    ("0,1/7,-1,-2", {"mu": "0.3", "mu_back": 0, **EVERYTHING}),
    ("0,0,2,0", {"forward": [1, 0, "1/3", 0], "backward": [0, 2, "0.7", 0], **EVERYTHING}),
    ("1,2,0...", {"N": 30, "mu": "1/20", "classes": "0:2", "ancestors": True}),
    ("1,1/2,-inf...", {"N": 30, "mu": "1/2", "classes": "0:2", "ancestors": True}),
]


@cache
def genuine(index):
    return verify.certify(REQUESTS[index][0], digits=4, **REQUESTS[index][1]).dumps()


def leaves(value):
    for key, part in value.items() if isinstance(value, dict) else enumerate(value):
        yield from leaves(part) if isinstance(part, dict | list) else [(value, key)]


def is_confirmed(document):
    try:
        return bool(checker.confirm(document))
    except checker.Rejected:
        return False


@pytest.mark.parametrize("index", range(len(REQUESTS)))
def test_each_claim_moved_off_its_value_is_rejected(index):
    document = json.loads(genuine(index))
    assert is_confirmed(document)
    for bounds, value in Dense.of(document["model"]).values(document["claim"]):
        kept, hair = dict(bounds), abs(value) / 10**40 + 2 * NOISE
        for ends in (value + hair, value + 1), (value - 1, value - hair):
            bounds.update(lower=str(ends[0]), upper=str(ends[1]))
            assert not is_confirmed(document)
        bounds.update(kept)


@pytest.mark.parametrize("index", range(len(REQUESTS)))
def test_whatever_a_spoiled_witness_proves_is_true(index, monkeypatch):
    """Each claim is replaced by the very bounds that the checker finds, so nothing hides in its slack."""

    def adopt(claimed, proved, *_):
        claimed.update(lower=str(proved[0]), upper=str(proved[1]))

    monkeypatch.setattr(equilibrium, "contains", adopt)
    draw, confirmed = random.Random(index), 0
    for _ in range(150):
        document = json.loads(genuine(index))
        witness = document["witness"]
        for part in filter(None, [witness, witness.get("gap")]):
            part["digits"] = str(digits := draw.randint(3, 6))
            for end, sign in ("lower", -1), ("upper", 1):
                part["bracket"][end] = str(
                    fraction(part["bracket"][end]) + Fraction(sign * draw.randint(-1, 30), 10**digits)
                )
        witness["floor"] = str(fraction(witness["bracket"]["lower"]) - Fraction(draw.randint(-1, 9), 100))
        if document["model"]["N"] == "30":
            witness["window"]["last"], witness["right"] = str(draw.randint(2, 5)), {"closure": "level"}
        document["claim"].get("mutation_load", {})["upper"] = "9"
        if draw.random() < 0.5:
            holder, key = draw.choice(list(leaves(witness)))
            holder[key] = draw.choice(["0", "1", "2", "3", "-1", "1/100", "one-way", "level", "sweep"])
        if is_confirmed(document):
            confirmed += 1
            assert Dense.of(document["model"]).admits(document["claim"])
    assert confirmed > 20


def test_a_tie_admits_no_frequency():
    document = verify.certify("1,-inf,1", mu=1, classes=()).to_json()
    for twist in "0", "1", "2":
        forged = copy.deepcopy(document)
        forged["claim"]["frequencies"] = [{"class": "0", "lower": "0", "upper": "1"}]
        forged["witness"]["twist"] = twist
        assert not is_confirmed(forged)
    assert "any equilibrium" in checker.confirm(document)[0]


def test_the_second_eigenvalue_is_not_the_third():
    document = verify.certify("0,0,0", mu=1, gap=True).to_json()  # the eigenvalues are 0, -1 and -2
    document["claim"]["spectral_gap"] = {"lower": "1.9", "upper": "2.1"}
    for payer, neighbour in "01", "10", "12", "21":
        for toll in "1e-9", "1/2", "1", "3/2", "1e9", "0", "-1", "-1/2":
            cut = {"class": payer, "neighbour": neighbour, "toll": toll, "twists": ["0", "2"]}
            document["witness"]["gap"].update(cut, bracket={"lower": "-2.05", "upper": "-1.95"})
            assert not is_confirmed(document)


@pytest.mark.parametrize("seed", range(3))
def test_the_one_way_closure_against_exact_fractions(seed):
    draw, held = random.Random(seed), 0
    for _ in range(300):
        N, mu = draw.randint(2, 30), Fraction(draw.randint(0, 30), 17)
        rates = draw.choice([(mu, 0), (0, mu), (mu, 0), (mu, Fraction(1, 9))])
        model = {
            "landscape": {"type": "formula", "expression": "1 - 3*x*x/7"},
            "N": str(N),
            "mu": str(rates[0]),
            "mu_back": str(rates[1]),
        }
        side, edge = draw.choice([LEFT, RIGHT]), draw.randint(1, N - 1)
        classes = range(edge + 1, N + 1) if side == RIGHT else range(edge)
        top = max(
            1 - Fraction(3 * i * i, 7 * N * N) - (rates[0] * (N - i) + rates[1] * i) / Fraction(N) for i in classes
        )
        value = Decimal(round(top * 100) + draw.randint(-1, 3)).scaleb(-2)
        try:
            closure = close(
                Outside(Chain(model, draw.randint(2, 3)), side, classes[0], classes[-1], value), {"closure": "one-way"}
            )
        except checker.Rejected:
            continue
        held += 1
        assert value > top and 0 in rates and closure.loss.bounds == (1, 1)
        assert (closure.weight is not None) == (rates[side == LEFT] == 0)
    assert held > 50


def test_columns_and_tolls_at_two_digits():
    draw, arithmetic = random.Random(1), Arithmetic(2)

    def holds(column, values):
        return all(low <= value <= high for low, high, value in zip(*column, values, strict=True))

    for _ in range(300):
        a, b = ([Fraction(draw.randint(1, 99), 7) for _ in range(2)] for _ in range(2))
        one, other = (columns.column(list(map(arithmetic.enclose, values))) for values in (a, b))
        ratios = accumulate((x / y for x, y in zip(a, b, strict=True)), mul, initial=1)
        assert holds(columns.running_ratios(one, other, arithmetic), ratios)
        assert holds(columns.products(one, other, arithmetic), map(mul, a, b))
        assert holds(columns.scaled(one, arithmetic.enclose(b[0]), arithmetic), [x * b[0] for x in a])
        assert holds(columns.column([columns.total(one, arithmetic)]), [sum(a)])
        model = {
            "landscape": {"type": "list", "values": list(map(str, a))},
            "N": "1",
            "mu": str(b[0]),
            "mu_back": "1/3",
        }
        cut = Cut(model, 2, {"class": "0", "neighbour": "1", "toll": str(b[1])})
        assert holds(cut.fitness(range(2)), [a[0] - b[1], a[1] - b[0] / 3 / b[1]])


@pytest.mark.parametrize(
    "name", ["limit-periodic", "converge-periodic", "conjecture-refuted", "conjecture-outside", "maximum-principle"]
)
@pytest.mark.parametrize(
    "change", [{"landscape": {"type": "lethal", "head": ["1", "-inf"], "period": ["0"]}}, {"mu": "0"}]
)
def test_the_limits_take_no_reducible_chain(name, change, request):
    document = checker.read(request.config.rootpath / "tests" / "frozen" / "format-1" / f"{name}.json")
    document["model"].update(change)
    assert not is_confirmed(document)


def test_a_long_number_in_a_period_is_read_once(monkeypatch):
    read, texts = Arithmetic.read, []
    monkeypatch.setattr(Arithmetic, "read", lambda self, text: texts.append(text) or read(self, text))
    landscape = {"type": "lethal", "head": ["-inf"], "period": ["1/" + "7" * 10_000]}
    chain = Chain({"landscape": landscape, "N": "3000", "mu": "1", "mu_back": "1"}, 5)
    assert chain.fitness(range(1, 1000)) == chain.fitness(range(2001, 3000))
    assert len(texts) == 1
