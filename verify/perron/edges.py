"""A matrix whose entries are listed: few genotypes, or Eigen's classes."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any

import numpy as np
from scipy.sparse import csr_array, identity
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from verify.perron.arrays import Decimals, Floats, Indices, Mask, logs, zeros
from verify.perron.matrix import Flow, Matrix, Scaled, Solver

_LONG_ROWS = 16  # entries, which are worth a step of Python's for each row
_CHUNK = 2**21  # products of decimals that are held at once


@dataclass(frozen=True)
class Edges:
    """Where A is positive, ascending by row and then column. Each entry is one of a table's, named by its code."""

    size: int
    rows: Indices
    columns: Indices
    codes: Indices

    @property
    def starts(self) -> Indices:
        return np.searchsorted(self.rows, np.arange(self.size + 1))

    def sparse(self, entries: Any) -> Any:
        return csr_array((entries, self.columns, self.starts), (self.size, self.size))

    def where(self, kept: Mask) -> "Edges":
        return Edges(self.size, self.rows[kept], self.columns[kept], self.codes[kept])

    def originals(self, fitness: Sequence[Hashable]) -> Indices:
        """For each state, its counterpart in the first part that has the same shape and fitness.

        A part is what mutation connects. Thousands may tie, and the search needs one of them.
        """
        count, parts = connected_components(self.sparse(np.ones(len(self.rows), bool)), directed=False)
        originals = np.arange(self.size)
        if count > 1:
            states, edges = np.argsort(parts, kind="stable"), np.argsort(parts[self.rows], kind="stable")
            firsts, first_edges = (
                np.searchsorted(p, range(count + 1)) for p in (parts[states], parts[self.rows[edges]])
            )
            local = np.argsort(states) - firsts[parts]
            shapes = np.stack([local[self.rows], local[self.columns], self.codes], axis=1)[edges]
            seen: dict[Hashable, list[int]] = {}
            for (a, b), (c, d) in zip(pairwise(firsts.tolist()), pairwise(first_edges.tolist()), strict=True):
                part = states[a:b].tolist()
                originals[part] = seen.setdefault((shapes[c:d].tobytes(), *map(fitness.__getitem__, part)), part)
        return originals

    def among(self, states: Indices) -> "Edges":
        """Of whole parts, numbered anew."""
        kept = self.where(np.isin(self.rows, states))
        return Edges(len(states), np.searchsorted(states, kept.rows), np.searchsorted(states, kept.columns), kept.codes)

    def matrix(self, diagonal: Decimals, table: Decimals, w: Decimals | None, direct: bool) -> Matrix:
        """A_ij is table[code]·w_j, and is symmetric if there is no w. `direct` chooses elimination over iteration."""

        def times(x: Decimals) -> Decimals:
            x, total = x if w is None else x * w, zeros(self.size)
            for start in range(0, len(self.rows), _CHUNK):
                part = slice(start, start + _CHUNK)
                np.add.at(total, self.rows[part], x[self.columns[part]] * table[self.codes[part]])
            return total

        def flows() -> tuple[Flow, Flow]:
            entries = logs(table)[self.codes]
            if w is None:
                return (_EdgeFlow(self, entries, direct),) * 2
            entries += logs(w)[self.columns]
            places, opposite = self.rows * self.size + self.columns, self.columns * self.size + self.rows
            found = np.searchsorted(places, opposite).clip(max=len(places) - 1)
            back = np.where(places[found] == opposite, entries[found], -np.inf)
            return _EdgeFlow(self, entries, direct), _EdgeFlow(self, (entries + back) / 2, direct)

        return Matrix(diagonal, times, flows)


@dataclass(frozen=True)
class _EdgeFlow(Flow):
    edges: Edges
    entries: Floats
    direct: bool

    def scaled(self, x: Floats) -> Scaled:
        rows, terms = self.edges.rows, self.entries + x[self.edges.columns]
        tops = np.full(len(x), -1e300)
        np.maximum.at(tops, rows, terms)
        terms = np.exp(terms - tops[rows])
        terms[terms < 1e-200] = 0  # subnormal numbers are slow
        sums = np.bincount(rows, terms, len(x))
        P = self.edges.sparse(terms / np.maximum(sums, 1)[rows])
        inflow = np.log(sums) + tops
        return _Eliminated(inflow, P.dot, P) if self.direct else Scaled(inflow, P.dot)

    def relax(self, x: Floats, source: Floats, outflow: Floats, free: Mask) -> Floats:
        """Up the states and down again, each from the newest values, which crosses a long chain in one step."""
        if not self.direct or len(self.entries) < _LONG_ROWS * len(x):
            return super().relax(x, source, outflow, free)
        x, starts, states = x.copy(), self.edges.starts.tolist(), np.flatnonzero(free).tolist()
        for i in chain(states, reversed(states)):
            row = slice(starts[i], starts[i + 1])
            inflow = np.logaddexp.reduce(self.entries[row] + x[self.edges.columns[row]])
            x[i] = np.logaddexp(source[i], inflow - outflow[i])
        return x


@dataclass(frozen=True)
class _Eliminated(Scaled):
    P: Any

    def solver(self, weights: Floats) -> Solver:
        """Without exchanges of rows every entry of the solution has a small relative error, whatever the scale."""
        system = csr_array(identity(len(weights)) - self.P.multiply(weights[:, None])).tocsc()
        factors = splu(system, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True, "Equil": False})
        return lambda right, _: np.asarray(factors.solve(right))
