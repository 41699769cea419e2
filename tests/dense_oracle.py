"""Any chain, reducible ones too, as a dense matrix in mpmath. It shares nothing with the product."""

from fractions import Fraction
from functools import cache, cached_property

import mpmath
from finite_oracles import fraction, from_mpf, to_mpf

DPS = 130
NOISE = Fraction(1, 10**70)


class Dense:
    """A fitness of None is lethal."""

    def __init__(self, r, f, b):
        self.r, self.f, self.b = r, f, b
        self.living = [i for i, value in enumerate(r) if value is not None]

    @staticmethod
    def of(model):
        N, landscape = int(model["N"]), model["landscape"]
        texts = landscape.get("values") or (landscape["head"] + landscape["period"] * (N + 1))[: N + 1]
        rates = (
            (tuple(model["forward"]), tuple(model["backward"]))
            if "forward" in model
            else (model["mu"], model["mu_back"])
        )
        return _dense(tuple(texts), *rates)

    def _matrix(self, symmetric):
        matrix = mpmath.zeros(len(self.living))
        for k, i in enumerate(self.living):
            matrix[k, k] = to_mpf(self.r[i] - self.f[i] - self.b[i])
            if i + 1 in self.living:
                up, down = to_mpf(self.f[i]), to_mpf(self.b[i + 1])
                matrix[k + 1, k], matrix[k, k + 1] = [mpmath.sqrt(up * down)] * 2 if symmetric else (up, down)
        return matrix

    @cached_property
    def eigenvalues(self):
        """Descending."""
        with mpmath.workdps(DPS):
            return sorted(map(from_mpf, mpmath.eigsy(self._matrix(True), eigvals_only=True)), reverse=True)

    @property
    def is_tied(self):
        return len(self.living) > 1 and self.eigenvalues[0] - self.eigenvalues[1] < NOISE

    @cached_property
    def laws(self):
        """The frequencies and the ancestors', by inverse iteration on the matrix and on its transpose."""
        with mpmath.workdps(DPS):
            shifted = to_mpf(self.eigenvalues[0] + Fraction(1, 10**100)) * mpmath.eye(len(self.living)) - self._matrix(
                False
            )
            ones = mpmath.ones(len(self.living), 1)
            right, left = (mpmath.lu_solve(matrix, mpmath.lu_solve(matrix, ones)) for matrix in (shifted, shifted.T))
            laws = []
            for weights in list(right), [p * w for p, w in zip(right, left, strict=True)]:
                shares = dict(zip(self.living, (from_mpf(w / sum(weights)) for w in weights), strict=True))
                laws.append([shares.get(i, 0) for i in range(len(self.r))])
            return laws

    def values(self, claim):
        """Each claimed interval, with the number that it should hold."""
        pairs = [(claim["mean_fitness"], self.eigenvalues[0])]
        for name, k in ("frequencies", 0), ("ancestral_frequencies", 1):
            pairs += [(entry, self.laws[k][int(entry["class"])]) for entry in claim.get(name, [])]
        if "spectral_gap" in claim:
            pairs.append((claim["spectral_gap"], self.eigenvalues[0] - self.eigenvalues[1]))
        if "bulk" in claim:
            pairs.append((claim["bulk"], sum(self.laws[0][i] for i in {int(e["class"]) for e in claim["frequencies"]})))
        if "mean_distance" in claim:
            mean, square = (sum(i**power * p for i, p in enumerate(self.laws[0])) for power in (1, 2))
            load = max(self.r[i] for i in self.living) - self.eigenvalues[0]
            pairs += zip(
                map(claim.get, ["mean_distance", "distance_variance", "mutation_load"]),
                [mean, square - mean**2, load],
                strict=True,
            )
        return pairs

    def admits(self, claim, digits=None):
        """Whether the claim is true; and, if digits are given, as narrow as they promise."""
        if self.is_tied and (claim["frequencies"] or claim.get("ancestral_frequencies")):
            return False
        for bounds, value in self.values(claim):
            lower, upper = fraction(bounds["lower"]), fraction(bounds["upper"])
            if not lower - NOISE <= value <= upper + NOISE or (
                digits and upper - lower > abs(value) / 10**digits + NOISE
            ):
                return False
        return True


@cache
def _dense(texts, forward, backward):
    r, N = [None if text == "-inf" else fraction(text) for text in texts], len(texts) - 1
    if isinstance(forward, str):
        return Dense(
            r,
            [fraction(forward) * (N - i) / N for i in range(N + 1)],
            [fraction(backward) * i / N for i in range(N + 1)],
        )
    return Dense(r, list(map(fraction, forward)), list(map(fraction, backward)))
