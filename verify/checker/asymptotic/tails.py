"""Where a fixed landscape stands against its two thresholds, decided exactly (docs/theorems.md, Lemma 2)."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from math import lcm, prod
from typing import Any, assert_never

from .. import budget
from ..arithmetic import bits
from ..landscapes import Geometric, Landscape, Periodic, read_landscape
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
    return read_landscape(model["landscape"]), mu


def read_frequencies(claimed: Any, least: int, most: int) -> list[tuple[int, Any]]:
    """Each claimed interval with its class."""
    entries = items(claimed, "the frequencies", budget.WINDOW)
    for entry in entries:
        fields(entry, "a frequency", ["class", "lower", "upper"])
    return [(integer(entry["class"], "a frequency's class", least, most), entry) for entry in entries]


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

    def phase(self, mu: Fraction) -> str:
        return PHASES[side(self.period, mu, self.top)]

    def paper_side(self, mu: Fraction) -> int:
        """The sign of mu - mu*, for mu ≥ 0. The paper's mu* is the geometric mean of the gaps in the period."""
        gaps = [self.top - r for r in self.period]
        _afford_exact(max(bits(gaps), len(gaps) * bits([mu])))
        power, product = mu ** len(gaps), Fraction(prod(gaps))
        return (power > product) - (power < product)
