"""Good inputs, to be damaged."""

import io
from functools import cache
from random import Random
from typing import Any, NamedTuple

from mixed_frames import mixed_frame  # pyright: ignore[reportMissingImports]
from sidesway.core.io.model_tables.joints import Joints, Supports
from sidesway.core.io.model_tables.loads import Loads
from sidesway.core.io.model_tables.members import Members
from sidesway.core.io.model_tables.restraints import Restraints
from sidesway.core.io.project import dumps
from sidesway.resources import VERIFICATION
from workbooks import JOINTS, MEMBERS, saved  # pyright: ignore[reportMissingImports]

LISTINGS = (Joints, Members, Supports, Loads, Restraints)


class Input(NamedTuple):
    reader: str
    data: bytes
    options: Any = None


@cache
def projects() -> list[str]:
    small = (path for path in sorted(VERIFICATION.glob("*.sway")) if path.stat().st_size < 4000)
    return [path.read_text(encoding="utf-8") for path in small if not path.name.startswith("bad-")]


def any_project(chance: Random) -> str:
    """A verification problem, or a building that may have any key."""
    return chance.choice(projects()) if chance.random() < 0.4 else dumps(mixed_frame(chance.randrange(10**6)))


@cache
def workbook() -> bytes:
    return saved(io.BytesIO(), {"Nodes": JOINTS, "Members": MEMBERS}).getvalue()


def dxf(entities: str, blocks: str = "") -> bytes:
    """From group codes and values parted by spaces."""
    layers = "0 TABLE 2 LAYER 0 LAYER 2 Grid 70 1 62 -7 0 ENDTAB"
    sections = {"HEADER": "9 $INSUNITS 70 6", "TABLES": layers, "BLOCKS": blocks, "ENTITIES": entities}
    text = "".join(f"0 SECTION 2 {name} {body.strip()} 0 ENDSEC " for name, body in sections.items())
    return f"{text}0 EOF ".replace("  ", " ").replace(" ", "\n").encode()


def line(*ends: float) -> str:
    return "0 LINE 10 {} 20 {} 11 {} 21 {} ".format(*ends)


DRAWING = dxf(
    line(0, 0, 0, 4) + "0 LINE 8 Grid 10 6 20 0 30 0 11 6 21 4 31 0 0 TEXT 1 A "
    "0 LWPOLYLINE 70 0 38 0 10 0 20 4 42 -0.2 10 6 20 4 10 6 20 0 210 0 220 0 230 1 "
    "0 POLYLINE 70 1 0 VERTEX 10 0 20 0 42 0 0 VERTEX 10 3 20 2 0 VERTEX 10 6 20 0 0 SEQEND "
    "0 ELLIPSE 10 3 20 4 11 3 21 0 40 0.5 41 0 42 1 0 SPLINE 71 1 40 0 40 0 40 1 40 1 10 0 20 1 10 6 20 1 "
    "0 INSERT 2 bay 10 6 20 0 41 1 42 1 43 1 50 0 70 2 71 1 44 6 45 4",
    "0 BLOCK 2 knee 10 0 20 0 0 ARC 10 0 20 0 40 1 50 0 51 30 0 ENDBLK "
    f"0 BLOCK 2 bay 70 0 10 0 20 0 {line(0, 4, 6, 4)}0 INSERT 2 knee 10 0 20 3 0 ENDBLK",
)
TABLES = (
    "id,x (m),y (m)\nA,0,0\nB,0,3.5\nC,6,3.5\n\nid,start,end,section\na,A,B,HEB\nb,B,C,IPE\n",
    "Hall\nx1;z1;x2;z2\nmm;mm;mm;mm\n0;0;0;3500,5\n0;3500,5;6000;3500,5\n",
    "1 0 0\n2 0 3.5\n3 6 3.5\n\n1 1 2\n2 2 3\n",
    "id\tx\ty\t\tid\ti\tj\nA\t0\t0\t\ta\tA\tB\nB\t0\t4\t\tb\tB\tC\nC\t6\t4\n",
    "Nodes\n0,0\n0,4\n6,4\nMembers\n1,2\n2,3\nSupports\n1,1,1\n",
    "0,0,0,0,0,4\n0,0,4,6,0,4\n6,0,4,0,0,0\n",
)
