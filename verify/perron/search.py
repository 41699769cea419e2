"""The top eigenvector to any number of digits: residuals in decimals, and corrections in doubles.

Each pin has a profile, the solution of (λ - T)·h = 0 off the pins that is 1 at this pin and 0 at the others.
The eigenvector is a sum of profiles, whose weights `Peaks` finds. Every error here is relative to the entry.
"""

import math
from dataclasses import dataclass
from decimal import Decimal, getcontext, localcontext

import numpy as np

from verify import progress
from verify.errors import InputError, Undecided
from verify.perron.arrays import (
    LN10,
    ONE,
    ZERO,
    Decimals,
    Floats,
    Mask,
    decimals,
    exp,
    exponentials,
    fixed_point,
    log,
    logs,
    zeros,
)
from verify.perron.matrix import Flow, Matrix
from verify.perron.peaks import Peaks
from verify.perron.survey import survey

SPARE = 10  # digits of the context that the search does not try to reach
_TOLERANCE = 1e-14
_RESCALINGS = 30
_STALLS = 4


class _Profile:
    """The solution of x = source + A·x/outflow on the free states, which is `start` on the others."""

    def __init__(self, flow: Flow, start: Floats, source: Floats, outflow: Floats, free: Mask, pins: list[int]) -> None:
        x, growth = start, math.inf
        while growth > 1:  # from below, until every state is reached and none is far too small
            x, before = flow.relax(x, source, outflow, free), x
            growth = np.nanmax(x - before)
        self.live, self.pins = free & (x > -np.inf), pins
        for _ in range(_RESCALINGS):
            self._x, self._scaled = x, flow.scaled(x)
            self.aim(outflow)
            right = np.where(self.live, self._weights + np.exp(source - x) - 1, 0)
            if abs(right).max() < 1e-10:
                break
            x = x + np.log(np.maximum(1 + self.solve(right, _TOLERANCE), 0.01))
        if not (x < np.inf).all():
            raise Undecided("the frequencies' sizes are beyond the range of the search")
        self.unit = exponentials(self._x)
        self.h = self.unit.copy()
        self._flux = exponentials(self._scaled.inflow[pins])
        # Each step of the way to a pin adds 1 to this, so it has a margin in every row.
        self.steps = self.solve(self.live * 1.0, 0.05)

    def aim(self, outflow: Floats) -> None:
        self._weights = np.where(self.live, np.exp(self._scaled.inflow - self._x - outflow), 0)
        self.solve = self._scaled.solver(self._weights)

    def at_pins(self, v: Floats) -> Decimals:
        """A·(v·unit) there."""
        inflow: Decimals = decimals(map(Decimal, self._scaled.average(v)[self.pins].tolist())) * self._flux
        return inflow


@dataclass(frozen=True)
class Vectors:
    """The witness, not yet rounded."""

    x: Decimals
    present: Mask
    slack: Decimals


class Search:
    """`accuracy` is the number of digits to which each row holds, as a share of `size`.

    `cancelling` is the size of the terms that T's diagonal is a difference of. Eigen's model has none.
    """

    def __init__(self, matrix: Matrix, cancelling: Decimal | None) -> None:
        self._cancelling = cancelling
        self._take(matrix)
        self._start()

    def _take(self, matrix: Matrix) -> None:
        self._matrix, self._top = matrix, matrix.diagonal.max()
        self._gaps = self._top - matrix.diagonal
        self._log_gaps = logs(self._gaps)

    def _start(self) -> None:
        self._flow, symmetric = self._matrix.flows()
        lift, self.pins = survey(symmetric, self._log_gaps)
        self._lift, self._outflow = exp(lift), np.logaddexp(lift, self._log_gaps)
        if self._cancelling is None and not self.mean:
            raise InputError("no line of descent lasts, so there is no population; some fitness must be positive")
        self._free = np.ones(len(self._gaps), bool)
        self._free[self.pins] = False
        nowhere = np.full(len(self._gaps), -np.inf)
        self._profiles = [
            _Profile(
                self._flow,
                np.where(np.arange(len(nowhere)) == pin, 0, nowhere),
                nowhere,
                self._outflow,
                self._free,
                self.pins,
            )
            for pin in progress.track(self.pins, "peaks", len(self.pins))
        ]
        self._slopes: list[Floats] = []
        self._seen = self.accuracy = 0.0
        self._rest: tuple[bytes, _Profile] | None = None

    def sharpen(self, matrix: Matrix) -> None:
        """Go on with the same matrix at a higher precision; or start again, if the rounding had mattered."""
        self._take(matrix)
        if np.nanmax(abs(np.logaddexp(log(self._lift), self._log_gaps) - self._outflow), initial=0) > 1e-9:
            self._start()

    @property
    def mean(self) -> Decimal:
        result: Decimal = self._top + self._lift
        return result

    @property
    def size(self) -> Decimal:
        return 2 * ((self._cancelling or ZERO) + abs(self.mean)) or ONE

    def refine(self, digits: int) -> None:
        stalls = 0
        for _ in progress.track(iter(lambda: self.accuracy >= digits, True), "refining"):
            before, self._seen = self._seen, min(-log(self._round()) / LN10, getcontext().prec - SPARE / 2)
            # The correction that followed should gain about as much as the one before.
            credit = max(0, min(self._seen - before, 12) - 2) if before else 0
            self.accuracy = min(self._seen + credit, getcontext().prec - SPARE / 2)
            if (stalls := stalls + (not self._seen > before + 1)) > _STALLS:
                raise Undecided("the search for the equilibrium does not converge")

    def _round(self) -> Decimal:
        """One step of Newton's method. Returns the error before it."""
        outflow = np.logaddexp(log(self._lift), self._log_gaps)
        self._least = float(outflow.min(where=self._free, initial=log(self.size)))
        if not self._slopes or abs(outflow - self._outflow).max(where=self._free, initial=0) > 1e-15 * (
            1 + abs(self._least)
        ):
            self._outflow, self._slopes = outflow, []
            for profile in self._profiles:  # -dh/dλ, in units of 1/least
                profile.aim(outflow)
                self._slopes.append(profile.solve(np.where(profile.live, np.exp(self._least - outflow), 0), _TOLERANCE))
        time, exact_outflow = exp(-self._least), self._gaps + self._lift
        rates, masses = zeros(len(self.pins), len(self.pins)), np.diag([ONE] * len(self.pins))
        corrections = []
        for b, (profile, slope) in enumerate(zip(self._profiles, self._slopes, strict=True)):
            inflow, lost = self._matrix.times(profile.h), exact_outflow * profile.h
            live, right = profile.live, np.zeros(len(outflow))
            with localcontext(prec=17):
                shares = (inflow - lost)[live] / (exact_outflow * profile.unit)[live]
                error = max(shares.max(initial=ZERO), -shares.min(initial=ZERO))
                right[live] = shares * (1 / (error or ONE))
            corrections.append((error, correction := profile.solve(right, _TOLERANCE)))
            rates[:, b] = inflow[self.pins] - lost[self.pins] + error * profile.at_pins(correction)
            masses[:, b] += time * abs(profile.at_pins(slope))
        self.peaks = Peaks(rates, masses, self.size.scaleb(3 - getcontext().prec))
        step = max(self.peaks.step, -self._lift)
        for profile, slope, (error, correction) in zip(self._profiles, self._slopes, corrections, strict=True):
            unit = max(error, abs(step) * time) or ONE
            change = float(error / unit) * correction - float(step * time / unit) * slope
            profile.h = profile.h + profile.unit * fixed_point(change, unit)
        self._lift += step
        return max(abs(step) * max(self.peaks.mass) / self.size, *(error for error, _ in corrections))

    def rivalry(self) -> tuple[Decimal, bool]:
        """About max(slack/x), by which the frequencies magnify an error; and whether the rival is connected."""
        held, (c, factor) = self.peaks.held, self._slack_weights()
        worst = factor * Decimal(max(profile.steps.max() for profile in self._profiles))
        ratios = zeros(len(held))
        ratios[held] = c[held] / self.peaks.c[held]
        if rest := self._absent():
            ratios[~held] = rest[1][~held] * factor
            worst = max(worst, factor * Decimal(rest[0].steps.max()))
        return worst + ratios.sum() + 1 / self.size, bool(self.peaks.connected[np.argmax(ratios)])

    def _slack_weights(self) -> tuple[Decimals, Decimal]:
        """The slack is Σ c·h + factor·Σ (the eigenvector's c)·steps·unit."""
        factor, c = 2 * exp(-self._least), self.peaks.c
        inflow = sum(weight * abs(p.at_pins(p.steps)) for weight, p in zip(c, self._profiles, strict=True))
        others = self.peaks.held & (np.arange(len(c)) != self.peaks.top)
        return self.peaks.solve(others, 2 * (c + factor * inflow)), factor

    @property
    def present(self) -> Mask:
        present: Mask = np.any(
            [p.live for p, held in zip(self._profiles, self.peaks.held, strict=True) if held], axis=0
        )
        present[self.pins] = self.peaks.held
        return present

    def _absent(self) -> tuple[_Profile, Decimals] | None:
        """Where the population does not reach, x is Σ c·h + steps·unit for this profile and c, and falls under T."""
        if (present := self.present).all():
            return None
        if not self._rest or self._rest[0] != present.tobytes():
            ones = np.where(present, -np.inf, 0)
            self._rest = (
                present.tobytes(),
                _Profile(self._flow, ones, ones, self._outflow, self._free & ~present, self.pins),
            )
        profile = self._rest[1]
        return profile, self.peaks.solve(~self.peaks.held, 2 * abs(profile.at_pins(profile.steps)) + self.size)

    def vectors(self, with_slack: bool) -> Vectors:
        x, present, slack = self._sum(self.peaks.c), self.present, zeros(0)
        if with_slack:
            c, factor = self._slack_weights()
            slack = self._sum(c)
            for weight, profile in zip(self.peaks.c, self._profiles, strict=True):
                slack += profile.unit * fixed_point(profile.steps, factor * weight)
        if rest := self._absent():
            profile, c = rest
            filling = np.where(present, ZERO, self._sum(c) + profile.unit * fixed_point(profile.steps, ONE))
            leaks = self._flow.scaled(logs(filling)).inflow[present]
            if (leaks > -np.inf).any():  # with one-way mutation it flows into the population, which must not notice
                excess = (leaks - logs(x[present])).max() - log(self.size)
                filling *= ONE.scaleb(-math.ceil(excess / LN10) - getcontext().prec)
            x = x + filling
        return Vectors(x, present, slack)

    def _sum(self, c: Decimals) -> Decimals:
        terms = [p.h if weight == 1 else p.h * weight for weight, p in zip(c, self._profiles, strict=True) if weight]
        return sum(terms[1:], terms[0]) if terms else zeros(len(self._gaps))
