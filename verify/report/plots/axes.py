"""Coordinates for numbers of any size, and the labels around them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, SupportsFloat

from verify.numerics.interval import Interval
from verify.report.plots.figures import GREY
from verify.report.quantities import approx_log10
from verify.report.subject import Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

LARGEST = 1e150  # Matplotlib's axes overflow long before floats do


def height(value: SupportsFloat | None, largest: float = LARGEST) -> float:
    """A coordinate, or NaN, which leaves a gap."""
    try:
        found = math.nan if value is None else float(value)
    except OverflowError:
        return math.nan
    return found if abs(found) < largest else math.nan


def power(value: Interval | None) -> float:
    """Its decimal logarithm, or NaN if it may be 0."""
    return math.nan if value is None or 0 in value else approx_log10(value)


def whole_ticks(axis: Axis, most: int) -> None:
    from matplotlib.ticker import MaxNLocator

    axis.set_major_locator(MaxNLocator(most, integer=True, steps=[1, 2, 5, 10]))


def in_powers(axes: Axes, ticks: int) -> None:
    """Mark a vertical axis whose coordinates are decimal logarithms, once all is drawn."""
    low, high = axes.get_ylim()
    axes.set_ylim(float(math.floor(low)), max(high, math.floor(low) + 1.0))
    whole_ticks(axes.yaxis, ticks)
    axes.yaxis.set_major_formatter("$10^{{{x:z.0f}}}$")


def plain(text: str, width: int = 70) -> str:
    """Users' text as a label of one short line, in which nothing is read as mathematics."""
    line = "".join(character if character.isprintable() else " " for character in text)
    if len(line) > width:
        line = line[: width - 1] + "…"
    return line.replace("$", r"\$")


def parameter(text: str, width: int = 30) -> str:
    """Such as `mu = 0.5` or `N = 10^12`."""
    greek = plain(text, width).replace("mu_back", "backward μ").replace("mu", "μ")
    return re.sub(r"10\^(\d+)", r"$10^{\1}$", greek)


def entitle(drawing: Figure, subject: Subject, caption: Iterable[str], in_the_limit: bool = False) -> None:
    read, *other = subject.landscapes
    scale = "unscaled fitness " if subject.reads_unscaled else "scaled fitness " * subject.unscaled
    name = subject.name or subject.genotypes or ("uncertain fitness" if other else scale + read)
    parameters = (parameter(part, 40) for part in subject.parameters())
    rest = ", ".join(["Eigen's model"] * subject.eigen + ["N → ∞"] * in_the_limit + [*parameters])
    width = round(10 * drawing.get_figwidth()) - 2
    joint = ", " if len(name + rest) < width else "\n"
    drawing.suptitle(plain(name, width) + (rest and joint + rest), fontsize="medium")
    if lines := "\n".join(filter(None, caption)):
        drawing.supxlabel(lines, fontsize="small", color=GREY)
