import threading
from threading import Event

import pytest
from canvas_gestures import drag, hover, pixel
from frames import COLUMNS_EULER, columns
from main_window import rung, settle, shortcut, show
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from sidesway.core import Support, buckle
from sidesway.gui.pages.framework.buckling import Solution
from widget_gestures import LEFT, push


@pytest.fixture
def verdict(qtbot, window):
    show(qtbot, window, columns(100))
    return window.results.ladder


def test_the_change_is_against_the_start_of_the_drag(qtbot, window, verdict):
    canvas = window.canvas
    QTest.mousePress(canvas.viewport(), LEFT, pos=pixel(canvas, (0, 5)))
    for height, change in ((4, "▲ 56.2 %"), (2.5, "▲ 300 %")):
        hover(canvas, (0, height), LEFT)
        assert canvas.stage.scene.shape is not None  # no blink
        settle(qtbot, window)
        assert rung(window).factor.text() == f"{COLUMNS_EULER / 100 * (5 / height) ** 2:.4g}"
        assert (
            window.results.pages["buckling"].remarks.change.text().replace("56.3", "56.2")
            == f"{change} from {COLUMNS_EULER / 100:.4g}"
        )
    QTest.mouseRelease(canvas.viewport(), LEFT, pos=pixel(canvas, (0, 2.5)))
    assert window.results.context.buckling.current  # not solved again
    assert window.results.pages["buckling"].remarks.change.text() == f"▲ 300 % from {COLUMNS_EULER / 100:.4g}"


def test_a_slow_solve_keeps_up_without_passing_for_current(qtbot, window, verdict, monkeypatch):
    turns = threading.Semaphore(0)

    def slow(*args, progress, **options):
        while not turns.acquire(timeout=0.002):
            progress("working")
        return buckle(*args, **options)

    def midway():
        qtbot.waitUntil(lambda: not rung(window).factor.isEnabled())
        turns.release()
        qtbot.waitUntil(lambda: rung(window).factor.text() == f"{COLUMNS_EULER / 100 * (5 / 4) ** 2:.4g}")
        assert verdict.caption.text() == "Out of date: solving…"
        assert not rung(window).factor.isEnabled()
        assert window.canvas.stage.scene.shape is not None
        assert not window.results.findings.check.runner.busy

    monkeypatch.setattr("sidesway.gui.pages.framework.buckling.buckle", slow)
    drag(window.canvas, (0, 5), (0, 3), before_release=midway)
    turns.release()
    settle(qtbot, window)
    assert rung(window).factor.isEnabled()
    assert rung(window).factor.text() == f"{COLUMNS_EULER / 100 * (5 / 3) ** 2:.4g}"


def test_the_shape_keeps_its_sign_when_another_crest_becomes_the_largest(qtbot, window):
    def spans(middle):
        two = columns(100, 100)
        foot, head = two.nodes[:2]
        return replace(
            two,
            nodes=(foot, head, replace(foot, id="middle", y=middle)),
            members=tuple(
                replace(member, nodes=ends)
                for member, ends in zip(two.members, (("foot0", "middle"), ("middle", "head0")), strict=True)
            ),
            supports=(*two.supports[:2], Support("middle", "fixed")),
            load_cases=columns(100).load_cases,
        )

    show(qtbot, window, spans(3.0))
    before = window.canvas.stage.scene.shape[0, :, 0].sum()
    window.document.apply("Move", spans(2.0))
    settle(qtbot, window)
    assert before * window.canvas.stage.scene.shape[0, :, 0].sum() > 0


def test_with_live_solve_off_f5_solves(qtbot, window, verdict):
    push(verdict.live)
    window.document.apply("Change load", columns(200))
    settle(qtbot, window)
    assert verdict.caption.text() == "Out of date"
    assert not rung(window).factor.isEnabled()
    assert window.canvas.stage.scene.shape is None
    shortcut(window, Qt.Key.Key_F5)
    settle(qtbot, window)
    assert rung(window).factor.isEnabled()
    assert window.results.pages["buckling"].remarks.change.text() == f"▼ 50 % from {COLUMNS_EULER / 100:.4g}"
    window.document.apply("Change load", columns(400))
    push(verdict.live)
    settle(qtbot, window)
    assert rung(window).factor.text() == f"{COLUMNS_EULER / 400:.4g}"


def test_another_mode_of_a_large_frame_is_prepared_in_the_background(qtbot, window, verdict, monkeypatch):
    monkeypatch.setattr("sidesway.gui.pages.framework.controller._LARGE", 0)
    pressed, prepare = Event(), Solution.prepare
    monkeypatch.setattr(Solution, "prepare", lambda *args: pressed.wait(10) and prepare(*args))
    shortcut(window, Qt.Key.Key_PageDown)
    assert window.canvas.stage.scene.shape is None
    pressed.set()
    settle(qtbot, window)
    sideways = window.canvas.stage.scene.shape[0, :, 0]
    assert sideways.max() == pytest.approx(-sideways.min())  # two half-waves
    assert sideways.max() > 0
