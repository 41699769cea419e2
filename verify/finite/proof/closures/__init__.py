"""Proved bounds on the classes outside the window (docs/method.md, section 2). Each closure has a file."""

from dataclasses import dataclass

from flint import arb

from verify.certificate.claims import ClosureWitness
from verify.finite.proof.closures.binomial import BinomialTail
from verify.numerics.balls import ONE, ZERO, Span


@dataclass(frozen=True)
class Closure:
    """Facts about one side that hold for every λ at or above the value it was made for."""

    witness: ClosureWitness
    loss: arb  # its lower end is at most the loss of the first class outside
    weight: arb | None = None  # if λ_N is such a λ: the mass outside ≤ weight · away · p at the window's edge
    level: Span | None = None  # bounds on the fitness outside
    tail: BinomialTail | None = None  # bounds the loss and the frequencies from both sides


END = Closure({"closure": "end"}, ONE, ZERO)
