"""Asking where a file goes, and writing it there."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QMessageBox, QWidget

from ...core.errors import Cancelled, SideswayError
from ...core.files.overwrite_guard import check_output
from ...core.files.text import write_atomically
from ...core.progress import Progress
from ..widgets.basic import message_box
from ..widgets.waiting import wait_for
from .dialogs import ask_save_path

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
        show_refusal(parent, f"{error}\n\nNothing on disk was changed.")
        return None
    return path


def show_refusal(parent: QWidget, cause: str) -> None:
    message_box(parent, QMessageBox.Icon.Warning, cause).open()
