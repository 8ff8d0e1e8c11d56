"""Five modes by the exact method, against SciPy and fem2d; and the command's start-up.

Run it with the project's Python: .venv/bin/python benchmarks/buckling.py
"""

import json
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
from msgspec.structs import replace
from sidesway.core import Frame, buckle, load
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


def race(file: str, jobs: dict[str, Job], rounds: int) -> dict[str, tuple[float, float]]:
    """Each job's median seconds, and the largest relative error of the factors that it returns."""
    case = next(
        case for case in json.loads((VERIFICATION / "expected.json").read_bytes()) if case["file"] == file
    )
    reference = np.array(case["expect"]["modes.*.factor"])
    print(f"\n{file}, median of {rounds} rounds after one to warm up. Errors are against: {case['source']}.")
    times: dict[str, list[float]] = {name: [] for name in jobs}
    errors = dict.fromkeys(jobs, np.nan)
    for _ in range(1 + rounds):  # the jobs take turns, so that a busy spell slows all alike
        for name, job in jobs.items():
            frame = load(VERIFICATION / file)  # afresh, so that nothing is cached on it
            start = perf_counter()
            factors = job(frame)
            times[name].append(perf_counter() - start)
            if isinstance(factors, np.ndarray):
                errors[name] = abs(factors[: len(reference)] / reference[:MODES] - 1).max()
    return {name: (float(np.median(times[name][1:])), errors[name]) for name in jobs}


def against_scipy() -> None:
    file = "frame-40x12.sway"
    mesh, practical = baseline.Mesh(load(VERIFICATION / file), 1), as_in_practice(load(VERIFICATION / file))
    stiffness = mesh.assemble(mesh.elastic)
    jobs: dict[str, Job] = {
        "Sidesway, exact": exact,
        "The same, with every mode's joint and member output": exact_with_all_output,
        "Sidesway, with line loads, hinges and self weight": lambda _: buckle(replace(practical), MODES),
        "SciPy, 8 cubic elements per member": lambda frame: baseline.buckle(frame, MODES, 8)[0],
        "One sparse factorisation, 1 element per member": lambda _: baseline.factorise(stiffness),
    }
    results = race(file, jobs, 21)
    *_, (conventional, _), (factorisation, _) = results.values()
    print(f"{'':52}{'ms':>8}{'Speed-up':>10}{'Factorisations':>16}{'Error':>10}")
    for name, (time, error) in results.items():
        ratios = f"{conventional / time:10.2f}{time / factorisation:16.1f}"
        print(f"{name:52}{1000 * time:8.1f}{ratios}{'' if np.isnan(error) else f'{error:10.0e}'}")


def against_fem2d() -> None:
    if not find_spec("fem2d"):
        print("\nFor the comparison with fem2d, install the project's 'benchmark' extra.")
        return
    import with_fem2d

    jobs: dict[str, Job] = {"Sidesway, exact": exact}
    for elements in (1, 2, 4):
        jobs[f"fem2d {version('fem2d')}, {elements} a member"] = partial(with_fem2d.buckle, MODES, elements)
    results = race("frame-10x5.sway", jobs, 3)
    print(f"{'':52}{'ms':>8}{'Times ours':>12}{'Error':>10}")
    for name, (time, error) in results.items():
        print(f"{name:52}{1000 * time:8.1f}{time / results['Sidesway, exact'][0]:12.0f}{error:10.0e}")


def start_up() -> None:
    def running(*words: str) -> Job:
        return lambda _: subprocess.run([sys.executable, *words], check=True, stdout=subprocess.DEVNULL)

    file = "portal-fixed.sway"
    jobs = {
        "ours": running("-m", "sidesway.cli", "buckle", str(VERIFICATION / file)),
        "scipy": running("-c", "import scipy.sparse.linalg"),
    }
    (ours, _), (theirs, _) = race(file, jobs, 15).values()
    print(f"`sidesway buckle` takes {ours:.2f} s: {ours / theirs:.2f} times importing scipy.sparse.linalg.")


def main() -> None:
    print(f"Python {platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}.")
    with threadpool_limits(1):  # one BLAS thread is the fastest at this size
        against_scipy()
        against_fem2d()
    start_up()


if __name__ == "__main__":
    main()
