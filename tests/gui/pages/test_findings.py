from frames import columns
from main_window import settle, shortcut, show
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton
from widget_gestures import CTRL, push


def test_a_finding_points_at_its_objects_and_is_fixed_in_one_step(qtbot, window):
    sound = columns(100)
    doubled = replace(sound, members=(*sound.members, replace(sound.members[0], id="twin")))
    findings = window.results.findings
    show(qtbot, window, doubled)
    qtbot.waitUntil(findings.isVisible)
    point, fix = [button for button in findings.findChildren(QPushButton) if button.isVisible()]
    push(point)
    assert "twin" in window.document.selection.members

    push(fix)
    settle(qtbot, window)
    assert len(window.document.frame.members) == 1
    assert not findings.isVisible()
    shortcut(window, Qt.Key.Key_Z, CTRL)
    assert window.document.frame == doubled


def test_the_warnings_of_a_result_are_listed(qtbot, window):
    frame = columns(100)  # its Euler stress is 158 MPa
    show(qtbot, window, replace(frame, materials=(replace(frame.materials[0], fy=150e3),)))
    assert any("yield" in finding.message.lower() for finding in window.results.findings.listed)
    assert window.results.findings.isVisible()
