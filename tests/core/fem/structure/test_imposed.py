"""Initial strains and prescribed displacements in the solver, against the closed forms of one member."""

import numpy as np
import pytest
from frames import CLAMP, EI, PIN, single_span
from sidesway.core.analyses.static.equilibrium import StaticSolver
from sidesway.core.analyses.static.response import Response
from sidesway.core.fem.prepared import PreparedModel
from sidesway.core.fem.structure.loading import Imposed, Loading
from sidesway.core.fem.ties import Ties
from sidesway.core.progress import no_progress

LENGTH = 4.0


def solved(far_support, *, elongation=0.0, curvature=0.0, settlement=(0, 0, 0), order=1, **member):
    """A beam along x, clamped at its start. The settlement is that of its far end."""
    model = PreparedModel(single_span([], CLAMP, far_support, **member))
    scaled = np.array([[0.0], [1.0]])
    imposed = Imposed(elongation * scaled, curvature * scaled, scaled[..., None] * [(0, 0, 0), settlement])
    model.loading = Loading(model.structure, (), imposed)
    model.ties = Ties(model.elastic, model.loading, no_progress)
    solver = StaticSolver(model)
    return Response(solver.first_order(1.0) if order == 1 else solver.second_order(1.0))


def moments(response):
    return response.moment.at(np.zeros(2, int), np.array([0.0, 1.0]))


def test_a_free_member_takes_its_initial_strains_without_force():
    response = solved({}, elongation=0.002, curvature=0.01)
    assert response.nodes[1] == pytest.approx([0.002, 0.01 * LENGTH**2 / 2, 0.01 * LENGTH])
    assert response.reactions == pytest.approx(np.zeros((2, 3)), abs=1e-9)


def test_a_clamped_member_resists_them_in_full():
    response = solved(CLAMP, elongation=0.002, curvature=0.01)
    assert response.axial.peak.value == pytest.approx(-0.002 * response.state.structure.axial_stiffness)
    assert moments(response) == pytest.approx([-0.01 * EI] * 2)


@pytest.mark.parametrize("spring", ["fixed", 500.0])
def test_a_prop_settles(spring):
    flexibility = LENGTH**3 / (3 * EI) + (0 if spring == "fixed" else 1 / spring)
    response = solved({"y": spring}, settlement=(0, -0.01, 0))
    assert response.reactions[1, 1] == pytest.approx(-0.01 / flexibility)
    assert response.balance.error < 1e-12


def test_a_rigid_member_follows_a_settlement():
    keys = {"kind": "rigid", "section": None, "material": None, "ends": (2000.0, "continuous")}
    response = solved({"y": "fixed"}, settlement=(0, -0.01, 0), **keys)
    assert response.nodes[1] == pytest.approx([0, -0.01, -0.01 / LENGTH])
    assert response.reactions[0, 2] == pytest.approx(2000 * 0.01 / LENGTH)


def test_second_order_feels_the_force_of_an_elongation():
    u = 2.0  # L √(P / EI)
    push, stiffness = u**2 * EI / LENGTH**2, solved(PIN).state.structure.axial_stiffness[0]
    response = solved(PIN, elongation=push / stiffness, settlement=(0, -0.01, 0), order=2)
    assert moments(response)[0] == pytest.approx(-0.01 * EI / LENGTH**2 * u**2 / (1 - u / np.tan(u)))
