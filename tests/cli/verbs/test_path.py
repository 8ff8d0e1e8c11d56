from math import sin

import pytest
from frames import example_file

STRUT = example_file("rigid-strut")


@pytest.mark.parametrize("until", ["-0.7", "-1e-3"])
def test_negative_goal(until, printed):
    result = printed("path", STRUT, "--watch", "A:rz", "--until", until, "--json")
    last, turn = result["points"][-1], float(until)
    assert (last["displacement"], last["factor"]) == pytest.approx((turn, 3 * turn / sin(turn)))


def test_text(printed):
    rows = [line.split() for line in printed("path", STRUT).splitlines()]
    assert ["bifurcation", "3", "0", "stable"] in rows


def test_a_goal_out_of_reach_is_a_result_with_a_warning(printed):
    result = printed("path", STRUT, "--watch", "B:x", "--until", "5", "--json")
    assert not result["complete"]
    assert any("short of 5" in warning for warning in result["warnings"])


@pytest.mark.parametrize("option", [("--watch", "B"), ("--until", "nan")])
def test_wrong_usage(run, option):
    assert run("path", STRUT, *option)[0] == 2
