"""A frame compiled to flat arrays, without its loads."""

from functools import cached_property

import numpy as np

from ..errors import ModelError
from ..model.frame import Frame
from ..model.validate import validate
from .member_table import KINDS, SHAPES, Lookup, stiffness_of
from .partition import Partition

SHORTEST = 1e-10  # of the largest coordinate: a shorter member is round-off
_STEEPEST = 1000  # of a taper: a dimension at one end over that at the other
_HALVINGS = 0.5 ** np.arange(1, 13)


class Structure:
    """Arrays are (members,) unless noted. For a tapered member, `A` and `I` are those of the smaller end."""

    def __init__(self, frame: Frame) -> None:
        validate(frame)
        if not frame.members:
            raise ModelError("The model has no members yet.")
        self.frame = frame
        self.count = len(frame.members)
        self.xy = frame.coordinates
        self.ends = frame.connectivity
        self._measure()
        self._look_up_members()
        self._look_up_supports()

    def _measure(self) -> None:
        run = self.xy[self.ends[:, 1]] - self.xy[self.ends[:, 0]]
        self.length = np.hypot(run[:, 0], run[:, 1])
        if short := self.member_ids(self.length <= SHORTEST * abs(self.xy[self.ends]).max()):
            raise ModelError(f"Member '{short[0]}' has zero length: its two ends coincide.", members=short)
        self.along = without_round_off(run / self.length[:, None], 1.0)  # (members, 2)
        self.across = np.column_stack([-self.along[:, 1], self.along[:, 0]])
        self.size = float(self.length.mean())  # compares translations with rotations

    def _look_up_members(self) -> None:
        members, lookup = self.frame.members, Lookup(self.frame)
        seen: dict[tuple, int] = {}
        alike = [
            seen.setdefault((m.kind, m.section, m.material, *m.ends, m.k, m.section_end, m.foundation), index)
            for index, m in enumerate(members)
        ]
        types = [lookup.member_type(members[index]) for index in seen.values()]
        table = np.array([(*found[:-1], *found.dimensions) for found in types])
        table = table[np.searchsorted(list(seen.values()), alike)].T.copy()
        self.beam, self.rigid, self.bar, self.tie, self.spring = (table[0] == i for i in range(len(KINDS)))
        self.hinge = table[1:3].T  # (members, 2): rotational stiffness, 0 if pinned and inf if continuous
        self.foundation, self._k, self.E, self.A, self.I, self._W, self.unit_weight, self.fy = table[3:11]
        self._shear, self._taper = table[11:13], table[13]
        self._dimensions = table[14:].reshape(2, 4, -1)
        self.tapered = self._taper >= 0
        steep = self._dimensions.max(0) > _STEEPEST * self._dimensions.min(0)
        if names := self.member_ids(self.tapered & steep.any(0)):
            raise ModelError(
                f"Member '{names[0]}' tapers by more than {_STEEPEST:,} to 1. Check its two sections.",
                members=names,
            )
        self.sheared = np.isfinite(self._shear[0])
        # Beams that the stability functions describe, as long as their axial force is constant.
        self.prismatic = self.beam & ~(self.tapered | self.sheared | (self.foundation > 0))

    def _look_up_supports(self) -> None:
        self.support = np.zeros((len(self.xy), 3))  # stiffness along the support's own axes
        angle = np.zeros(len(self.xy))
        for support in self.frame.supports:
            node = self.frame.node_index[support.node]
            self.support[node] = [stiffness_of(value) for value in (support.x, support.y, support.rz)]
            angle[node] = np.radians(support.angle % 360)
        cos, sin = without_round_off(np.array([np.cos(angle), np.sin(angle)]), 1.0)
        self.axes = np.array([[cos, sin], [-sin, cos]]).transpose(2, 0, 1)  # (joints, axis, component)

    def member_ids(self, chosen: np.ndarray) -> tuple[str, ...]:
        return tuple(self.frame.members[index].id for index in np.arange(self.count)[chosen])

    def node_ids(self, chosen: np.ndarray) -> tuple[str, ...]:
        return tuple(self.frame.nodes[index].id for index in np.arange(len(self.xy))[chosen])

    def dimensions(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """(4, points): a taper's dimensions, padded with ones."""
        return self._dimensions[0][:, member] * (1 - at) + self._dimensions[1][:, member] * at

    def area(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        return self.along_taper(self.A, "area", member, at)

    def bending(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """EI at these points."""
        return self.E[member] * self.along_taper(self.I, "inertia", member, at)

    def stretching(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """EA at these points; k L for a spring and inf for a rigid member."""
        uniform = np.where(self.rigid, np.inf, self.axial_stiffness * self.length)
        return np.where(self.tapered[member], self.E[member] * self.area(member, at), uniform[member])

    def section_modulus(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        inertia, depth = (self.along_taper(self.I, formula, member, at) for formula in ("inertia", "depth"))
        return np.where(self.tapered[member], 2 * inertia / depth, self._W[member])

    def displaced(
        self, joints: np.ndarray, member: np.ndarray, at: np.ndarray, bow: np.ndarray
    ) -> np.ndarray:
        """(..., 2): the movement of these points, from that of the `joints` and their `bow` off the chord."""
        start, end = joints[self.ends[member, 0]], joints[self.ends[member, 1]]
        return start + (end - start) * at[..., None] + bow[..., None] * self.across[member]

    @cached_property
    def euler_load(self) -> np.ndarray:
        """With pinned ends."""
        return np.pi**2 * self.E * self.I / self.length**2

    def shear(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """G As at these points; inf without shear deformation."""
        start, end = np.where(self.sheared, self._shear, 0)[:, member]
        return np.where(self.sheared[member], start * (1 - at) + end * at, np.inf)

    def along_taper(
        self, uniform: np.ndarray, formula: str, member: np.ndarray, at: np.ndarray
    ) -> np.ndarray:
        """A section property at these points: `uniform`, or for a taper its shape's method `formula`."""
        values = uniform[member]
        for code in np.unique(self._taper[self.tapered]):
            here, shape = self._taper[member] == code, SHAPES[int(code)]
            sizes = self.dimensions(member[here], at[here])[: len(shape.__struct_fields__)]
            values[here] = getattr(shape(*sizes), formula)()
        return values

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
        return np.select([self.rigid, self.spring], [0.0, self._k], self.E * area / self.length)

    @cached_property
    def flexural_stiffness(self) -> np.ndarray:
        """4 EI / L of a beam, at mid-length; 0 for other kinds."""
        middle = self.bending(np.arange(self.count), np.full(self.count, 0.5))
        return np.where(self.beam, 4 * middle / self.length, 0.0)

    @cached_property
    def shear_softness(self) -> np.ndarray:
        """12 EI / G As L²: in double curvature, a beam's shear deflection over its bending deflection."""
        middle = self.shear(np.arange(self.count), np.full(self.count, 0.5))
        return 3 * self.flexural_stiffness / (middle * self.length)


def without_round_off(values: np.ndarray, scale: np.ndarray | float) -> np.ndarray:
    """Zero where a value is only the round-off of terms as large as `scale`."""
    return np.where(abs(values) <= 1e-14 * scale, 0.0, values)
