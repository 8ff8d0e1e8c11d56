"""The conventional method, written to be fast: cubic elements, sparse matrices and Lanczos in plain SciPy.

It handles what the benchmark needs: prismatic beams with continuous or pinned ends, fixed supports,
nodal loads, uniform vertical loads on members, and self weight. An element has one axial force, its mean.
"""

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import LinearOperator, SuperLU, eigsh, splu
from sidesway.core import Frame, LineLoad, NodalLoad

# In terms of v1, L θ1, v2, L θ2.
_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
_GEOMETRIC = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / 30
# An eigenvalue's error is about the square of this, so a tighter one would only waste the baseline's time.
_LANCZOS_TOLERANCE = 1e-4


class Mesh:
    """Equal elements along each member. Their matrices are worked out once a member."""

    def __init__(self, frame: Frame, elements: int) -> None:
        ends, joints = frame.connectivity, len(frame.nodes)
        inner = joints + np.arange(len(ends) * (elements - 1)).reshape(len(ends), -1)
        chain = np.hstack([ends[:, :1], inner, ends[:, 1:]])
        free = np.ones((joints + inner.size, 3), bool)
        for support in frame.supports:
            free[frame.node_index[support.node]] = [s == "free" for s in (support.x, support.y, support.rz)]
        self.size = int(free.sum())
        self.numbers = np.where(free, free.cumsum().reshape(-1, 3) - 1, -1).astype(np.int32)
        self.dofs = np.concatenate([self.numbers[chain[:, :-1]], self.numbers[chain[:, 1:]]], axis=2)
        for end, pinned in enumerate(
            np.array([[end == "pinned" for end in m.ends] for m in frame.members]).T
        ):
            self.dofs[pinned, -end, 2 + 3 * end] = self.size + np.arange(pinned.sum())
            self.size += int(pinned.sum())
        rows, columns = np.broadcast_arrays(self.dofs[..., :, None], self.dofs[..., None, :])
        self._kept = (rows >= 0) & (columns >= 0)
        self._places = rows[self._kept], columns[self._kept]

        moduli = {material.id: material.E for material in frame.materials}
        sections = {section.id: (section.A, section.I) for section in frame.sections}
        E, A, I = np.array([(moduli[m.material], *sections[m.section]) for m in frame.members]).T
        chord = np.diff(frame.coordinates[ends], axis=1)[:, 0] / elements
        length = np.hypot(*chord.T)
        c, s = chord.T / length
        weights = {material.id: material.unit_weight or 0 for material in frame.materials}
        self.weight = A * [weights[m.material] for m in frame.members]
        half, moment = length / 2, c * length**2 / 12
        self.lifted = np.column_stack([0 * c, half, moment, 0 * c, half, -moment])  # by a unit upward load
        stretch = np.column_stack([-c, -s, 0 * c, c, s, 0 * c])
        across = np.zeros((len(ends), 4, 6))
        across[:, 0, :2] = across[:, 2, 3:5] = np.column_stack([-s, c])
        across[:, 1, 2] = across[:, 3, 5] = length
        self.tension = (E * A / length)[:, None] * stretch
        self.elastic = self.tension[:, :, None] * stretch[:, None, :]
        self.elastic += (E * I / length**3)[:, None, None] * (across.mT @ _BENDING @ across)
        self.geometric = across.mT @ _GEOMETRIC @ across / length[:, None, None]
        self.elastic, self.geometric = self.elastic[:, None], self.geometric[:, None]

    def assemble(self, matrices: np.ndarray) -> csc_array:
        values = np.broadcast_to(matrices, self._kept.shape)[self._kept]
        matrix = csc_array((values, self._places), shape=(self.size, self.size))
        matrix.eliminate_zeros()
        return matrix


def factorise(stiffness: csc_array) -> SuperLU:
    """Minimum-degree ordering, and no pivoting, which a positive definite matrix does not need."""
    return splu(stiffness, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})


def load_vector(frame: Frame, mesh: Mesh) -> np.ndarray:
    loads = frame.load_cases[0].loads
    forces = np.zeros(mesh.size + 1)  # the last entry takes what lands on supports
    nodal = [load for load in loads if isinstance(load, NodalLoad)]
    joints = [frame.node_index[load.node] for load in nodal]
    np.add.at(forces, mesh.numbers[joints], [(load.fx, load.fy, load.mz) for load in nodal])
    if lines := [load for load in loads if isinstance(load, LineLoad)]:
        upward = -mesh.weight * (len(loads) - len(nodal) - len(lines))  # the rest are self weight
        np.add.at(upward, [frame.member_index[load.member] for load in lines], [load.qy for load in lines])
        shares = np.broadcast_to((upward[:, None] * mesh.lifted)[:, None], mesh.dofs.shape)
        forces += np.bincount(mesh.dofs.ravel() % len(forces), shares.ravel(), len(forces))
    return forces[:-1]


def buckle(frame: Frame, modes: int, elements: int) -> tuple[np.ndarray, np.ndarray]:
    """The lowest factors and their shapes. One factorisation serves the static solve and Lanczos."""
    mesh = Mesh(frame, elements)
    stiffness = mesh.assemble(mesh.elastic)
    solve = factorise(stiffness).solve
    displacements = np.append(solve(load_vector(frame, mesh)), 0)
    uniform = all(isinstance(load, NodalLoad) for load in frame.load_cases[0].loads)
    axial = np.einsum("mk,mek->me", mesh.tension, displacements[mesh.dofs[:, :1] if uniform else mesh.dofs])
    inverse_factors, shapes = eigsh(
        mesh.assemble(-axial[..., None, None] * mesh.geometric).T,  # symmetric, and rows multiply faster
        modes,
        M=stiffness.T,
        Minv=LinearOperator(stiffness.shape, solve, dtype=float),
        which="LA",
        tol=_LANCZOS_TOLERANCE,
        v0=np.random.default_rng(0).standard_normal(mesh.size),
    )
    return 1 / inverse_factors[::-1], shapes[:, ::-1]
