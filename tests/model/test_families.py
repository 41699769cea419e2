"""A family of landscapes added from outside the package."""

from dataclasses import dataclass
from fractions import Fraction

import pytest
from finite_oracles import Matrix, encloses
from flint import arb

import verify
from verify.checker import landscapes as checked
from verify.model.landscape import Landscape


@dataclass(frozen=True)
class Step(Landscape, tag="toy-step"):
    """Fitness 1 on the first third of the classes, and 0 beyond."""

    @classmethod
    def from_fields(cls, stored):
        return cls()

    def fields(self):
        return {}

    def __str__(self):
        return "step"

    def fitness(self, classes, N):
        return [arb(int(3 * i <= N)) for i in classes]

    def span(self, first, last, N):
        return arb(int(3 * last <= N)), arb(int(3 * first <= N))

    def approx_peak(self, N):
        return range(N // 3 + 1)


class CheckedStep(checked.Landscape):
    def describe(self):
        return "the step"

    def require_length(self, N):
        pass

    def span(self, first, last, N, arithmetic):
        return arithmetic.enclose(int(3 * last <= N))[0], arithmetic.enclose(int(3 * first <= N))[1]


@pytest.fixture
def known_to_the_checker(monkeypatch):
    monkeypatch.setitem(checked.FAMILIES, Step.tag, CheckedStep)


@pytest.mark.parametrize("missing", sorted(Landscape.__abstractmethods__))
def test_a_missing_method_fails_at_once(missing):
    methods = {name: vars(Step)[name] for name in Landscape.__abstractmethods__ - {missing}}
    with pytest.raises(TypeError, match=f"lacks {missing}$"):
        type("Half", (Landscape,), methods, tag="toy-half")


def test_a_family_has_a_tag_of_its_own():
    with pytest.raises(TypeError, match="belongs to CentralPeak"):
        type("Other", (Step,), {}, tag="central-peak")
    with pytest.raises(TypeError, match="tag"):
        type("Untagged", (Step,), {})


def test_nothing_is_proved_until_the_checker_knows_the_family():
    with pytest.raises(verify.Undecided, match="toy-step"):
        verify.certify(Step(), 12, 1)


@pytest.mark.usefixtures("known_to_the_checker")
def test_with_both_halves_it_is_certified_under_its_own_name():
    certificate = verify.certify(Step(), 12, 1, summaries=True)
    value, p = Matrix.kimura([3 * i <= 12 for i in range(13)], 1).equilibrium
    assert encloses(certificate.mean_fitness, value, 30) and encloses(certificate.frequencies[7], p[7], 30)
    assert Landscape.from_json(certificate.model["landscape"]) == Step()
    assert "the step" in str(verify.check(certificate))


@pytest.mark.usefixtures("known_to_the_checker")
def test_it_is_mistaken_for_no_other_family():
    half = Fraction(1, 2)
    for ask in (verify.limit, lambda *arguments: verify.converge(*arguments, 100)):
        with pytest.raises((verify.Undecided, verify.InputError)):
            ask(Step(), half)
    assert verify.conjecture(Step(), half).lemma_3_10 == {"verdict": "undecided", "reason": "no-fixed-tail"}
    for certificate in (
        verify.limit("central-peak", half),
        verify.limit("single-peak", half),
        verify.limit("1 - x", half),
        verify.converge("central-peak", half, 100),
        verify.converge("single-peak", half, 100),
        verify.series(50, mu=half),
        verify.conjecture("single-peak", half, lengths="none"),
    ):
        document = certificate.to_json()
        with pytest.raises(verify.Rejected):
            verify.check({**document, "model": {**document["model"], "landscape": Step().to_json()}})
