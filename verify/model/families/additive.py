from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Self

from verify.model.families.formula import Formula
from verify.model.landscape import Landscape
from verify.numerics.grammar import Tree


@dataclass(frozen=True)
class Additive(Formula, tag="additive"):
    """Example 3.6: r_i = 1 - i/N."""

    tree: Tree = field(default=("-", Fraction(1), "x"), init=False)

    @classmethod
    def from_fields(cls, stored: Mapping[str, Any]) -> Self:
        return cls()

    def fields(self) -> dict[str, Any]:
        return {}

    def __str__(self) -> str:
        return self.tag

    scaled = Landscape.scaled
