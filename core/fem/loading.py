"""A combination's loads as arrays. The first axis of each has two entries: held, then scaled."""

from typing import NamedTuple

import numpy as np

from ..model.loads import Combination, LineLoad, NodalLoad, PointLoad, first_and_last
from .partition import Partition, Piecewise, ranks
from .structure import Structure, without_round_off

HELD, SCALED = 0, 1
_AXES = ("global", "local", "projected")
_DECIMALS = 11  # positions that differ by round-off are one position


class Concentrated(NamedTuple):
    """Point loads on members."""

    member: np.ndarray
    at: np.ndarray
    values: np.ndarray  # (along or across or moment, held or scaled, loads)


class Loading:
    """Member loads are carried to the joints as by a simply supported member that cannot lengthen.

    nodal   (2, joints, 3): fx, fy and mz at the joints, those reactions included
    axial   the axial force of that member, tension positive
    moment  its bending moment, with the sign of the curvature w''

    The loads as given are `at_joints`, `concentrated`, and `spread` (along or across, then held or scaled).
    """

    def __init__(self, structure: Structure, combination: Combination) -> None:
        self.structure = structure
        nodal, points, lines, self._gravity = _gather(structure, combination)
        self.nodal = np.zeros((2, len(structure.xy), 3))
        np.add.at(self.nodal, (nodal[:, 0].astype(int), nodal[:, 1].astype(int)), nodal[:, 2:])
        self.at_joints = self.nodal.copy()
        self.parts = Partition.whole(np.arange(structure.count))
        self.on_members = bool(len(points) or len(lines) or self._gravity.any())
        self.axial = Piecewise(self.parts, np.zeros((2, structure.count, 4)))
        self.moment = Piecewise(self.parts, np.zeros((2, structure.count, 5)))
        self.spread = Piecewise(self.parts, np.zeros((2, 2, structure.count, 1)))
        self.concentrated = Concentrated(np.zeros(0, int), np.zeros(0), np.zeros((3, 2, 0)))
        self.loaded_across = np.zeros(structure.count, bool)  # by a point or line load; not by self weight
        if self.on_members:
            self._carry_to_joints(points, lines)

    def _carry_to_joints(self, points: np.ndarray, lines: np.ndarray) -> None:
        structure, length = self.structure, self.structure.length
        points[:, 3], lines[:, 3:5] = points[:, 3].round(_DECIMALS), lines[:, 3:5].round(_DECIMALS)
        member = np.concatenate([points[:, 1], lines[:, 1], lines[:, 1]])
        parts = self.parts = self.parts.cut(member, np.concatenate([points[:, 3], lines[:, 3], lines[:, 4]]))
        applied = self._line_loads(lines)
        spread = applied + self._self_weight()
        self.spread = Piecewise(parts, spread)
        jumps, at_end = self._point_loads(points)
        self.loaded_across[parts.member[applied[1].any((0, 2))]] = True
        member, at, (_, across, moment) = self.concentrated
        self.loaded_across[member[(across.any(0) & (at > 0) & (at < 1)) | moment.any(0)]] = True

        pushed = Piecewise(parts, spread[0]).integral(length, jumps[0])
        mean = self._flexibility_mean(pushed)
        self.axial = Piecewise(parts, -pushed.coefficients).plus(mean)
        self._push(mean, pushed.at_ends() + at_end[0] - mean, structure.along)

        shear = Piecewise(parts, spread[1]).integral(length, jumps[1])
        reaction = (at_end[2] - shear.integral(length, -jumps[2]).at_ends()) / length
        self.moment = shear.plus(reaction).integral(length, -jumps[2])
        self._push(-reaction, shear.at_ends() + at_end[1] + reaction, structure.across)

    def _push(self, at_start: np.ndarray, at_end: np.ndarray, direction: np.ndarray) -> None:
        for nodes, force in zip(self.structure.ends.T, (at_start, at_end), strict=True):
            np.add.at(self.nodal[:, :, :2], (np.arange(2)[:, None], nodes), force[:, :, None] * direction)

    def _flexibility_mean(self, force: Piecewise) -> np.ndarray:
        mean, structure = force.mean(), self.structure
        if structure.tapered.any():
            member, at, weight = structure.flexibility_weights(self.parts)
            weight = weight / np.bincount(member, weight)[member]
            weighted = [np.bincount(member, row * weight, structure.count) for row in force.at(member, at)]
            mean = np.where(structure.tapered, weighted, mean)
        return mean

    def _local(self, member: np.ndarray, axes: np.ndarray, vectors: np.ndarray) -> np.ndarray:
        """(2, loads): the components along and across their members of `vectors`, (loads, 2)."""
        along, across = self.structure.along[member], self.structure.across[member]
        vectors = np.where((axes == _AXES.index("projected"))[:, None], vectors * abs(across), vectors)
        turned = np.array([(vectors * along).sum(1), (vectors * across).sum(1)])
        turned = without_round_off(turned, abs(vectors).sum(1))
        return np.where(axes == _AXES.index("local"), vectors.T, turned)

    def _line_loads(self, lines: np.ndarray) -> np.ndarray:
        """(along or across, held or scaled, intervals, 3): load per length, as quadratics."""
        parts = self.parts
        lines = lines[lines[:, 4] > lines[:, 3]]
        part, member, axes = lines[:, :3].T.astype(int)
        start, end = lines[:, 3], lines[:, 4]
        first, last = self._local(member, axes, lines[:, 5:7]), self._local(member, axes, lines[:, 7:9])
        opening = parts.locate(member, start)
        load, rank = ranks(parts.locate(member, end) + (end == 1) - opening)
        interval = opening[load] + rank
        rate = ((last - first) / (end - start))[:, load]
        spread = np.zeros((2, 2, len(parts), 3))
        where = (np.arange(2)[:, None], part[load], interval)
        np.add.at(spread[..., 0], where, first[:, load] + rate * (parts.start[interval] - start[load]))
        np.add.at(spread[..., 1], where, rate * parts.width[interval])
        return spread

    def _self_weight(self) -> np.ndarray:
        structure, member = self.structure, self.parts.member
        start, middle, end = np.nan_to_num(structure.area(*self.parts.spread(np.array([0, 0.5, 1])))).T
        bulge = 2 * ((start - middle) + (end - middle))  # the area of a taper is a quadratic
        weight = np.column_stack([start, end - start - bulge, bulge]) * structure.unit_weight[member, None]
        down = -np.array([structure.along[member, 1], structure.across[member, 1]])
        return down[:, None, :, None] * self._gravity[:, None, None] * weight

    def _point_loads(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Along, across and moment: (3, 2, intervals) at interval starts, (3, 2, members) at member ends."""
        part, member, axes = points[:, :3].T.astype(int)
        at, intervals = points[:, 3], len(self.parts)
        values = np.vstack([self._local(member, axes, points[:, 4:6]), points[:, 6]])
        self.concentrated = Concentrated(member, at, values[:, None] * (part == np.arange(2)[:, None]))
        slots = np.zeros((3, 2, intervals + self.structure.count))
        slot = np.where(at == 1, intervals + member, self.parts.locate(member, at))
        np.add.at(slots, (np.arange(3)[:, None], part, slot), values)
        return slots[..., :intervals], slots[..., intervals:]


def _gather(structure: Structure, combination: Combination) -> tuple[np.ndarray, ...]:
    """Tables of nodal, point and line loads, with factors applied, and the factors on self weight."""
    frame = structure.frame
    nodal, points, lines, gravity = [], [], [], np.zeros(2)
    for case in frame.load_cases:
        if not (f := combination.factors.get(case.id, 0.0)):
            continue
        part = HELD if case.id in combination.held else SCALED
        for load in case.loads:
            if isinstance(load, NodalLoad):
                nodal.append((part, frame.node_index[load.node], f * load.fx, f * load.fy, f * load.mz))
            elif isinstance(load, PointLoad):
                place = (part, frame.member_index[load.member], _AXES.index(load.axes), load.at)
                points.append((*place, f * load.fx, f * load.fy, f * load.mz))
            elif isinstance(load, LineLoad):
                (x0, x1), (y0, y1) = first_and_last(load.qx), first_and_last(load.qy)
                place = (part, frame.member_index[load.member], _AXES.index(load.axes), *load.span)
                lines.append((*place, f * x0, f * y0, f * x1, f * y1))
            else:
                gravity[part] += f
    tables = (
        np.array(rows, float).reshape(-1, width) for rows, width in ((nodal, 5), (points, 7), (lines, 9))
    )
    return (*tables, gravity)
