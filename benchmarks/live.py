"""From an edit to the redrawn result in the real window.

Run it with the project's Python, on a display: .venv/bin/python benchmarks/live.py
"""

from collections.abc import Callable
from statistics import median
from time import perf_counter, process_time, thread_time
from typing import Any

from buildings import as_in_practice
from driver import open_window, wait
from PySide6.QtCore import QEvent, QObject
from sidesway.core import Frame, buckle, load
from sidesway.core.model.edits.selection.arrange import move
from sidesway.core.model.geometry.transforms import translation
from sidesway.gui.pages.framework import buckling as solution
from sidesway.gui.shell.window import MainWindow
from sidesway.resources import VERIFICATION

FILE = VERIFICATION / "frame-10x5.sway"
ROUNDS = 40


class Monitor(QObject):
    """Notes that the canvas is painted with a current result. The panels are painted in the same pass."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__()
        self.live, self.seen = window.results.context.buckling, False
        window.canvas.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        self.seen |= event.type() == QEvent.Type.Paint and self.live.current
        return False


def edits(window: MainWindow, frame: Frame, edit: Callable[[Frame], None]) -> str:
    solves, totals, work = [], [], []
    watch = Monitor(window)

    def timed(*args: Any, **options: Any) -> Any:
        start = thread_time()
        result = buckle(*args, **options)
        solves.append(thread_time() - start)
        return result

    solution.buckle = timed
    for step in range(1, ROUNDS + 1):
        wait(lambda: not window.results.busy)
        watch.seen = False
        start, used = perf_counter(), process_time()
        edit(move(frame, [frame.nodes[-1].id], (), translation(0.01 * step, 0)).frame)
        wait(lambda: watch.seen)
        totals.append(perf_counter() - start)
        work.append(process_time() - used)
    solution.buckle = buckle
    slow = sorted(totals)[ROUNDS * 9 // 10]
    processor = f"processor time {ms(median(work))}, of which buckle {ms(median(solves))}"
    return f"{ms(median(totals))} (9 in 10 within {ms(slow)}); {processor}"


def ms(seconds: float) -> str:
    return f"{seconds * 1e3:.0f} ms"


def main() -> None:
    with open_window() as window:
        document, frame = window.document, as_in_practice(load(FILE))
        document.reset(frame)
        print(f"{FILE.name}, {len(frame.members)} members with self weight, median of {ROUNDS}")
        print("A changed value:", edits(window, frame, lambda moved: document.apply("Move", moved)))
        print("A step of a drag:", edits(window, frame, document.preview))
        document.cancel_preview()


if __name__ == "__main__":
    main()
