"""The legend's entries for the symbols that not every engineer knows, where the frame has them."""

from functools import partial

import numpy as np

from ..figure import Figure
from ..painting.glyphs import DOWN, RIGHT, placed
from ..painting.sheet import Sheet, faded
from .ends import ARM_WIDTH, draw_slots
from .entries import Entry
from .point_loads import mark_following
from .supports import CHEVRONS, lifts_off

_AXIS = np.array([(-14, 0), (14, 0)])
_HAUNCH = np.array([(-14, -7), (2, -3), (2, 3), (-14, 7), (-14, -7)])


def symbol_entries(figure: Figure) -> list[Entry]:
    forces = *figure.loads.nodal, *figure.loads.point, *figure.loads.line
    entries = (
        ((figure.profiles.at[:, 1:3] != (0, 1)).any(), "Haunch, to scale", _haunch),
        (figure.offset.any(), "Rigid offset", _arm),
        ((figure.slipping & ~figure.sprung).any(), "End slips", partial(_slot, False)),
        (figure.sprung.any(), "End slips on a spring", partial(_slot, True)),
        (any(map(lifts_off, figure.frame.supports)), "Support can lift off", _chevrons),
        (any(load.follows for load, _ in forces), "Load follows the frame", _following),
    )
    return [Entry(text, "muted", sample) for present, text, sample in entries if present]


def _haunch(sheet: Sheet, centre: np.ndarray) -> None:
    sheet.lines(centre + _AXIS, sheet.colours.member, 2.4)
    sheet.polygons((centre + _HAUNCH)[None], faded(sheet.colours.member, 0.18))
    sheet.lines(centre + _HAUNCH, sheet.colours.member)


def _arm(sheet: Sheet, centre: np.ndarray) -> None:
    sheet.lines(centre + _AXIS, sheet.colours.member, 2.4)
    sheet.lines(centre + np.array([(-12, 0), (0, 0)]), sheet.colours.member, ARM_WIDTH)


def _slot(sprung: bool, sheet: Sheet, centre: np.ndarray) -> None:
    sheet.lines(centre + _AXIS, sheet.colours.member, 2.4)
    draw_slots(sheet, centre[None], RIGHT[None], np.array([sprung]), 1.0, sheet.colours.member)


def _following(sheet: Sheet, centre: np.ndarray) -> None:
    tail, tip = centre + 0.85 * _AXIS[:, None]
    sheet.arrows(tail, tip, sheet.colours.load, 1.5, 8)
    mark_following(sheet, tail, 1.0, sheet.colours.load)


def _chevrons(sheet: Sheet, centre: np.ndarray) -> None:
    sheet.lines(placed(CHEVRONS, centre, DOWN), sheet.colours.support, 1.4)
