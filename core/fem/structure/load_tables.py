"""Reads loads into tables, a column at a time, which is several times quicker than load by load."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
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
    nodal, points, lines, gravity, imposed = _Group(), _Group(), _Group(), np.zeros(2), []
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


class _Group:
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


def _column(values: list[Any]) -> np.ndarray:
    return np.fromiter(values, float, len(values))


def _pairs(values: list[Any], as_pair: Callable[[Any], Sequence[float]]) -> np.ndarray:
    """(2, loads)."""
    with suppress(ValueError):  # from comparing an array, which a script may give
        if values.count(values[0]) == len(values):
            return np.array(as_pair(values[0]), float)[:, None].repeat(len(values), 1)
    return np.fromiter(chain.from_iterable(map(as_pair, values)), float).reshape(-1, 2).T


def _forces(loads: Sequence[NodalLoad | PointLoad]) -> np.ndarray:
    forces = [load.fx for load in loads] + [load.fy for load in loads] + [load.mz for load in loads]
    return _column(forces).reshape(3, -1)


def _places(frame: Frame, loads: Sequence[PointLoad | LineLoad]) -> tuple[np.ndarray, np.ndarray]:
    index = frame.member_index
    return _column([index[load.member] for load in loads]), _column([AXES[load.axes] for load in loads])


def _nodal(frame: Frame, group: _Group) -> np.ndarray:
    if not (loads := group.loads):
        return np.zeros((0, 5))
    (part, factor), index = group.parts_and_factors(), frame.node_index
    return np.array([part, _column([index[load.node] for load in loads]), *factor * _forces(loads)]).T


def _points(frame: Frame, group: _Group) -> np.ndarray:
    if not (loads := group.loads):
        return np.zeros((0, 9))
    part, factor = group.parts_and_factors()
    at, heights = (
        _column([load.at for load in loads]),
        _pairs([load.height for load in loads], height_columns),
    )
    return np.array([part, *_places(frame, loads), at, *factor * _forces(loads), *heights]).T


def _lines(frame: Frame, group: _Group) -> np.ndarray:
    if not (loads := group.loads):
        return np.zeros((0, 11))
    part, factor = group.parts_and_factors()
    x0, x1 = factor * _pairs([load.qx for load in loads], first_and_last)
    y0, y1 = factor * _pairs([load.qy for load in loads], first_and_last)
    span = _pairs([load.span for load in loads], tuple)
    heights = _pairs([load.height for load in loads], height_columns)
    return np.array([part, *_places(frame, loads), *span, x0, y0, x1, y1, *heights]).T
