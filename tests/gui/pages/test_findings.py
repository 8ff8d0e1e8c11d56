from frames import columns
from main_window import settle, shortcut, show
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel
from sidesway.core import load
from sidesway.core.model.findings import Finding, Severity
from sidesway.core.model.frame import Node
from sidesway.core.model.loads import NodalLoad
from sidesway.resources import VERIFICATION
from widget_gestures import CTRL, button, push, visible


def test_a_finding_points_at_its_objects_and_is_fixed_in_one_step(qtbot, window):
    sound = columns(100)
    doubled = replace(sound, members=(*sound.members, replace(sound.members[0], id="twin")))
    findings = window.results.findings
    show(qtbot, window, doubled)
    qtbot.waitUntil(findings.isVisible)
    push(findings.list.lines[0])
    assert "twin" in window.document.selection.members

    push(button(findings, "Fix"))
    settle(qtbot, window)
    assert len(window.document.frame.members) == 1
    assert all("not checked" in finding.message for finding in findings.listed)
    shortcut(window, Qt.Key.Key_Z, CTRL)
    assert window.document.frame == doubled


def test_the_warnings_of_a_result_are_listed(qtbot, window):
    frame = columns(100)  # its Euler stress is 158 MPa
    show(qtbot, window, replace(frame, materials=(replace(frame.materials[0], fy=150e3),)))
    assert any("yield" in finding.message.lower() for finding in window.results.findings.listed)
    assert window.results.findings.isVisible()


def show_slips(qtbot, window):
    """The model check meets the note first, and the analysis adds the last of the unsafe ones."""
    frame = columns(100)
    (case,) = frame.load_cases
    frame = replace(
        frame,
        nodes=(*frame.nodes, Node("<b>spare", 2, 1), Node("loaded", 2, 2)),
        members=(*frame.members, replace(frame.members[0], id="twin")),
        materials=(replace(frame.materials[0], fy=150e3, E=2.1e11),),
        load_cases=(replace(case, loads=(*case.loads, NodalLoad("loaded", 1))),),
    )
    window.resize(1366, 768)
    show(qtbot, window, frame)
    qtbot.waitUntil(lambda: len(window.results.findings.listed) >= 4)
    qtbot.wait(20)
    return window.results.findings


def details(findings):
    return [label.text() for label in visible(findings, QLabel)]


def test_warnings_are_ranked_and_take_only_their_headlines_room_without_scrolling(qtbot, window):
    findings = show_slips(qtbot, window)
    lines, bar = findings.list.lines, findings.list.verticalScrollBar()
    severities = [line.finding.severity for line in lines]
    assert severities == sorted(severities) and severities[0] is Severity.UNSAFE
    assert lines[-1].text() == "Joint '<b>spare' belongs to no member"
    assert findings.height() <= sum(len(each.shown) * each.fontMetrics().height() + 5 for each in lines) + 6
    assert not details(findings) and not bar.maximum()
    for line in lines:
        push(line)
        qtbot.wait(20)
        (detail,) = details(findings)
        assert detail.startswith(line.finding.message) and not bar.maximum()
    push(*visible(findings, QLabel))
    assert not details(findings)


def test_warnings_are_read_and_fixed_from_the_keyboard(qtbot, window):
    findings = show_slips(qtbot, window)
    lines = findings.list.lines
    lines[0].setFocus()
    for _ in lines:
        shortcut(window, Qt.Key.Key_Down)
    shortcut(window, Qt.Key.Key_Return)
    assert window.document.selection.nodes == {"<b>spare"}
    assert details(findings)[0].endswith("Fix: Delete the unused joint.")
    QTest.keyClick(window.focusWidget(), Qt.Key.Key_Tab)
    shortcut(window, Qt.Key.Key_Space)
    assert "<b>spare" not in window.document.frame.node_index


def test_the_summarys_warnings_are_ranked_with_the_rest_and_said_once(qtbot, window):
    frame = columns(100)
    show(qtbot, window, replace(frame, materials=(replace(frame.materials[0], fy=150e3),)))
    findings = window.results.findings
    own = next(each for each in findings.listed if each.message.startswith("Yield comes"))
    again = Finding(f"Under 'ULS': {own.message}", severity=Severity.UNSAFE)
    many = [Finding(f"Note {number}. More.", severity=Severity.NOTE) for number in range(40)]
    findings.set_summary([*many, again])
    assert findings.listed == [again, *many]
    assert findings.list.lines[1].text() == "Note 0"
    assert details(findings) == ["And 11 more, none more serious than these."]


def test_a_pages_warning_gives_way_to_the_summarys_about_more_joints(qtbot, window):
    show(qtbot, window, load(VERIFICATION / "truss-uplift.sway"))
    (own,) = window.results.front.findings()
    (listed,) = [each for each in window.results.findings.listed if each.title == own.title]
    assert set(own.nodes) < set(listed.nodes)
