"""Energy wells against the closed forms of rigid struts on springs, a two-bar truss and the elastica."""

import numpy as np
import pytest
from frames import CLAMP, column, columns, example, imperfect
from msgspec.structs import replace
from scipy.special import ellipk
from sidesway.core import Combination, ModelError, NodalLoad
from sidesway.core.analyses.explain.energy.well import energy_well
from sidesway.core.presentation.energy.well import describe_caveats, describe_kind

# Each strut is 4 m long, carries 100 kN and buckles at a factor of 3. The strain energy at an angle:
STRUTS = {
    "rigid-strut": ("stable", lambda angle: 600 * angle**2, (2, 1)),
    "propped-strut": ("unstable", lambda angle: 600 * np.sin(angle) ** 2, (0, 1)),
    "guyed-strut": ("asymmetric", lambda angle: 2400 * (np.sqrt(1 + np.sin(angle)) - 1) ** 2, (1, 1)),
}


@pytest.mark.parametrize("name", STRUTS)
def test_a_rigid_strut_has_its_closed_form_at_any_load(name):
    kind, stored, beyond = STRUTS[name]
    well = energy_well(example(name))
    assert (well.kind, well.critical) == (kind, pytest.approx(3))
    for factor in (0.5, 2.9, 3.0, 3.1):
        section = well.section(factor)
        angle = np.arcsin(section.amplitudes / 4)
        exact = stored(angle) - 400 * factor * (1 - np.cos(angle))
        assert section.energy == pytest.approx(exact, abs=1e-3 * np.ptp(exact))
        assert not section.unstable.any()
    assert (len(section.wells), len(section.humps)) == beyond


def test_the_well_of_a_shallow_truss_vanishes_at_its_limit_point():
    well, length = energy_well(example("two-bar-truss")), np.hypot(2, 0.2)
    assert well.kind == "limit"
    section = well.section(2.0)
    stretch = np.hypot(2, 0.2 + section.amplitudes) - length
    assert section.energy == pytest.approx(630_000 / length * stretch**2 + 200 * section.amplitudes, abs=0.01)
    assert [len(well.section(share * well.critical).wells) for share in (0.99, 1.01)] == [2, 1]


def test_the_elastica_rests_in_its_well_only_if_all_else_relaxes():
    modulus = np.sin(np.radians(20))  # the tip has turned through 40°
    well, quarter = energy_well(example("elastica")), ellipk(modulus**2)
    factor = well.critical * (2 * quarter / np.pi) ** 2
    assert well.kind == "stable"
    tips = [well.point(factor, amplitude).nodes[1, 0] for amplitude in well.section(factor).wells]
    assert tips == pytest.approx([-2 * modulus / quarter, 2 * modulus / quarter], rel=3e-3)


def test_held_loads_and_an_imperfection_count():
    frame = example("propped-strut")
    (loads,) = frame.load_cases
    both = Combination("c", {"Loads": 1.0, "Held": 1.0}, held=("Held",))
    well = energy_well(replace(frame, load_cases=(loads, replace(loads, id="Held")), combinations=(both,)))
    assert well.critical == pytest.approx(2)
    assert well.section(1.7).humps == pytest.approx(4 * np.sqrt(1 - 0.9**2) * np.array([-1, 1]), rel=1e-3)
    well, lean = energy_well(imperfect(frame, sway=0.01)), np.arctan(0.01)
    assert well.kind == "limit"
    assert well.critical == pytest.approx(3 / np.cos(lean) * (1 - np.sin(lean) ** (2 / 3)) ** 1.5)


def test_a_higher_mode_is_a_saddle_and_says_so():
    well = energy_well(example("rigid-chain"), 2)
    assert well.critical == pytest.approx(6)  # k L, against k L / 3
    section = well.section(5.0)
    assert section.unstable.all()
    assert "another shape, at 2." in describe_caveats(well, section)
    assert not well.section(0.05).unstable[len(section.unstable) // 2]


def test_a_repeated_factor_is_said():
    assert "several modes" in describe_kind(energy_well(columns(100, 100)))


@pytest.mark.parametrize(
    ("frame", "mode", "message"),
    [
        (lambda: column(CLAMP, {}, [NodalLoad("B", fy=-1.0, follows=True)]), 1, "no potential"),
        (lambda: example("rigid-strut"), 2, "only 1 mode"),
        (lambda: example("two-bar-truss"), 2, "does not buckle in mode 2"),
        (lambda: columns(-100), 1, "Nothing buckles"),
        (lambda: columns(*[100] * 151), 1, "limit for this topic is 150"),
    ],
)
def test_refusals_name_their_cause(frame, mode, message):
    with pytest.raises(ModelError, match=message):
        energy_well(frame(), mode)
