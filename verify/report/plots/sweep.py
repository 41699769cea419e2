"""The plot of a sweep, with a panel for each thing that it proves. It shows midpoints, and proves nothing itself."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from string import ascii_lowercase
from typing import TYPE_CHECKING, Any, TypeVar

from verify.errors import Undecided
from verify.numerics.interval import Interval
from verify.report.plots.axes import entitle, height, plain, power
from verify.report.plots.figures import COLOURS, REFERENCE, styled
from verify.report.plots.sweep_layout import Layout, styles
from verify.report.plots.sweep_limits import limit_frequency, limits
from verify.report.plots.sweep_population import draw_population
from verify.report.sweep import Swept
from verify.sweeps.population import DIGITS, survey
from verify.sweeps.result import Grid, Point

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Key = TypeVar("Key", int, str)

_PANEL = 4.6, 3.6  # inches
_LIMIT = {**REFERENCE, "linewidth": 0.7}
_ENOUGH = 0.9  # of the population: curves that hold so much need no heat map
_COMMON = 0.2  # a frequency that is worth its curve beside a heat map
_RARE = -2  # the power of ten below which a curve lies on the axis
_DECADES = 2  # values that span more are drawn in powers of ten
_UNCLAIMED = (
    f"The whole population is proved to {DIGITS} digits for this picture, and is not in the sweep's certificates."
)


class Picture:
    """Making it does all the work, which each drawing then shares."""

    def __init__(self, sweep: Grid, jobs: int | None) -> None:
        if not sweep.certificates:
            raise Undecided("no point of the sweep was proved, so there is nothing to plot")
        self.plan, self.subject, self.layout, self.jobs = sweep._plan, Swept(sweep._plan), Layout(sweep), jobs
        self.caption = ["Points are midpoints of proved bounds; nothing is proved between them."]
        self.classes: list[int] = []  # that have a curve, and so a limit
        self.panels: list[Callable[[Axes], None]] = [self._mean_fitness]
        claimed = {field for certificate in sweep.certificates for field in certificate.claim}
        if "genotypes" in claimed:
            self.panels.append(self._genotypes)
        if "least" in claimed:
            self.caption = ["A band is the proved range at each point of the grid; nothing is proved between them."]
        elif self.plan.request.classes != []:
            self._add_population()
        if "mean_distance" in claimed:
            self.panels.append(self._mean_distance)
        if "spectral_gap" in claimed:
            self.panels.append(self._gap)
        self.limits = limits(self.plan, self.classes, self.layout.by_length)

    def draw(self) -> Figure:
        columns = 2 if len(self.panels) == 4 else min(len(self.panels), 3)
        rows = math.ceil(len(self.panels) / columns)
        with styled((max(_PANEL[0] * columns, 6), _PANEL[1] * rows + 0.5)) as drawing:
            entitle(drawing, self.subject, self.caption)
            places = drawing.add_gridspec(rows, columns, wspace=0.06, hspace=0.06)
            for k, panel in enumerate(self.panels):
                panel(axes := drawing.add_subplot(places[k], axisbelow=True))
                if len(self.panels) > 1:
                    axes.set_title(ascii_lowercase[k], loc="left", fontweight="bold")
        return drawing

    def _add_population(self) -> None:
        """Curves where a few classes hold it, and otherwise all of it, with curves for classes that matter."""
        layout, request = self.layout, self.plan.request
        curve = next((curve for curve in layout.preferred if any(self._by_class(curve))), layout.preferred[0])
        found, ancestors = self._by_class(curve), self._by_class(curve, "ancestral_frequencies")
        laws = [found, ancestors] if request.ancestors else [found]
        if all(_few_hold(curve, law) for law in laws):
            self._add_curves(curve, found)
            if request.ancestors:
                self.panels.append(partial(self._class_curves, curve, ancestors, "ancestors"))
            return
        population = survey(self.plan, layout.preferred, self.jobs)
        if any(population.laws.values()):
            self.panels.append(partial(draw_population, layout=layout, laws=population.laws, title="population"))
            self.caption += [_UNCLAIMED] * (not population.claimed)
            self.caption += ["A grey column or a missing curve is undecided."] * (not all(population.laws.values()))
        if any(population.ancestors.values()):
            self.panels.append(partial(draw_population, layout=layout, laws=population.ancestors, title="ancestors"))
        named = isinstance(request.classes, list) and not population.claimed
        common = [any(float(share) >= _COMMON for share in law.values()) for law in found]
        if any(found) and (named or (common[-1] if layout.by_length else sum(common) >= _COMMON * len(curve))):
            self._add_curves(curve, found)

    def _add_curves(self, curve: list[Point], found: list[dict[int, Interval]]) -> None:
        self.classes = self._commonest_classes(found)
        self.panels.append(partial(self._class_curves, curve, found, "population"))

    def _by_class(self, curve: list[Point], field: str = "frequencies") -> list[dict[int, Interval]]:
        origins = (self.layout.origin(point.N) for point in curve)
        laws = (_claimed(point, field) or {} for point in curve)
        return [{i - origin: share for i, share in law.items()} for origin, law in zip(origins, laws, strict=True)]

    def _commonest_classes(self, found: list[dict[int, Interval]]) -> list[int]:
        if self.layout.centred and not self.plan.settings["mu_back"]:  # a class would hide its mirror image
            found = [{i: share for i, share in law.items() if i >= 0 or -i not in law} for law in found]
        return sorted(_commonest(found))

    def _mean_fitness(self, axes: Axes) -> None:
        def value(point: Point, field: str) -> float:
            mean = _claimed(point, field)
            return height(mean.times(point.N) if mean and self.plan.unscaled else mean)

        for curve, style in zip(self.layout.curves.values(), styles(list(self.layout.curves)), strict=True):
            if any(_claimed(point, "least") for point in curve):
                least, greatest = ([value(point, end) for point in curve] for end in ("least", "greatest"))
                axes.fill_between(self.layout.places(curve), least, greatest, alpha=0.25, linewidth=0, **style)
                for edge in (least, greatest):
                    self.layout.line(axes, curve, edge, color=style["color"], linewidth=0.8, markersize=2)
            else:
                self.layout.line(axes, curve, [value(point, "mean_fitness") for point in curve], **style)
        if not self.plan.unscaled:
            heights = {mu: height(found.mean_fitness if found else None) for mu, found in self.limits.items()}
            self._limit(axes, heights, "N → ∞")
        scaled = "mean fitness" if self.subject.eigen else "scaled mean fitness"
        self.layout.label(axes, r"unscaled mean fitness $\bar m$" if self.plan.unscaled else scaled)

    def _mean_distance(self, axes: Axes) -> None:
        def share(point: Point) -> float:
            return 10 ** (power(mean) - math.log10(point.N)) if (mean := _claimed(point, "mean_distance")) else math.nan

        self._for_each_curve(axes, share)
        self.layout.label(axes, "mean distance/N")

    def _gap(self, axes: Axes) -> None:
        gaps = (power(_claimed(point, "spectral_gap")) for curve in self.layout.preferred for point in curve)
        known = [gap for gap in gaps if not math.isnan(gap)] or [0]
        wide = max(known) - min(known) > _DECADES or max(known) < 2 * _RARE
        self._for_each_curve(axes, lambda point: (power if wide else height)(_claimed(point, "spectral_gap")))
        self.layout.label(axes, "scaled spectral gap", wide)

    def _for_each_curve(self, axes: Axes, value: Callable[[Point], float]) -> None:
        for curve, style in zip(self.layout.curves.values(), styles(list(self.layout.curves)), strict=True):
            self.layout.line(axes, curve, list(map(value, curve)), **style)

    def _genotypes(self, axes: Axes) -> None:
        (curve,) = self.layout.preferred  # genotypes have one length
        found = [_claimed(point, "genotypes") or {} for point in curve]
        # A label that starts with an underscore would be left out of the legend.
        labels = {name: "\u200b" + plain(name, 24) for name in _commonest(found)}
        self.layout.label(axes, "frequency", self._frequencies(axes, curve, found, labels) is power)
        for label in axes.get_legend().get_texts():  # type: ignore[union-attr]
            label.set(text=label.get_text()[1:], family="monospace")
        axes.set_title("genotypes")

    def _class_curves(self, curve: list[Point], found: list[dict[int, Interval]], title: str, axes: Axes) -> None:
        classes = self._commonest_classes(found)
        coordinate = self._frequencies(axes, curve, found, {i: self.layout.class_name(i) for i in classes})
        shown = {mu: law for mu, law in self.limits.items() if not self.layout.by_length or mu == curve[0].mu}
        for i in classes if title == "population" else ():
            heights = {mu: coordinate(limit_frequency(law, i)) for mu, law in shown.items()}
            self._limit(axes, heights, "N → ∞" if i == classes[-1] else None)
        self.layout.label(axes, "frequency", coordinate is power)
        if self.subject.genotypes:
            axes.set_title(f"totals by {self.layout.class_axis}")
        else:
            whose = "classes" if title == "population" else title
            axes.set_title(f"{whose} at {self.layout.curve_name(curve[0].N, curve[0].mu)}")

    def _frequencies(
        self, axes: Axes, curve: list[Point], found: Sequence[Mapping[Key, Interval]], labels: dict[Key, str]
    ) -> Callable[[Interval | None], float]:
        """Draw a curve for each label, and return what gave the coordinates."""
        peaks = _peaks(found)
        rare = any(-math.inf < peaks[key] < _RARE for key in labels)
        coordinate = power if rare else height
        for (key, label), colour in zip(labels.items(), COLOURS, strict=False):
            self.layout.line(axes, curve, [coordinate(law.get(key)) for law in found], color=colour, label=label)
        return coordinate

    def _limit(self, axes: Axes, heights: dict[Fraction, float], label: str | None) -> None:
        known = [value for value in heights.values() if not math.isnan(value)]
        if self.layout.by_length or len(heights) == 1:
            for k, value in enumerate(known):
                axes.axhline(value, label=None if k else label, **_LIMIT)
        elif known:
            axes.plot(list(map(height, heights)), list(heights.values()), label=label, **_LIMIT)


def _claimed(point: Point, field: str) -> Any:
    return getattr(point.certificate, field, None)


def _peaks(found: Sequence[Mapping[Key, Interval]]) -> dict[Key, float]:
    """The greatest frequency of each class or genotype, as a power of ten."""
    peaks: dict[Key, float] = {}
    for law in found:
        for key, share in law.items():
            exponent = math.log10(middle) if (middle := float(share)) > 0 else power(share)
            peaks[key] = max(peaks.get(key, -math.inf), exponent)  # which passes over NaN
    return peaks


def _commonest(found: Sequence[Mapping[Key, Interval]]) -> list[Key]:
    """As many as there are colours. Beside common ones, those that would lie on the axis are left out."""
    peaks = _peaks(found)
    chosen = sorted(peaks, key=lambda key: -peaks[key])[: len(COLOURS)]
    return [key for key in chosen if peaks[key] >= _RARE] or chosen


def _few_hold(curve: list[Point], found: list[dict[int, Interval]]) -> bool:
    few = _commonest(found)
    held = (sum(float(law[i]) for i in few if i in law) for law in found)
    return all(total >= _ENOUGH for point, total in zip(curve, held, strict=True) if point.certificate)
