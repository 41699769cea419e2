"""`threshold`."""

from contextlib import suppress
from dataclasses import fields
from fractions import Fraction
from typing import Literal

from verify import progress
from verify.api.naming import given_in, read_named
from verify.api.results import Threshold, present
from verify.errors import InputError
from verify.model.families import Listed
from verify.model.kinds import Uncertain, is_eigen
from verify.monotone import level, limit
from verify.monotone.corners import site_rates
from verify.numerics.exact import Number, exact
from verify.reading.arguments import significant_digits
from verify.reading.models import LandscapeLike, read, table_path
from verify.reading.options import Options, Reading, flag
from verify.reading.rates import read_backward
from verify.reading.sources import is_certificate

_ANY_MU = Fraction(1, 4)  # a model is read with some rate, which the search then replaces


@progress.job("proving")
def threshold(
    landscape: LandscapeLike,
    N: Number | None = None,
    *,
    mean_fitness: Number | None = None,
    mu_back: Number | None = None,
    alphabet: Number | None = None,
    digits: Number = 30,
    unscaled: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
    model: Literal["crow-kimura", "eigen"] | None = None,
    class_column: str | None = None,
    fitness_column: str | None = None,
    error_column: str | None = None,
    replicates: Literal["mean", "range"] | None = None,
    missing: Literal["lethal"] | None = None,
) -> Threshold:
    """Enclose the error threshold as N → ∞, or the one mutation rate at which the mean fitness falls to a level.

    Without `mean_fitness` the result has `threshold`, the true mu_c, and `paper_threshold`, the paper's mu*. The
    additive landscape, and the central peak with two letters, have neither: their `phase` is "no-threshold".

    >>> print(threshold("1,(0,0,9/10)...").threshold)
    [0.4, 0.4]
    >>> print(threshold("single-peak", N=100, mean_fitness=0.01, digits=5).threshold)
    [1.000104, 1.000105]

    Args:
        landscape: as for `limit`, but no formula in x; with `mean_fitness`, as for `certify`. With uncertain values,
            `threshold` holds the rate of every landscape that they allow.
        N: the sequence length, with `mean_fitness`. A whole list or a table implies it.
        mean_fitness: the level, in the units of the landscape: scaled, unless `unscaled` is given.
        mu_back: only 0, for one-way mutation at one N. Otherwise the backward rate moves with mu.
        alphabet: the number K of letters at a site, so that the backward rate is mu/(K - 1).
        digits: significant digits of every enclosure.
        unscaled: the landscape gives m_i = N·r_i, and the level is N times the scaled mean fitness. This and the
            remaining arguments are those of `certify`, and need `mean_fitness`.

    Raises:
        InputError: the request is malformed, or the mean fitness never falls to the level.
        Undecided: the proof is beyond a limit, which the message names.
    """
    options = Options(model, unscaled, encoding, sheet, class_column, fitness_column, error_column, replicates, missing)
    wanted = significant_digits(digits)
    if mu_back is not None and (mean_fitness is None or exact(mu_back, "mu_back") != 0):
        raise InputError(
            "mu_back must move with mu, since with a fixed one the mean fitness may rise and fall, and a threshold "
            "need not be unique: use --alphabet, or at one N --mu-back 0"
        )
    if mean_fitness is None:
        return _as_N_grows(landscape, N, alphabet, wanted, options)
    goal = exact(mean_fitness, "the mean fitness")
    reading = _read(landscape, N, mu_back, alphabet, options)
    found = reading.model
    unit = found.N if unscaled and not is_eigen(found) else 1
    return present(level.threshold(found, goal / unit, wanted, unit), given_in(reading, landscape))


def _as_N_grows(
    landscape: LandscapeLike, N: Number | None, alphabet: Number | None, digits: int, options: Options
) -> Threshold:
    if N is not None or table_path(landscape) or isinstance((named := read_named(landscape))[0], Listed):
        raise InputError(
            "at one sequence length, which a whole list or a table implies, there is no sharp threshold: "
            "give --mean-fitness LEVEL for the mu at which the mean fitness falls to that level"
        )
    for name in (option.name for option in fields(options)):
        if getattr(options, name) not in (None, False, "crow-kimura"):
            raise InputError(f"{flag(name)} does not apply as N grows; {limit.AT_ONE_N}")
    shape, given = named
    return present(limit.threshold(shape, read_backward(None, alphabet).rates(Fraction(1)).mu_back, digits), given)


def _read(
    landscape: LandscapeLike, N: Number | None, mu_back: Number | None, alphabet: Number | None, options: Options
) -> Reading:
    if mu_back is None and alphabet is None and is_certificate(landscape):
        with suppress(InputError):  # a certificate brings its own rates, and their ratio is kept
            stored = (reading := read(landscape, N, None, options)).model
            if (rates := site_rates(stored.least if isinstance(stored, Uncertain) else stored)) and rates.mu:
                return reading
    try:
        return read(landscape, N, _ANY_MU, options, mu_back=mu_back, alphabet=alphabet)
    except InputError as error:
        reason = error
    if table_path(landscape):
        with suppress(InputError):
            read(landscape, N, None, options)
            reason = InputError("this table gives each class its own rates, so there is no mu for a threshold")
    raise reason
