"""Where the population is."""

import math
from collections.abc import Iterator
from dataclasses import replace

from flint import ctx

from verify.finite.problem import Problem
from verify.finite.proof.distribution import Distribution
from verify.finite.strategies import solve
from verify.model.request import BULK_DIGITS, BULK_REST
from verify.numerics.balls import ball, nearest_integer

_USED = 0.99  # of the share that may be left out


def approx_bulk(problem: Problem) -> list[range]:
    """Ascending runs of classes that hold all but `BULK_REST` of the population, and of any ancestors asked for."""
    laws = solve(replace(problem, digits=BULK_DIGITS, classes=[], summaries=False, locating=True, sharper=0)).laws
    with ctx.workprec(64 + problem.model.N.bit_length()):
        parts = sorted((part for law in laws for part in _commonest(law)), key=lambda part: part.start)
    runs = parts[:1]
    for part in parts:
        if part.start > runs[-1].stop:
            runs.append(part)
        else:
            runs[-1] = range(runs[-1].start, max(runs[-1].stop, part.stop))
    return runs


def _commonest(law: Distribution) -> Iterator[range]:
    spare = ball(BULK_REST) * _USED
    if law.tail:
        spare, tail = spare / 2, law.tail[0]
        # Bernstein's inequality, for each end of the binomial law.
        nats, variance = (2 / spare).log(), ball(tail.N * tail.share * (1 - tail.share))
        reach = nearest_integer(nats / 3 + (nats**2 / 9 + 2 * nats * variance).sqrt()) + 2
        centre = math.floor(tail.N * tail.share)
        yield range(max(tail.n, centre - reach), min(tail.N, centre + reach) + 1)
    for k in sorted(range(len(law.large)), key=lambda k: law.large[k].mid()):
        spare -= law.large[k] / law.mass[0]
        if not spare > 0:
            yield from (range(i, i + 1) for i in law.model.members(law.first + k))
