"""The derivative of a critical factor by each stiffness, with one further solve for them all.

From vᵀ K v = 0, a stiffness p acts directly through the mode's strain energy in it, and indirectly through
∫ N w′², since the axial forces N redistribute. By reciprocity, the second part for every p at once is the
virtual work between the real forces and the self-stress caused by making each member longer by ∫ w′², and
each rigid arm by its length times the square of its rotation.
"""

from dataclasses import dataclass, fields, replace

import numpy as np

from ....fem.dofs.kinematics import Natural
from ....fem.intervals.partition import Piecewise
from ....fem.prepared import PreparedModel
from ....fem.structure.imposed import Imposed
from ....fem.structure.loading import HELD, Loading, factored_cases
from ....fem.structure.subdivision import converged_pieces
from ....linalg.guard import analysis
from ....model.findings import Finding, Severity
from ....model.frame import MAX_MODES
from ....model.loads import Prestress, of_type
from ....progress import Progress, no_progress
from ...buckling.analysis import critical_modes
from ...buckling.mode import Mode
from ...buckling.result import BucklingResult
from ...static.equilibrium import StaticSolver
from ...static.following import refuse_turning
from ...static.imperfection import InitialShape
from ...static.response import Response
from ...static.state import State
from ..lifting import support_springs
from .virtual_work import local_movement, virtual_response

_REPEATED = 1e-6


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """Each is d ln(factor) / d ln(stiffness), and 0 where there is no such stiffness.

    For a factor that is `repeated`, they are those of the mean of its copies: what is gained when like
    members change together. Stiffening one of them alone gains nothing, since another copy stays behind.
    """

    inertia: np.ndarray  # (members,); along a taper or a haunch, I grows by the same ratio everywhere
    area: np.ndarray  # (members,), with the change in self weight; for a spring, its k
    shear_area: np.ndarray  # (members,)
    foundation: np.ndarray  # (members,)
    end_springs: np.ndarray  # (members, 2)
    support_springs: np.ndarray  # (joints, 3)
    slips: np.ndarray  # (members, 2)
    repeated: int = 1

    def findings(self, number: int) -> tuple[Finding, ...]:
        message = (
            f"The factor of mode {number} occurs {self.repeated} times. Its sensitivities hold when like "
            "members change together; stiffening one alone leaves another copy of the factor where it is."
        )
        return (
            (Finding(message, severity=Severity.NOTE, headline=f"The factor occurs {self.repeated} times"),)
            if self.repeated > 1
            else ()
        )


def sensitivity(result: BucklingResult, index: int = 0, progress: Progress = no_progress) -> Sensitivity:
    """Of the mode at this position in `result`."""
    model, factor = PreparedModel(result.frame, result.load, progress), result.modes[index].factor
    refuse_turning(model, "Sensitivities and shares of energy")
    counted = result.count.modes if result.count else 0
    if counted > len(result.modes) and result.modes[-1].factor < factor * (1 + _REPEATED):
        result = critical_modes(model, min(counted, MAX_MODES), result.method, result.elements)
    copies = [mode for mode in result.modes if abs(mode.factor / factor - 1) < _REPEATED]
    with analysis():
        real = replace(StaticSolver(model).first_order(result.modes[0].factor), mix=np.array([1.0, factor]))
        each = []
        for mode in copies:
            model.progress("Finding the sensitivities")
            each.append(_of_mode(mode, real, model))
    means = {
        f.name: np.mean([getattr(one, f.name) for one in each], 0) + 0.0 for f in fields(Sensitivity)[:-1]
    }
    return Sensitivity(**means, repeated=len(copies))


def _of_mode(mode: Mode, real: State, model: PreparedModel) -> Sensitivity:
    structure, strain = mode.structure, _slope_squared(mode, real)
    elongation = np.outer([0, 1], strain.mean() * structure.length)
    arms, turns = np.zeros((2, *structure.arms.shape)), mode.coordinates[model.kinematics.arm_rows]
    arms[1, structure.armed] = structure.arms[structure.armed] * turns[:, None] ** 2
    imposed = Imposed(elongation, 0 * elongation, np.zeros((2, *structure.support.shape)), arms)
    adjoint, forces = virtual_response(model, real, Loading(structure, (), imposed)), Response(real)
    work, (ends, slips, supports, foundation) = forces.mutual_work(adjoint), forces.spring_work(adjoint)
    direct = _direct(mode)
    driving = mode.factor * mode.softening
    # A prestress force is made by a lack of fit, which shrinks as the member or a slip grows stiffer.
    prestress = _prestress(model, mode.factor) * adjoint.state.solution.force.sum(0)[: structure.count]
    stretching, slipping = (np.where(k > 0, k, np.inf) for k in (structure.axial_stiffness, structure.slip))

    member, at, weight = strain.parts.quadrature(12)
    along, across = local_movement(adjoint, member, at, strain)
    rise = along * structure.along[member, 1] + across * structure.across[member, 1]
    heavy = np.nan_to_num(structure.area(member, at)) * (structure.unit_weight * structure.length)[member]
    lifted = (
        model.loading.gravity @ [1, mode.factor] * np.bincount(member, weight * heavy * rise, structure.count)
    )
    return Sensitivity(
        inertia=(direct.inertia - work["bending"]) / driving,
        area=(direct.area - work["axial"] - lifted + prestress / stretching) / driving,
        shear_area=(direct.shear_area - work["shear"]) / driving,
        foundation=(direct.foundation - foundation) / driving,
        end_springs=(direct.end_springs - ends) / driving,
        support_springs=(direct.support_springs - supports) * support_springs(structure) / driving,
        slips=(direct.slips - slips + prestress[:, None] / slipping) / driving,
    )


def _prestress(model: PreparedModel, factor: float) -> np.ndarray:
    """(members,): at this load factor, the part that is given as a force."""
    total = np.zeros(model.structure.count)
    for loads, weight, part in factored_cases(model.frame, model.combination):
        for load in of_type(Prestress, loads):
            if load.force:
                total[model.frame.member_index[load.member]] += (
                    load.force * weight * (1 if part == HELD else factor)
                )
    return total


def _slope_squared(mode: Mode, real: State) -> Piecewise:
    """Of the unscaled mode; zero in slack ties, whose force stays zero."""
    polynomial, cells = mode.elements.polynomial, real.mesh.cells
    if mode.structure.beam.any():
        force = mode.forces.along.mix(np.array([[1.0, mode.factor]]))
        waves = converged_pieces(mode.structure, force.parts.only(mode.structure.beam), force)
        for pieces in (waves, *([polynomial.pieces] if polynomial else [])):
            cells = cells.cut(*(array.ravel() for array in pieces.spread(np.array([0, 0.5]))))
    slope = InitialShape(mode.structure, np.zeros(mode.structure.count), mode, 1 / mode.scale).slope(cells)
    return Piecewise.fit(cells, lambda member, at: slope.at(member, at) ** 2 * ~real.slack[member])


def _direct(mode: Mode) -> Sensitivity:
    """Twice the mode's strain energy in each stiffness."""
    structure, y, rows = mode.structure, mode.coordinates, mode.natural_energy
    kinematics, polynomial = mode.elements.kinematics, mode.elements.polynomial
    ends, slips, supports = kinematics.by_spring(rows)
    axial, foundation = (
        rows[kinematics.rows(Natural.STRETCH)],
        rows[kinematics.rows(Natural.ROTATION)] + rows[kinematics.rows(Natural.TRANSLATION)],
    )
    shear = np.zeros(structure.count)
    if polynomial:
        member, at, weight, y = polynomial.member, polynomial.at, polynomial.weight, y[: polynomial.size]
        rigidity = np.where(structure.sheared[member], structure.shear(member, at), 0)
        shear = np.bincount(
            member, weight * rigidity * (polynomial.operator("shear", member, at) @ y) ** 2, len(shear)
        )
        sideways = polynomial.operator("deflection", member, at, with_chord=True) @ y
        bedded = structure.foundation * np.bincount(member, weight * sideways**2, len(shear))
        foundation = np.where(polynomial.covers, bedded, foundation)
    others = axial + shear + foundation + (ends + slips).sum(1)
    bending = np.where(structure.beam, mode.strain_energy[:-1] - others, 0)
    return Sensitivity(bending, axial, shear, foundation, ends, supports, slips)
