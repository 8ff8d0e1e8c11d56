"""The equations of motion in the span of a few shapes, so that a load factor costs a small dense problem."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from ...errors import PastCritical
from ...fem.assembly.motion import MotionMesh
from ...linalg.eigen.refinement import orthonormal
from ...linalg.factors import Indefinite
from ...linalg.sparse import Matrix
from .equations import Equations
from .spectrum import DynamicStiffness, natural_modes

_MASSLESS = 1e-13  # of the lowest mode's 1/ω²


@dataclass(frozen=True, eq=False)
class Reduced:
    """diag(`inverses`) q″ + (I + λ `scaled`) q = 0, where the mesh's unknowns are `vectors` @ q.

    The coordinates are the natural modes under the held loads, lowest first, each of unit stiffness.
    `inverses` holds their 1/ω², which is 0 for a shape that moves no mass but may still buckle.
    """

    mesh: MotionMesh
    vectors: np.ndarray
    inverses: np.ndarray
    scaled: np.ndarray

    def project(self, matrix: Matrix) -> np.ndarray:
        """Another matrix on the mesh's unknowns, such as a load stiffness."""
        return self.vectors.T @ (matrix @ self.vectors)

    def of_unit_mass(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """ω², scaled and vectors of q″ + (diag(ω²) + λ scaled) q = 0, without the massless shapes."""
        keep = self.inverses > 0
        scale = 1 / np.sqrt(self.inverses[keep])
        return (
            scale**2,
            self.scaled[np.ix_(keep, keep)] * np.outer(scale, scale),
            self.vectors[:, keep] * scale,
        )


def held_loads_past_critical() -> PastCritical:
    return PastCritical(
        "The held loads alone are past critical, so the frame has no state to vibrate about. Reduce them, or "
        "let the factor multiply them too.",
        0.0,
    )


def reduced(equations: Equations, modes: int = 12, depth: int = 2) -> tuple[Equations, Reduced]:
    """The equations, refined for the lowest `modes` under the held loads, and their reduction."""
    try:
        found = natural_modes(equations, 0.0, modes)
    except Indefinite:
        raise held_loads_past_critical() from None
    return found.equations, reduction(found.equations, found.vectors, depth=depth)


def reduction(
    equations: Equations, shapes: np.ndarray, others: Sequence[Matrix] = (), depth: int = 2
) -> Reduced:
    """In the span of `shapes`, (unknowns, k), and of `depth` orders of how the loads change them.

    `others` are further matrices that act on them, such as load stiffnesses. Unless those are unsymmetric,
    each frequency and critical factor is an upper bound. Include a buckled shape that must be exact.
    """
    try:
        pencil = DynamicStiffness(equations, 0.0)
    except Indefinite:
        raise held_loads_past_critical() from None
    vectors = latest = orthonormal(pencil, shapes)
    for _ in range(depth):
        equations.model.progress("Reducing the equations of motion")
        pushed = equations.scaled @ latest + sum(matrix @ latest for matrix in others)
        latest = pencil.solve_start(pushed)
        sizes = (latest * pushed).sum(0)
        for _ in range(2):
            latest = latest - vectors @ (vectors.T @ (pencil.start @ latest))
        latest = orthonormal(pencil, latest[:, (latest * (pencil.start @ latest)).sum(0) > 1e-16 * sizes])
        vectors = orthonormal(pencil, np.hstack([vectors, latest]))
    inverses, turn = eigh(vectors.T @ (equations.mass @ vectors))
    inverses, vectors = inverses[::-1], vectors @ turn[:, ::-1]
    coordinates = equations.mesh.expand @ vectors
    scaled = coordinates.T @ (equations.unassembled[1] @ coordinates)
    return Reduced(equations.mesh, vectors, inverses * (inverses > _MASSLESS * inverses[0]), scaled)
