"""A formula in i alone as a fixed landscape: its first classes one by one, and its tail by `germs` (docs/tails.md)."""

from fractions import Fraction
from typing import Any

from .. import budget
from ..formula import Tree, Value, evaluate, operate
from ..landscapes import Formula, Landscape
from ..ranges import Range
from ..reading import Exact, Rejected, integer, rational, require
from .germs import Germs, ends
from .tails import Outline, afford

LAST_START = 2**17


def variables(tree: Tree) -> set[str]:
    if isinstance(tree, tuple):
        return set().union(*map(variables, tree[1:]))
    return {tree} if isinstance(tree, str) else set()


def is_sequence(landscape: Landscape) -> bool:
    return isinstance(landscape, Formula) and variables(landscape.tree) == {"i"}


def _fraction(end: Exact) -> Fraction:
    return end if isinstance(end, Fraction) else rational(str(end), "the greatest fitness or the tail's limit")


class Sequence:
    """From class `start` on, r_j lies in spans[j % len(spans)], and it approaches a period of that length.

    The greatest fitness and that period lie between those of the outlines `weak` and `strong`. `peak` is None unless
    some class before `start` is shown to be above the whole tail.
    """

    def __init__(self, landscape: Landscape, start: Any, digits: int) -> None:
        if not (isinstance(landscape, Formula) and is_sequence(landscape)):
            raise Rejected("this kind of certificate takes a formula only if it is in i alone")
        self.landscape, self.start = landscape, integer(start, "the tail's start", 3, LAST_START)
        self.one = Range.maker(digits)(1)
        self._arithmetic = self.one.arithmetic
        self._arithmetic.charge(budget.work(2, digits, landscape.expression))  # its constants, for each parity
        self._germs, found = [], []
        for parity in (0, 1):
            self._germs.append(Germs(self.start, parity, self._arithmetic))
            found.append(self._germs[-1].enclose(landscape.tree))
            if not self._germs[0].alternates:
                break
        low, high = (tuple(_fraction(limit[end]) for limit, _ in found) for end in (0, 1))
        self.converges = len(found) == 1 or len({*low, *high}) == 1
        self.spans = [self.one.like(lower).through(upper) for _, (lower, upper) in found]
        ceiling = max(upper for _, (_, upper) in found)

        self.values = self.column(range(self.start))
        bar = max(r.lower for r in self.values)
        rivals = {j: ends(self.value(j)) for j, r in enumerate(self.values) if not r < bar}
        least, most = (max(r[end] for r in rivals.values()) for end in (0, 1))
        self.weak = Outline(_fraction(max(least, *low)), high)
        self.strong = Outline(_fraction(max(most, ceiling)), low)
        self.fittest = [j for j, r in rivals.items() if r[1] >= least] if ceiling < least else []
        self.peak = self.fittest[-1] if self.fittest else None
        # One of these classes is the fittest. They all are, if they are one number or one expression.
        tied = all(rivals[j] == (least, least) for j in self.fittest)
        tied = tied or len({self._folded(landscape.tree, j) for j in self.fittest}) == 1
        require(tied, "the classes of greatest fitness are not told apart")
        self.top = self.one.like(self.weak.top).through(self.strong.top)

    def column(self, classes: range) -> list[Range]:
        afford(len(classes), self._arithmetic.digits)
        self._arithmetic.charge(budget.work(len(classes), self._arithmetic.digits, self.landscape.expression))
        found: list[Range] = []
        size = 1 + 30_000 // self._arithmetic.digits
        for first in range(0, len(classes), size):
            lowers, uppers = self.landscape.values(classes[first : first + size], classes.stop, self._arithmetic)
            found += (Range(self._arithmetic, bounds) for bounds in zip(lowers, uppers, strict=True))
        return found

    def value(self, j: int) -> Value:
        return evaluate(self.landscape.tree, {"i": Fraction(j)}, self._arithmetic)

    def _folded(self, tree: Tree, j: int) -> Tree:
        """The formula at one class, with each rational part replaced by its value."""
        if not isinstance(tree, tuple):
            return Fraction(j) if tree == "i" else tree
        first = self._folded(tree[1], j)
        if tree[0] == "if":
            lower, upper = ends(evaluate(first, {}, self._arithmetic))
            require(lower == upper or lower > 0 or upper < 0, f"a condition is not settled at class {j}")
            return self._folded(tree[2 if lower else 3], j)
        operands = [first, *(self._folded(operand, j) for operand in tree[2:])]
        exact: list[Value] = [operand for operand in operands if isinstance(operand, Fraction)]
        value = operate(tree[0], exact, self._arithmetic) if len(exact) == len(operands) else None
        return value if isinstance(value, Fraction) else (tree[0], *operands)

    def diverges(self, mu: Fraction) -> bool:
        """Whether the sum Z of formulas (3.7) is shown to be infinite. At mu*, the harmonic series decides."""
        if (side := self.strong.paper_side(mu)) != 0 or self.weak != self.strong:
            return side > 0
        for germs, c in zip(self._germs, self.weak.period, strict=True):
            surplus = "add", ("sub", self.landscape.tree, c), ("div", self.weak.top - c, "i")
            if germs.known_sign(germs.of(surplus)) not in (0, 1):
                return False
        return True

    def deficits(self) -> list[Exact]:
        """Upper bounds on max(r_0..r_j) - r_j, up to the peak."""
        found: list[Exact] = []
        best, fittest = ends(self.value(0))[1], set(self.fittest)
        for j in range(self.fittest[-1] + 1):
            lower, upper = ends(self.value(j))
            found.append(Fraction(0) if j in fittest or lower >= best else (self.one.like(best) - lower).upper)
            best = max(best, upper)
        return found
