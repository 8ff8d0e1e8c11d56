"""`sidesway verify` passes a sound installation, and fails each kind of fault."""

import json
import shutil
from math import pi

import pytest
from sidesway.cli import main
from sidesway.core.verification import problems as verification
from sidesway.resources import VERIFICATION

EULER = pi**2 * 210e6 * 5.696e-5 / 4**2 / 100
PINNED = {"file": "column-pinned.sway", "args": "buckle --modes 1", "source": "Euler"}


@pytest.fixture
def only(tmp_path, monkeypatch):
    def install(**changes):
        for name in ("column-pinned.sway", "bad-mechanism.sway"):
            shutil.copy(VERIFICATION / name, tmp_path)
        (tmp_path / "expected.json").write_text(json.dumps([{**PINNED, "tolerance": 1e-8, **changes}]))
        monkeypatch.setattr(verification, "VERIFICATION", tmp_path)

    return install


def test_the_record_of_a_pass(only, capsys):
    only(expect={"modes.0.factor": EULER})
    assert main(["verify", "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert record["passed"] is True
    assert set(record) == {"version", "platform", "date", "passed", "checks"}
    keys = "file command quantity expected computed error tolerance passed source analysis"
    assert set(record["checks"][0]) == set(keys.split())
    assert record["checks"][0]["computed"] == pytest.approx(EULER, rel=1e-8)


def test_a_wrong_value_shows_its_error(only, capsys):
    only(expect={"modes.*.factor": [EULER / 1.000002]})
    assert main(["verify"]) == 1
    out, err = capsys.readouterr()
    (line,) = [line for line in out.splitlines() if "mode 1 factor" in line]
    assert line.split()[-4:] == [f"{EULER:.12g}", "2.0e-06", "1e-08", "FAIL"]
    assert "Source: Euler" in out
    assert "Buckling 0 of 1 passed" in " ".join(out.split())
    assert "column-pinned.sway" in err


@pytest.mark.parametrize(
    "fault",
    [
        {"expect": {"modes.*.factor": [EULER, 4 * EULER]}},
        {"expect": {"modes.*.factor": []}},
        {"expect": {"modes.0.members.absent.K": 1}},
        {"expect": {"modes.0.factor": None}},
        {"refusal": ["mechanism"]},
        {"file": "bad-mechanism.sway", "refusal": ["newer"]},
        {"file": "bad-mechanism.sway", "expect": {"modes.*.factor": []}},
        {"file": "absent.sway", "refusal": ["file"]},
    ],
)
def test_faults_fail(only, fault, capsys):
    only(**fault)
    assert main(["verify", "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["passed"] is False


@pytest.mark.parametrize(
    "content", ["[]", "[{", json.dumps([PINNED]), json.dumps([PINNED | {"args": "", "refusal": ["a"]}])]
)
def test_a_damaged_list_is_no_pass(only, tmp_path, content, capsys):
    only()
    (tmp_path / "expected.json").write_text(content)
    assert main(["verify"]) == 1
    assert "is damaged" in capsys.readouterr().err
