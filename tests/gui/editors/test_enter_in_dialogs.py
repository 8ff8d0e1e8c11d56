"""Enter accepts a dialog, whichever of its fields has the focus."""

from itertools import count

import pytest
from frames import columns
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QDialogButtonBox,
    QLineEdit,
    QListWidget,
    QRadioButton,
    QWidget,
)
from sidesway.gui.base.document import Selection
from sidesway.gui.catalogue.dialog import CatalogueDialog
from sidesway.gui.editors.dialogs.eccentric_load import EccentricDialog
from sidesway.gui.editors.generators import GeneratorDialog
from sidesway.gui.editors.importing.dialog import ImportDialog
from sidesway.gui.editors.selection.numeric import NumericEdit
from sidesway.gui.shell.app import prepare

FIELDS = QLineEdit | QComboBox | QCheckBox | QRadioButton | QListWidget


@pytest.fixture
def gnome(qapp):
    """GNOME's order of buttons puts Cancel first, where Qt looks for a default."""
    if not qapp.styleSheet():
        prepare(qapp)
    usual, layout = qapp.styleSheet(), QDialogButtonBox.ButtonLayout.GnomeLayout.value
    qapp.setStyleSheet(f"{usual} QDialogButtonBox {{ button-layout: {layout} }}")
    yield
    qapp.setStyleSheet(usual)


def open_dialog(qtbot, window, name):
    document, canvas = window.document, window.canvas
    if name == "generate":
        GeneratorDialog(document, canvas, window).open()
    elif name == "catalogue":
        CatalogueDialog(document.frame.units, window, lambda _: None).open()
    elif name == "eccentric":
        dialog = EccentricDialog(document, window, on_members=True)
        dialog.open()
        QTest.keyClicks(dialog.fields["fy"], "-5")
        QTest.keyClicks(dialog.fields["x"], "1")
    elif name == "import":
        dialog = ImportDialog(document, canvas, window, text="9,0,9,4")
        dialog.open()
        qtbot.waitUntil(dialog.accept_button.isEnabled)
    else:
        getattr(NumericEdit(canvas), name)().open()
    dialog = QApplication.activeModalWidget()
    assert QTest.qWaitForWindowActive(dialog)
    if name in ("move", "mirror"):
        QTest.keyClicks(dialog.focusWidget(), "1")
    return dialog


@pytest.mark.parametrize(
    "name", ["split", "move", "array", "mirror", "rotate", "generate", "catalogue", "eccentric", "import"]
)
def test_enter_accepts_from_every_field(qtbot, gnome, window, name):
    for number in count():
        window.document.reset(columns(100))
        window.document.select(Selection(frozenset(), frozenset({"M1"})))
        dialog, outcome = open_dialog(qtbot, window, name), []
        dialog.finished.connect(outcome.append)
        fields = [each for each in dialog.findChildren(QWidget) if isinstance(each, FIELDS)]
        fields = [each for each in fields if each.isVisible() and each.isEnabled()]
        if name == "import":
            fields.remove(dialog.options.distance)  # there, Enter shows the new distance
        for button in dialog.findChild(QDialogButtonBox).buttons():
            button.setFocus()  # as in tabbing through them: each is the default for that moment
        fields[number].setFocus()
        QTest.keyClick(fields[number], Qt.Key.Key_Return)
        if not outcome:
            dialog.close()
        assert outcome == [1], fields[number]
        assert name == "catalogue" or window.document.committed != columns(100)
        if number == len(fields) - 1:
            break
