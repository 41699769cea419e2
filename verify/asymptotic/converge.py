"""Enclosures that hold for every N from some length on."""

import math
from bisect import bisect_left
from decimal import Decimal
from fractions import Fraction

from flint import arb

from verify.asymptotic.band import Band, Profile, Spread
from verify.asymptotic.closure import close, greatest_coupling
from verify.asymptotic.laws import central_law
from verify.asymptotic.limit import default_classes
from verify.asymptotic.stating import CHECKER_GUARD, require_checkable, to_digits
from verify.asymptotic.tail import Tail
from verify.certificate import gate
from verify.certificate.claims import ConvergeClaim, ConvergeWitness, by_class
from verify.certificate.kinds import ConvergeCertificate
from verify.checker import budget
from verify.checker.asymptotic import tails
from verify.errors import InputError, Undecided
from verify.model.families import Additive, CentralPeak
from verify.model.landscape import Fixed, Landscape
from verify.numerics.balls import ONE, ZERO, Span, approx_log2, ball, working
from verify.numerics.exact import readable, text
from verify.numerics.interval import Interval

LAST_CLASS = 200_000
_LONGEST_EXTENSION = 50_000  # classes added to the window only to tighten the frequencies
_SETTLING = 8  # classes over which the pivots recover from the closure's pessimism
_GUARD = 50
_KEPT = 7  # digits of a band's width that rounding leaves alone


Proof = tuple[ConvergeClaim, ConvergeWitness]


def converge(landscape: Landscape, mu: Fraction, N0: int, classes: list[int] | None) -> ConvergeCertificate:
    with working(_digits(N0)):
        match landscape:
            case CentralPeak():
                proof = _central(mu, N0, classes)
            case Fixed():
                proof = _fixed(landscape, mu, N0, classes)
            case Additive():
                raise InputError(
                    "the additive landscape has the same mean fitness for every N: `limit` gives it, and the law"
                )
            case _:
                raise InputError(
                    "`converge` takes central-peak, geometric:Q, or a list with a repeating tail such as 1,2,0..."
                )
    model = {"landscape": landscape.to_json(), "mu": text(mu), "from_N": text(N0)}
    return gate.issue(ConvergeCertificate, "converge", model, *proof)


def _digits(N0: int) -> int:
    return _GUARD + 2 * len(text(N0))


def _stated(span: Span, N0: int, ceiling: arb | None = None) -> Interval:
    """Nonnegative bounds, rounded as coarsely as their width allows, with room for the checker's own rounding."""
    lower, upper = span[0].lower(), (span[1] if ceiling is None else span[1].min(ceiling)).upper()
    room = max(((upper - lower) / 10**_KEPT).upper(), (upper / 10 ** (_digits(N0) - _GUARD // 2)).upper())
    digits = math.ceil(approx_log2(upper / room) * math.log10(2))
    lower, upper = lower - room.min(abs(lower) / 10**_KEPT), (upper + room).upper()
    return Interval.outward(lower, upper if ceiling is None else min(upper, ceiling), digits)


def _central(mu: Fraction, N0: int, classes: list[int] | None) -> Proof:
    """Theorem 11."""
    classes = [n for n in default_classes(0) if 2 * n <= N0 + 1] if classes is None else classes
    last = max(map(abs, classes), default=0)
    require_checkable(last, _digits(N0))
    x, mean, ratio = central_law(mu)
    square = ball(mu**2)
    excess = 2 * square / N0 / ((x**2 + 2 * square / N0).sqrt() + x)
    share = max(Fraction(0), 1 - (mu**2 + 2) / N0 - 12 * mu**4 / N0**3)
    law = [(mean, mean + excess)]
    for n in range(last):
        kept = 1 - excess - (n * (x + 1) + square / 2) / N0
        law.append(((law[-1][0] * ratio * kept).lower() if kept > 0 else ZERO, law[-1][1] * ratio))
    return {
        "mean_fitness": _stated(law[0], N0, ONE).to_json(),
        "limit": to_digits(mean, _digits(N0) - _GUARD + 22).to_json(),
        "order": "1",
        "rate": _stated((square / x * ball(share), square / x), N0).to_json(),
        "frequencies": by_class((n, _stated(law[abs(n)], N0, ONE)) for n in classes),
    }, {"digits": text(_digits(N0) + CHECKER_GUARD)}


def _fixed(shape: Fixed, mu: Fraction, N0: int, classes: list[int] | None) -> Proof:
    """Theorem 8."""
    tail = Tail(shape)
    if tail.peak is None or tail.phase(mu) != "localised":
        threshold = tail.threshold(8)
        where = f"in {threshold}" if threshold.width else text(threshold.lower)
        raise Undecided(f"bounds for every N are proved only below the threshold mu_c, which is {where}; see `limit`")
    if (band := _band(shape, tail.peak, mu, N0)) is None:
        raise Undecided(f"from_N = {readable(N0)} is too small for this proof; {_advice(shape, tail.peak, mu, N0)}")

    classes = [i for i in default_classes(tail.peak) if i <= N0] if classes is None else classes
    window = _whole_periods(band, max(classes, default=0) + _SETTLING)
    require_checkable(3 * (window + band.profile.period), _digits(N0))
    # The checker works from the bracket as it is written.
    bracket = _stated(band.rate(window), N0)
    rate = ball(bracket.lower), ball(bracket.upper)
    spread = _tightest(band, window, rate) if classes else Spread(window, [], ZERO, ZERO)
    limit = tail.top - mu
    ceiling = limit + _stated((ZERO, band.excess(rate)), N0).upper
    claim: ConvergeClaim = {
        "mean_fitness": _mean_fitness(limit, ceiling).to_json(),
        "limit": Interval.exactly(limit).to_json(),
        "order": text(Fraction(1, band.profile.root)),
        "frequencies": by_class((i, _stated(spread.frequencies[i], N0, ONE)) for i in classes),
    }
    claim["rate" if band.profile.root == 1 else "root_rate"] = bracket.to_json()
    witness: ConvergeWitness = {
        "digits": text(_digits(N0) + CHECKER_GUARD),
        "bracket": bracket.to_json(),
        "window": text(spread.window),
        "start": text(band.closure.start),
        "margin": _rounded_down(band.closure.margin, N0),
        "pivot": _rounded_down(band.closure.pivot, N0),
    }
    return claim, witness


def _rounded_down(point: arb, N0: int) -> str:
    return text(Interval.outward(point, point, _digits(N0)).lower)


def _mean_fitness(limit: Fraction, ceiling: Fraction) -> Interval:
    """From the exact limit to a decimal."""
    digits = _KEPT + max(0, math.ceil(approx_log2(ball(1 + abs(ceiling) / (ceiling - limit))) * math.log10(2)))
    return Interval(limit, Interval.outward(ceiling, ceiling, digits).upper)


def _whole_periods(band: Band, least: int) -> int:
    start, q = band.closure.start, band.profile.period
    return start + q * math.ceil(Fraction(max(least - start, _SETTLING), q))


def _band(shape: Fixed, peak: int, mu: Fraction, N0: int) -> Band | None:
    """The band, if the proof goes through from N0."""
    tau = greatest_coupling(mu, N0)
    head, period = shape.shape
    room = head[peak] - max(period) - 2 * tau
    if peak >= N0:
        return None
    profile, start = Profile(shape, peak), shape.approx_settled(room / 2)  # the fitness may take up half of the room
    require_checkable(3 * (start + profile.period), _digits(N0))
    gaps = [profile.gap(j) for j in range(start, start + profile.period)]
    closure = close(start, gaps, ball(mu), ball(tau), ball(mu / N0 / 1000))
    band = closure and Band(profile, mu, N0, closure)
    return band if band and band.is_bounded(_whole_periods(band, 0)) else None


def _advice(shape: Fixed, peak: int, mu: Fraction, N0: int) -> str:
    """The first length with two significant digits at which the proof goes through."""

    def works(length: int) -> bool:
        with working(_digits(length)):
            return _band(shape, peak, mu, length) is not None

    ceiling = N0
    while ceiling < budget.SEQUENCE_LENGTH:
        ceiling = min(budget.SEQUENCE_LENGTH, 10 ** (2 * len(text(ceiling))))
        if works(ceiling):
            lengths = sorted({lead * 10**zeros for zeros in range(len(text(ceiling))) for lead in range(1, 100)})
            lengths = [length for length in lengths if N0 < length <= ceiling]
            found = lengths[bisect_left(lengths, True, key=works)]
            return f"from_N = {found if found < 10**9 else f'{Decimal(found):.1e}'.replace('+', '')} works"
    return f"none up to {readable(budget.SEQUENCE_LENGTH)} works"


def _tightest(band: Band, window: int, rate: Span) -> Spread:
    """Lengthen the window until the mass outside no longer matters. Beyond N0 a longer one gains nothing."""

    def width(spread: Spread) -> arb:
        lower, upper = spread.frequencies[band.profile.peak]
        return upper - lower

    best = latest = band.spread(window, rate)
    while latest.loose * 1000 > latest.width and latest.window < min(band.N0, window + _LONGEST_EXTENSION):
        longer = _whole_periods(band, 2 * latest.window - band.closure.start)
        if not tails.affordable(3 * (longer + band.profile.period), _digits(band.N0) + CHECKER_GUARD):
            break
        latest = band.spread(longer, rate)
        best = latest if width(latest) * 1001 < width(best) * 1000 else best
    return best
