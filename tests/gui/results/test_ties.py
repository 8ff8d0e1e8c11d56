from pathlib import Path

import pytest
from driving import CTRL, cells, settle, shortcut, show, type_into
from gestures import click
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit
from sidesway.core import LoadCase, load

TIED = load(Path(__file__).parents[3] / "resources" / "verification" / "portal-ties-gravity.sway")


def sagging(window):
    return [window.document.frame.members[row].id for row in window.canvas.stage.scene.slack]


def test_the_tie_that_the_mode_stretches_is_not_called_slack(qtbot, window):
    show(qtbot, window, TIED)
    page, result = window.results.buckling, window.results.analysis.result
    assert set(result.slack) == {"AC", "DB"}
    (slack,) = sagging(window)
    (taut,) = {"AC", "DB"} - {slack}
    assert page.verdict.slack.text() == f"Slack, with no force: '{slack}'. Tightened by the mode: '{taut}'."
    shortcut(window, Qt.Key.Key_1, CTRL)
    notes = dict(zip(cells(page.members.table, 0), cells(page.members.table, 6), strict=True))
    assert (notes[slack], notes[taut]) == ("Slack", "Tightens in the mode")
    assert result.modes[0].energy_share[TIED.member_index[slack]] == 0


@pytest.mark.parametrize("page", ["buckling", "response"])
def test_ties_do_not_sag_before_there_are_loads(qtbot, window, page):
    show(qtbot, window, replace(TIED, load_cases=(LoadCase("Dead", ()),), combinations=()))
    assert window.results.buckling.verdict.headline.text() == "Add loads"
    window.results.buckling.set_in_front(page == "buckling")
    window.results.response.set_in_front(page == "response")
    settle(qtbot, window)
    assert sagging(window) == []


def test_other_cases_are_not_complained_of_before_there_are_supports(qtbot, window):
    cases = tuple(replace(TIED.load_cases[0], id=name) for name in ("Live", "Dead", "Snow"))
    show(qtbot, window, replace(TIED, supports=(), load_cases=cases, combinations=()))
    page = window.results.buckling
    assert page.verdict.headline.text() == "Add supports"
    assert [bool(item.refusal) for item in page.combinations.factors] == [True] * 3
    assert page.caution.text() == ""


def test_a_cross_that_braces_nothing_is_pointed_out(qtbot, window):
    left, top, *others = TIED.members
    show(qtbot, window, replace(TIED, members=(left, replace(top, ends=left.ends), *others)))
    slack = window.results.buckling.verdict.slack
    assert slack.text().startswith("Slack, with no force: 'AC' and 'DB'. Crossed ties")
    shortcut(window, Qt.Key.Key_L)
    type_into(window.canvas.findChild(QLineEdit, "fx"), "20")
    click(window.canvas, (0, 4))
    settle(qtbot, window)
    assert slack.text() == "Slack, with no force: 'DB'."
