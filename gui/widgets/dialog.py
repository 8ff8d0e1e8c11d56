"""The base of dialogs that end in an action or in Cancel."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget


class ActionDialog(QDialog):
    """Enter presses `accept_button`. A subclass lays out `buttons`. It deletes itself on closing."""

    def __init__(self, parent: QWidget, title: str, action: str) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.accept_button = self.buttons.addButton(action, QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def setVisible(self, visible: bool) -> None:
        if visible:
            self.accept_button.setDefault(True)  # a dialog only remembers a default button that is in it
        super().setVisible(visible)
