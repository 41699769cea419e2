"""The claimed frequencies beside the landscape. Logarithms are taken first, since the values outrun floats."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from heapq import nlargest
from itertools import pairwise
from operator import ne
from typing import TYPE_CHECKING, Any

from verify.certificate.document import Certificate
from verify.finite.remarks import as_runs, clusters
from verify.model.landscape import Landscape
from verify.numerics.balls import working
from verify.numerics.exact import nearest_floats, readable
from verify.numerics.interval import Interval
from verify.report.plotting import COLOURS, REFERENCE, plain, styled
from verify.report.quantities import approx_log10
from verify.report.subject import Given, Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LAWS = {"frequencies": "population", "ancestral_frequencies": "ancestors"}
_GREY = "#555555"
_BARS = 100  # classes at most; more are drawn as a curve
_POINTS = 800  # of a curve
_LINEAR_FLOOR = -12  # log10 of the least frequency that a linear panel is worth
_DECADES = 9  # a wider spread of frequencies also gets a logarithmic panel
_GENOTYPES = 15
_LETTERS = 24  # a longer genotype is named by its changes
_ENDLESS = 2 * 10**15  # stands for N in a limit
_LARGEST = 1e200  # safely within the range of floats

_Profile = tuple[list[float], list[float], list[float]]  # places, and the least and the greatest fitness at each


@dataclass(frozen=True)
class _Window:
    """The classes of one column of panels. Class i is drawn at (i - origin)/unit, which floats can tell apart."""

    first: int
    last: int
    origin: int = 0
    unit: int = 1

    @classmethod
    def of(cls, first: int, last: int, N: int) -> _Window:
        width = last - first + 1
        if width > 10**9:
            return cls(first, last, unit=N)
        if last < 10**4 * min(width, 100):
            return cls(first, last)
        step = 10 ** len(str(width))
        return cls(first, last, next((i for i in (N // 2, N) if first <= i <= last), first // step * step))

    @property
    def has_bars(self) -> bool:
        return self.last - self.first <= _BARS

    def x(self, i: int) -> float:
        return (i - self.origin) / self.unit

    def label(self, N: int) -> str:
        if self.unit > 1:
            return "class $i$, as $i/N$"
        named = {Fraction(N, 2): " − $N/2$", N: " − $N$", 0: ""}
        return "class $i$" + named.get(self.origin, f" − {plain(readable(self.origin), 30)}")


def plot_distribution(certificate: Certificate, given: Given) -> Figure:
    """For an equilibrium of any model, and for a limit."""
    subject = Subject(certificate, given)
    N = subject.N or _ENDLESS
    shift = N // 2 * subject.central
    laws = {
        label: {i + shift: p for i, p in getattr(certificate, name).items()}
        for name, label in _LAWS.items()
        if certificate.claim.get(name)
    }
    logs = {label: {i: approx_log10(p) for i, p in law.items()} for label, law in laws.items()}
    scales = _scales(logs, "bulk" in certificate.claim)
    population = logs.get("population", {})
    if subject.genotypes:
        origin = _origin(certificate, subject)
        profiles = [_fitness_by_distance(origin, subject)]
        reach = max(*profiles[0][0], *(i for i, log in population.items() if log > -_DECADES), 1)
        windows = [_Window(0, int(reach))]
        across = ["distance from the fittest genotype" + f", {plain(origin)}" * (len(origin) <= _LETTERS // 2)]
    else:
        windows = _windows(as_runs(population), N)
        profiles, across = [_fitness_by_class(w, subject) for w in windows], [w.label(N) for w in windows]
    ranked = bool(certificate.claim.get("genotypes"))

    heights = [1.3, *(2.2 if k == 0 else 1.5 for k in range(len(scales)))] if scales else [3.0]
    with styled((6.4 + 2.6 * ranked, 1.0 + sum(heights))) as drawing:
        drawing.suptitle(_title(subject, 62 + 30 * ranked), fontsize="medium")
        grid = drawing.add_gridspec(1, 1 + ranked, width_ratios=[1.1, 1][: 1 + ranked])
        if ranked:
            _commonest(drawing.add_subplot(grid[0]), certificate, subject)
        panels = grid[-1].subgridspec(len(heights), len(windows), height_ratios=heights)
        rows = panels.subplots(sharex="col", sharey="row", squeeze=False)
        for window, profile, xlabel, column in zip(windows, profiles, across, rows.T, strict=True):
            _landscape(column[0], window, profile, certificate, subject)
            for axes, logarithmic in zip(column[1:], scales, strict=True):
                for k, label in enumerate(laws):
                    _law(axes, window, laws[label], logs[label], logarithmic, k, label)
            _class_axis(column[-1], window, len(windows))
            column[-1].set_xlabel(xlabel)
        symbol = "$w$" if subject.eigen else "$m$" if subject.unscaled_by else "$r$"
        rows[0, 0].set_ylabel(f"fitness {symbol}")
        rows[0, -1].legend(loc="lower right", bbox_to_anchor=(1, 0.97), ncols=3, borderaxespad=0)
        for axes, logarithmic in zip(rows[1:, 0], scales, strict=True):
            _frequency_axis(axes, logarithmic, "total frequency" if subject.genotypes else "frequency")
        if len(laws) > 1:
            rows[1, -1].legend()
        if caption := _caption(certificate, subject, population):
            drawing.supxlabel(caption, fontsize="small", color=_GREY)
        for axes in drawing.axes:
            axes.set_axisbelow(True)
        drawing.align_ylabels(rows[:, 0])
    return drawing


def _title(subject: Subject, width: int) -> str:
    read, *other = subject.landscapes
    name = (
        subject.name
        or subject.genotypes
        or ("uncertain fitness" if other else "scaled fitness " * bool(subject.unscaled_by) + read)
    )
    parameters = (plain(part, 40).replace("mu_back", "backward μ").replace("mu", "μ") for part in subject.parameters())
    rest = ", ".join(["Eigen's model"] * subject.eigen + ["N → ∞"] * (not subject.N) + [*parameters])
    joint = ", " if len(name + rest) < width else "\n"
    return plain(name, width) + joint + re.sub(r"10\^(\d+)", r"$10^{\1}$", rest)


def _scales(logs: Mapping[str, Mapping[int, float]], bulk: bool) -> list[bool]:
    """For each panel of frequencies, whether it is logarithmic. The bulk has no tails to show."""
    values = [log for law in logs.values() for log in law.values() if log > -math.inf] or [0]
    if max(values) < _LINEAR_FLOOR:
        return [True]
    return [False] * bool(logs) + [True] * (max(values) - min(values) > _DECADES and not bulk)


def _windows(runs: list[range], N: int) -> list[_Window]:
    """All classes where the claimed ones would still be seen, and else a closer view of each cluster."""
    if not runs or N <= _BARS:
        return [_Window.of(0, N, N)]
    span = runs[-1].stop - runs[0].start
    parts = clusters(runs, max(span // 8, _BARS))
    covered = sum(part.stop - part.start for part in parts)
    if 10 * covered > N and span > _BARS:
        return [_Window.of(0, N, N)]
    parts = parts if 5 * covered < span else [range(runs[0].start, runs[-1].stop)]
    margins = [1 + (part.stop - part.start) // 40 for part in parts]
    return [_Window.of(max(0, p.start - m), min(N, p.stop - 1 + m), N) for p, m in zip(parts, margins, strict=True)]


def _landscape(axes: Axes, window: _Window, profile: _Profile, certificate: Certificate, subject: Subject) -> None:
    scale = float(min(subject.unscaled_by or 1, _LARGEST))
    x, lower, upper = profile
    lethal = [at for at, r in zip(x, upper, strict=True) if r == -math.inf]
    stored = 1 if subject.corners[0].get("unscaled") else scale  # a table by genotype stays as it was published
    lower, upper = ([_drawable(r * stored) for r in ends] for ends in (lower, upper))
    label = "fitness" if lower == upper or not (subject.genotypes or len(subject.corners) > 1) else "range of fitness"
    if subject.genotypes or window.has_bars:
        axes.vlines(x, lower, upper, color=_GREY, linewidth=1)
        axes.plot(x + x, lower + upper, "o", color=_GREY, label=label)
    else:
        axes.fill_between(x, lower, upper, color=_GREY, alpha=0.5, linewidth=0)
        axes.plot([*x, math.nan, *x], [*lower, math.nan, *upper], color=_GREY, linewidth=1, label=label)
        if lethal:  # between which a living class has no neighbour to join
            axes.plot(x, upper, ".", color=_GREY, markersize=2)
    if lethal:
        bottom: dict[str, Any] = {"transform": axes.get_xaxis_transform(), "clip_on": False}
        axes.plot(lethal, [0] * len(lethal), "x", color=COLOURS[3], markersize=5, label="lethal", **bottom)
    least, greatest = (_drawable(end * scale) for end in certificate.mean_fitness.to_floats())
    if len(subject.corners) > 1 and not math.isnan(least + greatest):
        axes.axhspan(least, greatest, color=COLOURS[0], alpha=0.35, label="range of the mean fitness")
    else:
        axes.axhline(least, **REFERENCE, label="mean fitness")
    axes.margins(y=0.12)


def _drawable(value: float) -> float:
    return value if abs(value) < _LARGEST else math.nan


def _fitness_by_class(window: _Window, subject: Subject) -> _Profile:
    """Over stretches of classes, so that no peak falls between two points."""
    N, count = subject.N or _ENDLESS, window.last - window.first + 1
    cuts = sorted({window.first + count * k // _POINTS for k in range(_POINTS + 1)})
    shapes = [Landscape.from_json(corner["landscape"]) for corner in subject.corners]
    x, lower, upper = [], [], []
    with working(30 + len(str(N))):
        for first, stop in pairwise(cuts):
            spans = [shape.span(first, stop - 1, N) for shape in shapes]
            x.append(window.x((first + stop - 1) // 2))
            lower.append(float(spans[0][0]) if spans[0] else math.nan)
            upper.append(float(spans[-1][1]) if spans[-1] else math.nan)
    return x, lower, upper


def _origin(certificate: Certificate, subject: Subject) -> str:
    """The genotype from which distances count."""
    table = subject.corners[-1]
    fittest = certificate.claim.get("fittest")
    return str(fittest or max(zip(nearest_floats(table["fitness"]), table["genotypes"], strict=True))[1])


def _fitness_by_distance(origin: str, subject: Subject) -> _Profile:
    values: dict[int, list[float]] = {}
    for table in subject.corners:
        for genotype, r in zip(table["genotypes"], nearest_floats(table["fitness"]), strict=True):
            values.setdefault(sum(map(ne, genotype, origin)), []).append(r)
    return list(values), list(map(min, values.values())), list(map(max, values.values()))


def _law(
    axes: Axes, window: _Window, law: Mapping[int, Interval], logs: Mapping[int, float], log: bool, k: int, label: str
) -> None:
    """The population (k = 0) is filled, and the ancestors are drawn over it."""
    classes = sorted(i for i in law if window.first <= i <= window.last)
    height = (lambda i: _drawable(logs[i])) if log else (lambda i: 10 ** logs[i])
    style: dict[str, Any] = {"color": COLOURS[k], "label": label}
    if window.has_bars:
        if k and not log:  # markers that cannot be told from 0 would only hide the axis
            top = max(logs.values())
            classes = [i for i in classes if logs[i] > top - 2.5]
        x, y = list(map(window.x, classes)), list(map(height, classes))
        if log or k:
            axes.plot(x, y, "D" if k else "o", clip_on=False, **style)
        else:  # a wide interval is pale from its lower end on
            axes.bar(x, y, color=COLOURS[k], alpha=0.3)
            axes.bar(x, [law[i].to_floats()[0] for i in classes], **style)
        return
    # Of the classes at one point of a long curve, the commonest stands for all. A gap in the claim stays a gap.
    stride, x, y, lone = (window.last - window.first) // (2 * _POINTS) + 1, [], [], []
    for run in as_runs(classes):
        shown = [max(run[at : at + stride], key=logs.__getitem__) for at in range(0, len(run), stride)]
        lone += shown * (len(shown) == 1)
        x += [*map(window.x, shown), math.nan]
        y += [*map(height, shown), math.nan]
    axes.plot(x, y, "--" if k else "-", **style)  # the two laws may coincide
    axes.plot(list(map(window.x, lone)), list(map(height, lone)), ".", color=COLOURS[k], markersize=4 - 2.5 * k)
    if not log:
        axes.fill_between(x, y, color=COLOURS[k], alpha=0.25, linewidth=0)


def _class_axis(axes: Axes, window: _Window, columns: int) -> None:
    from matplotlib.ticker import MaxNLocator

    first, last = window.x(window.first), window.x(window.last)
    room = 0.7 if window.has_bars else (last - first) / 100
    axes.set_xlim(first - room, last + room)
    if window.unit == 1:
        ticks = (8 if max(-first, last) < 10**4 else 4) // columns + 1
        axes.xaxis.set_major_locator(MaxNLocator(ticks, integer=True, steps=[1, 2, 5, 10]))
        axes.xaxis.set_major_formatter("{x:,.0f}")


def _frequency_axis(axes: Axes, logarithmic: bool, label: str) -> None:
    from matplotlib.ticker import MaxNLocator

    axes.set_ylabel(label)
    if logarithmic:
        low, high = axes.get_ylim()
        axes.set_ylim(math.floor(low), max(high, math.floor(low) + 1))
        axes.yaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_formatter("$10^{{{x:z.0f}}}$")
    else:
        axes.set_ylim(0, axes.get_ylim()[1] if axes.dataLim.y1 > 0 else 1)
        axes.ticklabel_format(axis="y", scilimits=(-3, 3), useMathText=True)


def _commonest(axes: Axes, certificate: Certificate, subject: Subject) -> None:
    law, origin = certificate.genotypes, _origin(certificate, subject)
    names = nlargest(_GENOTYPES, law, key=lambda name: approx_log10(law[name]))
    bars = axes.barh(range(len(names)), [float(law[name]) for name in names], color=COLOURS[0])
    axes.bar_label(bars, [_scientific(approx_log10(law[name])) for name in names], padding=3, fontsize="small")
    axes.set_yticks(range(len(names)), [plain(_named(name, origin), 30) for name in names], family="monospace")
    axes.set(xlabel="frequency of the genotype", ylim=(max(len(names), 6) - 0.4, -0.6))
    axes.set_xlim(0, 1.25 * max(float(law[names[0]]), 1e-200))
    axes.grid(False, axis="y")


def _named(genotype: str, origin: str) -> str:
    if len(genotype) <= _LETTERS:
        return genotype
    sites = enumerate(zip(origin, genotype, strict=True), 1)
    return " ".join(f"{site}:{old}>{new}" for site, (old, new) in sites if old != new) or "fittest"


def _scientific(log: float) -> str:
    if log >= -3 or log == -math.inf:
        return f"{10**log:.3g}"
    return rf"${10 ** (log % 1):.3g} \times 10^{{{math.floor(log)}}}$"


def _caption(certificate: Certificate, subject: Subject, logs: Mapping[int, float]) -> str:
    """What a reader might otherwise take for the whole population."""
    if certificate.claim.get("paper_formulas") == "unsettled":
        return "The frequencies are not proved to converge: each limit point lies within its pale bar."
    if not logs:
        return "" if certificate.claim.get("genotypes") else "No frequency is claimed."
    if max(logs.values()) == -math.inf:
        return f"Each of these frequencies {'is' if subject.N else 'tends to'} 0."
    held = sum(10**value for value in logs.values())
    return f"Only the {len(logs):,} claimed classes are drawn, and they are not the whole population." * (held < 0.99)
