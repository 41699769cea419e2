"""The cells of the columns that are read, from the rows that hold values."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from operator import itemgetter

from verify.checker import budget
from verify.errors import InputError
from verify.reading.tables.layout import ADD_HEADER, Layout, Row, is_comment
from verify.reading.tables.text import SPACES

_FENCE = "```"  # ends a table that was copied from Markdown


@dataclass(frozen=True)
class Cells:
    layout: Layout
    delimiter: str | None  # None in a workbook
    rows: list[int]  # the numbers that an editor shows
    columns: dict[str, list[str]]
    words: list[str]  # what the columns for sites spell in each row

    def place(self, k: int) -> str:
        return f"row {self.rows[k]}"


def collect(rows: Iterable[Row], layout: Layout, delimiter: str | None) -> Cells:
    found = Cells(layout, delimiter, [], {role: [] for role in layout.columns}, [])
    used = [(position, found.columns[role]) for role, position in layout.columns.items()]
    width = max(*layout.columns.values(), *layout.sites, 0) + 1
    sites = itemgetter(*layout.sites) if layout.sites else None
    # A row with this many cells, a value and no # needs no closer look.
    if layout.header:
        regular = len(layout.header) * all(name.strip() for name in layout.header[1:])
    else:
        regular = width * (width == len(used))
    value = layout.columns["fitness" if "fitness" in layout.columns else "forward"]
    for number, cells in rows:
        if len(cells) != regular or not cells[value].strip() or cells[0].startswith("#"):
            if _is_remark(cells, layout):
                continue
            _require_aligned(number, cells, layout, delimiter)
            cells = cells + [""] * (width - len(cells))
        found.rows.append(number)
        if len(found.rows) > budget.LISTED:
            raise InputError(f"a table is limited to {budget.LISTED:,} rows")
        for position, column in used:
            column.append(cells[position])
        if sites:
            found.words.append("".join(sites(cells)).replace(" ", ""))
    return found


def _is_remark(cells: list[str], layout: Layout) -> bool:
    """A comment, or a note beside or below the table: text in a row that has neither a class nor values."""
    used = {role: cells[k].strip() if k < len(cells) else "" for role, k in layout.columns.items()}
    if (genotype := used.pop("genotype", None)) is not None:
        prose = not genotype or " " in genotype or genotype.endswith(":") or genotype == _FENCE
        commented = is_comment(cells) and (prose or layout.columns["genotype"] == 0 or not any(used.values()))
        return commented or (prose and not any(used.values()))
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
