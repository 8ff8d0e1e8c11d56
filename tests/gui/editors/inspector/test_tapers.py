"""Haunches on catalogue sections. An HEB 200 is 200 mm by 200 mm, with a 9 mm web and 15 mm flanges."""

import pytest
from canvas_gestures import click
from main_window import shortcut
from msgspec.structs import astuple
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from sidesway.core.model.edits.library import change_item
from sidesway.core.model.validate import validate
from sidesway.gui.editors.dialogs.sections import SectionDialog
from widget_gestures import pick, push

PLATES = (0.2, 0.2, 0.009, 0.015)


@pytest.fixture
def page(inspector, select):
    select("BC")
    push(inspector.members.more.button)
    return inspector.members


def sizes(frame, index):
    shapes, member = {section.id: section.shape for section in frame.sections}, frame.members[index]
    return [astuple(shapes[name]) for name in (member.section, member.section_end)]


def haunch(qtbot, page, where, depth):
    pick(page.section_end, f"Haunch at {where}…")
    dialog = QApplication.activeModalWidget()
    qtbot.waitUntil(dialog.isActiveWindow)
    QTest.keyClicks(dialog.focusWidget(), depth)
    QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
    dialog.close()


@pytest.mark.parametrize(("where", "order"), [("start", 1), ("end", -1)])
def test_a_haunch_on_a_catalogue_section(qtbot, page, document, where, order):
    before = document.frame
    haunch(qtbot, page, where, "350")
    deep, shallow = sizes(document.frame, 1)[::order]
    assert (deep, shallow) == (pytest.approx((0.35, *PLATES[1:])), pytest.approx(PLATES))
    assert document.frame.members[::2] == before.members[::2]
    assert document.frame.sections[0] == before.sections[0]
    validate(document.frame)


def test_a_rolled_section_tapers_to_an_existing_haunch(qtbot, page, document, select):
    haunch(qtbot, page, "start", "350")
    select("AB")
    pick(page.section_end, "HEB 200 haunch")
    assert sizes(document.frame, 0) == sizes(document.frame, 1)[::-1]
    assert len(document.frame.sections) == 3


def test_a_name_alone_gives_no_dimensions(page, document, select):
    document.apply("Change", change_item(document.frame, "section", "HEB 200", I=1e-4))
    before = document.frame
    select("BC")
    pick(page.section_end, "Haunch at end…")
    assert "section 'HEB 200' has no dimensions" in page.section_end.note.label.text()
    assert document.frame == before
    assert QApplication.activeModalWidget() is None


def test_a_catalogue_section_turns_into_its_own_plates(qtbot, inspector, document):
    dialog = SectionDialog(document, inspector, "HEB 200")
    with qtbot.waitActive(dialog):
        dialog.open()
    pick(dialog.page.shape, "I section")
    dialog.close()
    assert astuple(document.frame.sections[0].shape) == pytest.approx(PLATES)


def test_the_next_member_drawn_does_not_take_the_haunch(qtbot, window):
    shortcut(window, Qt.Key.Key_M)
    click(window.canvas, (0, 4), (2, 4))
    for _ in range(2):
        shortcut(window, Qt.Key.Key_Escape)
    click(window.canvas, (1, 4))
    push(window.inspector.members.more.button)
    haunch(qtbot, window.inspector.members, "start", "350")
    window.canvas.setFocus()
    shortcut(window, Qt.Key.Key_M)
    click(window.canvas, (2, 4), (6, 4))
    assert [member.section for member in window.document.frame.members] == ["HEB 200 haunch", "HEB 200"]
