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
from typing import Any

from verify import checker
from verify.certificate.files import visible, write_atomically
from verify.checker import FORMAT
from verify.errors import InputError, Rejected
from verify.numerics.exact import text
from verify.sweeps.plan import FUNCTION, Plan
from verify.sweeps.point import Outcome, Task
from verify.sweeps.result import Grid
from verify.sweeps.stored import KINDS, SETTINGS, TABLE, table_text, unrated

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
        self.path, self._settings = Path(path), {"format": FORMAT, **plan.settings}
        if not os.fspath(path) or (self.path.exists() and not self.path.is_dir()):
            raise InputError(f"a sweep is written to a folder, and {os.fspath(path)!r} is not one")
        if (self.path / SETTINGS).exists():
            self._require_same_sweep(plan)
        else:
            for name in (_POINTS, TABLE, _LATEX, _UNDECIDED, *PLOTS):
                if (self.path / name).exists():
                    raise InputError(f"{self.path / name} would be overwritten; choose another folder")
        self._begun = False

    def _begin(self) -> None:
        """Only once a point has an outcome, so that a request which the provers refuse leaves nothing behind."""
        if not self._begun:
            self._begun = True
            write_atomically(self.path / SETTINGS, json.dumps(self._settings) + "\n")
            for draft in [*self.path.glob(_DRAFTS), *self.path.glob(f"{_POINTS}/{_DRAFTS}")]:
                draft.unlink(missing_ok=True)

    def _require_same_sweep(self, plan: Plan) -> None:
        try:
            earlier = dict(json.loads((self.path / SETTINGS).read_bytes()))
        except (OSError, ValueError, TypeError, RecursionError):
            earlier = {}  # damaged: it only guards against overwriting, and each point is checked anyway
        now = self._settings
        changed = [name for name in now | earlier if earlier and earlier.get(name) != now.get(name)]
        if not changed and (not earlier or now["landscape"] == FUNCTION) and self._holds_another_landscape(plan):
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
        for N in plan.families:
            model = plan.model(N, plan.rates[0])
            wanted, differs = (model.kind, unrated(model.to_json())), False
            for path in by_length[f"N{_spelled(N)}"]:
                with suppress(OSError, Rejected, LookupError, TypeError, AttributeError):
                    document = checker.read(path)
                    if document["kind"] in KINDS and not (
                        differs := (document["kind"], unrated(document["model"])) != wanted
                    ):
                        break
            if differs:
                return True
        return False

    def stored(self, N: int, mu: Fraction, model: dict[str, Any]) -> dict[str, Any] | None:
        """What an earlier run left, unconfirmed and without its model. It is empty unless it is about that model."""
        path = self.path / point_name(N, mu)
        try:
            if not path.is_file():
                return None
            document = checker.read(path)
        except OSError:
            return None
        except Rejected:
            return {}
        return document if isinstance(document, dict) and document.pop("model", None) == model else {}

    @contextmanager
    def keeping(self) -> Iterator[Callable[[Task, Outcome], None]]:
        """A function that stores points in the background: waiting for the disk takes longer than a short proof."""
        pending: deque[Future[None]] = deque()

        def keep(task: Task, outcome: Outcome) -> None:
            self._begin()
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
        elif not outcome.reused:
            write_atomically(path, outcome.certificate.dumps())

    def finish(self, sweep: Grid, latex: str) -> None:
        """Write all that derives from the certificates, in place of what an earlier run derived. Its plots go."""
        self._begin()
        names = [point_name(point.N, point.mu) for point in sweep.points if point.certificate]
        write_atomically(self.path / TABLE, table_text([found.to_json() for found in sweep.certificates], names))
        write_atomically(self.path / _LATEX, latex + "\n")
        for name in (_UNDECIDED, *PLOTS):
            (self.path / name).unlink(missing_ok=True)
        if sweep.undecided:
            lines = (f"{Task(point.N, point.mu)}: {point.reason}\n" for point in sweep.undecided)
            write_atomically(self.path / _UNDECIDED, "".join(lines))
