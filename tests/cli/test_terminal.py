"""Progress and Ctrl+C, on a real pseudo-terminal."""

import os
import select
import signal
import subprocess
import sys

import pytest
from sidesway.resources import EXAMPLES

PORTAL = EXAMPLES / "haunched-portal.sway"


def read_until(terminal: int, mark: bytes | None) -> bytes:
    seen = b""
    while (mark is None or mark not in seen) and select.select([terminal], [], [], 60)[0]:
        try:
            more = os.read(terminal, 4096)
        except OSError:  # the program has ended
            more = b""
        if not more:
            break
        seen += more
    return seen


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pseudo-terminals")
def test_long_work_shows_progress_and_ctrl_c_wipes_it_and_writes_nothing(tmp_path):
    terminal, end = os.openpty()
    command = [sys.executable, "-m", "sidesway.cli", "export", PORTAL, "-o", tmp_path / "a.xlsx"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=end,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    ) as program:
        os.close(end)
        shown = read_until(terminal, b" s)")
        program.send_signal(signal.SIGINT)
        shown += read_until(terminal, None)
        assert (program.communicate()[0], program.returncode) == (b"", 130)
    os.close(terminal)
    assert b" s)" in shown
    assert b"\n" not in shown
    assert shown.endswith(b"\r" + b" " * 79 + b"\r")
    assert not list(tmp_path.iterdir())


def test_ctrl_c_in_a_pipe_prints_nothing(run, monkeypatch):
    def interrupted(frame, load, progress):
        progress("At a factor of 0.5")
        raise KeyboardInterrupt

    monkeypatch.setattr("sidesway.core.analyses.collapse.analysis.collapse", interrupted)
    assert run("collapse", PORTAL) == (130, "", "")
