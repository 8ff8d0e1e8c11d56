"""The manual and the verification in the Help menu. Both are loaded on use."""

from PySide6.QtWidgets import QWidget

from ..base.commands import Command


def help_commands(window: QWidget) -> list[Command]:
    def show_manual() -> None:
        from .manual import Manual

        manual = window.findChild(Manual) or Manual(window)
        manual.show()
        manual.raise_()
        manual.activateWindow()

    def verify() -> None:
        from .verification import Verification

        Verification(window).open()

    return [
        Command("manual", "&Manual", show_manual, "Help", "Shift+F1", "mdi6.book-open-outline"),
        Command("verify", "&Verify Installation…", verify, "Help", tip="Solve problems with known answers"),
    ]
