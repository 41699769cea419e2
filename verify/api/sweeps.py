"""`sweep`."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, overload

from verify.certificate.files import write_atomically
from verify.numerics.exact import Number
from verify.reading.arguments import Numbers
from verify.reading.models import LandscapeLike
from verify.reading.options import Options
from verify.report.plotting import plot_format
from verify.report.sweep import sweep_html
from verify.report.sweep_frame import sweep_frame
from verify.report.sweep_latex import sweep_table
from verify.report.sweep_plot import Picture
from verify.sweeps.folder import PLOTS, Folder, require_replaceable_table
from verify.sweeps.plan import read_plan
from verify.sweeps.result import Grid
from verify.sweeps.run import run
from verify.sweeps.stored import table_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

File = str | os.PathLike[str]


@dataclass(frozen=True, repr=False)
class Sweep(Grid):
    _jobs: int | None = field(compare=False)  # the plot may have proofs of its own

    @overload
    def plot(self, /) -> Figure: ...
    @overload
    def plot(self, path: File, /, *paths: File) -> None: ...
    def plot(self, *paths: File) -> Figure | None:
        """Draw the mean fitness and the population into each .png, .svg or .pdf file, or else return the figure."""
        for path in paths:
            plot_format(os.fspath(path))
        for path in paths:
            self._picture.save(Path(path))
        return None if paths else self._picture.figure()

    @cached_property
    def _picture(self) -> Picture:
        return Picture(self, self._jobs)

    def latex(self) -> str:
        """A LaTeX table of all that is proved, except the frequencies of classes."""
        return sweep_table(self)

    def to_csv(self, path: File) -> Path:
        """Write every bound, exactly. The file may replace such a table or an empty file, and nothing else."""
        require_replaceable_table(path)
        return write_atomically(path, table_text([certificate.to_json() for certificate in self.certificates]))

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each bound. `lower` and `upper` are rounded outwards, so they stay bounds."""
        return sweep_frame(self)

    def __repr__(self) -> str:
        return f"<Sweep: {len(self.certificates)} of {len(self.points)} points proved>"

    def _repr_html_(self) -> str:
        return sweep_html(self)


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
    folder = None if output is None else Folder(output, plan)
    result = Sweep(**vars(run(plan, folder, jobs, scheduler)), _jobs=jobs)
    if folder:
        folder.finish(result, result.latex())
        if plot and result.certificates:
            result.plot(*(folder.path / name for name in PLOTS))
    return result
