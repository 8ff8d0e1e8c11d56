"""Distributed loads laid out for drawing: one band of arrows for each component of each load."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ...core.model.loads import LineLoad, first_and_last
from .levels import sides_of
from .painting.sheet import left_of

_IN_LINE = 0.8  # the cosine of the sharpest kink in a run


@dataclass(frozen=True)
class Bands:
    loads: list[LineLoad]
    members: np.ndarray  # (n,) rows
    spans: np.ndarray  # (n, 2)
    values: np.ndarray  # (n, 2): first and last
    directions: np.ndarray  # (n, 2): of a positive value, on screen
    sides: np.ndarray  # (n, 2): from the member towards the band, on screen
    lengthwise: np.ndarray  # (n,): the arrows run along the member
    projected: np.ndarray  # (n,)
    levels: np.ndarray  # (n,): how many bands lie between this one and its member
    held: np.ndarray  # (n,)
    flanges: np.ndarray  # (n,): +1 or −1 for a load that acts to that side of local y, else 0
    pulls: np.ndarray  # (n,): the arrows point away from the member, as they do on a flange's far side


def bands_of(
    line_loads: list[tuple[LineLoad, bool]], member_index: dict[str, int], along: np.ndarray
) -> Bands:
    parts = [
        (load, axis, values, held)
        for load, held in line_loads
        for axis, values in enumerate((first_and_last(load.qx), first_and_last(load.qy)))
        if any(values)
    ]
    loads = [part[0] for part in parts]
    members = np.array([member_index[load.member] for load in loads], int)
    is_y = np.array([part[1] for part in parts], bool)[:, None]
    values = np.array([part[2] for part in parts], float).reshape(-1, 2)
    axes = np.array([load.axes for load in loads], str)
    tangents, normals = along[members], left_of(along[members])
    directions = np.where(
        (axes == "local")[:, None], np.where(is_y, normals, tangents), np.where(is_y, (0, -1.0), (1.0, 0))
    )
    lengthwise = np.abs((directions * normals).sum(axis=1)) < 0.3
    pushes = np.where(values.sum(axis=1, keepdims=True) < 0, -directions, directions)
    sides = np.where(lengthwise[:, None], -normals, -pushes)
    flanges = sides_of([load.height for load in loads])
    turned = (sides * normals).sum(axis=1) * flanges < 0
    sides[turned] *= -1
    levels = _levels(loads, ((sides * normals).sum(axis=1) > 0).tolist())
    spans = np.array([load.span for load in loads], float).reshape(-1, 2)
    held = np.array([part[3] for part in parts], bool)
    projected, pulls = axes == "projected", turned & ~lengthwise
    return Bands(
        loads, members, spans, values, directions, sides, lengthwise, projected, levels, held, flanges, pulls
    )


def runs_of(bands: Bands, rows: np.ndarray, connectivity: np.ndarray, along: np.ndarray) -> list[list[int]]:
    """Places in `rows`, grouped where one uniform load carries on from member to member."""
    members, values = bands.members[rows], bands.values[rows]
    pushes, tangents = (np.sign(values[:, :1]) * bands.directions[rows]).tolist(), along[members].tolist()
    runs, ends = [[index] for index in range(len(rows))], defaultdict(list)
    for index, (row, joints, (first, last)) in enumerate(
        zip(rows.tolist(), connectivity[members].tolist(), values.tolist(), strict=True)
    ):
        load = bands.loads[row]
        if first != last or load.span != (0, 1):
            continue
        look = abs(first), load.axes, load.follows, load.height, bands.levels[row]
        for joint in joints:
            for other in ends[joint, look]:
                turn = min(abs(_dot(tangents[index], tangents[other])), _dot(pushes[index], pushes[other]))
                if turn > _IN_LINE and (run := runs[other]) is not runs[index]:
                    run += runs[index]
                    for each in runs[index]:
                        runs[each] = run
            ends[joint, look].append(index)
    return [run for index, run in enumerate(runs) if run[0] == index]


def _dot(first: list[float], second: list[float]) -> float:
    return first[0] * second[0] + first[1] * second[1]


def _levels(loads: list[LineLoad], on_left: list[bool]) -> np.ndarray:
    placed: dict[tuple[str, bool], list[tuple[float, float, int]]] = defaultdict(list)
    levels = []
    for load, side in zip(loads, on_left, strict=True):
        start, end = load.span
        others = placed[load.member, side]
        level = 1 + max((level for a, b, level in others if a < end and start < b), default=-1)
        others.append((start, end, level))
        levels.append(level)
    return np.array(levels, int)
