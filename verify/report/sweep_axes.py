"""What the panels of a sweep's plot share: the horizontal axis, and coordinates for numbers of any size."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from verify.model.families import CentralPeak
from verify.numerics.exact import decimal_context, readable, text
from verify.numerics.interval import Interval
from verify.report.plotting import COLOURS, plain
from verify.report.sweep import fittest
from verify.sweeps.result import Grid, Point

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LARGEST = 1e150  # Matplotlib's axes overflow long before floats do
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
        self.logarithmic = not self.by_length and last > 8 * middle and 1 / _LARGEST < first < last < _LARGEST
        self.rate_name = "error probability μ of a site" if "model" in plan.settings else "mutation rate μ"
        # The central peak moves with N, so its classes are counted from it.
        self.centred = any(isinstance(shape, CentralPeak) for shape in plan.shapes)
        origin = fittest(sweep)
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

    def label(self, axes: Axes, quantity: str) -> None:
        axes.set(xlabel=r"$\log_{10} N$" if self.by_length else self.rate_name, ylabel=quantity)
        if self.logarithmic:
            axes.set_xscale("log")
        if axes.get_legend_handles_labels()[0]:
            axes.legend()


def length_label(N: int) -> str:
    base, _, power = readable(N).partition("^")
    return f"N = $10^{{{power}}}$" if power else plain(f"N = {base}", 30)


def rate_label(mu: Fraction) -> str:
    return plain(f"μ = {text(mu)}", 30)


def styles(labels: Sequence[str]) -> list[dict[str, Any]]:
    """Too many curves for distinct colours run through a colour scale, with a few of them in the legend."""
    from matplotlib import colormaps

    if (last := len(labels) - 1) < len(COLOURS):
        return [{"color": colour, "label": label} for colour, label in zip(COLOURS, labels, strict=False)]
    named = {last * quarter // 4 for quarter in range(5)}
    scale = colormaps["viridis"]
    return [{"color": scale(0.9 * k / last), "label": label if k in named else None} for k, label in enumerate(labels)]


def height(value: Interval | Fraction | None) -> float:
    """A coordinate, or NaN, which leaves a gap."""
    try:
        found = math.nan if value is None else float(value)
    except OverflowError:
        return math.nan
    return found if abs(found) < _LARGEST else math.nan


def power(value: Interval | None) -> float:
    """Its decimal logarithm, also far below the range of floats. NaN unless it is proved positive."""
    lower = Decimal(value.rounded(8).to_json()["lower"] if value else 0)
    return float(decimal_context(20).log10(lower)) if lower > 0 else math.nan


def in_powers(axes: Axes) -> None:
    """Mark a vertical axis whose coordinates come from `power`."""
    from matplotlib.ticker import MaxNLocator

    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.yaxis.set_major_formatter(lambda exponent, _: f"$10^{{{round(exponent)}}}$")
