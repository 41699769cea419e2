"""A certificate for each point of a grid."""

from contextlib import closing, nullcontext
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from itertools import product
from typing import Any

from verify.checker.monotone.corners import CORNERS
from verify.parallel import WorkerLost, run_tasks
from verify.progress import track
from verify.sweeps.folder import Folder
from verify.sweeps.plan import Plan
from verify.sweeps.point import Task, settle
from verify.sweeps.result import Grid, Point


def run(plan: Plan, folder: Folder | None, jobs: int | None, scheduler: str | None) -> Grid:
    template = cache(lambda N: plan.model(N, plan.rates[0]).to_json())  # one copy of a long list for all points

    def model(N: int, mu: Fraction) -> dict[str, Any]:
        return _with_rates(template(N), plan.backward.rates(mu).to_json())

    grid = list(product(plan.families, plan.rates))
    # Long sequences first, so that no core is left with a slow point at the end.
    tasks = (Task(N, mu, folder.stored(N, mu, model(N, mu)) if folder else None) for N, mu in reversed(grid))
    points, reused, lost = {}, 0, None
    results = run_tasks(partial(settle, plan), tasks, jobs=jobs, scheduler=scheduler)
    with folder.keeping() if folder else nullcontext() as keep, closing(results):
        try:
            for task, outcome in track(results, "points", len(grid)):
                certificate = outcome.certificate and replace(outcome.certificate, model=model(task.N, task.mu))
                if keep:
                    keep(task, replace(outcome, certificate=certificate))
                points[task.N, task.mu] = Point(task.N, task.mu, certificate, outcome.reason)
                reused += outcome.reused
        except WorkerLost as reason:
            lost = str(reason)
    return Grid(tuple(points.get(where) or Point(*where, None, lost) for where in grid), reused, plan)


def _with_rates(model: dict[str, Any], rates: dict[str, Any]) -> dict[str, Any]:
    return {
        name: _with_rates(part, rates) if name in CORNERS else rates.get(name, part) for name, part in model.items()
    }
