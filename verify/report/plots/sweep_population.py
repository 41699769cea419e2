"""The panel of a sweep's plot that shows a whole population: a heat map, or a curve for each of a few points."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING

from verify.report.plots.axes import height, whole_ticks
from verify.report.plots.sweep_layout import Layout, length_label, rate_label, styles
from verify.sweeps.population import Law

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Laws = dict[tuple[int, Fraction], Law]

_PROFILES = 5  # more points than this make a heat map, or are thinned out
_ROWS = 120  # at most, in a heat map
_FAINTEST = 1e-3  # of its commonest class: rarer ones do not widen the picture
_PALEST = 1e-4  # the frequency at which the colours start
_MARKERS = 40


def draw_population(axes: Axes, layout: Layout, laws: Laws, title: str) -> None:
    shown = {(N, mu): {i - layout.origin(N): share for i, share in law.items()} for (N, mu), law in laws.items()}
    placed = {where: law for where, law in shown.items() if not math.isnan(height(where[1]))}
    if not layout.by_length and len(placed) > _PROFILES and any(placed.values()):
        _heat_map(axes, layout, placed)
    else:
        _profiles(axes, layout, {where: _visible(law) for where, law in shown.items() if law})
    N, mu = next(iter(laws))
    axes.set_title(f"{title} at {layout.curve_name(N, mu)}" + ", a stand-in" * (N not in layout.lengths))


def _visible(law: Law) -> Law:
    floor = min(_PALEST, _FAINTEST * max(law.values()))
    seen = [i for i, share in law.items() if share >= floor]
    return {i: share for i, share in law.items() if seen[0] <= i <= seen[-1]}


def _heat_map(axes: Axes, layout: Layout, laws: Laws) -> None:
    import numpy as np
    from matplotlib import colormaps
    from matplotlib.colors import LogNorm

    seen = [_visible(law) for law in laws.values() if law]
    first, last = min(map(min, seen)), max(map(max, seen))
    width = -((first - last - 1) // _ROWS)  # classes in one row
    shares = np.zeros(((last - first) // width + 1, len(laws)))
    for column, law in enumerate(laws.values()):
        for i, share in law.items():
            if 0 <= (row := (i - first) // width) < len(shares):
                shares[row, column] += share
        if not law:
            shares[:, column] = np.nan
    rates = np.array([height(mu) for _, mu in laws])
    places = np.log(rates) if layout.logarithmic else rates
    between = (places[1:] + places[:-1]) / 2
    sides = np.array([2 * places[0] - between[0], *between, 2 * places[-1] - between[-1]])
    rows = float(first) - 0.5 + float(width) * np.arange(len(shares) + 1)
    colours = colormaps["magma_r"].with_extremes(under="white", bad="#bbbbbb")
    mesh = axes.pcolormesh(
        np.exp(sides) if layout.logarithmic else sides.clip(0),
        rows,
        shares.clip(_PALEST / 2),  # or 0 would be grey, like an undecided point
        cmap=colours,
        norm=LogNorm(_PALEST, 1),
        rasterized=True,
    )
    margin = 0.03 * (rows[-1] - rows[0]) * (len(shares) > _MARKERS)  # or the axis hides a population in class 0
    axes.set_ylim(rows[0] - margin, rows[-1] + margin)
    whole_ticks(axes.yaxis, 7)
    axes.grid(False)
    bar = axes.inset_axes((1.03, 0, 0.04, 1))
    axes.figure.colorbar(mesh, cax=bar, label="frequency" + f", by {width:,} classes" * (width > 1))
    bar.grid(False)
    layout.label(axes, layout.class_axis)


def _profiles(axes: Axes, layout: Layout, laws: Laws) -> None:
    places = list(laws)
    if len(places) > _PROFILES:
        places = [places[k * (len(places) - 1) // (_PROFILES - 1)] for k in range(_PROFILES)]
    # A population that spreads as N grows is compared on the scale of N.
    scaled = layout.by_length and len(places) > 1 and len(laws[places[-1]]) ** 2 >= places[-1][0]
    labels = [length_label(N) if layout.by_length else rate_label(mu) for N, mu in places]
    marker = "o" if all(len(laws[where]) <= _MARKERS for where in places) else None
    for (N, mu), style in zip(places, styles(labels), strict=True):
        unit, law = N if scaled else 1, laws[N, mu]
        axes.plot([i / unit for i in law], [share * unit for share in law.values()], marker=marker, **style)
    if scaled:
        axes.set(xlabel="class/N" + " − 1/2" * layout.centred, ylabel="N × frequency")
    else:
        axes.set(xlabel=layout.class_axis, ylabel="frequency")
        axes.locator_params("x", integer=True)
    axes.legend()
