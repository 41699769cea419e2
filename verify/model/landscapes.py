"""Fitness landscapes: the scaled fitness r_i = m_i/N of each class, held exactly."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from verify.model.formula import Tree, parse_formula, write_formula
from verify.model.numbers import exact, text


@dataclass(frozen=True)
class Periodic:
    """The head, then the period for ever. A constant tail has a period of one value."""

    head: tuple[Fraction, ...]
    period: tuple[Fraction, ...]

    def at(self, i: int) -> Fraction:
        return self.head[i] if i < len(self.head) else self.period[(i - len(self.head)) % len(self.period)]

    def to_json(self) -> dict[str, Any]:
        return {"type": "periodic", "head": list(map(text, self.head)), "period": list(map(text, self.period))}

    def __str__(self) -> str:
        period = _abridge(list(map(text, self.period)))
        tail = f"{period}..." if len(self.period) == 1 else f"({period})..."
        return f"{_abridge(list(map(text, self.head)))},{tail}" if self.head else tail


@dataclass(frozen=True)
class Listed:
    """All N + 1 values. They stay text, since a million fractions would cost more than the proof."""

    values: tuple[str, ...]

    def at(self, i: int) -> Fraction:
        return exact(self.values[i], "a fitness value")

    def to_json(self) -> dict[str, Any]:
        return {"type": "list", "values": list(self.values)}

    def __str__(self) -> str:
        return _abridge(self.values)


@dataclass(frozen=True)
class CentralPeak:
    """Example 3.8: fitness 1 at class N/2, and 0 elsewhere."""

    def to_json(self) -> dict[str, Any]:
        return {"type": "central-peak"}

    def __str__(self) -> str:
        return "central-peak"


@dataclass(frozen=True)
class Geometric:
    """Example 3.5: r_i = ratio^i."""

    ratio: Fraction

    def at(self, i: int) -> Fraction:
        return self.ratio**i

    def to_json(self) -> dict[str, Any]:
        return {"type": "geometric", "ratio": text(self.ratio)}

    def __str__(self) -> str:
        return f"geometric:{text(self.ratio)}"


@dataclass(frozen=True)
class Additive:
    """Example 3.6: r_i = 1 - i/N."""

    @property
    def tree(self) -> Tree:
        return parse_formula("1 - x")

    def to_json(self) -> dict[str, Any]:
        return {"type": "additive"}

    def __str__(self) -> str:
        return "additive"


@dataclass(frozen=True)
class Formula:
    """A formula in i, N and x = i/N."""

    tree: Tree

    def to_json(self) -> dict[str, Any]:
        return {"type": "formula", "expression": str(self)}

    def __str__(self) -> str:
        return write_formula(self.tree)


Landscape = Periodic | Listed | CentralPeak | Geometric | Additive | Formula


def landscape_from_json(stored: dict[str, Any]) -> Landscape:
    """The inverse of `to_json`, for certificates that are well formed."""
    match stored["type"]:
        case "periodic":
            head, period = (tuple(exact(r, "a fitness value") for r in stored[part]) for part in ("head", "period"))
            return Periodic(head, period)
        case "list":
            return Listed(tuple(stored["values"]))
        case "geometric":
            return Geometric(exact(stored["ratio"], "the ratio"))
        case "formula":
            return Formula(parse_formula(stored["expression"]))
        case "additive":
            return Additive()
    return CentralPeak()


def _abridge(values: list[str] | tuple[str, ...]) -> str:
    return ",".join(values if len(values) <= 12 else [*values[:6], f"[{len(values) - 7:,} more]", values[-1]])
