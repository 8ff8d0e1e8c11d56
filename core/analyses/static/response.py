"""The displacements and forces of a solved frame, in the order of its joints and members."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...fem.dofs.kinematics import Natural
from ...fem.intervals.partition import Piecewise
from ...model.frame import extent_of
from .diagrams import Diagram
from .state import State


@dataclass(frozen=True, eq=False)
class Balance:
    """Resultants (fx, fy, mz about the origin), which sum to zero."""

    loads: np.ndarray
    reactions: np.ndarray
    foundation: np.ndarray
    second_order: np.ndarray  # the moment of the axial forces on the members' sway
    error: float  # their sum, relative to the size of the loads and reactions


class Response:
    """Displacements are those that the loads add to the unloaded shape.

    Local x runs from a member's start to its end. M is positive where it stretches the local −y side,
    and V = dM/dx. Bars, ties and springs carry neither.
    """

    def __init__(self, state: State) -> None:
        self.state = state
        self._loading, self._cells = state.mesh.loading, state.mesh.cells
        self._structure, self._kinematics = state.structure, state.mesh.kinematics
        self._degree = state.mesh.polynomial.degree + 2 if state.mesh.polynomial else 1  # of the deflection
        self._displacements = state.solution.displacements @ state.mix
        self._coordinates = state.solution.coordinates @ state.mix
        self._stress = state.solution.stress @ state.mix

    def _natural(self, row: Natural) -> np.ndarray:
        return self._coordinates[self._kinematics.rows(row)]

    def _diagram(self, field: Piecewise) -> Diagram:
        return Diagram(field.parts, field.at)

    @cached_property
    def nodes(self) -> np.ndarray:
        """(joints, 3): ux, uy, rz."""
        return self._kinematics.dofs.in_global_axes(self._displacements) + 0.0

    @cached_property
    def _ends(self) -> np.ndarray:
        ends, imposed = self._kinematics.end_translations(self._displacements), self._loading.imposed
        if imposed and imposed.arms is not None:
            ends += np.tensordot(self.state.mix, imposed.arms, 1)
        return ends

    @cached_property
    def _bow(self) -> Piecewise:
        polynomial = self.state.mesh.polynomial

        def deflection(member: np.ndarray, at: np.ndarray) -> np.ndarray:
            values = np.zeros(at.shape)
            if polynomial:
                here = polynomial.covers[member]
                values[here] = polynomial.operator("deflection", member[here], at[here]) @ self._coordinates
            return values

        return Piecewise.fit(self._cells, deflection, self._degree)

    @cached_property
    def slope(self) -> Piecewise:
        return self._bow.derivative(self._structure.length).plus(self._natural(Natural.ROTATION))

    def displacement(self, member: np.ndarray, at: np.ndarray) -> np.ndarray:
        """(..., 2): ux and uy at these points."""
        member, at = np.broadcast_arrays(member, at)
        return self._structure.displaced(self._ends, member, at, self._bow.at(member, at))

    def shape(self, points: int) -> np.ndarray:
        """(members, points, 2): ux and uy at evenly spaced points from each member's start to its end."""
        return self.displacement(np.arange(self._structure.count)[:, None], np.linspace(0, 1, points))

    @cached_property
    def deflection(self) -> Diagram:
        """From the chord, along local y."""
        return self._diagram(self._bow)

    @cached_property
    def axial(self) -> Diagram:
        axial = self.state.axial
        source = axial.parts.locate(self._cells.member, self._cells.start)
        return Diagram(self._cells, lambda member, at, cell: axial.at(member, at, source[cell]))

    def _integral(self, field: Piecewise) -> Piecewise:
        return field.integral(self._structure.length, np.zeros(len(self._cells)))

    @cached_property
    def _foundation_force(self) -> Piecewise:
        """What the foundation has put on each member, along local y, between its start and each point."""
        if not self._structure.foundation.any():
            return Piecewise(self._cells, np.zeros((len(self._cells), 2)))
        structure, chord, drift = (
            self._structure,
            self._natural(Natural.ROTATION),
            self._natural(Natural.TRANSLATION),
        )

        def push(member: np.ndarray, at: np.ndarray) -> np.ndarray:
            straight = drift[member] + chord[member] * structure.length[member] * (at - 0.5)
            return -structure.foundation[member] * (straight + self._bow.at(member, at))

        return self._integral(Piecewise.fit(self._cells, push, self._degree))

    @cached_property
    def _p_delta(self) -> Piecewise:
        """N w′: what the axial force adds to dM/dx."""
        initial = self.state.mesh.initial_slope

        def product(member: np.ndarray, at: np.ndarray) -> np.ndarray:
            slope = self.slope.at(member, at) + (initial.at(member, at) if initial else 0)
            return self.axial.at(member, at) * slope

        if not self.state.second_order:
            return Piecewise(self._cells, np.zeros((len(self._cells), 1)))
        return Piecewise.fit(self._cells, product, self._degree + 2)

    @property
    def sway_couples(self) -> tuple[np.ndarray, np.ndarray]:
        """The moments of the axial forces on the sway: of each member, and of each rigid arm."""
        return -self._integral(self._p_delta).at_ends(), -self._stress[self._kinematics.arm_rows]

    @cached_property
    def _moment(self) -> Piecewise:
        """From each member's equilibrium, which rigid members obey too and which loses no digits."""
        structure, cells = self._structure, self._cells
        simple = self._loading.moment.mix(self.state.mix)
        gained = self._integral(self._p_delta + self._foundation_force)
        even, odd = (
            self._stress[self._kinematics.rows(row)] for row in (Natural.SYMMETRIC, Natural.ANTISYMMETRIC)
        )
        start, end = (even - odd) / 2, (even + odd) / 2 - gained.at_ends()
        ends = Piecewise.fit(cells, lambda member, at: start[member] * (1 - at) + end[member] * at, 1)
        total = Piecewise.fit(cells, simple.at, 4) + gained + ends
        return Piecewise(cells, total.coefficients * (structure.beam | structure.rigid)[cells.member, None])

    @cached_property
    def moment(self) -> Diagram:
        return self._diagram(self._moment)

    @cached_property
    def shear(self) -> Diagram:
        return self._diagram(self._moment.derivative(self._structure.length))

    @cached_property
    def stress(self) -> Diagram:
        """|N|/A + |M|/W. NaN for rigid members, springs and beams whose section has no W."""
        # Not `self` in the function, or this response would be freed only by the garbage collector.
        structure, force, moment = self._structure, self.axial, self._moment

        def greatest(member: np.ndarray, at: np.ndarray, cell: np.ndarray) -> np.ndarray:
            modulus = np.where(structure.beam[member], structure.section("W", member, at), np.inf)
            axial = force.within(member, at, cell) / structure.area(member, at)
            return abs(axial) + abs(moment.at(member, at, cell)) / modulus

        return Diagram(self._cells, greatest)

    @cached_property
    def energy(self) -> dict[str, np.ndarray]:
        """(members,) of strain energy, under "bending", "shear" and "axial"."""
        return {name: work / 2 for name, work in self.mutual_work(self).items()}

    def mutual_work(self, other: "Response") -> dict[str, np.ndarray]:
        """∫ M m / EI, ∫ V v / G As and ∫ N n / EA along each member, m, v and n being `other`'s."""
        structure = self._structure
        member, at, weight = self._cells.cut(other._cells.member, other._cells.start).quadrature(16)
        beam, length = structure.beam[member], structure.length[member]
        rigidities = {
            "bending": ("moment", np.where(beam, structure.bending(member, at), np.inf)),
            "shear": ("shear", structure.shear(member, at)),
            "axial": ("axial", structure.stretching(member, at)),
        }
        work = {}
        for name, (force, rigidity) in rigidities.items():
            product = getattr(self, force).at(member, at) * getattr(other, force).at(member, at)
            work[name] = np.bincount(member, weight * length * product / rigidity, structure.count)
        return work

    def spring_work(self, other: "Response") -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """As `mutual_work`, in the springs of `Kinematics.by_spring` and then in foundations."""
        structure, stiffness = self._structure, self._kinematics.stiffness
        # From the forces, since a settlement moves a spring without straining it.
        ends, slips, supports = self._kinematics.by_spring(
            self._stress * other._stress / np.where(stiffness > 0, stiffness, np.inf)
        )
        member, at, weight = self._cells.cut(other._cells.member, other._cells.start).quadrature(16)
        one, two = (
            (each.displacement(member, at) * structure.across[member]).sum(-1) for each in (self, other)
        )
        return (
            ends,
            slips,
            supports,
            structure.foundation * structure.length * np.bincount(member, weight * one * two),
        )

    @cached_property
    def reactions(self) -> np.ndarray:
        """(joints, 3): fx, fy and mz that the supports put on the frame."""
        kinematics, structure = self._kinematics, self._structure
        in_members = self._stress * (kinematics.owner < structure.count)
        dofs, loading = kinematics.dofs, self._loading
        needed = (
            kinematics.natural.T @ in_members
            - dofs.forces(loading.at_joints, loading.at_ends) @ self.state.mix
        )
        needed[dofs.of_joints[structure.support == 0]] = 0
        needed[dofs.of_joints[structure.lifting[~self.state.acting[structure.count :]], 1]] = 0
        return dofs.in_global_axes(needed) + 0.0

    @cached_property
    def balance(self) -> Balance:
        structure = self._structure
        middle = structure.end_points.mean((0, 1))

        def resultant(points: np.ndarray, forces: np.ndarray, about: np.ndarray) -> np.ndarray:
            arms = points - about
            return forces.sum(0) + np.array(
                [0, 0, (arms[:, 0] * forces[:, 1] - arms[:, 1] * forces[:, 0]).sum()]
            )

        at_joints, at_ends = (
            np.tensordot(self.state.mix, each, 1) for each in (self._loading.at_joints, self._loading.at_ends)
        )
        loads = np.vstack([at_joints, np.pad(at_ends.reshape(-1, 2), ((0, 0), (0, 1)))])
        push, turn = self._foundation_force.at_ends(), -self._integral(self._foundation_force).at_ends()
        foundation = np.column_stack([push[:, None] * structure.across, turn])
        sway = np.array([0, 0, sum(each.sum() for each in self.sway_couples)])
        parts = (
            (np.vstack([structure.xy, structure.end_points.reshape(-1, 2)]), loads),
            (structure.xy, self.reactions),
            (structure.end_points[:, 1], foundation),
        )
        units = np.array([1, 1, extent_of(structure.frame)])
        size = sum((abs(forces) / units).sum() for _, forces in parts)
        error = abs((sum(resultant(*part, middle) for part in parts) + sway) / units).max() / (size or 1)
        return Balance(
            *(resultant(*part, np.zeros(2)) for part in parts), second_order=sway, error=float(error)
        )
