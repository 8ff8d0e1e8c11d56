"""Load cases and their combinations."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QTabWidget, QWidget

from ....core.errors import listed
from ....core.model.combinations import describe_scaling
from ....core.model.edits.loading import cases
from ....core.model.edits.loading.loads import set_self_weight
from ....core.model.frame import Frame
from ....core.model.loads import Combination, LoadCase, SelfWeight
from ....core.units.quantities import Quantity
from ...base.document import Document
from ...widgets.controls import Tick, counted
from ...widgets.fields import QuantityField
from ...widgets.form import Form, Row, tab_in_layout_order
from .imperfection import ImperfectionForm
from .list_dialog import ListEdits, ListPage, LiveDialog

_CASES = ListEdits("load case", cases.add_case, cases.rename_case, cases.remove_case)
_COMBINATIONS = ListEdits(
    "combination", cases.add_combination, cases.rename_combination, cases.remove_combination
)


class CasePage(ListPage):
    """The case chosen here is the one that is drawn."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, _CASES, document.case)
        self.self_weight = self.field("", Tick("Self weight in this case"))
        self.bind(self.self_weight, "Change self weight", lambda f, on: set_self_weight(f, self.current, on))
        self.summary = self.text()
        self.add.clicked.connect(lambda: self.add_new(cases.add_case))
        self.refresh()

    def choose(self, name: str) -> None:
        super().choose(name)
        self.document.choose_case(name)

    def show_item(self, item: LoadCase) -> None:
        self.self_weight.setChecked(SelfWeight() in item.loads)
        used = [other.id for other in self.document.frame.combinations if item.id in other.factors]
        self.summary.setText(
            f"It has {counted(len(item.loads), 'load')} and is part of {listed(used) or 'no combination'}.\n"
            "Loads that you put on joints and members go into the case chosen here."
        )


class CombinationPage(ListPage):
    """The combination chosen here is the one that is analysed."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, _COMBINATIONS, document.load)
        self.heading("Factors")
        self._table = self.append(Form(self.label_letters))
        self.terms: list[tuple[Row, QuantityField, Tick]] = []
        self.rows.addSpacing(8)
        self.meaning = self.text(role="text")
        self.heading("Imperfection")
        self.imperfection = self.append(ImperfectionForm(self, lambda: self.current))
        self.add.clicked.connect(lambda: self.add_new(cases.add_combination))
        self.refresh()

    def choose(self, name: str) -> None:
        super().choose(name)
        self.document.choose_load(name)

    def show_item(self, item: Combination) -> None:
        names = [case.id for case in self.document.frame.load_cases]
        while len(self.terms) < len(names):
            self._add_term(len(self.terms))
        for index, (row, factor, held) in enumerate(self.terms):
            if index < len(names):
                row.set_label(names[index])
                factor.set_value(item.factors.get(names[index]))
                held.setChecked(names[index] in item.held)
                held.setEnabled(names[index] in item.factors)
            else:
                factor.revert()
            row.setVisible(index < len(names))
        self.meaning.setText(describe_scaling(item).replace("The factor", "The critical factor", 1))
        self.imperfection.refresh()

    def _add_term(self, index: int) -> None:
        factor, held = self.number(Quantity.NUMBER, blank="Left out"), Tick("Held constant")
        held.setToolTip("This case keeps its size while the others grow until the frame buckles")
        self.terms.append((self._table.row("Case", factor, held), factor, held))
        tab_in_layout_order(self)
        self.bind(factor, "Change combination", partial(self._change, cases.set_factor, index))
        self.bind(held, "Change combination", partial(self._change, cases.set_held, index))

    def _change(self, edit: Callable[..., Frame], index: int, frame: Frame, value: object) -> Frame:
        return edit(frame, self.current, frame.load_cases[index].id, value)


class CaseDialog(LiveDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        tabs = QTabWidget()
        super().__init__(document, parent, "Load Cases and Combinations", tabs)
        self.tabs, self.cases, self.combinations = tabs, CasePage(document), CombinationPage(document)
        tabs.addTab(self.cases.panel, "Load cases")
        tabs.addTab(self.combinations.panel, "Combinations")
        self.resize(740, 460)
