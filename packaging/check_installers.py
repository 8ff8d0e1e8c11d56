"""Install each installer, use the program as an engineer would, and uninstall it.

On Linux: .deb (as root, or with sudo) and .tar.xz here, .exe and .msi under Wine.
On Windows: .exe and .msi (as an administrator).
"""

import argparse
import json
import os
import runpy
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

HERE = Path(__file__).resolve().parent
PLATFORMS = {".deb": "linux", ".tar.xz": "linux", ".exe": "windows", ".msi": "windows"}
sys.path.insert(0, str(HERE))  # for what the platforms' checks share


def kind_of(installer: Path) -> str:
    return next((end for end in PLATFORMS if installer.name.lower().endswith(end)), "")


def platform_of(installer: Path) -> str | None:
    return PLATFORMS.get(kind_of(installer))


@contextmanager
def running(*command: str) -> Iterator[subprocess.Popen[str]]:
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    try:
        yield process
    finally:
        process.terminate()
        process.communicate()


@contextmanager
def desktop(number: int | None) -> Iterator[None]:
    """Point DISPLAY at a new X server with a window manager."""
    display = [] if number is None else [f":{number}"]
    with running("Xvfb", *display, "-displayfd", "1", "-noreset", "-screen", "0", "1366x768x24") as server:
        if not (ready := server.stdout and server.stdout.readline().strip()):
            raise SystemExit("Xvfb did not start. Is that display in use?")
        os.environ["DISPLAY"] = f":{ready}"
        with running("openbox") as manager:
            while subprocess.run(["xdotool", "get_num_desktops"], capture_output=True).returncode:
                if manager.poll() is not None:
                    raise SystemExit("openbox did not start.")
                time.sleep(0.1)
            yield


def passes(installer: Path, older: Path | None = None) -> bool:
    check = runpy.run_path(str(HERE / str(platform_of(installer)) / "check.py"))["check"]
    try:
        figures = check(installer.resolve(), older and older.resolve())
    except (Exception, SystemExit) as error:  # one failure must not hide the others' results
        print(f"FAILED {installer.name}: {error}", flush=True)
        return False
    over = f" over {older.name}" if older else ""
    print(f"passed {installer.name}{over}: {json.dumps(figures, default=str)}", flush=True)
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("installers", metavar="INSTALLER", type=Path, nargs="+")
    parser.add_argument("--display", type=int, help="the number of the X display to start (a free one)")
    parser.add_argument(
        "--upgrade-from",
        metavar="OLDER",
        type=Path,
        nargs="+",
        default=[],
        help="an earlier release's installers, one of each kind: each is installed and used first",
    )
    arguments = parser.parse_args()
    older = {kind_of(installer): installer for installer in arguments.upgrade_from}
    for installer in (*arguments.installers, *arguments.upgrade_from):
        if not platform_of(installer):
            parser.error(f"{installer} is not an installer: expected {', '.join(PLATFORMS)}")
        if sys.platform == "win32" and platform_of(installer) != "windows":
            parser.error(f"{installer} can be checked on Linux only")
        if not installer.is_file():
            parser.error(f"{installer} is not a file")
        if older and kind_of(installer) not in older:
            parser.error(f"--upgrade-from names no {kind_of(installer)} file for {installer}")
    with nullcontext() if sys.platform == "win32" else desktop(arguments.display):
        results = [passes(installer, older.get(kind_of(installer))) for installer in arguments.installers]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
