"""The mass of the released frame: every part that can move has some."""

import numpy as np

from ....fem.dofs.kinematics import natural_deformations
from ....fem.elements.corotational import CorotationalMesh
from ....fem.structure.mass_model import MassModel
from ....fem.structure.structure import Structure
from ....linalg.sparse import Matrix, from_entries
from ....units.quantities import METRES

NOMINAL_MASS = 50.0  # kg/m, in a frame that has no mass at all
_TRACE = 1e-4  # of the frame's mass: what its weightless members share, so that they buckle at a finite rate


class ReleaseMasses(MassModel):
    """If the frame has no mass, it is `nominal`: NOMINAL_MASS on each member."""

    def __init__(self, structure: Structure) -> None:
        super().__init__(structure)
        self._added = np.zeros(structure.count)
        anchored = np.isinf(structure.support[:, 0]) & np.isinf(structure.support[:, 1])
        anchored[structure.ends[~structure.spring]] = True
        # A spring needs no mass, unless it is all that a joint has.
        weightless = ~(self.of_members > 0) & ~(structure.spring & anchored[structure.ends].all(1))
        self.nominal = not self.total > 0
        nominal = NOMINAL_MASS * METRES[structure.frame.units.length] / self.kilograms
        self._added = weightless * (nominal if self.nominal else _TRACE * self.total / structure.length.sum())

    def per_length(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        return super().per_length(member, at) + self._added[member]


def mass_matrix(mesh: CorotationalMesh, masses: MassModel) -> Matrix:
    """Constant, as conserving energy needs. That of the chords is exact however far they turn; what an
    element's bow and its arms add is taken as drawn."""
    structure, dofs, parts = mesh.structure, mesh.dofs, mesh.parts
    member, at, mass = masses.quadrature(parts, 5)
    element = parts.locate(member, at)
    r = ((at - parts.start[element]) / parts.width[element])[:, None]
    local = dofs.in_local_axes(structure.along[parts.member])[:, :, element]
    span = mesh.span[element, None]
    _, _, even, odd, _ = natural_deformations(local, span)
    share = mesh.arching[element]
    moves = local[0, :2] * (1 - r) + local[1, :2] * r
    moves[1] += span * r * (r - 1) * (share[:, :1] * even + share[:, 1:] * odd * (2 * r - 1))
    blocks = np.zeros((len(parts), moves.shape[2], moves.shape[2]))
    np.add.at(blocks, element, np.einsum("p,cpa,cpb->pab", mass, moves, moves))
    number = np.full(dofs.size, mesh.size)
    number[dofs.free] = np.arange(mesh.size)
    joints = number[dofs.of_joints[:, :2]]
    entries = [
        (mesh.unknowns[:, :, None], mesh.unknowns[:, None, :], blocks),
        (joints, joints, masses.at_joints[:, None]),
    ]
    return from_entries(entries, (mesh.size + 1, mesh.size + 1))[:-1, :-1]
