"""The exact element under a linearly varying force, against Greenhill's column and polynomial elements."""

import numpy as np
import pytest
from frames import AREA, CLAMP, EI, LENGTH, PIN, beam, build, column
from msgspec.structs import replace
from scipy.optimize import brentq
from scipy.special import jv
from sidesway.core import Combination, LineLoad, LoadCase, NodalLoad, SelfWeight, buckle
from sidesway.core.analyses.buckling.exact import stability_matrix
from sidesway.core.fem.prepared import PreparedModel
from sidesway.core.linalg.eigen.search import lowest_modes
from sidesway.core.progress import no_progress

UNIT = 4 * EI / LENGTH**2  # the force for t = 1
ZEROS = [brentq(lambda x: jv(-1 / 3, x), 1 + np.pi * n, 2.5 + np.pi * n, xtol=1e-15) for n in range(8)]
GREENHILL = (1.5 * np.array(ZEROS)) ** 2 * EI / LENGTH**3 / (77 * AREA)


def pencil_of(frame, reach, *, polynomial=False):
    model = PreparedModel(frame)
    basis, forces = model.elastic.basis(model.structure.all_links), model.ties.at(0).forces
    pencil = stability_matrix(basis, forces, reach, all_polynomial=polynomial)
    assert (pencil.polynomial is not None) == polynomial
    assert polynomial or pencil.exact.varying.any()
    return pencil


def factors_of(pencil, modes):
    return lowest_modes(pencil, modes, pencil.reach, no_progress).factors


def assert_counts_step_at(pencil, factors):
    """On either side of each factor, and all along the range, which crosses the members' poles."""
    trials = [*factors * (1 - 1e-7), *factors * (1 + 1e-7), *np.linspace(0.01, 0.99, 25) * factors[-1]]
    assert [pencil.count(at)[0] for at in trials] == np.searchsorted(factors, trials).tolist()


def along(force, **keys):
    return LineLoad("c", qy=force * UNIT / LENGTH, **keys)


def at_top(force):
    return NodalLoad("B", fy=force * UNIT)


def holding(frame, *loads):
    both = Combination("both", {"loads": 1.0, "held": 1.0}, held=("held",))
    return replace(frame, load_cases=(*frame.load_cases, LoadCase("held", loads)), combinations=(both,))


@pytest.mark.parametrize("pieces", [1, 3])
def test_greenhills_heavy_column(pieces):
    """Timoshenko and Gere, Theory of Elastic Stability, 2.13. Every other member points down."""
    points = {f"J{n}": (0, LENGTH * (n / pieces) ** 1.5) for n in range(pieces + 1)}
    members = [beam(f"c{n}", *[f"J{n}", f"J{n + 1}"][:: (-1) ** n]) for n in range(pieces)]
    pencil = pencil_of(build(points, members, {"J0": CLAMP}, [SelfWeight()]), 1.05 * GREENHILL[-1])
    assert factors_of(pencil, 8) == pytest.approx(GREENHILL, rel=1e-11)
    assert_counts_step_at(pencil, GREENHILL)


def test_a_large_frame_keeps_its_digits():
    """It takes fewer terms than a small one."""
    points = {
        f"{end}{n}": (n, y) for n in range(320) for end, y in (("A", 0), ("B", LENGTH / 1.1 ** min(n, 9)))
    }
    members = [beam(f"c{n}", f"A{n}", f"B{n}") for n in range(320)]
    frame = build(points, members, {f"A{n}": CLAMP for n in range(320)}, [SelfWeight()])
    assert buckle(frame, 5).factors == pytest.approx(GREENHILL[0] * 1.1 ** (3 * np.arange(5)), rel=1e-10)


GUIDED = {"x": "fixed", "rz": "fixed"}
GABLE = build(
    {"A": (0, 0), "B": (0, 4), "C": (5, 7), "D": (10, 4), "E": (10, 0)},
    [
        beam("c", "A", "B"),
        beam("left", "B", "C", ends=(5e3, "continuous")),
        beam("right", "D", "C", ends=("continuous", "pinned")),
        beam("d", "D", "E"),
    ],
    {"A": CLAMP, "E": PIN},
    [along(-0.3), LineLoad("left", qy=-100.0), LineLoad("right", qy=-60.0), SelfWeight()],
)
CASES = {
    "clamped, so that each mode is a pole": (column(CLAMP, GUIDED, [along(-1), at_top(-1)]), 190),
    "pinned": (column(loads=[along(-1)]), 380),
    "released ends": (column(CLAMP, GUIDED, [along(-1)], ends=("pinned", 3e3)), 380),
    "tension at the top": (column(loads=[along(-1), at_top(0.1)]), 340),
    "no mean force": (column(PIN, PIN, [along(-2)]), 35),
    "a trace of a gradient": (column(loads=[along(-1e-7), at_top(-1)]), 390),
    "held weight": (holding(column(loads=[at_top(-1)]), along(-3)), 300),
    "held tension": (holding(column(CLAMP, {}, [along(-1)]), at_top(30)), 300),
    "gradients that cancel": (holding(column(loads=[along(-1), at_top(-1)]), along(20)), 150),
    "two spans of one load": (column(loads=[along(-1, span=(0.0, 0.3)), along(-1, span=(0.3, 1.0))]), 300),
    "gable": (GABLE, 100),
}


@pytest.mark.parametrize(("frame", "reach"), CASES.values(), ids=CASES)
def test_factors_and_counts_are_those_of_polynomial_elements(frame, reach):
    exact, expected = pencil_of(frame, reach), factors_of(pencil_of(frame, reach, polynomial=True), 30)
    assert factors_of(exact, 30) == pytest.approx(expected, rel=1e-9)
    assert_counts_step_at(exact, expected)


@pytest.mark.parametrize(
    "loads",
    [
        [along(-1, span=(0.0, 0.5))],
        [LineLoad("c", qy=(-UNIT, 0.0))],
        [along(-50)],
        [along(-1), at_top(5)],
    ],
    ids=["kink", "curve", "great compression", "great tension"],
)
def test_other_forces_go_to_polynomial_elements(loads):
    model = PreparedModel(column(loads=loads))
    basis = model.elastic.basis(model.structure.all_links)
    assert stability_matrix(basis, model.ties.at(0).forces, 10.0).polynomial.covers.all()
