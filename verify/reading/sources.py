"""Whatever a user passes as LANDSCAPE, read once, before N and the rates are put to it."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import Any, Protocol

from verify.certificate.document import Certificate
from verify.model.families import Formula
from verify.model.genotypes import GenotypeModel
from verify.model.landscape import Landscape
from verify.model.rates import ClassRates
from verify.numerics.exact import Number
from verify.numerics.grammar import parse_formula
from verify.reading import landscapes
from verify.reading.genotypes import Genotypes, from_items
from verify.reading.options import COLUMNS, Options
from verify.reading.stored import Stored, read_stored
from verify.reading.values import corners

_LONGEST_NAME = 60
_TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


class Expression(Protocol):
    """A SymPy expression."""

    @property
    def free_symbols(self) -> Any: ...


LandscapeLike = (
    str
    | os.PathLike[str]
    | Iterable[Number]
    | Mapping[str, Number | None]
    | Callable[[int], Number]
    | Expression
    | Landscape
    | Certificate
)


@dataclass(frozen=True)
class Source:
    """`fitness` is one landscape, or the least and the greatest, or a function that awaits N. Genotypes await mu."""

    fitness: Sequence[Landscape | GenotypeModel] | Callable[[int], Any]
    eigen: bool = False
    unscaled: bool = False  # the user thinks in m = N·r
    to_scale: bool = False  # and the values are still m
    name: str | None = None
    notes: tuple[str, ...] = ()
    by_class: ClassRates | None = None  # a table's own rates
    stored: Stored = field(default_factory=Stored)

    def at(self, N: int | None) -> Sequence[Landscape | GenotypeModel]:
        return (
            landscapes.from_sequence(landscapes.tabulate(self.fitness, N)) if callable(self.fitness) else self.fitness
        )


def read_source(landscape: LandscapeLike, options: Options, N: int | None = None) -> Source:
    """N is needed only for genotypes that have all lost their first zeros."""
    source = _read(landscape, options, N)
    eigen = source.stored.eigen if options.model is None else options.model == "eigen"
    wanted = bool(options.unscaled) and not eigen
    source = replace(source, eigen=eigen, unscaled=wanted, to_scale=wanted)
    return _as_stored(source) if is_certificate(landscape) else source


def table_path(value: Any) -> Path | None:
    """The table that a landscape argument names, if it does. A name, list or formula is never taken for a file."""
    is_file = isinstance(value, os.PathLike) or (isinstance(value, str) and value.lower().endswith(_TABLE_SUFFIXES))
    return Path(value) if is_file and not is_certificate(value) else None


def is_certificate(value: Any) -> bool:
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value).lower().endswith(".json")
    return isinstance(value, Certificate)


def _read(value: Any, options: Options, N: int | None) -> Source:
    path = table_path(value)
    if path or _is_pandas(value, "DataFrame"):
        from verify.reading.tables.table import read_frame, read_table

        table = read_table(path, N, **vars(options)) if path else read_frame(value, N, options)
        name = path.name if path else None
        rates = ClassRates(table.forward, table.backward) if table.forward and table.backward else None
        if isinstance(table.fitness, Genotypes):
            return Source(_models(table.fitness), name=name, notes=table.notes)
        shapes = list(map(landscapes.from_texts, corners(table.fitness)))
        return Source(shapes, name=name, notes=table.notes, by_class=rates)

    options.refuse(COLUMNS, "is for tables, and this landscape is not one")
    if (items := _by_genotype(value, options)) is not None:
        notes: list[str] = []
        return Source(_models(from_items(items, N, options, notes)), notes=tuple(notes))
    options.refuse(("replicates", "missing"), "is for tables, and this landscape is not one")
    if is_certificate(value):
        file = None if isinstance(value, Certificate) else Path(value)
        fitness, stored = read_stored(file or value)
        return Source(fitness, name=file.name if file else None, stored=stored)
    if isinstance(value, Landscape):
        return Source([value])
    if isinstance(value, str):
        typed = value.strip()
        shape = landscapes.named(typed)
        is_disguised = shape or (options.unscaled and len(typed) <= _LONGEST_NAME)  # the model will not show it
        return Source([shape] if shape else landscapes.from_text(typed), name=typed if is_disguised else None)
    if hasattr(value, "free_symbols") and not isinstance(value, Iterable):
        from verify.reading.symbolic import formula_text

        return Source([Formula(parse_formula(formula_text(value)))])
    return Source(value if callable(value) else landscapes.from_sequence(value))


def _as_stored(source: Source) -> Source:
    """A certificate says itself whether its values are scaled. Only those of Eigen's model leave that open."""
    first = source.at(None)[0]
    if source.eigen != source.stored.eigen:
        now = "offspring per generation" if source.eigen else "growth rates"
        note = f"The certificate is of the other model. Its values are taken as they are stored, now as {now}."
        return replace(source, notes=(note,))
    if isinstance(first, GenotypeModel) and first.unscaled:
        return replace(source, unscaled=True, to_scale=True)
    notes = ("The certificate's fitness is scaled already, so it is not divided by N again.",) * source.unscaled
    return replace(source, to_scale=False, notes=notes)


def _is_pandas(value: Any, name: str) -> bool:
    return any(kind.__name__ == name and kind.__module__.startswith("pandas") for kind in type(value).__mro__)


def _by_genotype(value: Any, options: Options) -> Iterable[tuple[str, Any]] | None:
    """The items of a mapping whose keys are text, or of a Series whose keys are genotypes. Any other is a list."""
    if isinstance(value, Mapping):
        return value.items() if any(isinstance(key, str) for key in value) else None
    if not _is_pandas(value, "Series"):
        return None
    keys = list(map(str, value.index))
    is_named = str(value.index.name).lower() in ("genotype", "sequence", "sequences")
    if not is_named and keys == list(map(str, range(len(keys)))):
        return None
    is_text = all(isinstance(key, str) for key in value.index)
    if is_named or _spell_genotypes(keys, is_text) or (is_text and (options.replicates or options.missing)):
        return zip(keys, value.to_numpy(), strict=True)
    warnings.warn(
        f"the Series is read as the classes 0..{len(keys) - 1} in the order given, and its index is ignored. To have "
        "the index read, name it 'genotype', or name it 'class' and pass series.to_frame('fitness')",
        stacklevel=2,
    )
    return None


def _spell_genotypes(keys: list[str], is_text: bool) -> bool:
    """pandas turns 0011 into the number 11. Labels such as WT, single, double, or m0, m1, m2, name classes."""
    letters = set("".join(keys))
    if letters <= set("01"):
        return is_text or max(map(len, keys)) > 1
    if not is_text or len(set(map(len, keys))) > 1:
        return False
    return letters <= set("ACGTU") or sum(len(set(site)) > 1 for site in zip(*keys, strict=True)) > 1


def _models(genotypes: Genotypes) -> list[GenotypeModel]:
    return [
        GenotypeModel(genotypes.letters, genotypes.living, texts, Fraction(0)) for texts in corners(genotypes.fitness)
    ]
