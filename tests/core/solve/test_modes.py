"""Shapes, member figures and labels."""

import numpy as np
import pytest
from frames import AREA, CLAMP, EI, LENGTH, PIN, PUSH, beam, build, case, column, strut_beside_cantilever
from msgspec.structs import replace
from sidesway.core import Combination, LoadCase, NodalLoad, Section, Units, buckle
from sidesway.core.model.generators.buildings import portal
from sidesway.core.solve.mode import shape_to_draw
from sidesway.core.solve.survey import SwayFactor, combination_factors, lowest_sway_factor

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
    frame = portal(
        Units("m", "kN"), span=span, height=height, bays=1, bases=bases, load=10, wind=0, pitch=pitch
    )
    result = buckle(frame, 2)
    eaves = result.modes[0].nodes[frame.coordinates[:, 1] == height, 0]
    assert eaves[0] == pytest.approx(eaves[1], rel=1e-6) and abs(eaves[0]) > 0.3
    assert lowest_sway_factor(result).factor == result.factors[0]
