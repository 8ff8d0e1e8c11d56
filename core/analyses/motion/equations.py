"""The equations of small motion about the loaded state: M q″ + (base + λ scaled) q = 0."""

from functools import cached_property

import numpy as np

from ...errors import ModelError
from ...fem.assembly.load_stiffness import LoadStiffness, is_conservative
from ...fem.assembly.motion import MotionMesh
from ...fem.assembly.stability import StabilityMatrix
from ...fem.elements.axial_waves import AxialWaves
from ...fem.elements.polynomial import PolynomialBeams
from ...fem.intervals.partition import Partition
from ...fem.prepared import PreparedModel
from ...fem.structure.mass_model import MassModel
from ...fem.structure.subdivision import DEGREE, axial_pieces, converged_pieces
from ...fem.ties import Bracing
from ...linalg.sparse import Matrix, extended, from_entries

MAX_MEMBERS = 10_000


def mass_of(model: PreparedModel) -> MassModel:
    """Refuses a frame that is too large, or has no mass."""
    if (count := model.structure.count) > MAX_MEMBERS:
        raise ModelError(f"The frame has {count:,} members; the limit for vibration is {MAX_MEMBERS:,}.")
    masses = MassModel(model.structure)
    masses.refuse_none()
    return masses


def ways_to_lean(model: PreparedModel, factor: float) -> list[Bracing]:
    """The supports that bear at this factor and the taut ties, with the slack ties that a sway to the right
    tightens, and with those that one to the left does. A set that holds the other is stiffer, so left out."""
    state = model.ties.at(factor)
    one_way = model.structure.for_links(state.slack & ~model.ties.loose, False)
    right, left = (model.elastic.leaning(state.engaged, one_way, sign) for sign in (1, -1))
    kept = [right] if (right <= left).all() else [left] if (left <= right).all() else [right, left]
    return [Bracing(state, acting) for acting in kept]


class Equations:
    """Converged for load factors between the two `factors`, and for ω² up to `square`.

    `mass`, `base` (elastic and held geometric) and `scaled` are sparse and symmetric, on the unknowns of
    `mesh`; `mass` may be singular. They leave out the load stiffness of following loads.
    `bracing` says which ties and lifting supports act: by default, the last factor's first way to lean.
    Use it inside `guard.analysis()`, and let a result keep only its `mesh`.
    """

    def __init__(
        self,
        model: PreparedModel,
        factors: tuple[float, float] = (0.0, 1.0),
        square: float = 0.0,
        bracing: Bracing | None = None,
        masses: MassModel | None = None,
    ) -> None:
        structure, kinematics = model.structure, model.kinematics
        self.model, self.factors, self.square = model, factors, square
        self.masses = masses or mass_of(model)
        self.bracing = bracing or ways_to_lean(model, factors[1])[0]
        self.forces, self.basis = self.bracing.forces, model.elastic.basis(self.bracing.acting)
        model.progress("Assembling the equations of motion")
        self._parts = self.forces.along.parts.cut(self.masses.parts.member, self.masses.parts.start)
        bending, axial = self._pieces(square)
        polynomial = PolynomialBeams(kinematics, bending, DEGREE, self._parts) if len(bending) else None
        waves = AxialWaves(structure, axial)
        self.mesh = MotionMesh(kinematics, self.basis.transform, self.basis.natural, polynomial, waves)
        self.size = self.mesh.size
        still, more = StabilityMatrix(self.basis, self.forces, polynomial, 0.0), np.zeros(waves.size)
        # Between coordinates: energies keep their digits there, however stiff a member is.
        along = self.mesh.wave_stiffness()
        self.elastic: Matrix = extended(still.elastic, more) + along
        self.unassembled = extended(still.base, more) + along, extended(still.scaled, more)
        self.mass, self.ground = self.mesh.mass(self.masses)

    def _pieces(self, square: float) -> tuple[Partition, Partition]:
        structure, masses, parts = self.model.structure, self.masses, self._parts

        def inertia(member: np.ndarray, at: np.ndarray) -> np.ndarray:
            return square * masses.per_length(member, at)

        bending = parts.only(structure.beam)
        if len(bending):
            ends = sorted(self.factors, key=abs)
            states = self.forces.along.mix(np.array([[1.0, ends[0]], [1.0, ends[1]]]))
            bending = converged_pieces(structure, bending, states, inertia)
        wavy = ~structure.rigid & self.bracing.acting[: structure.count] & (masses.of_members > 0)
        return bending, axial_pieces(structure, masses.parts.only(wavy), inertia)

    def resolves(self, square: float) -> bool:
        """Whether the mesh is fine enough for this ω² too."""
        if square <= self.square:
            return True
        (bending, axial), mesh = self._pieces(square), self.mesh
        return len(axial) == len(mesh.waves.pieces) and (
            not mesh.polynomial or len(bending) == len(mesh.polynomial.pieces)
        )

    def finer(self, square: float) -> "Equations":
        return Equations(self.model, self.factors, square, self.bracing, self.masses)

    def assemble(self, matrix: Matrix) -> Matrix:
        """From coordinates to unknowns."""
        return self.mesh.expand.T.tocsr() @ (matrix @ self.mesh.expand)

    @cached_property
    def base(self) -> Matrix:
        return self.assemble(self.unassembled[0])

    @cached_property
    def scaled(self) -> Matrix:
        return self.assemble(self.unassembled[1])

    @cached_property
    def load_stiffness(self) -> tuple[Matrix, Matrix]:
        """What following loads add to `base` and to `scaled`; symmetric if they are `conservative`."""
        if not (stiffness := LoadStiffness.of(self.model.loading)):
            return (nothing := from_entries([], self.mass.shape)), nothing
        held, scaled = stiffness.matrices(self.basis, self.mesh.polynomial, self.size)
        return ((held + held.T) / 2, (scaled + scaled.T) / 2) if self.conservative else (held, scaled)

    @cached_property
    def conservative(self) -> bool:
        return is_conservative(self.model.loading, self.basis)
