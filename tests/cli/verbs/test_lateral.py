import re
from math import pi, sqrt

import pytest
from frames import CLAMP, case_file, column, with_sections
from sidesway.core import save


def test_json(printed):
    result = printed("lateral", case_file("lateral-no-warping"), "--json")
    moment = pi / 4 * sqrt(210e6 * 6.04e-6 * 81e6 * 2.01e-7)
    assert set(result) == {"load", "units", "warnings", "slack", "unheld_joints", "members", "search"}
    assert result["members"]["b"] == {
        "factor": pytest.approx(moment / 50),
        "critical_moment": pytest.approx(moment),
        "kind": "lateral-torsional",
        "not_checked": None,
    }


def test_the_table_says_what_is_not_checked_and_assumed(printed):
    out = printed("lateral", case_file("rigid-propped"))
    assert "Not checked" in out
    assert "A rigid member" not in out  # listed, but not warned of
    assert "shear centre" in out


def test_a_mechanism_is_refused(run):
    status, out, err = run("lateral", case_file("bad-mechanism"))
    assert (status, out) == (1, "")
    assert "mechanism" in err


def test_unheld_joints_and_a_slip_of_units_are_named_once(printed, tmp_path):
    file = tmp_path / "frame.sway"
    save(with_sections(column(CLAMP, {}), Iz=2003.0, J=5.9e-7, Cw=1.7e-7), file)
    text = printed("lateral", file)
    assert "It holds only if joint 'B' is braced out of plane." in text
    assert re.search(r"Needs bracing at\n.*\n.*Unsafe unless braced .* B\n", text)
    assert text.count("an Iz too large") == 1
    assert printed("lateral", file, "--json")["unheld_joints"] == ["B"]
