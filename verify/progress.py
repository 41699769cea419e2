"""Progress bars on standard error. They are off unless the command line turns them on."""

import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")

_SHOWING = ContextVar("showing", default=False)
_QUIET_SECONDS = 0.5


@contextmanager
def showing(on: bool = True) -> Iterator[None]:
    token = _SHOWING.set(on)
    try:
        yield
    finally:
        _SHOWING.reset(token)


def track(items: Iterable[Item], label: str, total: int | None = None) -> Iterable[Item]:
    """The items, with a bar once they have taken long enough to need one."""
    return _with_bar(iter(items), label, total) if _SHOWING.get() else items


def track_chunks(classes: range, label: str, size: int = 10_000) -> Iterable[range]:
    """A long range in parts, with a bar."""
    starts = range(0, len(classes), size)
    return (classes[start : start + size] for start in track(starts, label, len(starts)))


def _with_bar(items: Iterator[Item], label: str, total: int | None) -> Iterator[Item]:
    deadline = time.monotonic() + _QUIET_SECONDS
    for done, item in enumerate(items, 1):
        yield item
        if time.monotonic() > deadline:
            from tqdm import tqdm

            pause = 0.3 if sys.stderr.isatty() else 10  # a log keeps every update
            yield from tqdm(items, desc=label, total=total, initial=done, leave=False, unit="", mininterval=pause)
            return
