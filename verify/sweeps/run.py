"""`sweep`: a certificate for each point of a grid."""

import os
from contextlib import closing, nullcontext
from dataclasses import replace
from functools import cache, partial
from itertools import product
from typing import Any

from verify.parallel import WorkerLost, run_tasks
from verify.progress import track
from verify.sweeps.folder import Folder
from verify.sweeps.plan import Plan, Task, read_plan, settle
from verify.sweeps.result import Point, Sweep


def sweep(
    landscape: Any,
    N: Any = None,
    mu: Any = None,
    *,
    output: str | os.PathLike[str] | None = None,
    mu_back: Any = None,
    digits: Any = 30,
    classes: Any = None,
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
        output: a folder for the certificates, the CSV and LaTeX tables and the plots. Valid certificates that it
            holds are reused, so the same call resumes an interrupted sweep.
        plot: whether to write plots to that folder.
        jobs: the number of local processes. The default is one for each core.
        scheduler: the address of a Dask scheduler whose workers are to be used instead.

    Raises:
        InputError: the request is malformed, or the folder holds a different sweep.
    """
    plan = read_plan(landscape, N, mu, mu_back, digits, classes, summaries, unscaled, encoding=encoding, sheet=sheet)
    folder = None if output is None else Folder(output, plan)
    result = _run(plan, folder, jobs, scheduler)
    if folder:
        folder.finish(result, plot)
    return result


def _run(plan: Plan, folder: Folder | None, jobs: int | None, scheduler: str | None) -> Sweep:
    grid = list(product(plan.landscapes, plan.rates))
    # Long sequences first, so that no core is left with a slow point at the end.
    tasks = (Task(N, mu, folder.stored(N, mu) if folder else None) for N, mu in reversed(grid))
    stored_model = cache(lambda N: plan.model(N, plan.rates[0]).to_json())  # one copy of a long list for all points
    points, reused, lost = {}, 0, None
    results = run_tasks(partial(settle, plan), tasks, jobs=jobs, scheduler=scheduler)
    with folder.keeping() if folder else nullcontext() as keep, closing(results):
        try:
            for task, outcome in track(results, "points", len(grid)):
                model = stored_model(task.N) | plan.model(task.N, task.mu).rates.to_json()
                certificate = outcome.certificate and replace(outcome.certificate, model=model)
                if keep:
                    keep(task, replace(outcome, certificate=certificate))
                points[task.N, task.mu] = Point(task.N, task.mu, certificate, outcome.reason)
                reused += outcome.reused
        except WorkerLost as reason:
            lost = str(reason)
    # `limit` takes one landscape for every N, and the same rate in both directions.
    continued = None if plan.unscaled or plan.mu_back else plan.landscapes[grid[0][0]]
    return Sweep(tuple(points.get(where) or Point(*where, None, lost) for where in grid), reused, continued)
