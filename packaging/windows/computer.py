"""The Windows that an installer is checked on: this computer, or on Linux a new one under Wine."""

import ctypes
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from checking import PATIENCE, XScreen, run, start_window
from windows import wine

WM_NULL, WM_CLOSE = 0x00, 0x10
Keys = dict[str, dict[str, str]]


class NativeScreen:
    """Reads no pixels: a window counts as drawn once it answers a message."""

    def find(self, title: str) -> int | None:
        user, found = ctypes.windll.user32, []

        @ctypes.WINFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)
        def visit(window: int, _: int) -> bool:
            text = ctypes.create_unicode_buffer(512)
            user.GetWindowTextW(ctypes.c_void_p(window), text, len(text))
            if title in text.value and user.IsWindowVisible(ctypes.c_void_p(window)):
                found.append(window)
            return True

        user.EnumWindows(visit, None)
        return next(iter(found), None)

    def is_drawn(self, window: int) -> bool:
        send = ctypes.windll.user32.SendMessageTimeoutW
        return bool(send(ctypes.c_void_p(window), WM_NULL, None, None, 0, 100, None))

    def close(self, window: int) -> None:
        ctypes.windll.user32.PostMessageW(ctypes.c_void_p(window), WM_CLOSE, None, None)


class Computer:
    def __init__(self, env: dict[str, str]) -> None:
        self._env = env
        self.native = sys.platform == "win32"

    def run(self, *words: str | Path, **variables: str) -> str:
        return run(*self._command(*words), env=self._env | variables)

    def succeeds(self, *words: str | Path) -> bool:
        done = subprocess.run(
            self._command(*words),
            env=self._env,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=PATIENCE,
        )
        return not done.returncode

    def show(self, program: Path, title: str, *words: Path) -> float:
        screen = NativeScreen() if self.native else XScreen()
        return start_window(self._command(program, *words), title, self._env, screen)

    def path(self, name: str) -> Path:
        """Where a file that Windows names is to be found."""
        return Path(name).resolve() if self.native else wine.from_windows(name, self._env)

    def folder(self, variable: str) -> Path:
        return self.path(self._env[variable] if self.native else self.run("cmd", "/c", f"echo %{variable}%"))

    def registry(self, key: str) -> Keys:
        """The text values of a key and of those below it. A key's default value is named @."""
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "key.reg")
            found = self.succeeds("reg", "export", key, file, "/y")
            return parse_registry(file.read_text(encoding="utf-16", errors="replace")) if found else {}

    def _command(self, *words: str | Path) -> list[str]:
        return (
            list(map(str, words))
            if self.native
            else ["wine", *(wine.to_windows(word, self._env) for word in words)]
        )


def parse_registry(export: str) -> Keys:
    keys: Keys = {}
    values: dict[str, str] = {}
    for line in export.splitlines():
        if line.startswith("["):
            values = keys[line[1:-1]] = {}
        elif found := re.fullmatch(r'(@|".*?")="(.*)"', line):
            values[found[1].strip('"')] = re.sub(r"\\(.)", r"\1", found[2])
    return keys


@contextmanager
def computer() -> Iterator[Computer]:
    if sys.platform == "win32":
        yield Computer({name: value for name, value in os.environ.items() if name != "SIDESWAY_HOME"})
    else:
        with wine.new_prefix() as env:
            yield Computer(env)
