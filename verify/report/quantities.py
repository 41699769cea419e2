"""Every bound of a claim, in one order, for the terminal, LaTeX, CSV and arrays alike."""

import csv
import io
import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from verify.certificate.document import Certificate, is_interval
from verify.numerics.interval import Bounds, Interval

# The single numbers of any claim, in the order in which they are shown.
LABELS = {
    "mean_fitness": "mean fitness",
    "least": "least mean fitness",
    "greatest": "greatest mean fitness",
    "spectral_gap": "spectral gap",
    "mean_distance": "mean distance",
    "distance_variance": "distance variance",
    "mutation_load": "mutation load",
    "bulk": "sum over the bulk",
    "limit": "its limit",
    "rate": "N*(mean fitness - limit)",
    "root_rate": "sqrt(N)*(mean fitness - limit)",
    "gap": "gap",
    "threshold": "threshold mu_c",
    "paper_threshold": "paper's mu*",
    "ratio": "ratio",
    "ratio_back": "ratio back",
    "mutant_fraction": "mutant fraction",
}
# The lists of a claim, with what one entry is called in a table.
LAWS = {"genotypes": "genotype_frequency", "frequencies": "frequency", "ancestral_frequencies": "ancestral_frequency"}
_SCALED = ("mean_fitness", "least", "greatest", "spectral_gap", "mutation_load")
CSV_HEADER = "quantity,class,genotype,lower,upper\n"


class Quantity(NamedTuple):
    name: str
    bounds: Bounds
    at: Mapping[str, str] = {}  # its class or genotype, and in a list of claims its N or k


def single_numbers(claim: Mapping[str, Any], unscaled_by: int | None = None) -> Iterator[tuple[str, str, Interval]]:
    """Each field, its label and its bounds. A user who thinks in m = N·r also gets the exact multiples by N."""
    for name in (name for name in LABELS if name in claim):
        interval = Interval.from_json(claim[name])
        yield name, "scaled " * bool(unscaled_by and name in _SCALED) + LABELS[name], interval
        if unscaled_by and name in _SCALED:
            yield f"unscaled_{name}", f"unscaled {LABELS[name]}", interval.times(unscaled_by)


def quantities(claim: Mapping[str, Any], **at: str) -> Iterator[Quantity]:
    """The bounds as they are stored, those of the claims within a claim too."""
    at |= {place: claim[place] for place in ("N", "k") if place in claim}
    yield from (Quantity(name, claim[name], at) for name in LABELS if is_interval(claim.get(name)))
    for name in ("value", "distance"):  # the exact terms of a series
        if name in claim:
            yield Quantity(name, {"lower": claim[name], "upper": claim[name]}, at)
    for law, name in LAWS.items():
        key = "genotype" if law == "genotypes" else "class"
        yield from (Quantity(name, entry, {**at, key: entry[key]}) for entry in claim.get(law, ()))
    for part in (claim.get("lemma_3_10"), *claim.get("ladder", ()), *claim.get("terms", ())):
        yield from quantities(part, **at) if part else ()


def approx_log10(frequency: Interval) -> float:
    """Of its upper end, since a frequency can be far below the least float."""
    mantissa, _, exponent = frequency.rounded(17).to_json()["upper"].partition("e")
    return math.log10(float(mantissa)) + int(exponent or 0) if mantissa != "0" else -math.inf


def csv_table(certificate: Certificate) -> str:
    """An apostrophe precedes each genotype, or a spreadsheet would take 0011 for 11, -A for a formula, NA for blank."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for name, bounds, at in quantities(certificate.claim):
        genotype = f"'{at['genotype']}" if "genotype" in at else ""
        if "class" in at and "fittest" in certificate.claim:
            name, genotype = "total_at_distance", f"'{certificate.claim['fittest']}"
        writer.writerow([name, at.get("class", ""), genotype, bounds["lower"], bounds["upper"]])
    return CSV_HEADER + text.getvalue()
