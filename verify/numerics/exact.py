"""Exact numbers, read from text or from other libraries' types and written back as text."""

import math
import numbers
import re
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from typing import Any, SupportsFloat, SupportsInt

from verify.errors import InputError

Number = str | SupportsFloat | SupportsInt  # text, or a rational or floating type of Python, NumPy, SymPy or FLINT

MAX_INPUT_DIGITS = 20_000  # of a number's digits, and of its exponent's size

UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_NUMBER = re.compile(rf"([+-]?)({UNSIGNED})(?:\s*(/|\^|\*\*)\s*([+-]?{UNSIGNED}))?")
_CANONICAL = re.compile(r"-?(?:[1-9][0-9]{0,20}(?:\.[0-9]{0,60}[1-9])?|0\.0{0,5}[1-9](?:[0-9]{0,60}[1-9])?)|0")
_MAX_BITS = MAX_INPUT_DIGITS * 7  # the digits and the exponent together


def decimal_context(digits: int = MAX_PREC, rounding: str = ROUND_HALF_EVEN) -> Context:
    """Every setting is given, since one that is left out comes from the caller's `decimal.DefaultContext`."""
    return Context(digits, rounding, MIN_EMIN, MAX_EMAX, capitals=1, clamp=0, flags=[], traps=[])


def quoted(value: object) -> str:
    """A user's value, short and on one line, for a message."""
    shown = repr(value) if not isinstance(value, int | Fraction) else text(Fraction(value))
    return shown if len(shown) <= 60 else shown[:57] + "..."


def is_number(value: str) -> bool:
    return bool(_NUMBER.fullmatch(value.replace("−", "-").strip()))


def exact(value: Any, what: str) -> Fraction:
    """The exact value of a number or its text. A float means the decimal that it prints as."""
    rational = isinstance(value, numbers.Rational) or type(value).__name__ in ("fmpz", "fmpq")
    if rational and not isinstance(value, bool):
        result = Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, str | Decimal | numbers.Real) and not isinstance(value, bool):
        result = _parse(_printed(value), what)
    else:
        raise InputError(f"{what} must be a number such as 0.25, 1/4 or 1e-3, not a {type(value).__name__}")
    if max(result.numerator.bit_length(), result.denominator.bit_length()) > _MAX_BITS:
        raise _too_large(what)
    return result


def _printed(value: Any) -> str:
    if type(value).__module__ == "numpy":  # `str` would follow the caller's print options, which may drop digits
        from numpy import format_float_scientific

        return format_float_scientific(value, unique=True)
    return str(value)


def _too_large(what: str) -> InputError:
    return InputError(f"{what} is too large or too fine: digits and exponents are limited to {MAX_INPUT_DIGITS:,}")


def _parse(numeral: str, what: str) -> Fraction:
    if len(numeral) > 5 * MAX_INPUT_DIGITS:
        raise _too_large(what)
    match = _NUMBER.fullmatch(numeral.replace("−", "-").strip())
    if not match:
        raise InputError(f"{what} must be a number such as 0.25, 1/4 or 1e-3, not {quoted(numeral)}")
    sign, first, operation, second = match.groups()
    value = _decimal(first, what)
    if operation:
        operand = _decimal(second, what)
        if (operand == 0 and operation == "/") or (value == 0 and operand < 0 and operation != "/"):
            raise InputError(f"{what} divides by zero: {quoted(numeral)}")
        if operation == "/":
            value /= operand
        elif operand.denominator != 1:
            raise InputError(f"{what} must be rational, so its power must be whole: {quoted(numeral)}")
        elif abs(operand) * max(value.numerator.bit_length(), value.denominator.bit_length()) > _MAX_BITS:
            raise _too_large(what)
        else:
            value **= operand.numerator
    return -value if sign == "-" else value


def _decimal(numeral: str, what: str) -> Fraction:
    exponent = numeral.lower().partition("e")[2].lstrip("+-0")
    if len(exponent) > 6 or int(exponent or 0) > MAX_INPUT_DIGITS:
        raise _too_large(what)
    return Fraction(Decimal(numeral))  # through Decimal, since int() refuses long numerals


def whole(value: object, what: str, least: int, most: int) -> int:
    number = None if isinstance(value, str) and not is_number(value) else exact(value, what)
    if number is None or number.denominator != 1 or not least <= number <= most:
        shown = quoted(value if number is None else number)
        raise InputError(f"{what} must be a whole number from {least} to {readable(most)}, not {shown}")
    return number.numerator


def text(value: Fraction | int) -> str:
    """The one spelling of a number in a certificate: a decimal where that is exact, else a fraction."""
    numerator, denominator = value.numerator, value.denominator
    if denominator == 1 and numerator.bit_length() < 64:  # for speed
        return str(numerator)
    twos = (denominator & -denominator).bit_length() - 1
    fives = round(math.log(denominator >> twos, 5))
    if 5**fives << twos != denominator:
        return f"{_numeral(numerator)}/{_numeral(denominator)}"
    places = max(twos, fives)
    return decimal_text(Decimal(f"{_numeral(numerator * 5 ** (places - fives) << places - twos)}e-{places}"))


def _numeral(value: int) -> str:
    if value.bit_length() < 2_000:
        return str(value)
    from flint import fmpz  # Python's own conversion takes quadratic time, and refuses long numbers

    return str(fmpz(value))


def decimal_text(value: Decimal) -> str:
    return str(value).replace("E", "e") if value else "0"


def canonical(value: Any, what: str) -> str:
    """`text(exact(value))`, quick for the floats and plain decimals of long lists."""
    numeral = repr(value) if type(value) is float else value
    return numeral if type(numeral) is str and _CANONICAL.fullmatch(numeral) else text(exact(value, what))


def canonical_floats(array: Any) -> tuple[str, ...]:
    """The same for an array of finite doubles. Python spells them as `text` does, unless they are whole or tiny."""
    numerals = list(map(repr, array.tolist()))
    for i in ((abs(array) < 1e-4) | (array.round() == array)).nonzero()[0].tolist():
        numerals[i] = text(exact(numerals[i], "a value"))
    return tuple(numerals)


def readable(value: int) -> str:
    """A whole number for a person: 12,000 or 10^100."""
    digits = text(value)
    return f"10^{len(digits) - 1}" if value >= 10**9 and digits.rstrip("0") == "1" else f"{Decimal(value):,}"


def nearest_floats(numerals: tuple[str, ...]) -> list[float]:
    try:
        return list(map(float, numerals))
    except ValueError:
        return [_nearest_float(numeral) for numeral in numerals]


def _nearest_float(numeral: str) -> float:
    try:
        return float(exact(numeral, "a value") if "/" in numeral else numeral)
    except OverflowError:
        return float("-inf" if numeral.startswith("-") else "inf")
