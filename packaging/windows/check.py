"""The check of a setup.exe or an MSI. check_installers.py runs it, and on Linux gives it a display."""

import shutil
import struct
import tempfile
import time
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from checking import PATIENCE, Program, contents, figures, require, use, work_before_upgrade
from windows.computer import Computer, Keys, computer
from windows.packing import WINDOW_PROGRAM, pack

OLD_VERSION = "0.0.1"
STALE = "_internal/dropped/old.dll"
USERS_FILES = ("my frame.sway", "_internal/my notes.txt", "projects/shed.sway")
SETTINGS = r"HKCU\Software\Sidesway"
# One black pixel: the directory, its one entry, the bitmap's header, the pixel and its mask.
BLANK_ICON = struct.pack("<3H4B2H2I", 0, 1, 1, 1, 1, 0, 0, 1, 32, 48, 22) + struct.pack(
    "<3I2H32x", 40, 1, 2, 1, 32
)


def stand_in(work: Path, suffix: str) -> Path:
    """Today's recipe around stand-in files, one of which today's version lacks."""
    folder, icon, installer = work / "old", work / "old.ico", work / f"old{suffix}"
    for name in ("sidesway.exe", WINDOW_PROGRAM, STALE):
        write(folder / name, "old")
    icon.write_bytes(BLANK_ICON)
    pack(folder, icon, OLD_VERSION, installer)
    return installer


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def entries(windows: Computer) -> Keys:
    """Sidesway's entries in Add/Remove Programs."""
    keys: Keys = {}
    for root in ("HKCU", "HKLM"):
        keys |= windows.registry(rf"{root}\Software\Microsoft\Windows\CurrentVersion\Uninstall")
    return {key: values for key, values in keys.items() if values.get("DisplayName") == "Sidesway"}


class Installation:
    """Where an installer of this kind puts things, and how it is run silently."""

    def __init__(self, windows: Computer, suffix: str) -> None:
        self.windows, self.is_msi = windows, suffix == ".msi"
        programs = (
            windows.folder("PROGRAMFILES") if self.is_msi else windows.folder("LOCALAPPDATA") / "Programs"
        )
        self.folder = programs / "Sidesway"
        # Wine gives an MSI the user's Start menu, even when it installs for everybody.
        menu = windows.folder("PROGRAMDATA" if self.is_msi and windows.native else "APPDATA")
        self.shortcut = menu / "Microsoft/Windows/Start Menu/Programs/Sidesway.lnk"
        self.root = "HKEY_LOCAL_MACHINE" if self.is_msi else "HKEY_CURRENT_USER"

    def command(self, installer: Path) -> tuple[str | Path, ...]:
        return ("msiexec", "/i", installer, "/qn") if self.is_msi else (installer, "/S")

    def uninstall(self) -> None:
        for key in entries(self.windows):
            if self.is_msi:
                self.windows.run("msiexec", "/x", key.rpartition("\\")[2], "/qn")
            else:
                self.windows.run(self.folder / "Uninstall.exe", "/S")
        # NSIS's uninstaller returns at once, and leaves the work to a copy of itself.
        deadline = time.monotonic() + PATIENCE
        while entries(self.windows):
            require(time.monotonic() < deadline, "Uninstalling left the entry in Add/Remove Programs.")
            time.sleep(0.5)

    def class_value(self, name: str) -> str:
        keys = self.windows.registry(rf"{self.root}\Software\Classes\{name}")
        return next(iter(keys.values()), {}).get("@", "")

    def require_registered(self) -> None:
        found = entries(self.windows)
        require(len(found) == 1, f"Add/Remove Programs has {len(found)} entries.")
        ((key, entry),) = found.items()
        require(key.startswith(self.root), f"The entry in Add/Remove Programs is not under {self.root}.")
        version = self.windows.run(self.folder / "sidesway.exe", "--version").split()[-1]
        require(
            entry.get("DisplayVersion") == version, f"Add/Remove Programs does not give version {version}."
        )

        link = self.shortcut.read_bytes() if self.shortcut.is_file() else b""
        names = (WINDOW_PROGRAM.encode(encoding) for encoding in ("ascii", "utf-16-le"))
        require(any(name in link for name in names), "No Start menu entry leads to the program.")

        kind = self.class_value(".sway")
        require(kind, "The .sway file type is not registered.")
        for name, ending in ((r"shell\open\command", '" "%1"'), ("DefaultIcon", ",0")):
            value = self.class_value(rf"{kind}\{name}")
            program = value.endswith(ending) and self.windows.path(value.removesuffix(ending).lstrip('"'))
            require(program == self.folder / WINDOW_PROGRAM, f"The {name} of .sway files is '{value}'.")


def installed(windows: Computer, folder: Path, home: Path) -> Program:
    def settings() -> dict[str, str]:
        return {
            "/".join([*key.split("\\")[4:], name]): value
            for key, values in windows.registry(SETTINGS).items()
            for name, value in values.items()
        }

    def choose(key: str, value: str) -> None:
        *groups, name = key.split("/")
        windows.run("reg", "add", "\\".join([SETTINGS, "Sidesway", *groups]), "/v", name, "/d", value, "/f")

    return Program(
        folder,
        home,
        verb=partial(windows.run, folder / "sidesway.exe"),
        show=partial(windows.show, folder / WINDOW_PROGRAM),
        tour=partial(windows.run, folder / WINDOW_PROGRAM, SIDESWAY_TOUR="1"),
        settings=settings,
        choose=choose,
    )


def check(installer: Path, older: Path | None = None) -> dict[str, float]:
    """Raises at the first fault. Without an `older` installer, it upgrades from a stand-in."""
    suffix = installer.suffix.lower()
    with computer() as windows, tempfile.TemporaryDirectory() as work, ExitStack() as tidying:
        installation = Installation(windows, suffix)
        folder, home = installation.folder, windows.folder("LOCALAPPDATA") / "Sidesway"
        require(
            not (entries(windows) or folder.exists() or home.exists() or windows.registry(SETTINGS)),
            "Sidesway or its settings are on this computer already, and the check would remove them.",
        )
        tidying.callback(windows.succeeds, "reg", "delete", SETTINGS, "/f")
        for made in (home, folder):
            tidying.callback(shutil.rmtree, made, ignore_errors=True)
        tidying.callback(installation.uninstall)

        home.mkdir()
        program, first = installed(windows, folder, home), older or stand_in(Path(work).resolve(), suffix)
        windows.run(*installation.command(first))
        require((folder / WINDOW_PROGRAM).is_file(), f"The older version is not in {folder}.")
        require_kept = older and work_before_upgrade(program)
        for name in USERS_FILES:
            write(folder / name, name)
        windows.run(*installation.command(installer))
        require(not (folder / STALE).parent.exists(), "Upgrading left files of the older version.")
        if installation.is_msi:
            require(
                not windows.succeeds(*installation.command(first)), "An older version replaced a newer one."
            )
        installation.require_registered()

        files = set(folder.rglob("*"))
        if require_kept:
            require_kept(program)
        starts = use(program)
        require(set(folder.rglob("*")) == files, "The program wrote into its own folder.")

        before = contents(home), windows.registry(SETTINGS)
        require(before[1], "The program kept no settings.")
        installation.uninstall()
        require(
            (contents(home), windows.registry(SETTINGS)) == before, "Uninstalling changed the user's data."
        )
        users = {folder / name: name.encode() for name in USERS_FILES}
        require(
            users.items() <= contents(folder).items(), "The user's files in the program's folder are gone."
        )
        left = sorted(set(folder.rglob("*")) - {*users, *(path.parent for path in users)})
        require(not left, f"Uninstalling left {', '.join(map(str, left[:5]))}.")
        require(not installation.shortcut.exists(), "Uninstalling left the Start menu entry.")
        require(not installation.class_value(".sway"), "Uninstalling left the .sway file type.")
    return figures(installer, starts)
