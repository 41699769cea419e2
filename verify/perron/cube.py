"""Mutation on a whole space of genotypes, one site at a time, with no entry of the matrix stored."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np

from verify.perron.arrays import ZERO, Decimals, Floats, Indices, log, logs
from verify.perron.matrix import Flow, Matrix, Scaled

_TOP, _DEPTH = 400, 1_000  # doubles hold e^400, and reach e^1000 lower, with room for sums and residuals


@dataclass(frozen=True)
class Cube:
    sizes: list[int]  # letters at each site that mutates
    places: Indices | slice  # of the rows in the space
    many: bool  # several sites may change at once

    def spread(self, rows: Any, rates: dict[int, Any], zero: Any, add: Any = np.add, mul: Any = np.multiply) -> Any:
        """The sum over all other genotypes, times the rate of each changed site. A site without a rate has 1."""
        source = np.full(math.prod(self.sizes), zero, rows.dtype)
        source[self.places] = rows
        total = np.full_like(source, zero)
        for half in np.array_split(self.sizes, 2):  # the sites in front have long strides, which NumPy is quick at
            front = 1
            for size in half.tolist():
                moved = _others((add(source, total) if self.many else source).reshape(front, size, -1), zero, add)
                into = total.reshape(moved.shape)
                add(into, mul(moved, rates[size]) if size in rates else moved, out=into)
                front *= size
            source, total = (part.reshape(front, -1).T.ravel() for part in (source, total))
        return total[self.places]

    def matrix(self, diagonal: Decimals, rates: dict[int, Decimal], factor: Decimal, w: Decimals | None) -> Matrix:
        """A is factor·spread·diag(w)."""
        rates = {size: rate for size, rate in rates.items() if rate != 1}

        def flows() -> tuple[Flow, Flow]:
            before = np.zeros(len(diagonal)) if w is None else logs(w)
            flow = _CubeFlow(self, {size: log(rate) for size, rate in rates.items()}, before, log(factor))
            return flow, replace(flow, before=before / 2, after=before / 2 + log(factor))

        return Matrix(diagonal, lambda x: self.spread(x if w is None else x * w, rates, ZERO) * factor, flows)


def _others(parts: Any, zero: Any, add: Any) -> Any:
    """For each letter on the middle axis, the sum over the other letters. Nothing is subtracted."""
    if (size := parts.shape[1]) == 2:
        return parts[:, ::-1]
    before, after = np.full_like(parts, zero), np.full_like(parts, zero)
    for j in range(1, size):
        add(before[:, j - 1], parts[:, j - 1], out=before[:, j])
        add(after[:, -j], parts[:, -j], out=after[:, -j - 1])
    return add(before, after)


@dataclass(frozen=True)
class _CubeFlow(Flow):
    """diag(after)·spread·diag(before), with all three as logarithms."""

    cube: Cube
    rates: dict[int, float]
    before: Floats
    after: Floats | float

    def scaled(self, x: Floats) -> Scaled:
        x = x + self.before
        top = float(x.max())
        along = [self.rates.get(size, 0) for size in self.cube.sizes]
        depth = top - x.min(where=x > -np.inf, initial=top) - sum(min(rate, 0) for rate in along)
        if depth < _DEPTH and min(along) > -_TOP and sum(max(rate, 0) for rate in along) < _TOP / 4:
            return self._in_doubles(x, top - _TOP)

        def spread(part: Floats) -> Any:
            return self.cube.spread(part, self.rates, -np.inf, np.logaddexp, np.add)

        def share(v: Floats) -> Any:
            return np.exp(spread(x + np.log(np.maximum(v, 0))) - np.where(inflow > -np.inf, inflow, 0))

        inflow = spread(x)
        return Scaled(inflow + self.after, lambda v: share(v) - share(-v))

    def _in_doubles(self, logarithms: Floats, shift: float) -> Scaled:
        x, rates = np.exp(logarithms - shift), {size: math.exp(rate) for size, rate in self.rates.items()}
        inflow = self.cube.spread(x, rates, 0.0)
        inverse = np.where(inflow > 0, 1 / inflow, 0)
        return Scaled(np.log(inflow) + shift + self.after, lambda v: self.cube.spread(x * v, rates, 0.0) * inverse)
