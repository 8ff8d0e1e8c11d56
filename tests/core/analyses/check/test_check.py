"""The whole check: its choices, deflection and drift, and invariance."""

import pytest
from design_frames import AISC, EN, A, I, steel
from frames import (
    CLAMP,
    LENGTH,
    PIN,
    E,
    beam,
    build,
    column,
    generated,
    portal,
    shapeless_example,
    single_span,
    two_bars,
)
from msgspec.structs import replace
from pytest import approx
from sidesway.core import (
    Combination,
    IShape,
    LineLoad,
    NodalLoad,
    PointLoad,
    Section,
    Units,
    check,
    collapse,
)
from sidesway.core.analyses.buckling.analysis import buckle
from sidesway.core.design.settings import Design
from sidesway.core.model.conversion import convert_frame
from yielding import yielding_frame

BOTH = Combination("ULS", {"loads": 1.0}), Combination("SLS", {"loads": 1.0}, limit_state="serviceability")


def used(frame, member, title):
    found = check(steel(frame, combinations=BOTH)).members[member].checks
    (utilisation,) = (each.check.utilisation for each in found if each.check.title == title)
    return utilisation


def test_the_code_follows_the_units_unless_it_is_named():
    frame = replace(steel(column()), design=None)
    assert check(frame).code == EN and any("names no design code" in each for each in check(frame).warnings)
    assert check(convert_frame(frame, Units("in", "kip"))).code == AISC


def test_missing_data_is_not_checked():
    frame = steel(column())
    no_fy = replace(frame, materials=(replace(frame.materials[0], fy=None),))
    for each, reason in ((no_fy, "fy"), (steel(column(), section=Section("s", 0.01, 1e-4)), "no shape")):
        found = check(each)
        assert (found.verdict, found.utilisation) == ("not checked", None)
        assert reason in found.members["c"].not_checked[0]


def test_a_serviceability_combination_alone_is_no_pass():
    found = check(steel(single_span([LineLoad("b", qy=-10.0)]), combinations=BOTH), load="SLS")
    assert found.verdict == "not checked" and list(found.loads) == ["SLS"]


def test_a_beam_in_two_pieces_deflects_from_the_chord_of_both():
    members = [beam("b", "A", "M"), beam("c", "B", "M")]
    loads = [LineLoad(each.id, qy=-10.0) for each in members]
    frame = build({"A": (0, 0), "M": (2, 0), "B": (6, 0)}, members, {"A": PIN, "B": {"y": 500.0}}, loads)
    assert used(frame, "c", "Deflection") == approx(5 * 10 * 6**4 / (384 * E * I) / (6 / 200))


def test_a_cantilever_deflects_from_its_root_and_counts_twice_its_length():
    frame = single_span([NodalLoad("B", fy=-10.0)], CLAMP, {})
    expected = 10 * LENGTH**3 / (3 * E * I) / (2 * LENGTH / 200)
    assert used(frame, "b", "Deflection of the whole span") == approx(expected)


def test_an_apex_deflects_from_its_eaves():
    frame = two_bars()
    (left, _), (_, rise), (right, _) = sorted(frame.coordinates.tolist())
    expected = 100 * 5 / (E * A) * 5 / rise / ((right - left) / 200)
    assert used(frame, "l", "Deflection of the whole span") == approx(expected)


def test_drift():
    frame = column(CLAMP, {}, [NodalLoad("B", fx=5.0)])
    assert used(frame, "c", "Drift") == approx(5 * LENGTH**3 / (3 * E * I) / (LENGTH / 150))


def sway_portal(code, side=1, pieces=1, reverse=False):
    """Slender enough for second order. Its left column is drawn in `pieces`."""
    points = {f"A{n}": (0, 6 * n / pieces) for n in range(pieces + 1)} | {
        "C": (8 * side, 6),
        "D": (8 * side, 0),
    }
    ends = {f"left{n}": (f"A{n}", f"A{n + 1}") for n in range(pieces)}
    ends |= {"top": (f"A{pieces}", "C"), "right": ("C", "D")}
    members = [beam(name, *pair[:: -1 if reverse else 1]) for name, pair in ends.items()]
    loads = [
        NodalLoad(f"A{pieces}", 4.0 * side, -200.0),
        PointLoad("top", 0.75 if reverse else 0.25, fy=-50.0),
    ]
    return steel(build(points, members, {"A0": PIN, "D": PIN}, loads), code)


def utilisations(frame):
    found = check(frame).members
    left = max(each.utilisation for name, each in found.items() if name.startswith("left"))
    return left, found["top"].utilisation, found["right"].utilisation


@pytest.mark.parametrize("code", [EN, AISC])
def test_the_result_does_not_depend_on_how_the_frame_is_drawn(code):
    frame = sway_portal(code)
    expected = approx(utilisations(frame), rel=1e-5)
    assert "econd order" in check(frame).loads["loads"]
    assert utilisations(sway_portal(code, side=-1)) == expected
    assert utilisations(sway_portal(code, reverse=True)) == expected
    assert utilisations(convert_frame(frame, Units("in", "kip"))) == expected
    whole, split = (replace(sway_portal(code, pieces=n), in_plane_only=True) for n in (1, 3))
    assert utilisations(split) == approx(utilisations(whole), rel=1e-5)


@pytest.mark.parametrize("seed", range(2))
def test_random_frames_are_judged_alike_in_other_units(seed):
    frame = replace(yielding_frame(seed), design=Design((EN, AISC)[seed]))
    own, other = (
        [each.greatest_checked or 0 for each in check(convert_frame(frame, units)).members.values()]
        for units in (frame.units, Units("mm", "N"))
    )
    assert other == approx(own, rel=1e-4) and any(own)


def softly_braced():
    points = {"A": (0, 0), "M": (0, 6), "B": (0, 12)}
    supports = {"A": PIN, "M": {"x": 1000.0}, "B": {"x": "fixed"}}
    return build(points, [beam("c", "A", "M"), beam("d", "M", "B")], supports, [NodalLoad("B", fy=-100.0)])


@pytest.mark.parametrize("frame", [column(CLAMP, {}), portal(PIN), softly_braced()])
def test_both_codes_reach_their_limit_near_the_collapse_load(frame):
    frame = steel(
        frame, section=Section("s", shape=IShape(0.2, 0.2, 0.009, 0.015, 0.018)), in_plane_only=True
    )
    factor = collapse(frame).factor
    for code in (EN, AISC):
        loaded = (
            replace(frame, design=Design(code), combinations=(Combination("c", {"loads": share * factor}),))
            for share in (0.8, 1.07)
        )
        assert [check(each).verdict for each in loaded] == ["passes", "fails"]


def test_an_older_files_catalogue_sections_get_their_shapes_in_one_step():
    frame = shapeless_example("braced-frame")
    result = check(frame)
    (fix,) = (finding.fix for finding in result.findings if finding.headline == "Sections lack their shapes")
    assert result.verdict == "not checked"
    assert "no shape" not in " ".join(
        why for each in check(fix.apply(frame)).members.values() for why in each.not_checked
    )
    assert buckle(fix.apply(frame), 1).factors == buckle(frame, 1).factors


@pytest.mark.parametrize(("design", "mixed"), [(EN, False), (AISC, True)])
def test_combinations_of_the_other_code_are_warned_of(design, mixed):
    frame = replace(generated("Moment frame", storeys=1, bays=1), design=Design(design))
    findings = check(frame, load=frame.combinations[0].id).findings
    assert any("of different codes" in each.headline for each in findings) == mixed


def test_a_combination_is_judged_alike_whatever_was_checked_before_it():
    frame = generated("Braced building", storeys=3, rod_diameter=0.02)
    before, last = (frame.combinations[index] for index in (3, 4))
    both, alone = (check(replace(frame, combinations=each)) for each in ((before, last), (last,)))
    governed = [name for name, member in both.members.items() if member.governing.load == last.id]
    assert governed
    assert [both.members[name].utilisation for name in governed] == approx(
        [alone.members[name].utilisation for name in governed], rel=1e-6
    )
