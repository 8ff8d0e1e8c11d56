"""Reads loads into tables, a column at a time, which is several times quicker than load by load."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain, groupby
from operator import attrgetter
from typing import Any, NamedTuple, assert_never

import numpy as np

from ...model.frame import Frame
from ...model.loads import (
    Height,
    LineLoad,
    Load,
    NodalLoad,
    PointLoad,
    Prestress,
    SelfWeight,
    Settlement,
    Temperature,
    first_and_last,
)
from .imposed import ImposedLoad
from .member_table import all_equal

AXES = {"global": 0, "local": 1, "projected": 2}


class LoadTables(NamedTuple):
    """The factored loads, one a row. The first column is the part: held or scaled."""

    nodal: np.ndarray  # then joint, fx, fy, mz
    points: np.ndarray  # then member, axes, at, fx, fy, mz, and `height_columns`
    lines: np.ndarray  # then member, axes, the span, qx and qy at its start and at its end, `height_columns`
    gravity: np.ndarray  # the factor on self weight, by part
    imposed: list[ImposedLoad]
    follows: bool  # some load does


def height_columns(height: Height) -> tuple[float, float]:
    return (0.0, 1.0 if height == "+y" else -1.0) if isinstance(height, str) else (height, 0.0)


def tabulate(frame: Frame, cases: Iterable[tuple[Sequence[Load], float, int]]) -> LoadTables:
    """Each case comes with its factor and its part."""
    nodal, points, lines, gravity, imposed = _Columns(), _Columns(), _Columns(), np.zeros(2), []
    for loads, factor, part in cases:
        for _, group in groupby(loads, type):
            run: list[Any] = list(group)
            first: Load = run[0]
            match first:
                case NodalLoad():
                    nodal.add(run, factor, part)
                case PointLoad():
                    points.add(run, factor, part)
                case LineLoad():
                    lines.add(run, factor, part)
                case SelfWeight():
                    gravity[part] += factor * len(run)
                case Temperature() | Prestress() | Settlement():
                    imposed += [ImposedLoad(load, factor, part) for load in run]
                case _:
                    assert_never(first)
    follows = any(map(attrgetter("follows"), chain(nodal.loads, points.loads, lines.loads)))
    tables = _nodal(frame, nodal), _points(frame, points), _lines(frame, lines)
    return LoadTables(*tables, gravity, imposed, follows)


class _Columns:
    """Loads of one type."""

    def __init__(self) -> None:
        self.loads: list[Any] = []
        self._runs: list[tuple[int, float, int]] = []

    def add(self, run: list[Any], factor: float, part: int) -> None:
        self.loads += run
        self._runs.append((part, factor, len(run)))

    def parts_and_factors(self) -> np.ndarray:
        runs = np.array(self._runs, float).T
        return runs[:2].repeat(runs[2].astype(int), 1)

    def numbers(self, key: str, index: Mapping[str, int] | None = None) -> np.ndarray:
        values = map(attrgetter(key), self.loads)
        return np.fromiter(
            values if index is None else map(index.__getitem__, values), float, len(self.loads)
        )

    def forces(self) -> np.ndarray:
        return np.array([self.numbers(key) for key in ("fx", "fy", "mz")])

    def pairs(self, key: str, as_pair: Callable[[Any], Sequence[float]]) -> np.ndarray:
        """(2, loads)."""
        values = list(map(attrgetter(key), self.loads))
        if all_equal(values):
            return np.array(as_pair(values[0]), float)[:, None].repeat(len(values), 1)
        return np.fromiter(chain.from_iterable(map(as_pair, values)), float).reshape(-1, 2).T


def _nodal(frame: Frame, columns: _Columns) -> np.ndarray:
    if not columns.loads:
        return np.zeros((0, 5))
    part, factor = columns.parts_and_factors()
    return np.array([part, columns.numbers("node", frame.node_index), *factor * columns.forces()]).T


def _points(frame: Frame, columns: _Columns) -> np.ndarray:
    if not columns.loads:
        return np.zeros((0, 9))
    part, factor = columns.parts_and_factors()
    place = (
        columns.numbers("member", frame.member_index),
        columns.numbers("axes", AXES),
        columns.numbers("at"),
    )
    return np.array([part, *place, *factor * columns.forces(), *columns.pairs("height", height_columns)]).T


def _lines(frame: Frame, columns: _Columns) -> np.ndarray:
    if not columns.loads:
        return np.zeros((0, 11))
    part, factor = columns.parts_and_factors()
    place = columns.numbers("member", frame.member_index), columns.numbers("axes", AXES)
    (x0, x1), (y0, y1) = (factor * columns.pairs(key, first_and_last) for key in ("qx", "qy"))
    span, heights = columns.pairs("span", tuple), columns.pairs("height", height_columns)
    return np.array([part, *place, *span, x0, y0, x1, y1, *heights]).T
