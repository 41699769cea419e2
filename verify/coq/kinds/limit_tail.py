"""The limit of a periodic or geometric landscape as a Coq theorem, which LimitChecker.v proves."""

from fractions import Fraction
from math import prod
from typing import Any

from verify.checker import budget
from verify.checker.arithmetic import bits
from verify.checker.asymptotic.tails import LAST_CLASS, Tail, read_frequencies, read_model
from verify.checker.landscapes import Geometric, Periodic
from verify.checker.reading import fields, integer, items, require, tag
from verify.coq import terms
from verify.coq.kinds.planning import CLASSES, read_digits, require_listable
from verify.coq.translation import Translation
from verify.errors import Rejected, Undecided
from verify.numerics.exact import text

EXACT_BITS = 400_000_000  # of all the numbers in one exact table: the weights, or a vector over the period
POWER_BITS = 3_000_000  # of an exact power, for a frequency that rounding leaves open

PHASES = {"localised": "Phase Localised", "critical": "Phase Critical", "delocalised": "Phase Delocalised"}
FORMULAS = {
    "hold": ["BelowPaperThreshold", "FormulasHold"],
    "fail": ["BelowPaperThreshold", "FormulasFail"],
    "unsettled": ["BelowPaperThreshold"],
    "inapplicable": ["NotBelowPaperThreshold"],
}
REASONS = {
    "BadRate": "the mutation rate is not positive",
    "BadLandscape": "the landscape's greatest fitness is not found",
    "NoPhase": "the phase is not found",
    "PeakFails": "the claim on the last maximum is wrong",
    "ThresholdFails": "the claimed bounds are not proved for the threshold",
    "PaperThresholdFails": "the claimed bounds are not proved for the paper's threshold",
    "PhaseFails": "the phase is wrong",
    "FormulasVerdictFails": "the verdict on the paper's formulas is wrong",
    "MeanFitnessFails": "the claimed bounds are not proved for the mean fitness",
    "PredictionFails": "the prediction is not max r - mu",
    "GapFails": "the claimed bounds are not proved for the gap",
    "EmptyingFails": "it is not proved that every class empties",
    "FrequencyFails": "the claimed bounds are not proved for the frequency of class",
    "GeneratingFunctionFails": "the generating function is wrong",
}


def translate(model: Any, claim: Any, witness: Any) -> Translation:
    landscape, mu = read_model(model)
    tail = Tail(landscape)
    assertions = _assertions(claim)
    classes = [i for i, _ in read_frequencies(claim["frequencies"], 0, LAST_CLASS)]
    hints = plan(tail, mu, _law_hints(tail, mu, witness, classes) if _states_law(claim) else "0 0 0")
    return asserting(f"{landscape_term(model['landscape'], tail)} {terms.number(model['mu'], 'mu')}", assertions, hints)


def asserting(subject: str, assertions: list[str], hints: str) -> Translation:
    """`subject` is the landscape and the mutation rate."""
    arguments = f"{subject}\n    {listed(assertions)}"
    return Translation(
        spec="LimitClaims",
        statement=f"as_N_grows {arguments}",
        checker="LimitChecker",
        soundness=f"LimitChecker.check_sound {hints}",
        verdict=f"LimitChecker.check {arguments} {hints}",
        reasons=REASONS,
    )


def landscape_term(stored: dict[str, Any], tail: Tail) -> str:
    require_listable(len(tail.head) + len(tail.period))
    if isinstance(tail.landscape, Periodic):
        return f"(Periodic {terms.numbers(stored['head'], 'a fitness')} {terms.numbers(stored['period'], 'a fitness')})"
    return f"(geometric {terms.number(stored['ratio'], 'the ratio')})"


def listed(assertions: list[str]) -> str:
    return terms.sequence(assertions, "\n     ")


def thresholds(claim: dict[str, Any]) -> list[str]:
    return [
        f"ThresholdIn {terms.interval(claim['threshold'], 'the threshold')}",
        f"PaperThresholdIn {terms.interval(claim['paper_threshold'], 'the threshold of the paper')}",
    ]


def _states_law(claim: dict[str, Any]) -> bool:
    return claim["paper_formulas"] in ("hold", "unsettled") and bool(
        claim["frequencies"] or "generating_function" in claim
    )


def _assertions(claim: Any) -> list[str]:
    """Made from the claim alone."""
    names = ["phase", "paper_formulas", "threshold", "paper_threshold", "mean_fitness", "frequencies"]
    fields(claim, "the claim", names, ["peak", "generating_function"])
    phase, formulas = tag(claim, "the claim", "phase", PHASES), tag(claim, "the claim", "paper_formulas", FORMULAS)
    require(formulas != "unsettled" or phase == "critical", "the paper's formulas are unsettled only at the threshold")
    assertions = [
        f"PeakAt {integer(claim['peak'], 'the peak', 0, budget.WINDOW)}" if "peak" in claim else "MaximumRecurs",
        *thresholds(claim),
        PHASES[phase],
        *FORMULAS[formulas],
        f"MeanFitnessTends {terms.interval(claim['mean_fitness'], 'the mean fitness')}",
    ]
    if formulas in ("fail", "inapplicable"):
        assertions.append("EveryClassEmpties")
    if "generating_function" in claim:
        parts = ("numerator", "denominator")
        stated = fields(claim["generating_function"], "the generating function", parts)
        lists = (terms.numbers(items(stated[part], f"the {part}", budget.WINDOW), "a coefficient") for part in parts)
        assertions.append(f"GeneratingFunction {' '.join(lists)}")
    if entries := items(claim["frequencies"], "the frequencies", budget.WINDOW):
        word = "LimitPoints" if formulas == "unsettled" else "FrequenciesTend"
        assertions.append(f"{word} {terms.frequencies(entries, 0, LAST_CLASS)}")
    return assertions


def plan(tail: Tail, mu: Fraction, law_hints: str = "0 0 0") -> str:
    """Coq trusts nothing in a plan, so a mistake here can only lose a proof."""
    values = [*tail.head, *tail.period]
    fittest = len(values) - 1 - values[::-1].index(tail.top)
    return f"(LimitChecker.Plan {fittest} {terms.number(text(_between(tail, mu)), 'a rate')} {law_hints})"


def _between(tail: Tail, mu: Fraction) -> Fraction:
    """A rate strictly between mu and the threshold, or mu if they are equal."""

    def phase(rate: Fraction) -> str:
        _afford(len(tail.period) ** 2 * (bits([rate, tail.top]) + max(bits([r]) for r in tail.period)), "period")
        try:
            return tail.phase(rate)
        except Rejected as limit:
            raise Undecided(f"the phase is not found: {limit}") from None

    found = phase(mu)
    step = Fraction({"localised": 1, "critical": 0, "delocalised": -1}[found], 2)
    while phase(mu * (1 + step)) != found:
        step *= abs(step)
    return mu * (1 + step)


def _law_hints(tail: Tail, mu: Fraction, witness: Any, classes: list[int]) -> str:
    """The bits of precision, the most turns of the period in exact arithmetic, and the series' last term."""
    fields(witness, "the witness", ["digits"], ["terms"])
    digits = read_digits(witness)
    precision = digits * 10 // 3 + 80
    if isinstance(tail.landscape, Geometric):
        last = integer(witness.get("terms", "1"), "the number of terms", 1, budget.WINDOW)
        if (visited := max(last, *classes, 0)) > CLASSES:
            raise Undecided(f"the witness visits {visited:,} classes, beyond Coq's limit of {CLASSES:,}")
        cancelled = sum(int(1 / abs(1 - x)).bit_length() for x in (tail.landscape.ratio, mu) if x != 1)
        return f"{precision + cancelled} 0 {last + 1}"
    factors = [mu / (tail.top - r) for r in [*tail.head, *tail.period][tail.peak or 0 :] if r != tail.top]
    _afford(len(factors) * bits(factors), "limit law")
    decay = Fraction(prod(factors[-len(tail.period) :]))
    return f"{precision} {POWER_BITS // bits([decay])} 0"


def _afford(size: int, what: str) -> None:
    if size > EXACT_BITS:
        raise Undecided(f"the {what} needs exact numbers of {size:,} bits in all, beyond Coq's limit of {EXACT_BITS:,}")
