"""The dialog that asks where to save a file."""

import os
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from ..widgets.basic import ask

_CHOICES = {"Replace": QMessageBox.ButtonRole.DestructiveRole, "Cancel": QMessageBox.ButtonRole.RejectRole}


def ask_save_path(parent: QWidget, title: str, kind: str, proposed: Path) -> Path | None:
    """A path with the suffix of `proposed`, which is new or which the user has agreed to replace.

    Qt's default suffix is not used. It is left off a name with a dot, and with GNOME's dialog it is added
    only after the dialog has looked for a file to ask about.
    """
    suffix = proposed.suffix
    while True:
        dialog = QFileDialog(parent, title, str(starting_folder(proposed.parent)), f"{kind} (*{suffix})")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.selectFile(proposed.name)
        chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        if chosen is None or chosen.name.lower().endswith(suffix):
            return chosen  # the dialog has asked about this very name
        proposed = chosen.parent / f"{chosen.name.rstrip('.')}{suffix}"
        question = f"{proposed.name} already exists in {proposed.parent}. Replace it?"
        if not os.path.lexists(proposed) or ask(parent, question, _CHOICES, "Cancel") == "Replace":
            return proposed


def starting_folder(wanted: Path) -> Path:
    """`wanted` if it is the full path of a folder; else the user's documents, or their home."""
    documents = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))
    folders = (each for each in (wanted, documents) if each.is_absolute() and os.path.isdir(each))
    return next(folders, Path.home())
