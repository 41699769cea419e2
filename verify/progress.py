"""One progress bar on standard error for a whole job. It is off unless the command line turns it on."""

import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

Item = TypeVar("Item")

_QUIET_SECONDS = 0.5


@dataclass
class _Job:
    label: str
    total: int | None
    done: int = 0
    stage: str = ""


_SHOWING = ContextVar("showing", default=False)
_running: list[_Job] = []  # the outermost job, while there is one


@contextmanager
def showing() -> Iterator[None]:
    token = _SHOWING.set(True)
    try:
        yield
    finally:
        _SHOWING.reset(token)
        _running.clear()  # an error may have left a loop unfinished


@contextmanager
def job(label: str, total: int | None = None) -> Iterator[None]:
    """All that is tracked inside shares this bar. It appears once the job has taken long enough to need one."""
    if _running or not _SHOWING.get():
        yield
        return
    _running.append(this := _Job(label, total))
    finished = threading.Event()
    drawing = threading.Thread(target=_draw, args=(this, finished), daemon=True)
    drawing.start()
    try:
        yield
    finally:
        finished.set()
        drawing.join()
        _running.clear()


def track(items: Iterable[Item], label: str, total: int | None = None) -> Iterable[Item]:
    """The items, as a job of their own or as a stage of the one that is running."""
    return _counted(items, label, total) if _SHOWING.get() else items


def track_chunks(classes: range, label: str, size: int = 10_000) -> Iterable[range]:
    """A long range in parts."""
    starts = range(0, len(classes), size)
    return (classes[start : start + size] for start in track(starts, label, len(starts)))


def _counted(items: Iterable[Item], label: str, total: int | None) -> Iterator[Item]:
    is_stage = bool(_running)
    with job(label, total):
        this = _running[0]
        for item in items:
            this.stage = label * is_stage
            yield item
            this.done += this.total is None or not is_stage


def _draw(this: _Job, finished: threading.Event) -> None:
    """From a thread, so that the clock also runs through work that counts nothing, such as the checker's."""
    if finished.wait(_QUIET_SECONDS):
        return
    from tqdm import tqdm

    pause = 0.3 if sys.stderr.isatty() else 5  # a log keeps every update
    shape = None if this.total else "{desc}: {n:,} steps [{elapsed}{postfix}]"
    with tqdm(desc=this.label, total=this.total, initial=this.done, leave=False, unit="", bar_format=shape) as bar:
        while not finished.wait(pause) and this in _running:
            bar.n = this.done
            bar.set_postfix_str(this.stage)
