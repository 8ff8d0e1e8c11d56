"""The hook for code signing: the shell command in SIDESWAY_SIGN, with {} for the file to sign in place.

NSIS runs this file as a script, on the uninstaller.
"""

import os
import shlex
import subprocess
import sys
from pathlib import Path

VARIABLE = "SIDESWAY_SIGN"


def signing_command() -> str:
    """Empty if nothing is to be signed."""
    command = os.environ.get(VARIABLE, "")
    if command and "{}" not in command:
        raise SystemExit(f"{VARIABLE} must have {{}} where the name of the file goes.")
    return command


def sign(path: Path) -> None:
    if not (command := signing_command()):
        return
    name = f'"{path.absolute()}"' if sys.platform == "win32" else shlex.quote(str(path.absolute()))
    before = path.read_bytes()
    # The messages leave out the command, which may hold a password.
    if status := subprocess.run(command.replace("{}", name), shell=True).returncode:
        raise SystemExit(f"{VARIABLE} failed on {path.name} with status {status}.")
    if path.read_bytes() == before:
        raise SystemExit(f"{VARIABLE} left {path.name} as it was. It must sign the file in place.")


if __name__ == "__main__":
    sign(Path(sys.argv[1]))
