"""Tables as other programs and templates write them: read rightly or refused, never misread."""

import numpy as np
import pytest
from frames import member_ends
from sidesway.core import FileError
from sidesway.core.io.importing.building import Choices, build
from sidesway.core.io.importing.tables.reader import read_tables

CORNERS = [(0, 0), (0, 4), (6, 4), (6, 0)]
PORTAL = [[[0, 0], [0, 4]], [[0, 4], [6, 4]], [[6, 4], [6, 0]]]


def joints(heading, row="{n},{x},{y}"):
    rows = (row.format(n=n, x=x, y=y, back=5 - n) for n, (x, y) in enumerate(CORNERS, 1))
    return "\n".join([heading, *rows, ""])


def members(heading, row="{n},{n},{m}"):
    return "\n".join([heading, *(row.format(n=n, m=n + 1) for n in (1, 2, 3)), ""])


JOINTS, MEMBERS = joints("id,x,y"), members("id,start,end")
SAP = "Joint,CoordSys,CoordType,XorR,Y,Z"


def imported(*texts, **choices):
    return build(read_tables([(f"t{i}.csv", text) for i, text in enumerate(texts)]), Choices(**choices))


def lines(result):
    return member_ends(result.frame)


@pytest.mark.parametrize(
    "table",
    [
        joints(SAP, "{n},GLOBAL,Cartesian,{x},0,{y}"),
        joints(
            f"TABLE:  Joint Coordinates\n{SAP},SpecialJt,GlobalX,GlobalY,GlobalZ\n"
            "Text,Text,Text,m,m,m,Yes/No,m,m,m",
            "{n},ROOF,Cylindrical,{n},9,{n},No,{x},0,{y}",
        ),
        joints("Node,X,Y,Z,Global X,Global Y,Global Z", "{n},{n},1,2,{x},{y},0"),
        joints("Name,Coordinate X [m],Coordinate Y [m],Coordinate Z [m],Id", "{n},{x},0,{y},a-{n}"),
        joints("Node,X m,Y m,Z m", "{n},{x},{y},"),
        joints("No.,Reference Node,Coordinate System,X [m],Y [m],Z [m]", "{n},0,Cartesian,{x},0,{y}"),
        joints("Node,X (m) coordinate,Y (m) coordinate"),
        joints("Node,X (global),Y (global)"),
        joints("Node,Coordinate (X),Coordinate (Y)"),
        joints("Node,X location,Y location"),
        joints("Node,y,x", "{n},{y},{x}"),
        joints("Node,x,y,Fx,Fy (kN),Mass,Level,Remark", "{n},{x},{y},{n},{back},{n},{n},see 3"),
        joints("Node,x,y,Elevation", "{n},{x},{y},{y}"),
        joints("Node,x,y,2024", "{n},{x},{y},a"),
        joints("Node;x;y", "{n};{x};{y};{n}"),
        joints("No.,Node,x,y", "{back},{n},{x},{y}"),
        joints("Label,Unique Name,x,y", "J{n},{n},{x},{y}"),
        joints("Node ID x y z", "{n} {x} {y} 0"),
        joints("Node X m Y m", "{n} {x} {y}"),
        JOINTS + "5,,\n6,,\n",
        JOINTS.replace("3,6", "9,,\n3,6"),
        joints("") + "5,,\n6,,\n",
    ],
)
def test_ordinary_joints_give_the_portal(table):
    for result in (imported(table, MEMBERS), imported(MEMBERS, table)):
        assert (lines(result), result.frame.units.length) == (PORTAL, "m")


@pytest.mark.parametrize(
    "table",
    [
        members(
            "TABLE:  Connectivity - Frame\nFrame,JointI,JointJ,IsCurved,Length,CentroidX,CentroidY\n"
            "Text,Text,Text,Yes/No,m,m,m",
            "{n},{n},{m},No,4,{n},0",
        ),
        members("Name,Cross section,Nodes,Begin node,End node,Length [m]", "B{n},CS1,{n};{m},{n},{m},4"),
        members("Name,Beg. node,End node"),
        members("Beam,Node A,Node B,Property Refn."),
        members("Element,Section no,Starting node,Ending node", "{n},1,{n},{m}"),
        members("Member,Near node,Far node"),
        members("Unique Name,UniquePtI,UniquePtJ"),
        members("Member,Start,End,Node i,Node j", "{n},pinned,rigid,{n},{m}"),
        members("Pręt,Początek,Koniec"),
        members("id,i node,j node,section", "{n},{n},{m},IPE") + "4,,,IPE\n5,,,IPE\n",
    ],
)
def test_ordinary_members_give_the_portal(table):
    assert lines(imported(JOINTS, table)) == lines(imported(table, JOINTS)) == PORTAL


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("id,Coordinate X [mm],Coordinate Y [mm]", "mm"),
        ("id,X (cm) coordinate,Y (cm) coordinate", "cm"),
        ("id,Xmm,Ymm", "mm"),
        ("id,X in ft,Y in ft", "ft"),
        ("id,X (in.),Y (in.)", "in"),
        ("id,X ('),Y (')", "ft"),
        ("id,X (″),Y (″)", "in"),
        ("id,X {mm},Y", "mm"),
        ("id,x,y\n,mm,", "mm"),
        ("id,x,y\n[-],[ft],[ft]", "ft"),
        ("-,cm,cm", "cm"),
        ("Units: kN, mm\nid,x,y", "mm"),
        (",Coordinates [cm],\nid,x,y", "cm"),
        ("Units: m\nid,x (mm),y", "mm"),
    ],
)
def test_a_unit_is_honoured(heading, unit):
    result = imported(joints(heading), "Hall 3, bolts in inches\n" + MEMBERS)
    assert (lines(result), result.frame.units.length) == (PORTAL, unit)


def test_each_table_keeps_the_unit_of_its_own_title():
    left, right = "Joints (m)\nid,x,y\n1,0,0\n2,0,4\n", "Joints (mm)\nid,x,y\n3,6000,4000\n4,6000,0\n"
    for texts in ((left, right), (left + right,)):
        assert np.allclose(lines(imported(*texts, MEMBERS)), PORTAL)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (joints(SAP, "{n},GLOBAL,Cylindrical,{x},0,{y}"), "'CoordType' says 'Cylindrical'"),
        (joints(SAP, "{n},ROOF,Cartesian,{x},0,{y}"), "'CoordSys' says 'ROOF'"),
        (joints("No.,Reference Node,X,Z", "{n},1,{x},{y}"), "measured from joint '1'"),
        (joints("id,Chainage,y,z", "{n},{x},0,{y}"), "'Chainage' may hold coordinates.*headed x"),
        (joints("id,x,y,Top", "{n},{x},0,{y}"), "'Top' may hold coordinates.*headed z"),
        (joints("id,x,y,", "{n},{x},0,{y}"), "without a heading may hold"),
        (joints("id,x,y,Elevation", "{n},{x},{y},{n}"), "'Elevation' may hold"),
        (joints("id,x,Depth,z", "{n},{x},{n},{y}"), "'Depth' may hold"),
        (joints("Node,Height,Distance", "{n},{y},{x}"), "'Height' and 'Distance' do not say"),
        (joints("Node,R,Theta\n,m,deg"), "must be m, cm"),
        (joints("Node,Y,Offset"), "do not say"),
        (joints("Node Y Offset", "{n} {y} {x}"), "do not say"),
        (joints("Node,X,Y,X,Y", "{n},{x},{y},1,1"), "more than one column is headed x"),
        (joints("No.,Name,x,y", "{back},{n},{x},{y}"), "which of the columns 'No.' and 'Name'"),
        (joints("Our node x y z", "{n} {x} {y} 0"), "more words than columns"),
        (joints("id,x (kN),y (kN)"), r"unit of 'x \(kN\)'"),
        (joints("id,x [10^-3 m],y"), "unit of"),
        (joints("id,x km,y km"), "unit of"),
        (joints("id,x,y\n,dm,dm"), "unit 'dm'"),
        (joints("Coordinates in km\nid,x,y"), "line 1: the unit in"),
        (joints("id,x (m),y (m)\n,mm,mm"), "mm here but m in the heading"),
        (joints("id,x (m),y (mm),z", "{n},{x},0,{y}"), "one has none"),
        (JOINTS.replace("3,6,4", "3,,"), "no joint '3'"),
    ],
)
def test_doubtful_joints_are_refused(table, cause):
    with pytest.raises(FileError, match=cause):
        imported(table, MEMBERS)


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        ((JOINTS, members("Pręt,Przekrój,Początek,Koniec", "{n},4,{n},{m}")), "Head those start and end"),
        ((JOINTS, members("id,From,To,Node 1,Node 2", "{n},1,{m},{n},{m}")), "not clear which"),
        (("x1,y1,z1,x2,y2,top\n0,0,0,1,1,4\n",), "'z1' may hold"),
        (("x1,y1,z1,x2,y2,z2\n0,0,,1,0,4\n",), "z1 is empty"),
        (("Left,Right,Low,High\n0,6,0,4\n",), "do not say"),
    ],
)
def test_doubtful_members_are_refused(texts, cause):
    with pytest.raises(FileError, match=cause):
        imported(*texts)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("{n},0,{x},{y}", "Z was taken as up"),
        ("{n},{x},0,-{y}", "If it points down"),
        ("{n},0,{n},0", "no width"),
    ],
)
def test_a_frame_that_may_stand_wrongly_is_said_to(row, words):
    assert words in " ".join(imported(joints("id,x,y,z", row), MEMBERS).warnings)


def test_a_frame_with_y_up_can_lie_along_z():
    assert lines(imported(joints("id,x,y,z", "{n},0,{y},{x}"), MEMBERS, plane="zy")) == PORTAL


def test_what_was_left_out_or_overruled_is_said():
    curved = members("Frame,JointI,JointJ,IsCurved", "{n},{n},{m},Yes")
    said = " ".join(imported(joints("id,x (mm),y") + "5,,\n6,,\n", curved, unit="m").warnings)
    for words in ("2 rows without coordinates, from line 6", "3 curved members", "its unit is mm"):
        assert words in said
