"""The rows of the sheet that holds the table in an xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import islice
from typing import Any

from verify.errors import InputError
from verify.numerics.exact import quoted
from verify.reading.tables.layout import HEAD_ROWS, Row, header_index
from verify.reading.tables.names import Names
from verify.reading.tables.numbers import Stored

MAX_UNPACKED_BYTES = 500_000_000
MAX_COMPRESSION = 100  # real sheets shrink about tenfold
MAX_CELLS = 50_000_000
_SHEET_ROWS = 2**20  # the format's own limit
_SMALL_BYTES = 10_000_000


@contextmanager
def _reading() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions that it drops
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its zip, XML and type layers raise
        raise InputError(f"this is not a readable xlsx workbook: {quoted(str(error))}") from None


class Workbook:
    @_reading()
    def __init__(self, data: bytes) -> None:
        self._data = data
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # The declared sizes can be trusted: zipfile never unpacks more than they say.
            unpacked = sum(part.file_size for part in archive.infolist())
            if unpacked > min(MAX_UNPACKED_BYTES, max(_SMALL_BYTES, MAX_COMPRESSION * len(data))):
                raise InputError(
                    f"the workbook unpacks to {unpacked:,} bytes, over the limit of {MAX_UNPACKED_BYTES:,} "
                    f"or of {MAX_COMPRESSION} times its size; save the table as CSV"
                )
            if "xl/workbook.xml" not in archive.namelist():
                raise InputError("this archive is not an xlsx workbook; save the table as xlsx or CSV")
            # Libraries that write formulas store 0 as each result, and set this flag for the spreadsheet to mend it.
            self._calculated = not re.search(rb"fullCalcOnLoad=.(1|true)", archive.read("xl/workbook.xml"))
        self._formulas = self._open(results=False)

    def _open(self, results: bool) -> Any:
        import openpyxl

        return openpyxl.load_workbook(io.BytesIO(self._data), read_only=True, data_only=results, keep_links=False)

    @cached_property
    def _results(self) -> Any:
        return self._open(results=True)

    @_reading()
    def choose(self, wanted: str | None, in_turn: list[Names]) -> str:
        """The sheet asked for, or else the only visible one with a fitness column, or with anything."""
        sheets = self._formulas.worksheets
        if wanted is not None:
            for sheet in sheets:
                if sheet.title.strip().casefold() == str(wanted).strip().casefold():
                    return str(sheet.title)
            raise InputError(f"there is no sheet {quoted(wanted)}, only {_listing([s.title for s in sheets])}")
        heads = {
            sheet.title: list(islice((row for row in self._rows(sheet.title) if any(row[1])), HEAD_ROWS))
            for sheet in sheets
            if sheet.sheet_state == "visible"
        }
        filled = [name for name, head in heads.items() if head]
        headed = ([name for name in filled if header_index(heads[name], names) is not None] for names in in_turn)
        candidates = next(filter(None, headed), filled)
        if not candidates:
            raise InputError("the workbook's visible sheets are empty")
        if len(candidates) > 1:
            raise InputError(f"the table could be on any of the sheets {_listing(candidates)}; choose with --sheet")
        return str(candidates[0])

    def rows(self, name: str) -> Generator[Row, None, None]:
        with _reading():
            yield from self._rows(name)

    def _rows(self, name: str) -> Iterator[Row]:
        results = None  # a second pass over the sheet, which starts at its first formula
        cells = 0
        for number, row in _numbered(self._formulas[name]):
            cells += len(row)
            if number > _SHEET_ROWS or cells > MAX_CELLS:
                raise InputError(f"the sheet is beyond the limit of {_SHEET_ROWS:,} rows or {MAX_CELLS:,} cells")
            if self._calculated and any(cell.data_type == "f" for cell in row):
                results = results or _numbered(self._results[name])
                stored = next(stored for at, stored in results if at == number)
                # A formula's result may be empty text, which is not the same as having no result.
                row = [
                    new if new.value is not None or new.data_type != "n" else old
                    for old, new in zip(row, stored, strict=True)
                ]
            yield number, [_text(cell) for cell in row]


def _numbered(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # some programs declare too few rows, and openpyxl would stop there
    return enumerate(sheet.iter_rows(), 1)


def _text(cell: Any) -> str:
    value = cell.value
    if type(value) in (int, float):
        return Stored(repr(value))
    if cell.data_type == "f" and not isinstance(value, str):
        return "={array formula}"
    return "" if value is None else str(value)


def _listing(names: list[str]) -> str:
    return ", ".join(map(quoted, names[:10]))
