"""The report's part on vibration, which only a model with mass has by default."""

import shutil
from math import pi, sqrt
from pathlib import Path

from frames import case_file
from reports import COLUMN
from sidesway.gui.report.dialog import ReportDialog

TONNE = {"id": "floor", "loads": [{"type": "nodal", "node": "B", "fy": -9.80665}]}
HEAVY = {"version": 2, "load_cases": [TONNE], "mass": {"floor": 1}}


def test_a_model_with_mass_has_its_frequencies_and_shapes(report):
    text = " ".join(report(HEAVY, modes=2))
    assert f"Mode 2: {sqrt(2e8 * 0.01 / 4) / (2 * pi):.2f} Hz" in text
    assert "Total mass 1 t: own weight + 1 × 'floor'" in text
    assert "Vibration: Member '<b>x' has no mass of its own" in text


def test_it_is_missed_only_where_it_is_usual(report):
    assert "; vibration." in " ".join(report(HEAVY, parts=frozenset()))
    assert "ibration" not in " ".join(report(COLUMN, parts=frozenset()))
    assert "Refused: The frame has no mass" in " ".join(report(COLUMN, parts=frozenset({"vibration"})))


def test_the_dialog_ticks_it_for_a_model_with_mass(window, tmp_path):
    def ticked():
        return ReportDialog(window.files._document, window.files, window).parts["vibration"].isChecked()

    assert not ticked()
    window.files.open_path(Path(shutil.copy(case_file("vibrate-frame"), tmp_path)))
    assert ticked()
