"""The plot of a sweep: mean fitness and frequencies, with their limits. It shows midpoints, and proves nothing."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

from verify.asymptotic.limit import limit
from verify.asymptotic.sequences import is_sequence
from verify.certificate.document import Certificate
from verify.errors import InputError, Undecided
from verify.model.families import CentralPeak, Formula
from verify.model.landscape import Fixed, Landscape
from verify.numerics.exact import readable, text
from verify.numerics.interval import Interval
from verify.reading.rates import Backward
from verify.report.plotting import COLOURS, REFERENCE, figure, plain, plot_format
from verify.report.sweep import describe_swept
from verify.sweeps.result import Point

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CLASSES = 6  # the most frequent of those proved
_LIMIT_SAMPLES = 120
_LIMIT_EFFORT = 20_000  # samples times listed values
_LIMIT_FAILURES = 3
_LARGEST = 1e150  # Matplotlib's axes overflow long before floats do


def plot_sweep(points: Sequence[Point], continued: Landscape | None, backward: Backward, paths: list[Path]) -> None:
    for path in paths:
        plot_format(path)
    if not any(point.certificate for point in points):
        raise Undecided("no point of the sweep was proved, so there is nothing to plot")
    picture = _Picture(points, continued, backward)
    for path in paths:
        panels = 2 if picture.classes else 1
        with figure(path, columns=panels, size=(5.0 * panels, 4.0)) as (drawing, axes):
            drawing.suptitle(picture.title)
            picture.draw_mean_fitness(axes[0])
            if picture.classes:
                picture.draw_frequencies(axes[1])


class _Picture:
    """The horizontal axis is mu, with a curve for each N, unless the grid has more values of N than of mu."""

    def __init__(self, points: Sequence[Point], continued: Landscape | None, backward: Backward) -> None:
        self.backward = backward
        self.rates = sorted({point.mu for point in points})
        self.by_length = len(points) > len(self.rates) ** 2
        self.curves: dict[str, list[Point]] = {}
        for point in points:
            label = f"μ = {text(point.mu)}" if self.by_length else f"N = {readable(point.N)}"
            self.curves.setdefault(label, []).append(point)

        models = [point.certificate.model for point in points if point.certificate]
        landscape = Landscape.from_json(models[-1]["landscape"])
        self.title = plain(describe_swept(models), 90)
        frequencies = {label: list(map(self._frequencies, curve)) for label, curve in self.curves.items()}
        # Frequencies are shown for one curve: the longest sequence, or the lowest rate, that has them.
        labels = list(self.curves) if self.by_length else list(reversed(self.curves))
        self.shown = next((label for label in labels if any(frequencies[label])), labels[0])
        self.frequencies = frequencies[self.shown]
        self.centred = isinstance(landscape, CentralPeak)
        if self.centred:  # the peak moves with N, so classes are counted from it
            pairs = zip(self.curves[self.shown], self.frequencies, strict=True)
            self.frequencies = [{i - point.N // 2: p for i, p in found.items()} for point, found in pairs]
        self.classes = self._most_frequent(mirrored=self.centred and continued is not None and not backward.describe())
        self.limits = self._limits(continued)

    @staticmethod
    def _frequencies(point: Point) -> dict[int, Interval]:
        return dict(point.certificate.frequencies) if point.certificate else {}

    def _most_frequent(self, mirrored: bool) -> list[int]:
        peaks: dict[int, float] = {}
        for found in self.frequencies:
            for i, frequency in found.items():
                if not (mirrored and i < 0 and -i in found):  # it would hide its mirror image
                    peaks[i] = max(peaks.get(i, 0.0), float(frequency))
        return sorted(sorted(peaks, key=lambda i: -peaks[i])[:_CLASSES])

    def _limits(self, landscape: Landscape | None) -> dict[Fraction, Certificate | None]:
        """The limit at each rate where it is drawn. It is empty where `limit` does not apply."""
        if landscape is None:
            return {}
        classes = [] if type(landscape) is Formula and not is_sequence(landscape) else self.classes
        limits: dict[Fraction, Certificate | None] = {}
        for mu in self.rates[: len(COLOURS)] if self.by_length else self._samples(landscape):
            try:
                limits[mu] = limit(landscape, mu, 4, classes, self.backward.rates(mu).mu_back)
            except (InputError, Undecided):
                limits[mu] = None
                if list(limits.values()).count(None) >= _LIMIT_FAILURES:
                    break
        return limits if any(limits.values()) else {}

    def _samples(self, landscape: Landscape) -> list[Fraction]:
        """Rates between those of the grid, so that the limit's corner at a threshold shows."""
        size = sum(map(len, landscape.shape)) if isinstance(landscape, Fixed) else 1
        count = max(2, min(_LIMIT_SAMPLES // (4 if type(landscape) is Formula else 1), _LIMIT_EFFORT // size))
        gaps = len(self.rates) - 1
        places = (divmod(Fraction(k * gaps, count), 1) for k in range(count if gaps else 0))
        return [*(self.rates[k] + share * (self.rates[k + 1] - self.rates[k]) for k, share in places), self.rates[-1]]

    def draw_mean_fitness(self, axes: Axes) -> None:
        from matplotlib import colormaps

        last = len(self.curves) - 1
        for k, (label, curve) in enumerate(self.curves.items()):
            # Too many curves for distinct colours run through a colour scale, with a few of them in the legend.
            colour = COLOURS[k] if last < len(COLOURS) else colormaps["viridis"](0.9 * k / last)
            named = last < len(COLOURS) or k in (0, last // 4, last // 2, 3 * last // 4, last)
            values = [_mean_fitness(point.certificate) for point in curve]
            self._draw(axes, curve, values, color=colour, label=plain(label, 30) if named else None)
        self._draw_limit(axes, {mu: _mean_fitness(found) for mu, found in self.limits.items()}, "N → ∞")
        self._label(axes, "scaled mean fitness")

    def draw_frequencies(self, axes: Axes) -> None:
        curve = self.curves[self.shown]
        for i, colour in zip(self.classes, COLOURS, strict=False):
            name = (f"N/2 {i:+}".replace("+", "+ ").replace("-", "− ") if i else "N/2") if self.centred else str(i)
            values = [found.get(i) for found in self.frequencies]
            self._draw(axes, curve, values, color=colour, label=plain(f"class {name}", 30))
        for i in self.classes:
            limits = {mu: _limit_frequency(found, i) for mu, found in self.limits.items()}
            shown = {mu: value for mu, value in limits.items() if not self.by_length or mu == curve[0].mu}
            self._draw_limit(axes, shown, "N → ∞" if i == self.classes[-1] else None)
        self._label(axes, f"frequency at {plain(self.shown, 30)}")

    def _draw(self, axes: Axes, curve: list[Point], values: Sequence[Interval | None], **style: Any) -> None:
        places = [math.log10(point.N) if self.by_length else _height(point.mu) for point in curve]
        axes.plot(places, list(map(_height, values)), marker="o" if len(curve) <= 60 else None, **style)

    def _draw_limit(self, axes: Axes, values: dict[Fraction, Interval | None], label: str | None) -> None:
        known = [value for value in values.values() if value is not None]
        if self.by_length or len(values) == 1:
            for k, value in enumerate(known):
                axes.axhline(_height(value), label=None if k else label, **REFERENCE)
        elif known:
            axes.plot(list(map(_height, values)), list(map(_height, values.values())), label=label, **REFERENCE)

    def _label(self, axes: Axes, quantity: str) -> None:
        axes.set(xlabel=r"$\log_{10} N$" if self.by_length else "mutation rate μ", ylabel=quantity)
        first, middle, last = (self.rates[k] for k in (0, len(self.rates) // 2, -1))
        if not self.by_length and last > 8 * middle and 1 / _LARGEST < first < last < _LARGEST:
            axes.set_xscale("log")
        axes.legend()


def _mean_fitness(certificate: Certificate | None) -> Interval | None:
    return certificate.mean_fitness if certificate else None


def _limit_frequency(limit: Certificate | None, i: int) -> Interval | None:
    if limit is None or "frequencies" not in limit.claim or limit.claim.get("paper_formulas") == "unsettled":
        return None
    frequency: Interval | None = limit.frequencies.get(i)
    return frequency


def _height(value: Interval | Fraction | None) -> float:
    """A coordinate, or NaN, which leaves a gap."""
    try:
        height = math.nan if value is None else float(value)
    except OverflowError:
        return math.nan
    return height if abs(height) < _LARGEST else math.nan
