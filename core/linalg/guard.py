"""Limits BLAS threads, frees sparse factors and turns numerical failures into refusals."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import cache
from threading import Lock
from typing import Any

from numpy.linalg import LinAlgError
from threadpoolctl import ThreadpoolController

from ..errors import Unresolved
from .factors import Singular, keeping_factors


@cache
def _blas(*, per_thread: bool) -> ThreadpoolController:
    """The BLAS libraries whose limit holds for one thread, or those whose limit holds for the process."""
    pools = ThreadpoolController().select(user_api="blas")
    local = {each["filepath"] for each in pools.select(internal_api="mkl", threading_layer="openmp").info()}
    paths = {each["filepath"] for each in pools.info()}
    return pools.select(filepath=list(local if per_thread else paths - local))


def _limit(pools: ThreadpoolController) -> Any:
    """Limits them to one thread. None if they have no more, which is much quicker to find."""
    return pools.limit(limits=1) if any(each.num_threads != 1 for each in pools.lib_controllers) else None


class _SharedLimit:
    """The first analysis to start sets the process's limit, and the last to end restores it."""

    def __init__(self) -> None:
        self._lock, self._running = Lock(), 0

    def __enter__(self) -> None:
        with self._lock:
            if not self._running:
                self._limit = _limit(_blas(per_thread=False))
                if self._limit:
                    self._give_up_control()
            self._running += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._running -= 1
            if not self._running and self._limit:
                self._limit.restore_original_limits()
                self._give_up_control()

    @staticmethod
    def _give_up_control() -> None:
        """threadpoolctl 3.8 ignores other threads until the one that set a limit leaves a `with` block."""
        with _blas(per_thread=False).limit(limits=None):
            pass


_shared_limit = _SharedLimit()


@contextmanager
def analysis() -> Iterator[None]:
    """Every analysis runs inside this. More BLAS threads than one only slow such small blocks."""
    with _shared_limit, _limit(_blas(per_thread=True)) or nullcontext(), keeping_factors():
        try:
            yield
        except (Singular, LinAlgError) as error:
            raise Unresolved from error
