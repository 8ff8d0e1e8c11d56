"""`sidesway check`, and the check in the other verbs. Its numbers are in resources/verification."""

import codecs

import pytest
from frames import example_file
from msgspec.structs import replace
from sidesway.cli.console import prepare_streams
from sidesway.core import load, save
from sidesway.resources import VERIFICATION
from workbooks import records

BEAM = VERIFICATION / "en-beam.sway"
UTILISATION = pytest.approx(0.981, abs=0.015)  # Access Steel SX001a


@pytest.fixture
def changed(tmp_path):
    def changed(**changes):
        save(replace(load(BEAM), **changes), tmp_path / "a.sway")
        return tmp_path / "a.sway"

    return changed


def test_a_frame_that_fails_is_a_result(printed, changed):
    file = changed(design=replace(load(BEAM).design, gamma_M1=1.1))
    result = printed("check", file, "--json")
    assert (result["verdict"], result["utilisation"] / 1.1) == ("fails", UTILISATION)
    text = printed("check", file)
    assert "Fails EN 1993-1-1: utilisation 1.0" in text and "γM1 = 1.1" in text


def test_the_code_can_be_overridden(printed, run):
    result = printed("check", BEAM, "--code", "aisc", "--json")
    assert (result["code"], result["members"]["m"]["clause"]) == ("AISC 360", "F2")
    code, _, err = run("check", BEAM, "--code", "BS 5950")
    assert code == 2 and "must be EN" in err


def test_the_working_of_a_member(printed, run):
    text = printed("check", VERIFICATION / "aisc-f1-2b.sway", "--member", "m")
    assert "Fy × Zx = 50 × 101 = 5050 kip·in (420.8 kip·ft)" in text  # AISC Design Example F.1-2B
    code, out, err = run("check", BEAM, "--member", "x")
    assert (code, out) == (1, "") and "There is no member 'x'. The model has 'm'." in err


def test_a_member_without_data_is_not_checked(printed):
    result = printed("check", example_file("rigid-strut"), "--json")
    assert (result["verdict"], result["utilisation"]) == ("not checked", None)


def test_a_wrong_code_in_the_file_is_named(run, tmp_path):
    (file := tmp_path / "a.sway").write_text(BEAM.read_text().replace("EN 1993-1-1", "EC3"))
    code, _, err = run("check", file)
    assert code == 1 and "'EC3' is not known; use 'EN 1993-1-1' or 'AISC 360'" in err


def test_the_summary_keeps_the_utilisation_apart_from_its_factors(printed, changed):
    result, without = printed("summary", BEAM, "--json"), printed("summary", changed(design=None), "--json")
    assert (result["design"]["utilisation"], without["design"]) == (UTILISATION, None)
    assert all(result[key] == without[key] for key in ("ladder", "lowest", "loads"))
    assert "\nDesign check: passes EN 1993-1-1: utilisation 0.9" in printed("summary", BEAM)


def test_the_search_does_not_pay_for_the_check(printed, monkeypatch):
    monkeypatch.delattr("sidesway.core.analyses.check.analysis.check")
    assert printed("buckle", BEAM, "--json")["search"]["complete"]


def test_the_workbook_has_the_members_and_their_checks(printed, tmp_path):
    book = tmp_path / "a.xlsx"
    assert "Design check: passes" in printed("export", BEAM, "-o", book)
    (row,) = records(book, "Design check")
    assert (row["Member"], row["Utilisation"], row["Verdict"]) == ("m", UTILISATION, "passes")
    assert records(book, "Checks by clause")[0]["Clause"] == "6.3.2"


def test_a_formula_is_spelt_out_for_an_old_console():
    prepare_streams()
    assert (
        codecs.encode("Φ − √(λ²) × γM0 ≤ 1", "ascii", "spell_out") == b"Phi - sqrt(lambda^2) x gammaM0 <= 1"
    )
