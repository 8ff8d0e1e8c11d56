"""Following loads in the summary, and in what the other verbs say."""

import pytest
from frames import AREA, CLAMP, EI, LENGTH, PUSH, column, with_sections, with_yield_strength
from msgspec.structs import replace
from sidesway.cli import main
from sidesway.core import NodalLoad, save, summary
from sidesway.core.analyses.summary import results
from sidesway.core.presentation.summary.output import SummaryOutput

UNIT = EI / LENGTH**2 / PUSH
BECK = replace(column(CLAMP, {}, [NodalLoad("B", fy=-PUSH, follows=True)]), in_plane_only=True)


def test_flutter_is_a_rung_with_the_damped_factor_beside_it():
    lowest = summary(BECK).lowest
    assert (lowest.kind, lowest.factor) == ("flutter", pytest.approx(20.051 * UNIT, rel=1e-5))
    assert lowest.outcome.provisos[0].title == f"With slight damping it flutters at {10.939 * UNIT:.4g}"


def test_yield_is_not_lost_beyond_the_euler_load_of_a_fixed_force():
    lowest = summary(with_yield_strength(with_sections(BECK, W=5.7e-4))).lowest
    assert (lowest.kind, lowest.factor) == ("first_yield", pytest.approx(AREA * 355e3 / PUSH))
    assert lowest.outcome.provisos


def test_without_mass_it_says_that_flutter_was_not_checked():
    weightless = replace(BECK, materials=(replace(BECK.materials[0], unit_weight=0.0),))
    assert any("may flutter" in text and "no mass" in text for text in summary(weightless).warnings)


def test_a_frame_without_following_loads_is_neither_searched_nor_told(monkeypatch):
    monkeypatch.delattr(results, "first_instability")
    found = summary(column())
    assert found.loads["loads"]["flutter"] is None
    assert "lutter" not in " ".join(SummaryOutput(found).as_text())


def test_buckle_never_lets_becks_column_read_as_safe(tmp_path, capsys):
    save(BECK, file := tmp_path / "beck.sway")
    assert main(["buckle", str(file), "--all-loads"]) == 0
    text = capsys.readouterr().out
    assert "does not buckle" not in text.lower() and "vibrate --critical" in text
    assert f"can fail by flutter at {20.051 * UNIT:.4g}" in text
