"""Kind `limit`: the mean fitness and the frequencies as N → ∞ (docs/theorems.md and docs/tails.md)."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, assert_never

from .. import budget
from ..arithmetic import bits
from ..landscapes import Additive, CentralPeak, Formula, Geometric, Periodic
from ..ranges import Maker, Range
from ..reading import Exact, contains, fields, integer, items, rational, require
from .laws import PeriodicLaw, Powers, exact_law, geometric_law, power_steps, sequence_law
from .phases import COMMON, confirm_phase, tends
from .sequences import Sequence
from .tails import LAST_CLASS, PHASES, Tail, afford, class_name, describe_rates, read_frequencies, read_rates

Law = Callable[[int, Any], tuple[Exact, Exact]]  # bounds on a frequency, from its class and its claimed interval

EXACT_POWER_BITS = 20_000


def confirm(model: Any, claim: Any, witness: Any) -> list[str]:
    landscape, mu, mu_back = read_rates(model)
    central, formula = isinstance(landscape, CentralPeak), type(landscape) is Formula
    closed = isinstance(landscape, Additive | CentralPeak)
    summed = isinstance(landscape, Geometric) and mu < 1
    fields(witness, "the witness", ["digits"] + ["terms"] * summed + ["start"] * formula, ["background"] * (not closed))
    digits = integer(witness["digits"], "the witness's digits", 1, budget.DIGITS)
    require(isinstance(claim, dict), "the claim must be an object")
    frequencies = read_frequencies(claim.get("frequencies"), -LAST_CLASS * central, LAST_CLASS)
    afford(power_steps([i for i, _ in frequencies]), digits)

    if closed:
        statements, law = (_central if central else _additive)(claim, mu, mu_back, Range.maker(digits))
    else:
        tail = Sequence(landscape, witness["start"], digits) if formula else Tail(landscape)
        statements, law = confirm_phase(tail, mu, mu_back, claim, witness), _empty
        if claim["paper_formulas"] in ("hold", "unsettled"):
            law = _law(tail, mu, claim, witness, [i for i, _ in frequencies], digits)
        statements += ["the generating function is the stated quotient"] * ("generating_function" in claim)

    statements += [f"the frequency of every fixed class{', counted from the centre,' * central} tends to 0"] * (
        law is _empty
    )
    unsettled = claim.get("paper_formulas") == "unsettled"
    for i, entry in frequencies:
        lower, upper = law(i, entry)
        what = f"the frequency of class {class_name(i, central)}"
        shown = contains(entry, (Fraction(0) if unsettled else lower, upper), what, ["class"])
        statements.append(f"{what} {'has all its limit points' if unsettled else 'tends to a number'} in {shown}")
    return [f"As {'even ' * central}N grows, for {landscape.describe()}, with {describe_rates(model)}:", *statements]


def _empty(i: int, entry: Any) -> tuple[Exact, Exact]:
    return Fraction(0), Fraction(0)


def _central(claim: dict[str, Any], mu: Fraction, mu_back: Fraction, number: Maker) -> tuple[list[str], Law]:
    """Theorem 11, and Theorem K."""
    room = 1 - (mu - mu_back) ** 2 / 4
    phase = "no-threshold" if mu == mu_back else PHASES[(room > 0) - (room < 0)]
    fields(claim, "the claim", COMMON + ["ratio"] * (room > 0) + ["ratio_back"] * (phase == "localised"))
    require(claim["phase"] == phase, f"this landscape's phase is '{phase}'")
    if room <= 0:
        return [tends(claim, (Fraction(0), Fraction(0)))], _empty
    x = (1 + number(mu) * mu_back).sqrt()
    mean, right, left = room / (x + (mu + mu_back) / 2), mu / (x + 1), mu_back / (x + 1)
    shape = f"the limit is two-sided geometric, with a ratio in {contains(claim['ratio'], right.bounds, 'the ratio')}"
    if mu != mu_back:
        shape += f" above the centre and in {contains(claim['ratio_back'], left.bounds, 'the ratio below')} below it"
    above = Powers(right)
    return [tends(claim, mean.bounds), shape], lambda i, _: (mean * (above(i) if i >= 0 else left**-i)).bounds


def _additive(claim: dict[str, Any], mu: Fraction, mu_back: Fraction, number: Maker) -> tuple[list[str], Law]:
    """Theorem 7, and Theorem J. The odds b solve mu_back·b² + slope·b = mu."""
    fields(claim, "the claim", [*COMMON, "mutant_fraction"])
    require(claim["phase"] == "no-threshold", "this landscape's phase is 'no-threshold'")
    slope = 1 - mu + mu_back
    total = (number(slope) ** 2 + 4 * number(mu) * mu_back).sqrt() + abs(slope)
    b = 2 * number(mu) / total if slope >= 0 else total / (2 * mu_back)
    shown = contains(claim["mutant_fraction"], (b / (1 + b)).bounds, "the mutant fraction")
    return [
        tends(claim, (1 / (1 + b)).bounds),
        f"for every N the mean fitness is that number and the law is binomial, with a parameter in {shown}",
    ], _empty


def _law(
    tail: Tail | Sequence, mu: Fraction, claim: dict[str, Any], witness: dict[str, Any], classes: list[int], digits: int
) -> Law:
    """Formulas (3.7), which do not depend on the backward rate."""
    assert tail.peak is not None
    if isinstance(tail, Sequence):
        require(all(i < tail.start for i in classes), "every claimed class must lie before the tail's start")
        law = sequence_law(tail, tail.peak, mu, claim["paper_formulas"] == "hold") if classes else []
        return lambda i, _: law[i].bounds
    match tail.landscape:
        case Geometric():
            return _geometric(tail.landscape, mu, witness["terms"], classes, digits)
        case Periodic():
            afford(len(tail.head) + len(tail.period), digits)
            return _periodic(tail, tail.peak, mu, claim, Range.maker(digits))
        case _:
            assert_never(tail.landscape)


def _geometric(landscape: Geometric, mu: Fraction, claimed_terms: Any, classes: list[int], digits: int) -> Law:
    terms, last = integer(claimed_terms, "the number of terms", 1, budget.WINDOW), max(classes, default=0)
    afford(terms + last, digits)
    law = geometric_law(landscape.ratio, mu, terms, last, Range.maker(digits)(1))
    return lambda i, _: law[i].bounds


def _periodic(tail: Tail, peak: int, mu: Fraction, claim: dict[str, Any], number: Maker) -> Law:
    """With the generating function, an interval that is one point is compared in exact arithmetic."""
    rounded = PeriodicLaw(tail, peak, mu, number)
    if "generating_function" not in claim:
        return lambda i, _: rounded.frequency(i).bounds
    exact = exact_law(tail, peak, mu)
    shifted = [Fraction(0)] * exact.q + exact.first
    parts = {
        "numerator": [p - exact.decay * earlier for p, earlier in zip(exact.first[:-1], shifted, strict=False)],
        "denominator": [1, *[0] * (exact.q - 1), -exact.decay],
    }
    stated = fields(claim["generating_function"], "the generating function", parts)
    for name, proved in parts.items():
        coefficients = [rational(c, "a coefficient") for c in items(stated[name], f"the {name}", budget.WINDOW)]
        require(coefficients == proved, f"the generating function's {name} is wrong")

    def law(i: int, entry: Any) -> tuple[Exact, Exact]:
        if entry["lower"] == entry["upper"] and exact.turns(i) * bits([exact.decay]) <= EXACT_POWER_BITS:
            return exact.frequency(i), exact.frequency(i)
        return rounded.frequency(i).bounds

    return law
