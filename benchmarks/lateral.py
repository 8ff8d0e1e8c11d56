"""How the out-of-plane check's time grows with the number of point loads on one beam.

Run it with the project's Python: .venv/bin/python benchmarks/lateral.py [LOADS ...]
"""

import sys
from time import process_time

from sidesway.core import (
    Frame,
    IShape,
    LoadCase,
    Material,
    Member,
    Node,
    PointLoad,
    Section,
    Support,
    Units,
    lateral,
)

COUNTS = (50, 100, 200, 400, 800)


def loaded_beam(loads: int) -> Frame:
    points = tuple(PointLoad("beam", (n + 0.5) / loads, fy=-100 / loads) for n in range(loads))
    return Frame(
        units=Units("m", "kN"),
        materials=(Material("steel", 210e6, 81e6),),
        sections=(Section("I", shape=IShape(0.3, 0.15, 0.007, 0.011)),),
        nodes=(Node("A", 0, 0), Node("B", 6, 0)),
        members=(Member("beam", ("A", "B"), section="I", material="steel"),),
        supports=(Support("A", "fixed", "fixed"), Support("B", y="fixed")),
        load_cases=(LoadCase("loads", points),),
    )


def seconds(loads: int) -> float:
    frame, start = loaded_beam(loads), process_time()
    lateral(frame)
    return process_time() - start


def main() -> None:
    counts = [int(word) for word in sys.argv[1:]] or COUNTS
    times = [min(seconds(loads) for _ in range(3)) for loads in counts]
    print(f"{'Loads':>6}{'Seconds':>10}{'Loads ×':>10}{'Time ×':>10}")
    for loads, time in zip(counts, times, strict=True):
        print(f"{loads:6}{time:10.3f}{loads / counts[0]:10.1f}{time / times[0]:10.1f}")


if __name__ == "__main__":
    main()
