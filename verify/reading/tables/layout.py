"""Finding a table among a file's first rows: where its values start, and which column is which."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from verify.errors import InputError
from verify.numerics.exact import quoted

Row = tuple[int, list[str]]  # the number that an editor shows, and the cells

HEAD_ROWS = 200  # rows that are not blank, among which the header must be
ADD_HEADER = "put a header such as class,fitness above the values"


def _spellings(words: list[str], symbols: list[str], alone: list[str]) -> list[str]:
    return [*words, *(word + symbol for word in words for symbol in symbols), *alone]


# Without spaces or punctuation, so "Fitness (r_i)" is "fitnessri".
_NAMES = {
    "class": _spellings(["class", "classes", "hammingclass", "hammingdistance"], ["i", "k"], ["i", "k"]),
    "fitness": _spellings(["fitness", "scaledfitness"], ["ri", "r"], ["ri", "r"]),
    "forward": _spellings(["forward", "forwardrate"], ["fi", "f"], ["fi"]),
    "backward": _spellings(["backward", "backwardrate"], ["bi", "b"], ["bi"]),
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names}
_IGNORED = re.compile(r"(?!^[-−])[^\w%/*^+√±]|_")  # what is left would make another quantity of it, as in -fitness
_UNNAMED = {1: ["fitness"], 2: ["class", "fitness"], 4: ["class", "fitness", "forward", "backward"]}
_NUMERIC = re.compile(r"[^\w#]*\d[\d\WeE]*")


@dataclass(frozen=True)
class Layout:
    columns: dict[str, int]  # the position of class, fitness, forward and backward, where present
    first: int  # the index, among the rows given, of the first after the header
    header: list[str] | None


def named_columns(cells: Sequence[str]) -> dict[str, list[int]]:
    """For each role that these cells name, the positions that name it."""
    names = [_IGNORED.sub("", unicodedata.normalize("NFKC", cell[:200]).casefold().strip()) for cell in cells]
    found: dict[str, list[int]] = {}
    for position, name in enumerate(names):
        if name in _ROLES:
            found.setdefault(_ROLES[name], []).append(position)
    # Beside a column that is called class in words, i or k is a row number or a parameter.
    if worded := [position for position in found.get("class", []) if len(names[position]) > 1]:
        found["class"] = worded
    return found


def header_index(head: Sequence[Row]) -> int | None:
    """Which row names the fitness column. A title may do so too, but it names fewer of the others."""
    counts = {k: len(named) for k, (_, cells) in enumerate(head) if "fitness" in (named := named_columns(cells))}
    return max(counts, key=lambda k: (counts[k], k), default=None)


def find_layout(head: Sequence[Row]) -> Layout:
    """The layout of a table, from its first rows that are not blank."""
    if not head:
        raise InputError("the table is empty")
    index = header_index(head)
    return _without_header(head) if index is None else _with_header(head, index)


def _with_header(head: Sequence[Row], index: int) -> Layout:
    number, header = head[index]
    named = named_columns(header)
    for role, positions in named.items():
        if len(positions) > 1:
            one, other = (f"{k + 1} ({quoted(header[k])})" for k in positions[:2])
            raise InputError(
                f"row {number}: columns {one} and {other} may both be the {role} column; rename the one not to be read"
            )
    columns = {role: positions[0] for role, positions in named.items()}
    if ("forward" in columns) != ("backward" in columns):
        raise InputError(f"row {number}: the columns forward and backward must both be there, or neither")
    # Taking rows in their order is safe only if no column could be the classes under another name.
    if "class" not in columns and _occupied(head[index:]) - set(columns.values()):
        advice = "; the classes must run down a column, not along a row" * _is_numeric(header, columns["fitness"] + 1)
        raise InputError(f"row {number}: no column is named class; the header has {_listing(header)}{advice}")
    for above, cells in head[:index]:
        if all(_is_numeric(cells, columns[role]) for role in ("class", "fitness") if role in columns):
            raise InputError(f"row {above} has values, but it stands above the header in row {number}")
    return Layout(columns, index + 1, header)


def _without_header(head: Sequence[Row]) -> Layout:
    starts = (k for k, (_, cells) in enumerate(head) if _is_numeric(cells, min(_occupied([head[k]]))))
    first = next(starts, None)
    if first is None:
        number, cells = head[0]
        raise InputError(
            f"no column is named fitness and no row starts with a number; row {number} has {_listing(cells)}"
        )
    values = [row for row in head[first:] if not is_comment(row[1])]
    positions = sorted(_occupied(values))
    for number, cells in reversed(head[:first]):
        # A title is narrower than the table. This may be a header, whose names say that the columns are something else.
        if len(_occupied([(number, cells)])) >= min(len(positions), 2) and not cells[0].startswith("# "):
            raise InputError(f"row {number}: no column is named fitness; the row has {_listing(cells)}")
    if len(positions) not in _UNNAMED:
        raise InputError(f"row {head[first][0]}: {len(positions)} columns without names are ambiguous; {ADD_HEADER}")
    return Layout(dict(zip(_UNNAMED[len(positions)], positions, strict=True)), first, None)


def is_comment(cells: Sequence[str]) -> bool:
    """Whether a row starts with #, other than as a spreadsheet's #N/A, #¡REF! or ##### does in any language."""
    return cells[0].startswith("#") and not re.fullmatch(r"#[^\s\da-z][^\sa-z]*", cells[0].rstrip())


def _is_numeric(cells: Sequence[str], position: int) -> bool:
    return position < len(cells) and bool(_NUMERIC.fullmatch(cells[position]))


def _occupied(rows: Sequence[Row]) -> set[int]:
    return {position for _, cells in rows for position, cell in enumerate(cells) if cell.strip()}


def _listing(cells: Sequence[str]) -> str:
    shown = [quoted(cell.strip()) for cell in cells if cell.strip()]
    return ", ".join(shown[:8]) + ", ..." * (len(shown) > 8)
