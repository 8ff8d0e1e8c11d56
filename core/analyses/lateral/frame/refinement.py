"""Finds the lowest modes for one state of the ties, on a mesh that is refined until they have converged."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ....errors import ModelError, PastCritical, Unresolved
from ....fem.assembly.stability import StabilityMatrix
from ....fem.elements.polynomial import PolynomialBeams
from ....fem.intervals.partition import Partition
from ....fem.spatial.holds import Holds
from ....fem.spatial.members import SpatialMembers
from ....fem.spatial.mesh import DEGREE, SpatialMesh
from ....fem.spatial.stability import FreeMovement, SpatialStability, SpatialStiffness
from ....fem.structure.subdivision import converged_pieces
from ....linalg.eigen.pencil import Count
from ....linalg.eigen.search import Spectrum, lowest_modes
from ....progress import Progress
from ...static.analysis import StaticAnalysis
from ..tie_stages import TieStage
from .mechanism import spatial_mechanism
from .meshing import cut, first_mesh, mesh_forces, roughness
from .mode import SpatialMode
from .twisting import graded, twisting_cap, twisting_limits

TOLERANCE = 1e-6  # on the energy in the highest terms; a factor's error is far smaller
MOST_ELEMENTS = 60_000
_ROUNDS = 16
_SOUND_PIVOT = 1e10  # over its diagonal term; past this, round-off could change a count
_MOST_KEPT = 5000  # elements, of all the meshes together


@dataclass(frozen=True)
class Converged:
    modes: tuple[SpatialMode, ...]
    count: Count | None
    error: float


def refuse_too_many(elements: int) -> None:
    if elements > MOST_ELEMENTS:
        raise ModelError(
            f"Out of its plane the frame needs at least {elements:,} elements, one for each stretch between "
            f"joints, loads and restraints; the limit is {MOST_ELEMENTS:,}."
        )


class Stiffnesses:
    """The unloaded frame on each mesh. It keeps the last few, as other forces mostly ask for the same."""

    def __init__(self, members: SpatialMembers, holds: Holds) -> None:
        self.members, self.holds, self._kept = members, holds, dict[bytes, SpatialStiffness]()

    def on(self, parts: Partition) -> SpatialStiffness:
        key = parts.member.tobytes() + parts.start.tobytes()
        found = self._kept.pop(key, None) or _stiffness(SpatialMesh(self.members, parts), self.holds)
        room = min(_MOST_KEPT // len(parts), 7)
        self._kept = dict([*self._kept.items(), (key, found)][-room:] if room else [])
        return found


def converge(statics: StaticAnalysis, stiffnesses: Stiffnesses, stage: TieStage, modes: int) -> Converged:
    """Raises SpatialMechanism, and PastCritical if the frame is unstable where the stage starts."""
    members, holds = stiffnesses.members, stiffnesses.holds
    parts, progress = first_mesh(members, holds, stage), statics.progress
    limits, weakest = twisting_limits(members, stage, parts)
    cap, ungraded = twisting_cap(members, holds, stage, parts, limits), ~np.isnan(weakest)
    for turn in range(_ROUNDS):
        refuse_too_many(len(parts))
        progress("Assembling out of the plane")
        pencil = _loaded(statics, stiffnesses.on(parts), stage)
        if not cap or (pencil.preloaded and pencil.count(0.0)[0]):
            raise _unstable(stage)
        if not (pencil.size and pencil.ceiling):
            return Converged((), None, 0.0)
        found = spectrum_of(pencil, modes, progress)
        top = found.factors[-1] if len(found.factors) == modes else found.count.below
        below = found.factors < cap * (1 - 1e-9)
        errors = roughness(pencil, found.factors[below], found.vectors[:, below])
        finer, error = parts, float(errors.sum())
        if error > TOLERANCE:
            rough = errors > max(TOLERANCE / len(parts), 1e-3 * errors.max())
            finer = cut(finer, parts.member[rough], (parts.start + parts.width / 2)[rough])
        if (close := ungraded & (0.9 * limits < min(top, cap))).any():
            finer, ungraded = graded(finer, members, close, weakest), ungraded & ~close
        if pencil.plane and len(found.factors):
            reach = stage.state.forces.along.mix(np.array([[1, stage.start + found.factors[-1]]]))
            pieces = converged_pieces(members.structure, parts.only(members.beam), reach)
            finer = cut(finer, pieces.member, pieces.start)
        if len(finer) == len(parts) or turn == _ROUNDS - 1:
            factors = stage.start + np.minimum(found.factors, cap)
            count = found.count if below.all() else Count(int(below.sum()), float(cap * (1 - 1e-9)))
            return Converged(
                tuple(
                    SpatialMode.of(pencil, x, f, stage, holds)
                    for x, f in zip(found.vectors.T, factors.tolist(), strict=True)
                ),
                Count(count.modes, stage.start + count.below),
                error,
            )
        parts = finer
    raise AssertionError


def stands_up_to(statics: StaticAnalysis, stiffnesses: Stiffnesses, stage: TieStage, factor: float) -> bool:
    """Whether a count on the first mesh finds no mode below `factor`, which must allow for its error."""
    members, holds, growth = stiffnesses.members, stiffnesses.holds, factor - stage.start
    statics.progress("Following the ties out of the plane")
    refuse_too_many(len(parts := first_mesh(members, holds, stage)))
    if twisting_cap(members, holds, stage, parts, twisting_limits(members, stage, parts)[0]) <= growth:
        return False
    modes, pivot = _loaded(statics, stiffnesses.on(parts), stage).count(growth)
    return not modes and pivot < _SOUND_PIVOT


def stability_on(
    statics: StaticAnalysis, mesh: SpatialMesh, holds: Holds, stage: TieStage
) -> SpatialStability:
    return _loaded(statics, _stiffness(mesh, holds), stage)


def _stiffness(mesh: SpatialMesh, holds: Holds) -> SpatialStiffness:
    try:
        return SpatialStiffness(mesh, holds)
    except FreeMovement as free:
        raise spatial_mechanism(free) from None


def _loaded(statics: StaticAnalysis, unloaded: SpatialStiffness, stage: TieStage) -> SpatialStability:
    mesh = unloaded.mesh
    plane = _in_plane(statics, mesh.parts, stage) if mesh.members.zs.any() else None
    return SpatialStability(unloaded, mesh_forces(mesh, stage), statics.model.loading, plane)


def spectrum_of(pencil: SpatialStability, modes: int, progress: Progress) -> Spectrum[SpatialStability]:
    """A taut thread has negative factors near zero, so the `ceiling` alone could hide every real mode."""
    if pencil.ceiling >= pencil.crushing:
        return lowest_modes(pencil, modes, pencil.ceiling, progress)
    try:
        return lowest_modes(pencil, modes, pencil.crushing, progress)
    except Unresolved:  # the first mode may be so low that round-off swamps the others
        if len((found := lowest_modes(pencil, modes, pencil.ceiling, progress)).factors):
            return found
        raise


def _in_plane(statics: StaticAnalysis, parts: Partition, stage: TieStage) -> StabilityMatrix:
    """On the same elements, with the ties that act in the lowest mode in the plane."""
    model, acting = statics.model, stage.state.acting
    if model.structure.one_way.any():
        with suppress(ModelError, IndexError):
            acting = statics.buckling.modes[0].bracing.acting
    loaded = model.loading.parts
    polynomial = PolynomialBeams(model.kinematics, parts.only(model.structure.beam), DEGREE + 3, loaded)
    return StabilityMatrix(model.elastic.basis(acting), stage.state.forces, polynomial, 0.0)


def _unstable(stage: TieStage) -> PastCritical:
    if stage.start:
        message = f"At a factor of {stage.start:.4g} a tie or support changes, and it buckles sideways."
    else:
        message = "The held loads alone buckle the frame out of its plane. Reduce them, or add restraints."
    return PastCritical(message, stage.start)
