"""A combination's loads as arrays. The first axis of each has two entries: held, then scaled."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple, assert_never

import numpy as np

from ...linalg.sparse import without_round_off
from ...model.frame import Frame
from ...model.loads import (
    Combination,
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
    is_following,
)
from ..intervals.partition import DECIMALS, Piecewise, ranks
from .imposed import Imposed, ImposedLoad, imposed_by
from .structure import Structure

HELD, SCALED = 0, 1
_AXES = ("global", "local", "projected")


class Concentrated(NamedTuple):
    """Point loads on members."""

    member: np.ndarray
    at: np.ndarray
    values: np.ndarray  # (along or across or moment, held or scaled, loads)


class Heights(NamedTuple):
    """Places across the sections of members."""

    distance: np.ndarray  # from the shear centre, along local y
    face: np.ndarray  # or 1 and −1 for a face; else 0


class Across(NamedTuple):
    """The parts of point or distributed loads that act across their members. Each is (loads,)."""

    part: np.ndarray
    member: np.ndarray
    span: np.ndarray  # (2, loads)
    values: np.ndarray  # (2, loads), at the ends of the span
    heights: Heights


def height_columns(height: Height) -> tuple[float, float]:
    return (0.0, 1.0 if height == "+y" else -1.0) if isinstance(height, str) else (height, 0.0)


class FactoredLoads(NamedTuple):
    loads: Sequence[Load]
    factor: float = 1.0
    part: int = SCALED


def factored_cases(frame: Frame, combination: Combination) -> list[FactoredLoads]:
    return [
        FactoredLoads(case.loads, factor, HELD if case.id in combination.held else SCALED)
        for case in frame.load_cases
        if (factor := combination.factors.get(case.id, 0.0))
    ]


class Loading:
    """Member loads are carried to the members' ends as by a simply supported member that cannot lengthen.

    at_ends  (2, members, 2 ends, 2): the global forces that they put there
    axial    the axial force of that member, tension positive
    moment   its bending moment, with the sign of the curvature w''

    The loads as given are `at_joints` (2, joints, 3), `concentrated`, `spread` (along or across, then held or
    scaled) and `imposed`. `gravity` holds the factors on self weight, which is part of `spread`.

    All of these include the following loads, in the directions that they have before the frame moves.
    `following` holds those loads again, alone, with the same two parts. It is None if there are none.
    """

    def __init__(
        self, structure: Structure, cases: Iterable[FactoredLoads], imposed: Imposed | None = None
    ) -> None:
        cases = list(cases)
        self._following = [
            case._replace(loads=loads)
            for case in cases
            if case.factor and (loads := list(filter(is_following, case.loads)))
        ]
        (nodal, points, lines, self.gravity), strains = _tabulate(structure.frame, cases)
        self.structure, self.imposed = structure, imposed_by(structure, strains) if strains else imposed
        self.at_joints = np.zeros((2, len(structure.xy), 3))
        np.add.at(self.at_joints, (nodal[:, 0].astype(int), nodal[:, 1].astype(int)), nodal[:, 2:])
        self.at_ends = np.zeros((2, structure.count, 2, 2))
        self.parts = structure.sections.segments
        self.on_members = bool(len(points) or len(lines) or self.gravity.any())
        self.axial = Piecewise(self.parts, np.zeros((2, len(self.parts), 4)))
        self.moment = Piecewise(self.parts, np.zeros((2, len(self.parts), 5)))
        self.spread = Piecewise(self.parts, np.zeros((2, 2, len(self.parts), 1)))
        self.concentrated = Concentrated(np.zeros(0, int), np.zeros(0), np.zeros((3, 2, 0)))
        self.loaded_across = np.zeros(
            structure.count, bool
        )  # by a point or distributed load; not by self weight
        self._tables = points, lines
        if self.on_members:
            self._carry_to_ends(points, lines)

    @cached_property
    def following(self) -> "Loading | None":
        return Loading(self.structure, self._following) if self._following else None

    def across(self) -> tuple[Across, Across]:
        """The point loads and the distributed loads, without self weight."""

        def of(table: np.ndarray, span: list[int], columns: tuple[int, int]) -> Across:
            part, member, axes = table[:, :3].T.astype(int)
            values = np.array([self._local(member, axes, table[:, at : at + 2])[1] for at in columns])
            return Across(part, member, table[:, span].T, values, Heights(*table[:, -2:].T))

        return of(self._tables[0], [3, 3], (4, 4)), of(self._tables[1], [3, 4], (5, 7))

    def _carry_to_ends(self, points: np.ndarray, lines: np.ndarray) -> None:
        structure, length = self.structure, self.structure.length
        points[:, 3], lines[:, 3:5] = points[:, 3].round(DECIMALS), lines[:, 3:5].round(DECIMALS)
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
        self.at_ends += np.stack([at_start, at_end], -1)[..., None] * direction[:, None]

    @property
    def grows(self) -> bool:
        """Whether the load factor multiplies anything."""
        arrays = self.at_joints, self.at_ends, self.moment.coefficients, self.axial.coefficients
        return any(array[SCALED].any() for array in (*arrays, *(self.imposed or ())[:3]))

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
        low, middle, high = np.nan_to_num(structure.area(*self.parts.spread(np.array([0.25, 0.5, 0.75])))).T
        bulge = 8 * ((low - middle) + (high - middle))  # the area of a taper is a quadratic
        slope = 2 * (high - low) - bulge
        weight = np.column_stack([middle - slope / 2 - bulge / 4, slope, bulge])
        weight *= structure.unit_weight[member, None]
        down = -np.array([structure.along[member, 1], structure.across[member, 1]])
        return down[:, None, :, None] * self.gravity[:, None, None] * weight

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


def _tabulate(
    frame: Frame, cases: Iterable[FactoredLoads]
) -> tuple[tuple[np.ndarray, ...], list[ImposedLoad]]:
    """Tables of factored nodal, point and distributed loads, and the factors on self weight; and the rest."""
    nodal, points, lines, gravity, imposed = [], [], [], np.zeros(2), []
    for loads, f, part in cases:
        for load in loads:
            match load:
                case NodalLoad():
                    nodal.append((part, frame.node_index[load.node], f * load.fx, f * load.fy, f * load.mz))
                case PointLoad():
                    place = (part, frame.member_index[load.member], _AXES.index(load.axes), load.at)
                    points.append(
                        (*place, f * load.fx, f * load.fy, f * load.mz, *height_columns(load.height))
                    )
                case LineLoad():
                    (x0, x1), (y0, y1) = first_and_last(load.qx), first_and_last(load.qy)
                    place = (part, frame.member_index[load.member], _AXES.index(load.axes), *load.span)
                    lines.append((*place, f * x0, f * y0, f * x1, f * y1, *height_columns(load.height)))
                case SelfWeight():
                    gravity[part] += f
                case Temperature() | Prestress() | Settlement():
                    imposed.append(ImposedLoad(load, f, part))
                case _:
                    assert_never(load)
    tables = (
        np.array(rows, float).reshape(-1, width) for rows, width in ((nodal, 5), (points, 9), (lines, 11))
    )
    return (*tables, gravity), imposed
