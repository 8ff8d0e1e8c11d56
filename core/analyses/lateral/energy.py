"""The lowest lateral-torsional buckling factor of each member on a given mesh.

With u sideways and φ the twist, the energy is half of

∫ E Iz u″² + G J φ′² + E Cw (φ″ + 2 φ′ hs′/hs)² + N (u′² + r₀² φ′²) + 2 M u″ φ,

where hs is the distance between the flanges of a tapered I section.
"""

from typing import NamedTuple

import numpy as np

from ...fem.elements.thin_walled import Field, Hierarchy, points_for
from ...fem.intervals.partition import Partition, gauss_rule
from ...progress import Progress
from .first_mode import first_modes
from .rigidities import LateralProperties
from .tie_stages import TieStage

_BATCH = 200_000  # numbers in one operator


class Lowest(NamedTuple):
    growth: np.ndarray  # (members,): of the factor beyond the stage's start; 0 if unstable there; or infinity
    twist: np.ndarray  # (members,): the share of the strain energy
    error: np.ndarray  # (elements,): an estimate of what each adds to the relative error


def lowest(
    stage: TieStage,
    sections: LateralProperties,
    mesh: Partition,
    bays: Partition,
    warps: np.ndarray,
    progress: Progress,
) -> Lowest:
    """For the members that `mesh` covers. Warping stiffness counts in the mask `warps`."""
    members, counts = mesh.member[mesh.first], mesh.counts
    bay = bays.locate(mesh.member, mesh.start)
    tree = Hierarchy.of(mesh, bay)
    found = Lowest(np.zeros(len(members)), np.zeros(len(members)), np.zeros(len(mesh)))
    kinds = np.column_stack([counts, bay[mesh.first + counts - 1] - bay[mesh.first], warps[members]])
    for kind in np.unique(kinds, axis=0):
        alike, elements = np.flatnonzero((kinds == kind).all(1)), int(kind[0])
        degree = 16 if elements == 1 else 12 if elements < 4 else 10 if elements < 25 else 8
        step = max(_BATCH // (elements * degree) ** 2, 1)
        for batch in np.split(alike, range(step, len(alike), step)):
            progress("Checking members out of plane")
            cells = mesh.first[batch, None] + np.arange(elements)
            found.growth[batch], found.twist[batch], found.error[cells] = _solve_batch(
                stage, sections, mesh, cells, tree.select(cells), degree, bool(kind[2])
            )
    return found


def _solve_batch(
    stage: TieStage,
    sections: LateralProperties,
    mesh: Partition,
    cells: np.ndarray,
    tree: Hierarchy,
    degree: int,
    warps: bool,
) -> Lowest:
    fractions, weights = gauss_rule(points_for(degree))
    start, width = mesh.start[cells], mesh.width[cells]
    at, dx = start[..., None] + width[..., None] * fractions, width[..., None] * weights
    member = np.broadcast_to(mesh.member[cells][..., None], at.shape)
    length, section = stage.structure.length[member], sections.at(member, at)
    bending, torsion = section.bending / length**2, section.torsion / length**2
    warping = section.warping / length**4 * warps
    axial, moment = stage.axial(member, at), stage.moment(member, at)
    wagner = axial * section.polar / length**2
    sway = Field(tree, start, width, degree, smooth=True)
    twist = sway if warps else Field(tree, start, width, degree, smooth=False)
    flange_bending = twist.change + 2 * section.flare[..., None] * twist.rate

    def product(left: np.ndarray, density: np.ndarray, right: np.ndarray) -> np.ndarray:
        return (left * (density * dx)[..., None]).mT @ right if density.any() else np.zeros(1)

    dofs = np.concatenate([sway.dofs, sway.size + twist.dofs], -1)
    u, phi = slice(sway.dofs.shape[-1]), slice(sway.dofs.shape[-1], None)
    stiffness, softening = matrices = np.zeros((2, *dofs.shape, dofs.shape[-1]))  # of each element
    stiffness[..., u, u] = product(sway.change, bending, sway.change)
    stiffness[..., phi, phi] = product(twist.rate, torsion, twist.rate)
    stiffness[..., phi, phi] += product(flange_bending, warping, flange_bending)
    diagonal = np.einsum("...ii->...i", stiffness).copy()
    for matrix, part, sign in ((stiffness, 0, 1), (softening, 1, -1)):
        matrix[..., u, u] += product(sway.rate, sign * axial[part], sway.rate)
        matrix[..., phi, phi] += product(twist.rate, sign * wagner[part], twist.rate)
        matrix[..., u, phi] = product(sway.change, sign * moment[part] / length, twist.value)
        matrix[..., phi, u] = matrix[..., u, phi].mT
    growth, modes = first_modes(matrices, diagonal, dofs, sway.size + twist.size)

    def energy(strain: np.ndarray, rigidity: np.ndarray, part: slice) -> np.ndarray:
        return ((strain @ modes[..., part, None])[..., 0] ** 2 * rigidity * dx).sum((1, 2))

    bent = energy(sway.change, bending, u)
    twisted = energy(twist.rate, torsion, phi) + energy(flange_bending, warping, phi)
    # The stiffness that tension adds counts in the error, as it can dwarf the rest.
    reached = np.where(np.isfinite(growth), growth, 0)[:, None, None]
    pull, wring = (np.maximum(force[0] + reached * force[1], 0).max(2) for force in (axial, wagner))
    error = sway.tail_energy(modes[..., u], pull, bending @ weights)
    error += twist.tail_energy(modes[..., phi], torsion @ weights + wring, warping @ weights)
    return Lowest(growth, twisted / np.maximum(bent + twisted, 1e-300), error)
