"""Scripts, command lines and files of earlier releases give what those releases gave.

Each folder is named for a release's commit, and that release wrote its record.json, through recording.py.
Never edit one. Keys may be added and sentences reworded, but a value may change only as CHANGED explains.
"""

import json
import math
import re
import runpy
from fnmatch import fnmatchcase
from pathlib import Path

import pytest
from sidesway.core import buckle, load, save

HERE = Path(__file__).parent
RECORDING = runpy.run_path(str(HERE / "recording.py"))
RECORDS = {path.parent: json.loads(path.read_bytes()) for path in sorted(HERE.glob("*/record.json"))}
NUMBER = re.compile(r"-?\d+\.?\d*(?:e[-+]?\d+)?")
TOLERANCE, ROUND_OFF = 1e-6, 1e-9
STEPPED = {
    "path": 1e-3,
    "collapse": 1e-2,
}  # as accurate as they claim to be: their meshes and steps may change
# Words for people, and figures on how a result was reached: only their types are kept.
FREE = {"warnings", "scaling", "refusal", "not_checked", "note", "caveat", "caveats", "provisos"}
FREE |= {"error", "error_estimate", "below", "full_checks", "partial_checks"}

# For jobs of 2d6ec61: the places in the JSON that differ.
CHANGED = {
    # A slack tie now resists a movement that would stretch it. The old 9.655 was where the frame starts to
    # take up the slack of two rods, which a warning now gives; it buckles at 9.759.
    "buckle braced-frame.sway --modes 1": ["modes.0.*", "count.modes"],
    "static braced-frame.sway --order 2 --first-yield": ["critical_factor", "estimated_amplification"],
    # A leaning column does not bend in the mode, so its K says nothing.
    "buckle leaning-column.sway --modes 1": ["modes.0.members.leaning.K_meaningful"],
    # The slope of a taper's flanges now counts: here 6 % more. In `verify`, steep-taper checks that.
    "lateral portal-tapered.sway": ["members.*.factor", "members.*.critical_moment"],
    # With no --until, a path now ends soon after a snap. Its limit points are the same.
    "path two-bar-truss.sway": ["until", "points.1.*"],
    # Not corrections. The two modes of a repeated factor may be mixed in any way, and round-off decides
    # where the peak lies in a diagram that is uniform.
    "buckle roof-truss.sway --modes 1": ["modes.0.members.diagonal [23].*", "modes.0.drivers*"],
    "static roof-truss.sway --order 2 --first-yield": ["members.*.max_stress_at"],
}


def is_nil(peak):
    return any(map(is_nil, peak)) if isinstance(peak, list) else peak is not None and abs(peak) < 1e-7


def differences(then, now, tolerance, place=""):
    """Where today's value lacks the recorded one, and the two values."""
    key = place.rpartition(".")[2]
    if isinstance(then, dict) and isinstance(now, dict):
        for name, value in then.items():
            if name.endswith(("_at", "_loads")) and is_nil(then.get(name.rpartition("_")[0])):
                continue  # round-off decides where such a peak lies, and under which load
            yield from differences(value, now.get(name, KeyError), tolerance, f"{place}.{name}".lstrip("."))
    elif key in FREE or place.split(".")[-2:-1] == ["not_checked"]:
        if type(then) is not type(now):
            yield place, then, now
    elif key.endswith("_at") and isinstance(then, float) and isinstance(now, float):
        if abs(then - now) > 1e-3:  # a diagram is level at its peak
            yield place, then, now
    elif key == "drivers":  # equals come in any order
        yield from differences(sorted(then), sorted(now), tolerance, f"{place}.sorted")
    elif key == "printed":
        numbers = ([float(each) for each in NUMBER.findall(text)] for text in (then, now))
        yield from differences(*numbers, tolerance, "numbers")
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for index, pair in enumerate(zip(then, now, strict=True)):
            yield from differences(*pair, tolerance, f"{place}.{index}")
    elif isinstance(then, float) and isinstance(now, float | int):
        both_nan = math.isnan(then) and math.isnan(now)
        if not (both_nan or math.isclose(then, now, rel_tol=tolerance, abs_tol=ROUND_OFF)):
            yield place, then, now
    elif then != now:
        yield place, then, now


@pytest.mark.parametrize(
    ("release", "job"),
    [
        pytest.param(each, job, id=f"{each.name} {job[:70]}")
        for each, record in RECORDS.items()
        for job in record
    ],
)
def test_a_job_gives_what_it_gave(release, job, qapp):
    verb, changed, quick = job.split()[1], [], False
    if release.name == "2d6ec61":
        changed = CHANGED.get(job.removeprefix("sidesway ").removesuffix(" --json"), [])
        # It had no search for lower failures, which is slow: only its manual's lines run with that.
        quick = verb in ("buckle", "static", "path", "lateral") and job.endswith("--json")
    now = RECORDING["run"](job + " --no-search" * quick, release)
    found = differences(RECORDS[release][job], now, STEPPED.get(verb, TOLERANCE))
    assert [each for each in found if not any(fnmatchcase(each[0], f"json.{p}") for p in changed)] == []


def test_the_braced_frame_s_old_factor_is_now_where_it_takes_up_slack():
    release = HERE / "2d6ec61"
    then = RECORDS[release]["sidesway buckle braced-frame.sway --modes 1 --json"]["json"]["modes"][0][
        "factor"
    ]
    result = buckle(load(release / "braced-frame.sway"), 1)
    assert any(f"take up slack at a factor of {then:.4g}" in warning for warning in result.warnings)
    assert then < result.factors[0]


@pytest.mark.parametrize("release", RECORDS, ids=lambda release: release.name)
def test_every_job_is_recorded_and_no_file_loses_anything(release, tmp_path):
    assert RECORDING["jobs"](release) == list(RECORDS[release])
    for path in release.glob("*.sway"):
        save(frame := load(path), tmp_path / path.name)
        assert load(tmp_path / path.name) == frame
        assert (
            json.loads((tmp_path / path.name).read_bytes())["version"]
            <= json.loads(path.read_bytes())["version"]
        )
