"""What a certificate is about, whichever kind it has."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from verify.certificate.document import Certificate
from verify.checker.monotone.corners import is_eigen
from verify.model.kinds import AnyModel, stored_corners
from verify.model.landscape import Landscape
from verify.numerics.exact import exact, readable, text

_SHOWN_GENOTYPES = 4
_SHOWN_LETTERS = 24


@dataclass(frozen=True)
class Given:
    """What a certificate does not hold of the request."""

    name: str | None = None  # of the landscape or its file, as it was typed
    unscaled: bool = False  # the user thinks in m = N·r
    notes: tuple[str, ...] = ()  # on how the request was read
    chose_classes: bool = False  # they are not merely the default ones


NOTHING = Given()


class Subject:
    """`corners` are the stored model, or the least and the greatest of uncertain ones."""

    def __init__(self, about: Certificate | AnyModel, given: Given = NOTHING) -> None:
        self.model = model = about.model if isinstance(about, Certificate) else about.to_json()
        self.corners = stored_corners(model)
        first = self.corners[0]
        self.name = given.name
        self.kind: str = model.get("of", about.kind)
        self.eigen = is_eigen(self.kind, first)
        self.N = int(exact(first["N"], "N")) if "N" in first else None
        self.reads_unscaled = bool(first.get("unscaled"))  # `landscapes` give m, as a table by genotype was published
        self.unscaled = (given.unscaled or self.reads_unscaled) and not self.eigen
        self.by_class = "forward" in first
        self.central = self.N is None and first.get("landscape", {}).get("type") == "central-peak"

    @property
    def unscaled_by(self) -> int | None:
        """From the claim's scale to the user's."""
        return self.N if self.unscaled else None

    @cached_property
    def landscapes(self) -> list[str]:
        """As they were read: one, or the two ends."""
        corners = self.corners[:1] if _fitness(self.corners[0]) == _fitness(self.corners[-1]) else self.corners
        return [_table(c) if "genotypes" in c else str(Landscape.from_json(c["landscape"])) for c in corners]

    @property
    def genotypes(self) -> str | None:
        """How many there are, on a model by genotype."""
        if "genotypes" not in (first := self.corners[0]):
            return None
        count = len(first["genotypes"])
        rest = ", any other without offspring" if self.eigen else ", any other lethal"
        return f"{count:,} genotype{'s' * (count > 1)}" + rest * _has_absent(first)

    @property
    def on_lethals(self) -> list[str]:
        """In Eigen's model the lethal ones are born, and so count in the mean."""
        first = self.corners[0]
        lethal = not self.eigen and (_has_absent(first) if self.genotypes else first["landscape"]["type"] == "lethal")
        return ["The mean fitness is the growth rate net of lethal mutations."] * lethal

    @cached_property
    def rates(self) -> dict[str, list[str]]:
        """mu, and mu_back if it differs: one value, or the two ends. Where mu is sought, mu_back is a multiple."""
        if "back_ratio" in self.model:
            ratio = exact(self.model["back_ratio"], "the ratio of the rates")
            multiple = f"mu/{text(1 / ratio)}" if ratio.numerator == 1 else f"{text(ratio)} * mu" if ratio else "0"
            return {"mu_back": [multiple]} if ratio != 1 else {}
        names = [name for name in ("mu", "mu_back") if name in self.corners[0]]
        rates = {name: list(dict.fromkeys(corner[name] for corner in self.corners[::-1])) for name in names}
        return {name: ends for name, ends in rates.items() if name == "mu" or ends != rates["mu"]}

    def __str__(self) -> str:
        """For instance `single-peak (1,0...), N = 200, mu = 1`."""
        ends = self.landscapes
        read = ends[0] if len(ends) == 1 else "every landscape between {} and {}".format(*ends)
        if self.genotypes:
            read = f"{self.genotypes}; {read}"
        if self.reads_unscaled:
            read += ", unscaled"
        elif self.unscaled and not self.genotypes:
            read = f"scaled to {read}" if self.name else f"{read} (scaled)"
        parts = [f"{self.name} ({read})" if self.name and self.name != read else read, *self.parameters()]
        return "Eigen's model on " * self.eigen + "".join(c if c.isprintable() else "?" for c in ", ".join(parts))

    def parameters(self) -> list[str]:
        parts = [f"N = {readable(self.N)}"] if self.N else []
        for name, (low, *high) in self.rates.items():
            parts.append(
                f"{name} from {low} to {high[0]}" + " in proportion" * (name != "mu") if high else f"{name} = {low}"
            )
        return parts + ["rates by class"] * self.by_class


def _fitness(corner: dict[str, Any]) -> Any:
    return corner.get("landscape") or corner["fitness"]


def _has_absent(table: dict[str, Any]) -> bool:
    return len(table["genotypes"]) < math.prod(map(len, table["letters"]))


def _table(corner: dict[str, Any]) -> str:
    rows = zip(corner["genotypes"][:_SHOWN_GENOTYPES], corner["fitness"], strict=False)
    shown = [f"{name[:_SHOWN_LETTERS]}{'...' * (len(name) > _SHOWN_LETTERS)}: {value}" for name, value in rows]
    hidden = len(corner["genotypes"]) - len(shown)
    return "{" + ", ".join(shown + [f"[{hidden:,} more]"] * bool(hidden)) + "}"
