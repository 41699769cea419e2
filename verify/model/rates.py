"""Mutation rates: f_i to the class on the RIGHT, and b_i to the one on the LEFT."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Self, TypeVar

from flint import arb, fmpq

from verify.numerics.balls import ball
from verify.numerics.exact import exact, nearest_floats, text

if TYPE_CHECKING:
    from verify.model.landscape import Floats

RIGHT, LEFT = 1, -1
SIDES = LEFT, RIGHT

Rates = TypeVar("Rates", list[arb], "Floats")


@dataclass(frozen=True)
class SiteRates:
    """The scheme (2.7): f_i = mu·(N - i)/N and b_i = mu_back·i/N."""

    mu: Fraction
    mu_back: Fraction

    def to_json(self) -> dict[str, Any]:
        return {"mu": text(self.mu), "mu_back": text(self.mu_back)}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        return cls(exact(stored["mu"], "mu"), exact(stored["mu_back"], "mu_back"))

    def balls(self, classes: range, side: int, N: int) -> list[arb]:
        unit = self._per_site(side, N)
        return [
            unit * sites for sites in (range(N - classes.start, N - classes.stop, -1) if side == RIGHT else classes)
        ]

    def floats(self, classes: range, side: int, N: int) -> Floats:
        """Those in the normal range of floats have a relative error below 2^-50."""
        import numpy as np

        steps = np.arange(float(len(classes)))
        sites = float(arb(N - classes[-1])) + steps[::-1] if side == RIGHT else float(arb(classes[0])) + steps
        return sites * float(self._per_site(side, N))

    def _per_site(self, side: int, N: int) -> arb:
        rate = self.mu if side == RIGHT else self.mu_back
        return arb(fmpq(rate.numerator, rate.denominator * N))


@dataclass(frozen=True)
class FoldedRates:
    """Nothing goes beyond the last class of a folded chain. If it is the centre itself, both of its ways lead back."""

    unfolded: SiteRates
    length: int

    def to_json(self) -> dict[str, Any]:
        return self.unfolded.to_json()

    def balls(self, classes: range, side: int, N: int) -> list[arb]:
        return self._folded(self.unfolded.balls(classes, side, self.length), classes[-1] == N, side)

    def floats(self, classes: range, side: int, N: int) -> Floats:
        return self._folded(self.unfolded.floats(classes, side, self.length), classes[-1] == N, side)

    def _folded(self, rates: Rates, at_fold: bool, side: int) -> Rates:
        if at_fold:
            rates[-1] *= 0 if side == RIGHT else 2 - self.length % 2
        return rates


@dataclass(frozen=True)
class ClassRates:
    """A general birth-death model: f_i and b_i for each class, as text, with f_N = b_0 = 0."""

    forward: tuple[str, ...]
    backward: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        return {"forward": list(self.forward), "backward": list(self.backward)}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        return cls(tuple(stored["forward"]), tuple(stored["backward"]))

    def balls(self, classes: range, side: int, N: int) -> list[arb]:
        return list(map(ball, self._texts(classes, side)))

    def floats(self, classes: range, side: int, N: int) -> Floats:
        import numpy as np

        return np.array(nearest_floats(self._texts(classes, side)))

    def _texts(self, classes: range, side: int) -> tuple[str, ...]:
        return (self.forward if side == RIGHT else self.backward)[classes.start : classes.stop]
