"""Mutation rates. The backward one is given outright, follows from the size of the alphabet, or equals mu."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from verify.checker.landscapes import LETHAL
from verify.errors import InputError
from verify.model.rates import ClassRates, SiteRates
from verify.numerics.exact import Number, exact, quoted, text, whole
from verify.reading.arguments import rate
from verify.reading.landscapes import read_values
from verify.reading.values import Between, ends, read_value

MAX_ALPHABET = 10**100


@dataclass(frozen=True)
class Backward:
    """One `fixed` rate whatever mu is, or else mu/(letters - 1)."""

    fixed: Fraction | None = None
    letters: int | Fraction = 2  # a certificate may hold any ratio

    def rates(self, mu: Fraction) -> SiteRates:
        return SiteRates(mu, mu / (self.letters - 1) if self.fixed is None else self.fixed)

    def describe(self) -> str | None:
        """None for equal rates."""
        if self.fixed is not None:
            return text(self.fixed)
        if self.letters.denominator != 1:
            return f"mu/({self.letters - 1})"
        return None if self.letters == 2 else f"mu/{self.letters - 1}"

    def notes_if_kept(self) -> tuple[str, ...]:
        """For the rate of a certificate, where the user gave no other."""
        kept = self.describe()
        return (f"mu_back stays {kept}, as in the certificate; --mu-back or --alphabet changes it.",) if kept else ()


def read_backward(mu_back: Number | None, alphabet: Number | None) -> Backward:
    if alphabet is None:
        return Backward(None if mu_back is None else rate(mu_back, "mu_back"))
    if mu_back is not None:
        raise InputError("an alphabet of K letters sets mu_back = mu/(K - 1), so give only one of the two")
    return Backward(letters=whole(alphabet, "the size of the alphabet", 2, MAX_ALPHABET))


def read_mu(mu: Number) -> tuple[Fraction, Fraction]:
    """Its least and its greatest value."""
    value = read_value(mu, "mu")
    if value == LETHAL:
        raise InputError(f"mu must be positive, not {quoted(mu)}")
    lower, upper = ends(value)
    if lower != upper and lower.startswith("-"):
        raise InputError(f"the range of mu reaches below 0, to {quoted(exact(lower, 'mu'))}")
    return rate(lower), rate(upper)


def class_rates(forward: Any, backward: Any, N: int) -> ClassRates:
    if forward is None or backward is None:
        raise InputError("forward and backward rates must be given together")
    return ClassRates(_rates(forward, "forward", N, N), _rates(backward, "backward", N, 0))


def _rates(values: Any, name: str, N: int, closed_end: int) -> tuple[str, ...]:
    rates: list[str] = []
    for i, value in enumerate(read_values(values, f"{name} rate")):
        if isinstance(value, Between):
            raise InputError(f"the {name} rate of class {i} must be exact: the mean fitness is not monotone in it")
        if value.startswith("-"):
            raise InputError(f"the {name} rate of class {i} must be positive or 0")
        rates.append(value)
    if len(rates) != N + 1:
        raise InputError(f"there must be N + 1 = {N + 1:,} {name} rates, not {len(rates):,}")
    if rates[closed_end] != "0":
        raise InputError(f"the {name} rate of class {closed_end} must be 0, since no class lies beyond it")
    return tuple(rates)
