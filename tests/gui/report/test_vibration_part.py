"""The report's part on vibration, which only a model with mass has by default."""

import shutil
from math import pi, sqrt
from pathlib import Path

from frames import case_file, example
from reports import COLUMN
from sidesway.core.analyses.motion.pulsating.analysis import unstable_bands
from sidesway.core.progress import no_progress
from sidesway.gui.report.content import gather
from sidesway.gui.report.dialog import ReportDialog
from sidesway.gui.report.options import Options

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


def test_the_bands_of_a_pulsating_load_are_given_on_request():
    frame, options = example("pulsating-portal"), Options(parts=frozenset({"pulsating"}), modes=1)
    band = unstable_bands(frame, 1.0, modes=1).principal_band
    text = " ".join(getattr(block, "text", "") for block in gather(frame, options, no_progress).parts)
    assert f"The principal band is from {band.low:.4g} to {band.high:.4g} Hz." in text
    assert "pulsating" not in Options().parts_for(frame)
