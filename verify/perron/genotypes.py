"""A table of genotypes, in either model."""

import math
from bisect import bisect_left
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from verify.checker import budget
from verify.checker.perron import limits
from verify.checker.reading import number
from verify.errors import InputError, Undecided
from verify.model.eigen import require_probability
from verify.model.genotypes import GenotypeModel
from verify.numerics.exact import quoted, text
from verify.perron.arrays import ONE, Decimals, Indices, decimal, decimals, powers, zeros
from verify.perron.cube import Cube
from verify.perron.edges import Edges
from verify.perron.matrix import Matrix
from verify.perron.system import System

_Letters = NDArray[np.uint8]

_FEW = 128  # rows, which are eliminated and not iterated
_CYCLES, _CHAIN = 1_000, 50_000
_EDGES = 2**25


class Genotypes(System):
    def __init__(self, model: GenotypeModel) -> None:
        self.model, self.N = model, model.N
        n, N = len(model.genotypes), model.N
        _require_size(model)
        self._sites = [place for place, site in enumerate(model.letters) if len(site) > 1]
        self._sizes = [len(model.letters[place]) for place in self._sites]
        self._kinds = sorted(set(self._sizes))
        self._values = decimals(map(decimal if "/" in "".join(model.fitness) else Decimal, model.fitness))
        if model.eigen:
            require_probability(model.mu, "mu")
            if self._values.min() < 0:
                raise InputError(
                    "in Eigen's model fitness is offspring per generation, and the genotype "
                    f"{quoted(model.genotypes[int(np.argmin(self._values))])} has a negative one"
                )
        elif model.mu < 0:
            raise InputError(f"mu must not be negative, and is {quoted(model.mu)}")

        on_space, space = limits.on_space(self._sizes, n, model.eigen), math.prod(self._sizes)
        self.operations = on_space or 3 * n * n * model.eigen
        self.overhead = 3 * limits.comparing(n, N) + 4 * limits.PER_CLAIM * N
        if not on_space:
            self.overhead += limits.pairing(n, N) if model.eigen else limits.sorting(n, len(self._sites), N)
        self._require_affordable()
        self._letters = self._numbered(model.genotypes)
        self._mutation: Cube | Edges
        self.originals = np.arange(n)
        # Only listed entries show which parts are copies, so they are kept for tables that may fall apart.
        filled = 4 * n * (sum(self._sizes) - len(self._sizes)) > 3 * space * len(self._sizes)
        if on_space and n > _FEW and (0 < model.mu < 1 if model.eigen else model.mu and filled):
            places = slice(None) if n == space else np.ravel_multi_index(tuple(self._letters.T), self._sizes)
            self._mutation = Cube(self._sizes, places, model.eigen)
        else:
            edges = self._pairs() if model.eigen else self._neighbours(count=not on_space)
            self.originals = edges.originals(model.fitness)
            self._mutation = edges.among(self.searched)

    def _require_affordable(self) -> None:
        if limits.work(self.overhead + 2 * self.operations, 1) > budget.WORK:
            raise Undecided(
                f"{len(self.model.genotypes):,} genotypes of {self.model.N:,} sites need more work than the checker's "
                "limit, since they fill so little of their space"
                + "; Eigen's model compares every pair of them, and the Crow-Kimura model does not"
                * self.model.eigen
            )

    def _numbered(self, genotypes: tuple[str, ...] | list[str]) -> _Letters:
        """Each letter's place among those of its site, for the sites that mutate."""
        points = np.frombuffer("".join(genotypes).encode("utf-32-le"), np.uint32).reshape(-1, self.model.N)
        numbered = np.empty((len(points), len(self._sites)), np.uint8, order="F")
        for column, place in enumerate(self._sites):
            numbered[:, column] = np.searchsorted(list(map(ord, self.model.letters[place])), points[:, place])
        return numbered

    def _neighbours(self, count: bool) -> Edges:
        """Rows that differ at one site. A random key for each letter finds them, and the checker has the last word."""
        n, none = len(self._letters), np.zeros(0, np.intp)
        keys = np.random.default_rng(0).integers(2**64, size=(len(self._sites), limits.ALPHABET), dtype=np.uint64)
        hashes = sum((key[letters] for key, letters in zip(keys, self._letters.T, strict=True)), np.uint64(0))
        found, total = [(none, none, none)], 0
        for key, letters, size in zip(keys, self._letters.T, self._sizes, strict=True):
            order = np.argsort(rest := hashes - key[letters], kind="stable")
            rest = rest[order]
            for apart in range(1, size):
                if not len(firsts := np.flatnonzero(rest[apart:] == rest[:-apart])):
                    break
                self.operations += 32 * len(firsts) * (count and apart == 1)
                if self.model.mu:
                    a, b, code = order[firsts], order[firsts + apart], np.full(len(firsts), self._kinds.index(size))
                    found += [(a, b, code), (b, a, code)]
                    _require_edges(total := total + 2 * len(firsts))
        self._require_affordable()
        rows, columns, codes = map(np.concatenate, zip(*found, strict=True))
        order = np.argsort(rows * n + columns)
        return Edges(n, rows[order], columns[order], codes[order])

    def _pairs(self) -> Edges:
        """Every genotype with offspring reaches every other, unless mu is 0 or 1."""
        n, mu = len(self._letters), self.model.mu
        if not mu:
            self._pair_patterns = self._patterns(self._letters[:0])[0]
            return Edges(n, *(np.zeros(0, np.intp),) * 3)
        _require_edges(n * n)
        self._pair_patterns, codes = self._patterns(self._letters)
        rows, columns = np.divmod(np.arange(n * n), n)
        possible = (self._pair_patterns.sum(axis=1) == len(self._sites)) | (mu < 1)
        fertile = self._values.astype(bool)
        return Edges(n, rows, columns, codes).where((rows != columns) & possible[codes] & fertile[columns])

    def _patterns(self, others: _Letters) -> tuple[Indices, Indices]:
        """The distinct counts of differing sites, by size; and which of them each of `others` has with each row."""
        codes = np.zeros(len(others) * len(self._letters), np.intp)
        patterns = np.zeros((1, 0), np.intp)
        for kind in self._kinds:
            counts = np.zeros((len(others), len(self._letters)), np.int16)
            for column in np.flatnonzero(np.equal(self._sizes, kind)):
                counts += others[:, column, None] != self._letters[:, column]
            found, codes = np.unique(codes * (len(self._sites) + 1) + counts.ravel(), return_inverse=True)
            before, count = np.divmod(found, len(self._sites) + 1)
            patterns = np.column_stack([patterns[before], count])
        return patterns, codes

    def _by_letter(self, total: Fraction) -> dict[int, Decimal]:
        return {size: decimal(total / (size - 1)) for size in self._kinds}

    def _chances(self, patterns: Indices) -> Decimals:
        most = len(self._sites)
        chances: Decimals = powers(decimal(1 - self.model.mu), most)[most - patterns.sum(axis=1)]
        for counts, move in zip(patterns.T, self._by_letter(self.model.mu).values(), strict=True):
            chances = chances * powers(move, most)[counts]
        return chances

    def fitness(self) -> Decimals:
        model = self.model
        values = decimals(map(decimal, model.fitness)) if "/" in "".join(model.fitness) else self._values
        return values / Decimal(model.N) if model.unscaled and not model.eigen else values

    def matrix(self) -> Matrix:
        mu, fitness, w = self.model.mu, self.fitness()[self.searched], None
        if self.model.eigen:
            factor = powers(decimal(1 - mu), len(self._sites))[-1]
            diagonal, w = fitness * factor, fitness
        else:
            factor = decimal(mu / self.model.N)
            diagonal = fitness - factor * len(self._sites)
        if isinstance(self._mutation, Cube):
            rates = self._by_letter(Fraction(1) if w is None else mu / (1 - mu))
            return self._mutation.matrix(diagonal, rates, factor, w)
        table = (
            decimals(self._by_letter(mu / self.model.N).values()) if w is None else self._chances(self._pair_patterns)
        )
        # Long chains defeat iteration, and elimination is cheap where there are few cycles.
        n, cycles = len(fitness), len(self._mutation.rows) // 2 - len(fitness)
        return self._mutation.matrix(diagonal, table, w, direct=n <= 4 * _FEW or (cycles < _CYCLES and n < _CHAIN))

    def cancelling(self) -> Decimal | None:
        if self.model.eigen:
            return None
        largest: Decimal = max(self._values.max(), -self._values.min())
        return largest / (self.model.N if self.model.unscaled else 1) + decimal(self.model.mu)

    @cached_property
    def fittest(self) -> int:
        """The first of them. Only those near the top need exact values."""
        top, texts = self._values.max(), self.model.fitness
        firsts = {texts[i]: i for i in np.flatnonzero(self._values >= top - abs(top).scaleb(-9))[::-1].tolist()}
        return int(max(sorted(firsts.values()), key=lambda i: number(texts[i], "a fitness")))

    def numerals(self) -> list[str]:
        return [*self.model.fitness, text(self.model.mu)]

    def names(self) -> dict[str, str]:
        return {"fittest": self.model.genotypes[self.fittest]}

    def default_classes(self) -> range:
        return range(self.model.N + 1)

    def _grouped(self, p: Decimals, origin: _Letters) -> tuple[Indices, Decimals]:
        """The patterns against one genotype, and the share of each: in Eigen's model, among the parents."""
        patterns, codes = self._patterns(origin[None])
        shares = zeros(len(patterns))
        np.add.at(shares, codes, p * self.fitness() if self.model.eigen else p)
        return patterns, shares / shares.sum()

    def by_class(self, p: Decimals) -> Decimals:
        totals, mu = zeros(self.model.N + 1), self.model.mu
        patterns, shares = self._grouped(p, self._letters[self.fittest])
        if not self.model.eigen:
            np.add.at(totals, patterns.sum(axis=1), shares)
            return totals
        if limits.work(len(patterns) * limits.offspring(len(self._sites)), 1) > budget.WORK:
            raise Undecided("the totals by distance need more work than the checker's limit; classes 'none' omits them")
        for counts, share in zip(patterns.tolist(), shares, strict=True):
            law = _binomial(len(self._sites) - sum(counts), mu) * share
            for count, size in zip(counts, self._kinds, strict=True):
                law = np.convolve(law, _binomial(count, 1 - mu / (size - 1)))
            totals[: len(law)] += law
        return totals

    def require_genotypes(self, names: list[str]) -> None:
        for name in names:
            if len(name) != self.model.N:
                raise InputError(f"the genotype {quoted(name)} does not have the table's length, {self.model.N}")
            for place, (letter, site) in enumerate(zip(name, self.model.letters, strict=True)):
                if letter not in site:
                    raise InputError(
                        f"the genotype {quoted(name)} has {quoted(letter)} at site {place + 1}, "
                        f"whose letters are {quoted(site)}"
                    )

    def by_genotype(self, p: Decimals, mean: Decimal, names: list[str]) -> Decimals:
        rows, eigen = self.model.genotypes, self.model.eigen
        mass = (p * self.fitness()).sum() / mean if eigen else p.sum()
        frequencies = zeros(len(names))
        for place, name in enumerate(names):
            if rows[(i := bisect_left(rows, name)) : i + 1] == (name,):
                frequencies[place] = p[i] / mass
            elif eigen:
                patterns, shares = self._grouped(p, self._numbered([name])[0])
                frequencies[place] = shares @ self._chances(patterns)
        return frequencies


def _binomial(n: int, chance: Fraction) -> Decimals:
    ways = np.multiply.accumulate(decimals([ONE, *(Decimal(n - i) / (i + 1) for i in range(n))]))
    law: Decimals = ways * powers(decimal(chance), n) * powers(decimal(1 - chance), n)[::-1]
    return law


def _require_size(model: GenotypeModel) -> None:
    if not model.genotypes:
        raise InputError("every genotype is lethal, so there is no population")
    if not "".join(model.letters).isprintable():
        raise InputError("a genotype has a character that cannot be printed")
    for count, most, what in (
        (len(model.genotypes), limits.GENOTYPES, "genotypes"),
        (model.N, limits.SITES, "sites"),
        (max(map(len, model.letters)), limits.ALPHABET, "letters at one site"),
        (len(model.genotypes) * model.N, limits.LETTERS, "letters in all its genotypes"),
    ):
        if count > most:
            raise Undecided(f"the table has {count:,} {what}, more than the limit of {most:,}")


def _require_edges(count: int) -> None:
    if count > _EDGES:
        raise Undecided(f"mutation joins more pairs of these genotypes than the limit of {_EDGES:,} that can be listed")
