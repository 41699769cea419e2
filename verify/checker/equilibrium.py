"""Kind `equilibrium`: the mean fitness, class frequencies and summaries at one N (docs/method.md)."""

from decimal import Decimal
from functools import reduce
from typing import Any

from . import limits
from .arithmetic import ONE, ZERO, Bounds
from .chain import LEFT, RIGHT, Chain
from .closures import Closure, close
from .pivots import LOWER, UPPER, arm, eliminate
from .reading import Rejected, contains, fields, integer, interval, items, require

_MOMENTS = {"mean_distance": "the mean distance from class 0", "distance_variance": "the variance of that distance"}


def confirm(model: Any, claim: Any, witness: Any) -> list[str]:
    fields(claim, "the claim", ["mean_fitness", "frequencies"], [*_MOMENTS, "mutation_load"])
    names = ["bracket", "twist", "window", "digits", "left", "right"] + ["fittest"] * ("mutation_load" in claim)
    fields(witness, "the witness", names)
    chain = Chain(model, integer(witness["digits"], "the witness's digits", 1, limits.DIGITS))
    frequencies = items(claim["frequencies"], "the frequencies", limits.WINDOW)
    needs_vector = bool(frequencies) or any(name in claim for name in _MOMENTS)

    window = _Window(chain, witness, needs_vector)
    window.confirm_bracket()
    statements = [
        f"At the equilibrium of {chain.describe()}:",
        f"the mean fitness lies in {contains(claim['mean_fitness'], window.bracket, 'the mean fitness')}",
    ]
    if needs_vector:
        statements += _confirm_distribution(window, frequencies, claim)
    if "mutation_load" in claim:
        statements.append(_confirm_load(window, claim["mutation_load"], witness["fittest"]))
    return statements


class _Window:
    def __init__(self, chain: Chain, witness: dict[str, Any], needs_vector: bool) -> None:
        self.chain, self.arithmetic = chain, chain.arithmetic
        lower, upper = interval(witness["bracket"], "the bracket")
        self.bracket = self.arithmetic.enclose(lower)[LOWER], self.arithmetic.enclose(upper)[UPPER]
        edges = fields(witness["window"], "the window", ["first", "last"])
        self.first = integer(edges["first"], "the window's first class", 0, chain.N)
        self.last = integer(edges["last"], "the window's last class", self.first, chain.N)
        require(
            self.last - self.first < limits.WINDOW, f"the window is wider than the limit of {limits.WINDOW:,} classes"
        )
        self.twist = integer(witness["twist"], "the twist", self.first, self.last)
        self.edge = {LEFT: self.first, RIGHT: self.last}
        # The vector needs closures that hold at λ_N itself; those hold at the bracket's upper end as well.
        value = self.bracket[LOWER if needs_vector else UPPER]
        self.closures: dict[int, Closure] = {
            side: close(chain, witness[name], self.edge[side], side, value)
            for side, name in ((LEFT, "left"), (RIGHT, "right"))
        }
        self.arms = {
            LEFT: arm(chain, range(self.first, self.twist), LEFT),
            RIGHT: arm(chain, range(self.twist + 1, self.last + 1), RIGHT),
        }
        (lower,), (upper,) = chain.fitness(range(self.twist, self.twist + 1))
        self.twist_fitness = lower, upper

    def sweep(self, side: int, value: Decimal, end: int) -> tuple[list[Decimal], Decimal] | None:
        """Lower bounds start from the closure. Upper bounds start from a loss of 1, which cuts the outside off."""
        loss = self.closures[side].loss if end == LOWER else ONE
        return eliminate(self.arms[side], value, loss, end, self.arithmetic)

    def gamma(self, value: Decimal, end: int) -> Decimal | None:
        """A bound on the last pivot γ, or None if the same bound on an earlier pivot is not positive."""
        total = self.arithmetic.sub((value, value), self.twist_fitness)
        for side in (LEFT, RIGHT):
            if (result := self.sweep(side, value, end)) is None:
                return None
            loss = result[1], result[1]
            total = self.arithmetic.add(total, self.arithmetic.mul(loss, self.chain.rate(self.twist, side)))
        return total[end]

    def confirm_bracket(self) -> None:
        above = self.gamma(self.bracket[UPPER], LOWER)
        require(
            above is not None and above >= 0, "the bracket's upper end is not proved to be at least the mean fitness"
        )
        below = self.gamma(self.bracket[LOWER], UPPER)
        if below is not None and below > 0:
            span = self.chain.span(0, self.chain.N)  # a mean of the fitness is at least its minimum
            proved = span is not None and self.bracket[LOWER] <= span[LOWER]
            require(proved, "the bracket's lower end is not proved to be at most the mean fitness")

    def vector(self, side: int) -> list[Bounds]:
        """Bounds on p_i/p_twist, from the twist outwards."""
        small, large = self.sweep(side, self.bracket[LOWER], LOWER), self.sweep(side, self.bracket[UPPER], UPPER)
        if small is None or large is None:
            raise Rejected("the bracket is too wide for the frequencies: a pivot is not proved positive on it")
        away = [self.chain.rate(self.twist, side), *reversed(list(zip(*self.arms[side].away, strict=True)))]
        vector = [(ONE, ONE)]
        for rate, pivot in zip(away[:-1], zip(reversed(small[0]), reversed(large[0]), strict=True), strict=True):
            vector.append(self.arithmetic.div(self.arithmetic.mul(vector[-1], rate), pivot))
        return vector

    def fitness(self) -> list[Bounds]:
        left, right = (list(zip(*self.arms[side].fitness, strict=True)) for side in (LEFT, RIGHT))
        return [*left, self.twist_fitness, *reversed(right)]


def _confirm_distribution(window: _Window, frequencies: list[Any], claim: dict[str, Any]) -> list[str]:
    arithmetic, chain = window.arithmetic, window.chain
    add, mul, div = arithmetic.add, arithmetic.mul, arithmetic.div
    vector = window.vector(LEFT)[:0:-1] + window.vector(RIGHT)
    outside = ZERO, ZERO
    for side, closure in window.closures.items():
        if closure.weight is None:
            raise Rejected("a closure gives no bound on the mass outside the window, which the frequencies need")
        flow = mul(vector[window.edge[side] - window.first], chain.rate(window.edge[side], side))
        outside = add(outside, mul((ZERO, closure.weight), flow))
    mass = reduce(add, vector, outside)

    # Σ (r_j - c)·p_j = (λ_N - c)·Σ p_j. Where the fitness outside is nearly c, this pins a mass that is mostly outside.
    levels = [
        closure.level for side, closure in window.closures.items() if 0 < window.edge[side] + (side == RIGHT) <= chain.N
    ]
    if levels and all(levels):
        ends = [end for level in levels if level for end in level]
        c = min(ends), min(ends)
        beyond = mul(arithmetic.sub((min(ends), max(ends)), c), outside)
        excess = reduce(
            add, (mul(arithmetic.sub(r, c), p) for r, p in zip(window.fitness(), vector, strict=True)), beyond
        )
        lower, upper = div(excess, arithmetic.sub(window.bracket, c))
        mass = max(mass[LOWER], lower), min(mass[UPPER], upper)

    statements = []
    for entry in frequencies:
        fields(entry, "a frequency", ["class", "lower", "upper"])
        i = integer(entry["class"], "a frequency's class, which must lie in the window,", window.first, window.last)
        lower, upper = div(vector[i - window.first], mass)
        what = f"the frequency of class {i}"
        statements.append(f"{what} lies in {contains(entry, (lower, min(upper, ONE)), what, ['class'])}")

    def moment(power: int) -> Bounds:
        terms = (mul(p, arithmetic.enclose(i**power)) for i, p in enumerate(vector, window.first))
        return div(reduce(add, terms, mul(outside, arithmetic.enclose(chain.N**power))), mass)

    for name, what in _MOMENTS.items():
        if name in claim:
            proved = moment(1) if name == "mean_distance" else arithmetic.sub(moment(2), arithmetic.power(moment(1), 2))
            statements.append(f"{what} lies in {contains(claim[name], proved, what)}")
    return statements


def _confirm_load(window: _Window, claimed: Any, fittest: Any) -> str:
    """The load is max r - λ_N: one class shows that it is large enough, and all classes that it is small enough."""
    chain, arithmetic = window.chain, window.arithmetic
    i = integer(fittest, "the fittest class", 0, chain.N)
    (attained,), _ = chain.fitness(range(i, i + 1))
    upper = interval(claimed, "the mutation load")[UPPER]
    ceiling = arithmetic.down.add(arithmetic.enclose(upper)[LOWER], window.bracket[LOWER])
    chain.blocks(0, chain.N, lambda _a, _b, r: r <= ceiling, "the upper bound on the mutation load is not proved")
    proved = arithmetic.down.subtract(attained, window.bracket[UPPER]), upper
    return f"the mutation load, max r - mean fitness, lies in {contains(claimed, proved, 'the mutation load')}"
