import hashlib
import json
import os
import re
import subprocess
import sys
from math import cos, pi, sqrt, tan

import pytest
from frames import case
from main_window import shortcut
from pypdf import PdfReader
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication
from reports import COLUMN, EULER, pages_of
from scipy.optimize import brentq
from sidesway.core.errors import Cancelled, FileError
from sidesway.core.io.project import loads
from sidesway.gui.base.document import Selection
from sidesway.gui.drawing.section_view import SectionView
from sidesway.gui.report import report_commands
from sidesway.gui.report.dialog import ReportDialog
from sidesway.gui.report.options import Options, Source
from sidesway.gui.report.parts import PARTS
from sidesway.gui.report.writing import write_report
from sidesway.gui.widgets.fields import QuantityField
from widget_gestures import CTRL, push


def test_verb_needs_no_display_and_gives_euler_load_and_checksum(tmp_path):
    file, out = tmp_path / "a.sway", tmp_path / "a.pdf"
    file.write_text(json.dumps(COLUMN))
    env = {k: v for k, v in os.environ.items() if "DISPLAY" not in k and k != "QT_QPA_PLATFORM"}
    words = ["report", file, "-o", out, "--paper", "letter", "--author", "<i>me"]
    subprocess.run([sys.executable, "-m", "sidesway.cli", *words], env=env, check=True)
    pages = pages_of(out)
    text = " ".join(pages)
    for wanted in (hashlib.sha256(file.read_bytes()).hexdigest(), "<i>me", "<b>x", f"{EULER:.5f} " * 2):
        assert wanted in text
    assert "<b>x 4 -308.4 8 2.000 100.0" in text
    assert f"Governing failure: buckling in plane at {EULER:.4g}" in pages[0]
    assert all(f"Page {n} of {len(pages)}" in page for n, page in enumerate(pages, 1))
    for page in PdfReader(out).pages:
        assert (page.mediabox.width, page.mediabox.height) == (612, 792)
        assert not page.images


def test_imposed_loads_are_listed_in_customary_units(report):
    member, joint = COLUMN["members"][0]["id"], COLUMN["supports"][0]["node"]
    loads = [
        {"type": "temperature", "member": member, "change": 31, "gradient": -52},
        {"type": "prestress", "member": member, "elongation": -0.003},
        {"type": "settlement", "node": joint, "y": -0.012},
    ]
    text = " ".join(
        report(COLUMN | {"load_cases": [{"id": "T", "loads": loads}]}, parts=frozenset({"input"}))
    )
    for wanted in (f"{member} 31 -52", "elongation (mm)", f"{member} – -3", f"{joint} 0 -12 0"):
        assert wanted in text


def leaves(value, key=None):
    if isinstance(value, dict | list):
        for name, item in value.items() if isinstance(value, dict) else ((key, each) for each in value):
            yield from leaves(item, name)
    else:
        yield key, value


def test_every_value_of_a_frame_with_all_features_appears(report):
    numbers = (round(0.100123 + n / 1000, 6) for n in range(900))

    def some(keys):
        return {key: next(numbers) for key in keys.split()}

    def two():
        return [next(numbers), next(numbers)]

    shapes = [
        {"type": "rectangle", **some("b h")},
        {"type": "rectangle", **some("b h")},
        {"type": "circle", **some("d")},
        {"type": "tube", "t": 0.0123, **some("d")},
        {"type": "box", "t": 0.0124, **some("h b")},
        {"type": "I", "tw": 0.0125, "tf": 0.0126, **some("h b")},
    ]
    beam = {"section": "S0", "section_end": "S1", "material": "M", "ends": [next(numbers), "pinned"]}
    model = {
        "title": "Everything",
        "materials": [{"id": "M", **some("E G unit_weight fy")}],
        "sections": [{"id": "plain", **some("A I As W Iz J Cw")}]
        + [{"id": f"S{n}", "shape": shape} for n, shape in enumerate(shapes)],
        "nodes": [{"id": name, **some("x y")} for name in ("N1", "N2", "N3")],
        "members": [
            {"id": "m1", "nodes": ["N1", "N2"], **beam, **some("foundation"), "lateral_restraints": two()},
            {"id": "m2", "nodes": ["N2", "N3"], "kind": "spring", **some("k")},
            *(
                {"id": f"of {name}", "nodes": ["N1", "N3"], "section": name, "material": "M"}
                for name in ("plain", "S2", "S3", "S4", "S5")  # only those in use are listed
            ),
        ],
        "supports": [{"node": "N1", **some("x y rz angle")}],
        "load_cases": [
            {"id": "C1", "loads": [{"type": "nodal", "node": "N2", **some("fx fy mz")}]},
            {
                "id": "C2",
                "loads": [
                    {"type": "point", "member": "m1", "axes": "local", **some("at fx fy mz")},
                    {
                        "type": "line",
                        "member": "m1",
                        "axes": "projected",
                        "qx": two(),
                        "qy": two(),
                        "span": two(),
                    },
                    {"type": "self_weight"},
                ],
            },
        ],
        "combinations": [
            {"id": "U1", "factors": some("C1 C2"), "held": ["C1"], "imperfection": some("sway")},
            {"id": "U2", "factors": some("C1"), "imperfection": {"mode": 2, **some("amplitude")}},
        ],
    }
    text = " ".join(report(model | {"shear_deformation": True}, parts=frozenset({"input"})))
    words = {
        "nodal": "Nodal loads",
        "point": "Point loads",
        "line": "Distributed loads",
        "self_weight": "Self weight",
    }
    # From kN and m to GPa, MPa, powers of cm, and mm.
    scales = {
        "E": 1e-6,
        "G": 1e-6,
        "fy": 1e-3,
        "A": 1e4,
        "As": 1e4,
        "W": 1e6,
        "I": 1e8,
        "Iz": 1e8,
        "J": 1e8,
        "Cw": 1e12,
    }
    scales |= dict.fromkeys(("b", "h", "d", "t", "tw", "tf", "amplitude"), 1e3)
    printed = [float(each) for each in re.findall(r"\d+\.?\d*(?:e[-+]\d+)?", text)]
    for name, part in model.items():
        for key, value in leaves(part):
            if isinstance(value, str):
                assert words.get(value, value) in text
            else:
                scale = 1 if name == "load_cases" else scales.get(key, 1)
                assert pytest.approx(value * scale, rel=1e-9) in printed, key
    assert "Shear deformation is on" in text and "mode 2" in text
    first = model["combinations"][0]["factors"]
    assert f"C1 C2 Limit state Imperfection U1 {first['C1']} held {first['C2']} ultimate" in text


def test_second_order_gives_the_cantilevers_closed_forms(report):
    push, side, area, modulus, fy = 100, 2, 0.01, 1e-4, 355e3

    def moment(factor):
        k = sqrt(factor * push / 2000)
        return factor * side * tan(4 * k) / k

    yields = brentq(lambda f: f * push / area + moment(f) / modulus - fy, 0.1, 3)
    changes = {
        "materials": [{"id": "steel", "E": 2e8, "fy": fy}],
        "sections": [{"id": "s", "A": area, "I": 1e-5, "W": modulus}],
        "load_cases": [{"id": "P", "loads": [{"type": "nodal", "node": "B", "fx": side, "fy": -push}]}],
    }
    pages = report(changes, parts=frozenset({"second-order"}))
    assert f"Governing failure: first yield at {yields:.4g}, in member '<b>x'" in pages[0]
    text, tip_shear = " ".join(pages), side / cos(4 * sqrt(push / 2000))
    assert f"First yield at a load factor of {yields:.4g}" in text and "Shear force in kN" in text
    assert f"<b>x -100 2 {-moment(1):.4g} -100 {tip_shear:.4g} 0" in text


def test_contents_point_at_the_parts(report):
    pages = report()
    entries = re.findall(r"(\d+\. [A-Z][\w -]+?) page (\d+)", pages[1])
    assert len(entries) == 4 + len(PARTS.keys() - {"collapse", "check", "working", "vibration", "pulsating"})
    for title, page in entries:
        found = [n for n, text in enumerate(pages, 1) if re.search(rf"{title}(?! page)", text)]
        assert found[0] == int(page)


def test_a_folded_table_loses_no_row_and_says_what_it_continues(report):
    nodes = [{"id": f"J{n}", "x": n + 1, "y": 0} for n in range(301)]
    pages = report({"nodes": COLUMN["nodes"] + nodes}, parts=frozenset({"input"}))
    assert re.findall(r"J(\d+) (\d+) 0", " ".join(pages)) == [(str(n), str(n + 1)) for n in range(301)]
    (last,) = [page for page in pages if "J300 301" in page]
    assert "Input · Joints (continued)" in last and last.count("Joint x (m) y (m)") == 3


def test_names_that_differ_look_different(report):
    names = ["a b", "a  b", "a\nb", "a b ", "a\u200bb"]
    nodes = [{"id": name, "x": 7, "y": 7} for name in names]
    text = " ".join(report({"nodes": COLUMN["nodes"] + nodes}, parts=frozenset({"input"})))
    for shown in ("a b", "a␣␣b", "a\\nb", "a b␣", "a\\u200bb"):
        assert f"{shown}77".replace(" ", "") in text.replace(" ", "")


def test_a_crowded_frame_keeps_its_names(qapp, tmp_path):
    frame = case("frame-10x5")
    write_report(frame, Source("a"), Options(parts=frozenset({"drawings"}), modes=1), tmp_path / "a.pdf")
    words = " ".join(pages_of(tmp_path / "a.pdf")[1:]).split()
    assert {*frame.node_index, *frame.member_index} <= set(words)


def test_the_dialog_waits_for_a_refused_entry(window, qtbot):
    window.document.reset(loads(json.dumps(COLUMN)))
    window.document.select(Selection(nodes=frozenset("B")))
    field = next(each for each in window.inspector.findChildren(QuantityField) if each.isVisible())
    field.setFocus()
    qtbot.keyClicks(field, "3 +* x")
    shortcut(window, Qt.Key.Key_P, CTRL)
    assert window.findChild(ReportDialog) is None and "refused" in window.status.currentMessage()
    qtbot.keyClick(field, Qt.Key.Key_Escape)
    shortcut(window, Qt.Key.Key_P, CTRL)
    window.findChild(ReportDialog).reject()


def test_refusals_appear_as_such(report):
    pages = report({"supports": [{"node": "A", "x": "fixed", "y": "fixed"}]})
    assert "has no load factor. The frame is a mechanism" in pages[0]
    assert " ".join(pages).count("Refused:") == 5
    heavy = [{"id": "P", "loads": [{"type": "nodal", "node": "B", "fy": -1000}]}]
    pages = report({"load_cases": heavy})
    assert "below the design load" in pages[0] and "Refused (second order)" in pages[1]


@pytest.mark.parametrize("emptied", ["load_cases", "nodes members supports load_cases"])
def test_an_unfinished_model_has_a_report(report, emptied):
    assert "cannot be analysed" in report({key: [] for key in emptied.split()})[0]


def test_headers_repeat_and_a_long_name_is_whole(report):
    nodes = [{"id": f"J{n}", "x": n + 1, "y": 0} for n in range(150)] + [{"id": "Ж" * 400, "x": 0, "y": 9}]
    pages = report({"nodes": COLUMN["nodes"] + nodes}, parts=frozenset({"input"}))
    listing = [page for page in pages if any(f"J{n} {n + 1} 0" in page for n in range(150))]
    assert len(listing) >= 3 and all("Joint x (m) y (m)" in page for page in listing)
    assert "".join(pages).partition("J149 150 0")[2].count("Ж") == 400


def test_unsaved_changes_and_omissions_are_stated(report):
    pages = report({}, Source("a.sway", "ab" * 32, True), parts=frozenset())
    assert all("unsaved changes" in page for page in pages)
    assert "Left out of this report" in pages[1]


def test_logo_and_failures_keep_the_old_report(report, tmp_path):
    image, out = QImage(40, 20, QImage.Format.Format_RGB32), tmp_path / "out.pdf"
    image.fill(Qt.GlobalColor.red)
    image.save(str(tmp_path / "logo.png"))
    report(logo=str(tmp_path / "logo.png"), parts=frozenset())
    assert b"/Subtype /Image" in (before := out.read_bytes())
    (tmp_path / "bad.png").write_text("no image")
    with pytest.raises(FileError, match="not an image"):
        report(logo=str(tmp_path / "bad.png"))

    def cancel(step):
        if step.startswith("Drawing page 2"):
            raise Cancelled

    with pytest.raises(Cancelled):
        write_report(loads(json.dumps(COLUMN)), Source("a"), Options(), out, cancel)
    assert out.read_bytes() == before


def test_dialog_writes_what_was_chosen_and_remembers_it(window, qtbot, tmp_path):
    file = tmp_path / "a.sway"
    file.write_text(json.dumps(COLUMN))
    window.files.open_path(file)
    report_commands(window.files._document, window.files, window, SectionView)[0].run()
    dialog = window.findChild(ReportDialog)
    qtbot.keyClicks(dialog.fields["job"], "24-117")
    for box in (dialog.parts["lateral"], dialog.show_after):
        qtbot.keyClick(box, Qt.Key.Key_Space)
    qtbot.keyClicks(dialog.fields["logo"], "missing.png")
    with qtbot.waitActive(dialog):
        dialog.activateWindow()
    push(dialog.save)
    assert "another logo" in dialog.status.text()
    qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Delete)
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().accept())
    with qtbot.waitSignal(dialog.accepted, timeout=30_000):
        qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
    first, second, *_ = pages_of(tmp_path / "a.pdf")
    assert "Job number 24-117" in first and "Left out of this report: out-of-plane buckling" in second
    again = ReportDialog(window.files._document, window.files, window)
    assert again.fields["job"].text() == "24-117" and not again.parts["lateral"].isChecked()


def test_the_summary_names_a_bar_that_buckles_before_the_frame(report):
    pages = report(
        {
            "materials": [{"id": "steel", "E": 2e8, "fy": 355e3}],
            "members": [{"id": "b", "nodes": ["A", "B"], "section": "s", "material": "steel", "kind": "bar"}],
            "supports": [{"node": "A", "x": "fixed", "y": "fixed"}, {"node": "B", "x": 1e5}],
        }
    )
    text = " ".join(pages)
    assert f"Governing failure: buckling of a bar at {4 * EULER:.4g}, in member 'b'" in pages[0]
    assert "No yield before bar 'b' buckles" in text and "First yield" not in pages[0]


def test_a_leaning_column_has_its_k_in_brackets(report):
    """On a spring k it falls at P = k L = 200 kN, which gives K = π √(EI/P) / L."""
    supports = [{"node": "A", "x": "fixed", "y": "fixed"}, {"node": "B", "x": 50.0}]
    assert f"({pi * sqrt(2000 / 200) / 4:.4g}) 0.0 Leaning" in " ".join(report({"supports": supports}))


def test_the_summary_names_the_unheld_joint_and_not_the_sound_member(report):
    keys = {"section": "s", "material": "steel"}
    changes = {
        "materials": [{"id": "steel", "E": 2e8, "G": 8e7}],
        "sections": [{"id": "s", "A": 0.01, "I": 1e-5, "Iz": 1e-5, "J": 1.1e-2, "Cw": 0}],
        "nodes": [*COLUMN["nodes"], {"id": "C", "x": 3, "y": 0}, {"id": "D", "x": 3, "y": 9}],
        "members": [{"id": "free", "nodes": ["A", "B"], **keys}, {"id": "held", "nodes": ["C", "D"], **keys}],
        "supports": [
            *COLUMN["supports"],
            {"node": "C", "x": "fixed", "y": "fixed"},
            {"node": "D", "x": "fixed"},
        ],
        "load_cases": [{"id": "P", "loads": [{"type": "nodal", "node": name, "fy": -100} for name in "BD"]}],
    }
    pages = report(changes)
    assert "Joint 'B' is taken as held out of plane" in pages[0].split("To be confirmed")[1]
    assert "member 'held' P If braced at 'B'" in pages[0]
    assert "a J too large" in pages[0] and " ".join(pages[1:]).count("a J too large") == 1


def test_only_the_sections_and_materials_in_use_are_listed(report):
    spare = {
        "sections": [*COLUMN["sections"], {"id": "spare section", "A": 1, "I": 1}],
        "materials": [*COLUMN["materials"], {"id": "spare material", "E": 1}],
    }
    text = " ".join(report(spare, parts=frozenset({"input"})))
    assert "Sections" in text and "spare" not in text
