"""A certificate for each point of a grid."""

from contextlib import closing, nullcontext
from dataclasses import replace
from functools import cache, partial
from itertools import product

from verify.parallel import WorkerLost, run_tasks
from verify.progress import track
from verify.sweeps.folder import Folder
from verify.sweeps.plan import Plan, Task, settle
from verify.sweeps.result import Grid, Point


def run(plan: Plan, folder: Folder | None, jobs: int | None, scheduler: str | None) -> Grid:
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
    continued = None if plan.unscaled else plan.landscapes[grid[0][0]]  # `limit` takes one landscape for every N
    found = tuple(points.get(where) or Point(*where, None, lost) for where in grid)
    return Grid(found, reused, continued, plan.backward)
