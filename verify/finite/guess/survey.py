"""Where to look on a long chain, from floats and samples."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from flint import arb

from verify.checker import budget
from verify.finite.guess.newton import Root, approx_root
from verify.finite.window import Window
from verify.model.model import Model
from verify.model.rates import LEFT, RIGHT, SIDES
from verify.numerics.balls import ZERO, approx_log2

_SAMPLES = 32  # of the potential, across the widest window
_FIRST_REACH = 256  # classes on each side of a well's centre, and the cells of the first search for one
_LATER_CELLS = 16
_WELL_REACH, _WELL_BITS = 64, 30  # the window and the accuracy with which wells are compared
_SMALLEST_COUPLING = 1e-140  # LAPACK drops much smaller ones
_FLOAT_NOISE = 1e-14  # of an eigenvalue, among entries of size 1
_FLOAT_GAP = 1e-9
_PADDING = 2  # classes


@dataclass(frozen=True)
class Site:
    """A window to try, with a guess at its top eigenvalue and at the twist."""

    first: int
    last: int
    guess: arb | None = None
    twist: int | None = None

    def grown(self, classes: int) -> "Site":
        return replace(self, first=self.first - classes, last=self.last + classes)


def approx_site(model: Model, first: int, last: int, bits: int, with_mass: bool = False) -> Site | None:
    """The part of first..last in which the top eigenvector lives, to so many bits; None if floats cannot tell."""
    import numpy as np
    from scipy.linalg import LinAlgError, eigh_tridiagonal

    with np.errstate(all="ignore"):
        if (rows := _scaled_rows(model, range(first, last + 1))) is None:
            return None
        diagonal, coupling, scale, odds = rows
        try:
            (top,), vector = eigh_tridiagonal(diagonal, coupling, select="i", select_range=(last - first,) * 2)
        except LinAlgError:
            return None
        k = int(np.abs(vector).argmax())
        # An eigenvalue like 2^-N, of which floats know no digit, depends on the farthest tails.
        if abs(top) < 10 * _FLOAT_NOISE and last - first == model.N:
            return Site(first, last, arb(0), first + k)
        left = _log_decay(top - diagonal[:k], coupling[:k])
        right = _log_decay(top - diagonal[:k:-1], coupling[k:][::-1])
        heights = np.concatenate([left[::-1], [0.0], right])
        wanted = 2 * heights > -bits
        if with_mass:
            heights[1:] += np.cumsum(np.log2(odds)) / 2
            wanted |= heights > heights.max() - bits
        wanted[k] = True
    kept = np.flatnonzero(wanted)
    start, end = first + int(kept[0]) - _PADDING, first + int(kept[-1]) + _PADDING
    return Site(max(first, start), min(last, end), arb(top * scale), first + k)


def approx_second(model: Model) -> tuple[arb, int] | None:
    """The second eigenvalue, and where its vector is largest; None if floats cannot tell it from its neighbours."""
    import numpy as np
    from scipy.linalg import LinAlgError, eigh_tridiagonal

    with np.errstate(all="ignore"), suppress(LinAlgError):
        if rows := _scaled_rows(model, range(model.N + 1)):
            diagonal, coupling, scale, _ = rows
            (second, top), vectors = eigh_tridiagonal(
                diagonal, coupling, select="i", select_range=(model.N - 1, model.N)
            )
            if top - second > _FLOAT_GAP:
                return arb(second * scale), int(np.abs(vectors[:, 0]).argmax())
    return None


def _scaled_rows(model: Model, classes: range) -> tuple[Any, Any, float, Any] | None:
    """The symmetric matrix over a scale, since LAPACK fails on entries far from 1; that scale; and f_i/b_(i+1)."""
    import numpy as np

    fitness = model.landscape.approx_fitness(classes, model.length)
    forward, backward = (model.rates.floats(classes, side, model.N) for side in (RIGHT, LEFT))
    scale = np.abs(fitness).max() + forward.max() + backward.max()
    diagonal = (fitness - forward - backward) / scale
    coupling = np.sqrt(forward[:-1] / scale) * np.sqrt(backward[1:] / scale)
    finite = np.isfinite(diagonal).all() and np.isfinite(coupling).all()
    usable = len(classes) > 1 and finite and coupling.min() > _SMALLEST_COUPLING
    return (diagonal, coupling, scale, forward[:-1] / backward[1:]) if usable else None


def _log_decay(diagonal: Any, coupling: Any) -> Any:
    """log2 of the symmetric eigenvector from the twist outwards, given one side's rows from the outside inwards."""
    import numpy as np
    from scipy.linalg.lapack import dpttrf

    pivots = diagonal + _FLOAT_NOISE
    if len(pivots) > 1:
        pivots = dpttrf(pivots, coupling[:-1])[0]
    return np.cumsum(np.log2(coupling / np.maximum(pivots, np.finfo(float).tiny))[::-1])


def approx_well(model: Model, centre: int, bits: int, with_mass: bool = False) -> Site:
    """A window that holds the eigenvector nearest to a class, widened in floats until it does or is too wide."""
    for side in SIDES:
        edge = centre + side * budget.WINDOW
        if model.landscape.expression and 0 < edge < model.N and _approx_fall(model, centre, side) < bits:
            return Site(min(centre, edge), max(centre, edge))
    site, reach = Site(centre, centre), _FIRST_REACH
    while site.last - site.first < budget.WINDOW:
        first, last = max(0, centre - reach), min(model.N, centre + reach)
        found = approx_site(model, first, last, bits, with_mass)
        if found is None or found.twist is None:
            return Site(first, last)
        if (found.first > first or first == 0) and (found.last < last or last == model.N):
            return found
        site, centre = Site(first, last), found.twist
        reach = min(4 * reach, budget.WINDOW // 2 + 1) if reach <= budget.WINDOW // 2 else 2 * reach
    return site


def _approx_fall(model: Model, centre: int, side: int) -> float:
    """By how many bits, at most, a formula's squared eigenvector falls across the widest window that is allowed.

    Each class takes about 2·√((λ - potential)/√β) nats, and λ is at most about the potential's top so far.
    Cutting the window off takes 2·log2 of its width.
    """
    step = budget.WINDOW // _SAMPLES
    top, nats = _potential(model, centre, model.fitness(centre)), arb(0)
    for i in range(centre + side * step, centre + side * budget.WINDOW, side * step):
        heights = [_potential(model, i, model.fitness(j)) for j in (i, i + 1)]  # the fitness may alternate
        top = max(top, *heights)
        coupling = (model.rate(i, RIGHT) * model.rate(i, LEFT)).sqrt()
        nats += 2 * step * ((top - min(heights)).upper() / coupling).sqrt()
    return float(nats) / math.log(2) + 2 * math.log2(budget.WINDOW)


def approx_mass_fall(model: Model, site: Site) -> float:
    """By how many bits, at most, the frequencies fall across the widest window, on the side where they fall less."""
    falls = [math.inf]
    for side, edge in ((LEFT, site.first), (RIGHT, site.last)):
        far = edge + side * budget.WINDOW
        if site.guess is not None and 0 < far < model.N and (span := model.span(*sorted([edge, far]))):
            away, back = model.rate(far, side), model.rate(far, -side)
            diagonal = site.guess - span[0] + away + back
            pivot = (diagonal + (diagonal**2 - 4 * away * back).nonnegative_part().sqrt()) / 2
            falls.append(approx_log2(pivot / away) * budget.WINDOW)
    return min(falls)


def approx_best_well(model: Model) -> tuple[int, arb]:
    """Where a formula's eigenvector sits, and a generous guess at its eigenvalue.

    The candidates are class 0, the smooth optimum, and a spike that samples miss.
    """

    def local_root(centre: int) -> Root:
        window = Window.of(model, max(0, centre - _WELL_REACH), min(model.N, centre + _WELL_REACH))
        return approx_root(window, None, None, _WELL_BITS, ZERO)

    roots = {i: local_root(i) for i in sorted({0, approx_best_sample(model, _FIRST_REACH), _best_block(model)})}
    best = max(roots, key=lambda i: roots[i].value)
    heights = {i: _potential(model, i, model.fitness(i)) for i in [best, roots[best].twist, *roots]}
    centre = max(best, roots[best].twist, key=heights.__getitem__)  # the peak may be next to the candidate
    return centre, (max(roots[best].value, *heights.values()) + 2 * model.rate(0, RIGHT) / arb(model.N).sqrt()).mid()


def _potential(model: Model, i: int, fitness: arb) -> arb:
    """The function that the maximum principle (1.4) maximises."""
    return (fitness - (model.rate(i, RIGHT).sqrt() - model.rate(i, LEFT).sqrt()).mid() ** 2).mid()


def approx_best_sample(model: Model, cells: int, zoom: bool = True) -> int:
    first, last = 0, model.N
    while True:
        classes = sorted({first + (last - first) * cell // cells for cell in range(cells + 1)})
        heights = [_potential(model, i, model.fitness(i)) for i in classes]
        best = heights.index(max(heights))
        if last - first <= cells or not zoom:
            return classes[best]
        first, last, cells = classes[max(0, best - 1)], classes[min(len(classes) - 1, best + 1)], _LATER_CELLS


def _best_block(model: Model) -> int:
    def promise(block: tuple[int, int]) -> arb:
        span = model.span(*block)
        return arb(math.inf) if span is None else span[1]

    block = 0, model.N
    while block[0] < block[1]:
        middle = sum(block) // 2
        block = max((block[0], middle), (middle + 1, block[1]), key=promise)
    return block[0]
