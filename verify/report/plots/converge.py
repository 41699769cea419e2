"""Single lengths inside the band of `converge`."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from verify.asymptotic.ladder import Rung, claimed_rate
from verify.certificate.kinds import ConvergeCertificate
from verify.errors import InputError
from verify.numerics.interval import Interval
from verify.report.converge import scope
from verify.report.limit import class_label
from verify.report.plots.axes import plain
from verify.report.plots.figures import COLOURS, REFERENCE, styled
from verify.report.subject import Given, Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_PLOTTED_CLASSES = 4
_LARGEST = 10**200  # safely within the range of floats


def plotted_classes(band: ConvergeCertificate) -> list[int]:
    """The most frequent of the classes claimed."""
    return sorted(sorted(band.frequencies, key=lambda i: -float(band.frequencies[i]))[:_PLOTTED_CLASSES])


def plot_converge(band: ConvergeCertificate, rungs: list[Rung], given: Given) -> Figure:
    classes, rate = list(rungs[0].frequencies), claimed_rate(band)
    if max(Fraction(rungs[-1].N), rate.upper, abs(band.limit.lower)) > _LARGEST:
        raise InputError("a plot cannot show lengths or values beyond 1e200")
    lengths, panels = [float(rung.N) for rung in rungs], 2 + bool(classes)
    with styled((3.9 * panels, 3.6)) as drawing:
        axes = drawing.subplots(1, panels)
        drawing.suptitle(plain(f"{Subject(band, given)}: proved for {scope(band)}", 110), fontsize="medium")
        _mean_fitness(axes[0], band, rungs)
        _inside(axes[1], lengths, [rung.rate for rung in rungs], rate, COLOURS[0], "")
        scale = "N" if band.order == 1 else r"\sqrt{N}"
        axes[1].set_ylabel(rf"${scale}\,(\lambda_N - \lambda_\infty)$")
        for i, colour in zip(classes, COLOURS, strict=False):
            values = [rung.frequencies[i] for rung in rungs]
            _inside(axes[2], lengths, values, band.frequencies[i], colour, class_label(band, i))
        if classes:
            axes[2].set_ylabel("frequency")
            axes[2].legend(loc="center left", bbox_to_anchor=(1, 0.5))
        for panel in axes:
            panel.set(xscale="log", xlabel="sequence length $N$", axisbelow=True)
    return drawing


def _mean_fitness(axes: Axes, band: ConvergeCertificate, rungs: list[Rung]) -> None:
    """The band that the rate implies, which narrows as N grows."""
    first, last, limit, rate = rungs[0].N, rungs[-1].N, float(band.limit), claimed_rate(band)
    grid = [first * (last / first) ** (step / 100) for step in range(101)]
    lower, upper = ([limit + float(end) / N ** float(band.order) for N in grid] for end in (rate.lower, rate.upper))
    axes.fill_between(grid, lower, upper, color=COLOURS[0], alpha=0.4, linewidth=0.8, label="proved band")
    points = [(float(rung.N), float(rung.mean_fitness)) for rung in rungs]
    axes.plot(*zip(*points, strict=True), "o", color=COLOURS[0], label="certified")
    axes.axhline(limit, **REFERENCE, label="limit")
    axes.set_ylabel(r"mean fitness $\lambda_N$")
    axes.legend()


def _inside(axes: Axes, lengths: list[float], values: list[Interval], band: Interval, colour: str, label: str) -> None:
    axes.fill_between(lengths, float(band.lower), float(band.upper), color=colour, alpha=0.22, linewidth=0.5)
    axes.plot(lengths, list(map(float, values)), "o", color=colour, label=label)
