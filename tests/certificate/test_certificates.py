import json
import os
import pickle
from decimal import Context, Inexact, Rounded, localcontext
from fractions import Fraction
from pathlib import Path

import pytest
from flint import arb, ctx
from hypothesis import given
from hypothesis import strategies as st
from jsonschema import Draft202012Validator
from referencing import Registry, Resource

import verify
from verify import Interval
from verify.checker import KINDS

SCHEMAS = Path(verify.__file__).parent / "certificate" / "schema"
FROZEN = sorted((Path(__file__).parents[1] / "frozen").rglob("*.json"))


@pytest.fixture(scope="module")
def validator():
    schemas = {path.name: json.loads(path.read_text(encoding="utf-8")) for path in SCHEMAS.glob("*.json")}
    for schema in schemas.values():
        Draft202012Validator.check_schema(schema)
    registry = Registry().with_resources((name, Resource.from_contents(schema)) for name, schema in schemas.items())
    return Draft202012Validator(schemas["certificate.json"], registry=registry)


@pytest.mark.parametrize("path", FROZEN, ids=lambda path: path.name)
def test_a_released_certificate_still_checks_and_fits_the_schema(path, validator):
    document = verify.load(path).to_json()
    validator.validate(document)
    assert not validator.is_valid({**document, "claim": {**document["claim"], "unchecked": "1"}})


def test_every_kind_has_a_frozen_sample():
    assert {json.loads(path.read_bytes())["kind"] for path in FROZEN} == set(KINDS)


def test_saving_loading_and_repeating_give_the_same_bytes(tmp_path, validator):
    certificate = verify.certify("1,2,0...", N=10**6, mu=0.5, summaries=True)
    validator.validate(certificate.to_json())
    path = certificate.save(tmp_path / "new" / "c.json")
    assert verify.load(path) == certificate == pickle.loads(pickle.dumps(certificate))
    assert path.read_text() == verify.certify("1, 2.0, 0 ...", N="1e6", mu="1/2", summaries=True).dumps()
    assert list(certificate.frequencies) == list(range(11))


def test_an_interrupted_save_keeps_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    old = verify.certify("1,0", mu=2).save(tmp_path / "c.json").read_text()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(verify.InputError, match="No space left"):
        verify.certify("1,0", mu=1).save(tmp_path / "c.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == [old]


@given(st.fractions().filter(bool), st.integers(-400, 400), st.integers(1, 40))
def test_rounding_is_outward_and_tight(value, exponent, digits):
    value *= Fraction(10) ** exponent
    with ctx.workprec(200):
        ball = arb(value.numerator) / value.denominator
        for interval in (Interval.outward(ball, ball, digits), Interval.outward(value, value, digits)):
            assert interval.lower <= value <= interval.upper
            assert interval.width <= 2 * abs(value) / 10 ** (digits - 1)
            assert Interval.from_json(interval.to_json()) == interval
            assert interval.to_arb().overlaps(ball)
            assert interval.to_arb().rel_accuracy_bits() >= 3 * digits - 8


def test_an_open_comparison_raises():
    interval = Interval.from_json({"lower": "1/3", "upper": "0.5"})
    assert interval > 0.3 and interval <= "1/2" and interval >= Fraction(1, 3)
    assert not interval < "1/3"
    for comparison in (lambda: interval < 0.4, lambda: interval > "1/3", lambda: interval <= interval):
        with pytest.raises(verify.Undecided):
            comparison()


def test_an_end_too_long_for_a_fraction():
    tiny = verify.limit("central-peak", mu=1, classes=10**12).frequencies[10**12]
    assert 0 < tiny < "1e-9999"
    with pytest.raises(verify.Undecided, match="to_json"):
        _ = tiny.lower


def test_the_callers_decimal_context_plays_no_part():
    request = {"landscape": "1,(0,0,9/10)...", "mu": "0.43", "lengths": "100"}
    expected = verify.conjecture(**request)
    with localcontext(Context(prec=1, traps=[Inexact, Rounded])):
        assert verify.conjecture(**request) == expected
