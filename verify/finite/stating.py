"""From proved bounds to the claim and the witness of a certificate."""

import math
from dataclasses import dataclass

from flint import arb, ctx

from verify.certificate.claims import EquilibriumClaim, EquilibriumWitness, by_class
from verify.finite.guess.survey import Site
from verify.finite.problem import Precision, Problem, checker_digits
from verify.finite.proof.closures import Closure
from verify.finite.proof.distribution import enclose_distribution, enclose_maximum
from verify.finite.window import Window
from verify.model.rates import LEFT, RIGHT
from verify.numerics.balls import ONE, Span, approx_log2, ball, power_of_two
from verify.numerics.exact import text
from verify.numerics.interval import SHOWN, Bounds, Interval

_ROOM_BITS = 8  # the checker rounds in its own way, so a claim leaves it this part of its last bit


@dataclass(frozen=True)
class Proof:
    """Proved in Arb, and not yet confirmed."""

    claim: EquilibriumClaim
    witness: EquilibriumWitness
    site: Site


def bracket_around(centre: arb, tolerance: arb) -> Interval:
    """Rounded as coarsely as the tolerance allows, so that noise in the search does not reach the file."""
    digits = 0 if centre.is_zero() else max(0, math.ceil(approx_log2(centre / tolerance) * math.log10(2)))
    return Interval.outward(centre - tolerance, centre + tolerance, digits + SHOWN)


def ends(bracket: Bounds) -> Span:
    return ball(bracket["lower"]), ball(bracket["upper"])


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
    distribution = enclose_distribution(problem.model, window, proof.site.twist or 0, bracket, closures)
    if distribution is None:
        return math.inf
    claim, witness = proof.claim.copy(), proof.witness.copy()
    frequencies = {i: distribution.frequency(i) for i in problem.classes}
    spans = list(frequencies.values())
    if problem.summaries:
        fittest, (attained, bound) = enclose_maximum(problem.model, (bracket[1] - bracket[0]) / 2)
        mean, variance = distribution.mean(), distribution.variance()
        load = (attained - bracket[1]).lower(), (bound - bracket[0]).upper()
        # Only a flat landscape has no load at all, and then no digit of it can be significant.
        tried_enough = precision.accuracy > problem.bits + problem.cancellation_limit
        spans += [mean, variance] + [load] * (load[0] > 0 or not tried_enough)
    if (shortfall := max(_shortfall(span, problem.bits) for span in spans)) > 0:
        return shortfall
    claim["frequencies"] = by_class((i, _claimed(problem, span, ONE)) for i, span in frequencies.items())
    if problem.summaries:
        claim["mean_distance"] = _claimed(problem, mean).to_json()
        claim["distance_variance"] = _claimed(problem, variance).to_json()
        claim["mutation_load"] = _claimed(problem, load).to_json()
        witness["fittest"] = text(fittest)
    return Proof(claim, witness, proof.site)


def _shortfall(span: Span, bits: int) -> float:
    if span[0].is_zero() and span[1].is_zero():
        return 0
    return approx_log2((span[1] - span[0]) / span[0]) + bits + 1 if span[0] > 0 else math.inf


def _claimed(problem: Problem, span: Span, ceiling: arb | None = None) -> Interval:
    room = (span[1] - span[0]) / 4 + abs(span[1]) * power_of_two(-problem.bits - _ROOM_BITS)
    upper = (span[1] + room).upper()
    return Interval.outward(span[0] - room, upper if ceiling is None else upper.min(ceiling), problem.digits + SHOWN)
