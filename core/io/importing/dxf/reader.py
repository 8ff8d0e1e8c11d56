"""The lines and arcs of a DXF drawing's model space, with its blocks unfolded."""

from array import array
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from math import prod
from typing import NamedTuple

import numpy as np
from ezdxf.math import NULLVEC

from ....errors import FileError, named
from ....files.cancellation import cancellable
from ....model.frame import MAX_MEMBERS
from ....units.systems import LengthUnit
from ..source import LARGEST_COORDINATE, Layer, Source, counted
from .entities import LINEWORK, Entity, Stroke, grid_size, may_be_member, placed, strokes
from .file import Block, Drawing, open_drawing
from .records import readable

MAX_STROKES = 5 * MAX_MEMBERS  # on all layers, of which the user may want few
MAX_DEPTH = 100
_MOST_KINDS = 100  # of skipped objects in a block; more is damage, and would cost time at every reference
_MAX_UNFOLDED = 8 * MAX_STROKES  # in all blocks together

# $INSUNITS: the nearest unit that a project can have, and how many of it make one of the drawing's.
_UNITS: dict[float, tuple[LengthUnit, float]] = {
    1: ("in", 1),
    2: ("ft", 1),
    3: ("ft", 5280),
    4: ("mm", 1),
    5: ("cm", 1),
    6: ("m", 1),
    7: ("m", 1000),
    9: ("in", 0.001),
    10: ("ft", 3),
    13: ("mm", 0.001),
    14: ("m", 0.1),
    15: ("m", 10),
    16: ("m", 100),
    21: ("ft", 1),  # the US survey foot is two millionths longer
    22: ("in", 1),
}
_NOUNS = {
    **dict.fromkeys(("TEXT", "MTEXT", "ATTRIB", "ATTDEF"), "text"),
    **dict.fromkeys(("DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION"), "dimension"),
    **dict.fromkeys(("LEADER", "MLEADER", "MULTILEADER"), "leader"),
    **dict.fromkeys(("XLINE", "RAY"), "construction line"),
    **dict.fromkeys(("POLYLINE", "MESH", "3DFACE"), "surface"),
    **dict.fromkeys(("3DSOLID", "BODY"), "3D solid"),
    **{kind: kind.lower() for kind in ("HATCH", "CIRCLE", "ELLIPSE", "POINT", "SOLID", "IMAGE", "REGION")},
    "SPLINE": "curved spline",
    "MLINE": "multiline",
    "ACAD_TABLE": "table",
    "ACAD_PROXY_ENTITY": "proxy object",
}
# Members are sometimes drawn with these.
_ADVICE = {
    "curved spline": "If a spline is a member, convert it to a polyline in your CAD program.",
    "multiline": "If a multiline is a member, draw its centre line.",
    "proxy object": "If proxy objects are members, export their centre lines as plain lines.",
}


_STAND_IN: Stroke = ((NULLVEC, NULLVEC, NULLVEC), 0.0)  # keeps a faulty entity's layer in the count


class _Content(NamedTuple):
    points: np.ndarray
    sweeps: np.ndarray
    layers: np.ndarray
    skipped: Counter[str]
    faults: dict[int, str]  # the first on each layer


def read_drawing(data: bytes) -> Source:
    """Raises FileError."""
    drawing = open_drawing(data)
    reader = _Reader(drawing)
    with np.errstate(all="ignore"):  # what is not finite is refused by name
        content = reader.unfold(drawing.model, ())
    warnings = _omissions(drawing, content.skipped, list(reader.absent))
    if not len(content.sweeps):
        raise FileError(" ".join(["The drawing has no lines, polylines or arcs in model space.", *warnings]))
    if reader.blocks and b"SPATIAL_FILTER" in data[data.rfind(b"OBJECTS") :]:
        warnings.append("The drawing has clipped blocks. Clipping is ignored, so hidden lines may appear.")
    unit, size = _UNITS.get(drawing.unit, (None, 1))
    used, layer_of, counts = np.unique(content.layers, return_inverse=True, return_counts=True)
    layers = [
        reader.layer(number, count, content.faults.get(number, ""))
        for number, count in zip(used.tolist(), counts.tolist(), strict=True)
    ]
    if all(layer.fault for layer in layers):
        raise FileError(layers[0].fault)
    return Source(content.points, content.sweeps, unit, tuple(warnings), tuple(layers), layer_of, size=size)


def _omissions(drawing: Drawing, skipped: Counter[str], absent: list[str]) -> list[str]:
    warnings = []
    if strays := sum(drawing.strays.others[kind] for kind in (*LINEWORK, "INSERT")):
        warnings.append(
            f"The drawing is damaged: {counted(strays, 'object')} outside its blocks and its entities "
            "had to be left out. Compare the frame with the original."
        )
    on_paper = sum(n for kind, n in drawing.paper.others.items() if kind not in ("VIEWPORT", "VERTEX"))
    if found := (skipped + Counter({"paper-space object": on_paper})).most_common():
        kinds = [counted(number, noun, "hatches" if noun == "hatch" else "") for noun, number in found]
        shown = ", ".join(kinds[:20]) + ", …" * (len(kinds) > 20)
        warnings.append(
            " ".join([f"Skipped {shown}.", *(_ADVICE[noun] for noun in _ADVICE if skipped[noun])])
        )
    if absent:
        warnings.append(
            f"The lines of {named('block', absent)} are not in this file. "
            "If an external reference holds members, bind it in your CAD program."
        )
    return warnings


def _noun(kind: str) -> str:
    return _NOUNS.get(kind) or f"{readable(kind)[:30]} object"


def _strokes(entity: Entity) -> Iterable[Stroke] | None:
    """None for what is no member, faulty or not."""
    if not entity.fault:
        try:
            return strokes(entity)
        except FileError as error:
            entity.blame(error)
    return [_STAND_IN] if may_be_member(entity) else None


class _Reader:
    """Unfolds each block once, so that the work follows the size of the result, which is checked first."""

    def __init__(self, drawing: Drawing) -> None:
        self._drawing = drawing
        self.blocks: dict[str, _Content] = {}  # those unfolded so far
        self._unfolded = 0
        self.absent: dict[str, None] = {}  # blocks that are missing or external
        self._names, self._numbers, self._spellings = ["0"], {"0": 0}, dict[str, int]()
        for name in cancellable(drawing.layers):  # the table's spelling comes first
            self._number(name)
        self._frozen = set(map(self._number, drawing.frozen))
        self._hidden = set(map(self._number, drawing.off))
        self._hidden |= {*self._frozen, self._number("Defpoints")}  # which is never plotted

    def layer(self, number: int, count: int, fault: str) -> Layer:
        return Layer(self._names[number], count, number not in self._hidden, fault)

    def _number(self, layer: str) -> int:
        if layer not in self._spellings:
            name = readable(layer)
            if name.casefold() not in self._numbers:
                self._numbers[name.casefold()] = len(self._names)
                self._names.append(name)
            self._spellings[layer] = self._numbers[name.casefold()]
        return self._spellings[layer]

    def unfold(self, block: Block, path: tuple[str, ...]) -> _Content:
        points, sweeps, layers, inserts, skipped = array("d"), [], [], [], Counter[str]()
        faults: dict[int, str] = {}
        for kind, number in block.others.items():
            skipped[_noun(kind)] += number
        for entity in cancellable(block.entities):
            if entity.whole(60):
                skipped["invisible object"] += 1
            elif entity.handle in self._drawing.text_frames:
                skipped["text frame"] += 1
            elif entity.kind == "INSERT":
                inserts.append(entity)
            elif (found := _strokes(entity)) is None:
                skipped[_noun(entity.kind)] += 1
            else:
                layer = self._number(entity.layer)
                if entity.fault:
                    faults.setdefault(layer, entity.fault)
                for (first, second, third), sweep in found:
                    points.extend((*first.xyz, *second.xyz, *third.xyz))
                    sweeps.append(sweep)
                    layers.append(layer)
                    self._check_count(len(sweeps), "The drawing")
        parts = [(np.array(points, float).reshape(-1, 3, 3), np.array(sweeps, float), np.array(layers, int))]
        total = len(sweeps)
        for insert in cancellable(inserts, 200):
            if part := self._inserted(insert, path, total, skipped, faults):
                parts.append(part)
                total += len(part[1])
        points, sweeps, layers = (
            np.concatenate([part[n] for part in parts]) for n in cancellable(range(3), 1)
        )
        sound = (abs(points) <= LARGEST_COORDINATE).all(axis=(1, 2)) & np.isfinite(sweeps)
        inside = f" in block '{block.name}'" if path else ""
        for layer in np.unique(layers[~sound]).tolist():
            faults.setdefault(
                layer,
                f"A line or arc on layer '{self._names[layer]}'{inside} has a coordinate "
                f"that is not a finite number of at most {LARGEST_COORDINATE:g}.",
            )
        points[~sound], sweeps[~sound] = 0, 0
        return _Content(points, sweeps, layers, skipped, faults)

    def _inserted(
        self,
        insert: Entity,
        path: tuple[str, ...],
        before: int,
        skipped: Counter[str],
        faults: dict[int, str],
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray] | None:
        key = insert.name.lower()
        block = self._drawing.blocks.get(key)
        if block is None or block.external:
            self.absent[readable(insert.name)] = None
            return None
        name = block.name
        content, copies = self._block(block, key, path), prod(grid_size(insert))
        for noun, number in islice(content.skipped.items(), _MOST_KINDS):
            skipped[noun] = min(skipped[noun] + number * copies, 10**12)
        if not len(content.sweeps):
            return None
        self._unfolded += copies * len(content.sweeps)
        self._check_count(before + copies * len(content.sweeps), f"With block '{name}', the drawing")
        # Layer 0 in a block stands for the reference's layer, and a frozen reference hides all it holds.
        own = self._number(insert.layer)
        layers = np.where((content.layers == 0) | (own in self._frozen), own, content.layers)
        if fault := insert.fault or block.fault:  # every line of the block is misplaced
            spoilt = dict.fromkeys(np.unique(content.layers).tolist(), fault)
        else:
            spoilt = content.faults
        for layer, fault in spoilt.items():
            faults.setdefault(own if layer == 0 or own in self._frozen else layer, fault)
        points = placed(content.points, block.base, insert)
        if copies == 1:
            return points, content.sweeps, layers
        return points, np.tile(content.sweeps, copies), np.tile(layers, copies)

    def _block(self, block: Block, key: str, path: tuple[str, ...]) -> _Content:
        if key in path:
            raise FileError(f"Block '{block.name}' contains itself, so it nests without end.")
        if len(path) >= MAX_DEPTH:
            raise FileError(f"Block '{block.name}' is nested deeper than the limit of {MAX_DEPTH} levels.")
        if key not in self.blocks:
            self.blocks[key] = self.unfold(block, (*path, key))
        return self.blocks[key]

    def _check_count(self, number: int, subject: str) -> None:
        if number > MAX_STROKES or self._unfolded > _MAX_UNFOLDED:
            raise FileError(
                f"{subject} has too many lines: the limit is {MAX_STROKES:,} on all layers, "
                f"and {MAX_MEMBERS:,} members."
            )
