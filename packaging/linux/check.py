"""The check of a .deb or a portable archive. check_installers.py runs it and gives it a display."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from checking import XScreen, answer, contents, figures, require, run, start_window, use


@contextmanager
def installed_deb(deb: Path) -> Iterator[Path]:
    require(run("dpkg-deb", "--field", deb, "Package") == "sidesway", "This is not Sidesway's package.")
    state = answer("dpkg-query", "--show", "--showformat=${db:Status-Status}", "sidesway")
    require(state in ("", "not-installed"), "Sidesway is installed already, and the check would remove it.")
    dpkg = ("sudo", "dpkg") if os.geteuid() else ("dpkg",)
    try:
        run(*dpkg, "--install", deb)
        files = [
            path for path in map(Path, run("dpkg", "--listfiles", "sidesway").split("\n")) if path.is_file()
        ]
        run("desktop-file-validate", "/usr/share/applications/sidesway.desktop")
        require(Path("/usr/share/icons/hicolor/scalable/apps/sidesway.svg") in files, "There is no icon.")
        types = Path("/usr/share/mime/globs2").read_text(encoding="utf-8")
        require("application/x-sidesway:*.sway" in types, "The .sway file type is not registered.")
        yield Path("/usr/bin/sidesway")
    finally:
        run(*dpkg, "--purge", "sidesway")
    left = [str(path) for path in (*files, Path("/opt/sidesway")) if os.path.lexists(path)]
    require(not left, f"Uninstalling left {', '.join(left[:5])}.")


@contextmanager
def unpacked_archive(archive: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="sidesway program ") as folder:
        run("tar", "--extract", "--file", archive, "--directory", folder)
        programs = list(Path(folder).glob("sidesway-*/sidesway"))
        require(programs, "The archive does not hold the program.")
        before = set(Path(folder).rglob("*"))
        yield programs[0]
        require(set(Path(folder).rglob("*")) == before, "The program wrote into its own folder.")


def check(installer: Path) -> dict[str, float]:
    """Raises at the first fault."""
    install = installed_deb if installer.suffix == ".deb" else unpacked_archive
    with tempfile.TemporaryDirectory(prefix="sidesway-home-") as folder:
        home = Path(folder)
        env = {"HOME": folder, "PATH": "/usr/bin:/bin", "LANG": "C.UTF-8"}
        with install(installer) as program:

            def show(project: Path) -> float:
                display = {"DISPLAY": os.environ["DISPLAY"]}
                return start_window([program, project], project.stem, env | display, XScreen())

            starts = use(program.resolve().parent, home, partial(run, program, env=env), show)
            users_files = contents(home)
        require(contents(home) == users_files, "Uninstalling changed the user's files.")
    return figures(installer, starts)
