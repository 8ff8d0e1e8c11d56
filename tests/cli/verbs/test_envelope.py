"""`sidesway static --envelope`, against the statics of a simply supported beam."""

from math import cos, pi, sqrt

import pytest
from frames import EULER, LENGTH, case_file, single_span
from msgspec.structs import replace
from sidesway.core import LineLoad, LoadCase, NodalLoad, PointLoad, save

CASES = {"down": [PointLoad("b", 0.25, fy=-16.0)], "up": [LineLoad("b", qy=1.0)]}


@pytest.fixture
def beam(tmp_path):
    def beam(**more):
        cases = tuple(LoadCase(name, tuple(loads)) for name, loads in (CASES | more).items())
        save(replace(single_span([]), load_cases=cases), tmp_path / "a.sway")
        return tmp_path / "a.sway"

    return beam


def test_each_extreme_has_its_sign_its_combination_and_its_place(printed, beam):
    result = printed("static", beam(), "--envelope", "--json")
    member, left = result["members"]["b"], result["reactions"]["A"]
    assert (result["load"], result["complete"], result["included"]) == (None, True, ["down", "up"])
    assert member["moment"] == pytest.approx([-(LENGTH**2) / 8, 12])
    assert (member["moment_loads"], member["moment_at"]) == (
        ["up", "down"],
        pytest.approx([0.5, 0.25], abs=1e-5),
    )
    assert (member["shear"], member["shear_loads"]) == (pytest.approx([-4, 12]), ["down", "down"])
    assert (left["fy"], left["fy_loads"], left["mz"]) == (pytest.approx([-2, 12]), ["up", "down"], [0, 0])


def test_the_tables(printed, beam):
    lines = [" ".join(line.split()) for line in printed("static", beam(), "--envelope").splitlines()]
    assert lines[0] == "First order, envelope of 2 load cases."
    assert {"Axial force: none.", "b -2 up 12 down", "B -2 up 4 down", "Reaction Mz: none."} <= set(lines)


def test_second_order_and_a_refused_combination(printed, beam):
    pushed, crushed = [LineLoad("b", qy=2.0), NodalLoad("B", fx=-EULER / 2)], [NodalLoad("B", fx=-2 * EULER)]
    words = "static", beam(pushed=pushed, crushed=crushed), "--envelope", "--order", 2
    result, u = printed(*words, "--json"), pi / 2 * sqrt(0.5)
    assert result["members"]["b"]["moment"][0] == pytest.approx(-(LENGTH**2) / 2 * (1 / cos(u) - 1) / u**2)
    assert (result["complete"], list(result["refused"])) == (False, ["crushed"])
    [warning] = [text for text in result["warnings"] if "crushed" in text]
    assert "incomplete" in warning and "the critical factor is 0.5" in warning
    heading, top, *_ = printed(*words).split("\n\n")
    assert heading == "Second order, envelope of 3 of 4 load cases." and warning in top


def test_with_no_result_at_all_it_is_refused(run):
    status, out, err = run("static", case_file("bad-mechanism"), "--envelope")
    assert (status, out) == (1, "") and "mechanism" in err


@pytest.mark.parametrize("option", [("--load", "up"), ("--first-yield",)])
def test_options_of_one_combination_are_wrong_usage(run, beam, option):
    status, _, err = run("static", beam(), "--envelope", *option)
    assert status == 2 and f"cannot go with {option[0]}" in err
