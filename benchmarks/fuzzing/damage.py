"""Seeded damage to good inputs."""

import io
import json
import re
from collections.abc import Iterator
from random import Random
from typing import Any
from zipfile import ZipFile

from mixed.verbs import COMMANDS
from sidesway.core.files.spreadsheet import joined, written
from sidesway.core.io.importing.building import Choices
from sidesway.core.io.project import loads
from sidesway.core.units.quantities import Quantity

from .samples import DRAWING, LISTINGS, TABLES, Input, any_project, projects, workbook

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
    text = any_project(chance)
    if chance.random() < 0.4:
        return Input("project", saved(garbled(text, chance), chance))
    data = json.loads(text)
    owner, key = chance.choice(list(places(data)))
    owner[key] = chance.choice(EXTREMES + ODD_VALUES)
    return Input("project", saved(json.dumps(data), chance))


def with_extremes(text: str, chance: Random) -> bytes:
    data = json.loads(text)
    numbers = [(o, key) for o, key in places(data) if type(o[key]) in (int, float) and key != "version"]
    for owner, key in chance.sample(numbers, chance.choice((1, 1, 2, 3))):
        owner[key] = chance.choice(
            (*EXTREMES, *(owner[key] * 10 ** chance.uniform(-30, 30) for _ in "123456"))
        )
    return json.dumps(data).encode()


def extreme_building(chance: Random) -> Input:
    return Input("verb", with_extremes(any_project(chance), chance), chance.choice(COMMANDS).split())


def extreme_project(chance: Random) -> Input:
    data = with_extremes(chance.choice(projects()), chance)
    flags = chance.choice(
        [["buckle", "--modes", "2"]] * 4
        + [["static"], ["static", "--order", "2"]] * 3
        + [["buckle", "--method", "fe", "--modes", "2", "--elements", n] for n in ("4", str(10**12))]
        + [["buckle", "--modes", str(10**12)]]
    )
    return Input("analysis", data, flags)


def scaled_project(chance: Random) -> Input:
    """Stiffness times s and loads times t make the factor s / t times as large, however extreme they are."""
    text = chance.choice(
        [text for text in projects() if not re.search('held|imperfection|self_weight|"version": 2', text)]
    )
    data, stiffer, heavier = json.loads(text), 10 ** chance.uniform(-35, 30), 10 ** chance.uniform(-45, 35)
    springs = [(each, key) for each in data["supports"] for key in each if key != "angle"]
    springs += [(each["ends"], end) for each in data["members"] if "ends" in each for end in (0, 1)]
    loaded = [(o, key) for o, key in places(data) if key in ("fx", "fy", "mz", "qx", "qy")]
    stiff = [
        (o, key)
        for o, key in places(data["materials"] + data["members"])
        if key in ("E", "G", "k", "foundation")
    ]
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


def bad_workbook(chance: Random) -> Input:
    """One part of the archive is damaged, or the archive itself."""
    made = io.BytesIO()
    with ZipFile(io.BytesIO(workbook())) as before, ZipFile(made, "w") as after:
        names = before.namelist()
        chosen = chance.choice([*names, *(name for name in names if "sheet" in name)])
        for name in names:
            text = before.read(name).decode()
            after.writestr(name, garbled(text, chance) if name == chosen else text)
    data = bytearray(made.getvalue())
    if chance.random() < 0.2:
        data[-chance.randrange(1, 700)] = chance.randrange(256)
    return Input("workbook", bytes(data), choices(chance))


def bad_paste(chance: Random) -> Input:
    text, kind = any_project(chance), chance.randrange(len(LISTINGS))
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
    extreme_building,
    scaled_project,
    bad_drawing,
    bad_table,
    bad_workbook,
    bad_paste,
    bad_quantity,
    bad_point,
)


def damaged(rounds: int, seed: int, only: str = "") -> Iterator[tuple[str, Input]]:
    """`only` is a pattern that their names must match."""
    for number in range(rounds):
        for make in MAKERS:
            if re.search(only, name := f"{make.__name__} {seed} {number}"):
                yield name, make(Random(name))
