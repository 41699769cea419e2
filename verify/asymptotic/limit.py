"""The equilibrium as N → ∞."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any, TypeVar

from flint import arb, fmpq

from verify.asymptotic.laws import PeriodicLaw, exact_law, geometric_law, sequence_law
from verify.asymptotic.maximum_principle import maximum_principle
from verify.asymptotic.phases import standing
from verify.asymptotic.sequences import GUARDS, Blurred, Sequence, is_sequence
from verify.asymptotic.stating import CHECKER_GUARD, SHORT_BITS, require_checkable, stated_model, to_digits
from verify.asymptotic.tail import Tail
from verify.certificate import gate
from verify.certificate.claims import Frequency, LimitClaim, LimitWitness, by_class
from verify.certificate.kinds import LimitCertificate
from verify.checker import budget
from verify.checker.asymptotic.laws import power_steps
from verify.errors import InputError, Undecided
from verify.model.families import Additive, CentralPeak, Formula, Geometric, Listed, Periodic
from verify.model.landscape import Landscape
from verify.model.rates import SiteRates
from verify.numerics.balls import ball, to_bits, to_fraction, working
from verify.numerics.exact import text
from verify.numerics.interval import Interval
from verify.progress import track

_GUARD = 30  # covers the rounding of a million factors, and of a power up to LAST_CLASS
_ZERO = Interval.exactly(0)

Proof = tuple[LimitClaim, LimitWitness]
Result = TypeVar("Result", bound=tuple[Any, Any])


def limit(
    landscape: Landscape, mu: Fraction, digits: int, classes: list[int] | None, mu_back: Fraction | None = None
) -> LimitCertificate:
    rates = SiteRates(mu, mu_back or mu)
    if isinstance(landscape, Listed):
        raise InputError("a whole list or a table fixes N, so it has no limit: end a list with ... to continue it")
    if type(landscape) is Formula and not is_sequence(landscape):
        if classes:
            raise InputError("for a formula in x, `limit` gives the mean fitness alone: leave the classes out")
        return maximum_principle(landscape, rates, digits)
    proof = prove_limit(landscape, rates, digits, classes)
    return gate.issue(LimitCertificate, "limit", stated_model(landscape, rates), *proof)


def prove_limit(landscape: Landscape, rates: SiteRates, digits: int, classes: list[int] | None) -> Proof:
    if type(landscape) not in _LIMITS:
        raise InputError(f"no theorem gives the limit of the landscape {landscape}")
    return _LIMITS[type(landscape)](landscape, rates, digits, classes)


def default_classes(peak: int) -> list[int]:
    return sorted({*range(11), *range(peak, peak + 6)})


def _witness(classes: list[int], digits: int) -> LimitWitness:
    require_checkable(power_steps(classes), digits)
    return {"digits": text(digits + CHECKER_GUARD)}


def _frequencies(classes: list[int], law: Callable[[int], Interval]) -> list[Frequency]:
    return by_class((i, law(i)) for i in track(classes, "frequencies", len(classes)))


def _central(_: CentralPeak, rates: SiteRates, digits: int, classes: list[int] | None) -> Proof:
    """Theorems 11 and K."""
    classes = default_classes(0) if classes is None else classes
    witness, mu, mu_back = _witness(classes, digits + _GUARD), rates.mu, rates.mu_back
    if (room := 1 - (mu - mu_back) ** 2 / 4) <= 0:
        return {
            "phase": "delocalised" if room else "critical",
            "mean_fitness": _ZERO.to_json(),
            "frequencies": _frequencies(classes, lambda _: _ZERO),
        }, witness
    with working(digits + _GUARD):
        x = ball(1 + mu * mu_back).sqrt()
        mean, right, left = ball(room) / (x + ball((mu + mu_back) / 2)), ball(mu) / (x + 1), ball(mu_back) / (x + 1)
        claim: LimitClaim = {
            "phase": "no-threshold" if mu == mu_back else "localised",
            "mean_fitness": to_digits(mean, digits).to_json(),
            "ratio": to_digits(right, digits).to_json(),
            "frequencies": _frequencies(
                classes, lambda i: to_digits(mean * (left if i < 0 else right) ** abs(i), digits)
            ),
        }
        if mu != mu_back:
            claim["ratio_back"] = to_digits(left, digits).to_json()
    return claim, witness


def _additive(_: Additive, rates: SiteRates, digits: int, classes: list[int] | None) -> Proof:
    """Theorems 7 and J."""
    classes = default_classes(0) if classes is None else classes
    witness, slope = _witness(classes, digits + _GUARD), 1 - rates.mu + rates.mu_back
    with working(digits + _GUARD):
        total = ball(slope**2 + 4 * rates.mu * rates.mu_back).sqrt() + ball(abs(slope))
        b = ball(2 * rates.mu) / total if slope >= 0 else total / ball(2 * rates.mu_back)
        return {
            "phase": "no-threshold",
            "mean_fitness": to_digits(1 / (1 + b), digits).to_json(),
            "mutant_fraction": to_digits(b / (1 + b), digits).to_json(),
            "frequencies": _frequencies(classes, lambda _: _ZERO),
        }, witness


class _Draft:
    """The proof for a fixed landscape, up to its frequencies. Without `has_law`, every class empties."""

    def __init__(self, tail: Tail | Sequence, rates: SiteRates, digits: int, classes: list[int] | None) -> None:
        self.classes = default_classes(tail.peak or 0) if classes is None else classes
        self.claim, self._background = standing(tail, rates, digits)
        self.has_law = self.claim["paper_formulas"] in ("hold", "unsettled")

    def finish(self, law: Callable[[int], Interval], digits: int) -> Proof:
        witness = _witness(self.classes, digits)
        if self._background:
            witness["background"] = self._background
        stated = _frequencies(self.classes, law)
        if self.claim["paper_formulas"] == "unsettled":
            stated = [{**entry, "lower": "0"} for entry in stated]
        return {**self.claim, "frequencies": stated}, witness


def _geometric(shape: Geometric, rates: SiteRates, digits: int, classes: list[int] | None) -> Proof:
    draft = _Draft(Tail(shape), rates, digits, classes)
    if not draft.has_law:
        return draft.finish(lambda _: _ZERO, 1)
    if (last := max(draft.classes, default=0)) >= budget.WINDOW // 2:
        raise InputError(f"the geometric landscape's limit is given for classes below {budget.WINDOW // 2:,}")
    with working(digits + _GUARD):
        law, terms = geometric_law(shape, rates.mu, last, digits + _GUARD)
        claim, witness = draft.finish(lambda i: to_digits(law[i], digits), digits + _GUARD)
    return claim, {**witness, "terms": text(terms)}


def _periodic(shape: Periodic, rates: SiteRates, digits: int, classes: list[int] | None) -> Proof:
    draft = _Draft(Tail(shape), rates, digits, classes)
    if not draft.has_law:
        return draft.finish(lambda _: _ZERO, 1)
    claim, mu, peak, guard = draft.claim, rates.mu, int(draft.claim["peak"]), _GUARD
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
                break
        guard *= 2
    with working(digits + guard):
        return draft.finish(lambda i: _if_short(exact, i) or to_digits(law.frequency(i), digits), digits + guard)


def on_sequence(shape: Formula, digits: int, prove: Callable[[Sequence, int], Result]) -> Result:
    """A claim and its witness for a formula in i, from its tail at ever more working digits.

    A result that is 0 without being known exactly never gets its digits, so the last attempt stands as it is.
    """

    def attempt(precision: int) -> Result:
        if budget.work(2_000, precision, shape.expression) > budget.WORK:
            raise Undecided(
                f"this formula at {digits:,} digits is beyond the checker's limit of work: use fewer digits"
            )
        with working(precision):
            return prove(Sequence(shape), precision)

    for guard in GUARDS[:-1]:
        with suppress(Blurred):
            proof = attempt(digits + guard)
            stated = [proof[0][name] for name in ("mean_fitness", "paper_threshold") if name in proof[0]]
            if all(end.width * 10**digits <= abs(end.lower) for end in map(Interval.from_json, stated)):
                return proof
    return attempt(digits + GUARDS[-1])


def _formula(shape: Formula, rates: SiteRates, digits: int, classes: list[int] | None) -> Proof:
    def prove(tail: Sequence, precision: int) -> Proof:
        draft, law = _Draft(tail, rates, digits, classes), list[arb]()
        if draft.has_law and tail.peak is None:
            raise Blurred("the greatest fitness is not told apart from the tail")
        if draft.has_law and draft.classes and tail.peak is not None:
            summed = draft.claim["paper_formulas"] == "hold"
            law = sequence_law(tail, tail.peak, rates.mu, draft.classes[-1], digits + 5, summed)
            if not law[-1].rel_accuracy_bits() > to_bits(digits + 4):
                raise Blurred("a gap below the greatest fitness is too small for the working precision")
        claim, witness = draft.finish(lambda i: to_digits(law[i], digits) if law else _ZERO, precision)
        return claim, {**witness, "start": text(len(law) or tail.start)}

    return on_sequence(shape, digits, prove)


def _if_short(law: PeriodicLaw[fmpq] | None, i: int) -> Interval | None:
    if law is None or law.turns(i) * law.decay.height_bits() > 2 * SHORT_BITS:
        return None
    value = law.frequency(i)
    return Interval.exactly(to_fraction(value)) if value.height_bits() <= SHORT_BITS else None


_LIMITS: dict[type[Landscape], Callable[[Any, SiteRates, int, list[int] | None], Proof]] = {
    CentralPeak: _central,
    Additive: _additive,
    Geometric: _geometric,
    Periodic: _periodic,
    Formula: _formula,
}
