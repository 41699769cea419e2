"""The numbers of a request, each held to its range."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import islice
from typing import Any

from verify.checker import budget
from verify.errors import InputError
from verify.model.request import Request
from verify.numerics.exact import Number, exact, quoted, whole

Numbers = Number | Iterable[Number]  # as text, several are joined by commas

MAX_DIGITS = 50_000  # significant digits that can be asked for
MAX_CLASSES = budget.WINDOW


def sequence_length(value: Number, what: str = "N") -> int:
    return whole(value, what, 1, budget.SEQUENCE_LENGTH)


def significant_digits(value: Number) -> int:
    return whole(value, "digits", 1, MAX_DIGITS)


def mutation_rate(value: Number, what: str = "mu") -> Fraction:
    rate = exact(value, what)
    if rate == 0:
        raise InputError(
            f"{what} must be positive: at {what} = 0 some classes cannot reach others, "
            "so the model no longer has a unique positive equilibrium"
        )
    if rate < 0:
        raise InputError(f"{what} must be positive, not {quoted(rate)}")
    return rate


def read_request(
    N: int, digits: Number, classes: Numbers | None, summaries: bool, gap: bool, ancestors: bool, genotypes: Any
) -> Request:
    chosen = (
        classes if classes is None or (isinstance(classes, str) and classes == "bulk") else class_list(classes, 0, N)
    )
    return Request(significant_digits(digits), chosen, bool(summaries), bool(gap), bool(ancestors), genotypes)


def class_list(value: Numbers, least: int, most: int) -> list[int]:
    """Ascending classes from text such as `0:10,15` (ends included), `none`, one class, or an iterable of classes."""
    chosen: set[int] = set()
    too_many = InputError(f"at most {MAX_CLASSES:,} classes can be asked for")
    if isinstance(value, str):
        for part in [] if value.strip().lower() in ("", "none") else value.split(","):
            ends = [whole(end, "a class", least, most) for end in part.split(":")]
            if len(ends) > 2 or ends[0] > ends[-1]:
                raise InputError(f"a range of classes is written FIRST:LAST with FIRST <= LAST, not {quoted(part)}")
            if len(chosen) + ends[-1] - ends[0] >= MAX_CLASSES:
                raise too_many
            chosen.update(range(ends[0], ends[-1] + 1))
    else:
        entries = list(islice(value, MAX_CLASSES + 1)) if isinstance(value, Iterable) else [value]
        if len(entries) > MAX_CLASSES:
            raise too_many
        chosen.update(whole(entry, "a class", least, most) for entry in entries)
    return sorted(chosen)
