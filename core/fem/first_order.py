"""First-order analysis, and the axial forces that buckling takes from it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..linalg.sparse import EPSILON, Matrix, definite_factors, diagonal, extended, stable_factors
from .basis import Basis
from .dof_map import Joints, Row
from .elements.polynomial import Interior
from .loading import HELD, Loading
from .partition import Piecewise
from .subdivision import DEGREE, converged_pieces


@dataclass(frozen=True, eq=False)
class AxialForces:
    """The first axis is held, then scaled."""

    along: Piecewise
    noise: np.ndarray  # (2, members): round-off, below which a force counts as none

    @cached_property
    def mean(self) -> np.ndarray:
        return self.along.mean()

    @cached_property
    def varies(self) -> np.ndarray:
        parts, coefficients = self.along.parts, self.along.coefficients
        uneven = coefficients[..., 1:].any((0, 2))
        uneven |= (coefficients[..., 0] != coefficients[:, parts.first[parts.member], 0]).any(0)
        return np.logical_or.reduceat(uneven, parts.first)

    def least(self, held: float, scaled: float) -> np.ndarray:
        """(members,): the most compressive force along each member under this mix of the loads."""
        least = self.along.mix(np.array([held, scaled])).least()
        return np.where(abs(least) <= held * self.noise[0] + scaled * self.noise[1], 0.0, least)

    def held_alone(self) -> "AxialForces":
        """With the held forces as the scaled ones."""
        swap = np.array([[0.0, 0.0], [1.0, 0.0]])
        return AxialForces(self.along.mix(swap), swap @ self.noise)


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """For the held and for the scaled loads. The first three are (2, members)."""

    force: np.ndarray  # the axial force that goes with the stretch
    stretch: np.ndarray
    noise: np.ndarray
    drift: np.ndarray | None  # (2, freedoms): where the loads drive a mechanism, its movement
    freedoms: np.ndarray  # (freedoms, 2)
    coordinates: np.ndarray  # (natural rows and the interior's unknowns, 2)
    stress: np.ndarray  # (natural rows, 2): the forces that go with them


def elastic_matrix(joints: Joints, stiffness: np.ndarray, interior: Interior | None) -> Matrix:
    """The elastic stiffness on the natural rows and the interior's unknowns."""
    if interior is None:
        return diagonal(stiffness)
    stiffness = np.concatenate([stiffness, np.zeros(len(interior.owner))])
    for row in (Row.CHORD, Row.BOW, Row.WAVE, Row.DRIFT):
        stiffness[joints.rows(row)[interior.covers]] = 0
    return diagonal(stiffness) + interior.elastic


def bending_loads(joints: Joints, loading: Loading, interior: Interior | None) -> np.ndarray:
    """(coordinates, 2): the work of member loads, as that of their simply supported moments and shears."""
    structure = joints.structure
    loads = np.zeros((interior.size if interior else len(joints.owner), 2))
    if not loading.on_members:
        return loads
    plain = (structure.beam | structure.rigid) & (~interior.covers if interior else True)
    member, at, weight = loading.parts.only(plain).quadrature(3)
    moment = loading.moment.at(member, at) * weight
    np.add.at(loads, joints.rows(Row.BOW)[member], 2 * moment.T)
    np.add.at(loads, joints.rows(Row.WAVE)[member], (6 * (2 * at - 1) * moment).T)
    if interior:
        member, at = interior.member, interior.at
        loads += (
            interior.operator("curvature", member, at).T @ (loading.moment.at(member, at) * interior.weight).T
        )
        if structure.sheared.any():
            shear = -loading.moment.derivative(structure.length).at(member, at)
            loads += interior.operator("shear", member, at).T @ (shear * interior.weight).T
    return loads


class FirstOrder:
    """The linear problem; given a geometric stiffness, it is one step of second order."""

    def __init__(self, joints: Joints, loading: Loading, interior: Interior | None) -> None:
        self.joints, self.loading, self._interior = joints, loading, interior
        self._nodal = joints.forces(loading.nodal)
        self._bending = bending_loads(joints, loading, interior)

    @staticmethod
    def for_forces(joints: Joints, loading: Loading) -> "FirstOrder":
        """With no interior for prismatic beams, whose end forces are exact without one."""
        structure = joints.structure
        if not (special := structure.beam & ~structure.prismatic).any():
            return FirstOrder(joints, loading, None)
        pieces = converged_pieces(structure, loading.parts.only(special))
        return FirstOrder(joints, loading, Interior(joints, pieces, DEGREE, loading.parts))

    def solve(
        self, basis: Basis, acting: np.ndarray, geometric: Matrix = None, preload: np.ndarray | None = None
    ) -> Equilibrium:
        """Members outside the mask `acting` carry nothing, though `basis` may lend them stiffness.

        `preload` is a stress that is there without any movement; it counts as held.
        Raises Indefinite if the `geometric` stiffness makes the frame unstable.
        """
        joints, stretch = self.joints, self.joints.rows(Row.STRETCH)
        stiffness = elastic_matrix(joints, basis.stiffness, self._interior)
        inner = stiffness.shape[0] - len(joints.owner)
        expand = extended(basis.natural, np.ones(inner))
        factors = basis.factors
        if geometric is not None:
            stiffness = stiffness + geometric
            factors = stable_factors(expand.T.tocsr() @ stiffness @ expand)
        elif inner:
            factors = definite_factors(expand.T.tocsr() @ stiffness @ expand)
        loads = np.vstack([basis.transform.T @ self._nodal, np.zeros((inner, 2))])
        x, stress = np.zeros_like(loads), -self._bending
        if preload is not None:
            stress[:, HELD] += preload
        step, work, first, drift = x, np.zeros(2), np.zeros(2), None
        # Forces are corrected, not recomputed from x, so that they balance however stiff a member is.
        for turn in range(20):
            unbalanced = loads - expand.T @ stress
            step = factors.solve(unbalanced)
            change = stiffness @ (expand @ step)
            change[stretch[~acting]] = 0
            x, stress = x + step, stress + change
            work = abs((step * unbalanced).sum(0))
            if turn > 1:  # loads that balance each other leave only round-off from the start
                terms = abs(loads) + abs(expand).T @ abs(stress)
                work *= work > (abs(step) * 16 * EPSILON * terms).sum(0)
            first = np.maximum(first, work)
            if (work <= 1e-20 * first).all():
                break
        else:
            drift = (basis.transform @ step[: basis.transform.shape[1]]).T * (work > 1e-20 * first)[:, None]
        coordinates = expand @ x
        stress, x = stress[: len(joints.owner)], x[: basis.natural.shape[1]]
        if len(joints.constraints):
            stress[joints.constraints] += basis.rigid_forces(self._nodal - joints.natural.T @ stress)
        rows = basis.natural[stretch]
        noise = self._noise(stress, abs(rows) @ abs(x))
        return Equilibrium(
            stress[stretch].T, (rows @ x).T, noise, drift, basis.transform @ x, coordinates, stress
        )

    def solve_stretched(self, basis: Basis, acting: np.ndarray, stretch: np.ndarray) -> Equilibrium:
        """With each member made longer by `stretch`, as by heat; that counts as held."""
        joints = self.joints
        stiffness = elastic_matrix(joints, basis.stiffness, self._interior)
        free, moved = np.zeros((2, stiffness.shape[0]))
        free[joints.rows(Row.STRETCH)] = stretch
        start = (
            basis.rigid_movement(free[joints.constraints])
            if len(joints.constraints)
            else np.zeros(joints.size)
        )
        moved[: len(joints.owner)] = joints.natural @ start
        preload = stiffness @ (moved - free)
        preload[joints.rows(Row.STRETCH)[~acting]] = 0
        found = self.solve(basis, acting, preload=preload)
        found.freedoms[:, HELD] += start
        found.coordinates[:, HELD] += moved
        return found

    def _noise(self, stress: np.ndarray, movement: np.ndarray) -> np.ndarray:
        joints, structure = self.joints, self.joints.structure
        stretch, bow, wave = (abs(stress[joints.rows(row)]) for row in (Row.STRETCH, Row.BOW, Row.WAVE))
        largest = np.max(stretch + (bow + wave) / structure.size, 0)
        largest += abs(self.loading.axial.coefficients).max((1, 2))
        return (1e-13 * largest + 16 * EPSILON * structure.axial_stiffness[:, None] * movement).T

    def axial_forces(self, state: Equilibrium, slack: np.ndarray) -> AxialForces:
        along = self.loading.axial.plus(np.where(abs(state.force) <= state.noise, 0.0, state.force))
        along.coefficients[:, slack[along.parts.member]] = 0
        return AxialForces(along, state.noise)
