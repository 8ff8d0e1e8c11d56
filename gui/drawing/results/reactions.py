"""Reactions, beyond their supports. An arrow shows each sense that occurs."""

import numpy as np

from ....core.presentation.static.number_format import NumberFormat
from ....core.units.quantities import Quantity, format_number
from ..figure import Figure
from ..painting.glyphs import DOWN, LEFT, RIGHT, UP, clearest
from ..painting.labels import Label, Notes, around
from ..painting.sheet import Sheet, left_of
from ..symbols.point_loads import draw_moments

_NEAR, _FAR = 28.0, 58.0


def draw_reactions(
    sheet: Sheet, figure: Figure, notes: Notes, numbers: NumberFormat, *bounds: np.ndarray
) -> None:
    """One (joints, 3) array is labelled with sizes; an envelope's least and greatest, with signed ranges."""
    colour, size = sheet.colours.support, max(figure.symbol_size(sheet.camera), 0.4)
    reactions, joints = np.array(bounds), sheet.camera.to_screen(figure.frame.coordinates)
    if reactions.shape[1] != len(joints):
        return

    def text(values: np.ndarray, quantity: Quantity) -> str:
        if len(values) == 1:
            return numbers.text(abs(values[0]), quantity)
        low, high = (format_number(value) for value in numbers.shown(values, quantity).tolist())
        return f"{low} to " * (low != high) + numbers.text(values[1], quantity)

    forces = numbers.clean(reactions[..., :2], Quantity.FORCE)
    moments = numbers.clean(reactions[..., 2], Quantity.MOMENT)
    seen, middle = sheet.camera.sees(joints, _FAR), joints[:, 0].mean()
    arrows, labels = [], []
    for row, axis in np.argwhere(forces.any(axis=0) & seen[:, None]).tolist():
        sides = [DOWN, UP] if axis else [LEFT, RIGHT] if joints[row, 0] <= middle else [RIGHT, LEFT]
        side = clearest(sides, figure.spokes(row), 0.9)
        near, far = (joints[row] + side * distance * size for distance in (_NEAR, _FAR))
        for sense in set(np.sign(forces[:, row, axis]).tolist()) - {0}:
            arrows.append((near, far) if side @ (RIGHT, UP)[axis] * sense > 0 else (far, near))
        spots = [((near + far) / 2 + 4 * to, to) for to in (left_of(side), -left_of(side))]
        label = text(forces[:, row, axis], Quantity.FORCE)
        opposite = [] if axis else [(2 * joints[row] - near, -side)]  # a range is long, and the edge is near
        labels.append(Label(label, colour, [*spots, (far, side), *around(far, 6), *opposite]))
    ends = np.reshape(arrows, (-1, 2, 2))
    sheet.arrows(ends[:, 0], ends[:, 1], colour, max(2 * size, 1), 10 * size**0.7)
    notes.avoid(ends)
    sense, turning = np.nonzero(np.array([(moments < 0).any(axis=0), (moments > 0).any(axis=0)]) & seen)
    notes.avoid(draw_moments(sheet, joints[turning], 2.0 * sense - 1, 1.25 * size, colour))
    for row in np.unique(turning):
        labels.append(Label(text(moments[:, row], Quantity.MOMENT), colour, around(joints[row], 25 * size)))
    if size > 0.6:
        notes.labels[:0] = labels[: sheet.most_labels]  # there are few, so they choose their places first
