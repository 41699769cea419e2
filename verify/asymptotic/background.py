"""The mean fitness Λ that a periodic tail reaches by itself, under unequal rates (docs/tails.md, Lemma I).

Λ is the maximum of a convex function on an arc of an ellipse. The arc is halved until every corner of the polygon of
its tangents passes the exact sign test, and the midpoints raise the lower bound on the way.
"""

from fractions import Fraction
from typing import NamedTuple

from verify.asymptotic.stating import require_checkable
from verify.asymptotic.tail import Tail
from verify.certificate.claims import BackgroundWitness
from verify.checker.arithmetic import bits
from verify.checker.asymptotic.background import MOST_CUTS, cost
from verify.errors import Undecided
from verify.model.families import Periodic
from verify.model.rates import SiteRates
from verify.numerics.exact import text
from verify.numerics.interval import SHOWN, Interval
from verify.progress import track

Period = tuple[Fraction, ...]


class Background(NamedTuple):
    lower: Fraction
    upper: Fraction
    witness: BackgroundWitness


def background(low: Period, high: Period, rates: SiteRates, rival: Fraction, digits: int) -> Background:
    """For any period between `low` and `high`. Where Λ is below `rival`, the bounds need only show that."""
    a, b = sorted((rates.mu, rates.mu_back))
    below, above = Tail(Periodic((), low)), Tail(Periodic((), high))
    shown, blur = digits + SHOWN + 2, max(y - x for x, y in zip(low, high, strict=True))
    least_size = (max(high) - min(low)) / 10**digits  # a Λ of 0 has no significant digits

    def corner(y: Fraction, z: Fraction) -> tuple[Fraction, Fraction]:
        unit = a * b / (b + a * y * z)
        return unit * (y + z), unit * (1 + y * z)

    def raised(bound: Fraction, z: Fraction) -> Fraction:
        m, loss = corner(z, z)
        if below.side(m, bound + loss) >= 0:
            return bound
        cancelled = len(text(int((loss + abs(bound)) / max(abs(bound), least_size))))
        found = below.delocalised_mean_fitness(m, shown + cancelled).lower + m - loss
        return max(bound, Interval.outward(found, found, shown + 2).lower)

    def goal(bound: Fraction) -> Fraction:
        value = max(bound + blur + max(abs(bound), least_size) / 10**shown, (bound + rival) / 2)
        return Interval.outward(value, value, shown + 2).upper

    lower, point = max(low) - a, Fraction(0)
    upper, cuts, arcs, middles = goal(lower), list[Fraction](), [(Fraction(0), Fraction(1))], [Fraction(1)]
    for _ in track(range(levels := 4 * shown + bits([b / a]) + 200), "narrowing the tail's mean fitness", levels):
        for z in middles:
            lower, point = max((lower, point), (raised(lower, z), z), key=lambda pair: pair[0])
        upper = max(upper, goal(lower)) if cuts else goal(lower)
        size = max(bits([value]) for value in (upper, a, b, *middles, *high))
        require_checkable(*cost(len(cuts), len(high), size))
        arcs = [arc for arc in arcs for m, loss in [corner(*arc)] if above.side(m, upper + loss) < 0]
        if not arcs:
            witness: BackgroundWitness = {
                "lower": text(lower),
                "upper": text(upper),
                "point": text(point),
                "cuts": list(map(text, sorted(cuts))),
            }
            return Background(lower, upper, witness)
        middles = [(y + z) / 2 for y, z in arcs]
        arcs = [half for (y, z), middle in zip(arcs, middles, strict=True) for half in ((y, middle), (middle, z))]
        cuts += middles
        if len(cuts) > MOST_CUTS:
            break
    raise Undecided(f"the tail's own mean fitness needs more than {len(cuts):,} cuts at these rates: use fewer digits")
