"""A landscape, and perhaps its mutation rates, from a CSV, TSV or xlsx table (docs/tables.md).

A table is read in the one way that it can be meant, or refused with the row and the cause.
"""

from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

from verify.errors import InputError
from verify.numerics.exact import quoted
from verify.progress import track
from verify.reading.genotypes import Genotypes, gather
from verify.reading.options import Options
from verify.reading.spelling import Sites, respell
from verify.reading.tables.cells import Cells, collect
from verify.reading.tables.classes import fitness_by_class, rates_by_class, read_classes
from verify.reading.tables.layout import HEAD_ROWS, Layout, Row, find_layout, listing, stem
from verify.reading.tables.names import Names, suggests_unscaled
from verify.reading.tables.numbers import Numbers, Stored, read_label
from verify.reading.tables.text import decode, detect, text_rows
from verify.reading.tables.workbook import Workbook
from verify.reading.values import Value

MAX_FILE_BYTES = 200_000_000

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"

Rows = Callable[[Names], tuple[Generator[Row, None, None], str | None]]  # from the start, with their delimiter


@dataclass(frozen=True)
class Table:
    """Values by class 0..N, or by genotype. The rates are both there or both None, and have f_N = b_0 = 0."""

    fitness: list[Value] | Genotypes
    forward: tuple[str, ...] | None = None
    backward: tuple[str, ...] | None = None
    notes: tuple[str, ...] = field(default=(), compare=False)


def read_table(path: Path, N: int | None = None, **keywords: Any) -> Table:
    """The keywords are those of `Options`."""
    options = Options(**keywords)
    try:
        data = _read_bytes(path)
        if data.startswith(_ZIP):  # by content, since files are often misnamed
            book = Workbook(data)
            sheet = book.choose(options.sheet, Names.in_turn(options))
            return _read(lambda _: (book.rows(sheet), None), N, options)
        if options.sheet is not None:
            raise InputError("--sheet is for xlsx workbooks, and this is a text file")
        encoding = detect(data) if options.encoding is None else options.encoding
        table = _read(partial(text_rows, decode(data, encoding)), N, options)
        if encoding is None and isinstance(table.fitness, Genotypes) and not "".join(table.fitness.letters).isascii():
            raise InputError("the genotypes have letters beyond ASCII, so name the file's encoding with --encoding")
        return table
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def read_frame(frame: Any, N: int | None, options: Options) -> Table:
    """A pandas DataFrame reads as the file that it would write."""
    return _read(partial(text_rows, frame.to_csv(sep="\t", lineterminator="\n")), N, options)


def _read_bytes(path: Path) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read the table: {getattr(error, 'strerror', error)}") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_FILE_BYTES:,} bytes")
    if data.startswith(_OLD_OFFICE):
        raise InputError("this is an xls workbook, or one with a password; save it as plain xlsx or as CSV")
    return data


def _read(rows_by: Rows, N: int | None, options: Options) -> Table:
    """By the first names that serve. If none do, the last have the most to say."""
    tried = None
    for names in Names.in_turn(options):
        rows, delimiter = rows_by(names)
        try:
            with closing(rows):
                filled = (row for row in rows if "".join(row[1]).strip())
                head = list(islice(filled, HEAD_ROWS))
                layout = find_layout(head, names)
                if (layout, delimiter) == tried:
                    break
                tried = layout, delimiter
                cells = collect(track(chain(head[layout.first :], filled), "reading rows"), layout, delimiter)
            notes = _describe(layout, names, options)
            if "genotype" in layout.columns:
                return _by_genotype(cells, N, options, notes)
            return _by_class(cells, head[layout.first - 1][0] if layout.first else 0, options, notes)
        except InputError as error:
            failure = error
    raise failure


def _by_class(cells: Cells, above: int, options: Options, notes: list[str]) -> Table:
    if len(cells.rows) < 2:
        raise InputError(f"a table needs a row for each class 0, 1, ..., N with N >= 1, but has {len(cells.rows)}")
    options.refuse(("missing",), "is for tables by genotype; in a table by class, write lethal as the fitness")
    numbers = _numbers(cells)
    try:
        classes = read_classes(cells, above)
        values: list[Value | None] = _values(cells, numbers) if "fitness" in cells.columns else ["0"] * len(classes)
        fitness = fitness_by_class(cells, classes, values, options, notes)
        forward, backward = (
            rates_by_class(cells, role, classes, fitness, numbers) if role in cells.columns else None
            for role in ("forward", "backward")
        )
    except InputError as error:
        if cells.layout.header is None:
            raise InputError(
                f"{error} (there is no header, so the columns were read as {', '.join(cells.columns)})"
            ) from None
        if "genotype" in Names({}, released=False).columns(_ignored(cells.layout)):
            raise InputError(f"{error} (to read the table by genotype, rename its column of classes)") from None
        raise
    return Table(fitness, forward, backward, tuple(notes))


def _by_genotype(cells: Cells, N: int | None, options: Options, notes: list[str]) -> Table:
    column, names = cells.columns["genotype"], [(cells.layout.header or [])[k] for k in cells.layout.sites]
    labels: list[str] = []
    try:
        labels.extend(map(read_label, column))
    except InputError as error:
        raise InputError(f"{cells.place(len(labels))}: the genotype {error}") from None
    sites = Sites(cells.words, names, numbered=all(map(stem, names))) if names else None
    labels = respell(labels, sites, N, cells.place, notes, stored=Stored in map(type, column))
    genotypes = gather(labels, _values(cells, _numbers(cells)), cells.place, options, notes)
    return Table(genotypes, notes=tuple(notes))


def _numbers(cells: Cells) -> Numbers:
    values = (column for role, column in cells.columns.items() if role not in ("class", "genotype"))
    return Numbers(chain(*values), cells.delimiter)


def _values(cells: Cells, numbers: Numbers) -> list[Value | None]:
    fitness, errors = cells.columns["fitness"], cells.columns.get("error")
    read = map(numbers.fitness, fitness, errors) if errors else map(numbers.fitness, fitness)
    values: list[Value | None] = []
    try:
        values.extend(track(read, "reading fitness", len(fitness)))
    except InputError as error:
        raise InputError(f"{cells.place(len(values))}: the fitness {error}") from None
    return values


def _ignored(layout: Layout) -> list[str]:
    return [name for k, name in enumerate(layout.header or []) if k not in layout.columns.values() and name.strip()]


def _describe(layout: Layout, names: Names, options: Options) -> list[str]:
    """Nothing for a table whose columns are all called what they are."""
    header, ignored = layout.header or [], _ignored(layout)
    if layout.first and not header:
        return [f"The rows above the values are no header, so the columns are read as {', '.join(layout.columns)}."]
    if not header or (names.released and not names.chosen and not ignored):
        return []
    called = {role: header[k].strip() if k < len(header) else "" for role, k in layout.columns.items()}
    read = ", ".join(f"{role} from {quoted(name) if name else 'the unnamed one'}" for role, name in called.items())
    notes = [f"Columns read: {read}." + f" Ignored: {listing(ignored)}." * bool(ignored)]
    if "fitness" not in called:
        notes.append("There is no fitness column, so every class has the fitness 0.")
    elif ("genotype" in called or suggests_unscaled(called["fitness"])) and not (
        options.unscaled or options.model == "eigen"
    ):
        name = quoted(called["fitness"])
        notes.append(f"{name} is read as the scaled fitness r = m/N. If it is the growth rate m, give --unscaled.")
    return notes
