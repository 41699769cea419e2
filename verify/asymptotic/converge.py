"""Enclosures that hold for every N from some length on."""

import math
from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from flint import arb

from verify.asymptotic.band import Band, Profile, Spread
from verify.asymptotic.closure import close, close_level, greatest_coupling
from verify.asymptotic.laws import central_law
from verify.asymptotic.limit import default_classes
from verify.asymptotic.phases import between
from verify.asymptotic.sequences import GUARDS, Blurred, Sequence, ends, is_sequence
from verify.asymptotic.stating import CHECKER_GUARD, require_checkable, stated_model, to_digits
from verify.asymptotic.tail import Tail
from verify.certificate import gate
from verify.certificate.claims import ConvergeClaim, ConvergeWitness, by_class
from verify.certificate.kinds import ConvergeCertificate
from verify.checker import budget
from verify.checker.asymptotic import tails
from verify.errors import InputError, Undecided
from verify.model.families import Additive, CentralPeak, Formula
from verify.model.landscape import Fixed, Landscape
from verify.model.rates import SiteRates
from verify.numerics.balls import ONE, ZERO, Span, approx_log2, ball, working
from verify.numerics.exact import readable, text
from verify.numerics.interval import Interval
from verify.progress import track

LAST_CLASS = 200_000
_LONGEST_EXTENSION = 50_000  # classes added to the window only to tighten the frequencies
_SETTLING = 8  # classes over which the pivots recover from the closure's pessimism
_GUARD = 50
_KEPT = 7  # digits of a band's width that rounding leaves alone


Proof = tuple[ConvergeClaim, ConvergeWitness]
Bands = Callable[[int], Band | None]  # the band from a length on, if the proof goes through


def converge(
    landscape: Landscape, mu: Fraction, N0: int, classes: list[int] | None, mu_back: Fraction | None = None
) -> ConvergeCertificate:
    rates = SiteRates(mu, mu_back or mu)
    with working(_digits(N0)):
        match landscape:
            case CentralPeak() if rates.mu_back != mu:
                raise Undecided("the central peak's bounds for every N are proved only for equal rates; see `limit`")
            case CentralPeak():
                proof = _central(mu, N0, classes)
            case Fixed():
                proof = _fixed(landscape, rates, N0, classes)
            case Formula() if is_sequence(landscape):
                proof = _formula(landscape, rates, N0, classes)
            case Additive():
                raise InputError(
                    "the additive landscape has the same mean fitness for every N: `limit` gives it, and the law"
                )
            case _:
                raise InputError(
                    "`converge` takes central-peak, geometric:Q, a formula in i alone, "
                    "or a list with a repeating tail such as 1,2,0..."
                )
    model = {**stated_model(landscape, rates), "from_N": text(N0)}
    return gate.issue(ConvergeCertificate, "converge", model, *proof)


def _digits(N0: int) -> int:
    return _GUARD + 2 * len(text(N0))


def _stated(span: Span, N0: int, ceiling: arb | None = None) -> Interval:
    """Bounds rounded as coarsely as their width allows, with room for the checker's own rounding."""
    lower, upper = span[0].lower(), (span[1] if ceiling is None else span[1].min(ceiling)).upper()
    size = max(abs(lower), abs(upper))
    room = max(((upper - lower) / 10**_KEPT).upper(), (size / 10 ** (_digits(N0) - _GUARD // 2)).upper())
    digits = math.ceil(approx_log2(size / room) * math.log10(2))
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
    for n in track(range(last), "the law", last):
        kept = 1 - excess - (n * (x + 1) + square / 2) / N0
        law.append(((law[-1][0] * ratio * kept).lower() if kept > 0 else ZERO, law[-1][1] * ratio))
    return {
        "mean_fitness": _stated(law[0], N0, ONE).to_json(),
        "limit": to_digits(mean, _digits(N0) - _GUARD + 22).to_json(),
        "order": "1",
        "rate": _stated((square / x * ball(share), square / x), N0).to_json(),
        "frequencies": by_class(
            (n, _stated(law[abs(n)], N0, ONE)) for n in track(classes, "frequencies", len(classes))
        ),
    }, {"digits": text(_digits(N0) + CHECKER_GUARD)}


def _fixed(shape: Fixed, rates: SiteRates, N0: int, classes: list[int] | None) -> Proof:
    tail = Tail(shape)
    peak = _require_localised(tail, rates, level=rates.mu != rates.mu_back)
    return _prove(lambda length: _band(shape, peak, rates, length), tail.tops, rates.mu, N0, classes, _digits(N0))


def _formula(shape: Formula, rates: SiteRates, N0: int, classes: list[int] | None) -> Proof:
    def attempt(digits: int) -> Proof:
        with working(digits):
            tail = Sequence(shape)
            _require_localised(tail, rates, level=True)
            return _prove(_formula_bands(tail, rates), tail.tops, rates.mu, N0, classes, digits)

    for guard in GUARDS[:-1]:
        with suppress(Blurred):
            return attempt(_digits(N0) + guard)
    return attempt(_digits(N0) + GUARDS[-1])


def _require_localised(tail: Tail | Sequence, rates: SiteRates, level: bool) -> int:
    """The peak. The level closure needs mu below every gap that the tail approaches."""
    gap = tail.tops[0] - max(tail.periods[1])
    if tail.peak is not None and (rates.mu < gap if level else tail.weak.phase(rates.mu) == "localised"):
        return tail.peak
    if level and not tail.converges:
        what, bound = "the least gap that the tail approaches", max(gap, Fraction(0))
        threshold = between(bound, max(bound, tail.tops[1] - max(tail.periods[0])), 8)
    else:
        what, threshold = "the threshold mu_c", tail.weak.threshold(8)
        if tail.weak is not tail.strong:
            threshold = between(threshold.lower, tail.strong.threshold(8).upper, 8)
    where = f"in {threshold}" if threshold.width else text(threshold.lower)
    raise Undecided(f"bounds for every N are proved only below {what}, which is {where}; see `limit`")


def _prove(
    bands: Bands, tops: tuple[Fraction, Fraction], mu: Fraction, N0: int, classes: list[int] | None, digits: int
) -> Proof:
    """Theorems 8 and L."""
    if (band := bands(N0)) is None:
        raise Undecided(f"from_N = {readable(N0)} is too small for this proof; {_advice(bands, N0)}")

    classes = [i for i in default_classes(band.profile.peak) if i <= N0] if classes is None else classes
    window = _whole_periods(band, max(classes, default=0) + _SETTLING)
    require_checkable(3 * (window + band.profile.period), digits)
    # The checker works from the bracket as it is written.
    bracket = _stated(band.rate(window), N0)
    rate = ball(bracket.lower), ball(bracket.upper)
    spread = _tightest(band, window, rate) if classes else Spread(window, [], ZERO, ZERO)
    limit = between(tops[0] - mu, tops[1] - mu, _digits(N0) - _GUARD + 22)
    excess = _stated((band.deficit, band.excess(rate)), N0)
    frequencies = ((i, _stated(spread.frequencies[i], N0, ONE)) for i in track(classes, "frequencies", len(classes)))
    claim: ConvergeClaim = {
        "mean_fitness": _mean_fitness(limit, excess).to_json(),
        "limit": limit.to_json(),
        "order": text(Fraction(1, band.profile.root)),
        "frequencies": by_class(frequencies),
    }
    claim["rate" if band.profile.root == 1 else "root_rate"] = bracket.to_json()
    witness: ConvergeWitness = {
        "digits": text(digits + CHECKER_GUARD),
        "bracket": bracket.to_json(),
        "window": text(spread.window),
        "start": text(band.closure.start),
    }
    if band.closure.margin is not None:
        witness["margin"] = _rounded_down(band.closure.margin, N0)
        witness["pivot"] = _rounded_down(band.closure.pivot, N0)
    return claim, witness


def _rounded_down(point: arb, N0: int) -> str:
    return text(Interval.outward(point, point, _digits(N0)).lower)


def _mean_fitness(limit: Interval, excess: Interval) -> Interval:
    """An end that is the exact limit stays so, and any other is a decimal."""
    floor, ceiling = limit.lower + excess.lower, limit.upper + excess.upper
    digits = _KEPT + max(0, math.ceil(approx_log2(ball(1 + abs(ceiling) / (ceiling - floor))) * math.log10(2)))
    rounded = Interval.outward(floor, ceiling, digits)
    return Interval(floor if floor == limit.upper else rounded.lower, rounded.upper)


def _whole_periods(band: Band, least: int) -> int:
    start, q = band.closure.start, band.profile.period
    return start + q * math.ceil(Fraction(max(least - start, _SETTLING), q))


def _band(shape: Fixed, peak: int, rates: SiteRates, N0: int) -> Band | None:
    """The band, if the proof goes through from N0."""
    mu, tau, level = rates.mu, greatest_coupling(rates.mu, N0), rates.mu != rates.mu_back
    head, period = shape.shape
    room = head[peak] - max(period) - (mu if level else 2 * tau)
    if peak >= N0:
        return None
    profile, start = Profile.of(shape, peak), shape.approx_settled(room / 2)  # the fitness may take half of the room
    require_checkable(3 * (start + profile.period), _digits(N0))
    if level:
        return _level_band(profile, start, rates, N0)
    gaps = [profile.gap(j) for j in range(start, start + profile.period)]
    return _if_proved(Band(profile, rates, N0, lambda _: close(start, gaps, ball(mu), ball(tau), ball(mu / N0 / 1000))))


def _formula_bands(tail: Sequence, rates: SiteRates) -> Bands:
    highest = max(tail.periods[1])
    for start, far in tail.tails(tail.start):
        if 2 * (max(ends(part.ceiling)[1] for part in far) - highest) <= tail.tops[0] - rates.mu - highest:
            profile, first = Profile.of_formula(tail, far), start
            return lambda N0: _level_band(profile, first, rates, N0) if profile.peak < N0 else None
    raise Undecided("mu is so close to the threshold, or the tail so slow, that the proof needs too many classes")


def _level_band(profile: Profile, start: int, rates: SiteRates, N0: int) -> Band | None:
    mu, square = ball(rates.mu), ball(greatest_coupling(rates.mu, N0) * greatest_coupling(rates.mu_back, N0))
    margin = profile.least_gap(start) - mu
    return _if_proved(Band(profile, rates, N0, lambda deficit: close_level(start, margin + deficit, mu, square)))


def _if_proved(band: Band) -> Band | None:
    return band if band.is_closed() and band.is_bounded(_whole_periods(band, 0)) else None


def _advice(bands: Bands, N0: int) -> str:
    """The first length with two significant digits at which the proof goes through."""

    def works(length: int) -> bool:
        with working(_digits(length)):
            return bands(length) is not None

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
