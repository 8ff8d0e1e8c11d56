"""Cancelling a long read. The progress callback is a context variable, as the loops lie many calls deep."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain, islice
from typing import TypeVar

_Item = TypeVar("_Item")
_watcher: ContextVar[Callable[[str], None] | None] = ContextVar("watcher", default=None)


@contextmanager
def reporting_to(progress: Callable[[str], None]) -> Iterator[None]:
    """Meanwhile, this thread's reading calls `progress` often, which may raise Cancelled."""
    token = _watcher.set(progress)
    try:
        yield
    finally:
        _watcher.reset(token)


def checkpoint(step: str = "Importing") -> None:
    if progress := _watcher.get():
        progress(step)


def cancellable(items: Iterable[_Item], every: int = 2000) -> Iterator[_Item]:
    """The items, with a checkpoint between batches. Nothing is read ahead."""

    def batches(rest: Iterator[_Item]) -> Iterator[Iterable[_Item]]:
        for number, first in enumerate(rest):
            if number:
                checkpoint()
            yield chain((first,), islice(rest, every - 1))

    return chain.from_iterable(batches(iter(items)))
