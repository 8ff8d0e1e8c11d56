"""Small widgets of the window. Text given to them stays text, whatever a user has named things."""

from html import escape

import qtawesome
from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QHBoxLayout, QLabel, QMessageBox, QToolButton, QWidget

from .theme import live_colour


class Text(QLabel):
    """A plain-text label whose colour is a tone of the theme: muted, accent, warning or error."""

    def __init__(
        self, text: str = "", tone: str = "", *, scale: float = 1, bold: bool = False, wrap: bool = False
    ) -> None:
        super().__init__(text)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.setProperty("tone", tone)
        if wrap:
            self.setMinimumWidth(1)  # a long name must not widen its panel
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * scale)
        font.setBold(bold)
        self.setFont(font)

    def say(self, text: str, tone: str | None = None) -> None:
        """Show `text`, or take no room if there is none."""
        self.setText(text)
        self.setVisible(bool(text))
        if tone is not None and tone != self.property("tone"):
            self.setProperty("tone", tone)
            self.style().unpolish(self)
            self.style().polish(self)


def icon(name: str, colour: str | None = None) -> QIcon:
    """An icon that follows the theme, unless it is given a colour."""
    return qtawesome.icon(name, color=colour or live_colour("member"), color_disabled=live_colour("ghost"))


def plain_tip(text: str) -> str:
    """A tooltip that wraps and shows `text` as it is."""
    return "<qt>" + escape(text).replace("\n", "<br>") + "</qt>" if text else ""


def plain_caption(text: str) -> str:
    """A caption for a menu or button, where & would mark a key and a tab a shortcut."""
    return " ".join(text.replace("&", "&&").split())


def flat_button(text: str = "", tip: str = "", *, checkable: bool = False) -> QToolButton:
    button = QToolButton()
    button.setText(plain_caption(text))
    button.setToolTip(plain_tip(tip))
    button.setCheckable(checkable)
    button.setProperty("flat", True)
    return button


def row(*widgets: QWidget | None) -> QHBoxLayout:
    """Widgets side by side; None takes up the spare room."""
    layout = QHBoxLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(6)
    for widget in widgets:
        if widget is None:
            layout.addStretch(1)
        else:
            layout.addWidget(widget)
    return layout


def message_box(parent: QWidget | None, kind: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(kind, "Sidesway", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def ask(parent: QWidget, text: str, choices: dict[str, QMessageBox.ButtonRole], default: str) -> str:
    """The caption of the button that the user chose. Esc chooses the one with the reject role."""
    box = QMessageBox(QMessageBox.Icon.Warning, "Sidesway", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = {caption: box.addButton(caption, role) for caption, role in choices.items()}
    box.setDefaultButton(buttons[default])
    box.exec()
    chosen = next((caption for caption, button in buttons.items() if button is box.clickedButton()), "")
    box.deleteLater()
    return chosen
