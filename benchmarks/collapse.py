"""Collapse loads against OpenSeesPy's force-based fibre beams: speed at equal accuracy, and random frames.

Needs the `benchmark` extra. Run it as .venv/bin/python benchmarks/collapse.py [FRAMES]

OpenSees is given the displacement to control, its value at the peak, and either the quickest mesh and steps
that are within 1 %, whose search is not timed, or the two meshes that would show it. Sidesway is given
the frame alone, and its time includes a second mesh for the error estimate, the elastic critical load
and the checks out of plane.
"""

import os
import sys
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path
from time import process_time

import numpy as np
from opensees_collapse import Settings, peak
from opensees_path import ops
from sidesway.core import Frame, ModelError, collapse, load
from sidesway.core.analyses.collapse.result import CollapseResult
from sidesway.resources import VERIFICATION
from threadpoolctl import threadpool_limits

TESTS = Path(__file__).parents[1] / "tests"
sys.path.insert(0, str(TESTS / "support"))
from yielding import building, yielding_frame  # noqa: E402  # pyright: ignore[reportMissingImports]

FINE, ROUNDS, SAMPLE = Settings(6, 80, 8), 5, 20


def control(frame: Frame, result: CollapseResult) -> tuple[str, int, float]:
    """The joint that sways most at the peak."""
    sway = result.points[result.peak].nodes[:, 0]
    row = int(abs(sway).argmax())
    return frame.nodes[row].id, 0, float(sway[row])


def seconds(work: Callable[[], object]) -> float:
    start = process_time()
    work()
    return process_time() - start


def speed() -> None:
    frame = load(VERIFICATION / "collapse-six-storeys.sway")
    result = collapse(frame)
    where = control(frame, result)
    true = peak(frame, *where, FINE) or np.nan
    print(
        f"Six storeys: OpenSees with {FINE} gives {true:.4f}; Sidesway is {result.factor / true - 1:+.2%} "
        "from it."
    )
    options = [Settings(*each) for each in product((1, 2, 3, 4), (5, 10, 20), (3, 5))]
    errors = {each: (peak(frame, *where, each) or np.inf) / true - 1 for each in options}
    good = [each for each, error in errors.items() if abs(error) <= 0.01]
    best = min(good, key=lambda each: seconds(partial(peak, frame, *where, each)))
    rivals = {
        f"tuned with hindsight, {best}": [best],
        "with 2 and then 4 elements a member, as Sidesway": [Settings(2, 10), Settings(4, 10)],
    }
    for name, runs in rivals.items():
        work = [partial(collapse, frame), *(partial(peak, frame, *where, each) for each in runs)]
        ours, *theirs = np.min([[seconds(each) for each in work] for _ in range(ROUNDS)], 0)
        print(
            f"OpenSees {name}: {sum(theirs):.3f} s. Sidesway: {ours:.3f} s, {ours / sum(theirs):.2f} times "
            "that."
        )


def sample() -> None:
    errors = []
    for seed in range(SAMPLE):
        result = collapse(frame := building(seed, plain=True))
        if result.complete and (true := peak(frame, *control(frame, result), FINE)):
            errors.append(result.factor / true - 1)
            print(
                f"  seed {seed}: {result.factor:.4f} ± {result.error_estimate:.2%}, {errors[-1]:+.2%} from "
                "OpenSees"
            )
    print(
        f"{len(errors)} of {SAMPLE} frames reach a peak in both: from {min(errors):+.2%} to "
        f"{max(errors):+.2%}."
    )


def campaign(frames: int) -> None:
    endings, worst = Counter[str](), 0.0
    for seed in range(frames):
        try:
            result = collapse(yielding_frame(seed))
        except ModelError as error:
            endings[f"refused: {str(error)[:24]}"] += 1
        else:
            endings[result.ending] += 1
            worst = max(worst, result.error_estimate or 0.0)
    print(f"{frames} random frames: {dict(endings)}. The greatest estimated error is {worst:.2%}.")


if __name__ == "__main__":
    ops.logFile(os.devnull, "-noEcho")
    with threadpool_limits(1):
        speed()
        sample()
        campaign(int(sys.argv[1]) if sys.argv[1:] else 200)
