"""Claimed frequencies as a dictionary, and any bounds as an array or a frame."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

from verify.numerics.exact import quoted
from verify.numerics.interval import Interval

if TYPE_CHECKING:
    from numpy.typing import NDArray

Key = TypeVar("Key", bound=int | str)

_ADVICE = {
    "range": "values that are uncertain give only the mean fitness",
    "maximum-principle": "a formula in x gives only the mean fitness as N grows; `certify` gives frequencies at one N",
    "conjecture": "`certify` gives any class at one N",
}


class Law(dict[Key, Interval]):
    """The `Interval` of each class, or of each genotype, that is claimed."""

    def __init__(self, noun: str, kind: str, intervals: Iterable[tuple[Key, Interval]]) -> None:
        super().__init__(intervals)
        self._noun, self._kind = noun, kind

    def __missing__(self, key: object) -> NoReturn:
        keyword, type_ = ("classes", int) if self._noun == "class" else ("genotypes", str)
        advice = _ADVICE.get(self._kind, f"ask for it with {keyword}=[{quoted(key)}]")
        if isinstance(key, str) != (type_ is str):
            advice = "`frequencies` goes by class, a whole number, and `genotypes` by a genotype's text"
        raise KeyError(f"the {self._noun} {quoted(key)} is not among the {len(self):,} that are claimed: {advice}")

    def to_numpy(self) -> NDArray[Any]:
        """A structured array with the fields `class` or `genotype`, `lower`, `midpoint` and `upper`."""
        return as_array({self._noun: self}, self.values())

    def to_pandas(self) -> Any:
        """A DataFrame of `lower`, `midpoint` and `upper`, indexed by class or by genotype."""
        return as_frame(self.to_numpy()).set_index(self._noun)


def as_array(labels: Mapping[str, Collection[object]], intervals: Iterable[Interval]) -> NDArray[Any]:
    """`lower` and `upper` are rounded outwards. Labels stay Python objects, unless all are numbers of 64 bits."""
    import numpy as np

    floats = np.array([(*interval.to_floats(), float(interval)) for interval in intervals]).reshape(-1, 3)
    columns = {**labels, "lower": floats[:, 0], "midpoint": floats[:, 2], "upper": floats[:, 1]}
    array = np.empty(len(floats), [(name, _type(labels[name]) if name in labels else "f8") for name in columns])
    for name, column in columns.items():
        array[name] = list(column)
    return array


def _type(labels: Collection[object]) -> str:
    if all(type(label) is int and abs(label) < 2**63 for label in labels):
        return "i8"
    return "f8" if all(type(label) is float for label in labels) else "O"


def as_frame(array: NDArray[Any]) -> Any:
    """Whole numbers with gaps get pandas' type for them."""
    try:
        import pandas  # type: ignore[import-untyped]
    except ImportError:
        raise ImportError("to_pandas() needs pandas: `pip install pandas`. to_numpy() works without it") from None
    frame = pandas.DataFrame(array)
    gapped = (name for name in frame if array.dtype[name].hasobject)
    return frame.astype({name: "Int64" for name in gapped if _type(set(array[name]) - {None}) == "i8"})
