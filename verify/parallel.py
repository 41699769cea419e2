"""Runs one function over many tasks, on the local cores or on an existing Dask cluster.

Workers are processes, never threads, because Arb's working precision is one global for a whole process.
"""

from __future__ import annotations

import math
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from functools import lru_cache
from itertools import chain, islice
from typing import Any, TypeVar

from verify.errors import InputError, Undecided
from verify.version import __version__

Task = TypeVar("Task")
Result = TypeVar("Result")

MAX_JOBS = 1024
CONNECT_SECONDS = 10
_BACKLOG = 16  # tasks handed to a scheduler at a time, for each of its workers


class WorkerLost(Undecided):
    """Some tasks have no result because their workers, or the cluster, died."""


def run_tasks(
    function: Callable[[Task], Result], tasks: Iterable[Task], *, jobs: int | None = None, scheduler: str | None = None
) -> Generator[tuple[Task, Result], None, None]:
    """Yield `(task, function(task))` in the order in which the tasks finish.

    `jobs` is the number of local processes: all cores by default, and none but this one for 1. `scheduler` is the
    address of a Dask scheduler to use in their place. The function may be a lambda or a closure, and is sent to each
    worker once. What it raises is raised here. A task whose worker dies is tried again; if it keeps dying, the other
    tasks are finished and then `WorkerLost` is raised. Closing the generator stops the work.
    """
    if scheduler is not None:
        if jobs is not None:
            raise InputError("give --jobs or --scheduler, not both: a cluster decides its own number of workers")
        return _on_cluster(function, iter(tasks), scheduler)
    if jobs is not None and (isinstance(jobs, bool) or not isinstance(jobs, int) or not 1 <= jobs <= MAX_JOBS):
        raise InputError(f"the number of jobs must be a whole number from 1 to {MAX_JOBS}, not {jobs!r}")
    return _on_cores(function, iter(tasks), jobs)


def _pickled(work: object) -> bytes:
    import cloudpickle

    try:
        return bytes(cloudpickle.dumps(work))
    except (pickle.PicklingError, TypeError) as error:
        raise InputError(f"the work cannot be sent to other processes ({error}); use jobs=1") from None


def _report_lost(lost: list[Any]) -> None:
    if lost:
        others = f" and {len(lost) - 1} more" if len(lost) > 1 else ""
        raise WorkerLost(
            f"worker processes kept dying, perhaps for lack of memory, on {str(lost[0])[:200]}{others}; "
            "all other work was finished"
        )


# Local cores. loky starts fresh interpreters without importing the caller's __main__ again, which is what lets
# notebooks and unguarded scripts work.

_installed: Callable[[Any], Any]


def _start_worker(payload: bytes, parent: int) -> None:
    global _installed
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the whole group; the parent alone answers it
    threading.Thread(target=_exit_with, args=(parent,), daemon=True).start()
    _installed = pickle.loads(payload)


def _exit_with(parent: int) -> None:
    """A parent that is killed outright cannot stop its workers, so they watch it."""
    if sys.platform == "win32":  # there, the parent's id outlives the parent
        import _winapi

        _winapi.WaitForSingleObject(_winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent), _winapi.INFINITE)
    else:
        while os.getppid() == parent:
            time.sleep(0.2)
    os._exit(1)


def _call_installed(task: Any) -> Any:
    return _installed(task)


def _on_cores(
    function: Callable[[Task], Result], tasks: Iterator[Task], jobs: int | None
) -> Generator[tuple[Task, Result], None, None]:
    if jobs is None:
        import loky

        jobs = loky.cpu_count()  # unlike os.cpu_count, respects affinity and container quotas
    first = list(islice(tasks, jobs))
    tasks = chain(first, tasks)
    if len(first) <= 1:
        yield from ((task, function(task)) for task in tasks)
        return
    payload = _pickled(function)
    lost: list[Task] = []
    while suspects := (yield from _until_broken(payload, tasks, len(first))):
        # One death breaks the whole pool. Running each unfinished task alone tells which of them, if any, is to blame.
        # A suspect may not even have started, so it is lost only if it dies alone twice.
        for suspect in suspects:
            if (yield from _until_broken(payload, iter([suspect]), 1)):
                lost += yield from _until_broken(payload, iter([suspect]), 1)
    _report_lost(lost)


def _until_broken(payload: bytes, tasks: Iterator[Task], jobs: int) -> Generator[tuple[Task, Any], None, list[Task]]:
    """Yield results from one pool, and return the tasks that it took and left unfinished because a worker died."""
    import loky

    pool = loky.ProcessPoolExecutor(jobs, initializer=_start_worker, initargs=(payload, os.getpid()))
    running: dict[Future[Any], Task] = {}
    unfinished: list[Task] = []
    try:
        while True:
            for task in islice(tasks, 0 if unfinished else 2 * jobs - len(running)):
                try:
                    running[pool.submit(_call_installed, task)] = task
                except BrokenExecutor:
                    unfinished.append(task)
            if not running:
                return unfinished
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                task = running.pop(future)
                if isinstance(future.exception(), BrokenExecutor):
                    unfinished.append(task)
                else:
                    yield task, future.result()
    finally:
        pool.shutdown(kill_workers=bool(running))


# A Dask cluster.

_one_at_a_time = threading.Lock()
_unpickled = lru_cache(maxsize=1)(pickle.loads)


def _call_alone(function: bytes, task: bytes) -> Any:
    """Dask workers may have several threads, which would change each other's precision."""
    with _one_at_a_time:
        return _unpickled(function)(pickle.loads(task))


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install distributed") from None
    if not isinstance(address, str) or not address.strip():  # Dask would start a cluster of its own
        raise InputError("the scheduler's address must look like tcp://HOST:8786")
    try:
        return distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None


def _version_guard() -> Callable[[], str]:
    """A function that says what is wrong where it runs, since another version could write other bytes.

    It is local, so that it is sent by value and also runs where the package is missing.
    """
    wanted = __version__

    def complaint() -> str:
        import importlib
        import socket

        try:
            found = str(importlib.import_module("verify").__version__)
        except (ImportError, AttributeError):
            found = "none"
        return f"install crow-kimura-verify {wanted} on {socket.gethostname()}, which has {found}" * (found != wanted)

    return complaint


def _on_cluster(
    function: Callable[[Task], Result], tasks: Iterator[Task], address: str
) -> Generator[tuple[Task, Result], None, None]:
    with _connect(address) as client:
        from distributed import KilledWorker
        from distributed.client import ClosedClientError

        complaint = _version_guard()
        for problem in filter(
            None, [client.run_on_scheduler(complaint), *client.run(complaint, on_error="ignore").values()]
        ):
            raise InputError(problem)

        def guarded(function: bytes, task: bytes) -> tuple[str, Any]:
            """A worker may join at any time, so each is asked again before it unpickles anything of ours."""
            if problem := complaint():
                return problem, None
            from verify.parallel import _call_alone

            return "", _call_alone(function, task)

        if not client.nthreads():
            print(f"waiting for workers to join {address}", file=sys.stderr)
        # A task rather than scattered data, so that the scheduler can make it again after a worker's death.
        shared = client.submit(bytes, _pickled(function), pure=False)
        pool = client.get_executor(pure=False)
        running: dict[Future[Any], Task] = {}
        lost: list[Task] = []
        disconnected = WorkerLost(f"the Dask scheduler at {address} stopped, or dropped the work")
        backlog, counted = 0, -math.inf
        while True:
            try:
                if time.monotonic() > counted + 5:  # workers may join at any time
                    backlog, counted = _BACKLOG * max(1, len(client.nthreads())), time.monotonic()
                for task in islice(tasks, max(0, backlog - len(running))):
                    running[pool.submit(guarded, shared, _pickled(task))] = task
            except (OSError, ClosedClientError):
                raise disconnected from None
            if not running:
                break
            finished = wait(running, timeout=1, return_when=FIRST_COMPLETED).done
            for future in finished:
                task = running.pop(future)
                try:
                    problem, result = future.result()
                except KilledWorker:
                    lost.append(task)
                except CancelledError:
                    raise disconnected from None
                else:
                    if problem:
                        raise InputError(problem)
                    yield task, result
            if client.status != "running":
                raise disconnected
    _report_lost(lost)
