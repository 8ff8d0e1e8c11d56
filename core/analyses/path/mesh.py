"""The frame as corotational elements: their freedoms, unloaded shape and flexibility."""

import numpy as np
from scipy.sparse import csr_array

from ...fem.dof_map import Joints
from ...fem.partition import Partition, gauss_rule
from ...linalg.sparse import Matrix, from_entries
from ..static.imperfection import ModeImperfection

_PROBES = np.array([0.0, 0.25, 0.75, 1.0])
_HERMITE_MASS = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) / 420
_LINEAR_MASS = np.array([[2, 0, 1, 0], [0, 0, 0, 0], [1, 0, 2, 0], [0, 0, 0, 0]]) / 6


class Mesh:
    """Arrays are (elements, ...). A freedom that is held has the number `size`.

    freedoms   (elements, 6): two translations along `axes` and a rotation, at each end
    chord      (elements, 2): from start to end, unloaded; `bow` (elements, 2) is the unloaded BOW and WAVE
    flexible   (elements, 3, 3): stretch, BOW and WAVE for unit forces; zero for a rigid member
    stiffness  its inverse, but at most `stiffest`: it only steers the iteration, so rigid stays exact
    springs    the constant stiffness of springs at supports and member ends, and of foundations
    """

    def __init__(
        self, joints: Joints, parts: Partition, mode_imperfection: ModeImperfection | None, stiffest: float
    ) -> None:
        structure = self.structure = joints.structure
        self.parts, self._stiffest = parts, stiffest
        member = self.member = parts.member
        self.beam, self.tie = structure.beam[member], structure.tie[member]
        self.bends = self.beam | structure.rigid[member]
        self.span = parts.width * structure.length[member]
        self._number(joints)
        self._shape(mode_imperfection)
        self._flexibility()
        self.springs = from_entries(
            [*self._spring_entries(), self._foundation_entries()], (self.size + 1, self.size + 1)
        )[:-1, :-1]

    def _number(self, joints: Joints) -> None:
        structure, parts, member = self.structure, self.parts, self.member
        at_joint = np.column_stack([parts.start == 0, parts.end == 1])
        inner = len(structure.xy) + np.cumsum(~at_joint[:, 0])
        point = np.where(at_joint, structure.ends[member], inner[:, None] + [-1, 0])
        self._released = at_joint & self.bends[:, None] & np.isfinite(structure.hinge[member])
        self._raw = 3 * point[:, :, None] + np.arange(3)
        self._hinged_to = self._raw[:, :, 2][self._released]
        points = 3 * int(inner[-1])
        self._raw[:, :, 2][self._released] = points + np.arange(self._released.sum())
        total, at_joints = points + int(self._released.sum()), structure.support.size
        free = np.concatenate([joints.free[joints.free < at_joints], np.arange(at_joints, total)])
        self.size = len(free)
        self.number = np.full(total, self.size)
        self.number[free] = np.arange(self.size)
        self.freedoms = self.number[self._raw].reshape(-1, 6)
        self.freedoms[np.ix_(~self.bends, [2, 5])] = self.size
        self.axes = np.where(at_joint[:, :, None, None], structure.axes[structure.ends[member]], np.eye(2))
        self.is_translation = (free < points) & (free % 3 < 2)

    def _shape(self, mode_imperfection: ModeImperfection | None) -> None:
        self.offset = np.zeros((len(self.member), 2, 2))  # of each end from the member as drawn
        self.bow = np.zeros((len(self.member), 2))
        if mode_imperfection:
            moves = mode_imperfection.displacement(self.member, self.parts.spread(_PROBES)[1])
            self.offset = moves[:, [0, 3]]
            side = np.einsum("epc,ec->ep", moves, self.structure.across[self.member])
            low, high = (side[:, 1:3] - side[:, [0]] * (1 - _PROBES[1:3]) - side[:, [3]] * _PROBES[1:3]).T
            self.bow = np.column_stack([(low + high) / 2, high - low]) * (-16 / 3 / self.span)[:, None]
        self.chord = (
            self.span[:, None] * self.structure.along[self.member] + self.offset[:, 1] - self.offset[:, 0]
        )
        self.length = np.hypot(*self.chord.T)

    def _flexibility(self) -> None:
        structure, length = self.structure, self.length
        fractions, weights = gauss_rule(4)
        member, at = self.parts.spread(fractions)
        rigid, xi = structure.rigid[self.member], 2 * fractions - 1
        limp = (
            np.where(self.beam[:, None], length[:, None] / (4 * structure.bending(member, at)), 0) * weights
        )
        shear = (1 / structure.shear(member, at)) @ weights / length
        self.flexible = np.zeros((len(length), 3, 3))
        self.flexible[:, 1:, 1:] = np.einsum("eq,aq,bq->eab", limp, [xi**0, xi], [xi**0, xi])
        self.bent_share = np.where(self.beam, self.flexible[:, 2, 2], 0) / np.where(
            self.beam, self.flexible[:, 2, 2] + shear, 1
        )
        self.flexible[:, 2, 2] += shear
        cut = (1 / structure.area(member, at)) @ weights * length / structure.E[self.member]
        whole = 1 / np.where(rigid, np.inf, structure.axial_stiffness[self.member])
        self.flexible[:, 0, 0] = np.where(self.beam, cut, whole)

        steering = self.flexible.copy()
        least = 1 / (self._stiffest * np.column_stack([length**0, length**0 * structure.size**2, length**2]))
        steering[:, range(3), range(3)] = np.maximum(steering[:, range(3), range(3)], least)
        held_back = (steering != self.flexible).any(2)
        self.capped = bool(held_back[:, 0].any() or held_back[self.bends].any())
        self.stiffness = np.linalg.inv(steering)
        self.stiffness[~self.bends, 1:] = 0

    def _spring_entries(self) -> list[tuple]:
        structure = self.structure
        stiffest = self._stiffest * np.array([1, 1, structure.size**2])
        support = np.where(np.isfinite(structure.support), np.minimum(structure.support, stiffest), 0).ravel()
        held = self.number[: support.size]
        pair = self.number[np.column_stack([self._hinged_to, self._raw[:, :, 2][self._released]])]
        hinge = np.minimum(structure.hinge[self.member][self._released], stiffest[2])
        return [
            (held, held, support),
            (pair[:, :, None], pair[:, None, :], hinge[:, None, None] * [[1, -1], [-1, 1]]),
        ]

    def _foundation_entries(self) -> tuple:
        """It acts across the member as drawn."""
        structure = self.structure
        here = structure.foundation[self.member] > 0
        member, span = self.member[here], self.span[here]
        rows = np.zeros(
            (len(member), 2, 2, 2, 3)
        )  # to (sideways, h × rotation) at each end, from the freedoms
        for end in range(2):
            rows[:, end, 0, end, :2] = np.einsum("eac,ec->ea", self.axes[here, end], structure.across[member])
            rows[:, end, 1, end, 2] = span
        rows = rows.reshape(-1, 4, 6)
        mass = np.where(self.beam[here, None, None], _HERMITE_MASS, _LINEAR_MASS)
        blocks = rows.transpose(0, 2, 1) @ mass @ rows * (structure.foundation[member] * span)[:, None, None]
        return self.freedoms[here, :, None], self.freedoms[here, None, :], blocks

    def ends(self, u: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Global translations (elements, end, 2) and rotations (elements, end)."""
        values = np.append(u, 0.0)[self.freedoms].reshape(-1, 2, 3)
        return values[..., :1] * self.axes[:, :, 0] + values[..., 1:2] * self.axes[:, :, 1], values[..., 2]

    def gather(self, forces: np.ndarray) -> np.ndarray:
        """(size,) from (elements, 6)."""
        return np.bincount(self.freedoms.ravel(), forces.ravel(), self.size + 1)[:-1]


class Assembler:
    """Adds element matrices into a pattern that is worked out once."""

    def __init__(self, mesh: Mesh) -> None:
        size, springs = mesh.size, mesh.springs.tocoo()
        rows, columns = np.broadcast_arrays(mesh.freedoms[:, :, None], mesh.freedoms[:, None, :])
        keys = np.where((rows < size) & (columns < size), rows * size + columns, size * size).ravel()
        unique, slots = np.unique(
            np.concatenate([keys, springs.row.astype(int) * size + springs.col]), return_inverse=True
        )
        unique = unique[unique < size * size]
        self._slots, self._size = slots[: len(keys)], size
        self._constant = np.bincount(slots[len(keys) :], springs.data, len(unique) + 1)
        self._columns = (unique % size).astype(np.int32)
        self._starts = np.searchsorted(unique, size * np.arange(size + 1)).astype(np.int32)

    def __call__(self, blocks: np.ndarray) -> Matrix:
        values = self._constant + np.bincount(self._slots, blocks.ravel(), len(self._constant))
        return csr_array((values[:-1], self._columns, self._starts), (self._size, self._size))
