"""The joints' freedoms, and the natural deformations that follow from them."""

from enum import IntEnum

import numpy as np

from ..errors import ModelError, named
from ..linalg.sparse import from_entries
from .structure import Structure, without_round_off


class Row(IntEnum):
    """A member's natural coordinates. With end rotations α and β measured from the chord:"""

    STRETCH = 0
    CHORD = 1  # its rotation
    BOW = 2  # (β − α) / 2, single curvature
    WAVE = 3  # (α + β) / 2, double curvature
    DRIFT = 4  # the chord's mean sideways movement; only on a foundation


class Joints:
    """Freedoms are each joint's three, along its support's axes, then one for each released member end.

    natural    (rows, freedoms): the five `Row`s of every member, then end springs, then support springs
    stiffness  (rows,): each row's elastic stiffness, were all beams prismatic
    owner      (rows,): each row's member; the number of members for a support spring
    """

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        members, nodes = structure.count, len(structure.xy)
        bends = (structure.beam | structure.rigid)[:, None]
        released = bends & np.isfinite(structure.hinge)
        sprung = released & (structure.hinge > 0)
        # A stiff spring's own twist is the freedom, so that a huge stiffness costs no digits.
        relative = (
            sprung & structure.beam[:, None] & (structure.hinge > structure.flexural_stiffness[:, None])
        )
        joint = 3 * structure.ends + 2
        own = np.where(released, 3 * nodes + np.cumsum(released).reshape(-1, 2) - 1, 0)
        self.size = 3 * nodes + int(released.sum())
        springs = np.flatnonzero((structure.support > 0) & np.isfinite(structure.support))
        self._sprung, self._springs = sprung, springs
        end_rows = len(Row) * members + np.arange(sprung.sum())
        support_rows = len(Row) * members + len(end_rows) + np.arange(len(springs))

        entries = self._translation_entries(bends)
        for column, present in ((joint, (bends & ~released) | relative), (own, released)):
            entries.append((self.rows(Row.BOW)[:, None], column, present * [-0.5, 0.5]))
            entries.append((self.rows(Row.WAVE)[:, None], column, present * 0.5))
        entries.append((end_rows, own[sprung], 1.0))
        entries.append((end_rows, joint[sprung], relative[sprung] - 1.0))
        entries.append((support_rows, springs, 1.0))
        self.owner = np.concatenate(
            [np.tile(np.arange(members), len(Row)), np.nonzero(sprung)[0], np.full(len(springs), members)]
        )
        self.natural = from_entries(entries, (len(self.owner), self.size))
        self.stiffness = np.concatenate(
            [*self._member_stiffness(), structure.hinge[sprung], structure.support.ravel()[springs]]
        )
        self.constraints = np.concatenate(
            [self.rows(row)[structure.rigid] for row in (Row.BOW, Row.WAVE, Row.STRETCH)]
        )

        attached = np.zeros((nodes, 3), bool)
        attached[structure.ends, :2] = attached[structure.ends[structure.hinge > 0], 2] = True
        self._unheld = ~attached & (structure.support == 0)
        free = ~self._unheld & np.isfinite(structure.support)
        self.free = np.concatenate([np.flatnonzero(free), np.arange(3 * nodes, self.size)])
        self.is_translation = (self.free < 3 * nodes) & (self.free % 3 < 2)

    def rows(self, row: Row) -> np.ndarray:
        return np.arange(row * self.structure.count, (row + 1) * self.structure.count)

    def by_spring(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """One value a row, laid out by end spring (members, 2) and by support spring (joints, 3)."""
        ends, supports = np.zeros(self._sprung.shape), np.zeros(self.structure.support.shape)
        springs = values[len(Row) * self.structure.count :]
        ends[self._sprung], supports.flat[self._springs] = np.split(springs, [self._sprung.sum()])
        return ends, supports

    def _translation_entries(self, bends: np.ndarray) -> list[tuple]:
        structure = self.structure
        axes = structure.axes[structure.ends]  # (members, end, axis, component)
        along, across = (
            without_round_off(axes[..., 0] * v[:, :1, None] + axes[..., 1] * v[:, 1:, None], 1.0)
            for v in (structure.along, structure.across)
        )
        columns, sign = 3 * structure.ends[:, :, None] + np.arange(2), np.array([[-1.0], [1.0]])
        chord = sign * across / structure.length[:, None, None]
        values = {
            Row.STRETCH: sign * along,
            Row.CHORD: chord,
            Row.WAVE: -chord * bends[:, :, None],
            Row.DRIFT: across / 2 * (structure.foundation > 0)[:, None, None],
        }
        return [(self.rows(row)[:, None, None], columns, value) for row, value in values.items()]

    def _member_stiffness(self) -> list[np.ndarray]:
        structure = self.structure
        bed, flexural = structure.foundation * structure.length, structure.flexural_stiffness
        wave = 3 * flexural / (1 + structure.shear_softness)
        return [structure.axial_stiffness, bed * structure.length**2 / 12, flexural, wave, bed]

    def forces(self, nodal: np.ndarray) -> np.ndarray:
        """(freedoms, loads) from global loads (loads, joints, 3). Refuses a load that nothing can carry."""
        local = nodal.copy()
        local[:, :, :2] = np.einsum("nac,lnc->lna", self.structure.axes, nodal[:, :, :2])
        lost = (without_round_off(local, abs(nodal[:, :, :2]).sum(2, keepdims=True)) != 0).any(
            0
        ) & self._unheld
        if loose := self.structure.node_ids(lost[:, :2].any(1)):
            raise ModelError(f"{named('Joint', loose, 'is', 'are')} loaded, but on no member.", nodes=loose)
        if pins := self.structure.node_ids(lost[:, 2]):
            raise ModelError(
                f"Nothing holds the moment on {named('joint', pins)}: every member is pinned there, so under "
                "this load it is a mechanism. Put the moment on a member, or make one end continuous.",
                nodes=pins,
            )
        forces = np.zeros((self.size, len(nodal)))
        forces[: local[0].size] = local.reshape(len(nodal), -1).T
        return forces

    def in_global_axes(self, freedoms: np.ndarray) -> np.ndarray:
        """(joints, 3) from one value for each freedom."""
        values = freedoms[: 3 * len(self.structure.xy)].reshape(-1, 3).copy()
        values[:, :2] = np.einsum("nac,na->nc", self.structure.axes, values[:, :2])
        return values
