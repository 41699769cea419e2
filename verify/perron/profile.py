"""One solution of the linear equations that hold off the pins."""

from decimal import Decimal, localcontext

import numpy as np

from verify.errors import Undecided
from verify.perron.arrays import ONE, Decimals, Floats, Mask, decimals, exponentials
from verify.perron.krylov import STEPS
from verify.perron.matrix import Flow

TOLERANCE = 1e-14
_DOUBLE_RANGE = 200  # digits
_RESCALINGS = 30


class Profile:
    """h solves x = source + A·x/outflow on the free states, and is `start` on the others. Doubles count in `unit`s."""

    def __init__(self, flow: Flow, start: Floats, source: Floats, outflow: Floats, free: Mask, pins: list[int]) -> None:
        x = start
        for step in range(1, len(x) + STEPS):  # from below, until every state is reached and none is far too small
            x, before = flow.relax(x, source, outflow, free), x
            if not np.nanmax(x - before) > min(1, 100 / step):
                break
        self.live, self._pins = free & (x > -np.inf), pins
        self._tolerance = TOLERANCE * (1 + abs(x).max(where=self.live, initial=0) / 30)  # long logarithms blur
        for _ in range(_RESCALINGS):
            self._x, self._scaled, self._outflow = x, flow.scaled(x), outflow
            right = np.where(self.live, self._aim() + np.exp(source - x) - 1, 0)
            if abs(right).max() < 1e4 * self._tolerance:
                break
            x = x + np.log(np.maximum(1 + self._solve(right, self._tolerance), 0.01))
            if not (x < np.inf).all():
                raise Undecided("the frequencies' sizes are beyond the range of the search")
        self.h = self.unit = exponentials(self._x)
        self._flux = exponentials(self._scaled.inflow[pins])
        self.steps = self._solve(self.live.astype(float), 0.05)  # on the way to a pin, so every row has a margin

    def _aim(self) -> Floats:
        weights: Floats = np.where(self.live, np.exp(self._scaled.inflow - self._x - self._outflow), 0)
        self._solve = self._scaled.solver(weights)
        return weights

    def linearise(self, outflow: Floats, least: float) -> None:
        """At a new λ. The slope is -dh/dλ, times the least outflow."""
        if not np.array_equal(outflow, self._outflow):
            self._outflow = outflow
            self._aim()
        self.slope = self._solve(np.where(self.live, np.exp(least - outflow), 0), self._tolerance)
        self._per_outflow = exponentials(np.where(self.live, -self._x - outflow, -np.inf))

    def correction(self, residual: Decimals, digits: int) -> tuple[Decimal, Floats]:
        """The largest relative error of a row, known to be about 10^-digits; and the change of h, per that error."""
        scale = ONE.scaleb(digits if digits > _DOUBLE_RANGE else 0)
        with localcontext(prec=17):
            shares = residual * self._per_outflow
            right = (shares if scale == 1 else shares * scale).astype(float)
        error = max(float(abs(right).max()), 1e-290)
        return Decimal(error) / scale, self._solve(right / error, self._tolerance)

    def at_pins(self, v: Floats) -> Decimals:
        """A·(v·unit) there."""
        inflow: Decimals = decimals(map(Decimal, self._scaled.average(v)[self._pins].tolist())) * self._flux
        return inflow
