"""A finished sweep as a Python object."""

import os
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from verify.certificate import Certificate
from verify.model.landscapes import Landscape
from verify.model.numbers import text


@dataclass(frozen=True)
class Point:
    """One point of the grid, with its certificate or else the reason why it is undecided."""

    N: int
    mu: Fraction
    certificate: Certificate | None
    reason: str | None = None


@dataclass(frozen=True, repr=False)
class Sweep:
    """`points` are in order of N, then of mu. `reused` counts those whose certificates an earlier run had left."""

    points: tuple[Point, ...]
    reused: int
    _continued: Landscape | None = field(compare=False)  # whose limit the curves approach, if they have one

    @property
    def certificates(self) -> list[Certificate]:
        return [point.certificate for point in self.points if point.certificate]

    @property
    def undecided(self) -> list[Point]:
        return [point for point in self.points if not point.certificate]

    def plot(self, *paths: str | os.PathLike[str]) -> None:
        """Draw the mean fitness and frequencies, with their limits, into each .png, .svg or .pdf file."""
        from verify.report.sweep_plot import plot_sweep

        plot_sweep(self.points, self._continued, list(map(Path, paths)))

    def latex(self) -> str:
        """A LaTeX table of the proved mean fitness and summaries."""
        from verify.report.latex import sweep_table

        return sweep_table(self.certificates)

    def to_json(self) -> dict[str, Any]:
        def entry(point: Point) -> dict[str, Any]:
            where = {"N": text(point.N), "mu": text(point.mu)}
            if point.certificate:
                return {**where, "status": "proved", "claim": point.certificate.claim}
            return {**where, "status": "undecided", "reason": point.reason}

        return {"status": "undecided" if self.undecided else "proved", "points": list(map(entry, self.points))}

    def __repr__(self) -> str:
        return f"<Sweep: {len(self.certificates)} of {len(self.points)} points proved>"
