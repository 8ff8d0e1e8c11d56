"""Where the program keeps what is not a project: settings, recovery copies and the log."""

import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

_HOME = "SIDESWAY_HOME"  # names one folder for all three, in place of the system's


def data_folder() -> Path:
    local = QStandardPaths.StandardLocation.AppLocalDataLocation
    return Path(os.environ.get(_HOME) or QStandardPaths.writableLocation(local)).absolute()


def locate_settings() -> None:
    if os.environ.get(_HOME):
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(data_folder()))
