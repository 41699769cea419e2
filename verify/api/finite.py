"""`certify`."""

from collections.abc import Iterable
from typing import Literal

from verify.certificate.kinds import EquilibriumCertificate
from verify.checker import budget
from verify.errors import InputError, Undecided
from verify.model.families import Lethal, Listed
from verify.model.kinds import AnyModel
from verify.model.model import Model
from verify.model.rates import SiteRates
from verify.numerics.exact import Number
from verify.proving import prove
from verify.reading.arguments import Numbers, read_request
from verify.reading.models import LandscapeLike, read
from verify.reading.options import Options

_HINT_DIGITS = 6


def certify(
    landscape: LandscapeLike,
    N: Number | None = None,
    mu: Number | None = None,
    *,
    mu_back: Number | None = None,
    alphabet: Number | None = None,
    digits: Number = 30,
    classes: Numbers | None = None,
    summaries: bool = False,
    forward: Iterable[Number] | None = None,
    backward: Iterable[Number] | None = None,
    unscaled: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
    gap: bool = False,
    ancestors: bool = False,
    genotypes: str | int | Iterable[str] | None = None,
    model: Literal["crow-kimura", "eigen"] | None = None,
    class_column: str | None = None,
    fitness_column: str | None = None,
    error_column: str | None = None,
    replicates: Literal["mean", "range"] | None = None,
    missing: Literal["lethal"] | None = None,
) -> EquilibriumCertificate:
    """Enclose the scaled mean fitness and class frequencies of the equilibrium, each to `digits` significant digits.

    Args:
        landscape: the scaled fitness r_i. A name, list or formula as text, the path of a table, a sequence or NumPy
            array of N + 1 values, a SymPy expression in i, N and x, or a function of the class i.
        N: the sequence length. A whole list or a table implies it.
        mu: the mutation rate. Numbers are exact, and a float means the decimal that it prints as.
        mu_back: the backward rate of (2.7), if it differs from `mu`.
        alphabet: the number K of letters at a site, in place of `mu_back`, which is then mu/(K - 1).
        digits: significant digits of every enclosure.
        classes: whose frequencies to enclose: text such as "0:10" (both ends included) or an iterable; `()` for none.
            The default is 0:10, or the central peak's middle eleven, where they are cheap to prove, and otherwise none.
        summaries: also enclose `mean_distance`, `distance_variance` and `mutation_load`.
        forward: with `backward`, the N + 1 rates f_i and b_i of a general birth-death model, in place of `mu`.
        backward: see `forward`.
        unscaled: the landscape gives m_i = N·r_i.
        encoding: a table's text encoding, where it cannot be detected.
        sheet: the sheet of a workbook that holds the table.

    Raises:
        InputError: the request is malformed.
        Undecided: the proof is beyond a limit, which the message names.
    """
    options = Options(model, unscaled, encoding, sheet, class_column, fitness_column, error_column, replicates, missing)
    reading = read(landscape, N, mu, options, mu_back=mu_back, alphabet=alphabet, forward=forward, backward=backward)
    request = read_request(reading.model, digits, classes, summaries, gap, ancestors, genotypes)
    try:
        return prove(reading.model, request)
    except Undecided as reason:
        if reading.model.N < budget.WINDOW or not _has_limit(reading.model):
            raise
        raise Undecided(f"{reason}; `limit` gives the mean fitness as N grows") from None


def _has_limit(model: AnyModel) -> bool:
    """A formula is tried, so that the hint leads somewhere."""
    from verify.asymptotic.limit import limit

    if not (isinstance(model, Model) and isinstance(model.rates, SiteRates)) or isinstance(
        model.landscape, Listed | Lethal
    ):
        return False
    try:
        if model.landscape.expression:
            limit(model.landscape, model.rates.mu, _HINT_DIGITS, [], model.rates.mu_back)
    except (Undecided, InputError):
        return False
    return True
