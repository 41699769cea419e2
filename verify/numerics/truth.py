"""The answer to a question about enclosures, which may leave it open."""

from __future__ import annotations

from enum import Enum

from verify.errors import Undecided


class Truth(Enum):
    """Kleene's logic, with `& | ~ == !=`. As a bool UNKNOWN raises `Undecided`, so `and` and `if` are safe."""

    FALSE = -1
    UNKNOWN = 0
    TRUE = 1

    @classmethod
    def of(cls, value: Truth | bool) -> Truth:
        if isinstance(value, Truth):
            return value
        if not isinstance(value, bool):  # ~True and ~False are ints, and both would count as true
            raise TypeError(f"{type(value).__name__} is not a truth value; to negate a bool write `not`, not `~`")
        return cls.TRUE if value else cls.FALSE

    def __and__(self, other: Truth | bool) -> Truth:
        return Truth(min(self.value, Truth.of(other).value))

    def __or__(self, other: Truth | bool) -> Truth:
        return Truth(max(self.value, Truth.of(other).value))

    __rand__, __ror__ = __and__, __or__

    def __invert__(self) -> Truth:
        return Truth(-self.value)

    def __eq__(self, other: Truth | bool) -> Truth:  # type: ignore[override]
        return Truth(self.value * Truth.of(other).value)

    def __ne__(self, other: Truth | bool) -> Truth:  # type: ignore[override]
        return ~(self == other)

    __hash__ = Enum.__hash__

    def __bool__(self) -> bool:
        if self is Truth.UNKNOWN:
            raise Undecided("the enclosures are too wide to decide a comparison")
        return self is Truth.TRUE
