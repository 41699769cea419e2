"""Bounds and exact orders for the classes before the peak (docs/conjectures.md, Corollary B and Theorem D)."""

from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from flint import arb

from verify.certificate.claims import ConjectureWitness, Decay
from verify.checker.arithmetic import bits
from verify.checker.asymptotic.decay import SEPARATION_BITS
from verify.checker.asymptotic.tails import affordable
from verify.numerics.balls import ball, working
from verify.numerics.exact import text
from verify.numerics.interval import bounds_around
from verify.progress import track

_CONSTANT_DIGITS = 4
_BISECTIONS = 200  # blocks closer than this resolves are treated as in resonance


def shortest_length(peak: int) -> int:
    """Where to evaluate Corollary B's product. From 6·peak on, the factor of a record class is below 1."""
    return 6 * peak if peak > 1 else peak


def bounds(deficits: list[Fraction], mu: Fraction, mu_back: Fraction) -> list[Decay]:
    """For each class before the peak, C and k with p ≤ C·N^-k at every N. A deficit bounds max(r_0..r_j) - r_j."""
    peak = len(deficits) - 1
    N = shortest_length(peak)
    stated: list[Decay] = []
    product, records = arb(1), 0
    with working(30):
        for j in track(range(peak, 0, -1), "bounds", peak):
            inflow = 2 * ball(mu * mu_back * j / N).sqrt() + ball(deficits[j] + abs(mu - mu_back) * j / N)
            product *= inflow / ball(mu * (N - j + 1) / N)
            records += deficits[j] == 0
            # The margin leaves room for the checker's own rounding.
            constant = (product if peak == N else product.max(1)) * arb(N).sqrt() ** records * (1 + arb(10) ** -20)
            upper = bounds_around(constant, _CONSTANT_DIGITS)["upper"]
            stated.append({"class": text(j - 1), "constant": upper, "exponent": text(Fraction(records, 2))})
    return stated[::-1]


class Block(NamedTuple):
    """Fittest classes that interact at the leading order: an irreducible block of Theorem D's matrix K."""

    first: int
    diagonal: list[Fraction]
    squared_couplings: list[Fraction]  # to the class before, so the first is 0

    def reaches(self, value: Fraction) -> bool:
        """Whether the largest eigenvalue is at least the value, by the signs of the leading minors."""
        before, minor = Fraction(0), Fraction(1)
        for entry, coupling in zip(self.diagonal, self.squared_couplings, strict=True):
            before, minor = minor, (value - entry) * minor - coupling * before
            if minor <= 0:
                return True
        return False


class Ties:
    """The fittest classes of a landscape, and how they compete as N grows.

    The gaps run from class 0 to the one after the peak. Unless they are `exact`, only their zeros count.
    """

    def __init__(self, gaps: list[Fraction], exact: bool = True) -> None:
        self._gaps, self._peak, self._exact = gaps, len(gaps) - 2, exact
        fittest = [j for j, gap in enumerate(self._gaps) if not gap]
        self._adjacent = any(s + 1 == t for s, t in pairwise(fittest))
        reach = 1 if self._adjacent else 2
        self._blocks: list[Block] = []
        for s in fittest:
            joined = s >= reach and not self._gaps[s - reach]
            if not joined:
                self._blocks.append(Block(s, [], []))
            self._blocks[-1].diagonal.append(self._diagonal(s))
            self._blocks[-1].squared_couplings.append(self._squared_coupling(s) if joined else Fraction(0))

    def _diagonal(self, s: int) -> Fraction:
        neighbours = () if self._adjacent else (j for j in (s - 1, s + 1) if j >= 0)
        return sum((max(j, s) / self._gaps[j] for j in neighbours), Fraction(0))

    def _squared_coupling(self, s: int) -> Fraction:
        return Fraction(s) if self._adjacent else (s - 1) * s / self._gaps[s - 1] ** 2

    def outrun_tail(self, mu: Fraction) -> bool:
        """The hypothesis of Theorem E."""
        return self._adjacent or mu * max(max(block.diagonal) for block in self._blocks) > 1

    def orders(self) -> tuple[list[Decay], ConjectureWitness]:
        """The exact orders and their witness. In a resonance only the class before the peak has a known one."""
        order = Fraction(1, 2 if self._adjacent else 1)
        if (found := self._separate()) is None:
            return [{"class": text(self._peak - 1), "exponent": text(order)}], {}
        leader, separator = found
        before = [0, *accumulate(not gap for gap in self._gaps)]  # fittest classes below each class

        def exponent(i: int) -> Fraction:
            later = order * (before[-1] - before[max(i, leader) + 1])
            return later if i >= leader else later + leader - i - order * (before[leader] - before[i])

        stated: list[Decay] = [{"class": text(i), "exponent": text(exponent(i))} for i in range(self._peak)]
        return stated, {"separator": text(separator)}

    def _separate(self) -> tuple[int, Fraction] | None:
        """The first class of the block with the largest eigenvalue, and a value that no other block reaches."""
        rivals = self._blocks
        if len(rivals) == 1:
            return rivals[0].first, Fraction(0)
        if not (self._exact or self._adjacent):
            return None
        row_sum = max(max(block.diagonal) + 2 * (1 + max(block.squared_couplings)) for block in rivals)
        low, high = Fraction(0), Fraction(2 ** (int(row_sum) + 1).bit_length())
        sizes = [(len(block.diagonal), bits([*block.diagonal, *block.squared_couplings])) for block in rivals]
        classes, sizes = sum(length for length, _ in sizes), list(set(sizes))
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            longest = max(length * bits([middle]) + size for length, size in sizes)
            if longest > SEPARATION_BITS or not affordable(classes, longest // 10):
                break
            leaders = [block for block in rivals if block.reaches(middle)]
            if len(leaders) == 1:
                return leaders[0].first, middle
            low, high, rivals = (middle, high, leaders) if leaders else (low, middle, rivals)
        return None
