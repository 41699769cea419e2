"""The proof for a range of classes whose pivots are close to a polynomial (docs/method.md, section 6)."""

from fractions import Fraction

from flint import arb, arb_poly, arb_series

from verify.certificate.claims import WellWitness
from verify.finite.smooth import Smooth
from verify.model.rates import LEFT, RIGHT, SIDES
from verify.numerics.balls import ONE, ZERO, ball
from verify.numerics.evaluation import DomainError
from verify.numerics.series import WHOLE, bounds, expansions

BLOCKS = 8  # on each side, over which the decay is bounded
_ENOUGH = 10**6  # nats of decay


class Well:
    """Raises DomainError if the pivots are not proved positive."""

    def __init__(self, smooth: Smooth, witness: WellWitness) -> None:
        self.first, self.last, self.witness = smooth.first, smooth.last, witness
        polynomial, self.value = arb_poly(list(map(ball, witness["pivots"]))), ball(witness["value"])

        def parts(t: arb_series) -> list[arb_series]:
            period = smooth.period(polynomial, self.value, t)
            return [period.defect, period.decay, *period.shares]

        # Balls overstate the remainder, so the series is taken well beyond the polynomial's degree.
        defect, decay, *shares = expansions(parts, 2 * len(witness["pivots"]) + 4)
        if not polynomial(WHOLE) > 0:
            raise DomainError("a pivot is not positive", certain=False)
        low, high = bounds(defect)
        self.rows = (self.value + low.min(0)).lower(), (self.value + high.max(0)).upper()
        self._share = {LEFT: polynomial(-ONE), RIGHT: shares[-1](ONE)}
        # What the checker's shorter expansions cut off. It matters where the shares cancel against the fitness.
        self.overhang = sum((abs(c) for share in shares for c in share.coeffs()[len(witness["pivots"]) + 3 :]), ZERO)
        self._periods = (self.last - self.first) // len(shares)
        ranges = [arb.union(*bounds(share)) for share in shares]
        self._damping = {side: self._damp(decay, ranges[::side], side) for side in SIDES}

    def _damp(self, decay: arb_poly, shares: list[arb], side: int) -> tuple[arb, arb]:
        """The gain and the toll. The shares of one period are listed from the outside inwards."""
        charge, gain, toll, periods = ZERO, ONE, ZERO, self._periods
        for outer, inner in zip(shares[::2], shares[1::2], strict=True):
            charge = ((outer.upper() * charge + 1) / inner.lower()).upper() if inner > 0 else arb.pos_inf()
        for block in reversed(range(BLOCKS)):
            near, far = periods * block // BLOCKS, periods * (block + 1) // BLOCKS
            middle, half = (ball(Fraction(side * far + sign * near, 2 * periods)) for sign in (side, -side))
            low, high = bounds(decay(arb_poly([middle, half])))
            if not (low > 0 and (growth := (1 / high if side == RIGHT else low).lower()) > 1):
                break
            nats = ((1 - 1 / growth) * (far - near)).lower()
            toll += charge / ((growth - 1) * gain)
            gain *= nats.min(_ENOUGH).exp()
            if nats > _ENOUGH:
                break
        return gain, toll

    def floor(self) -> arb:
        """At most λ_N."""
        return self.rows[0] - sum((self._share[side] / self._damping[side][0] for side in SIDES), ZERO)

    def bears(self, value: arb, side: int, share: arb) -> bool:
        """Whether the rows of this half stay at most `value`, if the edge has this share of the bond that leaves."""
        slack, (gain, toll) = (value - self.rows[1]) / 2, self._damping[side]
        return slack > 0 and (share - self._share[side]) * (toll + 1 / (slack * gain)) < 1

    def edge(self, side: int) -> int:
        return self.last if side == RIGHT else self.first
