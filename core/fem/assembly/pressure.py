"""Fluid pressure on corotational elements: the part of the following line loads that acts across members.

It stays normal to each element and grows with its length, so its work is that of the area swept.
"""

import numpy as np

from ..dofs.dof_map import perpendicular
from ..elements.corotational import CorotationalMesh, Deformation


class Pressure:
    """The first axis is held, then scaled. Both arrays are per unit of the chord's present length.

    at_ends  (2, elements, 2 ends): the force along the chord's normal
    bowing   (2, elements, 2): the work for unit symmetric and antisymmetric bending
    """

    def __init__(self, mesh: CorotationalMesh, at_ends: np.ndarray, bowing: np.ndarray) -> None:
        self._mesh = mesh
        self.at_ends, self.bowing = at_ends / mesh.span[:, None], bowing / mesh.span[:, None]

    def end_forces(self, shape: Deformation, mix: np.ndarray) -> np.ndarray:
        """(elements, 2 ends, 2), global."""
        return np.tensordot(mix, self.at_ends, 1)[..., None] * (shape.length[:, None] * shape.across)[:, None]

    def forces(self, shape: Deformation, mix: np.ndarray) -> np.ndarray:
        """(elements, DOFs): the `end_forces` on the elements' unknowns."""
        return np.einsum("naek,ena->ek", self._moves(shape), self.end_forces(shape, mix))

    def stiffness(self, shape: Deformation, mix: np.ndarray) -> np.ndarray:
        """(elements, DOFs, DOFs): the symmetric part. If the pressure is conservative, the rest cancels."""
        moves = self._moves(shape)
        pushed = np.einsum("en,naek->eka", np.tensordot(mix, self.at_ends, 1), moves)
        blocks = pushed @ perpendicular((moves[1] - moves[0]).transpose(1, 2, 0)).mT
        return -(blocks + blocks.mT) / 2

    def bowing_terms(self, shape: Deformation, mix: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The bows' work differentiated by the chord's length; and by that and the bending."""
        bowing = np.tensordot(mix, self.bowing, 1)
        return (bowing * (self._mesh.bow + shape.bending)).sum(1), bowing

    def work(self, shape: Deformation, mix: np.ndarray) -> float:
        """From the unloaded shape. The end forces are linear in the movement, so their mean does it."""
        mesh, (area, bowing) = self._mesh, self.bowing_terms(shape, mix)
        first = np.tensordot(mix, self.at_ends, 1)[..., None] * perpendicular(mesh.chord)[:, None]
        swept = ((first + self.end_forces(shape, mix)) * shape.moves).sum() / 2
        return float(swept + area @ shape.length - (bowing * mesh.bow).sum(1) @ mesh.length)

    def _moves(self, shape: Deformation) -> np.ndarray:
        return (shape.links or self._mesh.dofs).transform[:, :2]
