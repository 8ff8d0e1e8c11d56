"""Answering the window's questions by the captions of their buttons."""

from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit
from widget_gestures import CTRL, button, push


def answer(*replies):
    """Answer the next modal dialogs, a file dialog with a path. The list fills with what was asked."""
    asked, waiting = [], list(replies)

    def reply():
        if dialog := QApplication.activeModalWidget():
            try:
                assert QTest.qWaitForWindowActive(dialog)
                if isinstance(choice := waiting.pop(0), Path):
                    field = dialog.findChild(QLineEdit, "fileNameEdit")
                    QApplication.clipboard().setText(str(choice))
                    for key in (Qt.Key.Key_A, Qt.Key.Key_V):
                        QTest.keyClick(field, key, CTRL)
                    QTest.keyClick(field, Qt.Key.Key_Return)
                else:
                    asked.append(dialog.text())
                    push(button(dialog, choice))
                assert not dialog.isVisible()
            finally:
                if dialog.isVisible():
                    dialog.reject()  # fail rather than hang
        if waiting:
            QTimer.singleShot(10, reply)

    QTimer.singleShot(0, reply)
    return asked
