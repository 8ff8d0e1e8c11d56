import pytest
from frames import case, fault
from main_window import open_page, settle, shortcut, show
from msgspec.structs import replace
from PySide6.QtCore import Qt
from sidesway.core import LoadCase
from widget_gestures import CTRL, cells, click_cell

TIED = case("portal-ties-gravity")


def sagging(window):
    return [window.document.frame.members[row].id for row in window.canvas.stage.scene.slack]


def test_the_tie_that_the_mode_stretches_is_not_called_slack(qtbot, window):
    show(qtbot, window, TIED)
    page, result = window.results.pages["buckling"], window.results.context.buckling.result
    assert set(result.slack) == {"AC", "DB"}
    (slack,) = sagging(window)
    (taut,) = {"AC", "DB"} - {slack}
    assert page.remarks.slack.text() == f"Slack, with no force: '{slack}'. Tightened by the mode: '{taut}'."
    shortcut(window, Qt.Key.Key_1, CTRL)
    notes = dict(zip(cells(page.members.table, 0), cells(page.members.table, 6), strict=True))
    assert (notes[slack], notes[taut]) == ("Slack", "Tightens in the mode")
    assert result.modes[0].energy_share[TIED.member_index[slack]] == 0


@pytest.mark.parametrize("page", ["buckling", "response"])
def test_ties_do_not_sag_before_there_are_loads(qtbot, window, page):
    show(qtbot, window, replace(TIED, load_cases=(LoadCase("Dead", ()),), combinations=()))
    assert window.results.ladder.headline.text() == "Add loads"
    window.results.turn_to(page)
    settle(qtbot, window)
    assert sagging(window) == []


def test_other_cases_are_not_complained_of_before_there_are_supports(qtbot, window):
    cases = tuple(replace(TIED.load_cases[0], id=name) for name in ("Live", "Dead", "Snow"))
    show(qtbot, window, replace(TIED, supports=(), load_cases=cases, combinations=()))
    assert window.results.ladder.headline.text() == "Add supports"
    assert not window.results.ladder.rungs and not window.results.findings.listed


def test_the_mode_is_drawn_leaning_onto_the_thinner_tie_and_swings_no_other_way(qtbot, window):
    show(qtbot, window, fault("ties-unequal"))
    open_page(qtbot, window, "buckling")
    analysis, scene = window.results.context.buckling, window.canvas.stage.scene
    assert sagging(window) == ["t1", "t2"]  # a column buckles between its ends
    assert not scene.one_way
    click_cell(window.results.pages["buckling"].modes.table, 2)
    settle(qtbot, window)
    assert analysis.mode.kind == "sway"
    assert sagging(window) == ["t1"]
    assert window.results.pages["buckling"].remarks.slack.text().endswith("Tightened by the mode: 't2'.")
    assert scene.one_way
    assert scene.shape[0, -1, 0] / abs(scene.shape).max() == pytest.approx(
        -1, abs=0.05
    )  # t2 rises to the left
