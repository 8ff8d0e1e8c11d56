"""Asking where a file goes, and writing it there."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from ...core.errors import Cancelled, FileError, SideswayError
from ...core.io.text import write_atomically
from ...core.solve.results import Progress
from ..waiting import wait_for
from ..widgets import message_box

Encoder = Callable[[Progress], bytes]  # runs off the GUI thread, so it touches no widget


def save_as(
    parent: QWidget, title: str, kind: str, proposed: Path, prepare: Callable[[], Encoder]
) -> Path | None:
    """The file that was written, if any. A refusal by `prepare`, or a failure to write, is explained."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folders = (proposed.parent, Path(documents))
    folder = next((each for each in folders if each.is_absolute() and each.is_dir()), Path.home())
    dialog = QFileDialog(parent, title, str(folder), f"{kind} (*{proposed.suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(proposed.suffix)
    dialog.selectFile(proposed.name)
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path is None:
        return None
    try:
        if path.suffix.lower() == ".sway":
            raise FileError(f"{path.name} is the name of a project. End the name with {proposed.suffix}.")
        write_atomically(path, wait_for(parent, f"Exporting {path.name}…", prepare()))
    except Cancelled:
        return None
    except SideswayError as error:
        explain(parent, f"{error}\n\nNothing on disk was changed.")
        return None
    return path


def explain(parent: QWidget, cause: str) -> None:
    message_box(parent, QMessageBox.Icon.Warning, cause).open()
