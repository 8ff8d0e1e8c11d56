import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from sidesway.core import Combination, Imperfection, LoadCase, NodalLoad
from sidesway.gui.editors.dialogs.load_cases import CaseDialog, edit_mass
from widget_gestures import CTRL, SHIFT, cells, click_cell, pick, push, type_keys

Key = Qt.Key
PUSH = (NodalLoad("B", 1, -1),)


@pytest.fixture
def dialog(inspector, document, qtbot):
    cases = tuple(LoadCase(name, PUSH) for name in ("Dead", "Snow", "Wind left"))
    document.reset(replace(document.frame, load_cases=cases))
    dialog = CaseDialog(document, inspector)
    dialog.open()
    qtbot.waitUntil(dialog.isActiveWindow)
    yield dialog
    dialog.reject()


def press(key, modifiers=Qt.KeyboardModifier.NoModifier):
    QTest.keyClick(QApplication.focusWidget(), key, modifiers)


def test_one_click_from_named_cases_to_all_combinations(dialog, document):
    before = document.frame
    assert cells(dialog.cases, 1)[:3] == ["Permanent, dead (guessed)", "Snow (guessed)", "Wind (guessed)"]
    push(dialog.side.generate)
    assert [case.action for case in document.frame.load_cases] == ["permanent", "snow", "wind"]
    assert dialog.count.text() == "9 ultimate, 5 serviceability"
    row = cells(dialog.combinations, 0).index("ULS 4: Snow + Wind left")
    assert [cells(dialog.combinations, column)[row] for column in (2, 3, 4)] == ["1.35", "1.5", "0.9"]
    assert "αh" in dialog.side.imperfection.working.text()
    press(Key.Key_Z, CTRL)
    assert (document.frame, cells(dialog.combinations, 0)) == (before, ["New combination…"])


def test_a_case_of_no_kind_stops_the_generator_until_it_has_one(dialog, document):
    click_cell(dialog.cases, 3)
    type_keys("Plant\n")
    assert document.case == "Plant"
    *others, plant = document.frame.load_cases
    document.apply("Load", replace(document.frame, load_cases=(*others, replace(plant, loads=PUSH))))
    push(dialog.side.generate)
    assert "'Plant' has no kind of action" in dialog.side.refusal.label.text()
    assert dialog.side.refusal.isVisible() and not document.frame.combinations
    click_cell(dialog.cases, 3)
    type_keys("\tstor\tPlant or snow\n")
    assert document.frame.load_cases[3] == LoadCase("Plant", PUSH, "storage", "Plant or snow")
    push(dialog.side.generate)
    assert {"Dead": 1.35, "Plant": 1.5} in [item.factors for item in document.frame.combinations]


def test_a_click_offers_the_kinds_and_a_change_outdates_the_combinations(dialog, document):
    push(dialog.side.generate)
    click_cell(dialog.cases, 1, 1)
    popup = QApplication.activePopupWidget()
    QTest.keyClick(popup, Key.Key_Down)
    QTest.keyClick(popup, Key.Key_Return)
    assert document.frame.load_cases[1].action == "snow_high"
    assert "not follow from EN 1990" in dialog.side.outdated.text()
    push(dialog.side.generate)
    assert dialog.side.outdated.isHidden()


def test_typing_combinations(dialog, document):
    click_cell(dialog.combinations, 0)
    type_keys("ULS\t\t1,35 h\t1.5\t\t+-1/200\nSLS\ts\t1\t\t1\n")
    lean = Imperfection(0.005, either_way=True)
    assert document.frame.combinations == (
        Combination("ULS", {"Dead": 1.35, "Snow": 1.5}, ("Dead",), lean),
        Combination("SLS", {"Dead": 1, "Wind left": 1}, limit_state="serviceability"),
    )
    click_cell(dialog.combinations, 0, 2)
    assert document.load == "ULS" and "held constant" in dialog.meaning.text()
    push(dialog.held)
    assert not document.frame.combinations[0].held
    click_cell(dialog.combinations, 0, 3)
    before = document.frame
    type_keys("much\n")
    assert document.frame == before and QApplication.focusWidget().note.isVisible()
    press(Key.Key_Escape)
    press(Key.Key_Delete)
    assert dialog.isVisible() and document.frame.combinations[0].factors == {"Dead": 1.35}
    click_cell(dialog.combinations, 0)
    press(Key.Key_Delete)
    assert cells(dialog.combinations, 0) == ["SLS", "New combination…"]


def test_the_grid_goes_to_a_spreadsheet_and_back(dialog, document):
    push(dialog.side.generate)
    click_cell(dialog.combinations, 1, 2)
    click_cell(dialog.combinations, 2, 2, SHIFT)
    type_keys("h\n")
    items = document.frame.combinations
    assert [item.held for item in items[:4]] == [(), ("Dead",), ("Dead",), ()]
    press(Key.Key_A, CTRL)
    press(Key.Key_C, CTRL)
    press(Key.Key_Delete)
    assert not document.frame.combinations
    press(Key.Key_V, CTRL)
    assert document.frame.combinations == tuple(replace(item, generated=None) for item in items)


def test_a_paste_is_taken_whole_or_not_at_all(dialog, document):
    click_cell(dialog.combinations, 0, 2)
    QApplication.clipboard().setText("1.2\t1.6\n0.9\tlots\n")
    press(Key.Key_V, CTRL)
    assert "Row 2, column 'Snow'" in dialog.refusal.text() and not document.frame.combinations
    QApplication.clipboard().setText("1.2\t1.6\n0.9\t\t1\n")
    press(Key.Key_V, CTRL)
    factors = [item.factors for item in document.frame.combinations]
    assert factors == [{"Dead": 1.2, "Snow": 1.6}, {"Dead": 0.9, "Wind left": 1}]
    assert document.undo_stack.count() == 1


def test_one_bow_for_every_ultimate_combination(dialog, document):
    pick(dialog.side.code, "ASCE 7-22, strength design")
    push(dialog.side.generate)
    click_cell(dialog.combinations, 0)
    press(Key.Key_A, CTRL)
    pick(dialog.side.imperfection.bows, "Bow L/1000: AISC 360")
    push(dialog.side.generate)
    flaws = {(item.limit_state, item.imperfection) for item in document.frame.combinations}
    assert flaws == {("ultimate", Imperfection(0.002, bow=0.001, either_way=True)), ("serviceability", None)}


def test_a_mass_factor_is_typed_refused_and_undone(inspector, document, qtbot):
    dialog = edit_mass(document, inspector)
    qtbot.waitUntil(dialog.isActiveWindow)
    type_keys("0.3\n")
    assert document.frame.mass == {"Loads": 0.3}
    click_cell(dialog.cases, 0, 4)
    type_keys("-1\n")
    assert QApplication.focusWidget().note.isVisible() and document.frame.mass == {"Loads": 0.3}
    press(Key.Key_Escape)
    press(Key.Key_Z, CTRL)
    assert document.frame.mass == {}
    dialog.reject()
