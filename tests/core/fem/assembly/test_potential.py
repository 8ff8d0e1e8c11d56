"""The total potential energy against the residual, which is written separately."""

import numpy as np
import pytest
from sidesway.core.analyses.path.equations import nonlinear_frame
from sidesway.core.analyses.static.analysis import StaticAnalysis
from sidesway.core.fem.assembly.potential import Potential
from sidesway.core.fem.prepared import PreparedModel
from steelwork import steelwork


@pytest.mark.parametrize("seed", [2, 3, 8, 12, 14, 18, 19, 20])
def test_the_gradient_is_minus_the_residual(seed):
    statics = StaticAnalysis(PreparedModel(steelwork(seed)))
    system = nonlinear_frame(statics, statics.model.structure.sections.segments)
    rng, size, mesh = np.random.default_rng(seed), system.dofs, system.mesh
    active = system.one_way & (rng.random(len(system.one_way)) < 0.6)
    state = np.concatenate([rng.normal(0, 0.1, size), rng.normal(0, 100, system.size - size - 1), [1.3]])
    state = system.unloaded(state, system.one_way & ~active)
    system.forces(state)[~mesh.bends, 1:] = 0
    # The very stiff springs that stand for supports would drown every other term.
    firm = system.springs.diagonal() > 1e10
    firm[system.lifting[system.bearing > 1e10]] = True
    ground = mesh.dofs.springs.rows[:, mesh.dofs.free].T @ (system.mix(state) @ system.loads.settlement)
    state[:size][firm] = ground[firm]
    # The residual leaves out the small lever that a bar's slip gives to its own weight.
    state[mesh.unknowns[:, -2:][mesh.dofs.slipping & ~mesh.bends[:, None]]] = 0
    energy, residual = Potential(system), system.linearise(state, active).residual()
    for _ in range(3):
        step = np.pad(rng.normal(0, 1e-6, size) * ~firm, (0, system.size - size))
        change = (energy(state + step, active) - energy(state - step, active)) / 2
        assert change == pytest.approx(-residual @ step[:size], rel=1e-6)
