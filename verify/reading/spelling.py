"""Genotypes as they were before a spreadsheet took them for numbers: 0011 for 11, 11.0 or 1.1E+01."""

import re
from dataclasses import dataclass
from decimal import Decimal

from verify.errors import InputError
from verify.numerics.exact import quoted
from verify.reading.replicates import Place

MAX_SITES = 100_000
MAX_LETTERS = 200_000_000  # in all genotypes together
_KEPT_DIGITS = 15  # of a number in a spreadsheet
_FLOAT_DIGITS = 500  # no float is written as long

_WHOLE = re.compile(r"([0-9]+)(?:[.,]00?)?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:[,.' ][0-9]{3})+")
_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]{1,30}[eE]\+?|[eE]\+)[0-9]{1,3}")
_AS_TEXT = "format the column as text and enter the genotypes again, or add a column for each site"


@dataclass(frozen=True)
class Sites:
    """What columns of one digit each spell in every row."""

    words: list[str]
    names: list[str]
    numbered: bool  # as pos1, pos2, ... are. Other such columns may be counts


def respell(
    labels: list[str], sites: Sites | None, N: int | None, place: Place, notes: list[str], stored: bool = False
) -> list[str]:
    """Genotypes of one length, which is N if that is given. `stored` says that a workbook held some as numbers."""
    if not labels:
        raise InputError("there are no genotypes")
    if "" in labels:
        raise InputError(f"{place(labels.index(''))}: the genotype is blank")
    longest = max(map(len, labels))
    uneven, digits = longest != min(map(len, labels)), bool(re.fullmatch("[0-9]*", "".join(labels)))
    if digits or all(_WHOLE.fullmatch(x) or _ROUNDED.fullmatch(x) or _GROUPED.fullmatch(x) for x in labels):
        damaged = uneven or stored or not digits
        if damaged or not min(labels).startswith("0"):
            labels = _from_sites(labels, sites, damaged, place, notes) or (
                _padded(labels, N, stored, place, notes) if damaged else labels
            )
    _require_one_length(labels, place)
    if N not in (None, length := len(labels[0])):
        raise InputError(f"the genotypes have {length:,} letters, so N is {length:,}, not {quoted(N)}")
    _require_room(len(labels), length)
    return labels


def _from_sites(
    labels: list[str], sites: Sites | None, damaged: bool, place: Place, notes: list[str]
) -> list[str] | None:
    if sites is None:
        return None
    if sites.words == labels:
        return labels
    columns = f"the columns {quoted(sites.names[0])} to {quoted(sites.names[-1])}"
    for k, (label, word) in enumerate(zip(labels, sites.words, strict=True)):
        if len(word) != len(sites.names) or not _agrees(label, word):
            if damaged and sites.numbered:
                raise InputError(f"{place(k)}: the genotype is {quoted(label)}, but {columns} spell {quoted(word)}")
            return None
    k = next(k for k, label in enumerate(labels) if label != sites.words[k])
    notes.append(
        f"The genotypes were saved as numbers, and are restored from {columns}: "
        f"{quoted(labels[k])} is read as {quoted(sites.words[k])}."
    )
    return sites.words


def _agrees(label: str, word: str) -> bool:
    """Whether a spreadsheet could have made the label of the word."""
    number = word.lstrip("0")
    if label.lstrip("0") == number:
        return len(label) <= len(word)
    if not word.isascii() or not word.isdigit() or max(len(word), len(label)) > _FLOAT_DIGITS:
        return False
    slack = 10 ** (len(number) - _KEPT_DIGITS) if len(number) > _KEPT_DIGITS else 0
    if _ROUNDED.fullmatch(label):
        shown = Decimal(label.replace(",", "."))
        slack = max(slack, int(10 ** int(shown.as_tuple().exponent)))
        return abs(int(shown) - int(word)) <= slack
    whole = _WHOLE.fullmatch(label)
    return abs(int(whole[1] if whole else re.sub("[^0-9]", "", label)) - int(word)) <= slack


def _padded(labels: list[str], N: int | None, stored: bool, place: Place, notes: list[str]) -> list[str]:
    numbers: list[str] = []
    for k, label in enumerate(labels):
        if not (whole := _WHOLE.fullmatch(label)):
            raise InputError(f"{place(k)}: a spreadsheet has turned the genotype into {quoted(label)}; {_AS_TEXT}")
        numbers.append(whole[1])
    longest = max(map(len, numbers))
    kept = {len(number) for number in numbers if number[0] == "0" and number != "0"}
    if kept and (kept != {longest} or not stored):  # zeros were not dropped, so a short genotype is a mistake
        return numbers
    # Rounding makes all long numbers of one length even, so an odd one vouches for the others.
    ends = {(len(number), number[-1]) for number in numbers if len(number) > _KEPT_DIGITS and number[0] != "0"}
    if rounded := {size for size, _ in ends} - {size for size, last in ends if last in "13579"}:
        k = next(k for k, number in enumerate(numbers) if len(number) in rounded and number[0] != "0")
        raise InputError(
            f"{place(k)}: the genotype {quoted(labels[k])} may have lost its last digits, "
            f"since a spreadsheet keeps only {_KEPT_DIGITS} of a number; {_AS_TEXT}"
        )
    length = longest if kept or N is None else max(N, longest)
    _require_room(len(numbers), length)
    padded = [number.zfill(length) for number in numbers]
    if padded != labels:
        k = next(k for k, label in enumerate(labels) if label != padded[k])
        notes.append(
            f"The genotypes were saved as numbers, and their leading zeros are restored: "
            f"{quoted(labels[k])} is read as {quoted(padded[k])}."
            + " If all of them began with 0, give their length with -N."
            * (N is None and not kept)
        )
    return padded


def _require_one_length(labels: list[str], place: Place) -> None:
    if len(set(map(len, labels))) > 1:
        k = next(k for k, label in enumerate(labels) if len(label) != len(labels[0]))
        raise InputError(
            f"{place(k)}: the genotype {quoted(labels[k])} has another length than {quoted(labels[0])} in {place(0)}; "
            "each needs one letter for every site, such as - for a gap"
        )


def _require_room(count: int, length: int) -> None:
    if length > MAX_SITES or count * length > MAX_LETTERS:
        raise InputError(f"genotypes are limited to {MAX_SITES:,} sites, and to {MAX_LETTERS:,} letters in all")
