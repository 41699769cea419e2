"""Exact numbers from cells, as people and spreadsheets of any locale spell them. Nothing ambiguous is guessed."""

import re
from collections.abc import Iterable
from fractions import Fraction

from verify.checker.landscapes import LETHAL
from verify.errors import InputError
from verify.numerics.exact import exact, is_number, quoted, text
from verify.reading.values import PLUS_MINUS, Value, is_blank, is_lethal, plus_minus, shortest

MAX_TOTAL_DIGITS = 200_000_000  # a short cell such as 1e9999 is a long number

_TYPOGRAPHY = str.maketrans(
    {
        **dict.fromkeys("−–‐‑‒﹣", "-"),
        **dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " "),
        **dict.fromkeys("\u200b\u200e\u200f\u2060", ""),
        **{chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)},  # full-width forms
        "⁄": "/",
        "’": "'",
    }
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_PLAIN = re.compile(r"-?[0-9]{1,40}(?:([.,])[0-9]{1,80})?")
_FORCED_TEXT = re.compile(r"""="(.*)"|'([^']*)'?""")
_FORCED_LABEL = re.compile(r"""="(.+)"|'([\w*+-]+)'?""")
_TIMES_TEN = re.compile(r" ?[×x*·] ?10(?:\^([+-]?[0-9]+)|([⁺⁻]?[⁰¹²³⁴-⁹]+))$")
# 1,234 and 1.234: a decimal in one locale, and a thousand times as much in another.
_EITHER = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}([.,])[0-9]{3}(?![0-9.,eE])")
_GROUPED = re.compile(r"([+-]?[1-9][0-9]{0,2}([ ',.])[0-9]{3}(?:\2[0-9]{3})*)((?!\2)[.,][0-9]+)?")
_DATE = re.compile(r"\d+[-./]\d+[-./]\d+.*|\d+(-|\. ?)[^\W\d]{3,4}\.?|[^\W\d]{3,4}-\d+")


class Stored(str):
    """A cell that a workbook holds as a number, so that no locale's spelling is involved."""


class Numbers:
    """Reads the values of one table. Its unambiguous cells settle what a mark means in the others."""

    def __init__(self, cells: Iterable[str], delimiter: str | None) -> None:
        self._digits = 0
        marks: set[str] = set()
        for cell in cells:
            news = ("," in cell and "," not in marks) or ("." in cell and "." not in marks)
            if (news or not cell.replace("±", "").isascii()) and type(cell) is not Stored and not is_blank(cell):
                for part in PLUS_MINUS.split(cell, 1):
                    marks.update(mark for mark in ".," if mark in _EITHER.sub("", _ungrouped(_tidy(part))))
        if not marks and delimiter not in (";", None):
            marks = {"."}  # semicolons, and text in a workbook, hint at a locale that groups thousands with points
        self._decimal_mark = marks.pop() if len(marks) == 1 else None

    def fitness(self, cell: str, error: str | None = None) -> Value | None:
        """None where nothing was measured. `error` is the row's cell in a column of errors."""
        if not _PLAIN.fullmatch(cell):
            tidy = _tidy(cell)
            if is_lethal(tidy) or is_blank(tidy):
                return LETHAL if is_lethal(tidy) else None
            if len(parts := PLUS_MINUS.split(cell, 1)) > 1:
                if error is not None:
                    raise InputError(f"{quoted(cell)} has its own error, so leave out --error-column")
                cell, error = map(str.strip, parts)
        middle = self.read(cell)
        if error is None:
            return middle
        if is_blank(error):
            raise InputError(f"{quoted(cell)} has no error; write 0 if it is exact")
        if ("%" in error and "%" not in cell) or (_TIMES_TEN.search(error) and not _TIMES_TEN.search(cell)):
            raise InputError(f"{quoted(f'{cell}±{error}')} is ambiguous; write the value and its error in one unit")
        try:
            return plus_minus(middle, self.read(error))
        except InputError as reason:
            raise InputError(f"has a faulty error: {reason}") from None

    def read(self, cell: str) -> str:
        """An exact number, as a certificate spells it."""
        plain = _PLAIN.fullmatch(cell)
        if plain and (plain[1] in (None, self._decimal_mark) or type(cell) is Stored):
            return shortest(str(cell).replace(",", "."), "the value")
        numeral = _ungrouped(_tidy(cell))
        value = _value(numeral, cell)
        for either in () if type(cell) is Stored else _EITHER.finditer(numeral):
            if either[1] != self._decimal_mark and numeral == _tidy(cell):
                thousands = either[0].replace(either[1], "")
                raise InputError(
                    f"{quoted(cell)} is ambiguous, since {either[1]!r} may mark decimals or thousands; "
                    f"write {either[0]}0 or {thousands}"
                )
        self._digits += (value.numerator.bit_length() + value.denominator.bit_length()) * 3 // 10
        if self._digits > MAX_TOTAL_DIGITS:
            raise InputError(f"takes the table beyond the limit of {MAX_TOTAL_DIGITS:,} digits in all")
        return text(value)


def read_label(cell: str) -> str:
    """A genotype, without what a spreadsheet needs to keep it as text."""
    if cell.isascii() and cell.isalnum():
        return str(cell)
    label = cell.translate(_TYPOGRAPHY).strip()
    if label.startswith("#"):
        raise InputError(f"{quoted(label)} looks like a spreadsheet's error value; format the column as text")
    forced = _FORCED_LABEL.fullmatch(label)
    return forced[1] or forced[2] if forced else label


def read_class(cell: str, grouped: bool) -> int:
    """A class. `grouped` says that 1,000 and 1.000 mean a thousand."""
    if cell.isascii() and cell.isdigit() and len(cell) < 20:
        return int(cell)
    numeral = _ungrouped(_tidy(cell))
    if grouped and _EITHER.fullmatch(numeral):
        numeral = re.sub("[.,]", "", numeral)
    whole = "one of the whole numbers 0, 1, ..., N"
    value = _value(numeral, cell, f"it must be {whole}")
    if value.denominator != 1 or not 0 <= value < 10**20 or "%" in numeral:
        raise InputError(f"{quoted(cell)} is not {whole}")
    return value.numerator


def _tidy(cell: str) -> str:
    numeral = (cell if cell.isascii() else cell.translate(_TYPOGRAPHY)).strip()
    if forced := _FORCED_TEXT.fullmatch(numeral):  # how people stop a spreadsheet from turning 1/2 into a date
        numeral = (forced[1] or forced[2] or "").strip()
    if power := _TIMES_TEN.search(numeral):
        numeral = f"{numeral[: power.start()]}e{power[1] or power[2].translate(_SUPERSCRIPTS)}"
    return numeral


def _ungrouped(numeral: str) -> str:
    """Without the separators of thousands, where they can be nothing else: 1,234.5 and 1 234 but not 1,234."""
    match = _GROUPED.fullmatch(numeral)
    if not match or _EITHER.fullmatch(numeral.lstrip("+-")):
        return numeral
    return match[1].replace(match[2], "") + (match[3] or "")


def _value(numeral: str, cell: str, advice: str = "write it like 0.25, 1/4 or 2.5e-1") -> Fraction:
    number = numeral.replace(",", ".").removesuffix("%")
    if is_number(number):
        value = exact(number, quoted(str(cell)))
        return value / 100 if numeral.endswith("%") else value
    if not numeral:
        raise InputError("is blank")
    if numeral.startswith("="):
        advice = "it is a formula without a stored result; open the file in a spreadsheet, recalculate and save it"
    elif _DATE.fullmatch(numeral):
        advice = "it looks like a date, which a spreadsheet makes of a fraction such as 1/2; format the column as text"
    elif numeral.startswith("#"):
        advice = "it looks like a spreadsheet's error value; mend the cell there"
    elif PLUS_MINUS.search(numeral):
        advice = "only a fitness can have an error, and only one"
    elif not numeral.isascii():
        advice = "if it looks different in your editor, name the file's encoding with --encoding"
    raise InputError(f"{quoted(cell)} is not a number: {advice}")
