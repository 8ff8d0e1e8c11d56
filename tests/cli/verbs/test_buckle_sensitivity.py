from math import log

import pytest
from frames import case, case_file
from msgspec.structs import replace
from sidesway.core import buckle


@pytest.mark.parametrize(("method", "elements"), [("exact", None), ("fe", 2)])
def test_every_mode_agrees_with_finite_differences(printed, method, elements):
    frame = case("portal-fixed")
    options = ["--method", method, *(["--elements", str(elements)] if elements else [])]
    modes = printed("buckle", case_file("portal-fixed"), "--sensitivity", "--json", "--modes", "3", *options)[
        "modes"
    ]

    def factors(member, ratio):
        section = next(each for each in frame.sections if each.id == member.section)
        own = replace(section, id="own", I=ratio * section.value("I"))
        members = tuple(replace(m, section="own") if m is member else m for m in frame.members)
        changed = replace(frame, sections=(*frame.sections, own), members=members)
        return buckle(changed, 3, method, elements=elements).factors

    for member in frame.members:
        ratios = factors(member, 1.0001) / factors(member, 1 / 1.0001)
        expected = [log(ratio) / (2 * log(1.0001)) for ratio in ratios]
        assert [mode["members"][member.id]["sensitivity"] for mode in modes] == pytest.approx(
            expected, abs=1e-5
        )


def test_an_euler_load_is_proportional_to_inertia(printed):
    lines = printed("buckle", case_file("column-pinned"), "--sensitivity").splitlines()
    header = next(number for number, line in enumerate(lines) if line.startswith("Member"))
    assert (lines[header].split()[-1], lines[header + 2].split()[-1]) == ("Sensitivity", "1.0000")


def test_members_that_do_not_bend_have_zero(printed):
    members = printed("buckle", case_file("rigid-guyed"), "--sensitivity", "--json")["modes"][0]["members"]
    assert {member["sensitivity"] for member in members.values()} == {0}


def test_a_repeated_factor_is_flagged(printed):
    assert any(
        "mode 1 occurs 3 times" in text
        for text in printed("buckle", case_file("columns-triple"), "--sensitivity", "--json")["warnings"]
    )


def test_nothing_buckles(printed):
    assert printed("buckle", case_file("column-tension"), "--sensitivity", "--json")["modes"] == []
    assert "does not buckle" in printed("buckle", case_file("column-tension"), "--sensitivity")
