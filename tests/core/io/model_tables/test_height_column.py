import pytest
from frames import PIN, beam, build
from sidesway.core import IShape, LineLoad, PointLoad, Section
from sidesway.core.io.model_tables.loads import Loads
from sidesway.core.io.model_tables.paste import Target, paste
from sidesway.core.io.model_tables.table import CellError


def table(*loads):
    """The beam is drawn from right to left, so its +y is its bottom."""
    points = {"A": (0, 0), "B": (0, 4), "C": (6, 4), "D": (6, 0)}
    members = [beam("l", "A", "B", section="i"), beam("b", "C", "B", section="i"), beam("plain", "D", "C")]
    sections = [Section("i", shape=IShape(0.6, 0.2, 0.01, 0.016))]
    return Loads(build(points, members, {"A": PIN, "D": PIN}, loads, sections=sections))


def heights(frame):
    return [load.height for case in frame.load_cases for load in case.loads]


@pytest.mark.parametrize(
    ("typed", "height", "shown"),
    [("t", "-y", "top"), ("Bottom flange", "+y", "bottom"), ("250", -0.25, 250), ("-0.1 m", 0.1, -100)],
)
def test_a_height_is_typed_and_shown_as_it_looks(typed, height, shown):
    frame = table(LineLoad("b", qy=-1)).edited({0: {"height": typed}})
    assert (heights(frame), Loads(frame).cell(0, "height")) == ([height], shown)
    assert heights(Loads(frame).edited({0: {"qy": "-2"}})) == [height]
    assert heights(Loads(frame).edited({0: {"height": ""}})) == [0]


def test_a_paste_takes_words_and_its_headers_unit():
    text = "On\tFy\tHeight (cm)\nb\t-1\ttop\nl\t-1\tinner\nplain\t-1\t30\nb\t-2\tcentre"
    assert heights(paste(table(), text, Target([], [0], [0]), ".").frame) == ["-y", "-y", -0.3, 0]


def test_a_load_keeps_its_flange_on_another_member():
    assert heights(table(PointLoad("b", 0.5, fy=-1, height="-y")).edited({0: {"on": "l"}})) == ["+y"]


@pytest.mark.parametrize(("typed", "cause"), [("top", "has no shape"), ("+y", "Use top, bottom")])
def test_a_flange_that_is_not_known_is_refused(typed, cause):
    with pytest.raises(CellError, match=cause):
        table(LineLoad("plain", qy=-1)).edited({0: {"height": typed}})


def test_follows_is_pasted_and_outlasts_other_edits():
    text = "On\tFy\tqy\tFollows\nB\t-1\t\tyes\nb\t\t-2\tY\nl\t-1\t\t"
    frame = Loads(paste(table(), text, Target([], [0], [0]), ".").frame).edited({1: {"qy": "-3"}})
    assert [load.follows for load in frame.load_cases[-1].loads] == [True, True, False]
