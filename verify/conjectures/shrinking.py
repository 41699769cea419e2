"""From a counterexample to one that no single step makes simpler."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise
from math import floor

from verify.asymptotic.tail import Tail
from verify.conjectures.families import Case
from verify.model.families import Periodic

_PLAIN_VALUES = tuple(map(Fraction, ("0", "1", "1/2", "2", "1/3", "2/3", "3/4", "4/5", "9/10")))


def _height(value: Fraction) -> int:
    return abs(value.numerator) + value.denominator


def complexity(case: Case) -> tuple[int, ...]:
    """Fewer values first, then equal rates, small numerators and denominators, and a short sequence."""
    head, period = case.landscape.head, case.landscape.period
    return (
        len(head) + len(period),
        case.mu != case.mu_back,
        sum(map(_height, head + period)),
        _height(case.mu) + _height(case.mu_back),
        case.N,
    )


def shrink(case: Case, violates: Callable[[Case], bool]) -> Case:
    """Take the simplest violating neighbour until none is simpler. Each step lowers `complexity`, so this ends."""
    tried = {case}
    while True:
        size = complexity(case)
        for neighbour in sorted((other for other in _neighbours(case) if complexity(other) < size), key=complexity):
            if neighbour not in tried:
                tried.add(neighbour)
                if neighbour.affordable and violates(neighbour):
                    case = neighbour
                    break
        else:
            return case


def _neighbours(case: Case) -> Iterator[Case]:
    for N in (*range(1, 21), 50, 100, case.N // 10, case.N // 2, case.N * 9 // 10):
        yield replace(case, N=max(N, 1))
    yield replace(case, mu_back=case.mu)
    for rate in (*_PLAIN_VALUES[1:], *(case.mu.limit_denominator(10**k) for k in range(1, 6))):
        if rate:
            yield _with_rate(case, rate)
    for landscape in (case.landscape, *_simpler_landscapes(case.landscape)):
        changed = replace(case, landscape=landscape)
        if changed.peak is not None:
            yield changed
            yield from (_with_rate(changed, rate) for rate in _rate_in_each_phase(landscape))


def _with_rate(case: Case, mu: Fraction) -> Case:
    return replace(case, mu=mu, mu_back=mu * case.mu_back / case.mu)


def _simpler_landscapes(landscape: Periodic) -> Iterator[Periodic]:
    values, cut = landscape.head + landscape.period, len(landscape.head)

    def rebuilt(changed: list[Fraction]) -> Periodic:
        return Periodic(tuple(changed[:cut]), tuple(changed[cut:]))

    for first, stop in combinations(range(cut + 1), 2):
        yield replace(landscape, head=landscape.head[:first] + landscape.head[stop:])
    for first, stop in combinations(range(len(landscape.period) + 1), 2):
        if period := landscape.period[:first] + landscape.period[stop:]:
            yield replace(landscape, period=period)
    for plain in _PLAIN_VALUES:
        for i, old in enumerate(values):
            if _height(plain) < _height(old):
                yield rebuilt([*values[:i], plain, *values[i + 1 :]])
                yield rebuilt([plain if r == old else r for r in values])


def _rate_in_each_phase(landscape: Periodic) -> Iterator[Fraction]:
    """A new landscape moves the thresholds, so the old rate may be in another phase."""
    tail = Tail(landscape)
    true, paper = tail.threshold(8), tail.paper_threshold(8)
    for low, high in pairwise((Fraction(0), true.lower, paper.lower, paper.upper + 2)):
        if low < high:
            yield _simplest_between(low, high)


def _simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction of least denominator strictly between two nonnegative ones, by continued fractions."""
    whole = floor(low)
    if whole + 1 < high:
        return Fraction(whole + 1)
    if low == whole:
        return whole + Fraction(1, floor(1 / (high - whole)) + 1)
    return whole + 1 / _simplest_between(1 / (high - whole), 1 / (low - whole))
