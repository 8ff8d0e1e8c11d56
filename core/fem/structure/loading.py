"""A combination's loads as arrays. The first axis of each has two entries: held, then scaled."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from math import prod
from typing import NamedTuple

import numpy as np

from ...linalg.sparse import without_round_off
from ...model.frame import Frame
from ...model.loads import (
    Combination,
    Load,
    is_following,
)
from ..intervals.partition import DECIMALS, Piecewise, ranks
from .imposed import Imposed, imposed_by
from .load_tables import AXES, tabulate
from .structure import Structure

HELD, SCALED = 0, 1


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
        nodal, points, lines, self.gravity, strains, follows = tabulate(structure.frame, cases)
        self._following = [
            case._replace(loads=loads)
            for case in (cases if follows else ())
            if case.factor and (loads := list(filter(is_following, case.loads)))
        ]
        self.structure, self.imposed = structure, imposed_by(structure, strains) if strains else imposed
        joints = len(structure.xy)
        slots = 3 * (nodal[:, 0] * joints + nodal[:, 1]).astype(int) + np.arange(3)[:, None]
        self.at_joints = _summed(slots, nodal[:, 2:].T, (2, joints, 3))
        self.at_ends = np.zeros((2, 2, 2, structure.count)).transpose(0, 3, 1, 2)
        self.parts = structure.sections.segments
        self.on_members = bool(len(points) or len(lines) or self.gravity.any())
        self.axial = Piecewise(self.parts, np.zeros((2, 4, len(self.parts))).mT)
        self.moment = Piecewise(self.parts, np.broadcast_to(0.0, (2, len(self.parts), 5)))
        self.spread = Piecewise(self.parts, np.broadcast_to(0.0, (2, 2, len(self.parts), 1)))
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
        spread = self._line_loads(lines)
        self.loaded_across[parts.member[spread[1].any((0, 2))]] = True
        if self.gravity.any():
            spread += self._self_weight()
        self.spread = Piecewise(parts, spread)
        jumps, at_end = self._point_loads(points)

        pushed = Piecewise(parts, spread[0]).integral(length, jumps[0])
        mean = self._flexibility_mean(pushed)
        self.axial = Piecewise(parts, -pushed.coefficients).plus(mean)
        self._push(mean, pushed.at_ends() + at_end[0] - mean, structure.along)

        shear = Piecewise(parts, spread[1]).integral(length, jumps[1])
        reaction = (at_end[2] + parts.by_member(np.add, jumps[2])) / length - shear.mean()
        self.moment = shear.plus(reaction).integral(length, -jumps[2])
        self._push(-reaction, shear.at_ends() + at_end[1] + reaction, structure.across)

    def _push(self, at_start: np.ndarray, at_end: np.ndarray, direction: np.ndarray) -> None:
        for end, force in enumerate((at_start, at_end)):
            self.at_ends[:, :, end] += (force[:, None] * direction.T.copy()).mT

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
        (cos, sin), (x, y) = self.structure.along.take(member, 0).T, vectors.T
        if (projected := axes == AXES["projected"]).any():
            x, y = np.where(projected, [x * abs(sin), y * abs(cos)], [x, y])
        turned = without_round_off(np.array([x * cos + y * sin, y * cos - x * sin]), abs(x) + abs(y))
        return np.where(axes == AXES["local"], vectors.T, turned)

    def _line_loads(self, lines: np.ndarray) -> np.ndarray:
        """(along or across, held or scaled, intervals, 3): load per length, as quadratics."""
        parts = self.parts
        lines = lines.T.compress(lines[:, 4] > lines[:, 3], 1).T
        part, member, axes = lines[:, :3].T.astype(int)
        start, end = lines[:, 3], lines[:, 4]
        first, last = self._local(member, axes, lines[:, 5:7]), self._local(member, axes, lines[:, 7:9])
        opening = parts.locate(member, start)
        load, rank = ranks(parts.locate(member, end) + (end == 1) - opening)
        interval = opening[load] + rank
        rate = ((last - first) / (end - start)).take(load, 1)
        level = first.take(load, 1) + rate * (parts.start[interval] - start[load])
        rows = 6 * np.arange(2)[:, None] + 3 * part[load] + np.arange(2)[:, None, None]
        values = np.array([level, rate * parts.width[interval]])
        return _summed(rows * len(parts) + interval, values, (2, 2, 3, len(parts))).mT

    def _self_weight(self) -> np.ndarray:
        structure, member = self.structure, self.parts.member
        if structure.tapered.any():
            low, middle, high = structure.area(*self.parts.spread(np.array([0.25, 0.5, 0.75]))).T
        else:
            low = middle = high = structure.A[member]
        bulge = 8 * ((low - middle) + (high - middle))  # the area of a taper is a quadratic
        slope = 2 * (high - low) - bulge
        weight = np.array([middle - slope / 2 - bulge / 4, slope, bulge]) * structure.unit_weight[member]
        weight[np.isnan(weight)] = 0  # without a section
        down = -np.array([structure.along[:, 1], structure.across[:, 1]]).take(member, 1)
        return (down[:, None, None] * self.gravity[:, None, None] * weight).mT

    def _point_loads(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Along, across and moment: (3, 2, intervals) at interval starts, (3, 2, members) at member ends."""
        intervals = len(self.parts)
        slots = np.zeros((3, 2, intervals + self.structure.count))
        if len(points):
            (part, member, axes), at = points[:, :3].T.astype(int), points[:, 3]
            values = np.vstack([self._local(member, axes, points[:, 4:6]), points[:, 6]])
            self.concentrated = Concentrated(member, at, values[:, None] * (part == np.arange(2)[:, None]))
            self.loaded_across[member[(values[1] != 0) & (at > 0) & (at < 1) | (values[2] != 0)]] = True
            slot = np.where(at == 1, intervals + member, self.parts.locate(member, at))
            np.add.at(slots, (np.arange(3)[:, None], part, slot), values)
        return slots[..., :intervals], slots[..., intervals:]


def _summed(slots: np.ndarray, values: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """An array that holds the sum of the values at each flat position."""
    return np.bincount(slots.ravel(), values.ravel(), prod(shape)).astype(float, copy=False).reshape(shape)
