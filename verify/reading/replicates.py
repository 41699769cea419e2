"""One value for each class or genotype, from entries that may repeat it."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeVar

from verify.checker.landscapes import LETHAL
from verify.errors import InputError
from verify.numerics.exact import exact, quoted, text
from verify.reading.options import Options
from verify.reading.values import Value, between, ends

Key = TypeVar("Key", int, str)
Place = Callable[[int], str]  # where a user finds an entry, as in "row 7"


def merge(
    keys: Sequence[Key], values: Sequence[Value | None], noun: str, place: Place, options: Options, notes: list[str]
) -> dict[Key, Value | None]:
    """A blank entry, None, is no measurement. So it counts only where its key has no other."""
    merged = dict(zip(keys, values, strict=True))
    if len(merged) == len(keys):
        return merged
    first: dict[Key, int] = {}
    repeated: dict[Key, list[int]] = {}
    for k, key in enumerate(keys):
        if first.setdefault(key, k) != k:
            if options.replicates is None:
                raise InputError(
                    f"{place(k)}: the {noun} {quoted(key)} is repeated from {place(first[key])}; "
                    "for repeated measurements, give --replicates mean or --replicates range"
                )
            repeated.setdefault(key, [first[key]]).append(k)
    skipped = 0
    for key, entries in repeated.items():
        measured = [value for k in entries if (value := values[k]) is not None]
        skipped += len(entries) - len(measured) if measured else 0
        if len(set(measured)) < 2:
            merged[key] = measured[0] if measured else None
        elif LETHAL in measured and options.model != "eigen":
            raise InputError(
                f"{place(next(k for k in entries if values[k] == LETHAL))}: the {noun} {quoted(key)} is lethal here, "
                f"but not in all of its replicates, so they have no finite {options.replicates}; keep one or the other"
            )
        else:
            merged[key] = _combined(["0" if value == LETHAL else value for value in measured], options)
    how = "their mean" if options.replicates == "mean" else "the range from the least to the greatest"
    notes.append(
        f"Where a {noun} is repeated ({len(repeated):,} of {len(merged):,}), its values are replaced by {how}."
        + f" Blank replicates ({skipped:,}) are left out." * bool(skipped)
    )
    return merged


def _combined(values: list[Value], options: Options) -> Value:
    lower, upper = ([exact(end, "a value") for end in side] for side in zip(*map(ends, values), strict=True))
    if options.replicates == "range":
        return between(text(min(lower)), text(max(upper)))
    return between(_mean(lower), _mean(upper))


def _mean(values: list[Fraction]) -> str:
    total = Fraction(0)
    for value in values:
        total = exact(total + value, "the sum of the replicates")  # denominators may grow without bound
    return text(total / len(values))
