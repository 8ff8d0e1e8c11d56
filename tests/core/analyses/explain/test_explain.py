"""Sensitivities against finite differences; virtual work and vibration against closed forms."""

import numpy as np
import pytest
from frames import AREA, CLAMP, EI, LENGTH, PUSH, case, column
from msgspec.structs import replace
from random_frames import solvable_frames
from scipy.integrate import solve_ivp
from sidesway.core import Units, buckle, static
from sidesway.core.analyses.explain.design.sensitivity import sensitivity
from sidesway.core.analyses.explain.design.virtual_work import deflection_shares, external_work, strain_energy
from sidesway.core.analyses.explain.theory.vibration import DAMPING, GRAVITY, NOMINAL_MASS, Vibration
from sidesway.core.model.conversion import convert_frame


def stiffened(frame, rates, step):
    """Every stiffness times exp(step × its rate). Tapers stay as they are."""

    def grown(value, rate):
        return value * float(np.exp(step * rate)) if isinstance(value, float) else value

    sections, members = {section.id: section for section in frame.sections}, []
    for i, m in enumerate(frame.members):
        if m.section and not m.section_end:
            old = sections[m.section]
            values = {"A": rates["area"], "I": rates["inertia"], "As": rates["shear_area"]}
            sections[old.id] = replace(
                old, **{key: grown(getattr(old, key), v[i]) for key, v in values.items()}
            )
        ends = tuple(map(grown, m.ends, rates["end_springs"][i]))
        members.append(
            replace(
                m,
                ends=ends,
                k=grown(m.k, rates["area"][i]),
                foundation=grown(m.foundation, rates["foundation"][i]),
            )
        )
    supports = []
    for s in frame.supports:
        x, y, rz = map(grown, (s.x, s.y, s.rz), rates["support_springs"][frame.node_index[s.node]])
        supports.append(replace(s, x=x, y=y, rz=rz))
    return replace(frame, sections=tuple(sections.values()), members=tuple(members), supports=tuple(supports))


@pytest.mark.parametrize("index", range(20))
def test_sensitivities_match_finite_differences(index):
    _, frame = next(solvable_frames(1, first=3 * index))
    result, rng = buckle(frame, 2), np.random.default_rng(index)
    mode = index % len(result.modes)
    found = vars(sensitivity(result, mode))
    tapered = np.array([bool(member.section_end) for member in frame.members])
    for name in [name for name in found if name != "repeated"]:
        rates = {key: np.zeros(np.shape(value)) for key, value in found.items()}
        rates[name] = rng.uniform(-1, 1, found[name].shape)
        if name in ("area", "inertia", "shear_area"):
            rates[name][tapered] = 0
        high, low = (buckle(stiffened(frame, rates, step), 2).factors[mode] for step in (1e-4, -1e-4))
        assert (rates[name] * found[name]).sum() == pytest.approx(np.log(high / low) / 2e-4, abs=1e-6), name


@pytest.mark.parametrize("name", ["portal-uplift", "column-tapered", "rigid-guyed", "portal-ties-gravity"])
def test_all_stiffnesses_together_scale_the_factor(name):
    found = vars(sensitivity(buckle(case(name), 1)))
    assert sum(np.sum(value) for key, value in found.items() if key != "repeated") == pytest.approx(
        1, abs=1e-8
    )


def test_a_heavier_column_under_its_own_weight_is_weaker():
    found = sensitivity(buckle(case("column-self-weight"), 1))
    assert (found.inertia[0], found.area[0]) == pytest.approx((1, -1), abs=1e-8)


def test_a_repeated_factor_is_shared_out_and_flagged():
    found = sensitivity(buckle(case("columns-triple"), 1))
    assert found.inertia == pytest.approx([1 / 3] * 3)
    assert "3 times" in found.findings(1)[0].message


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


@pytest.mark.parametrize("units", [Units("m", "kN"), Units("in", "lbf")])
@pytest.mark.parametrize("ratio", [0.0, 0.6, 1.0, 1.4])
def test_a_pinned_columns_frequency_falls_to_zero(ratio, units):
    vibration = Vibration(buckle(convert_frame(column(), units), 1))
    unloaded = (np.pi / LENGTH) ** 4 * EI / (77 * AREA / GRAVITY)
    found = vibration.release(ratio * np.pi**2 * EI / LENGTH**2 / PUSH).squares[0]
    assert found == pytest.approx(unloaded * (1 - ratio), abs=1e-7 * unloaded)
    assert not vibration.nominal


def test_a_cantilever_has_its_textbook_frequency():
    square = Vibration(buckle(column(CLAMP, {}), 1)).release(0).squares[0]
    assert square == pytest.approx((1.875104068711961 / LENGTH) ** 4 * EI / (77 * AREA / GRAVITY), rel=1e-8)


@pytest.mark.parametrize("name", ["frame-10x5", "portal-tapered", "portal-ties"])
def test_any_frame_stops_vibrating_at_its_critical_load(name):
    vibration = Vibration(buckle(case(name), 1))
    assert (
        abs(vibration.release(vibration.critical_factor).squares[0]) < 1e-6 * vibration.release(0).squares[0]
    )


@pytest.mark.parametrize(
    ("ratio", "verdict"), [(0.5, "stable"), (0.9999, "stable"), (1.0, "neutral"), (1.1, "unstable")]
)
def test_a_released_rigid_column_obeys_its_equation_of_motion(ratio, verdict):
    vibration = Vibration(buckle(case("rigid-hinged"), 1))
    release, times = vibration.release(2 * ratio), np.linspace(0, 1, 21)
    square = 800 / (NOMINAL_MASS / 1000 * LENGTH**3 / 3)

    def motion(_, q):
        return q[1], -2 * DAMPING * np.sqrt(square) * q[1] - square * (1 - ratio) * q[0]

    tip = vibration.shapes(2)[0, 1, 0] @ release.amplitudes(times)
    expected = solve_ivp(motion, (0, 1), (tip[0], 0), t_eval=times, rtol=1e-10, atol=1e-12).y[0]
    assert tip == pytest.approx(expected, rel=1e-6, abs=1e-7)
    assert abs(tip[0]) == pytest.approx(1, abs=0.01)
    assert (release.verdict, vibration.nominal) == (verdict, ("c",))
