"""The checker never accepts a false claim at finite N. An oracle decides what is false."""

import copy
import json
from fractions import Fraction
from functools import cache

import pytest
from finite_oracles import Matrix, fitness_values, fraction, rates
from hypothesis import given, settings
from hypothesis import strategies as st

import verify

FORMULAS = {"(1 - 2*x)**2": lambda x: (1 - 2 * x) ** 2, "1 - x": lambda x: 1 - x, "4*x*x": lambda x: 4 * x * x}
REQUESTS = [
    ("1,-1/3,2,0.5", {"mu": "2/3", "mu_back": "1/5", "summaries": True}),
    ("1,2,0", {"forward": [1, "1/3", 0], "backward": [0, 2, "0.7"]}),
    ("1,2,0...", {"N": 40, "mu": "1/20", "classes": "0:2", "summaries": True}),
    ("central-peak", {"N": 50, "mu": "1/10", "classes": "24:25"}),
    ("geometric:1/2", {"N": 40, "mu": "1/20", "classes": "0:2"}),
    ("2,(0,1)...", {"N": 60, "mu": "1.05", "classes": ()}),
    ("2,(0,1)...", {"N": 100, "mu": "1.02", "mu_back": "0.7", "classes": ()}),
]


@cache
def genuine(index):
    return verify.certify(REQUESTS[index][0], digits=6, **REQUESTS[index][1]).dumps()


@cache
def oracle(model_text):
    model = json.loads(model_text)
    N, landscape = int(fraction(model["N"])), model["landscape"]
    match landscape["type"]:
        case "list":
            r = list(map(fraction, landscape["values"]))
        case "periodic":
            r = list(map(fraction, landscape["head"] + landscape["period"] * (N + 1)))[: N + 1]
        case "central-peak":
            r = [int(2 * i == N) for i in range(N + 1)]
        case "geometric":
            r = [fraction(landscape["ratio"]) ** i for i in range(N + 1)]
        case _:
            r = [FORMULAS[landscape.get("expression", "1 - x")](Fraction(i, N)) for i in range(N + 1)]
    assert len(r) == N + 1
    if "forward" in model:
        return Matrix(r, list(map(fraction, model["forward"])), list(map(fraction, model["backward"])))
    return Matrix.kimura(r, fraction(model["mu"]), fraction(model["mu_back"]))


def is_true(document):
    matrix, claim = oracle(json.dumps(document["model"])), document["claim"]
    values = [(entry, matrix.equilibrium[1][int(fraction(entry["class"]))]) for entry in claim["frequencies"]]
    values += [(claim[name], matrix.summaries[name]) for name in claim.keys() - {"mean_fitness", "frequencies"}]
    error = Fraction(1, 10**100)
    return matrix.holds_eigenvalue(*(fraction(claim["mean_fitness"][end]) for end in ("lower", "upper"))) and all(
        fraction(entry["lower"]) - error <= value <= fraction(entry["upper"]) + error for entry, value in values
    )


def accepted(document):
    try:
        verify.check(document)
    except verify.Rejected as reason:
        assert "\n" not in str(reason)
        return False
    return True


def places(node):
    """Every (container, key) in a document."""
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


JUNK = [None, True, 1, [], {}, "", "0", "-1", "1/0", "NaN", "1e999", "٣", " 1", "level", "end", "sweep", "additive"]
NUDGES = [sign * Fraction(1, 10**k) for k in (0, 1, 3, 5, 7, 8, 9, 12) for sign in (1, -1)]


def variants(value):
    try:
        number = fraction(value)
    except (ArithmeticError, AttributeError, ValueError):
        return JUNK
    return [str(number + nudge) for nudge in NUDGES] + [str(number + 2), str(-number), *JUNK]


@pytest.mark.parametrize("index", range(len(REQUESTS)))
def test_every_single_change(index):
    document = json.loads(genuine(index))
    assert accepted(document)
    assert is_true(document)
    rejections = 0
    for container, key in list(places(document)):
        original = container[key]
        for container[key] in variants(original):
            if accepted(document):
                assert is_true(document), (key, container[key])
            else:
                rejections += 1
        container[key] = original
    assert rejections > 500


@settings(max_examples=200)
@given(st.integers(0, len(REQUESTS) - 1), st.data())
def test_several_changes_at_once(index, data):
    document = json.loads(genuine(index))
    for _ in range(data.draw(st.integers(1, 3))):
        container, key = data.draw(st.sampled_from(list(places(document))))
        if data.draw(st.integers(0, 9)) == 0:
            del container[key]
        else:
            container[key] = copy.deepcopy(data.draw(st.sampled_from(variants(container[key]))))
    assert not accepted(document) or is_true(document)


@st.composite
def models(draw):
    N, mu = 2 * draw(st.integers(2, 12)), str(draw(rates))
    texts = fitness_values.map(str)
    landscape = draw(
        st.one_of(
            st.builds(
                dict, type=st.just("periodic"), head=st.just(["5"]), period=st.lists(texts, min_size=1, max_size=3)
            ),
            st.builds(dict, type=st.just("list"), values=st.lists(texts, min_size=N + 1, max_size=N + 1)),
            st.builds(dict, type=st.just("formula"), expression=st.sampled_from(sorted(FORMULAS))),
            st.sampled_from([{"type": "central-peak"}, {"type": "geometric", "ratio": "2/3"}]),
        )
    )
    return {"landscape": landscape, "N": str(N), "mu": mu, "mu_back": draw(st.sampled_from([mu, mu, "1/3"]))}


@settings(max_examples=80)
@given(models(), st.randoms(use_true_random=False))
def test_no_witness_proves_a_near_miss(model, random):
    """Witnesses from scratch, with short windows and few digits, for claims that are only just false."""
    matrix, N = oracle(json.dumps(model)), int(model["N"])
    value, p = matrix.equilibrium
    value, p = round(value, 40), [round(v, 80) for v in p]

    def closure(first, last):
        if first > last:
            return {"closure": "end"}
        a, b = sorted(random.randint(first, last) for _ in range(2))
        pivots = [str(fraction(model["mu"]) * random.choice([1, 2, 3]) / 2)] * len(model["landscape"].get("period", []))
        return random.choice(
            [
                {"closure": "level"},
                {"closure": "sweep"},
                {"closure": "dominance", "stretches": random.choice([[], [{"first": str(a), "last": str(b)}]])},
                {"closure": "periodic", "floor": str(value - Fraction(1, 10)), "pivots": pivots},
            ]
        )

    for _ in range(12):
        first, twist, last = sorted(min(N, max(0, random.randint(-N // 2, N + N // 2))) for _ in range(3))
        gap, miss = Fraction(1, 10 ** random.randint(1, 12)), Fraction(1, 10**30)
        witness = {"twist": str(twist), "window": {"first": str(first), "last": str(last)}}
        witness.update(digits=str(random.randint(2, 45)), left=closure(0, first - 1), right=closure(last + 1, N))
        i = random.randint(first, last)
        for ends, frequency in [
            ((value - gap, value - miss), None),
            ((value + miss, value + gap), None),
            ((value - gap, value + gap), (0, p[i] * (1 - miss))),
            ((value - gap, value + gap), (p[i] * (1 + miss), 1)),
        ]:
            witness["bracket"] = {"lower": str(ends[0]), "upper": str(ends[1])}
            claim = {"mean_fitness": witness["bracket"], "frequencies": []}
            if frequency:
                claim["mean_fitness"] = {"lower": "-99", "upper": "99"}
                claim["frequencies"] = [{"class": str(i), "lower": str(frequency[0]), "upper": str(frequency[1])}]
            assert not accepted(
                {"format": 1, "kind": "equilibrium", "model": model, "claim": claim, "witness": witness}
            )


def test_a_rival_peak_cannot_be_skipped():
    document = verify.certify("(1 - 2*x)**2", 4000, 1, classes=()).to_json()
    assert accepted(document)
    rival = "x < 0.4" if int(document["witness"]["twist"]) > 2000 else "x > 0.6"
    document["model"]["landscape"]["expression"] += f" + 1e-20*({rival})"
    assert not accepted(document)
    document["model"]["landscape"]["expression"] = "(1 - 2*x)**2"
    for side in ("left", "right"):
        document["witness"][side] = {"closure": "dominance", "stretches": []}
    assert not accepted(document)


@pytest.mark.parametrize(
    "change",
    [
        {"window": {"first": "0", "last": "1e12"}},
        {"right": {"closure": "sweep"}},
        {"digits": "1e9"},
        {"digits": "100000", "window": {"first": "0", "last": "1000000"}},
    ],
)
def test_the_checker_bounds_its_work(change):
    document = verify.certify("single-peak", 10**12, "1/2").to_json()
    document["witness"].update(change)
    with pytest.raises(verify.Rejected, match=r"limit|from 1 to"):
        verify.check(document)
