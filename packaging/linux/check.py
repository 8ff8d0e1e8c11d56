"""The check of a .deb or a portable archive. check_installers.py runs it and gives it a display."""

import configparser
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from checking import (
    Program,
    XScreen,
    answer,
    contents,
    figures,
    require,
    run,
    start_window,
    use,
    work_before_upgrade,
)

Install = Callable[[Path], Path]  # takes an installer, and returns the command


@contextmanager
def debian_packages() -> Iterator[Install]:
    state = answer("dpkg-query", "--show", "--showformat=${db:Status-Status}", "sidesway")
    require(state in ("", "not-installed"), "Sidesway is installed already, and the check would remove it.")
    dpkg = ("sudo", "dpkg") if os.geteuid() else ("dpkg",)
    every_file = {Path("/opt/sidesway")}

    def install(deb: Path) -> Path:
        require(run("dpkg-deb", "--field", deb, "Package") == "sidesway", "This is not Sidesway's package.")
        run(*dpkg, "--install", deb)
        files = set(filter(Path.is_file, map(Path, run("dpkg", "--listfiles", "sidesway").split("\n"))))
        every_file.update(files)
        run("desktop-file-validate", "/usr/share/applications/sidesway.desktop")
        require(Path("/usr/share/icons/hicolor/scalable/apps/sidesway.svg") in files, "There is no icon.")
        types = Path("/usr/share/mime/globs2").read_text(encoding="utf-8")
        require("application/x-sidesway:*.sway" in types, "The .sway file type is not registered.")
        return Path("/usr/bin/sidesway")

    try:
        yield install
    finally:
        run(*dpkg, "--purge", "sidesway")
    left = [str(path) for path in sorted(every_file) if os.path.lexists(path)]
    require(not left, f"Uninstalling left {', '.join(left[:5])}.")


@contextmanager
def archives() -> Iterator[Install]:
    """Each version unpacks into a folder of its own."""
    with tempfile.TemporaryDirectory(prefix="sidesway program ") as name:
        folder, unpacked = Path(name), set()

        def install(archive: Path) -> Path:
            run("tar", "--extract", "--file", archive, "--directory", folder)
            programs = set(folder.glob("sidesway-*/sidesway")) - unpacked
            require(programs, "The archive does not hold the program.")
            unpacked.update(folder.rglob("*"))
            return programs.pop()

        yield install
        require(set(folder.rglob("*")) == unpacked, "The program wrote into its own folder.")


def installed(command: Path, home: Path) -> Program:
    env = {"HOME": str(home), "PATH": "/usr/bin:/bin", "LANG": "C.UTF-8"}
    on_screen = env | {"DISPLAY": os.environ.get("DISPLAY", "")}
    file = home / ".config/Sidesway/Sidesway.conf"

    def read() -> configparser.RawConfigParser:
        ini = configparser.RawConfigParser()
        ini.read(file, encoding="utf-8")
        return ini

    def settings() -> dict[str, str]:
        pairs = ((f"{group}/{key}", value) for group, keys in read().items() for key, value in keys.items())
        return {key.removeprefix("General/"): value for key, value in pairs}

    def choose(key: str, value: str) -> None:
        ini, (group, _, name) = read(), key.rpartition("/")
        ini.read_dict({group or "General": {name: value}})
        with file.open("w", encoding="utf-8") as stream:
            ini.write(stream, space_around_delimiters=False)

    return Program(
        command.resolve().parent,
        home,
        verb=partial(run, command, env=env),
        show=lambda title, *words: start_window([command, *words], title, on_screen, XScreen()),
        tour=partial(run, command, env=on_screen | {"SIDESWAY_TOUR": "1"}),
        settings=settings,
        choose=choose,
    )


def check(installer: Path, older: Path | None = None) -> dict[str, float]:
    """Raises at the first fault."""
    system = debian_packages if installer.suffix == ".deb" else archives
    with tempfile.TemporaryDirectory(prefix="sidesway-home-") as folder:
        home = Path(folder)
        with system() as install:
            require_kept = older and work_before_upgrade(installed(install(older), home))
            program = installed(install(installer), home)
            if require_kept:
                require_kept(program)
            starts = use(program)
            users_files = contents(home)
        require(contents(home) == users_files, "Uninstalling changed the user's files.")
    return figures(installer, starts)
