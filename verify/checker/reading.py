"""Strict reading of a certificate's JSON: nothing is guessed, ignored or rounded."""

import json
import re
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import Any, NoReturn

from . import budget

# No exponent beyond `decimal`'s range fits, and no zero denominator.
NUMBER = re.compile(r"-?[0-9]+(?:(?:\.[0-9]+)?(?:[eE][+-]?[0-9]{1,15})?|/0*[1-9][0-9]*)")

Exact = Decimal | Fraction


class Rejected(Exception):
    """A certificate is malformed, or its witness does not prove its claim."""


def require(condition: bool, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def require_stack(frames: int = 2 * budget.FORMULA_DEPTH) -> None:
    """Raise RecursionError if the caller has left little stack. A file's nesting is then not to blame for one."""
    if frames:
        require_stack(frames - 1)


def brief(value: object) -> str:
    """Text from the file, made short and harmless for a one-line message."""
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    shown = ascii(value)
    return shown if len(shown) <= 50 else shown[:47] + "..."


def parse(data: bytes | str) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise Rejected(f"the key {brief(key)} appears twice")
            found[key] = value
        return found

    def inexact(text: str) -> NoReturn:
        raise Rejected(f"the number {brief(text)} must be written as a string")

    require(len(data) <= budget.FILE_BYTES, f"the file is larger than the limit of {budget.FILE_BYTES:,} bytes")
    require(bool(data.strip()), "the file is empty")
    try:
        return json.loads(data, object_pairs_hook=unique, parse_float=inexact, parse_constant=inexact)
    except RecursionError:
        require_stack()
        raise Rejected("the JSON is nested too deeply") from None
    except ValueError as error:
        raise Rejected(f"the file is not complete, valid JSON: {error}") from None


def fields(value: Any, what: str, required: Collection[str], optional: Collection[str] = ()) -> dict[str, Any]:
    """An object with these fields and no others: an unknown field would be an unchecked statement."""
    if not isinstance(value, dict):
        raise Rejected(f"{what} must be an object, not {brief(value)}")
    for name in required:
        if name not in value:
            raise Rejected(f"{what} lacks the field '{name}'")
    for name in value:
        if name not in required and name not in optional:
            raise Rejected(f"{what} has the unknown field {brief(name)}")
    return value


def tag(value: Any, what: str, field: str, choices: Collection[str]) -> str:
    """The field that says which of several shapes an object has."""
    require(isinstance(value, dict) and field in value, f"{what} must be an object with the field '{field}'")
    name = value[field]
    if not isinstance(name, str) or name not in choices:
        raise Rejected(f"the {field} of {what} is {brief(name)}, not one of: {', '.join(choices)}")
    return name


def items(value: Any, what: str, most: int, least: int = 0) -> list[Any]:
    if not isinstance(value, list) or not least <= len(value) <= most:
        raise Rejected(f"{what} must be a list of {least:,} to {most:,} entries")
    return value


def numerals(values: list[Any], what: str) -> list[str]:
    """The values, once each is known to spell a decimal or a fraction."""
    for value in values:
        if not (isinstance(value, str) and len(value) <= budget.NUMBER_LENGTH and NUMBER.fullmatch(value)):
            raise Rejected(f"{what} must be a decimal or a fraction written as a string, not {brief(value)}")
    return values


def number(value: Any, what: str) -> Exact:
    """An exact number of any size. Python compares the two types exactly."""
    if "/" not in numerals([value], what)[0]:
        return Decimal(value)
    numerator, denominator = value.split("/")
    return Fraction(Decimal(numerator)) / Fraction(Decimal(denominator))


def rational(value: Any, what: str) -> Fraction:
    """An exact number small enough for exact arithmetic."""
    exact = number(value, what)
    if isinstance(exact, Decimal):
        require(abs(exact.adjusted()) <= budget.EXPONENT, f"the exponent of {what} is beyond {budget.EXPONENT:,}")
    return Fraction(exact)


def integer(value: Any, what: str, least: int, most: int) -> int:
    if type(value) is str and len(value) < 20 and value.isascii() and value.isdigit() and least <= int(value) <= most:
        return int(value)  # for speed
    exact = rational(value, what)
    if exact.denominator != 1 or not least <= exact <= most:
        raise Rejected(f"{what} must be a whole number from {least} to {Decimal(most):.20g}, not {brief(value)}")
    return exact.numerator


def interval(value: Any, what: str, others: Collection[str] = ()) -> tuple[Exact, Exact]:
    fields(value, what, ["lower", "upper", *others])
    lower = number(value["lower"], f"the lower end of {what}")
    upper = number(value["upper"], f"the upper end of {what}")
    if lower > upper:
        raise Rejected(f"{what} is empty: its lower end is above its upper end")
    return lower, upper


def contains(claimed: Any, proved: tuple[Exact, Exact], what: str, others: Collection[str] = ()) -> str:
    """Require that a claimed interval holds a proved one, and return the claimed one as it is written."""
    lower, upper = interval(claimed, what, others)
    if lower > proved[0] or upper < proved[1]:
        raise Rejected(
            f"the witness does not prove the claimed {'lower' if lower > proved[0] else 'upper'} bound on {what}"
        )
    return f"[{claimed['lower']}, {claimed['upper']}]"
