import pytest
from sidesway.core import Units
from sidesway.core.model.edits.geometry import add_member
from sidesway.core.model.new_model import SI, change_units, new_frame
from sidesway.core.sections.catalogue import BUILT_IN, built_in

US = Units("in", "kip")


def test_a_us_model_starts_with_us_steel():
    frame = new_frame(US)
    (listed,) = [item for name in BUILT_IN for item in built_in(name).profiles if item.name == "W8X31"]
    assert frame.sections == (listed.section(US),)
    assert (frame.materials[0].id, frame.materials[0].fy) == ("A992", pytest.approx(50))


def test_the_starting_steel_follows_the_units_only_until_a_member_is_drawn():
    assert change_units(new_frame(), US) == new_frame(US)
    assert change_units(new_frame(US), SI) == new_frame()
    drawn = change_units(add_member(new_frame(), (0, 0), (0, 4)), US)
    assert (drawn.sections[0].id, drawn.materials[0].id) == ("HEB 200", "S355")
