"""Path following on equations that are no frame."""

import numpy as np
import pytest
from scipy.sparse import csr_array
from sidesway.core.linalg.continuation.stepping import ArcLength
from sidesway.core.linalg.continuation.system import Linearisation, System
from sidesway.core.linalg.continuation.tracing import Goal, Tracer
from sidesway.core.progress import no_progress


class Cubic(System, Linearisation):
    """factor = 3u − 3u² + 0.75u³, with a record of what it is told."""

    def __init__(self):
        super().__init__(np.ones(1))
        self.committed, self.reverted = [], 0

    def linearise(self, state, active):
        near = Cubic()
        near.u, near.factor = state
        return near

    def commit(self, state):
        self.committed.append(state[0])

    def revert(self):
        self.reverted += 1

    def residual(self):
        return np.array([self.factor - np.polyval([0.75, -3, 3, 0], self.u)])

    def tangent(self):
        return csr_array([[np.polyval([2.25, -6, 3], self.u)]])

    def load_rate(self):
        return np.ones(1)


def test_a_residual_and_a_tangent_are_enough_to_pass_limit_points():
    system = Cubic()
    tracer = Tracer(ArcLength(system, 1.0, no_progress), Goal(np.array([1.0, 0.0]), 3.0), 0.0)
    points = list(tracer.follow(np.zeros(2), system.one_way))
    limits = [point.state for point in points if point.critical == "limit"]
    assert np.ravel(limits) == pytest.approx([2 / 3, 8 / 9, 2, 0], abs=1e-6)
    assert points[-1].state == pytest.approx([3, 2.25])
    assert system.committed == sorted(system.committed)
    assert system.committed[-1] == pytest.approx(3)
    assert system.reverted >= len(system.committed)
