"""The claimed frequencies beside the landscape. Logarithms are taken first, since the values outrun floats."""

from __future__ import annotations

import math
from collections.abc import Mapping
from heapq import nlargest
from typing import TYPE_CHECKING, Any

from verify.certificate.document import Certificate
from verify.finite.remarks import as_runs
from verify.numerics.interval import Interval
from verify.report.plots.axes import entitle, height, in_powers, plain
from verify.report.plots.figures import COLOURS, styled
from verify.report.plots.landscape import draw_landscape, fitness_by_class, fitness_by_distance, fittest
from verify.report.plots.windows import ENDLESS, POINTS, Window, windows_on
from verify.report.quantities import approx_log10
from verify.report.subject import Given, Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LAWS = {"frequencies": "population", "ancestral_frequencies": "ancestors"}
_LINEAR_FLOOR = -12  # log10 of the least frequency that a linear panel is worth
_DECADES = 9  # a wider spread of frequencies also gets a logarithmic panel
_GENOTYPES = 15
_LETTERS = 24  # a longer genotype is named by its changes


def plot_distribution(certificate: Certificate, remark: str, given: Given) -> Figure:
    """For an equilibrium of any model, and for a limit. The remark ends the caption."""
    subject = Subject(certificate, given)
    N = subject.N or ENDLESS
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
        origin = fittest(certificate, subject)
        profiles = [fitness_by_distance(origin, subject)]
        reach = max(*profiles[0][0], *(i for i, log in population.items() if log > -_DECADES), 1)
        windows = [Window(0, int(reach))]
        across = ["distance from the fittest genotype" + f", {plain(origin)}" * (len(origin) <= _LETTERS // 2)]
    else:
        windows = windows_on(as_runs(population), N)
        profiles, across = [fitness_by_class(w, subject) for w in windows], [w.label(N) for w in windows]
    ranked = bool(certificate.claim.get("genotypes"))

    heights = [1.3, *(2.2 if k == 0 else 1.5 for k in range(len(scales)))] if scales else [3.0]
    with styled((6.4 + 2.6 * ranked, 1.0 + sum(heights))) as drawing:
        entitle(drawing, subject, [_caption(certificate, subject, population), remark], in_the_limit=not subject.N)
        grid = drawing.add_gridspec(1, 1 + ranked, width_ratios=[1.1, 1][: 1 + ranked])
        if ranked:
            _commonest(drawing.add_subplot(grid[0]), certificate, subject)
        panels = grid[-1].subgridspec(len(heights), len(windows), height_ratios=heights)
        rows = panels.subplots(sharex="col", sharey="row", squeeze=False)
        for window, profile, xlabel, column in zip(windows, profiles, across, rows.T, strict=True):
            draw_landscape(column[0], window, profile, certificate, subject)
            for axes, logarithmic in zip(column[1:], scales, strict=True):
                for k, label in enumerate(laws):
                    _law(axes, window, laws[label], logs[label], logarithmic, k, label)
            window.fit(column[-1], len(windows))
            column[-1].set_xlabel(xlabel)
        symbol = "$w$" if subject.eigen else "$m$" if subject.unscaled_by else "$r$"
        rows[0, 0].set_ylabel(f"fitness {symbol}")
        rows[0, -1].legend(loc="lower right", bbox_to_anchor=(1, 0.97), ncols=3, borderaxespad=0)
        for axes, logarithmic in zip(rows[1:, 0], scales, strict=True):
            _frequency_axis(axes, logarithmic, "total frequency" if subject.genotypes else "frequency")
        if len(laws) > 1:
            rows[1, -1].legend()
        for axes in drawing.axes:
            axes.set_axisbelow(True)
        drawing.align_ylabels(rows[:, 0])
    return drawing


def _scales(logs: Mapping[str, Mapping[int, float]], bulk: bool) -> list[bool]:
    """For each panel of frequencies, whether it is logarithmic. The bulk has no tails to show."""
    values = [log for law in logs.values() for log in law.values() if log > -math.inf] or [0]
    if max(values) < _LINEAR_FLOOR:
        return [True]
    return [False] * bool(logs) + [True] * (max(values) - min(values) > _DECADES and not bulk)


def _law(
    axes: Axes, window: Window, law: Mapping[int, Interval], logs: Mapping[int, float], log: bool, k: int, label: str
) -> None:
    """The population (k = 0) is filled, and the ancestors are drawn over it."""
    classes = sorted(i for i in law if window.first <= i <= window.last)
    y_of = (lambda i: height(logs[i])) if log else (lambda i: 10 ** logs[i])
    style: dict[str, Any] = {"color": COLOURS[k], "label": label}
    if window.has_bars:
        if k and not log:  # markers that cannot be told from 0 would only hide the axis
            top = max(logs.values())
            classes = [i for i in classes if logs[i] > top - 2.5]
        x, y = list(map(window.x, classes)), list(map(y_of, classes))
        if log or k:
            axes.plot(x, y, "D" if k else "o", clip_on=False, **style)
        else:  # a wide interval is pale from its lower end on
            axes.bar(x, y, color=COLOURS[k], alpha=0.3)
            axes.bar(x, [law[i].to_floats()[0] for i in classes], **style)
        return
    # Of the classes at one point of a long curve, the commonest stands for all. A gap in the claim stays a gap.
    stride, x, y, lone = (window.last - window.first) // (2 * POINTS) + 1, [], [], []
    for run in as_runs(classes):
        shown = [max(run[at : at + stride], key=logs.__getitem__) for at in range(0, len(run), stride)]
        lone += shown * (len(shown) == 1)
        x += [*map(window.x, shown), math.nan]
        y += [*map(y_of, shown), math.nan]
    axes.plot(x, y, "--" if k else "-", **style)  # the two laws may coincide
    axes.plot(list(map(window.x, lone)), list(map(y_of, lone)), ".", color=COLOURS[k], markersize=4 - 2.5 * k)
    if not log:
        axes.fill_between(x, y, color=COLOURS[k], alpha=0.25, linewidth=0)


def _frequency_axis(axes: Axes, logarithmic: bool, label: str) -> None:
    axes.set_ylabel(label)
    if logarithmic:
        in_powers(axes, 4)
    else:
        axes.set_ylim(0, axes.get_ylim()[1] if axes.dataLim.y1 > 0 else 1)
        axes.ticklabel_format(axis="y", scilimits=(-3, 3), useMathText=True)


def _commonest(axes: Axes, certificate: Certificate, subject: Subject) -> None:
    law, origin = certificate.genotypes, fittest(certificate, subject)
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
    return f"Only {len(logs):,} classes are drawn, and they are not the whole population." * (held < 0.99)
