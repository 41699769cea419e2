"""The model of a certificate, so that more can be asked of it."""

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
from verify.model.kinds import MODELS, Uncertain
from verify.model.landscape import Landscape
from verify.model.rates import ClassRates, SiteRates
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


def read_stored(source: Path | Certificate) -> tuple[list[Landscape | GenotypeModel], Stored]:
    """Raises `Rejected` unless the checker confirms it, since `from_json` trusts what it reads."""
    if isinstance(source, Certificate):
        certificate = admit(source.to_json())
    else:
        try:
            certificate = admit(_document(source))
        except Rejected as reason:
            raise Rejected(f"{source}: {reason}") from None
    fields = certificate.model
    if certificate.kind not in MODELS:
        if "landscape" not in fields:
            raise InputError(f"this certificate, of the kind {certificate.kind}, holds no landscape")
        N = sequence_length(fields["N"]) if "N" in fields else None
        return [Landscape.from_json(fields["landscape"])], _with_rates(N, [fields], False)
    model = MODELS[certificate.kind].from_json(fields)
    corners = [model.least, model.greatest] if isinstance(model, Uncertain) else [model]
    first = corners[0]
    if isinstance(first, GenotypeModel):
        genotypes = [corner for corner in corners if isinstance(corner, GenotypeModel)]
        return [*genotypes], Stored(model.N, (genotypes[-1].mu, first.mu), eigen=first.eigen)
    shapes = [corner.landscape for corner in corners if not isinstance(corner, GenotypeModel)]
    if isinstance(first.rates, ClassRates):
        return [*shapes], Stored(model.N, by_class=first.rates)
    parts = [fields["least"], fields["greatest"]] if isinstance(model, Uncertain) else [fields]
    return [*shapes], _with_rates(model.N, parts, isinstance(first, EigenModel))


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


def _with_rates(N: int | None, corners: list[dict[str, Any]], eigen: bool) -> Stored:
    if "mu" not in corners[0]:
        return Stored(N)
    rates = [SiteRates(exact(part["mu"], "mu"), exact(part.get("mu_back", part["mu"]), "mu_back")) for part in corners]
    high, low = rates[0], rates[-1]
    if high.mu == high.mu_back:
        backward = Backward()
    elif high.mu_back == low.mu_back:
        backward = Backward(high.mu_back)
    else:
        backward = Backward(letters=1 + high.mu / high.mu_back)
    return Stored(N, (low.mu, high.mu), backward, eigen=eigen)
