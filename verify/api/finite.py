"""`certify`."""

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import Literal

from verify.api.naming import given_in
from verify.api.population import prove_population
from verify.api.results import CSV_HEADER, Equilibrium, File, present_answer
from verify.certificate.kinds import EquilibriumCertificate
from verify.checker import budget
from verify.errors import InputError, Undecided
from verify.model.families import Listed
from verify.model.kinds import AnyModel
from verify.model.model import Model
from verify.model.rates import SiteRates
from verify.model.request import Request
from verify.numerics.exact import Number
from verify.proving import prove
from verify.reading.arguments import Numbers, read_request
from verify.reading.models import LandscapeLike, read, table_path
from verify.reading.options import Options
from verify.report.paths import require_distinct, require_table
from verify.report.plots.figures import require_picture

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
    plot: File | None = None,
    csv: File | None = None,
) -> Equilibrium:
    """Enclose the scaled mean fitness and the frequencies of the equilibrium, each to `digits` significant digits.

    >>> found = certify("single-peak", N=100, mu=0.5, digits=4, classes="bulk", gap=True)
    >>> print(f"{found.mean_fitness:.3f}", f"{found.frequencies[1]:.3f}", f"{found.spectral_gap:.3f}")
    [0.502, 0.503] [0.251, 0.252] [0.502, 0.503]
    >>> table = {"00": 1, "01": 0.9, "10": 0.1, "11": 0.5}
    >>> print(certify(table, mu=0.1, unscaled=True, digits=4).genotypes["00"])
    [0.528776, 0.528777]

    Args:
        landscape: the scaled fitness r_i. A name, list or formula as text, the path of a table, a sequence or NumPy
            array of N + 1 values, a SymPy expression in i, N and x, or a function of the class i. Or a mapping or a
            pandas Series from genotypes to fitness, a DataFrame, or a certificate, to ask more of its model. A value
            may be "lethal" or -inf. With uncertain values such as "1±0.01", `mean_fitness` holds for them all.
        N: the sequence length. A whole list or a table implies it.
        mu: the mutation rate. Numbers are exact, and a float means the decimal that it prints as. It may be 0, or
            uncertain, as in "0.5±0.1".
        mu_back: the backward rate of (2.7), if it differs from `mu`; 0 for one-way mutation.
        alphabet: the number K of letters at a site, in place of `mu_back`, which is then mu/(K - 1).
        digits: significant digits of every enclosure.
        classes: whose frequencies to enclose: text such as "0:10" (both ends included) or an iterable; `()` for none;
            "all"; or "bulk", the classes that hold all but 10^-6 of the population. The default is 0:10, or the central
            peak's middle eleven, where they are cheap to prove, and otherwise none. On genotypes a class is a distance
            from the `fittest`, and the default is all.
        summaries: also enclose `mean_distance`, `distance_variance` and `mutation_load`.
        forward: with `backward`, the N + 1 rates f_i and b_i of a general birth-death model, in place of `mu`.
        backward: see `forward`.
        unscaled: the landscape gives m_i = N·r_i. The claim stays scaled; `mean_fitness.times(N)` is unscaled.
        encoding: a table's text encoding, where it cannot be detected.
        sheet: the sheet of a workbook that holds the table.
        gap: also enclose the `spectral_gap`, the rate at which the class frequencies approach the equilibrium.
        ancestors: also enclose the `ancestral_frequencies`, on the same classes.
        genotypes: whose frequencies to enclose: "all", "none", a number of the commonest, or a list. The default is 10.
        model: "eigen" for Eigen's model, where fitness is offspring per generation, unscaled, and `mu` is the error
            probability of one site.
        class_column: the name of a table's column of classes, if its header does not tell.
        fitness_column: likewise, of its fitness values.
        error_column: a column of errors, so that each fitness is its value ± its error.
        replicates: how to read several rows for one class or genotype: as their "mean", or as their "range".
        missing: "lethal", if genotypes without a row or a value die at once. Otherwise they are an error.
        plot: a .png, .svg or .pdf file for the picture of the distribution.
        csv: a file for the table of bounds. With either file, the default classes are those that show the population.

    Returns:
        The certificate. Its `notes` say how a table was read, and `plot()`, `latex()` and `to_pandas()` show it.

    Raises:
        InputError: the request is malformed.
        Undecided: the proof is beyond a limit, which the message names.
    """
    options = Options(model, unscaled, encoding, sheet, class_column, fitness_column, error_column, replicates, missing)
    _require_outputs(landscape, plot, csv)
    reading = read(landscape, N, mu, options, mu_back=mu_back, alphabet=alphabet, forward=forward, backward=backward)
    request = read_request(reading.model, digits, classes, summaries, gap, ancestors, genotypes)
    given, certificate = given_in(reading, landscape), None
    if classes is None and (plot is not None or csv is not None):
        certificate, notes = prove_population(reading.model, request, in_full=csv is not None)
        given = replace(given, notes=given.notes + notes, chose_classes=True)
    result = present_answer(certificate or _prove(reading.model, request), request, given)
    try:
        if csv is not None:
            result.to_csv(csv)
        if plot is not None:
            result.plot(plot)
    except InputError as reason:
        raise Unwritten(str(reason), result) from None
    return result


class Unwritten(InputError):
    """A file could not be written after all. The proof is not lost: it is the `result`."""

    def __init__(self, reason: str, result: Equilibrium | None = None) -> None:
        super().__init__(reason)
        self.result = result


def _require_outputs(landscape: LandscapeLike, plot: File | None, csv: File | None) -> None:
    for name, path in ("plot", plot), ("csv", csv):
        if not isinstance(path, str | os.PathLike | None):
            raise InputError(f"{name} must be the name of a file, not a {type(path).__name__}")
    require_distinct({"the landscape": table_path(landscape), "--plot": plot, "--csv": csv})
    if csv is not None:
        require_table(csv, CSV_HEADER)
    if plot is not None:
        require_picture(plot)


def _prove(model: AnyModel, request: Request) -> EquilibriumCertificate:
    try:
        return prove(model, request)
    except Undecided as reason:
        if model.N < budget.WINDOW or not _has_limit(model):
            raise
        raise Undecided(f"{reason}; `limit` gives the mean fitness as N grows") from None


def _has_limit(model: AnyModel) -> bool:
    """A formula is tried, so that the hint leads somewhere."""
    from verify.asymptotic.limit import limit

    if not isinstance(model, Model) or model.is_reducible:
        return False
    if not isinstance(model.rates, SiteRates) or isinstance(model.landscape, Listed):
        return False
    try:
        if model.landscape.expression:
            limit(model.landscape, model.rates.mu, _HINT_DIGITS, [], model.rates.mu_back)
    except (Undecided, InputError):
        return False
    return True
