"""A frame compiled to flat arrays, without its loads."""

from functools import cached_property
from typing import get_args

import numpy as np
from msgspec.structs import astuple

from ...errors import ModelError
from ...linalg.sparse import without_round_off
from ...model.frame import Frame
from ...model.validate import validate
from ...sections.section import Section, SectionProperty
from ...sections.shapes import Shape
from ..intervals.partition import Partition
from .member_table import MemberTable, MemberType, stiffness_of

SHORTEST = 1e-10  # of the largest coordinate: a shorter member is round-off
_STEEPEST = 1000  # of a taper: a dimension at one end over that at the other
_KINDS = ("beam", "rigid", "bar", "tie", "spring")
_SHAPES = get_args(Shape)
_PADDING = (1.0,) * max(len(shape.__struct_fields__) for shape in _SHAPES)
_HALVINGS = 0.5 ** np.arange(1, 13)


class Structure:
    """Arrays are (members,) unless noted. For a tapered member, `A` and `I` are those of the smaller end."""

    def __init__(self, frame: Frame) -> None:
        validate(frame)
        if not frame.members:
            raise ModelError("The model has no members yet.")
        self.frame, self.count = frame, len(frame.members)
        self.xy, self.ends = frame.coordinates, frame.connectivity
        self._measure()
        self._look_up_members()
        self._look_up_supports()

    def _measure(self) -> None:
        self.end_points = self.xy[self.ends]  # (members, 2 ends, 2): every length and axis follows from these
        run = self.end_points[:, 1] - self.end_points[:, 0]
        self.length = np.hypot(run[:, 0], run[:, 1])
        if short := self.member_ids(self.length <= SHORTEST * abs(self.end_points).max()):
            raise ModelError(f"Member '{short[0]}' has zero length: its two ends coincide.", members=short)
        self.along = without_round_off(run / self.length[:, None], 1.0)  # (members, 2)
        self.across = np.column_stack([-self.along[:, 1], self.along[:, 0]])
        self.size = float(self.length.mean())  # compares translations with rotations

    def _look_up_members(self) -> None:
        self.table = MemberTable(self.frame)
        column = self.table.column
        kind = column(lambda each: _KINDS.index(each.member.kind), int)
        self.beam, self.rigid, self.bar, self.tie, self.spring = (kind == i for i in range(len(_KINDS)))
        # (members, 2): rotational stiffness, 0 if pinned and inf if continuous
        self.hinge = column(lambda each: [stiffness_of(end) for end in each.member.ends])
        self.hinge[~(self.beam | self.rigid)] = 0
        self.foundation = column(lambda each: each.member.foundation)
        self.E = column(lambda each: each.material and each.material.E)
        self.fy = column(lambda each: each.material and each.material.fy)
        self.unit_weight = column(lambda each: (each.material and each.material.unit_weight) or 0.0)
        self._shear = column(lambda each: each.shear_rigidity).T
        self.sheared = np.isfinite(self._shear[0])
        self.tapered = column(lambda each: each.tapered, bool)
        self._at_ends: dict[SectionProperty, np.ndarray] = {}
        self.A, self.I = (self._property_at_ends(name).min(1) for name in ("A", "I"))
        # Beams that the stability functions describe, as long as their axial force is constant.
        self.prismatic = self.beam & ~(self.tapered | self.sheared | (self.foundation > 0))

        self._shape = column(
            lambda each: _SHAPES.index(type(each.sections[0].shape)) if each.tapered else -1, int
        )
        self._dimensions = column(_taper_dimensions).transpose(1, 2, 0)
        steep = self._dimensions.max(0) > _STEEPEST * self._dimensions.min(0)
        if names := self.member_ids(steep.any(0)):
            raise ModelError(
                f"Member '{names[0]}' tapers by more than {_STEEPEST:,} to 1. Check its two sections.",
                members=names,
            )

    def _look_up_supports(self) -> None:
        self.support = np.zeros((len(self.xy), 3))  # stiffness along the support's own axes
        angle = np.zeros(len(self.xy))
        for support in self.frame.supports:
            node = self.frame.node_index[support.node]
            self.support[node] = [stiffness_of(value) for value in (support.x, support.y, support.rz)]
            angle[node] = np.radians(support.angle % 360)
        self.support_springs = (self.support > 0) & np.isfinite(self.support)
        cos, sin = without_round_off(np.array([np.cos(angle), np.sin(angle)]), 1.0)
        self.axes = np.array([[cos, sin], [-sin, cos]]).transpose(2, 0, 1)  # (joints, axis, component)

    def member_ids(self, chosen: np.ndarray) -> tuple[str, ...]:
        return tuple(self.frame.members[index].id for index in np.arange(self.count)[chosen])

    def node_ids(self, chosen: np.ndarray) -> tuple[str, ...]:
        return tuple(self.frame.nodes[index].id for index in np.arange(len(self.xy))[chosen])

    def section(self, name: SectionProperty, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """A section property at these points; NaN where a member lacks it. Every analysis asks here."""
        values = self._property_at_ends(name)[member, 0]
        for index in np.unique(self._shape[self.tapered]):
            here, shape = self._shape[member] == index, _SHAPES[index]
            sizes = self.dimensions(member[here], at[here])[: len(shape.__struct_fields__)]
            values[here] = Section("taper", shape=shape(*sizes)).value(name)
        return values

    def _property_at_ends(self, name: SectionProperty) -> np.ndarray:
        def values(each: MemberType) -> list[float | None]:
            if each.tapered:
                return [section.value(name) for section in each.sections]
            return [each.sections[0].value(name) if each.sections else None] * 2

        if name not in self._at_ends:
            self._at_ends[name] = self.table.column(values)
        return self._at_ends[name]

    def dimensions(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """(dimensions, points): those of a taper's shape, padded with ones."""
        return self._dimensions[0][:, member] * (1 - at) + self._dimensions[1][:, member] * at

    def area(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        return self.section("A", member, at)

    def bending(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """EI at these points."""
        return self.E[member] * self.section("I", member, at)

    def stretching(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """EA at these points; k L for a spring and inf for a rigid member."""
        uniform = np.where(self.rigid, np.inf, self.axial_stiffness * self.length)
        return np.where(self.tapered[member], self.E[member] * self.area(member, at), uniform[member])

    def displaced(self, ends: np.ndarray, member: np.ndarray, at: np.ndarray, bow: np.ndarray) -> np.ndarray:
        """(..., 2): the movement of these points, from that of the members' `ends` and a `bow`."""
        start, end = ends[member, 0], ends[member, 1]
        return start + (end - start) * at[..., None] + bow[..., None] * self.across[member]

    def offsets_from(self, frame: Frame, points: int) -> np.ndarray:
        """(members, points, 2): how far each member lies from its place in `frame`."""
        start, end = (self.xy - frame.coordinates)[self.ends.T][:, :, None]
        return start + (end - start) * np.linspace(0, 1, points)[:, None]

    @cached_property
    def euler_load(self) -> np.ndarray:
        """With pinned ends."""
        return np.pi**2 * self.E * self.I / self.length**2

    def shear(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """G As at these points; inf without shear deformation."""
        start, end = np.where(self.sheared, self._shear, 0)[:, member]
        return np.where(self.sheared[member], start * (1 - at) + end * at, np.inf)

    def flexibility_weights(self, parts: Partition) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Member, position and weight of a rule for the integral of f / A along the tapered members."""
        tapered = np.flatnonzero(self.tapered)
        cuts = np.concatenate([_HALVINGS, 1 - _HALVINGS])  # 1 / A is steep at a slender end
        cells = parts.only(self.tapered).cut(np.repeat(tapered, len(cuts)), np.tile(cuts, len(tapered)))
        member, at, weight = cells.quadrature(8)
        return member, at, weight / self.area(member, at)

    @cached_property
    def axial_stiffness(self) -> np.ndarray:
        """Force for a unit stretch; 0 for a rigid member, whose stretch is a constraint."""
        area = self.A.copy()
        if self.tapered.any():
            member, _, weight = self.flexibility_weights(Partition.whole(np.arange(self.count)))
            area[self.tapered] = 1 / np.bincount(member, weight, self.count)[self.tapered]
        return np.select(
            [self.rigid, self.spring],
            [0.0, self.table.column(lambda each: each.member.k)],
            self.E * area / self.length,
        )

    @cached_property
    def flexural_stiffness(self) -> np.ndarray:
        """4 EI / L of a beam, at mid-length; 0 for other kinds."""
        middle = self.bending(np.arange(self.count), np.full(self.count, 0.5))
        return np.where(self.beam, 4 * middle / self.length, 0.0)

    @cached_property
    def shear_ratio(self) -> np.ndarray:
        """12 EI / G As L²: in double curvature, a beam's shear deflection over its bending deflection."""
        middle = self.shear(np.arange(self.count), np.full(self.count, 0.5))
        return 3 * self.flexural_stiffness / (middle * self.length)


def _taper_dimensions(each: MemberType) -> list[tuple[float, ...]]:
    if not each.tapered:
        return [_PADDING, _PADDING]
    return [(*astuple(end.shape), *_PADDING)[: len(_PADDING)] for end in each.sections if end.shape]
