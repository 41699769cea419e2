"""The classes of distant ancestors: each frequency times its reproductive value (docs/method.md, section 9)."""

from ..columns import Column, products, running_ratios
from ..ranges import Range
from .chain import RIGHT, SIDES
from .distribution import Distribution, Profile


def ancestral_frequencies(distribution: Distribution, classes: list[int]) -> dict[int, Range]:
    window, chain, tail = distribution.window, distribution.chain, distribution.tail

    def half(side: int) -> Column:
        lower, upper = window.arms[side].back
        values = running_ratios((lower[::-1], upper[::-1]), distribution.pivots[side], chain.arithmetic)
        return products(distribution.halves[side], values, chain.arithmetic)

    squares = Profile(window, {side: half(side) for side in SIDES})
    whole, scale = squares.total, None
    for side in SIDES:
        edge = window.edge[side]
        if tail and side == RIGHT:  # a_j is p_j²/π_j, up to a constant
            scale = distribution.scale**2 * tail.at(window.twist)
            whole += scale * tail.moment(0)
        elif not window.outside[side].is_empty:
            share = chain.rate(edge, side) * (1 - window.closures[side].loss)  # at least β/e at the closure's value
            whole += chain.enclose(0).through(squares[edge] * share / (window.bracket - window.outside[side].value))
    return distribution.shares(classes, squares, whole, scale)
