"""The greatest value of a quantity over many classes, by branch and bound."""

import heapq
from collections.abc import Callable
from contextlib import suppress

from flint import arb, ctx

from verify.finite.smooth import Smooth
from verify.model.model import Model
from verify.model.rates import LEFT, RIGHT
from verify.numerics.balls import Span, power_of_two
from verify.numerics.evaluation import DomainError
from verify.numerics.series import bounds, expansions

MAX_SPLITS = 30_000
_SPLITS_PER_BIT = 20  # of N, where a Taylor expansion closes in on the maximum
_TERMS = 3
_NOISE_BITS = 8

Spans = Callable[[int, int], Span | None]  # bounds on the quantity from one class to another


def enclose_maximum(
    spans: Spans, first: int, last: int, start: int, tolerance: arb, splits: int = MAX_SPLITS
) -> tuple[int, Span] | None:
    """A class within the tolerance of the maximum, and bounds on the maximum. None if the splits do not pin it down."""

    def block(first: int, last: int) -> tuple[arb, int, int]:
        span = spans(first, last)
        return -span[1] if span else arb.neg_inf(), first, last

    def least(i: int) -> arb:
        span = spans(i, i)
        return span[0] if span else arb.neg_inf()

    best, attained, blocks = start, least(start), [block(first, last)]
    for _ in range(splits):
        bound, first, last = heapq.heappop(blocks)
        middle = (first + last) // 2
        if (value := least(middle)) > attained:
            best, attained = middle, value
        if first == last or -bound <= attained + tolerance:
            return best, (attained, -bound)
        heapq.heappush(blocks, block(first, middle))
        heapq.heappush(blocks, block(middle + 1, last))
    return None


def highest_diagonal(model: Model, first: int, last: int) -> tuple[int, Span] | None:
    """The same for T_ii and the rates of a site, nearly to the working precision."""

    def spans(first: int, last: int) -> Span | None:
        """The lower bound is right for a single class."""
        if (fitness := model.span(first, last)) is None:
            return None
        low, high = (end - model.least_outflow(first, last) for end in fitness)
        if first < last and model.landscape.expression:  # near a smooth maximum the fitness and the rates change alike
            with suppress(DomainError):
                smooth = Smooth.of(model, first, last)
                (diagonal,) = expansions(
                    lambda t: [smooth.fitness(i := smooth.place(t))[0] - smooth.outflow(i)], _TERMS
                )
                high = high.min(bounds(diagonal)[1])
        return low.lower(), high.upper()

    tolerance = (model.rate(0, RIGHT) + model.rate(model.N, LEFT)) * power_of_two(_NOISE_BITS - ctx.prec)
    return enclose_maximum(spans, first, last, first, tolerance, _SPLITS_PER_BIT * (model.N.bit_length() + 20))
