"""The mass that moves: the members' own, and the downward loads of the cases in `Frame.mass`."""

from typing import assert_never

import numpy as np

from ...errors import ModelError
from ...model.frame import Frame
from ...model.loads import (
    LineLoad,
    NodalLoad,
    PointLoad,
    Prestress,
    SelfWeight,
    Settlement,
    Temperature,
    first_and_last,
)
from ...units.quantities import METRES, NEWTONS
from ..intervals.partition import DECIMALS, Partition, Piecewise, ranks
from .structure import Structure

GRAVITY = 9.80665  # m/s²


class MassModel:
    """Masses are in the frame's force s²/length. They act in x and y, without rotary inertia.

    at_joints  (joints,)
    points     member, position and mass of those on members
    parts      the members, cut at point masses and wherever the mass per length is not smooth
    upward     the cases with loads that were left out because they act upward
    """

    def __init__(self, structure: Structure) -> None:
        self.structure, frame = structure, structure.frame
        self._per_weight = METRES[frame.units.length] / GRAVITY
        self.at_joints, points, lines, self.upward = _weights(structure, frame)
        self.at_joints *= self._per_weight
        member, at, weight = points.T
        self.points = member.astype(int), at.round(DECIMALS), weight * self._per_weight
        lines[:, 1:3] = lines[:, 1:3].round(DECIMALS)
        lines = lines[lines[:, 2] > lines[:, 1]]
        self.parts = structure.sections.segments.cut(
            np.concatenate([member, lines[:, 0], lines[:, 0]]),
            np.concatenate([self.points[1], lines[:, 1], lines[:, 2]]),
        )
        self._carried = _line_weights(self.parts, lines)

    def per_length(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        own = np.nan_to_num(self.structure.area(member, at)) * self.structure.unit_weight[member]
        return (own + self._carried.at(member, at)) * self._per_weight

    def quadrature(self, cells: Partition, points: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Member, position and mass of particles that stand for all the mass on the members of `cells`.

        The sum over them is the integral of a function that is a polynomial in each cell, of a degree up
        to 2 `points` − 3. Add `at_joints` to it.
        """
        covered = np.bincount(cells.member, minlength=self.structure.count) > 0
        inside = self.parts.only(covered)
        member, at, weight = cells.cut(inside.member, inside.start).quadrature(points)
        spread = member, at, weight * self.structure.length[member] * self.per_length(member, at)
        member, at, mass = (np.concatenate(pair) for pair in zip(spread, self.points, strict=True))
        keep = (mass > 0) & covered[member]
        return member[keep], at[keep], mass[keep]

    @property
    def of_members(self) -> np.ndarray:
        """(members,), with what they carry."""
        member, _, mass = self.quadrature(self.parts, 2)
        return np.bincount(member, mass, self.structure.count)

    @property
    def total(self) -> float:
        return float(self.of_members.sum() + self.at_joints.sum())

    @property
    def kilograms(self) -> float:
        """In one unit of mass."""
        units = self.structure.frame.units
        return NEWTONS[units.force] / METRES[units.length]

    def refuse_none(self) -> None:
        if not self.total > 0:
            raise ModelError(
                "The frame has no mass. Give its materials a unit weight, or choose load cases whose "
                "downward loads count as mass."
            )


def _weights(
    structure: Structure, frame: Frame
) -> tuple[np.ndarray, np.ndarray, np.ndarray, tuple[str, ...]]:
    """At joints; rows of member, position, weight; rows of member, from, to, first, last; upward cases."""
    at_joints, points, lines, upward = np.zeros(len(structure.xy)), [], [], {}

    def down(member: int, axes: str, x: float, y: float) -> float:
        cos, sin = structure.along[member]
        return -(x * sin + y * cos if axes == "local" else y * abs(cos) if axes == "projected" else y)

    for case in frame.load_cases:
        for load in case.loads if (factor := frame.mass.get(case.id, 0.0)) else ():
            match load:
                case NodalLoad():
                    least = -factor * load.fy
                    at_joints[frame.node_index[load.node]] += max(least, 0)
                case PointLoad():
                    member = frame.member_index[load.member]
                    if (least := factor * down(member, load.axes, load.fx, load.fy)) > 0:
                        points.append((member, load.at, least))
                case LineLoad():
                    member, (start, end) = frame.member_index[load.member], load.span
                    pairs = zip(first_and_last(load.qx), first_and_last(load.qy), strict=True)
                    first, last = (factor * down(member, load.axes, x, y) for x, y in pairs)
                    if (least := min(first, last)) >= 0:
                        lines.append((member, start, end, first, last))
                    elif max(first, last) > 0:
                        zero = start + (end - start) * first / (first - last)
                        lines.append(
                            (member, start, zero, first, 0) if first > 0 else (member, zero, end, 0, last)
                        )
                case SelfWeight() | Temperature() | Prestress() | Settlement():
                    continue  # self weight counts once, with the members
                case _:
                    assert_never(load)
            if least < 0:
                upward[case.id] = None
    tables = np.array(points, float).reshape(-1, 3), np.array(lines, float).reshape(-1, 5)
    return at_joints, *tables, tuple(upward)


def _line_weights(parts: Partition, lines: np.ndarray) -> Piecewise:
    member, start, end, first, last = lines.T
    opening = parts.locate(member, start)
    line, rank = ranks(parts.locate(member, end) + (end == 1) - opening)
    interval, rate = opening[line] + rank, ((last - first) / (end - start))[line]
    terms = first[line] + rate * (parts.start[interval] - start[line]), rate * parts.width[interval]
    return Piecewise(parts, np.column_stack([np.bincount(interval, each, len(parts)) for each in terms]))
