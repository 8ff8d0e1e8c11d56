"""The first page, the choice of combinations, the envelopes, the units and the attached project."""

import json
import re
import shutil
import subprocess
from hashlib import sha256
from math import pi, sqrt, tan

import pytest
from frames import case, fault
from main_window import shortcut
from msgspec.structs import replace
from pypdf import PdfReader
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication
from reports import COLUMN, EULER, pages_of
from sidesway.cli import main
from sidesway.core import Combination, load
from sidesway.core.io.project import loads
from sidesway.gui.report.dialog import ReportDialog
from sidesway.gui.report.options import PAPERS, Options, Source
from sidesway.gui.report.writing import write_report
from sidesway.gui.widgets.theme import LIGHT
from widget_gestures import CTRL, push

THREE = {
    "load_cases": [*COLUMN["load_cases"], {"id": "W", "loads": [{"type": "nodal", "node": "B", "fx": 2}]}],
    "combinations": [
        {"id": "light", "factors": {"P": 0.5, "W": -3}},
        {"id": "heavy", "factors": {"P": 2}},
        {"id": "windy", "factors": {"P": 1, "W": 1}},
    ],
}


def red_text(page):
    colour, found = [None], []

    def paint(operator, operands, *_):
        if operator == b"scn":
            colour[0] = QColor.fromRgbF(*map(float, operands)).name()
        elif operator == b"Tj" and colour[0] == LIGHT.error:
            found.append(operands)

    page.extract_text(visitor_operand_before=paint)
    return found


@pytest.mark.parametrize("paper", PAPERS)
@pytest.mark.parametrize(
    ("name", "kind", "factor"),
    [
        ("haunched-portal", "first yield", 1.43),
        ("truss-uplift", "buckling out of plane", 0.917),
        ("shallow-bars", "snap-through", 0.787),
    ],
)
def test_the_first_page_is_the_whole_verdict_even_without_parts(qapp, tmp_path, name, kind, factor, paper):
    options, out = Options(project="Hall", paper=paper, parts=frozenset()), tmp_path / "a.pdf"
    frame = (fault if name == "haunched-portal" else case)(name)
    write_report(frame, Source("a.sway", "ab" * 32), options, out)
    first, second, *_ = pages_of(out)
    assert float(re.search(rf"Governing failure: {kind} at ([\d.]+),", first)[1]) == pytest.approx(
        factor, 1e-3
    )
    for wanted in (
        "The frame, ",
        ", in red.",
        "Lowest mode",
        "taken as held",
        "No design code",
        "foundations.",
    ):
        assert wanted in first
    assert "Factored loads" in first
    assert "Load factors at failure" in second and "Load factors at failure" not in first
    assert ("Below 1" in first) == bool(red_text(PdfReader(out).pages[0])) == (factor < 1)


def test_a_fault_of_the_model_that_makes_the_factors_unsafe_is_on_the_first_page(report):
    cases = [*THREE["load_cases"], {"id": "Snow", "loads": COLUMN["load_cases"][0]["loads"]}]
    assert "'Snow' is in no combination" in report(THREE | {"load_cases": cases}, parts=frozenset())[0]


def test_a_bar_that_is_checked_for_flexure_alone_is_on_the_first_page(report):
    changes = {
        "sections": [{"id": "s", "A": 0.01, "I": 1e-5, "Iz": 1e-5}],
        "members": [COLUMN["members"][0] | {"kind": "bar"}],
        "supports": [{"node": "A", "x": "fixed", "y": "fixed"}, {"node": "B", "x": "fixed"}],
    }
    assert "checked for flexure only" in report(changes, parts=frozenset())[0]


def test_a_crowded_verdict_still_fits_a_letter_page(qapp, tmp_path):
    frame = fault("haunched-portal")
    sections = tuple(replace(each, J=None, W=None) if "533" in each.id else each for each in frame.sections)
    frame = replace(frame, title="The east hall", sections=sections)
    options = Options(project="Works", paper="Letter", parts=frozenset())
    write_report(frame, Source("a.sway", "ab" * 32, True), options, tmp_path / "a.pdf")
    first = pages_of(tmp_path / "a.pdf")[0]
    for wanted in ("not checked out of plane", "not checked for yield", "taken as held", "foundations."):
        assert wanted in first


@pytest.mark.parametrize(
    ("flags", "detailed"),
    [([], ["heavy"]), (["--load", "light"], ["light"]), (["--all-loads"], ["light", "heavy", "windy"])],
)
def test_no_choice_of_combinations_changes_the_verdict(qapp, tmp_path, capsys, flags, detailed):
    file, out = tmp_path / "a.sway", tmp_path / "a.pdf"
    file.write_text(json.dumps(COLUMN | THREE))
    assert main(["report", str(file), "-o", str(out), "--parts", "factors", *flags]) == 0
    pages, verdict = pages_of(out), f"buckling in plane at {EULER / 2:.4g}, in member '<b>x' under 'heavy'"
    assert verdict in pages[0] and verdict in capsys.readouterr().out
    assert f"light {2 * EULER:.4g} heavy {EULER / 2:.4g} windy {EULER:.4g}" in pages[1]
    assert re.findall(r"Under '(\w+)' Mode", " ".join(pages)) == detailed


def test_a_part_also_details_the_combination_that_governs_its_own_kind(report):
    """Under 'light', 24 kN·m yields the column at a factor near 1; 'heavy' buckles it at 1.54."""
    yielding = {
        "materials": [{"id": "steel", "E": 2e8, "fy": 355e3}],
        "sections": [{"id": "s", "A": 0.01, "I": 1e-5, "W": 8e-5}],
    }
    text = " ".join(report(THREE | yielding, parts=frozenset({"factors", "second-order"})))
    assert re.findall(r"Under '(\w+)' Mode", text) == ["light", "heavy"]
    assert re.findall(r"Under '(\w+)' Imperfection", text) == ["light"]


def test_a_portal_takes_about_ten_pages_however_many_combinations_it_has(qapp, tmp_path):
    frame = fault("haunched-portal")
    more = (Combination(f"C{n}", {"Dead": 1.0, "Wind": n / 20}) for n in range(17))
    for each in (frame, replace(frame, combinations=(*frame.combinations, *more))):
        assert 8 <= write_report(each, Source("a"), Options(), tmp_path / "a.pdf").pages <= 12


def test_the_envelope_has_the_cantilevers_closed_forms_and_their_combinations(report):
    def base_moment(push, side):
        return side * tan(4 * sqrt(push / 2000)) / sqrt(push / 2000)

    text = " ".join(report(THREE, parts=frozenset({"envelopes"}), load="heavy"))
    assert f"<b>x {-base_moment(100, 2):.4g} 0 windy {base_moment(50, 6):.4g} 0 light" in text
    assert "<b>x -200 heavy -50 light" in text and "A -2 windy 6 light" in text
    assert "Envelope of bending moment" in text


def test_an_envelope_says_what_it_lacks(report):
    combinations = [*THREE["combinations"], {"id": "crushing", "factors": {"P": 10}}]
    text = " ".join(report(THREE | {"combinations": combinations}, parts=frozenset({"envelopes"})))
    assert "Incomplete: no result for 'crushing'" in text and "3 of 4 combinations" in text


@pytest.mark.parametrize(
    ("units", "numbers", "wanted"),
    [
        (
            {"length": "mm", "force": "N"},
            (2e5, 355, 1e4, 1e7, 4000, 2000),
            ["fy (MPa) steel 200 – – 355", "A (cm²) I (cm⁴)", "s 100 1000", "(kN·m) A -2 0 8", "B 21.33"],
        ),
        (
            {"length": "in", "force": "lbf"},
            (29e6, 5e4, 10, 100, 120, 1000),
            ["fy (ksi) steel 29000 – – 50", "A (in²) I (in⁴)", "s 10 100", "(kip·ft) A -1 0 10", "B 0.1986"],
        ),
    ],
)
def test_quantities_are_in_customary_units_and_the_project_in_its_own(
    report, tmp_path, units, numbers, wanted
):
    """A cantilever's base moment is P L, and its tip moves by P L³ / 3 EI."""
    modulus, strength, area, inertia, height, side = numbers
    changes = {
        "units": units,
        "materials": [{"id": "steel", "E": modulus, "fy": strength}],
        "sections": [{"id": "s", "A": area, "I": inertia}],
        "nodes": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 0, "y": height}],
        "load_cases": [{"id": "P", "loads": [{"type": "nodal", "node": "B", "fx": side}]}],
    }
    text = " ".join(report(changes))
    assert [each for each in wanted if each not in text] == []
    assert f"({units['force']})" not in text
    (data,) = PdfReader(tmp_path / "out.pdf").attachments["a.sway"]
    assert loads(data.decode()) == loads(json.dumps(COLUMN | changes))


NAMES = [("Halle Süd 柱 (2).sway", "Halle Süd 柱 (2).sway"), ("Lee's 1/2: v1.2", "Lee's 1_2_ v1.2.sway")]
FOREIGN = {"title": "Стойка 柱", "nodes": [*COLUMN["nodes"], {"id": "é😀", "x": pi, "y": 0.1 + 0.2}]}


@pytest.mark.parametrize(("name", "attached"), NAMES)
def test_pypdf_extracts_the_model_that_was_analysed(report, tmp_path, name, attached):
    pages = report(FOREIGN, Source(name), parts=frozenset())
    (data,) = PdfReader(tmp_path / "out.pdf").attachments[attached]
    assert loads(data.decode()) == loads(json.dumps(COLUMN | FOREIGN))
    assert sha256(data).hexdigest() in pages[1]


@pytest.mark.skipif(not shutil.which("pdfdetach"), reason="needs Poppler")
@pytest.mark.parametrize(("name", "attached"), NAMES)
def test_pdfdetach_extracts_it_too(report, tmp_path, name, attached):
    report(FOREIGN, Source(name), parts=frozenset())
    subprocess.run(["pdfdetach", "-saveall", "-enc", "UTF-8", "out.pdf"], cwd=tmp_path, check=True)
    assert load(tmp_path / attached) == loads(json.dumps(COLUMN | FOREIGN))


def test_the_dialog_attaches_unsaved_edits_and_can_detail_every_combination(window, qtbot, tmp_path):
    (file := tmp_path / "a.sway").write_text(json.dumps(COLUMN | THREE))
    window.files.open_path(file)
    window.document.apply("Retitle", replace(window.document.frame, title="Edited"))
    shortcut(window, Qt.Key.Key_P, CTRL)
    dialog = window.findChild(ReportDialog)
    qtbot.keyClick(dialog.show_after, Qt.Key.Key_Space)
    qtbot.keyClick(dialog.load, Qt.Key.Key_Down)
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().accept())
    with qtbot.waitSignal(dialog.accepted, timeout=30_000):
        push(dialog.save)
    (data,) = PdfReader(tmp_path / "a.pdf").attachments["a (edited).sway"]
    assert loads(data.decode()) == replace(load(file), title="Edited")
    pages = pages_of(tmp_path / "a.pdf")
    assert "the model that was analysed, unsaved changes included" in pages[0]
    assert re.findall(r"Under '(\w+)' Imperfection", " ".join(pages)) == ["light", "heavy", "windy"]
