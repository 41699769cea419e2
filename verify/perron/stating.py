"""From the eigenvector that was found to the claim. Each interval leaves room for the checker's enclosure."""

from dataclasses import dataclass
from decimal import Decimal, localcontext
from heapq import nlargest
from typing import Any, Literal, Self

import numpy as np

from verify.certificate.claims import by_class
from verify.checker.perron import limits
from verify.errors import InputError
from verify.model.request import BULK_DIGITS, BULK_REST, DEFAULT_GENOTYPES, Request
from verify.numerics.interval import SHOWN, Interval
from verify.perron.arrays import ONE, ZERO, Decimals, decimal
from verify.perron.genotypes import Genotypes
from verify.perron.system import System

MARGIN = SHOWN + 1  # digits beyond those asked for, at which a claim parts from the value found
_USED = Decimal("0.99")  # of that share
_VARIANCE_DIGITS = 5  # it cancels a factor of up to N


@dataclass(frozen=True)
class Wanted:
    """A request with its defaults filled in."""

    request: Request
    classes: list[int] | Literal["bulk"]
    genotypes: list[str] | int

    @classmethod
    def of(cls, system: System, request: Request) -> Self:
        classes, genotypes = request.classes, request.genotypes
        if not isinstance(system, Genotypes):
            if genotypes:
                raise InputError("the option 'genotypes' needs a table of genotypes, and this landscape is by class")
        elif genotypes is None:
            genotypes = DEFAULT_GENOTYPES
        elif genotypes == "all":
            genotypes = list(system.model.genotypes)
        elif isinstance(genotypes, list):
            system.require_genotypes(genotypes := list(dict.fromkeys(genotypes)))
        return cls(request, list(system.default_classes()) if classes is None else classes, genotypes or [])

    @property
    def needs_classes(self) -> bool:
        return bool(self.classes) or self.request.summaries

    @property
    def needs_vector(self) -> bool:
        return self.needs_classes or bool(self.genotypes)

    @property
    def insists(self) -> bool:
        return bool(self.request.classes or self.request.genotypes or self.request.summaries)

    def operations(self, system: System) -> int:
        """The checker's, for the genotypes. In Eigen's model, one without a row is compared with every row."""
        if not isinstance(system, Genotypes):
            return 0
        rows = system.model.genotypes
        if isinstance(self.genotypes, int):
            return limits.PER_CLAIM * min(self.genotypes, len(rows))
        unlisted = len(set(self.genotypes).difference(rows)) if system.model.eigen else 0
        return limits.PER_CLAIM * len(self.genotypes) + limits.comparing(unlisted * len(rows), system.model.N)

    @property
    def digits(self) -> int:
        """To which the eigenvector is needed."""
        bulk = BULK_DIGITS if self.classes == "bulk" else 0
        return max(self.request.digits + _VARIANCE_DIGITS * self.request.summaries, bulk)


def claim(system: System, wanted: Wanted, mean: Decimal, error: Decimal, p: Decimals) -> dict[str, Any]:
    digits = wanted.request.digits

    def difference(value: Decimal) -> Interval:
        return _around(value, digits, error) if abs(value) > error else Interval.outward(-2 * error, 2 * error, 1)

    def share(value: Decimal, digits: int = digits) -> Interval:
        return _around(value, digits, most=ONE)

    stated: dict[str, Any] = {"mean_fitness": difference(mean).to_json(), "frequencies": []}
    if wanted.needs_classes:
        totals = system.by_class(p)
        classes = _bulk(totals) if wanted.classes == "bulk" else wanted.classes
        stated |= {"frequencies": by_class((i, share(totals[i])) for i in classes), **system.names()}
        if wanted.classes == "bulk":
            stated["bulk"] = share(totals[classes].sum(), max(digits, BULK_DIGITS)).to_json()
    if wanted.request.summaries:
        distances = np.arange(len(totals)).astype(object)
        offsets = distances - int(np.argmax(totals))
        stated["mean_distance"] = _around(totals @ distances, digits).to_json()
        stated["distance_variance"] = _around(totals @ offsets**2 - (totals @ offsets) ** 2, digits).to_json()
        stated["mutation_load"] = difference(system.fitness().max() - mean).to_json()
    if isinstance(system, Genotypes) and (names := wanted.genotypes):
        if isinstance(names, int):
            names = [system.model.genotypes[i] for i in _largest(p, names, digits)]
        frequencies = zip(names, system.by_genotype(p, mean, names), strict=True)
        stated["genotypes"] = [{"genotype": name, **share(value).to_json()} for name, value in frequencies]
    return stated


def _around(value: Decimal, digits: int, error: Decimal = ZERO, most: Decimal | None = None) -> Interval:
    room = max(error, abs(value).scaleb(-digits - MARGIN))
    return Interval.outward(value - room, min(value + room, most or value + room), digits + SHOWN)


def _largest(values: Decimals, count: int, digits: int) -> list[int]:
    """Equal values keep their order, whatever noise the search left in them."""
    with localcontext(prec=digits + SHOWN):
        rounded = (+values).tolist()
    return nlargest(count, range(len(rounded)), key=rounded.__getitem__)


def _bulk(totals: Decimals) -> list[int]:
    order = _largest(totals, len(totals), BULK_DIGITS)
    count = int(np.argmax(np.cumsum(totals[order]) > 1 - _USED * decimal(BULK_REST))) + 1
    return sorted(order[:count])
