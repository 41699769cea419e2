"""What is to be proved, and the precision with which it is tried. Both are values, which no step changes."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from flint import arb

from verify.checker import budget
from verify.model.model import Model
from verify.numerics.balls import ZERO, power_of_two, to_bits
from verify.numerics.exact import readable
from verify.numerics.interval import SHOWN

PATIENCE = 300_000_000  # extra bits times classes spent on telling close eigenvalues apart
LITTLE_PATIENCE = PATIENCE // 20  # for frequencies that nobody asked for
FIRST_EXTRA = 16  # bits by which the bracket starts out narrower than the claim
SPARE_BITS = 24  # between the working precision and all that is known to be needed
_PLAIN_CLASS_BITS = 40  # the spare bits and the accuracy already tell classes of this size apart
_NOISE_BITS = 12  # between the bracket's width and the level to which rounding noise is resolved


@dataclass(frozen=True)
class Problem:
    model: Model
    digits: int
    classes: list[int]
    summaries: bool
    cancellation_limit: int  # bits spent on an eigenvalue that may be exactly 0
    patience: int = PATIENCE
    widest: int = budget.WINDOW  # classes in the window
    local: bool = False  # give up rather than visit every class
    ancestors: bool = False  # of the classes
    bulk: bool = False  # claim the classes' total too
    locating: bool = False  # the window has to hold the population, though nothing is claimed of it
    sharper: int = 0  # further bits of the bracket

    def mean_alone(self) -> "Problem":
        return replace(self, classes=[], summaries=False, ancestors=False, bulk=False)

    @property
    def reach(self) -> int:
        """How many classes a strategy may visit."""
        return min(self.model.N, budget.LISTED) if self.local else budget.LISTED

    @cached_property
    def places(self) -> list[int]:
        """The classes of the chain that hold those asked for, ascending."""
        return sorted({min(self.model.members(i)) for i in self.classes})

    def affords(self, classes: int, bits: int) -> bool:
        """Whether the checker can eliminate so many classes at both ends of the bracket."""
        digits = checker_digits(bits)
        return (
            digits <= budget.DIGITS and 2 * budget.work(classes, digits, self.model.landscape.expression) <= budget.WORK
        )

    @property
    def with_mass(self) -> bool:
        return bool(self.classes) or self.holds_population

    @property
    def holds_population(self) -> bool:
        return self.summaries or self.locating

    @property
    def bits(self) -> int:
        """The relative accuracy of each claim."""
        return to_bits(self.digits + SHOWN)

    @property
    def too_wide(self) -> str:
        return (
            f"at N = {readable(self.model.length)} this proof would have to visit more classes one by one "
            f"than the limit of {budget.WINDOW:,}"
        )


@dataclass(frozen=True)
class Precision:
    accuracy: int  # relative bits of the bracket
    guard: int = 0  # further bits, lost where the eigenvalue is a small difference of large terms
    noise: arb | None = None  # the size of those terms, once it is known
    cancelled: int = 0  # further bits, lost within a formula
    least_noise: arb = ZERO

    def working(self, model: Model, width: int) -> int:
        """Bits for a window of so many classes. A formula such as i - N/2 has to tell neighbouring classes apart."""
        class_bits = max(0, model.N.bit_length() - _PLAIN_CLASS_BITS) if model.landscape.expression else 0
        return self.accuracy + self.guard + self.cancelled + class_bits + 2 * width.bit_length() + SPARE_BITS

    def floor(self, noise: arb) -> arb:
        """The absolute accuracy to which an eigenvalue among terms of that size can be found."""
        return noise.max(self.least_noise) * power_of_two(-(self.accuracy + self.guard + _NOISE_BITS))


def checker_digits(bits: int) -> int:
    """Decimal digits that round no worse than Arb does at so many bits."""
    return math.ceil(bits * math.log10(2)) + 3
