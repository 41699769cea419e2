"""From what a user passes as LANDSCAPE, N and the rates to a model."""

import math
import os
import re
import warnings
from collections.abc import Callable, Iterable, Mapping, Set
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import Any, Protocol

from verify.checker import budget
from verify.errors import InputError
from verify.model.families import Additive, CentralPeak, Formula, Geometric, Listed, Periodic
from verify.model.landscape import Landscape
from verify.model.model import Model
from verify.model.rates import ClassRates, SiteRates
from verify.numerics.exact import Number, canonical, canonical_floats, exact, is_number, quoted, whole
from verify.numerics.grammar import parse_formula
from verify.reading.arguments import mutation_rate, sequence_length
from verify.reading.options import Options, Reading
from verify.reading.rates import read_backward

MAX_RAMP = 1_000_000
_TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_NAMED: dict[str, Landscape] = {
    "single-peak": Periodic((Fraction(1),), (Fraction(0),)),
    "central-peak": CentralPeak(),
    "additive": Additive(),
    "alternating": Periodic((Fraction(2),), (Fraction(0), Fraction(1))),
}
_NAMES = "single-peak, central-peak, additive, alternating, geometric:Q, ramp:K"


class Expression(Protocol):
    """A SymPy expression."""

    @property
    def free_symbols(self) -> Any: ...


LandscapeLike = str | os.PathLike[str] | Iterable[Number] | Callable[[int], Number] | Expression | Landscape


def read(
    landscape: LandscapeLike,
    N: Number | None,
    mu: Number | None,
    options: Options,
    *,
    mu_back: Number | None = None,
    alphabet: Number | None = None,
    forward: Iterable[Number] | None = None,
    backward: Iterable[Number] | None = None,
) -> Reading:
    table = {"encoding": options.encoding, "sheet": options.sheet, "unscaled": options.unscaled}
    return Reading(
        read_model(landscape, N, mu, mu_back, alphabet=alphabet, forward=forward, backward=backward, **table)
    )


def read_model(
    landscape: LandscapeLike,
    N: Number | None = None,
    mu: Number | None = None,
    mu_back: Number | None = None,
    *,
    alphabet: Number | None = None,
    forward: Iterable[Number] | None = None,
    backward: Iterable[Number] | None = None,
    unscaled: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Model:
    length = None if N is None else sequence_length(N)
    if path := table_path(landscape):
        from verify.reading.tables.table import read_table

        table = read_table(path, encoding=encoding, sheet=sheet)
        landscape = table.fitness
        if forward is None and backward is None:
            forward, backward = table.forward, table.backward
    shape = read_landscape(landscape, length)
    length = shape.length(length)
    if unscaled:
        shape = shape.scaled(length)

    if forward is None and backward is None:
        if mu is None:
            raise InputError(
                "the mutation rate mu is needed, unless forward and backward rates are given for each class"
            )
        return Model(shape, length, site_rates(mu, mu_back, alphabet))
    if mu is not None or mu_back is not None or alphabet is not None:
        others = "mu and mu_back" if alphabet is None else "mu and the alphabet"
        raise InputError(f"each class has its own forward and backward rate here, so {others} must be left out")
    return Model(
        shape, length, ClassRates(_rates(forward, "forward", length, length), _rates(backward, "backward", length, 0))
    )


def site_rates(mu: Number, mu_back: Number | None, alphabet: Number | None = None) -> SiteRates:
    rate = mutation_rate(mu)
    return read_backward(mu_back, alphabet).rates(rate)


def read_landscape(value: LandscapeLike, N: int | None = None) -> Landscape:
    """Any form of landscape. N is needed only to tabulate a Python function."""
    if isinstance(value, Landscape):
        return value
    if path := table_path(value):
        from verify.reading.tables.table import read_table

        table = read_table(path)
        if table.forward is not None:
            raise InputError(f"{path} gives rates for each class, which only `certify` takes")
        value = table.fitness
    if isinstance(value, str):
        return _read_text(value.strip())
    if hasattr(value, "free_symbols") and not isinstance(value, Iterable):
        from verify.reading.symbolic import formula_text

        return Formula(parse_formula(formula_text(value)))
    if callable(value):
        value = _tabulate(value, N)
    values = _numerals(value, "fitness")
    if len(values) < 2:
        raise InputError("a whole list needs at least two values; end it with ... to repeat its last value")
    return Listed(values, _doubles(value))


def table_path(value: Any) -> Path | None:
    """The file that a landscape argument names, if it does. A name, list or formula is never taken for a file."""
    if isinstance(value, os.PathLike):
        return Path(value)
    if isinstance(value, str) and value.lower().endswith(_TABLE_SUFFIXES):
        return Path(value)
    return None


def _read_text(source: str) -> Landscape:
    if not source:
        raise InputError(f"the landscape is empty: give a name ({_NAMES}), a list, a formula or a table")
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
    source = source.replace("…", "...")
    if source.endswith("..."):
        return _read_periodic(source.removesuffix("...").rstrip().removesuffix(","))
    entries = re.sub(r"^\[(.*)\]$|^\(([^()]*)\)$", r"\1\2", source, flags=re.DOTALL).split(",")
    if len(entries) > 1 and is_number(entries[0]):
        return Listed(_numerals(entries, "fitness"))
    if re.fullmatch(r"[A-Za-z]{3}[\w .-]*(:.*)?", source) and not source.startswith("not "):
        tables = "a table's name ends in .csv, .tsv, .txt or .xlsx"
        raise InputError(f"unknown landscape {quoted(source)}: the names are {_NAMES}; {tables}")
    return Formula(parse_formula(source))


def _read_periodic(source: str) -> Periodic:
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
    values = [exact(entry, f"the fitness of class {i}") for i, entry in enumerate(head + period)]
    return Periodic(tuple(values[: len(head)]), tuple(values[len(head) :]))


def _tabulate(function: Callable[[int], Any], N: int | None) -> list[Any]:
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


def _numerals(values: Any, what: str) -> tuple[str, ...]:
    if not isinstance(values, Iterable) or isinstance(values, str | bytes | Mapping | Set):
        raise InputError(
            f"the {what} values must be a sequence in the order of the classes, not a {type(values).__name__}"
        )
    if getattr(values, "ndim", 1) != 1:
        raise InputError(f"the array of {what} values must have one dimension")
    if (doubles := _doubles(values)) is not None:
        return canonical_floats(doubles)
    numerals: list[str] = []
    try:
        numerals.extend(canonical(value, "it") for value in islice(values, budget.LISTED + 1))
    except InputError as error:
        raise InputError(f"the {what} of class {len(numerals)}: {error}") from None
    if len(numerals) > budget.LISTED:
        raise InputError(f"a list is limited to {budget.LISTED:,} values")
    return tuple(numerals)


def _doubles(values: Any) -> Any:
    """A copy of a NumPy array of finite doubles, which is read in bulk. None for anything else."""
    plain = type(values).__name__ == "ndarray" and values.dtype == "float64" and len(values) <= budget.LISTED
    return values.copy() if plain and (abs(values) < math.inf).all() else None


def _rates(values: Any, name: str, N: int, closed_end: int) -> tuple[str, ...]:
    if values is None:
        raise InputError("forward and backward rates must be given together")
    rates = _numerals(values, f"{name} rate")
    if len(rates) != N + 1:
        raise InputError(f"there must be N + 1 = {N + 1:,} {name} rates, not {len(rates):,}")
    for i, rate in enumerate(rates):
        if i == closed_end and rate != "0":
            raise InputError(f"the {name} rate of class {i} must be 0, since no class lies beyond it")
        if i != closed_end and (rate == "0" or rate.startswith("-")):
            raise InputError(
                f"the {name} rate of class {i} must be positive for the equilibrium to be unique and positive"
            )
    return rates
