"""The columns of a table, which the terminal, the window, the PDF and CSV all show."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import isnan
from typing import TYPE_CHECKING

import numpy as np

from ..units.quantities import format_number

if TYPE_CHECKING:
    from ..files.spreadsheet import Cell

_DIGITS = re.compile(r"\d+")


@dataclass(frozen=True)
class Column:
    """Values are an array of numbers, NaN where there is none, or any cells."""

    title: str
    values: "np.ndarray | Sequence[Cell]"
    tip: str = ""
    show: Callable[[float], str] = format_number
    doubtful: np.ndarray | None = None  # numbers to grey out and put in brackets
    numeric: bool = False  # align as numbers, although the values are no array

    @property
    def right_aligned(self) -> bool:
        return self.numeric or isinstance(self.values, np.ndarray)

    def text(self, item: int) -> str:
        value = self.values[item]
        if value is None or isinstance(value, str):
            return value or ""
        if isnan(value):
            return "–"
        return f"({self.show(value)})" if self.is_doubtful(item) else self.show(value)

    def take(self, items: np.ndarray) -> "Column":
        """Only these items, in this order."""
        values, doubtful = self.values, self.doubtful
        taken = values[items] if isinstance(values, np.ndarray) else [values[item] for item in items.tolist()]
        return replace(self, values=taken, doubtful=None if doubtful is None else doubtful[items])

    def is_doubtful(self, item: int) -> bool:
        return self.doubtful is not None and bool(self.doubtful[item])

    def order(self, descending: bool) -> np.ndarray:
        values = self.values
        if isinstance(values, np.ndarray):
            return np.argsort(-values if descending else values, kind="stable")
        keys = list(map(_natural, values))
        return np.array(sorted(range(len(keys)), key=keys.__getitem__, reverse=descending), int)


def _natural(cell: "Cell") -> tuple[int, float | str]:
    """Numbers, then texts with M9 before M10, then empty cells."""
    if isinstance(cell, str) and cell:
        return 1, _DIGITS.sub(lambda digits: digits[0].zfill(12), cell.casefold())
    return (2, 0) if cell is None or cell == "" else (0, cell)
