"""Mechanisms, unfinished models, and the warnings that come with a number."""

import numpy as np
import pytest
from frames import CLAMP, EI, LENGTH, PIN, PUSH, E, beam, build, case, column, with_sections
from msgspec.structs import replace
from sidesway.core import (
    Circle,
    LineLoad,
    MechanismError,
    Member,
    ModelError,
    NodalLoad,
    Node,
    Rectangle,
    Section,
    buckle,
)
from sidesway.core.errors import Cancelled

HINGED = {"ends": ("pinned", "pinned")}


def test_a_mechanism_names_the_joints_that_move_and_how():
    frame = case("portal-pinned")
    frame = replace(frame, members=tuple(replace(member, **HINGED) for member in frame.members))
    with pytest.raises(MechanismError) as refusal:
        buckle(frame)
    assert refusal.value.nodes == ("B", "C")
    assert refusal.value.motion == pytest.approx(np.array([[0, 0], [1, 0], [1, 0], [0, 0]]), abs=1e-9)


def three_hinges(rise, angle=0.0, offset=0.0):
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    points = dict(zip("AHB", np.array([[0, 0], [1.3, rise], [3, 0]]) @ turn + offset, strict=True))
    members = [beam("l", "A", "H", ends=("continuous", "pinned")), beam("r", "H", "B")]
    return build(points, members, {"A": PIN, "B": PIN}, [NodalLoad("H", fy=-1.0)])


@pytest.mark.parametrize("area", [1e-9, 1e9])
@pytest.mark.parametrize(("angle", "offset"), [(0, 0), (0.7, 0), (2.1, 5e5)])
def test_hinges_in_a_line_are_a_mechanism_whatever_the_section_or_place(area, angle, offset):
    with pytest.raises(MechanismError, match="'H'"):
        buckle(with_sections(three_hinges(0, angle, offset), A=area))


def test_hinges_almost_in_a_line_are_warned_of():
    assert any("very nearly a mechanism" in text for text in buckle(three_hinges(1e-5)).warnings)
    assert not buckle(three_hinges(0.1)).warnings


def truss(panels, without=None):
    points = {f"{row}{i}": (i, y) for i in range(panels + 1) for row, y in (("b", 0), ("t", 1))}
    pairs = [(f"b{i}", f"t{i}") for i in range(panels + 1)]
    pairs += [(f"{a}{i}", f"{b}{i + 1}") for i in range(panels) for a, b in ("bb", "tt", "bt")]
    members = [beam("-".join(pair), *pair, **HINGED) for pair in pairs if pair != without]
    return build(
        points, members, {"b0": PIN, f"b{panels}": {"y": "fixed"}}, [NodalLoad(f"t{panels // 2}", fy=-1.0)]
    )


def test_a_long_truss_is_sound_until_it_loses_a_diagonal():
    result = buckle(truss(300), 1)
    assert len(result.factors) == 1
    assert not any("mechanism" in text for text in result.warnings)
    with pytest.raises(MechanismError):
        buckle(truss(300, without=("b77", "t78")))


@pytest.mark.parametrize("angle", np.linspace(0.1, 6, 7))
def test_round_off_is_not_compression(angle):
    points = {
        name: r * np.array([np.cos(angle), np.sin(angle)]) for name, r in zip("ABC", (0, 3, 7), strict=True)
    }
    loads = [LineLoad("a", qy=5.0, axes="local"), NodalLoad("B", -np.sin(angle), np.cos(angle), 3.0)]
    for supports in ({"A": CLAMP}, {"A": CLAMP, "C": CLAMP}):
        assert buckle(build(points, [beam("a", "A", "B"), beam("b", "B", "C")], supports, loads)).modes == ()


@pytest.mark.parametrize(
    ("frame", "words"),
    [
        (column(section=None), "'c' has no section"),
        (column(material=None), "'c' has no material"),
        (with_sections(column(), I=None), "has no I"),
        (with_sections(column(), A=None), "no area"),
        (column(kind="spring"), "no stiffness k"),
        (column(k=5.0), "only a spring"),
        (column(kind="bar", ends=(5.0, "pinned")), "no moment"),
        (column(section_end="s"), "shapes of one type"),
        (
            column(
                sections=[Section("a", shape=Circle(1)), Section("b", shape=Rectangle(1, 1))],
                section="a",
                section_end="b",
            ),
            "shapes of one type",
        ),
        (column(loads=[NodalLoad("B", mz=1.0)], **HINGED), "moment on joint 'B'"),
        (
            replace(column(loads=[NodalLoad("X", fx=1.0)]), nodes=(*column().nodes, Node("X", 5, 5))),
            "'X' is loaded",
        ),
        (replace(column(), supports=()), "no supports"),
        (replace(column(), load_cases=()), "no loads"),
        (replace(column(), members=()), "no members"),
        (with_sections(column(), I=float("nan")), "Section 's'"),
    ],
)
def test_an_unfinished_model_is_refused_by_name(frame, words):
    with pytest.raises(ModelError, match=words):
        buckle(frame)


def test_limits_and_wrong_arguments():
    with pytest.raises(ModelError, match="200"):
        buckle(column(), 201)
    with pytest.raises(ModelError, match="limit"):
        buckle(column(), method="fe", elements=10**7)
    with pytest.raises(ModelError, match="'wind'"):
        buckle(column(), load="wind")
    for arguments in ({"modes": 0}, {"method": "guess"}, {"elements": 4}):
        with pytest.raises(ValueError, match="must be"):
            buckle(column(), **arguments)


def test_too_few_elements_never_pass_for_safety():
    with pytest.raises(ModelError, match="more elements"):
        buckle(case("column-clamped"), method="fe", elements=1)
    assert any("unsafe" in text for text in buckle(column(), 1, "fe", elements=1).warnings)


def test_a_bar_that_would_bow_first_is_named_and_can_be_fixed():
    frame, euler = column(kind="bar"), np.pi**2 * EI / LENGTH**2 / PUSH
    result = buckle(frame)
    (finding,) = result.findings
    assert result.modes == ()
    assert f"{euler:.4g}" in finding.message
    assert buckle(finding.fix.apply(frame), 1).factors[0] == pytest.approx(euler)


def test_yield_before_buckling_gives_its_factor():
    (warning,) = buckle(case("column-pinned"), 1).warnings
    assert f"{355e3 * 0.00781 / PUSH:.4g}" in warning
    assert not buckle(case("column-cantilever"), 1).warnings


def test_an_open_force_in_rigid_members_is_said():
    points = {"A": (0, 0), "M": (0, 1), "B": (0, 4)}
    members = [Member("a", ("A", "M"), "rigid"), Member("b", ("M", "B"), "rigid")]
    result = buckle(build(points, members, {"A": PIN, "B": PIN}, [NodalLoad("M", fy=-PUSH)]))
    assert [finding.members for finding in result.findings] == [("a", "b")]


def test_progress_can_cancel():
    def cancel(step):
        if "modes" in step:
            raise Cancelled

    with pytest.raises(Cancelled):
        buckle(case("frame-10x5"), progress=cancel)


def cone(ratio):
    sections = [Section(name, shape=Circle(0.2 * size)) for name, size in (("tip", 1), ("foot", ratio))]
    return column(section="tip", section_end="foot", sections=sections)


def test_a_steep_cone_buckles_as_a_column_of_the_mean_proportional_inertia():
    inertia = np.pi * 0.2**4 / 64 * 100**2  # √(I₁ I₂), by the substitution w = x f(1/x)
    euler = np.pi**2 * E * inertia / LENGTH**2 / PUSH
    assert buckle(cone(100), 2).factors == pytest.approx([euler, 4 * euler], rel=1e-8)


@pytest.mark.parametrize(
    ("frame", "options", "cause"),
    [
        (cone(40_000), {}, "'c' tapers by more than 1,000 to 1"),
        (column(), {"method": "fe", "elements": 100_000}, "the limit is 10,000"),
        (with_sections(column(foundation=1e5), I=1e-20), {}, "'c' bends in waves too short"),
    ],
)
def test_what_would_take_for_ever_is_refused(frame, options, cause):
    with pytest.raises(ModelError, match=cause):
        buckle(frame, 2, **options)
