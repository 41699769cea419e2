"""How the backward rate follows from a request: given outright, by the size of the alphabet, or equal to mu."""

from dataclasses import dataclass
from fractions import Fraction

from verify.errors import InputError
from verify.model.rates import SiteRates
from verify.numerics.exact import Number, text, whole
from verify.reading.arguments import mutation_rate

MAX_ALPHABET = 10**100


@dataclass(frozen=True)
class Backward:
    """One `fixed` rate whatever mu is, or else mu/(letters - 1)."""

    fixed: Fraction | None = None
    letters: int = 2

    def rates(self, mu: Fraction) -> SiteRates:
        return SiteRates(mu, self.fixed or mu / (self.letters - 1))

    def describe(self) -> str | None:
        """None for equal rates."""
        return text(self.fixed) if self.fixed else None if self.letters == 2 else f"mu/{self.letters - 1}"


def read_backward(mu_back: Number | None, alphabet: Number | None) -> Backward:
    if alphabet is None:
        return Backward(None if mu_back is None else mutation_rate(mu_back, "mu_back"))
    if mu_back is not None:
        raise InputError("an alphabet of K letters sets mu_back = mu/(K - 1), so give only one of the two")
    return Backward(letters=whole(alphabet, "the size of the alphabet", 2, MAX_ALPHABET))
