"""The design check in the report."""

import re
import shutil
from pathlib import Path

import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication
from reports import pages_of
from sidesway.core import Design, Units, load
from sidesway.core.model.generators.kinds import generators
from sidesway.core.model.generators.portals import plain_portal
from sidesway.gui.report.dialog import ReportDialog
from sidesway.gui.report.options import Options, Source
from sidesway.gui.report.writing import write_report
from sidesway.resources import VERIFICATION
from widget_gestures import push

BEAM = VERIFICATION / "en-beam.sway"
US = Units("ft", "kip")
PARTS = frozenset(["check", "working"])


def test_the_verdict_the_table_and_the_working(qapp, tmp_path):
    beam = load(BEAM)
    written = write_report(beam, Source("a.sway"), Options(parts=PARTS), tmp_path / "a.pdf")
    first, *rest = pages_of(tmp_path / "a.pdf")
    assert written.design in first and "No design code" not in first
    (utilisation,) = re.findall(r"passes EN 1993-1-1: utilisation (\d\.\d+)", first)
    assert float(utilisation) == pytest.approx(0.981, abs=0.015)  # Access Steel SX001a
    for words in ("Over 1: fails", "MRd", "Mb,Rd", f"Utilisation {utilisation} ≤ 1", "net sections"):
        assert words in " ".join(rest)


@pytest.mark.parametrize("every", [False, True])
def test_the_working_is_of_each_sections_worst_member_unless_all_are_asked_for(qapp, tmp_path, every):
    plain = next(each for each in generators(US) if each.build is plain_portal)
    portal = replace(plain.make(US, {}), design=Design("AISC 360"))
    write_report(portal, Source("a.sway"), Options(parts=PARTS, all_working=every), tmp_path / "a.pdf")
    worked = set(re.findall(r"Member '([^']+)' \(", " ".join(pages_of(tmp_path / "a.pdf"))))
    assert len(worked) == len({each.id if every else each.section for each in portal.members})


def test_what_is_not_checked_is_said_on_the_first_page(report):
    first, *rest = report({"version": 2, "design": {"code": "EN 1993-1-1"}}, parts=PARTS)
    assert "Design check: not checked to EN 1993-1-1" in first
    assert "Not checked, '<b>x':" in " ".join(rest) and "passes" not in " ".join([first, *rest])


def test_without_a_code_there_is_no_such_part(report):
    assert "esign check" not in " ".join(report(parts=frozenset(["check"])))


def test_the_dialog_offers_the_working_of_every_member(window, qtbot, tmp_path):
    def dialog():
        return ReportDialog(window.files._document, window.files, window)

    assert not any(box.isEnabled() for box in (dialog().parts["check"], dialog().all_working))
    window.files.open_path(Path(shutil.copy(BEAM, tmp_path / "a.sway")))
    (shown := dialog()).show()
    others = (box for name, box in shown.parts.items() if name not in PARTS and box.isChecked())
    for box in (*others, shown.show_after, shown.all_working):
        qtbot.keyClick(box, Qt.Key.Key_Space)
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().accept())
    with qtbot.waitSignal(shown.accepted, timeout=30_000):
        push(shown.save)
    assert "For every member" in " ".join(pages_of(tmp_path / "a.pdf"))
