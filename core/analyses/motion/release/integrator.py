"""Time steps that conserve energy: the midpoint rule with a discrete gradient.

With the mean velocity Δu / h, a step solves  M Δv / h + C Δu / h = p − Bᵀ f − K ū.  The loads p and the
rates B of the elements' deformations are averaged over the step by Simpson's rule, and B is corrected along
Δu so that B Δu is exactly their change. With f the mean of the basic forces at both ends, the step's work is
then the change in strain energy, however stiff the members. A rigid member's f is a Lagrange multiplier.
"""

from dataclasses import dataclass

import numpy as np

from ....fem.assembly.nonlinear import times
from ....linalg.factors import GeneralFactors, Singular
from ....linalg.sparse import Matrix
from .equilibrium import Position
from .following import FollowedFrame, FollowedLinearisation

_CONVERGED = 1e-6  # of the motion's amplitude: the last correction
_ITERATIONS = 14
_STILL = 1e-4  # radians: in a smaller step, Simpson's rule lacks nothing but round-off


class _Geometry(FollowedLinearisation):
    """What depends on the displacements alone."""

    def __init__(self, system: FollowedFrame, u: np.ndarray, factor: float) -> None:
        state = np.zeros(system.size)
        state[: system.dofs], state[-1] = u, factor
        super().__init__(system, state, system.one_way & False)
        self.strain, self.rates = self._misfit, self._straining @ self._rates
        self.loads = self._loads(self._mix)

    def geometric(self, forces: np.ndarray) -> Matrix:
        """The stiffness of these basic forces, of the loads and of the springs."""
        self._forces, self._stiffness = forces, 0 * self._stiffness
        return self.tangent()


@dataclass(frozen=True, eq=False)
class Instant:
    """`forces` are the means over the step that led here. The energies are sums since the release."""

    u: np.ndarray
    velocity: np.ndarray
    strain: np.ndarray  # (elements, 3), negative along a slack tie
    forces: np.ndarray
    rates: np.ndarray
    loads: np.ndarray
    dissipated: float = 0.0
    work: float = 0.0  # of the loads


def one_way_force(before: np.ndarray, after: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Of unit springs that only resist extension: the change in energy over that in extension, and its
    derivative by `after`."""
    first, last = np.maximum(before, 0), np.maximum(after, 0)
    crossing = (before > 0) != (after > 0)
    share = np.where(crossing, (last - first) / np.where(crossing, after - before, 1), after > 0)
    return share * (first + last) / 2, np.where(after > 0, share * (1 - share / 2), share**2 / 2)


class Integrator:
    """Under the loads at `factor`, with the damping matrix `decay` × 2 M."""

    def __init__(self, system: FollowedFrame, mass: Matrix, factor: float, decay: float) -> None:
        self.system, self.mass, self._factor, self._decay = system, mass, factor, decay
        mesh = self._mesh = system.mesh
        self._stiffness = system.elements.respond(np.zeros((len(mesh.parts), 3))).stiffness
        self._weights = mesh.of_elements(system.scales[: system.dofs] ** 2)
        self._ties = np.flatnonzero(mesh.tie)
        self._ground = (system.base + factor * system.growth) @ system.ground
        # A settlement pulls on its spring like a load, but the spring's energy has counted that work.
        self._settling = (system.base + factor * system.growth) @ (system.nodal - system.loads.nodal)

    def at_rest(self, at: Position) -> Instant:
        u = at.state[: self.system.dofs]
        here = _Geometry(self.system, u, self._factor)
        return Instant(u, 0 * u, here.strain, self.system.forces(at.state), here.rates, here.loads)

    def position(self, now: Instant, *, exact: bool = False) -> Position:
        """With the mean forces, which are smooth; or the `exact` ones of this instant's strains."""
        mesh, forces = self._mesh, now.forces
        if exact:
            forces = times(self._stiffness, now.strain)
        active = mesh.one_way & (np.append(now.strain[:, 0], self._ground - now.u[self.system.lifting]) > 0)
        forces = forces * (active[: len(forces)] | ~mesh.tie)[:, None]
        return Position(np.concatenate([now.u, forces.ravel(), [self._factor]]), active)

    def work(self, before: Instant, after: Instant) -> float:
        """Of the loads, on the straight way between two shapes."""
        middle = _Geometry(self.system, (before.u + after.u) / 2, self._factor)
        loads = (before.loads + 4 * middle.loads + after.loads) / 6
        return float((loads - self._settling) @ (after.u - before.u))

    def step(self, now: Instant, h: float, guess: np.ndarray, amplitude: float) -> Instant | None:
        """`h` seconds later, by Newton's method from the displacements `guess`; None if that fails."""
        system, mesh, ties, lifting = self.system, self._mesh, self._ties, self.system.lifting
        u, forces, last, inertia = guess, now.forces, np.inf, 2 / h**2 + 2 * self._decay / h
        factors, slopes, frozen = None, np.zeros(0), (now.rates, now.rates, self._stiffness)
        for _ in range(_ITERATIONS):
            middle, end = (_Geometry(system, each, self._factor) for each in ((now.u + u) / 2, u))
            rates = self._mean_rates(now, middle, end, u)
            loads = (now.loads + 4 * middle.loads + end.loads) / 6
            stiffness = self._stiffness / 2
            lacking = times(stiffness, now.strain + end.strain - 2 * times(mesh.flexibility, forces))
            pull, taut = one_way_force(now.strain[ties, 0], end.strain[ties, 0])
            lacking[ties, 0] = pull * self._stiffness[ties, 0, 0] - forces[ties, 0]
            stiffness[ties, 0, 0] *= 2 * taut
            push, bearing = one_way_force(self._ground - now.u[lifting], self._ground - u[lifting])
            residual = loads - self._resisting(rates, forces) - system.springs @ ((now.u + u) / 2)
            residual -= self.mass @ (inertia * (u - now.u) - 2 / h * now.velocity)
            residual[lifting] += system.bearing * push
            before, slopes = slopes, np.append(taut, bearing)
            try:
                if factors is None or (slopes != before).any():
                    frozen = rates, end.rates, stiffness
                    matrix = system.assemble(rates.mT @ stiffness @ end.rates, system.bearing * bearing)
                    matrix = matrix + (end.geometric(forces) / 2 - system.springs) + inertia * self.mass
                    factors = GeneralFactors(matrix, symmetric_pattern=True)
                change = factors.solve(residual - self._resisting(frozen[0], lacking))
            except Singular:
                return None
            moves = mesh.of_elements(change)
            u, forces = u + change, forces + lacking + times(frozen[2], times(frozen[1], moves))
            error = abs(system.scales[: system.dofs] * change).max()
            if error <= _CONVERGED * amplitude + 1e-15:
                moved = u - now.u
                return Instant(
                    u,
                    2 * moved / h - now.velocity,
                    end.strain + times(end.rates, moves),
                    forces,
                    end.rates,
                    end.loads,
                    now.dissipated + 2 * self._decay / h * float(moved @ (self.mass @ moved)),
                    now.work + float((loads - self._settling) @ moved),
                )
            if not error < 1:
                return None
            factors, last = None if error > 0.05 * last else factors, error
        return None

    def _mean_rates(self, now: Instant, middle: _Geometry, end: _Geometry, u: np.ndarray) -> np.ndarray:
        rates, moves = (now.rates + 4 * middle.rates + end.rates) / 6, self._mesh.of_elements(u - now.u)
        weighted, lacking = self._weights * moves, end.strain - now.strain - times(rates, moves)
        weighted /= (weighted * moves).sum(1, keepdims=True) + _STILL**2
        return rates + lacking[..., None] * weighted[:, None]

    def _resisting(self, rates: np.ndarray, forces: np.ndarray) -> np.ndarray:
        return self._mesh.gather(np.einsum("es,esk->ek", forces, rates))
