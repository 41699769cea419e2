"""The eigenproblem that is left on the pins, in decimals. Near ties are settled here."""

from decimal import Decimal

import numpy as np

from verify.perron.arrays import ONE, ZERO, Decimals, Indices, Mask, decimals, only, zeros

_STEPS = 200


class Peaks:
    """The top solution of rates·c = step·masses·c. Off the diagonal, no entry of either matrix is negative."""

    def __init__(self, rates: Decimals, masses: Decimals, resolution: Decimal) -> None:
        self.mass = masses.diagonal()
        for _ in range(min(2, len(rates))):  # the second time, each mass includes what the first c sends it
            K = rates / self.mass[:, None]
            above = _above_top(K, resolution)
            self._shifted = (np.diag([above] * len(K)) - K) * self.mass[:, None]
            inverse = _inverse(self._shifted)
            self.top = int(np.argmax(inverse.diagonal() * self.mass))
            self.c = inverse[:, self.top] / inverse[self.top, self.top]
            self.held: Mask = self.c > ZERO
            self.mass = self.mass.copy()
            self.mass[self.held] = (masses @ self.c)[self.held] / self.c[self.held]
        self.step = above - resolution
        # The ancestors at each pin, for one at the top pin: 0 unless mutation connects the two both ways.
        self.ancestors = self.c * inverse[self.top] / inverse[self.top, self.top]

    def solve(self, pins: Mask, right: Decimals) -> Decimals:
        """(step·mass - rates)·c = right on those pins, with c = 0 on the others."""
        chosen: Indices = np.flatnonzero(pins)
        c = zeros(len(pins))
        c[chosen] = _inverse(self._shifted[np.ix_(chosen, chosen)]) @ right[chosen]
        return c


def _above_top(K: Decimals, resolution: Decimal) -> Decimal:
    """A number a few resolutions above the top eigenvalue, by Noda's inverse iteration, which stays above it."""
    K = only((K != ZERO) & (K.T != ZERO), K)  # what flows one way moves no eigenvalue
    c = decimals([ONE] * len(K))
    for a in range(len(K)):  # start where the matrix looks symmetric
        if (b := int(np.argmax(K[a] != ZERO))) < a and K[a, b]:
            c[a] = c[b] * (K[a, b] / K[b, a]).sqrt()
    above: Decimal = max(K @ c / c) + resolution
    for _ in range(_STEPS):
        inverse = _inverse(np.diag([above] * len(K)) - K)
        if max(inverse.diagonal()) * resolution * 4 * len(K) > 1:
            break
        c, before = inverse @ c, c
        above += resolution - min(before / c)
    return above


def _inverse(matrix: Decimals) -> Decimals:
    """Gauss and Jordan's, in place. The pivots of these matrices are positive."""
    matrix = matrix.copy()
    for k in range(len(matrix)):
        column, row = matrix[:, k].copy(), matrix[k].copy()
        matrix[:, k], row[k] = ZERO, ONE
        row /= column[k]
        matrix -= np.outer(column, row)
        matrix[k] = row
    return matrix
