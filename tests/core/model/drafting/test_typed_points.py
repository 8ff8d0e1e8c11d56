from math import sqrt

import pytest
from sidesway.core.model.drafting.typed_points import parse_point
from sidesway.core.units.parsing import AmbiguousEntry, EntryError
from sidesway.core.units.systems import Units

METRIC, LAST, TOWARDS = Units("m", "kN"), (1.0, 2.0), (4.0, 6.0)


def read(text, **options):
    return parse_point(text, METRIC, LAST, TOWARDS, **options)


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("3,4", (3, 4)),
        ("-3, -4", (-3, -4)),
        ("@0,3.5", (1, 5.5)),
        ("@0.1,0.3", (1.1, 2.3)),
        ("1,5; 2,5", (1.5, 2.5)),
        ("1,5, 2", (1.5, 2)),
        ("@0;3,5", (1, 5.5)),
        ("@2,5<180", (-1.5, 2)),
        ("@12 ft<90", (1, 5.6576)),
        ("@12'6\"<-90°", (1, -1.81)),
        ("#5<90", (0, 5)),
        ("300 mm,6/4", (0.3, 1.5)),
        ("0,10 ft", (0, 3.048)),
        ("@3,500", (4, 502)),
        ("10", (7, 10)),
        ("-2500 mm", (-0.5, 0)),
    ],
)
def test_each_form_gives_its_point_without_noise(text, point):
    assert read(text) == point


def test_an_angle_runs_counter_clockwise_from_x():
    assert read("@5<30") == pytest.approx((1 + 2.5 * sqrt(3), 4.5), rel=1e-13)


@pytest.mark.parametrize(
    ("text", "options", "points"),
    [
        ("1,5,2", {}, [(1, 5.2), (1.5, 2)]),
        ("5<90", {}, [(1, 7), (0, 5)]),
        ("2,5", {"decimal_comma": True}, [(2, 5), (2.5, 4)]),
        ("2,500", {}, [(2, 500), (2.5, 4), (1501, 2002)]),
        ("10,20 ft", {}, [(3.048, 6.096), (10, 6.096)]),
        ("@1,500; 0", {}, [(1501, 2), (2.5, 2)]),
    ],
)
def test_what_could_mean_several_points_is_asked_about(text, options, points):
    with pytest.raises(AmbiguousEntry) as asked:
        read(text, **options)
    assert [read(reading, **options) for reading in asked.value.readings] == points


@pytest.mark.parametrize(
    "text", ["", "@", "@3", "3,", "1;2;3", "@1<2<3", "3 kN,4", "@1<3 m", "x,y", "1e99,0"]
)
def test_nonsense_is_refused(text):
    with pytest.raises(EntryError):
        read(text)


@pytest.mark.parametrize(
    ("text", "last", "why"),
    [("@1,1", None, "none yet"), ("4", None, "second number"), ("4", LAST, "direction")],
)
def test_a_form_says_what_it_lacks(text, last, why):
    with pytest.raises(EntryError, match=why):
        parse_point(text, METRIC, last)
