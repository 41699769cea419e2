"""The claims that both kinds make: the mean fitness, the frequencies by class, and their summaries."""

from typing import Any

from ..arithmetic import LOWER, UPPER
from ..columns import Column
from ..ranges import Range
from ..reading import contains, fields, integer, items, require
from .enclosure import Equilibrium

_OF_CLASSES = {"bulk", "mean_distance", "distance_variance"}


def needs_classes(claim: Any, *others: str) -> bool:
    """Whether the claim speaks of the frequencies by class. It may have the `others` among its fields."""
    fields(claim, "the claim", ["mean_fitness", "frequencies"], {*_OF_CLASSES, "mutation_load", *others})
    return claim["frequencies"] != [] or bool(_OF_CLASSES & claim.keys())


def state(claimed: Any, proved: Range, what: str, *others: str) -> str:
    return f"{what} lies in {contains(claimed, proved.bounds, what, others)}"


def of_mean_fitness(
    claim: dict[str, Any], model: str, found: Equilibrium, fitness: Column, name: str = "the mean fitness"
) -> list[str]:
    mean, which = found.mean, "the one" if found.is_unique else "any"
    statements = [
        f"At {which} equilibrium with the greatest mean fitness of {model}:",
        state(claim["mean_fitness"], mean, name),
    ]
    if "mutation_load" in claim:
        load = Range(mean.arithmetic, (max(fitness[LOWER]), max(fitness[UPPER]))) - mean
        statements.append(state(claim["mutation_load"], load, "the mutation load, max fitness - mean fitness,"))
    return statements


def of_classes(claim: dict[str, Any], p: list[Range], name: str, origin: str) -> list[str]:
    """Class i is called `name` with i in it, and lies at the distance i from `origin`."""
    zero, listed, statements = p[0].like(0), {}, []
    for entry in items(claim["frequencies"], "the frequencies", len(p)):
        fields(entry, "a frequency", ["class", "lower", "upper"])
        i = integer(entry["class"], "a frequency's class", 0, len(p) - 1)
        require(i not in listed, f"class {i} is listed twice")
        listed[i] = p[i]
        statements.append(state(entry, p[i].least(1), f"the frequency of {name.format(i)}", "class"))
    if "bulk" in claim:
        bulk = sum(listed.values(), zero).least(1)
        statements.append(state(claim["bulk"], bulk, "the total frequency of those classes"))

    def moment(centre: int, power: int) -> Range:
        return sum((share * (i - centre) ** power for i, share in enumerate(p)), zero)

    if "mean_distance" in claim:
        statements.append(state(claim["mean_distance"], moment(0, 1), f"the mean distance from {origin}"))
    if "distance_variance" in claim:
        mode = max(range(len(p)), key=lambda i: p[i].bounds)  # any centre is right, and about this one little cancels
        variance = moment(mode, 2) - moment(mode, 1) ** 2
        statements.append(state(claim["distance_variance"], variance, f"the variance of the distance from {origin}"))
    return statements
