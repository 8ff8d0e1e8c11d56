"""A frame compiled to flat arrays, without its loads."""

from copy import copy
from functools import cached_property

import numpy as np

from ...errors import ModelError
from ...linalg.sparse import Matrix, adjacency, without_round_off
from ...model.frame import Frame, end_points
from ...model.haunches import haunch_fault
from ...model.validate import validate
from ...sections.section import SectionProperty
from ..intervals.partition import Partition
from .member_table import MemberTable, stiffness_of
from .sections import Sections

SHORTEST = 1e-10  # of the largest coordinate: a shorter member is round-off
_STEEPEST = 1000  # of a taper: a dimension at one end over that at the other
_KINDS = ("beam", "rigid", "bar", "tie", "spring")
_CONTACT = 1e12  # times the stiffest part: a fixed support that lifts off is a spring so stiff
_HALVINGS = 0.5 ** np.arange(1, 13)


class Structure:
    """Arrays are (members,) unless noted. Where the section varies, `A` and `I` are the least.

    The links are the members and then the supports that lift off. Those in the mask `one_way` act only while
    they are stretched, as ties do; pressing on a support counts as stretching it.
    """

    def __init__(self, frame: Frame) -> None:
        validate(frame)
        if not frame.members:
            raise ModelError("The model has no members yet.")
        self.frame, self.count = frame, len(frame.members)
        self.xy, self.ends = frame.coordinates, frame.connectivity
        self._measure()
        self._look_up_members()
        self._look_up_supports()
        self._look_up_links()

    def _measure(self) -> None:
        self.arms = self.frame.offsets  # (members, 2 ends, 2)
        self.armed = (self.arms[..., 0] != 0) | (self.arms[..., 1] != 0)
        self.end_points = end_points(self.frame)  # every length and axis follows from these
        run = self.end_points[:, 1] - self.end_points[:, 0]
        self.length = np.hypot(run[:, 0], run[:, 1])
        if short := self.member_ids(self.length <= SHORTEST * abs(self.end_points).max()):
            raise ModelError(f"Member '{short[0]}' has zero length: its two ends coincide.", members=short)
        if self.armed.any():
            between = self.xy[self.ends[:, 1]] - self.xy[self.ends[:, 0]]
            if names := self.member_ids(between.any(1) & ((between * run).sum(1) <= 0)):
                cause = "are longer than the distance between its joints"
                raise ModelError(f"The offsets of member '{names[0]}' {cause}.", members=names)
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
        # (members, 2): stiffness along the member's axis, 0 if free and inf if fixed
        self.slip = column(lambda each: [stiffness_of(end) for end in each.member.slips])
        self.foundation = column(lambda each: each.member.foundation)
        self.E = column(lambda each: each.material and each.material.E)
        self.fy = column(lambda each: each.material and each.material.fy)
        self.unit_weight = column(lambda each: (each.material and each.material.unit_weight) or 0.0)
        self._shear = column(lambda each: each.shear_rigidity).T
        self.sheared = np.isfinite(self._shear[0])
        self._refuse_impossible_haunches()
        self.sections = Sections(self.table, self.length)
        self.tapered = self.sections.varies  # or haunched
        self.A, self.I = self.sections.least("A"), self.sections.least("I")
        self.softening = np.ones(self.count)  # what is left of EI
        # Beams that the stability functions describe, as long as their axial force is constant.
        self.prismatic = self.beam & ~(self.tapered | self.sheared | (self.foundation > 0))
        if self.tapered.any():
            self._refuse_steep_tapers()

    def _refuse_steep_tapers(self) -> None:
        segments = self.sections.segments.only(self.tapered)
        sizes = self.sections.dimensions(*segments.spread(np.array([0.0, 1.0])))
        if names := self.member_ids(segments.member[(sizes.max(2) > _STEEPEST * sizes.min(2)).any(0)]):
            raise ModelError(
                f"Member '{names[0]}' tapers by more than {_STEEPEST:,} to 1. Check its dimensions.",
                members=names,
            )

    def _refuse_impossible_haunches(self) -> None:
        for row in np.flatnonzero(self.table.column(lambda each: any(each.member.haunches), bool)):
            member, sections = self.frame.members[row], self.table.types[self.table.row[row]].sections
            first, last = sections or (None, None)
            if fault := haunch_fault(member, first, last, float(self.length[row])):
                raise ModelError(fault, members=[member.id])

    def _look_up_supports(self) -> None:
        self.support = np.zeros((len(self.xy), 3))  # stiffness along the support's own axes
        angle = np.zeros(len(self.xy))
        for support in self.frame.supports:
            node = self.frame.node_index[support.node]
            self.support[node] = [stiffness_of(value) for value in (support.x, support.y, support.rz)]
            angle[node] = np.radians(support.angle % 360)
        cos, sin = without_round_off(np.array([np.cos(angle), np.sin(angle)]), 1.0)
        self.axes = np.array([[cos, sin], [-sin, cos]]).transpose(2, 0, 1)  # (joints, axis, component)

    def _look_up_links(self) -> None:
        lifting = [self.frame.node_index[support.node] for support in self.frame.supports if support.lifts]
        self.lifting = np.sort(np.array(lifting, int))  # joints
        self.one_way = self.for_links(self.tie, True)
        if names := self.node_ids(self.lifting[self.support[self.lifting, 1] == 0]):
            raise ModelError(
                f"The support at joint '{names[0]}' lifts off, but it is free along its y, so it never "
                "pushes. Fix it that way, or give it a stiffness.",
                nodes=names,
            )
        if lifting:
            parts = [
                self.axial_stiffness,
                3 * self.flexural_stiffness / self.length**2,
                self.foundation * self.length,
                (self.support / [1, 1, self.size**2]).ravel(),
                (self.hinge / self.size**2).ravel(),
                self.slip.ravel(),
            ]
            stiffest = np.nan_to_num(np.concatenate(parts), posinf=0).max() or _CONTACT
            self.support[self.lifting, 1] = np.minimum(self.support[self.lifting, 1], _CONTACT * stiffest)
        self.support_springs = (self.support > 0) & np.isfinite(self.support)

    def softened(self, softening: np.ndarray) -> "Structure":
        """With each member's EI multiplied by this."""
        other = copy(self)
        other.softening, other.I = softening, self.I * softening / self.softening
        for name in ("euler_load", "flexural_stiffness", "shear_ratio"):
            vars(other).pop(name, None)
        return other

    def for_links(self, values: np.ndarray, of_supports: np.ndarray | float) -> np.ndarray:
        """(links,) from (members,)."""
        return np.concatenate([values, np.full(len(self.lifting), of_supports, values.dtype)])

    @property
    def all_links(self) -> np.ndarray:
        return np.ones(len(self.one_way), bool)

    @cached_property
    def graph(self) -> Matrix:
        """(joints, joints): which are joined by a member."""
        return adjacency(self.ends, len(self.xy))

    @cached_property
    def typical_stiffness(self) -> float:
        """Of a member along its axis."""
        axial, sway = self.axial_stiffness, 3 * self.flexural_stiffness / self.length**2
        values = np.concatenate([axial[axial > 0], 100 * sway[sway > 0]])
        return float(np.median(values if len(values) else self.support[self.support_springs]))

    @cached_property
    def link_stiffness(self) -> np.ndarray:
        """(links,): what makes a stretch or a gap comparable with forces."""
        if not len(self.lifting):
            return self.axial_stiffness
        return self.for_links(
            self.axial_stiffness, np.minimum(self.support[self.lifting, 1], self.typical_stiffness)
        )

    @cached_property
    def stiffness_between_joints(self) -> np.ndarray:
        """Along each member with its slips; infinite for a rigid one without any."""
        with np.errstate(divide="ignore"):
            return 1 / (np.where(self.rigid, 0, 1 / self.axial_stiffness) + (1 / self.slip).sum(1))

    def member_ids(self, chosen: np.ndarray) -> tuple[str, ...]:
        """`chosen` holds positions, or is a mask of members or of links."""
        rows = chosen[: self.count].nonzero()[0] if chosen.dtype == bool else chosen
        return tuple([self.frame.members[index].id for index in rows.tolist()])

    def node_ids(self, chosen: np.ndarray) -> tuple[str, ...]:
        rows = chosen.nonzero()[0] if chosen.dtype == bool else chosen
        return tuple([self.frame.nodes[index].id for index in rows.tolist()])

    def lifted(self, acting: np.ndarray) -> tuple[str, ...]:
        """The joints whose supports are not in this mask of links."""
        return self.node_ids(self.lifting[~acting[self.count :]])

    def section(self, name: SectionProperty, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """A section property at these points; NaN where a member lacks it. Every analysis asks here."""
        return self.sections.value(name, member, at)

    def area(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        return self.section("A", member, at)

    def bending(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """EI at these points."""
        return (self.E * self.softening)[member] * self.section("I", member, at)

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
        start, end = (self.end_points - end_points(frame)).transpose(1, 0, 2)[:, :, None]
        return start + (end - start) * np.linspace(0, 1, points)[:, None]

    @cached_property
    def euler_load(self) -> np.ndarray:
        """With pinned ends."""
        return np.pi**2 * self.E * self.I / self.length**2

    def shear(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """G As at these points; inf without shear deformation."""
        if not self.sheared.any():
            return np.full(np.broadcast(member, at).shape, np.inf)
        start, end = np.where(self.sheared, self._shear, 0)[:, member]
        return np.where(self.sheared[member], start * (1 - at) + end * at, np.inf)

    def flexibility_weights(self, parts: Partition) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Member, position and weight of a rule for the integral of f / A along the tapered members."""
        return self._segment_weights if parts is self.sections.segments else self._weights_on(parts)

    @cached_property
    def _segment_weights(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        return self._weights_on(self.sections.segments)

    def _weights_on(self, parts: Partition) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        cuts = np.concatenate([_HALVINGS, 1 - _HALVINGS])  # 1 / A is steep at a slender end
        member, at = self.sections.segments.only(self.tapered).spread(cuts)
        cells = parts.only(self.tapered).cut(member.ravel(), at.ravel())
        member, at, weight = cells.quadrature(8)
        return member, at, weight / self.area(member, at)

    @cached_property
    def axial_stiffness(self) -> np.ndarray:
        """Force for a unit stretch; 0 for a rigid member, whose stretch is a constraint."""
        area = self.A.copy()
        if self.tapered.any():
            member, _, weight = self.flexibility_weights(self.sections.segments)
            area[self.tapered] = 1 / np.bincount(member, weight, self.count)[self.tapered]
        springs = self.table.column(lambda each: each.member.k or 0.0)
        return np.where(self.rigid | self.spring, springs, self.E * area / self.length)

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
