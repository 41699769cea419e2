"""`sweep`."""

import os
from pathlib import Path

from verify.numerics.exact import Number
from verify.reading.arguments import Numbers
from verify.reading.models import LandscapeLike
from verify.reading.rates import read_backward
from verify.report.sweep_latex import sweep_table
from verify.report.sweep_plot import plot_sweep
from verify.sweeps.folder import PLOTS, Folder
from verify.sweeps.plan import read_plan
from verify.sweeps.result import Grid
from verify.sweeps.run import run


class Sweep(Grid):
    def plot(self, *paths: str | os.PathLike[str]) -> None:
        """Draw the mean fitness and frequencies, with their limits, into each .png, .svg or .pdf file."""
        plot_sweep(self.points, self._continued, self._backward, list(map(Path, paths)))

    def latex(self) -> str:
        """A LaTeX table of the proved mean fitness and summaries."""
        return sweep_table(self.certificates)

    def __repr__(self) -> str:
        return f"<Sweep: {len(self.certificates)} of {len(self.points)} points proved>"


def sweep(
    landscape: LandscapeLike,
    N: Numbers | None = None,
    mu: Numbers | None = None,
    *,
    output: str | os.PathLike[str] | None = None,
    mu_back: Number | None = None,
    alphabet: Number | None = None,
    digits: Number = 30,
    classes: Numbers | None = None,
    summaries: bool = False,
    unscaled: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
    plot: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Sweep:
    """Certify the equilibrium at every pair of N and mu. A point that stays undecided does not stop the others.

    Arguments that are not listed here are those of `certify`. At each N, classes beyond N are left out.

    Args:
        N: sequence lengths: a number, an iterable, or text such as "50,100,200" or "10:1e6:x10".
        mu: mutation rates, likewise. Ranges such as "0.05:2:0.05" are exact and include both ends.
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
    backward = read_backward(mu_back, alphabet)
    plan = read_plan(landscape, N, mu, backward, digits, classes, summaries, unscaled, encoding=encoding, sheet=sheet)
    folder = None if output is None else Folder(output, plan)
    result = Sweep(**vars(run(plan, folder, jobs, scheduler)))
    if folder:
        folder.finish(result, result.latex())
        if plot and result.certificates:
            result.plot(*(folder.path / name for name in PLOTS))
    return result
