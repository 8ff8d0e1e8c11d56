"""Wine, to build and check the Windows installers on Linux."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath

from building import run


@contextmanager
def new_prefix() -> Iterator[dict[str, str]]:
    """The environment of a new Windows 10 that is deleted afterwards."""
    if not shutil.which("wine"):
        raise SystemExit("wine not found: install the packages in packaging/windows/system-packages.txt")
    with tempfile.TemporaryDirectory(prefix="sidesway-wine-") as folder:
        env = {name: os.environ[name] for name in ("PATH", "DISPLAY", "XAUTHORITY") if name in os.environ}
        env |= {
            "HOME": folder,  # Wine links Documents and the like to it
            "LANG": "C.UTF-8",
            "WINEPREFIX": f"{folder}/prefix",
            "WINEDEBUG": "-all",
            # No offer to download .NET or a browser, no entries in the Linux menu, no debugger after a crash.
            "WINEDLLOVERRIDES": "mscoree,mshtml=;winemenubuilder.exe=d;winedbg.exe=d",
        }
        Path(env["WINEPREFIX"]).mkdir()
        quiet = {"env": env, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        try:
            # Wine's services start once, like those of Windows, and inherit no pipe that we would wait on.
            subprocess.run(["wineserver", "--persistent"], check=True, **quiet)
            subprocess.run(["wine", "wineboot"], check=True, timeout=600, **quiet)
            run("wine", "winecfg", "-v", "win10", env=env)
            yield env
        finally:
            subprocess.run(["wineserver", "--kill"], **quiet)  # this prefix's only
            subprocess.run(["wineserver", "--wait"], **quiet)


def to_windows(word: str | Path, env: dict[str, str]) -> str:
    """A word of a command as Windows needs it. Only a Path changes."""
    if isinstance(word, str):
        return word
    drive = from_windows("C:/", env)
    return str(
        PureWindowsPath("C:/", word.relative_to(drive))
        if word.is_relative_to(drive)
        else PureWindowsPath("Z:", word)
    )


def from_windows(path: str, env: dict[str, str]) -> Path:
    drive, *parts = PureWindowsPath(path).parts
    return Path(env["WINEPREFIX"], "dosdevices", drive[:2].lower(), *parts).resolve()
