"""A table with a row, or replicates, for each class."""

from itertools import pairwise

from verify.checker.landscapes import LETHAL
from verify.errors import InputError
from verify.numerics.exact import quoted
from verify.reading.options import Options
from verify.reading.replicates import merge
from verify.reading.tables.cells import Cells
from verify.reading.tables.layout import ADD_HEADER, Layout
from verify.reading.tables.numbers import Numbers, read_class
from verify.reading.tables.text import UNDELIMITED
from verify.reading.values import Value


def read_classes(cells: Cells, above: int) -> list[int]:
    """The class of each row. `above` is the number of the row before the first."""
    layout, column = cells.layout, cells.columns.get("class")
    if column is None:
        _require_plain_sequence(cells.columns.get("fitness", []), [above, *cells.rows], layout, cells.delimiter)
        return list(range(len(cells.rows)))
    grouped = any(cell.strip() == "999" for cell in column)  # as it would not be if classes had three decimals
    classes: list[int] = []
    try:
        classes.extend(read_class(cell, grouped) for cell in column)
    except InputError as error:
        raise InputError(f"{cells.place(len(classes))}: the class {error}") from None
    if (last := max(classes)) >= len(found := set(classes)):
        missing = next(i for i in range(last) if i not in found)
        raise InputError(
            f"class {missing} is missing: classes run from 0 to the largest, "
            f"which is {last} in {cells.place(classes.index(last))}"
            + "; if these are genotypes, name their column genotype"
            * (set("".join(map(str, found))) == {"0", "1"})
        )
    if last == 0:
        raise InputError("a table needs a row for each class 0, 1, ..., N with N >= 1, but has only class 0")
    return classes


def fitness_by_class(
    cells: Cells, classes: list[int], values: list[Value | None], options: Options, notes: list[str]
) -> list[Value]:
    merged = merge(classes, values, "class", cells.place, options, notes)
    if cells.layout.header is None and list(cells.columns) == ["class", "fitness"]:
        _require_plain_pairs(cells, classes)
    fitness = [value for i in range(len(merged)) if (value := merged[i]) is not None]
    if len(fitness) < len(merged):
        k = next(k for k, i in enumerate(classes) if merged[i] is None)
        cell = cells.columns["fitness"][k].strip()
        cause = f"{quoted(cell)} is not a number" if cell else "is blank"
        raise InputError(f"{cells.place(k)}: the fitness {cause}; if the class cannot live, write lethal")
    return fitness


def rates_by_class(
    cells: Cells, role: str, classes: list[int], fitness: list[Value], numbers: Numbers
) -> tuple[str, ...]:
    closed_end = len(fitness) - 1 if role == "forward" else 0
    rates: dict[int, str] = {}
    for k, (i, cell) in enumerate(zip(classes, cells.columns[role], strict=True)):
        try:
            rate = "0" if (i == closed_end or fitness[i] == LETHAL) and not cell.strip() else numbers.read(cell)
            if i == closed_end and rate != "0":
                raise InputError(f"{quoted(cell)} must be 0 or blank, since no class lies beyond this one")
            if rate.startswith("-"):
                raise InputError(f"{quoted(cell)} must be positive or 0")
            if rates.setdefault(i, rate) != rate:
                raise InputError(f"differs from that in {cells.place(classes.index(i))}; replicates share their rates")
        except InputError as error:
            raise InputError(f"{cells.place(k)}: the {role} rate {error}") from None
    return tuple(rates[i] for i in range(len(fitness)))


def _require_plain_pairs(cells: Cells, classes: list[int]) -> None:
    """Unsorted pairs of whole numbers may be swapped columns, or one column with decimal commas."""
    if classes == sorted(classes):
        return
    numerals = {cell.strip() for cell in cells.columns["fitness"]}
    swapped, split = numerals == set(map(str, classes)), cells.delimiter == "," and all(map(str.isdigit, numerals))
    if swapped or split:
        raise InputError(f"{cells.place(0)}: the first column is unsorted, so it may not be classes; {ADD_HEADER}")


def _require_plain_sequence(cells: list[str], row_numbers: list[int], layout: Layout, delimiter: str | None) -> None:
    """Without a class column, a value's position is all that tells its class. The rows start with the one above."""
    for above, below in pairwise(row_numbers):
        if below > above + 1:
            raise InputError(
                f"row {above + 1} has no value, which may be a missing class; delete it, or add a class column"
            )
    classes = set(map(str, range(len(cells))))
    if layout.header is None and {cell.strip() for cell in cells} == classes and cells[0].strip() == "0":
        raise InputError(f"row {row_numbers[1]}: the only column may be the classes or their fitness; {ADD_HEADER}")
    # pandas heads an unnamed column with 0, and would have written a value as 0.0 like the others.
    if layout.header is None and cells[0] == "0" and not any(cell.lstrip("-").isdigit() for cell in cells[1:]):
        raise InputError(f"row {row_numbers[1]}: the 0 may be a value or the column's name; head the column fitness")
    if delimiter == UNDELIMITED:
        before_commas = {cell.partition(",")[0].strip() for cell in cells if "," in cell}
        if before_commas == classes:
            raise InputError(f"row {row_numbers[1]}: {quoted(cells[0])} may be one number or two; {ADD_HEADER}")
