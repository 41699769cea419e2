"""A range of classes whose pivots are close to a polynomial, so that none is visited (docs/method.md, section 6).

Each bond is split into two shares whose product is β. A class's row is its diagonal entry plus its two shares.
"""

from decimal import Decimal
from typing import Any

from .. import budget
from ..ranges import Range
from ..reading import fields, items, number, require
from ..taylor import Taylor
from .chain import LEFT, RIGHT, SIDES, Chain

_BLOCKS = 8  # on each side, over which the decay is bounded
_BLOCK_DEGREE = 4
_ENOUGH = 10**6  # nats of decay


class Well:
    def __init__(self, chain: Chain, first: int, last: int, witness: Any) -> None:
        fields(witness, "a well", ["value", "pivots"])
        texts = items(witness["pivots"], "a well's polynomial", budget.DEGREE + 1, least=1)
        coefficients = [chain.enclose(number(text, "a coefficient")).lower for text in texts]
        value = chain.enclose(chain.enclose(number(witness["value"], "a well's value")).lower)
        require(chain.per_site, "a well needs the rates mu and mu_back")
        digits = chain.arithmetic.digits
        chain.arithmetic.charge(budget.work(len(texts) ** 2, digits) + budget.work(2 * _BLOCKS, digits, "exp"))
        self.chain, self.edge = chain, {LEFT: first, RIGHT: last}

        i = Taylor.line(chain.enclose(first), chain.enclose(last), len(texts) + 2)
        fitness = chain.landscape.expand(i, first, chain.N)
        q = len(fitness)
        require(0 < first < last <= chain.N - q, "a well must keep clear of both ends of the chain")
        require((last - first) % (2 * q) == 0, "a well must span an even number of periods")
        self._periods = (last - first) // (2 * q)  # from the centre to either edge

        # Eliminate one period, from the polynomial at i + q down to i. The pivot is the share of a bond's upper class.
        polynomial = i.polynomial(coefficients)
        pivot, decay = polynomial.shifted(1 / chain.enclose(self._periods)), i.like(1).cut(_BLOCK_DEGREE)
        self._bonds: list[tuple[Range, Range]] = []
        for j in reversed(range(q)):
            share = chain.coupling(i + j) / pivot
            require(pivot.range() > 0 and polynomial.range() > 0, "a well's pivots are not proved positive")
            self._bonds.append((pivot.range(), share.range()))
            decay = decay * (share.cut(_BLOCK_DEGREE) / pivot.cut(_BLOCK_DEGREE))
            pivot = chain.outflow(i + j) + value - fitness[j] - share
        defect = (polynomial - pivot).range()
        self.rows = value + defect.least(0).through(defect.greatest(0))
        self._share = {LEFT: polynomial.at(chain.enclose(-1)), RIGHT: share.at(chain.enclose(1))}
        self._damping = {side: self._damp(decay, side) for side in SIDES}

    def _damp(self, decay: Taylor, side: int) -> tuple[Range, Range]:
        """The gain and the toll. `decay` is the factor by which the squared vector changes over one period upwards."""
        enclose, periods = self.chain.enclose, self._periods
        charge = enclose(0)
        for outer, inner in self._bonds if side == RIGHT else [bond[::-1] for bond in reversed(self._bonds)]:
            charge = (outer * charge + 1) / inner
        gain, toll = enclose(1), enclose(0)
        for block in reversed(range(_BLOCKS)):
            near, far = periods * block // _BLOCKS, periods * (block + 1) // _BLOCKS
            start, end = sorted([side * near, side * far])
            ratio = decay.at(enclose(start).through(end) / periods)
            if not (ratio > 0 and (growth := enclose((ratio**-side).lower)) > 1):
                break
            nats = (1 - 1 / growth) * (far - near)
            toll += charge / ((growth - 1) * gain)
            gain *= nats.least(_ENOUGH).exp()
            if nats > _ENOUGH:
                break
        return gain, toll

    def floor(self) -> Range:
        """A number that is at most λ_N: the Rayleigh quotient of the polynomial's vector, cut off at the edges."""
        return self.rows - sum(self._share[side] / self._damping[side][0] for side in SIDES)

    def bears(self, value: Decimal, side: int, share: Range) -> bool:
        """Whether the rows of this half stay at most `value`, if the edge has this share of the bond that leaves."""
        slack, (gain, toll) = (value - self.rows) / 2, self._damping[side]
        return slack > 0 and (share - self._share[side]) * (toll + 1 / (slack * gain)) <= 1

    def bears_loss(self, value: Decimal, side: int, loss: Range) -> bool:
        """The same, given a lower bound on the loss of the first class outside."""
        return self.bears(value, side, self.chain.rate(self.edge[side], side) * (1 - loss))
