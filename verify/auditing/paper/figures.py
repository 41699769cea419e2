"""Figures 1 to 7: the paper's comparisons of finite N with the limit, recomputed from certificates."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from verify.auditing.algebra import enclosed
from verify.auditing.certified import confirmed, frequencies
from verify.auditing.claims import Part
from verify.auditing.evidence import Case
from verify.auditing.paper import model, theorems
from verify.auditing.records import by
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
    formula: str  # the landscape, for the figure's title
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
    Comparison(1, "single-peak", (50,), 2, (2, 5), "the single peak of Example 3.1", "r = (1, 0, 0, …)"),
    Comparison(2, "2,1,0...", (50, 100), 4, (5, 8), "the landscape (2, 1, 0, …) of Example 3.2", "r = (2, 1, 0, …)"),
    Comparison(3, "1,2,0...", (50, 100), 4, (9, 12), "the landscape (1, 2, 0, …) of Example 3.3", "r = (1, 2, 0, …)"),
    Comparison(
        4,
        "geometric:1/2",
        (10, 50),
        2,
        (3, 7),
        "the landscape of Example 3.5, with our choice q = 1/2",
        "r = (1, q, q², …), q = 1/2",
    ),
    Comparison(
        5,
        "ramp:10",
        (100, 200),
        2,
        (11, 4),
        "the ramp of Example 3.7 with K = 10",
        "r = (1, 1 − 1/K, …, 1/K, 0, …), K = 10",
    ),
    Comparison(
        6,
        "central-peak",
        (100, 200),
        4,
        (4, 10),
        "the peak of Example 3.8, with classes from the centre",
        "r = (0, …, 0, 1, 0, …, 0)",
    ),
    Comparison(7, "alternating", (200,), 2, (2, 3), "the landscape (3.9)", "r = (2, 0, 1, 0, 1, …)"),
)


def _points(figure: Comparison) -> list[Case]:
    cases = []
    for length in figure.lengths:
        label = f"N = {length} at {POINTS} rates from {figure.rates()[0]} to {figure.top_rate}"
        for rate in figure.rates():
            certificates = {**figure.certified(rate, length), **figure.certified(rate)}
            near, far = certificates.values()
            names = {"N": length, "rbar_N": enclosed(near.mean_fitness), "rbar": enclosed(far.mean_fitness)}
            names |= {"p_N[]": frequencies(near, figure.centre(length)), "p[]": frequencies(far)}
            cases.append(Case(label, "", names, certificates))
    return cases


PARTS = [Part("figures", f"Figure {one.number}", model.FIGURE, "", partial(_points, one)) for one in COMPARISONS]
for _part, _figure in zip(PARTS, COMPARISONS, strict=True):
    _part.claim(
        f"figure-{_figure.number}",
        f"For {_figure.subject}, the computed curves lie close to the limit. We measure that by the mean "
        "fitness and four frequencies, with bounds that we chose to fit:",
        "",
        f"abs(rbar_N - rbar) <= {_figure.spreads[0]}/N; Sum(abs(p_N[i] - p[i]), i, 0, 3) <= {_figure.spreads[1]}/N",
        None,
    )

_HALF = "Limit(mean(N)/N, N, oo) = 1/2"
_caption = PARTS[0].under(model.SINGLE_PEAK, cases=lambda: [Case("μ = 1", "mu = 1", cites=by(theorems.A_THIRD))])
_caption.claim(
    "figure-1-binomial",
    "From μ = 1 on the distribution becomes binomial. Its mean distance from class 0 then has",
    "mu >= 1",
    _HALF,
    None,
    at="caption",
    instead=_caption.statement(
        "Above that rate the distribution does tend to the binomial one, and", "mu > 1", _HALF, by(theorems.HALFWAY)
    ),
    note="The caption says 'degenerate (binomial)', and we read it as including μ = 1. There the law is degenerate, "
    "but the mean of i/N tends to 1/3, so it is not yet binomial. Only that word, at that single rate, is affected.",
)
