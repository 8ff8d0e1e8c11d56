"""The marks that show what the pointer has snapped to."""

import numpy as np

from ....core.model.drafting.snapping import Snap, SnapKind
from ..painting.glyphs import ring
from ..painting.sheet import Sheet, segments_of


def _strokes(*lines: list[tuple[float, float]]) -> np.ndarray:
    return np.concatenate([segments_of(np.array(line, float)) for line in lines])


# The shapes that drawing programs have made familiar.
_MARKERS: dict[SnapKind, tuple[str, np.ndarray]] = {
    "joint": ("Joint", _strokes([(-7, -7), (7, -7), (7, 7), (-7, 7), (-7, -7)])),
    "midpoint": ("Midpoint", _strokes([(0, -9), (9, 6), (-9, 6), (0, -9)])),
    "crossing": (
        "Crossing",
        np.concatenate([_strokes([(-6, -6), (6, 6)], [(-6, 6), (6, -6)]), ring(0, 0, 9)]),
    ),
    "perpendicular": ("Perpendicular", _strokes([(-7, -8), (-7, 7), (8, 7)], [(-7, 0), (0, 0), (0, 7)])),
    "member": ("On member", _strokes([(-6, -7), (6, -7), (-6, 7), (6, 7), (-6, -7)])),
    "aligned": ("In line", _strokes([(0, -7), (7, 0), (0, 7), (-7, 0), (0, -7)])),
    "grid": ("", ring(0, 0, 3.5)),
}


def snap_name(snap: Snap) -> str:
    return " ".join(filter(None, (_MARKERS[snap.kind][0], snap.joint)))


def draw_snap(sheet: Sheet, snap: Snap) -> None:
    colours, camera = sheet.colours, sheet.camera
    if snap.guides:
        guides = camera.to_screen(snap.guides)
        sheet.lines(guides, colours.accent, 1, (4, 4))
        sheet.dots(guides[:, 0], 2.5, colours.accent)
    strokes = _MARKERS[snap.kind][1] + camera.to_screen(snap.point)
    sheet.lines(strokes, colours.background, 4.5)
    sheet.lines(strokes, colours.accent, 2)
