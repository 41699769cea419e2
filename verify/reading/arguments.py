"""The numbers of a request, each held to its range."""

import re
from collections.abc import Iterable
from fractions import Fraction
from itertools import islice
from typing import Any, Literal

from verify.checker import budget
from verify.errors import InputError
from verify.model.genotypes import GenotypeModel
from verify.model.kinds import AnyModel, Uncertain
from verify.model.request import Request
from verify.numerics.exact import Number, exact, is_number, quoted, text, whole
from verify.numerics.interval import Interval
from verify.reading.values import PLUS_MINUS

Numbers = Number | Iterable[Number]  # as text, several are joined by commas

MAX_DIGITS = 50_000  # significant digits that can be asked for
MAX_CLASSES = budget.WINDOW


def sequence_length(value: Number, what: str = "N") -> int:
    return whole(value, what, 1, budget.SEQUENCE_LENGTH)


def significant_digits(value: Number) -> int:
    return whole(value, "digits", 1, MAX_DIGITS)


def rate(value: Number, what: str = "mu") -> Fraction:
    """One exact rate, which may be 0."""
    if isinstance(value, Interval) or (isinstance(value, str) and PLUS_MINUS.search(value)):
        raise InputError(f"{what} must be one exact number here; only `certify` takes a range, and only for mu")
    number = exact(value, what)
    if number < 0:
        raise InputError(f"{what} must be positive, not {quoted(number)}")
    return number


def mutation_rate(value: Number, what: str = "mu") -> Fraction:
    """For the results that need every class to reach every other."""
    if number := rate(value, what):
        return number
    raise InputError(
        f"{what} must be positive here: at {what} = 0 some classes cannot reach others, "
        "so the model no longer has a unique positive equilibrium; `certify` takes it at one N, as does `sweep`"
    )


def read_request(
    model: AnyModel,
    digits: Number,
    classes: Numbers | None,
    summaries: bool,
    gap: bool,
    ancestors: bool,
    genotypes: Any,
) -> Request:
    wanted, chosen = significant_digits(digits), read_classes(classes, model.N)
    if ancestors and chosen == []:
        raise InputError("the ancestors' frequencies are given for the classes asked for, so ask for some")
    return Request(wanted, chosen, bool(summaries), bool(gap), bool(ancestors), _read_genotypes(genotypes, model))


def read_classes(value: Numbers | None, N: int) -> list[int] | Literal["bulk"] | None:
    """At one N, where `all`, `bulk` and the letter N mean something too."""
    if isinstance(value, str):
        word = value.strip().lower()
        if word == "bulk":
            return "bulk"
        value = re.sub(r"(?<![^\s,:])N(?![^\s,:])", text(N), "0:N" if word == "all" else value)
    return None if value is None else class_list(value, 0, N)


def _read_genotypes(value: Any, model: AnyModel) -> list[str] | int | Literal["all"] | None:
    """A text that spells one of the model's genotypes is that genotype, though it could be a count or a word."""
    if value is None:
        return None
    space = model.least if isinstance(model, Uncertain) else model
    if not isinstance(space, GenotypeModel):
        raise InputError("--genotypes needs a table by genotype; this landscape is by class, so use --classes")

    def is_genotype(entry: Any) -> bool:
        return isinstance(entry, str) and len(entry) == space.N and all(map(str.__contains__, space.letters, entry))

    if isinstance(value, str):
        value = value.strip()
        if is_genotype(value):
            return [value]
        if value.lower() in ("all", "none", ""):
            return "all" if value.lower() == "all" else []
        if not is_number(value) or re.match("0[0-9]", value):
            value = [entry.strip() for entry in value.split(",")]
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        return whole(value, "the number of genotypes", 0, budget.LISTED) or []
    entries = list(islice(value, budget.LISTED + 1))
    if len(entries) > budget.LISTED:
        raise InputError(f"at most {budget.LISTED:,} genotypes can be asked for")
    for entry in entries:
        if not is_genotype(entry):
            raise InputError(
                f"{quoted(entry)} is not a genotype of this table, which are texts such as "
                f"{quoted(space.genotypes[0])}; --genotypes takes a list of them, a number, all or none"
            )
    return sorted(set(map(str, entries)))


def class_list(value: Numbers, least: int, most: int) -> list[int]:
    """Ascending classes from text such as `0:10,15` (ends included), `none`, one class, or an iterable of classes."""
    chosen: set[int] = set()
    too_many = InputError(f"at most {MAX_CLASSES:,} classes can be asked for")
    if isinstance(value, str):
        for part in [] if value.strip().lower() in ("", "none") else value.split(","):
            ends = [whole(end, "a class", least, most) for end in part.split(":")]
            if len(ends) > 2 or ends[0] > ends[-1]:
                raise InputError(f"a range of classes is written FIRST:LAST with FIRST <= LAST, not {quoted(part)}")
            if len(chosen) + ends[-1] - ends[0] >= MAX_CLASSES:
                raise too_many
            chosen.update(range(ends[0], ends[-1] + 1))
    else:
        entries = list(islice(value, MAX_CLASSES + 1)) if isinstance(value, Iterable) else [value]
        if len(entries) > MAX_CLASSES:
            raise too_many
        chosen.update(whole(entry, "a class", least, most) for entry in entries)
    return sorted(chosen)
