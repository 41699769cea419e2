"""Every bound of a claim with its label, for the terminal, LaTeX and arrays alike."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from verify.certificate.laws import as_array
from verify.checker.reading import number
from verify.numerics.exact import nearest_floats
from verify.numerics.interval import Interval
from verify.sweeps.stored import bounds

if TYPE_CHECKING:
    from numpy.typing import NDArray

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
# The lists of a claim, with the label of an entry.
LAWS = {"genotypes": "genotype {genotype}", "frequencies": "p[{class}]", "ancestral_frequencies": "a[{class}]"}
_SCALED = ("mean_fitness", "least", "greatest", "spectral_gap", "mutation_load")
_PLACES = ("N", "k", "class", "genotype")

Row = Mapping[str, Any]  # `quantity`, `lower`, `upper`, and the places that apply, all as they are stored


def single_numbers(claim: Mapping[str, Any], unscaled_by: int | None = None) -> Iterator[tuple[str, str, Interval]]:
    """Each field, its label and its bounds. A user who thinks in m = N·r also gets the exact multiples by N."""
    for name in (name for name in LABELS if name in claim):
        interval = Interval.from_json(claim[name])
        yield name, "scaled " * bool(unscaled_by and name in _SCALED) + LABELS[name], interval
        if unscaled_by and name in _SCALED:
            yield f"unscaled_{name}", f"unscaled {LABELS[name]}", interval.times(unscaled_by)


def quantities(claim: Mapping[str, Any], **at: str) -> Iterator[Row]:
    """With those of the claims within a claim."""
    at |= {place: claim[place] for place in ("N", "k") if place in claim}
    for name, i, genotype, entry in bounds(claim, LABELS):
        yield {**at, **entry, "quantity": name, "class": i, "genotype": genotype}
    for name in ("value", "distance"):  # the exact terms of a series
        if name in claim:
            yield {**at, "quantity": name, "lower": claim[name], "upper": claim[name]}
    for part in (claim.get("lemma_3_10"), *claim.get("ladder", ()), *claim.get("terms", ())):
        yield from quantities(part, **at) if part else ()


def bounds_array(rows: Sequence[Row], first: Iterable[str] = ("quantity",)) -> NDArray[Any]:
    """The `first` columns, each other place that some row has, and the bounds."""

    def column(name: str) -> Sequence[object]:
        texts: list[Any] = [row.get(name) for row in rows]
        if name.startswith("mu"):
            return nearest_floats(tuple(rate or "nan" for rate in texts))
        return texts if name in ("quantity", "genotype") else [text and int(number(text, name)) for text in texts]

    names = dict.fromkeys([*first, *(place for place in _PLACES if any(row.get(place) for row in rows))])
    return as_array({name: column(name) for name in names}, map(Interval.from_json, rows))


def approx_log10(frequency: Interval) -> float:
    """Of its upper end, since a frequency can be far below the least float."""
    mantissa, _, exponent = frequency.rounded(17).to_json()["upper"].partition("e")
    return math.log10(float(mantissa)) + int(exponent or 0) if mantissa != "0" else -math.inf
