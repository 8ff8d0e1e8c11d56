import re
from functools import cache
from importlib.metadata import version

import pytest
from answering import answer
from main_window import shortcut
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QTextDocument, QTextTable
from PySide6.QtTest import QTest
from sidesway.core.verification import problems
from sidesway.gui.help.manual import Manual
from sidesway.gui.help.pages import FOLDER, headings, pages
from sidesway.gui.help.verification import Verification
from widget_gestures import LEFT, SHIFT, cells, push


@pytest.fixture
def manual(window):
    shortcut(window, Qt.Key.Key_F1, SHIFT)
    found = window.findChild(Manual)
    assert QTest.qWaitForWindowExposed(found)
    return found


def test_the_first_page_has_its_screenshot_and_tables(manual):
    document = manual.browser.document()
    picture = document.resource(QTextDocument.ResourceType.ImageResource, QUrl("pictures/window.png"))
    assert 400 < picture.width() < manual.browser.viewport().width()
    assert manual.browser.horizontalScrollBar().maximum() == 0
    assert any(isinstance(frame, QTextTable) for frame in document.rootFrame().childFrames())


def test_a_link_leads_to_its_heading_and_back(manual):
    browser = manual.browser
    manual.open_page(FOLDER / "combinations.md")
    link = browser.document().find("not at hand")
    link.setPosition(link.position() - 3)
    browser.setTextCursor(link)
    QTest.mouseClick(browser.viewport(), LEFT, pos=browser.cursorRect(link).center())
    assert manual.page.name == "verification.md"
    assert browser.cursorForPosition(QPoint(30, 16)).block().text() == "Design rules"
    push(manual.back)
    assert manual.page.name == "combinations.md"


def test_every_link_of_the_manual_leads_somewhere(manual):
    @cache
    def anchors(path):
        manual.open_page(path)
        return set(headings(manual.browser.document()))

    for page in pages():
        for target, anchor in re.findall(
            r"(?<!!)\[[^]]*\]\((?!\w+:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
        ):
            path = (FOLDER / (target or page.name)).resolve()
            assert path.parent.name in ("docs", "sections"), f"{page.name}: {target} is not installed"
            assert path.is_file()
            if anchor:
                assert anchor in anchors(path), page.name


def test_search(manual):
    QTest.keyClicks(manual.search, "engesser")
    assert manual.browser.textCursor().selectedText() == "Engesser"
    assert manual.contents.isRowHidden(pages().index(FOLDER / "drawing.md"))


def test_search_goes_by_the_words_that_are_shown(manual):
    QTest.keyClicks(manual.search, "click pin the lowest joints")  # partly in bold
    assert manual.browser.textCursor().selectedText() == "Click Pin the lowest joints"
    manual.search.setText("pictures/")
    assert manual.found.text() == "No page has this."


def test_markup_in_a_page_stays_text(manual, tmp_path):
    (tmp_path / "a.md").write_text("A name such as <b>x or =1+1.")
    manual.open_page(tmp_path / "a.md")
    assert manual.browser.toPlainText() == "A name such as <b>x or =1+1."


def test_verification_runs_in_the_background_and_is_saved(window, qtbot, tmp_path, monkeypatch):
    few = problems.problems()[:2]  # tests/verification solves them all
    monkeypatch.setattr(problems, "problems", lambda: few)
    window.menus.actions["verify"].trigger()
    dialog = window.findChild(Verification)
    assert dialog.runner.busy
    assert not dialog.save.isEnabled()
    qtbot.waitUntil(dialog.save.isEnabled, timeout=90_000)
    assert (set(cells(dialog.table, 0)), set(cells(dialog.table, 7))) == ({"Buckling"}, {"pass"})
    answer(tmp_path / "record.txt")
    push(dialog.save)
    lines = (tmp_path / "record.txt").read_text("utf-8").splitlines()
    assert lines[0] == f"Verification of Sidesway {version('sidesway')}"
    assert [line.split(":")[0] for line in (*lines[1:3], lines[-1])] == ["Platform", "Date", "Passed"]


def test_closing_the_window_stops_a_verification(window):
    window.menus.actions["verify"].trigger()
    dialog = window.findChild(Verification)
    window.close()
    assert not dialog.runner.busy
