import numpy as np
import pytest
from frames import PORTAL_JOINTS
from msgspec.structs import replace
from sidesway.core import (
    Frame,
    LineLoad,
    LoadCase,
    Material,
    Member,
    NodalLoad,
    Node,
    PointLoad,
    Section,
    SelfWeight,
    Support,
    Units,
    load,
)
from sidesway.core.model.checks import check_model
from sidesway.core.model.checks.proximity import contacts
from sidesway.core.model.new_model import new_frame
from sidesway.resources import VERIFICATION

PINNED = ("pinned", "pinned")


def beam(name, nodes=None, **keys):
    return Member(name, tuple(nodes or name[:2]), section="s", material="m", **keys)


def frame(members="AB BC CD", loads=(), **joints):
    return Frame(
        units=Units("m", "kN"),
        materials=(Material("m", 210e6),),
        sections=(Section("s", 78e-4, 5696e-8),),
        nodes=tuple(Node(name, *map(float, point)) for name, point in (PORTAL_JOINTS | joints).items()),
        members=tuple(map(beam, members.split()) if isinstance(members, str) else members),
        supports=(Support("A", "fixed", "fixed"), Support("D", "fixed", "fixed")),
        load_cases=(LoadCase("L", tuple(loads)),),
    )


def only(model):
    (finding,) = check_model(model)
    return finding


def fixed(model):
    """The model after its one finding's fix, which must leave nothing to find."""
    after = only(model).fix.apply(model)
    assert check_model(after) == []
    return after


@pytest.mark.parametrize(
    "path", sorted(set(VERIFICATION.glob("*.sway")) - set(VERIFICATION.glob("bad-*"))), ids=lambda p: p.stem
)
def test_sound_models_pass_calmly(path):
    assert check_model(load(path)) == []


def test_unfinished_models_pass_calmly():
    assert check_model(new_frame()) == []
    assert (
        check_model(replace(frame([Member("AB", ("A", "B")), Member("CD", ("C", "D"))]), supports=())) == []
    )


@pytest.mark.parametrize(("gap", "words"), [(0, "at one point"), (0.003, "only 3 mm apart")])
def test_near_joints(gap, words):
    model = frame("AB EC CD", [NodalLoad("E", fy=-1)], E=(gap, 4))
    assert only(model).nodes == ("B", "E")
    assert words in only(model).message
    after = fixed(model)
    assert after.members[1].nodes == ("B", "C")
    assert after.load_cases[0].loads == (NodalLoad("B", fy=-1),)


def test_a_short_link_is_deliberate_but_one_of_no_length_is_not():
    assert check_model(frame("AB BE EC CD", E=(0.01, 4))) == []
    assert len(fixed(frame("AB BE EC CD", E=(0, 4))).members) == 3


def test_a_row_of_close_joints_is_not_collapsed():
    joints = {f"r{i}": (1 + i / 100, 3) for i in range(50)}
    fan = [beam(name, ("A", name)) for name in joints]
    assert all("separate joints" not in item.message for item in check_model(frame(fan, **joints)))


def test_a_member_that_ends_on_another():
    model = frame("AB BC CD AE", E=(2, 4.001))
    assert (only(model).nodes, only(model).members) == (("E",), ("BC",))
    assert {member.nodes for member in fixed(model).members} >= {("B", "E"), ("E", "C")}


def test_crossing_braces_need_no_joint():
    assert check_model(frame("AB BC CD AC BD")) == []


@pytest.mark.parametrize("extra", ["BE", "EB", "EC"])
def test_overlap(extra):
    model = frame(f"AB BC CD {extra}", E=(2, 4))
    assert "overlaps member 'BC'" in only(model).message
    assert len(fixed(model).members) == 4


def test_the_loaded_twin_stays():
    model = frame("AB BC CD CB", [LineLoad("CB", qy=-1)])
    assert only(model).members == ("BC", "CB")
    assert [member.id for member in fixed(model).members] == ["AB", "CD", "CB"]


def test_twins_that_differ_are_left_to_the_user():
    assert only(frame([*frame().members, beam("CB", ends=PINNED)])).fix is None
    assert only(frame("AB BC CD CB", [LineLoad("CB", qy=-1), LineLoad("BC", qy=-1)])).fix is None


def test_loose_parts_and_unused_joints():
    loose = frame("AB BC CD EF", E=(9, 0), F=(9, 4))
    assert only(loose).members == ("EF",)
    assert fixed(loose) == fixed(frame(E=(9, 0))) == frame()
    assert only(frame("AB BC CD EF", [NodalLoad("E", 1)], E=(9, 0), F=(9, 4))).fix is None
    assert "does not reach" in only(frame(loads=[NodalLoad("E", 1)], E=(9, 0))).message


def test_a_moment_that_nothing_holds():
    members = [beam("AB", ends=("continuous", "pinned")), beam("BC", kind="bar"), beam("CD")]
    model = frame(members, [NodalLoad("B", fx=2, mz=5)])
    assert only(model).nodes == ("B",)
    assert fixed(model).load_cases[0].loads == (NodalLoad("B", fx=2), PointLoad("AB", 1, mz=5))
    assert check_model(replace(model, supports=(*model.supports, Support("B", rz=10.0)))) == []
    members[1] = beam("BC", ends=PINNED)
    assert only(frame(members, [NodalLoad("B", mz=5)])).fix is None


@pytest.mark.parametrize("typed", [210, 210e3, 210e9])
def test_a_modulus_in_other_units(typed):
    model = replace(frame(), materials=(Material("m", typed),))
    assert only(model).fix.label == "Use E = 210 GPa"
    assert fixed(model).materials == frame().materials


def test_ksi_in_a_model_in_feet():
    model = replace(frame(), units=Units("ft", "kip"), materials=(Material("m", 29000, fy=50),))
    assert (fixed(model).materials[0].E, fixed(model).materials[0].fy) == pytest.approx(
        (29000 * 144, 50 * 144)
    )


@pytest.mark.parametrize(
    ("area", "inertia"), [(78, 5696), (78e-4, 5696), (78e-4, 5696e-20), (78e-8, 5696e-8)]
)
def test_a_section_in_other_units(area, inertia):
    assert "Section 's'" in only(replace(frame(), sections=(Section("s", area, inertia),))).message


def test_a_shear_modulus_left_in_other_units():
    model = replace(frame(), units=Units("ft", "kip"), materials=(Material("m", 29000 * 144, G=11200),))
    assert only(model).fix.label == "Use G = 11200 ksi"


def test_millimetres_drawn_as_metres():
    assert "6000 m across" in only(frame(B=(0, 4000), C=(6000, 4000), D=(6000, 0))).message


def test_textbook_numbers_pass_calmly():
    assert check_model(replace(frame(), sections=(Section("s", 1e9, 5696e-8),))) == []
    assert (
        check_model(replace(frame(), sections=(Section("s", 1e6, 1),), materials=(Material("m", 1),))) == []
    )


def test_self_weight_without_a_unit_weight():
    assert fixed(frame(loads=[SelfWeight()])).materials[0].unit_weight == pytest.approx(77)


def test_like_faults_are_one_finding():
    count = 2000
    joints = {f"{side}{i}": (10 + i + (side == "r"), 0) for i in range(count) for side in "lr"}
    members = [*frame().members, *(beam(f"m{i}", (f"l{i}", f"r{i}")) for i in range(count))]
    near, loose = check_model(frame(members, **joints))
    assert "1,998 more places" in near.message
    assert len(loose.members) == count
    assert len(near.message + loose.message) < 300


def test_the_search_finds_what_trying_every_pair_finds():
    points = np.array([(x, y) for x in range(12) for y in range(12)])
    pairs = np.random.default_rng(1).permutation(len(points)).reshape(-1, 2)
    model = replace(
        frame(),
        nodes=tuple(Node(str(i), x / 10, y / 10) for i, (x, y) in enumerate(points.tolist())),
        members=tuple(beam(f"m{i}", map(str, pair)) for i, pair in enumerate(pairs)),
    )
    lengths = np.hypot(*(points[pairs[:, 1]] - points[pairs[:, 0]]).T)
    reach = dict(zip(pairs.ravel(), lengths.repeat(2), strict=True))
    wanted = set()
    for member, (start, end) in enumerate(points[pairs]):
        (c, s), length = (end - start) / lengths[member], lengths[member]
        for joint, (x, y) in enumerate(points - start):
            if abs(x * s - y * c) <= 0.005 * min(length, reach[joint]) and 0.5 < x * c + y * s < length - 0.5:
                wanted.add((member, joint))
    members, joints, complete = contacts(model)
    assert complete
    assert len(wanted) > 20
    assert set(zip(members.tolist(), joints.tolist(), strict=True)) == wanted
