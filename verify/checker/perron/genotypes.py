"""Kind `genotypes`: a fitness for each genotype, in Crow and Kimura's model or in Eigen's (docs/perron.md)."""

from bisect import bisect_left
from collections.abc import Iterable
from decimal import Decimal
from itertools import compress, repeat
from math import prod
from operator import add, truediv
from typing import Any

from .. import budget
from ..arithmetic import LOWER, ONE, UPPER, Arithmetic
from ..columns import Column, read_column
from ..landscapes import abridge
from ..ranges import Range
from ..reading import Rejected, brief, fields, integer, items, number, numerals, rational, require, tag
from . import limits
from .eigen import eigen_matrix, probability, site, with_site
from .enclosure import Equilibrium, Matrix, charge, read_arithmetic, towards
from .space import Space
from .statements import needs_classes, of_classes, of_mean_fitness, state


def confirm(model: Any, claim: Any, witness: Any) -> list[str]:
    by_class = needs_classes(claim, "fittest", "genotypes")
    require(not by_class or "fittest" in claim, "the claim must name the genotype from which the distances count")
    entries = items(claim.get("genotypes", []), "the claimed genotypes", limits.GENOTYPES)
    table = Table(model, read_arithmetic(witness, by_class or bool(entries)))
    equilibrium = Equilibrium(table.matrix, witness)
    statements = of_mean_fitness(claim, table.describe(), equilibrium, table.fitness, table.name_of_mean())
    if "fittest" in claim:
        table.require_fittest(fittest := claim["fittest"])
        statements.append(f"no genotype is fitter than {fittest}")
    if by_class:
        totals = table.by_distance(equilibrium, fittest)
        statements += of_classes(claim, totals, "the genotypes at distance {} from it", fittest)
    if entries:
        charge(table.arithmetic, limits.PER_CLAIM * len(entries))
        names = [fields(entry, "a genotype", ["genotype", "lower", "upper"])["genotype"] for entry in entries]
        table.space.require_members(names)
        require(len(set(names)) == len(names), "a genotype is claimed twice")
        mass = equilibrium.mass()
        for entry, name in zip(entries, names, strict=True):
            frequency = (table.share(equilibrium, name) / mass).least(1)
            statements.append(state(entry, frequency, f"the frequency of the genotype {name}", "genotype"))
    return statements


class Table:
    def __init__(self, model: Any, arithmetic: Arithmetic) -> None:
        fields(model, "the model", ["dynamics", "N", "mu", "unscaled", "letters", "genotypes", "fitness"])
        self.model, self.arithmetic = model, arithmetic
        self.eigen = tag(model, "the model", "dynamics", ["crow-kimura", "eigen"]) == "eigen"
        require(isinstance(model["unscaled"], bool), "the model's field 'unscaled' must be true or false")
        N = integer(model["N"], "N", 1, limits.SITES)
        self.space = space = Space(model["letters"], model["genotypes"], N, arithmetic)
        self.texts = numerals(items(model["fitness"], "the fitness", len(space.rows), len(space.rows)), "a fitness")
        self.fitness = read_column(self.texts, arithmetic)
        if self.eigen:
            self.mu = probability(model, "mu")
            self.chance = space.chances(self.mu)
            self._right = site(self.mu, arithmetic)
            self._wrong = {size: site(1 - self.mu / (size - 1), arithmetic) for size in space.units}
            self.matrix = eigen_matrix(self.fitness, *space.replication(self.mu, self.chance), arithmetic)
        else:
            self.mu = rational(model["mu"], "mu")
            require(self.mu >= 0, "mu must not be negative")
            self.matrix = Matrix(arithmetic, self._scale(), None, *space.point_mutation(self.mu / N))

    def _scale(self) -> Column:
        """Make the fitness r, and return the diagonal: r less the rate of all mutations."""
        N = self.space.N
        change, diagonal = self.arithmetic.enclose(-self.mu * len(self.space.sizes) / N), []
        fitness = list(self.fitness)
        for end in (LOWER, UPPER):
            with towards(self.arithmetic, end):
                if self.model["unscaled"]:
                    fitness[end] = list(map(truediv, fitness[end], repeat(Decimal(N))))
                diagonal.append(list(map(add, fitness[end], repeat(change[end]))))
        self.fitness = fitness[LOWER], fitness[UPPER]
        return diagonal[LOWER], diagonal[UPPER]

    def describe(self) -> str:
        rows, mu = self.space.rows, self.model["mu"]
        shown = [f"{row}: {text}" for row, text in zip(rows[:12], self.texts, strict=False)]
        if self.eigen:
            name, fitness, rest, rate = "Eigen's", "fitness", "without offspring", "a site's error probability mu"
        else:
            name, rest, rate = "the Crow-Kimura", "lethal", "mu"
            fitness = "unscaled fitness m = N·r" if self.model["unscaled"] else "fitness r"
        return (
            f"{name} model on {len(rows):,} genotypes with the {fitness} ({abridge(shown + rows[12:])}) and any other "
            f"{rest}, with N = {self.space.N}, the letters ({abridge(self.space.letters)}) and {rate} = {mu}"
        )

    def name_of_mean(self) -> str:
        has_lethal = len(self.space.rows) < prod(self.space.sizes)
        net = ", less the rate of lethal mutations," * has_lethal
        return "the mean fitness" if self.eigen else f"the scaled mean fitness{net}"

    def row_of(self, genotype: str) -> int | None:
        i = bisect_left(self.space.rows, genotype)
        return i if self.space.rows[i : i + 1] == [genotype] else None

    def require_fittest(self, genotype: Any) -> None:
        best = self.row_of(genotype) if isinstance(genotype, str) else None
        if best is None:
            raise Rejected(f"the fittest genotype, {brief(genotype)}, is not listed")
        rivals = set(compress(self.texts, map(self.fitness[LOWER][best].__le__, self.fitness[UPPER])))
        self.arithmetic.charge(sum(1 + budget.exact_work(4 * (len(t) + len(self.texts[best]))) for t in rivals))
        top = number(self.texts[best], "a fitness")
        require(all(number(text, "a fitness") <= top for text in rivals), f"{genotype} is not a fittest genotype")

    def share(self, equilibrium: Equilibrium, genotype: str) -> Range:
        """The eigenvector's entry. Without a row, that is 0 or else the offspring that the rows send there."""
        if (i := self.row_of(genotype)) is not None:
            return equilibrium.at(i)
        zero = equilibrium.mean.like(0)
        parents = equilibrium.totals(self.space.patterns(genotype)) if self.eigen else {}
        return sum((mass * self.chance(pattern) / equilibrium.mean for pattern, mass in parents.items()), zero)

    def by_distance(self, equilibrium: Equilibrium, origin: str) -> list[Range]:
        space, zero = self.space, equilibrium.mean.like(0)
        totals, masses = [zero] * (space.N + 1), equilibrium.totals(space.patterns(origin))
        charge(
            self.arithmetic,
            4 * limits.PER_CLAIM * space.N + self.eigen * len(masses) * limits.offspring(len(space.sizes)),
        )
        for pattern, mass in masses.items():
            changed = space.differences(pattern)
            for distance, share in self._offspring(changed) if self.eigen else [(sum(changed.values()), 1)]:
                totals[distance] += mass * share
        whole = sum(masses.values(), zero)
        return [total / whole for total in totals]

    def _offspring(self, changed: dict[int, int]) -> Iterable[tuple[int, Range]]:
        """The law of an offspring's distance, if its parent differs at so many sites of each size."""
        sites = [self._right] * (len(self.space.sizes) - sum(changed.values()))
        for size, count in changed.items():
            sites += [self._wrong[size]] * count
        laws = [[ONE], [ONE]]
        for end in (LOWER, UPPER):
            with towards(self.arithmetic, end):
                for chances in sites:
                    laws[end] = with_site(laws[end], chances, end)
        return enumerate(Range(self.arithmetic, bounds) for bounds in zip(*laws, strict=True))
