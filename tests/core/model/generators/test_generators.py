from itertools import product
from math import dist, pi

import pytest
from frames import member_ends
from sidesway.core import ModelError, Units, buckle
from sidesway.core.model.checks import check_model
from sidesway.core.model.edits.selection.subframes import extract
from sidesway.core.model.generators.kinds import add_generated, generators
from sidesway.core.model.new_model import SI, new_frame

NAMES = [generator.name for generator in generators(SI)]


def generator(name, units=SI):
    return next(item for item in generators(units) if item.name == name)


def make(name, **values):
    return generator(name).make(SI, values)


@pytest.mark.parametrize("units", [SI, Units("mm", "N"), Units("in", "kip")], ids=lambda units: units.length)
@pytest.mark.parametrize("name", NAMES)
def test_every_variant_solves_with_a_sensible_factor_and_passes_the_check(name, units):
    kind = generator(name, units)
    choices = {item.key: item.choices for item in kind.parameters if item.choices}
    for chosen in product(*choices.values()):
        part = kind.make(units, dict(zip(choices, chosen, strict=True)))
        frame = add_generated(new_frame(units), part, "Loads").frame
        assert check_model(frame) == [], chosen
        assert 2 < buckle(frame, modes=1).factors[0] < 200, chosen


@pytest.mark.parametrize(
    ("ends", "u"),
    [
        ("Pinned – pinned", pi),
        ("Fixed – free", pi / 2),
        ("Fixed – pinned", 4.493409457909064),  # tan u = u
        ("Fixed – fixed", 2 * pi),
    ],
)
def test_columns_give_eulers_loads(ends, u):
    frame = make("Column", ends=ends, height=5.0, load=200.0)
    euler = u**2 * frame.materials[0].E * frame.sections[0].I / 25
    assert buckle(frame).factors[0] == pytest.approx(euler / 200, rel=1e-8)


@pytest.mark.parametrize(("pattern", "panels"), list(product(["Pratt", "Warren", "Howe"], [2, 3, 6, 7])))
def test_trusses_are_statically_determinate(pattern, panels):
    frame = make("Truss", pattern=pattern, panels=panels)
    assert len(frame.members) + 3 == 2 * len(frame.nodes)
    assert buckle(frame, modes=1).factors[0] > 1


@pytest.mark.parametrize(("pattern", "diagonal"), [("Pratt", [(3, 2), (6, 0)]), ("Howe", [(3, 0), (6, 2)])])
def test_the_diagonals_lean_the_right_way(pattern, diagonal):
    frame = make("Truss", pattern=pattern)
    assert diagonal in [sorted(map(tuple, ends)) for ends in member_ends(frame)]


@pytest.mark.parametrize(
    ("pattern", "panels"), [("Pratt", 6), ("Howe", 6), ("Pratt", 2), ("Warren", 5), ("Warren", 6)]
)
def test_a_pitched_truss_is_a_determinate_triangle(pattern, panels):
    frame = make("Truss", pattern=pattern, panels=panels, top_chord="Pitched", span=18.0, depth=3.0)
    assert len(frame.members) + 3 == 2 * len(frame.nodes)
    assert [9, 3] in frame.coordinates.tolist()
    assert all(y in (0, pytest.approx(min(x, 18 - x) / 3)) for x, y in frame.coordinates)
    assert buckle(frame, modes=1).factors[0] > 1


def test_a_pitched_truss_needs_a_joint_at_its_ridge():
    with pytest.raises(ModelError, match="even number of panels"):
        make("Truss", panels=5, top_chord="Pitched")


@pytest.mark.parametrize(("pattern", "diagonal"), [("Pratt", [(3, 0), (6, 2)]), ("Howe", [(3, 1), (6, 0)])])
def test_a_pitch_reverses_the_diagonals(pattern, diagonal):
    frame = make("Truss", pattern=pattern, top_chord="Pitched", depth=3.0)
    assert diagonal in [sorted(map(tuple, ends)) for ends in member_ends(frame)]


def test_arches_lie_on_their_curves():
    for x, y in make("Arch", curve="Circular", span=8.0, rise=2.0).coordinates:
        assert dist((x, y), (4, -3)) == pytest.approx(5)
    for x, y in make("Arch", span=8.0, rise=2.0).coordinates:
        assert y == pytest.approx(x * (8 - x) / 8)


def test_a_model_keeps_all_it_had():
    first = add_generated(new_frame(), make("Pitched portal"), "Loads")
    second = add_generated(first.frame, make("Truss"), "Loads")
    assert extract(second.frame, (), first.members) == extract(first.frame, (), first.members)
    assert len(second.members) == 21
    assert check_model(second.frame) == []


@pytest.mark.parametrize(
    ("name", "values", "message"),
    [
        ("Multi-storey frame", {"storeys": 10**9}, "limit is 100,000"),
        ("Multi-storey frame", {"bracing": "Cross", "braced_bay": 4}, "from 1 to 3"),
        ("Truss", {"panels": 10**9}, "limit is 100,000"),
        ("Truss", {"depth": 0.0}, "Depth must be greater than zero"),
        ("Arch", {"pieces": 7}, "even number"),
        ("Arch", {"curve": "Circular", "rise": 13.0}, "half its span"),
        ("Pitched portal", {"pitch": 90.0}, "pitch"),
    ],
)
def test_bad_numbers_are_refused_by_name(name, values, message):
    with pytest.raises(ModelError, match=message):
        make(name, **values)
