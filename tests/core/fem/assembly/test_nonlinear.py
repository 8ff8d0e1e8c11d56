"""Path following with elements that have a history."""

import numpy as np
import pytest
from frames import two_bars
from scipy.optimize import brentq
from sidesway.core.fem.assembly.dead_loads import DeadLoads
from sidesway.core.fem.assembly.nonlinear import NonlinearFrame
from sidesway.core.fem.elements.basic import BasicResponse, ElasticElements
from sidesway.core.fem.elements.corotational import CorotationalMesh
from sidesway.core.fem.intervals.partition import Partition
from sidesway.core.fem.prepared import PreparedModel
from sidesway.core.linalg.continuation.stepping import ArcLength
from sidesway.core.linalg.continuation.tracing import Goal, Tracer
from sidesway.core.progress import no_progress


class YieldingBars(ElasticElements):
    """Bars that keep a set of (N / strength)⁴ times their elastic shortening at `strength`."""

    def __init__(self, mesh, strength):
        super().__init__(mesh, 1e30)
        self.strength, self.greatest = strength, np.zeros(len(mesh.parts))

    def respond(self, forces):
        elastic, push = super().respond(forces), -forces[:, 0] / self.strength
        deformation, flexibility, stiffness = (array.copy() for array in elastic[:3])
        deformation[:, 0] -= np.maximum(push, self.greatest) ** 4 * self.strength * flexibility[:, 0, 0]
        flexibility[:, 0, 0] *= 1 + 4 * push**3 * (push >= self.greatest)
        stiffness[:, 0, 0] = 1 / flexibility[:, 0, 0]
        return BasicResponse(deformation, flexibility, stiffness)

    def commit(self, forces):
        self.greatest = np.maximum(self.greatest, -forces[:, 0] / self.strength)


def test_bars_that_yield_in_a_snap_keep_their_set():
    model = PreparedModel(two_bars())
    structure, (span, rise) = model.structure, abs(np.diff(model.structure.end_points[0], axis=0)[0])
    length, stiffness = structure.length[0], structure.axial_stiffness[0]
    # Lying flat, each bar is shorter by length − span. At `strength` half of that is set.
    strength = stiffness * (length - span) / 2
    mesh = CorotationalMesh(structure, Partition.whole(np.arange(2)), None)
    system = NonlinearFrame(mesh, YieldingBars(mesh, strength), DeadLoads(mesh, model.loading), 1e30)
    apex = int(structure.xy[:, 1].argmax())
    measure = np.pad(mesh.dofs.joint_operator(apex).toarray()[1, mesh.dofs.free], (0, 7))
    tracer = Tracer(ArcLength(system, np.inf, no_progress), Goal(measure, -2 * rise), 0.0)
    points = list(tracer.follow(np.zeros(system.size), mesh.tie))
    # The history is that of the points, of which none need lie just where the bars are flat.
    shortest = min(np.hypot(span, rise + measure @ point.state) for point in points if not point.critical)
    push = brentq(lambda p: strength * (p + p**4) - stiffness * (length - shortest), 0, 1)
    # Upside down they have their first length again, so they are stretched by their set.
    assert system.forces(points[-1].state)[:, 0] == pytest.approx([strength * push**4] * 2)
    assert push > 0.99
