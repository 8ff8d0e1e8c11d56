"""The examples that ship, against closed forms."""

from math import cos, hypot, pi, sqrt, tan

import pytest
from frames import example
from scipy.optimize import brentq
from sidesway.core import buckle, dynamic_stability, lateral, lateral_frame, load, static
from sidesway.core.analyses.static.analysis import StaticAnalysis
from sidesway.core.analyses.static.first_yield import first_yield
from sidesway.core.fem.prepared import PreparedModel
from sidesway.core.io.project import dumps
from sidesway.core.model.checks import check_model
from sidesway.core.model.combinations import design_loads
from sidesway.core.model.edits.restraints import add_restraints, fly_brace
from sidesway.resources import FOLDER, example_groups, examples
from sidesway.resources.lessons import LESSONS

E = 210e6


def example_and_sections(name):
    frame = example(name)
    return frame, {section.id: section for section in frame.sections}


def root(function, low, high):
    return brentq(function, low + 1e-9, high - 1e-9, xtol=1e-14)


def test_every_example_is_in_the_menu():
    listed = {path for group in example_groups().values() for path in group}
    listed |= {lesson.path for group in LESSONS.values() for lesson in group}
    assert listed == set(examples()) == set((FOLDER / "examples").iterdir())


@pytest.mark.parametrize("path", examples(), ids=lambda path: path.stem)
def test_example_is_clean_and_stands_under_its_loads(path):
    frame = load(path)
    assert frame.title
    assert dumps(frame) == path.read_text(encoding="utf-8")
    assert check_model(frame) == []
    if path.stem in ("becks-column", "pressure-arch"):  # the analyses below keep the loads' direction
        assert dynamic_stability(frame).critical.factor > 1
        return
    for name in design_loads(frame)[: len(frame.combinations) or 1]:
        assert buckle(frame, 1, load=name).factors[0] > 1
        if frame.restraints is None:
            assert not any(lateral(frame, load=name).factors <= 1)
        else:
            assert lateral_frame(frame, 1, load=name).modes[0].factor > 1
        warnings = static(frame, 2, load=name).warnings
        if path.stem == "rod-braced-building" and "Wind" not in name:  # gravity alone slackens every rod
            warnings = tuple(text for text in warnings if "until a tie tightens" not in text)
        assert warnings == ()


def test_portal():
    frame, sections = example_and_sections("portal")
    column, beam, height, span = sections["HEB 200"], sections["IPE 360"], 5, 8
    restraint = 6 * (beam.I / span) / (column.I / height) / (1 + 24 * beam.I * height / (column.A * span**3))
    u = root(lambda u: u * tan(u) - restraint, 0, pi / 2)
    assert buckle(frame, 1).factors == pytest.approx([u**2 * E * column.I / height**2 / 250], rel=1e-8)


def test_euler_columns():
    frame, sections = example_and_sections("euler-columns")
    propped = root(lambda u: tan(u) - u, pi, 1.5 * pi)
    roots = [pi / 2, pi, propped, 1.5 * pi, 2 * pi, 2 * pi]
    unit = E * sections["SHS 100x100x5"].I / 6**2 / 10
    assert buckle(frame, 6).factors == pytest.approx([u**2 * unit for u in roots], rel=1e-8)


def test_leaning_column():
    frame, sections = example_and_sections("leaning-column")
    u = root(lambda u: tan(u) / u - 2, 0, pi / 2)  # tan u / u = 1 + P/Q, with equal loads
    assert buckle(frame, 1).factors == pytest.approx(
        [u**2 * E * sections["HEB 200"].I / 5**2 / 150], rel=1e-8
    )


def test_roof_truss():
    """Struts reach their Euler loads in pairs. By statics, the top chord's thrust falls 90, 72, 54 kN."""
    frame, sections = example_and_sections("roof-truss")

    def factor(section, rise, thrust):
        length = hypot(3, rise)
        return pi**2 * E * sections[section].I / length**2 / (thrust * length / 3)

    diagonal, chord = factor("SHS 50x50x4", 2, 72 - 54), factor("SHS 80x80x4", 1, 90)
    assert buckle(frame, 4).factors == pytest.approx([diagonal, diagonal, chord, chord], rel=1e-8)


@pytest.mark.parametrize(
    ("name", "loads"),
    [
        ("rigid-strut", [1200 / 4]),  # k/L
        ("rigid-chain", [300 * 6 / 9, 300 * 6 / 3]),  # kL/9 and kL/3
    ],
)
def test_rigid_struts_have_only_their_own_modes(name, loads):
    assert 100 * buckle(example(name)).factors == pytest.approx(loads, rel=1e-8)


def test_rigid_mast():
    assert 100 * buckle(example("rigid-mast")).factors == pytest.approx([2 * 100 * 4 * 0.6**2], rel=1e-8)


@pytest.mark.parametrize("name", ["pitched-portal", "braced-frame"])
def test_without_a_closed_form_the_two_methods_agree(name):
    frame = example(name)
    assert buckle(frame, 2).factors == pytest.approx(buckle(frame, 2, "fe", elements=32).factors, rel=1e-5)


def test_eccentric_column_follows_the_secant_formula():
    frame, sections = example_and_sections("eccentric-column")
    section, length, offset = sections["HEB 200"], 6, 0.05

    def secant(force):
        return 1 / cos(length / 2 * sqrt(force / (E * section.I)))

    def stress(force):
        return force / section.A + force * offset * secant(force) / section.W

    result = static(frame, 2)
    assert abs(result.deflection.peak.value) == pytest.approx([offset * (secant(1000) - 1)], rel=1e-8)
    assert result.stress.highest.value == pytest.approx([stress(1000)], rel=1e-8)
    yields_at = root(lambda force: stress(force) - 355e3, 0, 3000)
    assert 1000 * first_yield(StaticAnalysis(PreparedModel(frame)), 2).factor == pytest.approx(
        yields_at, rel=1e-8
    )


def test_restrained_beam_buckles_between_its_restraints():
    """Uniform moment and thrust on a bay of 3 m: M² = r₀² (Pz − P)(Pt − P)."""
    frame, sections = example_and_sections("restrained-beam")
    section, wave = sections["IPE 400"], (pi / 3) ** 2
    polar = (section.I + section.Iz) / section.A
    flexural, torsional = wave * E * section.Iz, (81e6 * section.J + wave * E * section.Cw) / polar
    factor = root(lambda f: (150 * f) ** 2 - polar * (flexural - 100 * f) * (torsional - 100 * f), 0, 20)
    assert lateral(frame).factors == pytest.approx([factor], rel=1e-6)


def test_the_missing_fly_brace_changes_the_mode_and_raises_the_factor():
    frame = example("missing-fly-brace")
    last_purlin = max(each.at for each in frame.restraints if each.acts_on((), {"M3"}))
    braced = add_restraints(frame, [fly_brace("M3", last_purlin)])
    before, after = (lateral_frame(each, 1).modes[0] for each in (frame, braced))
    assert after.factor > 2 * before.factor
    assert before.drivers == ("M3",)
    assert after.energy_share == pytest.approx(after.energy_share[::-1], abs=1e-4)  # symmetric again
