"""The families from which `explore` draws its cases."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from random import Random

from verify.asymptotic.tail import Tail
from verify.model.families import Periodic
from verify.model.rates import SiteRates
from verify.numerics.exact import readable, text

SWEPT_LENGTH = 200  # the greatest N at which a case may need every class


@dataclass(frozen=True)
class Case:
    landscape: Periodic
    mu: Fraction
    mu_back: Fraction
    N: int

    @property
    def rates(self) -> SiteRates:
        return SiteRates(self.mu, self.mu_back)

    @cached_property
    def peak(self) -> int | None:
        return Tail(self.landscape).peak

    @cached_property
    def phase(self) -> str:
        """Against mu_c, which is a threshold for equal rates only."""
        return Tail(self.landscape).phase(self.mu) if self.mu == self.mu_back else "unequal rates"

    @property
    def affordable(self) -> bool:
        """Whether N is short, or the population is sure to stay near the peak, where a short window serves."""
        if self.N <= SWEPT_LENGTH:
            return True
        if self.mu == self.mu_back:
            return Tail(self.landscape).phase(self.mu * Fraction(21, 20)) == "localised"
        return max(self.landscape.head, default=0) - self.mu * Fraction(21, 20) > max(self.landscape.period)

    def describe(self, with_length: bool) -> str:
        rates = f"mu = {text(self.mu)}" + f", mu_back = {text(self.mu_back)}" * (self.mu != self.mu_back)
        return f"{self.landscape}, {rates}" + f", N = {readable(self.N)}" * with_length


def _values(random: Random, count: int) -> list[Fraction]:
    """Fitness in [0, 1), below the maximum of 1 that each family then places."""
    grid = random.choice((2, 3, 4, 5, 10, 100))
    return [Fraction(random.randrange(grid), grid) for _ in range(count)]


def _tiny(random: Random) -> Fraction:
    return Fraction(1, 10 ** random.randint(1, 9))


def _head(random: Random, maxima: int) -> list[Fraction]:
    head = _values(random, random.randint(maxima, maxima + 7))
    for i in random.sample(range(len(head)), maxima):
        head[i] = Fraction(1)
    return head


def _case(random: Random, head: list[Fraction], longest_period: int = 2) -> Case:
    """A tail and a rate for this head. Most rates lie below the threshold."""
    period = _values(random, random.randint(1, longest_period))
    scale = random.choice((1 - max(period), 1 - max(period), Fraction(2)))
    mu = scale * Fraction(random.randint(1, 24), 20)
    return Case(Periodic(tuple(head), tuple(period)), mu, mu, 1)


def _ties(random: Random) -> Case:
    return _case(random, _head(random, random.randint(2, 4)))


def _near_ties(random: Random) -> Case:
    head = _head(random, random.randint(2, 4))
    fittest = [i for i, r in enumerate(head) if r == 1]
    for i in random.sample(fittest, random.randint(1, len(fittest) - 1)):
        head[i] -= _tiny(random)
    return _case(random, head)


def _plateaus(random: Random) -> Case:
    before, after = (_values(random, random.randint(0, 3)) for _ in range(2))
    return _case(random, [*before, *[Fraction(1)] * random.randint(2, 9), *after])


def _flat_rivals(random: Random) -> Case:
    """An earlier maximum whose neighbours are nearly as fit."""
    rival = [1 - _tiny(random), Fraction(1), 1 - _tiny(random)][random.randint(0, 1) :]
    return _case(random, [*rival, *_values(random, random.randint(1, 4)), Fraction(1)])


def _periodic_tails(random: Random) -> Case:
    return _case(random, _head(random, random.randint(1, 2)), longest_period=6)


def _near_threshold(random: Random) -> Case:
    case = _periodic_tails(random)
    tail = Tail(case.landscape)
    threshold = random.choice((tail.threshold, tail.paper_threshold))(12).lower
    mu = threshold * (1 + random.choice((-1, -1, 0, 1, 1)) * _tiny(random))
    return replace(case, mu=mu, mu_back=mu)


def _unequal_rates(random: Random) -> Case:
    case = random.choice((_ties, _plateaus, _periodic_tails))(random)
    return replace(case, mu_back=case.mu * Fraction(random.choice((2, 3, 10, 100))) ** random.choice((-1, 1)))


FAMILIES: dict[str, Callable[[Random], Case]] = {
    "ties": _ties,
    "near-ties": _near_ties,
    "plateaus": _plateaus,
    "flat-rivals": _flat_rivals,
    "periodic-tails": _periodic_tails,
    "near-threshold": _near_threshold,
    "unequal-rates": _unequal_rates,
}


def draw(family: str, random: Random) -> Case:
    """N is just beyond the peak, or moderate, or a power of ten up to 10^12 where that is affordable."""
    case = FAMILIES[family](random)
    least = max(1, case.peak or 0)
    lengths = least + random.randint(0, 5), random.randint(least, SWEPT_LENGTH), 10 ** random.randint(3, 12)
    drawn = replace(case, N=random.choice(lengths))
    return drawn if drawn.affordable else replace(case, N=lengths[1])
