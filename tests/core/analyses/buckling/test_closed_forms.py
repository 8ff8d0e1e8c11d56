"""Factors against closed forms, chiefly where a solver is likely to go wrong."""

import numpy as np
import pytest
from frames import AREA, CLAMP, EI, INERTIA, LENGTH, PIN, PUSH, E, G, beam, build, case, column, with_sections
from msgspec.structs import replace
from scipy.optimize import brentq
from scipy.special import jv
from sidesway.core import (
    Circle,
    Combination,
    LineLoad,
    LoadCase,
    Member,
    ModelError,
    NodalLoad,
    PointLoad,
    Section,
    SelfWeight,
    buckle,
)

EULER = np.pi**2 * EI / LENGTH**2 / PUSH
FREE = {}


def close(expected, rel=1e-9):
    return pytest.approx(np.atleast_1d(expected), rel=rel, abs=0)


def root(function, low, high):
    return brentq(function, low, high, xtol=1e-15)


def test_two_hundred_modes_of_a_pinned_column():
    result = buckle(column(), 200)
    assert result.factors == close(EULER * np.arange(1, 201) ** 2)
    assert result.count.modes == 200


@pytest.mark.parametrize("size", [1e-25, 1e-9, 1e9, 1e25])
def test_any_size_of_reference_load(size):
    assert buckle(column(loads=[NodalLoad("B", fy=-PUSH * size)]), 2).factors == close(
        EULER / size * np.array([1, 4])
    )


def columns(lengths, base=PIN, top=None):
    points = {f"{end}{i}": (i, y) for i, length in enumerate(lengths) for end, y in (("A", 0), ("B", length))}
    count = range(len(lengths))
    supports = {f"{end}{i}": held for i in count for end, held in (("A", base), ("B", top or {"x": "fixed"}))}
    loads = [NodalLoad(f"B{i}", fy=-PUSH) for i in count]
    return build(points, [beam(f"c{i}", f"A{i}", f"B{i}") for i in count], supports, loads)


@pytest.mark.parametrize(("count", "modes"), [(3, 5), (12, 5), (12, 15), (60, 5), (400, 3)])
def test_repeated_factors_are_all_listed_and_counted(count, modes):
    result = buckle(columns([LENGTH] * count), modes)
    assert result.factors == close(EULER * (1 + np.arange(modes) // count) ** 2)
    assert result.count.modes == count * -(-modes // count)
    assert np.linalg.matrix_rank([mode.nodes.ravel() for mode in result.modes], 1e-3) == modes


def test_many_repeated_modes_that_move_no_joint():
    result = buckle(columns([LENGTH] * 50, CLAMP, {"x": "fixed", "rz": "fixed"}), 4)
    assert result.factors == close([4 * EULER] * 4)


@pytest.mark.parametrize("spread", [1e-3, 1e-5, 1e-7, 1e-9])
def test_nearly_repeated_factors_come_in_order(spread):
    lengths = LENGTH * (1 + spread * np.random.default_rng(1).permutation(80))
    assert buckle(columns(lengths), 5).factors == close(np.sort(EULER * (LENGTH / lengths) ** 2)[:5], 5e-9)


@pytest.mark.parametrize("area", [1e7, 1e12, 1e30])
def test_huge_areas_give_the_inextensible_answer(area):
    u = root(lambda u: u * np.tan(u) - 6 * (8.356e-5 / 6) / (INERTIA / 4), 1, 1.5)
    result = buckle(with_sections(case("portal-huge-area"), A=area), 1)
    assert result.factors == close(u**2 * EI / 16 / 500)
    assert not result.warnings


@pytest.mark.parametrize("short", [1e-3, 1e-6, 1e-8])
def test_a_very_short_member_costs_no_digits(short):
    points = {"A": (0, 0), "B": (0, 2), "C": (0, 2 + short), "D": (0, LENGTH)}
    members = [beam("a", "A", "B"), beam("b", "B", "C"), beam("c", "C", "D")]
    frame = build(points, members, {"A": CLAMP}, [NodalLoad("D", fy=-PUSH)])
    assert buckle(frame, 2).factors == close(EULER / 4 * np.array([1, 9]))


def cantilever_in_pieces(count):
    points = {f"n{i}": (0, LENGTH * i / count) for i in range(count + 1)}
    members = [beam(f"m{i}", f"n{i}", f"n{i + 1}") for i in range(count)]
    return build(points, members, {"n0": CLAMP}, [NodalLoad(f"n{count}", fy=-PUSH)])


def test_a_thousand_pieces_are_right_and_say_that_digits_are_lost():
    result = buckle(cantilever_in_pieces(1000), 2)
    assert result.factors == close(EULER / 4 * np.array([1, 9]), 1e-8)
    assert any("digits are lost" in warning for warning in result.warnings)


def test_no_number_is_given_when_no_digit_is_left():
    with pytest.raises(ModelError, match=r"trusted|round-off"):
        buckle(cantilever_in_pieces(20_000), 1)


@pytest.mark.parametrize("stiffness", [1e-6, 5e3, 1e20])
def test_end_spring_of_any_stiffness(stiffness):
    ratio = stiffness * LENGTH / EI
    u = root(lambda u: u * np.sin(u) - ratio * np.cos(u), 0, 1.6)
    assert buckle(column(CLAMP, FREE, ends=(stiffness, "continuous")), 1).factors == close(
        EULER * (u / np.pi) ** 2
    )


@pytest.mark.parametrize("inertia", [1e-6, 1e-9, 1e-13])
def test_strut_held_by_a_taut_rod(inertia):
    """The rod's end stiffness, in strong tension, cancels the strut's. Far ends are pinned."""

    def stiffness(factor):
        u, v = (LENGTH * np.sqrt(factor * PUSH / (E * i)) for i in (INERTIA, inertia))
        return u**2 / (1 - u / np.tan(u)) * INERTIA + v**2 / (v / np.tanh(v) - 1) * inertia

    points = {"A": (0, 0), "M": (0, LENGTH), "B": (0, 2 * LENGTH)}
    members = [beam("strut", "A", "M"), beam("rod", "M", "B", section="rod")]
    supports = {"A": PIN, "M": {"x": "fixed"}, "B": PIN}
    frame = build(
        points, members, supports, [NodalLoad("M", fy=-2 * PUSH)], sections=[Section("rod", AREA, inertia)]
    )
    expected = root(stiffness, EULER, 2.04 * EULER)
    assert buckle(frame, 3).factors[0] == pytest.approx(expected, rel=1e-9)
    # A trace of weight makes the rod's force vary, which sends it down the road of the graded interior.
    loads = (*frame.load_cases[0].loads, LineLoad("rod", qy=-1e-10))
    assert buckle(replace(frame, load_cases=(LoadCase("l", loads),)), 1).factors == close(expected)


def test_greenhill_column_in_its_first_ten_modes():
    zeros = [root(lambda x: jv(-1 / 3, x), 1 + np.pi * n, 2.5 + np.pi * n) for n in range(10)]
    expected = (1.5 * np.array(zeros)) ** 2 * EI / LENGTH**3 / (77 * AREA)
    assert buckle(column(CLAMP, FREE, [SelfWeight()]), 10).factors == close(expected)


@pytest.mark.parametrize("at", [1e-4, 0.3, 1 - 1e-7, 1.0])
def test_cantilever_loaded_part_way_up(at):
    frame = column(CLAMP, FREE, [PointLoad("c", at, fy=-PUSH)])
    assert buckle(frame, 2).factors == close(EULER / (2 * at) ** 2 * np.array([1, 9]))


def test_loads_a_hair_apart_act_as_one():
    loads = [PointLoad("c", at, fy=-PUSH / 2) for at in (0.5 - 1e-9, 0.5 + 1e-9)]
    assert buckle(column(CLAMP, FREE, loads), 1).factors == close(EULER)


@pytest.mark.parametrize("ratio", [3.0, 2e4, 1e7])
def test_foundation_picks_its_number_of_half_waves(ratio):
    n = np.arange(1, 200.0)
    frame = column(foundation=ratio * np.pi**4 * EI / LENGTH**4)
    assert buckle(frame, 4).factors == close(EULER * np.sort(n**2 + ratio / n**2)[:4])


def test_rigid_strut_on_a_foundation():
    frame = column(PIN, FREE, kind="rigid", section=None, material=None, foundation=50.0)
    assert buckle(frame).factors == close(50 * LENGTH**2 / 3 / PUSH)


@pytest.mark.parametrize("tip", [0.1, 0.004])
def test_cone(tip):
    sections = [Section("base", shape=Circle(0.2)), Section("tip", shape=Circle(tip))]
    frame = column(sections=sections, section="base", section_end="tip")
    mean = np.pi * (0.2 * tip) ** 2 / 64
    assert buckle(frame, 3).factors == close(EULER * mean / INERTIA * np.array([1, 4, 9]))


@pytest.mark.parametrize("shear_area", [1e-5, 4e-4, 1e6])
def test_engesser(shear_area):
    euler = EULER * np.arange(1, 7) ** 2
    frame = with_sections(column(shear_deformation=True), As=shear_area)
    assert buckle(frame, 6).factors == close(euler / (1 + euler * PUSH / (G * shear_area)))


def test_shear_buckling_is_named_where_the_modes_end():
    frame = with_sections(column(CLAMP, FREE, [SelfWeight()], shear_deformation=True), As=4e-5)
    limit = G * 4e-5 / (77 * AREA * LENGTH)
    result = buckle(frame, 20)
    assert 0 < len(result.factors) < 20
    assert result.factors[-1] < limit
    assert any(f"{limit:.6g}" in warning and "shear" in warning for warning in result.warnings)


@pytest.mark.parametrize("held", [-0.999999, -0.5, 40.0])
def test_held_load_shifts_the_factor(held):
    cases = tuple(
        LoadCase(name, (NodalLoad("B", fy=fy),)) for name, fy in (("g", held * EULER * PUSH), ("q", -PUSH))
    )
    frame = replace(column(), load_cases=cases, combinations=(Combination("c", {"g": 1, "q": 1}, ("g",)),))
    assert buckle(frame, 2).factors == close(EULER * (np.array([1, 4]) + held), 1e-8)


def test_chain_of_rigid_struts_has_just_its_modes():
    count, spring = 30, 50.0
    points = {f"n{i}": (0, i) for i in range(count + 1)}
    members = [
        Member(f"m{i}", (f"n{i}", f"n{i + 1}"), "rigid", ends=("pinned", "pinned")) for i in range(count)
    ]
    supports = {name: {"x": spring} for name in points} | {"n0": PIN, f"n{count}": {"x": "fixed"}}
    result = buckle(build(points, members, supports, [NodalLoad(f"n{count}", fy=-PUSH)]), 50)
    expected = spring / (4 * np.sin(np.arange(1, count) * np.pi / (2 * count)) ** 2) / PUSH
    assert result.factors == close(np.sort(expected))
    assert result.count.modes == count - 1


@pytest.mark.parametrize("elements", [1, 3, 8])
def test_cubic_elements_give_the_textbook_matrices(elements):
    h = LENGTH / elements
    elastic = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) * EI / h**3
    geometric = (
        np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) * PUSH / (30 * h)
    )
    K, Kg = np.zeros((2, 2 * elements + 2, 2 * elements + 2))
    for i in range(0, 2 * elements, 2):
        K[i : i + 4, i : i + 4] += elastic
        Kg[i : i + 4, i : i + 4] += geometric
    expected = np.sort(np.linalg.eigvals(np.linalg.solve(Kg[2:, 2:], K[2:, 2:])).real)[:4]
    assert buckle(column(CLAMP, FREE), 4, "fe", elements=elements).factors == close(expected)


def test_cubic_elements_converge_with_the_fourth_power_and_keep_their_digits():
    errors = [buckle(column(), 1, "fe", elements=n).factors[0] / EULER - 1 for n in (8, 16, 4000)]
    assert errors[0] / errors[1] == pytest.approx(16, rel=0.01)
    assert abs(errors[2]) < 1e-11


def test_automatic_mesh_is_within_its_own_estimate():
    result = buckle(column(), 5, "fe")
    assert 0 < (result.factors / (EULER * np.arange(1, 6) ** 2) - 1).max() < result.error_estimate < 1e-6


@pytest.mark.parametrize("spring", [1e-3, 1e-7, 1e-11])
def test_a_very_low_first_factor_costs_the_others_no_digits(spring):
    expected = [spring * LENGTH / PUSH, EULER, 4 * EULER]
    assert buckle(column(PIN, {"x": spring}), 3).factors == pytest.approx(expected, rel=1e-9, abs=0)
