"""`follows` and `mass` through the file, the edits and the tables."""

import json

import pytest
from frames import SI, generated_portal, portal
from msgspec.structs import replace
from sidesway.core import Combination, Frame, LineLoad, LoadCase, ModelError, NodalLoad, PointLoad, Units
from sidesway.core.io.project import dumps, loads
from sidesway.core.model.conversion import convert_frame
from sidesway.core.model.edits.loading.cases import remove_case, rename_case, set_mass
from sidesway.core.model.edits.loading.loads import change_nodal_loads
from sidesway.core.model.edits.selection.arrange import paste
from sidesway.core.model.factored_loads import factored_loads
from sidesway.core.model.generators.adding import add_generated
from sidesway.core.model.geometry.pieces import Piece
from sidesway.core.model.geometry.transforms import rotation
from sidesway.core.model.validate import validate
from sidesway.core.presentation.workbook.model_pages import model_pages

THRUST, WEIGHT = NodalLoad("B", fy=-2.0, follows=True), NodalLoad("B", fy=-3.0)
ON_MEMBERS = PointLoad("top", 0.3, fy=-1.0, follows=True), LineLoad("top", qy=-1.0, follows=True)
FRAME = replace(portal(), load_cases=(LoadCase("Jet", (THRUST, WEIGHT, *ON_MEMBERS)),), mass={"Jet": 0.3})


def test_the_file_holds_them_and_needs_version_2_only_then():
    assert loads(dumps(FRAME)) == FRAME
    plain = set_mass(set_mass(portal(), "loads", 1.0), "loads", None)
    frames = plain, set_mass(plain, "loads", 1.0), replace(FRAME, mass={})
    assert [json.loads(dumps(each))["version"] for each in frames] == [1, 2, 2]


@pytest.mark.parametrize(
    ("mass", "cause"),
    [({"Snow": 1.0}, "'Snow', which does not"), ({"Jet": -1.0}, "zero or more"), ({"Jet": 1e400}, "finite")],
)
def test_an_impossible_mass_is_refused(mass, cause):
    with pytest.raises(ModelError, match=cause):
        validate(replace(FRAME, mass=mass))


def test_mass_goes_with_its_case():
    assert rename_case(FRAME, "Jet", "Rocket").mass == {"Rocket": 0.3}
    assert remove_case(FRAME, "Jet").mass == {}
    assert convert_frame(FRAME, Units("in", "kip")).mass == FRAME.mass
    for model in (Frame(units=SI), portal()):
        pasted = paste(model, FRAME, (20.0, 0.0)).frame
        assert pasted.mass == FRAME.mass
        assert [load.follows for load in pasted.load_cases[-1].loads] == [True, False, True, True]
    blank = Frame(units=SI, load_cases=(LoadCase("Loads", ()),), mass={"Loads": 1.0})
    validate(add_generated(blank, FRAME, "Loads").frame)
    assert add_generated(blank, generated_portal(), "Loads").frame.mass == blank.mass


def test_a_load_still_follows_after_every_edit_of_its_member():
    for load in ON_MEMBERS:
        pieces = load.split([Piece("a", 0.0, 0.5), Piece("b", 0.5, 1.0)])
        edited = load.reversed(), load.transformed(rotation((0, 0), 30), (1, 0)), load.collapsed("B", (1, 0))
        assert all(each.follows for each in (*pieces, *edited) if each)


def test_following_loads_are_never_summed_with_others():
    scaled, _ = factored_loads(FRAME, Combination("twice", {"Jet": 2.0}))
    assert scaled.loads[:2] == (replace(THRUST, fy=-4.0), replace(WEIGHT, fy=-6.0))
    assert all(load.follows for load in scaled.loads[2:])
    with pytest.raises(ModelError, match="'B' has a following load and one that keeps"):
        change_nodal_loads(FRAME, "Jet", ["B"], fx=1.0)
    joined = change_nodal_loads(FRAME, "Jet", ["B"], follows=True)
    assert change_nodal_loads(joined, "Jet", ["B"], fx=1.0).load_cases[0].loads[0] == NodalLoad(
        "B", 1.0, -5.0, follows=True
    )
    assert change_nodal_loads(joined, "Jet", ["B"], fy=0.0).load_cases[0].loads == ON_MEMBERS


def test_the_workbook_lists_them():
    pages = {title: (headings, list(rows)) for title, headings, rows, *_ in model_pages(FRAME)}
    headings, rows = pages["Loads"]
    assert [row[headings.index("Follows")] for row in rows] == ["yes", "no", "yes", "yes"]
    assert pages["Load cases"] == (["Case", "Mass factor"], [["Jet", 0.3]])
