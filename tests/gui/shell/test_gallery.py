from answering import answer
from frames import example_file
from main_window import rung, settle
from PySide6.QtWidgets import QMenu
from sidesway import resources
from sidesway.core import load
from sidesway.core.model.findings import Severity
from sidesway.resources.lessons import LESSONS
from widget_gestures import push


def entries(window, headings):
    menu = window.menus.menus["Examples"]
    menu.aboutToShow.emit()
    groups = {group.title(): group for group in menu.findChildren(QMenu)}
    return [action for heading in headings for action in groups[heading].actions()]


def test_every_example_in_the_menu_opens_solved(qtbot, window):
    groups, live = resources.example_groups(), window.results.context.buckling
    paths = [path for group in groups.values() for path in group]
    for action, path in zip(entries(window, groups), paths, strict=True):
        action.trigger()
        qtbot.waitUntil(lambda: live.current and bool(rung(window)), timeout=60_000)
        assert window.document.frame == load(path)
        assert rung(window).factor.isVisible(), path.name
        assert not window.gallery.isVisible()
        if page := resources.OPENING_PAGES.get(path.stem):
            assert window.results.front.name == page


def test_every_lesson_opens_on_its_topic_with_a_result_and_advice(qtbot, window):
    lessons = [lesson for group in LESSONS.values() for lesson in group]
    for action, lesson in zip(entries(window, LESSONS), lessons, strict=True):
        action.trigger()
        settle(qtbot, window)
        page = window.results.front
        assert page.name == lesson.page
        assert not lesson.topic or page.topic.title == lesson.topic
        assert page.controller.current and page.controller.value is not None, lesson.title
        assert window.gallery.isVisible() and window.gallery.advice.text() == lesson.advice
        assert not any("Not checked" in each.title for each in window.results.findings.listed), lesson.title
    push(window.gallery.dismiss)
    assert not window.gallery.isVisible()


def test_a_textbook_problem_has_its_warnings_again_as_the_users_own(qtbot, window, tmp_path):
    window.files.open_path(example_file("trial-shapes"))
    settle(qtbot, window)
    (note,) = window.results.findings.listed
    assert note.severity is Severity.NOTE and "not checked for yield" in note.message
    answer(tmp_path / "mine.sway")
    assert window.files.save_as()
    assert [each.title for each in window.results.findings.listed] == ["Not checked for yield: 'column'"]
