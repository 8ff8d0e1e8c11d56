"""Jobs that once got a wrong answer or no warning, through the command. Each names its source."""

import json
from pathlib import Path

import pytest
from sidesway.cli import main
from sidesway.resources import VERIFICATION

FOLDER = Path(__file__).with_name("faults")
CASES = json.loads((FOLDER / "expected.json").read_bytes())


def pick(value, keys):
    """Follow a dotted path into the result; `*` maps over a list."""
    if not keys:
        return value
    if keys[0] == "*":
        return [pick(item, keys[1:]) for item in value]
    return pick(value[int(keys[0]) if isinstance(value, list) else keys[0]], keys[1:])


def close_to(wanted, tolerance):
    if isinstance(wanted, list):
        return [close_to(item, tolerance) for item in wanted]
    exact = wanted is None or isinstance(wanted, str | bool)
    return wanted if exact else pytest.approx(wanted, rel=tolerance, abs=0)


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']} {case['args']}")
def test_case(case, capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(FOLDER if (FOLDER / case["file"]).exists() else VERIFICATION)
    verb, *options = (word.replace("OUT", str(tmp_path)) for word in case["args"].split())
    code = main([verb, case["file"], *options, "--json"])
    out, err = capsys.readouterr()
    assert (code, err) == (0, "")
    result = json.loads(out) | {"saved": [json.loads(file.read_bytes()) for file in tmp_path.glob("*.sway")]}
    for word in case.get("warns", ()):
        assert word.lower() in " ".join(result["warnings"]).lower(), case["source"]
    for keys, wanted in case.get("expect", {}).items():
        assert pick(result, keys.split(".")) == close_to(wanted, case["tolerance"]), (
            f"{keys}: {case['source']}"
        )
