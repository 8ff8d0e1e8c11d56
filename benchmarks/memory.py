"""Resident memory of the window during edits, and of a report as its combinations grow. Linux only.

Run it with the project's Python, on a display: .venv/bin/python benchmarks/memory.py buckling
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from buildings import as_in_practice, building
from driver import open_window, wait
from msgspec.structs import replace
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from sidesway.core import Combination, Frame, save
from sidesway.gui.shell.window import MainWindow

STEPS_A_DRAG = 20
LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def resident() -> float:
    """In MB."""
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def drag(window: MainWindow) -> None:
    """The last joint, by mouse, to and fro with every step solved; then undo."""
    viewport, document = window.canvas.viewport(), window.document
    wait(lambda: not window.results.busy)
    QApplication.processEvents()  # a result may open its table
    window.canvas.fit()
    at = start = window.canvas.to_screen(*document.frame.coordinates[-1])
    QTest.mousePress(viewport, LEFT, PLAIN, at)
    for step in range(STEPS_A_DRAG):
        before = document.frame
        at = start + QPoint(50 + 100 * (step % 2), 0)  # more than a step of the grid
        move = QEvent.Type.MouseMove, QPointF(at), viewport.mapToGlobal(QPointF(at))
        QApplication.sendEvent(viewport, QMouseEvent(*move, Qt.MouseButton.NoButton, LEFT, PLAIN))
        assert document.frame is not before, "the joint did not move"
        wait(lambda: not window.results.busy)
    QTest.mouseRelease(viewport, LEFT, PLAIN, at)
    wait(lambda: not window.results.busy)
    document.undo_stack.undo()


def window_memory(frame: Frame, page: str, edits: int) -> None:
    with open_window() as window:
        window.document.reset(frame)
        window.results.turn_to(page)
        sizes = []
        for _ in range(1 + edits // STEPS_A_DRAG):  # the first drag loads modules and fills caches
            drag(window)
            sizes.append(resident())
        print(
            f"{len(frame.members)} members, {page} page, {edits} steps of drags: {sizes[0]:.0f} MB before, "
            f"{sizes[-1]:.0f} MB after, {max(sizes):.0f} MB at most"
        )


def report_memory(frame: Frame, count: int) -> None:
    case = frame.load_cases[0].id
    combinations = tuple(Combination(f"C{n}", {case: 1 + n / 20}) for n in range(count))
    with tempfile.TemporaryDirectory() as folder:
        save(replace(frame, combinations=combinations), file := f"{folder}/frame.sway")
        words = [sys.executable, "-m", "sidesway.cli", "report", file, "-o", f"{folder}/report.pdf"]
        with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
    assert not status, "the report failed"
    print(f"{len(frame.members)} members, report of {count} combinations: {usage.ru_maxrss * 1024e-6:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=("buckling", "response", "path", "explain", "report"))
    parser.add_argument("--members", type=int, default=80, help="roughly")
    parser.add_argument("--edits", type=int, default=500)
    arguments = parser.parse_args()
    frame = as_in_practice(building(arguments.members))
    if arguments.part == "report":
        for count in (2, 12):
            report_memory(frame, count)
    else:
        window_memory(frame, arguments.part, arguments.edits)


if __name__ == "__main__":
    main()
