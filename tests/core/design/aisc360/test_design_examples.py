"""AISC's Design Examples, version 16, LRFD, in kips and feet. They print three figures and round as they go.

Those of chapters E to G are as quoted in the tests of the steelsnakes library. H.1B and H.3 are as quoted in
those of XC (xcfem/xc), and H.1B and H.4 as reworked in public notes on the examples.
"""

from math import cos, pi, sqrt

import pytest
from aisc import AISC, KIP_INCH, E, G, checks, compression, flexure, listed, parabola, shear
from frames import PIN, beam, build
from msgspec.structs import replace
from pytest import approx
from sidesway.core import Circle, IShape, LineLoad, Material, NodalLoad, Rectangle, Section, check, load
from sidesway.resources import VERIFICATION

PRINTED = 0.006


@pytest.mark.parametrize(
    ("example", "name", "feet", "options", "expected"),
    [
        ("E.1A", "W14X132", 30, {}, 893),
        ("E.1D", "W14X90", 15, {"span": 30}, 927),
        ("E.1E", "W16X31", 5, {}, 0.9 * 349),
        ("E.1E", "W16X31", 10, {}, 0.9 * 210),
        ("E.7", "WT7X34", 20, {}, 128),
        ("E.8", "WT7X15", 20, {}, 36.6),
        ("E.9", "HSS12X10X3/8", 16, {}, 556),
        ("E.10", "HSS12X8X3/16", 24, {}, 151),
    ],
)
def test_compression(example, name, feet, options, expected):
    assert compression(listed(name), feet, **options) == approx(expected, rel=PRINTED)


def test_a_pipe_e11():
    """With the example's r of 3.68 in. The table's own I and A give 3.62 in, and so 1 % less."""
    pipe = replace(listed("Pipe10STD"), I=11.5 * 3.68**2)
    assert compression(pipe, 15, span=30, fy=35) == approx(221, rel=PRINTED)


def test_a_single_angle_e14a():
    """The example rounds Lc/r from 126.6 to 127, and Fe down again, so its 52.3 kips is 1 % low."""
    (found,) = (each for each in checks(listed("L5X3X1/2"), 5, axial=-1) if each.clause == "E5")
    assert {step.symbol: step.value for step in found.steps}["ra"] == approx(0.824, rel=PRINTED)
    assert found.compression_resistance == approx(0.9 * 0.877 * pi**2 * E / 126.6**2 * 3.75, rel=PRINTED)


@pytest.mark.parametrize(
    ("example", "section", "feet", "options", "expected"),
    [
        ("F.1-3B", listed("W18X50"), 17.5, {"diagram": lambda x: parabola(x / 2)}, 0.9 * 3840 / 12),
        ("F.2-2B", listed("C15X33.9"), 5, {}, 0.9 * 2300 / 12),
        ("F.3B", listed("W21X48"), 40, {"held": True}, 398),
        ("F.5", listed("W12X58", weak=True), 15, {}, 0.9 * 1630 / 12),
        ("F.6", listed("HSS3-1/2X3-1/2X1/8"), 7.5, {}, 7.20),
        ("F.7B", listed("HSS10X6X3/16"), 21, {"diagram": parabola}, 0.9 * 796 / 12),
        ("F.9B", listed("Pipe8XS"), 16, {"fy": 35}, 81.4),
        ("F.10", listed("WT5X6"), 6, {"held": True}, 0.9 * 97.6 / 12),
        ("F.12", Section("bar", shape=Rectangle(3, 5)), 6, {}, 0.9 * 938 / 12),
        ("F.13", Section("rod", shape=Circle(1)), 2.5, {}, 0.9 * 7.86 / 12),
    ],
)
def test_flexure(example, section, feet, options, expected):
    assert flexure(section, feet, **options) == approx(expected, rel=PRINTED)


def test_an_angle_about_its_principal_axes_f11c():
    """With the example's moduli, which are to the middle of each toe. The catalogue's are to the corners."""
    major = replace(listed("L4X4X1/4", weak=False), W=1.76)
    assert flexure(major, 6, diagram=parabola) == approx(0.9 * 99.8 / 12, rel=PRINTED)
    minor = replace(listed("L4X4X1/4"), W=0.778)
    assert flexure(minor, 6) == approx(0.9 * 58.4 / 12, rel=PRINTED)  # the heel is compressed
    corner = 1.19 / (4.25 / sqrt(2) - 1.08 * sqrt(2))  # in place of 0.856 in³
    assert flexure(minor, 6, moment=-1) == approx(0.9 * 55.1 / 12 * corner / 0.856, rel=PRINTED)


@pytest.mark.parametrize(
    ("example", "section", "expected"),
    [
        ("G.1B", listed("W24X62"), 306),
        ("G.2B", listed("C15X33.9"), 162),
        ("G.4", listed("HSS6X4X3/8"), 93.6),
        ("G.5", listed("HSS16.000X0.375"), 232),
        ("G.6", listed("W21X48", weak=True), 189),
        ("G.7", listed("C9X20", weak=True), 0.9 * 65.7),
        ("G.8A", Section("girder", shape=IShape(36, 16, 5 / 16, 1.5)), 176),
    ],
)
def test_shear(example, section, expected):
    assert shear(section, 16) == approx(expected, rel=PRINTED)


# The beam-columns bend about both axes. A plane frame has one, so the other's term is left out of each sum.
H1B = 400 / 1130 + 8 / 9 * 250 / 642
H3 = 174 / (2 * 1080) + 192 / 492
H4 = 30 / (2 * 253) + 91.6 / 137


@pytest.mark.parametrize(
    ("section", "feet", "forces", "expected"),
    [
        (listed("W14X99"), 14, {"axial": -400, "moment": 250}, H1B),
        (listed("W14X99", weak=True), 14, {"axial": -400, "moment": 80}, 400 / 1130 + 8 / 9 * 80 / 311),
        (listed("W14X82"), 30, {"axial": 174, "moment": 192, "diagram": parabola}, H3),
        (listed("W10X33"), 14, {"axial": -30, "moment": 91.6, "diagram": parabola}, H4),
        (listed("W10X33", weak=True), 14, {"axial": -30, "moment": 13.1}, 30 / (2 * 253) + 13.1 / 52.5),
    ],
    ids=["H.1B", "H.1B minor", "H.3", "H.4", "H.4 minor"],
)
def test_beam_columns(section, feet, forces, expected):
    (found,) = (each for each in checks(section, feet, **forces) if each.clause == "H1")
    assert found.utilisation == approx(expected, rel=PRINTED)


@pytest.mark.parametrize(
    ("name", "key", "expected"),
    [
        ("e1a", "compression_resistance", 893),
        ("e1e", "compression_resistance", 189),
        ("f1-2b", "moment_resistance", 3679),
    ],
)
def test_from_files(name, key, expected):
    member = check(load(VERIFICATION / f"aisc-{name}.sway")).members["m"]
    assert getattr(member, key) == approx(expected, rel=PRINTED)


def checked(name, feet, loads, supports=None, **keys):
    members = [beam("m", "A", "B", section=name)]
    frame = build(
        {"A": (0, 0), "B": (12 * feet, 0)}, members, supports or {"A": PIN, "B": {"y": "fixed"}}, loads
    )
    steel = Material("steel", E, G, fy=50)
    frame = replace(frame, units=KIP_INCH, materials=(steel,), sections=(listed(name),), design=AISC, **keys)
    return check(frame).members["m"]


def test_h1b_from_a_frame():
    """The example's 250 kip-ft is of second order, so the ends get that much less, by the secant formula."""
    end = 12 * 250 * cos(84 * sqrt(400 / (0.8 * E * 1110)))
    member = checked("W14X99", 14, [NodalLoad("A", mz=-end), NodalLoad("B", fx=-400, mz=end)])
    assert (member.governing.check.clause, member.utilisation) == ("H1", approx(H1B, rel=PRINTED))


def test_h4_from_a_frame():
    """The example amplifies 90 kip-ft with the full EI, and direct analysis does so with 0.8 EI."""
    member = checked("W10X33", 14, [LineLoad("m", qy=-8 * 90 * 12 / 168**2), NodalLoad("B", fx=-30)])
    u = 84 * sqrt(30 / (0.8 * E * 171))
    moment = 90 * 2 * (1 / cos(u) - 1) / u**2
    assert member.utilisation == approx(30 / (2 * 253) + moment / 137, rel=PRINTED)
    assert (member.compression_resistance, member.moment_resistance) == approx((253, 12 * 137), rel=PRINTED)


def test_a_cantilever_gains_nothing_from_its_moment_gradient():
    """F.1-3B has 3,840 kip-in with Cb = 1.30."""
    member = checked("W18X50", 17.5, [NodalLoad("B", fy=-1)], {"A": PIN | {"rz": "fixed"}})
    assert member.moment_resistance == approx(0.9 * 3840 / 1.3, rel=PRINTED)


def test_a_load_on_the_top_flange_lowers_the_strength_as_it_does_the_critical_moment():
    """By the three-factor formula, with C2 = 0.454 for a uniform load (NCCI SN003)."""
    centred, on_top = (checked("W18X50", 30, [LineLoad("m", qy=-0.01, height=at)]) for at in (0.0, "+y"))
    twist, height = 3040 / 40.1 + 360**2 * G * 1.24 / (pi**2 * E * 40.1), 0.454 * 9
    expected = (sqrt(twist + height**2) - height) / sqrt(twist)
    assert on_top.moment_resistance / centred.moment_resistance == approx(expected, rel=PRINTED)
