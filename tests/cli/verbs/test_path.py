import json
from math import sin

import pytest
from sidesway.cli import main
from sidesway.resources import FOLDER

STRUT = str(FOLDER / "examples" / "rigid-strut.sway")


@pytest.mark.parametrize("until", ["-0.7", "-1e-3"])
def test_negative_goal(until, capsys):
    assert main(["path", STRUT, "--watch", "A:rz", "--until", until, "--json"]) == 0
    last, turn = json.loads(capsys.readouterr().out)["points"][-1], float(until)
    assert (last["displacement"], last["factor"]) == pytest.approx((turn, 3 * turn / sin(turn)))


def test_text(capsys):
    assert main(["path", STRUT]) == 0
    rows = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["bifurcation", "3", "0", "stable"] in rows


def test_a_goal_out_of_reach_is_a_result_with_a_warning(capsys):
    assert main(["path", STRUT, "--watch", "B:x", "--until", "5", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert not result["complete"]
    assert any("short of 5" in warning for warning in result["warnings"])


@pytest.mark.parametrize("option", [("--watch", "B"), ("--until", "nan")])
def test_wrong_usage(option):
    with pytest.raises(SystemExit, match="2"):
        main(["path", STRUT, *option])
