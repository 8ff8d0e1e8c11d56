"""The box that says which load case the loads under it belong to."""

from ...base.document import Document
from ...widgets.controls import Choice, icon_button
from ...widgets.form import Form
from ..dialogs.load_cases import CaseDialog


class CaseChoice(Choice):
    def __init__(self, document: Document, form: Form) -> None:
        super().__init__()
        self._document = document
        tip = "Load cases and combinations…"
        manage = icon_button("mdi6.pencil-outline", tip, lambda: CaseDialog(document, self).open())
        form.row("Case", self, manage, tip="The load case that is edited here. Choosing one also draws it.")
        self.committed.connect(document.choose_case)

    def refresh(self) -> None:
        self.set_options([(case.id, case.id) for case in self._document.frame.load_cases])
        self.set_value(self._document.case)
