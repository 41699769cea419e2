"""The folder in which a sweep keeps its results, and from which it resumes."""

import hashlib
import json
import os
from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from fractions import Fraction
from pathlib import Path

from verify import checker
from verify.certificate.files import visible, write_atomically
from verify.checker import FORMAT, budget
from verify.errors import InputError, Rejected
from verify.numerics.exact import text
from verify.sweeps.plan import FUNCTION, Outcome, Plan, Task
from verify.sweeps.result import Grid
from verify.sweeps.stored import COLUMNS, SETTINGS, TABLE, table_rows

_POINTS = "points"
_LATEX = "sweep.tex"
_UNDECIDED = "undecided.txt"
PLOTS = ("sweep.png", "sweep.svg", "sweep.pdf")
_DRAFTS = "." + "[0-9a-f]" * 16 + ".tmp"  # what `write_atomically` leaves if it is killed
_LONGEST_NUMERAL = 40
_WRITERS = 8


def point_name(N: int, mu: Fraction) -> str:
    """A point's file. The name does not depend on the grid, so a finer grid reuses the points of a coarser one."""
    return f"{_POINTS}/N{_spelled(N)}_mu{_spelled(mu)}.json"


def _spelled(value: Fraction | int) -> str:
    numeral = text(value).replace("/", "over")
    if len(numeral) <= _LONGEST_NUMERAL:
        return numeral
    return f"{numeral[:16]}-{hashlib.sha256(numeral.encode()).hexdigest()[:24]}"


class Folder:
    def __init__(self, path: str | os.PathLike[str], plan: Plan) -> None:
        """Open the folder for this sweep, unless that would overwrite something else."""
        self.path, self._settings = Path(path), {"format": FORMAT, **plan.settings()}
        if not os.fspath(path) or (self.path.exists() and not self.path.is_dir()):
            raise InputError(f"a sweep is written to a folder, and {os.fspath(path)!r} is not one")
        if (self.path / SETTINGS).exists():
            self._require_same_sweep(plan)
        else:
            for name in (_POINTS, TABLE, _LATEX, _UNDECIDED, *PLOTS):
                if (self.path / name).exists():
                    raise InputError(f"{self.path / name} would be overwritten; choose another folder")
        write_atomically(self.path / SETTINGS, json.dumps(self._settings) + "\n")
        for draft in [*self.path.glob(_DRAFTS), *self.path.glob(f"{_POINTS}/{_DRAFTS}")]:
            draft.unlink(missing_ok=True)

    def _require_same_sweep(self, plan: Plan) -> None:
        try:
            earlier = dict(json.loads((self.path / SETTINGS).read_bytes()))
        except (OSError, ValueError, TypeError, RecursionError):
            earlier = {}  # damaged: it only guards against overwriting, and each point is checked anyway
        changed = [name for name, value in self._settings.items() if earlier and earlier.get(name) != value]
        if not changed and (not earlier or plan.fingerprint == FUNCTION) and self._holds_another_landscape(plan):
            changed = ["landscape"]
        if changed and visible(self.path, f"{_POINTS}/*.json"):
            raise InputError(
                f"{self.path} holds a sweep that differs in {' and '.join(changed)} (see {SETTINGS}); "
                "repeat its request to resume it, or choose another folder"
            )

    def _holds_another_landscape(self, plan: Plan) -> bool:
        """Ask the points, where the settings cannot tell. One stray file among the right ones is merely redone."""
        by_length = defaultdict(list)
        for path in visible(self.path, f"{_POINTS}/*.json"):
            by_length[path.name.partition("_")[0]].append(path)
        for N, landscape in plan.landscapes.items():
            wanted, differs = landscape.to_json(), False
            for path in by_length[f"N{_spelled(N)}"]:
                with suppress(OSError, Rejected, LookupError, TypeError):
                    if not (differs := checker.read(path)["model"]["landscape"] != wanted):
                        break
            if differs:
                return True
        return False

    def stored(self, N: int, mu: Fraction) -> bytes | None:
        path = self.path / point_name(N, mu)
        with suppress(OSError):
            if path.is_file() and path.stat().st_size <= budget.FILE_BYTES:
                return path.read_bytes()
        return None

    @contextmanager
    def keeping(self) -> Iterator[Callable[[Task, Outcome], None]]:
        """A function that stores points in the background: waiting for the disk takes longer than a short proof."""
        pending: deque[Future[None]] = deque()

        def keep(task: Task, outcome: Outcome) -> None:
            pending.append(writers.submit(self._keep, task, outcome))
            while pending and (pending[0].done() or len(pending) > _WRITERS):
                pending.popleft().result()

        with ThreadPoolExecutor(_WRITERS) as writers:
            yield keep
        for write in pending:
            write.result()

    def _keep(self, task: Task, outcome: Outcome) -> None:
        """Store a point's certificate. An undecided point must not leave an invalid one in its place."""
        path = self.path / point_name(task.N, task.mu)
        if outcome.certificate is None:
            if outcome.invalid:
                path.unlink(missing_ok=True)
        elif (content := outcome.certificate.dumps().encode()) != task.stored:
            write_atomically(path, content)

    def finish(self, sweep: Grid, latex: str) -> None:
        """Write all that derives from the certificates, in place of what an earlier run derived. Its plots go."""
        rows: list[tuple[str, ...]] = [COLUMNS]
        for point in sweep.points:
            if point.certificate:
                rows += table_rows(point.certificate.model, point.certificate.claim, point_name(point.N, point.mu))
        write_atomically(self.path / TABLE, "".join(",".join(row) + "\n" for row in rows))  # no cell needs quoting
        write_atomically(self.path / _LATEX, latex + "\n")
        for name in (_UNDECIDED, *PLOTS):
            (self.path / name).unlink(missing_ok=True)
        if sweep.undecided:
            lines = (f"{Task(point.N, point.mu)}: {point.reason}\n" for point in sweep.undecided)
            write_atomically(self.path / _UNDECIDED, "".join(lines))
