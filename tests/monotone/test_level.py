"""The mu at which the mean fitness falls to a level, against exact determinants and closed forms, and forged."""

import doctest
import json
from copy import deepcopy
from fractions import Fraction
from math import comb

import pytest
from finite_oracles import Matrix, whole_lists
from hypothesis import given, settings
from hypothesis import strategies as st

import verify
from verify.api import threshold as api
from verify.model.kinds import Uncertain
from verify.monotone import level as at_one_N
from verify.reading.models import read_model
from verify.report.threshold import describe_threshold

TINY = Fraction(1, 10**40)


def is_sharp(interval, digits=30):
    return interval.width <= interval.lower / 10**digits


def crosses(r, level, interval, letters=2):
    before, after = (Matrix.kimura(r, mu, mu / (letters - 1)).compare(level) for mu in (interval.lower, interval.upper))
    return before <= 0 < after


@settings(max_examples=50)
@given(
    whole_lists.filter(lambda r: len(set(r)) > 1),
    st.sampled_from([TINY, 1 - TINY]) | st.fractions(Fraction(1, 50), Fraction(49, 50), max_denominator=50),
    st.sampled_from([2, 4, 20]),
    st.sampled_from([1, 3, 30]),
)
def test_every_level_between_the_ends_is_found(r, share, letters, digits):
    N = len(r) - 1
    bottom = sum(comb(N, i) * (letters - 1) ** i * value for i, value in enumerate(r)) / letters**N
    level = bottom + share * (max(r) - bottom)
    found = verify.threshold(r, mean_fitness=level, alphabet=letters, digits=digits).threshold
    assert crosses(r, level, found, letters) and is_sharp(found, digits)
    for outside in (bottom, bottom - TINY, max(r), max(r) + TINY):
        with pytest.raises(verify.InputError, match="falls from"):
            verify.threshold(r, mean_fitness=outside, alphabet=letters)


@pytest.mark.parametrize("level", ["0.01", "1e-20", Fraction(1, 2**100) * (1 + TINY), 1 - TINY])
def test_few_trials_on_either_side_of_a_sharp_bend(level, monkeypatch):
    draft, trials = at_one_N.draft, []
    monkeypatch.setattr(at_one_N, "draft", lambda model, digits: trials.append(digits) or draft(model, digits))
    found = verify.threshold("single-peak", 100, mean_fitness=level).threshold
    assert crosses([1] + [0] * 100, Fraction(level), found) and is_sharp(found)
    assert len(trials) < 30


@pytest.mark.parametrize(
    ("landscape", "N", "level", "options", "root"),
    [
        ("1,0", None, "2/3", {}, "2/3"),  # mu = level·(1 - level)/(2·level - 1)
        ("1,0", None, "3/4", {"digits": 500}, "3/8"),
        ("2,0...", 1, "3/2", {}, "3/4"),
        ("additive", 10**12, "3/4", {"alphabet": 4}, "9/32"),  # level = 1 - mu + mu_back·(1/level - 1)
        ("N - i", 10**12, 75 * 10**10, {"unscaled": True}, "3/8"),
        ("2,1,0", None, "1.5", {"unscaled": True}, "3/8"),
    ],
)
def test_a_rational_root(landscape, N, level, options, root):
    found = verify.threshold(landscape, N, mean_fitness=level, **options).threshold
    assert root in found and is_sharp(found, options.get("digits", 30))


@pytest.mark.parametrize(
    ("landscape", "level", "root"),
    [
        ("single-peak", "0.01", 0.99),
        ("single-peak", "1e-100", 1),
        ("1,-1...", 0, 1),
        ("geometric:1/2", "0.25", 0.75),
        ("alternating", "0.55", 2.475),  # 1/2 + sqrt(1/4 + mu²) - mu
        ("central-peak", "1/2", 0.75),  # sqrt(1 + mu²) - mu
        ("1 - x*1", "2/3", 2 / 3),
    ],
)
def test_a_long_sequence_is_near_its_limit(landscape, level, root):
    found = verify.threshold(landscape, 10**12, mean_fitness=level).threshold
    assert float(found) == pytest.approx(root, rel=1e-9) and is_sharp(found)


def test_the_search_backs_away_from_a_rate_that_is_undecided(monkeypatch):
    draft, refused = at_one_N.draft, []

    def limited(model, digits):
        if model.rates.mu > most:
            refused.append(model)
            raise verify.Undecided("it is too hard")
        return draft(model, digits)

    monkeypatch.setattr(at_one_N, "draft", limited)
    level = Fraction(1, 2) + TINY
    root = level * (1 - level) / (2 * level - 1)
    most = root * (1 + Fraction(1, 10**20))
    assert root in verify.threshold("1,0", mean_fitness=level).threshold and refused
    most = 1
    with pytest.raises(verify.Undecided, match=r"near mu = 1\.0.*too hard"):
        verify.threshold("single-peak", 100, mean_fitness="1e-20")


def test_uncertain_values_give_the_range_of_the_thresholds():
    model = Uncertain(read_model("1,0", mu=1), read_model("5/4,0", mu=1))
    found = at_one_N.threshold(model, Fraction(3, 4), 30)  # mu = level·(r - level)/(2·level - r)
    assert 0 <= Fraction(3, 8) - found.threshold.lower < 1e-30 and 0 <= found.threshold.upper - Fraction(3, 2) < 1e-30
    assert "every landscape between" in describe_threshold(found) and "anywhere between" in str(verify.check(found))
    with pytest.raises(verify.InputError, match=r"at its greatest: .* towards 0\.625"):
        at_one_N.threshold(model, Fraction(3, 5), 30)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("single-peak -N 10 --mean-fitness 1", "from 1 towards 0.0009765625"),
        ("single-peak -N 10 --mean-fitness -1e-3", "never falls to -0.001"),
        ("single-peak -N 1e12 --mean-fitness 0", "from 1 towards a value in [0, "),
        ("1,(0,0,9/10)... -N 1e12 --mean-fitness 0.29", "from 1 towards 0.3,"),
        ("exp(-8*x*x) -N 1e12 --mean-fitness 0.1", "towards a value in [0.1353"),
        ("4*x*(1-x) -N 1e6 --mean-fitness 2", "towards 0.999999,"),
        ("1,0.9,0.7 --unscaled --mean-fitness 0.5", "from 1 towards 0.875, so it never falls to 0.5"),
        ("0.9,0.1 --mean-fitness 0.9", "at an end of that range"),
        ("1,1,1 --mean-fitness 1", "stays at about 1"),
        ("1,0 --mean-fitness high", "must be a number"),
        ("1,0 --mean-fitness 0.7 --mu-back 0.1", "must move with mu"),
        ("single-peak --mean-fitness 0.5", "needs a sequence length"),
        ("single-peak -N 10", "give --mean-fitness"),
        ("1,0", "give --mean-fitness"),
    ],
)
def test_a_refusal_names_its_cause(ckverify, arguments, message):
    status, out, err = ckverify("threshold", *arguments.split())
    assert (status, out) == (2, "") and message in err


def test_a_level_just_below_an_end_that_is_only_enclosed_is_undecided():
    with pytest.raises(verify.Undecided, match="was not seen to fall"):
        verify.threshold("1 - x*1", 10**12, mean_fitness="0.4999999999")


def test_the_command_on_a_table(ckverify, tmp_path):
    table, saved = tmp_path / "t.csv", tmp_path / "c.json"
    table.write_text("class,fitness\n0,2\n1,1\n2,0\n")
    request = "threshold", table, "--unscaled", "--mean-fitness", "1.5"
    status, out, _ = ckverify(*request, "-o", saved)
    assert status == 0 and "unscaled mean fitness falls to 1.5 (scaled: 0.75)" in out
    assert json.loads(ckverify(*request, "--json")[1]) == verify.load(saved).to_json()
    status, out, err = ckverify("check", "--coq", saved)
    assert status == 3 and "exactly one mu gives the mean fitness 0.75" in out and "Coq does not cover" in out + err
    table.write_text("class,fitness,forward,backward\n0,1,1,0\n1,0,0,1\n")
    assert "its own rates" in ckverify(*request)[2]


def test_the_examples_in_the_docstring():
    assert doctest.testmod(api) == (0, 2)


@pytest.fixture(scope="module")
def honest():
    return verify.threshold("1,0,1/3", mean_fitness="0.6", alphabet=4, digits=5).to_json()


def end_at(name, mu, mu_back):
    """A true proof, at other rates."""

    def forge(document):
        other = verify.certify("1,0,1/3", mu=mu, mu_back=mu_back, classes=())
        stated = {"mean_fitness": other.claim["mean_fitness"], "proof": other.witness}
        document["witness"][name] = {"mu": other.model["mu"], "mu_back": other.model["mu_back"], **stated}
        document["claim"]["threshold"] = {"lower": "0", "upper": "100"}

    return forge


def level_at(name, end, by=0):
    return lambda d: d["model"].update(level=str(Fraction(d["witness"][name]["mean_fitness"][end]) + by))


def unordered(document):
    base = document["model"].pop("base")
    fitter = {**base, "landscape": {"type": "list", "values": ["9", "0", "0"]}}
    other = verify.certify("9,0,0", mu="0.3", mu_back="0.1", classes=())
    document["model"] |= {"least": fitter, "greatest": base}
    document["witness"]["lower"] = {"mu": "0.3", "mu_back": "0.1", "proof": other.witness, **other.claim}
    del document["witness"]["lower"]["frequencies"]
    document["claim"]["threshold"]["lower"] = "0"


FORGERIES = {
    "lower bound on the threshold": lambda d: d["claim"]["threshold"].update(lower=d["claim"]["threshold"]["upper"]),
    "upper bound on the threshold": lambda d: d["claim"]["threshold"].update(upper=d["claim"]["threshold"]["lower"]),
    "reach the level": level_at("lower", "lower", TINY),
    "below the level": level_at("upper", "upper"),
    "keep its ratio": lambda d: d["model"].update(back_ratio="1/2"),
    "its ratio to mu": end_at("upper", 9, 9),
    "higher mutation rates": end_at("lower", 9, 3),
    "exceeds": unordered,
    "leave mu open": lambda d: d["model"]["base"].update(mu="1"),
    "unknown field 'paper": lambda d: d["claim"].update(paper_threshold=d["claim"]["threshold"]),
    "unknown field 'least": lambda d: d["model"].update(least=d["model"]["base"]),
    "not one of": lambda d: d["model"].update(of="limit"),
    "bracket": lambda d: d["model"]["base"]["landscape"].update(values=["1", "0", "1/4"]),
    "bound on the mean fitness": lambda d: d["witness"]["upper"].update(mean_fitness={"lower": "0", "upper": "0.5"}),
}


@pytest.mark.parametrize("reason", FORGERIES)
def test_a_forgery_is_rejected(honest, reason):
    FORGERIES[reason](document := deepcopy(honest))
    with pytest.raises(verify.Rejected, match=reason):
        verify.check(document)


def test_the_landscape_is_read_once():
    listed, once = (verify.threshold(r, mean_fitness=0.5, digits=4) for r in ([1, 0, 0], iter([1, 0, 0])))
    assert once == listed
