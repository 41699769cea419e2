"""Every model that `certify` takes. Each names the kind of its certificates."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from verify.model.eigen import EigenModel
from verify.model.genotypes import GenotypeModel
from verify.model.model import Model

Definite = Model | EigenModel | GenotypeModel
_DEFINITE: dict[str, type[Definite]] = {model.kind: model for model in (Model, EigenModel, GenotypeModel)}


@dataclass(frozen=True)
class Uncertain:
    """Every model between two of one type: each fitness, and mu, may lie anywhere between its two values."""

    kind: ClassVar[str] = "range"

    least: Definite  # the lower end of each fitness, and the upper end of mu
    greatest: Definite

    @property
    def N(self) -> int:
        return self.least.N

    def to_json(self) -> dict[str, Any]:
        return {"of": self.least.kind, "least": self.least.to_json(), "greatest": self.greatest.to_json()}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        return cls(*(_DEFINITE[stored["of"]].from_json(stored[corner]) for corner in ("least", "greatest")))


AnyModel = Definite | Uncertain
MODELS: dict[str, type[AnyModel]] = {**_DEFINITE, Uncertain.kind: Uncertain}


def is_eigen(model: AnyModel) -> bool:
    corner = model.least if isinstance(model, Uncertain) else model
    return isinstance(corner, EigenModel) or (isinstance(corner, GenotypeModel) and corner.eigen)


def stored_corners(model: dict[str, Any]) -> list[dict[str, Any]]:
    """Of any certificate's model: the one that has the landscape, or the least and the greatest of uncertain ones."""
    return [model[name] for name in ("base", "least", "greatest") if name in model] or [model]
