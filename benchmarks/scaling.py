"""How time and memory grow with the model, in the solver and in the window.

Run it with the project's Python, on a display: .venv/bin/python benchmarks/scaling.py [MEMBERS ...]
Each figure comes from a new process. Peak memory is that of the whole process, as Linux reports it.
"""

import resource
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise
from multiprocessing import get_context
from pathlib import Path
from time import perf_counter

from buildings import building
from sidesway.core import buckle, load, save

SIZES = (1000, 10_000, 100_000)


def seconds(job: Callable[[], object]) -> float:
    start = perf_counter()
    job()
    return perf_counter() - start


def solver(path: Path) -> dict[str, float]:
    def once() -> float:
        frame = load(path)  # afresh, so that nothing is cached on it
        return seconds(lambda: buckle(frame, 5))

    times = [once()]
    while sum(times) < 4:
        times.append(once())
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3
    return {"Five modes, s": sorted(times)[len(times) // 2], "Peak memory, MB": peak}


def window(path: Path) -> dict[str, float]:
    # Here, so that Qt does not count towards the solver's memory.
    from driver import open_window, wait
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication
    from sidesway.core.model.edits.selection.arrange import move
    from sidesway.core.model.geometry.transforms import translation

    def drawn(job: Callable[[], object]) -> float:
        wait(lambda: not main.results.busy)  # for the model check of the step before
        return seconds(lambda: (job(), QApplication.processEvents(), QApplication.processEvents()))

    def move_a_joint() -> None:
        frame = document.frame
        document.apply("Move", move(frame, [frame.nodes[-1].id], (), translation(0.1, 0)).frame)

    with open_window() as main:
        document, actions, analysis = main.document, main.menus.actions, main.results.context.buckling
        analysis.scheduler.toggle_live_solve()
        main.recovery.close()  # autosave would fall into whichever step came a second after the edit
        steps = {
            "Open, s": lambda: main.files.open_path(path),
            "Move a joint, s": move_a_joint,
            "Undo, s": actions["undo"].trigger,
            "Save, s": actions["save"].trigger,
            "Select all, s": actions["select_all"].trigger,
        }
        rounds = [[drawn(step) for step in steps.values()] for _ in range(3)]
        figures = dict(zip(steps, map(min, *rounds), strict=True))

        beats, pulse = [perf_counter()], QTimer(interval=10)
        pulse.timeout.connect(lambda: beats.append(perf_counter()))
        pulse.start()
        analysis.solve()
        wait(lambda: analysis.current)
        figures["Longest pause in a solve, s"] = max(b - a for a, b in pairwise([*beats, perf_counter()]))
    return figures


def main() -> None:
    columns = {}
    with tempfile.TemporaryDirectory() as folder:
        for members in map(int, sys.argv[1:] or SIZES):
            frame, path, figures = building(members), Path(folder) / "frame.sway", {}
            save(frame, path)
            for job in (solver, window):
                with ProcessPoolExecutor(1, get_context("spawn")) as process:
                    figures |= process.submit(job, path).result()
            columns[len(frame.members)] = figures
    print(f"{'Members':30}" + "".join(f"{members:>18,}" for members in columns))
    for name in figures:
        row = [column[name] for column in columns.values()]
        print(f"{name:30}" + "".join(f"{value:10.4g} {f'×{value / row[0]:.1f}':>7}" for value in row))


if __name__ == "__main__":
    main()
