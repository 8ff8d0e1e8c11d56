import subprocess
import sys
from math import cos, pi, sqrt

import pytest
from frames import E, case_file, example_file, two_bars
from msgspec.structs import replace
from sidesway.core import load, save
from sidesway.core.sections.section import Section

COLUMN = example_file("eccentric-column")
EULER = pi**2 * 210e6 * 5.6962e-5 / 6**2 / 1000
SECANT = 1 / cos(pi / 2 / sqrt(EULER))


def test_first_order_is_the_default(printed):
    result = printed("static", COLUMN, "--json")
    column = result["members"]["column"]
    assert result["order"] == 1 and "amplification" not in column
    assert column["max_moment"] == pytest.approx(50)
    assert result["reactions"]["A"] == pytest.approx([0, 1000, 0], abs=1e-8)


def test_second_order_gives_the_amplification_and_its_estimate(printed):
    result = printed("static", COLUMN, "--order", 2, "--json")
    column = result["members"]["column"]
    assert column["amplification"] == pytest.approx(SECANT, rel=1e-8)
    assert column["max_moment_at"] == pytest.approx(0.5, abs=1e-5)
    assert result["critical_factor"] == pytest.approx(EULER, rel=1e-8)
    assert result["estimated_amplification"] == pytest.approx(1 / (1 - 1 / EULER), rel=1e-8)


def test_the_table_states_its_units(printed):
    header, _, row = printed("static", COLUMN, "--order", 2).splitlines()[-3:]
    assert "Deflection (mm)" in header and "Stress (MPa)" in header
    stress = (1000 / 0.0078081 + 50 * SECANT / 0.00056962) / 1000
    wanted = [-1000, 50 * SECANT, 0.5, 50 * (SECANT - 1), stress, SECANT]
    assert [float(cell) for cell in row.split()[1:]] == pytest.approx(wanted, rel=5e-4)


def test_only_supported_joints_have_reactions_and_they_balance(printed):
    result = printed("static", example_file("pitched-portal"), "--order", 2, "--json")
    assert list(result["reactions"]) == ["A", "E"]
    assert result["equilibrium"].pop("error") < 1e-10
    assert [sum(terms) for terms in zip(*result["equilibrium"].values(), strict=True)] == pytest.approx(
        [0, 0, 0], abs=1e-7
    )


def test_what_is_unknown_is_null(printed, tmp_path):
    frame = load(COLUMN)
    own = frame.sections[0]
    save(replace(frame, sections=(Section(own.id, own.value("A"), own.value("I")),)), tmp_path / "a.sway")
    result = printed("static", tmp_path / "a.sway", "--first-yield", "--json")
    assert result["members"]["column"]["max_stress"] is result["members"]["column"]["max_stress_at"] is None
    assert result["first_yield"] == {"factor": None, "member": None, "unchecked": ["column"]}
    assert "Not checked for yield" in printed("static", tmp_path / "a.sway", "--first-yield")


def test_first_yield_in_first_order(printed):
    factor = 355e3 / (1000 / 0.0078081 + 50 / 0.00056962)
    assert printed("static", COLUMN, "--first-yield", "--json")["first_yield"]["factor"] == pytest.approx(
        factor
    )
    assert f"load factor of {factor:.6g}, in 'column'" in printed("static", COLUMN, "--first-yield")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("frame-10x5", "(--json gives all)"),
        ("column-imperfect", "with mode 1 as an imperfection"),
        ("cantilever-out-of-plumb", "with a sway imperfection of"),
        ("portal-ties", "Slack ties"),
    ],
)
def test_the_text_says_what_was_assumed_or_left_out(printed, name, words):
    assert words in printed("static", case_file(name), "--order", 2)


def test_there_is_no_third_order(run):
    assert run("static", COLUMN, "--order", 3)[0] == 2


def test_it_loads_no_qt():
    code = "import sys; from sidesway.cli import main; main(sys.argv[1:]); sys.exit('PySide6' in sys.modules)"
    subprocess.run([sys.executable, "-P", "-c", code, "static", COLUMN], check=True, capture_output=True)


def test_a_bar_that_buckles_before_it_yields(printed, tmp_path):
    save(two_bars(pi**2 * E * 1e-6 / 5**2 / 1.25), path := tmp_path / "a.sway")
    text = printed("static", path, "--first-yield")
    assert "at a factor of about 1.25\n" in text and "No yield before bar" in text
    result = printed("static", path, "--first-yield", "--json")
    assert result["first_yield"]["factor"] is None
    assert result["warnings"][-1].endswith("buckles, at a factor of 1.25.")
