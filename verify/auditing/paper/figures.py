"""Figures 1 to 7: the paper's comparisons of finite N with the limit, recomputed from certificates."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import sympy

from verify.auditing.certified import confirmed, finite
from verify.auditing.claims import Part, statement
from verify.auditing.deciding import enclosed
from verify.auditing.evidence import Case, cross_check, far_out, identity, instances, written
from verify.auditing.paper import theorems
from verify.certificate.document import Certificate

POINTS = 16
_DIGITS = 6


@dataclass(frozen=True)
class Comparison:
    """One figure. The captions give the lengths; the rates and the classes are our choice."""

    number: int
    landscape: str
    lengths: tuple[int, ...]
    top_rate: int
    spreads: tuple[int, int]  # over N, the claimed bounds on the errors of the mean fitness and of the frequencies
    subject: str
    classes: tuple[int, ...] = (0, 1, 2, 3)

    def rates(self, points: int = POINTS) -> list[Fraction]:
        return [Fraction(self.top_rate * step, points) for step in range(1, points + 1)]

    def centre(self, length: int) -> int:
        return length // 2 if self.landscape == "central-peak" else 0

    def certified(self, rate: Fraction, length: int | None = None) -> dict[str, Certificate]:
        """The equilibrium at one length, or its limit."""
        classes = tuple(self.centre(length or 0) + i for i in self.classes)
        request = {"mu": str(rate), "classes": classes, "digits": _DIGITS, **({"N": length} if length else {})}
        return confirmed("certify" if length else "limit", self.landscape, folder=f"figure-{self.number}", **request)

    @property
    def caption(self) -> str:
        lengths = " and ".join(f"N = {length}" for length in self.lengths)
        key = "Points are certified values, and lines are the certified limit."
        return f"Figure {self.number}: {self.subject}, at {lengths}. {key}"


COMPARISONS = (
    Comparison(1, "single-peak", (50,), 2, (2, 5), "the single peak of Example 3.1"),
    Comparison(2, "2,1,0...", (50, 100), 4, (5, 8), "the landscape (2, 1, 0, …) of Example 3.2"),
    Comparison(3, "1,2,0...", (50, 100), 4, (9, 12), "the landscape (1, 2, 0, …) of Example 3.3"),
    Comparison(4, "geometric:1/2", (10, 50), 2, (3, 7), "the landscape of Example 3.5, with our choice q = 1/2"),
    Comparison(5, "ramp:10", (100, 200), 2, (11, 4), "the ramp of Example 3.7 with K = 10"),
    Comparison(6, "central-peak", (100, 200), 4, (4, 10), "the peak of Example 3.8, with classes from the centre"),
    Comparison(7, "alternating", (200,), 2, (2, 3), "the landscape (3.9)"),
)


def _points(figure: Comparison) -> list[Case]:
    cases = []
    for length in figure.lengths:
        label = f"N = {length} at {POINTS} rates from {figure.rates()[0]} to {figure.top_rate}"
        for rate in figure.rates():
            certificates = {**figure.certified(rate, length), **figure.certified(rate)}
            near, far = certificates.values()
            names = {"rbar_N": enclosed(near.mean_fitness), "rbar": enclosed(far.mean_fitness)}
            names["p_N"] = [enclosed(near.frequencies[figure.centre(length) + i]) for i in figure.classes].__getitem__
            names["p"] = [enclosed(far.frequencies[i]) for i in figure.classes].__getitem__
            cases.append(Case(label, {**names, "N": sympy.Integer(length)}, certificates))
    return cases


def _mean_distance(length: int, rate: str) -> list[Case]:
    case = finite("single-peak", length, rate, classes="0", summaries=True)
    [certificate] = case.certificates.values()
    return [case.also(mean=lambda _: enclosed(certificate.mean_distance), Limit=far_out(length))]


PARTS = [Part("figures", f"Figure {figure.number}") for figure in COMPARISONS]
for _part, _figure in zip(PARTS, COMPARISONS, strict=True):
    _part.claim(
        f"figure-{_figure.number}",
        f"For {_figure.subject}, the computed curves lie close to the limit. We measure that by the mean "
        "fitness and four frequencies, with bounds that we chose to fit:",
        f"abs(rbar_N - rbar) <= {_figure.spreads[0]}/N; Sum(abs(p_N[i] - p[i]), i, 0, 3) <= {_figure.spreads[1]}/N",
        instances("The equilibrium and its limit are certified.", partial(_points, _figure)),
    )

_HALF = "Limit(mean(N)/N, N, oo) = 1/2"
PARTS[0].claim(
    "figure-1-binomial",
    "For μ ≥ 1, and so at μ = 1 itself, the distribution becomes binomial. Its mean distance from class 0 then has",
    _HALF,
    identity(
        "The mean is Nμ/(Nλ + 2μ), and Nλ tends to 1 at μ = 1.",
        {"mean": lambda length: length / (length * (1 / length) + 2)},
        by=theorems.SINGLE_PEAK,
    ),
    cross_check("The mean is certified at one length, which stands for the limit.", lambda: _mean_distance(1000, "1")),
    at="caption",
    instead=statement(
        "For μ > 1 the distribution does tend to the binomial one, and",
        _HALF,
        written(theorems.SINGLE_PEAK, "The mean is certified at one length.", lambda: _mean_distance(200, "2")),
    ),
    note="We read the caption as including μ = 1. There every class empties, but the mean of i/N tends to 1/3, so the "
    "law is not yet binomial. Only that single rate is affected.",
)
