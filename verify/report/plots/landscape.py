"""The panel of the fitness and its mean, by class or by distance from the fittest genotype."""

from __future__ import annotations

import math
from itertools import pairwise
from operator import ne
from typing import TYPE_CHECKING, Any

from verify.certificate.document import Certificate
from verify.model.landscape import Landscape
from verify.numerics.balls import working
from verify.numerics.exact import nearest_floats
from verify.report.plots.axes import height
from verify.report.plots.figures import COLOURS, GREY, REFERENCE
from verify.report.plots.windows import ENDLESS, POINTS, Window
from verify.report.subject import Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Profile = tuple[list[float], list[float], list[float]]  # places, and the least and the greatest fitness at each


def draw_landscape(axes: Axes, window: Window, profile: Profile, certificate: Certificate, subject: Subject) -> None:
    scale = height(subject.unscaled_by or 1, math.inf)
    x, lower, upper = profile
    lethal = [at for at, r in zip(x, upper, strict=True) if r == -math.inf]
    stored = 1 if subject.reads_unscaled else scale
    lower, upper = ([height(r * stored) for r in ends] for ends in (lower, upper))
    label = "fitness" if lower == upper or not (subject.genotypes or len(subject.corners) > 1) else "range of fitness"
    if subject.genotypes or window.has_bars:
        axes.vlines(x, lower, upper, color=GREY, linewidth=1)
        axes.plot(x + x, lower + upper, "o", color=GREY, label=label)
    else:
        axes.fill_between(x, lower, upper, color=GREY, alpha=0.5, linewidth=0)
        axes.plot([*x, math.nan, *x], [*lower, math.nan, *upper], color=GREY, linewidth=1, label=label)
        if lethal:  # between which a living class has no neighbour to join
            axes.plot(x, upper, ".", color=GREY, markersize=2)
    if lethal:
        bottom: dict[str, Any] = {"transform": axes.get_xaxis_transform(), "clip_on": False}
        axes.plot(lethal, [0] * len(lethal), "x", color=COLOURS[3], markersize=5, label="lethal", **bottom)
    least, greatest = (height(end * scale) for end in certificate.mean_fitness.to_floats())
    if len(subject.corners) > 1 and not math.isnan(least + greatest):
        axes.axhspan(least, greatest, color=COLOURS[0], alpha=0.35, label="range of the mean fitness")
    else:
        axes.axhline(least, **REFERENCE, label="mean fitness")
    axes.margins(y=0.12)


def fitness_by_class(window: Window, subject: Subject) -> Profile:
    """Over stretches of classes, so that no peak falls between two points."""
    N, count = subject.N or ENDLESS, window.last - window.first + 1
    cuts = sorted({window.first + count * k // POINTS for k in range(POINTS + 1)})
    shapes = [Landscape.from_json(corner["landscape"]) for corner in subject.corners]
    x, lower, upper = [], [], []
    with working(30 + len(str(N))):
        for first, stop in pairwise(cuts):
            spans = [shape.span(first, stop - 1, N) for shape in shapes]
            x.append(window.x((first + stop - 1) // 2))
            lower.append(float(spans[0][0]) if spans[0] else math.nan)
            upper.append(float(spans[-1][1]) if spans[-1] else math.nan)
    return x, lower, upper


def fittest(certificate: Certificate, subject: Subject) -> str:
    """The genotype from which distances count."""
    table = subject.corners[-1]
    fittest = certificate.claim.get("fittest")
    return str(fittest or max(zip(nearest_floats(table["fitness"]), table["genotypes"], strict=True))[1])


def fitness_by_distance(origin: str, subject: Subject) -> Profile:
    values: dict[int, list[float]] = {}
    for table in subject.corners:
        for genotype, r in zip(table["genotypes"], nearest_floats(table["fitness"]), strict=True):
            values.setdefault(sum(map(ne, genotype, origin)), []).append(r)
    return list(values), list(map(min, values.values())), list(map(max, values.values()))
