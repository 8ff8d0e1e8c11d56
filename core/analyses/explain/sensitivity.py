"""How a critical factor answers to each stiffness: the true derivative, with one further solve for them all.

From vᵀ K v = 0, a stiffness p acts directly through the mode's strain energy in it, and indirectly through
∫ N w′², since the axial forces N redistribute. By reciprocity, the second part for every p at once is the
virtual work between the real forces and the self-stress caused by making each member longer by ∫ w′².
"""

from dataclasses import dataclass, fields, replace

import numpy as np

from ...fem.dof_map import Row
from ...fem.partition import Piecewise
from ...fem.subdivision import converged_pieces
from ...linalg.guard import analysis
from ...model.findings import Finding
from ...model.frame import MAX_MODES
from ...model.loads import SelfWeight
from ...progress import Progress, no_progress
from ..buckling.analysis import buckle
from ..buckling.mode import Mode
from ..buckling.result import BucklingResult
from ..static.analysis import StaticAnalysis
from ..static.equilibrium import State
from ..static.imperfection import ModeImperfection
from ..static.response import Response
from .virtual_work import local_movement, probed

_REPEATED = 1e-6


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """Each is d ln(factor) / d ln(stiffness), and 0 where there is no such stiffness.

    For a factor that is `repeated`, they are those of the mean of its copies: what is gained when like
    members change together. Stiffening one of them alone gains nothing, since another copy stays behind.
    """

    inertia: np.ndarray  # (members,); along a taper, I grows by the same ratio everywhere
    area: np.ndarray  # (members,), with the change in self weight; for a spring, its k
    shear_area: np.ndarray  # (members,)
    foundation: np.ndarray  # (members,)
    end_springs: np.ndarray  # (members, 2)
    support_springs: np.ndarray  # (joints, 3)
    repeated: int = 1

    def findings(self, number: int) -> tuple[Finding, ...]:
        message = (
            f"The factor of mode {number} occurs {self.repeated} times. Its sensitivities hold when like "
            "members change together; stiffening one alone leaves another copy of the factor where it is."
        )
        return (Finding(message),) if self.repeated > 1 else ()


def sensitivity(result: BucklingResult, index: int = 0, progress: Progress | None = None) -> Sensitivity:
    """Of the mode at this position in `result`."""
    progress, factor = progress or no_progress, result.modes[index].factor
    counted = result.count.modes if result.count else 0
    if counted > len(result.modes) and result.modes[-1].factor < factor * (1 + _REPEATED):
        options = {"load": result.load, "elements": result.elements, "progress": progress}
        result = buckle(result.frame, min(counted, MAX_MODES), result.method, **options)
    copies = [mode for mode in result.modes if abs(mode.factor / factor - 1) < _REPEATED]
    statics = StaticAnalysis(result.frame, result.load, progress)
    with analysis():
        real = replace(statics.state(result.modes[0].factor, 1), mix=np.array([1.0, factor]))
        each = []
        for mode in copies:
            progress("Finding the sensitivities")
            each.append(_of_mode(mode, real, statics))
    means = {
        f.name: np.mean([getattr(one, f.name) for one in each], 0) + 0.0 for f in fields(Sensitivity)[:-1]
    }
    return Sensitivity(**means, repeated=len(copies))


def _of_mode(mode: Mode, real: State, statics: StaticAnalysis) -> Sensitivity:
    structure, pencil = mode.pencil.structure, mode.pencil
    strain = _slope_squared(mode, real)
    stretch = strain.mean() * structure.length
    adjoint, forces = probed(real, statics.frame, (), stretch), Response(real)
    work, (ends, supports, bed) = forces.mutual_work(adjoint), forces.spring_work(adjoint)
    direct = _direct(mode)
    y = mode.coordinates
    driving = -mode.factor * y @ pencil.stresses(np.array([mode.factor]), y[:, None])[1][:, 0]

    member, at, weight = strain.parts.quadrature(12)
    along, across = local_movement(adjoint, member, at, strain)
    rise = along * structure.along[member, 1] + across * structure.across[member, 1]
    heavy = np.nan_to_num(structure.area(member, at)) * (structure.unit_weight * structure.length)[member]
    lifted = _gravity(statics, mode.factor) * np.bincount(member, weight * heavy * rise, structure.count)
    return Sensitivity(
        inertia=(direct.inertia - work["bending"]) / driving,
        area=(direct.area - work["axial"] - lifted) / driving,
        shear_area=(direct.shear_area - work["shear"]) / driving,
        foundation=(direct.foundation - bed) / driving,
        end_springs=(direct.end_springs - ends) / driving,
        support_springs=(direct.support_springs - supports) / driving,
    )


def _slope_squared(mode: Mode, real: State) -> Piecewise:
    """Of the unscaled mode; zero in slack ties, whose force stays zero."""
    pencil, cells = mode.pencil, real.system.cells
    if pencil.structure.beam.any():
        force = pencil.forces.along.mix(np.array([[1.0, mode.factor]]))
        waves = converged_pieces(pencil.structure, force.parts.only(pencil.structure.beam), force)
        for pieces in (waves, *([pencil.interior.pieces] if pencil.interior else [])):
            cells = cells.cut(*(array.ravel() for array in pieces.spread(np.array([0, 0.5]))))
    slope = ModeImperfection(mode, 1 / mode.scale).slope(cells)
    return Piecewise.fit(cells, lambda member, at: slope.at(member, at) ** 2 * ~real.slack[member])


def _direct(mode: Mode) -> Sensitivity:
    """Twice the mode's strain energy in each stiffness."""
    pencil, y = mode.pencil, mode.coordinates
    structure, joints, interior = pencil.structure, pencil.basis.joints, pencil.interior
    rows = pencil.basis.stiffness * y[: len(joints.owner)] ** 2
    ends, supports = joints.by_spring(rows)
    axial, bed = rows[joints.rows(Row.STRETCH)], rows[joints.rows(Row.CHORD)] + rows[joints.rows(Row.DRIFT)]
    shear = np.zeros(structure.count)
    if interior:
        member, at, weight, y = interior.member, interior.at, interior.weight, y[: interior.size]
        rigidity = np.where(structure.sheared[member], structure.shear(member, at), 0)
        shear = np.bincount(
            member, weight * rigidity * (interior.operator("shear", member, at) @ y) ** 2, len(shear)
        )
        sideways = interior.operator("deflection", member, at, with_chord=True) @ y
        bedded = structure.foundation * np.bincount(member, weight * sideways**2, len(shear))
        bed = np.where(interior.covers, bedded, bed)
    bending = np.where(structure.beam, mode.energies[0][:-1] - axial - shear - bed - ends.sum(1), 0)
    return Sensitivity(bending, axial, shear, bed, ends, supports)


def _gravity(statics: StaticAnalysis, factor: float) -> float:
    """How many times self weight acts at this load factor."""
    combination = statics.combination
    return sum(
        combination.factors.get(case.id, 0.0) * (1 if case.id in combination.held else factor)
        for case in statics.frame.load_cases
        for load in case.loads
        if isinstance(load, SelfWeight)
    )
