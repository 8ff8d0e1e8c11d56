"""Drawings as CAD programs and exporters write them, spelt out as group codes and values."""

from math import cos, pi, sin

import ezdxf
import numpy as np
import pytest
from frames import member_ends
from sidesway.core import FileError
from sidesway.core.errors import Cancelled
from sidesway.core.files.cancellation import reporting_to
from sidesway.core.io.importing.building import Choices, build
from sidesway.core.io.importing.dxf.reader import read_drawing
from sidesway.core.io.importing.reading import read_files

POST, BEAM = "0 LINE 10 0 20 0 11 0 21 3.5", "0 LINE 10 0 20 3.5 11 6.25 21 3.5"
KNEE = [[[0, 0], [0, 3.5]], [[0, 3.5], [6.25, 3.5]]]


def section(name, body):
    return f"0 SECTION 2 {name} {body} 0 ENDSEC "


def dxf(entities=f"{POST} {BEAM}", before="", after=""):
    """An underscore stands for an empty value."""
    words = (
        section("HEADER", "9 $INSUNITS 70 6") + before + section("ENTITIES", entities) + after + " 0 EOF"
    ).split()
    return "".join(f"{word if word != '_' else ''}\n" for word in words).encode()


def imported(data):
    result = build(read_drawing(data), Choices())
    return member_ends(result.frame), " ".join(result.warnings)


WHOLE = {
    "decimal commas": dxf().replace(b".", b","),
    "UTF-16": dxf().decode().encode("utf-16"),
    "a byte-order mark": dxf().decode().encode("utf-8-sig"),
    "CR": dxf().replace(b"\n", b"\r"),
    "CR CR LF": dxf().replace(b"\n", b"\r\r\n"),
    "padded values": dxf().replace(b"\n", b"  \n"),
    "empty lines around": b"\n\n" + dxf() + b"\n\n\x1a",
    "no end mark": dxf().removesuffix(b"0\nEOF\n"),
    "x before y": dxf(f"0 LINE 10 0 11 0 20 0 21 3.5 {BEAM}"),
    "empty handles": dxf().replace(b"LINE\n", b"LINE\n5\n\n"),
    "equal handles": dxf().replace(b"LINE\n", b"LINE\n5\n2A\n"),
    "a nameless style": dxf(before=section("TABLES", "0 TABLE 2 STYLE 0 STYLE 70 0 0 ENDTAB")),
    "a section closed twice": dxf(before="0 ENDSEC "),
    "two sections of entities": dxf(POST, after=section("ENTITIES", BEAM)),
    "damaged objects": dxf(after=section("OBJECTS", "0 DICTIONARY oops")),
    "a polyline without subclasses": dxf("0 LWPOLYLINE 90 3 10 0 20 0 10 0 20 3.5 10 6.25 20 3.5"),
    "a polyline without its end": dxf(f"0 POLYLINE 0 VERTEX 10 0 20 0 0 VERTEX 10 0 20 3.5 {BEAM}"),
    "lines in the model's block": dxf(
        BEAM, before=section("BLOCKS", f"0 BLOCK 2 *Model_Space {POST} 0 ENDBLK")
    ),
    "a spline of degree 1": dxf(
        "0 SPLINE 71 1 40 0 40 0 40 1 40 2 40 2 10 0 20 0 10 0 20 3.5 10 6.25 20 3.5"
    ),
    "a straight cubic spline": dxf(
        f"0 SPLINE 71 3 {'40 0 ' * 4}{'40 1 ' * 4}10 0 20 0 10 0 20 0 10 0 20 2 10 0 20 3.5 {BEAM}"
    ),
}


@pytest.mark.parametrize("form", WHOLE)
def test_the_same_frame_with_no_warning(form):
    assert imported(WHOLE[form]) == (KNEE, "")


@pytest.mark.parametrize(
    ("entity", "cause"),
    [
        ("0 LINE 10 0 20 0 11 1.#INF 21 4", "LINE at line 16 has '1.#INF' in place of a number"),
        ("0 LINE 10 0 20 0 11 1,234.5 21 4", "'1,234.5' in place of a number"),
        ("0 LINE 10 5 20 5", "LINE at line 16 lacks one of its numbers"),
        ("0 ARC 10 5 20 5 50 0 51 90", "ARC at line 16 lacks"),
        ("0 LINE 10 0 20 0 11 1 21 1 10 2 20 2 11 3 21 3", "its coordinates twice"),
        ("0 LWPOLYLINE 10 0 20 0 10 1 10 2 20 2", "LWPOLYLINE at line 16 lacks"),
        ("0 POLYLINE 0 VERTEX 10 1 20 1 0 VERTEX 10 2", "VERTEX at line 24 lacks"),
        ("0 VERTEX 10 1 20 1", "belongs to no polyline"),
        ("0 INSERT 2 b 44 1 70 inf", "not finite"),
        ("0 INSERT 2 b 50 nan 210 x", "not finite"),
        ("0 TEXT 1 two lines", "line 19 should hold a group code"),
    ],
)
def test_a_coordinate_is_never_guessed(entity, cause):
    with pytest.raises(FileError, match=cause):
        read_drawing(dxf(f"{entity} {POST}", after=section("BLOCKS", f"0 BLOCK 2 b {BEAM} 0 ENDBLK")))


FAR = "0 LINE 8 {} 10 0 20 0 30 1e99 11 1 21 1 31 1e99"
LAYERS = section("TABLES", "0 LAYER 2 off 62 -7 0 LAYER 2 frozen 70 1")


def with_block(entities, content):
    return dxf(f"{POST} {BEAM} {entities}", LAYERS + section("BLOCKS", f"0 BLOCK 2 b {content} 0 ENDBLK"))


@pytest.mark.parametrize(
    ("entities", "content"),
    [
        ("", FAR.format(0)),
        ("", "10 1e99 0 VERTEX 10 1 0 LINE 10 x"),
        (FAR.format("off"), ""),
        (FAR.format("Defpoints"), ""),
        (FAR.format("0 60 1"), ""),
        (FAR.format("0 67 1"), ""),
        ("0 LWPOLYLINE 8 frozen 10 0 20 0 10 1", ""),
        ("0 INSERT 2 b", FAR.format("off")),
        ("0 INSERT 2 b 8 off", FAR.format(0)),
        ("0 INSERT 2 b 8 frozen", FAR.format("steel")),
        ("0 INSERT 2 b 8 off 41 1e15", BEAM),
        ("0 INSERT 2 b 10 1e99", "0 TEXT 1 north"),
        ("0 POLYLINE 70 64 0 VERTEX 10 1e99 20 0", ""),
        ("0 ELLIPSE 10 1e99 20 0 11 1 21 0 40 0.5", ""),
        ("0 POINT 10 1e99 20 0 0 CIRCLE 10 1e99 20 0 40 1", ""),
    ],
)
def test_a_far_point_or_a_fault_in_what_is_not_imported_does_no_harm(entities, content):
    assert imported(with_block(entities, content))[0] == KNEE


@pytest.mark.parametrize(
    ("entities", "content"),
    [
        (FAR.format("grid"), ""),
        ("0 INSERT 2 b 8 grid", FAR.format(0)),
        ("0 INSERT 2 b 8 off", FAR.format("grid")),
        ("0 INSERT 2 b 8 off 10 1e99", "0 LINE 8 grid 10 0 20 0 11 1 21 1"),
        ("0 INSERT 2 b 8 grid", f"10 1e99 {BEAM}"),
        ("0 POLYLINE 8 grid 0 VERTEX 10 0 20 0 0 VERTEX 10 1e99 20 0", ""),
    ],
)
def test_a_far_point_is_refused_until_its_layer_is_left_out(entities, content):
    source = read_drawing(with_block(entities, content))
    with pytest.raises(FileError, match=r"past the limit.*layer 'grid'"):
        build(source, Choices())
    frame = build(source, Choices(frozenset("0"))).frame
    assert member_ends(frame) == KNEE


def test_a_far_dot_beside_an_arc_changes_nothing():
    arc = "0 ARC 10 0 20 0 40 5 50 0 51 90"
    assert imported(dxf(f"{arc} 0 LINE 10 1e9 20 0 30 1e9 11 1e9 21 0 31 1e9"))[0] == imported(dxf(arc))[0]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (
            dxf(f"{POST} {BEAM} 0 INSERT 2 Roof", section("BLOCKS", "0 BLOCK 2 Roof 70 4 0 ENDBLK")),
            "block 'Roof' are not in this file",
        ),
        (dxf(f"{POST} {BEAM} 0 SPLINE 71 2 10 0 20 0 10 1 20 1 10 2 20 0"), "convert it to a polyline"),
        (dxf(f"{POST} {BEAM} 0 ELLIPSE 10 0 20 0 11 1 21 0 40 0.5 41 0 42 6.283185"), "1 ellipse"),
        (dxf(after=POST), "1 object outside"),
        (
            dxf(
                f"{POST} 0 INSERT 2 b",
                section("BLOCKS", f"0 BLOCK 2 b {BEAM} 0 ENDBLK"),
                section("OBJECTS", "0 SPATIAL_FILTER"),
            ),
            "Clipping is ignored",
        ),
        (
            dxf(
                f"{POST} {BEAM} 0 LWPOLYLINE 5 9F 10 1 20 1 10 2 20 1 "
                "0 MTEXT 1001 ACAD 1000 ACAD_MTEXT_TEXT_BORDERS_BEGIN 1005 9F"
            ),
            "1 text frame",
        ),
        (
            dxf(
                f"{POST} {BEAM} 0 LINE 330 1B 10 9 20 9 11 8 21 8",
                section("TABLES", "0 BLOCK_RECORD 5 1B 2 *Paper_Space"),
            ),
            "1 paper-space object",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_left_out_is_named(data, words):
    lines, warnings = imported(data)
    assert lines == KNEE and words in warnings


@pytest.mark.parametrize("normal", [1, -1])
def test_an_elliptical_arch(normal):
    arch = f"0 ELLIPSE 10 1 20 2 11 5 21 0 210 0 220 0 230 {normal} 40 0.4 41 {pi / 6} 42 {pi}"
    corners = np.array(imported(dxf(arch))[0])
    x, y = (corners.reshape(-1, 2) - (1, 2)).T
    assert (x / 5) ** 2 + (y / 2) ** 2 == pytest.approx(1)
    assert corners[0, 0] == pytest.approx([1 + 5 * cos(pi / 6), 2 + normal * 2 * sin(pi / 6)])
    assert corners[-1, 1] == pytest.approx([-4, 2]) and (normal * y).max() == pytest.approx(2)


def test_an_arc_of_no_size_is_dropped():
    assert imported(dxf(f"{POST} {BEAM} 0 ARC 10 0 20 0 40 1e-320 50 0 51 90"))[0] == KNEE


@pytest.mark.parametrize(
    ("page", "written", "name"),
    [
        ("ANSI_1251", "Балки".encode("cp1251"), "Балки"),
        ("ANSI_1252", "Träger".encode("cp1252"), "Träger"),
        ("ANSI_1252", "Träger".encode(), "Träger"),
        ("ANSI_1252", rb"Tr\U+00E4ger", "Träger"),
        ("ANSI_1252", rb"a\U+", r"a\U+"),
    ],
)
def test_layer_names(page, written, name):
    data = dxf(f"{POST} 8 @").replace(b"@", written)
    data = data.replace(b"HEADER\n", f"HEADER\n9\n$ACADVER\n1\nAC1015\n9\n$DWGCODEPAGE\n3\n{page}\n".encode())
    assert read_drawing(data).layers[0].name == name


def test_a_binary_drawing_that_breaks_off(tmp_path):
    doc = ezdxf.new("R12")
    doc.modelspace().add_line((0, 0), (1, 1))
    doc.saveas(tmp_path / "a.dxf", fmt="bin")
    data = (tmp_path / "a.dxf").read_bytes()
    with pytest.raises(FileError, match="cut short"):
        read_drawing(data[: data.rindex(b"LINE") + 12])


@pytest.mark.parametrize(
    ("name", "data"),
    [("a.dxf", dxf(f"{POST} " * 5000 + "0 LINE")), ("a.csv", b"0,0,0,1\n" * 5000 + b'"')],
    ids=["drawing", "table"],
)
def test_reading_stops_midway(tmp_path, name, data):
    """It would be refused if it were read to its end."""
    (tmp_path / name).write_bytes(data)
    steps = []

    def stop_at_the_sixth(step):
        steps.append(step)
        if len(steps) == 6:
            raise Cancelled

    with reporting_to(stop_at_the_sixth), pytest.raises(Cancelled):
        read_files([tmp_path / name])
    with pytest.raises(FileError):
        read_files([tmp_path / name])
