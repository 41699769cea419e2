"""The equilibrium as N → ∞."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from flint import arb, fmpq

from verify.asymptotic.laws import PeriodicLaw, central_law, exact_law, geometric_law
from verify.asymptotic.maximum_principle import maximum_principle
from verify.asymptotic.stating import CHECKER_GUARD, SHORT_BITS, require_checkable, to_digits
from verify.asymptotic.tail import Tail
from verify.certificate import gate
from verify.certificate.claims import LimitClaim, LimitWitness, PaperFormulas, Phase, by_class
from verify.certificate.kinds import LimitCertificate
from verify.checker import budget
from verify.errors import InputError
from verify.model.families import Additive, CentralPeak, Formula, Geometric, Listed, Periodic
from verify.model.landscape import Fixed, Landscape
from verify.model.rates import SiteRates
from verify.numerics.balls import ball, to_fraction, working
from verify.numerics.exact import text
from verify.numerics.interval import Interval

_GUARD = 30  # covers the rounding of a million factors, and of a power up to LAST_CLASS
_VERDICTS: dict[Phase, PaperFormulas] = {"localised": "hold", "critical": "unsettled", "delocalised": "fail"}

Proof = tuple[LimitClaim, LimitWitness]


def limit(landscape: Landscape, mu: Fraction, digits: int, classes: list[int] | None) -> LimitCertificate:
    if isinstance(landscape, Listed):
        raise InputError("a whole list or a table fixes N, so it has no limit: end a list with ... to continue it")
    if type(landscape) is Formula:
        if classes:
            raise InputError("for a formula, `limit` gives the mean fitness alone: leave the classes out")
        return maximum_principle(landscape, SiteRates(mu, mu), digits)
    model = {"landscape": landscape.to_json(), "mu": text(mu)}
    return gate.issue(LimitCertificate, "limit", model, *prove_limit(landscape, mu, digits, classes))


def prove_limit(landscape: Landscape, mu: Fraction, digits: int, classes: list[int] | None) -> Proof:
    if type(landscape) not in _LIMITS:
        raise InputError(f"no theorem gives the limit of the landscape {landscape}")
    return _LIMITS[type(landscape)](landscape, mu, digits, classes)


def default_classes(peak: int) -> list[int]:
    return sorted({*range(11), *range(peak, peak + 6)})


def _witness(classes: list[int], digits: int) -> LimitWitness:
    require_checkable(sum(1 + i.bit_length() // 4 for i in classes), digits)
    return {"digits": text(digits + CHECKER_GUARD)}


def _central(_: CentralPeak, mu: Fraction, digits: int, classes: list[int] | None) -> Proof:
    classes = default_classes(0) if classes is None else classes
    witness = _witness(classes, digits + _GUARD)
    with working(digits + _GUARD):
        mean, ratio = central_law(mu)[1:]
        return {
            "phase": "no-threshold",
            "mean_fitness": to_digits(mean, digits).to_json(),
            "ratio": to_digits(ratio, digits).to_json(),
            "frequencies": by_class((i, to_digits(mean * ratio ** abs(i), digits)) for i in classes),
        }, witness


def _additive(_: Additive, mu: Fraction, digits: int, classes: list[int] | None) -> Proof:
    classes = default_classes(0) if classes is None else classes
    with working(digits + _GUARD):
        b = ball(2 * mu) / (ball(1 + 4 * mu**2).sqrt() + 1)
        return {
            "phase": "no-threshold",
            "mean_fitness": to_digits(1 / (1 + b), digits).to_json(),
            "mutant_fraction": to_digits(b / (1 + b), digits).to_json(),
            "frequencies": by_class((i, Interval.exactly(0)) for i in classes),
        }, _witness(classes, digits + _GUARD)


def _thresholds(
    shape: Fixed, mu: Fraction, digits: int, classes: list[int] | None
) -> tuple[LimitClaim, list[int], bool]:
    """The claim with every class empty, those classes, and whether the paper's law is to replace the zeros."""
    tail = Tail(shape)
    classes = default_classes(tail.peak or 0) if classes is None else classes
    phase = tail.phase(mu)
    mean = tail.delocalised_mean_fitness(mu, digits) if phase == "delocalised" else Interval.exactly(tail.top - mu)
    claim: LimitClaim = {
        "phase": phase,
        "paper_formulas": _VERDICTS[phase] if tail.paper_side(mu) < 0 else "inapplicable",
        "threshold": tail.threshold(digits).to_json(),
        "paper_threshold": tail.paper_threshold(digits).to_json(),
        "mean_fitness": mean.to_json(),
        "frequencies": by_class((i, Interval.exactly(0)) for i in classes),
    }
    if tail.peak is not None:
        claim["peak"] = text(tail.peak)
    return claim, classes, claim["paper_formulas"] in ("hold", "unsettled")


def _with_law(claim: LimitClaim, law: dict[int, Interval]) -> LimitClaim:
    stated = by_class(law.items())
    unsettled = claim["paper_formulas"] == "unsettled"
    return {**claim, "frequencies": [{**entry, "lower": "0"} for entry in stated] if unsettled else stated}


def _geometric(shape: Geometric, mu: Fraction, digits: int, classes: list[int] | None) -> Proof:
    claim, classes, has_law = _thresholds(shape, mu, digits, classes)
    if not has_law:
        return claim, _witness(classes, 1)
    if (last := max(classes, default=0)) >= budget.WINDOW // 2:
        raise InputError(f"the geometric landscape's limit is given for classes below {budget.WINDOW // 2:,}")
    with working(digits + _GUARD):
        law, terms = geometric_law(shape, mu, last, digits + _GUARD)
        claim = _with_law(claim, {i: to_digits(law[i], digits) for i in classes})
    return claim, {**_witness(classes, digits + _GUARD), "terms": text(terms)}


def _periodic(shape: Periodic, mu: Fraction, digits: int, classes: list[int] | None) -> Proof:
    claim, classes, has_law = _thresholds(shape, mu, digits, classes)
    if not has_law:
        return claim, _witness(classes, 1)
    peak, guard = int(claim["peak"]), _GUARD
    if exact := exact_law(shape, peak, mu) if claim["paper_formulas"] == "hold" else None:
        claim["generating_function"] = {
            "numerator": [text(to_fraction(c)) for c in exact.numerator()],
            "denominator": ["1", *["0"] * (len(shape.period) - 1), text(to_fraction(-exact.decay))],
        }
    while True:  # 1 - decay cancels as mu nears the paper's threshold
        require_checkable(len(shape.head) + len(shape.period), digits + guard)
        with working(digits + guard):
            law = PeriodicLaw(shape, peak, mu, arb)
            if law.frequency(peak).rel_accuracy_bits() > 3.33 * (digits + 10):
                rounded = {i: _if_short(exact, i) or to_digits(law.frequency(i), digits) for i in classes}
                return _with_law(claim, rounded), _witness(classes, digits + guard)
        guard *= 2


def _if_short(law: PeriodicLaw[fmpq] | None, i: int) -> Interval | None:
    if law is None or law.turns(i) * law.decay.height_bits() > 2 * SHORT_BITS:
        return None
    value = law.frequency(i)
    return Interval.exactly(to_fraction(value)) if value.height_bits() <= SHORT_BITS else None


_LIMITS: dict[type[Landscape], Callable[[Any, Fraction, int, list[int] | None], Proof]] = {
    CentralPeak: _central,
    Additive: _additive,
    Geometric: _geometric,
    Periodic: _periodic,
}
