import random
from math import cos, dist, pi, radians, sin

import ezdxf
import pytest
from frames import member_ends
from msgspec.structs import replace
from sidesway.core import (
    FileError,
    LoadCase,
    Material,
    NodalLoad,
    Section,
    SideswayError,
    Support,
    buckle,
)
from sidesway.core.io.importing.building import Choices, build
from sidesway.core.io.importing.dxf.reader import read_drawing
from sidesway.core.io.importing.reading import read_files
from sidesway.core.io.project import dumps

PORTAL = [((0, 0), (0, 4)), ((0, 4), (6, 4)), ((6, 4), (6, 0))]


def drawing(lines=(), units=6, version="R2010"):
    doc = ezdxf.new(version)
    if version != "R12":
        doc.units = units
    for line in lines:
        doc.modelspace().add_line(*line)
    return doc


@pytest.fixture
def imported(tmp_path):
    def run(doc, fmt="asc", **choices):
        doc.saveas(tmp_path / "a.dxf", fmt=fmt)
        return build(read_files([tmp_path / "a.dxf"]), Choices(**choices))

    return run


def shape(lines):
    return sorted(sorted((round(x, 6), round(y, 6)) for x, y, *_ in line) for line in lines)


def drawn(result):
    return shape(member_ends(result.frame))


def said(result):
    return " ".join(result.warnings)


@pytest.mark.parametrize("fmt", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_releases(imported, version, fmt):
    result = imported(drawing(PORTAL, version=version), fmt)
    assert drawn(result) == shape(PORTAL)
    assert result.unit_in_doubt == (version == "R12")


def test_a_bare_list_of_entities_has_no_unit():
    source = read_drawing(
        b"0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n0\n20\n0\n11\n0\n21\n4000\n0\nENDSEC\n0\nEOF\n"
    )
    result = build(source, Choices())
    assert result.frame.units.length == "mm" and "no length unit" in said(result)


def test_an_untidy_drawing(imported):
    doc = drawing([((0, 0), (0, 8)), ((6, 0), (6, 8)), ((0.001, 4), (6, 4)), ((0, 8.0007), (6, 8))])
    space = doc.modelspace()
    for line in [((6, 8), (6, 0)), ((6, 0), (6, 4)), ((2, 2), (2, 2))]:
        space.add_line(*line)
    space.add_text("A"), space.add_mtext("B"), space.add_hatch()
    space.add_linear_dim((0, -1), (0, 0), (6, 0)).render()
    doc.layout("Layout1").add_line((0, 0), (99, 99))
    result = imported(doc)
    assert (len(result.frame.nodes), len(result.frame.members)) == (6, 6)
    assert sorted(result.frame.coordinates.tolist()) == [[x, y] for x in (0, 6) for y in (0, 4, 8)]
    for words in ("2 texts", "1 hatch", "1 dimension", "1 paper-space", "zero length", "duplicate", "1 gap"):
        assert words in said(result)


def test_crossings(imported):
    doc = drawing([((0, 0), (4, 4)), ((0, 4), (4, 0))])
    assert len(imported(doc).frame.members) == 4
    assert len(imported(doc, crossings=False).frame.members) == 2


def test_polylines(imported):
    corners = [(0, 0), (0, 4), (6, 4), (6, 0)]
    for add in ("add_lwpolyline", "add_polyline2d", "add_polyline3d"):
        doc = drawing()
        getattr(doc.modelspace(), add)(corners, close=True)
        assert drawn(imported(doc)) == shape([*PORTAL, ((6, 0), (0, 0))])


@pytest.mark.parametrize(
    ("bulge", "normal", "crown"), [(-0.4, 1, (5, 2)), (0.4, 1, (5, -2)), (-0.4, -1, (-5, 2))]
)
def test_bulges(imported, bulge, normal, crown):
    doc = drawing()
    doc.modelspace().add_lwpolyline(
        [(0, 0, bulge), (10, 0, 0)], "xyb", dxfattribs={"extrusion": (0, 0, normal)}
    )
    assert min(dist(point, crown) for point in imported(doc).frame.coordinates) < 1e-8


def test_a_hanger_joins_an_arc(imported):
    top = (20 * cos(radians(61.25)), 20 * sin(radians(61.25)))
    doc = drawing([((top[0], 0), top)])
    doc.modelspace().add_arc((0, 0), 20, 0, 180)
    frame = imported(doc).frame
    assert len(frame.nodes) == len(frame.members) + 1


@pytest.mark.parametrize("half", [15, 60])
def test_an_arch_buckles_as_the_curve_does(imported, half):
    """A two-hinged circular arch under a pressure that keeps its direction, against 400 pieces."""

    def factor(doc):
        frame = imported(doc, tolerance=1e-6).frame
        ends = sorted(frame.nodes, key=lambda node: node.x)
        share = 2 * 10 * sin(radians(half) / len(frame.members))
        loads = tuple(NodalLoad(n.id, -n.x / 10 * share, -n.y / 10 * share) for n in ends[1:-1])
        frame = replace(
            frame,
            materials=(Material("E", 1.0),),
            sections=(Section("S", A=1e5, I=1.0),),
            members=tuple(replace(member, section="S", material="E") for member in frame.members),
            supports=tuple(Support(node.id, "fixed", "fixed") for node in (ends[0], ends[-1])),
            load_cases=(LoadCase("q", loads),),
        )
        return buckle(frame, 1).factors[0]

    arc, fine = drawing(), drawing()
    arc.modelspace().add_arc((0, 0), 10, 90 - half, 90 + half)
    angles = [pi / 2 + radians(half) * (step / 200 - 1) for step in range(401)]
    fine.modelspace().add_lwpolyline([(10 * cos(angle), 10 * sin(angle)) for angle in angles])
    assert factor(arc) == pytest.approx(factor(fine), rel=0.005)


def test_blocks_land_where_ezdxf_puts_them(imported):
    doc = drawing()
    doc.blocks.new("inner", base_point=(1, 2)).add_line((1, 2), (2, 5))
    doc.blocks.new("outer").add_blockref("inner", (3, 1), {"rotation": 90, "xscale": -2, "yscale": 0.5})
    attributes = {"rotation": 30, "xscale": 2, "yscale": 2, "extrusion": (0, 0, -1)}
    insert = doc.modelspace().add_blockref("outer", (7, 3), attributes).grid((2, 3), (20, 15))
    lines = [
        (line.dxf.start, line.dxf.end)
        for copy in insert.multi_insert()
        for inner in copy.virtual_entities()
        for line in inner.virtual_entities()
    ]
    assert drawn(imported(doc)) == shape(lines) and len(lines) == 6


def test_a_z_scale_of_zero(imported):
    doc = drawing()
    doc.blocks.new("bay").add_lwpolyline([(0, 0), (0, 4), (6, 4), (6, 0)])
    doc.modelspace().add_blockref("bay", (0, 0)).dxf.unprotected_set("zscale", 0.0)
    assert drawn(imported(doc)) == shape(PORTAL)


def test_layers(imported):
    doc = drawing(PORTAL)
    doc.layers.add("Off").off(), doc.layers.add("Frozen").freeze()
    block = doc.blocks.new("b")
    block.add_line((0, 0), (1, 0)), block.add_line((0, 1), (1, 1), {"layer": "Steel"})
    doc.modelspace().add_blockref("b", (10, 0), {"layer": "OFF"})
    doc.modelspace().add_blockref("b", (20, 0), {"layer": "Frozen"})
    assert drawn(imported(doc)) == shape([*PORTAL, ((10, 1), (11, 1))])
    assert drawn(imported(doc, layers=frozenset({"off"}))) == shape([((10, 0), (11, 0))])
    with pytest.raises(FileError, match="'Stele'"):
        imported(doc, layers=frozenset({"Stele"}))


@pytest.mark.parametrize("along", [(1, 0), (0, 1), (0.8, 0.6)])
def test_upright_planes(imported, along):
    lines = [[(x * along[0], x * along[1], y) for x, y in line] for line in PORTAL]
    assert drawn(imported(drawing(lines))) == shape(PORTAL)


def test_a_3d_model_is_refused_until_a_plane_is_chosen(imported):
    doc = drawing([[(x, depth, y) for x, y in line] for line in PORTAL for depth in (0, 5)])
    with pytest.raises(FileError, match="3D"):
        imported(doc)
    assert drawn(imported(doc, plane="xz")) == shape(PORTAL)


def test_survey_coordinates(imported):
    doc = drawing([[(x + 512345.678, y + 5412345.678) for x, y in line] for line in PORTAL])
    assert imported(doc).frame.coordinates[0].tolist() == [512345.678, 5412345.678]
    assert drawn(imported(doc, to_origin=True)) == shape(PORTAL)


def test_a_wrong_header(imported):
    doc = drawing(PORTAL, units=4)
    assert "6 mm across" in said(imported(doc))
    result = imported(doc, unit="m")
    assert (drawn(result), result.frame.units.length, result.warnings) == (shape(PORTAL), "m", ())


def test_endless_and_boundless_drawings(imported):
    doc = drawing()
    doc.blocks.new("loop").add_blockref("loop", (1, 0))
    doc.modelspace().add_blockref("loop", (0, 0))
    with pytest.raises(FileError, match="'loop' contains itself"):
        imported(doc)
    for levels, copies, cause in ((40, 10, "limit is 500,000"), (150, 1, "100 levels")):
        doc = drawing()
        doc.blocks.new("b0").add_line((0, 0), (1, 0))
        for level in range(levels):
            doc.blocks.new(f"b{level + 1}").add_blockref(f"b{level}", (0, 0)).grid((copies, 1), (1, 1))
        doc.modelspace().add_blockref(f"b{levels}", (0, 0))
        with pytest.raises(FileError, match=cause):
            imported(doc)
    for value in ("nan", "inf", "1e300"):
        with pytest.raises(FileError, match="finite"):
            imported(drawing([((0, 0), (float(value), 1))]))


def test_damage_is_refused_or_gives_a_sound_frame(tmp_path):
    doc = drawing(PORTAL, version="R12")
    doc.blocks.new("b").add_arc((3, 4), 3, 0, 30)
    doc.modelspace().add_blockref("b", (0, 0), {"rotation": 5, "xscale": 2}).grid((2, 1), (3, 3))
    doc.modelspace().add_polyline2d([(0, 0, 0.1), (1, 1, 0)], format="xyb")
    doc.saveas(tmp_path / "a.dxf")
    data = (tmp_path / "a.dxf").read_bytes()
    with pytest.raises(FileError, match="cut short"):
        read_drawing(data[: data.rindex(b"LINE")])
    lines, chance = data.split(b"\n"), random.Random(1)
    for _ in range(60):
        damaged = list(lines)
        place = chance.randrange(lines.index(b"BLOCKS"), len(lines))
        damaged[place : place + 1] = chance.choice([[], [b"nan"], [b"1e308"], [b"0"], [b"\xff"], [b"-9"]])
        try:
            frame = build(read_drawing(b"\n".join(damaged)), Choices()).frame
        except SideswayError:
            continue
        assert frame.members and dumps(frame)
