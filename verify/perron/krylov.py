"""Two iterations in doubles.

SciPy's stop on a norm that hides single entries, or restart at random, and their sums depend on the number of threads.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.linalg import eigh_tridiagonal

from verify.errors import Undecided
from verify.perron.arrays import Floats

Operator = Callable[[Floats], Floats]

STEPS = 20_000
_BASIS = 2**25  # doubles held by Lanczos's method
_NOISE = 2e-16
_TOO_SLOW = f"the population mixes so slowly that the search needs more than the limit of {STEPS:,} steps"


def _dot(a: Floats, b: Floats) -> float:
    return float(np.einsum("i,i", a, b))


def _largest(a: Floats) -> float:
    return float(max(a.max(), -a.min()))


def lanczos(operator: Operator, start: Floats, tolerance: Callable[[float], float]) -> tuple[float, Floats]:
    """A symmetric operator's top eigenvalue and unit eigenvector, with a relative residual of `tolerance(value)`."""
    length = min(300, _BASIS // len(start))
    for _ in range(STEPS // length):
        basis, diagonal = [start / math.sqrt(_dot(start, start))], []
        beside: list[float] = []
        for _ in range(length):
            image = operator(basis[-1])
            if beside:
                image -= beside[-1] * basis[-2]
            diagonal.append(_dot(image, basis[-1]))
            image -= diagonal[-1] * basis[-1]
            norm, last = math.sqrt(_dot(image, image)), len(beside)
            (value,), weights = eigh_tridiagonal(diagonal, beside, select="i", select_range=(last, last))
            if done := norm < _NOISE or (value > 0 and norm * abs(weights[-1, 0]) <= value * tolerance(value)):
                break
            beside.append(norm)
            basis.append(image / norm)
        start = sum((weight * vector for weight, vector in zip(weights[:, 0], basis, strict=False)), 0 * start)
        if done:
            return float(value), abs(start) / math.sqrt(_dot(start, start))
    raise Undecided(_TOO_SLOW)


def bicgstab(operator: Operator, right: Floats, tolerance: float) -> Floats:
    """A solution whose residual is below the tolerance in every entry, or down at the level of rounding."""
    solution, residual, steps, worst = np.zeros_like(right), right.copy(), 0, math.inf
    shadows = np.random.default_rng(0)
    while steps < STEPS:
        before, worst = worst, _largest(residual)
        noise = _NOISE * _largest(solution)
        if worst <= tolerance + 30 * noise or before / 2 < worst <= 1e7 * noise:
            return solution
        shadow, direction = shadows.random(len(right)), residual.copy()
        rho = _dot(shadow, residual)
        while (steps := steps + 1) < STEPS:
            image = operator(direction)
            if not (rho and (slope := _dot(shadow, image))):
                break
            solution += rho / slope * direction
            residual -= rho / slope * image
            second = operator(residual)
            omega = _dot(second, residual) / (_dot(second, second) or 1)
            solution += omega * residual
            residual -= omega * second
            if not omega or not _largest(residual) > tolerance + _NOISE * _largest(solution):
                break
            rho = _dot(shadow, residual)
            direction -= omega * image
            direction *= rho / slope / omega
            direction += residual
        residual = right - operator(solution)  # the one that was carried along drifts
    raise Undecided(_TOO_SLOW)
