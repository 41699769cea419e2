"""A landscape, and perhaps its mutation rates, from a CSV, TSV or xlsx table (docs/tables.md).

A table is read in the one way that it can be meant, or refused with the row and the cause.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, islice, pairwise
from pathlib import Path

from verify.checker import budget
from verify.errors import InputError
from verify.numerics.exact import quoted
from verify.progress import track
from verify.reading.tables.layout import ADD_HEADER, HEAD_ROWS, Layout, Row, find_layout, is_comment
from verify.reading.tables.numbers import Numbers, read_class
from verify.reading.tables.text import SPACES, UNDELIMITED, decode, text_rows
from verify.reading.tables.workbook import workbook_rows

MAX_FILE_BYTES = 200_000_000

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Table:
    """Values by class 0..N. The rates are both there or both None, and have f_N = b_0 = 0."""

    fitness: list[Fraction]
    forward: list[Fraction] | None = None
    backward: list[Fraction] | None = None


def read_table(path: Path, *, encoding: str | None = None, sheet: str | None = None) -> Table:
    try:
        data = _read_bytes(path)
        if data.startswith(_ZIP):  # by content, since files are often misnamed
            with closing(workbook_rows(data, sheet)) as rows:
                return _interpret(rows, None)
        if sheet is not None:
            raise InputError("--sheet is for xlsx workbooks, and this is a text file")
        return _interpret(*text_rows(decode(data, encoding)))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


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


def _interpret(rows: Iterator[Row], delimiter: str | None) -> Table:
    filled = (row for row in rows if "".join(row[1]).strip())
    head = list(islice(filled, HEAD_ROWS))
    layout = find_layout(head)
    row_numbers, columns = _collect(track(chain(head[layout.first :], filled), "reading rows"), layout, delimiter)
    if len(row_numbers) < 2:
        raise InputError(f"a table needs a row for each class 0, 1, ..., N with N >= 1, but has {len(row_numbers)}")
    if "class" in columns:
        order = _order_by_class(columns.pop("class"), row_numbers, layout)
        if layout.header is None and len(columns) == 1:
            _require_plain_pairs(columns["fitness"], order, row_numbers, delimiter)
    else:
        above = head[layout.first - 1][0] if layout.first else 0
        _require_plain_sequence(columns["fitness"], [above, *row_numbers], layout, delimiter)
        order = list(range(len(row_numbers)))

    numbers = Numbers(chain(*columns.values()), delimiter)
    closed_ends = {"forward": order[-1], "backward": order[0]}
    values: dict[str, list[Fraction]] = {}
    for role, cells in columns.items():
        values[role] = []
        for k in track(order, f"reading {role}", len(order)):
            try:
                if role == "fitness":
                    values[role].append(numbers.read(cells[k]))
                else:
                    values[role].append(_rate(cells[k], k == closed_ends[role], numbers))
            except InputError as error:
                what = role if role == "fitness" else f"{role} rate"
                raise InputError(f"row {row_numbers[k]}: the {what} {error}{_assumed(layout)}") from None
    return Table(**values)


def _collect(rows: Iterable[Row], layout: Layout, delimiter: str | None) -> tuple[list[int], dict[str, list[str]]]:
    """The numbers of the rows that hold a class, and the cells of each column that is used."""
    row_numbers: list[int] = []
    columns: dict[str, list[str]] = {role: [] for role in layout.columns}
    used = [(position, columns[role]) for role, position in layout.columns.items()]
    width = max(layout.columns.values()) + 1
    for number, cells in rows:
        if len(cells) != len(used) or width != len(used) or not cells[0][:1].isdigit() or delimiter == SPACES:
            if _is_remark(cells, layout):
                continue
            _require_aligned(number, cells, layout, delimiter)
            cells = cells + [""] * (width - len(cells))
        row_numbers.append(number)
        if len(row_numbers) > budget.LISTED:
            raise InputError(f"a table is limited to {budget.LISTED:,} rows")
        for position, column in used:
            column.append(cells[position])
    return row_numbers, columns


def _is_remark(cells: list[str], layout: Layout) -> bool:
    """A comment, or a note beside or below the table: text in a row that has neither a class nor values."""
    used = {role: cells[k].strip() if k < len(cells) else "" for role, k in layout.columns.items()}
    label = used.pop("class", None)
    if is_comment(cells):
        return label is None or not label[:1].isdigit()
    return label is not None and not any(used.values()) and bool(re.match(r"$|\W*[^\W\d]{2}", label))


def _require_aligned(number: int, cells: list[str], layout: Layout, delimiter: str | None) -> None:
    """Refuse a row whose cells may have slipped into other columns."""
    header, used = layout.header, layout.columns.values()
    if header is None:
        if any(cell.strip() for k, cell in enumerate(cells) if k not in used) or (
            delimiter == SPACES and len(cells) != len(used)
        ):
            raise InputError(f"row {number} has other columns than the rows above it; {ADD_HEADER}")
        return
    if delimiter is None:
        return
    slipped = len(cells) != len(header) if delimiter == SPACES else "".join(cells[len(header) :]).strip()
    if delimiter == ",":
        # 0,5 without quotation marks is two cells, and the second lands in a column that is not read.
        spare = (k + 1 for k in used if k + 1 not in used and k + 1 < min(len(cells), len(header)))
        slipped = slipped or any(
            cells[k][:1].isdigit() and "." not in cells[k - 1] and (len(cells) > len(header) or not header[k].strip())
            for k in spare
        )
    if slipped:
        advice = "; a decimal comma needs quotation marks, or semicolons between columns" * (delimiter == ",")
        raise InputError(f"row {number}: its {len(cells)} cells do not line up with the header's names{advice}")


def _order_by_class(cells: list[str], row_numbers: list[int], layout: Layout) -> list[int]:
    """For each class, the index of its row."""
    grouped = any(cell.strip() == "999" for cell in cells)  # as it would not be if classes had three decimals
    found: dict[int, int] = {}
    for k, cell in enumerate(cells):
        try:
            i = read_class(cell, grouped)
            if found.setdefault(i, k) != k:
                raise InputError(f"{i} is repeated from row {row_numbers[found[i]]}")
        except InputError as error:
            raise InputError(f"row {row_numbers[k]}: the class {error}{_assumed(layout)}") from None
    if (last := max(found)) >= len(found):
        missing = next(i for i in range(last) if i not in found)
        raise InputError(
            f"class {missing} is missing: classes run from 0 to the largest, "
            f"which is {last} in row {row_numbers[found[last]]}{_assumed(layout)}"
        )
    return [found[i] for i in range(len(found))]


def _require_plain_pairs(cells: list[str], order: list[int], row_numbers: list[int], delimiter: str | None) -> None:
    """Unsorted pairs of whole numbers may be swapped columns, or one column with decimal commas."""
    if order == sorted(order):
        return
    numerals = {cell.strip() for cell in cells}
    swapped, split = numerals == set(map(str, order)), delimiter == "," and all(map(str.isdigit, numerals))
    if swapped or split:
        raise InputError(f"row {row_numbers[0]}: the first column is unsorted, so it may not be classes; {ADD_HEADER}")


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


def _rate(cell: str, closed: bool, numbers: Numbers) -> Fraction:
    rate = Fraction(0) if closed and not cell.strip() else numbers.read(cell)
    if closed and rate:
        raise InputError(f"{quoted(cell)} must be 0 or blank, since no class lies beyond this one")
    if not closed and rate <= 0:
        raise InputError(f"{quoted(cell)} must be positive for the equilibrium to be unique and positive")
    return rate


def _assumed(layout: Layout) -> str:
    return "" if layout.header else f" (there is no header, so the columns were read as {', '.join(layout.columns)})"
