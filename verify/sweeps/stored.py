"""The tidy table `sweep.csv`: its rows, and the check that they say only what the certificates prove.

Like the checker, this needs the standard library alone. Every other table of bounds takes its rows from here.
"""

import csv
import hashlib
import io
import json
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import chain, groupby
from pathlib import Path
from typing import Any

from verify import checker
from verify.checker.monotone.corners import CORNERS, DEFINITE, RATES, is_eigen
from verify.checker.reading import Rejected, brief, rational, require

TABLE = "sweep.csv"
SETTINGS = "sweep.settings"  # JSON, but `check` takes every *.json for a certificate
KINDS = (*DEFINITE, "range")
SUMMARIES = ("mean_distance", "distance_variance", "mutation_load")
_SINGLE = ("mean_fitness", *CORNERS, *SUMMARIES, "spectral_gap", "bulk")
_LISTS = {"frequencies": "frequency", "ancestral_frequencies": "ancestral_frequency", "genotypes": "genotype_frequency"}
_CERTIFICATE = re.compile(r"points/[\w.+-]{1,200}\.json", re.ASCII)

Document = Mapping[str, Any]


def columns(by_genotype: bool) -> tuple[str, ...]:
    """A folder's table has the column `certificate` after these."""
    return "N", *RATES, "quantity", "class", *["genotype"] * by_genotype, "lower", "upper"


def bounds(claim: Document, single: Iterable[str] = _SINGLE) -> Iterator[tuple[str, str | None, str | None, Document]]:
    """Each interval of a claim, after its quantity, its class and its genotype."""
    yield from ((quantity, None, None, claim[quantity]) for quantity in single if quantity in claim)
    for field, quantity in _LISTS.items():
        for entry in claim.get(field, ()):
            if "class" in entry and "fittest" in claim:
                yield "total_at_distance", entry["class"], claim["fittest"], entry
            else:
                yield quantity, entry.get("class"), entry.get("genotype"), entry


def place(model: Document) -> tuple[str, str, str]:
    """N, mu and mu_back. Genotypes have no backward rate."""
    corner = model.get("least", model)
    return corner["N"], corner["mu"], corner.get("mu_back", "")


def unrated(model: Document) -> dict[str, Any]:
    """What the points at one N share."""
    return {name: unrated(part) if name in CORNERS else part for name, part in model.items() if name not in RATES}


def cells(claim: Document, by_genotype: bool) -> Iterator[tuple[str, ...]]:
    """Spelled as in the certificate. After an apostrophe, no program takes a genotype for a number or a formula."""
    for quantity, i, genotype, entry in bounds(claim):
        cell = "" if genotype is None else f"'{genotype}"
        yield quantity, i or "", *[cell] * by_genotype, entry["lower"], entry["upper"]


def csv_text(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    csv.writer(content := io.StringIO(), lineterminator="\n").writerows(chain([header], rows))
    return content.getvalue()


def table_text(documents: Sequence[Document], names: Sequence[str] | None = None) -> str:
    """The table of these certificates, which cites their files if they have `names`."""
    by_genotype = any(document["kind"] == "genotypes" for document in documents)
    rows = ((*row, names[k]) if names else row for k, document in enumerate(documents) for row in _rows(document))
    return csv_text([*columns(by_genotype), *["certificate"] * (names is not None)], rows)


def _rows(document: Document) -> Iterator[tuple[str, ...]]:
    point = place(document["model"])
    return (point + row for row in cells(document["claim"], document["kind"] == "genotypes"))


def confirm_sweep(folder: Path, confirmed: Collection[Path] = ()) -> str:
    """Confirm every row of a folder's table, and every certificate that it cites and that is not in `confirmed`."""
    rows, divisor = 0, _divisor(folder)
    shared: dict[tuple[str, str], object] = {}  # by what it is, and by the N whose points share it
    seen: set[str] = set()
    for name, group in groupby(_read_rows(folder / TABLE), key=lambda numbered: numbered[1][-1]):
        document = _cited(folder, name, name in seen or folder / name in confirmed)
        seen.add(name)
        N, mu, mu_back = place(document["model"])
        for what, value in _identity(document).items():
            same = shared.setdefault((what, N if what == "landscape" else ""), value) == value
            require(same, f"{name} is about another {what} than other certificates of the table")
        if divisor:
            held = bool(mu_back) and rational(mu_back, "mu_back") * divisor[1] == rational(mu, "mu")
            require(held, f"{name} lacks mu_back = {divisor[0]}, which {SETTINGS} gives")
        proved = set(_rows(document))
        for number, row in group:
            require(row[:-1] in proved, f"row {number} is not what {name} claims")
            rows += 1
    if not rows:
        return "the table has no rows, so it claims nothing"
    landscapes = {value for (what, _), value in shared.items() if what == "landscape"}
    which = "one landscape" if len(landscapes) == 1 else "a landscape that differs with N"
    which += " in Eigen's model" * bool(shared["model", ""]) + (f", with mu_back = {divisor[0]}" if divisor else "")
    return f"all {rows:,} rows repeat claims of {len(seen):,} confirmed certificates, for {which}"


def _identity(document: Document) -> dict[str, object]:
    """All that a row does not state, and that decides what it means."""
    model = unrated(document["model"])
    corners = [model[end] for end in CORNERS if end in model] or [model]
    spelled = json.dumps([corner.get("landscape", corner) for corner in corners], sort_keys=True)
    return {
        "model": is_eigen(model.get("of") or document["kind"], corners[0]),
        "landscape": hashlib.sha256(spelled.encode()).digest(),
    }


def _divisor(folder: Path) -> tuple[str, Fraction] | None:
    """mu_back as a part of mu, and mu/mu_back, if the sweep was asked to hold that. Damaged settings claim nothing."""
    with suppress(OSError, Rejected, LookupError, TypeError):
        if ratio := re.fullmatch(r"mu/\(?([1-9][0-9/]{0,200})\)?", checker.read(folder / SETTINGS)["mu_back"]):
            return ratio[0], rational(ratio[1], "the ratio of the rates")
    return None


def _read_rows(path: Path) -> Iterator[tuple[int, tuple[str, ...]]]:
    try:
        with open(path, encoding="utf-8-sig", newline="") as file:
            reader = csv.reader(file, strict=True)
            header = tuple(next(reader, ()))
            wanted = (*columns("genotype" in header), "certificate")
            require(header != wanted[:-1], "a table from --csv cites no certificates; give it another name")
            require(header == wanted, f"the header must be {','.join(wanted)}")
            for row in filter(None, reader):
                require(len(row) == len(header), f"row {reader.line_num} must have {len(header)} cells")
                yield reader.line_num, tuple(row)
    except (OSError, UnicodeError, csv.Error) as error:
        raise Rejected(f"the table cannot be read: {error}") from None


def _cited(folder: Path, name: str, confirmed: bool) -> Any:
    require(bool(_CERTIFICATE.fullmatch(name)), f"the table cites {brief(name)}, which is no certificate in points/")
    require((folder / name).is_file(), f"the certificate {name} is missing")
    try:
        document = checker.read(folder / name)
        if not confirmed:
            checker.confirm(document)
    except (Rejected, OSError) as reason:
        raise Rejected(f"{name}: {reason}") from None
    require(document["kind"] in KINDS, f"{name} is no point of a sweep")
    least, greatest = (document["model"].get(end, document["model"]) for end in CORNERS)
    exact = "mu" in least and all(least.get(rate) == greatest.get(rate) for rate in RATES)
    require(exact, f"{name} has no one mu, so it is no point of a sweep")
    return document
