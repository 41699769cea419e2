"""What the panels of a sweep's plot share: the horizontal axis, the curves and the names of classes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from verify.model.families import CentralPeak
from verify.numerics.exact import readable, text
from verify.report.plots.axes import LARGEST, height, in_powers, parameter, plain
from verify.report.plots.figures import COLOURS
from verify.sweeps.result import Grid, Point

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MARKERS = 60


class Layout:
    """The horizontal axis is mu, with a curve for each N, unless the grid has more values of N than of mu."""

    def __init__(self, sweep: Grid) -> None:
        plan = sweep._plan
        self.by_length = len(plan.families) > len(plan.rates)
        self.lengths = plan.families.keys()
        self.curves: dict[str, list[Point]] = {}
        for point in sweep.points:
            self.curves.setdefault(self.curve_name(point.N, point.mu), []).append(point)
        first, middle, last = (plan.rates[k] for k in (0, len(plan.rates) // 2, -1))
        self.logarithmic = not self.by_length and last > 8 * middle and 1 / LARGEST < first < last < LARGEST
        self.rate_name = "error probability μ of a site" if "model" in plan.settings else "mutation rate μ"
        # The central peak moves with N, so its classes are counted from it.
        self.centred = any(isinstance(shape, CentralPeak) for shape in plan.shapes)
        origin = next((found.fittest for found in sweep.certificates if "fittest" in found.claim), None)
        self.class_word = "distance" if origin else "class"
        self.class_axis = f"distance from {plain(origin, 24)}" if origin else "class − N/2" if self.centred else "class"

    def curve_name(self, N: int, mu: Fraction) -> str:
        return rate_label(mu) if self.by_length else length_label(N)

    @property
    def preferred(self) -> list[list[Point]]:
        """For a panel with room for one curve: the longest sequence first, or the lowest rate."""
        return list(self.curves.values())[:: 1 if self.by_length else -1]

    def origin(self, N: int) -> int:
        return N // 2 * self.centred

    def class_name(self, i: int) -> str:
        name = (f"N/2 {'−' if i < 0 else '+'} {abs(i)}" if i else "N/2") if self.centred else text(i)
        return plain(f"{self.class_word} {name}", 30)

    def places(self, curve: Sequence[Point]) -> list[float]:
        return [math.log10(point.N) if self.by_length else height(point.mu) for point in curve]

    def line(self, axes: Axes, curve: Sequence[Point], heights: Sequence[float], **style: Any) -> None:
        axes.plot(self.places(curve), heights, marker="o" if len(curve) <= _MARKERS else None, **style)

    def label(self, axes: Axes, quantity: str, powers: bool = False) -> None:
        axes.set(xlabel=r"$\log_{10} N$" if self.by_length else self.rate_name, ylabel=quantity)
        if powers:
            in_powers(axes, 6)
        if self.logarithmic:
            axes.set_xscale("log")
        if axes.get_legend_handles_labels()[0]:
            axes.legend()


def length_label(N: int) -> str:
    return parameter(f"N = {readable(N)}")


def rate_label(mu: Fraction) -> str:
    return parameter(f"mu = {text(mu)}")


def styles(labels: Sequence[str]) -> list[dict[str, Any]]:
    """Too many curves for distinct colours run through a colour scale, with a few of them in the legend."""
    from matplotlib import colormaps

    if (last := len(labels) - 1) < len(COLOURS):
        return [{"color": colour, "label": label} for colour, label in zip(COLOURS, labels, strict=False)]
    named = {last * quarter // 4 for quarter in range(5)}
    scale = colormaps["viridis"]
    return [{"color": scale(0.9 * k / last), "label": label if k in named else None} for k, label in enumerate(labels)]
