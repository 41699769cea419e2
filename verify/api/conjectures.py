"""`conjecture` and `explore`."""

import os
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from pathlib import Path

from verify import progress
from verify.api.naming import read_named
from verify.api.results import Conjecture, present
from verify.certificate.files import holds_other_than, write_atomically
from verify.checker.asymptotic.conjecture import RUNGS
from verify.conjectures import conjecture as verdicts
from verify.conjectures.exploration import Search
from verify.conjectures.explore import search
from verify.conjectures.families import FAMILIES
from verify.conjectures.statements import STATEMENTS, Predicate, Statement, from_predicate
from verify.errors import InputError
from verify.numerics.exact import Number, quoted, whole
from verify.reading.arguments import Numbers, sequence_length, significant_digits
from verify.reading.models import LandscapeLike, site_rates
from verify.report.exploration import describe_search, search_in_latex
from verify.report.terminal import as_html

MAX_CASES = 10**9
MAX_SHRUNK = 10_000
_SUMMARY = "summary.txt"


@progress.job("proving")
def conjecture(
    landscape: LandscapeLike,
    mu: Number,
    *,
    mu_back: Number | None = None,
    alphabet: Number | None = None,
    digits: Number = 30,
    lengths: Numbers | None = None,
) -> Conjecture:
    """Decide whether the classes before the last maximum vanish, and whether Lemma 3.10's formulas are the limit.

    The claim's `remark_3_4` and `lemma_3_10` each have a `verdict` and a `reason`. A landscape outside the hypotheses
    gets the verdict "undecided", with the reason.

    Args:
        landscape: a name, a list with a repeating tail, or a bounded formula in i alone.
        mu: the mutation rate.
        mu_back: the backward rate of (2.7), if it differs from `mu`.
        alphabet: the number K of letters at a site, in place of `mu_back`, which is then mu/(K - 1).
        digits: significant digits of the enclosures.
        lengths: the N of the ladder of certified values: text such as "100,1e6" or an iterable; `()` for none. The
            default is 10, 100, ..., 10^12, less those that are costly to prove.

    Raises:
        InputError: the request is malformed.
        Undecided: the proof is beyond a limit, which the message names.
    """
    shape, given = read_named(landscape)
    rates, wanted = site_rates(mu, mu_back, alphabet), significant_digits(digits)
    return present(
        verdicts.conjecture(shape, rates, wanted, None if lengths is None else _read_lengths(lengths)), given
    )


def _read_lengths(value: Numbers) -> list[int]:
    if isinstance(value, str):
        value = [] if value.strip().lower() in ("", "none") else value.split(",")
    entries = list(islice(value, RUNGS + 1)) if isinstance(value, Iterable) else [value]
    if len(entries) > RUNGS:
        raise InputError(f"a ladder is limited to {RUNGS} lengths")
    return sorted({sequence_length(entry, "a length") for entry in entries})


class Exploration(Search):
    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write a certificate for each shrunk counterexample, and `summary.txt`."""
        require_folder(folder, self.statement)
        for hit in self.counterexamples:
            hit.certificate.save(Path(folder, hit.file_name))
        write_atomically(Path(folder, _SUMMARY), self.describe(saved=True) + "\n")
        return Path(folder)

    def __repr__(self) -> str:
        return self.describe(saved=False)

    def _repr_html_(self) -> str:
        return as_html(repr(self))

    def latex(self) -> str:
        """The claim of each counterexample's certificate, as LaTeX to quote. A search without one proves nothing."""
        return search_in_latex(self)

    def describe(self, *, saved: bool) -> str:
        """The report. It names the certificates' files only once they are saved."""
        return describe_search(self, saved)


def require_folder(folder: str | os.PathLike[str], statement: str) -> None:
    """Refuse a place where this statement's results would replace, or mix with, something else."""
    if not os.fspath(folder) or (os.path.exists(folder) and not os.path.isdir(folder)):
        raise InputError(f"{os.fspath(folder)!r} is not a folder")
    summary = Path(folder, _SUMMARY)
    if holds_other_than(summary, f"Statement ({statement}):"):
        raise InputError(f"{summary} is not from a search of the statement {statement}; choose another folder")


def explore(
    statement: str | Predicate,
    *,
    cases: Number = 1000,
    seed: Number = 0,
    families: str | Iterable[str] | None = None,
    shrink: Number = 3,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Exploration:
    """Search for violations of a statement. Each case that counts has a certificate that the checker confirmed.

    The result depends on the arguments alone, and not on the workers.

    Args:
        statement: "remark-3.4", "remark-3.4-bound", "lemma-3.10", "decay-1/N", or a predicate on an equilibrium.
        cases: how many cases to draw.
        seed: of the draws.
        families: the names of those to draw from, as an iterable or joined by commas. The default is all that apply.
        shrink: how many of the violations to shrink and keep, simplest first.
        jobs: local processes. The default is one for each core.
        scheduler: the address of a Dask scheduler, in place of local processes.

    Raises:
        InputError: the request is malformed, or the predicate raised an error.
    """
    chosen = read_statement(statement)
    count, start = whole(cases, "the number of cases", 1, MAX_CASES), whole(seed, "the seed", 0, 10**100)
    kept = whole(shrink, "the number of violations to shrink", 1, MAX_SHRUNK)
    names = chosen.families if families is None else _read_families(families)
    found = search(chosen, names, count, start, kept, jobs, scheduler)
    shown = tuple(replace(hit, certificate=present(hit.certificate)) for hit in found.counterexamples)
    return Exploration(**vars(replace(found, counterexamples=shown)))


def read_statement(statement: str | Predicate) -> Statement:
    if callable(statement):
        return from_predicate(statement)
    for name, known in STATEMENTS.items():
        if isinstance(statement, str) and statement.strip().lower() == name.lower():
            return known
    raise InputError(f"unknown statement {quoted(statement)}: the names are {', '.join(STATEMENTS)}")


def _read_families(families: str | Iterable[str]) -> tuple[str, ...]:
    listed = [name.strip() for name in families.split(",")] if isinstance(families, str) else families
    known = f"the names are {', '.join(FAMILIES)}"
    chosen = set()
    for name in listed if isinstance(listed, Iterable) else [listed]:
        if not isinstance(name, str) or name not in FAMILIES:
            raise InputError(f"unknown family {quoted(name)}: {known}")
        chosen.add(name)
    if not chosen:
        raise InputError(f"at least one family is needed: {known}")
    return tuple(name for name in FAMILIES if name in chosen)
