"""Landscapes by class, from names, lists, formulas, sequences and functions.

Each reader gives one landscape; or two, the least and the greatest, if some value is uncertain.
"""

import math
import re
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from fractions import Fraction
from itertools import islice
from typing import Any

from verify.checker import budget
from verify.checker.landscapes import LETHAL
from verify.errors import InputError
from verify.model.families import Additive, CentralPeak, Formula, Geometric, Lethal, Listed, Periodic
from verify.model.landscape import Landscape
from verify.numerics.exact import canonical_floats, exact, quoted, whole
from verify.numerics.grammar import parse_formula
from verify.reading.values import Value, corners, is_value, read_value

MAX_RAMP = 1_000_000
_NAMED: dict[str, Landscape] = {
    "single-peak": Periodic((Fraction(1),), (Fraction(0),)),
    "central-peak": CentralPeak(),
    "additive": Additive(),
    "alternating": Periodic((Fraction(2),), (Fraction(0), Fraction(1))),
}
_NAMES = "single-peak, central-peak, additive, alternating, geometric:Q, ramp:K"


def from_text(source: str) -> list[Landscape]:
    """A list or a formula."""
    if not source:
        raise InputError(f"the landscape is empty: give a name ({_NAMES}), a list, a formula or a table")
    source = source.replace("…", "...")
    if source.endswith("..."):
        return _read_periodic(source.removesuffix("...").rstrip().removesuffix(","))
    entries = re.sub(r"^\[(.*)\]$|^\(([^()]*)\)$", r"\1\2", source, flags=re.DOTALL).split(",")
    if len(entries) > 1 and is_value(entries[0]):
        return from_sequence(entries)
    if "±" in source or re.search(r"\b(inf|lethal)\b(?!\.)", source):
        raise InputError("lethal and uncertain values belong in a list such as 1,0.9±0.01,lethal... or in a table")
    if re.fullmatch(r"[A-Za-z]{3}[\w .-]*(:.*)?", source) and not source.startswith("not "):
        files = "a table's name ends in .csv, .tsv, .txt or .xlsx, and a certificate's in .json"
        raise InputError(f"unknown landscape {quoted(source)}: the names are {_NAMES}; {files}")
    return [Formula(parse_formula(source))]


def named(source: str) -> Landscape | None:
    name, colon, parameter = source.partition(":")
    name = re.sub(r"[_ ]", "-", name.strip().lower())
    if name in _NAMED and not colon:
        return _NAMED[name]
    if name == "geometric":
        ratio = exact(parameter, "the ratio Q of geometric:Q")
        if not 0 < ratio < 1:
            raise InputError(f"the ratio Q of geometric:Q must lie between 0 and 1, not {quoted(ratio)}")
        return Geometric(ratio)
    if name == "ramp":
        length = whole(parameter, "the length K of ramp:K", 1, MAX_RAMP)
        return Periodic(tuple(Fraction(length - i, length) for i in range(length)), (Fraction(0),))
    return None


def _read_periodic(source: str) -> list[Landscape]:
    if source.endswith(")") and "(" in source:
        lead, _, block = source[:-1].rpartition("(")
        if lead.strip() and not lead.rstrip().endswith(","):
            raise InputError("a comma must come before the repeated block, as in 2,(0,1)...")
        head, period = lead.split(",")[:-1], block.split(",")
    else:
        *head, last = source.split(",")
        period = [last]
    if len(head) + len(period) > budget.WINDOW:
        raise InputError(f"a list with a repeating tail is limited to {budget.WINDOW:,} values")
    values = [read_value(entry, f"the fitness of class {i}") for i, entry in enumerate(head + period)]
    return [from_texts(texts[: len(head)], texts[len(head) :]) for texts in corners(values)]


def from_sequence(values: Any) -> list[Landscape]:
    if (doubles := _doubles(values)) is not None and len(doubles) > 1:
        return [Listed(canonical_floats(doubles), doubles)]
    texts = read_values(values, "fitness")
    if len(texts) < 2:
        raise InputError("a whole list needs at least two values; end it with ... to repeat its last value")
    return list(map(from_texts, corners(texts)))


def from_texts(head: tuple[str, ...], period: tuple[str, ...] = ()) -> Landscape:
    """A whole list has no period."""
    if LETHAL in head or LETHAL in period:
        return Lethal(head, period)
    return Periodic.from_fields({"head": head, "period": period}) if period else Listed(head)


def without_offspring(shape: Landscape) -> Landscape:
    """Lethal classes as Eigen's model has them."""
    if not isinstance(shape, Lethal):
        return shape
    return from_texts(*(tuple("0" if w == LETHAL else w for w in part) for part in (shape.head, shape.period)))


def tabulate(function: Callable[[int], Any], N: int | None) -> list[Any]:
    if N is None or N >= budget.LISTED:
        raise InputError(f"a Python function is tabulated at i = 0..N, so it needs a finite N below {budget.LISTED:,}")
    if _first_parameter(function) == "x":
        warnings.warn(
            "the fitness function's parameter x gets the class i = 0..N, and not x = i/N as in a formula. "
            "If you mean i/N, divide by N or give the formula as text; if you mean the class, call the parameter i",
            stacklevel=2,
        )
    values = []
    for i in range(N + 1):
        try:
            values.append(function(i))
        except Exception as error:
            raise InputError(f"the fitness function failed at class {i}: {type(error).__name__}: {error}") from error
    return values


def _first_parameter(function: Any) -> str | None:
    from inspect import signature

    try:
        return next(iter(signature(getattr(function, "pyfunc", function)).parameters), None)  # numpy.vectorize wraps it
    except (TypeError, ValueError):
        return None


def read_values(values: Any, what: str) -> Sequence[Value]:
    if not isinstance(values, Iterable) or isinstance(values, str | bytes | Mapping | Set):
        raise InputError(
            f"the {what} values must be a sequence in the order of the classes, not a {type(values).__name__}"
        )
    if getattr(values, "ndim", 1) != 1:
        raise InputError(f"the array of {what} values must have one dimension")
    if (doubles := _doubles(values)) is not None:
        return canonical_floats(doubles)
    numerals: list[Value] = []
    try:
        numerals.extend(read_value(value, "it") for value in islice(values, budget.LISTED + 1))
    except InputError as error:
        raise InputError(f"the {what} of class {len(numerals)}: {error}") from None
    if len(numerals) > budget.LISTED:
        raise InputError(f"a list is limited to {budget.LISTED:,} values")
    return numerals


def _doubles(values: Any) -> Any:
    """A copy of a NumPy array of finite doubles, which is read in bulk. None for anything else."""
    plain = type(values).__name__ == "ndarray" and values.dtype == "float64" and values.ndim == 1
    return values.copy() if plain and len(values) <= budget.LISTED and (abs(values) < math.inf).all() else None
