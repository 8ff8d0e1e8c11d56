"""The parts of a DXF file that a frame needs: its unit, layers, blocks and model space.

ezdxf's document is not used. It cannot be stopped while it loads, it fails on faults in parts that do not
matter here, and its repair guesses at damaged coordinates.
"""

from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from ....errors import FileError
from .entities import LINEWORK, Entity
from .records import CUT_SHORT, Record, readable, records

_EXTERNAL = 4 | 8  # a block's flags
_FROZEN = 1  # a layer's
_TRAILING = ("OBJECTS", "ACDSDATA", "THUMBNAILIMAGE")


@dataclass
class Block:
    name: str
    base: tuple[float, float, float] = (0, 0, 0)
    external: bool = False
    fault: str = ""  # of its base point
    entities: list[Entity] = field(default_factory=list)
    others: Counter[str] = field(default_factory=Counter)  # by type, what is no line and no reference


@dataclass
class Drawing:
    model: Block = field(default_factory=lambda: Block(""))
    paper: Block = field(default_factory=lambda: Block(""))  # all the sheets
    strays: Block = field(default_factory=lambda: Block(""))  # what stands in no block and no space
    blocks: dict[str, Block] = field(default_factory=dict)  # by name, in lower case
    off: list[str] = field(default_factory=list)  # layers
    frozen: list[str] = field(default_factory=list)
    layers: list[str] = field(default_factory=list)
    text_frames: set[str] = field(default_factory=set)  # handles of polylines
    unit: float = 0  # $INSUNITS


def open_drawing(data: bytes) -> Drawing:
    """Raises FileError."""
    drawing, section, whole = Drawing(), "", False
    block, polyline = drawing.strays, None
    owners: dict[str, Block] = {}  # the spaces, by handle
    for record in records(data):
        kind = record.kind
        if kind == "VERTEX" and polyline:
            polyline.vertices.append(vertex := Entity(record))
            polyline.blame(vertex.fault)
            continue
        polyline = None
        if kind == "EOF":
            break
        if kind in ("SECTION", "ENDSEC"):
            whole = whole or section == "ENTITIES"
            section, block = record.text(2).upper() if kind == "SECTION" else "", drawing.strays
            if whole and section in _TRAILING:
                break
            _take_unit(drawing, record)
        elif kind == "LAYER":
            _take_layer(drawing, record)
        elif kind == "BLOCK_RECORD":
            if space := _space_named(drawing, record.text(2)):
                owners[record.text(5) or "?"] = space
        elif kind in ("BLOCK", "ENDBLK"):
            block = _new_block(drawing, record) if kind == "BLOCK" else drawing.strays
        elif kind not in ("", "SEQEND"):
            in_space = section == "ENTITIES" and block is drawing.strays
            home = _space_of(drawing, record, owners) if in_space else block
            if kind in (*LINEWORK, "INSERT") and home is not drawing.paper and home is not drawing.strays:
                home.entities.append(entity := Entity(record))
                polyline = entity if kind == "POLYLINE" else None
            elif kind == "VERTEX" and home is not drawing.paper and home is not drawing.strays:
                home.entities.append(entity := Entity(record))
                entity.blame(record.fault("belongs to no polyline"))
            else:
                home.others[kind] += 1
                if kind == "MTEXT":
                    _take_frames(drawing, record)
    if not whole or section == "ENTITIES":
        raise FileError(CUT_SHORT)
    return drawing


def _take_unit(drawing: Drawing, header: Record) -> None:
    for (_, name), (code, value) in pairwise(header.tags):
        if code == 70 and str(name).strip() == "$INSUNITS":
            drawing.unit = header.number(value)


def _take_layer(drawing: Drawing, record: Record) -> None:
    drawing.layers.append(name := record.text(2))
    if record.text(62).startswith("-"):  # its colour
        drawing.off.append(name)
    if (flags := record.text(70)).isdecimal() and int(flags[-9:]) & _FROZEN:
        drawing.frozen.append(name)


def _take_frames(drawing: Drawing, text: Record) -> None:
    """Before release 2018, a text's frame is saved as a polyline that the text's notes point to."""
    inside = False
    for code, value in text.tags:
        if code == 1000:
            inside = value.strip() == "ACAD_MTEXT_TEXT_BORDERS_BEGIN"
        elif code == 1005 and inside and value.strip():
            drawing.text_frames.add(value.strip())


def _space_named(drawing: Drawing, name: str) -> Block | None:
    if name.lower() in ("*model_space", "$model_space"):
        return drawing.model
    return drawing.paper if name.lower().startswith(("*paper_space", "$paper_space")) else None


def _space_of(drawing: Drawing, record: Record, owners: dict[str, Block]) -> Block:
    owner = owners.get(record.text(330)) if owners else None
    return owner or (drawing.paper if record.text(67) == "1" else drawing.model)


def _new_block(drawing: Drawing, record: Record) -> Block:
    name = record.text(2) or record.text(3)
    if space := _space_named(drawing, name):
        return space
    start = Entity(record)
    block = Block(readable(name), start.point(10).xyz, bool(start.whole(70) & _EXTERNAL), start.fault)
    drawing.blocks.setdefault(name.lower(), block)
    return block
