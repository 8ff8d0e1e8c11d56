"""Following loads in the analyses other than buckling: each turns them, refuses them, or says so."""

from math import cos, pi, sin

import numpy as np
import pytest
from frames import CLAMP, EI, LENGTH, PIN, PUSH, E, beam, build, column
from msgspec.structs import replace
from scipy.optimize import brentq
from sidesway.core import (
    Combination,
    Imperfection,
    LineLoad,
    LoadCase,
    Material,
    ModelError,
    NodalLoad,
    Section,
    buckle,
    check,
    collapse,
    lateral,
    lateral_frame,
    path,
    static,
)
from sidesway.core.analyses.check.sizing.search import lightest_sections
from sidesway.core.analyses.explain.design.participation import participation
from sidesway.core.analyses.explain.design.sensitivity import sensitivity
from sidesway.core.analyses.explain.design.stiffening import rank
from sidesway.core.analyses.explain.theory.condensation import CondensedStiffness
from sidesway.core.analyses.explain.theory.convergence import count_curve
from sidesway.core.analyses.path.equations import nonlinear_frame
from sidesway.core.analyses.static.analysis import StaticAnalysis
from sidesway.core.analyses.static.envelope import envelope
from sidesway.core.analyses.static.following import FIXED_IN_SECOND_ORDER, FIXED_OUT_OF_PLANE
from sidesway.core.fem.assembly.potential import Potential
from sidesway.core.fem.prepared import PreparedModel
from sidesway.core.model.findings import Severity
from sidesway.core.sections.shapes import Rectangle
from sizing_frames import floor_beam, listed

R = 10.0
UNIT = EI / R**3
BECK = column(CLAMP, {}, [NodalLoad("B", fy=-PUSH, follows=True)])


def arc(angle, pieces, first, last, pressure=UNIT):
    """Counter-clockwise from the x axis, so that local y points at the centre."""
    points = {f"N{n}": (R * cos(angle * n / pieces), R * sin(angle * n / pieces)) for n in range(pieces + 1)}
    members = [beam(f"M{n}", f"N{n}", f"N{n + 1}") for n in range(pieces)]
    loads = [LineLoad(each.id, qy=pressure, axes="local", follows=True) for each in members]
    return build(points, members, {"N0": first, f"N{pieces}": last}, loads)


def quarter_ring(pressure=UNIT, pieces=16):
    return arc(pi / 2, pieces, {"y": "fixed", "rz": "fixed"}, {"x": "fixed", "rz": "fixed"}, pressure)


def test_a_ring_buckles_at_3_and_its_path_rises_as_budiansky_found():
    """q R³/EI = 3 (1 + 27/32 ξ²), with ξ the radial amplitude over R. Dead loads would give 4."""
    result = path(quarter_ring(), "N0:x", -0.1 * R)
    (first,), last = result.critical, result.points[-1]
    assert first.factor == pytest.approx(3, rel=3e-3)
    shape = last.shape(2)
    amplitude = (shape[-1, 1, 1] - shape[0, 0, 0]) / (2 * R)
    assert last.factor / first.factor - 1 == pytest.approx(27 / 32 * amplitude**2, rel=0.02)
    assert last.unstable_modes == 0


def test_a_hinged_arch_buckles_at_timoshenkos_pressure_part_of_which_is_held():
    """q R³/EI = π²/α² − 1, for an angle of 2α = 240°."""
    frame = arc(4 * pi / 3, 32, PIN, PIN)
    cases = (*frame.load_cases, replace(frame.load_cases[0], id="held"))
    both = Combination("both", {"loads": 1.0, "held": 0.5}, ("held",))
    first = path(replace(frame, load_cases=cases, combinations=(both,)), "N16:rz", 0.01).critical[0]
    assert first.factor + 0.5 == pytest.approx(1.5**2 - 1, rel=5e-3)


def test_the_tangent_and_the_potential_agree_with_the_residual_far_from_the_start():
    frame = arc(pi, 4, PIN, {"y": "fixed"}, 1e3)
    one, two, three, four = frame.members
    arm, none = (0.3, 0.5), (0.0, 0.0)
    members = (
        replace(one, offsets=(none, arm)),
        replace(two, offsets=(arm, none)),
        replace(three, kind="rigid"),
        four,
    )
    bowed = Combination("bowed", {"loads": 1.0}, imperfection=Imperfection(bow=0.02))
    statics = StaticAnalysis(PreparedModel(replace(frame, members=members, combinations=(bowed,))))
    system = nonlinear_frame(statics, statics.model.structure.sections.segments)
    rng, size, active = np.random.default_rng(0), system.dofs, system.one_way
    state = np.concatenate([rng.normal(0, 0.3, size), np.zeros(system.size - size - 1), [1.0]])
    unloaded, step = np.append(state[:-1], 0.0), np.pad(rng.normal(0, 1e-6, size), (0, system.size - size))
    ahead, behind = (system.linearise(state + way, active).residual() for way in (step, -step))
    loaded, elastic = (system.linearise(each, active).tangent() for each in (state, unloaded))
    assert (loaded - elastic) @ step[:size] == pytest.approx((behind - ahead) / 2, rel=1e-5, abs=1e-8)
    energy = Potential(system)
    change = energy(state + step, active) - energy(state - step, active)
    assert change == pytest.approx(-(ahead + behind) @ step[:size], rel=1e-6)


def test_an_oval_ring_first_yields_in_collapse_as_timoshenko_found():
    """Theory of Elastic Stability, 7.5: q R/A + q R w / (W (1 − q/qcr)) = fy."""
    width, depth, fy, oval = 0.1, 0.2, 235e3, 0.2
    frame = replace(
        quarter_ring(1.0),
        materials=(Material("steel", E, fy=fy),),
        sections=(Section("s", shape=Rectangle(width, depth), residual_stress=0.0),),
        combinations=(Combination("c", {"loads": 1.0}, imperfection=Imperfection(mode=1, amplitude=oval)),),
        in_plane_only=True,
    )
    area, critical = width * depth, 3 * E * width * depth**3 / 12 / R**3
    expected = brentq(
        lambda q: q * R / area * (1 + 6 * oval / depth / (1 - q / critical)) - fy, 0, 0.99 * critical
    )
    result = collapse(frame)
    assert result.first_yield == pytest.approx(expected, rel=0.02)
    assert expected < result.factor < critical


def test_large_displacements_refuse_loads_that_may_flutter():
    pressed = column(CLAMP, {}, [LineLoad("c", qy=1.0, axes="local", follows=True)])
    for frame, place in ((BECK, "joint 'B'"), (pressed, "member 'c'")):
        solid = Section("s", shape=Rectangle(0.1, 0.2))
        frame = replace(frame, sections=(solid,), materials=(Material("steel", E, fy=235e3),))
        for analyse in (path, collapse):
            with pytest.raises(ModelError, match=rf"following loads of case 'loads' \(on {place}\)"):
                analyse(frame)


def test_a_following_moment_is_like_any_other():
    frame = column(CLAMP, {}, [NodalLoad("B", mz=EI / LENGTH, follows=True)])
    assert path(frame, "B:rz", 1.0).points[-1].factor == pytest.approx(1, rel=1e-3)


def test_analyses_that_keep_the_direction_say_so():
    frame = floor_beam(listed("IPE 400"))
    (case, *_), member = frame.load_cases, frame.members[0].id
    water = LoadCase("Water", (LineLoad(member, qy=-1.0, axes="local", follows=True),))
    combinations = Combination("wet", {case.id: 1.0, "Water": 1.0}), Combination("dry", {case.id: 1.0})
    frame = replace(frame, load_cases=(case, water), combinations=combinations, in_plane_only=False)
    results = static(frame, 2), envelope(frame, 2), lateral(frame), lateral_frame(frame)
    for result, headline in zip(results, [FIXED_IN_SECOND_ORDER] * 2 + [FIXED_OUT_OF_PLANE] * 2, strict=True):
        (said,) = [each for each in result.findings if each.headline == headline]
        assert said.severity == Severity.UNSAFE and said.members == (member,) and "'Water'" in said.message
    for result in (static(frame, 1), static(frame, 2, load="dry"), lateral(frame, load="dry")):
        assert not any("following" in text for text in result.warnings)
    checked = check(frame)
    assert list(checked.loads) == ["dry"] and "'Water'" in " ".join(checked.members[member].not_checked)
    with pytest.raises(ModelError, match="cannot take the following loads"):
        lightest_sections(frame)


def test_statics_of_becks_column_does_not_pass_the_dead_load_factor_off_as_its_own():
    assert "may flutter" in " ".join(static(BECK, 1).warnings)
    heavy = column(CLAMP, {}, [NodalLoad("B", fy=-5 * EI / LENGTH**2, follows=True)])
    with pytest.raises(ModelError, match="as keeping their direction"):
        static(heavy, 2)


def test_the_count_curve_of_a_ring_jumps_at_3_and_what_omits_the_load_stiffness_is_refused():
    result = buckle(quarter_ring(), 1)
    factors, counts = count_curve(result)
    assert factors[counts > 0][0] == pytest.approx(3, rel=5e-3)
    for explain in (sensitivity, participation, rank, lambda found: CondensedStiffness(found.frame, None)):
        with pytest.raises(ModelError, match="not given under the following loads of case 'loads'"):
            explain(result)
