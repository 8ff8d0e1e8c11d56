"""Limits BLAS threads, frees sparse factors and turns numerical failures into refusals."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from threading import Lock

from numpy.linalg import LinAlgError
from threadpoolctl import ThreadpoolController

from ..errors import Unresolved
from .sparse import Singular, keeping_factors


def no_progress(step: str) -> None:
    """For a caller that does not watch."""


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


class _OneBlasThread:
    """The limit holds for the whole process, so the first analysis sets it and the last to end lifts it."""

    def __init__(self) -> None:
        self._lock, self._running, self._limit = Lock(), 0, ExitStack()

    def __enter__(self) -> None:
        with self._lock:
            if not self._running:
                self._limit.enter_context(_thread_pools().limit(limits=1, user_api="blas"))
            self._running += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._running -= 1
            if not self._running:
                self._limit.close()


_one_blas_thread = _OneBlasThread()


@contextmanager
def analysis() -> Iterator[None]:
    """Every analysis runs inside this. More BLAS threads than one only slow such small blocks."""
    with _one_blas_thread, keeping_factors():
        try:
            yield
        except (Singular, LinAlgError) as error:
            raise Unresolved from error
