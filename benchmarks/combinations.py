"""Five modes of 1,000 members under 30 combinations, against the same under one."""

from collections.abc import Callable
from functools import partial
from itertools import product
from time import thread_time

import numpy as np
from buildings import as_in_practice
from msgspec.structs import replace
from sidesway.core import Combination, Frame, LineLoad, LoadCase, buckle, load
from sidesway.core.analyses.buckling.combinations import buckle_each
from sidesway.core.analyses.buckling.result import BucklingResult
from sidesway.core.io.project import dumps, loads
from sidesway.resources import VERIFICATION

MODES = 5
COMPANION = {"imposed": 0.7, "snow": 0.5, "west wind": 0.6, "east wind": 0.6}  # ψ₀ of EN 1990, Table A1.1


def with_combinations(frame: Frame) -> Frame:
    """Dead, imposed, snow and wind loads, with each variable action leading in turn."""
    frame = as_in_practice(frame)
    ends = list(zip(frame.members, frame.coordinates[frame.connectivity], strict=True))
    (west, _), (east, roof) = frame.coordinates.min(0), frame.coordinates.max(0)
    beams = {member.id: xy[0, 1] for member, xy in ends if xy[0, 1] == xy[1, 1]}
    columns = {member.id: xy[0, 0] for member, xy in ends if xy[0, 0] == xy[1, 0]}
    cases = {
        "dead": frame.load_cases[0].loads,
        "imposed": [LineLoad(beam, qy=-12.0) for beam, y in beams.items() if y < roof],
        "snow": [LineLoad(beam, qy=-5.0) for beam, y in beams.items() if y == roof],
        "west wind": [LineLoad(column, qx=4.0) for column, x in columns.items() if x == west],
        "east wind": [LineLoad(column, qx=-4.0) for column, x in columns.items() if x == east],
    }
    groups = [
        [case for case in group if case]
        for group in product(("imposed", ""), ("snow", ""), ("west wind", "east wind", ""))
    ]
    factors = [
        {"dead": dead} | {case: 1.5 * (1 if case == leading else COMPANION[case]) for case in group}
        for dead in (1.35, 1.0)
        for group in groups
        for leading in group
    ]
    return replace(
        frame,
        load_cases=tuple(LoadCase(name, tuple(each)) for name, each in cases.items()),
        combinations=tuple(Combination(f"C{n}", each) for n, each in enumerate(factors[:30], 1)),
    )


def timed(job: Callable[[Frame], list[np.ndarray]], text: str) -> tuple[list[np.ndarray], float]:
    frame = loads(text)  # afresh, so that nothing is cached on it
    start = thread_time()
    return job(frame), thread_time() - start


def alone(modes: int, name: str, frame: Frame) -> list[np.ndarray]:
    return [buckle(frame, modes, load=name).factors]


def together(modes: int, frame: Frame) -> list[np.ndarray]:
    return [each.factors for _, each in buckle_each(frame, modes) if isinstance(each, BucklingResult)]


def main() -> None:
    frame = with_combinations(load(VERIFICATION / "frame-40x12.sway"))
    names, text = [combination.id for combination in frame.combinations], dumps(frame)
    for modes in (MODES, 1):
        rounds, error = [], 0.0
        for _ in range(5):
            apart = [timed(partial(alone, modes, name), text) for name in names]
            factors, whole = timed(partial(together, modes), text)
            rounds.append((one := np.mean([seconds for _, seconds in apart]), whole, whole / one))
            error = abs(np.array(factors) / [each for (each,), _ in apart] - 1).max()
        one, whole, ratio = np.median(rounds, 0)
        print(
            f"Modes: {modes}. One combination takes {1e3 * one:.1f} ms on average, and all {len(names)} take "
            f"{1e3 * whole:.0f} ms: {ratio:.1f} times one. The factors differ by {error:.0e}."
        )


if __name__ == "__main__":
    main()
