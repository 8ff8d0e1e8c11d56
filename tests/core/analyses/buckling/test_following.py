"""Buckling under loads that turn with the frame."""

from itertools import pairwise
from math import cos, pi, radians, sin

import numpy as np
import pytest
from frames import CLAMP, EI, LENGTH, PIN, beam, build, column, single_span, with_sections
from msgspec.structs import replace
from scipy.optimize import brentq
from sidesway.core import (
    Combination,
    LineLoad,
    LoadCase,
    Member,
    ModelError,
    NodalLoad,
    PointLoad,
    Support,
    buckle,
)
from sidesway.core.errors import PastCritical

UNIT = EI / LENGTH**2
RADIUS = 10.0
AT_THE_TOP = NodalLoad("B", fy=-UNIT)
METHODS = pytest.mark.parametrize("method", ["exact", "fe"])


def cantilever(loads, **keys):
    return column(CLAMP, {}, loads, **keys)


def subtangential(share, load=AT_THE_TOP):
    """`share` of the load follows. It diverges where cos √(P L²/EI) = share / (share − 1)."""
    return [replace(load, fy=share * load.fy, follows=True), replace(load, fy=(1 - share) * load.fy)]


def circle(angles, supports, *, follows=True, pressure=EI / RADIUS**3):
    """Counter-clockwise, so that local y points inward. An angle of 360° closes it."""
    names = [f"N{n}" if angle < 360 else "N0" for n, angle in enumerate(angles)]
    points = {
        n: (RADIUS * cos(radians(a)), RADIUS * sin(radians(a))) for n, a in zip(names, angles, strict=True)
    }
    members = [beam(f"m{n}", *pair) for n, pair in enumerate(pairwise(names))]
    loads = [LineLoad(member.id, qy=pressure, axes="local", follows=follows) for member in members]
    return build(points, members, supports, loads)


def ring(sides=24, **keys):
    return circle(np.linspace(0, 360, sides + 1), {"N0": PIN, f"N{sides // 2}": {"y": "fixed"}}, **keys)


def test_a_ring_buckles_at_three_under_pressure_and_is_counted():
    coarse, result = buckle(ring(), 4), buckle(ring(48), 4)
    smooth = (4 * result.factors - coarse.factors) / 3  # a polygon errs by the square of its sides
    assert smooth == pytest.approx([3, 3, 8, 8], rel=3e-4)
    assert result.conservative and result.count.modes == 4 and not result.warnings


def test_pressure_inside_a_ring_or_on_a_straight_beam_buckles_nothing():
    pressed = single_span([LineLoad("b", qy=-10.0, axes="local", follows=True)])
    for frame in (ring(pressure=-1.0), pressed):
        result = buckle(frame)
        assert result.conservative and not result.modes


@METHODS
def test_a_pinned_arch_under_pressure(method):
    """q R³/EI = π²/α² − 1, for the half angle α."""
    arch = circle(np.linspace(30, 150, 25), {"N0": PIN, "N24": PIN})
    assert buckle(arch, 1, method).factors == pytest.approx([8], rel=2e-3)


def test_pressure_is_conservative_only_between_ends_that_are_held_along_some_axis():
    angles = np.linspace(30, 150, 5)
    assert buckle(circle(angles, {"N0": CLAMP, "N4": {"y": "fixed", "angle": 25.0}}), 1).conservative
    assert not buckle(circle(angles, {"N0": CLAMP}), 1).conservative
    gap = circle(angles, {"N0": PIN, "N4": PIN})
    members = (replace(gap.members[0], offsets=((0.0, 0.0), (0.1, -0.2))), *gap.members[1:])
    assert not buckle(replace(gap, members=members), 1).conservative  # an arm carries no pressure


@METHODS
def test_becks_column_has_no_real_factor_and_says_that_it_may_flutter(method):
    result = buckle(cantilever([NodalLoad("B", fy=-UNIT, follows=True)]), 3, method)
    assert not result.modes and not result.conservative and result.count is None
    assert result.searched_to > 100
    assert "vibrate --critical" in result.warnings[0]


@METHODS
@pytest.mark.parametrize("load", [NodalLoad("B", fy=-UNIT), PointLoad("c", 1.0, fy=-UNIT)])
def test_a_subtangential_load_diverges(method, load):
    root = np.arccos(0.3 / (0.3 - 1))
    expected = np.array([root, 2 * pi - root, 2 * pi + root]) ** 2
    result = buckle(cantilever(subtangential(0.3, load)), 3, method)
    assert result.factors == pytest.approx(expected, rel=1e-9 if method == "exact" else 1e-5)
    assert result.count is None and result.modes[0].drivers == ("c",)


def test_many_members_at_a_slant_give_the_same_factors():
    points = {f"N{n}": (0.6 * LENGTH * n / 30, 0.8 * LENGTH * n / 30) for n in range(31)}
    members = [beam(f"m{n}", f"N{n}", f"N{n + 1}") for n in range(30)]
    loads = [NodalLoad("N30", -0.6 * s * UNIT, -0.8 * s * UNIT, follows=s < 0.5) for s in (0.3, 0.7)]
    frame = build(points, members, {"N0": CLAMP}, loads)
    frame = replace(frame, supports=(*frame.supports, Support("N30", rz=1e-9, angle=70.0)))
    root = np.arccos(0.3 / (0.3 - 1))
    assert buckle(frame, 2).factors == pytest.approx([root**2, (2 * pi - root) ** 2], rel=1e-7)


def test_pfluegers_column_under_a_tangential_line_load():
    """Pinned at both ends, it diverges at q L³/EI = 18.96."""
    frame = column(loads=[LineLoad("c", qx=-UNIT / LENGTH, axes="local", follows=True)])
    assert buckle(frame, 1).factors == pytest.approx([18.96], abs=0.005)


@pytest.mark.parametrize("kind", ["rigid", "bar"])
def test_a_straight_strut_is_softened_only_by_the_part_that_keeps_its_direction(kind):
    strut = Member("c", ("A", "B"), kind, *(("s", "steel") if kind == "bar" else ()))
    loads = subtangential(0.3, PointLoad("c", 1.0, fy=-1.0))
    frame = build({"A": (0, 0), "B": (0, LENGTH)}, [strut], {"A": PIN, "B": {"x": 5.0}}, loads)
    assert buckle(frame).factors == pytest.approx([5 * LENGTH / 0.7])


def test_an_offset_is_a_rigid_member():
    loads = subtangential(0.3)
    armed = cantilever(loads, offsets=((0.0, 0.0), (0.0, -1.0)))
    members = [beam("c", "A", "M"), Member("arm", ("M", "B"), "rigid")]
    linked = build({"A": (0, 0), "M": (0, LENGTH - 1), "B": (0, LENGTH)}, members, {"A": CLAMP}, loads)
    assert buckle(armed, 2).factors == pytest.approx(buckle(linked, 2).factors, rel=1e-9)


def test_with_shear_a_point_load_at_the_end_turns_as_its_joint_does():
    frames = (
        with_sections(cantilever(subtangential(0.3, load), shear_deformation=True), As=2e-4)
        for load in (NodalLoad("B", fy=-UNIT), PointLoad("c", 1.0, fy=-UNIT))
    )
    at_joint, on_member = (buckle(frame, 1).factors for frame in frames)
    assert at_joint == pytest.approx(on_member, rel=1e-9)


def held(following, dead):
    """The following load is held, and the other grows."""
    cases = LoadCase("jet", (NodalLoad("B", fy=-following * UNIT, follows=True),))
    frame = cantilever([NodalLoad("B", fy=-dead * UNIT)])
    both = Combination("both", {"loads": 1.0, "jet": 1.0}, held=("jet",))
    return replace(frame, load_cases=(*frame.load_cases, cases), combinations=(both,))


@pytest.mark.parametrize(("following", "bracket"), [(1.0, (1, 8)), (19.0, (19, 70))])
def test_a_held_following_load(following, bracket):
    expected = brentq(lambda dead: dead * np.cos(np.sqrt(dead + following)) + following, *bracket)
    assert buckle(held(following, 1.0), 1).factors == pytest.approx([expected], rel=1e-9)


def test_held_loads_that_diverge_are_refused():
    frame = cantilever(subtangential(0.3, NodalLoad("B", fy=-5 * UNIT)))
    with pytest.raises(PastCritical, match="held loads alone"):
        buckle(replace(frame, combinations=(Combination("c", {"loads": 1.0}, held=("loads",)),)))


def test_a_joint_without_a_rotation_cannot_turn_a_load():
    frame = cantilever([NodalLoad("B", fy=-1.0, follows=True)], ends=("continuous", "pinned"))
    with pytest.raises(ModelError, match="joint 'B' has nothing to follow") as refusal:
        buckle(frame)
    assert refusal.value.nodes == ("B",)


def test_inelastic_factors_need_conservative_loads():
    with pytest.raises(ModelError, match="not conservative"):
        buckle(cantilever(subtangential(0.3)), inelastic=True)
    elastic = buckle(frame := ring(12), 1).modes[0]
    squash = -elastic.axial[0] / 0.00781  # then τ = p, and 4 p (1 − p) = p at three quarters
    frame = replace(frame, materials=(replace(frame.materials[0], fy=squash),))
    assert buckle(frame, 1, inelastic=True).factors == pytest.approx([0.75 * elastic.factor], rel=1e-3)
