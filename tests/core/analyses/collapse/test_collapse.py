"""Collapse loads against plastic mechanisms, the European buckling curves and elastic results."""

import gc
import weakref

import numpy as np
import pytest
from frames import (
    CLAMP,
    LENGTH,
    PIN,
    PORTAL_JOINTS,
    PUSH,
    E,
    beam,
    build,
    column,
    generated,
    portal,
    single_span,
)
from mixed_frames import mixed_frame
from msgspec.structs import replace
from sidesway.core import (
    Box,
    Circle,
    Combination,
    Haunch,
    Imperfection,
    IShape,
    LineLoad,
    LoadCase,
    ModelError,
    NodalLoad,
    PointLoad,
    Prestress,
    Rectangle,
    Section,
    Settlement,
    Temperature,
    Tube,
    Units,
    collapse,
    static,
)
from sidesway.core.model.conversion import convert_frame
from sidesway.core.model.edits.topology.split import split_members
from steelwork import with_rigid_members
from yielding import STEEL, yielding_frame

FY = STEEL.fy
IPE, HEB = IShape(0.3, 0.15, 0.0071, 0.0107, 0.015), IShape(0.3, 0.3, 0.011, 0.019, 0.027)
MP, SQUASH = IPE.plastic_modulus() * FY, IPE.area() * FY
SLIDING_CLAMP, UNIFORM = {"y": "fixed", "rz": "fixed"}, [LineLoad("b", qy=-10.0)]


def of(frame, shape=IPE, *others, **keys):
    return replace(
        frame, materials=(STEEL,), sections=(Section("s", shape=shape, **keys), *others), in_plane_only=True
    )


def combined(frame, held=(), imperfection=None):
    cases = (*frame.load_cases, LoadCase("held", tuple(held)))
    combination = Combination("C", {"loads": 1.0, "held": 1.0}, ("held",), imperfection)
    return replace(frame, load_cases=cases, combinations=(combination,))


def strut(shape, slenderness, **keys):
    frame = of(column(), shape, **keys)
    length = slenderness * np.pi * np.sqrt(E * shape.inertia() / shape.area() / FY)
    return replace(frame, nodes=(frame.nodes[0], replace(frame.nodes[1], y=float(length))))


@pytest.mark.parametrize(
    ("frame", "load", "hinges"),
    [
        (single_span([PointLoad("b", 0.3, fy=-10.0)]), MP / (0.21 * LENGTH), [0.3]),
        (single_span(UNIFORM, CLAMP), (6 + 4 * np.sqrt(2)) * MP / LENGTH**2, [0, 2 - np.sqrt(2)]),
        (single_span(UNIFORM, CLAMP, SLIDING_CLAMP), 16 * MP / LENGTH**2, [0, 1, 0.5]),
        (single_span([NodalLoad("B", fy=-10.0)], CLAMP, {}), MP / LENGTH, [0]),
    ],
)
def test_beams_reach_their_mechanism_loads(frame, load, hinges):
    result = collapse(of(frame))
    assert result.complete
    assert result.factor == pytest.approx(load / 10, rel=result.error_estimate)
    assert result.error_estimate < 0.01
    assert [hinge.at for hinge in result.hinges] == pytest.approx(hinges, abs=0.02)


def test_a_stocky_portal_reaches_its_combined_mechanism():
    """With a very stiff steel, second order plays no part; with thin plates, axial force hardly does."""
    members = [beam("left", "A", "B"), beam("top", "B", "C"), beam("right", "D", "C")]
    loads = [NodalLoad("B", fx=10.0), PointLoad("top", 0.5, fy=-15.0)]
    frame = of(build(PORTAL_JOINTS, members, {"A": CLAMP, "D": CLAMP}, loads), plate := Rectangle(0.05, 0.1))
    frame = combined(
        replace(frame, materials=(replace(STEEL, E=1000 * E),)), imperfection=Imperfection(sway=0.0)
    )
    assert collapse(frame).factor == pytest.approx(
        6 * plate.plastic_modulus() * FY / (10 * 4 + 15 * 3), rel=0.01
    )


@pytest.mark.parametrize("residual", [0.0, 0.3 * FY])
def test_first_yield_counts_the_residual_stress(residual):
    result = collapse(of(single_span(UNIFORM), residual_stress=residual))
    assert result.first_yield == pytest.approx(
        8 * IPE.elastic_modulus() * (FY - residual) / LENGTH**2 / 10, rel=5e-3
    )


@pytest.mark.parametrize(
    ("shape", "alpha", "keys"),
    [
        (IPE, 0.21, {}),
        (replace(IPE, axis="weak"), 0.34, {}),
        (replace(HEB, axis="weak"), 0.49, {}),
        (Tube(0.2, 0.008), 0.21, {"process": "hot"}),
    ],
)
@pytest.mark.parametrize("slenderness", [0.5, 1.0, 2.0])
def test_pinned_columns_follow_the_european_curves(shape, alpha, keys, slenderness):
    """Each curve is a lower fit to a family of sections, so one section lies up to 8 % above it."""
    phi = (1 + alpha * (slenderness - 0.2) + slenderness**2) / 2
    curve = shape.area() * FY / (phi + np.sqrt(phi**2 - slenderness**2))
    assert 0.98 < collapse(strut(shape, slenderness, **keys)).factor * PUSH / curve < 1.08


def test_a_column_in_pieces_bows_as_one():
    whole = strut(IPE, 1.0)
    assert collapse(split_members(whole, {"c": (0.2, 0.5, 0.500001, 0.7)})).factor == pytest.approx(
        collapse(whole).factor, rel=5e-3
    )


def test_a_sway_imperfection_does_not_pass_for_a_bow():
    whole = strut(IPE, 1.0)
    result = collapse(combined(whole, imperfection=Imperfection(sway=1 / 200)))
    assert result.factor == pytest.approx(collapse(whole).factor, rel=0.01)
    assert "perfect frame" in " ".join(result.warnings)


@pytest.mark.parametrize(("wind", "side"), [(1.0, "right"), (-1.0, "left")])
def test_the_default_lean_is_the_worse(wind, side):
    result = collapse(of(column(CLAMP, {}, [NodalLoad("B", wind, -PUSH)])))
    assert f"to the {side}" in result.imperfection
    assert result.points[-1].factor < result.factor == max(point.factor for point in result.points)


@pytest.mark.parametrize("held", [[Settlement("B", y=-0.05)], [Temperature("b", 80.0, 200.0)]])
def test_self_stress_does_not_change_a_mechanism_load(held):
    frame = of(single_span(UNIFORM, CLAMP, SLIDING_CLAMP))
    assert collapse(combined(frame, held)).factor == pytest.approx(16 * MP / LENGTH**2 / 10, rel=0.01)


def test_fibres_unload_elastically():
    """Held loads yield a beam downwards. Pushed back, it springs back as stiffly as it first bent."""
    frame = combined(
        of(single_span([PointLoad("b", 0.5, fy=10.0)]), residual_stress=0.0),
        [PointLoad("b", 0.5, fy=-0.97 * MP)],
    )
    result = collapse(frame)
    first, second = result.points[:2]
    assert (second.displacement - first.displacement) / second.factor == pytest.approx(
        10 * LENGTH**3 / (48 * E * IPE.inertia()), rel=0.01
    )
    assert result.factor == pytest.approx(1.97 * MP / 10, rel=0.01)
    assert result.first_yield == 0


def test_a_haunch_moves_the_hinge_to_its_toe():
    result = collapse(
        of(single_span([NodalLoad("B", fy=-10.0)], CLAMP, {}, haunches=(Haunch(1.0, 0.6), None)))
    )
    assert result.factor == pytest.approx(MP / 3 / 10, rel=0.01)
    assert result.hinges[0].at == pytest.approx(0.25, abs=0.01)


def test_hardening_raises_the_moment_by_its_closed_form():
    """Under a uniform moment, a plate has M = (1 − h) Mp (1 − (κy/κ)²/3) + h E I κ."""
    plate, h = Rectangle(0.05, 0.2), 0.02
    frame = of(single_span([NodalLoad("B", mz=10.0)], CLAMP, {}, length=1.0), plate, residual_stress=0.0)
    result = collapse(replace(frame, materials=(replace(STEEL, hardening=h * E),)))
    point = result.points[-1]
    curvature = point.nodes[1, 2]
    moment = (1 - h) * plate.plastic_modulus() * FY * (
        1 - (FY / E / 0.1 / curvature) ** 2 / 3
    ) + h * E * plate.inertia() * curvature
    assert 10 * point.factor == pytest.approx(moment, rel=2e-3)
    assert not result.complete
    assert "lower bound" in " ".join(result.warnings)


def test_a_braced_bay_collapses_when_its_rod_yields():
    members = [
        beam(name, *ends, ends=("pinned", "pinned"))
        for name, ends in (("left", "AB"), ("top", "BC"), ("right", "DC"))
    ]
    members += [beam(name, *name, kind="tie", section="rod") for name in ("AC", "DB")]
    frame = of(
        build(PORTAL_JOINTS, members, {"A": PIN, "D": PIN}, [NodalLoad("B", fx=10.0)]),
        HEB,
        Section("rod", shape=Circle(0.02)),
    )
    result = collapse(combined(frame, [Prestress("AC", 20.0), Prestress("DB", 20.0)]))
    assert result.factor == pytest.approx(Circle(0.02).area() * FY * 6 / np.hypot(6, 4) / 10, rel=0.01)
    assert (result.slack, result.hinges[0].member) == (("DB",), "AC")


def test_offsets_and_units_change_nothing():
    frame = combined(of(portal(offsets=((0.15, 0.1), (-0.15, 0.1)))), imperfection=Imperfection(sway=0.005))
    others = with_rigid_members(frame), convert_frame(frame, Units("mm", "N"))
    assert [collapse(each).factor for each in others] == pytest.approx([collapse(frame).factor] * 2, rel=2e-3)


def test_the_path_starts_as_second_order_does():
    frame = combined(
        of(column(CLAMP, {}, [NodalLoad("B", 1.0, -PUSH)]), residual_stress=0.0),
        imperfection=Imperfection(sway=0.005),
    )
    point = collapse(frame).points[1]
    scaled = replace(
        frame, combinations=(replace(frame.combinations[0], factors={"loads": point.factor}, held=()),)
    )
    assert point.nodes[1, 0] == pytest.approx(static(scaled, 2).nodes[1, 0], rel=5e-3)


def test_the_stresses_across_a_section_add_up_to_its_forces():
    result = collapse(strut(replace(IPE, r=0.0), 0.8))
    state = result.section(result.peak, "c", 0.5)
    y, z = np.meshgrid(
        np.arange(-0.15, 0.15, 1e-4) + 5e-5, np.arange(-0.075, 0.075, 5e-5) + 2.5e-5, sparse=True
    )
    force = state.stress(y, z) * ((abs(y) > 0.15 - 0.0107) | (abs(z) < 0.0071 / 2)) * 5e-9
    assert force.sum() == pytest.approx(-PUSH * result.factor, rel=5e-3)
    assert -(force * y).sum() == pytest.approx(state.moment, rel=0.05)


def test_what_the_factor_leaves_out_is_said():
    deep = replace(of(single_span(UNIFORM, length=10.0)), in_plane_only=False)
    assert "buckles out of it first" in collapse(deep).caveats[0].message
    assert "class 4" in collapse(strut(Box(0.3, 0.3, 0.004), 0.5)).caveats[0].message
    mixed = collapse(of(portal(section="plain"), IPE, Section("plain", 0.005, 8e-5)))
    assert mixed.elastic == ("top",)
    assert "'top' stays elastic" in " ".join(mixed.warnings)


@pytest.mark.parametrize(
    ("frame", "words"),
    [
        (column(), "No member can yield"),
        (of(column(loads=[])), "no load that the factor could multiply"),
        (
            combined(of(single_span(UNIFORM)), [PointLoad("b", 0.5, fy=-2 * MP)]),
            "held loads alone collapse the frame, at 0.50",
        ),
    ],
)
def test_refusals(frame, words):
    with pytest.raises(ModelError, match=words):
        collapse(frame)


@pytest.mark.parametrize("seed", [0, 3, 5, 6, 21, 26])
def test_random_frames_end_with_a_peak_or_a_lower_bound(seed):
    result = collapse(yielding_frame(seed))
    assert result.complete != ("lower bound" in " ".join(result.warnings))
    assert result.factor == max(point.factor for point in result.points[: result.peak + 1])
    assert result.first_yield <= result.factor
    assert (result.error_estimate or 0) < 0.01


def test_a_braced_building_whose_column_fails_needs_no_fine_mesh():
    """Each of its beams has a crest of moment on a cut, and the path snaps back at the peak."""
    frame = generated("Braced building", storeys=3, columns="HEA 200")
    result = collapse(frame, load="ULS 2: Imposed")
    assert result.ending == "peak"
    assert len(result.sections[0]) <= 5 * len(frame.members)


def test_a_result_forms_no_cycle():
    gc.disable()
    try:
        mesh = weakref.ref(collapse(strut(IPE, 1.0)).points[0]._mesh)
        assert mesh() is None
    finally:
        gc.enable()


def test_a_weightless_frame_that_lands_on_its_supports_has_not_collapsed():
    """Held settlement lifts the feet until the growing weight sets them down. They then bear to the end."""
    frame = replace(mixed_frame(0), in_plane_only=True)
    fast = replace(frame, supports=tuple(replace(each, lifts=False) for each in frame.supports))
    found = collapse(frame, load="ULS 2")
    assert found.points[0].lifted and not found.points[found.peak].lifted
    assert found.factor == pytest.approx(collapse(fast, load="ULS 2").factor, rel=0.01)
