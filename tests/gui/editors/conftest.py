import pytest
from msgspec.structs import replace
from PySide6.QtCore import QSettings
from sidesway.core import Member, Node, Support
from sidesway.core.model.new_model import new_frame
from sidesway.gui.base.document import Document, Selection
from sidesway.gui.editors.inspector import Inspector


@pytest.fixture
def document(qapp):
    nodes = (Node("A", 0, 0), Node("B", 0, 10 / 3), Node("C", 6, 10 / 3), Node("D", 6, 0))
    members = tuple(Member(a + b, (a, b), section="HEB 200", material="S355") for a, b in ("AB", "BC", "CD"))
    supports = (Support("A", "fixed", "fixed"),)
    return Document(replace(new_frame(), nodes=nodes, members=members, supports=supports))


@pytest.fixture
def select(document):
    return lambda *ids: document.select(
        Selection(frozenset(i for i in ids if len(i) == 1), frozenset(i for i in ids if len(i) > 1))
    )


@pytest.fixture
def inspector(qtbot, document, tmp_path):
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    panel = Inspector(document)
    qtbot.addWidget(panel)
    panel.resize(280, 600)
    with qtbot.waitActive(panel):
        panel.show()
        panel.activateWindow()
    return panel
