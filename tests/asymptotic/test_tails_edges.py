"""Bands at a short N₀ with very unequal rates, the verdict above mu*, and short files that ask for much work."""

import json
from fractions import Fraction as F

import pytest
from asymptotic.test_checker_kinds import FROZEN, changed, is_confirmed
from finite_oracles import Matrix

import verify
from verify.checker import confirm
from verify.checker.asymptotic.band import Band
from verify.checker.landscapes import read_landscape


def band(head, period, mu, mu_back, N0, start, window, lower, upper):
    witness = {"digits": "20", "start": str(start), "window": str(window), "bracket": {"lower": lower, "upper": upper}}
    landscape = read_landscape({"type": "periodic", "head": head.split(), "period": period.split()})
    return Band(landscape, F(mu), N0, witness, F(mu_back))


def test_the_slack_counts_a_mean_fitness_below_its_limit():
    law = band("-9 0 1", "0", "1/10", "2", 5, 3, 13, "-3.4004", "0.3").frequencies()
    _, p = Matrix.kimura([-9, 0, 1, 0, 0, 0], F(1, 10), F(2)).equilibrium
    assert law[2].lower <= p[2] <= law[2].upper  # 0.464; without the excess, the slack gives at least 0.9


@pytest.mark.parametrize(
    ("setting", "bracket", "N", "root"),
    [
        (("-9 1 0 -9", "0", "1/4", "2", 8, 4, 14), ("-0.83", "-0.56"), 8, 1),  # the drift off the peak
        (("-9 1 0 -9", "0", "1/4", "2", 8, 4, 14), ("-1.1", "-0.92"), 16, 1),  # ... which fades as N grows
        (("1 1", "0 -1", "1/2", "1/5", 20, 2, 3), ("0.31", "0.35"), 20, 2),  # the drift on a plateau
        (("1 1", "0 -1", "1/2", "1/5", 20, 2, 3), ("0.35", "0.38"), 100, 2),  # ... which fades too
    ],
)
def test_a_bracket_that_misjudges_the_drift_is_rejected(setting, bracket, N, root):
    head, period, mu, mu_back = setting[:4]
    fitness = list(map(F, head.split() + period.split() * N))[: N + 1]
    value, _ = Matrix.kimura(fitness, F(mu), F(mu_back)).equilibrium
    assert not float(bracket[0]) <= float(value - 1 + F(mu)) * N ** (1 / root) <= float(bracket[1])
    with pytest.raises(verify.Rejected, match="end is not proved"):
        band(*setting, *bracket)


@pytest.mark.parametrize(("landscape", "mu", "back"), [("alternating", "1.45", "1.4"), ("(-1)^i/(i+1)+sqrt(2)", 2, 1)])
def test_nothing_is_refuted_above_the_papers_threshold(landscape, mu, back, tmp_path):
    verify.conjecture(landscape, mu=mu, mu_back=back, digits=6).save(tmp_path / "c.json")
    statements = confirm(json.loads((tmp_path / "c.json").read_text()))
    assert any("prediction does not apply" in statement for statement in statements)


def nested(pattern, depth):
    text = "i"
    for _ in range(depth):
        text = pattern.format(text)
    return text


@pytest.mark.parametrize(
    ("expression", "digits"),
    [
        ("log(3)/(1 + i)", "100000"),
        ("-".join([nested("exp((1+i)/1e9*{})", 40)] * 2), "41"),
        ("(((" + "+".join(nested(f"({{}})**{p}**-5000", 40) for p in (7, 11, 13)) + ")*i)**4)**4", "41"),
    ],
    ids=["constant", "tower", "exponents"],
)
def test_a_costly_formula_is_refused_at_once(expression, digits):
    document = json.loads((FROZEN / "tails-limit-formula.json").read_text())
    document = changed(document, ("model", "landscape", "expression"), expression)
    assert not is_confirmed(changed(document, ("witness", "digits"), digits))


def test_long_cuts_are_refused_before_they_are_expanded():
    document = json.loads((FROZEN / "tails-limit-unequal-background.json").read_text())
    assert not is_confirmed(changed(document, ("witness", "background", "cuts"), ["1e-249999"] * 20_000))
