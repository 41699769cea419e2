"""From proved bounds to the claim and the witness of a certificate."""

import math
from dataclasses import dataclass
from functools import cache

from flint import arb, ctx

from verify.certificate.claims import EquilibriumClaim, EquilibriumWitness, Frequency
from verify.errors import Undecided
from verify.finite.guess.survey import Site
from verify.finite.problem import Precision, Problem, checker_digits
from verify.finite.proof.closures import Closure
from verify.finite.proof.distribution import Distribution, enclose_ancestors, enclose_distribution
from verify.finite.proof.maximum import MAX_SPLITS, enclose_maximum
from verify.finite.window import Window
from verify.model.model import Model
from verify.model.rates import LEFT, RIGHT
from verify.model.request import BULK_DIGITS
from verify.numerics.balls import ONE, ZERO, Span, approx_log2, ball, power_of_two, to_bits
from verify.numerics.exact import text
from verify.numerics.interval import SHOWN, Bounds, Interval, bounds_around
from verify.progress import track

_ROOM_BITS = 8  # the checker rounds in its own way, so a claim leaves it this part of its last bit


@dataclass(frozen=True)
class Proof:
    """Proved in Arb, and not yet confirmed."""

    claim: EquilibriumClaim
    witness: EquilibriumWitness
    site: Site
    laws: tuple[Distribution, ...] = ()  # the population's, and then its ancestors'

    def mean_fitness(self) -> Span:
        """As sharp as the bracket, which the claim rounds."""
        low, high = (end + ball(self.witness.get("shift", "0")) for end in ends(self.witness["bracket"]))
        return low.lower(), high.upper()


def bracket_around(centre: arb, tolerance: arb) -> Interval:
    """Rounded as coarsely as the tolerance allows, so that noise in the search does not reach the file."""
    digits = 0 if centre.is_zero() else max(0, math.ceil(approx_log2(centre / tolerance) * math.log10(2)))
    return Interval.outward(centre - tolerance, centre + tolerance, digits + SHOWN)


def ends(bracket: Bounds) -> Span:
    return ball(bracket["lower"]), ball(bracket["upper"])


def floor_below(bracket: Span) -> str:
    """The value at which the closures have to hold for the ancestors."""
    return bounds_around(2 * bracket[0] - bracket[1], checker_digits(ctx.prec))["lower"]


def of_mean_fitness(problem: Problem, bracket: Interval, site: Site, closures: dict[int, Closure]) -> Proof:
    witness: EquilibriumWitness = {
        "bracket": bracket.to_json(),
        "twist": text(site.twist or 0),
        "window": {"first": text(site.first), "last": text(site.last)},
        "digits": text(checker_digits(ctx.prec)),
        "left": closures[LEFT].witness,
        "right": closures[RIGHT].witness,
    }
    if problem.model.length > problem.model.N:
        witness["folded"] = True
    return Proof({"mean_fitness": bracket.rounded(problem.digits + SHOWN).to_json(), "frequencies": []}, witness, site)


def with_distribution(
    problem: Problem, proof: Proof, window: Window, bracket: Span, closures: dict[int, Closure], precision: Precision
) -> Proof | float:
    """The proof with the frequencies and summaries, or else how many bits they lack."""
    twist, claim, witness = proof.site.twist or 0, proof.claim.copy(), proof.witness.copy()
    distribution = enclose_distribution(problem.model, window, twist, bracket, closures)
    if distribution is None:
        return math.inf
    frequencies, ancestors = list(map(distribution.frequency, problem.classes)), []
    spans, laws = list(frequencies), [distribution]
    if problem.ancestors:
        witness["floor"] = floor_below(bracket)
        laws.append(enclose_ancestors(distribution, window, twist, closures, bracket[0] - ball(witness["floor"])))
        spans += (ancestors := list(map(laws[1].frequency, problem.classes)))
    if problem.summaries:
        fittest, load = _load(problem.model, bracket)
        mean, variance = distribution.mean(), distribution.variance()
        # A flat landscape has no load, and a population in one class no variance. No digit of 0 is significant.
        tried_enough = precision.accuracy > problem.bits + problem.cancellation_limit
        spans += [span for span in (mean, variance, load) if span[0] > 0 or not tried_enough]
    if (shortfall := _shortfall(spans, problem.bits)) > 0:
        return shortfall
    claim["frequencies"] = _by_class(problem, frequencies)
    if problem.ancestors:
        claim["ancestral_frequencies"] = _by_class(problem, ancestors)
    if problem.bulk:
        least, most = (sum(ends, ZERO) for ends in zip(*frequencies, strict=True))
        claim["bulk"] = claimed((least, most), max(problem.digits, BULK_DIGITS), ONE)
    if problem.summaries:
        claim["mean_distance"] = claimed(mean, problem.digits)
        claim["distance_variance"] = claimed(variance, problem.digits)
        claim["mutation_load"] = claimed(load, problem.digits)
        witness["fittest"] = text(fittest)
    return Proof(claim, witness, proof.site, tuple(laws))


def _load(model: Model, bracket: Span) -> tuple[int, Span]:
    start = min(model.members(model.landscape.approx_fittest(model.length)))
    if (found := enclose_maximum(model.span, 0, model.N, start, (bracket[1] - bracket[0]) / 2)) is None:
        raise Undecided(
            f"the mutation load needs the formula's maximum, which the limit of {MAX_SPLITS:,} splits did not pin down"
        )
    return found[0], difference(found[1], bracket)


def difference(one: Span, other: Span) -> Span:
    return (one[0] - other[1]).lower(), (one[1] - other[0]).upper()


def _shortfall(spans: list[Span], bits: int) -> float:
    widest = ZERO
    for low, high in spans:
        if low > ZERO:
            widest = widest.max((high - low) / low)
        elif not (low.is_zero() and high.is_zero()):
            return math.inf
    return approx_log2(widest) + bits + 1


def _by_class(problem: Problem, spans: list[Span]) -> list[Frequency]:
    rows = track(zip(problem.classes, spans, strict=True), "writing the frequencies", len(spans))
    return [{"class": text(i), **claimed(span, problem.digits, ONE)} for i, span in rows]


def claimed(span: Span, digits: int, ceiling: arb | None = None) -> Bounds:
    whole = span[0].union(span[1])
    whole = arb(whole, whole.rad() / 2 + abs(span[1]) * _last_bits(digits))
    if ceiling is not None and not whole < ceiling:
        return Interval.outward(whole, ceiling, digits + SHOWN).to_json()
    return bounds_around(whole, digits + SHOWN)


@cache
def _last_bits(digits: int) -> arb:
    return power_of_two(-to_bits(digits + SHOWN) - _ROOM_BITS)
