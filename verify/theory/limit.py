"""`limit`: the equilibrium as N → ∞."""

from fractions import Fraction
from typing import Any

from flint import arb, fmpq

from verify.certificate import Certificate, Interval
from verify.checker import limits
from verify.checker.tails import LAST_CLASS
from verify.enclose.balls import ball
from verify.errors import InputError
from verify.model.landscapes import Additive, CentralPeak, Formula, Geometric, Listed, Periodic
from verify.model.numbers import class_list, mutation_rate, significant_digits, text
from verify.model.reading import read_landscape
from verify.theory.laws import PeriodicLaw, central_law, exact_law, geometric_law
from verify.theory.stating import (
    CHECKER_GUARD,
    SHORT_BITS,
    Json,
    by_class,
    exactly,
    require_checkable,
    to_digits,
    to_fraction,
    working,
)
from verify.theory.tail import Tail

_GUARD = 30  # covers the rounding of a million factors, and of a power up to LAST_CLASS
_VERDICTS = {"localised": "hold", "critical": "unsettled", "delocalised": "fail"}


def limit(landscape: Any, mu: Any, *, digits: Any = 30, classes: Any = None) -> Certificate:
    """Enclose the true limit of the mean fitness and the frequencies as N → ∞, with the thresholds and the phase.

    Args:
        landscape: a name, a list with a repeating tail, or a formula in x (for which only the mean fitness is given).
        mu: the mutation rate, the same in both directions.
        digits: significant digits of every enclosure. A periodic tail's short rational results are exact.
        classes: whose frequencies to enclose: text such as "0:10" or an iterable; `()` for none. The central peak's
            are counted from the centre. The default is 0:10, and the fittest class with the five after it.

    Raises:
        InputError: the request is malformed.
        Undecided: the proof is beyond a limit, which the message names.
    """
    shape, rate, wanted = read_landscape(landscape), mutation_rate(mu), significant_digits(digits)
    if isinstance(shape, Listed):
        raise InputError("a whole list or a table fixes N, so it has no limit: end a list with ... to continue it")
    chosen = None if classes is None else class_list(classes, -LAST_CLASS * isinstance(shape, CentralPeak), LAST_CLASS)
    if isinstance(shape, Formula):
        if chosen:
            raise InputError("for a formula, `limit` gives the mean fitness alone: leave the classes out")
        from verify.theory.maximum_principle import maximum_principle

        return maximum_principle(shape, rate, wanted)

    if isinstance(shape, CentralPeak | Additive):
        claim, witness = _without_threshold(shape, rate, wanted, default_classes(0) if chosen is None else chosen)
    else:
        claim, witness = _with_threshold(shape, rate, wanted, chosen)
    return Certificate("limit", {"landscape": shape.to_json(), "mu": text(rate)}, claim, witness)


def default_classes(peak: int) -> list[int]:
    return sorted({*range(11), *range(peak, peak + 6)})


def _witness(classes: list[int], digits: int) -> Json:
    require_checkable(sum(1 + i.bit_length() // 4 for i in classes), digits)
    return {"digits": text(digits + CHECKER_GUARD)}


def _without_threshold(
    shape: CentralPeak | Additive, mu: Fraction, digits: int, classes: list[int]
) -> tuple[Json, Json]:
    witness = _witness(classes, digits + _GUARD)
    with working(digits + _GUARD):
        if isinstance(shape, CentralPeak):
            _, mean, ratio = central_law(mu)
            parameter = {"ratio": to_digits(ratio, digits).to_json()}
            frequencies = [to_digits(mean * ratio ** abs(i), digits) for i in classes]
        else:
            b = ball(2 * mu) / (ball(1 + 4 * mu**2).sqrt() + 1)
            mean, parameter = 1 / (1 + b), {"mutant_fraction": to_digits(b / (1 + b), digits).to_json()}
            frequencies = [exactly(0)] * len(classes)
        claim = {"phase": "no-threshold", "mean_fitness": to_digits(mean, digits).to_json(), **parameter}
    return {**claim, "frequencies": by_class(zip(classes, frequencies, strict=True))}, witness


def _with_threshold(
    shape: Periodic | Geometric, mu: Fraction, digits: int, classes: list[int] | None
) -> tuple[Json, Json]:
    tail = Tail(shape)
    classes = default_classes(tail.peak or 0) if classes is None else classes
    phase = tail.phase(mu)
    verdict = _VERDICTS[phase] if tail.paper_side(mu) < 0 else "inapplicable"
    mean = tail.delocalised_mean_fitness(mu, digits) if phase == "delocalised" else exactly(tail.top - mu)
    claim: Json = {
        "phase": phase,
        "paper_formulas": verdict,
        **({} if tail.peak is None else {"peak": text(tail.peak)}),
        "threshold": tail.threshold(digits).to_json(),
        "paper_threshold": tail.paper_threshold(digits).to_json(),
        "mean_fitness": mean.to_json(),
    }

    if tail.peak is None or verdict in ("fail", "inapplicable"):
        frequencies, witness = [exactly(0)] * len(classes), _witness(classes, 1)
    elif isinstance(shape, Geometric):
        frequencies, witness = _geometric(shape, mu, digits, classes)
    else:
        exact = exact_law(shape, tail.peak, mu) if verdict == "hold" else None
        frequencies, witness = _periodic(shape, tail.peak, mu, digits, classes, exact)
        if exact:
            claim["generating_function"] = {
                "numerator": [text(to_fraction(c)) for c in exact.numerator()],
                "denominator": ["1", *["0"] * (len(shape.period) - 1), text(to_fraction(-exact.decay))],
            }
    stated = by_class(zip(classes, frequencies, strict=True))
    claim["frequencies"] = [{**entry, "lower": "0"} for entry in stated] if verdict == "unsettled" else stated
    return claim, witness


def _geometric(shape: Geometric, mu: Fraction, digits: int, classes: list[int]) -> tuple[list[Interval], Json]:
    last = max(classes, default=0)
    if last >= limits.WINDOW // 2:
        raise InputError(f"the geometric landscape's limit is given for classes below {limits.WINDOW // 2:,}")
    with working(digits + _GUARD):
        law, terms = geometric_law(shape.ratio, mu, last, digits + _GUARD)
        return [to_digits(law[i], digits) for i in classes], {
            **_witness(classes, digits + _GUARD),
            "terms": text(terms),
        }


def _periodic(
    shape: Periodic, peak: int, mu: Fraction, digits: int, classes: list[int], exact: PeriodicLaw[fmpq] | None
) -> tuple[list[Interval], Json]:
    guard = _GUARD
    while True:  # 1 - decay cancels as mu nears the paper's threshold
        require_checkable(len(shape.head) + len(shape.period), digits + guard)
        with working(digits + guard):
            law = PeriodicLaw(shape, peak, mu, arb)
            if law.frequency(peak).rel_accuracy_bits() > 3.33 * (digits + 10):
                rounded = [_if_short(exact, i) or to_digits(law.frequency(i), digits) for i in classes]
                return rounded, _witness(classes, digits + guard)
        guard *= 2


def _if_short(law: PeriodicLaw[fmpq] | None, i: int) -> Interval | None:
    if law is None or law.turns(i) * law.decay.height_bits() > 2 * SHORT_BITS:
        return None
    value = law.frequency(i)
    return exactly(to_fraction(value)) if value.height_bits() <= SHORT_BITS else None
