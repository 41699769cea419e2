"""The statements that `explore` tests. Each decides one case from a certificate."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from verify.asymptotic.tail import Tail
from verify.certificate.document import Certificate
from verify.certificate.kinds import EquilibriumCertificate
from verify.conjectures.conjecture import conjecture
from verify.conjectures.enclosure import Enclosure
from verify.conjectures.families import FAMILIES, Case
from verify.errors import InputError, Undecided
from verify.finite.certify import certify
from verify.model.model import Model
from verify.model.request import Request
from verify.numerics.exact import Number, whole
from verify.numerics.truth import Truth

_DIGITS = (12, 40, 120)
_EQUAL_RATES = tuple(family for family in FAMILIES if family != "unequal-rates")

Decision = tuple[Truth, Certificate] | None  # None where the statement says nothing about the case


@dataclass(frozen=True)
class Statement:
    name: str
    wording: str
    applies: Callable[[Case], bool]  # the hypotheses, which are quick to test
    decide: Callable[[Case], Decision]
    uses_length: bool = True
    families: tuple[str, ...] = tuple(FAMILIES)


class Equilibrium:
    """What a predicate is given: `N`, `mu`, `mu_back`, `peak`, `r(i)`, `mean_fitness` and `p(i)`."""

    def __init__(self, case: Case, certificate: EquilibriumCertificate) -> None:
        self.N, self.mu, self.mu_back, self.peak = case.N, case.mu, case.mu_back, case.peak
        self.mean_fitness = Enclosure.of(certificate.mean_fitness)
        self._landscape, self._frequencies = case.landscape, certificate.frequencies

    def r(self, i: int) -> Fraction:
        return self._landscape.at(whole(i, "a class", 0, self.N))

    def p(self, i: int) -> Enclosure:
        """The frequency of a class, which is 0 outside 0..N."""
        if not 0 <= i <= self.N:
            return Enclosure.of(0)
        if i not in self._frequencies:
            raise _ClassNeeded(whole(i, "a class", 0, self.N))
        return Enclosure.of(self._frequencies[i])

    @staticmethod
    def sqrt(value: Enclosure | Number) -> Enclosure:
        return Enclosure.of(value).sqrt()


class _ClassNeeded(BaseException):
    """Restarts a predicate on a certificate with one more class. A predicate's own `except Exception` lets it pass."""


Predicate = Callable[[Equilibrium], Truth | bool | None]


def _evaluate(predicate: Predicate, case: Case) -> Decision:
    """The whole answer comes from one certificate, with more digits while it is unknown."""
    model = Model(case.landscape, case.N, case.rates)
    classes, digits = set(range(min(case.N, case.peak or 0) + 1)), list(_DIGITS)
    while True:
        certificate = certify(model, Request(digits[0], sorted(classes)))
        try:
            answer = predicate(Equilibrium(case, certificate))
        except _ClassNeeded as needed:
            # Taking as many again keeps a loop over the classes from restarting at each one.
            classes.update(range(needed.args[0], min(case.N + 1, needed.args[0] + len(classes))))
            continue
        except Undecided:
            answer = Truth.UNKNOWN
        except Exception as error:
            raise InputError(
                f"the predicate failed on {case.describe(True)}: {type(error).__name__}: {error}"
            ) from error
        if answer is None:
            return None
        if not isinstance(answer, Truth | bool):
            raise InputError(f"a predicate must return a comparison, a bool or None, not a {type(answer).__name__}")
        if answer is not Truth.UNKNOWN or len(digits) == 1:
            return Truth.of(answer), certificate
        del digits[0]


def from_predicate(predicate: Predicate) -> Statement:
    name = getattr(predicate, "__name__", type(predicate).__name__)
    return Statement("predicate", f"the predicate {name} is true", _has_peak, partial(_evaluate, predicate))


def inflow_bound(equilibrium: Equilibrium, constant: Fraction | int = 2) -> Truth:
    """Theorem A at every class up to the peak."""
    N, mu, mu_back, p = equilibrium.N, equilibrium.mu, equilibrium.mu_back, equilibrium.p
    holds, best = Truth.TRUE, equilibrium.r(0)
    for j in range(1, (equilibrium.peak or 0) + 1):
        best = max(best, equilibrium.r(j))
        shortfall = best - equilibrium.r(j) + abs(mu - mu_back) * j / N
        factor = constant * equilibrium.sqrt(mu * mu_back * j / N) + shortfall
        holds &= p(j - 1) * (mu * (N - j + 1) / N) <= factor * p(j)
    return holds


def _has_peak(case: Case) -> bool:
    return case.peak is not None and case.peak <= case.N


def _has_earlier_classes(case: Case) -> bool:
    return _has_peak(case) and case.peak != 0


def _under_vanishing_bound(case: Case) -> Decision:
    found = conjecture(case.landscape, case.rates, _DIGITS[0], [case.N])
    holds = Truth.TRUE
    for i, frequency in found.ladder[0]["frequencies"].items():
        if i != case.peak:
            bound = found.remark_3_4["bounds"][i]
            holds &= Enclosure.of(frequency) ** 2 * case.N ** int(2 * bound["exponent"]) <= bound["constant"] ** 2
    return holds, found


def _below_paper_threshold(case: Case) -> bool:
    return case.peak is not None and case.mu == case.mu_back and Tail(case.landscape).paper_side(case.mu) < 0


def _formulas_hold(case: Case) -> Decision:
    found = conjecture(case.landscape, case.rates, _DIGITS[0], [])
    return {"proved": Truth.TRUE, "refuted": Truth.FALSE}.get(found.lemma_3_10["verdict"], Truth.UNKNOWN), found


def _localised_with_earlier_classes(case: Case) -> bool:
    return bool(case.peak) and case.phase == "localised"


def _decays_like_inverse_length(case: Case) -> Decision:
    """No class empties more slowly than the last one before the peak, whose order is always claimed."""
    found = conjecture(case.landscape, case.rates, _DIGITS[0], [])
    return Truth.of(all(order["exponent"] >= 1 for order in found.remark_3_4["orders"])), found


STATEMENTS = {
    statement.name: statement
    for statement in (
        Statement(
            "remark-3.4",
            "each frequency before the last maximum lies under its bound C/N^k, which tends to 0",
            _has_earlier_classes,
            _under_vanishing_bound,
        ),
        Statement(
            "remark-3.4-bound",
            "the inflow bound holds at each class up to the last maximum",
            _has_earlier_classes,
            partial(_evaluate, inflow_bound),
        ),
        Statement(
            "lemma-3.10",
            "Lemma 3.10's formulas give the limit for all mu < mu*",
            _below_paper_threshold,
            _formulas_hold,
            uses_length=False,
            families=_EQUAL_RATES,
        ),
        Statement(
            "decay-1/N",
            "below the threshold, the frequencies before the last maximum are O(1/N)",
            _localised_with_earlier_classes,
            _decays_like_inverse_length,
            uses_length=False,
            families=_EQUAL_RATES,
        ),
    )
}
