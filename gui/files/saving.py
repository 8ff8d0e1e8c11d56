"""Asking where a file goes, and writing it there."""

import os
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from ...core.errors import Cancelled, SideswayError
from ...core.files.overwrite_guard import check_output
from ...core.files.text import write_atomically
from ...core.progress import Progress
from ..widgets.basic import ask, warn
from ..widgets.waiting import wait_for

_CHOICES = {"Replace": QMessageBox.ButtonRole.DestructiveRole, "Cancel": QMessageBox.ButtonRole.RejectRole}
Encoder = Callable[[Progress], bytes]  # runs off the GUI thread, so it touches no widget


def save_as(
    parent: QWidget, title: str, kind: str, proposed: Path, prepare: Callable[[], Encoder]
) -> Path | None:
    """The file that was written, if any. A refusal by `prepare`, or a failure to write, is explained."""
    path = ask_save_path(parent, title, kind, proposed)
    if path is None:
        return None
    try:
        check_output(path, proposed.suffix)
        write_atomically(path, wait_for(parent, f"Exporting {path.name}…", prepare()))
    except Cancelled:
        return None
    except SideswayError as error:
        warn(parent, f"{error}\n\nNothing on disk was changed.")
        return None
    return path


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
