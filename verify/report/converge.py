"""What `ckverify converge` prints and draws."""

from __future__ import annotations

import math
from pathlib import Path
from typing import TYPE_CHECKING

from verify.certificate import Certificate, Interval
from verify.model.numbers import readable, text
from verify.report.limit import class_label, frequency_rows, show
from verify.report.plotting import COLOURS, REFERENCE, figure, plain
from verify.report.terminal import describe_model, table
from verify.theory.ladder import Rung, claimed_rate

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PLOTTED_CLASSES = 4


def _scope(band: Certificate) -> str:
    even = "even " * (band.model["landscape"]["type"] == "central-peak")
    return f"every {even}N >= {readable(int(band.model['from_N']))}"


def _rate_label(band: Certificate) -> str:
    return f"{'N' if band.order == 1 else 'sqrt(N)'}*(mean fitness - limit)"


def describe_converge(band: Certificate) -> str:
    rows = [("mean fitness", show(band.mean_fitness)), ("its limit", show(band.limit))]
    rows += [(_rate_label(band), show(claimed_rate(band))), *frequency_rows(band)]
    lines = [f"Proved for {describe_model(band.model)}, at {_scope(band)}:", table(rows)]
    if band.order != 1:
        lines.append("Two neighbouring classes share the greatest fitness, so the order is 1/sqrt(N), not 1/N.")
    return "\n".join(lines)


def describe_ladder(band: Certificate, rungs: list[Rung]) -> str:
    digits = 6 + len(text(int(band.model["from_N"])))
    rows = [
        (readable(rung.N), rung.mean_fitness.rounded(digits), rung.rate.rounded(digits), _place(rung, band))
        for rung in rungs
    ]
    return "Certified one length at a time:\n" + table([("N", "mean fitness", _rate_label(band)), *rows])


def _place(rung: Rung, band: Certificate) -> str:
    pairs = [(rung.mean_fitness, band.mean_fitness), (rung.rate, claimed_rate(band))]
    pairs += [(p, band.frequencies[i]) for i, p in rung.frequencies.items()]
    if all(value in bounds for value, bounds in pairs):
        return "inside the band"
    apart = any(value.upper < bounds.lower or value.lower > bounds.upper for value, bounds in pairs)
    return "OUTSIDE THE BAND: please report this" if apart else "on the band's edge"


def plotted_classes(band: Certificate) -> list[int]:
    """The most frequent of the classes claimed."""
    return sorted(sorted(band.frequencies, key=lambda i: -float(band.frequencies[i]))[:_PLOTTED_CLASSES])


def plot_converge(band: Certificate, rungs: list[Rung], path: str | Path) -> None:
    classes, rate, scale = list(rungs[0].frequencies), claimed_rate(band), "N" if band.order == 1 else r"\sqrt{N}"
    # Lengths are drawn relative to the first, and the mean fitness relative to its limit, so that floats suffice.
    N0 = int(band.model["from_N"])
    lengths = [rung.N / N0 for rung in rungs]
    span = [1, lengths[-1]]
    panels = 2 + bool(classes)
    with figure(path, columns=panels, size=(3.9 * panels, 3.6)) as (drawing, axes):
        drawing.suptitle(plain(f"{describe_model(band.model)}: proved for {_scope(band)}", 110), fontsize="medium")
        grid = [lengths[-1] ** (step / 100) for step in range(101)]
        limit, unit = float(band.limit), math.exp(-float(band.order) * math.log(N0))
        lower, upper = ([limit + float(end) * unit / n ** float(band.order) for n in grid] for end in _ends(rate))
        axes[0].fill_between(grid, lower, upper, color=COLOURS[0], alpha=0.4, linewidth=0.8, label="proved band")
        axes[0].plot(lengths, [float(rung.mean_fitness) for rung in rungs], "o", color=COLOURS[0], label="certified")
        axes[0].plot(span, [limit] * 2, **REFERENCE, label="limit")
        axes[0].set_ylabel(r"mean fitness $\lambda_N$")
        axes[0].legend()
        _inside(axes[1], lengths, [rung.rate for rung in rungs], rate, COLOURS[0], "")
        axes[1].set_ylabel(rf"${scale}\,(\lambda_N - \lambda_\infty)$")
        for i, colour in zip(classes, COLOURS, strict=False):
            values = [rung.frequencies[i] for rung in rungs]
            _inside(axes[2], lengths, values, band.frequencies[i], colour, class_label(band, i))
        if classes:
            axes[2].set_ylabel("frequency")
            axes[2].legend(loc="center left", bbox_to_anchor=(1, 0.5))
        for panel in axes:
            panel.set(xscale="log", xlabel=f"$N$ / {plain(readable(N0), 20)}")


def _ends(interval: Interval) -> tuple[float, float]:
    lower, upper = (float(end) for end in interval.to_json().values())
    return lower, upper


def _inside(axes: Axes, lengths: list[float], values: list[Interval], band: Interval, colour: str, label: str) -> None:
    axes.fill_between([1, lengths[-1]], *_ends(band), color=colour, alpha=0.22, linewidth=0.5)
    axes.plot(lengths, list(map(float, values)), "o", color=colour, label=label)
