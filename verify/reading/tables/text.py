"""The rows of a text table: its encoding, its delimiter and its quoting."""

import codecs
import csv
import io
import re
from collections.abc import Generator, Iterator
from itertools import chain, islice

from verify.errors import InputError
from verify.numerics.exact import quoted
from verify.reading.tables.layout import HEAD_ROWS, Row
from verify.reading.tables.names import Names

SPACES = " "
UNDELIMITED = "\0"  # `decode` lets no NUL through, so each line is one cell

# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARATION = re.compile(r'"?sep=([^\w\n"])"?[,;\t]*\n', re.IGNORECASE)  # Excel's way to name the delimiter
_HEAD_CHARACTERS = 1_000_000


def detect(data: bytes) -> str | None:
    """The encoding, or None for a legacy code page."""
    return next((name for mark, name in _MARKS.items() if data.startswith(mark)), None) or _unmarked(data)


def decode(data: bytes, encoding: str | None) -> str:
    """The text, with every line ending in a line feed."""
    try:
        # No code page need be guessed. Numbers and column names are ASCII, on which code pages agree; another
        # letter can at worst stop a cell from being a number.
        text = data.decode("cp1252", errors="replace") if encoding is None else data.decode(encoding)
    except UnicodeError as error:
        raise InputError(f"the file is not {encoding} text ({error}); name its encoding with --encoding") from None
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {quoted(encoding)}; examples are utf-8, cp1252 and shift_jis") from None
    text = text.replace("\ufeff", "").rstrip("\0\x1a")  # DOS ends a file with Ctrl-Z
    if "\0" in text:
        raise InputError("the file is not text; save it as CSV or xlsx, or name its encoding with --encoding")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked(data: bytes) -> str | None:
    sample = data[:4096].rstrip(b"\0")
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def text_rows(text: str, names: Names) -> tuple[Generator[Row, None, None], str]:
    """The rows, numbered by the line on which each starts, and the delimiter."""
    if declared := _DECLARATION.match(text):
        text, delimiter = "\n" + text[declared.end() :], declared[1]
    else:
        delimiter = _delimiter(text[:_HEAD_CHARACTERS], names)
    return _split(text, delimiter, names), delimiter


def _delimiter(head: str, names: Names) -> str:
    """The delimiter that makes a header of some line, or else the one that the lines of numbers share."""
    lines = list(islice(filter(str.strip, head.split("\n")), HEAD_ROWS))
    for delimiter in "\t;,|":
        if any(len(names.columns(line.split(delimiter))) > 1 for line in lines):
            return delimiter
    numeric = [line for line in lines if re.match(r"\W*\d", line) and not line.startswith("#")]

    def most_have(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line.strip())) for line in numeric) > len(numeric)

    for delimiter in "\t;|":
        if most_have(re.escape(delimiter)):
            return delimiter
    if most_have(r'^[^,]*[\d"] +(?!±|\+/?- )[^\s,]'):
        return SPACES
    if not numeric and not names.released:  # genotypes in letters, perhaps under a name that is not known
        for delimiter in "\t;|," + SPACES:
            if 2 * sum(delimiter in line.strip() for line in lines) > len(lines):
                return delimiter
    # Under the lone heading "fitness", a comma can only be a decimal comma.
    return UNDELIMITED if any("fitness" in names.columns([line]) and "," not in line for line in lines) else ","


def _spaced(line: str, names: Names) -> str:
    line = line.strip().replace("\t", " ")
    if not line.startswith("#"):
        return line
    words = line.lstrip("# ")
    # NumPy's savetxt writes the header as a comment. Any other comment is kept as one cell.
    return words if len(names.columns(words.split())) > 1 else '"# {}"'.format(words.replace('"', ""))


def _pieces(text: str) -> Iterator[str]:
    """Whole lines, a megabyte at a time, since a StringIO takes four bytes for each character."""
    start = 0
    while start < len(text):
        stop = text.find("\n", start + 2**20) + 1 or len(text)
        yield text[start:stop]
        start = stop


def _split(text: str, delimiter: str, names: Names) -> Generator[Row, None, None]:
    lines: Iterator[str] = chain.from_iterable(map(io.StringIO, _pieces(text)))
    if delimiter == SPACES:
        lines = (_spaced(line, names) for line in lines)
    # Strict, or a stray quotation mark would swallow the rows after it.
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        cause = "a cell is too long" if "limit" in str(error) else "a quotation mark is misplaced or never closed"
        raise InputError(f"row {line}: {cause}") from None
