from math import pi

import numpy as np
import pytest
from frames import CLAMP, EI, LENGTH, PIN, PUSH, beam, build, column, example
from msgspec.structs import replace
from random_frames import solvable_frames
from sidesway.core import Combination, LineLoad, LoadCase, Member, ModelError, NodalLoad
from sidesway.core.analyses.explain.energy.ritz import MOST_MEMBERS, rayleigh_ritz
from sidesway.core.analyses.explain.energy.ritz_space import POINTS
from sidesway.core.presentation.energy import ritz as words

UNIT = EI / LENGTH**2 / PUSH
TIP, MIDDLE = (0, POINTS - 1), (0, POINTS // 2)


def coefficients(result):
    return {family: series.estimates / UNIT for family, series in result.picked.items()}


def assert_falls_to_the_bound(series, exact):
    estimates = np.nan_to_num(series.estimates, nan=1e300)
    assert (estimates >= exact * (1 - 1e-7)).all()
    assert (estimates[1:] <= estimates[:-1] * (1 + 1e-7)).all()


def test_the_textbook_shapes_of_a_cantilever():
    result = rayleigh_ritz(column(CLAMP, {}))
    found = coefficients(result)
    assert found["polynomial"][:2] == pytest.approx([3, (52 - 8 * 31**0.5) / 3])  # x², and x² with x³
    assert found["point"][0] == pytest.approx(2.5)
    assert found["uniform"][0] == pytest.approx(14 / 5)
    assert [each[-1] for each in found.values()] == pytest.approx([pi**2 / 4] * 3)
    parabola = result.picked["polynomial"].trials[0]
    assert parabola.strain_energy == pytest.approx(2 * EI / LENGTH**3)
    assert parabola.work == pytest.approx(2 * PUSH / 3 / LENGTH)
    assert "21.6 % above" in words.headline(result, parabola)


def test_the_textbook_shapes_of_a_pinned_column():
    found = coefficients(rayleigh_ritz(column()))
    assert found["polynomial"][:3] == pytest.approx([12, 12, 90 - 2 * 1605**0.5])
    assert found["point"][0] == pytest.approx(10)
    assert found["uniform"][0] == pytest.approx(168 / 17)


def test_a_clamped_column_has_no_parabola_or_cubic():
    result = rayleigh_ritz(column(CLAMP, {"x": "fixed", "rz": "fixed"}))
    found = coefficients(result)["polynomial"]
    assert np.isnan(found[:2]).all() and found[2] == pytest.approx(42)
    assert words.headline(result, result.picked["polynomial"].trials[0]).startswith("No estimate")


def test_held_loads_take_their_work_from_the_strain_energy():
    frame = column(CLAMP, {})
    cases = (LoadCase("dead", (NodalLoad("B", fy=-5 * PUSH),)), LoadCase("live", (NodalLoad("B", fy=-PUSH),)))
    both = Combination("c", {"live": 1.0, "dead": 1.0}, held=("dead",))
    result = rayleigh_ritz(replace(frame, load_cases=cases, combinations=(both,)))
    parabola = result.picked["polynomial"].trials[0]
    assert parabola.estimate == pytest.approx(3 * UNIT - 5)
    assert parabola.held_work == pytest.approx(5 * parabola.work)
    assert "(U − H) / W" in words.energies(result, parabola)


def test_a_sketch_passes_through_its_points_and_keeps_to_the_supports():
    result = rayleigh_ritz(column(CLAMP, {}))
    pulled = result.sketched({TIP: np.array([0.5, -0.2]), (0, 0): np.array([0.3, 0.3])})
    assert pulled.estimates[0] == pytest.approx(2.5 * UNIT)
    assert pulled.trials[0].shape[0, [0, -1]] == pytest.approx(np.array([[0, 0], [0.5, 0]]), abs=1e-6)
    wavy = result.sketched({TIP: np.array([0.5, 0]), MIDDLE: np.array([-0.2, 0])})
    assert wavy.trials[0].shape[0, MIDDLE[1], 0] == pytest.approx(-0.2, abs=1e-4)
    assert wavy.estimates[-1] == pytest.approx(pi**2 / 4 * UNIT)
    assert np.isnan(result.sketched({}).estimates).all()
    assert not result.sketched({(0, 0): np.ones(2)}).trials[0].size


def test_shapes_that_miss_the_mode():
    points = {"A": (0, 0), "B": (0, LENGTH), "C": (3, 0), "D": (3, LENGTH)}
    members, loads = (
        [beam("l", "A", "B"), beam("r", "C", "D")],
        [NodalLoad("B", fy=-PUSH), NodalLoad("D", fy=PUSH)],
    )
    result = rayleigh_ritz(build(points, members, {"A": CLAMP, "C": CLAMP}, loads))
    pulled = result.sketched({(1, POINTS - 1): np.array([1.0, 0])}).trials[0]
    assert pulled.work == pytest.approx(-0.6 * PUSH / LENGTH)
    assert "no positive work" in words.headline(result, pulled)

    result = rayleigh_ritz(column())
    odd = result.sketched({(0, 8): np.array([1.0, 0]), (0, 24): np.array([-1.0, 0])})
    assert odd.estimates[2] == pytest.approx(4 * pi**2 * UNIT, rel=1e-4)


def test_a_rigid_strut_on_a_spring_has_only_its_mode():
    strut = [Member("s", ("A", "B"), "rigid")]
    frame = build(
        {"A": (0, 0), "B": (0, LENGTH)}, strut, {"A": PIN, "B": {"x": 50.0}}, [NodalLoad("B", fy=-PUSH)]
    )
    for series in rayleigh_ritz(frame).picked.values():
        assert series.estimates == pytest.approx(50 * LENGTH / PUSH)


@pytest.mark.parametrize("name", ["haunched-portal", "rod-braced-building"])
def test_real_frames_fall_to_their_factor(name):
    result = rayleigh_ritz(example(name))
    for series in result.picked.values():
        assert_falls_to_the_bound(series, result.mode.factor)
    # No polynomial has the kink in curvature at a haunch's end, but a deflection has.
    assert result.picked["polynomial"].estimates[-1] == pytest.approx(result.mode.factor, rel=0.01)
    assert result.picked["uniform"].estimates[-1] == pytest.approx(result.mode.factor, rel=1e-4)


def test_the_bound_holds_on_random_frames():
    rng = np.random.default_rng(0)
    for _, frame in solvable_frames(4):
        result = rayleigh_ritz(frame)
        places = zip(rng.integers(len(frame.members), size=3), rng.integers(POINTS, size=3), strict=True)
        sketch = result.sketched({place: rng.normal(size=2) for place in places})
        for series in (*result.picked.values(), sketch):
            assert_falls_to_the_bound(series, result.mode.factor)


def test_following_loads_give_a_bound_only_if_they_are_conservative():
    with pytest.raises(ModelError, match=r"not conservative.*no bound"):
        rayleigh_ritz(column(CLAMP, {}, [NodalLoad("B", fy=-PUSH, follows=True)]))
    # A quarter of a ring under pressure buckles at 3 EI/R³; were the load dead, at 4 EI/R³.
    count, radius = 12, 10.0
    angles = np.linspace(0, pi / 2, count + 1)
    points = {f"N{i}": (radius * np.cos(a), radius * np.sin(a)) for i, a in enumerate(angles)}
    members = [beam(f"M{i}", f"N{i}", f"N{i + 1}") for i in range(count)]
    supports = {"N0": {"y": "fixed", "rz": "fixed"}, f"N{count}": {"x": "fixed", "rz": "fixed"}}
    loads = [LineLoad(each.id, qy=1.0, axes="local", follows=True) for each in members]
    result = rayleigh_ritz(build(points, members, supports, loads))
    for series in result.picked.values():
        assert_falls_to_the_bound(series, result.mode.factor)
        assert series.estimates[-1] == pytest.approx(3 * EI / radius**3, rel=5e-3)


def test_refusals():
    with pytest.raises(ModelError, match="Nothing buckles"):
        rayleigh_ritz(column(loads=[NodalLoad("B", fy=PUSH)]))
    frame = column()
    with pytest.raises(ModelError, match=f"up to {MOST_MEMBERS} members"):
        rayleigh_ritz(replace(frame, members=frame.members * (MOST_MEMBERS + 1)))
