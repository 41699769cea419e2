"""Lethal and uncertain values, Eigen's model, certificates as landscapes, and requests."""

import json
import pickle
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import verify
from verify.certificate.document import Certificate
from verify.errors import InputError
from verify.model.eigen import EigenModel
from verify.model.families import Lethal, Listed, Periodic
from verify.model.kinds import Uncertain
from verify.model.model import Model
from verify.model.rates import ClassRates, SiteRates
from verify.numerics.exact import text
from verify.numerics.interval import Interval
from verify.reading import stored
from verify.reading.arguments import read_classes
from verify.reading.family import read_family
from verify.reading.models import read_landscape, read_model
from verify.reading.options import Options
from verify.reading.sources import read_source
from verify.reading.values import ends, read_value

INF = float("inf")


def rates(mu, mu_back):
    return SiteRates(F(mu), F(mu_back))


@pytest.mark.parametrize(
    "landscape",
    [
        *("-inf,0.9,1", "[Lethal, 0.90, 1]", "−∞,9/10,1", [-INF, 0.9, 1], [Decimal("-Infinity"), "0.9", 1]),
        *([-sympy.oo, 0.9, 1], np.array([-INF, 0.9, 1]), np.array([-INF, 0.9, 1], dtype=np.float32)),
        lambda i: [-INF, 0.9, 1][i],
    ],
    ids=range(9),
)
def test_lethal_classes(reading, landscape):
    assert reading(landscape, N=2).model.landscape == Lethal(("-inf", "0.9", "1"))
    assert reading(landscape, N=2, model="eigen").model.landscape == Listed(("0", "0.9", "1"))


def test_tails_that_are_lethal_or_uncertain(reading):
    assert reading("2,(lethal,1)...", N=4, unscaled=True).model.landscape == Lethal(("0.5",), ("-inf", "0.25"))
    assert reading("2,-inf...", N=4, model="eigen").model.landscape == Periodic((2,), (0,))
    model = reading("2±1,(0,1+-1)...", N=4).model
    assert (model.least.landscape, model.greatest.landscape) == (Periodic((1,), (0, 0)), Periodic((3,), (0, 2)))


@pytest.mark.parametrize("landscape", ["1±0.1,lethal", [Interval(F(9, 10), Decimal("1.10")), -INF]], ids=str)
def test_the_least_corner_has_the_greatest_mu(reading, landscape):
    least, greatest = Model(Lethal(("0.9", "-inf")), 1, rates(3, 1)), Model(Lethal(("1.1", "-inf")), 1, rates(0, 0))
    for mu in ("1.5±1.5", "3/2+-3/2", Interval(F(0), F(3))):
        assert reading(landscape, mu, alphabet=4).model == Uncertain(least, greatest)


def test_rates_of_zero_and_ranges_of_no_width(reading):
    assert reading("1,0", 1, mu_back=0).model.rates == rates(1, 0)
    assert reading("1,0", 0, mu_back=1).model.rates == rates(0, 1)
    assert reading("1±0,0", "0±0").model == Model(Listed(("1", "0")), 1, rates(0, 0))
    model = reading("1,0", "2±1", mu_back=0).model
    assert (model.least.rates, model.greatest.rates) == (rates(3, 0), rates(1, 0))
    assert reading("1,0", None, forward=[0, 0], backward=[0, 2]).model.rates == ClassRates(("0", "0"), ("0", "2"))
    assert str(reading("1+-2*max(x,0)", N=3).model.landscape) == str(read_landscape("1 + (-2)*max(x,0)"))


@given(middle=st.decimals(-1000, 1000, places=9), error=st.decimals(0, 10, places=8) | st.fractions(0, 10))
def test_both_ends_are_exact_and_spelled_one_way(middle, error):
    assert ends(read_value(f"{middle}±{error}", "it")) == (text(F(middle) - F(error)), text(F(middle) + F(error)))


def test_eigens_model_is_never_scaled(reading):
    result = reading("2,1...", "0.3", 4, model="eigen", alphabet=4, unscaled=True)
    assert (result.model, result.unscaled) == (EigenModel(Periodic((2,), (1,)), 4, rates("0.3", "0.1")), False)
    for landscape in ("additive", "geometric:1/2", "1 + x"):
        assert reading(landscape, 1, 4, model="eigen", unscaled=True).model.landscape == read_landscape(landscape)


@pytest.mark.parametrize(
    ("landscape", "options", "message"),
    [
        ("1,0", {"mu": "2±1", "mu_back": 2}, "not monotone"),
        ("1,0", {"mu": "1±2"}, "below 0"),
        ("1,0", {"mu": "-inf"}, "must be positive"),
        ("1,0", {"mu_back": "2±1"}, "one exact number"),
        ("1,0", {"mu": None, "forward": ["1±1", 0], "backward": [0, 1]}, "must be exact"),
        ("1,0", {"mu": None, "forward": [-INF, 0], "backward": [0, 1]}, "positive or 0"),
        ("1,0", {"mu": "0.9±0.2", "model": "eigen"}, "from 0 to 1, not 1.1"),
        ("1,0", {"mu_back": 2, "model": "eigen"}, "mu_back is a site's error probability"),
        ("1,0", {"model": "moran"}, "--model must be crow-kimura or eigen"),
        ("1,0", {"replicates": "mean"}, "--replicates is for tables"),
        ("1,0", {"missing": "lethal"}, "--missing is for tables"),
        ("1,inf", {}, "class 1"),
        ("1,0±-1", {}, "class 1: .*negative"),
        ("lethal...", {"N": 3}, "every class is lethal"),
        ("x±0.1", {"N": 3}, "belong in a list"),
        ([1, Interval(F(2), F(1))], {}, "wrong order"),
        ("absent.json", {}, "cannot read absent.json"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_names_its_cause(reading, landscape, options, message):
    with pytest.raises(InputError, match=message):
        reading(landscape, **options)


@pytest.mark.parametrize("command", [verify.limit, verify.conjecture, lambda *a, **k: verify.converge(*a, 99, **k)])
def test_results_on_growing_N_refuse_what_only_certify_takes(command):
    for landscape, mu, mu_back in [
        *((landscape, 1, None) for landscape in ("1,-inf...", "1±1,0...", {"A": 1, "C": 0})),
        *(("single-peak", *pair) for pair in [(0, None), (1, 0), ("1±0.1", None)]),
    ]:
        with pytest.raises(InputError, match="`certify` takes"):
            command(landscape, mu, mu_back=mu_back)
    with pytest.raises(InputError, match="`certify` takes"):
        read_model("1±1,0", mu=1)


def test_names(reading):
    assert [reading(typed, N=10).name for typed in (" ramp:10", "single-peak", "1,0...", "x")] == [
        *("ramp:10", "single-peak", None, None)
    ]


def test_a_family_shares_its_landscape_between_rates():
    family = pickle.loads(pickle.dumps(read_family(read_source("4,0...", Options(unscaled=True)), 4, None, 3)))
    assert family.model(F(2)) == Model(Periodic((1,), (0,)), 4, rates(2, 1))
    assert family.model(F(0)).landscape is family.model(F(2)).landscape


def test_a_table_with_its_own_rates_takes_no_mu(tmp_path):
    (path := tmp_path / "rates.csv").write_text("class,forward,backward\n0,1,0\n1,0,1\n")
    with pytest.raises(InputError, match="so mu and mu_back must be left out"):
        verify.certify(path, mu=1)


def test_classes_at_one_N():
    assert read_classes("all", 3) == read_classes("0:N", 3) == read_classes("N, 0 : 2", 3) == [0, 1, 2, 3]
    assert [read_classes(value, 10**30) for value in ("Bulk", "none", None, "N")] == ["bulk", [], None, [10**30]]
    for wrong in ("all", "0:N", "1N", "N/2", "bulk,0"):
        with pytest.raises(InputError):
            read_classes(wrong, 10**30)


def test_a_certificate_gives_its_model_and_the_user_overrides_it(reading, tmp_path):
    certificate = verify.certify("4,2,0...", 4, 3, alphabet=4, unscaled=True, digits=5)
    path, model = certificate.save(tmp_path / "c.json"), Model(Periodic((1, F(1, 2)), (0,)), 4, rates(3, 1))
    for source in (certificate, path, str(path)):
        assert reading(source, None).model == reading(source, None, unscaled=True).model == model
        assert read_landscape(source) == model.landscape
    assert reading(path, None, 9).model == replace(model, N=9)
    assert reading(path, None, alphabet=2).model.rates == rates(3, 3)
    assert reading(path, "1/2", model="eigen").model == EigenModel(model.landscape, 4, rates("1/2", 1))
    changed = reading(path, 6)
    assert changed.model.rates == rates(6, 1) and "mu_back stays 1" in changed.notes[0]

    limit = verify.limit("single-peak", "1/2", digits=5)
    assert reading(limit, None, 7).model == read_model("single-peak", 7, "1/2")
    assert reading(limit, 2, 7).model.rates == rates(2, 2)
    by_class = verify.certify("1,0...", 1, forward=[1, 0], backward=[0, 2], digits=5)
    assert reading(by_class, None).model.to_json() == by_class.model
    assert reading(by_class, 5, 3).model.rates == rates(5, 5)
    with pytest.raises(InputError, match="at another N, give mu"):
        reading(by_class, None, 3)
    with pytest.raises(InputError, match="holds no landscape"):
        reading(verify.series(N=2), 1, 3)


def test_a_certificate_is_confirmed_first(reading, tmp_path):
    document = verify.certify("1,0", mu=1, digits=5).to_json()
    document["model"]["mu"] = "2"
    (path := tmp_path / "forged.json").write_text(json.dumps(document))
    for source in (path, Certificate(*(document[part] for part in ("kind", "model", "claim", "witness")))):
        with pytest.raises(verify.Rejected):
            reading(source)
    for content in ('{"00": 1}', "class,fitness"):
        path.write_text(content)
        with pytest.raises(InputError, match="is not a certificate"):
            reading(path)


def test_every_kind_of_model_comes_back_as_it_was_stored(reading, monkeypatch):
    def holding(model):
        monkeypatch.setattr(stored, "admit", lambda _: Certificate(model.kind, model.to_json(), {}, {}))
        return Certificate(model.kind, model.to_json(), {}, {})

    genotypes = {"A": "2±1", "C": 1}
    for landscape, mu, options in [
        ("2,lethal", 0, {"mu_back": 1, "unscaled": True}),
        ("2,1±1", "0.2±0.2", {"alphabet": 3, "model": "eigen"}),
        ("2,1", "2±1", {"mu_back": 0}),
        ("2±1,1", None, {"forward": [1, 0], "backward": [0, 0]}),
        (genotypes, "2±1", {"unscaled": True}),
        (genotypes, 1, {}),
        ({"A": 2, "C": 1}, 1, {"model": "eigen"}),
    ]:
        model = reading(landscape, mu, **options).model
        assert reading(holding(model), None).model == reading(holding(model), None, unscaled=True).model == model
    base = {name: value for name, value in reading("2,1", model="eigen").model.to_json().items() if "mu" not in name}
    threshold = Certificate("threshold", {"of": "eigen", "level": "1", "base": base, "back_ratio": "1/3"}, {}, {})
    monkeypatch.setattr(stored, "admit", lambda _: threshold)
    assert reading(threshold, "0.3").model == reading("2,1", "0.3", alphabet=4, model="eigen").model
    eigen = reading("4,2,0", model="eigen").model
    assert reading(holding(eigen), None, model="crow-kimura", unscaled=True).model == reading("2,1,0").model
