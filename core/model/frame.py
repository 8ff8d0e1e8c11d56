"""The frame: an immutable value that mirrors the project file. Numbers are in the frame's own units."""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import chain
from typing import Annotated, Any, Literal

import numpy as np
from msgspec import field
from msgspec.structs import replace

from ..design.settings import Design
from ..fields import Spec
from ..sections.material import Material
from ..sections.section import Section
from ..units.quantities import Quantity as Q
from ..units.systems import Units
from ..values import Id, NonNegative, Number, Value
from .geometry.points import Point
from .loads import Combination, Load, LoadCase
from .member import NO_OFFSET, Member
from .restraints import LateralRestraint

MAX_MEMBERS = 100_000
MAX_MODES = 200

Restraint = Literal["free", "fixed"] | NonNegative
Attached = Load | LateralRestraint  # follows its joint or member through every edit


class Node(Value, frozen=True):
    id: Id
    x: Annotated[Number, Spec("x", Q.LENGTH)]
    y: Annotated[Number, Spec("y", Q.LENGTH)]


class Support(Value, frozen=True):
    node: Id
    x: Annotated[Restraint, Spec("Along x", Q.STIFFNESS)] = "free"
    y: Annotated[Restraint, Spec("Along y", Q.STIFFNESS)] = "free"
    rz: Annotated[Restraint, Spec("Rotation", Q.ROTATIONAL_STIFFNESS)] = "free"
    angle: Annotated[Number, Spec("Angle", Q.ANGLE, "Turns the support's x and y counter-clockwise")] = 0.0
    lifts: Annotated[bool, Spec("Lifts off", tip="Along its own y the support only pushes")] = False


class Frame(Value, frozen=True, dict=True, kw_only=True):
    """A plane frame with its loads. It may be unfinished; only an analysis refuses that."""

    title: str = ""
    units: Units
    shear_deformation: bool = False
    materials: tuple[Material, ...] = ()
    sections: tuple[Section, ...] = ()
    nodes: tuple[Node, ...] = ()
    members: tuple[Member, ...] = ()
    supports: tuple[Support, ...] = ()
    load_cases: tuple[LoadCase, ...] = ()
    combinations: tuple[Combination, ...] = ()
    restraints: tuple[LateralRestraint, ...] | None = None  # None says nothing about the bracing
    in_plane_only: bool = False  # everything is held out of the plane
    design: Design | None = None
    # By load case: the share of its downward loads that counts as mass, besides the members' own weight.
    mass: Annotated[dict[Id, Number], Spec("Mass", Q.NUMBER)] = field(default_factory=dict)

    @cached_property
    def node_index(self) -> dict[str, int]:
        """Each joint's position in `nodes`."""
        return {node.id: index for index, node in enumerate(self.nodes)}

    @cached_property
    def member_index(self) -> dict[str, int]:
        """Each member's position in `members`."""
        return {member.id: index for index, member in enumerate(self.members)}

    @cached_property
    def coordinates(self) -> np.ndarray:
        """(joints, 2), read-only."""
        points = np.array([[node.x for node in self.nodes], [node.y for node in self.nodes]], float).T
        points.flags.writeable = False
        return points

    @cached_property
    def connectivity(self) -> np.ndarray:
        """(members, 2), read-only: the positions in `nodes` of each member's start and end."""
        index = self.node_index
        places = [index[node] for member in self.members for node in member.nodes]
        ends = np.fromiter(places, int).reshape(-1, 2)
        ends.flags.writeable = False
        return ends

    @cached_property
    def offsets(self) -> np.ndarray:
        """(members, 2 ends, 2), read-only: the rigid arms from each member's joints to its own ends."""
        arms = np.zeros((len(self.members), 2, 2))
        plain = NO_OFFSET, NO_OFFSET
        if rows := [row for row, member in enumerate(self.members) if member.offsets != plain]:
            arms[rows] = [self.members[row].offsets for row in rows]
        arms.flags.writeable = False
        return arms


def extent_of(frame: Frame) -> float:
    """The larger of the width and the height that the members take up."""
    ends = frame.coordinates[frame.connectivity.ravel()]
    return float(max(np.ptp(ends[:, 0]), np.ptp(ends[:, 1]))) if len(ends) else 0.0


def end_points(frame: Frame) -> np.ndarray:
    """(members, 2 ends, 2): each member's own ends, which are its joints unless it has offsets."""
    return frame.coordinates.take(frame.connectivity, 0) + frame.offsets


def chord_of(frame: Frame, member: str) -> Point:
    """The vector from a member's own start to its own end."""
    item = frame.members[frame.member_index[member]]
    (start, end), (first, last) = (frame.nodes[frame.node_index[name]] for name in item.nodes), item.offsets
    return end.x - start.x + (last[0] - first[0]), end.y - start.y + (last[1] - first[1])


def chords_of(frame: Frame) -> np.ndarray:
    """(members, 2): the vector from each member's own start to its own end."""
    return np.diff(end_points(frame), axis=1)[:, 0]


def member_lengths(frame: Frame) -> np.ndarray:
    return np.hypot(*chords_of(frame).T)


def all_loads(frame: Frame) -> Iterator[Load]:
    return (load for case in frame.load_cases for load in case.loads)


def has_load_heights(frame: Frame) -> bool:
    return any(getattr(load, "height", 0) for load in all_loads(frame))


def map_loads(frame: Frame, change: Callable[[Load], Iterable[Load]]) -> tuple[LoadCase, ...]:
    """The frame's load cases, with each load replaced by any number of others."""
    return tuple(
        replace(case, loads=tuple(chain.from_iterable(map(change, case.loads)))) for case in frame.load_cases
    )


def all_attached(frame: Frame) -> Iterator[Attached]:
    return chain(all_loads(frame), frame.restraints or ())


def map_attached(frame: Frame, change: Callable[[Any], Iterable[Any]]) -> Frame:
    """The frame with each load, and each restraint in its list, replaced by any number of others."""
    restraints = frame.restraints and tuple(chain.from_iterable(map(change, frame.restraints)))
    return replace(frame, load_cases=map_loads(frame, change), restraints=restraints)
