"""Shapes, member figures and labels."""

import numpy as np
import pytest
from frames import (
    AREA,
    CLAMP,
    EI,
    LENGTH,
    PIN,
    PUSH,
    beam,
    build,
    case,
    column,
    generated_portal,
    strut_beside_cantilever,
    with_leaning_column,
)
from msgspec.structs import replace
from sidesway.core import Combination, LineLoad, LoadCase, NodalLoad, Section, buckle
from sidesway.core.analyses.buckling.governing import SwayFactor, combination_factors, lowest_sway_factor
from sidesway.core.analyses.buckling.mode import shape_to_draw

S = np.linspace(0, 1, 41)


def same_but_for_sign(found, expected, tolerance=1e-8):
    return min(abs(found - expected).max(), abs(found + expected).max()) < tolerance


def test_pinned_column_bows_in_sines_on_and_off_the_poles():
    for n, mode in enumerate(buckle(column(), 7).modes, 1):
        assert same_but_for_sign(mode.shape(41)[0, :, 0], np.sin(n * np.pi * S))
        assert abs(mode.nodes[0, 2]) == pytest.approx(n * np.pi / LENGTH, rel=1e-8)
        assert mode.K[0] == pytest.approx(1 / n)
        assert mode.axial[0] == pytest.approx(-((n * np.pi / LENGTH) ** 2) * EI)


@pytest.mark.parametrize(("method", "tolerance"), [("exact", 1e-8), ("fe", 1e-5)])
def test_a_mode_that_moves_no_joint_has_a_shape(method, tolerance):
    mode = buckle(case("column-clamped"), 1, method).modes[0]
    assert mode.shape(41)[0, :, 0] == pytest.approx((1 - np.cos(2 * np.pi * S)) / 2, abs=tolerance)
    assert abs(mode.nodes).max() < 1e-12


@pytest.mark.parametrize("name", ["column-tapered", "portal-pitched", "column-propped", "column-shear"])
def test_the_largest_translation_anywhere_is_plus_one(name):
    for mode in buckle(case(name), 3).modes:
        shape = mode.shape(4001)
        assert 1 - 1e-6 < shape.max() < 1 + 1e-8
        assert shape.min() > -1 - 1e-8


def test_a_hinged_end_has_its_own_rotation():
    mode = buckle(column(CLAMP, ends=("pinned", "pinned")), 1).modes[0]
    assert mode.shape(41)[0, :, 0] == pytest.approx(np.sin(np.pi * S), abs=1e-8)
    assert not mode.nodes[:, 2].any()


@pytest.mark.parametrize("inertia", [5e-5, 1e-8])
def test_shape_and_energy_in_tension(inertia):
    points = {"A": (0, 0), "M": (0, LENGTH), "B": (0, 2 * LENGTH)}
    members = [beam("strut", "A", "M"), beam("rod", "B", "M", section="rod")]
    supports = {"A": PIN, "M": {"x": "fixed"}, "B": PIN}
    frame = build(
        points, members, supports, [NodalLoad("M", fy=-2 * PUSH)], sections=[Section("rod", AREA, inertia)]
    )
    mode = buckle(frame, 1).modes[0]
    rod = 210e6 * inertia
    u, v = (LENGTH * np.sqrt(mode.factor * PUSH / stiffness) for stiffness in (EI, rod))
    expected = mode.nodes[1, 2] * LENGTH * (np.sinh(v * S) / np.sinh(v) - S) / (v / np.tanh(v) - 1)
    assert mode.shape(41)[1, :, 0] == pytest.approx(expected, abs=1e-8)
    in_strut = EI * u**4 * (0.5 - np.sin(2 * u) / (4 * u)) / (u * np.cos(u) - np.sin(u)) ** 2
    in_rod = rod * v**4 * (np.sinh(2 * v) / (4 * v) - 0.5) / (v * np.cosh(v) - np.sinh(v)) ** 2
    assert mode.energy_share == pytest.approx(np.array([in_strut, in_rod]) / (in_strut + in_rod), rel=1e-7)
    assert np.isnan(mode.K[1])


def test_a_support_spring_keeps_its_share_of_the_energy():
    mode = buckle(case("column-spring-base"), 1).modes[0]
    k = np.sqrt(mode.factor * PUSH / EI)  # the moment is sin(k x), x from the top
    bending, spring = (LENGTH / 2 - np.sin(2 * k * LENGTH) / (4 * k)) / EI, np.sin(k * LENGTH) ** 2 / 5000
    assert mode.energy_share[0] == pytest.approx(bending / (bending + spring), rel=1e-8)


def test_sway_and_local_are_told_apart_however_a_column_is_cut():
    assert buckle(case("portal-fixed"), 1).modes[0].kind == "sway"
    assert buckle(case("portal-braced"), 1).modes[0].kind == "local"
    pieces = case("column-fine-pieces")
    assert buckle(pieces, 1).modes[0].kind == "sway"
    propped = replace(pieces, supports=(*pieces.supports, replace(column().supports[1], node="n100")))
    assert buckle(propped, 1).modes[0].kind == "local"


def test_k_of_a_bystander_is_marked_as_not_meaningful():
    mode = buckle(strut_beside_cantilever(), 1).modes[0]
    assert mode.drivers == ("weak",)
    assert mode.K_meaningful.tolist() == [True, False]


def test_the_lowest_sway_factor_is_found_beyond_the_listed_modes():
    sway = lowest_sway_factor(buckle(strut_beside_cantilever(), 2))
    assert sway.factor == pytest.approx(np.pi**2 * EI / (2 * LENGTH) ** 2 / (PUSH / 200))
    assert lowest_sway_factor(buckle(column(), 1)).factor is None
    assert lowest_sway_factor(buckle(case("column-tension"))) == SwayFactor(None, None)


def test_the_lowest_combination_governs_unless_one_is_refused():
    factors = {"light": 1.0, "heavy": 2.0, "uplift": -1.0}
    frame = replace(column(), combinations=tuple(Combination(k, {"loads": v}) for k, v in factors.items()))
    rows = combination_factors(frame)
    assert [row.governs for row in rows] == [False, True, False]
    assert (rows[0].factor / rows[1].factor, rows[2].factor) == (pytest.approx(2), None)
    crushed = Combination("crushed", {"loads": 1e3, "none": 1.0}, ("loads",))
    frame = replace(
        frame,
        load_cases=(*frame.load_cases, LoadCase("none", ())),
        combinations=(*frame.combinations, crushed),
    )
    rows = combination_factors(frame)
    assert "held" in rows[3].refusal
    assert not any(row.governs for row in rows)


@pytest.mark.parametrize("points", [5, 9, 49])
def test_the_shape_to_draw_is_the_sine_even_where_the_points_miss_its_crests(points):
    for n, mode in enumerate(buckle(column(), 8).modes, 1):
        sine = np.sin(n * np.pi * np.linspace(0, 1, points))
        assert same_but_for_sign(shape_to_draw(mode, points)[0, :, 0], sine, 0.02)


@pytest.mark.parametrize(
    ("span", "height", "pitch", "bases"), [(24, 6, 10, "Fixed"), (30, 6, 10, "Fixed"), (40, 4, 0, "Pinned")]
)
def test_a_portal_whose_eaves_move_sways_though_its_rafters_do_most_of_the_work(span, height, pitch, bases):
    frame = generated_portal(span=span, height=height, bases=bases, pitch=pitch)
    result = buckle(frame, 2)
    eaves = result.modes[0].nodes[frame.coordinates[:, 1] == height, 0]
    assert eaves[0] == pytest.approx(eaves[1], rel=1e-6) and abs(eaves[0]) > 0.3
    assert lowest_sway_factor(result).factor == result.factors[0]


def chain(points, supports, loads):
    """Beams m0, m1, ... through the joints n0, n1, ...; every other one is drawn backwards."""
    names = [f"n{index}" for index in range(len(points))]
    members = [beam(f"m{i}", *names[i : i + 2][:: (-1) ** i]) for i in range(len(points) - 1)]
    return build(dict(zip(names, points, strict=True)), members, supports, loads)


@pytest.mark.parametrize("pieces", [12, 60, 240])
@pytest.mark.parametrize("half_angle", [10, 60])
def test_an_arch_sways_however_finely_it_is_divided(half_angle, pieces):
    """Timoshenko and Gere, Theory of Elastic Stability, 7.6: q R³/EI = π²/α² − 1, antisymmetric."""
    radius, alpha = 200, np.radians(half_angle)
    angles = np.linspace(-alpha, alpha, pieces + 1)
    loads = [LineLoad(f"m{i}", qy=-((-1.0) ** i), axes="local") for i in range(pieces)]
    points = radius * np.column_stack([np.sin(angles), np.cos(angles)])
    result = buckle(chain(points, {"n0": PIN, f"n{pieces}": PIN}, loads), 3)
    assert [mode.kind for mode in result.modes] == ["sway"] * 3
    if half_angle == 10:  # so shallow that it hardly matters whether the pressure follows
        expected = EI / radius**3 * (np.pi**2 / alpha**2 - 1)
        assert lowest_sway_factor(result).factor == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("pieces", [2, 5, 40])
@pytest.mark.parametrize("bow", [0, 1 / 300, 1 / 150])
def test_a_braced_column_drawn_with_a_bow_is_local_and_every_piece_has_its_length(bow, pieces):
    s = np.linspace(0, 1, pieces + 1)
    points, top = LENGTH * np.column_stack([bow * np.sin(np.pi * s), s]), f"n{pieces}"
    mode = buckle(chain(points, {"n0": PIN, top: {"x": "fixed"}}, [NodalLoad(top, fy=-PUSH)]), 1).modes[0]
    assert mode.kind == "local"
    assert mode.K_meaningful.all()
    assert mode.effective_length == pytest.approx(LENGTH, rel=1e-3)


def test_high_modes_of_a_pin_jointed_truss_are_local_wherever_their_crests_fall():
    """Each rafter buckles by itself in n half-waves, at n² times its Euler load, and no joint moves."""
    pinned = {"ends": ("pinned", "pinned")}
    points = {"A": (0, 0), "B": (2.5, 0), "C": (2.5, 2), "D": (5, 0)}
    members = [beam(name, *name, **pinned) for name in ("AB", "BD", "AC", "CD", "BC")]
    frame = build(points, members, {"A": PIN, "D": PIN}, [NodalLoad("C", fy=-PUSH)])
    rafter = np.hypot(2.5, 2)
    euler = np.pi**2 * EI / rafter**2 / (PUSH / 2 * rafter / 2)
    kinds = {}
    for mode in buckle(frame, 50).modes:
        waves = np.sqrt(mode.factor / euler)
        if abs(waves - round(waves)) < 1e-6:
            kinds.setdefault(round(waves), set()).add(mode.kind)
    assert [kinds[n] for n in range(1, 24)] == [{"local"}] * 23


@pytest.mark.parametrize("method", ["exact", "fe"])
@pytest.mark.parametrize("ends", [("pinned", "pinned"), (1e-3 * EI / LENGTH, "pinned")])
def test_a_leaning_column_has_no_meaningful_k_until_it_bows_itself(method, ends):
    sway, own = buckle(with_leaning_column(ends=ends), 2, method).modes
    assert (sway.K_meaningful.tolist(), sway.leaning.tolist()) == ([True, False, False], [False, False, True])
    assert own.K_meaningful[2] and own.K[2] == pytest.approx(1, rel=1e-3)


def test_a_column_that_holds_itself_up_is_not_leaning():
    assert buckle(with_leaning_column(ends=("continuous", "pinned")), 1).modes[0].K_meaningful[[0, 2]].all()
    soft = EI / LENGTH / 1000
    mode = buckle(column({**PIN, "rz": soft}, {}), 1).modes[0]
    assert mode.K_meaningful[0]
    assert mode.K[0] == pytest.approx(np.pi * np.sqrt(1000), rel=1e-3)  # P = k / L


def test_a_pinned_column_that_a_spring_holds_is_leaning():
    mode = buckle(column(top={"x": 10.0}), 1).modes[0]
    assert mode.factor == pytest.approx(10 * LENGTH / PUSH)
    assert mode.leaning[0] and not mode.K_meaningful[0]


def test_a_member_in_tension_with_a_tiny_compressed_stretch_is_not_refused():
    """Only its top ten-thousandth is compressed, which even as a cantilever would buckle at over 1e13."""
    hanger = column(loads=[NodalLoad("B", fy=-1e-4 * LENGTH), LineLoad(column().members[0].id, qy=1.0)])
    result = buckle(hanger, 1)
    doubled = hanger.materials[0].E * AREA / (LENGTH * (1 - 1e-4))
    assert not result.modes and result.count.below == pytest.approx(doubled)
    assert "twice its length" in " ".join(result.warnings)


def test_nor_is_it_refused_for_shear_at_a_load_that_would_tear_it():
    loads = [NodalLoad("B", fy=-1e-4 * LENGTH), LineLoad(column().members[0].id, qy=1.0)]
    hanger = column(loads=loads, shear_deformation=True)
    hanger = replace(hanger, sections=(replace(hanger.sections[0], As=AREA / 100),))
    assert not buckle(hanger, 1).modes
