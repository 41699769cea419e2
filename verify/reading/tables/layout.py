"""Finding a table among a file's first rows: where its values start, and which column is which."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from verify.errors import InputError
from verify.numerics.exact import quoted
from verify.reading.tables.names import Names, plain

Row = tuple[int, list[str]]  # the number that an editor shows, and the cells

HEAD_ROWS = 200  # rows that are not blank, among which the header must be
ADD_HEADER = "put a header such as class,fitness above the values"

_UNNAMED = {1: ["fitness"], 2: ["class", "fitness"], 4: ["class", "fitness", "forward", "backward"]}
_INDEX = ("", "unnamed0", "index")  # pandas' names for the labels of its rows
_NUMERIC = re.compile(r"[^\w#]*\d[\d\WeE]*")
_WHOLE = re.compile(r"\d+([.,]0*)?")


@dataclass(frozen=True)
class Layout:
    columns: dict[str, int]  # the position of class or genotype, fitness, error, forward and backward, where present
    first: int  # the index, among the rows given, of the first after the header
    header: list[str] | None
    sites: tuple[int, ...] = ()  # columns that may spell a genotype digit by digit


def header_index(head: Sequence[Row], names: Names) -> int | None:
    """Which row names the values. A title may do so too, but it names fewer of the other columns."""
    merits = {}
    for k, (_, cells) in enumerate(head):
        named = names.columns(cells)
        if names.released:
            fits = "fitness" in named
        else:  # the letters of a genotype's sites, such as K and W, are no names
            fits = ("fitness" in named or named.keys() >= {"forward", "backward"}) and (
                any(len(cells[at[0]]) > 2 for at in named.values()) or not any(map(_NUMERIC.fullmatch, cells))
            )
        if fits:
            merits[k] = ("genotype" in named, len(named), k)
    return max(merits, key=merits.__getitem__, default=None)


def find_layout(head: Sequence[Row], names: Names) -> Layout:
    """The layout of a table, from its first rows that are not blank."""
    if not head:
        raise InputError("the table is empty")
    index = header_index(head, names)
    if index is None:
        number, cells = max(head, key=lambda row: (len(names.columns(row[1])), len(_occupied([row]))))
        _require_chosen(number, cells, names)
        return _without_header(head)
    return _with_header(head, index, names)


def _require_chosen(number: int, header: list[str], names: Names) -> None:
    named = names.columns(header)
    for role, name in names.chosen.items():
        if role not in named:
            raise InputError(f"row {number}: --{role}-column names {quoted(name)}, but the row has {listing(header)}")
    if names.chosen and "fitness" not in named and not ("forward" in named and "error" not in named):
        raise _no_fitness(number, header)


def _no_fitness(number: int, header: list[str]) -> InputError:
    return InputError(
        f"row {number}: no column is named fitness; the row has {listing(header)}. "
        "Name the column of fitness values with --fitness-column NAME"
    )


def _with_header(head: Sequence[Row], index: int, names: Names) -> Layout:
    number, header = head[index]
    _require_chosen(number, header, names)
    named = names.columns(header)
    for role, positions in named.items():
        if len(positions) > 1:
            one, other = (f"{k + 1} ({quoted(header[k])})" for k in positions[:2])
            choose = f", or choose with --{role}-column" * (role in ("class", "fitness") and role not in names.chosen)
            raise InputError(
                f"row {number}: columns {one} and {other} may both be the {role} column; "
                f"rename the one not to be read{choose}"
            )
    columns = {role: positions[0] for role, positions in named.items()}
    if len(set(columns.values())) < len(columns):
        raise InputError(f"row {number}: two options name the same column")
    below = [row for row in head[index + 1 :] if not is_comment(row[1])]
    if "genotype" in columns:
        return _by_genotype(head, index, columns, below)
    if ("forward" in columns) != ("backward" in columns):
        raise InputError(f"row {number}: the columns forward and backward must both be there, or neither")
    others = _occupied(head[index:]) - set(columns.values())
    if not names.released and others and plain(_cell(header, first := min(_occupied(head[index:])))) in _INDEX:
        others.discard(first)
        # The labels of the rows are the classes, unless another column could be.
        if "class" not in columns and first not in columns.values() and not _holding(_WHOLE, others, below, all):
            columns["class"] = first
        elif "class" not in columns:
            others.add(first)
    # Taking rows in their order is safe only if no column could be the classes under another name.
    if "class" not in columns and others - set(columns.values()):
        advice = "name the column of classes with --class-column NAME, or head a column of genotypes with genotype"
        if _is_numeric(header, max(columns.values()) + 1):
            advice = "the classes must run down a column, not along a row"
        raise InputError(f"row {number}: no column is named class; the header has {listing(header)}; {advice}")
    if "fitness" not in columns and _holding(_NUMERIC, others, below, any):
        raise _no_fitness(number, header)
    values = [columns[role] for role in ("class", "fitness" if "fitness" in columns else "forward") if role in columns]
    for above, cells in head[:index]:
        if all(_is_numeric(cells, position) for position in values):
            raise InputError(f"row {above} has values, but it stands above the header in row {number}")
    labels = [_cell(cells, values[0]) for _, cells in below if _is_numeric(cells, values[-1])]
    if labels and not any(re.match(r"[\W_]*\d|[=#]", label) for label in labels):
        raise InputError(
            f"row {number}: the column {quoted(_cell(header, values[0]))} holds {quoted(labels[0])}, and no classes; "
            "name their column with --class-column NAME, or head a column of genotypes with genotype"
        )
    return Layout(columns, index + 1, header)


def _by_genotype(head: Sequence[Row], index: int, columns: dict[str, int], below: list[Row]) -> Layout:
    number, header = head[index]
    if "fitness" not in columns:
        raise _no_fitness(number, header)
    if "forward" in columns and "backward" in columns:
        raise InputError(f"row {number}: genotypes mutate site by site, so they take no forward and backward rates")
    columns = {role: k for role, k in columns.items() if role not in ("forward", "backward")}
    measured = [row for row in below if _is_numeric(row[1], columns["fitness"])]
    lengths = {len(_cell(cells, columns["genotype"])) for _, cells in measured}
    for above, cells in head[:index]:
        label = _cell(cells, columns["genotype"])
        if _is_numeric(cells, columns["fitness"]) and (len(label) in lengths or label.isdigit()):
            raise InputError(f"row {above} has values, but it stands above the header in row {number}")
    others = [k for k, name in enumerate(header) if plain(name) not in _INDEX and k not in columns.values()]
    sites = _holding(re.compile("[0-9]"), others, measured, all) if measured else []
    stems = Counter(filter(None, (stem(header[k]) for k in sites))).most_common(1)
    if stems and stems[0][1] > 1:
        sites = [k for k in sites if stem(header[k]) == stems[0][0]]
    return Layout(columns, index + 1, header, tuple(sites) if len(sites) > 1 else ())


def stem(name: str) -> str | None:
    """What pos1, pos2, ... share."""
    numbered = re.fullmatch(r"(\D*)\d+", plain(name))
    return numbered and numbered[1] + "#"


def _without_header(head: Sequence[Row]) -> Layout:
    starts = (k for k, (_, cells) in enumerate(head) if _is_numeric(cells, min(_occupied([head[k]]))))
    first = next(starts, None)
    if first is None:
        raise _no_fitness(*max(head, key=lambda row: len(_occupied([row]))))
    values = [row for row in head[first:] if not is_comment(row[1])]
    positions = sorted(_occupied(values))
    for number, cells in reversed(head[:first]):
        # A title is narrower than the table. This may be a header, whose names say that the columns are something else.
        if len(_occupied([(number, cells)])) >= min(len(positions), 2) and not cells[0].startswith("# "):
            raise _no_fitness(number, cells)
    if len(positions) not in _UNNAMED:
        raise InputError(f"row {head[first][0]}: {len(positions)} columns without names are ambiguous; {ADD_HEADER}")
    return Layout(dict(zip(_UNNAMED[len(positions)], positions, strict=True)), first, None)


def is_comment(cells: Sequence[str]) -> bool:
    """Whether a row starts with #, other than as a spreadsheet's #N/A, #¡REF! or ##### does in any language."""
    return cells[0].startswith("#") and not re.fullmatch(r"#[^\s\da-z][^\sa-z]*", cells[0].rstrip())


def _cell(cells: Sequence[str], position: int) -> str:
    return cells[position].strip() if position < len(cells) else ""


def _is_numeric(cells: Sequence[str], position: int) -> bool:
    return position < len(cells) and bool(_NUMERIC.fullmatch(cells[position]))


def _holding(
    pattern: re.Pattern[str], positions: Iterable[int], rows: list[Row], amount: Callable[[Iterable[object]], bool]
) -> list[int]:
    """The columns in which `any` or `all` of the cells that are not blank match."""
    columns = {k: [cell for _, cells in rows if (cell := _cell(cells, k))] for k in positions}
    return [k for k, cells in columns.items() if cells and amount(map(pattern.fullmatch, cells))]


def _occupied(rows: Sequence[Row]) -> set[int]:
    return {position for _, cells in rows for position, cell in enumerate(cells) if cell.strip()}


def listing(cells: Iterable[str]) -> str:
    shown = [quoted(cell.strip()) for cell in cells if cell.strip()]
    return ", ".join(shown if len(shown) <= 12 else [*shown[:6], "...", *shown[-5:]])
