"""Mutation on a whole space of genotypes, one site at a time, with no entry of the matrix stored."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, partial
from typing import Any

import numpy as np

from verify.perron.arrays import ZERO, Decimals, Floats, Indices, log, logs
from verify.perron.krylov import Operator
from verify.perron.matrix import Flow, Matrix, Scaled

Step = tuple[int, Callable[[Any], Any]]

_BLOCK = 16
_TOP, _DEPTH = 400, 1_000  # doubles hold e^400, and reach e^1000 lower, with room for sums and residuals


@dataclass(frozen=True)
class Cube:
    sizes: list[int]  # letters at each site that mutates
    places: Indices | slice  # of the rows in the space
    many: bool  # several sites may change at once

    def spread(self, rows: Any, steps: list[Step], zero: Any, add: Any = np.add) -> Any:
        """The sum over all other genotypes. A step takes some consecutive sites, which it finds on the middle axis."""
        source = rows
        if len(rows) < math.prod(self.sizes):
            source = np.full(math.prod(self.sizes), zero, rows.dtype)
            source[self.places] = rows
        total, front = np.full_like(source, zero), 1
        for size, step in steps:
            moved = step((add(source, total) if self.many else source).reshape(front, size, -1))
            add(into := total.reshape(moved.shape), moved, out=into)
            front *= size
        return total[self.places]

    def by_site(self, rates: dict[int, Any], zero: Any, add: Any = np.add, mul: Any = np.multiply) -> Any:
        """`spread`, with a factor for each site that changes. It is 1 for a size that has no rate."""

        def step(parts: Any) -> Any:
            moved = _others(parts, zero, add)
            return mul(moved, rates[size]) if (size := parts.shape[1]) in rates else moved

        return lambda rows: self.spread(rows, [(size, step) for size in self.sizes], zero, add)

    def by_block(self, rates: dict[int, float]) -> Operator:
        """The same in doubles, where small matrices for several sites at once are far quicker."""
        blocks: list[list[int]] = [[]]
        for size in self.sizes:
            blocks += [[]] * (math.prod(blocks[-1]) * size > _BLOCK and bool(blocks[-1]))
            blocks[-1].append(size)
        steps: list[Step] = []
        for block in blocks:
            small = np.array(
                list(map(Cube(block, slice(None), self.many).by_site(rates, 0.0), np.eye(math.prod(block))))
            )
            steps.append((len(small), partial(_times, small)))
        return lambda rows: self.spread(rows, steps, 0.0)

    def matrix(self, diagonal: Decimals, rates: dict[int, Decimal], factor: Decimal, w: Decimals | None) -> Matrix:
        """A is factor·spread·diag(w)."""
        rates = {size: rate for size, rate in rates.items() if rate != 1}

        def flows() -> tuple[Flow, Flow]:
            before = np.zeros(len(diagonal)) if w is None else logs(w)
            flow = _CubeFlow(self, {size: log(rate) for size, rate in rates.items()}, before, log(factor))
            return flow, replace(flow, before=before / 2, after=before / 2 + log(factor))

        spread = self.by_site(rates, ZERO)
        return Matrix(diagonal, lambda x: spread(x if w is None else x * w) * factor, flows)


def _times(symmetric: Floats, parts: Floats) -> Floats:
    return symmetric @ parts if parts.shape[2] > 1 else parts[:, :, 0] @ symmetric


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
        if depth < _DEPTH and min(along) > -_TOP / 4 and sum(max(rate, 0) for rate in along) < _TOP / 4:
            return self._in_doubles(x, top - _TOP)

        spread = self.cube.by_site(self.rates, -np.inf, np.logaddexp, np.add)

        def share(v: Floats) -> Any:
            return np.exp(spread(x + np.log(np.maximum(v, 0))) - np.where(inflow > -np.inf, inflow, 0))

        inflow = spread(x)
        return Scaled(inflow + self.after, lambda v: share(v) - share(-v))

    @cached_property
    def _spread(self) -> Operator:
        return self.cube.by_block({size: math.exp(rate) for size, rate in self.rates.items()})

    def _in_doubles(self, logarithms: Floats, shift: float) -> Scaled:
        inflow = self._spread(x := np.exp(logarithms - shift))
        inverse = np.where(inflow > 0, 1 / inflow, 0)
        return Scaled(np.log(inflow) + shift + self.after, lambda v: self._spread(x * v) * inverse)
