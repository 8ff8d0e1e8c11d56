"""Five modes by the exact method, against SciPy and fem2d; and the command's start-up.

Run it with the project's Python: .venv/bin/python benchmarks/buckling.py
"""

import platform
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from time import perf_counter

import baseline
import numpy as np
import scipy
from buildings import as_in_practice
from sidesway.core import Frame, buckle, load
from sidesway.core.io.project import dumps, loads
from sidesway.resources import VERIFICATION
from threadpoolctl import threadpool_limits

MODES = 5
Job = Callable[[Frame], object]


def exact(frame: Frame) -> np.ndarray:
    return buckle(frame, MODES).factors


def exact_with_all_output(frame: Frame) -> np.ndarray:
    result = buckle(frame, MODES)
    for mode in result.modes:
        _ = mode.nodes, mode.K, mode.energy_share
    return result.factors


def race(frame: Frame, jobs: dict[str, Job], rounds: int) -> dict[str, tuple[float, object]]:
    """Each job's median seconds, after one round to warm up, and what it returns."""
    text, answers = dumps(frame), {}
    times: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(1 + rounds):  # the jobs take turns, so that a busy spell slows all alike
        for name, job in jobs.items():
            fresh = loads(text)  # so that nothing is cached on it
            start = perf_counter()
            answers[name] = job(fresh)
            times[name].append(perf_counter() - start)
    return {name: (float(np.median(times[name][1:])), answers[name]) for name in jobs}


def converged(frame: Frame) -> np.ndarray:
    """From 16 and 32 cubic elements a member. Ours, as round-off spoils the baseline's past 1e-8."""
    coarse, fine = (buckle(frame, MODES, "fe", elements=elements).factors for elements in (16, 32))
    return fine + (fine - coarse) / 15


def compare(title: str, frame: Frame, jobs: dict[str, Job], rounds: int) -> None:
    """Speed-ups are over the last job."""
    results, reference = race(frame, jobs, rounds), converged(frame)
    *_, (last, _) = results.values()
    print(f"\n{title}: {len(frame.members):,} members, median of {rounds} rounds.")
    print(f"{'':52}{'ms':>8}{'Speed-up':>10}{'Error':>10}")
    for name, (time, factors) in results.items():
        error = abs(np.asarray(factors) / reference - 1).max()
        print(f"{name:52}{1000 * time:8.1f}{last / time:10.2f}{error:10.0e}")


def against_scipy() -> None:
    jobs: dict[str, Job] = {
        "Sidesway, exact": exact,
        "The same, with every mode's joint and member output": exact_with_all_output,
        "SciPy, 8 cubic elements per member": lambda frame: baseline.buckle(frame, MODES, 8)[0],
    }
    for file in ("frame-40x12.sway", "frame-10x5.sway"):
        frame = load(VERIFICATION / file)
        compare(f"{file}, with joint loads only", frame, jobs, 31)
        compare(f"{file}, with line loads, hinges and self weight", as_in_practice(frame), jobs, 31)


def against_fem2d() -> None:
    if not find_spec("fem2d"):
        print("\nFor the comparison with fem2d, install the project's 'benchmark' extra.")
        return
    import with_fem2d

    jobs: dict[str, Job] = {"Sidesway, exact": exact}
    for elements in (1, 2, 4):
        jobs[f"fem2d {version('fem2d')}, {elements} a member"] = partial(with_fem2d.buckle, MODES, elements)
    compare("frame-10x5.sway, against fem2d", load(VERIFICATION / "frame-10x5.sway"), jobs, 3)


def start_up() -> None:
    def running(*words: str) -> Job:
        return lambda _: subprocess.run([sys.executable, *words], check=True, stdout=subprocess.DEVNULL)

    file = "portal-fixed.sway"
    jobs = {
        "ours": running("-m", "sidesway.cli", "buckle", str(VERIFICATION / file)),
        "scipy": running("-c", "import scipy.sparse.linalg"),
    }
    (ours, _), (theirs, _) = race(load(VERIFICATION / file), jobs, 15).values()
    print(f"`sidesway buckle` takes {ours:.2f} s: {ours / theirs:.2f} times importing scipy.sparse.linalg.")


def main() -> None:
    print(f"Python {platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}.")
    print("Errors are against cubic finite elements, extrapolated from 16 and 32 a member.")
    with threadpool_limits(1):  # one BLAS thread is the fastest at this size
        against_scipy()
        against_fem2d()
    start_up()


if __name__ == "__main__":
    main()
