"""Reactions, beyond their supports. An arrow shows the sense, and its label the size."""

import numpy as np

from ....core.units.quantities import Quantity
from ..figure import Figure
from ..painting.glyphs import DOWN, LEFT, RIGHT, UP, clearest
from ..painting.labels import Label, Notes, around
from ..painting.sheet import Sheet, left_of
from ..symbols.point_loads import draw_moments
from .response import SampledResult

_NEAR, _FAR = 28.0, 58.0


def draw_reactions(sheet: Sheet, figure: Figure, sampled: SampledResult, notes: Notes) -> None:
    numbers, colour = sampled.numbers, sheet.colours.support
    size = max(figure.symbol_size(sheet.camera), 0.4)
    reactions, joints = sampled.reactions, sheet.camera.to_screen(figure.frame.coordinates)
    if len(reactions) != len(joints):
        return
    forces, moments = numbers.clean(reactions[:, :2], Quantity.FORCE), reactions[:, 2]
    seen, middle = sheet.camera.sees(joints, _FAR), joints[:, 0].mean()
    arrows, labels = [], []
    for row, axis in np.argwhere((forces != 0) & seen[:, None]).tolist():
        way = (RIGHT, UP)[axis] * np.sign(forces[row, axis])
        sides = [DOWN, UP] if axis else [LEFT, RIGHT] if joints[row, 0] <= middle else [RIGHT, LEFT]
        side = clearest(sides, figure.spokes(row), 0.9)
        near, far = (joints[row] + side * distance * size for distance in (_NEAR, _FAR))
        arrows.append((near, far) if side @ way > 0 else (far, near))
        spots = [((near + far) / 2 + 4 * to, to) for to in (left_of(side), -left_of(side))]
        text = numbers.text(abs(forces[row, axis]), Quantity.FORCE)
        labels.append(Label(text, colour, [*spots, (far, side), *around(far, 6)]))
    ends = np.reshape(arrows, (-1, 2, 2))
    sheet.arrows(ends[:, 0], ends[:, 1], colour, max(2 * size, 1), 10 * size**0.7)
    notes.avoid(ends)
    turning = np.flatnonzero((numbers.clean(moments, Quantity.MOMENT) != 0) & seen)
    notes.avoid(draw_moments(sheet, joints[turning], np.sign(moments[turning]), 1.25 * size, colour))
    for row in turning:
        text = numbers.text(abs(moments[row]), Quantity.MOMENT)
        labels.append(Label(text, colour, around(joints[row], 25 * size)))
    if size > 0.6:
        notes.labels += labels[: sheet.most_labels]
