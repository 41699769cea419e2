"""The listed genotypes, and mutation among them: on the whole space if they fill enough of it, else on the rows."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import accumulate, chain, compress, pairwise, repeat, starmap
from math import prod
from operator import add, lt, mul, ne
from typing import Any, TypeVar

from ..arithmetic import ONE, ZERO, Arithmetic, Bounds
from ..ranges import Range
from ..reading import items, require
from . import limits
from .enclosure import Vector, charge, times

Part = TypeVar("Part")
Mutation = tuple[Callable[[Vector, int], Vector], int]  # a product, and its operations


class Space:
    """A *pattern* says at how many sites of each size, or number of letters, two genotypes differ.

    It is one integer, with a digit in base N + 1 for each size.
    """

    def __init__(self, letters: Any, genotypes: Any, N: int, arithmetic: Arithmetic) -> None:
        self.letters: list[str] = items(letters, "the sites' letters", N, least=N)
        self.rows: list[str] = items(genotypes, "the genotypes", min(limits.GENOTYPES, limits.LETTERS // N), least=1)
        self.N, self.arithmetic = N, arithmetic
        charge(arithmetic, limits.comparing(len(self.rows), N))
        for site in self.letters:
            valid = isinstance(site, str) and len(site) <= limits.ALPHABET and site.isprintable()
            require(
                valid and _ascends(site), f"a site's letters must be at most {limits.ALPHABET}, printable, ascending"
            )
        self.require_members(self.rows)
        require(_ascends(self.rows), "the genotypes must ascend, each listed once")
        self.sizes = [len(site) for site in self.letters if len(site) > 1]  # of the sites that mutate
        self._halves = self.sizes[: len(self.sizes) // 2], self.sizes[len(self.sizes) // 2 :]
        self.units = {size: (N + 1) ** place for place, size in enumerate(set(self.sizes))}  # of a pattern
        self._site_units = [self.units.get(len(site), 0) for site in self.letters]

    def require_members(self, genotypes: list[Any]) -> None:
        shaped = set(map(type, genotypes)) == {str} and set(map(len, genotypes)) == {self.N}
        require(shaped, "a genotype must be a string of N letters")
        joined = "".join(genotypes)
        for place, site in enumerate(self.letters):
            require(set(joined[place :: self.N]) <= set(site), "a genotype has a letter that its site does not have")

    def patterns(self, genotype: str) -> list[int]:
        """Of each row against that genotype."""
        charge(self.arithmetic, limits.comparing(len(self.rows), self.N) * (1 + len(self.units) // 16))
        return self._patterns(genotype)

    def _patterns(self, genotype: str) -> list[int]:
        return [sum(compress(self._site_units, map(ne, row, genotype))) for row in self.rows]

    def differences(self, pattern: int) -> dict[int, int]:
        return {size: pattern // unit % (self.N + 1) for size, unit in self.units.items()}

    def by_letter(self, mu: Fraction) -> dict[int, Bounds]:
        """The share of mu that goes to one other letter, at a site of each size."""
        return {size: self.arithmetic.enclose(mu / (size - 1)) for size in self.units}

    def point_mutation(self, mu: Fraction) -> Mutation:
        """Each site changes at the rate mu. This is the inflow alone."""
        rates = self.by_letter(mu)

        def on_space(vector: Vector, end: int) -> Vector:
            total = [ZERO] * len(vector)
            for half in self._halves:
                blocks, sums, vector, total = _blocks(vector, half), _blocks(total, half), [], []
                for block, inflow in zip(blocks, sums, strict=True):
                    flows = {size: list(times(rates[size][end], block)) for size in set(half)}
                    for size in reversed(half):
                        inflow = list(map(add, _turned(inflow, size), _from_other_letters(flows[size], size)))
                        flows = {kind: list(_turned(flow, size)) for kind, flow in flows.items()}
                    vector += block
                    total += inflow
            return total

        if operations := limits.on_space(self.sizes, len(self.rows), eigen=False):
            return self._on_rows(on_space), operations

        lines = []  # rows that differ at one site alone
        charge(self.arithmetic, limits.sorting(len(self.rows), len(self.sizes), self.N))
        for place, site in enumerate(self.letters):
            found = defaultdict(list)
            for i, row in enumerate(self.rows if len(site) > 1 else []):
                found[row[:place] + row[place + 1 :]].append(i)
            lines += [(rates[len(site)], line) for line in found.values() if len(line) > 1]

        def on_lines(vector: Vector, end: int) -> Vector:
            total = [ZERO] * len(vector)
            for rate, line in lines:
                for i, inflow in zip(line, _others([vector[j] for j in line], add), strict=True):
                    total[i] += rate[end] * inflow
            return total

        return on_lines, 16 * sum(len(line) for _, line in lines)

    def replication(self, mu: Fraction, chance: Callable[[int], Range]) -> Mutation:
        """Each site is miscopied with the probability mu."""
        stay, moves = self.arithmetic.enclose(1 - mu), self.by_letter(mu)

        def on_space(vector: Vector, end: int) -> Vector:
            for half in self._halves:
                blocks, vector = _blocks(vector, half), []
                for block in blocks:
                    for size in reversed(half):
                        moved = times(moves[size][end], _from_other_letters(block, size))
                        block = list(map(add, times(stay[end], _turned(block, size)), moved))
                    vector += block
            return vector

        if operations := limits.on_space(self.sizes, len(self.rows), eigen=True):
            return self._on_rows(on_space), operations
        charge(self.arithmetic, limits.pairing(len(self.rows), self.N) * (1 + len(self.units) // 16))
        Q = [[chance(pattern).bounds for pattern in self._patterns(row)] for row in self.rows]

        def on_pairs(vector: Vector, end: int) -> Vector:
            return [sum(map(mul, [entry[end] for entry in row], vector), ZERO) for row in Q]

        return on_pairs, 3 * len(self.rows) ** 2

    def chances(self, mu: Fraction) -> Callable[[int], Range]:
        """That an offspring is one given genotype, from its pattern against the parent."""
        one = Range(self.arithmetic, (ONE, ONE))
        stay, moves = one.like(1 - mu), {size: one.like(mu / (size - 1)) for size in self.units}

        @cache
        def chance(pattern: int) -> Range:
            charge(self.arithmetic, 50 * self.N.bit_length() * len(moves))
            changed = self.differences(pattern)
            kept = len(self.sizes) - sum(changed.values())
            return prod((moves[size] ** count for size, count in changed.items()), start=stay**kept)

        return chance

    def _on_rows(self, on_space: Callable[[Vector, int], Vector]) -> Callable[[Vector, int], Vector]:
        """The whole space ascends as the rows do. A genotype without a row holds 0, and what it gets is dropped."""
        if (size := prod(self.sizes)) == len(self.rows):
            return on_space
        places, joined = [0] * len(self.rows), "".join(self.rows)
        for place, site in enumerate(self.letters):
            digits = map({letter: j for j, letter in enumerate(site)}.__getitem__, joined[place :: self.N])
            places = list(map(add, map(mul, places, repeat(len(site))), digits))

        def mutate(vector: Vector, end: int) -> Vector:
            whole = [ZERO] * size
            for place, entry in zip(places, vector, strict=True):
                whole[place] = entry
            return list(map(on_space(whole, end).__getitem__, places))

        return mutate


def _ascends(values: Iterable[str]) -> bool:
    return all(starmap(lt, pairwise(values)))


def _blocks(vector: Vector, front: list[int]) -> list[Vector]:
    """Genotypes that differ only at the sites in front. A block fits the processor's cache, and a vector may not.

    Joining the blocks moves those sites to the back, so the two halves of the sites restore the order.
    """
    back = len(vector) // prod(front)
    return [vector[start::back] for start in range(back)]


def _turned(block: Vector, size: int) -> Iterable[Decimal]:
    """With its last site, of that size, moved to the front. One turn for each site restores the order."""
    return chain(*(block[letter::size] for letter in range(size)))


def _from_other_letters(block: Vector, size: int) -> Iterable[Decimal]:
    """For each genotype of the turned block, the sum over the other letters at that site."""
    return chain(*_others([block[letter::size] for letter in range(size)], _sum))


def _sum(a: Vector, b: Vector) -> Vector:
    return list(map(add, a, b))


def _others(parts: list[Part], plus: Callable[[Part, Part], Part]) -> list[Part]:
    """For each of two or more parts, the sum of all the others. Nothing is subtracted."""
    before, after = list(accumulate(parts[:-1], plus)), list(accumulate(parts[:0:-1], plus))[::-1]
    return [after[0], *map(plus, before, after[1:]), before[-1]]
