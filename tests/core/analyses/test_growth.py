"""What keeps large models quick must not change an answer, and a limit of size refuses before any solve."""

from functools import partial, reduce

import numpy as np
import pytest
from msgspec.structs import replace
from sidesway import core
from sidesway.core import Combination, LoadCase, ModelError, NodalLoad, Node, Support, Units
from sidesway.core.analyses.explain.energy.diagram import bifurcation_diagram
from sidesway.core.analyses.explain.energy.ritz import rayleigh_ritz
from sidesway.core.analyses.explain.energy.well import energy_well
from sidesway.core.analyses.lateral import analysis as lateral
from sidesway.core.analyses.lateral.frame import analysis as whole_frame
from sidesway.core.analyses.path import analysis as path
from sidesway.core.linalg.floquet import Floquet, Modal
from sidesway.resources import EXAMPLES


def tied_bays(bays: int, *, follows: bool = False) -> core.Frame:
    """Held uplift stretches the crossed rods, and the roof load slackens them in turn."""
    lines = range(bays + 1)
    nodes = [Node(f"{level}{i}", 6.0 * i, y) for i in lines for level, y in (("a", 0), ("b", 4))]
    beams = [(f"a{i}", f"b{i}") for i in lines] + [(f"b{i}", f"b{i + 1}") for i in range(bays)]
    rods = [(f"a{i + k}", f"b{i + 1 - k}") for i in range(bays) for k in (0, 1)]
    members = [core.Member("".join(ends), ends, "beam", "I", "steel") for ends in beams]
    members += [core.Member("".join(ends), ends, "tie", "rod", "steel") for ends in rods]
    uplift = [NodalLoad(f"b{i}", fy=200.0 + 400 * i) for i in lines]
    roof = [core.LineLoad(f"b{i}b{i + 1}", qy=-10.0 - i) for i in range(bays)]
    return core.Frame(
        units=Units("m", "kN"),
        materials=(core.Material("steel", 210e6, 81e6, 77.0),),
        sections=(
            core.Section("I", shape=core.IShape(0.3, 0.2, 0.008, 0.012)),
            core.Section("rod", shape=core.Circle(0.02)),
        ),
        nodes=tuple(nodes),
        members=tuple(members),
        supports=tuple(Support(f"a{i}", "fixed", "fixed") for i in lines),
        load_cases=(
            LoadCase("uplift", tuple(uplift)),
            LoadCase("roof", (*roof, NodalLoad("b0", fx=1.0, fy=-1.0, follows=follows))),
        ),
        combinations=(Combination("both", {"uplift": 1.0, "roof": 1.0}, held=("uplift",)),),
        restraints=tuple(core.JointRestraint(f"b{i}", "fixed") for i in lines),
    )


def test_members_that_surely_stand_are_skipped_and_no_factor_changes(monkeypatch):
    frame, skipped, through = tied_bays(6), [], lateral.Standing.through

    def recorded(*arguments):
        skipped.append(through(*arguments))
        return skipped[-1]

    monkeypatch.setattr(lateral.Standing, "through", recorded)
    quick = core.lateral(frame)
    monkeypatch.setattr(lateral.Standing, "through", lambda _, stage, wanted: wanted & False)
    assert quick.factors == pytest.approx(core.lateral(frame).factors, rel=1e-9)
    counts = np.sum(skipped, 1)
    assert counts[0] > counts[-1] > 0  # some buckle on the way


def test_a_count_passes_over_early_states_of_the_ties_and_no_factor_changes(monkeypatch):
    frame, passed, stands = tied_bays(6), [], whole_frame.stands_up_to
    frame = replace(frame, sections=(core.Section("I", shape=core.Box(0.3, 0.15, 0.008)), frame.sections[1]))

    def recorded(*arguments):
        passed.append(stands(*arguments))
        return passed[-1]

    monkeypatch.setattr(whole_frame, "stands_up_to", recorded)
    monkeypatch.setattr(whole_frame, "_ALWAYS_SOLVED", 1)
    quick = core.lateral_frame(frame, 2)
    monkeypatch.setattr(whole_frame, "_ALWAYS_SOLVED", np.inf)
    assert quick.factors == pytest.approx(core.lateral_frame(frame, 2).factors, rel=1e-9)
    assert any(passed)


@pytest.mark.parametrize("damping", [0.0, 0.2])
def test_the_symmetry_of_a_period_gives_the_product_of_all_its_steps(damping):
    scaled = np.array([[0.5, 0.2, -0.1], [0.2, 0.3, 0.15], [-0.1, 0.15, -0.2]])
    floquet = Floquet(Modal(np.array([1.0, 2.3, 4.1]), scaled, damping), 0.9)
    for frequency in (0.4, 2.0, 3.3):
        whole = reduce(np.matmul, floquet.half_steps(frequency)[::-1])
        found = floquet.multipliers(frequency)
        values = np.exp(found.logs) * (np.cos(found.angles) + 1j * np.sin(found.angles))
        assert whole @ found.vectors == pytest.approx(found.vectors * values, abs=1e-11)


def test_a_cascade_ends_a_path_only_if_its_end_was_left_open(monkeypatch):
    monkeypatch.setattr(path, "_CASCADE", 1)
    frame = core.load(EXAMPLES / "two-bar-truss.sway")
    left_open = core.path(frame)
    assert left_open.complete and left_open.critical == left_open.points[-1:]
    assert len(core.path(frame, str(left_open.watch), 5 * left_open.until).critical) == 2


@pytest.mark.parametrize(
    ("analyse", "limit"),
    [
        (core.path, "path.analysis.MAX_ELEMENTS"),
        (core.collapse, "collapse.analysis.MAX_MEMBERS"),
        (core.check, "check.demands.MOST_SEGMENTS"),
        (core.lateral_frame, "lateral.frame.refinement.MOST_ELEMENTS"),
        (core.vibrate, "motion.equations.MAX_MEMBERS"),
        (partial(core.unstable_bands, amplitude=0.5), "motion.equations.MAX_MEMBERS"),
        (core.dynamic_stability, "motion.critical.MAX_MEMBERS"),
        (energy_well, "explain.energy.branches.MAX_MEMBERS"),
        (bifurcation_diagram, "explain.energy.branches.MAX_MEMBERS"),
        (rayleigh_ritz, "explain.energy.ritz.MOST_MEMBERS"),
    ],
)
def test_a_limit_is_named_before_any_step(monkeypatch, analyse, limit):
    monkeypatch.setattr(f"sidesway.core.analyses.{limit}", 3)
    with pytest.raises(ModelError, match=r"(is|up to) 3\b"):
        analyse(tied_bays(1, follows=analyse is core.dynamic_stability), progress=pytest.fail)
