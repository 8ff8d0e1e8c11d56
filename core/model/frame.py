"""The frame: an immutable value that mirrors the project file. Numbers are in the frame's own units."""

from functools import cached_property
from typing import Literal

import numpy as np

from ..sections.shapes import Shape
from ..values import Fraction, Id, NonNegative, Number, Positive, Value
from .loads import Combination, LoadCase

MAX_MEMBERS = 100_000
MAX_MODES = 200

LengthUnit = Literal["m", "cm", "mm", "ft", "in"]
ForceUnit = Literal["N", "kN", "MN", "kgf", "tf", "lbf", "kip"]
Kind = Literal["beam", "rigid", "bar", "tie", "spring"]
End = Literal["continuous", "pinned"] | NonNegative
Restraint = Literal["free", "fixed"] | NonNegative
SectionProperty = Literal["A", "I", "As", "W", "Iz", "J", "Cw"]


class Units(Value, frozen=True):
    length: LengthUnit
    force: ForceUnit


class Material(Value, frozen=True):
    id: Id
    E: Positive
    G: Positive | None = None
    unit_weight: NonNegative | None = None
    fy: Positive | None = None


class Section(Value, frozen=True):
    id: Id
    A: Positive | None = None
    I: Positive | None = None
    As: Positive | None = None
    W: Positive | None = None
    Iz: Positive | None = None
    J: NonNegative | None = None
    Cw: NonNegative | None = None
    shape: Shape | None = None

    def value(self, name: SectionProperty) -> float | None:
        """The property as written, else from the shape. `As` counts only where it is written."""
        written, shape = getattr(self, name), self.shape
        if written is not None or shape is None or name == "As":
            return written
        return {
            "A": shape.area,
            "I": shape.inertia,
            "W": lambda: 2 * shape.inertia() / shape.depth(),
            "Iz": shape.lateral_inertia,
            "J": shape.torsion,
            "Cw": shape.warping,
        }[name]()


class Node(Value, frozen=True):
    id: Id
    x: Number
    y: Number


class Member(Value, frozen=True):
    id: Id
    nodes: tuple[Id, Id]
    kind: Kind = "beam"
    section: Id | None = None
    material: Id | None = None
    ends: tuple[End, End] = ("continuous", "continuous")
    k: Positive | None = None
    section_end: Id | None = None
    foundation: NonNegative = 0.0
    lateral_restraints: tuple[Fraction, ...] = ()


class Support(Value, frozen=True):
    node: Id
    x: Restraint = "free"
    y: Restraint = "free"
    rz: Restraint = "free"
    angle: Number = 0.0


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
        ends = np.array([index[node] for member in self.members for node in member.nodes], int).reshape(-1, 2)
        ends.flags.writeable = False
        return ends


def extent_of(frame: Frame) -> float:
    """The larger of the width and the height that the members take up."""
    ends = frame.coordinates[frame.connectivity.ravel()]
    return float(max(np.ptp(ends[:, 0]), np.ptp(ends[:, 1]))) if len(ends) else 0.0
