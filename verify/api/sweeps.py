"""`sweep`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from verify.api.naming import handed_on
from verify.api.results import Equilibrium, File, present_answer
from verify.certificate.files import write_atomically
from verify.certificate.laws import as_frame
from verify.numerics.exact import Number
from verify.reading.arguments import Numbers
from verify.reading.models import LandscapeLike
from verify.reading.options import Options
from verify.report.paths import require_table, require_writable
from verify.report.plots.figures import saved
from verify.report.plots.sweep import Picture
from verify.report.quantities import bounds_array, quantities
from verify.report.subject import Given
from verify.report.sweep import describe_sweep, sweep_in_latex
from verify.report.terminal import as_html
from verify.sweeps import result
from verify.sweeps.folder import PLOTS, Folder
from verify.sweeps.plan import read_plan
from verify.sweeps.run import run
from verify.sweeps.stored import columns, place, table_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from numpy.typing import NDArray

CSV_HEADERS = columns(by_genotype=False), columns(by_genotype=True)  # not that of a folder, whose table can be checked


@dataclass(frozen=True)
class Point(result.Point):
    certificate: Equilibrium | None


@dataclass(frozen=True, repr=False)
class Sweep(result.Grid):
    points: tuple[Point, ...]
    _jobs: int | None = field(compare=False)  # the plot may have proofs of its own

    if TYPE_CHECKING:

        @property
        def certificates(self) -> list[Equilibrium]: ...

    def plot(self, *paths: File) -> Figure:
        """The mean fitness and the population. It is also saved to each .png, .svg or .pdf file named."""
        return saved(lambda: self._picture.draw(), paths)

    @cached_property
    def _picture(self) -> Picture:
        return Picture(self, self._jobs)

    def latex(self) -> str:
        """A LaTeX table of all that is proved, except the frequencies of classes."""
        return sweep_in_latex(self)

    def to_csv(self, path: File) -> Path:
        """Write every bound, exactly. The file may replace such a table or an empty file, and nothing else."""
        require_table(path, *CSV_HEADERS)
        return write_atomically(path, table_text([certificate.to_json() for certificate in self.certificates]))

    def to_numpy(self) -> NDArray[Any]:
        """A structured array with a row for each bound. `lower` and `upper` are rounded outwards."""
        names = "N", "mu", "mu_back"
        points = (quantities(one.claim, **dict(zip(names, place(one.model), strict=True))) for one in self.certificates)
        return bounds_array([row for rows in points for row in rows], (*names, "quantity", "class"))

    def to_pandas(self) -> Any:
        """The same as a DataFrame."""
        return as_frame(self.to_numpy())

    def __repr__(self) -> str:
        return f"<Sweep: {len(self.certificates)} of {len(self.points)} points proved>"

    def _repr_html_(self) -> str:
        return as_html(describe_sweep(self, abridge=True, frequencies=True))


def sweep(
    landscape: LandscapeLike,
    N: Numbers | None = None,
    mu: Numbers | None = None,
    *,
    output: File | None = None,
    mu_back: Number | None = None,
    alphabet: Number | None = None,
    digits: Number = 30,
    classes: Numbers | None = None,
    summaries: bool = False,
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
    plot: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Sweep:
    """Certify the equilibrium at every pair of N and mu. A point that stays undecided does not stop the others.

    Arguments that are not listed here are those of `certify`. At each N, classes beyond N are left out.

    Args:
        N: sequence lengths: a number, an iterable, or text such as "50,100,200" or "10:1e6:x10".
        mu: mutation rates, likewise. Ranges such as "0.05:2:0.05" are exact and include both ends.
            A certificate given as the landscape has its own N and mu, which hold where these are left out.
        mu_back: one backward rate for all points.
        alphabet: the number K of letters, in place of `mu_back`. Each point then has the backward rate mu/(K - 1).
        output: a folder for the certificates, the CSV and LaTeX tables and the plots. Valid certificates that it
            holds are reused, so the same call resumes an interrupted sweep.
        plot: whether to write plots to that folder.
        jobs: the number of local processes. The default is one for each core.
        scheduler: the address of a Dask scheduler whose workers are to be used instead.

    Raises:
        InputError: the request is malformed, or the folder holds a different sweep.
    """
    options = Options(model, unscaled, encoding, sheet, class_column, fitness_column, error_column, replicates, missing)
    asked = {"summaries": summaries, "gap": gap, "ancestors": ancestors, "genotypes": genotypes}
    plan = read_plan(landscape, N, mu, options, mu_back, alphabet, digits=digits, classes=classes, **asked)
    given = handed_on(Given(plan.name, plan.unscaled, plan.notes), landscape, list(plan.families))
    plan = replace(plan, name=given.name, unscaled=given.unscaled)
    folder = None if output is None else Folder(output, plan)
    if folder:
        require_writable(folder.path, folder=True)
    grid = run(plan, folder, jobs, scheduler)

    def presented(point: result.Point) -> Point:
        shown = present_answer(point.certificate, plan.request, given) if point.certificate else None
        return Point(point.N, point.mu, shown, point.reason)

    found = Sweep(tuple(map(presented, grid.points)), grid.reused, plan, jobs)
    if folder:
        folder.finish(found, found.latex())
        if plot and found.certificates:
            found.plot(*(folder.path / name for name in PLOTS))
    return found
