"""Imposed loads and typed positions in the inspector."""

import pytest
from msgspec.structs import replace
from PySide6.QtWidgets import QApplication
from sidesway.core import LineLoad, LoadCase, NodalLoad, PointLoad, Prestress, Settlement, Temperature
from sidesway.gui.editors.inspector.joint_page import JointPage
from widget_gestures import button, pick, push, trigger, type_into


def loads(document):
    return document.frame.load_cases[0].loads


def add(form, text):
    menu = form.add_other.menu()
    menu.popup(form.add_other.pos())
    trigger(menu, text)


def test_a_gradient_is_seen_and_given_across_the_depth(inspector, document, select):
    select("BC")
    add(inspector.members.loads, "Temperature")
    fields = inspector.members.loads.cards[Temperature, 0].fields
    type_into(fields["change"], "30")
    type_into(fields["difference"], "10")
    assert loads(document) == (Temperature("BC", 30, 50),)  # the section is 200 deep
    type_into(fields["gradient"], "-100")
    assert fields["difference"].text() == "-20"


def test_a_prestress_becomes_a_lack_of_fit(inspector, document, select):
    select("BC")
    add(inspector.members.loads, "Prestress")
    card = inspector.members.loads.cards[Prestress, 0]
    type_into(card.fields["force"], "50")
    type_into(card.fields["elongation"], "-4")
    assert loads(document) == (Prestress("BC", elongation=-0.004),)
    assert (card.title.text(), card.fields["force"].text()) == ("Lack of fit", "")


def test_only_a_held_direction_settles(inspector, document, select):
    select("A")
    page = inspector.joints
    push(page.settling.button)
    type_into(page.settlement["y"], "-10")
    type_into(page.settlement["rz"], "0.01")
    assert "Joint 'A' is free to turn" in page.settlement["rz"].note.label.text()
    assert loads(document) == (Settlement("A", y=-0.01),)


def test_a_length_applies_to_each_member_by_its_own(inspector, document, select):
    select("AB", "BC")
    form = inspector.members.loads
    push(form.add_point)
    fields = form.cards[PointLoad, 0].fields
    type_into(fields["at"], "1.5 m from end")
    assert [load.at for load in loads(document)] == pytest.approx([0.55, 0.75])
    assert (fields["at"].placeholderText(), fields["at distance"].text()) == ("Mixed", "-1.5")
    type_into(fields["at distance"], "every 2")
    assert [load.at for load in loads(document)] == pytest.approx([0.6, 1 / 3, 2 / 3])

    form = inspector.members.restraints
    push(form.fold.button)
    type_into(form.places, "every 1400 mm")
    assert form.places.text() == "every 1.4 m"
    select("BC")
    assert form.lengths.text() == "1.4; 2.8; 4.2; 5.6 m from the start."


def test_a_tick_makes_a_load_follow_its_joint_or_member(inspector, document, select):
    given = NodalLoad("B", fy=-1.0), LineLoad("BC", qy=-1.0), PointLoad("CD", 0.5, fx=1.0)
    document.reset(replace(document.frame, load_cases=(LoadCase("Loads", given),)))
    for name, noun in (("B", "joint"), ("BC", "member"), ("CD", "member")):
        select(name)
        QApplication.processEvents()
        push(button(inspector, f"Follows the {noun}"))
    assert document.frame.load_cases[0].loads == tuple(replace(load, follows=True) for load in given)


def test_a_joint_with_a_fixed_and_a_following_load_has_each_edited(inspector, document, select):
    fixed, following = NodalLoad("B", fy=-1.0), NodalLoad("B", fy=-2.0, follows=True)
    document.reset(replace(document.frame, load_cases=(LoadCase("Loads", (fixed, following)),)))
    select("B")
    page = inspector.findChild(JointPage)
    assert page.forces["fy"].text() == "-1"
    type_into(page.forces["fy"], "-3")
    pick(page.which, "Following")
    assert page.forces["fy"].text() == "-2"
    type_into(page.forces["fx"], "4")
    assert set(document.frame.load_cases[0].loads) == {replace(fixed, fy=-3.0), replace(following, fx=4.0)}
    type_into(page.forces["fx"], "0")
    type_into(page.forces["fy"], "0")
    assert document.frame.load_cases[0].loads == (replace(fixed, fy=-3.0),)
    assert page.forces["fy"].text() == "-3" and not page.which.isVisible()
