from math import pi, tan

import numpy as np
import pytest
from frames import LENGTH, PIN, PUSH, SI, E, beam, build, column, columns, example, with_sections
from msgspec.structs import replace
from scipy.optimize import brentq
from sidesway.core import Material, Member, NodalLoad, Section, Units, buckle
from sidesway.core.analyses.explain.design.participation import participation
from sidesway.core.analyses.explain.design.stiffening import propose, rank
from sidesway.core.errors import Cancelled, ModelError
from sidesway.core.model.conversion import convert_frame
from sidesway.core.sections.catalogue import built_in
from sidesway.core.sections.shapes import Rectangle

DENSITY = 77e3 / 9.80665


def listed_column(title, name, weak=False):
    profile = next(p for p in built_in(title).profiles if p.name == name)
    section = profile.section(SI, weak=weak)
    return column(sections=[section], section=section.id), profile


@pytest.mark.parametrize(
    ("title", "name", "weak"),
    [
        ("Europe", "HEB 200", False),
        ("Europe", "HEA 160", True),
        ("Europe", "IPE 200", False),
        ("Europe", "SHS 100x100x5", False),
        ("United States", "W8X31", True),
    ],
)
@pytest.mark.parametrize("times", [1.05, 1.7, 4])
def test_a_pinned_column_gets_the_lightest_of_its_family_with_eulers_inertia(title, name, weak, times):
    frame, old = listed_column(title, name, weak)
    inertia = (lambda p: p.Iz * 1e-12) if weak else (lambda p: p.Iy * 1e-12)
    target = times * pi**2 * E * inertia(old) / LENGTH**2 / PUSH
    needed = target * PUSH * LENGTH**2 / (pi**2 * E)
    enough = [
        p
        for p in built_in(title).profiles
        if p.family == old.family and inertia(p) >= needed and p.A >= old.A and p.Iy >= old.Iy
    ]
    lightest = min(enough, key=lambda p: p.A)
    proposal = propose(buckle(frame, 1), target)
    (change,) = proposal.changes
    assert change.new == lightest.name + " (weak axis)" * weak
    assert not change.adopted
    assert proposal.factor == pytest.approx(pi**2 * E * inertia(lightest) / LENGTH**2 / PUSH, rel=1e-9)
    assert proposal.added_mass == pytest.approx((lightest.A - old.A) * 1e-6 * LENGTH * DENSITY)


def test_the_gain_of_a_column_is_two_over_its_mass_in_any_units():
    frame = column()
    mass = frame.sections[0].A * LENGTH * DENSITY
    for units in (SI, Units("in", "kip")):
        ranking = rank(buckle(convert_frame(frame, units), 1))
        assert (ranking.mass[0], ranking.gain[0]) == pytest.approx((mass, 2 / mass))
        assert not ranking.nominal
    weightless = rank(buckle(convert_frame(columns(10), Units("mm", "N")), 1))
    assert weightless.nominal
    assert weightless.mass[0] == pytest.approx(0.005 * 5 * 7850)


def test_gains_agree_with_growing_each_member_and_solving_again():
    frame, step = example("pitched-portal"), 1e-4
    ranking = rank(buckle(frame, 1))
    for index, member in enumerate(frame.members):
        own, factors = next(s for s in frame.sections if s.id == member.section), []
        for size in (1 + step, 1 - step):
            members = list(frame.members)
            members[index] = replace(member, section="grown")
            sections = (*frame.sections, Section("grown", own.A * size, own.I * size**2))
            factors.append(buckle(replace(frame, members=tuple(members), sections=sections), 1).factors[0])
        expected = np.log(factors[0] / factors[1]) / (2 * step * ranking.mass[index])
        assert ranking.gain[index] == pytest.approx(expected, rel=1e-5)


def test_equal_columns_change_together_and_a_mode_that_takes_over_is_followed():
    frame = columns(100, 100, 60, 5)
    proposal = propose(buckle(frame, 1), 30)
    inertias = {section.id: section.I for section in proposal.result.frame.sections}
    sections = [member.section for member in proposal.result.frame.members]
    assert sections[0] == sections[1] != sections[2] != sections[3] == "strut"
    for section, push in zip(sections, (100, 100, 60, 5), strict=True):
        assert pi**2 * 200e6 * inertias[section] / 25 / push >= 30
    assert all(change.adopted for change in proposal.changes)


@pytest.mark.parametrize("name", ["portal", "braced-frame", "roof-truss", "two-bar-truss"])
def test_finite_elements_confirm_a_proposal_and_only_sections_change(name):
    frame = example(name)
    result = buckle(frame, 1)
    proposal = propose(result, 1.5 * result.factors[0])
    changed = proposal.result.frame
    assert proposal.reached
    assert buckle(changed, 1, "fe", elements=16).factors[0] == pytest.approx(proposal.factor, rel=1e-3)
    assert replace(changed, members=frame.members, sections=frame.sections) == frame
    assert not any("(2)" in section.id for section in changed.sections)
    added = np.nansum(rank(proposal.result).mass - rank(result).mass)
    assert proposal.added_mass == pytest.approx(added)


def test_a_target_out_of_reach_names_what_limits_it():
    frame, _ = listed_column("Europe", "IPE 200")
    proposal = propose(buckle(frame, 1), 1e6)
    assert not proposal.reached
    assert proposal.changes[0].new == "IPE 600"
    assert proposal.obstacles == {"no larger IPE section": ("c",)}

    sprung = propose(buckle(column(top={"x": 50.0}), 1), 3)
    assert (sprung.reached, sprung.changes, sprung.obstacles) == (False, (), {"support springs": ("B",)})
    assert sprung.factor == pytest.approx(50 * LENGTH / PUSH)


def test_timber_and_tapers_are_given_no_steel_sections():
    timber = replace(with_sections(column(), A=0.04), materials=(Material("steel", 11e6),))
    ends = [Section("a", shape=Rectangle(0.1, 0.1)), Section("b", shape=Rectangle(0.1, 0.2))]
    for frame, cause in (
        (timber, "not steel"),
        (column(sections=ends, section="a", section_end="b"), "tapered"),
    ):
        result = buckle(frame, 1)
        proposal = propose(result, 2 * result.factors[0])
        assert (proposal.changes, proposal.obstacles) == ((), {cause: ("c",)})


def test_a_target_already_met_changes_nothing_and_a_bad_one_is_refused():
    result = buckle(column(), 1)
    assert propose(result, 1).result is result
    for target in (0, -1, float("nan"), float("inf")):
        with pytest.raises(ModelError, match="target factor"):
            propose(result, target)


def test_the_search_can_be_cancelled():
    def stop(step):
        if "1 checked" in step:
            raise Cancelled

    with pytest.raises(Cancelled):
        propose(buckle(column(), 1), 500, stop)


def test_a_leaning_strut_drives_and_its_spring_resists():
    members = [Member("strut", ("A", "B"), "rigid"), Member("guy", ("B", "C"), "spring", k=30.0)]
    points, held = {"A": (0, 0), "B": (0, 4), "C": (3, 4)}, {"A": PIN, "B": {"x": 10.0}, "C": PIN}
    found = participation(buckle(build(points, members, held, [NodalLoad("B", fy=-1)]), 1))
    assert found.net == pytest.approx([1, -0.75])
    assert [found.verdict(0), found.verdict(1)] == ["Drives", "Resists"]
    (spring,) = found.springs
    assert (spring.node, spring.direction) == ("B", "x")
    assert (spring.energy, spring.sensitivity) == pytest.approx((0.25, 0.25))


def test_an_end_spring_stores_its_share_of_a_cantilevers_energy():
    k, stiffness = 4000.0, E * 5.696e-5 / LENGTH
    u = brentq(lambda u: u * tan(u) - k / stiffness, 0, pi / 2 - 1e-9)
    share = 2 * tan(u) / (tan(u) + u * (1 + tan(u) ** 2))  # d ln u² / d ln k
    points, held = {"A": (0, 0), "B": (0, LENGTH)}, {"A": PIN | {"rz": "fixed"}}
    frame = build(points, [beam("c", "A", "B", ends=(k, "continuous"))], held, [NodalLoad("B", fy=-1)])
    found = participation(buckle(frame, 1))
    assert found.springs[0].energy == pytest.approx(share)
    assert found.verdict(0) == "Buckles by itself"
