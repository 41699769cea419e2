"""Where a fixed landscape stands against its two thresholds, decided exactly (docs/theorems.md, Lemma 2)."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm, prod
from typing import Any, assert_never

from .. import budget
from ..arithmetic import bits
from ..landscapes import Geometric, Landscape, Lethal, Periodic, read_landscape
from ..reading import Rejected, fields, integer, items, rational, require

EXACT_BITS = 1_500_000  # of a determinant or a product over one period
LONGEST_PERIOD = 50_000  # for the sign test, which takes a step of up to EXACT_BITS for each class
LAST_CLASS = 10**12
PHASES = {1: "localised", 0: "critical", -1: "delocalised"}

Fixed = Periodic | Geometric  # the families for which the theorems on a tail are proved


def read_model(model: Any, others: Collection[str] = ()) -> tuple[Landscape, Fraction]:
    fields(model, "the model", ["landscape", "mu", *others])
    mu = rational(model["mu"], "mu")
    require(mu > 0, "the mutation rate must be positive")
    landscape = read_landscape(model["landscape"])
    require(not isinstance(landscape, Lethal), "a statement about all N takes no lethal classes")
    return landscape, mu


def read_rates(model: Any, others: Collection[str] = ()) -> tuple[Landscape, Fraction, Fraction]:
    """A model that names `mu_back` only if it differs from `mu`."""
    unequal = isinstance(model, dict) and "mu_back" in model
    landscape, mu = read_model(model, [*others, *["mu_back"] * unequal])
    mu_back = rational(model["mu_back"], "mu_back") if unequal else mu
    require(mu_back > 0 and unequal == (mu_back != mu), "mu_back must be positive, and be left out if it equals mu")
    return landscape, mu, mu_back


def describe_rates(model: dict[str, Any]) -> str:
    return ", ".join(f"{name} = {model[name]}" for name in ("mu", "mu_back") if name in model)


def read_frequencies(claimed: Any, least: int, most: int) -> list[tuple[int, Any]]:
    """Each claimed interval with its class."""
    found = []
    for entry in items(claimed, "the frequencies", budget.WINDOW):
        fields(entry, "a frequency", ["class", "lower", "upper"])
        found.append((integer(entry["class"], "a frequency's class", least, most), entry))
    return found


def class_name(i: int, central: bool) -> str:
    """The central peak's classes are counted from the centre."""
    return "N/2" + f"{i:+}" * (i != 0) if central else str(i)


def affordable(steps: int, digits: int) -> bool:
    """Whether so many steps, each of a few operations on ranges, are within the limit."""
    return digits <= budget.DIGITS and 30 * steps + budget.work(steps, digits) <= budget.WORK


def afford(steps: int, digits: int) -> None:
    require(affordable(steps, digits), "the certificate needs more work than the checker's limit")


def _afford_exact(size: int) -> None:
    require(size <= EXACT_BITS, f"an exact number would be longer than the checker's limit of {EXACT_BITS:,} bits")


def side(period: Sequence[Fraction], mu: Fraction, x: Fraction) -> int:
    """The sign of x - E(mu), from the leading minors of x - diag(period) - (mu/2)(P + Pᵀ)."""
    q, scale = len(period), 1
    require(q <= LONGEST_PERIOD, f"the period is longer than the checker's limit of {LONGEST_PERIOD:,} classes")
    for value in {x, mu / 2, *period}:
        scale = lcm(scale, value.denominator)
        _afford_exact(q * scale.bit_length())
    h, diagonal = int(mu / 2 * scale), [int((x - r) * scale) for r in period]
    _afford_exact(q * max(h, *map(abs, diagonal)).bit_length())
    # The last two minors without the corner entries, and the same without the first row and column.
    before, minor, inner_before, inner, square = 1, diagonal[0], 0, 1, h * h
    for entry in diagonal[1:]:
        if minor <= 0:
            return -1
        before, minor = minor, entry * minor - square * before
        inner_before, inner = inner, entry * inner - square * inner_before
    determinant: int = minor - square * inner_before - 2 * h**q
    return (determinant > 0) - (determinant < 0)


@dataclass(frozen=True)
class Outline:
    """All that the thresholds depend on: the greatest fitness, and the period that the tail approaches."""

    top: Fraction
    period: tuple[Fraction, ...]

    def phase(self, mu: Fraction) -> str:
        return PHASES[side(self.period, mu, self.top)]

    def paper_side(self, mu: Fraction) -> int:
        """The sign of mu - mu*, for mu ≥ 0. The paper's mu* is the geometric mean of the gaps in the period."""
        gaps = [max(self.top - r, Fraction(0)) for r in self.period]
        _afford_exact(max(bits(gaps), len(gaps) * bits([mu])))
        power, product = mu ** len(gaps), Fraction(prod(gaps))
        return (power > product) - (power < product)


class Tail:
    """The greatest fitness `top`, the last class `peak` that has it (if one is last), and the period approached."""

    def __init__(self, landscape: Landscape) -> None:
        if not isinstance(landscape, Fixed):
            raise Rejected("this kind of certificate does not apply to this type of landscape")
        self.landscape = landscape
        match landscape:
            case Periodic():
                self.head, self.period = landscape.head, landscape.period
            case Geometric():
                self.head, self.period = (Fraction(1),), (Fraction(0),)
            case _:
                assert_never(landscape)
        values = [*self.head, *self.period]
        afford(len(values), min(budget.DIGITS, max(bits([r]) for r in values) // 10))
        self.top = max(values)
        last = len(values) - 1 - values[::-1].index(self.top)
        self.peak = last if last < len(self.head) else None
        self.converges = len(set(self.period)) == 1
        self.weak = self.strong = Outline(self.top, self.period)  # as a formula has two that enclose its own

    def phase(self, mu: Fraction) -> str:
        return self.weak.phase(mu)

    def paper_side(self, mu: Fraction) -> int:
        return self.weak.paper_side(mu)

    def diverges(self, mu: Fraction) -> bool:
        """Whether the sum Z of formulas (3.7) is infinite."""
        return self.paper_side(mu) >= 0
