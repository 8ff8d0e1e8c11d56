"""Inputs at and past the stated limits."""

import json
from collections.abc import Callable
from random import Random
from typing import Any

from sidesway.core.units.quantities import Quantity
from sidesway.resources import VERIFICATION

from .samples import Input, dxf, line


def project_with(**keys: Any) -> bytes:
    return json.dumps(json.loads((VERIFICATION / "column-pinned.sway").read_bytes()) | keys).encode()


def nested_blocks(levels: int, body: str, last: str = line(0, 0, 1, 0)) -> bytes:
    blocks = (f"0 BLOCK 2 b{n} {body.replace('@', f'b{n + 1}')} 0 ENDBLK " for n in range(levels))
    return dxf("0 INSERT 2 b0", "".join(blocks) + f"0 BLOCK 2 b{levels} {last} 0 ENDBLK")


def scattered(count: int, form: Callable[..., str]) -> str:
    chance = Random(0)
    return "".join(form(*(round(chance.uniform(1, 99), 3) for _ in "1234")) for _ in range(count))


def pasted(text: str, kind: int = 0, joints: int = 0) -> Input:
    model = json.loads(project_with())
    model["nodes"] += [{"id": f"J{n}", "x": n + 1, "y": 0} for n in range(joints)]
    return Input("paste", text.encode(), (json.dumps(model), kind, [0], [0]))


MB = 2**20
LARGE: dict[str, Callable[[], Input]] = {
    "a project over 64 MB": lambda: Input("project", b" " * (64 * MB + 1)),
    "lists a million deep": lambda: Input("project", b"[" * MB),
    "objects 100,000 deep": lambda: Input("project", b'{"a":' * 100_000),
    "21 million empty objects": lambda: Input("project", b"[" + b"{}," * (21 * MB) + b"{}]"),
    "5 million empty objects": lambda: Input("project", b"[" + b"{}," * (5 * MB) + b"{}]"),
    "12 million short texts": lambda: Input("project", '["😀",'.encode() + b'"ab",' * (12 * MB) + b"0]"),
    "a number of 60 MB": lambda: Input("project", b"1" * (60 * MB)),
    "a key of 60 MB": lambda: Input("project", project_with(**{"k" * (60 * MB): 1})),
    "100,001 members": lambda: Input("project", project_with(members=[{}] * 100_001)),
    "200,000 joints at one place": lambda: Input(
        "analysis",
        project_with(
            nodes=[{"id": str(n), "x": 0, "y": 0} for n in range(200_000)],
            members=[],
            supports=[],
            load_cases=[],
        ),
        ["buckle"],
    ),
    "200 modes": lambda: Input("analysis", project_with(), ["buckle", "--modes", "200"]),
    **{
        f"{count:,} elements": lambda count=count: Input(
            "analysis", project_with(), ["buckle", "--method", "fe", "--elements", str(count)]
        )
        for count in (10**3, 10**5, 10**6, 10**30)
    },
    **{
        f"an imperfection in mode {mode:,}": lambda mode=mode: Input(
            "analysis",
            project_with(
                load_cases=[{"id": "P", "loads": json.loads(project_with())["load_cases"][0]["loads"]}],
                combinations=[
                    {"id": "C", "factors": {"P": 0.1}, "imperfection": {"mode": mode, "amplitude": 0.01}}
                ],
            ),
            ["static", "--order", "2"],
        )
        for mode in (200, 10**18, 10**30)
    },
    "blocks that double 90 times": lambda: Input(
        "drawing", nested_blocks(90, "0 INSERT 2 @ 0 INSERT 2 @ 10 1 20 1")
    ),
    "empty blocks that double": lambda: Input(
        "drawing", nested_blocks(90, "0 INSERT 2 @ 0 INSERT 2 @", "0 TEXT")
    ),
    "blocks 5,000 deep": lambda: Input("drawing", nested_blocks(5000, "0 INSERT 2 @")),
    "a ring of blocks": lambda: Input("drawing", nested_blocks(50, "0 INSERT 2 @", "0 INSERT 2 b0")),
    "an array of 1e18 blocks": lambda: Input(
        "drawing", nested_blocks(1, "0 INSERT 2 @ 70 1e9 71 1e9 44 1 45 1")
    ),
    "400,001 objects": lambda: Input("drawing", dxf(line(0, 0, 1, 1) * 400_001)),
    "390,000 lines": lambda: Input("drawing", dxf(scattered(390_000, line))),
    "390,000 block references": lambda: Input(
        "drawing", dxf("0 INSERT 2 b " * 390_000, f"0 BLOCK 2 b {line(0, 0, 1, 0)}0 ENDBLK")
    ),
    "a polyline of 6 million corners": lambda: Input(
        "drawing", dxf("0 LWPOLYLINE " + "10 1 20 2 " * (6 * MB))
    ),
    "a polyline of 1.9 million corners": lambda: Input(
        "drawing", dxf("0 LWPOLYLINE " + "10 1 20 2 " * 1_900_000)
    ),
    "60 MB of values in 200 polylines": lambda: Input(
        "drawing", dxf(("0 LWPOLYLINE " + "10 1 20 2 " * 30_000) * 200)
    ),
    "20,000 lines that cross": lambda: Input("drawing", dxf(scattered(20_000, line))),
    "1,000 lines that cross": lambda: Input("drawing", dxf(scattered(1000, line))),
    "20,000 lines through a point": lambda: Input(
        "drawing", dxf(scattered(20_000, lambda x, y, *_: line(x, y, -x, -y)))
    ),
    "20,000 lines along one another": lambda: Input(
        "drawing", dxf(scattered(20_000, lambda a, b, *_: line(a, 0, b, 0)))
    ),
    "5,000 arcs": lambda: Input(
        "drawing", dxf(scattered(5000, "0 ARC 10 {} 20 {} 40 {} 50 0 51 {} ".format))
    ),
    "comments without end": lambda: Input("table", b"999\n\n\n\n\n\n\n\n" * 150),
    "60 MB of commas": lambda: Input("table", b"," * (60 * MB)),
    "60 MB of empty lines": lambda: Input("table", b"\n" * (60 * MB)),
    "a cell of 60 MB": lambda: Input("table", b'x,y\n"' + b"1" * (60 * MB)),
    "a million accents on a letter": lambda: Input("table", ("a" + "\u0301\u0316" * MB).encode()),
    "100,001 rows of members": lambda: Input("table", scattered(100_001, "{},{},{},{}\n".format).encode()),
    "a million rows": lambda: Input("table", b"1,2,3,4\n" * 1_000_000),
    "390,000 rows of words": lambda: Input(
        "table", "".join(f"a{n},b{n},c{n}\n" for n in range(390_000)).encode()
    ),
    "100,000 rows of headings": lambda: Input("table", b"id,x,y\n" * 100_000),
    "30,000 rows of 200 words": lambda: Input("table", (b"ab," * 200 + b"\n") * 30_000),
    "7 million cells in a row": lambda: Input("table", b"x1,y1,x2,y2\n" + b"12," * 7_000_000),
    "60 MB of pasted tabs": lambda: pasted("\t" * (60 * MB)),
    "60 million pasted empty rows": lambda: pasted("\n" * (60 * MB) + "1"),
    "a million pasted rows": lambda: pasted("\t1\t2\n" * 1_000_000),
    "a pasted cell of brackets": lambda: pasted("(" * 130_000 + "\n1"),
    "100,001 pasted members": lambda: pasted("Start\tEnd\n" + "J0\tJ1\n" * 100_010, 1, 2),
    "30,000 pasted names in lower case": lambda: pasted(
        "On\tFx\n" + "".join(f"j{n}\t1\n" for n in range(30_000)), 3, 30_000
    ),
    **{
        f"{reader}: {text[:12]}": lambda reader=reader, text=text, options=options: Input(
            reader, text.encode(), options
        )
        for reader, options in (("quantity", Quantity.LENGTH), ("point", (0.0, 0.0)))
        for text in ("9**9**9", "9^9^9", "(" * 99, "-" * 99, "(" * MB, "1," * 50, "1,1 " + "m  " * 31 + "!")
    },
}
