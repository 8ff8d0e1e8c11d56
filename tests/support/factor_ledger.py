"""Follows SuperLU's factors, and the analyses' matrices, from their making to their release."""

import gc
import weakref
from contextlib import contextmanager
from threading import current_thread

from scipy.sparse.linalg import splu
from sidesway.core.fem.structure.structure import Structure
from sidesway.core.linalg import factors


class Ledger:
    def __init__(self):
        self.made, self.strays = 0, 0  # a stray was dropped on another thread than its maker
        self.factors, self.structures = weakref.WeakSet(), weakref.WeakSet()  # those alive

    def splu(self, *args, **options):
        self.made += 1
        self.factors.add(factor := _Factor(self, splu(*args, **options)))
        return factor


class _Factor:
    """SuperLU's own objects cannot be referred to weakly."""

    def __init__(self, ledger, lu):
        self._ledger, self._lu, self._maker = ledger, lu, current_thread()

    def __getattr__(self, name):
        return getattr(self._lu, name)

    def __del__(self):
        self._ledger.strays += current_thread() is not self._maker


@contextmanager
def following(monkeypatch):
    """Without band matrices, so that SuperLU does everything, and without the collector, as in the window."""
    ledger, start, collecting = Ledger(), Structure.__init__, gc.isenabled()

    def noted(structure, *args, **options):
        ledger.structures.add(structure)
        start(structure, *args, **options)

    monkeypatch.setattr(Structure, "__init__", noted)
    monkeypatch.setattr(factors, "as_band", lambda *_: None)
    monkeypatch.setattr(factors, "splu", ledger.splu)
    gc.disable()
    try:
        yield ledger
    finally:
        if collecting:
            gc.enable()
