"""Shares of a deflection, and strain energy, against closed forms and the work of the loads."""

import pytest
from frames import case
from random_frames import solvable_frames
from sidesway.core import static
from sidesway.core.analyses.explain.design.virtual_work import deflection_shares, external_work, strain_energy


def test_shear_and_bending_share_a_deep_cantilevers_deflection():
    shares = deflection_shares(static(case("cantilever-deep")), "B", "y")
    assert shares.total == pytest.approx(-0.00013692307692307693)
    assert shares.shear[0] / shares.total == pytest.approx(0.4382, abs=1e-4)


@pytest.mark.parametrize("index", range(20))
def test_shares_sum_to_the_deflection_and_energy_to_the_work(index):
    _, frame = next(solvable_frames(1, first=3 * index))
    result = static(frame)
    assert strain_energy(result).total == pytest.approx(external_work(result), rel=1e-8)
    if not result.state.swaying_free:
        for axis, direction in enumerate("xy"):
            total = deflection_shares(result, frame.nodes[-1].id, direction).total
            assert total == pytest.approx(result.nodes[-1, axis], abs=1e-8 * abs(result.nodes[:, :2]).max())
