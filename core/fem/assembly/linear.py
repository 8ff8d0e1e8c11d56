"""The linear equations of a frame, and the axial forces in their solution."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import ModelError, named
from ...linalg.banded import BandedFactors
from ...linalg.factors import SymmetricFactors, definite_factors, stable_factors
from ...linalg.sparse import EPSILON, Matrix, diagonal, extended
from ..dofs.basis import PlaneBasis
from ..dofs.kinematics import Kinematics, Natural
from ..elements.polynomial import PolynomialBeams
from ..intervals.partition import Piecewise
from ..structure.imposed import Imposed
from ..structure.loading import HELD, Loading
from ..structure.subdivision import DEGREE, converged_pieces

HELD_ALONE = np.array([[0.0, 0.0], [1.0, 0.0]])  # the mix that makes the held loads the scaled ones


@dataclass(frozen=True, eq=False)
class AxialForces:
    """The first axis is held, then scaled."""

    along: Piecewise
    noise: np.ndarray  # (2, members): round-off, below which a force counts as none
    arms: np.ndarray  # (2, arms): each rigid arm's tension times its length

    @cached_property
    def mean(self) -> np.ndarray:
        return self.along.mean()

    @cached_property
    def varies(self) -> np.ndarray:
        parts, coefficients = self.along.parts, self.along.coefficients
        uneven = coefficients[..., 1:].any((0, 2))
        uneven |= (coefficients[..., 0] != coefficients[..., 0].take(parts.first[parts.member], 1)).any(0)
        return parts.by_member(np.logical_or, uneven)

    @cached_property
    def gradient(self) -> np.ndarray:
        """(2, members): where the force is `linear`, by how much it rises from mid-length to the end."""
        parts = self.along.parts
        return self.along.coefficients[..., 1].take(parts.first, 1) / (2 * parts.width[parts.first])

    @cached_property
    def linear(self) -> np.ndarray:
        """(members,): the force is one straight line along the member, to round-off."""
        parts, coefficients = self.along.parts, self.along.coefficients
        mean, gradient = self.mean.take(parts.member, 1), self.gradient.take(parts.member, 1)
        misfit = abs(coefficients[..., 0] - mean - gradient * (2 * parts.start - 1))
        misfit += abs(coefficients[..., 1] - 2 * gradient * parts.width) + abs(coefficients[..., 2:]).sum(-1)
        return parts.by_member(np.logical_and, (misfit <= 1e-13 * (abs(mean) + abs(gradient))).all(0))

    @staticmethod
    def of(solution: "LinearSolution", loading: Loading, slack: np.ndarray) -> "AxialForces":
        force, noise = (each[:, : len(slack)] for each in (solution.force, solution.noise))
        along = loading.axial.plus(np.where(abs(force) <= noise, 0.0, force))
        along.coefficients[:, slack[along.parts.member]] = 0
        return AxialForces(along, noise, solution.arms)

    def least(self, held: float, scaled: float) -> np.ndarray:
        """(members,): the most compressive force along each member under this mix of the loads."""
        if (key := (held, scaled)) in self._least:
            return self._least[key].copy()
        least = self.along.mix(np.array(key)).least()
        least[abs(least) <= held * self.noise[0] + scaled * self.noise[1]] = 0
        if not held * scaled:
            self._least[key] = least.copy()
        return least

    @cached_property
    def _least(self) -> dict[tuple[float, float], np.ndarray]:
        return {}

    def mixed(self, mix: np.ndarray) -> "AxialForces":
        """With these combinations of its two parts as the held and the scaled forces."""
        return AxialForces(self.along.mix(mix), mix @ self.noise, mix @ self.arms)

    def held_alone(self) -> "AxialForces":
        return self.mixed(HELD_ALONE)


@dataclass(frozen=True, eq=False)
class LinearSolution:
    """For the held and for the scaled loads. The first four are (2, links)."""

    force: np.ndarray  # the axial force that goes with the stretch
    stretch: np.ndarray  # beyond any imposed elongation
    pull: np.ndarray  # the force, or in a link that does not act, that which its stretch stands for
    noise: np.ndarray
    arms: np.ndarray  # as in `AxialForces`
    drift: np.ndarray | None  # (2, DOFs): where the loads drive a mechanism, its movement
    displacements: np.ndarray  # (DOFs, 2)
    coordinates: np.ndarray  # (natural rows and the polynomial elements' unknowns, 2)
    stress: np.ndarray  # (natural rows, 2): the forces that go with them


def natural_stiffness(
    kinematics: Kinematics, stiffness: np.ndarray, polynomial: PolynomialBeams | None
) -> Matrix:
    """The elastic stiffness of the natural rows, without what the polynomial elements supply themselves."""
    if polynomial:
        stiffness = np.concatenate([stiffness, np.zeros(len(polynomial.owner))])
        for kind in set(Natural) - {Natural.STRETCH}:
            stiffness[kinematics.rows(kind)[polynomial.covers]] = 0
    return diagonal(stiffness)


def _bending_loads(
    kinematics: Kinematics, loading: Loading, polynomial: PolynomialBeams | None
) -> np.ndarray:
    """(coordinates, 2): the work of member loads, as that of their simply supported moments and shears."""
    structure, imposed = kinematics.structure, loading.imposed
    shape = polynomial.size if polynomial else len(kinematics.owner), 2
    if not (loading.on_members or imposed):
        return np.broadcast_to(0.0, shape)
    loads = np.zeros(shape)

    def moment_at(member: np.ndarray, at: np.ndarray) -> np.ndarray:
        if not imposed:
            return loading.moment.at(member, at)
        rigidity = np.where(structure.beam[member], structure.bending(member, at), 0)
        return loading.moment.at(member, at) + rigidity * imposed.curvature[:, member]

    plain = (structure.beam | structure.rigid) & (~polynomial.covers if polynomial else True)
    even = loading.moment.mean()
    if imposed:
        even = even + structure.flexural_stiffness * structure.length / 4 * imposed.curvature
    loads[kinematics.block(Natural.SYMMETRIC)] = (2 * even * plain).T
    loads[kinematics.block(Natural.ANTISYMMETRIC)] = (6 * loading.moment.first_moment() * plain).T
    if polynomial:
        member, at, weight = polynomial.member, polynomial.at, polynomial.weight
        loads += polynomial.operator("curvature", member, at).T @ (moment_at(member, at) * weight).T
        if structure.sheared.any():
            shear = -loading.moment.derivative(structure.length).at(member, at)
            loads += polynomial.operator("shear", member, at).T @ (shear * weight).T
    return loads


class LinearProblem:
    """First-order analysis; given a geometric stiffness, it is one step of second order."""

    def __init__(self, kinematics: Kinematics, loading: Loading, polynomial: PolynomialBeams | None) -> None:
        self.kinematics, self.loading, self._polynomial = kinematics, loading, polynomial
        self._nodal = kinematics.dofs.forces(loading.at_joints, loading.at_ends)
        self._bending = _bending_loads(kinematics, loading, polynomial)
        self._factors: SymmetricFactors | BandedFactors | None = None
        self._elements = polynomial and polynomial.elastic()

    @staticmethod
    def for_forces(kinematics: Kinematics, loading: Loading) -> "LinearProblem":
        """With no polynomial elements for prismatic beams, whose end forces are exact without them."""
        structure = kinematics.structure
        if not (special := structure.beam & ~structure.prismatic).any():
            return LinearProblem(kinematics, loading, None)
        pieces = converged_pieces(structure, loading.parts.only(special))
        return LinearProblem(kinematics, loading, PolynomialBeams(kinematics, pieces, DEGREE, loading.parts))

    def solve(
        self,
        basis: PlaneBasis,
        acting: np.ndarray,
        geometric: Matrix = None,
        preload: np.ndarray | None = None,
        *,
        refactorise: bool = True,
    ) -> LinearSolution:
        """Links outside the mask `acting` carry nothing, though `basis` may lend them stiffness.

        `preload` is a stress that is there without any movement; it counts as held.
        Raises Indefinite if the `geometric` stiffness makes the frame unstable. Without
        `refactorise`, the factors of the last such stiffness serve again, so it must hardly have changed.
        """
        kinematics, rows = self.kinematics, len(self.kinematics.owner)
        stretch, signs = kinematics.link_rows, kinematics.link_signs
        stiffness = natural_stiffness(kinematics, basis.stiffness, self._polynomial)
        stiffness = stiffness + self._elements if self._polynomial else stiffness
        inner = stiffness.shape[0] - rows
        expand = extended(basis.natural, np.ones(inner))
        collect, factors = extended(basis.collect, np.ones(inner)), basis.factors
        if geometric is not None:
            stiffness = stiffness + geometric
            if refactorise or self._factors is None:
                self._factors = stable_factors(collect @ stiffness @ expand)
            factors = self._factors
        elif inner:
            factors = definite_factors(collect @ stiffness @ expand)

        def stress_of(coordinates: np.ndarray) -> np.ndarray:
            stress = stiffness @ coordinates
            stress[stretch[~acting]] = 0
            return stress

        stress, start = -self._bending, 0.0
        moved, unstressed = np.zeros_like(stress), np.zeros_like(stress)
        if preload is not None:
            stress[:, HELD] += preload
        if self.loading.imposed:
            if (arms := self.loading.imposed.arms) is not None:
                moved[:rows] = kinematics.from_end_moves(arms)
            start, unstressed[:rows] = self._imposed(basis, self.loading.imposed, moved[:rows])
            moved[:rows] += kinematics.natural @ start
            stress += stress_of(moved - unstressed)
        locked = stress[:rows] if self.loading.imposed else 0.0
        loads = np.concatenate([basis.transform.T @ self._nodal, np.zeros((inner, 2))])
        x, stress, unsettled = _balance(
            loads, stress, collect, factors.solve, lambda x: stress_of(expand @ x)
        )
        coordinates, x, stress = expand @ x + moved, x[: basis.natural.shape[1]], stress[:rows]
        if len(kinematics.constraints):
            stress[kinematics.constraints] += basis.rigid_forces(self._nodal - kinematics.natural.T @ stress)
        force, stretched = (
            each.take(stretch, 0).T.copy() * signs for each in (stress, coordinates - unstressed)
        )
        noise = self._noise(abs(stress) + abs(locked), (basis.sizes @ abs(x)).take(stretch, 0).T.copy())
        return LinearSolution(
            force=force,
            stretch=stretched,
            pull=np.where(acting, force, stretched * kinematics.structure.link_stiffness),
            noise=noise,
            arms=self._arm_forces(stress, noise),
            drift=None if unsettled is None else (basis.transform @ unsettled[: len(x)]).T,
            displacements=basis.transform @ x + start,
            coordinates=coordinates,
            stress=stress,
        )

    def _imposed(
        self, basis: PlaneBasis, imposed: Imposed, moved: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Displacements that satisfy the supports and rigid members; the deformations free of stress."""
        kinematics, structure, rigid = self.kinematics, self.kinematics.structure, self.kinematics.constraints
        start, unstressed = np.zeros((kinematics.dofs.size, 2)), np.zeros((len(kinematics.owner), 2))
        fixed = np.isinf(structure.support)
        fixed[structure.lifting, 1] = True  # so stiff a spring must start without force
        start[kinematics.dofs.of_joints[fixed]] = imposed.settlement[:, fixed].T
        unstressed[kinematics.rows(Natural.STRETCH)] = imposed.elongation.T
        unstressed[kinematics.owner == structure.count] = imposed.settlement[:, structure.support_springs].T
        if len(rigid):
            wanted = (unstressed - moved - kinematics.natural @ start)[rigid]
            start += basis.rigid_movement(wanted)
            if imposed.arms is None:  # no virtual work is done in rigid members, whatever their forces
                self._refuse_misfit(wanted, (unstressed - kinematics.natural @ start)[rigid])
        return start, unstressed

    def _refuse_misfit(self, wanted: np.ndarray, left: np.ndarray) -> None:
        """The deformations of the rigid members' constraints, before and after they have moved."""
        structure = self.kinematics.structure
        as_angles = np.repeat([1, 1, 1 / structure.size], len(left) // 3)[:, None]
        stuck = (abs(left * as_angles) > 1e-7 * abs(wanted * as_angles).max(0)).any(1)
        if names := structure.member_ids(
            np.unique(self.kinematics.owner[self.kinematics.constraints[stuck]])
        ):
            raise ModelError(
                f"{named('Rigid member', names)} would have to deform to allow this settlement or lack of "
                "fit, so the forces would be infinite. Use beams instead.",
                members=names,
            )

    def _arm_forces(self, stress: np.ndarray, noise: np.ndarray) -> np.ndarray:
        structure = self.kinematics.structure
        if not structure.armed.any():
            return np.zeros((2, 0))
        forces = (
            self.kinematics.arm_forces(stress, self.loading.at_ends) * structure.arms[structure.armed]
        ).sum(-1)
        least = 10 * noise[:, np.nonzero(structure.armed)[0]] * np.hypot(*structure.arms[structure.armed].T)
        return np.where(abs(forces) > least, forces, 0.0)

    def _noise(self, stress: np.ndarray, movement: np.ndarray) -> np.ndarray:
        kinematics, structure = self.kinematics, self.kinematics.structure
        kinds = Natural.STRETCH, Natural.SYMMETRIC, Natural.ANTISYMMETRIC
        axial, even, odd = (stress[kinematics.block(kind)] for kind in kinds)
        largest = np.array([column.max() for column in (axial + (even + odd) / structure.size).T])
        largest += abs(self.loading.axial.coefficients).max((1, 2))
        # A load straight into a support that can lift strains no member, but it holds the support down.
        largest += stress[kinematics.link_rows[structure.count :]].max(0, initial=0)
        return 1e-13 * largest[:, None] + 16 * EPSILON * structure.link_stiffness * movement


def _balance(
    loads: np.ndarray,
    stress: np.ndarray,
    collect: Matrix,
    solve: Callable[[np.ndarray], np.ndarray],
    stress_of: Callable[[np.ndarray], np.ndarray],
) -> tuple[np.ndarray, np.ndarray, np.ndarray | None]:
    """Iterative refinement. Gives the unknowns, the stress, and the last step of loads that never balance.

    The stress is corrected, not recomputed from the unknowns, so that it balances however stiff a member is.
    """
    x, step, work, first = np.zeros_like(loads), np.zeros_like(loads), np.zeros(2), np.zeros(2)
    for turn in range(20):
        unbalanced = loads - collect @ stress
        step, loaded = np.zeros_like(loads), slice(not unbalanced[:, HELD].any(), None)
        step[:, loaded] = solve(unbalanced[:, loaded])
        x, stress = x + step, stress + stress_of(step)
        work = abs((step.T @ unbalanced).diagonal())
        if turn > 1:  # loads that balance each other leave only round-off from the start
            terms = abs(loads) + abs(collect) @ abs(stress)
            work *= work > (abs(step) * 16 * EPSILON * terms).sum(0)
        first = np.maximum(first, work)
        if (work <= 1e-20 * first).all():
            return x, stress, None
    return x, stress, step * (work > 1e-20 * first)
