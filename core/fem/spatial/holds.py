"""Everything that holds a frame out of its plane, as arrays with one entry for each direction held."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple, assert_never

import numpy as np

from ...model.frame import Frame
from ...model.geometry.transforms import direction
from ...model.restraints import Hold, JointRestraint, LateralRestraint, LineRestraint, PointRestraint
from ..intervals.partition import DECIMALS
from ..structure.load_tables import height_columns
from ..structure.loading import Heights
from ..structure.member_table import stiffness_of
from .members import SpatialMembers


class Held(IntEnum):
    SIDEWAYS = 0
    TWIST = 1
    ROTATION = 2  # of lateral bending
    WARPING = 3


class MemberHolds(NamedTuple):
    """At points, `start` and `end` are equal. A stiffness is infinite where it is fixed."""

    member: np.ndarray
    held: np.ndarray
    start: np.ndarray
    end: np.ndarray
    stiffness: np.ndarray
    heights: Heights

    @staticmethod
    def of(rows: list[tuple[float, ...]]) -> "MemberHolds":
        table = np.array(rows, float).reshape(-1, 7)
        member, held, start, end, stiffness, *heights = table[table[:, 4] > 0].T
        places = start.round(DECIMALS), end.round(DECIMALS)
        return MemberHolds(member.astype(int), held.astype(int), *places, stiffness, Heights(*heights))


def _stiffest_as_rigid(members: SpatialMembers, lines: MemberHolds) -> MemberHolds:
    """Sheeting far stiffer than solid steel was meant to be rigid, and would only swamp the digits."""
    if not len(lines.member):
        return lines
    polar = members.at(lines.member, lines.start).polar
    solid = members.structure.E[lines.member] * np.where(lines.held == Held.TWIST, polar, 1)
    rigid = members.beam[lines.member] & (lines.stiffness > 1e3 * solid)
    return lines._replace(stiffness=np.where(rigid, np.inf, lines.stiffness))


class Holds:
    """The file's restraints, the members' `lateral_restraints`, and what supports hold by default.

    joint, direction, stiffness  of each hold on a joint; a direction is a unit vector of z, rx and ry
    """

    def __init__(
        self, members: SpatialMembers, further: Sequence[LateralRestraint] = (), frame: Frame | None = None
    ) -> None:
        """`frame` stands in for the members' own, from which it differs in its restraints alone."""
        structure = self._structure = members.structure
        frame = frame or structure.frame
        self._joints: list[tuple[float, ...]] = []
        self._points: list[tuple[float, ...]] = []
        lines: list[tuple[float, ...]] = []
        for restraint in () if members.alone else (*(frame.restraints or ()), *further):
            match restraint:
                case JointRestraint():
                    self._hold_joint(restraint)
                case PointRestraint():
                    values: tuple[Hold, ...] = (
                        restraint.z,
                        restraint.twist,
                        restraint.rotation,
                        restraint.warping,
                    )
                    row, at, height = frame.member_index[restraint.member], restraint.at, restraint.height
                    self._points += (
                        (row, held, at, at, stiffness_of(value), *height_columns(height))
                        for held, value in zip(Held, values, strict=True)
                    )
                case LineRestraint():
                    row, height = frame.member_index[restraint.member], height_columns(restraint.height)
                    lines.append((row, Held.SIDEWAYS, *restraint.span, stiffness_of(restraint.z), *height))
                    lines.append((row, Held.TWIST, *restraint.span, stiffness_of(restraint.twist), *height))
                case _:
                    assert_never(restraint)
        for row, member in enumerate(frame.members):
            for at in member.lateral_restraints:
                self._points += ((row, held, at, at, np.inf, 0, 0) for held in (Held.SIDEWAYS, Held.TWIST))
        if members.alone:
            self._joints += (
                (joint, *unit, np.inf) for joint in range(len(structure.xy)) for unit in np.eye(3)
            )
        else:
            self._hold_supports(frame)
        self.points, self.lines = (
            MemberHolds.of(self._points),
            _stiffest_as_rigid(members, MemberHolds.of(lines)),
        )
        table = np.array(self._joints, float).reshape(-1, 5)
        table = table[table[:, 4] > 0]
        self.joint, self.direction, self.stiffness = table[:, 0].astype(int), table[:, 1:4], table[:, 4]

    def _hold_joint(self, restraint: JointRestraint) -> None:
        joint, (c, s) = self._structure.frame.node_index[restraint.node], direction(restraint.angle)
        values: tuple[Hold, ...] = restraint.z, restraint.rx, restraint.ry
        for unit, value in zip(((1, 0, 0), (0, c, s), (0, -s, c)), values, strict=True):
            self._joints.append((joint, *unit, stiffness_of(value)))
        if stiffness := stiffness_of(restraint.warping):
            self._hold_ends(joint, Held.WARPING, stiffness)

    def _hold_ends(self, joints: int | list[int], held: Held, stiffness: float) -> None:
        places = np.argwhere(np.isin(self._structure.ends, joints)).tolist()
        self._points += ((row, held, end, end, stiffness, 0, 0) for row, end in places)

    def _hold_supports(self, frame: Frame) -> None:
        forks = []
        stated = {each.node for each in frame.restraints or () if each.on == "joint"}
        for support in frame.supports:
            holds = any(map(stiffness_of, (support.x, support.y, support.rz)))  # else it is no support
            if holds and support.node not in stated:
                clamp = "fixed" if support.rz == "fixed" else "free"
                self._hold_joint(JointRestraint(support.node, "fixed", clamp, clamp))
                forks += [frame.node_index[support.node]] * (clamp == "free")
        self._hold_ends(forks, Held.TWIST, np.inf)
