"""Examples 3.1 to 3.3, whose landscapes are 0 after a class or two, and Remark 3.4."""

from dataclasses import replace

from verify.auditing.certified import confirmed, fixed, infinite
from verify.auditing.claims import Part
from verify.auditing.evidence import Case
from verify.auditing.paper import model, theorems
from verify.auditing.paper.model import LIMIT, PEAK, SEQUENCE
from verify.auditing.records import Proof, Use, by

_DISC, _INSIDE = "-1 <= s <= 1", "-1 < s < 1"
_BY_DEFINITION = by(model.SERIES, model.WEIGHTED_SERIES, model.SERIES_SLOPE)


def vanishing(peak: int) -> tuple[Use, ...]:
    """The threshold of a landscape that tends to 0, and the mean fitness below it."""
    return theorems.THRESHOLD_CONVERGENT.at(k=peak, c=0), theorems.MEAN_BELOW.at(k=peak)


def _solution(peak: int, *more: Use) -> Proof:
    """The paper's own route, which Theorem 4 justifies: (2.5) is solved for P, and P(1) = 1 fixes the constant."""
    series, total = theorems.SERIES_BELOW.at(k=peak).solved_for("P(s)"), theorems.TOTAL_BELOW.equation(k=peak)
    return by(*vanishing(peak), series, model.WEIGHTED_SERIES, total, *more)


def _example(number: int, *head: int) -> Part:
    spelled, landscape = fixed(*head)
    by_theorem = Case(f"{spelled}, N → ∞, μ = 1/2", f"{landscape}; mu = 1/2")

    def cases() -> list[Case]:
        exact = [replace(by_theorem, cites=_TWO_CLASSES)] if head == (2, 1) else []
        return [*(infinite(spelled, landscape, str(mu)) for mu in ("1/2", max(head), max(head) + 1)), *exact]

    return Part("3", f"Example 3.{number}", LIMIT, landscape, cases)


def threshold_claim(part: Part, top: int, peak: int, diverges: list[Use], note: str = "") -> None:
    """The claim that closes Examples 3.1, 3.2, 3.3 and 3.5."""
    part.claim(
        f"{part.title.lower().replace(' ', '-')}-threshold",
        f"The error threshold is {top}. At it and above it the mean fitness tends to 0 and every class empties:",
        f"mu >= {top}; i >= 0",
        f"mu_c = {top}; rbar = 0; p[i] = 0",
        by(
            theorems.THRESHOLD_CONVERGENT.at(k=peak, c=0),
            *(theorems.MEAN_ABOVE, theorems.ENERGY_CONVERGENT.at(c=0), model.CONVERGES.at(c=0)),
            theorems.EMPTY_ABOVE,
            *diverges,
        ),
        note=note,
    )


def _constant_tail(peak: int, start: int) -> list[Use]:
    return [one.at(k=peak, h=start, l=1) for one in (theorems.DIVERGES_PERIODIC, theorems.RADIUS_PERIODIC)]


_SINGLE = _solution(0)
_TWO_CLASSES = _solution(0, theorems.STEP_BELOW.equation(k=0, n=1))
_LATER_PEAK = _solution(1, theorems.EARLY_CLASSES.at(k=1))

single, two_classes, later_peak = _example(1, 1), _example(2, 2, 1), _example(3, 1, 2)
remark = Part("3", "Remark 3.4", LIMIT)
PARTS = [single, two_classes, later_peak, remark]

single.skip("Which examples are new", "A statement about the literature.", at="before the example")
single.under(SEQUENCE, single.given).claim(
    "example-3.1-product",
    "For the single peak,",
    _DISC,
    "r∘P(s) = Sum(r[i]*p[i]*t^i, i, 0, oo) = p[0] = P(0)",
    _BY_DEFINITION,
    note="The sum is printed with t for s. The line is true all the same, since only the term with i = 0 is left.",
)
single.claim(
    "example-3.1-equation",
    "The limit solves (2.5), in general and at s = 0:",
    f"0 < mu < 1; {_DISC}",
    "-mu*(1 - s)*P(s) + P(0) = rbar*P(s); -mu*P(0) + P(0) = rbar*P(0)",
    _SINGLE,
)
single.claim("example-3.1-mean-fitness", "The mean fitness tends to", "0 < mu < 1", "rbar = 1 - mu", by(*vanishing(0)))
single.claim(
    "example-3.1-generating-function",
    "The limit's generating function is",
    f"0 < mu < 1; {_DISC}",
    "P(s) = (1 - mu)/(1 - mu*s)",
    _SINGLE,
)
single.claim(
    "example-3.1-frequencies",
    "The limit is geometric:",
    "0 < mu < 1; i >= 0",
    "p[i] = (1 - mu)*mu^i",
    by(*_SINGLE.uses, theorems.STEP_BELOW.equation(k=0, n="i"), induction=("i", "0")),
)
threshold_claim(single, 1, 0, _constant_tail(0, 1))

two_classes.under(SEQUENCE, two_classes.given).claim(
    "example-3.2-product", "For two fit classes,", _DISC, "r∘P(s) = 2*P(0) + P'(0)*s", _BY_DEFINITION
)
two_classes.claim(
    "example-3.2-equation",
    "The limit solves (2.5), in general and at s = 0:",
    f"0 < mu < 2; {_DISC}",
    "-mu*(1 - s)*P(s) + 2*P(0) + P'(0)*s = rbar*P(s); -mu*P(0) + 2*P(0) = rbar*P(0)",
    _TWO_CLASSES,
    note="The right-hand side is printed with P in place of its limit. We read it with the limit.",
)
two_classes.claim(
    "example-3.2-mean-fitness", "The mean fitness tends to", "0 < mu < 2", "rbar = 2 - mu", by(*vanishing(0))
)
two_classes.claim(
    "example-3.2-reduced",
    "With this value the equation is",
    f"0 < mu < 2; {_DISC}",
    "-mu*(1 - s)*P(s) + 2*P(0) + P'(0)*s = (2 - mu)*P(s)",
    _TWO_CLASSES,
)
two_classes.claim(
    "eq-3.1",
    "The equation simplifies to",
    f"0 < mu < 2; {_DISC}",
    "mu*s*P(s) + 2*P(0) + P'(0) = 2*P(s)",
    _TWO_CLASSES,
    at="(3.1)",
    correction="mu*s*P(s) + 2*P(0) + P'(0)*s = 2*P(s)",
    note="A factor s is missing. The lines that follow use the correct form.",
)
two_classes.claim(
    "example-3.2-solution",
    "The derivative at 0 then gives",
    f"0 < mu < 2; {_DISC}",
    "mu*P(0) = P'(0); P(s) = P(0)*(2 + mu*s)/(2 - mu*s)",
    _TWO_CLASSES,
)
two_classes.claim(
    "example-3.2-generating-function",
    "The limit's generating function is",
    f"0 < mu < 2; {_DISC}",
    "P(s) = (2 - mu)*(2 + mu*s)/((2 + mu)*(2 - mu*s))"
    " = (2 - mu)/(2 + mu) + Sum((2 - mu)*mu^j/((2 + mu)*2^(j - 1))*s^j, j, 1, oo)",
    _TWO_CLASSES,
)
threshold_claim(
    two_classes, 2, 0, _constant_tail(0, 2), "The mean fitness is printed without the index ∞. Only its limit is 0."
)

later_peak.under(SEQUENCE, later_peak.given).claim(
    "example-3.3-product", "For a peak at class 1,", _DISC, "r∘P(s) = P(0) + 2*P'(0)*s", _BY_DEFINITION
)
later_peak.claim(
    "example-3.3-equation",
    "The limit solves (2.5) and its derivative:",
    f"0 < mu < 2; {_INSIDE}",
    "-mu*(1 - s)*P(s) + P(0) + 2*P'(0)*s = rbar*P(s); -mu*(1 - s)*P'(s) + mu*P(s) + 2*P'(0) = rbar*P'(s)",
    _LATER_PEAK,
)
later_peak.claim(
    "example-3.3-mean-fitness",
    "Class 0 empties, as the example assumes, and the mean fitness has its limit:",
    "0 < mu < 2",
    "p[0] = 0; rbar = 2 - mu",
    by(*vanishing(1), theorems.EARLY_CLASSES.at(k=1)),
)
later_peak.claim(
    "example-3.3-solution",
    "With these values the equation and its solution are",
    f"0 < mu < 2; {_DISC}",
    "-mu*(1 - s)*P(s) + 2*P'(0)*s = (2 - mu)*P(s); P(s) = 2*P'(0)*s/(2 - mu*s)",
    _LATER_PEAK,
)
later_peak.claim(
    "example-3.3-generating-function",
    "The limit's generating function is",
    f"0 < mu < 2; {_DISC}",
    "P(s) = (2 - mu)*s/(2 - mu*s) = Sum((1 - mu/2)*mu^(j - 1)/2^(j - 1)*s^j, j, 1, oo)",
    _LATER_PEAK,
)
threshold_claim(later_peak, 2, 1, _constant_tail(1, 2))


def later_maxima() -> list[Case]:
    """A unique maximum, a tie side by side and a tie at a distance, each with the bounds of `conjecture`."""
    cases = []
    for spelled, landscape in (fixed(1, 2), fixed(1, 1), fixed(1, 0, 1)):
        case = infinite(spelled, landscape, "1/2")
        bounds = confirmed("conjecture", spelled, mu="1/2", digits=12)
        cases.append(replace(case, certificates={**case.certificates, **bounds}))
    return cases


remark.under(LIMIT, cases=later_maxima).claim(
    "remark-3.4",
    "The classes before the last maximum k empty, so that P and its first k − 1 derivatives vanish at 0:",
    f"mu > 0; {PEAK}; 0 <= i < k",
    "p[i] = 0",
    by(theorems.EARLY_CLASSES),
    note="The paper takes its initial conditions from numerical evidence and leaves their proof open. They hold.",
)
