"""A way for a caller to follow the checker's long loops. The watcher counts steps, and never sees an item."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")

Watcher = Callable[[range, str, int], Iterable[int]]  # takes the steps, a label and their number, and yields the steps

_WATCHER: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watching(watcher: Watcher) -> Iterator[None]:
    token = _WATCHER.set(watcher)
    try:
        yield
    finally:
        _WATCHER.reset(token)


def watched(items: Collection[Item], label: str) -> Iterator[Item]:
    steps, watcher = range(len(items)), _WATCHER.get()
    return (item for item, _ in zip(items, watcher(steps, label, len(steps)) if watcher else steps, strict=True))
