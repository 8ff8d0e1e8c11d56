"""Equilibrium paths against OpenSeesPy's corotational beams, at equal accuracy and as many points.

Needs the `benchmark` extra. Run it with the project's Python: .venv/bin/python benchmarks/path.py

OpenSees is given its steps, the coarsest mesh of each element that is accurate enough, and then the
quickest of its solvers, algorithms and tolerances; that search is not timed. Sidesway is given the goal
alone, and its time includes choosing mesh and steps, counting unstable modes and locating critical points.
"""

import os
import platform
from collections.abc import Callable, Iterator
from functools import partial
from time import process_time
from typing import NamedTuple

import numpy as np
from opensees_path import Leg, Settings, element_count, follow, ops
from sidesway.core import Frame, load, path
from sidesway.resources import VERIFICATION
from threadpoolctl import threadpool_limits

ACCURACY = 1e-3
ROUNDS = 7
ELEMENTS = ("elasticBeamColumn", "dispBeamColumnNL", "forceBeamColumnCBDI")
PIECES = (2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48)
CHOICES = {
    "tolerance": (1e-6, 1e-5, 1e-4, 1e-3, 1e-2),
    "system": ("SparseSYM", "ProfileSPD", "BandGeneral", "UmfPack"),
    "algorithm": ("Newton", "KrylovNewton", "ModifiedNewton"),
}


class Problem(NamedTuple):
    file: str
    legs: tuple[Leg, ...]  # the last one ends on the goal
    converged_pieces: int


PROBLEMS = (
    # P:y snaps back, but P:x grows meanwhile.
    Problem(
        "lee-frame.sway",
        (Leg("factor", 1.3, 20), Leg("P:x", 78, 30), Leg("P:x", 92, 22), Leg("P:y", -85, 13)),
        40,
    ),
    # Nearly symmetric, so the path turns a sharp corner. The goal is a fifth of the height.
    Problem(
        "frame-10x5.sway",
        (Leg("factor", 11.5, 16), Leg("n10_0:x", 0.03, 8), Leg("n10_0:x", 0.3, 8), Leg("n10_0:x", 7, 28)),
        12,
    ),
)


def converged(frame: Frame, watch: str, legs: tuple[Leg, ...], pieces: int) -> np.ndarray:
    """OpenSees in shorter steps, extrapolated from two meshes. Its error goes with the length squared."""
    legs = tuple(leg._replace(steps=5 * leg.steps) for leg in legs)
    # Each member of the finer mesh must have just twice the elements, so `pieces` divides evenly.
    coarse, fine = (follow(frame, watch, legs, Settings(ELEMENTS[0], n)) for n in (pieces, 2 * pieces))
    assert coarse is not None and fine is not None
    return fine + (fine - coarse) / 3


def error(points: np.ndarray | None, curve: np.ndarray) -> float:
    """The greatest distance from the curve, with displacement and factor as shares of their greatest."""
    if points is None:
        return np.inf
    scale = abs(curve).max(0)
    chords, offsets = np.diff(curve, axis=0) / scale, (points[:, None] - curve[:-1]) / scale
    along = ((offsets * chords).sum(-1) / (chords**2).sum(-1)).clip(0, 1)
    return float(np.linalg.norm(offsets - along[..., None] * chords, axis=-1).min(1).max())


def sidesway(frame: Frame, watch: str, until: float) -> np.ndarray:
    result = path(frame, watch, until)
    assert result.complete
    return np.array([(point.displacement, point.factor) for point in result.points])


def quickest(
    run: Callable[[Settings], np.ndarray | None], curve: np.ndarray, element: str
) -> Settings | None:
    def seconds(settings: Settings) -> float:
        start = process_time()
        points = run(settings)
        return process_time() - start if error(points, curve) <= ACCURACY else np.inf

    def coarsest_meshes() -> Iterator[Settings]:
        for share in (1, 0.5, 0.25):
            for pieces in PIECES:
                settings = Settings(element, pieces, share, tolerance=1e-6)
                missed = error(run(settings), curve)
                if missed <= ACCURACY:
                    yield settings
                    break
                if np.isinf(missed) and pieces >= 8:
                    break  # it fails to converge, and not for want of elements

    best = min(coarsest_meshes(), key=seconds, default=None)
    if best is None:
        return None
    for name, values in CHOICES.items():
        best = min([best._replace(**{name: value}) for value in values], key=seconds)
    return best


def compare(problem: Problem) -> None:
    frame, (watch, until, _) = load(VERIFICATION / problem.file), problem.legs[-1]
    curve = converged(frame, watch, problem.legs, problem.converged_pieces)
    print(f"\n{problem.file}, {watch} to {until}", flush=True)
    jobs: dict[str, Callable[[Frame], np.ndarray | None]] = {
        "Sidesway": partial(sidesway, watch=watch, until=until)
    }
    for element in ELEMENTS:
        if best := quickest(partial(follow, frame, watch, problem.legs), curve, element):
            jobs[element] = partial(follow, watch=watch, legs=problem.legs, settings=best)
            jobs[element](frame)
            print(f"  {best}: {element_count()} elements", flush=True)
        else:
            print(f"  {element} does not reach the accuracy in these steps.", flush=True)
    times: dict[str, list[float]] = {name: [] for name in jobs}
    answers = {}
    for _ in range(ROUNDS):  # the jobs take turns, so that a busy spell slows all alike
        for name, job in jobs.items():
            frame = load(VERIFICATION / problem.file)  # afresh, so that nothing is cached on it
            start = process_time()
            answers[name] = job(frame)
            times[name].append(process_time() - start)
    print(f"  {'':22}{'ms':>8}{'Points':>8}{'Error, %':>10}{'Sidesway / this':>17}")
    for name, points in answers.items():
        seconds = np.median(times[name])
        print(
            f"  {name:22}{1000 * seconds:8.0f}{len(points):8}{100 * error(points, curve):10.3f}"
            f"{np.median(times['Sidesway']) / seconds:17.2f}"
        )


def main() -> None:
    ops.logFile(os.devnull, "-noEcho")  # settings that fail are part of the search
    print(f"Processor time, median of {ROUNDS} rounds.", end=" ")
    print(f"Python {platform.python_version()}, OpenSees {ops.version()}.")
    with threadpool_limits(1):
        for problem in PROBLEMS:
            compare(problem)


if __name__ == "__main__":
    main()
