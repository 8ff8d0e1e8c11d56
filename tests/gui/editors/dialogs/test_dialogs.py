import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog
from sidesway.core import Rectangle, Tee, Units
from sidesway.gui.editors.dialogs.commands import model_commands, unit_commands
from widget_gestures import button, pick, push, trigger, type_into


@pytest.fixture
def run(inspector, document, qtbot):
    def run(name):
        commands = *model_commands(document, inspector), *unit_commands(document)
        next(command for command in commands if command.name == name).run()
        if dialog := QApplication.activeModalWidget():
            qtbot.waitUntil(dialog.isActiveWindow)
        return dialog

    yield run
    while dialog := QApplication.activeModalWidget():
        dialog.reject()


def open_catalogue(inspector):
    pick(inspector.members.section, "From the catalogue…")
    return QApplication.activeModalWidget()


def test_a_catalogue_section_is_added_and_assigned_in_one_step(inspector, document, select, run):
    select("AB", "CD")
    dialog = open_catalogue(inspector)
    type_into(dialog.query, "ipe300", end=None)
    assert "structuralcodes" in dialog.credit.text()
    push(dialog.weak)
    push(dialog.accept_button)
    weak = "IPE 300 (weak axis)"
    assert [member.section for member in document.frame.members] == [weak, "HEB 200", weak]
    assert pytest.approx(603.8e-8, rel=1e-3) == document.frame.sections[1].I
    assert document.undo_stack.count() == 1


def test_cancelling_the_catalogue_changes_nothing(inspector, document, select, qtbot, run):
    select("AB")
    dialog = open_catalogue(inspector)
    type_into(dialog.query, "no such thing")
    qtbot.keyClick(dialog.query, Qt.Key.Key_Escape)
    assert (inspector.members.section.currentText(), document.undo_stack.count()) == ("HEB 200", 0)


def test_an_office_table_is_remembered(inspector, document, select, tmp_path, monkeypatch, run):
    (path := tmp_path / "office.csv").write_text("Name;A [cm2];Iy [cm4]\nOurs;12,5;800\n")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    select("AB")
    dialog = open_catalogue(inspector)
    push(dialog.add_table)
    dialog.reject()
    type_into(open_catalogue(inspector).query, "ours")
    assert (document.frame.members[0].section, document.frame.sections[1].A) == ("Ours", 12.5e-4)
    path.unlink()
    dialog = open_catalogue(inspector)
    assert "office.csv" in dialog.problem.text()
    pick(dialog.source, "office")
    push(dialog.forget)
    assert not dialog.problem.isVisible()


def test_a_section_by_dimensions(inspector, document, select, run):
    select("BC")
    pick(inspector.members.section, "New, by dimensions…")
    page = QApplication.activeModalWidget().page
    type_into(page.dimensions["tf"], "300")
    assert "half the depth" in page.dimensions["tf"].note.label.text()
    pick(page.shape, "Rectangle")
    type_into(page.dimensions["h"], "0.6 m")
    type_into(page.name, "Beam")
    assert (document.frame.members[1].section, document.frame.sections[1].shape) == (
        "Beam",
        Rectangle(0.2, 0.6),
    )
    assert page.fields["I"].placeholderText().startswith("360000 ")
    box = page.preview.outline.boundingRect()
    assert box.height() / box.width() == pytest.approx(3)


def test_a_tee_is_turned_and_rounded_and_each_step_undone(inspector, document, select, run):
    select("BC")
    pick(inspector.members.section, "New, by dimensions…")
    page = QApplication.activeModalWidget().page
    assert page.dimensions["b2"].isVisible()
    pick(page.shape, "Tee")
    assert not page.dimensions["b2"].isVisible() and page.preview.shear_centre.y() < 0
    type_into(page.dimensions["r"], "100")
    assert "too large to fit" in page.dimensions["r"].note.label.text()
    type_into(page.dimensions["r"], "12")
    pick(page.orientation, "−y, the bottom")
    assert document.frame.sections[1].shape == Tee(0.15, 0.15, 0.008, 0.012, 0.012, "-y")
    assert page.preview.shear_centre.y() > 0
    document.undo_stack.undo()
    assert page.orientation.value() == "+y"


def test_an_angle_is_offered_on_its_weak_axis_and_either_way_round(inspector, document, select, run):
    select("AB")
    dialog = open_catalogue(inspector)
    assert dialog.strong.isChecked() and not dialog.reverse.isVisible()
    type_into(dialog.query, "100x100x10 EA", end=None)
    assert dialog.weak.isChecked() and "not checked out of the plane" in dialog.figures.text()
    push(dialog.reverse)
    push(dialog.accept_button)
    added = document.frame.sections[1]
    assert (added.id, added.shape.heel) == ("L 100x100x10 (reversed)", "-y")
    assert pytest.approx(73e-8, rel=1e-2) == added.I


def test_a_material_in_use_is_removed_only_with_a_replacement(document, run, qtbot):
    page = run("materials").page
    push(page.remove)
    assert len(document.frame.materials) == 1 and not page.confirm.isVisible()
    trigger(page.add.menu(), "Timber", "C24")
    assert "EN 338" in page.source.text()
    type_into(page.fields["E"], "11")
    assert page.source.text() == ""
    qtbot.keyClick(page.list, Qt.Key.Key_Up)
    push(page.remove)
    push(page.confirm)
    assert [(item.id, item.E) for item in document.frame.materials] == [("C24", 11e6)]
    assert {member.material for member in document.frame.members} == {"C24"}


def test_closing_a_dialog_takes_what_was_typed(document, run):
    dialog = run("materials")
    type_into(dialog.page.fields["E"], "200", end=None)
    dialog.close()
    assert document.frame.materials[0].E == 200e6


def test_units_from_the_menu(document, run):
    run("units_mm_N")
    assert (document.frame.units, document.frame.nodes[2].x) == (Units("mm", "N"), 6000)


def test_hardening_residual_stress_and_process_are_edited(document, run):
    dialog = run("materials")
    type_into(dialog.page.fields["hardening"], "2 GPa")
    assert document.frame.materials[0].hardening == pytest.approx(2e6)
    dialog.reject()
    page = run("sections").page
    push(button(page.plastic, "Plastic modulus and residual stress"))
    pick(page.process, "Hot finishing")
    assert page.fields["residual_stress"].placeholderText().startswith("0.2 fy")
    type_into(page.fields["residual_stress"], "70")
    section = document.frame.sections[0]
    assert (section.process, section.residual_stress) == ("hot", pytest.approx(70e3))
