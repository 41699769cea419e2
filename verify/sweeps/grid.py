"""The values of N and mu that a sweep visits."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import islice
from typing import Any, TypeVar

from verify.errors import InputError
from verify.numerics.exact import exact, quoted, text

Value = TypeVar("Value", int, Fraction)

MAX_POINTS = 100_000
_MAX_BITS = 4_000  # of each number in a range: enough for the largest N
# Lists that their writer may have meant as one number, such as 1,500 or 0,5.
_LIKE_ONE_NUMBER = {
    "N": re.compile(r"(^|:)\s*\d{1,3},(\d{3}(?!\d)|\d+e)"),
    "mu": re.compile(r"^([^./]*:)?\s*\d+,\d[^./]*$"),
}
_ECHOED = 8  # values


def read_axis(value: Any, what: str, read: Callable[[Any], Value]) -> list[Value]:
    """Ascending values from one number, an iterable, or text such as `50,100`, `0.05:2:0.05` or `10:1e6:x10`."""
    entries: Iterable[Any]
    if isinstance(value, str):
        entries = (entry for part in value.split(",") for entry in (_range(part, what) if ":" in part else [part]))
    elif isinstance(value, Iterable) and not isinstance(value, bytes) and getattr(value, "shape", None) != ():
        entries = value
    else:
        entries = [value]
    with minding_commas(value, what):
        listed = list(islice(entries, MAX_POINTS + 1))
        if len(listed) > MAX_POINTS:
            raise _too_many(what)
        if not listed:
            raise InputError(f"a sweep needs at least one value of {what}")
        return sorted(set(map(read, listed)))


@contextmanager
def minding_commas(value: Any, what: str) -> Iterator[None]:
    """Add to an error that a comma in the value may have caused."""
    try:
        yield
    except InputError as error:
        if not _is_like_one_number(value, what):
            raise
        example = "a thousand as 1000" if what == "N" else "a half as 0.5"
        raise InputError(f"{error}; commas part the values of {what}, so write {example}") from None


def echo(value: Any, what: str, values: list[Value]) -> list[str]:
    """A sentence on how the value was read, if its commas could have meant something else."""
    if not _is_like_one_number(value, what):
        return []
    shown = [f"{what} = {text(entry)}" for entry in values[:_ECHOED]]
    *others, last = shown + [f"{len(values) - _ECHOED:,} more"] * (len(values) > _ECHOED)
    return [f"Commas part the values, so the grid has {', '.join(others)}{' and ' * bool(others)}{last}."]


def _is_like_one_number(value: Any, what: str) -> bool:
    return isinstance(value, str) and bool(_LIKE_ONE_NUMBER[what].search(value))


def _too_many(what: str) -> InputError:
    return InputError(f"{what} takes more values than the limit of {MAX_POINTS:,} points in a sweep")


def _range(source: str, what: str) -> Iterator[Fraction]:
    parts = [part.strip() for part in source.split(":")]
    if len(parts) == 2 and what == "N":
        parts.append("1")
    if len(parts) != 3:
        raise InputError(f"a range of {what} is written FIRST:LAST:STEP or FIRST:LAST:xFACTOR, not {quoted(source)}")
    multiplies = parts[2].startswith(("x", "*", "×"))
    value = exact(parts[0], f"the first {what} of a range")
    last = exact(parts[1], f"the last {what} of a range")
    step = exact(parts[2][1:] if multiplies else parts[2], f"the step of a range of {what}")
    if value > last:
        raise InputError(f"the range {quoted(source)} is empty: write FIRST:LAST:STEP with FIRST <= LAST")
    if (step <= 1 or value <= 0) if multiplies else step <= 0:
        needs = "a positive start and a factor above 1" if multiplies else "a positive step"
        raise InputError(f"the range {quoted(source)} never ends: it needs {needs}")
    if not multiplies and last - value >= step * MAX_POINTS:
        raise _too_many(what)
    while value <= last:
        if max(value.numerator.bit_length(), value.denominator.bit_length()) > _MAX_BITS:
            raise InputError(f"the numbers in the range {quoted(source)} are beyond the limit of 1,200 digits")
        yield value
        value = value * step if multiplies else value + step
