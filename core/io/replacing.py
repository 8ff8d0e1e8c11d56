"""Putting a finished file in the place of an old one."""

import os
import time
from pathlib import Path

_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 0)  # seconds after each try
_HELD = (5, 32)  # Windows' codes for "access is denied" and "used by another process"


def replace_file(draft: Path, target: Path) -> None:
    """Windows refuses while either file is open, as in a virus scanner or our own check of the disk."""
    for pause in _PAUSES:
        try:
            os.replace(draft, target)
            return
        except PermissionError as error:
            if getattr(error, "winerror", None) not in _HELD:
                raise
        time.sleep(pause)
    raise PermissionError(0, "it is open in another program, or you may not replace it")
