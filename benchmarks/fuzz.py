"""Bad input for every reader, under a memory cap: python benchmarks/fuzz.py [ROUNDS] [SEED].

Each input must give a sound result or a refusal in plain words. A round makes one input for each reader by
damaging a good one; the inputs at and past the limits follow. Needs a system with RLIMIT_AS, such as Linux.
"""

import argparse
import contextlib
import io
import json
import multiprocessing
import re
import signal
import tempfile
import time
import traceback
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from math import isfinite
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from sidesway.cli import main as command
from sidesway.core import Frame, SideswayError, Units, load
from sidesway.core.io.importing.adding import add_imported
from sidesway.core.io.importing.building import Choices, build
from sidesway.core.io.importing.reading import read_files
from sidesway.core.io.project import dumps, loads
from sidesway.core.model.typed import parse_quantity
from sidesway.core.model.typed_points import parse_point
from sidesway.core.model.units import Quantity
from sidesway.core.tables.joints import Joints, Supports
from sidesway.core.tables.loads import Loads
from sidesway.core.tables.members import Members
from sidesway.core.tables.paste import Target, paste
from sidesway.core.tables.spreadsheet import joined, written

MEMORY = 2 * 2**30
PATIENCE = 45  # seconds of the processor, after which an input counts as a hang
CASES = Path(__file__).parents[1] / "resources" / "verification"
LISTINGS = (Joints, Members, Supports, Loads)

EXTREMES = (0, -1, 1e-320, 1e-300, 1e-40, 1e-20, 1e-9, 1e9, 1e20, 1e40, -1e40, 1e308, 10**30)
ODD_VALUES = (
    float("nan"),
    float("inf"),
    -float("inf"),
    None,
    True,
    "",
    "x",
    "\ud800",
    [],
    {},
    [[0]],
    10**400,
)
WORDS = (
    *("nan", "inf", "-inf", "1e308", "1e999", "1e-320", "1e15", "1e-9", "0", "-1", "1", "2", "90", "32767"),
    *(
        "1,5",
        "1.234,5",
        "1.#INF",
        "",
        " ",
        '"',
        "'",
        ",",
        ";",
        "\t",
        "\n",
        "\r",
        "\0",
        "é",
        "٣",
        "²",
        "½",
        "#N/A",
    ),
    *("x", "id", "A", "mm", "=1+1", "(", "[", "{", "}", "\\", "\\U+", "9" * 400),
)
TYPED = (
    *"0123456789+-*/^(),.;@#<'\" =%°²½٣e",
    *("**", "1e308", "1e-320", "1e40", "nan", "inf", "9^9^9", "1,250", "mm", "m", "kN", "ft", "in", "MPa"),
    *("__import__('os')", "\0", "\ud800", " 1/2", "ﷺ"),
)
# Signs of an error that was passed on, and not put in words.
JARGON = re.compile(r"Traceback|<class |NoneType|\w+Error\b|too little memory")


class Input(NamedTuple):
    reader: str
    data: bytes
    options: Any = None


class Outcome(NamedTuple):
    kind: str  # result, refusal or fault
    seconds: float  # of the processor
    text: str


# Good inputs


@cache
def projects() -> list[str]:
    small = (path for path in sorted(CASES.glob("*.sway")) if path.stat().st_size < 4000)
    return [path.read_text(encoding="utf-8") for path in small if not path.name.startswith("bad-")]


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


# Damage


def garbled(text: str, chance: Random, pieces: str = r"[\w.+-]+|[^\w]") -> str:
    parts = re.findall(pieces, text)
    for _ in range(chance.choice((1, 1, 2, 5))):
        at, size = chance.randrange(len(parts) + 1), chance.choice((1, 1, 2, 4, 12))
        if chance.random() < 0.6:
            parts[at : at + 1] = [chance.choice(WORDS) + "\n" * pieces.endswith("\n")]
        else:
            parts[at : at + size] = parts[at : at + size] * chance.choice((0, 0, 2, 30))
    return "".join(parts)


def saved(text: str, chance: Random) -> bytes:
    encoding = chance.choice(("utf-8",) * 6 + ("utf-8-sig", "utf-16", "utf-16-be", "cp1252"))
    data = bytearray(text.replace("\n", chance.choice(("\n", "\r\n"))).encode(encoding, "replace"))
    if data and chance.random() < 0.1:
        data[chance.randrange(len(data))] = chance.randrange(256)
    return bytes(data[: chance.randrange(len(data) + 1)] if chance.random() < 0.03 else data)


def places(data: Any) -> Iterator[tuple[Any, Any]]:
    for key in data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ():
        yield data, key
        yield from places(data[key])


def bad_project(chance: Random) -> Input:
    text = chance.choice(projects())
    if chance.random() < 0.4:
        return Input("project", saved(garbled(text, chance), chance))
    data = json.loads(text)
    owner, key = chance.choice(list(places(data)))
    owner[key] = chance.choice(EXTREMES + ODD_VALUES)
    return Input("project", saved(json.dumps(data), chance))


def extreme_project(chance: Random) -> Input:
    data = json.loads(chance.choice(projects()))
    numbers = [(o, key) for o, key in places(data) if type(o[key]) in (int, float) and key != "version"]
    for owner, key in chance.sample(numbers, chance.choice((1, 1, 2, 3))):
        owner[key] = chance.choice(
            (*EXTREMES, *(owner[key] * 10 ** chance.uniform(-30, 30) for _ in "123456"))
        )
    flags = chance.choice(
        [["buckle", "--modes", "2"]] * 4
        + [["static"], ["static", "--order", "2"]] * 3
        + [["buckle", "--method", "fe", "--modes", "2", "--elements", n] for n in ("4", str(10**12))]
        + [["buckle", "--modes", str(10**12)]]
    )
    return Input("analysis", json.dumps(data).encode(), flags)


def scaled_project(chance: Random) -> Input:
    """Stiffness times s and loads times t make the factor s / t times as large, however extreme they are."""
    text = chance.choice(
        [text for text in projects() if not re.search("held|imperfection|self_weight", text)]
    )
    data, stiffer, heavier = json.loads(text), 10 ** chance.uniform(-35, 30), 10 ** chance.uniform(-45, 35)
    springs = [(each, key) for each in data["supports"] for key in each if key != "angle"]
    springs += [(each["ends"], end) for each in data["members"] if "ends" in each for end in (0, 1)]
    loaded = [(o, key) for o, key in places(data) if key in ("fx", "fy", "mz", "qx", "qy")]
    stiff = [(o, key) for o, key in places(data) if key in ("E", "G", "k", "foundation")]
    for spots, scale in ((springs + stiff, stiffer), (loaded, heavier)):
        for owner, key in spots:
            if isinstance(owner[key], list):
                owner[key] = [value * scale for value in owner[key]]
            elif not isinstance(owner[key], str):
                owner[key] *= scale
    return Input("scaling", json.dumps(data).encode(), (text, stiffer / heavier))


def bad_drawing(chance: Random) -> Input:
    text = DRAWING.decode()
    if chance.random() < 0.5:
        return Input("drawing", saved(garbled(text, chance, ".*\n"), chance), choices(chance))
    lines = text.split("\n")
    for at in chance.sample(range(1, len(lines), 2), chance.choice((1, 2, 5))):
        if int(lines[at - 1]) >= 10:
            lines[at] = str(chance.choice((*EXTREMES, 1e15, 1e-15, 1e5, 360, 0.001, 50, "nan")))
        elif lines[at] in ("bay", "knee"):
            lines[at] = chance.choice(("bay", "knee", "*Model_Space"))
    return Input("drawing", "\n".join(lines).encode(), choices(chance))


def choices(chance: Random) -> Choices:
    if chance.random() < 0.6:
        return Choices()
    return Choices(
        plane=chance.choice((None, "xy", "xz")),
        unit=chance.choice((None, "mm", "ft")),
        tolerance=chance.choice((None, 0, 1e-320, 0.5, 3, 1e14)),
        crossings=chance.random() < 0.5,
        to_origin=chance.random() < 0.5,
    )


def bad_table(chance: Random) -> Input:
    return Input("table", saved(garbled(chance.choice(TABLES), chance), chance), choices(chance))


def bad_paste(chance: Random) -> Input:
    text, kind = chance.choice(projects()), chance.randrange(len(LISTINGS))
    listing = LISTINGS[kind](loads(text))
    rows = [[heading.title(listing.frame.units) for heading in listing.headings.values()]]
    rows += [
        [written(listing.cell(i, key), ".") for key in listing.headings] for i in range(len(listing.items))
    ]
    for _ in range(chance.choice((1, 2, 4))):
        row = chance.choice(rows)
        row[chance.randrange(len(row))] = chance.choice(
            (*WORDS, *chance.choice(rows), "rigid", "point", "spring")
        )
    cells = joined(rows[chance.random() < 0.4 :])
    cells = garbled(cells, chance) if chance.random() < 0.3 else cells
    at = [chance.randrange(len(listing.items) + 1)], [chance.randrange(len(listing.headings))]
    return Input("paste", cells.encode(), (text, kind, *at))


def typed(chance: Random) -> bytes:
    if chance.random() < 0.6:  # well formed, so that it gets as far as the arithmetic
        numbers = ("0", "2", "-3.5", "2,5", "1e39", "1e-39", "1e308", "1e-320", "(1-1)", "6 1/2")
        text = chance.choice(numbers) + chance.choice(("", "", "", " mm", "'"))
        for _ in range(chance.choice((0, 0, 1, 3))):
            text += chance.choice("+-*/^") + chance.choice(numbers)
        return text.encode()
    text = "".join(chance.choices(TYPED, k=chance.choice((1, 2, 3, 3, 5, 8, 30))))
    return (text * chance.choice((1, 1, 1, 1, 7, 30))).encode(errors="surrogatepass")


def bad_quantity(chance: Random) -> Input:
    return Input("quantity", typed(chance), chance.choice(list(Quantity)))


def bad_point(chance: Random) -> Input:
    text = chance.choice((b"", b"@")) + typed(chance) + chance.choice((b",", b";", b"<", b"")) + typed(chance)
    return Input("point", text, chance.choice((None, (0.0, 0.0), (1e40, 3.0))))


MAKERS = (
    bad_project,
    extreme_project,
    scaled_project,
    bad_drawing,
    bad_table,
    bad_paste,
    bad_quantity,
    bad_point,
)


# At and past the limits


def project_with(**keys: Any) -> bytes:
    return json.dumps(json.loads((CASES / "column-pinned.sway").read_bytes()) | keys).encode()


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


# What a sound result is


def sound(frame: Frame) -> str:
    assert loads(dumps(frame)) == frame, "the model does not survive saving"
    return f"{len(frame.members)} members"


def analysed(path: Path, flags: list[str]) -> dict[str, Any]:
    out, complaints = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(complaints):
        code = command([flags[0], str(path), *flags[1:], "--json"])
    if code:
        raise SideswayError(complaints.getvalue().rpartition("sidesway: ")[2].strip())
    return json.loads(out.getvalue())


def check_analysis(path: Path, flags: list[str]) -> str:
    result = analysed(path, flags)
    for state in result.get("modes", [result]):
        numbers = [
            value for key in ("nodes", "reactions") for row in state.get(key, {}).values() for value in row
        ]
        numbers += [row.get("axial", row.get("max_moment")) for row in state["members"].values()]
        assert all(value is not None and isfinite(value) for value in numbers), "a number is not finite"
    factors = [mode["factor"] for mode in result.get("modes", ())]
    assert all(factor and factor > 0 for factor in factors), f"factors {factors}"
    assert factors == sorted(factors), f"factors {factors}"
    if factors and "fe" not in flags:
        # Finite elements approach the same factor from above. Where they give no answer, nothing is learnt.
        with contextlib.suppress(SideswayError):
            for mode in analysed(path, ["buckle", "--modes", "1", "--method", "fe"])["modes"]:
                assert abs(mode["factor"] / factors[0] - 1) < 0.01, (
                    f"{factors[0]}, but {mode['factor']} by fe"
                )
    if flags == ["static"]:
        check_balance(json.loads(path.read_bytes()), result)
    return f"factors {factors[:2]}"


def check_balance(data: dict[str, Any], result: dict[str, Any]) -> None:
    """Where all loads act on joints, the reactions are easily summed against them."""
    acting = [each for case in data["load_cases"] for each in case["loads"]]
    if (
        len(data["load_cases"]) > 1
        or data.get("combinations")
        or any("foundation" in m for m in data["members"])
    ):
        return
    if all(each["type"] == "nodal" and "mz" not in each for each in acting):
        forces = [[each.get("fx", 0), each.get("fy", 0)] for each in acting] + list(
            result["reactions"].values()
        )
        largest = max(abs(force[axis]) for force in forces for axis in (0, 1))
        worst = max(abs(sum(force[axis] for force in forces)) for axis in (0, 1))
        assert worst <= 1e-4 * largest + 1e-300, (
            f"the reactions miss the loads by {worst / largest:.2g} of them"
        )


def check_scaling(path: Path, options: tuple[str, float]) -> str:
    found = [mode["factor"] for mode in analysed(path, ["buckle", "--modes", "1"])["modes"]]
    (original := path.with_name("original.sway")).write_text(options[0], encoding="utf-8")
    known = [mode["factor"] * options[1] for mode in analysed(original, ["buckle", "--modes", "1"])["modes"]]
    assert len(found) == len(known), f"{found} for {known}"
    assert all(abs(a / b - 1) < 1e-6 for a, b in zip(found, known, strict=True)), f"{found} for {known}"
    return f"factors {found}"


def check_import(path: Path, options: Choices | None) -> str:
    imported = build(read_files([path]), options or Choices())
    frame = add_imported(Frame(units=Units("m", "kN")), imported).frame
    ends = frame.coordinates[frame.connectivity]
    assert len(ends) and (ends[:, 0] != ends[:, 1]).any(axis=1).all(), "a member has no length"
    assert not JARGON.search(" ".join(imported.warnings)), imported.warnings
    return sound(frame)


def check_paste(path: Path, options: tuple[str, int, list[int], list[int]]) -> str:
    listing = LISTINGS[options[1]](loads(options[0]))
    return sound(
        paste(listing, path.read_bytes().decode(), Target(range(len(listing.items)), *options[2:])).frame
    )


def check_typed(path: Path, options: Any) -> str:
    text, units = path.read_bytes().decode(errors="surrogatepass"), Units("m", "kN")
    if isinstance(options, Quantity):
        values = [parse_quantity(text, options, units)]
    else:
        values = list(parse_point(text, units, options, (1.0, 1.0)))
    assert all(abs(value) <= 1e40 for value in values), values
    return str(values)


READERS: dict[str, tuple[str, Callable[[Path, Any], str]]] = {
    "project": (".sway", lambda path, _: sound(load(path))),
    "analysis": (".sway", check_analysis),
    "scaling": (".sway", check_scaling),
    "drawing": (".dxf", check_import),
    "table": (".csv", check_import),
    "paste": (".txt", check_paste),
    "quantity": (".txt", check_typed),
    "point": (".txt", check_typed),
}


def written_to(folder: Path, name: str, case: Input) -> Path:
    path = folder / (re.sub(r"\W+", "-", name) + READERS[case.reader][0])
    path.write_bytes(case.data)
    return path


def judge(reader: str, path: Path, options: Any) -> Outcome:
    start, heard = time.process_time(), []
    try:
        with warnings.catch_warnings(record=True) as heard:
            warnings.simplefilter("always", RuntimeWarning)  # NumPy's, which a user would see
            kind, text = "result", READERS[reader][1](path, options)
    except SideswayError as error:
        text = str(error)
        kind = "fault" if JARGON.search(text) or not 10 < len(text) <= 2000 else "refusal"
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        kind, text = "fault", f"{error!r:.200} in {Path(place.filename).name}:{place.lineno}"
    if noise := next((each for each in heard if each.category is RuntimeWarning), None):
        kind, text = "fault", f"{noise.message} in {Path(noise.filename).name}:{noise.lineno}; then {text}"
    return Outcome(kind, time.process_time() - start, text)


def damaged(rounds: int, seed: int) -> Iterator[tuple[str, Input]]:
    for number in range(rounds):
        for make in MAKERS:
            name = f"{make.__name__} {seed} {number}"
            yield name, make(Random(name))


# Running under the cap


def serve(pipe: Any) -> None:
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    with contextlib.suppress(EOFError):
        while True:
            job = pipe.recv()
            signal.setitimer(signal.ITIMER_PROF, PATIENCE)  # ends the process, even inside a library
            pipe.send(judge(*job))


class Worker:
    """A process with the memory cap, replaced when it hangs or dies."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, far = context.Pipe()
        self.process = context.Process(target=serve, args=(far,), daemon=True)
        self.process.start()
        far.close()

    def judge(self, reader: str, path: Path, options: Any) -> Outcome:
        self.pipe.send((reader, path, options))
        try:
            return self.pipe.recv()
        except EOFError:
            self.process.join()
        hung = self.process.exitcode == -signal.SIGPROF
        cause = (
            f"no answer in {PATIENCE} s" if hung else f"the process died with code {self.process.exitcode}"
        )
        self.__init__()
        return Outcome("fault", 0, cause)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rounds", nargs="?", type=int, default=1000)
    parser.add_argument("seed", nargs="?", type=int, default=1)
    parser.add_argument("--only", default="", metavar="PATTERN", help="only inputs whose name matches")
    parser.add_argument("--no-large", action="store_true", help="leave out the inputs at and past the limits")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="save each faulty input here")
    arguments = parser.parse_args()
    wanted = re.compile(arguments.only).search
    large = ((name, make()) for name, make in LARGE.items() if wanted(name) and not arguments.no_large)
    counts, slowest, worker = defaultdict(Counter), defaultdict(float), Worker()
    with tempfile.TemporaryDirectory() as folder:
        for inputs in (damaged(arguments.rounds, arguments.seed), large):
            for name, case in inputs:
                if not wanted(name):
                    continue
                kind, seconds, text = worker.judge(
                    case.reader, written_to(Path(folder), "input", case), case.options
                )
                counts[case.reader][kind] += 1
                if kind == "refusal":
                    slowest[case.reader] = max(slowest[case.reader], seconds)
                if kind == "fault" or inputs is large or seconds > 3:
                    flags = f" ({' '.join(case.options)})" if case.reader == "analysis" else ""
                    print(
                        f"{kind:8}{seconds:5.1f} s  {name}{flags}: {text.replace(folder, '')[:200]!a}",
                        flush=True,
                    )
                if kind == "fault" and arguments.keep:
                    arguments.keep.mkdir(parents=True, exist_ok=True)
                    written_to(arguments.keep, name, case)
    print("\nReader      Inputs  Results  Refusals  Faults  Slowest refusal (s)")
    for reader, n in counts.items():
        print(
            f"{reader:10}{n.total():8}{n['result']:9}{n['refusal']:10}{n['fault']:8}{slowest[reader]:21.3f}"
        )
    return int(any(n["fault"] for n in counts.values()))


if __name__ == "__main__":
    raise SystemExit(main())
