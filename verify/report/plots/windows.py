"""Which classes a picture of a distribution shows, and where it puts them."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from verify.finite.remarks import clusters
from verify.numerics.exact import readable
from verify.report.plots.axes import plain, whole_ticks

if TYPE_CHECKING:
    from matplotlib.axes import Axes

POINTS = 800  # of a curve
ENDLESS = 2 * 10**15  # stands for N in a limit
_BARS = 100  # classes at most; more are drawn as a curve


@dataclass(frozen=True)
class Window:
    """The classes of one column of panels. Class i is drawn at (i - origin)/unit, which floats can tell apart."""

    first: int
    last: int
    origin: int = 0
    unit: int = 1

    @classmethod
    def of(cls, first: int, last: int, N: int) -> Window:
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

    def fit(self, axes: Axes, columns: int) -> None:
        first, last = self.x(self.first), self.x(self.last)
        room = 0.7 if self.has_bars else (last - first) / 100
        axes.set_xlim(first - room, last + room)
        if self.unit == 1:
            whole_ticks(axes.xaxis, (8 if max(-first, last) < 10**4 else 4) // columns + 1)
            axes.xaxis.set_major_formatter("{x:,.0f}")


def windows_on(runs: list[range], N: int) -> list[Window]:
    """All classes where the claimed ones would still be seen, and else a closer view of each cluster."""
    if not runs or N <= _BARS:
        return [Window.of(0, N, N)]
    span = runs[-1].stop - runs[0].start
    parts = clusters(runs, max(span // 8, _BARS))
    covered = sum(part.stop - part.start for part in parts)
    if 10 * covered > N and span > _BARS:
        return [Window.of(0, N, N)]
    parts = parts if 5 * covered < span else [range(runs[0].start, runs[-1].stop)]
    margins = [1 + (part.stop - part.start) // 40 for part in parts]
    return [Window.of(max(0, p.start - m), min(N, p.stop - 1 + m), N) for p, m in zip(parts, margins, strict=True)]
