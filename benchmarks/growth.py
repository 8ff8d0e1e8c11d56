"""Every analysis at a usual size and at ten times it: processor time, and the longest wait for progress.

Run it with the project's Python: .venv/bin/python benchmarks/growth.py [NAME ...]
A name is an analysis, a frame, or both, such as path, rods or path/rods.
"""

import argparse
import tempfile
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from time import process_time
from typing import NamedTuple

from growing_frames import FRAMES
from sidesway import core
from sidesway.core import Frame, ModelError
from sidesway.core.analyses.check.sizing.search import lightest_sections
from sidesway.core.analyses.explain.design.parameters import parameters
from sidesway.core.analyses.explain.design.sensitivity import sensitivity
from sidesway.core.analyses.explain.design.stiffening import propose
from sidesway.core.analyses.explain.design.sweep import sweep
from sidesway.core.analyses.explain.energy.diagram import bifurcation_diagram
from sidesway.core.analyses.explain.energy.ritz import rayleigh_ritz
from sidesway.core.analyses.explain.energy.well import energy_well
from sidesway.core.analyses.lateral.frame.bracing import where_to_brace
from sidesway.core.analyses.motion.release.analysis import release
from sidesway.core.analyses.static.envelope import envelope
from sidesway.core.errors import Cancelled
from sidesway.core.presentation.workbook.export import export_workbook
from sidesway.core.progress import Progress


def stiffen(frame: Frame, progress: Progress) -> object:
    result = core.buckle(frame, 1, progress=progress)
    return propose(result, 1.5 * result.factors[0], progress)


def sweep_section(frame: Frame, progress: Progress) -> object:
    parameter = parameters(frame, members=[frame.members[0].id])[0]
    now = parameter.value(frame) or 1.0
    return sweep(frame, parameter, (now / 2, 2 * now), progress=progress)


def report(frame: Frame, progress: Progress) -> object:
    from PySide6.QtWidgets import QApplication
    from sidesway.gui.report.options import Options, Source
    from sidesway.gui.report.writing import write_report

    _ = QApplication.instance() or QApplication(["growth", "-platform", "offscreen"])
    with tempfile.TemporaryDirectory() as folder:
        return write_report(frame, Source("frame.sway"), Options(), Path(folder, "report.pdf"), progress)


ANALYSES: dict[str, Callable[..., object]] = {
    "buckle": core.buckle,
    "fe": partial(core.buckle, method="fe"),
    "inelastic": partial(core.buckle, inelastic=True),
    "static": core.static,
    "second-order": partial(core.static, order=2),
    "envelope": partial(envelope, order=2),
    "path": core.path,
    "lateral": core.lateral,
    "whole-frame": core.lateral_frame,
    "brace": where_to_brace,
    "collapse": core.collapse,
    "check": core.check,
    "sizing": lightest_sections,
    "summary": core.summary,
    "vibrate": core.vibrate,
    "critical": core.dynamic_stability,
    "pulsating": partial(core.unstable_bands, amplitude=0.5),
    "release": release,
    "well": energy_well,
    "diagram": bifurcation_diagram,
    "ritz": rayleigh_ritz,
    "sensitivity": lambda frame, progress: sensitivity(core.buckle(frame, 1, progress=progress), 0, progress),
    "stiffen": stiffen,
    "sweep": sweep_section,
    "workbook": export_workbook,
    "report": report,
}
ROWS = [(analysis, frame) for analysis in ANALYSES for frame in ("moment", "rods")]
ROWS += [
    ("lateral", "ties"),
    ("lateral", "point-loads"),
    ("whole-frame", "spans"),
    ("whole-frame", "purlins"),
]
ROWS += [("whole-frame", "ties"), ("critical", "wind")]


class Run(NamedTuple):
    seconds: float
    wait: float  # the longest between calls of progress
    step: str  # that was shown during it
    ending: str  # if there is no result


def measure(analysis: str, frame: Frame, patience: float) -> Run:
    start = last = process_time()
    longest, shown, ending = (0.0, ""), "", ""

    def progress(step: str) -> None:
        nonlocal last, longest, shown
        now = process_time()
        longest, last, shown = max(longest, (now - last, shown)), now, step
        if now - start > patience:
            raise Cancelled

    try:
        ANALYSES[analysis](frame, progress=progress)
    except Cancelled:
        ending = "stopped"
    except ModelError as error:
        ending = f"refused: {error}"
    return Run(process_time() - start, *max(longest, (process_time() - last, shown)), ending)


def best_run(analysis: str, frame: Frame, patience: float) -> Run:
    """A short run is repeated, which also keeps imports out of it."""
    runs = [measure(analysis, frame, patience)]
    while len(runs) < 5 and sum(run.seconds for run in runs) < 1.0:
        runs.append(measure(analysis, frame, patience))
    return min(runs)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join([*ANALYSES, *FRAMES]))
    parser.add_argument("--scale", type=float, default=1, help="multiplies both sizes (default: 1)")
    parser.add_argument("--patience", type=float, default=120, help="seconds for one run (default: 120)")
    arguments = parser.parse_args()
    rows = {row: {*row, "/".join(row)} for row in ROWS}
    if unknown := set(arguments.names).difference(*rows.values()):
        parser.error(f"there is no row '{unknown.pop()}'")
    sized = cache(lambda name, times: FRAMES[name](times * arguments.scale))
    print(f"{'':24}{'Members':>14}{'Seconds':>16}{'Ratio':>7}{'Longest wait':>14}")
    for (analysis, name), names in rows.items():
        if arguments.names and names.isdisjoint(arguments.names):
            continue
        frames = sized(name, 1), sized(name, 10)
        usual, large = (best_run(analysis, frame, arguments.patience) for frame in frames)
        slowest, ratio = max(usual, large, key=lambda run: run.wait), large.seconds / usual.seconds
        print(
            f"{analysis + '/' + name:24}{len(frames[0].members):7}{len(frames[1].members):7}"
            f"{usual.seconds:8.3f}{large.seconds:8.2f}{ratio:7.1f}{slowest.wait:14.2f}",
            usual.ending or large.ending or (f"after '{slowest.step}'" if slowest.wait > 0.3 else ""),
            flush=True,
        )


if __name__ == "__main__":
    main()
