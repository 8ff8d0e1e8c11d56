"""The stiffness that loads add by turning with the frame.

A force f that turns by θ changes by θ f⊥, a quarter turn ahead of it. A nodal load turns with its joint, a
point load with the member's section, and a line load with the member's axis. The part of a line load across
the member also grows with its stretch, as pressure does. With u along the member and w across it,

    δuᵀ K u = − Σ θ f⊥ · δu − ∫ [qx w′ δw + qy (u′ δw − w′ δu)] dx

Each term is a force, times a virtual movement, times what changes the force. The stretch is uniform.
"""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import hstack, vstack

from ...errors import ModelError, named
from ...linalg.sparse import Matrix, diagonal, extended, from_entries
from ..dofs.basis import PlaneBasis
from ..dofs.dof_map import perpendicular
from ..dofs.kinematics import Natural
from ..elements.polynomial import Field, PolynomialBeams
from ..structure.loading import HELD, Loading

_SYMMETRIC = 1e-9  # of the sizes of the terms


class _Terms(NamedTuple):
    force: np.ndarray  # (held or scaled, terms)
    movement: Matrix  # (terms, unknowns), as is the next
    cause: Matrix


@dataclass(frozen=True, eq=False)
class LoadStiffness:
    """Of the following `loads`. It has a held and a scaled part, which add to the geometric stiffness."""

    loads: Loading
    mix: np.ndarray = field(default_factory=lambda: np.eye(2))  # from the loads' two parts to its own

    @staticmethod
    def of(loading: Loading) -> "LoadStiffness | None":
        """None if no force follows. Moments are the same whichever way they have turned."""
        loads = loading.following
        return LoadStiffness(loads) if loads and LoadStiffness(loads)._acts().any() else None

    def mixed(self, mix: np.ndarray) -> "LoadStiffness":
        """With these combinations of its two parts as the held and the scaled part."""
        return replace(self, mix=mix @ self.mix)

    @property
    def holds(self) -> bool:
        return bool(self._acts()[HELD])

    def _acts(self) -> np.ndarray:
        loads = self.loads
        at_joints, spread = loads.at_joints[..., :2].any((1, 2)), loads.spread.coefficients.any((0, 2, 3))
        return self.mix @ (at_joints | spread | loads.concentrated.values[:2].any((0, 2))) > 0

    @property
    def on_members(self) -> np.ndarray:
        """(members,) of bool: those that carry such loads themselves."""
        loads = self.loads
        loaded = np.zeros(loads.structure.count, bool)
        loaded[loads.parts.member[loads.spread.coefficients.any((0, 1, 3))]] = True
        loaded[loads.concentrated.member] = True
        return loaded

    def matrices(self, basis: PlaneBasis, polynomial: PolynomialBeams | None, size: int) -> list[Matrix]:
        """Held and scaled, on `size` unknowns: those of `basis`, those of `polynomial`, and any others.

        `polynomial` must cover the beams `on_members`. Refuses a load on a joint that cannot turn.
        """
        force, movement, cause = self._terms(basis, polynomial)
        others = np.zeros(size - cause.shape[1])
        return [extended((movement.T @ (diagonal(-part) @ cause)).tocsr(), others) for part in force]

    def is_conservative(self, basis: PlaneBasis) -> bool:
        """Whether both parts are symmetric once assembled, so that the loads have a potential.

        Uniform pressure is so round a closed ring, or between ends that are each fixed along some axis.
        """
        pieces = self.loads.parts.only(self.on_members & self.loads.structure.beam)
        polynomial = PolynomialBeams(basis.kinematics, pieces, 3, pieces) if len(pieces) else None
        force, movement, cause = self._terms(basis, polynomial)
        probes = np.random.default_rng(0).standard_normal((2, cause.shape[1], 3))
        one, other = ((movement @ left) * (cause @ right) for left, right in (probes, probes[::-1]))
        sizes = (abs(movement) @ abs(probes[0])) * (abs(cause) @ abs(probes[1]))
        return bool((abs(force @ (one - other)) <= _SYMMETRIC * (abs(force) @ sizes)).all())

    def _terms(self, basis: PlaneBasis, polynomial: PolynomialBeams | None) -> _Terms:
        loads, points = self.loads, _Points(basis, polynomial)
        member, at, (fx, fy, _) = loads.concentrated
        (along, across), turn = points.movement(member, at), points.slope(member, at)
        turn = turn - points.bow("shear", member, at)
        terms = [self._at_joints(points), _Terms(fx, across, turn), _Terms(-fy, along, turn)]

        cells = loads.parts.only(self.on_members)
        if polynomial:
            pieces = polynomial.pieces.only(self.on_members)
            cells = cells.cut(pieces.member, pieces.start)
        member, at, weight = cells.quadrature(polynomial.degree + 3 if polynomial else 2)
        length = loads.structure.length[member]
        qx, qy = loads.spread.at(member, at) * weight * length
        (along, across), slope = points.movement(member, at), points.slope(member, at)
        terms += [_Terms(qx, across, slope), _Terms(-qy, along, slope)]
        terms.append(_Terms(qy / length, across, points.natural(Natural.STRETCH, member)))
        forces, movements, causes = zip(*terms, strict=True)
        return _Terms(self.mix @ np.hstack(forces), vstack(movements, "csr"), vstack(causes, "csr"))

    def _at_joints(self, points: "_Points") -> _Terms:
        structure, dofs = self.loads.structure, points.basis.kinematics.dofs
        joints = np.flatnonzero(self.loads.at_joints[..., :2].any((0, 2)))
        own = dofs.of_joints[joints]
        free = np.isin(own, dofs.free)
        pinned = ~free[:, 2] & (structure.support[joints, 2] == 0) & free[:, :2].any(1)
        if names := structure.node_ids(joints[pinned]):
            raise ModelError(
                f"The following load on {named('joint', names)} has nothing to follow: every member is "
                "pinned there, so the joint has no rotation of its own. Put it on the end of the member that "
                "it turns with, as a point load.",
                nodes=names,
            )
        ahead = np.einsum(
            "jac,ljc->lja", structure.axes[joints], perpendicular(self.loads.at_joints[:, joints, :2])
        )
        return _Terms(ahead.reshape(2, -1), points.dofs[own[:, :2].ravel()], points.dofs[own[:, 2].repeat(2)])


def is_conservative(loading: Loading, basis: PlaneBasis) -> bool:
    """True too if no load follows. The answer is the same for every basis of one frame."""
    stiffness = LoadStiffness.of(loading)
    return stiffness is None or stiffness.is_conservative(basis)


class _Points:
    """The movements of points on members, each as a matrix (points, unknowns)."""

    def __init__(self, basis: PlaneBasis, polynomial: PolynomialBeams | None) -> None:
        self.basis, self._polynomial = basis, polynomial
        inner = len(polynomial.owner) if polynomial else 0
        self._expand = extended(basis.natural, np.ones(inner))
        self.dofs: Matrix = hstack(
            [basis.transform, from_entries([], (basis.transform.shape[0], inner))], "csr"
        )

    def natural(self, kind: Natural, member: np.ndarray) -> Matrix:
        return self._expand[self.basis.kinematics.rows(kind)[member]]

    def bow(self, field: Field, member: np.ndarray, at: np.ndarray) -> Matrix:
        """Measured from the chord. Members that are not beams have none."""
        if not (polynomial := self._polynomial):
            return from_entries([], (len(at), self._expand.shape[1]))
        here = np.flatnonzero(polynomial.covers[member])
        spread = from_entries([(here, np.arange(len(here)), 1.0)], (len(at), len(here)))
        return spread @ polynomial.operator(field, member[here], at[here]) @ self._expand

    def slope(self, member: np.ndarray, at: np.ndarray) -> Matrix:
        return self.natural(Natural.ROTATION, member) + self.bow("slope", member, at)

    def movement(self, member: np.ndarray, at: np.ndarray) -> tuple[Matrix, Matrix]:
        """Along the member and across it."""
        kinematics = self.basis.kinematics
        x, y = (kinematics.dofs.chord_operator(axis, member, at) @ self.dofs for axis in range(2))
        cos, sin = (diagonal(each) for each in kinematics.structure.along[member].T)
        return cos @ x + sin @ y, cos @ y - sin @ x + self.bow("deflection", member, at)
