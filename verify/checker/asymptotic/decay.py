"""How fast the classes before the peak empty (docs/conjectures.md, Corollary B and Theorem D)."""

from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Any

from .. import budget
from ..arithmetic import bits
from ..ranges import Range
from ..reading import Exact, fields, integer, items, number, rational, require
from .tails import afford

LAST_PEAK = 100_000
SEPARATION_BITS = 100_000  # of all the numbers in the exact comparison of blocks
_DIGITS = 40

Row = tuple[int, Fraction, Fraction]  # a fittest class, its diagonal entry, and its squared coupling to the one before


def _power(halves: int) -> str:
    """An exponent as a decimal, whatever its spelling in the file: N^-1/2 would read as half of 1/N."""
    return f"{halves // 2}" + ".5" * (halves % 2)


def deficits(fitness: list[Fraction]) -> list[Exact]:
    """max(r_0..r_j) - r_j for each class."""
    afford(4 * len(fitness) - 4, _DIGITS + max(bits([r]) for r in fitness) // 10)
    return [best - r for best, r in zip(accumulate(fitness, max), fitness, strict=True)]


def confirm_bounds(
    claimed: Any, from_N: Any, deficit: list[Exact], mu: Fraction, mu_back: Fraction, exact: bool
) -> list[str]:
    """Corollary B, from bounds on the deficits up to the peak. Unless they are `exact`, a record may go unused."""
    peak, enclose = len(deficit) - 1, Range.maker(_DIGITS)
    afford(4 * peak, _DIGITS + bits([mu, mu_back]) // 10)
    N = integer(from_N, "the witness's from_N", peak, budget.SEQUENCE_LENGTH)
    root, ratio, drift = enclose(N).sqrt(), enclose(mu_back / mu), enclose(abs(1 - mu_back / mu))

    statements, product, records = [], enclose(1), 0
    entries = items(claimed, "the bounds, one for each class before the peak,", peak, peak)
    for i in range(peak)[::-1]:
        entry, j = fields(entries[i], "a bound", ["class", "constant", "exponent"]), i + 1
        integer(entry["class"], "a bound's class", i, i)
        product *= (2 * (ratio * j).sqrt() * root + enclose(deficit[j]) / mu * N + drift * j) / (N - j + 1)
        halves = 2 * rational(entry["exponent"], "an exponent")
        records += deficit[j] == 0 and (exact or j == peak or halves > records)
        require(halves == records, f"the bound on class {i} has a wrong power")
        constant, power = number(entry["constant"], "a bound's constant"), root**records
        # The product serves from N on; below N, that no frequency exceeds 1.
        proved = product * power <= constant and (peak == N or power <= constant)
        require(proved, f"the bound on class {i} is not proved")
        statements.append(f"p_{i} <= {entry['constant']} * N^-{_power(records)} for every N >= {peak}")
    return statements[::-1]


class Ties:
    """The matrix K of Theorem D on the fittest classes, in its irreducible blocks. `order` is that of λ_N's excess.

    `gap` runs from class 0 to the one after the peak. Unless it is `exact`, only its zeros count.
    """

    def __init__(self, gap: list[Fraction], exact: bool = True) -> None:
        peak, self.exact = len(gap) - 2, exact
        self.fittest = [j for j in range(peak + 1) if gap[j] == 0]
        self.adjacent = any(t - s == 1 for s, t in pairwise(self.fittest))
        self.order = Fraction(1, 2) if self.adjacent else Fraction(1)
        self.blocks: list[list[Row]] = []
        for s in self.fittest:
            diagonal = Fraction(0) if self.adjacent else (s + 1) / gap[s + 1] + (s / gap[s - 1] if s else 0)
            if self.blocks and s - self.blocks[-1][-1][0] == (1 if self.adjacent else 2):
                self.blocks[-1].append((s, diagonal, Fraction(s) if self.adjacent else s * (s - 1) / gap[s - 1] ** 2))
            else:
                self.blocks.append([(s, diagonal, Fraction(0))])

    def outruns_tail(self, mu: Fraction) -> bool:
        """The hypothesis of Theorem E."""
        return self.adjacent or any(mu * diagonal > 1 for block in self.blocks for _, diagonal, _ in block)

    def leader(self, separator: Fraction) -> int:
        """The first class of the one block whose largest eigenvalue reaches the separator."""
        if len(self.blocks) == 1:
            return self.fittest[0]
        require(self.exact or self.adjacent, "blocks of fittest classes are compared only if their gaps are rational")
        longest = max(bits(value for row in block for value in (separator, *row[1:])) for block in self.blocks)
        require(longest <= SEPARATION_BITS, "the separator needs numbers beyond the checker's limit")
        afford(len(self.fittest), longest // 10)
        leaders = [block[0][0] for block in self.blocks if _reaches(block, separator)]
        require(len(leaders) == 1, "the separator does not single out one block of fittest classes")
        return leaders[0]


def _reaches(block: list[Row], value: Fraction) -> bool:
    pivot = Fraction(1)
    for _, diagonal, coupling in block:
        pivot = value - diagonal - coupling / pivot
        if pivot <= 0:
            return True
    return False


def confirm_orders(claimed: Any, witness: dict[str, Any], ties: Ties) -> list[str]:
    """Theorem D: the class before the peak always, and with a separator every earlier class."""
    peak, fittest = ties.fittest[-1], set(ties.fittest)
    orders = {peak - 1: ties.order}
    if "separator" in witness:
        leader = ties.leader(rational(witness["separator"], "the separator"))
        for j in range(peak - 1, 0, -1):
            step = ties.order * (j in fittest) if j > leader else 1 - ties.order * (j - 1 in fittest)
            orders[j - 1] = orders[j] + step
    statements = []
    for i, entry in zip(sorted(orders), items(claimed, "the orders", len(orders), len(orders)), strict=True):
        fields(entry, "an order", ["class", "exponent"])
        integer(entry["class"], "an order's class", i, i)
        require(rational(entry["exponent"], "an exponent") == orders[i], f"the order of class {i} is wrong")
        statements.append(f"N^{_power(int(2 * orders[i]))} * p_{i} tends to a positive number")
    return statements
