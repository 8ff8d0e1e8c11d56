"""`sidesway vibrate`, and natural frequencies in the workbook."""

from math import pi, sqrt

import pytest
from frames import AREA, EI, EULER, LENGTH, PUSH, column
from msgspec.structs import replace
from sidesway.core import Combination, LoadCase, SelfWeight, save
from workbooks import records

UNLOADED = pi / 2 / LENGTH**2 * sqrt(EI * 9.80665 / (77 * AREA))
LOADED = UNLOADED * sqrt(1 - PUSH / EULER)


@pytest.fixture
def strut(tmp_path):
    frame = column()
    combinations = Combination("Design", {"loads": 1}), Combination("Too much", {"loads": 100})
    cases = (*frame.load_cases, LoadCase("own", (SelfWeight(),)))
    save(replace(frame, load_cases=cases, combinations=combinations, mass={"own": 1}), tmp_path / "a.sway")
    return tmp_path / "a.sway"


def test_it_prints_the_frequencies_their_mass_and_the_count(printed, strut):
    text = printed("vibrate", strut, "--modes", 1)
    assert f"Lowest natural frequency: {LOADED:.3f} Hz" in text
    assert f"This mode moves {800 / pi**2:.1f} % of it in x" in text
    assert "None is missed: the count finds 1 natural frequency" in text
    unloaded = printed("vibrate", strut, "--factor", 0, "--load", "Too much", "--json")
    assert len(unloaded["modes"]) == 5
    assert unloaded["modes"][0]["frequency"] == pytest.approx(UNLOADED)


def test_past_the_critical_load_it_refuses(run, strut):
    code, out, err = run("vibrate", strut, "--load", "Too much")
    assert (code, out) == (1, "")
    assert f"buckles at {EULER / PUSH / 100:.6g}" in err


@pytest.mark.parametrize(
    "words",
    [
        "--factor -1",
        "--factor nan",
        "--modes 0",
        "--modes 2 --critical",
        "--critical --factor 0",
        "--pulsating 0",
        "--damping 0",
        "--damping 2 --pulsating 1",
        "--factor 0 --pulsating 1",
    ],
)
def test_wrong_usage(run, strut, words):
    code, _, err = run("vibrate", strut, *words.split())
    assert code == 2
    assert words.split()[0] in err.splitlines()[-1]


def test_the_workbook_has_each_combination_or_its_refusal(printed, strut, tmp_path):
    printed("export", strut, "-o", tmp_path / "a.xlsx", "--modes", 1)
    design, refused = records(tmp_path / "a.xlsx", "Natural frequencies")
    assert design["Frequency (Hz)"] == pytest.approx(LOADED)
    assert "past its critical load" in refused["Note"]
