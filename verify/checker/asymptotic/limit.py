"""Kind `limit`: the mean fitness and the frequencies as N → ∞ (docs/theorems.md, Theorems 4, 7 and 11)."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, assert_never

from .. import budget
from ..arithmetic import bits
from ..landscapes import Additive, CentralPeak, Geometric, Periodic
from ..ranges import Maker, Range
from ..reading import Exact, contains, fields, integer, interval, items, rational, require
from .laws import PeriodicLaw, central_law, exact_law, geometric_law
from .tails import LAST_CLASS, Tail, afford, class_name, read_frequencies, read_model, side

Law = Callable[[int, Any], tuple[Exact, Exact]]  # bounds on a frequency, from its class and its claimed interval

EXACT_POWER_BITS = 20_000
_COMMON = ["phase", "mean_fitness", "frequencies"]
_PAPER = {
    "hold": "formulas (3.7) of the paper give the limit",
    "fail": "mu is below the paper's threshold, yet its formulas (3.7) do not give the limit",
    "unsettled": "mu is below the paper's threshold, and this certificate leaves open whether the frequencies converge",
    "inapplicable": "formulas (3.7) of the paper define no distribution here",
}


def confirm(model: Any, claim: Any, witness: Any) -> list[str]:
    landscape, mu = read_model(model)
    summed = isinstance(landscape, Geometric) and mu < 1
    fields(witness, "the witness", ["digits"] + ["terms"] * summed)
    digits = integer(witness["digits"], "the witness's digits", 1, budget.DIGITS)
    central = isinstance(landscape, CentralPeak)
    require(isinstance(claim, dict), "the claim must be an object")
    frequencies = read_frequencies(claim.get("frequencies"), -LAST_CLASS * central, LAST_CLASS)
    afford(sum(1 + i.bit_length() // 4 for i, _ in frequencies), digits)

    if isinstance(landscape, Additive | CentralPeak):
        statements, law = (_central if central else _additive)(claim, Range.maker(digits)(mu))
        require(claim["phase"] == "no-threshold", "this landscape's phase is 'no-threshold'")
    else:
        tail = Tail(landscape)
        statements, law = _thresholds(tail, mu, claim), _empty
        if tail.peak is not None and claim["paper_formulas"] in ("hold", "unsettled"):
            match tail.landscape:
                case Geometric():
                    law = _geometric(tail.landscape, mu, witness["terms"], [i for i, _ in frequencies], digits)
                case Periodic():
                    afford(len(tail.head) + len(tail.period), digits)
                    law = _periodic(tail, tail.peak, mu, claim, Range.maker(digits))
                case _:
                    assert_never(tail.landscape)
        statements += ["the generating function is the stated quotient"] * ("generating_function" in claim)

    statements += ["the frequency of every fixed class tends to 0"] * (law is _empty)
    unsettled = claim.get("paper_formulas") == "unsettled"
    for i, entry in frequencies:
        lower, upper = law(i, entry)
        what = f"the frequency of class {class_name(i, central)}"
        shown = contains(entry, (Fraction(0) if unsettled else lower, upper), what, ["class"])
        statements.append(f"{what} {'has all its limit points' if unsettled else 'tends to a number'} in {shown}")
    return [f"As {'even ' * central}N grows, for {landscape.describe()}, with mu = {model['mu']}:", *statements]


def _empty(i: int, entry: Any) -> tuple[Exact, Exact]:
    return Fraction(0), Fraction(0)


def _tends(claim: dict[str, Any], proved: tuple[Exact, Exact]) -> str:
    return f"the mean fitness tends to a number in {contains(claim['mean_fitness'], proved, 'the mean fitness')}"


def _central(claim: dict[str, Any], mu: Range) -> tuple[list[str], Law]:
    fields(claim, "the claim", [*_COMMON, "ratio"])
    _, mean, ratio = central_law(mu)
    shape = f"the limit is two-sided geometric, with a ratio in {contains(claim['ratio'], ratio.bounds, 'the ratio')}"
    return [_tends(claim, mean.bounds), shape], lambda i, _: (mean * ratio ** abs(i)).bounds


def _additive(claim: dict[str, Any], mu: Range) -> tuple[list[str], Law]:
    fields(claim, "the claim", [*_COMMON, "mutant_fraction"])
    b = 2 * mu / ((1 + 4 * mu**2).sqrt() + 1)
    shown = contains(claim["mutant_fraction"], (b / (1 + b)).bounds, "the mutant fraction")
    return [
        _tends(claim, (1 / (1 + b)).bounds),
        f"for every N the mean fitness is that number and the law is binomial, with a parameter in {shown}",
    ], _empty


def _ends(claim: dict[str, Any], name: str) -> tuple[Fraction, Fraction]:
    interval(claim[name], f"the claimed {name}")
    return rational(claim[name]["lower"], name), rational(claim[name]["upper"], name)


def _thresholds(tail: Tail, mu: Fraction, claim: dict[str, Any]) -> list[str]:
    """Confirm all of the claim but the distribution."""
    phase, below_paper = tail.phase(mu), tail.paper_side(mu) < 0
    verdict = {"localised": "hold", "critical": "unsettled", "delocalised": "fail"}[phase]
    verdict = verdict if below_paper else "inapplicable"
    names = [*_COMMON, "threshold", "paper_threshold", "paper_formulas"] + ["peak"] * (tail.peak is not None)
    rational_law = phase == "localised" and isinstance(tail.landscape, Periodic)
    fields(claim, "the claim", names, ["generating_function"] * rational_law)
    require(claim["phase"] == phase, f"the phase is '{phase}'")
    require(claim["paper_formulas"] == verdict, f"the verdict on the paper's formulas is '{verdict}'")

    lower, upper = _ends(claim, "threshold")
    require(lower == 0 or (lower > 0 and tail.phase(lower) != "delocalised"), "the threshold's lower end is not proved")
    require(tail.phase(upper) != "localised", "the threshold's upper end is not proved")
    lower, upper = _ends(claim, "paper_threshold")
    require(lower >= 0 and tail.paper_side(lower) <= 0 <= tail.paper_side(upper), "the paper's threshold is not proved")
    mean = tail.top - mu, tail.top - mu
    if phase == "delocalised":
        mean = _ends(claim, "mean_fitness")
        below, above = (side(tail.period, mu, end + mu) for end in mean)
        require(below <= 0 <= above, "the claimed interval does not hold the limit of the mean fitness")

    if tail.peak is None:
        peak = "the greatest fitness recurs for ever"
    else:
        peak = (
            f"the greatest fitness is last attained at class {integer(claim['peak'], 'the peak', tail.peak, tail.peak)}"
        )
    return [
        peak,
        "the threshold mu_c lies in [{lower}, {upper}]".format(**claim["threshold"]),
        "the paper's threshold mu* lies in [{lower}, {upper}]".format(**claim["paper_threshold"]),
        f"the phase is {phase}, and {_PAPER[verdict]}",
        _tends(claim, mean),
    ]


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
