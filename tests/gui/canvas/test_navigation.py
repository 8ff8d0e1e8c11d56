import pytest
from canvas_gestures import click, drag, hover
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from widget_gestures import LEFT, RIGHT


@pytest.mark.parametrize("button", [Qt.MouseButton.MiddleButton, RIGHT, LEFT])
def test_panning_draws_nothing(canvas, document, button):
    before = canvas.to_screen(0, 0)
    if button == LEFT:
        QTest.keyPress(canvas.focusProxy(), Qt.Key.Key_Space)
    drag(canvas, QPoint(300, 300), QPoint(340, 280), button)
    assert canvas.to_screen(0, 0) - before == QPoint(40, -20)
    assert not document.frame.nodes


def test_the_hint_and_the_coordinates_follow_the_pointer(canvas, qtbot):
    with qtbot.waitSignal(canvas.cursor_moved) as moved:
        hover(canvas, (2.45, 1.05))
    assert moved.args == ["x 2.5 m   y 1 m"]
    with qtbot.waitSignal(canvas.hint_changed) as changed:
        click(canvas, (0, 0))
    assert "Esc" in changed.args[0]
