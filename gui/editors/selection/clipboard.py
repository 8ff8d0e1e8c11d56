"""Parts of frames on the system clipboard. Each is a whole project file, so it carries its units."""

import atexit

from PySide6.QtCore import QByteArray, QMimeData
from PySide6.QtGui import QGuiApplication

from ....core.errors import FileError
from ....core.files.text import MAX_FILE_BYTES
from ....core.io.project import dumps, loads
from ....core.model.frame import Frame

PART = "application/x-sidesway-part"


def put_part(part: Frame) -> None:
    data = QMimeData()
    data.setData(PART, QByteArray(dumps(part).encode()))
    QGuiApplication.clipboard().setMimeData(data)


@atexit.register
def _release_part() -> None:
    """With no window system Qt keeps the clipboard past Python's end, and crashes as it frees our data."""
    if QGuiApplication.instance() and QGuiApplication.platformName() in ("offscreen", "minimal"):
        QGuiApplication.clipboard().clear()


def take_part() -> Frame:
    """Raises SideswayError."""
    held = QGuiApplication.clipboard().mimeData()
    if not (held and held.hasFormat(PART)):
        raise FileError("The clipboard holds no joints or members. Select some and copy them first.")
    data = held.data(PART)
    if data.size() > MAX_FILE_BYTES:
        raise FileError(f"The clipboard holds more than the limit of {MAX_FILE_BYTES >> 20} MB.")
    part = loads(bytes(data.data()).decode(errors="replace"))
    if not part.nodes:
        raise FileError("The part on the clipboard is empty.")
    return part
