"""A finished sweep as plain data."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from verify.certificate.kinds import EquilibriumCertificate
from verify.numerics.exact import text
from verify.sweeps.plan import Plan


@dataclass(frozen=True)
class Point:
    """One point of the grid, with its certificate or else the reason why it is undecided."""

    N: int
    mu: Fraction
    certificate: EquilibriumCertificate | None
    reason: str | None = None


@dataclass(frozen=True, repr=False)
class Grid:
    """`points` are in order of N, then of mu. `reused` counts those whose certificates an earlier run had left."""

    points: tuple[Point, ...]
    reused: int
    _plan: Plan = field(compare=False)

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences on how the request was read."""
        return self._plan.grid_notes + self._plan.notes

    @property
    def certificates(self) -> Sequence[EquilibriumCertificate]:
        return [point.certificate for point in self.points if point.certificate]

    @property
    def undecided(self) -> list[Point]:
        return [point for point in self.points if not point.certificate]

    def to_json(self) -> dict[str, Any]:
        def entry(point: Point) -> dict[str, Any]:
            where = {"N": text(point.N), "mu": text(point.mu)}
            if point.certificate:
                return {**where, "status": "proved", "claim": point.certificate.claim}
            return {**where, "status": "undecided", "reason": point.reason}

        return {"status": "undecided" if self.undecided else "proved", "points": list(map(entry, self.points))}
