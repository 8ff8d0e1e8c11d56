import random

import pytest
from frames import member_ends
from sidesway.core import FileError, SideswayError, Units
from sidesway.core.io.importing.adding import add_imported
from sidesway.core.io.importing.building import Choices, build
from sidesway.core.io.importing.tables.reader import read_tables
from sidesway.core.io.project import dumps
from sidesway.core.model.new_model import new_frame

PORTAL = [[[0, 0], [0, 3.5]], [[0, 3.5], [6, 3.5]], [[6, 3.5], [6, 0]]]
JOINTS, MEMBERS = "A,0,0\nB,0,3.5\nC,6,3.5\nD,6,0\n", "left,A,B\nbeam,B,C\nright,C,D\n"
NUMBERED, LINKS = "1,0,0\n2,0,3.5\n3,6,3.5\n4,6,0\n", "1,1,2\n2,2,3\n3,3,4\n"
ENDS = "0,0,0,3.5\n0,3.5,6,3.5\n6,3.5,6,0\n"


def imported(*texts, **choices):
    return build(read_tables([(f"t{i}.csv", text) for i, text in enumerate(texts)]), Choices(**choices))


def european(text):
    return text.replace(",", ";").replace(".", ",")


def renamed(text, names):
    for old, new in zip("ABCD", names.split(), strict=True):
        text = text.replace(old, new)
    return text


FORMS = [
    ("id,x,y\n" + JOINTS, "id,start,end\n" + MEMBERS),
    ("Node,X (m),Z (m)\n" + JOINTS, "Member,Node i,Node j\n" + MEMBERS),
    ("Joint No.,X-coord,Y-coord\n" + NUMBERED, "Element,I,J\n" + LINKS),
    (european("Knoten,X [m],Z [m]\n" + NUMBERED), european("Stab,Anfangsknoten,Endknoten\n" + LINKS)),
    ("Hall 3,,\nDate,2024,\n\nid,x,y\n,m,m\n" + JOINTS + ",,\n", "Hall 3\nname,from,to\n" + MEMBERS),
    (renamed("id,x,y\n" + JOINTS, "N1 N2 N3 N4"), renamed("id,n1,n2\n" + MEMBERS, "N1 N2 N3 N4")),
    (renamed(JOINTS, "I J X Y"), renamed(MEMBERS, "I J X Y")),
    (JOINTS, MEMBERS),
    (JOINTS.replace("B", "u\u0308"), MEMBERS.replace("B", "ü")),
    (JOINTS, "start,end\nA,B\nB,C\nC,D\n"),
    ("id,x,y\n" + JOINTS, "id,a,b\n" + MEMBERS),
    (NUMBERED, LINKS),
    (NUMBERED, "1.0,2.0\n2.0,3.0\n3.0,4.0\n"),
    ("x,y\n0,0\n0,3.5\n6,3.5\n6,0\n", "i,j\n0,1\n1,2\n2,3\n"),
    ("0,0\n0,3.5\n6,3.5\n6,0\n", "1,2\n2,3\n3,4\n"),
    ("1,0,7,0\n2,0,7,3.5\n3,6,7,3.5\n4,6,7,0\n", LINKS),
    ("id,x,y\n" + JOINTS + "\nid,start,end\n" + MEMBERS,),
    ("Members\n" + MEMBERS + "Nodes\n" + JOINTS + "Supports\nnode,x,y\nA,1,1\n",),
    (NUMBERED + "\n" + LINKS,),
    (NUMBERED + LINKS,),
    (JOINTS + MEMBERS,),
    ("id,x,y,,id,i,j\nA,0,0,,a,A,B\nB,0,3.5,,b,B,C\nC,6,3.5,,c,C,D\nD,6,0,,,,\n",),
    (ENDS,),
    ("x1,y1,x2,y2\n-,-,-,-\n" + ENDS,),
    ("Frame, first draft\n" + ENDS.replace(",", "  "),),
    (european("Titel\nx1,z1,x2,z2\n" + ENDS),),
    (("Start X,Start Y,End X,End Y\n" + ENDS).replace(",", "\t"),),
    ("x0,y0,x1,y1\n" + ENDS,),
    ("xi,yi,xj,yj\n" + ENDS,),
    ("Start,,End,\nX,Y,X,Y\n" + ENDS,),
    ("x1,x2,y1,y2\n0,0,0,3.5\n0,6,3.5,3.5\n6,6,3.5,0\n",),
    ("1,0,0,0,3.5\n2,0,3.5,6,3.5\n3,6,3.5,6,0\n",),
    ("a,0,0,0,0,0,3.5\nb,0,0,3.5,6,0,3.5\nc,6,0,3.5,6,0,0\n",),
]


@pytest.mark.parametrize("texts", FORMS)
def test_every_form_gives_the_portal(texts):
    for order in (texts, texts[::-1]):
        frame = imported(*order).frame
        assert member_ends(frame) == PORTAL
        assert (len(frame.nodes), frame.units.length) == (4, "m")


def test_ids_units_and_sections_are_kept():
    members = "id,start,end,A,I,section\nleft,A,B,1,2,HEB 200\nbeam,B,C,1,2,mine\nright,C,D,1,2,\n"
    result = imported("id,x (ft),y (ft)\n" + JOINTS, members)
    assert list(result.frame.node_index) == list("ABCD") and result.frame.units == Units("ft", "kip")
    assert result.warnings == ("t1.csv: skipped 2 columns: 'A' and 'I'.",)
    frame = add_imported(new_frame(), result).frame
    assert {m.id: m.section for m in frame.members} == {"left": "HEB 200", "beam": "mine", "right": None}
    assert frame.nodes[2].x == pytest.approx(6 * 0.3048) and frame.sections[1].A is None


def test_adding_joins_the_model_and_keeps_its_ids():
    model = add_imported(new_frame(), imported(ENDS)).frame
    added = add_imported(model, imported("6000,3500,9000,3500\n", unit="mm"))
    assert added.frame.members[:3] == model.members and len(added.frame.nodes) == 5
    assert added.members == {"M1 (2)"}


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        (("id,x,y\n" + JOINTS,), "no members"),
        ((JOINTS,), "both together"),
        (("1,0,0,0\n2,0,0,4\n3,6,0,4\n",), "not clear"),
        (("1,1,2\n2,2,3\n3,3,1\n", "1,2,1\n2,3,2\n3,1,3\n"), "Either table"),
        (("id,x,y\n" + JOINTS + "A,1,1\n", MEMBERS), "line 6: the joint id 'A'"),
        ((JOINTS, MEMBERS + "odd,C,Q\n"), "line 4: there is no joint 'Q'"),
        (("x1;y1;x2;y2\n0;0;0;3.500\n",), "3.5 or 3500"),
        (("x1,y1,x2,y2\n0,0,0,3,5\n",), "more cells than headings"),
        (("x1,y1,x2,y2\n0,0,,3\n",), "x2 is empty"),
        ((ENDS + "0,0,nan,1\n",), "'nan' is not a number"),
        ((ENDS + "0,0,1e999,1\n",), "not a number"),
        ((ENDS + "0,0,1e99,1\n",), "limit"),
        (("id,x,y\n" + JOINTS, "id,i,j\nm,A,A\n" + MEMBERS), "'m' has zero length"),
    ],
)
def test_refusals_name_the_cause(texts, cause):
    with pytest.raises(FileError, match=cause):
        imported(*texts)


def test_damage_is_refused_or_gives_a_sound_frame():
    chance = random.Random(1)
    scraps = ["", ",", "\n", '"', ";", "nan", "1e308", "1e-320", "x", "²", " ", "#", "0", "\t", "id,x,y\n"]
    for _ in range(400):
        texts = list(chance.choice(FORMS))
        for _ in range(chance.randint(1, 4)):
            which = chance.randrange(len(texts))
            place, text = chance.randrange(len(texts[which]) + 1), texts[which]
            texts[which] = text[:place] + chance.choice(scraps) + text[place + chance.randrange(4) :]
        try:
            frame = imported(*texts).frame
        except SideswayError:
            continue
        assert frame.members and dumps(frame)


def test_lines_that_meet_too_often_are_refused():
    grid = "".join(f"{i},0,{i},701\n0,{i},701,{i}\n" for i in range(1, 701))
    staggered = "".join(f"{i},0,{i + 2000},0\n" for i in range(2000))
    for text in (grid, staggered):
        with pytest.raises(FileError, match="100,000"):
            imported("x1,y1,x2,y2\n" + text, crossings=True, tolerance=0.01)
