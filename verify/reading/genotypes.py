"""A landscape by genotype, from the entries of a table or a mapping (docs/tables.md)."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice, product
from typing import Any

from verify.checker import budget
from verify.checker.landscapes import LETHAL
from verify.errors import InputError
from verify.numerics.exact import quoted
from verify.reading.options import Options
from verify.reading.replicates import Place, merge
from verify.reading.spelling import respell
from verify.reading.values import Value, is_blank, read_value

# What stands in the column of genotypes without being one, unless its letters are those of the others.
_WORDS = ["total", "sum", "mean", "average", "median", "note", "notes", "wt", "na", "nan", "none", "true", "false"]
_LABELS = {"NaN", *_WORDS, *map(str.title, _WORDS), *map(str.upper, _WORDS)}
_SUBSTITUTION = re.compile(r"[A-Z][1-9][0-9]*[A-Z*]")
_SHOWN = 12  # kinds of site


@dataclass(frozen=True)
class Genotypes:
    letters: tuple[str, ...]  # of each site, ascending
    living: tuple[str, ...]  # ascending
    fitness: list[Value]


def from_items(items: Iterable[tuple[Any, Any]], N: int | None, options: Options, notes: list[str]) -> Genotypes:
    """From the items of a mapping or a pandas Series."""
    labels: list[str] = []
    values: list[Value | None] = []
    for label, value in islice(items, budget.LISTED + 1):
        if not isinstance(label, str):
            raise InputError(f"entry {len(labels) + 1}: the genotype {quoted(label)} must be text, like the others")
        labels.append(str(label))
        try:
            values.append(None if is_blank(value) else read_value(value, "it"))
        except InputError as error:
            raise InputError(f"the fitness of {quoted(labels[-1])}: {error}") from None
    if len(labels) > budget.LISTED:
        raise InputError(f"a landscape is limited to {budget.LISTED:,} genotypes")

    def place(k: int) -> str:
        return f"entry {k + 1}"

    return gather(respell(labels, None, N, place, notes), values, place, options, notes)


def gather(
    labels: list[str], values: Sequence[Value | None], place: Place, options: Options, notes: list[str]
) -> Genotypes:
    """The labels have one length. Those of lethal and blank entries also tell which letters a site has."""
    joined, N = "".join(labels), len(labels[0])
    letters = tuple("".join(sorted(set(joined[site::N]))) for site in range(N))
    _require_genotypes(labels, joined, letters, place)
    notes.append(_describe(letters))
    fitness = merge(labels, values, "genotype", place, options, notes)
    listed = sorted(fitness)
    measured = [genotype for genotype in listed if fitness[genotype] is not None]

    possible = math.prod(size**sites for size, sites in Counter(map(len, letters)).items())
    remedy = "give --missing lethal if genotypes without a row or a value cannot live"
    if absent := possible - len(listed):
        example = next(word for word in map("".join, product(*letters)) if word not in fitness)
        gaps = f"{_count(absent)} of the {_count(possible)} that these letters spell, such as {quoted(example)}"
        if options.missing is None:
            raise InputError(f"genotypes are absent: {gaps}; {remedy}. {_describe(letters)}")
        notes.append(f"Absent genotypes are taken as lethal: {gaps}.")
    if blank := len(listed) - len(measured):
        k = next(k for k, label in enumerate(labels) if fitness[label] is None)
        gaps = f"{blank:,}, such as {quoted(labels[k])}"
        if options.missing is None:
            raise InputError(f"{place(k)}: the fitness is blank. Genotypes without a value: {gaps}; {remedy}")
        notes.append(f"Genotypes without a value are taken as lethal: {gaps}.")

    living = {genotype: value for genotype in measured if (value := fitness[genotype]) and value != LETHAL}
    if not living:
        raise InputError("every genotype is lethal or has no value, so there is no population")
    if lethal := len(measured) - len(living):
        notes.append(f"Genotypes marked as lethal: {lethal:,}.")
    return Genotypes(letters, tuple(living), list(living.values()))


def _require_genotypes(labels: list[str], joined: str, letters: tuple[str, ...], place: Place) -> None:
    strays = [letter for letter in sorted(set("".join(letters))) if letter.isspace() or not letter.isprintable()]
    if len(letters) % 2 and len(parting := set(letters[1::2])) == 1:  # as in 0,1,1. A lone - is more likely a gap
        strays += parting & set(",;:_|/" + "-." * (len(letters) > 3))
    if strays:
        k = joined.index(strays[0]) // len(letters)
        raise InputError(
            f"{place(k)}: the genotype {quoted(labels[k])} holds {quoted(strays[0])}; "
            "write one letter for each site, with nothing between them"
        )
    if all(map(_SUBSTITUTION.fullmatch, labels)):
        raise InputError(
            f"{place(0)}: {quoted(labels[0])} looks like the name of a substitution; write each genotype out in full"
        )
    for word in sorted(_LABELS.intersection(labels)):
        others = set("".join(label for label in labels if label != word))
        if others and len(set(word) - others) > 1:
            raise InputError(
                f"{place(labels.index(word))}: {quoted(word)} looks like a label, since no genotype has its letters; "
                "spell the genotype out, or delete the row"
            )


def _describe(letters: tuple[str, ...]) -> str:
    sites: dict[str, list[int]] = {}
    for site, alphabet in enumerate(letters, 1):
        sites.setdefault(alphabet, []).append(site)
    parts = [f"{quoted(alphabet)} at {_sites(at, len(letters))}" for alphabet, at in islice(sites.items(), _SHOWN)]
    rest = ", and so on" * (len(sites) > _SHOWN)
    fixed = " A site with one letter does not mutate, but counts in N." * (1 in map(len, sites))
    return f"The genotypes have length N = {len(letters):,}, with the letters {'; '.join(parts)}{rest}.{fixed}"


def _sites(sites: list[int], N: int) -> str:
    if len(sites) == N:
        return "every site"
    return f"site{'s' * (len(sites) > 1)} {', '.join(map(str, sites[:_SHOWN]))}" + ", ..." * (len(sites) > _SHOWN)


def _count(number: int) -> str:
    return f"{number:,}" if number < 10**15 else f"about 10^{round(math.log10(number))}"
