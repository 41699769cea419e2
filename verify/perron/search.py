"""The top eigenvector to any number of digits: residuals in decimals, and corrections in doubles.

Each pin has a profile, the solution of (λ - T)·h = 0 off the pins that is 1 at this pin and 0 at the others.
The eigenvector is a sum of profiles, whose weights `Peaks` finds. Every error here is relative to the entry.
"""

import math
from decimal import Decimal, getcontext, localcontext

import numpy as np

from verify import progress
from verify.errors import InputError, Undecided
from verify.perron.arrays import LN10, ONE, ZERO, Decimals, Mask, exp, fixed_point, log, logs, only, zeros
from verify.perron.matrix import Matrix
from verify.perron.peaks import Peaks
from verify.perron.profile import TOLERANCE, Profile
from verify.perron.survey import survey

SPARE = 10  # digits of the context that the search does not try to reach
GAIN = 12  # digits of one round, at best
_STALLS = 4


class Search:
    """`accuracy` is the number of digits to which each row holds, as a share of `size`.

    `cancelling` is the size of the terms that T's diagonal is a difference of. Eigen's model has none.
    """

    def __init__(self, matrix: Matrix, cancelling: Decimal | None) -> None:
        self._cancelling = cancelling
        self.peaks: Peaks
        self._take(matrix)
        self._start()

    def _take(self, matrix: Matrix) -> None:
        self._matrix, self._top = matrix, matrix.diagonal.max()
        self._gaps = self._top - matrix.diagonal
        self._log_gaps = logs(self._gaps)

    def _start(self) -> None:
        self._flow, symmetric = self._matrix.flows()
        nowhere = np.full(len(self._gaps), -np.inf)
        barren = self._cancelling is None and not self._top
        if barren and np.array_equal(symmetric.scaled(np.zeros(len(nowhere))).inflow, nowhere):
            raise InputError("no line of descent lasts, so there is no population; some fitness must be positive")
        lift, self.pins = survey(symmetric, self._log_gaps)
        self._lift, self._outflow = exp(lift), np.logaddexp(lift, self._log_gaps)
        self._free = np.ones(len(self._gaps), bool)
        self._free[self.pins] = False
        self._profiles = []
        for pin in progress.track(self.pins, "peaks", len(self.pins)):
            start = np.where(np.arange(len(nowhere)) == pin, 0, nowhere)
            self._profiles.append(Profile(self._flow, start, nowhere, self._outflow, self._free, self.pins))
        self._seen = self.accuracy = 0.0
        self._rest: tuple[bytes, Profile] | None = None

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
        stalls, most = 0, getcontext().prec - SPARE / 2
        for _ in progress.track(iter(lambda: self.accuracy >= digits, True), "refining"):
            error, noise = self._round()
            before, self._seen = self._seen, min(-log(error) / LN10, most)
            # The correction should gain about as much as the one before, unless its own noise prevents that.
            credit = max(0, min(self._seen - before, GAIN) - 2) if before else 0
            self.accuracy = min(self._seen + credit, -log(noise) / LN10, most)
            stalls = 0 if self._seen > before + 1 else stalls + 1
            if stalls > _STALLS:
                raise Undecided("the search for the equilibrium does not converge")

    def _round(self) -> tuple[Decimal, Decimal]:
        """One step of Newton's method. Returns the error before it, and the noise that it leaves."""
        outflow = np.logaddexp(log(self._lift), self._log_gaps)
        self._least = float(outflow.min(where=self._free, initial=log(self.size)))
        shift = abs(outflow - self._outflow).max(where=self._free, initial=0)
        if not self._seen or shift > TOLERANCE / 10 * (1 + abs(self._least)):
            self._outflow = outflow
            for profile in self._profiles:
                profile.linearise(outflow, self._least)
        time, exact_outflow = exp(-self._least), self._gaps + self._lift
        c = self.peaks.c if self._seen else ONE + zeros(len(self.pins))
        rates, masses = zeros(len(self.pins), len(self.pins)), np.diag([ONE] * len(self.pins))
        corrections, rows = [], zeros(len(self.pins))
        for b, profile in enumerate(self._profiles):
            residual = self._matrix.times(profile.h) - exact_outflow * profile.h
            error, correction = profile.correction(residual, int(self._seen))
            corrections.append((error, correction))
            rows += residual[self.pins] * c[b]
            rates[:, b] = residual[self.pins] + error * profile.at_pins(correction)
            masses[:, b] += time * abs(profile.at_pins(profile.slope))
        self.peaks = Peaks(rates, masses, self.size.scaleb(3 - getcontext().prec))
        step, noise = max(self.peaks.step, -self._lift), ZERO
        for profile, (error, correction) in zip(self._profiles, corrections, strict=True):
            unit = max(error, abs(step) * time)
            own, moved = float(error / unit) * correction, float(step * time / unit) * profile.slope
            profile.h = profile.h + profile.unit * fixed_point(own - moved, unit)
            noise = max(noise, unit * Decimal(TOLERANCE * (10 + (abs(own) + abs(moved)).max())))
        self._lift += step
        at_pins: Decimal = max(abs(rows[c > ZERO] / c[c > ZERO])) if self._seen or len(c) == 1 else abs(step)
        return max(at_pins / self.size, *(error for error, _ in corrections)), noise

    def rivalry(self) -> tuple[Decimal, Decimal]:
        """About max(slack/x), by which the frequencies magnify an error; and the closest rival's bond.

        With more digits the first can grow by 1/bond at most. The bond is 0 for a rival that is not connected.
        """
        held, (c, factor) = self.peaks.held, self._slack_weights()
        worst = factor * Decimal(max(profile.steps.max() for profile in self._profiles))
        ratios = zeros(len(held))
        ratios[held] = c[held] / self.peaks.c[held]
        if rest := self._absent():
            ratios[~held] = rest[1][~held] * factor
            worst = max(worst, factor * Decimal(rest[0].steps.max()))
        rival = np.argmax(ratios) if ratios.any() else self.peaks.top
        return worst + ratios.sum() + 1 / self.size, min(self.peaks.ancestors[rival].sqrt(), ONE)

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

    def _absent(self) -> tuple[Profile, Decimals] | None:
        """Where the population does not reach, x is Σ c·h + steps·unit for this profile and c, and falls under T."""
        if (present := self.present).all():
            return None
        if not self._rest or self._rest[0] != present.tobytes():
            ones = np.where(present, -np.inf, 0)
            profile = Profile(self._flow, ones, ones, self._outflow, self._free & ~present, self.pins)
            self._rest = present.tobytes(), profile
        profile = self._rest[1]
        return profile, self.peaks.solve(~self.peaks.held, 2 * abs(profile.at_pins(profile.steps)) + self.size)

    def vectors(self, with_slack: bool) -> tuple[Decimals, Decimals]:
        """The witness's vector and slack, not yet rounded."""
        x, present, slack = self._sum(self.peaks.c), self.present, zeros(0)
        if with_slack:
            c, factor = self._slack_weights()
            slack = self._sum(c)
            for weight, profile in zip(self.peaks.c, self._profiles, strict=True):
                slack += profile.unit * fixed_point(profile.steps, factor * weight)
        if rest := self._absent():
            profile, c = rest
            with localcontext(prec=4 + int(math.log10(1 + profile.steps.max()))):  # within the margin, without noise
                falling = profile.unit * fixed_point(profile.steps, ONE)
            filling = only(~present, self._sum(c) + falling)
            leaks = self._flow.scaled(logs(filling)).inflow[present]
            if (leaks > -np.inf).any():  # with one-way mutation it flows into the population, which must not notice
                excess = (leaks - logs(x[present])).max() - log(self.size)
                filling *= ONE.scaleb(-math.ceil(excess / LN10) - getcontext().prec)
            x = x + filling
        return x, slack

    def _sum(self, c: Decimals) -> Decimals:
        terms = [p.h if weight == 1 else p.h * weight for weight, p in zip(c, self._profiles, strict=True) if weight]
        return sum(terms[1:], terms[0]) if terms else zeros(len(self._gaps))
