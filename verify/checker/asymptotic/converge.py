"""Kind `converge`: enclosures that hold for every N ≥ N₀ (docs/theorems.md, Theorems 8 and 11)."""

from fractions import Fraction
from typing import Any

from .. import budget
from ..landscapes import CentralPeak
from ..ranges import Range
from ..reading import contains, fields, integer, rational, require
from .band import Band
from .laws import central_law
from .tails import afford, class_name, describe_rates, read_frequencies, read_rates


class CentralBand:
    """Theorem 11, with the attributes of a `Band`."""

    root = 1

    def __init__(self, mu: Fraction, N0: int, witness: Any) -> None:
        self.digits = integer(fields(witness, "the witness", ["digits"])["digits"], "the digits", 1, budget.DIGITS)
        self.mu = Range.maker(self.digits)(mu)
        self.epsilon, square = self.mu.like(1) / N0, self.mu**2
        self.x, self.limit, self.ratio = central_law(self.mu)
        share = 1 - (square + 2) * self.epsilon - 12 * square**2 * self.epsilon**3
        self.bracket = (square / self.x * share.greatest(0)).through(square / self.x)
        lift = 2 * square * self.epsilon
        self.excess = self.mu.like(0).through(lift / ((self.x**2 + lift).sqrt() + self.x))

    def frequencies(self, last: int) -> list[Range]:
        afford(last, self.digits)
        found = [self.limit + self.excess]
        for n in range(last):
            loss = self.excess + self.epsilon * (n * (self.x + 1) + self.mu**2 / 2)
            found.append(found[-1] * self.ratio * (1 - loss).greatest(0).through(1))
        return found


def confirm(model: Any, claim: Any, witness: Any) -> list[str]:
    landscape, mu, mu_back = read_rates(model, ["from_N"])
    N0, central = integer(model["from_N"], "from_N", 1, budget.SEQUENCE_LENGTH), isinstance(landscape, CentralPeak)
    require(mu == mu_back or not central, "the central peak's bounds need equal rates")
    band = CentralBand(mu, N0, witness) if central else Band(landscape, mu, N0, witness, mu_back)
    rate, scale = ("rate", "N") if band.root == 1 else ("root_rate", "sqrt(N)")
    fields(claim, "the claim", ["mean_fitness", "limit", "order", rate, "frequencies"])
    require(rational(claim["order"], "the order") * band.root == 1, f"the order of convergence is 1/{scale}")

    if isinstance(band, CentralBand):
        entries = read_frequencies(claim["frequencies"], -((N0 + 1) // 2), (N0 + 1) // 2)
        law = band.frequencies(max((abs(i) for i, _ in entries), default=0))
    else:
        entries = read_frequencies(claim["frequencies"], 0, min(N0, band.window - 1))
        law = band.frequencies() if entries else []
    limit = band.limit.bounds if isinstance(band, CentralBand) else (band.limit, band.greatest_limit)
    below, above = (rational(str(end), "the excess over the limit") if end else 0 for end in band.excess.bounds)
    mean = Fraction(limit[0]) + below, Fraction(limit[1]) + above
    if central:  # the mean fitness is the central class's frequency
        mean = mean[0], min(mean[1], Fraction(1))

    signed = central or band.bracket > 0 or band.bracket < 0
    order = f"1/{scale}" + " or faster" * (not signed)
    lengths = f"every {'even ' * central}N >= {model['from_N']}"
    statements = [
        f"For {landscape.describe()}, with {describe_rates(model)}, at {lengths}:",
        f"the mean fitness lies in {contains(claim['mean_fitness'], mean, 'the mean fitness')}",
        f"it tends, at the order {order}, to a limit in {contains(claim['limit'], limit, 'the limit')}",
        f"{scale} * (mean fitness - limit) lies in {contains(claim[rate], band.bracket.bounds, 'the rate')}",
    ]
    for i, entry in entries:
        what = f"the frequency of class {class_name(i, central)}"
        statements.append(f"{what} lies in {contains(entry, law[abs(i)].least(1).bounds, what, ['class'])}")
    return statements
