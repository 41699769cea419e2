"""A closed interval with exact ends, as certificates state it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Self, TypedDict

from verify.checker.reading import Exact, number
from verify.errors import InputError, Undecided
from verify.numerics.exact import Number, decimal_context, decimal_text, exact, text
from verify.numerics.truth import Truth

if TYPE_CHECKING:
    from flint import arb

SHOWN = 2  # digits stated beyond those asked for, so that outward rounding costs none of them
LARGEST_EXPONENT = 10**14  # decimal
_FRACTION_EXPONENT = 10_000_000
_context = lru_cache(decimal_context)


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
    """

    @classmethod
    def exactly(cls, value: Fraction | int) -> Interval:
        return cls.of(Fraction(value))

    @classmethod
    def outward(cls, lower: arb | Exact | int, upper: arb | Exact | int, digits: int) -> Interval:
        """From the least value of `lower` to the greatest of `upper`, rounded outwards to significant digits."""
        return cls(_rounded(lower, digits, ROUND_FLOOR), _rounded(upper, digits, ROUND_CEILING))

    @classmethod
    def around(cls, value: arb, digits: int) -> Interval:
        """`outward` for one ball, at half the cost."""
        lower, upper = _numerals(value, digits)
        down, up = _context(digits, ROUND_FLOOR), _context(digits, ROUND_CEILING)
        return cls(down.create_decimal(lower), up.create_decimal(upper))

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Interval:
        return cls(number(stored["lower"], "a lower end"), number(stored["upper"], "an upper end"))

    def to_json(self) -> Bounds:
        return {"lower": _spell(self._lower), "upper": _spell(self._upper)}

    @property
    def width(self) -> Fraction:
        return self.upper - self.lower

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

    def __float__(self) -> float:
        """A float near the middle, for plots. It is no bound."""
        return float(self._lower) / 2 + float(self._upper) / 2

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


def _fraction(end: Exact) -> Fraction:
    if isinstance(end, Decimal) and end and abs(end.adjusted()) > _FRACTION_EXPONENT:
        raise Undecided(
            f"as a fraction, {decimal_text(end)} has more digits than the limit of {_FRACTION_EXPONENT:,}; "
            "use to_json(), to_arb() or a comparison"
        )
    return Fraction(end)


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
    return f"{middle - radius}e{exponent}", f"{middle + radius}e{exponent}"
