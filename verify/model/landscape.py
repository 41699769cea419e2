"""What every family of fitness landscapes provides. The values are the scaled fitness r_i = m_i/N."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, Self

from flint import arb, arb_series

from verify.errors import InputError
from verify.numerics.balls import Span
from verify.numerics.evaluation import DomainError
from verify.progress import track_chunks

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

    Floats = NDArray[float64]

_FAMILIES: dict[str, type[Landscape]] = {}


class Landscape(ABC):
    """A family is a subclass with a tag of its own, as in `class Listed(Landscape, tag="list")`.

    The methods that are not abstract are right for every family, or refuse.
    """

    tag: ClassVar[str]  # the `type` in a certificate

    def __init_subclass__(cls, tag: str | None) -> None:
        """The tag is None for a class that only gathers what some families share."""
        if tag is not None:
            if missing := [
                name for name in dir(cls) if getattr(getattr(cls, name, None), "__isabstractmethod__", False)
            ]:
                raise TypeError(f"the landscape family {tag!r} lacks {', '.join(missing)}")
            if _FAMILIES.setdefault(tag, cls) is not cls:
                raise TypeError(f"the tag {tag!r} belongs to {_FAMILIES[tag].__name__}")
            cls.tag = tag

    @staticmethod
    def from_json(stored: Mapping[str, Any]) -> Landscape:
        """The inverse of `to_json`, for certificates that are well formed."""
        return _FAMILIES[stored["type"]].from_fields(stored)

    def to_json(self) -> dict[str, Any]:
        return {"type": self.tag, **self.fields()}

    @classmethod
    @abstractmethod
    def from_fields(cls, stored: Mapping[str, Any]) -> Self: ...

    @abstractmethod
    def fields(self) -> dict[str, Any]:
        """What a certificate stores besides the tag."""

    @abstractmethod
    def __str__(self) -> str:
        """As a user would type it."""

    @abstractmethod
    def fitness(self, classes: range, N: int) -> list[arb]:
        """r_i for each of the classes, at the working precision."""

    @abstractmethod
    def span(self, first: int, last: int, N: int) -> Span | None:
        """Bounds on all of r_first..r_last, or None if they may not all exist."""

    @abstractmethod
    def approx_peak(self, N: int) -> range | None:
        """Classes around which the population is likely to sit, if they are known without a search."""

    def approx_fittest(self, N: int) -> int:
        """Where the search for max r starts."""
        return 0

    def approx_fitness(self, classes: range, N: int) -> Floats:
        return self.float_fitness(classes, N)

    def float_fitness(self, classes: range, N: int) -> Floats:
        """Each entry, moved up to the next float, is an upper bound on r_i."""
        import numpy as np

        chunks = track_chunks(classes, "evaluating the landscape")
        return np.fromiter((float(r.upper()) for chunk in chunks for r in self.fitness(chunk, N)), float)

    def smooth(self, first: int, last: int, N: int) -> Callable[[arb_series], list[arb_series]]:
        """The fitness at i, ..., i + q - 1, as i runs from `first` to `last` in steps of some period q."""
        raise DomainError("it is not smooth", certain=False)

    def length(self, N: int | None) -> int:
        """The sequence length, given the one that was asked for."""
        if N is None:
            raise InputError("this landscape needs a sequence length N")
        return N

    def origin(self, N: int) -> int:
        """The class from which default classes, and those of a limit, are counted."""
        return 0

    def scaled(self, N: int) -> Landscape:
        """From Malthusian fitness m_i to r_i = m_i/N."""
        raise InputError(f"the landscape {self} is scaled already; unscaled fitness needs a list, a formula or a table")

    @property
    def expression(self) -> str:
        """The formula that the checker evaluates at each class, and charges for."""
        return ""


class Fixed(Landscape, tag=None):
    """One sequence for all N, which beyond its `head` falls to a `period` repeated for ever (docs/theorems.md)."""

    @property
    @abstractmethod
    def shape(self) -> tuple[tuple[Fraction, ...], tuple[Fraction, ...]]:
        """The head and the period."""

    @abstractmethod
    def at(self, i: int) -> Fraction: ...

    @abstractmethod
    def gaps_and_heights(self) -> Iterator[tuple[arb, arb]]:
        """max r - r_j and r_j - min(period), for j = 0, 1, ..., without cancellation."""

    @abstractmethod
    def approx_settled(self, room: Fraction) -> int:
        """A class from which on the fitness exceeds the period's by less than `room`."""


def _abridged(values: Sequence[str]) -> str:
    return ",".join(values if len(values) <= 12 else [*values[:6], f"[{len(values) - 7:,} more]", values[-1]])


def spell_list(head: Sequence[str], period: Sequence[str] = ()) -> str:
    """As a user would type it. A whole list has no period."""
    if not period:
        return _abridged(head)
    return f"{_abridged(head)}," * bool(head) + (f"{period[0]}..." if len(period) == 1 else f"({_abridged(period)})...")
