"""Where to look on a long chain, from floats and samples. Nothing here is trusted."""

import math
from dataclasses import dataclass
from typing import Any

from flint import arb

from verify.checker import limits
from verify.enclose import formula
from verify.enclose.chain import LEFT, RIGHT, SIDES, Chain

_SAMPLES = 32
_FLOAT_CLASSES = 2**44  # beyond this, a formula in floats can hardly tell neighbouring classes apart


@dataclass(frozen=True)
class Site:
    """A window to try, with a guess at its top eigenvalue and at the twist."""

    first: int
    last: int
    guess: arb | None = None
    twist: int | None = None


def approx_site(chain: Chain, first: int, last: int, bits: int, with_mass: bool = False) -> Site | None:
    """The part of first..last in which the top eigenvector lives, to so many bits; None if floats cannot tell."""
    import numpy as np
    from scipy.linalg import LinAlgError, eigh_tridiagonal

    if chain.tree is None or last > _FLOAT_CLASSES:
        fitness = chain.float_fitness(first, last)
    else:
        fitness = formula.approx_of_classes(chain.tree, first, last, chain.N)
    with np.errstate(all="ignore"):
        forward, backward = chain.float_rates(first, last, RIGHT), chain.float_rates(first, last, LEFT)
        # LAPACK fails on entries far from 1.
        scale = np.abs(fitness).max() + forward.max() + backward.max()
        diagonal = (fitness - forward - backward) / scale
        coupling = np.sqrt(forward[:-1] / scale) * np.sqrt(backward[1:] / scale)
        if first == last or not (
            np.isfinite(diagonal).all() and np.isfinite(coupling).all() and coupling.min() > 1e-140
        ):
            return None
        try:
            (top,), vector = eigh_tridiagonal(diagonal, coupling, select="i", select_range=(last - first,) * 2)
        except LinAlgError:
            return None
        k = int(np.abs(vector).argmax())
        # An eigenvalue like 2^-N, of which floats know no digit, depends on the farthest tails.
        if abs(top) < 1e-13 and last - first == chain.N:
            return Site(first, last, arb(0), first + k)
        left = _log_decay(top - diagonal[:k], coupling[:k])
        right = _log_decay(top - diagonal[:k:-1], coupling[k:][::-1])
        heights = np.concatenate([left[::-1], [0.0], right])
        wanted = 2 * heights > -bits
        if with_mass:
            heights[1:] += np.cumsum(np.log2(forward[:-1] / backward[1:])) / 2
            wanted |= heights > heights.max() - bits
        wanted[k] = True
    kept = np.flatnonzero(wanted)
    return Site(max(first, first + int(kept[0]) - 2), min(last, first + int(kept[-1]) + 2), arb(top * scale), first + k)


def _log_decay(diagonal: Any, coupling: Any) -> Any:
    """log2 of the symmetric eigenvector from the twist outwards, given one side's rows from the outside inwards."""
    import numpy as np
    from scipy.linalg.lapack import dpttrf

    pivots = diagonal + 1e-14
    if len(pivots) > 1:
        pivots = dpttrf(pivots, coupling[:-1])[0]
    return np.cumsum(np.log2(coupling / np.maximum(pivots, 1e-300))[::-1])


def approx_well(chain: Chain, centre: int, bits: int, with_mass: bool = False) -> Site:
    """A window that holds the eigenvector nearest to a class, widened in floats until it does or is too wide."""
    for side in SIDES:
        edge = centre + side * limits.WINDOW
        if chain.tree is not None and 0 < edge < chain.N and _approx_fall(chain, centre, side) < bits:
            return Site(min(centre, edge), max(centre, edge))
    site, reach = Site(centre, centre), 256
    while site.last - site.first < limits.WINDOW:
        first, last = max(0, centre - reach), min(chain.N, centre + reach)
        found = approx_site(chain, first, last, bits, with_mass)
        if found is None or found.twist is None:
            return Site(first, last)
        if (found.first > first or first == 0) and (found.last < last or last == chain.N):
            return found
        site, centre = Site(first, last), found.twist
        reach = min(4 * reach, limits.WINDOW // 2 + 1) if reach <= limits.WINDOW // 2 else 2 * reach
    return site


def _approx_fall(chain: Chain, centre: int, side: int) -> float:
    """By how many bits, at most, a formula's squared eigenvector falls across the widest window that is allowed.

    Each class takes about 2·√((λ - potential)/√β) nats, and λ is at most about the potential's top so far.
    Cutting the window off takes 2·log2 of its width.
    """
    step = limits.WINDOW // _SAMPLES
    top, nats = _potential(chain, centre, chain.fitness(centre, centre)[0]), arb(0)
    for i in range(centre + side * step, centre + side * limits.WINDOW, side * step):
        heights = [_potential(chain, i, r) for r in chain.fitness(i, i + 1)]  # the fitness may alternate
        top = max(top, *heights)
        coupling = (chain.rate(i, RIGHT) * chain.rate(i, LEFT)).sqrt()
        nats += 2 * step * ((top - min(heights)).upper() / coupling).sqrt()
    return float(nats) / math.log(2) + 2 * math.log2(limits.WINDOW)


def approx_wells(chain: Chain) -> set[int]:
    """Classes at which a formula's eigenvector may sit: class 0, the smooth optimum, and a spike that samples miss."""
    return {0, _best_sample(chain), _best_block(chain)}


def _potential(chain: Chain, i: int, fitness: arb) -> arb:
    """The function that the maximum principle (1.4) maximises."""
    return (fitness - (chain.rate(i, RIGHT).sqrt() - chain.rate(i, LEFT).sqrt()).mid() ** 2).mid()


def _best_sample(chain: Chain) -> int:
    first, last, cells = 0, chain.N, 256
    while True:
        classes = sorted({first + (last - first) * cell // cells for cell in range(cells + 1)})
        heights = [_potential(chain, i, chain.fitness(i, i)[0]) for i in classes]
        best = heights.index(max(heights))
        if last - first <= cells:
            return classes[best]
        first, last, cells = classes[max(0, best - 1)], classes[min(len(classes) - 1, best + 1)], 16


def _best_block(chain: Chain) -> int:
    def promise(block: tuple[int, int]) -> arb:
        span = chain.span(*block)
        return arb(math.inf) if span is None else span[1]

    block = 0, chain.N
    while block[0] < block[1]:
        middle = sum(block) // 2
        block = max((block[0], middle), (middle + 1, block[1]), key=promise)
    return block[0]
