import json
import re
from math import pi, sqrt

import pytest
from frames import CLAMP, case, column, with_sections
from sidesway.cli import main
from sidesway.core import save


def run(capsys, tmp_path, name, *flags):
    save(case(name), tmp_path / "frame.sway")
    return main(["lateral", str(tmp_path / "frame.sway"), *flags]), capsys.readouterr()


def test_json(capsys, tmp_path):
    status, output = run(capsys, tmp_path, "lateral-no-warping", "--json")
    result, moment = json.loads(output.out), pi / 4 * sqrt(210e6 * 6.04e-6 * 81e6 * 2.01e-7)
    assert status == 0
    assert set(result) == {"load", "units", "warnings", "slack", "unheld_joints", "members"}
    assert result["members"]["b"] == {
        "factor": pytest.approx(moment / 50),
        "critical_moment": pytest.approx(moment),
        "kind": "lateral-torsional",
        "not_checked": None,
    }


def test_the_table_says_what_is_not_checked_and_assumed(capsys, tmp_path):
    status, output = run(capsys, tmp_path, "rigid-propped")
    assert status == 0
    assert "Not checked" in output.out
    assert "A rigid member" not in output.out  # listed, but not warned of
    assert "shear centre" in output.out


def test_a_mechanism_is_refused(capsys, tmp_path):
    status, output = run(capsys, tmp_path, "bad-mechanism")
    assert (status, output.out) == (1, "")
    assert "mechanism" in output.err


def test_unheld_joints_and_a_slip_of_units_are_named_once(capsys, tmp_path):
    file = str(tmp_path / "frame.sway")
    save(with_sections(column(CLAMP, {}), Iz=2003.0, J=5.9e-7, Cw=1.7e-7), file)
    assert main(["lateral", file]) == 0
    text = capsys.readouterr().out
    assert "It holds only if joint 'B' is braced out of plane." in text
    assert re.search(r"Needs bracing at\n.*\n.*Unsafe unless braced .* B\n", text)
    assert text.count("an Iz too large") == 1
    assert main(["lateral", file, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["unheld_joints"] == ["B"]
