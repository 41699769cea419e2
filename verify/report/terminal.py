"""Plain text for the terminal. Intervals are printed as the certificate states them."""

from collections.abc import Iterable, Sequence
from typing import Any

from verify.certificate.document import Certificate
from verify.model.landscape import Landscape
from verify.numerics.exact import readable

_SUMMARIES = {
    "mean_distance": "mean distance",
    "distance_variance": "distance variance",
    "mutation_load": "mutation load",
}


def table(rows: Iterable[Sequence[object]], indent: str = "  ") -> str:
    """Left-aligned columns."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(len(row[i]) for row in cells if i < len(row)) for i in range(max(map(len, cells), default=0))]
    return "\n".join((indent + "  ".join(map(str.ljust, row, widths))).rstrip() for row in cells)


def describe_model(model: dict[str, Any]) -> str:
    """For instance `central-peak, N = 200, mu = 1`, from a certificate's model."""
    parts = [str(Landscape.from_json(model["landscape"]))]
    if "N" in model:
        parts.append(f"N = {readable(int(model['N']))}")
    if "mu" in model:
        parts.append(f"mu = {model['mu']}")
    if model.get("mu_back", model.get("mu")) != model.get("mu"):
        parts.append(f"mu_back = {model['mu_back']}")
    if "forward" in model:
        parts.append("rates by class")
    return ", ".join(parts)


def near_zero(certificate: Certificate) -> list[str]:
    """A line to explain why the mean fitness lacks the digits that were asked for, if it does."""
    blurred = 0 in certificate.mean_fitness and certificate.mean_fitness.width > 0
    return ["The mean fitness is zero or too close to zero to have significant digits; the bounds hold."] * blurred


def describe_equilibrium(certificate: Certificate) -> str:
    rows = [("mean fitness", certificate.mean_fitness)]
    rows += [(label, getattr(certificate, name)) for name, label in _SUMMARIES.items() if name in certificate.claim]
    rows += [(f"p[{i}]", frequency) for i, frequency in certificate.frequencies.items()]
    lines = [f"Proved for {describe_model(certificate.model)}:", table(rows)]
    lines += near_zero(certificate)
    if not certificate.frequencies:
        lines.append("No frequency is claimed; --classes asks for them.")
    return "\n".join(lines)
