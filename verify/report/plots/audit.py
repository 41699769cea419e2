"""The paper's figures, drawn from certified values."""

from fractions import Fraction
from typing import Any

from verify.auditing.paper.figures import POINTS, Comparison
from verify.report.plots.figures import COLOURS, encoded, styled

_CURVE_POINTS = 4 * POINTS


def draw_figure(figure: Comparison) -> bytes:
    """A PNG with a row for each length: the mean fitness, and the first frequencies, against the mutation rate."""

    def certified(rates: list[Fraction], length: int | None) -> tuple[list[float], list[Any]]:
        return list(map(float, rates)), [next(iter(figure.certified(rate, length).values())) for rate in rates]

    fine, limits = certified(figure.rates(_CURVE_POINTS), None)
    with styled((6.4, 0.3 + 2.6 * len(figure.lengths))) as drawing:
        drawing.suptitle(f"Figure {figure.number}:  {figure.formula}", fontsize="medium")
        rows = drawing.subplots(len(figure.lengths), 2, squeeze=False)
        for length, (fitness, frequencies) in zip(figure.lengths, rows, strict=True):
            rates, points = certified(figure.rates(), length)
            fitness.plot(fine, [float(one.mean_fitness) for one in limits], color="black", label="limit")
            fitness.plot(rates, [float(one.mean_fitness) for one in points], "o", label=f"$N = {length}$")
            for i, colour in zip(figure.classes, COLOURS, strict=False):
                at = figure.centre(length) + i
                frequencies.plot(fine, [float(one.frequencies[i]) for one in limits], color=colour)
                frequencies.plot(
                    rates, [float(one.frequencies[at]) for one in points], "o", color=colour, label=f"$p_{{{at}}}$"
                )
            for axes, label in ((fitness, "mean fitness"), (frequencies, f"frequency at $N = {length}$")):
                axes.set(xlabel=r"mutation rate $\mu$", ylabel=label, xlim=(0, figure.top_rate * 1.02))
                axes.legend()
    return encoded(drawing, "png")
