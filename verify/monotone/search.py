"""A bracket around the point at which a convex, falling function meets a level. The search itself is not trusted.

A secant through two points before the root never passes it. That matters: the mean fitness has a near kink at an error
threshold, and beyond it is flat, and often dear to prove. Bolder steps are taken only where the secant is slow.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from typing import Any

from flint import arb

from verify.errors import Undecided
from verify.numerics.balls import approx_log2, ball, working
from verify.numerics.exact import quoted
from verify.numerics.interval import SHOWN, Interval
from verify.progress import track

# An enclosure at a point, to so many significant digits, with its proof.
Function = Callable[[Fraction, int], tuple[Interval, Any]]

_STEPS = 300
_RETRIES = 10  # at one point, each with twice the digits
_SPARE = 8  # digits
_USEFUL_BITS = 16  # of the distance from the level
_PROGRESS = 4  # the factor by which a good step shortens that distance
_Step = Enum("_Step", "SECANT RATIONAL HALVING")


@dataclass(frozen=True)
class Trial:
    at: Fraction
    value: Interval
    proof: Any
    excess: arb  # over the level; its sign is certain. It has no radius, since that would blunt a quotient


def bracket(
    function: Function, level: Fraction, start: Fraction, digits: int, ceiling: Fraction | None = None
) -> tuple[Trial, Trial] | None:
    """The trials on either side of a root that is at least `start`. None if it is beyond the ceiling."""
    search = _Search(function, level, start, digits, ceiling)
    for _ in track(range(_STEPS), "narrowing the threshold"):
        before, after = search.before[-1], search.after[-1] if search.after else None
        if after and 3 * (after.at - before.at) * 10**digits <= before.at:
            return before, after
        if before.at == ceiling:
            return None
        search.advance()
    raise Undecided(f"the threshold was not found within the limit of {_STEPS} steps")


def _decades(ratio: arb) -> int:
    return math.ceil(max(0, approx_log2(ratio)) * math.log10(2))


class _Search:
    """`before` and `after` hold the trials on each side of the root, the nearest last."""

    def __init__(
        self, function: Function, level: Fraction, start: Fraction, digits: int, ceiling: Fraction | None
    ) -> None:
        self.function, self.level, self.digits, self.ceiling = function, level, digits, ceiling
        self.before, self.after, self.trials = list[Trial](), list[Trial](), list[Trial]()
        self.step, self.leap = _Step.SECANT, 4
        self.precision = _SPARE + _decades(ball(level / start))
        for share in (Fraction(47, 100), Fraction(89, 100)):  # round points often have the value 0, which is dear
            self._try(Interval.outward(start * share, start, 3).lower, 3)

    def advance(self) -> None:
        with working(self.precision + self.digits + _SPARE):
            last, guess = self.before[-1], self._guess()
            # So many digits of the guess have settled. The next trial should about double them, and serve two secants.
            distance = min(abs(guess - ball(side[-1].at)).mid() for side in (self.before, self.after) if side)
            settled = min(_decades(guess / distance), self.digits + SHOWN) if distance > 0 else self.digits + SHOWN
            cancelled = max(0, _decades(ball(self.level) / last.excess) - settled)
            self.precision = max(self.precision, cancelled + min(3 * settled, self.digits + SHOWN) + _SPARE)
            # A short number, a little to one side: the guess itself may be the root, which no enclosure decides.
            places = min(2 * settled + 3, self.digits + SHOWN)
            offset = guess / arb(10) ** (places + 2)
            around = Interval.outward(guess - offset, guess + offset, places)
        point = around.lower if around.lower > last.at else around.upper
        try:
            improved = self._try(min(point, self.ceiling or point), places)
        except Undecided:
            if self.step is _Step.SECANT:
                raise
            self.ceiling, self.step = point, _Step.SECANT  # the root may lie where proofs are easier
            return
        if self.step is _Step.HALVING:
            self.step = _Step.SECANT
        elif not improved:
            self.step = _Step(self.step.value + 1)

    def _guess(self) -> arb:
        """By convexity the root lies beyond the secant's zero, and before that of the chord across it."""
        earlier, last = self.before[-2:]
        origin = ball(last.at)
        near = _zero(last, earlier) if earlier.excess > last.excess else origin - ball(earlier.at)
        far = _zero(last, self.after[-1]) if self.after else arb.pos_inf()
        far = min(far, ball(self.ceiling - last.at).mid()) if self.ceiling else far
        if self.step is _Step.SECANT or not near < far:
            return (origin + min(near.mid(), far)).mid()
        if self.step is _Step.RATIONAL and near < (step := _rational_zero(*self.trials[-3:]) - origin) < far:
            return (origin + step).mid()
        self.step = _Step.HALVING
        if self.after or far < near * self.leap**2:
            return (origin + (near * far).sqrt()).mid()
        self.leap **= 2
        return (origin + near * self.leap).mid()

    def _try(self, point: Fraction, places: int) -> bool:
        """Whether the trial came much nearer to the level than the last one on its side."""
        for _ in range(_RETRIES):
            value, proof = self.function(point, self.precision)
            with working(self.precision + _SPARE):
                excess = value.to_arb() - ball(self.level)
                if excess.rel_accuracy_bits() >= _USEFUL_BITS and not excess.is_zero():
                    side = self.before if excess > 0 else self.after
                    improved = not side or _PROGRESS * abs(excess) < abs(side[-1].excess)
                    side.append(Trial(point, value, proof, excess.mid()))
                    self.trials.append(side[-1])
                    return improved
            self.precision *= 2
            point -= point / 10 ** (places + 3)
        raise Undecided(f"the mean fitness is not told apart from the level near {quoted(point)}")


def _zero(first: Trial, second: Trial) -> arb:
    """Of the line through two trials, counted from the first."""
    return (ball(second.at - first.at) * first.excess / (first.excess - second.excess)).mid()


def _rational_zero(first: Trial, second: Trial, third: Trial) -> arb:
    """Of (a·x + b)/(c·x + d) through three trials. That is the shape far out in mu, and just beyond a sharp bend."""
    slopes = [(other.excess - third.excess) / ball(other.at - third.at) for other in (first, second)]
    shift = third.excess * (first.excess - second.excess) / (first.excess * slopes[1] - second.excess * slopes[0])
    return ball(third.at) - shift
