from math import atan, degrees, inf, sqrt

import numpy as np
import pytest
from frames import AREA, CLAMP, EI, EULER, INERTIA, LENGTH, PIN, PUSH, E, beam, build, case, column
from sidesway.core import LineLoad, MechanismError, Member, ModelError, NodalLoad, static
from sidesway.core.analyses.explain.design.contributions import deflection_contributions
from sidesway.core.analyses.explain.design.parameters import Parameter, parameters
from sidesway.core.analyses.explain.design.sweep import sweep
from sidesway.core.errors import Cancelled


def usual(frame, parameter):
    return sweep(frame, parameter, parameter.default_range(frame))


def test_full_bracing_of_a_pinned_column():
    frame = build(
        {"A": (0, 0), "M": (0, LENGTH / 2), "B": (0, LENGTH)},
        [beam("lower", "A", "M"), beam("upper", "M", "B")],
        {"A": PIN, "B": {"x": "fixed"}},
        [NodalLoad("B", fy=-PUSH)],
    )
    swept = usual(frame, Parameter("support", "x", ("M",)))
    assert 1 <= swept.threshold.value / (16 * EULER / LENGTH) < 1.001
    assert swept.threshold.lowest == pytest.approx(4 * EULER / PUSH)
    assert swept.peak is swept.present is None


def test_best_angle_of_a_guy_and_the_gap_where_it_is_upright():
    """P = EA sin θ cos² θ is greatest at tan θ = 1/√2."""
    frame = build(
        {"foot": (0, 0), "top": (0, 4), "anchor": (3, 0)},
        [Member("mast", ("foot", "top"), "rigid"), beam("guy", "anchor", "top", kind="bar")],
        {"foot": PIN, "anchor": PIN},
        [NodalLoad("top", fy=-PUSH)],
    )
    parameter = parameters(frame, {"anchor"})[0]
    swept = usual(frame, parameter)
    assert swept.peak.value == pytest.approx(4 * sqrt(2), abs=1e-3)
    assert swept.peak.lowest == pytest.approx(E * AREA * 2 / sqrt(27) / PUSH)
    angle = parameter.angles(frame, swept.peak.value)
    assert angle == {"guy": pytest.approx(degrees(atan(1 / sqrt(2))), abs=0.01)}
    swept = sweep(frame, parameter, (-6, 6))
    assert swept.values[np.isnan(swept.factors(0))].tolist() == [0]


def test_a_section_property_and_the_present_value():
    frame = column()
    swept = usual(frame, parameters(frame)[0])
    assert swept.present.value == INERTIA
    assert swept.factors(1) == pytest.approx(4 * EULER / PUSH * swept.values / INERTIA)
    assert swept.threshold is swept.peak is None


def test_a_curve_that_only_flattens_has_no_threshold():
    assert sweep(column(), Parameter("support", "rz", ("A",)), (1, 1e16)).threshold is None


@pytest.mark.parametrize("name", ["portal-semi-rigid", "rigid-guyed", "column-foundation", "portal-tapered"])
def test_every_parameter_sets_what_it_reads(name):
    frame = case(name)
    offered = parameters(frame) + parameters(frame, {frame.nodes[0].id}, frame.member_index)
    for parameter in offered:
        low, high = parameter.default_range(frame)
        now = parameter.value(frame)
        assert now in (None, 0, inf) or low < now < high
        assert parameter.value(parameter.applied(frame, high)) == high


def test_refusals_and_cancelling():
    inertia = Parameter("section", "I", ("s",))
    with pytest.raises(MechanismError):
        sweep(column(top={}), inertia, (1e-5, 1e-4))
    with pytest.raises(ModelError, match="above zero"):
        sweep(column(), inertia, (0, 1))

    def stop(step):
        raise Cancelled

    with pytest.raises(Cancelled):
        sweep(column(), inertia, (1e-5, 1e-4), progress=stop)


def test_the_largest_movement_is_a_rotation_only_if_nothing_translates():
    tip = deflection_contributions(static(column(CLAMP, {}, [NodalLoad("B", fx=1)])))
    assert (str(tip.watch), tip.whole) == ("B:x", pytest.approx(LENGTH**3 / 3 / EI))
    end = deflection_contributions(static(column(loads=[LineLoad("c", qx=1.0)])))
    assert (str(end.watch), end.shares.total) == ("A:rz", pytest.approx(-(LENGTH**3) / 24 / EI))


def test_a_pin_joint_has_no_rotation_to_split():
    with pytest.raises(ModelError, match="no rotation of its own"):
        deflection_contributions(static(case("truss-two-bar")), "J", "rz")


def test_a_spring_member_counts_among_the_springs():
    spring = Member("spring", ("A", "B"), "spring", k=50.0)
    frame = build(
        {"A": (0, 0), "B": (1, 0)}, [spring], {"A": PIN, "B": {"y": "fixed"}}, [NodalLoad("B", fx=10)]
    )
    shares = deflection_contributions(static(frame)).shares
    assert (shares.axial[0], shares.springs[0]) == (0, pytest.approx(10 / 50))


def braced_column_and_strut(strut_load):
    """A column with a brace at 'M', and a strut that stands apart."""
    return build(
        {"A": (0, 0), "M": (0, LENGTH / 2), "B": (0, LENGTH), "C": (3, 0), "D": (3, LENGTH)},
        [beam("lower", "A", "M"), beam("upper", "M", "B"), beam("strut", "C", "D")],
        {"A": PIN, "M": {"x": "fixed"}, "B": {"x": "fixed"}, "C": PIN, "D": {"x": "fixed"}},
        [NodalLoad("B", fy=-PUSH), NodalLoad("D", fy=-strut_load)],
    )


def height_of_brace(frame):
    return parameters(frame, {"M"})[1]


def test_a_peak_is_named_only_if_the_factor_falls_markedly():
    """A brace is best at mid-height, where the column carries four times its Euler load."""
    frame = braced_column_and_strut(1.0)
    swept = sweep(frame, height_of_brace(frame), (0.5, 3.4))
    assert (swept.peak.value, swept.peak.lowest) == pytest.approx((2, 4 * EULER / PUSH), rel=1e-3)
    assert not swept.flat
    swept = sweep(frame, height_of_brace(frame), (1.97, 2.03))
    assert swept.flat and swept.peak is swept.plateau is None


def test_a_level_top_is_a_range_and_has_no_best_value():
    frame = braced_column_and_strut(PUSH / 3.5)
    swept = sweep(frame, height_of_brace(frame), (0.4, 3.6))
    first, last = swept.plateau
    assert swept.peak is None and first.value < 1.8 and last.value > 2.2
    assert (first.lowest, last.lowest) == pytest.approx((3.5 * EULER / PUSH,) * 2)


def test_a_flat_curve_between_two_gaps_has_no_best_value():
    frame = braced_column_and_strut(PUSH)
    swept = sweep(frame, height_of_brace(frame), (0, LENGTH))  # at each end a member has no length
    assert np.isnan(swept.factors(0)[[0, -1]]).all()
    assert swept.factors(0)[1:-1] == pytest.approx(EULER / PUSH)
    assert swept.flat and swept.peak is swept.plateau is None
