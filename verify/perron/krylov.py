"""Iterations in doubles.

Two are written out, since SciPy's stop on a norm that hides single entries, or restart at random.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.linalg import eigh_tridiagonal
from scipy.sparse.linalg import LinearOperator, gmres

from verify.errors import Undecided
from verify.perron.arrays import Floats

Operator = Callable[[Floats], Floats]

STEPS = 20_000
_LENGTH = 400  # steps between restarts
_BASIS = 2**25  # doubles held for them
_NOISE = 2e-16
_TOO_SLOW = f"the population mixes so slowly that the search needs more than the limit of {STEPS:,} steps"


def _dot(a: Floats, b: Floats) -> float:
    return float(np.einsum("i,i", a, b))


def _largest(a: Floats) -> float:
    return float(max(a.max(), -a.min()))


def lanczos(operator: Operator, start: Floats, tolerance: Callable[[float], float]) -> tuple[float, Floats]:
    """A symmetric operator's top eigenvalue and unit eigenvector, with a relative residual of `tolerance(value)`."""
    length = min(_LENGTH, _BASIS // len(start))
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


def solve(operator: Operator, right: Floats, tolerance: float) -> Floats:
    """A solution whose residual is below the tolerance in every entry, or down at the level of rounding."""
    solution, residual, worst = np.zeros_like(right), right, math.inf
    length, hard = min(_LENGTH, _BASIS // len(right)), False
    for _ in range(STEPS // _LENGTH):
        before, worst, noise = worst, _largest(residual), _NOISE * _largest(solution)
        if worst <= tolerance + 30 * noise or before / 2 < worst <= 1e7 * noise:
            return solution
        if not math.isfinite(worst):
            break
        change = None if hard else _bicgstab(operator, residual.copy(), tolerance + noise)
        if hard := change is None:  # many small eigenvalues need the longer memory
            change, _ = gmres(
                LinearOperator((len(right),) * 2, operator, dtype=float), residual, restart=length, maxiter=1, atol=0
            )
        solution += change
        residual = right - operator(solution)
    raise Undecided(_TOO_SLOW)


def _bicgstab(operator: Operator, residual: Floats, tolerance: float) -> Floats | None:
    """None if it breaks down or wanders."""
    solution, direction = np.zeros_like(residual), residual.copy()
    shadow = np.random.default_rng(0).random(len(residual))
    rho = _dot(shadow, residual)
    for _ in range(_LENGTH):
        image = operator(direction)
        if not (rho and (slope := _dot(shadow, image))):
            break
        solution += rho / slope * direction
        residual -= rho / slope * image
        second = operator(residual)
        omega = _dot(second, residual) / (_dot(second, second) or 1)
        solution += omega * residual
        residual -= omega * second
        if _largest(residual) <= tolerance + _NOISE * _largest(solution):
            return solution
        if not omega:
            break
        rho = _dot(shadow, residual)
        direction -= omega * image
        direction *= rho / slope / omega
        direction += residual
    return None
