"""Eigen's model on classes."""

import re
from decimal import Decimal, getcontext, localcontext

import numpy as np
from flint import arb

from verify.checker.perron import limits
from verify.errors import InputError, Undecided
from verify.model.eigen import EigenModel, require_probability
from verify.model.request import default_classes
from verify.numerics.balls import working
from verify.numerics.exact import UNSIGNED, readable
from verify.perron.arrays import ONE, ZERO, Decimals, decimal, decimals, powers, zeros
from verify.perron.edges import Edges
from verify.perron.matrix import Matrix
from verify.perron.system import System

_GUARDS = (12, 40, 150, 600, 2_500)  # digits that a formula may cancel
_DISTINCT = 400  # digits at which fitness values are compared, where mutation connects nothing


class Classes(System):
    def __init__(self, model: EigenModel) -> None:
        self.model, self.N, rates = model, model.N, model.rates
        require_probability(rates.mu, "mu")
        require_probability(rates.mu_back, "mu_back")
        if model.N > limits.EIGEN_LENGTH:
            raise Undecided(
                f"N = {readable(model.N)} is beyond the limit of {limits.EIGEN_LENGTH:,} for Eigen's model on classes"
            )
        self.operations, self.overhead = limits.on_classes(model.N), 4 * limits.PER_CLAIM * model.N
        self.originals = np.arange(model.N + 1)
        self._permutes = rates.mu == rates.mu_back and rates.mu in (0, 1)
        if self._permutes:
            with localcontext(prec=getcontext().prec + _DISTINCT):
                w = self.fitness()
            self.originals = self._edges(self._mutation(), w).originals(w.tolist())

    def fitness(self) -> Decimals:
        digits = getcontext().prec
        for guard in _GUARDS:
            with working(digits + guard):
                balls = self.model.landscape.fitness(range(self.N + 1), self.N)
            balls = [arb(0) if w == arb.neg_inf() else w for w in balls]
            for i, w in enumerate(balls):
                if w < 0:
                    raise InputError(
                        f"in Eigen's model fitness is offspring per generation, and class {i} has a negative one"
                    )
            blurred = [i for i, w in enumerate(balls) if not (w.is_zero() or w.rel_accuracy_bits() > 3.33 * digits)]
            if not blurred:
                self.guard = max(self.guard, guard * bool(self.model.landscape.expression))
                parts = (w.mid_rad_10exp(digits + 2) for w in balls)
                return decimals(Decimal(str(middle)).scaleb(int(exponent)) for middle, _, exponent in parts)
        raise Undecided(f"rounding leaves open whether the fitness of class {blurred[0]} is negative")

    def matrix(self) -> Matrix:
        Q, w, states = self._mutation(), self.fitness(), self.searched
        edges = self._edges(Q, w)
        table = Q[edges.rows, edges.columns]
        edges = Edges(edges.size, edges.rows, edges.columns, np.arange(len(table)))
        return edges.among(states).matrix((Q.diagonal() * w)[states], table, w[states], direct=True)

    def _edges(self, Q: Decimals, w: Decimals) -> Edges:
        rows, columns = np.nonzero(Q.astype(bool) & w.astype(bool) & ~np.eye(len(w), dtype=bool))
        return Edges(len(w), rows, columns, 0 * rows)

    def _mutation(self) -> Decimals:
        """Column j has the generating function (p + q·s)^(N - j)·(r + t·s)^j."""
        mu, mu_back = self.model.rates.mu, self.model.rates.mu_back
        if self._permutes:
            identity: Decimals = np.diag(powers(ONE, self.N)) + ZERO
            return identity[::-1] if mu else identity
        p, q, r, t = map(decimal, (1 - mu, mu, mu_back, 1 - mu_back))
        low = _low_coefficients(p, q, r, t, self.N)
        return np.where(low.astype(bool), low, _low_coefficients(t, r, q, p, self.N)[::-1, ::-1])

    def cancelling(self) -> None:
        return None

    def numerals(self) -> list[str]:
        return re.findall(UNSIGNED, str(self.model.to_json()))

    def by_class(self, p: Decimals) -> Decimals:
        frequencies: Decimals = p / p.sum()
        return frequencies

    def default_classes(self) -> range:
        return default_classes(self.model.landscape, self.N)


def _low_coefficients(p: Decimal, q: Decimal, r: Decimal, t: Decimal, N: int) -> Decimals:
    """Krawtchouk's recurrence, up each column while both of its terms are positive. The rest is left at 0.

    (i + 1)·p·r·f_(i+1) = (q·r·(N - j - i) + t·p·(j - i))·f_i + q·t·(N - i + 1)·f_(i-1).
    """
    f, j = zeros(N + 2, N + 1), np.arange(N + 1)  # the row -1 is zero
    if p and r:
        f[0] = powers(p, N)[::-1] * powers(r, N)
        steps = decimals(map(Decimal, range(-N, N + 1)))
        first, second = steps * (q * r), steps * (t * p)
        for i in range(N):
            factors = first[2 * N - j - i] + second[N + j - i]
            j, factors = j[rising := factors >= ZERO], factors[rising]
            f[i + 1, j] = (factors * f[i, j] + q * t * (N - i + 1) * f[i - 1, j]) * (1 / ((i + 1) * p * r))
    return f[:-1]
