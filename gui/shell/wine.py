"""A workaround for running under Wine."""

import ctypes
import os
import sys

from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication


def allow_for_wine() -> None:
    """Call before the application is made. Qt asks Windows for its theme in a way that crashes in Wine."""
    if sys.platform == "win32" and hasattr(ctypes.WinDLL("ntdll"), "wine_get_version"):
        os.environ.setdefault("QT_STYLE_OVERRIDE", "fusion")
        os.environ.setdefault("QT_QPA_PLATFORM", "windows:darkmode=0")
        QApplication.setDesktopSettingsAware(False)
        QApplication.setFont(QFont("DejaVu Sans", 9))  # or Qt takes the first font that it finds
