import io
import subprocess
import sys
from types import SimpleNamespace

import pytest
from sidesway.cli import desktop, main
from sidesway.resources import examples

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")

LDD = """\
\tlibQt6Core.so.6 => /somewhere/libQt6Core.so.6 (0x1)
\tlibxcb-cursor.so.0 => not found
\tlibEGL.so.1 => not found
\tlibxkbcommon-x11.so.0 => not found
\tlibglib-2.0.so.0 => not found
"""
INSTALL = "apt-get install -y libegl1 libglib2.0-0 libxcb-cursor0 libxkbcommon-x11-0"


@pytest.fixture
def machine(monkeypatch):
    """A Debian machine that lacks some libraries until apt-get has run."""
    state = SimpleNamespace(commands=[], opened=[])

    def run(command, **_):
        if command[0] != "ldd":
            state.commands.append(" ".join(command))
        return subprocess.CompletedProcess(command, 0, "" if state.commands else LDD)

    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setattr(desktop.subprocess, "run", run)
    monkeypatch.setattr(desktop.shutil, "which", lambda name: name in ("ldd", "apt-get"))
    window = SimpleNamespace(run=lambda path: state.opened.append(path) or 0)
    monkeypatch.setitem(sys.modules, "sidesway.gui.shell.app", window)
    return state


def keyboard(monkeypatch, text, terminal):
    stream = io.StringIO(text)
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stdin", stream)


@pytest.mark.parametrize(("words", "title"), [([], "Portal frame"), ([str(examples()[1])], "Euler columns")])
def test_without_a_display_it_solves_in_the_terminal(monkeypatch, capsys, words, title):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert main(words) == 0
    out, err = capsys.readouterr()
    assert "no display" in err
    assert title in out
    assert "Critical load factor" in out


@pytest.mark.parametrize(("answer", "terminal"), [("y\n", False), ("\n", True), ("", True)])
def test_missing_libraries_are_named_and_not_installed_unasked(
    machine, monkeypatch, capsys, answer, terminal
):
    keyboard(monkeypatch, answer, terminal)
    assert main([]) == 1
    assert INSTALL in capsys.readouterr().err
    assert machine.commands == machine.opened == []


def test_the_window_opens_once_they_are_installed(machine, monkeypatch):
    keyboard(monkeypatch, "y\n", True)
    assert main(["frame.sway"]) == 0
    assert machine.commands[-1].endswith(INSTALL)
    assert machine.opened == ["frame.sway"]
