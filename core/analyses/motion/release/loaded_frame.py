"""The frame before it is let go: its equations, its critical factor and the shape of the push."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from ....errors import ModelError
from ....fem.assembly.nonlinear import STIFFEST
from ....fem.elements.corotational import CorotationalMesh
from ....fem.intervals.partition import Partition
from ....model.findings import Finding, Severity
from ...path.equations import active_parts, demand_at_buckling, first_active, typical_stiffness
from ...path.held_loads import held_stage
from ...path.screening import first_critical_point
from ...path.subdivision import Demand, subdivide
from ...static.analysis import StaticAnalysis
from ...static.following import require_pressure
from ..critical import first_instability
from .equilibrium import Position, Statics, Tangent
from .following import FollowedFrame
from .mass import ReleaseMasses, mass_matrix
from .result import GENTLE, Monitored

_ALIKE = 0.9  # the squared cosine between two shapes
_CONTACT = 1e4  # times the frame's typical stiffness: a bounce on a harder support could not be resolved


def elements(statics: StaticAnalysis) -> Partition:
    """As for a path, but fewer in a large frame, where they give the critical factor to about 0.5 %."""
    demand, loading = demand_at_buckling(statics), statics.imperfect.model.loading
    if (beams := loading.structure.beam.sum()) <= 40:
        waving = beams <= 4 and loading.following  # flutter is in higher modes than buckling
        parts = subdivide(loading, demand, fewest=16 if waving else 6 if beams <= 10 else 4)
        # The middle of a beam is the plainest place on it to monitor.
        middle = np.flatnonzero(
            loading.structure.beam[parts.member] & (parts.start < 0.48) & (parts.end > 0.52)
        )
        return parts.cut(parts.member[middle], np.full(len(middle), 0.5))
    return subdivide(loading, Demand(0.15 * demand.push, 0.15 * demand.pull, demand.curvature), fewest=2)


def _is_conservative(statics: StaticAnalysis) -> bool:
    """However far the frame moves."""
    try:
        require_pressure(statics.model)
    except ModelError:
        return False
    return True


def _equations(statics: StaticAnalysis, parts: Partition) -> FollowedFrame:
    model, imposed = statics.imperfect.model, statics.imperfect.model.loading.imposed
    typical = typical_stiffness(model.structure, demand_at_buckling(statics).push.max())
    settling = (imposed.settlement != 0).sum(0) > 0 if imposed else False
    mesh = CorotationalMesh(model.structure, parts, statics.imperfect.imperfection, settling)
    system = FollowedFrame(mesh, model.loading, STIFFEST * typical, conservative=_is_conservative(statics))
    weight = abs(system.loads.nodal[:, mesh.dofs.is_translation]).sum() / mesh.structure.size
    system.bearing = np.minimum(system.bearing, _CONTACT * max(typical, weight))
    return system


class LoadedFrame:
    """`forces` push the frame the way that it would buckle or snap. They are in proportion to its mass, so
    that the release sets off little else, unless that gives another shape, as where one member buckles.
    `measure` gives the monitored displacement, and `direction` the sign of that under a positive push.
    """

    def __init__(self, statics: StaticAnalysis, parts: Partition) -> None:
        system = self.system = _equations(statics, parts)
        mesh, self.statics = system.mesh, Statics(system, statics.progress)
        self.masses = ReleaseMasses(mesh.structure)
        self.mass = mass_matrix(mesh, self.masses)
        self.unloaded = self._under_held_loads(first_active(statics, mesh, lambda _: 1))
        self.findings: list[Finding] = []
        self.critical_factor, shape, exact = self._critical(statics)
        self.forces, unloaded = self.mass @ shape, Tangent(system, self.unloaded)
        moves = unloaded.under(self.forces)[: mesh.size]
        if (self.forces @ moves) ** 2 < _ALIKE * (self.forces @ shape) * (moves @ (self.mass @ moves)):
            self.forces, moves = exact, unloaded.under(exact)[: mesh.size]
        self._monitor(shape)
        self.frequency = self.frequency_of(moves)  # radians a second
        self.gentle_push = self._gentle(moves)

    def frequency_of(self, moves: np.ndarray) -> float:
        """By Rayleigh's quotient, from the displacements under `forces`; 0 if they are the wrong way."""
        return float(np.sqrt(max(self.forces @ moves, 0) / (moves @ (self.mass @ moves))))

    def _under_held_loads(self, active: np.ndarray) -> Position:
        at = Position(np.zeros(self.system.size), active)
        if not self.system.loads.has_held:
            return at
        stage = Statics(held_stage(self.system), self.statics.progress)
        at = stage.loaded(at, 1.0)
        if at.state[-1] < 1:
            raise ModelError(f"At {at.state[-1]:.4g} times the held loads, the frame can carry no more.")
        return replace(at, state=np.append(at.state[:-1], 0.0))

    def _critical(self, statics: StaticAnalysis) -> tuple[float | None, np.ndarray, np.ndarray]:
        """The factor at which stability is lost, the shape in which it is, and forces that give it."""
        system, mesh, linearised = self.system, self.system.mesh, statics.critical_factor
        at, critical = self.unloaded, linearised
        if not self.statics.conservative:
            with suppress(ModelError):  # the motion does not depend on it
                found = first_instability(statics.model, statics.buckling)
                critical = found.critical.factor if found.critical else None
                # Damping in the material may bring flutter on sooner than that of this analysis does.
                self.findings = [each for each in found.findings if each.severity == Severity.UNSAFE]
        elif linearised:
            with suppress(ModelError):  # there is no path to plot if no joint moves
                if (check := first_critical_point(statics, linearised)).kind:
                    at, critical = self.statics.loaded(at, 0.999 * check.factor), check.factor
        if critical and critical == linearised and statics.buckling.modes:
            active = active_parts(mesh, statics.buckling.modes[0].bracing.acting)
            weights, near = self._stressed(active, 0.0).matrix, self._stressed(active, 0.9999 * critical)
        else:
            weights, near = self.mass, Tangent(system, at)
        shape = np.random.default_rng(0).uniform(0.5, 1, mesh.size) / system.scales[: mesh.size]
        for _ in range(20):
            shape = near.under(weights @ shape)[: mesh.size]
            shape /= abs(shape).max()
        return critical, shape, weights @ shape

    def _stressed(self, active: np.ndarray, factor: float) -> Tangent:
        """As drawn, with the first-order forces."""
        system, state = self.system, np.zeros(self.system.size)
        bare = held_stage(system)
        bare.growth = system.base + factor * system.growth
        state[system.dofs : -1] = Tangent(bare, Position(state, active)).response[system.dofs : -1]
        state[-1] = factor
        return Tangent(system, Position(state, active))

    def _monitor(self, shape: np.ndarray) -> None:
        """The translation that is largest in the shape; that of a joint, unless it is much less."""
        mesh, frame = self.system.mesh, self.system.mesh.structure.frame
        dofs, parts = mesh.dofs, mesh.parts
        joints = dofs.in_global_axes(np.bincount(dofs.free, shape, dofs.size))[:, :2]
        inner = dofs.end_displacements(mesh.of_elements(shape))[:, 0, :2] * (parts.start > 0)[:, None]
        sizes = abs(np.vstack([joints, 0.7 * inner]))
        row, axis = divmod(int((sizes >= sizes.max() * (1 - 1e-3)).argmax()), 2)
        name = "y" if axis else "x"
        if (element := row - len(joints)) < 0:
            self.monitored, weights = Monitored(frame.nodes[row].id, name), dofs.joint_operator(row)[[axis]]
        else:
            self.monitored = Monitored(
                frame.members[parts.member[element]].id, name, float(parts.start[element])
            )
            weights = dofs.chord_operator(axis, np.array([element]), np.zeros(1))
        self.measure = weights.toarray()[0, dofs.free]
        if not (moved := self.measure @ shape):
            raise ModelError("No part of the frame can move, so there is nothing to push.")
        # The way that the loads and the imperfection already bend it, if they do.
        bent = Tangent(self.system, self.unloaded).response[: mesh.size]
        inertia = self.mass @ shape
        side, scale = inertia @ bent, np.sqrt((inertia @ shape) * (bent @ (self.mass @ bent)))
        self.direction = int(np.sign(side * moved)) if abs(side) > 1e-6 * scale else 1

    def _gentle(self, moves: np.ndarray) -> float:
        mesh = self.system.mesh
        ends = mesh.dofs.end_displacements(mesh.of_elements(moves))
        chords = np.hypot(*(ends[:, 1, :2] - ends[:, 0, :2]).T) / mesh.length
        turn = max(chords.max(), abs(ends[..., 2]).max(), abs(self.measure @ moves) / mesh.length.sum())
        return float(f"{GENTLE * abs(self.measure @ moves) / turn:.1g}")
