"""A window's top eigenvalue, a good twist, and the shape of the eigenvector."""

from dataclasses import dataclass

from flint import arb, ctx

from verify.finite.window import Window
from verify.model.rates import LEFT, RIGHT, SIDES
from verify.numerics.balls import ONE, ZERO, power_of_two
from verify.numerics.pivots import MIDDLE, eliminate

_STEPS = 200  # of the root finder, besides two for each bit


@dataclass(frozen=True)
class Root:
    value: arb
    twist: int
    regular: arb  # a value close to it at which the pivots were positive


@dataclass(frozen=True)
class Profile:
    """The eigenvector from the twist outwards on each side, scaled to 1 at the twist."""

    square: dict[int, list[arb]]  # the symmetric eigenvector, squared
    frequency: dict[int, list[arb]]
    norm: arb  # the sum of the squares
    noise: arb  # rounding errors move the eigenvalue by about this many units in the last place of 1


def approx_root(window: Window, guess: arb | None, twist: int | None, bits: int, floor: arb) -> Root:
    """The block's top eigenvalue, to so many bits or to within `floor`.

    Right of its last pole γ is concave and rises, so a Newton step never lands above the root. Where it lands beyond
    the pole, as in a cluster of eigenvalues, trials close in from above by a factor that squares with each success.
    """
    high = max(r.upper() for r in window.fitness)
    low = None
    trial = guess if guess is not None and guess < high else high
    twisted_at = None
    if twist is None or not window.first <= twist <= window.last:
        twist, twisted_at = approx_twist(window, high, window.first), high
    relative, daring, climb, tried_zero = power_of_two(-bits), None, None, False
    for _ in range(_STEPS + 2 * ctx.prec):
        step = _newton_step(window, twist, trial)
        if step is None:
            low, daring, climb = trial, max(1, (daring or 0) // 2), None
            if twisted_at is not high:
                twist, twisted_at = approx_twist(window, high, twist), high
        else:
            estimate = (trial - step).mid()
            if abs(step) <= abs(estimate) * relative + floor:
                return Root(estimate, twist, trial)
            if not tried_zero and 0 < abs(estimate) <= abs(trial) * relative:
                # Perhaps mere rounding noise, which each step would shrink without ever reaching a root of exactly 0.
                trial, tried_zero = ZERO, True
                continue
            low = estimate if low is None or estimate > low else low
            if step > 0:
                high, daring = trial, daring and min(2 * daring, ctx.prec)
            elif climb is not None and -step > climb:
                # Just right of a pole each step merely doubles the distance from it, so bisect its logarithm.
                trial, climb, daring = (low + (-step * abs(high - low)).sqrt()).mid(), None, 1
                continue
            else:
                trial, climb = estimate, -step
                continue
        if high - low <= abs(high) * relative + floor:
            break
        trial = low if daring is None else (low + (high - low) * power_of_two(-daring)).mid()
    return Root(high, twist, high)


def _newton_step(window: Window, twist: int, value: arb) -> arb | None:
    gamma, slope = value - window.fitness[twist - window.first], ONE
    for side in SIDES:
        loss, derivative = ONE, ZERO
        for (_, away, back), _, pivot, loss in eliminate(window.arm(side, twist), value, ONE, MIDDLE):  # noqa: B007
            if not pivot > ZERO:
                return None
            derivative = (ONE + away * derivative) * back / (pivot * pivot)
        gamma += window.rate(twist, side) * loss
        slope += window.rate(twist, side) * derivative
    return (gamma.mid() / slope.mid()).mid()


def approx_twist(window: Window, above: arb, fallback: int) -> int:
    """The class with the least γ at a value above the eigenvalue: there the symmetric eigenvector is largest."""
    left, right = (
        [surplus for _, surplus, _, _ in eliminate(window.arm(side, window.edge(-side) - side), above, ONE, MIDDLE)]
        for side in SIDES
    )
    right.reverse()
    skipped = len(window) - len(right)
    gammas = [abs(left[k] + right[k - skipped] - (above - window.fitness[k])).mid() for k in range(skipped, len(left))]
    return window.first + skipped + gammas.index(min(gammas)) if gammas else fallback


def approx_profile(window: Window, twist: int, value: arb) -> Profile | None:
    squares, frequencies = {}, {}
    norm, noise = ONE, abs(window.fitness[twist - window.first])
    for side in SIDES:
        steps = list(eliminate(window.arm(side, twist), value, ONE, MIDDLE))
        if steps and not steps[-1][2] > ZERO:
            return None
        square, frequency, outward = ONE, ONE, window.rate(twist, side)
        squares[side], frequencies[side] = [ONE], [ONE]
        for (fitness, away, back), surplus, pivot, _ in reversed(steps):
            ratio = outward / pivot
            frequency *= ratio
            square *= ratio * back / pivot
            norm += square
            noise += square * (abs(fitness) + abs(surplus))
            squares[side].append(square)
            frequencies[side].append(frequency)
            outward = away
    noise += sum((squares[RIGHT if i > twist else LEFT][abs(i - twist)] * leak for i, leak in window.leaks), ZERO)
    return Profile(squares, frequencies, norm, (noise / norm).mid())


def approx_barrier(profile: Profile, bits: int) -> arb | None:
    """How low the squared eigenvector falls before it climbs so many bits up a rival peak, if it does."""
    rise = power_of_two(bits)
    for squares in profile.square.values():
        lowest = ONE
        for square in squares:
            if square > lowest * rise:
                return lowest
            lowest = square if square < lowest else lowest
    return None
