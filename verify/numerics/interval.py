"""A closed interval with exact ends, as certificates state it."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import MAX_PREC, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Self, TypedDict, overload

from verify.checker.reading import Exact, number
from verify.errors import InputError, Undecided
from verify.numerics.exact import Number, decimal_context, decimal_text, exact, text
from verify.numerics.truth import Truth

if TYPE_CHECKING:
    from flint import arb

SHOWN = 2  # digits stated beyond those asked for, so that outward rounding costs none of them
LARGEST_EXPONENT = 10**14  # decimal
_FRACTION_EXPONENT = 10_000_000
_OUTWARDS = ROUND_FLOOR, ROUND_CEILING
_context = lru_cache(decimal_context)
_FORMAT = re.compile(r"(.?[<>^])?([-+ ]?)([1-9][0-9]*)?(,?)(?:\.([0-9]+))?([eEfFgG%]?)", re.DOTALL)


class Bounds(TypedDict):
    """An interval as a certificate stores it."""

    lower: str
    upper: str


@dataclass(frozen=True, eq=False, repr=False)
class Ends:
    """One real number between exact ends, and what those ends decide about it."""

    # An end such as 1e-30000000 stays a Decimal until it is asked for: its Fraction is enormous.
    _lower: Exact
    _upper: Exact

    @classmethod
    def of(cls, value: Ends | Number) -> Self:
        if isinstance(value, Ends):
            return cls(value._lower, value._upper)
        point = value if isinstance(value, Fraction) else exact(value, "the value that meets an interval")
        return cls(point, point)

    @property
    def lower(self) -> Fraction:
        return _fraction(self._lower)

    @property
    def upper(self) -> Fraction:
        return _fraction(self._upper)

    def _below(self, other: Ends | Number) -> Truth:
        bound = Ends.of(other)
        return (
            Truth.TRUE if self._upper < bound._lower else Truth.FALSE if self._lower >= bound._upper else Truth.UNKNOWN
        )

    def _above(self, other: Ends | Number) -> Truth:
        return Ends.of(other)._below(self)

    def _equal(self, other: Ends | Number) -> Truth:
        return ~self._below(other) & ~self._above(other)


class Interval(Ends):
    """An enclosure of one real number.

    `<`, `<=`, `>` and `>=` compare that number with a number or with another enclosure, and `==` with a number. They
    raise `Undecided` where the ends leave the answer open. Between two intervals, `==` compares the ends.

    Formatting and `round(interval, places)` round outwards, so that they still give bounds.

    >>> third = Interval.exactly(Fraction(1, 3))
    >>> f"{third:.3f}", round(third, 2)
    ('[0.333, 0.334]', Interval[0.33, 0.34])
    """

    @classmethod
    def exactly(cls, value: Fraction | int) -> Interval:
        return cls.of(Fraction(value))

    @classmethod
    def outward(cls, lower: arb | Exact | int, upper: arb | Exact | int, digits: int) -> Interval:
        """From the least value of `lower` to the greatest of `upper`, rounded outwards to significant digits."""
        return cls(_rounded(lower, digits, ROUND_FLOOR), _rounded(upper, digits, ROUND_CEILING))

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Interval:
        return cls(number(stored["lower"], "a lower end"), number(stored["upper"], "an upper end"))

    def to_json(self) -> Bounds:
        return {"lower": _spell(self._lower), "upper": _spell(self._upper)}

    @property
    def width(self) -> Fraction:
        return self.upper - self.lower

    @property
    def midpoint(self) -> Fraction:
        """It is no bound."""
        return (self.lower + self.upper) / 2

    def times(self, factor: int) -> Interval:
        """The exact multiple, such as the unscaled mean fitness `mean_fitness.times(N)`."""
        whole, exactly = exact(factor, "the factor"), _context(MAX_PREC)
        if whole.denominator != 1:
            raise InputError(f"the factor must be a whole number, not {text(whole)}")
        short = exactly.normalize(whole.numerator)  # its trailing zeros are no significant digits
        ends = self._lower, self._upper
        return Interval(*sorted(exactly.multiply(e, short) if isinstance(e, Decimal) else e * whole for e in ends))

    def rounded(self, digits: int) -> Interval:
        """The smallest interval around this one whose ends have so many significant digits."""
        return Interval.outward(self._lower, self._upper, digits)

    def to_arb(self) -> arb:
        """A ball around the interval."""
        from flint import arb, ctx

        ends = _spell(self._lower), _spell(self._upper)
        with ctx.workprec(max(ctx.prec, 4 * max(map(len, ends)) + 32)):
            lower, upper = (arb(top) / arb(bottom or 1) for top, _, bottom in (end.partition("/") for end in ends))
            return lower.union(upper)

    def to_floats(self) -> tuple[float, float]:
        """The nearest floats that are still bounds. Beyond the range of floats, one of them is 0 or infinite."""
        return _float_bound(self._lower, -math.inf), _float_bound(self._upper, math.inf)

    def __float__(self) -> float:
        """A float near the middle, for plots. It is no bound."""
        lower, upper = _nearest_float(self._lower), _nearest_float(self._upper)
        return min(max(lower / 2 + upper / 2, lower), upper)  # halving may underflow

    @overload
    def __round__(self, places: None = None) -> int: ...

    @overload
    def __round__(self, places: int) -> Interval: ...

    def __round__(self, places: int | None = None) -> Interval | int:
        """Outwards to so many decimal places. Without them, the integer nearest to the number, if the ends tell it."""
        if places is not None:
            return Interval(*map(_to_places, (self._lower, self._upper), (places, places), _OUTWARDS))
        lower, upper = (int(_to_places(end, 0, ROUND_HALF_EVEN)) for end in (self._lower, self._upper))
        if lower != upper:
            raise Undecided(f"the enclosure {self} is too wide to tell the nearest integer; round(x, 0) gives bounds")
        return lower

    def __format__(self, spec: str) -> str:
        """Both ends as a float would be shown, but rounded outwards. A width applies to the whole."""
        if not (parts := _FORMAT.fullmatch(spec)):
            raise ValueError(f"an interval takes formats such as .6f, +.3e, .4g, .1% or >30, and not {spec!r}")
        align, sign, width, commas, precision, style = parts.groups("")
        shown = str(self)
        if sign or commas or precision or style:
            count, style = int(precision or 6), style or "g"
            if style in "fF%":
                near = round(self, count + 2 * (style == "%"))
            else:
                near = self.rounded(count + 1 if style in "eE" else max(count, 1))
            each = f"{sign}{commas}.{count}{style}"
            shown = f"[{near._lower or 0.0:{each}}, {near._upper or 0.0:{each}}]"  # a Decimal 0 has a sign and exponent
        return format(shown, align + width)

    def __contains__(self, value: Interval | Number) -> bool:
        inner = Ends.of(value)
        return self._lower <= inner._lower and inner._upper <= self._upper

    def __eq__(self, other: Any) -> bool:
        if isinstance(other, Interval):
            return (self._lower, self._upper) == (other._lower, other._upper)
        try:
            return self._decided(self._equal(other), other)
        except InputError:
            return NotImplemented

    def __hash__(self) -> int:
        return hash(self._lower if self._lower == self._upper else (self._lower, self._upper))

    def __lt__(self, other: Interval | Number) -> bool:
        return self._decided(self._below(other), other)

    def __gt__(self, other: Interval | Number) -> bool:
        return self._decided(self._above(other), other)

    def __le__(self, other: Interval | Number) -> bool:
        return not self > other

    def __ge__(self, other: Interval | Number) -> bool:
        return not self < other

    def _decided(self, truth: Truth, other: object) -> bool:
        if truth is Truth.UNKNOWN:
            raise Undecided(f"the enclosure {self} is too wide to compare with {other}")
        return bool(truth)

    def __str__(self) -> str:
        return "[{lower}, {upper}]".format(**self.to_json())

    def __repr__(self) -> str:
        return f"Interval{self}"

    def _repr_html_(self) -> str:
        return f"<code>{self}</code>"


def bounds_around(value: arb, digits: int) -> Bounds:
    """`Interval.outward(value, value, digits).to_json()`, at under half the cost."""
    lower, upper = _numerals(value, digits)
    down, up = _context(digits, ROUND_FLOOR), _context(digits, ROUND_CEILING)
    return {"lower": decimal_text(down.create_decimal(lower)), "upper": decimal_text(up.create_decimal(upper))}


def _fraction(end: Exact) -> Fraction:
    if isinstance(end, Decimal) and end and abs(end.adjusted()) > _FRACTION_EXPONENT:
        raise Undecided(
            f"as a fraction, {decimal_text(end)} has more digits than the limit of {_FRACTION_EXPONENT:,}; "
            "use to_json(), to_arb() or a comparison"
        )
    return Fraction(end)


def _nearest_float(end: Exact) -> float:
    try:
        return float(end)
    except OverflowError:  # of a Fraction
        return math.inf if end > 0 else -math.inf


def _float_bound(end: Exact, outwards: float) -> float:
    near = _nearest_float(end)
    stands_for = Decimal.from_float(near)
    return near if (stands_for <= end if outwards < 0 else stands_for >= end) else math.nextafter(near, outwards)


def _to_places(end: Exact, places: int, rounding: str) -> Decimal:
    context = _context(MAX_PREC, rounding)
    if isinstance(end, Fraction):
        whole = {ROUND_FLOOR: math.floor, ROUND_CEILING: math.ceil}.get(rounding, Fraction.__round__)
        return context.scaleb(whole(end * Fraction(10) ** places), -places)
    if end and end.adjusted() + places > _FRACTION_EXPONENT:
        raise Undecided(f"to {places:,} places, {decimal_text(end)} has more digits than {_FRACTION_EXPONENT:,}")
    return context.quantize(end, context.scaleb(1, -places))


def _spell(end: Exact) -> str:
    return decimal_text(end) if isinstance(end, Decimal) else text(end)


def _rounded(value: arb | Exact | int, digits: int, rounding: str) -> Decimal:
    context = _context(digits, rounding)
    if isinstance(value, Decimal):
        return context.plus(value)
    if isinstance(value, Fraction | int):
        return context.divide(value.numerator, value.denominator)
    return context.create_decimal(_numerals(value, digits)[rounding == ROUND_CEILING])


def _numerals(value: arb, digits: int) -> tuple[str, str]:
    """Decimals below and above a ball, to a few more digits."""
    if not value.is_finite():
        raise Undecided("an enclosure is not finite")
    middle, radius, exponent = value.mid_rad_10exp(digits + 5)
    if abs(exponent) > LARGEST_EXPONENT:
        raise Undecided("a result's decimal exponent is beyond the limit of 10^14")
    power = exponent.str()
    return f"{(middle - radius).str()}e{power}", f"{(middle + radius).str()}e{power}"
