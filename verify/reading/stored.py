"""The model of a certificate, so that more can be asked of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from verify import checker
from verify.certificate.document import Certificate
from verify.certificate.gate import admit
from verify.errors import InputError, Rejected
from verify.model.eigen import EigenModel
from verify.model.genotypes import GenotypeModel
from verify.model.kinds import stored_corners
from verify.model.landscape import Landscape
from verify.model.rates import ClassRates
from verify.numerics.exact import exact
from verify.reading.arguments import sequence_length
from verify.reading.rates import Backward


@dataclass(frozen=True)
class Stored:
    """What a certificate has besides its fitness. Each part holds unless the user gives another."""

    N: int | None = None
    mu: tuple[Fraction, Fraction] | None = None  # the least and the greatest
    backward: Backward | None = None
    by_class: ClassRates | None = None
    eigen: bool = False


def read_stored(source: Path | Certificate) -> tuple[Sequence[Landscape | GenotypeModel], Stored]:
    """Raises `Rejected` unless the checker confirms it, since `from_json` trusts what it reads."""
    if isinstance(source, Certificate):
        certificate = admit(source.to_json())
    else:
        try:
            certificate = admit(_document(source))
        except Rejected as reason:
            raise Rejected(f"{source}: {reason}") from None
    fields, kind = certificate.model, certificate.model.get("of", certificate.kind)
    corners = stored_corners(fields)
    N = sequence_length(corners[0]["N"]) if "N" in corners[0] else None
    mu = None if "mu" not in corners[0] else (exact(corners[-1]["mu"], "mu"), exact(corners[0]["mu"], "mu"))
    if kind == GenotypeModel.kind:
        tables = [GenotypeModel.from_json({"mu": "0", **corner}) for corner in corners]
        return tables, Stored(N, mu, eigen=tables[0].eigen)
    if "landscape" not in corners[0]:
        raise InputError(f"this certificate, of the kind {certificate.kind}, holds no landscape")
    shapes = [Landscape.from_json(corner["landscape"]) for corner in corners]
    if "forward" in corners[0]:
        return shapes, Stored(N, by_class=ClassRates.from_json(corners[0]))
    return shapes, Stored(N, mu, _backward(fields, corners, mu), eigen=kind == EigenModel.kind)


def _document(path: Path) -> Any:
    try:
        document = checker.read(path)
    except Rejected as reason:
        raise InputError(f"{path} is not a certificate: {reason}") from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None
    if not isinstance(document, dict) or "format" not in document:
        raise InputError(f"{path} is not a certificate, which is the only JSON that can stand for a landscape")
    return document


def _backward(
    fields: dict[str, Any], corners: list[dict[str, Any]], mu: tuple[Fraction, Fraction] | None
) -> Backward | None:
    """Equal rates stay equal, and a ratio that the certificate holds stays held. Any other mu_back stays as it is."""
    if "back_ratio" in fields:
        ratio = exact(fields["back_ratio"], "the ratio of the rates")
    elif mu is None or "mu_back" not in corners[0]:
        return None
    else:
        low, high = (exact(corner["mu_back"], "mu_back") for corner in (corners[-1], corners[0]))
        if (low, high) == mu:
            return Backward()
        if low == high:
            return Backward(high)
        if not mu[1]:
            raise InputError("this certificate has a range of mu_back at mu = 0, of which nothing more can be asked")
        ratio = high / mu[1]
    return Backward(letters=1 + 1 / ratio) if ratio else Backward(ratio)
