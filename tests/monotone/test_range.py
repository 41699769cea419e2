"""The range of the mean fitness, against exact determinants, and forged."""

from copy import deepcopy
from dataclasses import replace
from fractions import Fraction

import pytest
from finite_oracles import Matrix, fitness_values, rates
from hypothesis import given, settings
from hypothesis import strategies as st

import verify
from verify.checker.monotone.corners import require_ordered
from verify.model.kinds import Uncertain
from verify.model.request import Request
from verify.proving import prove
from verify.reading.models import read_model

shares = st.fractions(0, 1, max_denominator=8)


def between(least, greatest, mu=(1, 1), digits=30, **options):
    corners = (read_model(r, mu=rate, **options) for r, rate in zip((least, greatest), mu, strict=True))
    return prove(Uncertain(*corners), Request(digits))


@settings(max_examples=40)
@given(
    st.lists(st.tuples(fitness_values, shares, shares), min_size=2, max_size=7),
    st.tuples(rates, shares, shares),
    st.sampled_from([2, 4]),
    st.sampled_from([1, 2, 30]),
)
def test_the_range_is_sharp_and_holds_every_model_between(fitness, mutation, letters, digits):
    def model(share):
        r = [low + width * (inner if share is None else share) for low, width, inner in fitness]
        mu = mutation[0] + mutation[1] * (mutation[2] if share is None else 1 - share)
        return r, mu

    (least, high), (greatest, low) = model(0), model(1)
    found = between(least, greatest, (high, low), digits, alphabet=letters)
    for interval, (r, mu) in ((found.least, model(0)), (found.greatest, model(1)), (found.mean_fitness, model(None))):
        assert Matrix.kimura(r, mu, mu / (letters - 1)).holds_eigenvalue(interval.lower, interval.upper)
    assert all(end.width <= max(abs(end.upper), 1e-9) / 10**digits for end in (found.least, found.greatest))
    assert (found.mean_fitness.lower, found.mean_fitness.upper) == (found.least.lower, found.greatest.upper)
    assert found.frequencies == {}


def test_a_measured_table():
    found = between("0.99,0.87,0.68", "1.01,0.93,0.72", (0.01, 0.01), unscaled=True)
    assert float(found.least) == pytest.approx(0.485826371140094, abs=1e-15)
    assert float(found.greatest) == pytest.approx(0.496223058609380, abs=1e-15)


def test_other_forms_of_model():
    tails = between("0.9,0...", "1,1/5,(0,1/9)...", (0.6, 0.4), N=10**12).mean_fitness
    assert (float(tails.lower), float(tails.upper)) == pytest.approx((0.3, 0.6), abs=1e-11)
    additive = between("1 - x", "1 - x", ("2/3", "3/8"), N=10**9).mean_fitness  # (1 - 2mu + sqrt(1 + 4mu²))/2
    assert 0 <= Fraction(2, 3) - additive.lower < 1e-30 and 0 <= additive.upper - Fraction(3, 4) < 1e-30
    by_class = between("0,0", "0,3", (None, None), forward=[1, 0], backward=[0, 3])
    assert 0 in by_class.least and Matrix([0, 3], [1, 0], [0, 3]).compare(by_class.greatest.upper) == 1


@pytest.mark.parametrize(
    "asked", [{"classes": [0]}, {"classes": "bulk"}, {"genotypes": 3}, {"summaries": 1}, {"gap": 1}, {"ancestors": 1}]
)
def test_only_the_mean_fitness_has_a_range(asked):
    model = Uncertain(read_model("1,0", mu=1), read_model("2,0", mu=1))
    with pytest.raises(verify.InputError, match=f"leave out --{next(iter(asked))}"):
        prove(model, replace(Request(5), **asked))


def test_an_uncertain_mu_with_a_fixed_backward_rate_is_refused():
    with pytest.raises(verify.InputError, match="in proportion"):
        between("1,0,1", "1,0,1", (100, 0.01), mu_back=1)


def test_the_checker_says_what_is_covered(ckverify, tmp_path):
    path = between("0.9,0", "1,0", (0.6, 0.4)).save(tmp_path / "c.json")
    status, out, err = ckverify("check", path)
    assert status == 0 and not err
    assert "each fitness anywhere between" in out and "any mu from 0.4 to 0.6 and mu_back in proportion" in out


@pytest.fixture(scope="module")
def honest():
    return between("0.9,0,1/3", "1,0,1/2", (0.6, 0.4), digits=5).to_json()


def nudged(field, end, by):
    return lambda d: d["claim"][field].update({end: str(Fraction(d["claim"][field][end]) + by)})


FORGERIES = {
    "lower end": nudged("mean_fitness", "lower", Fraction(1, 10**20)),
    "upper end": nudged("mean_fitness", "upper", -Fraction(1, 10**20)),
    "least": lambda d: d["claim"].update(least=d["claim"]["greatest"]),
    "greatest": lambda d: d["claim"].update(greatest=d["claim"]["least"]),
    "no least": lambda d: d["claim"].pop("least"),
    "a frequency": lambda d: d["claim"]["frequencies"].append({"class": "0", "lower": "0", "upper": "1"}),
    "a summary": lambda d: d["claim"].update(mean_distance={"lower": "0", "upper": "2"}),
    "another kind": lambda d: d["model"].update(of="range"),
    "another fitness": lambda d: d["model"]["greatest"]["landscape"].update(values=["2", "0", "1/2"]),
    "no model": lambda d: d["model"].update(least=[]),
    "no witness": lambda d: d["witness"].pop("greatest"),
}


@pytest.mark.parametrize("forge", FORGERIES.values(), ids=FORGERIES)
def test_a_forged_claim_is_rejected(honest, forge):
    forge(document := deepcopy(honest))
    with pytest.raises(verify.Rejected):
        verify.check(document)


@pytest.mark.parametrize(
    ("least", "greatest", "reason"),
    [
        ({"landscape": "1,0,1/3"}, {"landscape": f"2,0,0.{'3' * 60}"}, "exceeds"),
        ({"landscape": "1,(0,1/2)...", "N": 9}, {"landscape": "2,(0,1,1)...", "N": 9}, "exceeds"),
        ({"landscape": "1,0,0,0,1"}, {"landscape": "2,0...", "N": 4}, "exceeds"),
        ({"landscape": "1,0...", "N": 5}, {"landscape": "1,0...", "N": 4}, "agree in 'N'"),
        ({"landscape": "x", "N": 4}, {"landscape": "2*x", "N": 4}, "identical"),
        ({"landscape": "0,0,0"}, {"landscape": "additive", "N": 2}, "identical"),
        ({"mu": 1}, {"mu": 2}, "higher mutation rates"),
        ({"mu": 1, "mu_back": 1}, {"mu": 1, "mu_back": 2}, "higher mutation rates"),
        ({"mu": 2, "mu_back": 1}, {"mu": 1, "mu_back": 1}, "ratio"),
        ({}, {"mu": None, "forward": [1, 0], "backward": [0, 1]}, "same fields"),
        (*({"mu": None, "forward": [f, 0], "backward": [0, 1]} for f in (2, 1)), "agree in 'forward'"),
    ],
)
def test_true_corners_that_break_a_hypothesis_are_rejected(least, greatest, reason):
    requests = {"least": least, "greatest": greatest}
    corners = {end: verify.certify(**{"landscape": "1,0", "mu": 1, **r}, classes=()) for end, r in requests.items()}
    document = {
        "format": 1,
        "kind": "range",
        "model": {"of": "equilibrium"} | {end: c.model for end, c in corners.items()},
        "claim": {"mean_fitness": {"lower": "-9", "upper": "9"}, "frequencies": []}
        | {end: c.claim["mean_fitness"] for end, c in corners.items()},
        "witness": {end: c.witness for end, c in corners.items()},
    }
    with pytest.raises(verify.Rejected, match=reason):
        verify.check(document)


def classes(head="1", period="0", mu="0.1", back=None, N="9"):
    landscape = {"type": "lethal", "head": head.split(), "period": period.split()}
    return {"landscape": landscape, "N": N, "mu": mu, "mu_back": back or mu}


def genotypes(mu="0.1", dynamics="crow-kimura", letters=("AC", "ACG"), unscaled=False, **fitness):
    stated = {"genotypes": list(fitness or ["AA"]), "fitness": list(fitness.values() or ["1"])}
    return {"dynamics": dynamics, "N": "2", "mu": mu, "unscaled": unscaled, "letters": list(letters), **stated}


@pytest.mark.parametrize(
    ("kind", "least", "greatest", "reason"),
    [
        ("equilibrium", classes("1 -inf"), classes("1 -1e999999999999"), None),
        ("equilibrium", classes("1 -1e999999999999"), classes("1 -inf"), "must live"),
        ("equilibrium", classes("1 -inf 2", "", N="2"), classes("1", "-inf 2"), "agree"),
        ("equilibrium", classes("1 -inf 2", "", N="2"), classes("1", "-inf 2", N="2"), None),
        ("equilibrium", classes("-1/3"), classes("-2/6"), None),
        ("equilibrium", classes("-1/3"), classes("-2/5"), "exceeds"),
        ("equilibrium", classes("", "0 0 1", N="4"), classes("", "1 0 1 1", N="4"), None),
        ("equilibrium", classes("", "0 0 1", N="5"), classes("", "1 0 1 1", N="5"), "exceeds"),
        ("equilibrium", classes("", "0 " * 3000, N="1e9"), classes("", "1 " * 3001, N="1e9"), "limit"),
        ("equilibrium", classes(mu="9"), classes(mu="0"), None),
        ("equilibrium", classes(mu="0"), classes(mu="9"), "higher"),
        ("equilibrium", classes(mu="9", back="0"), classes(mu="1", back="0"), None),
        ("equilibrium", classes(mu="9", back="1"), classes(mu="0", back="1"), "ratio"),
        ("eigen", classes(mu="0.5"), classes(mu="0"), None),
        ("eigen", classes(mu="0.51"), classes(mu="0.5"), "faithful"),
        ("eigen", classes(mu="0.75", back="0.25"), classes(mu="0.3", back="0.1"), None),
        ("eigen", classes(mu="0", back="1.1"), classes(mu="0", back="0.1"), "faithful"),
        ("eigen", classes("1", mu="0.9"), classes("2", mu="0.9"), None),
        ("genotypes", genotypes("9", AA="1"), genotypes(AA="1", AC="-5"), None),
        ("genotypes", genotypes(AA="1", AC="-5"), genotypes(AA="1", AG="7"), "must live"),
        ("genotypes", genotypes(AC="2"), genotypes(AA="3", AC="1"), "exceeds"),
        ("genotypes", genotypes(), genotypes("0.2"), "higher"),
        ("genotypes", genotypes(), genotypes(unscaled=True), "'unscaled'"),
        ("genotypes", genotypes(), genotypes(dynamics="eigen"), "'dynamics'"),
        ("genotypes", genotypes(), genotypes(letters=("AC", "AC")), "'letters'"),
        ("genotypes", genotypes("0.5", "eigen"), genotypes("0", "eigen"), None),
        ("genotypes", genotypes("0.6", "eigen"), genotypes("0", "eigen"), "faithful"),
        ("genotypes", genotypes("2/3", "eigen", ("A", "ACG")), genotypes("0", "eigen", ("A", "ACG")), None),
        ("genotypes", genotypes("0.67", "eigen", ("A", "ACG")), genotypes("0", "eigen", ("A", "ACG")), "faithful"),
    ],
)
def test_the_order_between_corners(kind, least, greatest, reason):
    try:
        require_ordered(kind, least, greatest)
    except verify.Rejected as refusal:
        assert reason and reason in str(refusal)
    else:
        assert reason is None
