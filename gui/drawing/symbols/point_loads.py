"""Forces and moments at joints and on members. An arrow shows the sense, and its label the size."""

from collections.abc import Sequence

import numpy as np

from ....core.model.loads import Height
from ....core.units.quantities import Quantity
from ..figure import Figure
from ..levels import sides_of
from ..painting.camera import FLIP
from ..painting.glyphs import RIGHT, clearest
from ..painting.labels import Label, Notes, Spot, Symbol, around
from ..painting.sheet import Sheet, left_of
from .supports import Part

_GAP, _ARROW, _RADIUS = 6.0, 46.0, 19.0
FORCE_REACH = _GAP + _ARROW
_FLANGE = 4.0  # from the axis, or from a face that is drawn, to the mark of a height
_ABREAST = 5.0  # a held force and another at the same point each stand this far aside


def draw_forces(
    sheet: Sheet, figure: Figure, supports: dict[int, list[Part]], joints: np.ndarray, notes: Notes
) -> None:
    size = figure.symbol_size(sheet.camera)
    rows, values = figure.nodal_values
    on_members = [load for load, _ in figure.loads.point]
    held = np.array([flag for _, flag in (*figure.loads.nodal, *figure.loads.point)], bool)
    follows = np.array([load.follows for load, _ in (*figure.loads.nodal, *figure.loads.point)], bool)
    colours = sheet.colours.load, sheet.colours.held
    members = np.array([figure.frame.member_index[load.member] for load in on_members], int)
    shares = np.array([load.at for load in on_members])[:, None]
    places = figure.chords[members, 0] * (1 - shares) + figure.chords[members, 1] * shares
    local = np.array([load.axes == "local" for load in on_members], bool)[:, None]

    heights: list[Height] = [load.height for load in on_members]
    normals = left_of(figure.along[members])
    outward = np.concatenate([np.zeros((len(rows), 2)), normals * sides_of(heights)[:, None]])
    lifts = normals * figure.levels.of(members, shares, heights) * sheet.camera.scale
    points = np.concatenate([joints[rows], sheet.camera.to_screen(places) + lifts]) + _FLANGE * size * outward
    values = np.concatenate([values, np.reshape([(p.fx, p.fy, p.mz) for p in on_members], (-1, 3))])
    x_axes = np.concatenate([np.tile(RIGHT, (len(rows), 1)), np.where(local, figure.along[members], RIGHT)])
    seen = sheet.camera.sees(points, 60)
    detailed = seen.sum() <= sheet.most_labels

    def symbol(index: int) -> Symbol:
        if index < len(rows):
            return Symbol("load", figure.loads.nodal[index][0].node, held=bool(held[index]))
        return Symbol("load", load=on_members[index - len(rows)], held=bool(held[index]))

    def label(owner: Symbol, text: str, spots: Sequence[Spot] | np.ndarray) -> None:
        if size > 0.5:
            notes.labels.append(Label(text + " held" * owner.held, colours[owner.held], spots, symbol=owner))

    owners, axes = np.nonzero((values[:, :2] != 0) & seen[:, None])
    ways = np.where(axes[:, None], left_of(x_axes[owners]), x_axes[owners])
    ways *= np.sign(values[owners, axes])[:, None]
    outer, inner = (_GAP + _ARROW) * size, _GAP * size
    arrows = points[owners, None] - ways[:, None] * np.array([[outer], [inner]])
    if detailed:
        sides, shifts = -ways, np.zeros_like(ways)
        at_joint = owners < len(rows)
        sides[at_joint], shifts[at_joint] = _beside_joints(
            figure, supports, rows[owners[at_joint]], ways[at_joint]
        )
        along = figure.along[members[owners[~at_joint] - len(rows)]]
        shifts[~at_joint] = left_of(along) * 9 * (abs(_dot(along, ways[~at_joint])) > 0.95)
        # One with a height stands on that side of its member, in line with its mark.
        raised = outward[owners].any(axis=1)
        sides[raised] *= np.where(_dot(sides, outward[owners])[raised] < -0.3, -1, 1)
        shifts[raised] = 0
        for flags, apart in ((held, 1), (follows, 2)):
            if flags.any():
                shifts += apart * _abreast(points[owners], sides, flags[owners])
        near, far = (points[owners] + shifts * size + sides * distance for distance in (inner, outer))
        pulls = (_dot(sides, ways) > 0)[..., None]
        arrows = np.where(pulls, np.stack([near, far], axis=1), np.stack([far, near], axis=1))
        across = left_of(sides) * np.where(_dot(left_of(sides), FLIP) > 0, 1, -1)
        anchors = [far, *(far - 8 * sides + 3 * to for to in (across, -across))]
        places = np.stack([np.stack(anchors, axis=1), np.stack([sides, across, -across], axis=1)], axis=2)
        sizes = abs(values[owners, axes]).tolist()
        texts = {value: figure.text(value, Quantity.FORCE) for value in set(sizes)}
        for index, arrow, spots, value in zip(owners.tolist(), arrows, places, sizes, strict=True):
            notes.claim(owner := symbol(index), arrow)
            height = figure.height_text(on_members[index - len(rows)]) if index >= len(rows) else ""
            label(owner, texts[value] + height, spots)
    notes.avoid(arrows)
    notes.avoid_dots(arrows[:, 1] + 0.15 * (arrows[:, 0] - arrows[:, 1]), 4 * size)
    for flag in np.unique(held).tolist():
        some = arrows[held[owners] == flag]
        sheet.arrows(some[:, 0], some[:, 1], colours[flag], max(2 * size, 1), 11 * size**0.7)
        mark_following(sheet, some[follows[owners][held[owners] == flag], 0], size, colours[flag])
        sheet.dots(points[outward.any(axis=1) & (held == flag)], max(2.5 * size, 1), colours[flag])
        turning = np.flatnonzero((values[:, 2] != 0) & seen & (held == flag))
        if not len(turning):
            continue
        wide = size * (1.4 if flag else 1)
        arcs = draw_moments(sheet, points[turning], np.sign(values[turning, 2]), wide, colours[flag])
        for index, arc in zip(turning.tolist(), arcs, strict=True) if detailed else ():
            notes.claim(owner := symbol(index), arc)
            text = figure.text(abs(values[index, 2]), Quantity.MOMENT)
            label(owner, text, around(points[index], _RADIUS * wide + 1))


def mark_following(sheet: Sheet, tails: np.ndarray, size: float, colour: str) -> None:
    """An open ring on the tail of each arrow."""
    if len(tails):
        sheet.dots(tails, max(3 * size, 1.5), sheet.colours.background, colour)


def _abreast(points: np.ndarray, sides: np.ndarray, flags: np.ndarray) -> np.ndarray:
    """The shifts that part each flagged arrow from another that would lie on it."""
    same = (abs(points[:, None] - points) < 1).all(axis=2) & (sides @ sides.T > 0.99)
    shared = (same & (flags[:, None] != flags)).any(axis=1)
    return left_of(sides) * (_ABREAST * shared * np.where(flags, 1, -1))[:, None]


def _dot(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return (one * other).sum(axis=-1, keepdims=True)


def _beside_joints(
    figure: Figure, supports: dict[int, list[Part]], joints: np.ndarray, ways: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The side of its joint that each arrow stands on, and its shift. It pushes if there is room."""
    pushing, pulling = (np.maximum(figure.crowding(joints, to).round(6), 0.9) for to in (-ways, ways))
    sides, shifts = np.where((pulling < pushing)[:, None], ways, -ways), np.zeros_like(ways)
    for number, joint in enumerate(joints.tolist()):
        if joint in supports:
            sides[number], shifts[number] = _by_support(figure.spokes(joint), supports[joint], ways[number])
    return sides, shifts


def _by_support(spokes: np.ndarray, support: list[Part], way: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """With no room on either side, the arrow stands beyond the support."""
    taken = np.vstack([spokes, *(part[1] for part in support)])
    side = clearest([-way, way], taken, 0.9)
    if (taken @ side > 0.9).any():
        for glyph, direction, _ in support:
            if abs(direction @ way) > 0.9:
                side = way * np.sign(direction @ way)
                return side, side * glyph.reach
    return side, np.zeros(2)


def draw_moments(
    sheet: Sheet, centres: np.ndarray, senses: np.ndarray, size: float, colour: str
) -> np.ndarray:
    """Arcs over the top, counter-clockwise where the sense is +1."""
    angles = np.pi / 2 + senses[:, None] * np.linspace(-2.2, 2.4, 19)
    arcs = centres[:, None] + _RADIUS * size * np.stack([np.cos(angles), -np.sin(angles)], axis=-1)
    sheet.lines(arcs[:, :-1], colour, max(1.8 * size, 1))
    sheet.arrows(arcs[:, -3], arcs[:, -1], colour, 1, 10 * size)
    return arcs
