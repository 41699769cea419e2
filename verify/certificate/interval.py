"""A closed interval with exact ends, as certificates state it."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from verify.checker.reading import Exact, number
from verify.errors import Undecided
from verify.model.numbers import UNROUNDED, decimal_text, exact, text

if TYPE_CHECKING:
    from flint import arb

_FRACTION_EXPONENT = 10_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Interval:
    """An enclosure of one real number.

    `<`, `<=`, `>` and `>=` compare that number with a number or with another enclosure. They raise `Undecided` where
    the ends leave the answer open. `==` compares the ends.
    """

    # An end such as 1e-30000000 stays a Decimal until it is asked for: its Fraction is enormous.
    _lower: Exact
    _upper: Exact

    @classmethod
    def outward(cls, lower: arb | Exact | int, upper: arb | Exact | int, digits: int) -> Interval:
        """From the least value of `lower` to the greatest of `upper`, rounded outwards to significant digits."""
        return cls(_rounded(lower, digits, ROUND_FLOOR), _rounded(upper, digits, ROUND_CEILING))

    @classmethod
    def from_json(cls, stored: dict[str, str]) -> Interval:
        return cls(number(stored["lower"], "a lower end"), number(stored["upper"], "an upper end"))

    def to_json(self) -> dict[str, str]:
        return {"lower": _spell(self._lower), "upper": _spell(self._upper)}

    @property
    def lower(self) -> Fraction:
        return _fraction(self._lower)

    @property
    def upper(self) -> Fraction:
        return _fraction(self._upper)

    @property
    def width(self) -> Fraction:
        return self.upper - self.lower

    def rounded(self, digits: int) -> Interval:
        """The smallest interval around this one whose ends have so many significant digits."""
        return Interval.outward(self._lower, self._upper, digits)

    def to_arb(self) -> arb:
        """A ball around the interval."""
        from flint import arb, ctx

        ends = self.to_json().values()
        with ctx.workprec(max(ctx.prec, 4 * max(map(len, ends)) + 32)):
            lower, upper = (arb(top) / arb(bottom or 1) for top, _, bottom in (end.partition("/") for end in ends))
            return lower.union(upper)

    def __float__(self) -> float:
        """A float near the middle, for plots. It is no bound."""
        return float(self._lower) / 2 + float(self._upper) / 2

    def __contains__(self, value: Any) -> bool:
        lower, upper = _ends(value)
        return self._lower <= lower and upper <= self._upper

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Interval) and _ends(self) == _ends(other)

    def __hash__(self) -> int:
        return hash(_ends(self))

    def __lt__(self, other: Any) -> bool:
        lower, upper = _ends(other)
        if self._upper < lower or self._lower >= upper:
            return self._upper < lower
        raise Undecided(f"the enclosure {self} is too wide to compare with {other}")

    def __gt__(self, other: Any) -> bool:
        return Interval(*_ends(other)) < self

    def __le__(self, other: Any) -> bool:
        return not self > other

    def __ge__(self, other: Any) -> bool:
        return not self < other

    def __str__(self) -> str:
        return "[{lower}, {upper}]".format(**self.to_json())

    def __repr__(self) -> str:
        return f"Interval{self}"

    def _repr_html_(self) -> str:
        return f"<code>{self}</code>"


def _ends(value: Any) -> tuple[Exact, Exact]:
    if isinstance(value, Interval):
        return value._lower, value._upper
    point = value if isinstance(value, Fraction) else exact(value, "the value compared with an interval")
    return point, point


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
    context = Context(digits, rounding, MIN_EMIN, MAX_EMAX)
    if isinstance(value, Decimal):
        return context.plus(value)
    if isinstance(value, Fraction | int):
        return context.divide(value.numerator, value.denominator)
    if not value.is_finite():
        raise Undecided("an enclosure is not finite")
    middle, radius, exponent = (Decimal(str(part)) for part in value.mid_rad_10exp(digits + 5))
    if exponent.copy_abs() > 10**14:
        raise Undecided("a result's decimal exponent is beyond the limit of 10^14")
    end = UNROUNDED.subtract(middle, radius) if rounding == ROUND_FLOOR else UNROUNDED.add(middle, radius)
    return context.scaleb(end, exponent)
