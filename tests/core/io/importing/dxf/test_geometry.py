"""Our reading of random nested blocks, against ezdxf's own curves and transformations."""

import io
from random import Random

import ezdxf
import numpy as np
import pytest
from ezdxf.math import Matrix44
from ezdxf.path import make_path
from scipy.spatial import KDTree
from sidesway.core.io.importing.dxf.reader import read_drawing

NORMALS = [(0, 0, 1), (0, 0, -1), (0, -1, 0), (1, 2, 3)]


def random_drawing(seed):
    random, drawing = Random(seed), ezdxf.new()

    def point():
        return tuple(random.uniform(-3, 3) for _ in range(3))

    def tilted(**more):
        return {"extrusion": random.choice(NORMALS), **more}

    inner = None
    for space in (drawing.blocks.new("a", point()), drawing.blocks.new("b", point()), drawing.modelspace()):
        space.add_line(point(), point(), tilted())
        space.add_arc(point(), 2, random.uniform(0, 360), random.uniform(0, 360), dxfattribs=tilted())
        corners = [(*point()[:2], bulge) for bulge in (0, 0.5, -1.5)]
        space.add_lwpolyline(corners, "xyb", close=True, dxfattribs=tilted(elevation=1.5))
        space.add_polyline2d(corners[::-1], "xyb", dxfattribs=tilted(elevation=(0, 0, -2)))
        space.add_polyline3d([point() for _ in range(3)])
        space.add_ellipse(point(), (2, 0, 0), 0.4, 1, 5, {"extrusion": random.choice(NORMALS[:3])})
        if inner:
            scales = {f"{axis}scale": random.choice([1, -1, 0.5, -2]) for axis in "xyz"}
            insert = space.add_blockref(inner, point(), tilted(rotation=random.uniform(0, 360), **scales))
            if seed % 2:
                insert.grid((2, 2), (3, 5))
        inner = space.name
    return drawing


def on_curves(space, matrix):
    for entity in space:
        if entity.dxftype() == "INSERT":
            for copy in entity.multi_insert():
                yield from on_curves(space.doc.blocks[entity.dxf.name], copy.matrix44() @ matrix)
        else:
            corners = np.array(list(make_path(entity).transform(matrix).flattening(0.01)))
            yield np.linspace(corners[:-1], corners[1:], 40).reshape(-1, 3)


@pytest.mark.parametrize("seed", range(6))
def test_every_line_and_arc_lies_where_ezdxf_draws_it(seed):
    drawing, text = random_drawing(seed), io.StringIO()
    drawing.write(text)
    source, share = read_drawing(text.getvalue().encode()), np.linspace(0, 1, 400)[:, None]
    ours = []
    for (first, second, third), sweep in zip(source.points, source.sweeps, strict=True):
        ways = (np.cos(share * sweep), np.sin(share * sweep)) if sweep else (share, 0)
        ours.append(first + ways[0] * (second - first) + ways[1] * (third - first))
    ours, theirs = np.vstack(ours), np.vstack(list(on_curves(drawing.modelspace(), Matrix44())))
    # The gaps between samples are up to 0.4; a wrong transformation moves points by several units.
    assert KDTree(theirs).query(ours)[0].max() < 0.3
    assert KDTree(ours).query(theirs)[0].max() < 0.3
