"""A formula in i alone as a fixed landscape: where its greatest fitness is, and what its tail approaches."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain
from typing import TypeGuard

from flint import arb, ctx

from verify.asymptotic.germs import Expander, Far, Unsettled, apply, tight, variables
from verify.asymptotic.tail import Tail
from verify.checker import budget
from verify.checker.asymptotic.sequences import LAST_START
from verify.errors import Undecided
from verify.model.families import Formula, Periodic
from verify.model.landscape import Landscape
from verify.numerics.balls import ball, power_of_two, to_fraction
from verify.numerics.evaluation import DomainError, Value, at_point, evaluate, span
from verify.numerics.grammar import Tree
from verify.progress import track, track_chunks

GUARDS = (30, 120, 480)  # further digits, tried in turn while cancellation blurs a result
_ROOM_BITS = 30  # given up, so that the checker's enclosures fit inside ours
_SAMPLED_FROM = 1_000
_TINY, _HUGE = power_of_two(-70_000), power_of_two(70_000)


class UnknownTail(Undecided):
    """The formula's tail is not shown to approach a constant or a period of two."""


class Blurred(Undecided):
    """More digits might decide it."""


def is_sequence(landscape: Landscape) -> TypeGuard[Formula]:
    return isinstance(landscape, Formula) and variables(landscape.tree) == {"i"}


def ends(value: Value) -> tuple[Fraction, Fraction]:
    """Rational ends of moderate length, a little outside those of a span."""
    if isinstance(value, Fraction):
        return value, value
    return -_upper(-value[0]), _upper(value[1])


def _upper(end: arb) -> Fraction:
    if not abs(end) < _HUGE:
        raise Unsettled("its values are too large")
    end = (end + abs(end) * power_of_two(_ROOM_BITS - ctx.prec)).upper()
    return to_fraction((end if abs(end) > _TINY else _TINY if end > 0 else arb(0)).fmpq())


class Sequence:
    """At the working precision. `peak` is the last fittest class, if that lies above the whole tail from `start` on.

    The greatest fitness lies in `tops`. The thresholds lie between those of the landscapes `weak` and `strong`.
    """

    def __init__(self, landscape: Formula) -> None:
        self.landscape, self._balls = landscape, list[arb]()
        self._digits = ctx.prec * 3 // 10
        self._reason = f"no class below {LAST_START:,} is shown to be the fittest"
        for self.start, far in self.tails(4):  # noqa: B020
            if self._locate(far):
                return
        raise UnknownTail(
            f"the tail of this formula is not enclosed: {self._reason}. As N grows, a formula in i must approach a "
            f"constant, or one each for even and odd i, and show its course by class {LAST_START:,}"
        )

    def tails(self, first: int) -> Iterator[tuple[int, list[Far]]]:
        """Ever later starts at which the tail is enclosed, with the enclosure for each class of its period."""
        start, last = first, min(LAST_START, budget.WORK // budget.work(3, self._digits, self.landscape.expression))
        while start <= last:
            try:
                expander = Expander(start, odd=False)
                far = [expander.far(self.landscape.tree)]
                far += [Expander(start, odd=True).far(self.landscape.tree)] if expander.used_parity else []
                for part in far:
                    ends(part.floor), ends(part.ceiling)
            except (Unsettled, DomainError) as reason:
                self._reason = "it is not ruled out that " * isinstance(reason, DomainError) + str(reason)
            else:
                self._reason = f"no class below {start:,} is shown to be the fittest"
                yield start, far
            start = min(last, start + max(4, start // 2)) + (start == last)

    def balls(self, stop: int) -> list[arb]:
        """r_j for at least the classes below `stop`."""
        for chunk in track_chunks(range(len(self._balls), stop), "evaluating the landscape", 2_000):
            self._balls += self.landscape.fitness(chunk, stop)
        return self._balls

    def value(self, j: int) -> Value:
        return tight(at_point(self.landscape.tree, {"i": Fraction(j)}, lambda: f"class {j:,}"))

    def _locate(self, far: list[Far]) -> bool:
        """Whether the head reaches above the tail, or else the tail's limit is as high as the landscape gets."""
        low, high = (tuple(ends(part.limit)[end] for part in far) for end in (0, 1))
        ceiling = max(ends(part.ceiling)[1] for part in far)
        reached = ceiling - max(high) <= abs(max(high)) / 2 ** (ctx.prec - 2 * _ROOM_BITS)
        if not (reached or self._may_exceed(ball(ceiling))):
            return False
        balls = self.balls(self.start)
        bar = max(r.lower() for r in balls)
        high_enough = [j for j, r in enumerate(balls) if not r < bar]
        rivals = {j: ends(self.value(j)) for j in track(high_enough, "the fittest classes", len(high_enough))}
        least, most = (max(r[end] for r in rivals.values()) for end in (0, 1))
        self.fittest = [j for j, r in rivals.items() if r[1] >= least] if ceiling < least else []
        if not self.fittest and not reached:
            return False
        exact = all(rivals[j] == (least, least) for j in self.fittest)
        if not exact and len({self._at_class(self.landscape.tree, j) for j in self.fittest}) > 1:
            first, second = self.fittest[:2]
            raise Blurred(f"the fitness of classes {first:,} and {second:,} is not told apart, nor shown to be equal")
        self.peak = self.fittest[-1] if self.fittest else None
        self.tops = max(least, *low), max(most, ceiling)
        self.periods = low, high
        self.weak, self.strong = Tail(Periodic(self.tops[:1], high)), Tail(Periodic(self.tops[1:], low))
        self.converges = len(far) == 1 or len({*low, *high}) == 1
        self.exact = self.tops[0] == self.tops[1] and low == high
        self.top = ball(self.tops[0]).union(ball(self.tops[1]))
        return True

    def _may_exceed(self, ceiling: arb) -> bool:
        """A guess at whether the head rises above the tail. Where the tail was enclosed before, samples show that."""
        if not self._balls or self.start < _SAMPLED_FROM:
            self.balls(self.start)
        unseen = range(len(self._balls), self.start - 1, 1 + self.start // 50)
        samples = (r for j in unseen for r in self.landscape.fitness(range(j, j + 2), self.start))
        return any(r > ceiling for r in chain(self._balls, samples))

    def _at_class(self, tree: Tree, j: int) -> Tree:
        """The formula with its rational parts worked out, so that equal expressions show equal values."""
        if not isinstance(tree, tuple):
            return Fraction(j) if tree == "i" else tree
        if tree[0] == "if":
            low, high = span(evaluate(tree[1], {"i": Fraction(j)}))
            if not (low == high or low > 0 or high < 0):
                raise Blurred(f"a condition in the formula is not decided at class {j:,}")
            return self._at_class(tree[3] if low == 0 else tree[2], j)
        parts = [self._at_class(operand, j) for operand in tree[1:]]
        numbers = [part for part in parts if isinstance(part, Fraction)]
        value = apply(tree[0], *numbers) if len(numbers) == len(parts) else None
        return value if isinstance(value, Fraction) else (tree[0], *parts)

    def diverges(self, mu: Fraction) -> bool:
        """Whether the sum of formulas (3.7) is shown to be infinite. At mu* itself, `start` may move on to show it."""
        if (side := self.strong.paper_side(mu)) != 0 or not self.exact:
            return side > 0
        for start, _ in self.tails(self.start):
            expanders = [Expander(start, odd) for odd in (False, True)]
            surpluses = (("+", ("-", self.landscape.tree, c), ("/", self.tops[0] - c, "i")) for c in self.periods[0])
            if all(
                one.sign_if_known(one.expand(tree)) in (0, 1) for one, tree in zip(expanders, surpluses, strict=False)
            ):
                self.start = start
                return True
        return False

    def deficits(self) -> list[Fraction]:
        """Upper bounds on max(r_0..r_j) - r_j, up to the peak."""
        found, best, fittest = [], ends(self.value(0))[1], set(self.fittest)
        for j in track(classes := range(self.fittest[-1] + 1), "records", len(classes)):
            lower, upper = ends(self.value(j))
            found.append(Fraction(0) if j in fittest else max(best - lower, Fraction(0)))
            best = max(best, upper)
        return found
