"""Divergence and flutter."""

from math import sqrt

import numpy as np
import pytest
from frames import AREA, CLAMP, EI, EULER, LENGTH, PIN, PUSH, beam, build, column, fault
from msgspec.structs import replace
from scipy.optimize import brentq
from sidesway.core import Combination, LineLoad, LoadCase, Member, ModelError, NodalLoad, Section
from sidesway.core.analyses.motion.critical import dynamic_stability
from sidesway.core.analyses.motion.critical_scan import SmallSystem
from sidesway.core.analyses.motion.equations import Equations
from sidesway.core.analyses.motion.loaded_modes import loaded_modes
from sidesway.core.errors import PastCritical
from sidesway.core.fem.prepared import PreparedModel
from sidesway.core.linalg.factors import Indefinite
from sidesway.core.presentation.motion.critical import CriticalOutput
from sidesway.core.progress import no_progress

UNIT, GRAVITY = EI / LENGTH**2, 9.80665
HERTZ = sqrt(EI / (77.0 * AREA / GRAVITY)) / LENGTH**2 / (2 * np.pi)
BECK = 20.05095


def cantilever(share=1.0, push=UNIT):
    """This share of the load follows."""
    loads = [NodalLoad("B", fy=-share * push, follows=True), NodalLoad("B", fy=(share - 1) * push)]
    return column(CLAMP, {}, loads)


def with_masses(frame, **masses):
    """At joints, and none in the members."""
    weights = LoadCase("weights", tuple(NodalLoad(at, fy=-GRAVITY * mass) for at, mass in masses.items()))
    materials = tuple(replace(each, unit_weight=0.0) for each in frame.materials)
    return replace(frame, load_cases=(*frame.load_cases, weights), mass={"weights": 1.0}, materials=materials)


def test_becks_column():
    result = dynamic_stability(cantilever())
    critical = result.critical
    assert (critical.kind, critical.members) == ("flutter", ("c",))
    assert critical.factor == pytest.approx(BECK, rel=1e-6)
    assert critical.frequency == pytest.approx(11.016 * HERTZ, rel=1e-4)
    assert result.damped_factor == pytest.approx(10.94, abs=0.005)
    (cosine, sine), joints = critical.shapes(9), critical.joints
    assert cosine[0, -1] == pytest.approx([1, 0], abs=1e-9) and joints[0][1, 0] == pytest.approx(1)
    # The load feeds the motion only if the top leans against its own velocity, as a wave that runs upward.
    assert abs(sine).max() > 0.01 and joints[1][1, 2] < 0
    text = "\n".join(CriticalOutput(result).as_text())
    assert "Flutter at a factor of 20.051" in text and "flutters at a factor of 10.94" in text


def test_leipholzs_column():
    frame = column(CLAMP, {}, [LineLoad("c", qx=-UNIT / LENGTH, axes="local", follows=True)])
    assert dynamic_stability(frame).critical.factor == pytest.approx(40.05, abs=0.005)


def test_zieglers_pendulum():
    links = [Member("a", ("A", "B"), "rigid"), Member("b", ("B", "C"), "rigid", ends=(1.0, "continuous"))]
    points = {"A": (0, 0), "B": (0, 1), "C": (0, 2)}
    frame = build(points, links, {"A": PIN | {"rz": 1.0}}, [NodalLoad("C", fy=-1.0, follows=True)])
    result = dynamic_stability(with_masses(frame, B=2.0, C=1.0))
    assert result.critical.factor == pytest.approx(3.5 - sqrt(2), rel=1e-6)
    assert result.critical.frequency == pytest.approx(0.5**0.25 / (2 * np.pi), rel=1e-6)
    assert result.damped_factor == pytest.approx(41 / 28, rel=1e-5)


def test_a_subtangential_load_passes_from_divergence_to_flutter_at_a_half():
    below, above = (dynamic_stability(cantilever(share)).critical for share in (0.49, 0.51))
    assert (below.kind, below.frequency) == ("divergence", 0)
    assert below.factor == pytest.approx(np.arccos(0.49 / (0.49 - 1)) ** 2, rel=1e-9)
    assert above.kind == "flutter" and above.factor == pytest.approx(16.1, abs=0.05)


def test_conservative_loads_diverge_where_they_buckle_and_need_no_mass():
    result = dynamic_stability(with_masses(column()))
    assert result.critical.kind == "divergence" and result.conservative
    assert result.critical.factor == pytest.approx(EULER / PUSH)
    assert dynamic_stability(column(loads=[NodalLoad("B", fy=PUSH)])).critical is None
    with pytest.raises(ModelError, match="no mass"):
        dynamic_stability(with_masses(cantilever()))


def test_a_column_whose_only_mass_is_at_its_top():
    """Its flexibility there vanishes where tan u = u."""
    result = dynamic_stability(with_masses(cantilever(), B=1.0))
    assert result.critical.factor == pytest.approx(brentq(lambda u: np.tan(u) - u, 4, 4.6) ** 2, rel=1e-6)
    assert any("rises without bound" in text for text in result.warnings)


def test_crossing_and_repeated_frequencies_are_not_flutter_and_slower_modes_do_not_hide_it():
    """Two of Beck's columns, among tall posts that have some fifty slower modes."""
    heights = [LENGTH, LENGTH, *np.linspace(30, 40, 10)]
    points = {f"{end}{n}": (n, y) for n, top in enumerate(heights) for end, y in (("A", 0), ("B", top))}
    members = [beam(f"m{n}", f"A{n}", f"B{n}") for n in range(len(heights))]
    loads = [NodalLoad(top, fy=-UNIT, follows=True) for top in ("B0", "B1")]
    critical = dynamic_stability(build(points, members, {f"A{n}": CLAMP for n in range(12)}, loads)).critical
    assert critical.factor == pytest.approx(BECK, rel=1e-6) and set(critical.members) <= {"m0", "m1"}


@pytest.mark.parametrize(("coupling", "expected"), [(-0.0015, 1 / 1.003), (0.0015, None), (0.0, None)])
def test_a_narrow_range_of_flutter_is_not_stepped_over(coupling, expected):
    """ω² of 2 − λ and 1 cross at λ = 1. They are complex where (1 − λ)² < 4 (0.0015 λ)²."""
    scaled = np.array([[0, 0.0015 / sqrt(2)], [coupling / sqrt(2), -0.5]])
    found = SmallSystem(np.array([1.0, 0.5]), np.eye(2), scaled, no_progress).onset(0.0, 1.9)
    assert found == (expected and pytest.approx(expected, rel=5e-5))


def test_held_following_loads():
    def held(push):
        frame = cantilever(push=push * UNIT)
        more = LoadCase("more", (NodalLoad("B", fy=-UNIT, follows=True),))
        both = Combination("both", {"loads": 1.0, "more": 1.0}, held=("loads",))
        return replace(frame, load_cases=(*frame.load_cases, more), combinations=(both,))

    assert dynamic_stability(held(19.0)).critical.factor == pytest.approx(BECK - 19, abs=1e-5)
    with pytest.raises(PastCritical, match="held loads alone make the frame flutter"):
        dynamic_stability(held(21.0))


def test_a_slack_tie_does_not_hide_the_flutter_of_a_small_motion():
    frame = build(
        {"A": (0, 0), "B": (0, LENGTH), "C": (3, 0)},
        [beam("c", "A", "B"), beam("guy", "C", "B", kind="tie", section="wire")],
        {"A": CLAMP, "C": PIN},
        [NodalLoad("B", fy=-UNIT, follows=True)],
        sections=[Section("wire", 1e-9)],
    )
    assert dynamic_stability(frame).critical.factor == pytest.approx(BECK, rel=1e-4)


def test_a_short_range_of_flutter_just_before_divergence():
    """Judged by the roots of the full equations, which are neither reduced nor scanned."""
    frame = fault("flutter-before-divergence")
    result = dynamic_stability(frame)
    assert result.critical.kind == "flutter" and any("part again" in text for text in result.warnings)
    below, above = result.critical.factor * np.array([1 - 1e-5, 1 + 1e-5])
    equations = Equations(PreparedModel(frame), (below, above))
    loaded_modes(equations, below, 2)
    with pytest.raises(Indefinite):
        loaded_modes(equations, above, 2)
